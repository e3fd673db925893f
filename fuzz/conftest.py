import gc
import os
import re
import shlex
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from aux3ecc import InputError
from aux3ecc.harness import corpus
from aux3ecc.harness.campaign import seed_of
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT, rules_of
from aux3ecc.harness.reports import LATE
from aux3ecc.harness.running.examiner import TIMEOUT
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import target_of
from aux3ecc.support.text import counted, shell_line
from fuzz import engines
from fuzz.fuzzer import Fuzzer, Panel

ORACLES = ("cuts", "flows", "z3", "multipass", "nadara", "certificate")
ENGINES = ("three", "four")
counts, passed = Counter(), set()


def pytest_addoption(parser):
    add = parser.getgroup("aux3ecc fuzz").addoption
    add("--impl", help="test this command or MODULE:FUNCTION instead of the engine")
    add("--components", type=int, default=3, metavar="K", help="with --impl: the gate's -k")
    add("--aux", action="store_true", help="with --impl: make the edge section compulsory")
    add("--labels", action="store_true", help="with --impl: as for `aux3ecc gate`")
    add("--one-based", action="store_true", help="with --impl: as for `aux3ecc gate`")
    add("--stack", help="with --impl: as for `aux3ecc gate`")
    add("--assume", default="", help="as for `aux3ecc gate`")
    add("--max-edges", type=int, default=LIBRARY_CHECKER_LIMIT, help="as for `aux3ecc gate`")
    add("--seed", type=int, help="by default fresh; in CI 0, unless --deep")
    add("--deep", action="store_true", help="the deep profile: 20 times the examples, 10 edges")
    add("--corpus", type=Path, default=corpus.SHIPPED, help="the folder to replay and to save to")


def pytest_configure(config):
    option = config.option
    if hasattr(config, "workerinput"):  # of pytest-xdist
        option.seed = config.workerinput["fuzz_seed"]
    elif option.seed is None:
        option.seed = 0 if os.environ.get("CI") and not option.deep else seed_of(None)
    try:
        option.rules = rules_of(option.assume, option.max_edges, option.components)
        option.cases = corpus.read_folder(option.corpus)
        if option.impl is None:
            if option.components not in (3, 4):
                raise InputError("--components needs --impl: the engine is fuzzed for k = 3 and 4")
            option.targets = {name: target_of(f"{engines.__file__}:{name}") for name in ENGINES}
        else:
            is_function = re.fullmatch(r"\S+:[\w.]+", option.impl)
            impl = option.impl if is_function else shlex.split(option.impl)
            option.targets = {
                "impl": target_of(impl, option.labels, option.one_based, option.stack)
            }
    except (InputError, ValueError) as error:
        raise pytest.UsageError(str(error)) from None


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput["fuzz_seed"] = node.config.option.seed


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    counts.update(getattr(node, "workeroutput", {}).get("fuzz_counts", {}))


def pytest_sessionfinish(session):
    getattr(session.config, "workeroutput", {})["fuzz_counts"] = dict(counts)
    if counts["late"] >= LATE and session.exitstatus == pytest.ExitCode.OK:  # as in the gate
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_generate_tests(metafunc):
    option = metafunc.config.option
    if "case" in metafunc.fixturenames:
        metafunc.parametrize("case", option.cases, ids=lambda case: case.path.stem)
    sizes = range(11 if option.deep else sweep.DEPTH + 1)  # the sweep's numbers of edges
    if "share" in metafunc.fixturenames:  # the largest in parts, which xdist can spread
        parts = {m: 1 if m < 9 else 4 ** (m - 8) for m in sizes}
        metafunc.parametrize(
            ("m", "share"), [(m, (i, c)) for m, c in parts.items() for i in range(c)], ids=str
        )
    elif "m" in metafunc.fixturenames:
        metafunc.parametrize("m", sizes)
    if "fuzzer" in metafunc.fixturenames:
        metafunc.parametrize("fuzzer", option.targets, indirect=True)


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: "case" not in getattr(item, "fixturenames", ()))  # the corpus first
    if config.option.impl:  # the rest of the folder tests aux3ecc itself
        items[:] = [item for item in items if "fuzzer" in getattr(item, "fixturenames", ())]


def pytest_collection_finish():
    gc.freeze()  # or each collection searches all that pytest has loaded


def pytest_report_header(config):
    return f"fuzz seed: {config.option.seed}"


def pytest_terminal_summary(terminalreporter, config):
    if not counts:
        return
    terminalreporter.section("graphs judged")
    for name in ORACLES:
        passed, skipped, unknown = (counts[f"{name} {s}"] for s in ("pass", "skipped", "unknown"))
        rejected = counts[f"{name} wrong-partition"] + counts[f"{name} wrong-edges"]
        terminalreporter.line(
            f"{name:12}{passed:8,} passed{rejected:7,} rejected"
            f"{skipped:7,} skipped{unknown:5,} without verdict"
        )
    if late := counts["late"]:
        verdict = "NO VERDICT: the target hangs at times: " if late >= LATE else ""
        terminalreporter.line(
            f"{verdict}{counted(late, 'run')} timed out, and passed when repeated"
        )
    args = list(map(str, config.invocation_params.args))
    if not any(arg.split("=")[0] == "--seed" for arg in args):
        args += ["--seed", str(config.option.seed)]
    terminalreporter.line(f"repeat with: {shell_line(['pytest', *args])}")


@pytest.fixture(scope="session")
def runners(pytestconfig):
    """One for each target, so that its worker starts once."""
    runners = {name: Runner(target) for name, target in pytestconfig.option.targets.items()}
    yield runners
    for runner in runners.values():
        runner.close()


@pytest.fixture
def fuzzer(request, runners):
    option, runner = request.config.option, runners[request.param]
    # The engine's first graph may have to wait for the compiler.
    timeout = TIMEOUT if option.impl else 12 * TIMEOUT
    rules = option.rules if option.impl else replace(option.rules, k=3 + ("four" in request.param))
    aux = option.aux if option.impl else rules.k == 3
    settings = Settings(runner.target, rules, option.seed, aux, timeout)
    examiner = Panel(runner, aux, timeout, k=rules.k, passed=passed)
    yield Fuzzer(
        settings, examiner, option.corpus, effort=20 if option.deep else 1, advise=bool(option.impl)
    )
    counts.update(examiner.counts)
