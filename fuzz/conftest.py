"""The options, fixtures and summary of `pytest fuzz`.

A test that takes the fixture `fuzzer` runs once for each *target*, or program under test. The
targets are the engine for k = 3 and for k = 4, or else the one program that `--impl` names.

A test may also take these parameters, which `pytest_generate_tests` fills in:

- `case`: each saved case of the corpus.
- `m`: each number of edges in the *sweep*, the list of all small connected loopless multigraphs.
- `share`, together with `m`: a pair `(i, count)`, which selects slice i of those graphs.
"""

import gc
import os
import re
import shlex
from collections import Counter
from contextlib import ExitStack
from typing import NamedTuple

import click
import pytest

from aux3ecc import InputError
from aux3ecc.cli.gate import gate
from aux3ecc.harness import corpus
from aux3ecc.harness.gating import prepare
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.judge import QUICK_Z3_SIZE, Judge
from aux3ecc.harness.options import DEFAULT_TIMEOUT, SHARDED_SEED, Options, options_of, random_seed
from aux3ecc.harness.reports.files import remove_stale_report
from aux3ecc.harness.runner import FILL_VARIABLE, GARBAGE
from aux3ecc.harness.targets import target_of
from aux3ecc.support.text import as_flags, shell_line
from fuzz import engines
from fuzz.fuzzer import Fuzzer
from oracles import panel

ORACLES = (*panel.ORACLES, panel.CERTIFICATE)
K_OF_ENGINE = {"three": 3, "four": 4}  # the functions of engines.py
ENGINE_TIMEOUT = 12 * DEFAULT_TIMEOUT  # the engine's first graph may have to wait for the compiler

DEEP_EFFORT = 20  # --deep multiplies the number of examples by this
DEEP_SWEEP_EDGES = 10
# The sweep grows about fourfold with each edge. Above this many edges it is split into as many
# times more tests, which pytest-xdist can spread over its workers.
UNSPLIT_SWEEP_EDGES = 8
SWEEP_GROWTH = 4

# The gate's options, by their keywords. The oracles always judge, and --impl names the target.
GATE_OPTIONS = {
    option.name: option
    for option in gate.params
    if isinstance(option, click.Option) and option.name not in ("python", "export", "oracles")
}
OTHER_FLAGS = {"k": ["--components"], "save": ["--save", "--corpus"]}  # pytest has a -k of its own
FOR_THE_ENGINE = ("assume", "max_edges", "seed", "timeout", "shrink", "save", "draw", "jobs")
OF_A_PROGRAM = ("k", "aux", "labels", "one_based", "batch", "stack", "memory")  # no effect on it
GATE_TEST = "test_the_gates_large_graphs"


class Setup(NamedTuple):
    """What `pytest_configure` makes of the options."""

    cases: list[corpus.Case]
    targets: dict[str, Options]  # by the name that test ids show


SETUP = pytest.StashKey[Setup]()

session_counts = Counter()  # the findings of the oracles in all tests, for the summary


def pytest_addoption(parser, pluginmanager):
    group = parser.getgroup("aux3ecc fuzz")
    group.addoption(
        "--impl",
        metavar="COMMAND|MODULE:FUNCTION",
        help="Test this command or Python function instead of the engine.",
    )
    for keyword, option in GATE_OPTIONS.items():
        # pytest-timeout declares this option too, and then we share it.
        if keyword != "timeout" or not pluginmanager.has_plugin("timeout"):
            _add_gate_option(group, keyword, option)
    group.addoption(
        "--deep",
        action="store_true",
        help=f"Try {DEEP_EFFORT} times as many examples, larger graphs, and every connected "
        f"loopless multigraph of up to {DEEP_SWEEP_EDGES} edges.",
    )


def _add_gate_option(group, keyword, option):
    """Declare it without a default, so that the gate's own applies."""
    if option.is_flag:
        value = {"action": "store_const", "const": True}
    else:
        action = "append" if option.multiple else "store"
        kind = {"integer": int, "integer range": int, "float": float}.get(option.type.name, str)
        value = {"action": action, "type": kind, "metavar": option.metavar}
    group.addoption(*OTHER_FLAGS.get(keyword, option.opts), dest=keyword, help=option.help, **value)


def pytest_configure(config):
    config.option.seed = _choose_seed(config)
    if config.option.impl and config.option.keyword in ("1", "2", "3", "4"):
        raise pytest.UsageError(
            f"-k selects tests here; write --components={config.option.keyword}"
        )
    if config.option.impl and not config.option.keep_going:
        config.option.maxfail = config.option.maxfail or 1  # as the gate does
    given = {key: value for key in GATE_OPTIONS if (value := config.getoption(key)) is not None}
    given.setdefault("save", corpus.SHIPPED)
    try:
        with as_flags():
            targets = _choose_targets(config.option.impl, given)
            config.stash[SETUP] = Setup(corpus.read_folder(given["save"]), targets)
    except (InputError, ValueError) as error:
        raise pytest.UsageError(str(error)) from None


def _choose_seed(config):
    if hasattr(config, "workerinput"):  # a worker of pytest-xdist takes the controller's seed
        return config.workerinput["fuzz_seed"]
    if config.option.seed is not None:
        return config.option.seed
    if config.option.shard:
        return SHARDED_SEED
    if os.environ.get("CI") and not config.option.deep:
        return 0
    return random_seed()


def _choose_targets(impl, given):
    """The options for the program that `--impl` names, or else for each engine."""
    if impl is not None:
        for path in filter(None, map(given.get, ("report", "junit"))):
            remove_stale_report(path)
        names_a_function = re.fullmatch(r"\S+:[\w.]+", impl)
        target = target_of(impl if names_a_function else shlex.split(impl))
        options = options_of(target, **given, oracles=True)
        prepare(options)
        return {"impl": options}
    if given.get("k", 3) in K_OF_ENGINE.values():
        given = {key: value for key, value in given.items() if key not in OF_A_PROGRAM}
    for keyword in given.keys() - FOR_THE_ENGINE:
        flag = OTHER_FLAGS.get(keyword, GATE_OPTIONS[keyword].opts)[0]
        raise InputError(f"{flag} needs --impl: without it, the engine is fuzzed for k = 3 and 4")
    given = {"timeout": ENGINE_TIMEOUT, **given, "oracles": True}
    return {
        name: options_of(target_of(f"{engines.__file__}:{name}"), **given, k=k, aux=k == 3)
        for name, k in K_OF_ENGINE.items()
    }


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """Send the seed to a worker of pytest-xdist."""
    node.workerinput["fuzz_seed"] = node.config.option.seed


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    """Collect the counts of a worker of pytest-xdist. One that crashed has sent none."""
    session_counts.update(getattr(node, "workeroutput", {}).get("fuzz_counts", {}))


def pytest_generate_tests(metafunc):
    """Run a test once for each value of `case`, `m`, `share` and `fuzzer`, if it takes those."""
    setup, wanted = metafunc.config.stash[SETUP], metafunc.fixturenames
    if "case" in wanted:
        metafunc.parametrize("case", setup.cases, ids=[case.path.stem for case in setup.cases])
    most_edges = DEEP_SWEEP_EDGES if metafunc.config.option.deep else sweep.DEPTH
    edge_counts = range(most_edges + 1)
    if "share" in wanted:
        slices = [(m, share) for m in edge_counts for share in _shares_of_sweep(m)]
        metafunc.parametrize(("m", "share"), slices, ids=str)
    elif "m" in wanted:
        metafunc.parametrize("m", edge_counts)
    if "fuzzer" in wanted:
        metafunc.parametrize("fuzzer", setup.targets, indirect=True)


def _shares_of_sweep(m):
    count = SWEEP_GROWTH ** max(0, m - UNSPLIT_SWEEP_EDGES)
    return [(i, count) for i in range(count)]


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: not _takes(item, "case"))  # the corpus is replayed first
    if config.option.impl:  # the other tests are about aux3ecc itself
        items[:] = [item for item in items if _takes(item, "fuzzer")]
        if config.pluginmanager.has_plugin("timeout"):  # the limit is on a run, and not on a test
            for item in items:
                item.add_marker(pytest.mark.timeout(0))
    if config.option.replay or config.option.shard:  # only the gate knows which graphs those mean
        items[:] = [item for item in items if item.name.startswith(GATE_TEST)]


def _takes(item, fixture):
    return fixture in getattr(item, "fixturenames", ())


def pytest_collection_finish():
    gc.freeze()  # or each garbage collection would search everything that pytest has loaded


@pytest.fixture(autouse=True)
def _messages_name_flags():
    """Switch for one test at a time: the tests of other folders may share this process."""
    with as_flags():
        yield


@pytest.fixture(scope="session")
def judges(pytestconfig):
    """A judge for each target, kept for the session so that a function's worker starts once."""
    targets = pytestconfig.stash[SETUP].targets
    fill = os.environ.get(FILL_VARIABLE, GARBAGE)
    with ExitStack() as stack:
        yield {name: stack.enter_context(Judge(options, fill)) for name, options in targets.items()}


@pytest.fixture
def fuzzer(request, judges):
    """A `Fuzzer` for the target that this test is parametrised with."""
    judge = judges[request.param]
    judge.findings, judge.z3_size = Counter(), QUICK_Z3_SIZE
    yield Fuzzer(judge, effort=DEEP_EFFORT if request.config.option.deep else 1)
    session_counts.update(judge.findings)


def pytest_sessionfinish(session):
    if hasattr(session.config, "workeroutput"):  # a worker of pytest-xdist
        session.config.workeroutput["fuzz_counts"] = dict(session_counts)


def pytest_report_header(config):
    return f"fuzz seed: {config.option.seed}"


def pytest_terminal_summary(terminalreporter, config):
    """Say how many graphs each oracle judged, and how to repeat the session."""
    if not session_counts:
        return
    terminalreporter.section("graphs judged")
    for oracle in ORACLES:
        terminalreporter.line(_oracle_line(oracle))
    terminalreporter.line(f"repeat with: {_repeat_command(config)}")


def _oracle_line(oracle):
    def count(status):
        return session_counts[f"{oracle} {status}"]

    rejected = count("wrong-partition") + count("wrong-edges")
    return (
        f"{oracle:12}{count('pass'):8,} passed{rejected:7,} rejected"
        f"{count('skipped'):7,} skipped{count('unknown'):5,} gave up"
    )


def _repeat_command(config):
    """The command line of this session, with the seed added if it had none."""
    args = [str(arg) for arg in config.invocation_params.args]
    flags = [arg.partition("=")[0] for arg in args]
    if "--seed" not in flags:
        args += ["--seed", str(config.option.seed)]
    return shell_line(["pytest", *args])
