"""Pair up the lacking ends so that no set stays deficient.

Every set has enough ends. So it stays deficient only if two of them are paired with each other, and
give it no edge that leaves. A pairing by chance has few such pairs, and a few rounds repair those.
"""

import numpy as np

from aux3ecc.augmentation.classes import NO_SET, Classes, Ends
from aux3ecc.graph import from_numbers
from aux3ecc.support.array_types import Indices, Vertices

MAX_ROUNDS = 50


def paired(classes: Classes, ends: Ends) -> Ends:
    """Return the ends in an order in which each two are a new edge. k must be 2 or more."""
    random = np.random.default_rng(0)
    order = random.permutation(len(ends.vertices))
    if len(order) % 2:  # The last edge may end anywhere.
        order = np.append(order, order[0])
    for _ in range(MAX_ROUNDS):
        added = ends.vertices.take(order).reshape(-1, 2)
        augmented = classes.after_adding(added)
        if augmented.n_nodes <= 1:
            break
        # Take one pair from inside each deficient set, and join those sets in a ring instead.
        sets = augmented.smallest_deficient_sets().take(classes.node_of.take(added))
        inside = random.permutation(
            np.flatnonzero((sets[:, 0] == sets[:, 1]) & (sets[:, 0] != NO_SET))
        )
        _, firsts = np.unique(sets[inside, 0], return_index=True)
        slots = 2 * random.permutation(inside[firsts]) + random.integers(2, size=len(firsts))
        order[slots] = order[np.roll(slots, 1)]
    else:
        order = order[_split_off(classes, ends.vertices.take(order))]
    return Ends(ends.vertices.take(order), ends.levels.take(order))


def _split_off(classes: Classes, vertices: Vertices) -> Indices:
    """The slow way, which cannot fail. It is there so that the search ends whatever chance does.

    Join every end to a new *hub*. Then k paths join any two nodes. By Lovász's theorem on splitting
    off, each edge at the hub has a partner such that this stays so when one edge replaces both.
    """
    nodes, hub = classes.node_of.take(vertices).tolist(), classes.n_nodes
    order: list[int] = []

    def stays_connected(pairs: list[int], waiting: list[int]) -> bool:
        ends = [nodes[end] for end in pairs] + [v for end in waiting for v in (nodes[end], hub)]
        edges = np.concatenate([classes.links, np.reshape(ends, (-1, 2))])
        return not Classes(from_numbers(edges, hub + 1), classes.k).node_of[:hub].any()

    waiting = list(range(len(nodes)))
    while waiting:
        end = waiting.pop()
        partner = next(
            other
            for other in waiting
            if stays_connected([*order, end, other], [e for e in waiting if e != other])
        )
        waiting.remove(partner)
        order += end, partner
    return np.array(order, np.int64)
