"""What the gate says a failure needs, and the ways in which a target may speak."""

import os
import shutil
import subprocess
import sys
from contextlib import closing
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from aux3ecc import harness
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import parsed
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.running.runner import Output, Problem, Runner
from aux3ecc.harness.running.targets import target_of
from aux3ecc.harness.shrinking import advice, overflow, trials
from fuzz.faults import Fault
from tests.harness import programs
from tests.harness.replaying import replayed
from tests.support import AUX3ECC


def help_of(report):
    return report["failures"][0]["help"]


@pytest.mark.parametrize(
    ("program", "option"),
    [
        ("no_loops", "--assume loopless"),
        ("no_parallels", "--assume simple"),
        ("needs_connected", "--assume connected"),
        ("no_bridges", "--assume bridgeless"),
        ("needs_edges", "--assume nonempty"),
        ("needs_loopless_and_connected", "--assume loopless,connected"),
        ("needs_simple_and_edges", "--assume nonempty,simple"),
        ("bridges", "--bridges"),
        ("no_size", "--max-edges 50"),
        ("from_one", "--one-based"),
    ],
)
def test_following_the_advice_gives_a_pass(gate, program, option):
    code, out, report = gate(program, "--shrink", 20)
    assert code == 1 and f"add {option} (" in help_of(report) and help_of(report) in out
    assert gate(program, *option.split())[0] == 0


@pytest.mark.parametrize(
    ("program", "keywords"),
    [("no_loops", {"assume": "loopless"}), ("from_one", {"one_based": True})],
)
def test_in_python_the_advice_names_a_keyword(program, keywords):
    gate = partial(harness.gate, getattr(programs, program), seed=1, budget=0, max_edges=9)
    [(keyword, value)] = keywords.items()
    help = gate().failures[0]["help"]
    assert f"add {keyword}={value!r} (" in help and "--" not in help
    assert gate(**keywords)


def test_in_python_the_advice_on_labels_and_the_stack_names_keywords(build):
    gate = partial(harness.gate, seed=1, budget=0, max_edges=3)
    help = gate(rewritten(build(), LABELS), aux=True).failures[0]["help"]
    assert "add labels=True, and leave out aux=True (" in help
    assert gate(needs_a_stack_of_1g(build())).failures[0]["help"].endswith("add stack='1G'")


@pytest.mark.parametrize(
    ("program", "start"),
    [("maximal_subgraphs", "it finds"), ("maximal_subgraphs_if_simple", "on simple graphs, it")],
)
def test_maximal_subgraphs_are_told_from_components(gate, program, start):
    help = help_of(gate(program, "--shrink", 20, "--max-edges", 20).report)
    assert help.startswith(start) and "maximal 3-edge-connected subgraphs, not the comp" in help


def test_a_true_fault_gets_no_excuse(gate):
    """Its smallest graph has parallel edges, but it is wrong on simple graphs too."""
    assert help_of(gate("splits")[2]) == ""


def test_advice_is_tried_up_to_the_size_limit_in_force(gate, monkeypatch):
    """Without self-loops it passes every small graph, and still fails the gate."""
    monkeypatch.setattr(advice, "QUICK_EDGES", 10)
    assert help_of(gate("no_loops_or_large", "--assume", "nonempty,connected")[2]) == ""


def advice_on_a_large_failure(monkeypatch, seconds):
    """The clock moves on one second with each run."""
    examiner, rules = Examiner(Runner(target_of(programs.no_size))), Rules(max_edges=60)
    failure, sent = examiner.examine(shapes.repeated("aA", 52)), []
    run = examiner.runner.run
    monkeypatch.setattr(examiner.runner, "run", lambda g, limit: sent.extend(g) or run(g, limit))
    for module in (advice, trials):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: len(sent)))
    with closing(examiner.runner):
        return advice.advice_for(examiner, [failure], rules, 1, seconds), sent


def test_a_size_limit_is_advised_once_graphs_of_that_size_have_passed(monkeypatch):
    help, sent = advice_on_a_large_failure(monkeypatch, seconds=1000)
    assert max(len(graph.edges) for graph in sent) == 50
    assert help.endswith(
        f"add max_edges=50 ({len(sent)} further runs passed that way, on graphs of up to 50 edges)"
    )


def test_no_advice_rests_on_a_run_that_hung():
    examiner = Examiner(Runner(target_of(programs.no_size)))
    failure, run = examiner.examine(shapes.repeated("aA", 52)), examiner.runner.run
    hangs = [Output(b"", b"", Problem("timeout", "it did not finish"))]
    examiner.runner.run = lambda graph, limit: hangs.pop() if hangs else run(graph, limit)
    with closing(examiner.runner):
        assert advice.advice_for(examiner, [failure], Rules(max_edges=60), 1, 1000) == ""


def test_small_graphs_bear_out_no_advice_on_a_large_one(monkeypatch):
    help, sent = advice_on_a_large_failure(monkeypatch, seconds=15)
    assert help == "" and len(sent) > trials.ENOUGH_RUNS


def advice_on_self_loops(monkeypatch, kind, max_edges, seconds=1000):
    """Return the advice for a simulated target that fails on self-loops, and each run's limit.

    The clock moves on one second with each run.
    """
    limits = []

    def examine(examiner, graphs, timeout=None):
        [graph] = graphs
        limits.append(timeout)
        has_loop = any(u == v for u, v in graph.edges.tolist())
        return failure._replace(graph=graph) if has_loop else None

    problem = Problem(kind, "") if kind == "timeout" else None
    failure = Failure(kind, parsed("0-0"), "", Output(b"", b"", problem))
    monkeypatch.setattr(Examiner, "examine_run", examine)
    for module in (advice, trials):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: len(limits)))
    examiner = Examiner(Runner(target_of(["simulated"])), timeout=0.4, quickest=0)
    return advice.advice_for(examiner, [failure], Rules(max_edges=max_edges), 1, seconds), limits


@pytest.mark.parametrize(("kind", "limit"), [("wrong-edges", 0.4), ("timeout", 0.2)])
def test_advice_runs_each_graph_of_a_small_core_once(monkeypatch, kind, limit):
    help, limits = advice_on_self_loops(monkeypatch, kind, max_edges=9)
    examiner, rules = Examiner(Runner(target_of(["simulated"]))), Rules(frozenset({"loopless"}), 9)
    runs = len(list(trials.core_runs(examiner, rules, 1))) + advice.SWEEP_RUNS
    assert f"add assume='loopless' ({runs} further runs passed" in help
    other_protocols = 3 if kind == "timeout" else 0  # a misread input can make a program hang
    limits = limits[other_protocols:]
    assert len(limits) == runs
    assert max(given or 0.4 for given in limits) == limit  # after a time-out, half of the user's


@pytest.mark.parametrize(("seconds", "is_advised"), [(10, False), (11, True)])
def test_a_slow_target_gets_advice_after_12_runs(monkeypatch, seconds, is_advised):
    help, limits = advice_on_self_loops(monkeypatch, "wrong-edges", 5000, seconds)
    assert len(limits) == seconds + 1 and bool(help) == is_advised


def rewritten(program, awk):
    """The C example, with the lines of its components rewritten."""
    script = f"NR == 1 {{k = $1}} NR <= k + 1 {{{awk}}}"
    return ["sh", "-c", f"{program} | awk '{script}'"]


LABELS = (
    "for (i = 2; i <= NF; i++) c[$i] = -NR; n += NF - 1} END {for (v = 0; v < n; v++) print c[v]"
)


@pytest.mark.parametrize(
    ("awk", "help"),
    [
        (LABELS, "add --labels"),
        ('if (NR > 1) $1 = ""; print', "the sizes are missing"),
        ("if (NR > 1) print", "the number of components is missing"),
        ("for (i = 2; i <= NF; i++) $i++; print", "numbered from 1: it reads them from 0"),
        (
            "for (i = 2; i <= NF; i++) $i++; if (NR > 1) print",
            "print it first; its vertices are numbered from 1: it reads them from 0",
        ),
    ],
)
def test_a_protocol_mistake_is_named(gate, build, awk, help):
    assert help in help_of(gate(rewritten(build(), awk), "--shrink", 10)[2])


def test_labels_are_not_advised_beside_aux(gate, build):
    help = help_of(gate(rewritten(build(), LABELS), "--aux", "--max-edges", 9)[2])
    assert "add --labels, and leave out --aux (" in help


def test_omitted_singletons_are_named(gate):
    assert "leaves out the components of one vertex" in help_of(gate("no_singletons")[2])


def test_labels_and_files(gate, build):
    assert gate(rewritten(build(), LABELS), "--labels")[0] == gate("labels", "--labels")[0] == 0
    chatty = ["sh", "-c", f'echo hello; {build()} < "${{0#in=}}" > "$1"', "in={graph}", "{answer}"]
    assert gate(chatty)[0] == 0
    assert "wrote no file" in gate(["true", "{answer}"])[1]
    assert "was stopped" in gate(["sh", "-c", "yes > {answer}"], "--shrink", 0)[1]


def test_a_case_is_stored_from_0_and_replayed_as_it_was_sent(gate):
    script = "read n m; read u v; [ $m = 1 -a $u != $v ] && exit 9; seq $n"
    _, out, report = gate(["sh", "-c", script], "--labels", "--one-based", "--max-edges", 1)
    [failure] = report["failures"]
    assert failure["graph"]["edges"] == [[0, 1]] and "\n  1 2" in out
    assert "exited with code 9" in replayed(failure).stdout


DEEP = "static void deep(int d) { volatile char room[200]; if (d) deep(d - 1); room[0] = 0; }"


def test_a_stack_overflow_is_told_from_other_crashes(gate, build):
    main = "int main(void) {"
    recursive = build(
        Fault("", "", None, {main: DEEP + main, "    at = calloc": "deep(n); at = calloc"})
    )
    _, _, report = gate([recursive], "--max-edges", 5000, "--stack", "256K")
    [failure] = report["failures"]
    assert failure["kind"] == "crash" and "add --stack unlimited" in failure["help"]
    assert failure["saved"] is None and not Path("aux3ecc-cases").exists()
    assert replayed(failure).returncode == 1
    assert gate([recursive], "--max-edges", 5000, "--stack", "unlimited")[0] == 0
    _, out, _ = gate(["sh", "-c", "kill -SEGV $$"])
    assert "stack" not in out and "recursion" not in out


def test_an_assumption_and_the_stack_are_advised_together(gate, build):
    script = f'[ $(wc -l < $0) -gt 50 -a "$(ulimit -s)" != 1048576 ] && kill -SEGV $$; {build()}'
    no_loops = f"awk 'NR > 1 && $1 == $2 {{exit 1}}' $0 || exit 9; {script}"
    help = help_of(gate(["sh", "-c", no_loops, "{graph}"], "--shrink", 30).report)
    assert "add --assume loopless and --stack 1G (" in help


def needs_a_stack_of_1g(program):
    """Like a program whose threads take their stack from the limit, and get little without one."""
    return ["sh", "-c", f'[ "$(ulimit -s)" = 1048576 ] && exec {program}; kill -SEGV $$']


def test_the_stack_that_is_advised_is_one_that_was_tried(gate, build):
    picky = needs_a_stack_of_1g(build())
    assert help_of(gate(picky)[2]).endswith("add --stack 1G")
    assert gate(picky, "--stack", "1G")[0] == 0


RECURSIVE_SCRIPT = """
import sys
sys.setrecursionlimit({limit})
def descend(depth):
    return depth and {call}
descend({depth} * int(input().split()[0]))
print("not an answer")
"""


def overflow_advice_for(target, max_edges):
    examiner = Examiner(Runner(target))
    with closing(examiner.runner):
        crash = examiner.examine(shapes.repeated("aA", 50))
        return overflow.overflow_advice(examiner, crash, Rules(max_edges=max_edges))


def test_a_recursion_error_gets_the_advice_that_cures_it(gate, file):
    cure = "call sys.setrecursionlimit(1_000_000) in the program"
    assert help_of(gate("recurses").report).endswith(cure)

    def advice_for_script(call, stack=None):
        script = file("deep.py", RECURSIVE_SCRIPT.format(limit=50, call=call, depth=2))
        return overflow_advice_for(target_of([sys.executable, script], stack=stack), 2000)

    assert advice_for_script("descend(depth - 1)").endswith(cure)
    assert advice_for_script("descend(depth)") is None  # it never ends
    if sys.version_info < (3, 12):  # later versions have a fixed limit for such calls
        through_c = advice_for_script("sum(map(descend, [depth - 1]))", stack="256K")
        assert through_c.endswith(f"{cure}, and add stack='1G'")


JAVA = """
public class Deep {
    static int descend(int depth) { return depth == 0 ? 0 : 1 + descend(depth - 1); }
    public static void main(String[] args) {
        Runnable work = () -> System.out.println(descend(200000));
        if (args.length == 0) work.run(); else new Thread(work).start();
    }
}
"""


@pytest.mark.skipif(not shutil.which("javac"), reason="no Java compiler")
def test_java_is_told_to_raise_its_own_stack(file):
    subprocess.run(["javac", file("Deep.java", JAVA)], check=True)
    for command in (["java", "-Xss1m", "-cp", ".", "Deep"], ["sh", "-c", "java -cp . Deep thread"]):
        assert "java -Xss1g" in overflow_advice_for(target_of(command), 60)


def test_both_ends_of_stderr_are_shown(gate):
    _, out, _ = gate(
        ["sh", "-c", "(echo Error; yes frame | head -9999; echo end) >&2; exit 1"], "--shrink", 0
    )
    assert "    Error\n" in out and "    end\n" in out


def test_a_function_that_is_wrong_only_at_first(gate):
    [failure] = gate("wrong_at_first", "--shrink", 8)[2]["failures"]
    assert "first call" in failure["help"] and replayed(failure).returncode == 1


def test_a_function_that_is_wrong_only_after_other_calls(gate):
    [failure] = gate("wrong_later", "--shrink", 8, "--budget", 90)[2]["failures"]
    assert " --budget 90 " in failure["replay"]
    assert "only after earlier calls" in failure["help"] and failure["saved"] is None
    assert replayed(failure).returncode == 1


@pytest.mark.parametrize("target", [programs.by_mode, f"{programs.__name__}:by_mode"])
def test_a_function_is_tested_as_the_caller_sees_it(monkeypatch, target):
    assert harness.gate(target, budget=0, max_edges=9, stack="unlimited")
    monkeypatch.setattr(programs, "MODE", "new")
    assert not harness.gate(target, budget=0, max_edges=9)


def test_a_pass_leaves_nothing_behind(build):
    command = [*AUX3ECC, "gate", "--budget", "0", "--max-edges", "30", "--", build()]
    assert subprocess.run(command, capture_output=True).returncode == 0 and os.listdir() == []
