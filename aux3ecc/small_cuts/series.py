"""Hold every cut of up to three edges in linear space, and count, list or look them up.

A *cut* is a set of edges whose removal splits a connected component in two, while removing only
some of them does not. Edges are *in series* if any two of them are a cut, as those of one cycle of
the cactus are. So the edges fall into *series classes*: one for each cycle, and one for each other
edge by itself. The cuts are then:

    1 edge     the bridges
    2 edges    any two edges of one series class
    3 edges    each triple of the cut tree, where an edge may be replaced by any other of its class

docs/completeness.md proves that. All here follows by plain NumPy from arrays that the checkers
accepted.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Counts, EdgeIds, Indices, Labels, Mask, Offsets
from aux3ecc.support.arrays import pair_keys

BLOCK = 1 << 15  # how many cuts are listed at a time
NOT_FOUND = -1


class SeriesClasses:
    """The series classes of a graph. The first ones are the cycles, with their numbers.

    Class c has the edges `members[starts[c]:starts[c + 1]]`, in their order along the cycle. An
    edge's *place* is its position in `members`.
    """

    def __init__(self, decomposition: Decomposition) -> None:
        m, on_cycles = len(decomposition.edges), decomposition.cycle_ids
        is_alone = np.ones(m, bool)
        is_alone[on_cycles] = False
        self.n_on_cycles = len(on_cycles)
        self.members: EdgeIds = np.concatenate([on_cycles, np.flatnonzero(is_alone)])
        self.starts: Offsets = np.concatenate(
            [decomposition.cycle_starts[:-1], np.arange(self.n_on_cycles, m + 1)], dtype=np.int64
        )
        self.sizes: Counts = np.diff(self.starts)
        self.class_at_place: Labels = np.repeat(np.arange(len(self.sizes)), self.sizes)
        self.class_of_edge: Labels = np.empty(m, np.int32)
        self.class_of_edge[self.members] = self.class_at_place


class CompactCuts:
    """All cuts of a graph, given its certified decomposition and the `cut_ids` of its cut tree."""

    def __init__(self, decomposition: Decomposition, triples: EdgeIds) -> None:
        self.decomposition = decomposition
        self.triples = triples
        self.series = SeriesClasses(decomposition)

    @cached_property
    def triple_classes(self) -> Labels:
        """The series class of each edge of `triples`."""
        return self.series.class_of_edge.take(self.triples)

    def count(self, size: int) -> int:
        """Return how many cuts have this many edges, without listing them."""
        if size == 1:
            return len(self.decomposition.bridge_ids)
        if size == 2:
            return int((self.series.sizes * (self.series.sizes - 1) // 2).sum())
        # A product of three sizes may not fit in 64 bits, so Python multiplies them.
        choices = self.series.sizes.take(self.triple_classes).astype(object)
        return int(choices.prod(axis=1).sum())

    def blocks(self, size: int) -> Iterator[EdgeIds]:
        """Yield each cut of this size once, as sorted rows of ids, at most `BLOCK` at a time."""
        if size == 1:
            bridges = np.sort(self.decomposition.bridge_ids).reshape(-1, 1)
            for start in range(0, len(bridges), BLOCK):
                yield bridges[start : start + BLOCK]
            return
        places = self._places_of_pairs() if size == 2 else self._places_of_triples()
        for block in places:
            yield np.sort(self.series.members.take(block), axis=1)

    def _places_of_pairs(self) -> Iterator[Indices]:
        """Pair each edge of a cycle with each later one."""
        places = np.arange(self.series.n_on_cycles)
        return vary_column(self.series, [np.column_stack([places, places + 1])], 1, owner=0)

    def _places_of_triples(self) -> Iterator[Indices]:
        """Start from the first edge of each class, and run through each class in turn."""
        blocks: Iterator[Indices] = iter([self.series.starts.take(self.triple_classes)])
        for column in range(3):
            blocks = vary_column(self.series, blocks, column, owner=column)
        return blocks

    def edges_in_cuts(self, size: int) -> EdgeIds:
        """Return the edges that are in some cut of this size."""
        if size == 1:
            return self.decomposition.bridge_ids
        if size == 2:
            return self.decomposition.cycle_ids
        return np.flatnonzero(np.isin(self.series.class_of_edge, self.triple_classes))

    def enough_to_separate(self, size: int) -> EdgeIds:
        """Return O(m) cuts of this size. One separates any two vertices that need this many edges.

        Two edges of a cycle are enough if they follow one another. For three edges, the vertices
        are in one 3-edge-connected component, and any edge of a class does as well as another.
        """
        if size == 1:
            return self.decomposition.bridge_ids.reshape(-1, 1)
        if size == 2:
            class_at_place = self.series.class_at_place
            places = np.flatnonzero(class_at_place[:-1] == class_at_place[1:])
            return self.series.members.take(np.column_stack([places, places + 1]))
        return self.triples

    def hold_bridge_or_pair(self, edge_sets: EdgeIds) -> Mask:
        """Return for each row of distinct edges whether it holds a cut of one or two edges."""
        classes = np.sort(self.series.class_of_edge.take(edge_sets), axis=1)
        has_pair = (classes[:, 1:] == classes[:, :-1]).any(axis=1)
        holds: Mask = self._is_bridge.take(edge_sets).any(axis=1) | has_pair
        return holds

    def are_cuts(self, edge_sets: EdgeIds) -> Mask:
        """Return for each row of one, two or three distinct edges whether it is a cut."""
        size = edge_sets.shape[1]
        are_cuts: Mask
        if size == 1:
            are_cuts = self._is_bridge.take(edge_sets[:, 0])
        elif size == 2:
            first_class, second_class = self.series.class_of_edge.take(edge_sets).T
            are_cuts = first_class == second_class
        else:
            are_cuts = self.find_triples(edge_sets) != NOT_FOUND
        return are_cuts

    def find_triples(self, edge_sets: EdgeIds) -> Indices:
        """Return for each row of three edges the row of `triples` that it is, up to series.

        A row that is no cut gets NOT_FOUND.
        """
        found = np.full(len(edge_sets), NOT_FOUND)
        if len(self.triples) == 0:
            return found
        classes = np.sort(self.series.class_of_edge.take(edge_sets), axis=1)
        # Two classes of a triple decide the third. If {a, b, c} and {a, b, d} were both cuts, then
        # {c, d} would be one too, and c and d would be in series.
        keys, thirds, rows = self._triples_by_first_two_classes
        wanted = pair_keys(classes)
        in_order = np.argsort(wanted)  # Binary searches in rising order stay in the cache.
        at = np.empty_like(in_order)
        at[in_order] = np.searchsorted(keys, wanted.take(in_order)).clip(max=len(keys) - 1)
        is_found = (keys.take(at) == wanted) & (thirds.take(at) == classes[:, 2])
        found[is_found] = rows.take(at[is_found])
        return found

    @cached_property
    def _is_bridge(self) -> Mask:
        is_bridge = np.zeros(len(self.decomposition.edges), bool)
        is_bridge[self.decomposition.bridge_ids] = True
        return is_bridge

    @cached_property
    def _triples_by_first_two_classes(self) -> tuple[Indices, Labels, Indices]:
        """Their sorted keys, and for each key the third class and the row of `triples`."""
        classes = np.sort(self.triple_classes, axis=1)
        keys = pair_keys(classes)
        rows = np.argsort(keys)
        return keys.take(rows), classes[rows, 2], rows


def vary_column(
    series: SeriesClasses, blocks: Iterable[Indices], column: int, owner: int
) -> Iterator[Indices]:
    """Yield each row of places again and again, counting up in `column`, in blocks of `BLOCK` rows.

    The count stops at the end of the series class that the place in the column `owner` belongs to.
    """
    for rows in blocks:
        stops = series.starts.take(series.class_at_place.take(rows[:, owner]) + 1)
        n_copies = stops - rows[:, column]
        copies_after = np.cumsum(n_copies)
        total = int(n_copies.sum())
        for start in range(0, total, BLOCK):
            copies = np.arange(start, min(start + BLOCK, total))
            originals = np.searchsorted(copies_after, copies, side="right")
            block = rows.take(originals, axis=0)
            block[:, column] = stops.take(originals) - (copies_after.take(originals) - copies)
            yield block
