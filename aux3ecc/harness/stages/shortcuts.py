"""The stage `shortcuts`: graphs whose cheap statistics suggest a wrong answer.

A program may skip its work because "m = n - 1, so this is a tree", or because "every degree is
large, so this is one component". Each function here takes one statistic, and yields graphs of about
m edges that have it and contradict the conclusion. Every graph gets a run of its own, and none is
repaired for the rules, since combining or repairing it would change the statistic.

Strings such as "aA" are motifs, in the notation of `graphs.shapes`.
"""

from collections.abc import Iterator

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import (
    combined,
    graph_of,
    joined_by_cut,
    shuffled,
    with_edges,
    with_vertex,
)
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.graphs.shapes import MOTIFS
from aux3ecc.harness.stages.runs import Rng

# A shortcut may be taken only for small inputs, or only for large ones. So there are three sizes.
_SMALL_EDGES = 12
_MEDIUM_EDGES = 1000
_SHARE_OF_LIMIT = 1 / 4
_MOST_EDGES_IN_CORE = 21_000

_SPARSE_EDGES_PER_VERTEX = 6  # in a graph whose degrees are large, but far below n
_MOTIF_OF_DEGREE = {2: "cycle", 3: "prism", 4: "squared cycle"}


def largest_size(rules: Rules) -> int:
    return int(rules.max_edges * _SHARE_OF_LIMIT)


def core_sizes(rules: Rules) -> list[int]:
    """The numbers of edges at which the core builds the graphs."""
    return sorted(
        {min(m, largest_size(rules)) for m in (_SMALL_EDGES, _MEDIUM_EDGES, _MOST_EDGES_IN_CORE)}
    )


def counterexamples(m: int, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send the graphs of about m edges that the rules allow, for every statistic."""
    for statistic in (_few_edges, _many_edges, _large_degrees, _equal_degrees, _one_hub):
        for graph in filter(rules.allows, statistic(m, rules)):
            yield Run(shuffled(graph, rng))


def _few_edges(m: int, rules: Rules) -> Iterator[Graph]:
    """m is about n, as in a forest or a cycle. Yet some component has several vertices."""
    may_have_bridges = "bridgeless" not in rules.assume
    dense = shapes.smallest_component(max(rules.k, 3), "simple" in rules.assume)

    # Adding a path to a graph, or subdividing an edge, leaves m - n as it is. Each further
    # connected component that is a tree lowers it by one.
    if may_have_bridges:
        long, tree = (
            combined([dense, shapes.repeated("aA", 1 + m)], "vertices"),
            graph_of(2, [0, 1]),
        )
    else:
        long, tree = _subdivided(dense, m), graph_of(1, [])
    for surplus in (-1, 0, 1):
        n_trees = len(long.edges) - long.n - surplus
        yield combined([long] + [tree] * n_trees, "disjoint")

    # A connected graph needs m - n = k - 2 at least, as when k paths join two vertices.
    for n_paths in sorted({2, max(rules.k, 2)}):
        theta = _subdivided(shapes.repeated(MOTIFS["theta"], n_paths), m)
        yield with_vertex(theta, [0]) if may_have_bridges else theta


def _many_edges(m: int, rules: Rules) -> Iterator[Graph]:
    """There are as many edges as in a complete graph, or nearly. Yet one vertex is cut off."""
    clique = _clique(m, rules.k)
    for degree in sorted({0, rules.k - 1}):
        yield with_vertex(clique, range(degree))
    # With parallel edges, m can be exactly n (n - 1) / 2.
    degree = rules.k - 1
    others = shapes.circulant(clique.n, len(clique.edges) + clique.n - degree)
    yield with_vertex(others, range(degree))


def _large_degrees(m: int, rules: Rules) -> Iterator[Graph]:
    """Every degree is above k. Yet there is a smaller cut."""
    k = rules.k
    clique = _clique(m // 2, k)
    for cut_size in range(k):
        yield joined_by_cut(clique, clique, cut_size)
    n = m // 2 // _SPARSE_EDGES_PER_VERTEX
    if n > clique.n:
        sparse = shapes.circulant(n, n * _SPARSE_EDGES_PER_VERTEX)
        yield joined_by_cut(sparse, sparse, k - 1)

    # Self-loops and parallel edges raise the degrees along a path, or a cycle, and leave its cuts.
    ending = " *" if "bridgeless" in rules.assume else ""
    for motif in ("aa " * k + "aA", "ab " * (k + 1) + "bA"):
        yield shapes.repeated(motif + ending, 2 + m // len(motif.split()))


def _equal_degrees(m: int, rules: Rules) -> Iterator[Graph]:
    """Every degree is 2, as in a cycle, or every degree is k. Yet the graph has two halves."""
    for degree in sorted({2, max(rules.k, 2)}):
        motif = MOTIFS[_MOTIF_OF_DEGREE[degree]]
        half = shapes.repeated(motif, max(3, shapes.copies_within(motif, m // 2)))
        apart = combined([half, half], "disjoint")
        yield apart
        # Exchanging one end between an edge of each half keeps the degrees, and makes a 2-cut.
        edges = apart.edges.copy()
        edges[[0, -1], 0] = edges[[-1, 0], 0]
        yield graph_of(apart.n, edges)


def _one_hub(m: int, rules: Rules) -> Iterator[Graph]:
    """One vertex is adjacent to all others. Yet one of those is cut off."""
    wheel = shapes.repeated(MOTIFS["wheel"], max(4, m // 2))
    yield with_vertex(wheel, range(max(1, rules.k - 1)))


def _clique(m: int, k: int) -> Graph:
    """A complete graph of about m edges. If m is small it has more, so that its degree is k + 1."""
    return shapes.complete(max(m, (k + 2) * (k + 1) // 2))


def _subdivided(graph: Graph, n_new: int) -> Graph:
    """The graph with that many new vertices on its last edge."""
    tail, head = graph.edges[-1]
    path = np.concatenate([[tail], graph.n + np.arange(n_new), [head]])
    rest = graph_of(graph.n + n_new, graph.edges[:-1])
    return with_edges(rest, np.column_stack([path[:-1], path[1:]]))
