"""What the gate says a failure needs, and the ways in which a target may speak."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

from aux3ecc import harness
from fuzz.faults import Fault
from tests.harness import programs
from tests.support import AUX3ECC


def help_of(report):
    return report["failures"][0]["help"]


def replayed(failure):
    pasted = failure["replay"].replace("aux3ecc", shlex.join(AUX3ECC), 1)
    return subprocess.run(["bash", "-c", pasted], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("program", "option"),
    [
        ("no_loops", "--assume loopless"),
        ("no_parallels", "--assume simple"),
        ("no_parts", "--assume connected"),
        ("no_bridges", "--assume bridgeless"),
        ("needs_edges", "--assume nonempty"),
        ("no_loops_or_parts", "--assume loopless,connected"),
        ("no_size", "--max-edges 50"),
        ("from_one", "--one-based"),
    ],
)
def test_following_the_advice_gives_a_pass(gate, program, option):
    code, out, report = gate(program, "--shrink", 20)
    assert code == 1 and f"add {option} (" in help_of(report) and help_of(report) in out
    assert gate(program, *option.split())[0] == 0


def test_a_true_fault_gets_no_excuse(gate):
    """Its smallest graph has parallel edges, but it is wrong on simple graphs too."""
    assert help_of(gate("splits")[2]) == ""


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
    assert failure["kind"] == "crash" and "add --stack unlimited" in failure["help"]
    assert failure["saved"] is None and not Path("aux3ecc-cases").exists()
    assert replayed(failure).returncode == 1
    assert gate([recursive], "--max-edges", 5000, "--stack", "unlimited")[0] == 0
    _, out, _ = gate(["sh", "-c", "kill -SEGV $$"])
    assert "stack" not in out and "recursion" not in out


def test_both_ends_of_stderr_are_shown(gate):
    _, out, _ = gate(
        ["sh", "-c", "(echo Error; yes frame | head -9999; echo end) >&2; exit 1"], "--shrink", 0
    )
    assert "    Error\n" in out and "    end\n" in out


def test_a_function_that_is_wrong_only_at_first(gate):
    [failure] = gate("wrong_at_first", "--shrink", 8)[2]["failures"]
    assert "first call" in failure["help"] and replayed(failure).returncode == 1


def test_a_function_that_is_wrong_only_after_other_calls(gate):
    [failure] = gate("wrong_later", "--shrink", 8)[2]["failures"]
    assert "only after earlier calls" in failure["help"] and failure["saved"] is None
    assert replayed(failure).returncode == 1


@pytest.mark.parametrize("target", [programs.by_mode, f"{programs.__name__}:by_mode"])
def test_a_function_is_tested_as_the_caller_sees_it(monkeypatch, target):
    assert harness.gate(target, budget=0, max_edges=9, stack="unlimited")
    monkeypatch.setattr(programs, "MODE", "new")
    assert not harness.gate(target, budget=0, max_edges=9)


def test_a_time_out_must_happen_twice(gate):
    code, out, _ = gate("late_once", "--timeout", 1)
    assert code == 0 and "1 run timed out, and passed when repeated" in out


def test_many_that_do_not_are_no_pass(gate):
    code, out, _ = gate("late_every_other_time", "--timeout", 0.3, "--max-edges", 3)
    assert code == 3 and "slow at times" in out


def test_a_time_out_beside_other_units_is_tried_again_alone(gate):
    assert gate("late_in_a_pool", "--jobs", 2, "--timeout", 1, "--max-edges", 13)[0] == 0


def test_slowness_is_called_slowness(gate):
    [failure] = gate("slow", "--timeout", 0.5, "--shrink", 0)[2]["failures"]
    assert failure["kind"] == "timeout" and "slow, not stuck" in failure["help"]


def test_a_pass_leaves_nothing_behind(build):
    command = [*AUX3ECC, "gate", "--budget", "0", "--max-edges", "30", "--", build()]
    assert subprocess.run(command, capture_output=True).returncode == 0 and os.listdir() == []
