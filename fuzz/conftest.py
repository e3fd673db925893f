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
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pytest

from aux3ecc import InputError
from aux3ecc.harness import corpus, options
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.graphs.rules import Rules, rules_of
from aux3ecc.harness.reports import TIMEOUTS_FOR_NO_VERDICT
from aux3ecc.harness.running.examiner import PASSED_ON_RETRY, TIMEOUT
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import Target, target_of
from aux3ecc.support.options import as_flags
from aux3ecc.support.text import counted, shell_line
from fuzz import engines
from fuzz.fuzzer import Fuzzer
from fuzz.judging import OracleExaminer
from oracles import panel

ORACLES = (*panel.ORACLES, panel.CERTIFICATE)
K_OF_ENGINE = {"three": 3, "four": 4}  # the functions of engines.py
ENGINE_TIMEOUT = 12 * TIMEOUT  # the engine's first graph may have to wait for the compiler

DEEP_EFFORT = 20  # --deep multiplies the number of examples by this
DEEP_SWEEP_EDGES = 10
# The sweep grows about fourfold with each edge. Above this many edges it is split into as many
# times more tests, which pytest-xdist can spread over its workers.
UNSPLIT_SWEEP_EDGES = 8
SWEEP_GROWTH = 4

# Pytest has a -k of its own, which selects tests.
COMPONENTS = options.K._replace(flag="--components")
IMPL_OPTIONS = (
    COMPONENTS,
    options.AUX,
    options.LABELS,
    options.ONE_BASED,
    options.BATCH,
    options.STACK,
    options.MEMORY,
)


class Setup(NamedTuple):
    """What `pytest_configure` makes of the options."""

    rules: Rules
    cases: list[corpus.Case]
    targets: dict[str, Target]  # by the name that test ids show


SETUP = pytest.StashKey[Setup]()

session_counts = Counter()  # the sum of all examiners' counts, for the summary
passed_answers = set()  # shared by all examiners, so that no answer is judged twice


def pytest_addoption(parser):
    group = parser.getgroup("aux3ecc fuzz")
    group.addoption(
        "--impl",
        metavar="COMMAND|MODULE:FUNCTION",
        help="Test this command or Python function instead of the engine.",
    )
    for option in IMPL_OPTIONS:
        _add_gate_option(group, option, "It applies only with --impl.")
    _add_gate_option(group, options.ASSUME)
    _add_gate_option(group, options.MAX_EDGES)
    _add_gate_option(
        group, options.SEED, "By default it is random, but 0 if CI is set and --deep is not given."
    )
    group.addoption(
        "--deep",
        action="store_true",
        help=f"Try {DEEP_EFFORT} times as many examples, larger graphs, and every connected "
        f"loopless multigraph of up to {DEEP_SWEEP_EDGES} edges.",
    )
    group.addoption(
        "--corpus",
        type=Path,
        default=corpus.SHIPPED,
        metavar="DIR",
        help="Replay the cases in this folder, and save failures there. The default is corpus/.",
    )


def _add_gate_option(group, option, note=""):
    """Declare one of the options that aux3ecc/harness/options.py defines."""
    help_text = f"{option.help} {note}".strip()
    if option.takes_value:
        group.addoption(
            option.flag,
            type=option.value_type,
            default=option.default,
            metavar=option.metavar,
            help=help_text,
        )
    else:
        group.addoption(option.flag, action="store_true", help=help_text)


def pytest_configure(config):
    given = config.option
    given.seed = _choose_seed(config)
    try:
        with as_flags():
            config.stash[SETUP] = Setup(
                rules=rules_of(given.assume, given.max_edges, given.components),
                cases=corpus.read_folder(given.corpus),
                targets=_choose_targets(given),
            )
    except (InputError, ValueError) as error:
        raise pytest.UsageError(str(error)) from None


def _choose_seed(config):
    if hasattr(config, "workerinput"):  # a worker of pytest-xdist takes the controller's seed
        return config.workerinput["fuzz_seed"]
    if config.option.seed is not None:
        return config.option.seed
    if os.environ.get("CI") and not config.option.deep:
        return 0
    return options.random_seed()


def _choose_targets(given):
    """The program that `--impl` names, or else both engines."""
    if given.impl is not None:
        names_a_function = re.fullmatch(r"\S+:[\w.]+", given.impl)
        program = given.impl if names_a_function else shlex.split(given.impl)
        protocol = Protocol(labels=given.labels, one_based=given.one_based, batch=given.batch)
        protocol.k_to_test(given.components, given.aux)  # it refuses options that conflict
        return {"impl": target_of(program, protocol, given.stack, given.memory)}
    if given.components not in K_OF_ENGINE.values():
        raise InputError(f"{COMPONENTS.flag} needs --impl: the engine is fuzzed for k = 3 and 4")
    return {name: target_of(f"{engines.__file__}:{name}") for name in K_OF_ENGINE}


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    """Send the seed to a worker of pytest-xdist."""
    node.workerinput["fuzz_seed"] = node.config.option.seed


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    """Collect the counts of a worker of pytest-xdist. One that crashed has sent none."""
    session_counts.update(getattr(node, "workeroutput", {}).get("fuzz_counts", {}))


def pytest_generate_tests(metafunc):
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
def runners(pytestconfig):
    """A runner for each target, kept for the session so that a function's worker starts once."""
    targets = pytestconfig.stash[SETUP].targets
    runners = {name: Runner(target) for name, target in targets.items()}
    yield runners
    for runner in runners.values():
        runner.close()


@pytest.fixture
def fuzzer(request, runners):
    """A `Fuzzer` for the target that this test is parametrised with."""
    given, target_name = request.config.option, request.param
    runner, rules = runners[target_name], request.config.stash[SETUP].rules
    if given.impl:
        settings = Settings(runner.target, rules, given.seed, given.aux, TIMEOUT)
    else:
        rules = replace(rules, k=K_OF_ENGINE[target_name])
        has_subgraph_edges = rules.k == 3
        settings = Settings(runner.target, rules, given.seed, has_subgraph_edges, ENGINE_TIMEOUT)
    examiner = OracleExaminer(
        runner, settings.aux, settings.timeout, k=rules.k, passed=passed_answers
    )
    yield Fuzzer(
        settings,
        examiner,
        given.corpus,
        effort=DEEP_EFFORT if given.deep else 1,
        advise=bool(given.impl),  # no option excuses a failure of the engine
    )
    session_counts.update(examiner.counts)


def pytest_sessionfinish(session):
    if hasattr(session.config, "workeroutput"):  # a worker of pytest-xdist
        session.config.workeroutput["fuzz_counts"] = dict(session_counts)
    # As in the gate, too many time-outs rule out a pass, even though each repeat passed.
    too_many_timeouts = session_counts[PASSED_ON_RETRY] >= TIMEOUTS_FOR_NO_VERDICT
    if too_many_timeouts and session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_report_header(config):
    return f"fuzz seed: {config.option.seed}"


def pytest_terminal_summary(terminalreporter, config):
    """Say how many graphs each oracle judged, and how to repeat the session."""
    if not session_counts:
        return
    terminalreporter.section("graphs judged")
    for oracle in ORACLES:
        terminalreporter.line(_oracle_line(oracle))
    timeouts = session_counts[PASSED_ON_RETRY]
    if timeouts:
        line = f"{counted(timeouts, 'run')} timed out, and passed when repeated"
        if timeouts >= TIMEOUTS_FOR_NO_VERDICT:
            line = f"NO VERDICT: the target hangs at times: {line}"
        terminalreporter.line(line)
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
    if options.SEED.flag not in flags:
        args += options.SEED.arguments(config.option.seed)
    return shell_line(["pytest", *args])
