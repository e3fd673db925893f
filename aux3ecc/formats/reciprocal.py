"""Decide whether u-v and v-u, when a file lists both, are two edges or one.

Such a pair of vertices is *reciprocal*. In a multigraph its two entries are parallel edges. In a
list of arcs, such as a road map with both directions of each street, they are one edge. The choice
changes the edge connectivity.

Here an *arc* is an edge in the direction that the file gives it. It runs *upward* if u < v and
*downward* if u > v. A self-loop does neither.
"""

from dataclasses import replace

import numpy as np

from aux3ecc.formats.source import Source
from aux3ecc.formats.spelling import edge_text
from aux3ecc.graph import BLOCK, Graph
from aux3ecc.support.array_types import Integers, Mask
from aux3ecc.support.arrays import frozen, pair_keys, sorted_pairs
from aux3ecc.support.text import counted, option

# Lists of arcs have far more edges with a reverse than this, and lists of parallel lines far fewer.
MAX_SHARE_WITH_REVERSE = 0.1


def resolve_reciprocal_edges(source: Source, graph: Graph, policy: str) -> Graph:
    """Return the graph that remains under `policy`, which is a value of `options.Reciprocal`."""
    # An arc's key is that of its pair, with the direction appended as the lowest bit. So the keys
    # of u-v and v-u differ in that bit only, and end up side by side.
    keys = _arc_keys(graph)
    keys.sort()
    blocks = (keys[start : start + BLOCK + 1] for start in range(0, len(keys) + 1, BLOCK))
    reciprocal = np.concatenate([block[:-1][block[1:] ^ block[:-1] == 1] for block in blocks])
    if not len(reciprocal):
        return replace(graph, notes=(*graph.notes, "directions ignored"))

    listed = f"{counted(len(reciprocal), 'pair')} listed in both directions"
    if policy == "merge":
        kept = _kept_by_merging(graph)
        return replace(
            graph,
            edges=frozen(graph.edges[kept]),
            edge_names=None if graph.edge_names is None else frozen(graph.edge_names[kept]),
            notes=(*graph.notes, f"directions ignored; {listed} merged"),
        )
    if policy == "directed" or (policy == "unknown" and _are_common(keys, reciprocal)):
        example = edge_text(graph, *divmod(int(reciprocal[0]) // 2, graph.n))
        source.refuse(
            None,
            f"it has {listed}, such as {example:.80}; "
            f"say {option('reciprocal', 'merge')} if the two directions are one edge, "
            f"or {option('reciprocal', 'keep')} if they are parallel edges",
        )
    note = f"directions ignored; {listed} kept as parallel edges (see {option('reciprocal')})"
    return replace(graph, notes=(*graph.notes, note))


def _are_common(keys: Integers, reciprocal: Integers) -> bool:
    with_reverse = np.searchsorted(keys, reciprocal + 2) - np.searchsorted(keys, reciprocal)
    return bool(with_reverse.sum() > MAX_SHARE_WITH_REVERSE * len(keys))


def _arc_keys(graph: Graph) -> Integers:
    """For each arc, 2 * (smaller end * n + larger end), plus 1 if it runs downward."""
    keys = np.empty(len(graph.edges), np.int64)
    for start in range(0, len(keys), BLOCK):
        tails, heads = graph.edges[start : start + BLOCK].T
        block = keys[start : start + BLOCK]
        np.multiply(np.minimum(tails, heads), 2 * graph.n, out=block, dtype=np.int64)
        block += 2 * np.maximum(tails, heads) + (tails > heads)
    return keys


def _kept_by_merging(graph: Graph) -> Mask:
    """For each edge, whether it remains when each arc is merged with one reverse arc.

    A pair keeps the arcs of its commoner direction, or in a tie the upward ones.
    """
    order = sorted_pairs(graph.edges, graph.n)
    arcs = graph.edges.take(order, axis=0)
    starts = np.flatnonzero(np.diff(pair_keys(arcs), prepend=-1))  # of each pair's arcs
    directions = np.sign(arcs[:, 1] - arcs[:, 0])  # 1 for upward, and -1 for downward
    keeps_upward = np.add.reduceat(directions, starts) >= 0
    dropped_direction = np.repeat(np.where(keeps_upward, -1, 1), np.diff(starts, append=len(arcs)))
    kept = np.ones(len(arcs), bool)
    kept[order[directions == dropped_direction]] = False
    return kept
