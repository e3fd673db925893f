"""A run that reaches the time limit is never a pass, and nor is one that takes quadratic time."""

import json
import os
import time
from pathlib import Path

import pytest

from aux3ecc.harness.graphs import shapes
from fuzz.faults import AFTER_HEADER, Fault
from tests.harness import programs
from tests.harness.support import examine, replayed
from tests.support import ROOT

each_way = pytest.mark.parametrize("jobs", [1, 2])


def sleeping_on_its_20th_start(program):
    sleeps = "[ $(wc -l < starts) -ge 20 ] && mkdir slept && sleep 99"
    return ["sh", "-c", f"echo >> starts; {sleeps}; exec {program}"]


@each_way
def test_one_hang_that_does_not_repeat_is_no_verdict(gate, build, jobs):
    target = sleeping_on_its_20th_start(build())
    code, out, report = gate(target, "--timeout", 1, "--jobs", jobs, "--junit", "junit.xml")
    assert (code, report["passed"], report["failures"]) == (3, False, [])
    assert "NO VERDICT: 1 run timed out" in out and "<error" in Path("junit.xml").read_text()


def test_nor_does_keep_going_turn_it_into_a_pass(gate):
    assert gate("hangs_once", "--timeout", 1, "--keep-going").code == 3


def test_nor_does_merge(whole_gate, run):
    for i, code in ((1, 3), (2, 0)):
        options = ["--timeout", 1, "--max-edges", 2, "--shard", f"{i}/2"]
        assert whole_gate("hangs_once", *options).code == code
        os.rename("report.json", f"{i}.json")
    assert run("merge", "1.json", "2.json").code == 3


def test_a_stored_pass_with_a_time_out_opens_and_is_no_pass(run):
    stored = ROOT / "tests/stored/2/report-passed-late.json"
    assert json.loads(stored.read_text())["passed"]
    done = run("merge", stored)
    assert done.code == 3 and "NO VERDICT: 1 run timed out" in done.out


@each_way
def test_a_function_that_always_hangs_on_its_150th_call_fails(whole_gate, jobs):
    code, _, report = whole_gate("hangs_on_call_150", "--timeout", 1, "--jobs", jobs)
    [failure] = report["failures"]
    assert (code, failure["kind"], len(failure["earlier"])) == (1, "timeout", 149)
    assert "it did not finish in 1 s" in failure["witness"]
    assert jobs > 1 or replayed(failure).returncode == 1


def test_an_endless_loop_is_shrunk(gate, build):
    spins = {AFTER_HEADER: "for (volatile int spin = m > 2; spin;);" + AFTER_HEADER}
    code, _, report = gate([build(Fault("", "", None, spins))], "--timeout", 3)
    [failure] = report["failures"]
    assert (code, failure["kind"], len(failure["graph"]["edges"])) == (1, "timeout", 3)
    assert failure["witness"] == "it did not finish in 3 s"


def test_an_endless_loop_gets_the_whole_limit_only_twice(gate):
    script = "sleep 0.5; echo >> past-half; sleep 99"
    assert gate(["sh", "-c", script], "--timeout", 1).code == 1
    assert len(Path("past-half").read_text()) <= 2


def test_a_slow_start_is_not_taken_for_quadratic_time():
    def function(n, edges):
        time.sleep(1.6)
        return programs.solve(n, edges)

    assert examine(function, [shapes.repeated("aA *", 10_001)]) is None


def test_a_run_far_slower_than_on_an_easy_graph_fails():
    def function(n, edges):
        time.sleep(4 if len(edges) < n else 0)
        return [[v] for v in range(n)]

    failure = examine(function, [shapes.repeated("aA", 10_002)])
    assert failure.kind == "timeout" and "suspect quadratic time" in failure.witness
