"""The gate from end to end: as a command, as a function, as a pytest fixture, and `pytest fuzz`."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from aux3ecc import InputError, decompose, harness
from aux3ecc.formats.writers.decomposition_json import decomposition_json_text
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import parsed
from oracles.verdict import multiset
from tests.harness import programs
from tests.support import AUX3ECC, ROOT

pytestmark = pytest.mark.usefixtures("no_advice")


def size(failure):
    return failure["graph"]["n"], len(failure["graph"]["edges"])


def eventually(condition):
    """Whether the condition comes true within a minute."""
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def is_gone(pid):
    """Whether the process has ended. A zombie has."""
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
    return state.strip()[:1] in (b"", b"Z")


def sent():
    """The graphs that the program `logs` has received since the last call, each as [n, edges]."""
    lines = Path("log").read_text().splitlines()
    os.remove("log")
    return list(map(json.loads, lines))


@pytest.mark.parametrize("program", ["partition", "labels"])
def test_a_pass_says_what_it_covered(gate, program):
    code, out, report = gate(program, "--junit", "junit.xml")
    assert code == 0 and report["passed"] and report["failures"] == []
    assert out.startswith("seed 1\n") and "partitions only" in out
    assert all(report["stages"][name]["runs"] for name in ("corpus", "sweep", "fuzz", "large"))
    assert ElementTree.parse("junit.xml").find("testsuite").get("failures") == "0"
    assert not Path("aux3ecc-cases").exists()


@pytest.mark.parametrize(
    ("program", "options", "kind", "smallest"),
    [
        ("splits", [], "wrong-partition", (3, 5)),
        ("loses_an_edge", [], "wrong-edges", (2, 3)),
        ("partition", ["--aux"], "malformed", (1, 0)),
        ("returns_nothing", [], "malformed", (1, 0)),
        ("raises", [], "crash", (2, 3)),
        ("dies", [], "crash", (2, 3)),
        ("hangs", ["--timeout", 1], "timeout", (2, 3)),
        ("flakes", [], "flaky", (3, 5)),
        ("splits", ["--assume", "simple"], "wrong-partition", (4, 6)),
        ("returns_nothing", ["--assume", "nonempty,loopless,bridgeless"], "malformed", (2, 2)),
    ],
)
def test_kinds_of_failure_are_told_apart_and_shrunk(gate, program, options, kind, smallest):
    code, out, report = gate(program, "--junit", "junit.xml", *options)
    [failure] = report["failures"]
    assert (code, report["passed"], failure["kind"], size(failure)) == (1, False, kind, smallest)
    assert corpus.read_case(failure["saved"]).graph.edges.tolist() == failure["graph"]["edges"]
    assert failure["replay"] in out and "\x1b" not in out
    assert ElementTree.parse("junit.xml").find(".//failure").get("message") == kind


@pytest.mark.parametrize(
    ("script", "kind", "shown"),
    [
        ("echo last words >&2; exit 7", "crash", "last words"),
        ("cat >/dev/null; echo 1; echo 1 0; kill -SEGV $$", "crash", "signal 11"),
        ("true", "malformed", "(nothing)"),
        ("yes", "malformed", "was stopped"),
        ("yes >&2", "timeout", "did not finish"),
        ("exec >&- 2>&-; sleep 100", "timeout", "did not finish"),
        ("echo 1 1 0", "wrong-partition", "is missing"),
    ],
)
def test_a_command_that_misbehaves_is_stopped_and_reported(gate, script, kind, shown):
    timeout = 0.2 if kind == "timeout" else 1  # a script that never ends exceeds any limit
    code, out, report = gate(["sh", "-c", script], "--timeout", timeout)
    assert (code, report["failures"][0]["kind"]) == (1, kind) and shown in out


def test_children_left_behind_are_ended_and_not_waited_for(gate, build):
    code, _, _ = gate(["sh", "-c", f"sleep 100 & echo $! >>pids; exec {shlex.quote(str(build()))}"])
    assert code == 0 and eventually(lambda: all(map(is_gone, Path("pids").read_text().split())))


def test_the_replay_command_can_be_pasted(gate, file):
    program = file("it's a/$(prog)", "#!/bin/sh\necho 1 1 0\n")
    os.chmod(program, 0o755)
    _, _, report = gate([program, "\n"], "--save", "my cases", "--draw")
    [failure] = report["failures"]
    pasted = failure["replay"].replace("aux3ecc", shlex.join(AUX3ECC), 1)
    done = subprocess.run(["bash", "-c", pasted], capture_output=True, text=True)
    assert done.returncode == 1 and failure["witness"] in done.stdout
    assert "<svg" in Path(failure["picture"]).read_text()


def test_saved_cases_come_first_and_are_saved_once(gate):
    first = gate("splits").report["failures"][0]
    second = gate("splits").report["failures"][0]
    assert second["stage"] == "saved" and os.listdir("aux3ecc-cases") == [Path(first["saved"]).name]
    assert gate("logs").code == 0 and sent()[0] == list(first["graph"].values())
    assert gate("logs", "--replay", first["saved"]).code == 0 and len(sent()) == 1
    assert gate("logs", "--replay", first["saved"], "--max-edges", 1).code == 3


@pytest.mark.whole_core
@pytest.mark.parametrize("max_edges", [1, 9, 400])
@pytest.mark.parametrize(
    "assume",
    ["", "connected", "simple,nonempty", "connected,loopless,bridgeless", "bridgeless,simple"],
)
def test_every_graph_sent_keeps_the_rules(gate, assume, max_edges):
    assert gate("logs", "--assume", assume, "--max-edges", max_edges, "--budget", 1).code == 0
    for n, edges in sent():
        graph = nx.empty_graph(n, nx.MultiGraph)
        graph.add_edges_from(edges)
        assert len(graph) == n > 0 and len(edges) <= max_edges
        holds = {
            "connected": lambda g: nx.is_connected(g),
            "simple": lambda g: len(multiset(g.edges())) == g.size(),
            "loopless": lambda g: not nx.number_of_selfloops(g),
            "bridgeless": lambda g: not nx.has_bridges(g),
            "nonempty": lambda g: g.size(),
        }
        assert all(holds[word](graph) for word in assume.split(",") if word)


@pytest.mark.unpatched_gate
def test_the_seed_reproduces_the_graphs(gate):
    def graphs_for(seed):
        gate("logs", "--seed", seed)
        return sent()

    assert graphs_for(5) == graphs_for(5) != graphs_for(6)


def test_nothing_tried_is_no_pass(gate):
    code, out, report = gate("logs", "--max-edges", 0, "--assume", "nonempty")
    assert (code, report["passed"]) == (3, False) and "NO VERDICT" in out


def test_a_replay_that_leaves_out_a_case_is_no_pass(gate):
    small, large = (corpus.save("cases", parsed(g), "crash", "") for g in ("0-1", "0-1 1-2"))
    code, out, _ = gate("logs", "--replay", small, "--replay", large, "--max-edges", 1)
    assert code == 3 and "left out a case" in out


def test_aux_refuses_edges_under_a_misspelt_key():
    def solve(n, edges):
        document = json.loads(b"".join(decomposition_json_text(decompose(edges, n))))
        for component in document["components"]:
            component["auxilary_edges"] = component.pop("auxiliary_edges")
        return document

    [failure] = harness.gate(solve, aux=True, budget=0, max_edges=2).failures
    assert "misspelt key" in failure["witness"]


def test_keep_going_finds_each_kind(gate):
    script = "read n m; [ $m -gt 20 ] && exit 1; echo 1 1 0"
    _, _, report = gate(["sh", "-c", script], "--keep-going", "--shrink", 2, "--junit", "junit.xml")
    names = [case.get("name") for case in ElementTree.parse("junit.xml").iter("testcase")]
    assert len(set(names)) == len(names)
    assert [failure["kind"] for failure in report["failures"]] == ["wrong-partition", "crash"]


@pytest.mark.parametrize(
    "args",
    [
        "",
        "--python a:b -- true",
        "--python no_such_module:f",
        "--python os:no_such_function",
        "--python os",
        "-- ./no-such-program",
        "--assume planar -- true",
        "--timeout 0 -- true",
        "--budget nan -- true",
        "--max-edges -1 -- true",
        "--shard 0/2 -- true",
        "--replay missing.json -- true",
    ],
)
def test_bad_usage_is_not_the_programs_fault(run, args):
    code, _, err = run("gate", *args.split())
    assert code == 2 and err


@pytest.mark.parametrize(
    ("program", "jobs", "code", "n_failures"),
    [("splits_then_stalls", 1, 1, 1), ("stalls", 1, 3, 0), ("stalls", 2, 3, 0)],
)
def test_ctrl_c_keeps_what_was_found(program, jobs, code, n_failures):
    args = ["gate", "--report", "r.json", "--jobs", str(jobs), "--timeout", "90"]
    target = ["--python", f"tests.harness.programs:{program}"]
    with subprocess.Popen(
        [*AUX3ECC, *args, *target],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as child:
        assert eventually(lambda: Path("stalled").exists() and Path("stalled").read_text())
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == code and b"Traceback" not in child.stderr.read()
    report = json.loads(Path("r.json").read_text())
    assert not report["passed"]
    assert len(report["failures"]) == len(corpus.read_folder("aux3ecc-cases")) == n_failures
    assert eventually(lambda: is_gone(Path("stalled").read_text()))


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_leaves_no_temporary_folder(tmp_path, jobs):
    (temporary := tmp_path / "temporary").mkdir()
    stall = ["sh", "-c", "touch stalled; exec sleep 90"]
    with subprocess.Popen(
        [*AUX3ECC, "gate", "--jobs", str(jobs), "--timeout", "90", "--", *stall],
        env=os.environ | {"TMPDIR": str(temporary)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as child:
        assert eventually(lambda: len(list(temporary.glob("*/graph.in"))) == jobs)
        assert eventually(Path("stalled").exists)
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 3
    assert list(temporary.iterdir()) == []


def test_it_works_beside_the_users_own_packages(run, file, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    for package in ("fuzz", "corpus", "tests"):
        file(f"{package}/__init__.py", "mine = True")
    file("mine.py", "from corpus import mine\nfrom tests import mine\nfrom fuzz.ecc import solve")
    shutil.copy(ROOT / "examples/three_ecc.py", "fuzz/ecc.py")
    for target in ("mine:solve", "fuzz/ecc.py:solve"):
        assert run("gate", "--budget", 0, "--max-edges", 20, "--python", target).code == 0


def test_the_library_takes_a_function():
    report = harness.gate(programs.splits, max_edges=20)
    assert not report and report.failures[0]["kind"] in repr(report)
    [failure] = harness.gate(lambda n, edges: [], max_edges=3).failures
    assert failure["kind"] == "wrong-partition" and not failure["replay"]


def test_a_message_names_the_keyword_in_python_and_the_flag_on_the_command_line(run):
    with pytest.raises(InputError, match=r"^budget= must be zero or more"):
        harness.gate(programs.partition, budget=-1)
    assert "--budget must be zero or more" in run("gate", "--budget", -1, "--", "true").err


def test_a_failure_that_cannot_be_saved_is_repeated_with_every_option(gate, monkeypatch):
    def refuse(*_):
        raise OSError("the disk is full")

    monkeypatch.setattr(corpus, "save", refuse)
    options = (
        "--seed 0 --budget 30 --max-edges 9 --assume connected,simple -k 2 --timeout 5.0 "
        "--labels --one-based --stack 2048K"
    )
    [failure] = gate(["true"], "--shrink", 0, *options.split()).report["failures"]
    assert failure["saved"] is None
    assert failure["replay"] == f"aux3ecc gate {options} -- true"


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_the_faulty_program_of_the_manual_fails_as_it_says(gate):
    manual = (ROOT / "docs/gate.md").read_text()
    commands = [line for line in manual.splitlines() if re.match("(sed|cc) .*faulty", line)]
    shutil.copytree(ROOT / "examples", "examples")
    subprocess.run(["sh", "-ec", "\n".join(commands)], check=True)
    [failure] = gate(["./faulty"]).report["failures"]
    assert failure["kind"] == "wrong-partition" and len(failure["graph"]["edges"]) == 3


def test_the_library_takes_a_path_and_runs_that_very_file(build, file, monkeypatch):
    right = build()
    assert harness.gate(right, budget=0, max_edges=3)
    monkeypatch.setenv("PATH", str(right.parent), prepend=os.pathsep)
    os.chmod(file(right.name, "#!/bin/sh\necho 1 1 0\n"), 0o755)
    for target in (Path(f"./{right.name}"), [Path(f"./{right.name}")]):
        assert not harness.gate(target, budget=0, max_edges=1)
    os.remove(right.name)
    with pytest.raises(InputError, match="cannot run"):
        harness.gate(Path(f"./{right.name}"))


def test_the_harness_needs_no_import_of_its_own():
    code = "import aux3ecc; print(aux3ecc.harness.gate.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "gate\n"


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


def test_pytest_fuzz_does_not_pass_a_program_that_hangs_now_and_then(file):
    file("impatient.py", "import aux3ecc.harness.running.examiner as e; e.TIMEOUT = 1")
    impl = "--impl=tests.harness.programs:hangs_now_and_then"
    options = ["-p", "impatient", "--corpus=found", "--max-edges=13", "-k", "large_graphs"]
    done = run_pytest(ROOT / "fuzz", impl, *options)
    assert done.returncode == 1 and "NO VERDICT: the target hangs at times" in done.stdout


def test_pytest_fuzz_does_not_ignore_a_k_that_it_would_not_test():
    assert "needs --impl" in run_pytest(ROOT / "fuzz", "--components=2").stderr


def test_pytest_fuzz_names_flags_in_its_messages():
    impl = "--impl=tests.harness.programs:partition"
    done = run_pytest(ROOT / "fuzz", impl, "--aux", "--corpus=found", "-x", "-k", "arbitrary")
    assert done.returncode == 1 and re.search("malformed on .*\n.*--aux", done.stdout)
