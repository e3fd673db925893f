"""Find the tags of a certificate. Nothing here is trusted: oracles/certificate.py checks it."""

from typing import NamedTuple

import numpy as np

from aux3ecc.support.arrays import Ints

BLOCK = 1 << 15  # edges at a time, so that temporaries stay in the cache


class SearchTree(NamedTuple):
    """The engine's depth-first forest. Preorder numbers start at 1."""

    dfs: Ints  # by vertex: its preorder number
    entry: Ints  # in preorder: the arc from the parent, or -1 at a root
    end: Ints  # in preorder: one past the last descendant


def prove(edges: Ints, tree: SearchTree, seed: int) -> dict[str, Ints]:
    """Draw a random tag for every edge, then correct the tree edges so that vertices balance."""
    tags = np.empty(len(edges), np.int64)
    outflow = np.zeros(len(tree.dfs), np.int64)
    for start in range(0, len(edges), BLOCK):
        tails, heads = edges[start : start + BLOCK].T.astype(np.intp, order="C")
        # The low half makes the tag spell its edge's id, which spares the checker from sorting it.
        ids = np.arange(start, start + len(tails))
        high = _scrambled(ids + (seed << 32))
        low = (high * high + ids) & 0xFFFFFFFF
        tags[start : start + BLOCK] = drawn = high << 32 | low
        np.add.at(outflow, tails, drawn)
        np.subtract.at(outflow, heads, drawn)

    # A subtree is a range in preorder, so its outflow is a difference of running sums.
    running = np.zeros(len(outflow) + 1, np.int64)
    running[tree.dfs] = outflow
    del outflow
    np.cumsum(running, out=running)
    for start in range(0, len(tree.entry), BLOCK):
        arcs, end = tree.entry[start : start + BLOCK], tree.end[start : start + BLOCK]
        excess = running.take(end - 1) - running[start : start + len(arcs)]
        excess *= np.where(arcs < 0, 0, 1 - 2 * (arcs & 1))  # an odd arc runs against its edge
        if len(tags):
            np.add.at(tags, arcs >> 1, excess)
    return {"forest": tree.entry[tree.entry >= 0], "tags": tags}


def _scrambled(numbers: Ints) -> Ints:
    """31 bits that look random. Importing NumPy's generators takes as long as a small graph."""
    bits = (numbers.view(np.uint64) + 1) * 0x9E3779B97F4A7C15
    bits ^= bits >> 29
    bits *= 0xBF58476D1CE4E5B9
    return (bits >> 33).view(np.int64)
