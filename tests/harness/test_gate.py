"""The gate from end to end: as a command and as a function."""

import inspect
import json
import os
import random
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
import time
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from aux3ecc import InputError, components, decompose, harness
from aux3ecc.cli.gate import gate as command
from aux3ecc.formats.writers.decomposition_json import decomposition_json_text
from aux3ecc.formats.writers.partition_json import partition_json_text
from aux3ecc.harness import corpus, loop, stages
from aux3ecc.harness.graphs.edits import graph_of, parsed
from aux3ecc.harness.graphs.rules import Run
from aux3ecc.harness.judge import Judge
from aux3ecc.support.oracles import panel
from oracles.verdict import multiset
from tests.harness import programs
from tests.harness.support import examine, options_for, replayed, sent_by_the_core
from tests.support import AUX3ECC, ROOT, as_in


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
def test_a_pass_says_what_it_covered(whole_gate, program):
    code, out, report = whole_gate(program, "--junit", "junit.xml", "--max-edges", 5)
    assert code == 0 and report["passed"] and report["failures"] == []
    assert out.startswith("seed 1\n") and "partitions only" in out
    assert all(
        report["stages"][name]["runs"] for name in ("corpus", "sweep", "fuzz", "keys", "large")
    )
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
    assert Path(failure["input"]).read_text() == as_in(*failure["graph"].values())
    assert "not reached" not in out and "covers" not in out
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
    done = replayed(failure)
    assert done.returncode == 1 and failure["witness"] in done.stdout
    assert not Path("aux3ecc-cases").exists()
    assert "<svg" in Path(failure["picture"]).read_text()


def test_saved_cases_come_first_and_are_saved_once(whole_gate):
    first = whole_gate("splits").report["failures"][0]
    second = whole_gate("splits").report["failures"][0]
    assert second["stage"] == "saved" and len(os.listdir("aux3ecc-cases")) == 2
    assert whole_gate("logs", "--max-edges", 5).code == 0 and sent()[0] == list(
        first["graph"].values()
    )
    assert whole_gate("logs", "--replay", first["saved"]).code == 0 and len(sent()) == 1
    assert whole_gate("logs", "--replay", first["saved"], "--max-edges", 1).code == 3


@pytest.mark.slow
@pytest.mark.parametrize("max_edges", [1, 9, 400])
@pytest.mark.parametrize(
    "assume",
    ["", "connected", "simple,nonempty", "connected,loopless,bridgeless", "bridgeless,simple"],
)
def test_every_graph_sent_keeps_the_rules(assume, max_edges):
    options = options_for("any:function", assume=assume, max_edges=max_edges)
    units = [*stages.core_units(options), *islice(stages.further_units(options), 6)]
    graphs = [run.graph for unit in units for run in unit.runs(options.rules, options.seed)]
    for n, edges in {(g.n, tuple(map(tuple, g.edges.tolist()))) for g in graphs}:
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


def test_the_seed_reproduces_the_graphs():
    def graphs_for(seed):
        return [(g.n, g.edges.tolist()) for g in sent_by_the_core(seed=seed, max_edges=60)]

    assert graphs_for(5) == graphs_for(5) != graphs_for(6)


def test_nothing_tried_is_no_pass(gate):
    code, out, report = gate("logs", "--max-edges", 0, "--assume", "nonempty")
    assert (code, report["passed"]) == (3, False) and "NO VERDICT" in out


def test_a_replay_that_leaves_out_a_case_is_no_pass(whole_gate):
    small, large = (corpus.save("cases", parsed(g), "crash", "") for g in ("0-1", "0-1 1-2"))
    code, out, _ = whole_gate("logs", "--replay", small, "--replay", large, "--max-edges", 1)
    assert code == 3 and "left out a case" in out


def test_aux_refuses_edges_under_a_misspelt_key():
    def solve(n, edges):
        document = json.loads(b"".join(decomposition_json_text(decompose(edges, n=n))))
        for component in document["components"]:
            component["auxilary_edges"] = component.pop("auxiliary_edges")
        return document

    [failure] = harness.gate(solve, aux=True, budget=0, max_edges=2).failures
    assert "unknown key 'auxilary_edges'" in failure["witness"]


def test_a_cut_tree_in_the_output_is_judged():
    def solve(n, edges):
        return json.loads(b"".join(partition_json_text(components(edges, 4, n=n))))

    triple = [parsed("0-1 0-1 0-1")]
    assert examine(solve, triple, k=4) is None
    failure = examine(lambda *graph: solve(*graph) | {"cut_tree": []}, triple, k=4)
    assert "missing cut" in failure.witness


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


@pytest.mark.parametrize(
    ("jobs", "number"), [(1, signal.SIGINT), (2, signal.SIGINT), (2, signal.SIGTERM)]
)
def test_a_signal_to_the_whole_group_leaves_no_temporary_folder(tmp_path, jobs, number):
    (temporary := tmp_path / "temporary").mkdir()
    stall = ["sh", "-c", "touch stalled; exec sleep 90"]
    with subprocess.Popen(
        [*AUX3ECC, "gate", "--jobs", str(jobs), "--timeout", "90", "--", *stall],
        env=os.environ | {"TMPDIR": str(temporary)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as child:
        assert eventually(lambda: len(list(temporary.glob("*/graph.in"))) == jobs)
        assert eventually(Path("stalled").exists)
        os.killpg(child.pid, number)
        assert child.wait(60) == 3
    assert list(temporary.iterdir()) == []


def test_it_works_beside_the_users_own_packages(run, file, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    for package in ("fuzz", "corpus", "tests"):
        file(f"{package}/__init__.py", "mine = True")
    file("mine.py", "from corpus import mine\nfrom tests import mine\nfrom fuzz.ecc import solve")
    shutil.copy(ROOT / "examples/three_ecc.py", "fuzz/ecc.py")
    for target in ("mine:solve", "fuzz/ecc.py:solve"):
        assert run("gate", "--budget", 0, "--max-edges", 2, "--python", target).code == 0


def test_the_library_takes_a_function():
    report = harness.gate(programs.splits, max_edges=20)
    assert not report and report.failures[0]["kind"] in repr(report)
    [failure] = harness.gate(lambda n, edges: [], max_edges=3).failures
    assert failure["kind"] == "wrong-partition" and not failure["replay"]


def test_a_message_names_the_keyword_in_python_and_the_flag_on_the_command_line(run):
    with pytest.raises(InputError, match=r"^budget= must be zero or more"):
        harness.gate(programs.partition, budget=-1)
    assert "--budget must be zero or more" in run("gate", "--budget", -1, "--", "true").err


def test_a_failure_that_cannot_be_saved_is_repeated_with_every_option(gate, file):
    file("aux3ecc-cases", "not a folder")
    options = (
        "--seed 0 --budget 30 --max-edges 9 --assume connected,simple -k 2 --timeout 5.0 "
        "--oracles --labels --one-based --stack 2M"
    )
    [failure] = gate(["true"], "--shrink", 0, *options.split()).report["failures"]
    assert failure["saved"] is None
    assert failure["replay"] == f"aux3ecc gate {options} -- true"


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


@pytest.mark.parametrize(
    "restriction", ["--max-edges 2", "--assume loopless", "--timeout 30.0", "--stack 8M"]
)
def test_the_last_line_states_each_restriction(gate, restriction):
    last_line = gate("partition", *restriction.split()).out.splitlines()[-1]
    assert last_line.startswith("PASSED") and re.search(f"; only with.* {restriction}", last_line)


def test_a_replay_passes_for_its_cases_only(whole_gate):
    case = corpus.save("cases", parsed("0-1"), "crash", "")
    out = whole_gate("partition", "--replay", case, "--max-edges", 200_000).out
    assert out.endswith("; only with --replay (seed 1)\n")


def test_a_pass_reads_as_one_and_its_core_has_fresh_random_graphs(build):
    options = options_for([build()])
    report = loop.run(options, [u for u in stages.core_units(options) if u.name == "core alone"])
    assert report.stages["fuzz"].alone == 20
    verdict = r"PASSED: 20 graphs in 20 runs and \d+ s, partitions and edges \(seed 1\)"
    assert re.fullmatch(verdict, str(report).splitlines()[-1])


def test_the_budget_goes_to_further_units(whole_gate, build):
    # With two edges at most there are no rounds, so the budget is not waited out.
    assert not whole_gate([build()], "--max-edges", 2).report["stages"]["sweep"]["beyond"]
    stages = whole_gate([build()], "--max-edges", 2, "--budget", 600).report["stages"]
    assert stages["sweep"]["beyond"] > 8 and stages["corpus"]["beyond"]


@pytest.mark.filterwarnings("error")
def test_a_thread_that_uses_random_does_not_fail_a_correct_program():
    done = threading.Event()

    def use_random():
        while not done.wait(0.0001):
            random.random()

    (thread := threading.Thread(target=use_random)).start()
    try:
        assert harness.gate(programs.partition, budget=0, max_edges=3)
    finally:
        done.set()
        thread.join()


def test_the_function_takes_what_the_command_takes():
    flags = {option.name for option in command.params} - {"command", "python"}
    assert flags == set(inspect.signature(harness.gate).parameters) - {"target"}

    first = harness.gate(programs.splits, shrink=0, shard=(1, 1), report="r.json", junit="r.xml")
    assert json.loads(Path("r.json").read_text())["failures"] == first.failures
    assert ElementTree.parse("r.xml").find(".//failure") is not None
    assert (
        harness.gate(programs.partition, replay=first.failures[0]["saved"]).stages["saved"].runs
        == 1
    )
    with pytest.raises(InputError):
        harness.gate(programs.partition, report="r.json", budget=-1)
    assert not Path("r.json").exists()


@pytest.mark.parametrize(
    ("program", "options"),
    [("logs", ["--aux"]), ("bridges", ["--bridges"]), ("from_one", ["--one-based"])],
)
def test_the_oracles_judge_too(gate, program, options):
    code, out, report = gate(program, "--oracles", "--max-edges", 3, *options)
    runs = sum(stage["runs"] for stage in report["stages"].values())
    assert code == 0 and report["findings"]["flows pass"] == runs
    assert f"flows {runs}" in out and "judged by the oracles too" in out.splitlines()[-1]


def test_an_oracle_that_gives_up_is_no_pass(gate, monkeypatch):
    monkeypatch.setattr(panel.nadara, "judge", lambda *_: panel.Finding("unknown", "too hard"))
    code, out, _ = gate("partition", "--oracles")
    assert code == 3 and "NO VERDICT: an oracle gave up: too hard" in out


@pytest.mark.parametrize("labels", [False, True])
def test_a_large_failure_shows_the_rows_that_differ(labels):
    def swaps_50_and_150(n, edges):
        return [(v if (v >= 99 and v != 150) or v == 50 else 0) for v in range(n)]

    graph = graph_of(200, [(v, (v + 1) % 99) for v in range(99)] * 2)
    unit = stages.Unit("large", "ring", lambda rules, rng: iter([Run(graph)]))
    report = loop.run(options_for(swaps_50_and_150, labels=labels, shrink=0), [unit])
    expected, actual = (report.failures[0][key].splitlines() for key in ("expected", "actual"))
    assert expected[0].startswith("99 ... 49 50 51") and expected[1:] == ["1 150"]
    assert actual[0].startswith("99 ... 49 51 52") and actual[1:] == ["1 50"]
    assert "only the rows that differ" in str(report)


def test_a_failure_is_kept_if_the_program_goes_during_the_shrinking(gate, file):
    os.chmod(file("once", "#!/bin/sh\nrm once\n"), 0o755)
    code, _, report = gate(["./once"])
    assert code == 1 and Path(report["failures"][0]["saved"]).exists()


@pytest.mark.skipif(not shutil.which("timeout"), reason="no such command")
def test_a_hang_is_ended_in_a_process_group_of_its_own_too():
    script = "timeout 99 sleep 99 & echo $! > pid; wait"
    assert examine(["sh", "-c", script], [parsed("0-1")], timeout=0.5).kind == "timeout"
    assert eventually(lambda: is_gone(Path("pid").read_text().strip()))


@pytest.mark.parametrize(
    ("function", "bridges"), [(programs.splits, False), (programs.bridges_of_simple_graph, True)]
)
def test_the_oracles_reject_a_wrong_answer_themselves(function, bridges):
    with Judge(options_for(function, oracles=True, bridges=bridges)) as judge:
        assert judge.examine([parsed("0-1 0-1 0-1 1-2 1-2 1-2")])
    assert judge.findings["flows wrong-partition"] == judge.findings["z3 wrong-partition"] == 1


def test_a_function_has_the_stderr_of_its_last_call_only():
    failure = examine(programs.prints_and_splits, [parsed("0-1"), parsed("0-1 1-2 " * 3)])
    assert failure.output.stderr == b"3\n"
