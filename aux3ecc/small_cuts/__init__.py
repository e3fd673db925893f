"""Every cut of up to three edges, and whether removing some edges splits a graph.

This module has the public function `cuts` and its result. series.py holds the cuts in a compact
form, sides.py counts the vertices on their sides, and largest.py finds the most balanced ones.
"""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from aux3ecc.engine import decompose_graph, union_find
from aux3ecc.engine.components import partition_graph
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph, as_graph
from aux3ecc.small_cuts.edge_sets import checked_edge_sets
from aux3ecc.small_cuts.largest import largest_cuts
from aux3ecc.small_cuts.series import CompactCuts
from aux3ecc.small_cuts.sides import Sides
from aux3ecc.support.array_types import Mask

MAX_SIZE = 3
MAX_LARGEST = 100  # `Cuts.largest` takes time in proportion to the number that it is asked for


def cuts(graph: Any, max_size: int = MAX_SIZE, n: int | None = None) -> "Cuts":
    """Find every cut of up to three edges in an undirected multigraph, with proof.

    A cut is a set of edges whose removal splits a connected component in two, while removing only
    some of them does not.

    Parameters
    ----------
    graph : pairs, (m, 2) array, NetworkX Graph or MultiGraph, SciPy sparse matrix, or Graph
        Any graph that `decompose` accepts. An edge's *id* is its position in the input.
    max_size : {1, 2, 3}, default 3
        The most edges in a cut. Below 3, the work is several times less.
    n : int, optional
        The number of vertices. It makes the vertices 0..n-1, so that some can be isolated.

    Returns
    -------
    Cuts
        It counts the cuts, lists them, and answers questions about them.

    Raises
    ------
    InputError
        If `max_size` is not 1, 2 or 3, or if `decompose` would not accept the graph.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc.

    See Also
    --------
    components : The sets of vertices that no small cut separates.

    Notes
    -----
    The result takes linear space, although a cycle of m edges has m(m - 1)/2 cuts.

    Examples
    --------
    A triangle, and the edge with id 3 that hangs on it:

    >>> import aux3ecc
    >>> found = aux3ecc.cuts([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> sorted(found), found.count(2)
    ([(0, 1), (0, 2), (1, 2), (3,)], 3)
    >>> found.splits([0]), found.splits([0, 1]), found.between("a", "d")
    (False, True, (3,))
    """
    max_size = _checked_size("max_size", max_size, MAX_SIZE)
    return cuts_of_graph(as_graph(graph, n), max_size)


def cuts_of_graph(graph: Graph, max_size: int) -> "Cuts":
    """`cuts`, for a Graph and a size that have been validated already."""
    if max_size < MAX_SIZE:
        no_triples = np.empty((0, MAX_SIZE), np.int32)
        return Cuts(CompactCuts(decompose_graph(graph), no_triples), max_size)
    partition = partition_graph(graph, 4, prove_tree=True)
    return Cuts(CompactCuts(partition.decomposition, partition.cut_ids), max_size)


def _checked_size(name: str, size: object, most: int) -> int:
    if isinstance(size, int | np.integer) and not isinstance(size, bool) and 1 <= size <= most:
        return int(size)
    raise InputError(f"{name} must be an integer from 1 to {most}, not {size!r:.40}")


class Cuts:
    """What `aux3ecc.cuts` returns. Iterating over it gives each cut once, smallest cuts first.

    A cut is a sorted tuple of edge ids. The cuts are made as they are asked for.

    Attributes
    ----------
    certified : bool
        Whether the independent checker accepted the proof that these are all cuts. It always has.
    max_size : int
        The most edges in a cut.
    graph : Graph
        The input. `graph.vertices[graph.edges[e]]` gives the names of the ends of edge e.
    """

    def __init__(self, compact: CompactCuts, max_size: int) -> None:
        self._compact = compact
        self.max_size = max_size
        self.graph = compact.decomposition.graph
        self.certified = compact.decomposition.certified

    def __repr__(self) -> str:
        counts = tuple(self.count(size) for size in range(1, self.max_size + 1))
        return f"<Cuts: counts={counts} certified={self.certified}>"

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        for size in range(1, self.max_size + 1):
            for block in self._compact.blocks(size):
                yield from map(tuple, block.tolist())

    def __contains__(self, edge_ids: object) -> bool:
        """Whether these edges, in any order, are one of the cuts. This does not list the cuts."""
        rows, is_single = checked_edge_sets(edge_ids, len(self.graph.edges))
        is_possible = is_single and 1 <= rows.shape[1] <= self.max_size
        return is_possible and bool(self._compact.are_cuts(rows)[0])

    def count(self, size: int) -> int:
        """Return how many cuts have exactly `size` edges, which may be at most `max_size`."""
        return self._compact.count(_checked_size("the size", size, self.max_size))

    def splits(self, edge_ids: Any) -> Any:
        """Return whether removing these edges adds a connected component.

        Parameters
        ----------
        edge_ids : iterable of int, or array of shape (q, j)
            One set of distinct edges, or one in each row.

        Returns
        -------
        bool, or ndarray of q booleans

        Raises
        ------
        InputError
            If an id is not that of an edge, or is repeated in its set.

        Notes
        -----
        Sets of up to `max_size` edges are looked up. A larger one may take a search of the graph.
        """
        edge_sets, is_single = checked_edge_sets(edge_ids, len(self.graph.edges))
        answers = self._compact.hold_bridge_or_pair(edge_sets)
        size = edge_sets.shape[1]
        if size == MAX_SIZE == self.max_size:
            answers |= self._compact.are_cuts(edge_sets)
        elif size >= MAX_SIZE:
            for row in np.flatnonzero(~answers):
                answers[row] = union_find.splits(self.graph, edge_sets[row])
        return bool(answers[0]) if is_single else answers

    def between(self, u: Hashable, v: Hashable) -> tuple[int, ...] | None:
        """Return a smallest cut that separates two vertices, which are given by name.

        It is () if no path joins them, and None if it would have more than `max_size` edges. This
        takes time in proportion to the graph.
        """
        x, y = self._number_of(u), self._number_of(v)
        if x == y:
            raise InputError(f"a cut separates two different vertices, and both are {u!r:.60}")
        if not self._sides.are_connected(x, y):
            return ()
        on_path = self._sides.edges_between(x, y)
        for size in range(1, self.max_size + 1):
            candidates = self._compact.enough_to_separate(size)
            separates: Mask = on_path.take(candidates).sum(axis=1) % 2 == 1
            if separates.any():
                return tuple(sorted(candidates[separates.argmax()].tolist()))
        return None

    def smaller_side(self, cut: Any) -> Any:
        """Return how many vertices a cut cuts off: those on the smaller of its two sides.

        Like `splits`, this also takes an array with one cut in each row. It raises InputError for
        edges that are not one of the cuts.
        """
        rows, is_single = checked_edge_sets(cut, len(self.graph.edges))
        _checked_size("the number of edges in a cut", rows.shape[1], self.max_size)
        is_cut = self._compact.are_cuts(rows)
        if not is_cut.all():
            raise InputError(f"the edges {rows[is_cut.argmin()].tolist()} are not a minimal cut")
        sizes = self._sides.smaller_side(rows)
        return int(sizes[0]) if is_single else sizes

    def largest(self, size: int, count: int = 1) -> list[tuple[int, ...]]:
        """Return the `count` cuts of `size` edges that cut off the most vertices, the best first.

        There are fewer if the graph has fewer. `count` may be at most 100.
        """
        size = _checked_size("the size", size, self.max_size)
        count = _checked_size("count", count, MAX_LARGEST)
        best = largest_cuts(self._compact, self._sides, size, count)
        return list(map(tuple, best.tolist()))

    @cached_property
    def _sides(self) -> Sides:
        return Sides(self._compact.decomposition)

    @cached_property
    def _vertex_numbers(self) -> dict[Hashable, int]:
        return {name: v for v, name in enumerate(self.graph.vertices.tolist())}

    def _number_of(self, name: Hashable) -> int:
        try:
            return self._vertex_numbers[name]
        except (KeyError, TypeError):
            raise InputError(f"vertex {name!r:.60} is not in the graph") from None
