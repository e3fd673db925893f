"""The shrinker counts runs and not seconds, so one seed gives one result on any machine."""

import math
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

from aux3ecc.harness import shrinking
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import parsed
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.running.runner import Output, Runner
from aux3ecc.harness.running.targets import target_of
from aux3ecc.harness.shrinking import advice, passes, trials

LIMIT = 12  # seconds, on the simulated clock


def needs_50_edges(graph, run):
    return len(graph.edges) >= 50


def needs_degree_6(graph, run):
    return max(Counter(graph.edges.flat).values(), default=0) >= 6


def flaky(graph, run):
    return run % 2 == 1 and needs_degree_6(graph, run)


def shrink(monkeypatch, fails, clock):
    """Return the graphs that were run, and the outcome. After r runs the time is `clock(r)`."""
    sent = []

    def examine(examiner, graphs, timeout=None):
        [graph] = graphs
        sent.append((graph.n, graph.edges.tolist()))
        return original._replace(graph=graph) if fails(graph, len(sent)) else None

    graph = shapes.uniform(20, 60, np.random.default_rng(0))
    original = Failure("wrong-edges", graph, "", Output(b"", b"", None))
    monkeypatch.setattr(Examiner, "examine_run", examine)
    for module in (shrinking, passes, advice, trials):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock(len(sent))))
    examiner = Examiner(Runner(target_of(["simulated"])), quickest=0)
    best = shrinking.FailureShrinker(examiner, original, Rules(max_edges=60), LIMIT).shrink()
    return sent, (best.kind, best.witness, best.graph.edges.tolist(), best.graph.n, best.help)


@pytest.mark.parametrize("fails", [needs_50_edges, needs_degree_6, flaky])
def test_the_clock_does_not_change_what_is_tried(monkeypatch, fails):
    sent, outcome = shrink(monkeypatch, fails, clock=lambda runs: 0)

    def slow(runs):
        return 0.9 * LIMIT * runs / len(sent)

    def jumping(runs):
        return 0.3 * LIMIT * sum(runs > at for at in (5, len(sent) // 3, len(sent) - 10))

    for clock in (slow, jumping):
        assert shrink(monkeypatch, fails, clock) == (sent, outcome), clock.__name__


def test_the_time_limit_still_ends_the_search_and_says_so(monkeypatch, caplog):
    shrink(monkeypatch, needs_50_edges, clock=lambda runs: 0)
    assert "shrinking stopped" not in caplog.text
    sent, (_, _, edges, *_) = shrink(monkeypatch, needs_50_edges, clock=lambda runs: 2 * runs)
    assert len(sent) < 15 and len(edges) >= 50
    assert f"shrinking stopped at its limit of {LIMIT} s" in caplog.text


def test_reducing_a_combined_graph_stalls_too():
    """The best graph is small, but the combined graph that is being reduced never becomes so."""
    cycle = parsed(" ".join(f"{v}-{(v + 1) % 8}" for v in range(8)))
    sizes = []

    def fails(graph):
        sizes.append(len(graph.edges))
        assert len(sizes) < 1000
        return len(graph.edges) >= 3000

    shrinker = passes.GraphShrinker(cycle, fails, Rules(), math.inf, passes.Effort(1, 1, 1))
    assert shrinker.run() is cycle and max(sizes) >= 3000


def test_a_shrunk_graph_is_called_flaky_only_if_it_was_seen_to_pass(monkeypatch):
    def flaky_only_at_first(graph, run):
        return needs_degree_6(graph, run) and (len(graph.edges) < 60 or run % 2 == 1)

    for fails, passes_sometimes in ((flaky, True), (flaky_only_at_first, False)):
        _, (kind, witness, edges, *_) = shrink(monkeypatch, fails, clock=lambda runs: 0)
        assert kind == "flaky" and len(edges) < 60
        assert ("passes this graph in some runs" in witness) == passes_sometimes
