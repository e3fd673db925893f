"""All connected loopless multigraphs with a given number of edges."""

from functools import cache
from itertools import combinations

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of, renamed

DEPTH = 7  # edges, by default

Form = tuple[int, tuple[tuple[int, int], ...]]  # n, edges


@cache
def multigraphs(m: int) -> list[Form]:
    """One of each isomorphism class.

    >>> [len(multigraphs(m)) for m in range(1, 6)]
    [1, 2, 5, 12, 33]
    """
    if m == 0:
        return [(1, ())]
    # Every connected graph has an edge on a cycle or a leaf, so it extends a smaller one.
    forms = {
        _canonical(max(n, v + 1), (*edges, (u, v)))
        for n, edges in multigraphs(m - 1)
        for u, v in combinations(range(n + 1), 2)
    }
    return sorted(forms)


@cache
def rooted(m: int) -> list[Graph]:
    """Each of `multigraphs`, with each of its vertices in turn as vertex 0."""
    return [
        renamed(graph_of(n, edges), (np.arange(n) - root) % n)
        for n, edges in multigraphs(m)
        for root in range(n)
    ]


def _canonical(n: int, edges: tuple[tuple[int, int], ...]) -> Form:
    """The least edge list over the numberings that colour refinement cannot tell apart."""
    near: list[list[int]] = [[] for _ in range(n)]
    for u, v in edges:
        near[u].append(v)
        near[v].append(u)

    def twins(u: int, v: int) -> bool:
        return sorted(w for w in near[u] if w != v) == sorted(w for w in near[v] if w != u)

    def least(colours: list[int]) -> tuple[tuple[int, int], ...]:
        count = 0
        while count < (count := len(set(colours))):
            views = [(colours[v], *sorted([colours[w] for w in near[v]])) for v in range(n)]
            colours = list(map(sorted(views).index, views))
        if count == n:
            ends = [(colours[u], colours[v]) for u, v in edges]
            return tuple(sorted((u, v) if u < v else (v, u) for u, v in ends))
        shared = min(colour for colour in colours if colours.count(colour) > 1)
        cell = [v for v in range(n) if colours[v] == shared]
        return min(
            least([*colours[:v], -1, *colours[v + 1 :]])
            for i, v in enumerate(cell)
            if not any(twins(u, v) for u in cell[:i])
        )

    return n, least([0] * n)
