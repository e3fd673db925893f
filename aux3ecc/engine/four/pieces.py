"""Cut the union of the auxiliary subgraphs into pieces, one for each node of the cut tree.

A node's *piece* is the whole graph, with the far side of each of the node's cuts shrunk to one
vertex of degree 3, a *stand-in*. The node's own vertices are called *real*. Two of them have as
many edge-disjoint paths in the piece as in the whole graph. An edge that crosses j cuts passes
through j + 1 pieces, and the stretch of it in each is a *segment*.

Both provers work in the pieces. Building them takes linear time.
"""

from typing import NamedTuple

import numpy as np

from aux3ecc.engine.four import flows
from aux3ecc.engine.four.cuts import CutTree
from aux3ecc.engine.three.kernel import ARC, Adjacency
from aux3ecc.engine.three.search import adjacency_of
from aux3ecc.support.array_types import (
    Counts,
    Indices,
    Labels,
    Mask,
    Offsets,
    VertexPairs,
    Vertices,
)
from aux3ecc.support.arrays import require_range, untrusted_group_by_key

WORK_PER_ARC = 10  # tells `runner` to compile early, as the searches pass each arc many times


class GraphWithCuts(NamedTuple):
    """The union and its cut tree. The tree lists the crossings of an edge from top to bottom."""

    tops: Vertices  # one end of each edge
    bottoms: Vertices  # the other end
    tree: CutTree
    n_roots: int  # how many trees there are: one for each 3-edge-connected component

    @property
    def n_nodes(self) -> int:
        return self.n_roots + len(self.tree.uppers)

    def count_real_vertices(self) -> Counts:
        """Return how many each node has."""
        return np.bincount(self.tree.nodes, minlength=self.n_nodes)

    def nodes_of_stand_ins(self) -> Labels:
        """Cut c has the stand-in 2c in its lower node, and 2c + 1 in its upper one."""
        lowers = np.arange(self.n_roots, self.n_nodes, dtype=np.int32)
        return np.column_stack([lowers, self.tree.uppers]).reshape(-1)


class Pieces(NamedTuple):
    """The pieces that need a proof, side by side in one graph with vertex numbers of its own."""

    outer_numbers: Vertices  # for each vertex, v if it is real vertex v, n + s if stand-in s
    nodes: Labels  # for each vertex, the node of the cut tree whose piece it is in
    is_real: Mask
    first: Offsets
    adjacency: Adjacency  # its column ARC numbers the segments as the certificate does


def build_pieces(graph: GraphWithCuts, needs_proof: Mask) -> Pieces:
    """Split the edges into segments, and keep the pieces of the nodes that need a proof."""
    n = len(graph.tree.nodes)
    nodes = np.concatenate([graph.tree.nodes, graph.nodes_of_stand_ins()])
    is_kept = needs_proof.take(nodes)
    segment_ids, segments = _kept_segments(graph, is_kept)

    outer_numbers = _sorted_for_locality(graph, np.flatnonzero(is_kept))
    inner_numbers = np.zeros(len(nodes), np.int32)
    inner_numbers[outer_numbers] = np.arange(len(outer_numbers), dtype=np.int32)
    ends = inner_numbers.take(segments).reshape(-1)
    del segments, inner_numbers  # to lower the peak of memory
    first, adjacency = adjacency_of(len(outer_numbers), ends, WORK_PER_ARC * len(ends))
    require_range(np.diff(first), flows.MIN_DEGREE, len(ends) + 1, "the degrees in a piece")

    # The certificate counts all segments, so undo the renumbering if any were skipped.
    if segment_ids[-1] >= len(segment_ids):
        arcs = adjacency[:, ARC]
        adjacency[:, ARC] = 2 * segment_ids.take(arcs >> 1) + (arcs & 1)
    return Pieces(outer_numbers, nodes.take(outer_numbers), outer_numbers < n, first, adjacency)


def _stand_ins_at_crossings(tree: CutTree) -> Vertices:
    """Return two vertices for each crossing: where one segment ends, and where the next starts."""
    stand_ins = np.column_stack([tree.stand_ins, tree.stand_ins ^ 1]).reshape(-1)
    vertices: Vertices = len(tree.nodes) + stand_ins
    return vertices


def _kept_segments(graph: GraphWithCuts, is_kept: Mask) -> tuple[Indices, VertexPairs]:
    """Return the ids and the ends of the segments whose vertices are kept.

    Segments are numbered edge by edge, each from top to bottom. Stand-ins are inserted between the
    edge's ends, so that (top, bottom) with one crossing becomes (top, s), (s ^ 1, bottom).
    """
    tree = graph.tree
    edge_ends = np.column_stack([graph.tops, graph.bottoms]).reshape(-1)
    before_bottoms = np.repeat(2 * tree.crossed + 1, 2)
    segments = np.insert(edge_ends, before_bottoms, _stand_ins_at_crossings(tree)).reshape(-1, 2)
    del edge_ends, before_bottoms  # to lower the peak of memory
    ids = np.flatnonzero(is_kept.take(segments[:, 0])).astype(np.int32)
    return ids, segments.take(ids, axis=0)


def _sorted_for_locality(graph: GraphWithCuts, vertices: Vertices) -> Vertices:
    """Sort vertices so that neighbours tend to lie close together in memory.

    Real vertices keep their order, and each stand-in goes beside the bottom of one of its edges.
    """
    tree = graph.tree
    n = len(tree.nodes)
    places = np.arange(n + 2 * len(tree.uppers), dtype=np.int32)
    places[_stand_ins_at_crossings(tree)] = np.repeat(graph.bottoms.take(tree.crossed), 2)
    by_place, _ = untrusted_group_by_key(places.take(vertices), n)
    return vertices.take(by_place)
