"""Time-outs, however the work is spread. Time is simulated, so the machine's speed is no matter."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace

import pytest

from aux3ecc import decompose
from aux3ecc.formats import writers
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.running import examiner, pools
from aux3ecc.harness.running.runner import Output, Problem, Runner
from aux3ecc.harness.running.targets import target_of

FOREVER = 10**6


@pytest.fixture
def simulate(monkeypatch):
    """Make every target a right one, whose run takes `seconds(graph)` on a simulated clock."""
    clock = threading.local()

    def now():
        return getattr(clock, "now", 0)

    @contextmanager
    def threads(jobs):
        with ThreadPoolExecutor(jobs) as executor:
            yield pools.Pool(executor, lambda: jobs)

    def simulate(seconds):
        def run(runner, graphs, timeout):
            [graph] = graphs
            clock.now = now() + min(needed := seconds(graph), timeout)
            if needed > timeout:
                return Output(b"", b"", Problem("timeout", f"it did not finish in {timeout:g} s"))
            return Output(b"".join(writers.partition_text(decompose(graph))), b"", None)

        monkeypatch.setattr(Runner, "run", run)

    monkeypatch.setattr(examiner, "time", SimpleNamespace(monotonic=now))
    monkeypatch.setattr(pools, "processes", threads)
    return simulate


@pytest.fixture
def timed_gate(gate, simulate):
    def timed_gate(seconds, *options):
        simulate(seconds)
        return gate(["simulated"], "--max-edges", 25, *options)

    return timed_gate


def hangs_once_at(*sizes):
    """On the first graph with each of these numbers of edges."""
    left = set(sizes)

    def seconds(graph):
        try:
            left.remove(len(graph.edges))
        except KeyError:
            return 0
        return FOREVER

    return seconds


def in_a_pool():
    return threading.current_thread() is not threading.main_thread()


each_way = pytest.mark.parametrize("jobs", [1, 2])


@each_way
def test_a_time_out_must_happen_twice(timed_gate, jobs):
    code, out, _ = timed_gate(hangs_once_at(9), "--jobs", jobs)
    assert code == 0 and "1 run timed out, and passed when repeated" in out


@each_way
def test_three_time_outs_that_do_not_repeat_are_no_pass(timed_gate, jobs):
    code, out, _ = timed_gate(hangs_once_at(1, 9, 25), "--jobs", jobs)
    assert code == 3 and "3 runs timed out and then passed" in out


@each_way
def test_a_hang_in_one_run_of_20_is_no_pass(timed_gate, jobs):
    runs = count(1)
    assert timed_gate(lambda _: 0 if next(runs) % 20 else FOREVER, "--jobs", jobs)[0] == 3


def test_the_time_outs_of_shards_add_up(timed_gate, run):
    for i in (1, 2, 3):
        times = iter([FOREVER])
        assert timed_gate(lambda _, times=times: next(times, 0), "--shard", f"{i}/3")[0] == 0
        os.rename("report.json", f"{i}.json")
    assert run("merge", "1.json", "2.json", "3.json").code == 3


@each_way
def test_a_steady_hang_fails_and_names_the_limit_in_force(timed_gate, jobs):
    code, out, report = timed_gate(lambda g: FOREVER if len(g.edges) > 2 else 0, "--jobs", jobs)
    [failure] = report["failures"]
    assert (code, failure["kind"], len(failure["graph"]["edges"])) == (1, "timeout", 3)
    assert "it did not finish in 10 s" in out and "in 15 s" not in out


def test_a_hang_only_beside_other_work_is_neither_a_failure_nor_a_pass(timed_gate):
    def seconds(graph):
        return FOREVER if in_a_pool() and len(graph.edges) == 9 else 0

    code, out, _ = timed_gate(seconds, "--jobs", 2)
    assert (
        code == 3 and "timed out twice beside other work, and then passed with nothing else" in out
    )


def test_a_slow_target_is_told_from_a_stuck_one(timed_gate):
    [failure] = timed_gate(lambda graph: 12 if len(graph.edges) > 2 else 0)[2]["failures"]
    assert failure["kind"] == "timeout"
    assert "slow, not stuck: it was right after 12.0 s" in failure["help"]


def test_the_slowest_run_counts_even_if_it_was_repeated(timed_gate):
    stages = timed_gate(hangs_once_at(9))[2]["stages"]
    assert max(stage["slowest"] for stage in stages.values()) == 10


def test_a_slow_start_is_not_taken_for_quadratic_time(simulate):
    simulate(lambda graph: 1.6)
    judge = examiner.Examiner(Runner(target_of(["simulated"])))
    assert not any(judge.examine(shapes.repeated("aA *", m)) for m in (300_000, 10_001))


def test_a_run_far_slower_than_on_an_easy_graph_fails(simulate):
    path = shapes.repeated("aA", 20_000)
    simulate(lambda graph: 2 if graph is path else 0.05)
    failure = examiner.Examiner(Runner(target_of(["simulated"]))).examine(path)
    assert failure.kind == "timeout" and "suspect quadratic time" in failure.witness


def test_a_real_hang_in_a_real_pool_is_counted(gate):
    code, out, _ = gate("hangs_now_and_then", "--jobs", 2, "--timeout", 2)
    assert code == 3 and "timed out and then passed" in out
