"""Make the new edges short. The shortest answer is NP-hard to find, so this only improves one.

There are two kinds of *change*. An end moves to the vertex of its class that is nearest to its
partner. Or two edges swap ends, so that an end gets a partner nearby. Each round makes many changes
at once, and then takes back those that leave a set deficient. So the answer always holds.
"""

from functools import cache

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree

from aux3ecc.augmentation.classes import NO_SET, Classes, Ends
from aux3ecc.errors import InternalError
from aux3ecc.places import Places
from aux3ecc.support.array_types import Floats, Indices, Integers, Mask, VertexPairs, Vertices
from aux3ecc.support.arrays import pair_keys

N_NEIGHBOURS = 16
MAX_ROUNDS = 50  # Later ones gain a few per cent at most.
MIN_GAIN = 1e-9  # as a share of the length that a change replaces; less may be a rounding error


def short_tree(classes: Classes, places: Places) -> VertexPairs:
    """For k = 1: join the connected components by a shortest tree among edges that are near."""
    space = places.in_space
    tree = KDTree(space)
    near = _nearest(tree, space)
    candidates = np.column_stack([np.repeat(np.arange(len(near)), near.shape[1]), near.reshape(-1)])
    # The tree's own order passes all vertices, so these reach the components that are far away.
    candidates = np.concatenate(
        [candidates, np.column_stack([tree.indices[:-1], tree.indices[1:]])]
    )
    candidates = candidates[np.diff(classes.node_of.take(candidates))[:, 0] != 0]
    candidates = candidates[np.argsort(places.lengths(*candidates.T), kind="stable")]
    _, firsts = np.unique(pair_keys(classes.node_of.take(candidates)), return_index=True)
    tails, heads = classes.node_of.take(candidates[firsts]).T
    # Their ranks stand for their lengths, since SciPy takes the length 0 for no edge.
    ranks = minimum_spanning_tree(coo_array((firsts + 1.0, (tails, heads)), (classes.n_nodes,) * 2))
    added: VertexPairs = candidates[np.sort(ranks.data).astype(np.int64) - 1]
    return added


def shortened(classes: Classes, places: Places, ends: Ends) -> Vertices:
    """Return the vertices of an answer that is no longer than `ends`, again in pairs."""
    search = _Search(classes, places, ends)
    for _ in range(MAX_ROUNDS):
        if not any([search.move(side=0), search.move(side=1), search.swap()]):
            break
    return search.vertex_of.take(search.order)


def _nearest(tree: KDTree, points: Floats) -> Indices:
    _, near = tree.query(points, np.arange(1, min(N_NEIGHBOURS, tree.n) + 1).tolist())
    return np.asarray(near)


class _Search:
    """New edge e joins the ends `order[2e]` and `order[2e + 1]`. No failed change is retried."""

    def __init__(self, classes: Classes, places: Places, ends: Ends) -> None:
        self.classes, self.places, self.space = classes, places, places.in_space
        self.vertex_of, self.levels = ends.vertices.copy(), ends.levels
        self.order = np.arange(len(self.levels))
        self.failed_moves = self.failed_swaps = np.empty(0, np.int64)  # by their keys
        self.members_at = cache(self._members_at)

    def move(self, side: int) -> bool:
        """Try to move one end of every edge towards the other. Return whether any was tried."""
        ends, partners = self.order[side::2], self.vertex_of.take(self.order[1 - side :: 2])
        olds = self.vertex_of.take(ends)
        news = olds.copy()
        for level in np.unique(self.levels).tolist():
            tree, offsets, can_move = self.members_at(level)
            rows = np.flatnonzero((self.levels.take(ends) == level) & can_move.take(olds))
            _, news[rows] = tree.query(
                np.column_stack([self.space[partners[rows]], offsets[olds[rows]]])
            )
        keys = ends * self.classes.graph.n + news
        gains = _gains(self.places.lengths(olds, partners), self.places.lengths(news, partners))
        moved = np.flatnonzero((gains > 0) & ~np.isin(keys, self.failed_moves))

        proposed = self._added()
        proposed[moved, side] = news[moved]
        holds = self._changes_that_hold(proposed, moved.reshape(-1, 1))
        self.vertex_of[ends[moved[holds]]] = news[moved[holds]]
        self.failed_moves = np.append(self.failed_moves, keys[moved[~holds]])
        return len(moved) > 0

    def _members_at(self, level: int) -> tuple[KDTree, Floats, Mask]:
        """Index the vertices with a further coordinate, which sets the classes far apart."""
        class_of = self.classes.labels[level].take(self.classes.node_of)
        offsets = class_of * (1 + 4 * np.ptp(self.space, axis=0).max())
        can_move = np.bincount(class_of).take(class_of) > 1
        return KDTree(np.column_stack([self.space, offsets])), offsets, can_move

    def swap(self) -> bool:
        """Try to give ends a nearer partner by swaps. Return whether any was tried."""
        at = self.vertex_of.take(self.order)
        near = _nearest(KDTree(self.space[at]), self.space[at])
        a, c = np.repeat(np.arange(len(at)), near.shape[1]), near.reshape(-1)
        b, d = a ^ 1, c ^ 1  # The edges ab and cd become ac and bd.
        lengths = self.places.lengths(at[::2], at[1::2])
        gains = _gains(
            lengths[a // 2] + lengths[c // 2],
            self.places.lengths(at[a], at[c]) + self.places.lengths(at[b], at[d]),
        )
        nodes = self.classes.node_of.take(at)
        keys = pair_keys(self.order.take(np.column_stack([a, c])))
        tried = np.flatnonzero((gains > 0) & (nodes[a] != nodes[c]) & (nodes[b] != nodes[d]))
        tried = tried[~np.isin(keys[tried], self.failed_swaps)]
        tried = tried[np.argsort(-gains[tried], kind="stable")]
        tried = tried[_first_for_both(np.column_stack([a, c])[tried] // 2, len(lengths))]

        b, c, proposed = b[tried], c[tried], at.copy()
        proposed[b], proposed[c] = at[c], at[b]
        holds = self._changes_that_hold(proposed.reshape(-1, 2), np.column_stack([b, c]) // 2)
        self.order[b[holds]], self.order[c[holds]] = self.order[c[holds]], self.order[b[holds]]
        self.failed_swaps = np.append(self.failed_swaps, keys[tried[~holds]])
        return len(tried) > 0

    def _changes_that_hold(self, proposed: VertexPairs, changes: Indices) -> Mask:
        """Mark changes that can be made together. Each row of `changes` has the edges of one.

        A set can only have become deficient by losing an edge that left it. So each pass takes
        back at least one change.
        """
        added, holds = self._added(), np.ones(len(changes), bool)
        old_nodes = self.classes.node_of.take(added)
        while (self.classes.node_of.take(proposed) != old_nodes).any():
            augmented = self.classes.after_adding(proposed)
            if augmented.n_nodes == 1:
                break
            sets = augmented.smallest_deficient_sets()
            before = sets.take(old_nodes[changes])
            after = sets.take(self.classes.node_of.take(proposed[changes]))
            is_harmless = (_sets_left(before) == _sets_left(after)).all(axis=1)
            if is_harmless.all():
                raise InternalError("the edges that were to be shortened leave a set deficient")
            holds &= is_harmless
            proposed[changes[~holds]] = added[changes[~holds]]
        return holds

    def _added(self) -> VertexPairs:
        return self.vertex_of.take(self.order).reshape(-1, 2)


def _gains(before: Floats, after: Floats) -> Floats:
    return before * (1 - MIN_GAIN) - after


def _sets_left(sets: Integers) -> Integers:
    """For each change, the sets that its edges leave, sorted. `sets` has those of their ends."""
    leaving = np.where(sets[..., :1] != sets[..., 1:], sets, NO_SET)
    return np.sort(leaving.reshape(len(sets), -1), axis=1)


def _first_for_both(pairs: Indices, n_edges: int) -> Mask:
    """Mark each pair of edges that comes before all others with either of them."""
    ranks, first = np.arange(len(pairs)).reshape(-1, 1), np.full(n_edges, len(pairs))
    np.minimum.at(first, pairs, ranks)
    is_first: Mask = (first[pairs] == ranks).all(axis=1)
    return is_first
