"""The gate under pytest: the fixture `aux3ecc_gate`, and `pytest fuzz --impl`."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import parsed
from tests.harness import programs
from tests.support import ROOT

pytestmark = pytest.mark.slow


def run_pytest(*args):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_user_gates_a_function_from_a_test_file(file):
    file(
        "test_mine.py",
        "def solve(n, edges): return [range(n)]\ndef test(aux3ecc_gate): aux3ecc_gate(solve)\n",
    )
    done = run_pytest()
    assert done.returncode == 1 and "wrong-partition on 2 vertices and 0 edges" in done.stdout


@pytest.mark.parametrize(
    ("program", "code", "edges_of_saved_cases"), [("splits", 1, [5]), ("partition", 0, [])]
)
def test_pytest_fuzz_takes_another_implementation(program, code, edges_of_saved_cases):
    impl = f"--impl=tests.harness.programs:{program}"
    done = run_pytest(ROOT / "fuzz", impl, "--corpus=found", "-x", "-k", "arbitrary and 12")
    assert done.returncode == code and "graphs judged" in done.stdout
    assert re.search(rf"repeat with: pytest .*{impl} .* --seed [0-9]+", done.stdout)
    assert [len(case.graph.edges) for case in corpus.read_folder("found")] == edges_of_saved_cases


RECORDS_ITS_GRAPHS = """
from tests.harness.programs import partition

def solve(n, edges):
    with open(__file__ + ".log", "a") as log:
        print(n, edges, file=log)
    return partition(n, edges)
"""


def test_a_seed_of_pytest_fuzz_gives_the_same_graphs_in_any_folder(file):
    for folder in ("here", "there"):
        Path(folder).mkdir()
        file(f"{folder}/ecc.py", RECORDS_ITS_GRAPHS)
        options = [f"--impl={folder}/ecc.py:solve", "--seed=1", "-k", "arbitrary and 12"]
        assert run_pytest(ROOT / "fuzz", "--corpus=found", *options).returncode == 0
    graphs = Path("here/ecc.py.log").read_text()
    assert graphs.count("\n") > 100 and graphs == Path("there/ecc.py.log").read_text()


def test_pytest_fuzz_does_not_ignore_a_k_that_it_would_not_test():
    assert "needs --impl" in run_pytest(ROOT / "fuzz", "--components=2").stderr
    assert "write --components=4" in run_pytest(ROOT / "fuzz", "--impl=true", "-k", "4").stderr


def test_pytest_fuzz_names_flags_in_its_messages():
    impl = "--impl=tests.harness.programs:partition"
    done = run_pytest(ROOT / "fuzz", impl, "--aux", "--corpus=found", "-x", "-k", "arbitrary")
    assert done.returncode == 1 and re.search("malformed on .*\n.*--aux", done.stdout)


@pytest.mark.parametrize("test", ["(arbitrary and 12) or large_graphs", "large_graphs"])
def test_pytest_fuzz_does_not_pass_a_program_that_hangs_once(test):
    impl = "--impl=tests.harness.programs:hangs_once"
    done = run_pytest(
        ROOT / "fuzz",
        impl,
        "--timeout=1",
        "--max-edges=2",
        "--corpus=found",
        "--report=r.json",
        "--keep-going",
        "-k",
        test,
    )
    assert done.returncode == 1 and "NO VERDICT: 1 run timed out" in done.stdout
    assert not json.loads(Path("r.json").read_text())["passed"]


def test_the_fixture_does_not_pass_it_either(aux3ecc_gate):
    with pytest.raises(pytest.fail.Exception, match="NO VERDICT: 1 run timed out"):
        aux3ecc_gate(programs.hangs_once, timeout=1)


@pytest.mark.parametrize(("assume", "code"), [("simple", 0), ("loopless", 1)])
def test_pytest_fuzz_takes_the_gates_options(assume, code):
    options = f"--bridges --assume={assume} --assume=connected --max-edges=3 --budget=0 --shrink=1"
    impl = "--impl=tests.harness.programs:bridges_of_simple_graph"
    files = ["--save=found", "--report=r.json"]
    done = run_pytest(ROOT / "fuzz", impl, *options.split(), *files, "-k", "large_graphs")
    report = json.loads(Path("r.json").read_text())
    assert done.returncode == code and set(report["assume"]) == {"connected", assume}
    assert [failure["kind"] for failure in report["failures"]] == ["wrong-bridges"] * code


def test_pytest_fuzz_replays_a_case_and_nothing_else():
    case = corpus.save("cases", parsed("0-1"), "crash", "")
    done = run_pytest(ROOT / "fuzz", "--impl=tests.harness.programs:logs", f"--replay={case}")
    assert done.returncode == 0 and Path("log").read_text() == "[2, [[0, 1]]]\n"


def test_pytest_fuzz_saves_the_earlier_calls_that_a_failure_needs():
    impl = "--impl=tests.harness.programs:wrong_from_call_30"
    done = run_pytest(ROOT / "fuzz", impl, "--save=found", "--shrink=0")
    assert "1 failed" in done.stdout and "_TargetFailed" not in done.stdout
    [case] = corpus.read_folder("found")
    assert len(case.graphs) >= 30
