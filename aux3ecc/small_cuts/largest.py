"""Find the cuts that cut off the most vertices, without listing all cuts.

A cut *cuts off* its smaller side, so the best one has half of its connected component on each side.

Moving an edge of a cut along its cycle moves the vertices that it passes to the other side. So with
the other edges fixed, a binary search finds the best places for that edge. That settles the cuts of
two edges. For three edges, the two shorter cycles are tried in full. Two things keep that cheap:

- The triples of the cut tree are taken in the order of what they could cut off at best, and only
  until no later one can do better than those found.
- If two cycles have more pairs of edges than the component has vertices, many pairs give the same
  sides. A convolution then finds which sizes of side are possible at all.

These steps only propose cuts. `Sides` counts what each one cuts off.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from aux3ecc.small_cuts.series import BLOCK, CompactCuts, vary_column
from aux3ecc.small_cuts.sides import Sides
from aux3ecc.support.array_types import Counts, EdgeIds, Indices, Integers, Mask
from aux3ecc.support.arrays import HALF_BITS


def largest_cuts(cuts: CompactCuts, sides: Sides, size: int, count: int) -> EdgeIds:
    """Return the `count` cuts of this size that cut off the most vertices, the best first."""
    best = _Best(sides, size, count)
    if size == 1:
        for block in cuts.blocks(size):
            best.consider(block)
    elif size == 2:
        _search_pairs(_Cycles(cuts, sides), best)
    else:
        _search_triples(_Cycles(cuts, sides), cuts.triples, best)
    return best.cuts


class _Best:
    """The best cuts so far, each once and the best first."""

    def __init__(self, sides: Sides, size: int, count: int) -> None:
        self.sides, self.count = sides, count
        self.cuts: EdgeIds = np.empty((0, size), np.int64)
        self.to_beat = 0  # how many vertices a further cut must cut off more than

    def consider(self, cuts: EdgeIds) -> None:
        """Keep the best of these cuts. Each may be among them twice, in different orders."""
        proposed = self.sides.smaller_side(cuts)
        rows = np.flatnonzero(proposed > self.to_beat)
        better = cuts[rows[np.argsort(-proposed[rows], kind="stable")[: 2 * self.count]]]
        distinct = np.unique(np.sort(np.concatenate([self.cuts, better]), axis=1), axis=0)
        cut_off = self.sides.smaller_side(distinct)
        order = np.argsort(-cut_off, kind="stable")[: self.count]
        self.cuts = distinct[order]
        if len(order) == self.count:
            self.to_beat = cut_off[order[-1]]


class _Cycles:
    """The series classes as circles, with as many units round as their component has vertices.

    An edge's *position* is the number of vertices between the first edge of its class and itself.
    The arrays are indexed by place, and the methods take cuts as rows of places.
    """

    def __init__(self, cuts: CompactCuts, sides: Sides) -> None:
        series, decomposition = cuts.series, cuts.decomposition
        self.series, self.sides = series, sides
        self.place_of_edge = np.argsort(series.members)
        places = np.arange(len(series.members))
        firsts = series.starts.take(series.class_at_place)
        self.next_place = firsts + (places - firsts + 1) % series.sizes.take(series.class_at_place)

        # The end by which the cycle enters each edge. For an edge by itself, either end will do.
        self.tails = decomposition.edges[series.members, 0]
        self.tails[: series.n_on_cycles] = decomposition.cycle_edges[:, 0]
        later = np.flatnonzero(places > firsts)
        pairs = series.members.take(np.column_stack([firsts[later], later]))
        self.positions = np.zeros(len(places), np.int64)
        self.positions[later] = sides.side_with(pairs, self.tails[later])
        self._keys = (series.class_at_place << HALF_BITS) + self.positions  # these rise

    def measure(self, rows: Indices) -> tuple[Counts, Counts, Integers]:
        """Return the size of one side of each cut, that of both, and a sign for each of its edges.

        The sign is 1 if moving the edge forward makes that side larger, and otherwise -1.
        """
        cuts, tails = self.series.members.take(rows), self.tails.take(rows)
        with_root = np.column_stack([self.sides.is_with_root(cuts, column) for column in tails.T])
        signs = np.where(with_root == with_root[:, :1], 1, -1)
        return self.sides.side_with(cuts, tails[:, 0]), self.sides.both_sides(cuts), signs

    def move_last_edge(self, rows: Indices, count: int) -> Iterator[EdgeIds]:
        """Yield versions of these cuts, among which are the `count` best places of the last edge.

        Those are the nearest on either side of the position that would halve the component.
        """
        side, total, signs = self.measure(rows)
        moved = rows[:, -1]
        ideal = (self.positions.take(moved) + signs[:, -1] * (total // 2 - side)) % total
        classes = self.series.class_at_place.take(moved)
        nearest = np.searchsorted(self._keys, (classes << HALF_BITS) + ideal)
        firsts, lengths = self.series.starts.take(classes), self.series.sizes.take(classes)
        reach = min(count + 1, lengths.max(initial=0))
        for step in range(-reach, reach):
            places = firsts + (nearest - firsts + step) % lengths
            yield self.series.members.take(np.column_stack([rows[:, :-1], places]))

    def places_in_class_of(self, place: int) -> Indices:
        series_class = self.series.class_at_place[place]
        return np.arange(*self.series.starts[series_class : series_class + 2])


def _search_pairs(cycles: _Cycles, best: _Best) -> None:
    """Find the best partners of each edge of a cycle. It cuts off nothing with itself."""
    n_places = cycles.series.n_on_cycles
    for start in range(0, n_places, BLOCK):
        places = np.arange(start, min(start + BLOCK, n_places))
        rows = np.column_stack([places, cycles.next_place.take(places)])
        for cuts in cycles.move_last_edge(rows, best.count):
            best.consider(cuts)


def _search_triples(cycles: _Cycles, triples: EdgeIds, best: _Best) -> None:
    """Search the cuts of each triple of the cut tree that could be among the best."""
    series = cycles.series
    rows = cycles.place_of_edge.take(triples)
    lengths = series.sizes.take(series.class_at_place.take(rows))
    rows = np.take_along_axis(rows, np.argsort(lengths), axis=1)  # the longest cycle last
    n_pairs = np.sort(lengths)[:, :2].prod(axis=1)
    has_many_pairs = n_pairs > cycles.sides.both_sides(triples)

    bounds = _most_cut_off(cycles, rows)
    waiting = np.argsort(-bounds, kind="stable")
    n_taken = 1  # It doubles, so that neither few nor many triples cost much more than they must.
    while len(waiting) > 0 and bounds[waiting[0]] > best.to_beat:
        taken, waiting, n_taken = waiting[:n_taken], waiting[n_taken:], 2 * n_taken
        for row in rows[taken[has_many_pairs[taken]]]:
            best.consider(np.array(list(islice(_best_first(cycles, row), best.count))))

        first_places = series.starts.take(series.class_at_place.take(rows[taken]))
        blocks = iter([first_places[~has_many_pairs[taken]]])
        for column in (0, 1):
            blocks = vary_column(series, blocks, column, owner=column)
        for block in blocks:
            for cuts in cycles.move_last_edge(block, best.count):
                best.consider(cuts)


def _most_cut_off(cycles: _Cycles, rows: Indices) -> Counts:
    """Return a bound on what any cut of each triple cuts off.

    The cut tree names a cycle by the edge that enters the 3-edge-connected component. That edge can
    move back, round the cycle, as far as the next one, which leaves the component.
    So it takes all the cycle's other vertices from one side to the other. If a side has 5 vertices,
    and its three edges can change that by -3, 0 and +4, then its size stays between 2 and 9.
    """
    side, total, signs = cycles.measure(rows)
    distances = cycles.positions.take(rows) - cycles.positions.take(cycles.next_place.take(rows))
    changes = -signs * (distances % total.reshape(-1, 1))
    least, most = side + changes.clip(max=0).sum(axis=1), side + changes.clip(min=0).sum(axis=1)
    bounds: Counts = np.minimum(total // 2, np.minimum(most, total - least))
    return bounds


def _best_first(cycles: _Cycles, row: Indices) -> Iterator[EdgeIds]:
    """Yield the cuts of one triple, from the one that cuts off the most vertices down.

    Modulo the size of the component, each edge adds an amount of its own to the side.
    """
    [side], [total], [signs] = cycles.measure(row.reshape(1, -1))
    edge_adding = np.full((3, total), -1)  # for each cycle and amount, the edge or -1
    for table, place, sign in zip(edge_adding, row, signs, strict=True):
        places = cycles.places_in_class_of(place)
        amounts = sign * (cycles.positions[places] - cycles.positions[place]) % total
        table[amounts] = cycles.series.members[places]
    first, second, third = edge_adding >= 0
    first_two = _possible_sums(first, second)

    sums = np.flatnonzero(_possible_sums(first_two, third))
    imbalances = np.abs(2 * ((side + sums) % total) - total)
    for whole in sums[np.argsort(imbalances, kind="stable")]:
        for part in _ways_to_sum(whole, first_two, third):
            for amount in _ways_to_sum(part, first, second):
                yield edge_adding[[0, 1, 2], [amount, part - amount, whole - part]]


def _possible_sums(a: Mask, b: Mask) -> Mask:
    """Mark each i + j, modulo the length, for which a[i] and b[j] are true."""
    n_ways = np.fft.irfft(np.fft.rfft(a) * np.fft.rfft(b), len(a))
    return n_ways > 0.5  # These are integers, but for a rounding error that is far smaller.


def _ways_to_sum(whole: int, a: Mask, b: Mask) -> Indices:
    """Return each i for which a[i] and b[whole - i] are true. A negative index wraps round."""
    candidates = np.flatnonzero(a)
    ways: Indices = candidates[b[whole - candidates]]
    return ways
