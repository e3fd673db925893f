"""Complete the certificate for k = 3, by proving that the search missed no bridge and no 2-cut.

The proof gives each edge a *tag*: a 64-bit number, read as a flow along the edge, modulo 2^64.
The tags *balance*, which means that as much flows into each vertex as out of it. Then they sum to
zero across every cut, so a bridge has the tag zero, and the two edges of a 2-cut have the same tag
up to sign. If the checker finds zeros and repeats only where the answer lists such a cut, the
graph has no other.

So the tags should balance, and otherwise look random. This module draws one for each edge, and
then corrects those of the search tree. That takes O(n + m) time. If two tags collide by chance,
the checker rejects the proof, and the caller tries another seed.

Nothing here is trusted: oracles/certificate.py checks the outcome, as docs/certificate.md
explains. Every certified answer in tests/engine/ thereby tests this module.
"""

import numpy as np
from numpy.typing import NDArray

from aux3ecc.engine.three.kernel import END, ENTRY, NO_ARC
from aux3ecc.engine.three.search import SearchTree
from aux3ecc.native import COMPILED, prefetch, runner
from aux3ecc.support.array_types import Arcs, Certificate, Indices, VertexPairs
from aux3ecc.support.arrays import require_range

Tags = NDArray[np.int64]  # tags or sums of tags, modulo 2^64

AHEAD = 24  # how many steps before its use a row is prefetched

# The hash that draws a tag multiplies, and folds the high bits into the low ones, in each round.
HASH_ROUNDS = 3
HASH_MULTIPLIER = 1_540_483_477
HASH_SHIFT = 29
LOW_31_BITS = 0x7FFFFFFF
LOW_32_BITS = 0xFFFFFFFF


def prove(edges: VertexPairs, tree: SearchTree, seed: int) -> Certificate:
    """Return the certificate's fields `tags` and `forest`, the tree arcs with parents first."""
    n, m = len(tree.dfs), len(edges)
    entry, end = tree.node_table[1:, ENTRY].copy(), tree.node_table[1:, END].copy()
    require_range(edges, 0, n, "the ends of edges")
    require_range(tree.dfs, 1, n + 1, "preorder numbers")
    require_range(entry, NO_ARC, 2 * m, "the arcs of the search tree")
    require_range(end, 1, n + 2, "the ends of subtrees")

    tags, outflow = np.empty(m, np.int64), np.zeros(n, np.int64)
    runner(_draw_tags, n + m)(edges, seed, tags, outflow)
    prefix_sums, forest = np.zeros(n + 1, np.int64), np.empty(n, np.int32)
    n_tree_arcs = runner(_balance_tags, n + m)(
        tree.dfs, entry, end, outflow, prefix_sums, tags, forest
    )
    return {"forest": forest[:n_tree_arcs], "tags": tags}


def _draw_tags(edges: VertexPairs, seed: int, tags: Tags, outflow: Tags) -> None:
    """Give each edge a pseudo-random tag, and add up in `outflow` what leaves each vertex.

    The high half of a tag is a hash of the edge's id and the seed. The low half is chosen so that
    low - high^2 is the id. Tags that encode different ids must differ, so the checker need not
    sort these to look for repeats.
    """
    for e in range(len(edges)):
        if COMPILED and e + AHEAD < len(edges):
            prefetch(outflow, edges[e + AHEAD, 0])
            prefetch(outflow, edges[e + AHEAD, 1])
        high = e + 1
        for _ in range(HASH_ROUNDS):
            high = (high + seed) * HASH_MULTIPLIER
            high = (high ^ (high >> HASH_SHIFT)) & LOW_31_BITS
        low = (high * high + e) & LOW_32_BITS
        tags[e] = tag = (high << 32) | low
        u, v = edges[e, 0], edges[e, 1]
        outflow[u] = _to_int64(outflow[u] + tag)
        outflow[v] = _to_int64(outflow[v] - tag)


def _balance_tags(
    dfs: Indices,
    entry: Arcs,
    end: Indices,
    outflow: Tags,
    prefix_sums: Tags,
    tags: Tags,
    forest: Arcs,
) -> int:
    """Correct the tags of the tree edges so that every vertex balances.

    Whatever flows out of a subtree in excess is sent back in along the edge above it. No other
    tree edge leaves that subtree, so the corrections do not disturb each other. A subtree is a
    range in preorder, so its excess is the difference of two `prefix_sums`, which start zeroed.

    `entry` and `end` are the columns ENTRY and END of the search's table, without its row NIL.
    Lists the arcs of the tree in `forest`, and returns how many there are.
    """
    for v in range(len(dfs)):
        prefix_sums[dfs[v]] = outflow[v]
    for i in range(len(dfs)):
        prefix_sums[i + 1] = _to_int64(prefix_sums[i + 1] + prefix_sums[i])
    n_tree_arcs = 0
    for i in range(len(dfs)):
        if COMPILED and i + AHEAD < len(dfs):
            prefetch(tags, entry[i + AHEAD] >> 1)
        arc = entry[i]
        if arc != NO_ARC:
            excess = prefix_sums[end[i] - 1] - prefix_sums[i]
            correction = -excess if arc & 1 else excess  # An odd arc runs against its edge.
            tags[arc >> 1] = _to_int64(tags[arc >> 1] + correction)
            forest[n_tree_arcs] = arc
            n_tree_arcs += 1
    return n_tree_arcs


def _to_int64(number: int) -> int:
    """Wrap a Python integer to a signed 64-bit one. Machine code does that by itself."""
    if COMPILED:
        return number
    return (number + 2**63) % 2**64 - 2**63
