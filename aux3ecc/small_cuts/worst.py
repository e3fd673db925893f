"""Find the cuts whose islands weigh the most, even where there are too many cuts to list.

A short list is simply weighed. A long one comes from long cycles, and is searched by branch and
bound. Between two neighbouring edges of a cycle hangs a *bead* of vertices, and moving an edge of a
cut along its cycle moves the beads that it passes to the other side. A *box* is the cuts that take
each of their edges from a range of its cycle. Running sums over the beads bound what any cut in a
box cuts off. A box is dropped if that cannot beat the cuts found, and is otherwise halved.

These steps only propose cuts. `Islands` weighs each one.
"""

from itertools import product

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.small_cuts.islands import Islands
from aux3ecc.small_cuts.series import BLOCK
from aux3ecc.small_cuts.sides import RunningSums, is_lower, sums_of_sides
from aux3ecc.support.array_types import EdgeIds, Indices, Integers, Mask
from aux3ecc.support.text import option

Boxes = Indices  # shape (boxes, edges of a cut, 2): the first and the last place of each range

NOTHING = -(2**62)  # less than any weight
LISTED_PER_EDGE = 4  # cuts
BATCH = 1 << 13  # boxes that are halved at a time
# Choosing three beads that just fit under half of the vertices is a knapsack problem. So the search
# gives up after this many boxes, and so many more for each edge and each cut that is asked for.
FREE_BOXES, BOXES_PER_ITEM = 20_000_000, 30


def worst_cuts(
    islands: Islands, size: int, count: int, least: int | None = None
) -> tuple[EdgeIds, Integers]:
    """Return the `count` worst cuts of this size and their weights, in units, the worst first.

    Those that weigh less than `least` are left out. Equal ones are in the order of their ids.
    """
    worst = _Worst(islands, size, count, NOTHING if least is None else least - 1)
    n_cuts, m = islands.cuts.count(size), len(islands.graph.edges)
    if count and (size == 1 or is_short(n_cuts, m, count)):
        for block in islands.cuts.blocks(size):
            worst.consider(block)
    elif count and n_cuts:
        search = _Search(islands, worst, budget=FREE_BOXES + BOXES_PER_ITEM * (m + count))
        if size == 2:
            search.among_pairs()
        else:
            search.among_triples()
    return worst.in_order()


def is_short(n_cuts: int, m: int, count: int) -> bool:
    """Whether to weigh all cuts costs less than a search for `count` of them."""
    return n_cuts <= max(BLOCK, LISTED_PER_EDGE * m, 2 * count)


class _Worst:
    """The worst cuts so far. No cut may be offered twice."""

    def __init__(self, islands: Islands, size: int, count: int, to_beat: int) -> None:
        self.islands, self.count = islands, count
        self.to_beat = to_beat  # what a further cut must weigh more than
        self._cuts, self._units = [np.empty((0, size), np.int32)], [np.empty(0, np.int64)]
        self._n_held, self._room = 0, count

    def consider(self, cuts: EdgeIds) -> None:
        units = self.islands.units_of_cuts(cuts)
        is_worse = units > self.to_beat
        self._cuts.append(np.sort(cuts[is_worse], axis=1).astype(np.int32))
        self._units.append(units[is_worse])
        self._n_held += len(self._units[-1])
        if self._n_held >= self._room:  # It grows by a half each time, so the sorting stays cheap.
            cuts, units = self.in_order()
            self._cuts, self._units, self.to_beat = [cuts], [units], int(units[-1])
            self._n_held, self._room = self.count, self.count * 3 // 2 + 1

    def in_order(self) -> tuple[EdgeIds, Integers]:
        cuts, units = np.concatenate(self._cuts), np.concatenate(self._units)
        if len(units) > self.count > 0:
            is_kept = units >= np.partition(units, -self.count)[-self.count]
            cuts, units = cuts[is_kept], units[is_kept]
        order = np.lexsort([*cuts.T[::-1], -units])[: self.count]
        return cuts[order], units[order]


class _Beads:
    """An amount that each vertex has, added up over the beads of each cycle."""

    def __init__(self, sums: RunningSums, of_bead: Integers) -> None:
        self.sums = sums
        # Up to each place: the sum over the beads with a positive amount, and over the others. The
        # sums may wrap round, which leaves their differences right.
        self.rises, self.falls = (
            np.append(0, np.cumsum(np.maximum(sign * of_bead, 0))) for sign in (1, -1)
        )

    def changes(self, boxes: Boxes, gains: Mask) -> tuple[Integers, Integers]:
        """How much the lower side can lose and gain at most, as the edges move through a box."""
        rises, falls = (
            np.diff(sums.take(boxes, mode="clip"))[..., 0] for sums in (self.rises, self.falls)
        )
        return np.where(gains, falls, rises).sum(axis=1), np.where(gains, rises, falls).sum(axis=1)


class _Search:
    """Branch and bound. The *corner* of a box is its cut that takes each range's first edge."""

    def __init__(self, islands: Islands, worst: _Worst, budget: int) -> None:
        self.islands, self.worst, self.budget = islands, worst, budget
        self.sides, self.series = islands.sides, islands.cuts.series
        series, decomposition = self.series, islands.cuts.decomposition
        # The end by which the cycle enters each edge. For an edge by itself, either end will do.
        tails = decomposition.edges[series.members, 0]
        tails[: series.n_on_cycles] = decomposition.cycle_edges[:, 0]
        self.tail_ranks = self.sides.ranks.take(tails)

        # An island weighs `typical` for each vertex, plus its excess. It has at most half of the
        # vertices, which gives a close bound if the weights are nearly equal.
        units = islands.weights.units
        self.typical = max(0, int(np.median(units[:: len(units) // BLOCK + 1])))
        excess_sums = islands.weight_sums - self.typical * np.arange(len(units) + 1)

        # Each place but the first of a cycle has a bead before it: a side of the cut there.
        places = np.arange(1, series.n_on_cycles)
        self.later_places = places[
            series.class_at_place[places - 1] == series.class_at_place[places]
        ]
        pairs = np.column_stack([self.later_places - 1, self.later_places])
        borders = self.sides.borders(series.members.take(pairs))
        is_bead_lower = is_lower(borders, self.tail_ranks.take(self.later_places))

        def beads(sums: RunningSums) -> _Beads:
            upper, lower = sums_of_sides(borders, sums)
            of_bead = np.zeros(series.n_on_cycles, np.int64)
            of_bead[self.later_places - 1] = np.where(is_bead_lower, lower, upper)
            return _Beads(sums, of_bead)

        self.bulk, self.weight, self.excess = map(
            beads, (islands.bulk_sums, islands.weight_sums, excess_sums)
        )

    def among_pairs(self) -> None:
        """Search the pairs of edges on each cycle, in boxes whose two ranges do not overlap.

        Halve a cycle again and again. Two of its edges part at one border, such as 6, and so are
        in the ranges on either side of it, 4..5 and 6..7. Their width is the border's lowest bit.
        """
        middles = self.later_places
        starts, stops = self._ends_of_cycles(middles)
        widths = (middles - starts) & (starts - middles)
        ranges = [middles - widths, middles - 1, middles, np.minimum(middles + widths, stops) - 1]
        self._search(np.column_stack(ranges).reshape(-1, 2, 2))

    def among_triples(self) -> None:
        """Search the cuts of each triple of the cut tree."""
        rows = np.argsort(self.series.members).take(self.islands.cuts.triples)
        starts, stops = self._ends_of_cycles(rows)
        n_pairs = np.sort(stops - starts)[:, :2].prod(axis=1)
        is_long = self.islands.is_plain & (n_pairs > self.islands.graph.n)
        self._search(self._boxes_of_triples(rows[~is_long]))
        bounded = [
            (self._bounds(self._boxes_of_triples(row[None])).max(), row) for row in rows[is_long]
        ]
        for bound, row in sorted(bounded, key=lambda pair: -pair[0]):
            if bound > self.worst.to_beat:
                self._take_most_balanced(row)

    def _ends_of_cycles(self, places: Indices) -> tuple[Indices, Indices]:
        classes = self.series.class_at_place.take(places)
        return self.series.starts.take(classes), self.series.starts.take(classes + 1)

    def _boxes_of_triples(self, rows: Indices) -> Boxes:
        """The cut tree names a cycle by the edge that enters the 3-edge-connected component.

        The bead after that edge holds the other two edges, so no range may pass it.
        """
        starts, stops = self._ends_of_cycles(rows)
        halves = np.stack([starts, rows, rows + 1, stops - 1], axis=-1).reshape(-1, 3, 2, 2)
        choices = (halves[:, range(3), choice] for choice in product((0, 1), repeat=3))
        return np.concatenate([b[(b[..., 0] <= b[..., 1]).all(axis=1)] for b in choices])

    def _search(self, boxes: Boxes) -> None:
        """Go depth first, and among the boxes of one step take the most promising first."""
        for start in range(0, len(boxes), BLOCK):
            self.worst.consider(self.series.members.take(boxes[start : start + BLOCK, :, 0]))
        waiting = self._batches(boxes)
        while waiting:
            boxes, bounds = waiting.pop()
            boxes = boxes[bounds > self.worst.to_beat]
            if len(boxes):
                first_halves, second_halves = _halves(boxes)
                # A first half has the corner of the whole box, which has been considered.
                self.worst.consider(self.series.members.take(second_halves[..., 0]))
                waiting += self._batches(np.concatenate([first_halves, second_halves]))

    def _batches(self, boxes: Boxes) -> list[tuple[Boxes, Integers]]:
        """The boxes that may hold a worse cut than their corner, with their bounds, in a stack."""
        self.budget -= len(boxes)
        if self.budget < 0:
            raise InputError(
                "long chains of edges give too many cuts of nearly one weight to find the worst; "
                f"say {option('max_size', 2)}, or replace each chain by a few edges"
            )
        boxes = boxes[(boxes[..., 0] < boxes[..., 1]).any(axis=1)]
        blocks = range(0, len(boxes) or 1, BLOCK)
        bounds = np.concatenate([self._bounds(boxes[start : start + BLOCK]) for start in blocks])
        promising = np.flatnonzero(bounds > self.worst.to_beat)
        order = promising[np.argsort(-bounds[promising], kind="stable")]
        batches = [order[start : start + BATCH] for start in range(0, len(order), BATCH)]
        return [(boxes[batch], bounds[batch]) for batch in reversed(batches)]

    def _corners(self, places: Indices) -> tuple[Indices, Mask]:
        """The borders of these cuts, and for each edge whether moving on adds to the lower side."""
        borders = self.sides.borders(self.series.members.take(places))
        gains = [is_lower(borders, ranks) for ranks in self.tail_ranks.take(places.T)]
        return borders, np.column_stack(gains)

    def _bounds(self, boxes: Boxes) -> Integers:
        """No cut in a box weighs more. Each step is taken for the upper and the lower side."""
        borders, gains = self._corners(boxes[..., 0])

        def extremes(beads: _Beads) -> tuple[Integers, Integers]:
            at_corner = np.array(sums_of_sides(borders, beads.sums))
            loss, gain = beads.changes(boxes, gains)
            return at_corner - np.array([gain, loss]), at_corner + np.array([loss, gain])

        # 1. A side is the island only while it has less than half of the bulk.
        least_bulk, most_bulk = extremes(self.bulk)
        half = (least_bulk[0] + most_bulk[1]) // 2
        # 2. It then weighs no more than all the beads that it can gain, nor than its vertices at
        # the typical weight, with all the excess that it can gain.
        most_vertices = np.minimum(most_bulk, half) // 2
        (_, most_weight), (_, most_excess) = extremes(self.weight), extremes(self.excess)
        most = np.minimum(most_weight, self.typical * most_vertices + most_excess)
        bounds: Integers = np.where(least_bulk <= half, most, NOTHING).max(axis=0)
        return bounds

    def _take_most_balanced(self, row: Indices) -> None:
        """Consider the cuts of one triple with long cycles, if the weights just count vertices.

        The bounds cannot tell that no cut halves the component, say if all beads have an even size.
        But modulo the size of the component, each edge adds an amount of its own to the lower side.
        A convolution finds which sums of three such amounts there are.
        """
        borders, [gains] = self._corners(row[None])
        [upper], [lower] = sums_of_sides(borders)
        total, passed = upper + lower, self.weight.rises
        edge_adding = np.full((3, total), -1)  # for each cycle and amount, the edge or -1
        cycles = map(np.arange, *self._ends_of_cycles(row))
        for table, places, place, is_gain in zip(edge_adding, cycles, row, gains, strict=True):
            moved = passed.take(places, mode="clip") - passed.take(place, mode="clip")
            table[(moved if is_gain else -moved) % total] = self.series.members[places]
        first, second, third = edge_adding >= 0
        first_two = _possible_sums(first, second)

        sums = np.flatnonzero(_possible_sums(first_two, third))
        cut_off = np.minimum((lower + sums) % total, -(lower + sums) % total)
        for i in np.argsort(-cut_off, kind="stable"):
            for part in _ways_to_sum(sums[i], first_two, third):
                if cut_off[i] <= self.worst.to_beat:
                    return
                ways = _ways_to_sum(part, first, second)
                amounts = np.broadcast_arrays(ways, part - ways, sums[i] - part)
                self.worst.consider(edge_adding[range(3), np.column_stack(amounts)])


def _halves(boxes: Boxes) -> tuple[Boxes, Boxes]:
    """Halve the longest range of each box."""
    rows, longest = np.arange(len(boxes)), np.diff(boxes)[..., 0].argmax(axis=1)
    middles = boxes[rows, longest].sum(axis=1) // 2
    first, second = boxes.copy(), boxes.copy()
    first[rows, longest, 1], second[rows, longest, 0] = middles, middles + 1
    return first, second


def _possible_sums(a: Mask, b: Mask) -> Mask:
    """Mark each i + j, modulo the length, for which a[i] and b[j] are true."""
    n_ways = np.fft.irfft(np.fft.rfft(a) * np.fft.rfft(b), len(a))
    return n_ways > 0.5  # These are integers, but for a rounding error that is far smaller.


def _ways_to_sum(whole: int, a: Mask, b: Mask) -> Indices:
    """Return each i for which a[i] and b[whole - i] are true. A negative index wraps round."""
    candidates = np.flatnonzero(a)
    ways: Indices = candidates[b[whole - candidates]]
    return ways
