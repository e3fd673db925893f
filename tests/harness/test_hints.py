"""What the gate says a failure shows, and the ways in which a target may speak."""

import os
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pytest

from aux3ecc import harness
from aux3ecc.harness import loop, stages
from fuzz.faults import AFTER_HEADER, Fault
from tests.harness import programs
from tests.harness.support import options_for, replayed
from tests.support import AUX3ECC


def help_of(report):
    return report["failures"][0]["help"]


@pytest.mark.parametrize(
    ("program", "fact", "option"),
    [
        ("no_loops", "has a self-loop; if your program excludes those", "--assume loopless"),
        ("no_parallels", "has parallel edges; if your program excludes those", "--assume simple"),
        (
            "needs_connected",
            "has several connected components; if your program excludes those",
            "--assume connected",
        ),
        ("no_bridges", "has a bridge; if your program excludes those", "--assume bridgeless"),
        ("needs_edges", "has no edge; if your program excludes those", "--assume nonempty"),
        ("bridges", "gives a list of bridges", "--bridges"),
        ("from_one", "numbers the vertices from 1", "--one-based"),
    ],
)
def test_a_program_that_needs_an_option_is_told_which(gate, program, fact, option):
    code, out, report = gate(program)
    assert code == 1 and fact in help_of(report) and help_of(report).endswith(option)
    assert help_of(report) in out and gate(program, *option.split()).code == 0


def test_a_hint_keeps_the_assumptions_in_force_and_in_python_names_a_keyword():
    [failure] = harness.gate(programs.no_loops, assume="connected", max_edges=9).failures
    assert failure["help"].endswith("assume='connected,loopless'")


@pytest.mark.parametrize("program", ["splits", "no_size"])
def test_a_true_fault_gets_no_excuse(gate, program):
    """The smallest graph of each has parallel edges, but each is wrong on simple graphs too."""
    assert help_of(gate(program, "--shrink", 6).report) == ""


def test_no_hint_hides_a_fault_that_needs_many_vertices_and_no_edge(gate, build):
    program = build(Fault("", "", None, {AFTER_HEADER: "if (n >= 1000) abort();" + AFTER_HEADER}))
    [failure] = gate([program], "--max-edges", 3000).report["failures"]
    assert (failure["graph"], failure["help"]) == ({"n": 1000, "edges": []}, "")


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
    assert failure["kind"] == "crash" and "add --stack 1G" in failure["help"]
    assert failure["saved"] is None and not Path("aux3ecc-cases").exists()
    assert replayed(failure).returncode == 1
    assert gate([recursive], "--max-edges", 5000, "--stack", "1G")[0] == 0
    _, out, _ = gate(["sh", "-c", "kill -SEGV $$"])
    assert "stack" not in out and "recursion" not in out


def test_a_recursion_error_on_a_deep_graph_names_the_cure(gate):
    assert "call sys.setrecursionlimit" in help_of(gate("recurses", "--max-edges", 200).report)


JAVA = """
public class Deep {
    static int descend(int depth) { return depth == 0 ? 0 : 1 + descend(depth - 1); }
    public static void main(String[] args) {
        new Thread(() -> System.out.println(descend(200000))).start();
    }
}
"""


@pytest.mark.skipif(not shutil.which("javac"), reason="no Java compiler")
def test_java_is_told_to_raise_its_own_stack(file):
    subprocess.run(["javac", file("Deep.java", JAVA)], check=True)
    options = options_for(["java", "-cp", ".", "Deep"], max_edges=60, shrink=0)
    report = loop.run(options, [stages.Unit("large", "cycle", stages.large.at_both_limits)])
    assert "java -Xss1g" in report.failures[0]["help"]


def test_both_ends_of_stderr_are_shown(gate):
    _, out, _ = gate(
        ["sh", "-c", "(echo Error; yes frame | head -9999; echo end) >&2; exit 1"], "--shrink", 0
    )
    assert "    Error\n" in out and "    end\n" in out


def test_a_function_that_is_wrong_only_at_first(gate):
    [failure] = gate("wrong_at_first", "--shrink", 5).report["failures"]
    assert len(failure["graph"]["edges"]) <= 7 and replayed(failure).returncode == 1


def test_a_function_that_is_wrong_only_after_other_calls_is_saved_with_them(gate):
    [failure] = gate("wrong_later", "--shrink", 3).report["failures"]
    assert len(failure["earlier"]) == 1 and "suspect state" in failure["help"]
    assert replayed(failure).returncode == 1


@pytest.mark.parametrize("target", [programs.by_mode, f"{programs.__name__}:by_mode"])
def test_a_function_is_tested_as_the_caller_sees_it(monkeypatch, target):
    assert harness.gate(target, budget=0, max_edges=3, stack="unlimited")
    monkeypatch.setattr(programs, "MODE", "new")
    assert not harness.gate(target, budget=0, max_edges=9)


def test_a_pass_leaves_nothing_behind(build):
    command = [*AUX3ECC, "gate", "--budget", "0", "--max-edges", "30", "--", build()]
    assert subprocess.run(command, capture_output=True).returncode == 0 and os.listdir() == []


def test_a_crash_that_comes_and_goes_is_not_blamed_on_the_stack(gate, build):
    script = f"rmdir odd || {{ mkdir odd; exit 1; }}; exec {build()}"
    [failure] = gate(["sh", "-c", script], "--shrink", 1).report["failures"]
    assert (failure["kind"], failure["help"]) == ("flaky", "") and failure["saved"]


def test_no_assumption_is_named_for_a_fault_that_needs_many_parallel_edges():
    def counts_copies_up_to_5(n, edges):
        assert max(Counter(map(frozenset, edges)).values(), default=0) <= 5
        return programs.solve(n, edges)

    [failure] = harness.gate(counts_copies_up_to_5, seed=1, max_edges=9).failures
    assert len(failure["graph"]["edges"]) == 6 and failure["help"] == ""
