"""Measure the graphs that the core sends. Nothing here knows how they were generated."""

from functools import cached_property
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from aux3ecc import components
from aux3ecc.harness.graphs.rules import ASSUMPTIONS, LIBRARY_CHECKER_LIMIT
from aux3ecc.harness.stages.full_size import core_designs
from aux3ecc.support.arrays import pair_keys
from tests.harness.support import sent_by_the_core

pytestmark = pytest.mark.slow

SLACK = 0.98  # a repeated pattern seldom fills the limit exactly


class Measured:
    """A graph's quantities. Each is computed only if it is asked for."""

    def __init__(self, graph, k):
        self.graph, self.k = graph, k
        self.n, self.m = graph.n, len(graph.edges)
        self.degrees = np.bincount(graph.edges.ravel(), minlength=graph.n)
        self.is_loop = graph.edges[:, 0] == graph.edges[:, 1]
        self.loopless_degrees = np.bincount(graph.edges[~self.is_loop].ravel(), minlength=graph.n)

    @cached_property
    def result(self):
        return components(self.graph, self.k, certify=False)

    @cached_property
    def sizes(self):
        """Of the components for k, largest first, and then a 0."""
        return np.append(np.sort(np.bincount(self.result.labels))[::-1], 0)

    def count(self, k):
        return components(self.graph, k, certify=False).n_components

    @cached_property
    def search(self):
        """The depth of each vertex and the back edges, in a search that takes edges in order."""
        unscanned = [[] for _ in range(self.n)]
        for edge, (u, v) in reversed(list(enumerate(self.graph.edges.tolist()))):
            unscanned[u].append((v, edge))
            unscanned[v].append((u, edge))
        depth, back_edges, used, path = {0: 1}, [], set(), [0]
        while path:
            if not unscanned[path[-1]]:
                path.pop()
                continue
            v, edge = unscanned[path[-1]].pop()
            if v not in depth:
                path.append(v)
                depth[v] = len(path)
            elif edge not in used:
                back_edges.append((path[-1], v))
            used.add(edge)
        return depth, back_edges

    @property
    def nesting(self):
        """How many back edges in a row each enclose the one before, at both of their ends."""
        depth, back_edges = self.search
        spans = sorted(((depth[upper], depth[lower]) for lower, upper in back_edges), reverse=True)
        longest = run = 0
        for i, (top, bottom) in enumerate(spans):
            encloses = i > 0 and top < spans[i - 1][0] and bottom > spans[i - 1][1]
            run = run + 1 if encloses else 1
            longest = max(longest, run)
        return longest


QUANTITIES = {
    "connected components": lambda g: g.count(1),
    "2-edge-connected components": lambda g: g.count(2),
    "3-edge-connected components": lambda g: g.result.decomposition.n_components,
    "bridges": lambda g: len(g.result.decomposition.bridges),
    "cactus cycles": lambda g: g.result.decomposition.n_cycles,
    "size of the largest component": lambda g: g.sizes[0],
    "size of the second largest": lambda g: g.sizes[1],
    "components of several vertices": lambda g: (g.sizes > 1).sum(),
    "connected components of several vertices": lambda g: (
        g.count(1) - (g.loopless_degrees == 0).sum()
    ),
    "degree": lambda g: g.degrees.max(),
    "search depth": lambda g: max(g.search[0].values()),
    "nesting of back edges": lambda g: g.nesting,
    "self-loops": lambda g: g.is_loop.sum(),
    "vertices with a self-loop": lambda g: len(np.unique(g.graph.edges[g.is_loop])),
    "copies of one edge": lambda g: np.unique(
        pair_keys(g.graph.edges[~g.is_loop]), return_counts=True
    )[1].max(initial=0),
}


def reachable(m, k, word):
    """How large each quantity can be with m edges and m vertices, under one assumption."""
    largest = m if k <= 2 else 2 * m / k  # each of its vertices has degree k
    # A pair needs k paths, and in a connected graph an edge to the next pair. It has 2 vertices.
    pairs = m / max(2, {"simple": 2 * k - 1, "connected": k + 1}.get(word, k))
    is_one_component = word == "connected" and k == 1
    has_loops = word not in ("simple", "loopless")
    return {
        "connected components": 1 if word == "connected" else m,
        "2-edge-connected components": m,
        "3-edge-connected components": m,
        "bridges": 0 if word == "bridgeless" else m,
        "cactus cycles": m / 3 if word == "simple" else m / 2,
        "size of the largest component": largest,
        "size of the second largest": 0 if is_one_component else largest / 2,
        "components of several vertices": 1 if is_one_component else pairs,
        "connected components of several vertices": 1 if word == "connected" else m / 2,
        "degree": m,
        "search depth": m,
        "nesting of back edges": m / 3,
        "self-loops": m if has_loops else 0,
        "vertices with a self-loop": 0 if not has_loops else m / 2 if word == "connected" else m,
        "copies of one edge": 1 if word == "simple" else m,
    }


@pytest.mark.parametrize(
    ("limit", "k", "word"),
    [
        *product([600], [1, 2, 3, 4], ["", *ASSUMPTIONS]),
        (LIBRARY_CHECKER_LIMIT, 3, ""),
    ],
)
def test_each_quantity_is_pushed_to_its_limit(limit, k, word):
    sent = sent_by_the_core(max_edges=limit, k=k, assume=word)
    graphs = [Measured(graph, k) for graph in sent if max(graph.n, len(graph.edges)) > limit * 0.9]
    graphs.sort(
        key=lambda g: g.graph.edges[:3].max(initial=0) > 3
    )  # unshuffled first, to save time
    for name, most in reachable(limit, k, word).items():
        wanted = max(SLACK * most, 2**16 + 1 if most > 2**16 else 0)
        assert any(QUANTITIES[name](g) >= wanted for g in graphs), name


@pytest.mark.parametrize(
    ("k", "word"), [(3, ""), (1, "bridgeless"), (2, "connected"), (4, "simple")]
)
def test_n_and_m_are_at_and_beside_the_powers_of_two(k, word):
    sent = sent_by_the_core(max_edges=600, k=k, assume=word)
    wanted = {2**exponent + offset for exponent in range(4, 10) for offset in (-1, 0, 1)}
    assert wanted <= {graph.n for graph in sent}
    assert (600, 600) in {(graph.n, len(graph.edges)) for graph in sent}
    assert wanted <= {len(graph.edges) for graph in sent}


def is_neither(g):
    """Whether the answer is neither one component nor all single vertices."""
    return 1 < g.result.n_components < g.n


# Each is a statistic that suggests an answer, together with what contradicts that answer.
SHORTCUTS = {
    "a tree": lambda g: g.m == g.n - 1 and g.degrees.all() and is_neither(g),
    "a cycle": lambda g: g.m == g.n and is_neither(g),
    "as sparse as can be": lambda g: g.m <= g.n + 2 and g.sizes[0] > 1,
    "complete": lambda g: 2 * g.m == g.n * (g.n - 1) and is_neither(g),
    "nearly complete": lambda g: 2 * g.m >= (g.n - 1) * (g.n - 2) and is_neither(g),
    "large degrees": lambda g: g.degrees.min() > g.k and is_neither(g),
    "all degrees 2": lambda g: set(g.degrees) == {2} and g.count(1) > 1,
    "all degrees k": lambda g: set(g.degrees) == {max(g.k, 2)} and is_neither(g),
}


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_each_shortcut_is_contradicted_by_a_small_graph_and_a_large_one(k):
    graphs = [Measured(graph, k) for graph in sent_by_the_core(max_edges=600, k=k)]
    for name, misleads in SHORTCUTS.items():
        assert any(misleads(g) for g in graphs if 8 <= g.m <= 40), name
        assert any(misleads(g) for g in graphs if g.m >= 150), name


def test_tiny_graphs_with_self_loops_or_several_parts_have_their_own_runs():
    sent = sent_by_the_core(max_edges=600)
    tiny = [Measured(graph, 3) for graph in sent if graph.n <= 4 and len(graph.edges) <= 6]
    kinds = {(g.count(1) > 1, bool(g.is_loop.any()), bool(g.sizes[0] > 1)) for g in tiny}
    assert {(True, False, True), (False, True, True), (True, False, False)} <= kinds
    assert (1, 1) in {(g.n, g.m) for g in tiny}


def order_of(values):
    steps = np.sign(np.diff(values))
    return {1: "rising", -1: "falling"}[steps[0]] if len(set(steps)) == 1 else "mixed"


def test_a_full_size_path_is_sent_in_every_way():
    """A reversed numbering of a path cannot be told from a reversed order of its edges."""
    ways = set()
    for g in (Measured(graph, 1) for graph in sent_by_the_core(max_edges=600)):
        if g.m == g.n - 1 >= 590 and g.degrees.max() == 2 and g.count(1) == 1:
            tails, heads = g.graph.edges.T
            is_numbered_along = bool((abs(tails - heads) == 1).all())
            is_listed_along = all(set(e) & set(f) for e, f in pairwise(g.graph.edges.tolist()))
            ends = {0: "larger first", g.m: "smaller first"}.get((tails < heads).sum(), "mixed")
            ways.update([(is_numbered_along, is_listed_along), (is_numbered_along, ends)])
            ways.add(order_of(np.minimum(tails, heads)))
    both = (False, True)
    assert ways == {
        *product(both, both),
        *product(both, ["smaller first", "larger first", "mixed"]),
        *["rising", "falling", "mixed"],
    }


@pytest.mark.parametrize("k", [3, 4])
def test_every_two_choices_of_a_design_meet(k):
    rows = [(design.structure, design.join, *design.presentation) for design in core_designs(k)]
    values = [set(column) for column in zip(*rows, strict=True)]
    assert [len(column) for column in values[1:]] == [4, 3, 3, 3]
    for i, j in combinations(range(len(values)), 2):
        assert {(row[i], row[j]) for row in rows} == set(product(values[i], values[j]))
