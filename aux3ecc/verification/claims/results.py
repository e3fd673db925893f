"""Read a `Decomposition` or a `Partition` as a claim.

A result gets no more trust than any other claim. It may be uncertified, it may have been made from
another graph, and its attributes may have been changed since. So its `certified` flag and its
certificate are ignored, and each array is checked for range before it is used as an index.

Its vertex numbers and edge ids refer to its own graph. They are matched with the graph under test
by vertex name, so the two may have their vertices and edges in different orders.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from aux3ecc.engine.components import checked_k
from aux3ecc.errors import InputError
from aux3ecc.graph import INT64_LIMIT, Graph, as_graph
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition, cut_ids_in, cut_tree_in
from aux3ecc.support.array_types import Indices, Offsets, VertexPairs, Vertices
from aux3ecc.support.arrays import group_by_key
from aux3ecc.verification.claims.claim import Claim, CutTree, Groups
from aux3ecc.verification.numbering import Numbering


def claim_from_result(result: Result, graph: Graph, with_cut_tree: bool) -> Claim:
    """Return what a result claims: its partition, and any subgraph edges or cut tree."""
    own_graph = as_graph(result.graph)  # This checks the range of its edges.
    numbering = Numbering(graph)
    # For each vertex number of the result, that of the same name in `graph`.
    number_in_graph = numbering.of_names(own_graph.vertices.tolist())

    labels = _checked_indices(result, "labels", stop=own_graph.n)
    if len(labels) != own_graph.n:
        raise InputError("the result is damaged: it does not have one label for each vertex")
    n_components = int(labels.max(initial=-1)) + 1
    members, starts = group_by_key(labels, n_components)
    components = Groups(number_in_graph[members], np.diff(starts))

    claim = Claim(components, numbering.unknown_vertices, k=checked_k(result.k))
    claim.contradiction = _first_that_differs(
        result, {"n_components": n_components, "vertices_by_component": (members, starts)}
    )
    if isinstance(result, Decomposition):
        _add_edges(claim, result, own_graph, number_in_graph)
    is_same_graph = _is_same_graph(own_graph, graph, number_in_graph)
    claim.unchecked = _unchecked(result, is_same_graph)
    if isinstance(result, Partition) and claim.k == 4:
        if with_cut_tree:
            _add_cut_tree(claim, result, number_in_graph[own_graph.edges], is_same_graph)
        else:
            claim.unchecked.insert(0, "cut_tree")
    return claim


def _unchecked(result: Result, is_same_graph: bool) -> list[str]:
    """List what a result holds beyond its claim, so that the verdict does not vouch for it."""
    if isinstance(result, Decomposition):
        unchecked = ["auxiliary_cuts", "edge ids"]  # An edge is checked by its ends alone.
    else:
        unchecked = ["counts", "decomposition"]
    unchecked += ["the order of any list", "the result's certificate"]
    if not is_same_graph:
        unchecked.append("the result's own graph (it differs from this one, at least in order)")
    return unchecked


def _add_edges(
    claim: Claim, result: Decomposition, own_graph: Graph, number_in_graph: Vertices
) -> None:
    """Put the subgraph edges, the bridges and the cycles of a decomposition into its claim."""
    edges, m = own_graph.edges, len(own_graph.edges)
    bridge_ids = _checked_indices(result, "bridge_ids", stop=m)
    cycle_ids = _checked_indices(result, "cycle_ids", stop=m)
    cycle_starts = _checked_cycle_starts(result, len(cycle_ids))
    kept_ids = _checked_indices(result, "kept_ids", stop=m)
    auxiliary = _checked_indices(result, "auxiliary_edges", stop=own_graph.n, row_shape=(2,))

    labels, n_components = result.labels, len(claim.components.sizes)
    kept_order, kept_starts = group_by_key(labels[edges[kept_ids, 0]], n_components)
    auxiliary_order, auxiliary_starts = group_by_key(labels[auxiliary[:, 0]], n_components)

    claim.kept = Groups(number_in_graph[edges[kept_ids[kept_order]]], np.diff(kept_starts))
    claim.auxiliary = Groups(number_in_graph[auxiliary[auxiliary_order]], np.diff(auxiliary_starts))
    claim.bridges = number_in_graph[edges[bridge_ids]]
    claim.cycles = Groups(number_in_graph[edges[cycle_ids]], np.diff(cycle_starts))
    if claim.contradiction is None:
        derived = {
            "n_cycles": len(cycle_starts) - 1,
            "bridges": edges[bridge_ids],
            "kept_by_component": (kept_ids[kept_order], kept_starts),
            "auxiliary_by_component": (auxiliary_order, auxiliary_starts),
        }
        claim.contradiction = _first_that_differs(result, derived)


def _add_cut_tree(claim: Claim, result: Partition, ends: VertexPairs, is_same_graph: bool) -> None:
    """Put the cut tree of a result into its claim. `ends` has those of the result's own edges."""
    nodes = _checked_array(_unproved(result, "cut_tree"), "cut_tree", INT64_LIMIT, (2,))
    edge_ids = _checked_array(_unproved(result, "cut_ids"), "cut_ids", len(ends), (3,))
    if len(nodes) != len(edge_ids) or not np.diff(np.sort(edge_ids)).all():
        raise InputError("the result is damaged: cut_ids must have three edges for each cut")
    # The ids mean nothing in another graph, so there the edges are matched by their ends.
    claim.cut_tree = CutTree(
        nodes.astype(np.int64), edge_ids if is_same_graph else None, ends[edge_ids.reshape(-1)]
    )


def _unproved(result: Partition, attribute: str) -> object:
    """Return `cut_tree` or `cut_ids`. Reading the attribute would have the result prove it."""
    if attribute in vars(result):
        return vars(result)[attribute]
    derive = cut_tree_in if attribute == "cut_tree" else cut_ids_in
    try:
        return derive(result.decomposition, result.arrays)
    except (LookupError, ValueError, TypeError):
        raise InputError(f"the result is damaged: its arrays give no {attribute}") from None


def _checked_indices(
    result: Result, attribute: str, stop: int, row_shape: tuple[int, ...] = ()
) -> Indices:
    return _checked_array(getattr(result, attribute), attribute, stop, row_shape)


def _checked_array(array: object, attribute: str, stop: int, row_shape: tuple[int, ...]) -> Indices:
    """Return the array, or raise InputError unless it holds integers below `stop`."""
    if not isinstance(array, np.ndarray) or array.dtype.kind != "i":
        raise InputError(f"the result is damaged: {attribute} is not an array of signed integers")
    if array.ndim == 0 or array.shape[1:] != row_shape:
        raise InputError(f"the result is damaged: {attribute} has the shape {array.shape}")
    if ((array < 0) | (array >= stop)).any():
        raise InputError(f"the result is damaged: {attribute} has an entry outside 0..{stop - 1}")
    return array


def _checked_cycle_starts(result: Decomposition, n_cycle_edges: int) -> Offsets:
    starts = _checked_indices(result, "cycle_starts", stop=n_cycle_edges + 1)
    spans_all_edges = len(starts) > 0 and starts[0] == 0 and starts[-1] == n_cycle_edges
    if not spans_all_edges or (np.diff(starts) < 0).any():
        raise InputError(
            "the result is damaged: cycle_starts does not divide cycle_ids into cycles"
        )
    return starts


def _first_that_differs(result: Result, derived: Mapping[str, object]) -> str | None:
    """Return the first of these attributes that does not have the value derived for it, if any.

    A result stores or caches them beside the arrays that they follow from. If only one side was
    changed, then checking those arrays says nothing about what the result's methods return.
    """
    for attribute, expected in derived.items():
        if not _equal(getattr(result, attribute), expected):
            return attribute
    return None


def _equal(value: Any, other: Any) -> bool:
    """Whether two numbers, two arrays or two tuples of arrays are equal."""
    if isinstance(value, tuple) and isinstance(other, tuple):
        return len(value) == len(other) and all(map(_equal, value, other))
    return np.array_equal(value, other)


def _is_same_graph(own_graph: Graph, graph: Graph, number_in_graph: Vertices) -> bool:
    """Whether the two have the same vertices and the same edges, both in the same order."""
    same_vertices = np.array_equal(number_in_graph, np.arange(graph.n))
    return same_vertices and np.array_equal(own_graph.edges, graph.edges)
