"""Every cut of up to three edges, and whether removing some edges splits a graph.

This module has the result of `aux3ecc.cuts`. series.py holds the cuts in a compact form,
sides.py counts the vertices on their sides, and largest.py finds the most balanced ones.
"""

from collections.abc import Collection, Hashable, Iterator, Set
from functools import cached_property
from typing import Any

import numpy as np

from aux3ecc.engine import decompose_graph, union_find
from aux3ecc.engine.components import partition_graph
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.results.base import Columns, OracleFinding, edge_columns
from aux3ecc.small_cuts.edge_sets import checked_edge_sets
from aux3ecc.small_cuts.largest import largest_cuts
from aux3ecc.small_cuts.series import CompactCuts
from aux3ecc.small_cuts.sides import Sides
from aux3ecc.support.array_types import EdgeIds, Mask
from aux3ecc.support.text import counted, option

MAX_SIZE = 3
MAX_LARGEST = 100  # `Cuts.largest` takes time in proportion to the number that it is asked for
MAX_LISTED_UNASKED = 1_000_000  # A longer list of cuts needs a limit.


def cuts_of_graph(graph: Graph, max_size: int, certify: bool = True) -> "Cuts":
    """`aux3ecc.cuts`, for a Graph and a size that have been validated already."""
    if max_size < MAX_SIZE:
        no_triples = np.empty((0, MAX_SIZE), np.int32)
        return Cuts(CompactCuts(decompose_graph(graph, certify), no_triples), max_size)
    partition = partition_graph(graph, 4, certify, prove_tree=True)
    return Cuts(CompactCuts(partition.decomposition, partition.cut_ids), max_size)


def checked_size(name: str, size: object, most: int) -> int:
    if isinstance(size, int | np.integer) and not isinstance(size, bool) and 1 <= size <= most:
        return int(size)
    raise InputError(f"{name} must be an integer from 1 to {most}, not {size!r:.40}")


class Cuts:
    """What `aux3ecc.cuts` returns. Iterating over it gives each cut once, smallest cuts first.

    A cut is a sorted tuple of edge ids. The cuts are made as they are asked for. `edge_ids` finds
    the ids of edges from their ends.

    Attributes
    ----------
    certified : bool
        Whether the independent checker accepted the proof that these are all cuts.
    max_size : int
        The most edges in a cut.
    graph : Graph
        The input. `graph.vertices[graph.edges[e]]` gives the names of the ends of edge e.
    oracles : tuple
        With `oracles=True`, each oracle's finding. It has `oracle`, `status` and `detail`.
    """

    oracles: tuple[OracleFinding, ...] = ()

    def __init__(self, compact: CompactCuts, max_size: int) -> None:
        self._compact = compact
        self.max_size = max_size
        self.graph = compact.decomposition.graph
        self.certified = compact.decomposition.certified

    def __repr__(self) -> str:
        return f"<Cuts: counts={self.counts} certified={self.certified}>"

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        for size in range(1, self.max_size + 1):
            for block in self._compact.blocks(size):
                yield from map(tuple, block.tolist())

    def __contains__(self, edge_ids: object) -> bool:
        """Whether these edges, in any order, are one of the cuts. This does not list the cuts."""
        rows, is_single = self._edge_sets(edge_ids)
        is_possible = is_single and 1 <= rows.shape[1] <= self.max_size
        return is_possible and bool(self._compact.are_cuts(rows)[0])

    def count(self, size: int) -> int:
        """Return how many cuts have exactly `size` edges, which may be at most `max_size`."""
        return self._compact.count(checked_size("the size", size, self.max_size))

    @property
    def counts(self) -> tuple[int, ...]:
        """How many cuts there are of each size, from 1 to `max_size`."""
        return tuple(self.count(size) for size in range(1, self.max_size + 1))

    def edge_ids(self, u: Hashable, v: Hashable) -> list[int]:
        """Return the ids of all edges between two vertices, which are given by name."""
        return self.graph.ids_between(self._number_of(u), self._number_of(v))

    def splits(self, edge_ids: Any) -> Any:
        """Return whether removing these edges adds a connected component.

        Parameters
        ----------
        edge_ids : iterable of int, or array of shape (q, j)
            The ids of one set of distinct edges, or one such set in each row.

        Returns
        -------
        bool, or ndarray of q booleans

        Raises
        ------
        InputError
            If an id is not that of an edge, or is repeated in its set. Also for a list of pairs
            that may be the ends of edges, such as `[(0, 11)]`.

        Notes
        -----
        Sets of up to `max_size` edges are looked up. A larger one may take a search of the graph.
        """
        edge_sets, is_single = self._edge_sets(edge_ids)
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
        checked_size("the number of edges in a cut", rows.shape[1], self.max_size)
        is_cut = self._compact.are_cuts(rows)
        if not is_cut.all():
            raise InputError(f"the edges {rows[is_cut.argmin()].tolist()} are not a minimal cut")
        sizes = self._sides.smaller_side(rows)
        return int(sizes[0]) if is_single else sizes

    def largest(self, size: int, count: int = 1) -> list[tuple[int, ...]]:
        """Return the `count` cuts of `size` edges that cut off the most vertices, the best first.

        There are fewer if the graph has fewer. `count` may be at most 100.
        """
        size = checked_size("the size", size, self.max_size)
        count = checked_size("count", count, MAX_LARGEST)
        best = largest_cuts(self._compact, self._sides, size, count)
        return list(map(tuple, best.tolist()))

    def cut_table(self, *, limit: int | None = None) -> Columns:
        """A row for each edge of each cut, with its ends by name, for `pandas.DataFrame`.

        The columns are `cut`, which numbers the cuts from 0, their `size` and `smaller_side`, and
        `edge_id`, `name` if the edges have names, `source` and `target`. With `limit`, only that
        many cuts are listed. More than a million need it.
        """
        blocks = list(self.blocks(limit)) or [np.empty((0, 1), np.int64)]
        sizes = np.concatenate([np.full(len(block), block.shape[1]) for block in blocks])
        sides = np.concatenate([self.smaller_side(block) for block in blocks])
        cut_of_row = np.repeat(np.arange(len(sizes)), sizes)
        columns = {"cut": cut_of_row, "size": sizes[cut_of_row], "smaller_side": sides[cut_of_row]}
        return columns | edge_columns(self.graph, np.concatenate(blocks, axis=None))

    def blocks(self, limit: int | None = None) -> Iterator[EdgeIds]:
        """Yield the first `limit` cuts in arrays, each of which has cuts of one size as rows."""
        n_left = self.n_listed(limit)
        for size in range(1, self.max_size + 1):
            for block in self._compact.blocks(size):
                if n_left <= 0:
                    return
                if len(block) > 0:
                    yield block[:n_left]
                n_left -= len(block)

    def n_listed(self, limit: int | None) -> int:
        """Return how many cuts a list with this limit has. Refuse a huge list without one."""
        total = sum(self.counts)
        if limit is None and total > MAX_LISTED_UNASKED:
            by_size = [f"{c:,} of {counted(size, 'edge')}" for size, c in enumerate(self.counts, 1)]
            raise InputError(
                f"the list would have {total:,} cuts: {', '.join(by_size)}; say "
                f"{option('limit', total)} for all, or a lower limit for the first ones"
            )
        return total if limit is None else min(max(limit, 0), total)

    def _edge_sets(self, given: Any) -> tuple[EdgeIds, bool]:
        """Return the sets of edge ids as rows, and whether a single set was given."""
        if isinstance(given, Iterator):
            given = list(given)
        if self._may_be_ends(given):
            raise InputError(
                "these may be the ends of edges, and edges are given by id; use edge_ids(u, v) for "
                "the edges between two vertices, or pass a NumPy array if each row has ids"
            )
        return checked_edge_sets(given, len(self.graph.edges))

    def _may_be_ends(self, given: Any) -> bool:
        """Whether a tuple in this list is a pair of vertices, or each row spells an edge."""
        if isinstance(given, np.ndarray) or not isinstance(given, Collection):
            return False
        rows = np.asarray(given).tolist() if hasattr(given, "__array__") else given
        if not rows or not all(isinstance(row, tuple | list | Set) for row in rows):
            return False
        pairs = (row for row in rows if len(row) == 2 and not isinstance(row, list))
        try:
            if any(all(end in self._vertex_numbers for end in pair) for pair in pairs):
                return True
            # NetworkX adds a key to the edge of a multigraph, which counts its copies from 0.
            return all(len(self.edge_ids(u, v)) > max(key, default=0) for u, v, *key in rows)
        except (TypeError, ValueError):  # These are no vertices.
            return False

    @cached_property
    def _sides(self) -> Sides:
        found = self._compact.decomposition  # Its spanning forest is a part of its proof.
        return Sides(found if found.certified else decompose_graph(self.graph))

    @cached_property
    def _vertex_numbers(self) -> dict[Hashable, int]:
        return {name: v for v, name in enumerate(self.graph.vertices.tolist())}

    def _number_of(self, name: Hashable) -> int:
        try:
            return self._vertex_numbers[name]
        except (KeyError, TypeError):
            raise InputError(f"vertex {name!r:.60} is not in the graph") from None
