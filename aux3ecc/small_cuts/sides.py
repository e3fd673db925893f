"""Find the two sides of a cut, and add up anything over one, in constant time for each cut.

Take a spanning forest, and give its vertices *ranks* in preorder. The vertices *below* an edge of
the forest are then a range of ranks, and no vertex is below any other edge. The path in the forest
from a vertex to the top of its tree changes sides at each edge of the cut that it meets. So the
*lower side*, which lacks the top, is the vertices that are below an odd number of the cut's edges.

The forest is that of the certificate. A kernel gives the ranks, and the checker tests them.
"""

from functools import cached_property

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.native import runner
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Counts, EdgeIds, Indices, Integers, Mask, Vertices
from aux3ecc.support.oracles import witness as checker

RunningSums = Integers  # entry r is the sum of some amount over the vertices of ranks below r


class Sides:
    """The sides of a graph's cuts. Each method takes cuts as the rows of an array of edge ids."""

    def __init__(self, decomposition: Decomposition) -> None:
        graph, arcs = decomposition.graph, decomposition.arrays["forest"]
        ends = graph.edges.reshape(-1)
        parents, children = ends.take(arcs), ends.take(arcs ^ 1)
        ranks, sizes = np.full(graph.n, -1, np.int32), np.ones(graph.n, np.int32)
        with as_internal_error(graph, "the numbering of the forest"):
            work = graph.n + len(arcs)
            free = np.zeros(graph.n, np.int32)
            runner(_number_in_preorder, work)(parents, children, ranks, sizes, free)
        # The kernel could have changed its inputs, so the checker gets them afresh.
        parents, children = ends.take(arcs), ends.take(arcs ^ 1)
        if not checker.is_preorder(parents, children, ranks, sizes):
            raise internal_error(graph, "the numbering of the forest failed its check")

        self._edges, self.ranks = graph.edges, ranks
        self._below = np.zeros((len(graph.edges), 2), np.int32)  # a start and a stop for each edge
        ranks_of_children = ranks.take(children)
        self._below[arcs >> 1, 0] = ranks_of_children
        self._below[arcs >> 1, 1] = ranks_of_children + sizes.take(children)

        # The trees follow one another, so each starts at the rank where the one before it stops.
        is_top = np.ones(graph.n + 1, bool)
        is_top[ranks_of_children] = False
        self.tree_starts = np.flatnonzero(is_top)
        self._tree_at_rank = np.cumsum(is_top, dtype=np.int32) - 1

    @cached_property
    def vertex_at_rank(self) -> Vertices:
        vertices = np.empty_like(self.ranks)
        vertices[self.ranks] = np.arange(len(vertices))
        return vertices

    def running_sums(self, amounts: Integers) -> RunningSums:
        """Prepare to add up an amount that each vertex has."""
        sums = np.zeros(len(amounts) + 1, np.int64)
        np.cumsum(amounts.take(self.vertex_at_rank), out=sums[1:])
        return sums

    def trees_of(self, vertices: Vertices) -> Indices:
        """The trees of the forest are the connected components."""
        trees: Indices = self._tree_at_rank.take(self.ranks.take(vertices))
        return trees

    def edges_between(self, u: int, v: int) -> Mask:
        """Mark the path in the forest between two connected vertices.

        A cut separates them exactly if it has an odd number of these edges.
        """
        starts, stops = self._below.T
        has_u, has_v = ((starts <= rank) & (rank < stops) for rank in self.ranks[[u, v]])
        on_path: Mask = has_u != has_v
        return on_path

    def borders(self, cuts: EdgeIds) -> Indices:
        """Return for each cut the ranks at which its tree starts, changes sides, and stops.

        They rise, and the ranges between them are on the upper and the lower side in turn.
        """
        trees = self.trees_of(self._edges[cuts[:, 0], 0]).reshape(-1, 1)
        start, stop = self.tree_starts.take(trees), self.tree_starts.take(trees + 1)
        changes = self._below.take(cuts, axis=0).reshape(len(cuts), 2 * cuts.shape[1])
        return np.hstack([start, np.maximum(np.sort(changes, axis=1), start), stop])

    def smaller_side(self, cuts: EdgeIds) -> Counts:
        """Return how many vertices are on the smaller side of each cut."""
        sizes: Counts = np.minimum(*sums_of_sides(self.borders(cuts)))
        return sizes


def sums_of_sides(borders: Indices, sums: RunningSums | None = None) -> tuple[Integers, Integers]:
    """Add up an amount over the upper and over the lower side of each cut, or count vertices."""
    start, *changes, stop = borders.T if sums is None else sums.take(borders.T)
    lower = sum(changes[1::2]) - sum(changes[::2])
    return stop - start - lower, np.asarray(lower)


def is_lower(borders: Indices, ranks: Indices) -> Mask:
    """Return for each cut whether the vertex of its tree with this rank is on its lower side."""
    is_even: Mask = (borders <= ranks.reshape(-1, 1)).sum(axis=1) % 2 == 0
    return is_even


def _number_in_preorder(
    parents: Vertices, children: Vertices, numbers: Indices, sizes: Counts, free: Indices
) -> None:
    """Kernel: fill `numbers` (all -1) with a preorder, and `sizes` (all 1) with subtree sizes.

    The arcs of the forest come parents first. Invariant of the last loop: `free[v]` is the first
    number in the range of v that none of its children has taken. Time: O(n).
    tests/trust/test_seeded_faults.py seeds faults here.
    """
    for arc in range(len(parents) - 1, -1, -1):
        sizes[parents[arc]] += sizes[children[arc]]
        numbers[children[arc]] = 0
    n_numbered = 0
    for v in range(len(numbers)):
        if numbers[v] < 0:  # It is a root.
            numbers[v], free[v] = n_numbered, n_numbered + 1
            n_numbered += sizes[v]
    for arc in range(len(parents)):
        parent, child = parents[arc], children[arc]
        numbers[child], free[child] = free[parent], free[parent] + 1
        free[parent] += sizes[child]
