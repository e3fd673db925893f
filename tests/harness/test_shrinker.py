"""The shrinker, on tests that need no program."""

import math
from collections import Counter

import numpy as np
import pytest

from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import graph_of, parsed
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.shrinker import Shrinker
from aux3ecc.support.arrays import pair_keys

RANDOM = shapes.uniform(20, 60, np.random.default_rng(0))


def shrunk(graph, fails, seconds=math.inf, effort=1):
    [smallest] = Shrinker([graph], lambda graphs: fails(*graphs), Rules(), seconds, effort).run()
    return smallest


def has_50_edges(graph):
    return len(graph.edges) >= 50


def has_degree_6(graph):
    return max(Counter(graph.edges.flat).values(), default=0) >= 6


@pytest.mark.parametrize(("fails", "m"), [(has_50_edges, 50), (has_degree_6, 3)])
def test_it_counts_runs_and_not_seconds(fails, m):
    def tried_within(seconds):
        tried = []
        graph = shrunk(RANDOM, lambda g: tried.append(g.edges.tolist()) or fails(g), seconds, 0.1)
        assert len(graph.edges) == m
        return tried

    assert tried_within(600) == tried_within(math.inf)


def test_the_time_limit_still_ends_the_search_and_says_so(gate, caplog):
    assert shrunk(RANDOM, has_degree_6, seconds=0) is RANDOM
    gate("splits", "--shrink", 1e-6)
    assert "shrinking stopped at its limit of 1e-06 s" in caplog.text


def test_reducing_a_combined_graph_stalls_too():
    """The best graph is small, but the combined graph that is being reduced never becomes so."""
    cycle = shapes.repeated("aA *", 8)
    sizes = []

    def fails(graph):
        sizes.append(len(graph.edges))
        assert len(sizes) < 1000
        return len(graph.edges) >= 3000

    assert shrunk(cycle, fails, effort=0.001) is cycle and max(sizes) >= 3000


def test_when_it_stalls_it_tries_small_graphs_one_per_run():
    stuck = shapes.repeated("aA", 61)

    def fails(graph):
        """On the long path but on none of its minors, and on a triangle with one edge doubled."""
        _, multiplicities = np.unique(pair_keys(graph.edges), return_counts=True)
        return graph is stuck or (graph.n == 3 and sorted(multiplicities) == [1, 1, 2])

    assert len(shrunk(stuck, fails).edges) == 4


def test_a_fault_that_needs_its_vertex_numbers_is_left_with_few_edges():
    ring = shapes.repeated("aA *", 131_072)
    needed = pair_keys(ring.edges[[1000, 40_000, 70_000, 120_000]])

    def fails(graph):
        return graph.n == ring.n and np.isin(needed, pair_keys(graph.edges)).all()

    assert len(shrunk(ring, fails).edges) == 4


def test_a_sequence_keeps_only_the_graphs_that_it_needs():
    def fails(graphs):
        return any(has_degree_6(graph) for graph in graphs[:-1]) and graphs[-1].n > 1

    graphs = [parsed("0-1"), RANDOM, graph_of(1, []), RANDOM, parsed("0-1 1-2")]
    best = Shrinker(graphs, fails, Rules(), math.inf, 0.1).run()
    assert [(graph.n, len(graph.edges)) for graph in best] == [(1, 3), (2, 0)]
