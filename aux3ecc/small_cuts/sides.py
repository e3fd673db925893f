"""Count the vertices on the sides of a cut, in constant time for each cut.

Take a spanning forest, and number its vertices in preorder. The vertices *below* an edge of the
forest are then a range of numbers, and no vertex is below any other edge. The path in the forest
from a vertex up to its root changes sides at each edge of the cut that it meets. So the side
without the root is the vertices that are below an odd number of the cut's edges.

The forest is that of the certificate. A kernel numbers it, and the checker tests the numbers.
"""

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.native import runner
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Counts, EdgeIds, Indices, Mask, Vertices
from aux3ecc.support.oracles import witness as checker


class Sides:
    """The sides of a graph's cuts. Each method takes cuts as the rows of an array of edge ids."""

    def __init__(self, decomposition: Decomposition) -> None:
        graph, arcs = decomposition.graph, decomposition.arrays["forest"]
        ends = graph.edges.reshape(-1)
        parents, children = ends.take(arcs), ends.take(arcs ^ 1)
        numbers, sizes = np.full(graph.n, -1, np.int32), np.ones(graph.n, np.int32)
        with as_internal_error(graph, "the numbering of the forest"):
            work = graph.n + len(arcs)
            free = np.zeros(graph.n, np.int32)
            runner(_number_in_preorder, work)(parents, children, numbers, sizes, free)
        # The kernel could have changed its inputs, so the checker gets them afresh.
        parents, children = ends.take(arcs), ends.take(arcs ^ 1)
        if not checker.is_preorder(parents, children, numbers, sizes):
            raise internal_error(graph, "the numbering of the forest failed its check")

        self._edges, self._numbers = graph.edges, numbers
        self._below = np.zeros((len(graph.edges), 2), np.int32)  # a start and a stop for each edge
        numbers_of_children = numbers.take(children)
        self._below[arcs >> 1, 0] = numbers_of_children
        self._below[arcs >> 1, 1] = numbers_of_children + sizes.take(children)

        # By number: the trees follow one another, so each starts where the one before it stops.
        is_root = np.ones(graph.n, bool)
        is_root[numbers_of_children] = False
        self._tree_at_number = np.cumsum(is_root) - 1
        self._tree_sizes = np.bincount(self._tree_at_number)

    def are_connected(self, u: int, v: int) -> bool:
        tree_of_u, tree_of_v = self._tree_at_number[self._numbers[[u, v]]]
        return bool(tree_of_u == tree_of_v)

    def edges_between(self, u: int, v: int) -> Mask:
        """Mark the path in the forest between two connected vertices.

        A cut separates them exactly if it has an odd number of these edges.
        """
        starts, stops = self._below.T
        has_u, has_v = ((starts <= number) & (number < stops) for number in self._numbers[[u, v]])
        on_path: Mask = has_u != has_v
        return on_path

    def both_sides(self, cuts: EdgeIds) -> Counts:
        """Return how many vertices the connected component of each cut has."""
        numbers = self._numbers.take(self._edges[cuts[:, 0], 0])
        sizes: Counts = self._tree_sizes.take(self._tree_at_number.take(numbers))
        return sizes

    def smaller_side(self, cuts: EdgeIds) -> Counts:
        """Return how many vertices are on the smaller side of each cut."""
        without_root = self._side_without_root(cuts)
        sizes: Counts = np.minimum(without_root, self.both_sides(cuts) - without_root)
        return sizes

    def side_with(self, cuts: EdgeIds, vertices: Vertices) -> Counts:
        """Return how many vertices are on the side of each cut that holds the given vertex."""
        without_root = self._side_without_root(cuts)
        has_root = self.is_with_root(cuts, vertices)
        return np.where(has_root, self.both_sides(cuts) - without_root, without_root)

    def is_with_root(self, cuts: EdgeIds, vertices: Vertices) -> Mask:
        """Return for each cut whether the given vertex is on the same side as the root."""
        numbers = self._numbers.take(vertices).reshape(-1, 1)
        n_bounds_passed = (self._bounds(cuts) <= numbers).sum(axis=1)
        is_even: Mask = n_bounds_passed % 2 == 0
        return is_even

    def _side_without_root(self, cuts: EdgeIds) -> Counts:
        """The side changes at each start or stop. So in sorted order they pair up into ranges."""
        bounds = np.sort(self._bounds(cuts), axis=1)
        sizes: Counts = (bounds[:, 1::2] - bounds[:, ::2]).sum(axis=1)
        return sizes

    def _bounds(self, cuts: EdgeIds) -> Indices:
        return self._below.take(cuts, axis=0).reshape(len(cuts), 2 * cuts.shape[1])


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
