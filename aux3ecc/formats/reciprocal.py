"""Decide whether u-v and v-u, when a file lists both, are two edges or one.

Such a pair of vertices is *reciprocal*. In a multigraph its two entries are parallel edges. In a
list of arcs, such as a road map with both directions of each street, they are one edge. The choice
changes the edge connectivity, so it is never made in silence.

Here an *arc* is an edge in the direction that the file gives it. It runs *upward* if u < v and
*downward* if u > v. A self-loop does neither.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Counts, EdgeIds, Indices, Mask, VertexPairs
from aux3ecc.support.arrays import frozen, pair_keys, sorted_pairs
from aux3ecc.support.options import option
from aux3ecc.support.text import counted

# A file seems to list arcs if more than one pair of vertices in this many is reciprocal.
RECIPROCAL_ONE_IN = 5


class _ArcsByPair(NamedTuple):
    """The arcs, sorted so that those between the same two vertices stand together."""

    # One entry for each arc, in that order:
    edge_ids: EdgeIds
    is_upward: Mask
    is_downward: Mask
    # One entry for each pair of vertices:
    starts: Indices  # where its arcs start
    n_upward: Counts
    n_downward: Counts


def resolve_reciprocal_edges(source: Source, graph: Graph, policy: str) -> Graph:
    """Return the graph that remains under `policy`, which is a value of `source.Reciprocal`.

    Only "merge" removes edges. "unknown" and "directed" keep them as "keep" does, but may warn,
    and refuse the file if every pair is reciprocal.
    """
    if not _has_reciprocal_pair(graph.edges):
        source.notes.append("directions ignored")
        return graph
    arcs = _group_by_pair(graph)
    n_reciprocal = int(np.count_nonzero((arcs.n_upward > 0) & (arcs.n_downward > 0)))
    listed = f"{counted(n_reciprocal, 'pair')} listed in both directions"
    if policy == "merge":
        source.notes.append(f"directions ignored; {listed} merged")
        kept = _kept_by_merging(arcs)
        names = None if graph.edge_names is None else frozen(graph.edge_names[kept])
        return replace(graph, edges=frozen(graph.edges[kept]), edge_names=names)

    keep, merge = option("reciprocal", "keep"), option("reciprocal", "merge")
    n_pairs_without_loops = np.count_nonzero(arcs.n_upward + arcs.n_downward)
    if policy != "keep" and n_reciprocal == n_pairs_without_loops:
        source.fail(
            None,
            "every pair is listed in both directions, so each may be one edge or two; "
            f"say {keep} or {merge}",
        )
    source.notes.append(
        f"directions ignored; {listed} kept as parallel edges (see {option('reciprocal')})"
    )
    if policy == "directed" or (policy == "unknown" and _seems_to_list_arcs(arcs, n_reciprocal)):
        source.warn(
            None, f"{listed} count as two edges each; say {merge} for two-way streets, or {keep}"
        )
    return graph


def _has_reciprocal_pair(edges: VertexPairs) -> bool:
    """Whether any pair is reciprocal. Most files have none, and this takes only one sort."""
    # An arc's key is that of its pair, with the direction appended as the lowest bit. So the keys
    # of u-v and v-u differ in that bit only, and end up side by side.
    keys = np.sort(2 * pair_keys(edges) + (edges[:, 0] > edges[:, 1]))
    return bool(((keys[1:] ^ keys[:-1]) == 1).any())


def _group_by_pair(graph: Graph) -> _ArcsByPair:
    edge_ids = sorted_pairs(graph.edges, graph.n)
    arcs = graph.edges.take(edge_ids, axis=0)
    starts = np.flatnonzero(np.diff(pair_keys(arcs), prepend=-1))
    is_upward = arcs[:, 0] < arcs[:, 1]
    is_downward = arcs[:, 0] > arcs[:, 1]
    n_upward = np.add.reduceat(is_upward, starts, dtype=np.int32)
    n_downward = np.add.reduceat(is_downward, starts, dtype=np.int32)
    return _ArcsByPair(edge_ids, is_upward, is_downward, starts, n_upward, n_downward)


def _seems_to_list_arcs(arcs: _ArcsByPair, n_reciprocal: int) -> bool:
    """Whether the reciprocal pairs look like two-way streets, more than like parallel edges.

    The parallel edges of a multigraph point either way by chance, so some arcs would repeat. In a
    list of arcs none does, or else reciprocal pairs are common. A single pair shows nothing.
    """
    if n_reciprocal <= 1:
        return False
    are_common = RECIPROCAL_ONE_IN * n_reciprocal > len(arcs.starts)
    return are_common or bool(max(arcs.n_upward.max(), arcs.n_downward.max()) == 1)


def _kept_by_merging(arcs: _ArcsByPair) -> Mask:
    """For each edge id, whether the edge remains when each arc is merged with one reverse arc.

    A pair keeps the arcs of its commoner direction, or in a tie the upward ones.
    """
    m = len(arcs.edge_ids)
    arcs_per_pair = np.diff(arcs.starts, append=m)
    keeps_upward = np.repeat(arcs.n_upward >= arcs.n_downward, arcs_per_pair)
    is_dropped = np.where(keeps_upward, arcs.is_downward, arcs.is_upward)
    kept = np.ones(m, bool)
    kept[arcs.edge_ids[is_dropped]] = False
    return kept
