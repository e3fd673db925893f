"""Every cut of up to three edges, whether removing some edges splits a graph, and whom it cuts off.

This module has the result of `aux3ecc.cuts`. series.py holds the cuts in a compact form, and
sides.py finds their sides. islands.py says which side is cut off and what it weighs, and worst.py
finds the cuts for which that is most.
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
from aux3ecc.small_cuts.islands import Islands
from aux3ecc.small_cuts.series import BLOCK, CompactCuts
from aux3ecc.small_cuts.sides import Sides
from aux3ecc.small_cuts.weights import Weights, in_units
from aux3ecc.small_cuts.worst import worst_cuts
from aux3ecc.support.array_types import Counts, EdgeIds, Floats, Integers, Mask, Vertices
from aux3ecc.support.limits import memory
from aux3ecc.support.text import counted, option

MAX_SIZE = 3
MAX_LISTED_UNASKED = 1_000_000  # A longer list of cuts needs a limit.
BYTES_PER_LISTED_CUT = 128  # while they are sorted


def cuts_of_graph(
    graph: Graph,
    max_size: int,
    certify: bool = True,
    weights: Floats | None = None,
    root: int | None = None,
) -> "Cuts":
    """`aux3ecc.cuts`, for arguments that have been validated, with the vertices by number."""
    units = None if weights is None else in_units(weights)
    if max_size < MAX_SIZE:
        compact = CompactCuts(decompose_graph(graph, certify), np.empty((0, MAX_SIZE), np.int32))
    else:
        partition = partition_graph(graph, 4, certify, prove_tree=True)
        compact = CompactCuts(partition.decomposition, partition.cut_ids)
    return Cuts(compact, max_size, units, root)


def checked_size(name: str, size: object, most: int) -> int:
    if isinstance(size, int | np.integer) and not isinstance(size, bool) and 1 <= size <= most:
        return int(size)
    raise InputError(f"{name} must be an integer from 1 to {most}, not {size!r:.40}")


class Cuts:
    """What `aux3ecc.cuts` returns. Iterating over it gives each cut once, smallest cuts first.

    A cut is a sorted tuple of edge ids. The cuts are made as they are asked for. `edge_ids` finds
    the ids of edges from their ends. `islands` says whom some edges cut off, and `largest` and
    `cut_table` give the worst cuts first.

    Attributes
    ----------
    certified : bool
        Whether the independent checker accepted the proof that these are all cuts.
    max_size : int
        The most edges in a cut.
    graph : Graph
        The input. `graph.vertices[graph.edges[e]]` gives the names of the ends of edge e.
    root : vertex, or None
        The vertex whose side is never cut off.
    has_weights : bool
        Whether weights were given. Otherwise each vertex weighs 1.
    oracles : tuple
        With `oracles=True`, each oracle's finding. It has `oracle`, `status` and `detail`.
    """

    oracles: tuple[OracleFinding, ...] = ()

    def __init__(
        self, compact: CompactCuts, max_size: int, weights: Weights | None, root: int | None
    ) -> None:
        self._compact, self._weights, self._root = compact, weights, root
        self.max_size = max_size
        self.graph = compact.decomposition.graph
        self.certified = compact.decomposition.certified
        self.has_weights = weights is not None
        self.root = None if root is None else self.graph.vertices.item(root)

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
        return self.graph.ids_between(self.graph.number_of(u), self.graph.number_of(v))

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
        x, y = self.graph.number_of(u), self.graph.number_of(v)
        if x == y:
            raise InputError(f"a cut separates two different vertices, and both are {u!r:.60}")
        if len(set(self._sides.trees_of(np.array([x, y])))) > 1:
            return ()
        on_path = self._sides.edges_between(x, y)
        for size in range(1, self.max_size + 1):
            candidates = self._compact.enough_to_separate(size)
            separates: Mask = on_path.take(candidates).sum(axis=1) % 2 == 1
            if separates.any():
                return tuple(sorted(candidates[separates.argmax()].tolist()))
        return None

    def smaller_side(self, cut: Any) -> Any:
        """Return how many vertices are on the smaller of a cut's two sides.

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

    def islands(self, edge_ids: Any) -> list[set[Hashable]]:
        """Return what removing these edges cuts off: a set of vertices for each island.

        The edges break a connected component into parts. The main one has the root, or else the
        most vertices, or of several such the first vertex. The others are the islands, and the
        largest comes first. For up to `max_size` edges, the time depends only on their size.
        """
        rows, is_single = self._edge_sets(edge_ids)
        if not is_single:
            raise InputError("expected the ids of one set of edges")
        return [set(self.graph.vertices[part].tolist()) for part in self.islands_by_number(rows[0])]

    def weight(self, edge_ids: Any) -> Any:
        """Return the weight of all that removing these edges cuts off, which is 0 for nothing.

        Like `splits`, this also takes an array with one set in each row. A cut takes constant time.
        """
        rows, is_single = self._edge_sets(edge_ids)
        units, is_cut = np.zeros(len(rows), np.int64), np.zeros(len(rows), bool)
        if 1 <= rows.shape[1] <= self.max_size:
            is_cut = self._compact.are_cuts(rows)
            units[is_cut] = self._islands.units_of_cuts(rows[is_cut])
        others = np.flatnonzero(~is_cut)
        for row in others[self.splits(rows[others])]:
            units[row] = self._units_of(self.islands_by_number(rows[row]))
        values = self._islands.weights.values(units)
        return values.item() if is_single else values

    def largest(self, size: int, count: int = 1) -> list[tuple[int, ...]]:
        """Return the `count` cuts of `size` edges that cut off the most weight, the worst first.

        There are fewer if the graph has fewer.
        """
        size = checked_size("the size", size, self.max_size)
        count = checked_size("count", count, MAX_LISTED_UNASKED)
        return list(map(tuple, self.worst_of_size(size, count).tolist()))

    def cut_table(self, *, limit: int | None = None, min_weight: float | None = None) -> Columns:
        """A row for each edge of each cut, with its ends by name, for `pandas.DataFrame`.

        The columns are `cut`, which numbers the cuts from 0, their `size` and `smaller_side`, their
        `weight` if there are weights or a root, and `edge_id`, `name` if the edges have names,
        `source` and `target`. The cuts are in the order of their sizes, and then the worst first.
        `limit` keeps only so many of the worst, and `min_weight` those that weigh at least so much.
        More than a million cuts need a limit.
        """
        blocks = self.listed(limit, min_weight) or [np.empty((0, 1), np.int64)]
        sizes = np.concatenate([np.full(len(block), block.shape[1]) for block in blocks])
        of_cuts = {"size": sizes, "smaller_side": np.concatenate([*map(self.smaller_side, blocks)])}
        if self.shows_weights:
            of_cuts["weight"] = np.concatenate([*map(self.weight, blocks)])
        cut_of_row = np.repeat(np.arange(len(sizes)), sizes)
        columns = {"cut": cut_of_row} | {name: of_cuts[name][cut_of_row] for name in of_cuts}
        return columns | edge_columns(self.graph, np.concatenate(blocks, axis=None, dtype=np.int64))

    # What follows serves the writers, and has vertices by number.

    @property
    def shows_weights(self) -> bool:
        """Whether the weight of a cut may be other than the size of its smaller side."""
        return self.has_weights or self._root is not None

    @property
    def sizes_of_components(self) -> Counts:
        """How many vertices each connected component has."""
        return np.diff(self._sides.tree_starts)

    @property
    def weights_of_vertices(self) -> Any:
        return self._islands.weights.values(self._islands.weights.units)

    def edges_in_cuts(self, size: int) -> EdgeIds:
        return self._compact.edges_in_cuts(size)

    def islands_by_number(self, edge_ids: Any) -> list[Vertices]:
        return self._islands.of_outage(np.asarray(edge_ids, np.int64), self.max_size)

    def island_of_each(self, cuts: EdgeIds) -> Iterator[Vertices]:
        return self._islands.of_cuts(cuts)

    def weight_of_islands(self, islands: list[Vertices]) -> Any:
        return self._islands.weights.values(np.array(self._units_of(islands))).item()

    def worst_of_size(self, size: int, count: int, min_weight: float | None = None) -> EdgeIds:
        return self._worst(size, count, min_weight)[0]

    def listed(self, limit: int | None, min_weight: float | None) -> list[EdgeIds]:
        """The cuts of `cut_table`, in short arrays, each of which has cuts of one size as rows."""
        total = sum(self.counts)
        if limit is None and min_weight is None and total > MAX_LISTED_UNASKED:
            by_size = [f"{c:,} of {counted(size, 'edge')}" for size, c in enumerate(self.counts, 1)]
            raise _needs_limit(f"{total:,} cuts: {', '.join(by_size)}", total)
        count = min(total, MAX_LISTED_UNASKED + 1 if limit is None else max(limit, 0))
        if count * BYTES_PER_LISTED_CUT > memory():
            raise InputError(f"{count:,} cuts are too many to sort in the memory here")
        found = [self._worst(size, count, min_weight) for size in range(1, self.max_size + 1)]
        units = np.concatenate([units for _, units in found])
        if limit is None and len(units) > MAX_LISTED_UNASKED:
            raise _needs_limit(f"over {MAX_LISTED_UNASKED:,} cuts", total)

        # Of two that weigh the same, the cut of fewer edges is the worse.
        owners = np.repeat(np.arange(len(found)), [len(cuts) for cuts, _ in found])
        n_kept = np.bincount(
            owners[np.argsort(-units, kind="stable")[:count]], minlength=len(found)
        )
        kept = [cuts[:n] for (cuts, _), n in zip(found, n_kept, strict=True)]
        return [
            cuts[start : start + BLOCK] for cuts in kept for start in range(0, len(cuts), BLOCK)
        ]

    def _worst(self, size: int, count: int, min_weight: float | None) -> tuple[EdgeIds, Integers]:
        least = None if min_weight is None else self._islands.weights.units_to_reach(min_weight)
        return worst_cuts(self._islands, size, count, least)

    def _units_of(self, islands: list[Vertices]) -> int:
        return sum(int(self._islands.weights.units[island].sum()) for island in islands)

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
            if any(all(end in self.graph.numbers_by_name for end in pair) for pair in pairs):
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
    def _islands(self) -> Islands:
        return Islands(self._compact, self._sides, self._weights, self._root)


def _needs_limit(length: str, total: int) -> InputError:
    return InputError(
        f"the list would have {length}; say {option('limit', total)} for all, a lower limit for "
        f"the worst ones, or leave out small ones with {option('min_weight')}"
    )
