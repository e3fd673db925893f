"""Check a certificate for the k-edge-connected components of a graph, for k from 1 to 4.

Such a certificate is one for k = 3 with further fields. certificate.py checks conditions 1 to 9,
which prove the 3-edge-connected components, their cactus and their auxiliary edges. This file
relies on that, and adds conditions 10 to 12 for k = 1 and 2, and 13 to 21 for k = 4. docs/four.md
has the same numbers and names, a worked example, and the proofs.

Edge e has the *arcs* 2e and 2e + 1, one in each direction. The other terms are for k = 4:

- The *union* is the graph of all auxiliary subgraphs: the edges within 3-edge-connected components,
  less the self-loops, and the auxiliary edges. It has the input's 4-edge-connected components.
- The *cut tree* is a forest whose edges, the *cuts*, are claimed to be 3-cuts of the union. Each
  vertex is in one of its *nodes*. The vertices of a node are claimed to be a component.
- A cut joins a lower node to an upper one, and has a *stand-in* in each: a new vertex that takes
  the place of everything beyond the cut. The input's own vertices are *real*.
- An edge that crosses j cuts falls into j + 1 *segments*, which end at stand-ins. The real
  vertices, stand-ins and segments of one node are a graph, its *piece*.
- Every vertex has a *rank*, and is *earlier* than those of a higher rank. A *flow* is four
  edge-disjoint paths from a vertex to earlier ones, and belongs to one arc.
- An arc is *good* if it leads to an earlier vertex or has a flow. Good arcs show that no 3-cut is
  left in a piece. A vertex needs four of them, or a *majority*: more than half of its arcs, or in
  some cases just half.

The time is that of sorting the certificate. The tests are in tests/oracles/test_components.py.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .certificate import (
    Arcs,
    Integers,
    Mapper,
    Mask,
    Rejected,
    VertexPairs,
    edge_ids_of,
    heads_of,
    mask_of,
    read_field,
    require,
    run_steps,
    tails_of,
)
from .certificate import find_error as find_error_for_three

BLOCK = 1 << 15  # about how many arcs of paths to take at a time, so that they stay in the cache
PATHS_PER_FLOW = 4


class FourFields(NamedTuple):
    """The arrays that a certificate adds for k = 4, once they have passed condition 13.

    With r 3-edge-connected components, the nodes 0..r-1 are roots, and r + c is the lower node of
    cut c. That cut's stand-ins are 2c in its lower node and 2c + 1 in its upper node. Among the
    vertices of the pieces, stand-in s has the number n + s.
    """

    subgraph_arcs: Arcs  # one arc of each edge of the union; this orders and directs those edges
    nodes: Integers  # for each real vertex, its node
    uppers: Integers  # for each cut, its upper node
    crossed: Integers  # for each crossing of a cut, the position of its edge in subgraph_arcs
    stand_ins: Integers  # for each crossing, the stand-in at which the edge leaves a node
    ranks: Integers  # for each real vertex, and then for each stand-in
    flow_arcs: Arcs  # for each flow, the arc of a segment that it belongs to
    path_arcs: Arcs  # the paths of all flows, one after another, as arcs of segments
    path_sizes: Integers  # for each path, how many arcs it has


class Flows(NamedTuple):
    """Some consecutive flows. Flow f has the paths 4f to 4f + 3."""

    flow_arcs: Arcs
    path_arcs: Arcs
    path_starts: Integers  # path p is path_arcs[path_starts[p] : path_starts[p + 1]]


class Pieces(NamedTuple):
    """The pieces of a certificate that has passed conditions 13 to 21. cut_tree.py checks more."""

    n_real: int  # the real vertices come first, and then the stand-ins
    nodes: Integers  # for each vertex, its node
    n_good_arcs: Integers  # for each vertex, how many leave it
    segments: VertexPairs
    is_empty: Mask  # for each node, whether it has no real vertex


def find_error(
    n: int, edges: VertexPairs, k: int, certificate: Mapping[str, Any], *, mapper: Mapper = map
) -> str | None:
    """Return why `certificate` does not prove its answer for this graph and k, or None if it does.

    Parameters
    ----------
    n : int
        The vertices are 0..n-1.
    edges : ndarray of shape (m, 2)
        The two ends of each edge.
    k : int
        From 1 to 4.
    certificate : mapping
        By name, the arrays for k = 3 and those that this k adds.
    mapper : callable, default `map`
        It runs the steps of the check. One that uses threads must return what `map` would.

    Returns
    -------
    str or None
        None proves that two vertices share a k-edge-connected component exactly when they have the
        same entry in `classes[labels]` for k = 1 or 2, in `labels` for 3, or in `nodes` for 4.

    Examples
    --------
    >>> import aux3ecc
    >>> edges = np.array([(0, 1), (0, 1), (1, 2)])
    >>> result = aux3ecc.components(edges, k=2)
    >>> certificate = {**result.decomposition.arrays, **result.arrays}
    >>> print(find_error(3, edges, 2, certificate))
    None
    >>> find_error(3, edges, 1, certificate)
    'an edge of the cactus leaves its class'
    """
    reason = find_error_for_three(n, edges, certificate, mapper=mapper)
    return reason or check_components(edges, k, certificate, mapper)


def check_components(
    edges: VertexPairs, k: int, certificate: Mapping[str, Any], mapper: Mapper
) -> str | None:
    """Return what `find_error` does, for a certificate that has passed conditions 1 to 9.

    This proves nothing about any other certificate. The engine calls it to avoid a second check.
    """
    try:
        require(k in (1, 2, 3, 4), "k must be 1, 2, 3 or 4")
        if k in (1, 2):
            _check_all_for_one_or_two(edges, k, certificate)
        if k == 4:
            check_all_for_four(edges, certificate, mapper)
    except Rejected as rejection:
        return str(rejection)
    return None


# For k = 1 and 2, a *class* is a set of 3-edge-connected components that is claimed to be one
# k-edge-connected component. The true components are those that the *joining edges* connect: the
# edges of the cactus's cycles, and for k = 1 its bridges too.


def _check_all_for_one_or_two(edges: VertexPairs, k: int, certificate: Mapping[str, Any]) -> None:
    """Raise `Rejected` at the first of conditions 10 to 12 that fails."""
    classes = _check_10_format(certificate)
    joining_arcs = _find_joining_arcs(k, certificate)
    _check_11_joining_edges(edges, certificate["labels"], classes, joining_arcs)
    _check_12_class_count(certificate, classes, joining_arcs)


def _check_10_format(certificate: Mapping[str, Any]) -> Integers:
    """Return `classes`, if it gives each 3-edge-connected component a class that is in range."""
    n_components = len(certificate["levels"])
    classes = read_field(certificate, "classes", below=n_components)
    require(len(classes) == n_components, "there must be one class per 3-edge-connected component")
    return classes


def _find_joining_arcs(k: int, certificate: Mapping[str, Any]) -> Arcs:
    """Return one arc of each joining edge."""
    cycle_arcs: Arcs = certificate["cycle_arcs"]
    if k == 2:
        return cycle_arcs
    return np.concatenate([cycle_arcs, certificate["bridge_arcs"]])


def _check_11_joining_edges(
    edges: VertexPairs, labels: Integers, classes: Integers, joining_arcs: Arcs
) -> None:
    """Both ends of each joining edge are in one class.

    This establishes that no k-edge-connected component is split between classes.
    """
    components_of_ends = labels.take(edges.take(edge_ids_of(joining_arcs), axis=0))
    class_of_u, class_of_v = classes.take(components_of_ends).T
    require(np.array_equal(class_of_u, class_of_v), "an edge of the cactus leaves its class")


def _check_12_class_count(
    certificate: Mapping[str, Any], classes: Integers, joining_arcs: Arcs
) -> None:
    """There are as many classes as k-edge-connected components.

    With condition 11, this establishes that no class holds two of them. They are easy to count:
    by condition 4, the joining edges are a forest once each cycle has lost its closing edge.
    """
    n_cycles = len(certificate["cycle_starts"]) - 1
    n_forest_edges = len(joining_arcs) - n_cycles
    n_trees = len(certificate["levels"]) - n_forest_edges
    n_classes = np.count_nonzero(mask_of(classes, len(classes)))
    require(n_classes == n_trees, "a class is not held together by edges of the cactus")


# The rest is for k = 4.


def check_all_for_four(
    edges: VertexPairs, certificate: Mapping[str, Any], mapper: Mapper
) -> Pieces:
    """Raise `Rejected` unless conditions 13 to 21 hold."""
    n_roots = len(certificate["levels"])
    union = _find_union(edges, certificate)
    fields = _check_13_format(len(union), n_roots, certificate)

    lowers = n_roots + np.arange(len(fields.uppers))
    _check_14_cut_tree(fields, lowers)
    _check_15_three_crossings(fields)

    edge_ends = _listed_ends(union, fields.subgraph_arcs)
    del union  # to save memory
    segments = _find_segments(edge_ends, fields)
    del edge_ends
    nodes = np.concatenate([fields.nodes, _interleave(lowers, fields.uppers)])
    # Each cut of the tree is a 3-cut of the union. So no component is split between nodes.
    _check_16_segments(nodes, segments)

    is_good = _find_good_arcs(fields, segments)
    n_good_arcs = np.bincount(segments.ravel().compress(is_good), minlength=len(nodes))
    is_empty = ~mask_of(fields.nodes, n_roots + len(lowers))
    pieces = Pieces(len(fields.nodes), nodes, n_good_arcs, segments, is_empty)

    # No three segments separate two real vertices of a piece. So no node merges two components.
    _check_17_real_vertices(fields, pieces, is_good)
    _check_18_stand_ins(fields, pieces)
    check_flows = partial(_check_flows, fields, segments)
    run_steps([partial(check_flows, flows) for flows in _blocks_of_flows(fields)], mapper)
    return pieces


def _find_union(edges: VertexPairs, certificate: Mapping[str, Any]) -> VertexPairs:
    """Return the edges of the union: the input's own in their order, then the auxiliary ones."""
    u, v = edges.T
    # By condition 2, the bridges and cycles are the edges between components.
    cactus_arcs = np.concatenate([certificate["bridge_arcs"], certificate["cycle_arcs"]])
    is_kept = ~mask_of(edge_ids_of(cactus_arcs), len(edges)) & (u != v)
    return np.concatenate([edges.compress(is_kept, axis=0), certificate["auxiliary_edges"]])


def _check_13_format(m: int, n_roots: int, certificate: Mapping[str, Any]) -> FourFields:
    """Return the fields, if each has the right type, shape and range. The union has m edges.

    This establishes that `subgraph_arcs` is the whole union, and that all indices are in range.
    """
    n = len(certificate["labels"])
    subgraph_arcs = read_field(certificate, "subgraph_arcs", below=2 * m)
    n_cuts = len(read_field(certificate, "uppers"))
    n_nodes = n_roots + n_cuts
    nodes = read_field(certificate, "nodes", below=n_nodes)
    crossed = read_field(certificate, "crossed", below=m)
    n_segments = m + len(crossed)
    fields = FourFields(
        subgraph_arcs=subgraph_arcs,
        nodes=nodes,
        uppers=read_field(certificate, "uppers", below=n_nodes),
        crossed=crossed,
        stand_ins=read_field(certificate, "stand_ins", below=2 * n_cuts),
        ranks=read_field(certificate, "ranks"),
        flow_arcs=read_field(certificate, "flow_arcs", below=2 * n_segments),
        path_arcs=read_field(certificate, "path_arcs", below=2 * n_segments),
        path_sizes=read_field(certificate, "path_sizes", below=n_segments + 1),
    )
    is_listed = mask_of(edge_ids_of(subgraph_arcs), m)
    require(len(subgraph_arcs) == m and is_listed.all(), "each subgraph edge must be listed once")
    require(len(nodes) == n, "there must be one node per vertex")
    require(len(fields.ranks) == n + 2 * n_cuts, "there must be one rank per vertex and stand-in")
    require(len(fields.stand_ins) == len(crossed), "there must be one stand-in per crossing")
    n_paths = PATHS_PER_FLOW * len(fields.flow_arcs)
    require(len(fields.path_sizes) == n_paths, "there must be four paths per flow")
    require(fields.path_sizes.all(), "a path has no arc")
    require(fields.path_sizes.sum() == len(fields.path_arcs), "the paths do not fit their sizes")
    return fields


def _check_14_cut_tree(fields: FourFields, lowers: Integers) -> None:
    """The upper node of each cut has a smaller number than its lower node.

    No two cuts have the same lower node, so this establishes that the cut tree is a forest.
    """
    require((fields.uppers < lowers).all(), "a cut's upper node does not precede its lower node")


def _check_15_three_crossings(fields: FourFields) -> None:
    """Each cut is crossed three times. This establishes that each stand-in has degree 3."""
    cuts_crossed = fields.stand_ins >> 1
    n_crossings = np.bincount(cuts_crossed, minlength=len(fields.uppers))
    require((n_crossings == 3).all(), "a cut is not crossed exactly three times")


def _listed_ends(union: VertexPairs, subgraph_arcs: Arcs) -> Integers:
    """Return the tail and then the head of each of these arcs, all in one row."""
    return _interleave(tails_of(union, subgraph_arcs), heads_of(union, subgraph_arcs))


def _find_segments(edge_ends: Integers, fields: FourFields) -> VertexPairs:
    """Return the two ends of each segment: edge by edge, and in order along each edge.

    Each crossing puts both stand-ins of its cut into `edge_ends`, before the head of its edge. So
    `u v` becomes `u s t v`, which is read as the segments u-s and t-v.
    """
    n = len(fields.nodes)
    stand_in_pairs = n + _interleave(fields.stand_ins, fields.stand_ins ^ 1)
    head_positions = 2 * fields.crossed.astype(np.int64) + 1
    # Values that are inserted at the same position keep their order.
    return np.insert(edge_ends, np.repeat(head_positions, 2), stand_in_pairs).reshape(-1, 2)


def _check_16_segments(nodes: Integers, segments: VertexPairs) -> None:
    """Both ends of each segment are in one node. `nodes` has those of the stand-ins too.

    So each edge is a walk in the cut tree, from the node of its tail to that of its head. With
    conditions 14 and 15, this establishes that each cut is a 3-cut of the union.
    """
    node_of_u, node_of_v = nodes.take(segments).T
    require(np.array_equal(node_of_u, node_of_v), "an edge jumps between nodes")


def _find_good_arcs(fields: FourFields, segments: VertexPairs) -> Mask:
    """Mark the *good* arcs of segments: those that lead to an earlier vertex, or have a flow."""
    rank_of_u, rank_of_v = fields.ranks.take(segments).T
    # Segment s has the arc 2s from u to v, and the arc 2s + 1 from v to u.
    is_good: Mask = np.column_stack([rank_of_v < rank_of_u, rank_of_u < rank_of_v]).ravel()
    is_good[fields.flow_arcs] = True
    return is_good


def _check_17_real_vertices(fields: FourFields, pieces: Pieces, is_good: Mask) -> None:
    """In each node, at most one real vertex has neither a flow, four good arcs, nor a majority.

    With conditions 19 to 21, this establishes that none of the others can be the earliest vertex of
    a smallest set that three segments cut off. Step D in docs/four.md shows why.
    """
    has_flow = mask_of(tails_of(pieces.segments, fields.flow_arcs), len(pieces.nodes))
    is_proved = has_flow | (pieces.n_good_arcs >= 4) | _has_majority(pieces, is_good)
    exceptions_per_node = np.bincount(fields.nodes.compress(~is_proved[: pieces.n_real]))
    require(
        (exceptions_per_node <= 1).all(),
        "two vertices of one node have neither a flow nor enough good arcs",
    )


def _has_majority(pieces: Pieces, is_good: Mask) -> Mask:
    """Mark the vertices that have a *majority*: four arcs or more, of which most are good.

    Exactly half will do too, if one of the other half leads to a real vertex.
    """
    tails, n_vertices = pieces.segments.ravel(), len(pieces.nodes)
    u_is_real, v_is_real = (pieces.segments < pieces.n_real).T
    leads_to_real = np.column_stack([v_is_real, u_is_real]).ravel()
    wins_a_tie = mask_of(tails.compress(~is_good & leads_to_real), n_vertices)
    n_good = pieces.n_good_arcs
    n_other = np.bincount(tails.compress(~is_good), minlength=n_vertices)
    wins: Mask = (n_good > n_other) | ((n_good == n_other) & wins_a_tie)
    return wins & (n_good + n_other >= 4)


def _check_18_stand_ins(fields: FourFields, pieces: Pieces) -> None:
    """Each stand-in has two good arcs, or else the last rank, so that it is earlier than nothing.

    A stand-in has degree 3, by condition 15, so it cannot have four paths of its own. With
    conditions 19 to 21, two good arcs serve as well. Step D in docs/four.md shows why. A node
    without real vertices cannot merge two components, so its stand-ins are exempt.
    """
    n = len(fields.nodes)
    has_last_rank = fields.ranks[n:] == fields.ranks.max(initial=0)
    is_exempt = pieces.is_empty.take(pieces.nodes[n:])
    require(
        ((pieces.n_good_arcs[n:] >= 2) | has_last_rank | is_exempt).all(),
        "a stand-in has neither two good arcs nor the last rank",
    )


def _blocks_of_flows(fields: FourFields) -> Iterator[Flows]:
    """Yield every flow once, with all its paths, in blocks of about `BLOCK` arcs."""
    path_starts = np.append(0, np.cumsum(fields.path_sizes, dtype=np.int64))
    flow_starts = path_starts[::PATHS_PER_FLOW]
    first_flows = np.searchsorted(flow_starts, np.arange(0, len(fields.path_arcs), BLOCK))
    borders = sorted({*first_flows.tolist(), len(fields.flow_arcs)})
    for first, stop in pairwise(borders):
        starts = path_starts[PATHS_PER_FLOW * first : PATHS_PER_FLOW * stop + 1]
        path_arcs = fields.path_arcs[starts[0] : starts[-1]]
        yield Flows(fields.flow_arcs[first:stop], path_arcs, path_starts=starts - starts[0])


def _check_flows(fields: FourFields, segments: VertexPairs, flows: Flows) -> None:
    _check_19_path_ends(fields, segments, flows)
    check_paths(segments, flows)


def _check_19_path_ends(fields: FourFields, segments: VertexPairs, flows: Flows) -> None:
    """Each path of the flow of an arc x-y starts at a source, and ends earlier than x.

    The source is x. If x is a stand-in, y is a source too.
    """
    x, y = tails_of(segments, flows.flow_arcs), heads_of(segments, flows.flow_arcs)
    is_real = x < len(fields.nodes)
    other_source = np.where(is_real, x, y)
    first_vertices, last_vertices = ends_of_paths(segments, flows)
    require(
        ((first_vertices == x) | (first_vertices == other_source)).all(),
        "a path does not start at a source of its flow",
    )
    require(
        (fields.ranks.take(last_vertices) < fields.ranks.take(x)).all(),
        "a path does not end at an earlier vertex",
    )


def ends_of_paths(segments: VertexPairs, flows: Flows) -> tuple[Integers, Integers]:
    """Return the first and the last vertex of each path. Column f has those of flow f's paths."""
    first_vertices = tails_of(segments, flows.path_arcs.take(flows.path_starts[:-1]))
    last_vertices = heads_of(segments, flows.path_arcs.take(flows.path_starts[1:] - 1))
    return _column_per_flow(first_vertices), _column_per_flow(last_vertices)


def check_paths(segments: VertexPairs, flows: Flows) -> None:
    """Raise `Rejected` unless each flow is four walks that use no segment twice."""
    _check_20_unbroken_paths(segments, flows)
    _check_21_disjoint_paths(segments, flows)


def _check_20_unbroken_paths(segments: VertexPairs, flows: Flows) -> None:
    """Each arc of a path, except the first, starts where the arc before it ends.

    With condition 16, this establishes that each path is a walk within one piece.
    """
    arcs = flows.path_arcs
    meets_next_arc = heads_of(segments, arcs[:-1]) == tails_of(segments, arcs[1:])
    ends_a_path = mask_of(flows.path_starts[1:] - 1, len(arcs))
    require((meets_next_arc | ends_a_path[:-1]).all(), "a path is broken")


def _check_21_disjoint_paths(segments: VertexPairs, flows: Flows) -> None:
    """No flow uses a segment twice, in either direction.

    With conditions 19 and 20, this establishes that each flow is four edge-disjoint paths from its
    sources to earlier vertices.
    """
    flow_sizes = np.diff(flows.path_starts[::PATHS_PER_FLOW])
    # The use of segment s by flow f gets the key f * len(segments) + s, which no other pair has.
    first_keys = np.arange(len(flow_sizes)) * len(segments)
    keys = np.repeat(first_keys, flow_sizes) + edge_ids_of(flows.path_arcs)
    keys.sort(kind="stable")  # this kind is quick on keys that are nearly in order
    require((keys[:-1] != keys[1:]).all(), "a flow uses a segment twice")


def _interleave(a: Integers, b: Integers) -> Integers:
    """Return a[0], b[0], a[1], b[1] and so on, in 64 bits, so that adding to them cannot wrap."""
    return np.stack([a, b], axis=1, dtype=np.int64).ravel()


def _column_per_flow(by_path: Integers) -> Integers:
    """Arrange one value for each path so that column f has the values of flow f's four paths."""
    return by_path.reshape(-1, PATHS_PER_FLOW).T
