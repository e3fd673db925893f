"""Say whom a cut or an outage cuts off, and what they weigh.

An outage breaks a connected component into *parts*. The *main part* is the one with the root, or
else the one with the most vertices, or of several such the one with the first vertex. Every other
part is an *island*.

For the two sides of a cut, one sum decides that. A vertex has the *bulk* 2. The first vertex of
each connected component has 1 more, and the root more than all others together. The island is the
side with less bulk.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from aux3ecc.engine import union_find
from aux3ecc.small_cuts.series import CompactCuts
from aux3ecc.small_cuts.sides import Sides, is_lower, sums_of_sides
from aux3ecc.small_cuts.weights import Weights
from aux3ecc.support.array_types import EdgeIds, Indices, Integers, Mask, Vertices
from aux3ecc.support.arrays import group_by_key, group_of


class Islands:
    """The islands of a graph's cuts and outages. An island's vertices are in rising order."""

    def __init__(
        self, cuts: CompactCuts, sides: Sides, weights: Weights | None, root: int | None
    ) -> None:
        self.cuts, self.sides, self.root = cuts, sides, root
        self.graph = cuts.decomposition.graph
        self.weights = weights or Weights(np.ones(self.graph.n, np.int64), scale=1)
        self.is_plain = weights is None and root is None  # An island then is a smaller side.
        self.weight_sums = sides.running_sums(self.weights.units)

        bulks = np.full(self.graph.n, 2, np.int64)
        bulks[np.minimum.reduceat(sides.vertex_at_rank, sides.tree_starts[:-1])] += 1
        if root is not None:
            bulks[root] += 2 * self.graph.n
        self.bulk_sums = sides.running_sums(bulks)

    def units_of_cuts(self, cuts: EdgeIds) -> Integers:
        """The weight of each cut's island, in units. This takes constant time for each."""
        borders = self.sides.borders(cuts)
        upper, lower = sums_of_sides(borders, self.weight_sums)
        return np.where(self._cuts_off_lower_side(borders), lower, upper)

    def of_cuts(self, cuts: EdgeIds) -> Iterator[Vertices]:
        """Yield the island of each cut, without a look at any other vertex."""
        borders = self.sides.borders(cuts)
        for row, first in zip(
            borders.tolist(), self._cuts_off_lower_side(borders).tolist(), strict=True
        ):
            yield self._vertices_in(list(zip(row[first::2], row[first + 1 :: 2], strict=False)))

    def _cuts_off_lower_side(self, borders: Indices) -> Mask:
        upper, lower = sums_of_sides(borders, self.bulk_sums)
        return np.less(lower, upper)

    def _vertices_in(self, ranges: list[tuple[int, int]]) -> Vertices:
        by_rank = self.sides.vertex_at_rank
        return np.sort(np.concatenate([by_rank[start:stop] for start, stop in ranges]))

    def of_outage(self, edge_ids: EdgeIds, max_size: int) -> list[Vertices]:
        """The islands that removing these edges leaves, the largest first."""
        trees = self.sides.trees_of(self.graph.edges[edge_ids, 0])
        if len(edge_ids) > max_size:
            islands = self._by_search(edge_ids, trees)
        else:
            in_each_tree = (edge_ids[trees == tree] for tree in set(trees.tolist()))
            islands = [island for ids in in_each_tree for island in self._by_look_up(ids)]
        return sorted(islands, key=_largest_first)

    def _by_look_up(self, edge_ids: EdgeIds) -> list[Vertices]:
        """Two vertices stay in one part unless one of the cuts among the edges separates them."""
        cuts: list[Indices] = []  # each by its borders
        for size in range(1, len(edge_ids) + 1):
            subsets = np.array(list(combinations(edge_ids.tolist(), size)))
            cuts.extend(self.sides.borders(subsets[self.cuts.are_cuts(subsets)]))
        if not cuts:
            return []
        ranks = np.unique(np.concatenate(cuts))  # No cut changes sides between two of these.
        sides = zip(
            *(is_lower(borders[None], ranks[:-1]).tolist() for borders in cuts), strict=True
        )
        parts: dict[tuple[bool, ...], list[tuple[int, int]]] = {}
        for side, start, stop in zip(sides, ranks[:-1].tolist(), ranks[1:].tolist(), strict=True):
            parts.setdefault(side, []).append((start, stop))

        # The main part may be huge. It is listed only to break a tie with an island of its size.
        def bulk(ranges: list[tuple[int, int]]) -> int:
            return sum(self.bulk_sums[stop] - self.bulk_sums[start] for start, stop in ranges)

        greatest, *others = sorted(parts.values(), key=bulk, reverse=True)
        islands = list(map(self._vertices_in, others))
        if bulk(greatest) == bulk(others[0]):
            return self._without_main([self._vertices_in(greatest), *islands])
        return islands

    def _by_search(self, edge_ids: EdgeIds, trees: Indices) -> list[Vertices]:
        """Each part has an end of a removed edge."""
        labels, n_labels = union_find.components_without(self.graph, edge_ids)
        ends = labels.take(self.graph.edges[edge_ids])
        is_between_parts = ends[:, 0] != ends[:, 1]
        labels_in_tree: dict[int, set[int]] = {}
        for tree, pair in zip(trees[is_between_parts], ends[is_between_parts], strict=True):
            labels_in_tree.setdefault(tree, set()).update(pair)
        if not labels_in_tree:
            return []
        groups = group_by_key(labels, n_labels)
        by_tree = ([group_of(groups, label) for label in some] for some in labels_in_tree.values())
        return [island for parts in by_tree for island in self._without_main(parts)]

    def _without_main(self, parts: list[Vertices]) -> list[Vertices]:
        def main_first(part: Vertices) -> tuple[bool, tuple[int, int]]:
            return self.root is None or self.root not in part, _largest_first(part)

        return sorted(parts, key=main_first)[1:]


def _largest_first(part: Vertices) -> tuple[int, int]:
    return -len(part), int(part[0])
