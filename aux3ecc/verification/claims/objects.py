"""Read a claim that is given in Python: lists of vertex names, labels, a table or a result.

Any iterable will do for a list, such as a set, a generator or an array, but no text and no mapping.
In these functions, `what` is how an error message refers to the value.
"""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.source import Frame
from aux3ecc.formats.spelling import as_json
from aux3ecc.formats.words import without_repeats
from aux3ecc.graph import Graph, is_missing
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.array_types import AnyArray, Counts, Integers, VertexPairs, Vertices
from aux3ecc.support.arrays import group_by_key
from aux3ecc.support.text import counted, option
from aux3ecc.verification.claims.claim import BridgeClaim, Claim, CutTree, Groups
from aux3ecc.verification.numbering import Numbering

TABLE_COLUMNS = ("vertex", "component")


def claim_from_lists(components: object, edges: object, graph: Graph) -> Claim:
    """Read a list of components, and the list of subgraph edges unless `edges` is None."""
    numbering = Numbering(graph)
    listed = as_list(components, "the components")
    if listed and isinstance(listed[0], int | np.integer):
        raise InputError(
            f"a component must be a list, not {listed[0]}; "
            f"if the claim is a label for each vertex, add {option('labels', True)}"
        )
    groups = read_vertex_lists(numbering, listed, "a component")
    claim = Claim(groups, numbering.unknown_vertices)
    if edges is not None:
        claim.edges = read_edge_list(numbering, edges, "the edges")
    return claim


def claim_from_labels(labels: Any, edges: object, graph: Graph) -> Claim:
    """Read a sequence of labels, and the list of subgraph edges unless `edges` is None."""
    # The index of a Series says whose labels they are.
    if hasattr(labels, "iloc") and list(labels.index) != graph.vertices.tolist():
        raise InputError(
            "the index of the labels is not the graph's vertices in their order; pass a table with "
            "the columns vertex and component, or for labels in that order their to_numpy()"
        )
    values = _as_integer_array(labels)
    if len(values) != graph.n:
        found = f"{counted(len(values), 'label')} for {counted(graph.n, 'vertex')}"
        raise InputError(f"expected one label for each vertex, and found {found}")
    distinct, component_of = np.unique(values, return_inverse=True)
    members, starts = group_by_key(component_of, len(distinct))
    numbering = Numbering(graph)
    claim = Claim(Groups(members, np.diff(starts)), numbering.unknown_vertices)
    if edges is not None:
        claim.edges = read_edge_list(numbering, edges, "the edges")
    return claim


def _as_integer_array(labels: object) -> Integers:
    """Return an array whose entries are equal exactly where the labels are."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iu" and labels.ndim == 1:
        return labels
    items = as_list(labels, "the labels")
    if not all(isinstance(label, int | np.integer) for label in items):
        raise InputError("each label must be an integer")
    # A label may not fit in 64 bits, so the labels are numbered as they appear.
    _, numbers = without_repeats(items)
    return numbers


def claim_from_table(table: Frame, graph: Graph) -> Claim:
    """Read a table like that of `vertex_table`."""
    if sorted(map(str, table.labels)) != sorted(TABLE_COLUMNS):
        raise InputError("a table as a claim must have only the columns vertex and component")
    names, labels = (table.columns[table.labels.index(name)].tolist() for name in TABLE_COLUMNS)
    if any(map(is_missing, labels)):
        raise InputError("a vertex has no component in the table")
    numbering = Numbering(graph)
    return claim_from_rows(numbering, numbering.of_names(names), labels)


def claim_from_rows(numbering: Numbering, vertices: Vertices, labels: list[Hashable]) -> Claim:
    """Return the partition in which vertices with equal labels are together."""
    distinct, numbers = without_repeats(labels)
    order, starts = group_by_key(numbers, len(distinct))
    return Claim(Groups(vertices[order], np.diff(starts)), numbering.unknown_vertices)


def bridges_from_pairs(pairs: object, graph: Graph) -> BridgeClaim:
    """Return the claim in an iterable of pairs of vertex names."""
    numbering = Numbering(graph)
    return BridgeClaim(read_edge_list(numbering, pairs, "the bridges"), numbering.unknown_vertices)


def claim_from_result(result: Result, graph: Graph) -> Claim:
    """Return what a result claims. It may be uncertified, or have been made from another graph.

    So its vertices are matched with those of `graph` by name, and its edges by their ends.
    """
    numbering = Numbering(graph)
    number_in_graph = numbering.of_names(result.vertices.tolist())
    ends = number_in_graph[result.edges]
    n_components = int(result.labels.max(initial=-1)) + 1

    def by_component(items: AnyArray, vertices: Vertices) -> Groups:
        order, starts = group_by_key(result.labels[vertices], n_components)
        return Groups(items[order], np.diff(starts))

    components = by_component(number_in_graph, np.arange(result.graph.n))
    claim = Claim(components, numbering.unknown_vertices, k=result.k)
    unchecked = ["counts", "decomposition"]
    if isinstance(result, Decomposition):
        auxiliary = result.auxiliary_edges
        claim.kept = by_component(ends[result.kept_ids], result.edges[result.kept_ids, 0])
        claim.auxiliary = by_component(number_in_graph[auxiliary], auxiliary[:, 0])
        claim.bridges = ends[result.bridge_ids]
        claim.cycles = Groups(ends[result.cycle_ids], np.diff(result.cycle_starts))
        unchecked = ["auxiliary_cuts", "edge ids"]
    elif isinstance(result, Partition) and result.k == 4:
        claim.cut_tree = CutTree(result.cut_tree, None, ends[result.cut_ids.reshape(-1)])
        unchecked.append("edge ids")
    claim.unchecked = [*unchecked, "the order of any list", "the result's certificate"]
    return claim


def read_vertex_lists(numbering: Numbering, values: list[Any], what: str) -> Groups:
    """Turn lists of vertex names into groups of vertex numbers."""
    lists = _as_lists(values, what)
    return Groups(numbering.of_names(list(chain.from_iterable(lists))), _sizes(lists))


def read_edge_lists(numbering: Numbering, values: list[Any], what: str) -> Groups:
    """Turn lists of edges, each a pair of names, into groups of pairs of vertex numbers."""
    lists = _as_lists(values, what)
    ends = read_vertex_lists(numbering, list(chain.from_iterable(lists)), f"an edge in {what}")
    if (ends.sizes != 2).any():
        raise InputError(f"an edge in {what} is not a pair of vertices")
    return Groups(ends.items.reshape(-1, 2), _sizes(lists))


def read_edge_list(numbering: Numbering, value: object, what: str) -> VertexPairs:
    return read_edge_lists(numbering, [value], what).items


def as_list(value: object, what: str) -> list[Any]:
    """Return the items of `value`, or raise InputError if it cannot stand for a list."""
    if type(value) is list:
        return value
    if isinstance(value, np.ndarray) and value.ndim > 0:
        return list(value.tolist())
    if isinstance(value, str | bytes | Mapping | np.ndarray) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, not {as_json(value):.40}")
    return list(value)


def _as_lists(values: list[Any], what: str) -> list[list[Any]]:
    if set(map(type, values)) <= {list}:  # This saves a call for each edge of a JSON claim.
        return values
    return [as_list(value, what) for value in values]


def _sizes(lists: list[list[Any]]) -> Counts:
    return np.array(list(map(len, lists)), np.int64)
