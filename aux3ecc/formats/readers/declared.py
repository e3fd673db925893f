"""Build the graph of a file that declares each node with an id, and then joins the ids by edges.

GraphML, GEXF, GML, node-link JSON, MATPOWER and EPANET are of this kind. NetworkX's readers are not
used: they refuse or merge parallel edges that a file does not announce, and they add nodes that an
edge only mentions.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aux3ecc.attributes import attributes_of, find_key
from aux3ecc.formats.options import Options, Parsed, Reciprocal
from aux3ecc.formats.source import Source
from aux3ecc.graph import from_numbers, from_pairs
from aux3ecc.support.arrays import frozen
from aux3ecc.support.text import excerpt, option

Record = Mapping[str, Any]  # the attributes of a node or an edge
NO_RECORD: Record = {}
EDGE_ATTRIBUTES_IGNORED = "weights and other attributes of edges ignored"

# These are plain tuples because a file may have millions. The line is None where it is not known.
Nodes = list[tuple[int | None, Hashable, Record]]  # line, id, attributes
Edges = list[tuple[int | None, Hashable, Hashable, Record]]  # line, ids of the ends, attributes


def graph_of_ids(
    source: Source,
    options: Options,
    nodes: Nodes,
    edges: Edges,
    reciprocal: Reciprocal,
    notes: Sequence[str] = (),
    names: Sequence[Hashable] | None = None,
) -> Parsed:
    """Return the graph, with its vertices in the order of `nodes`.

    They are named by their ids, unless `names` gives each another name. The file is refused if it
    declares an id twice, or uses one that it does not declare.
    """
    number_of: dict[Hashable, int] = {}
    for number, (line, node, _) in enumerate(nodes):
        if number_of.setdefault(node, number) != number:
            source.refuse(line, f"node {node!r:.60} is declared twice; give each node its own id")
    ends = np.array([number_of.get(node, -1) for _, u, v, _ in edges for node in (u, v)], np.int32)
    if ends.min(initial=0) < 0:
        edge, side = divmod(int(ends.argmin()), 2)
        line, *ids, _ = edges[edge]
        source.refuse(
            line,
            f"edge {edge + 1} names node {ids[side]!r:.60}, which is not declared; "
            "declare it, or correct the edge",
        )
    vertices = from_pairs((), names or number_of).vertices
    records = zip(vertices.tolist(), (record for *_, record in nodes), strict=True)
    graph = replace(
        from_numbers(ends.reshape(-1, 2), len(nodes), vertices), attributes=attributes_of(records)
    )
    if options.edge_names is not None:
        edge_names = _edge_names(source, edges, str(options.edge_names))
        graph = replace(graph, edge_names=frozen(np.array(edge_names, object)))
    return Parsed(graph, notes, reciprocal, declared=True, used=["edge_names"])


def graph_in_service(
    source: Source,
    options: Options,
    nodes: Nodes,
    edges: Edges,
    *,
    edges_off: Collection[int],
    what_is_off: str,
    nodes_off: Collection[Hashable] = (),
    notes: Sequence[str] = (),
    names: Sequence[Hashable] | None = None,
) -> Parsed:
    """`graph_of_ids`, for a network whose edges have an "id", and may be switched off.

    The edges at the positions `edges_off` are left out, unless the user says to ignore the status.
    """
    keeps_all = [str(column).casefold() for column in options.ignore] == ["status"]
    if keeps_all:
        notes = [*notes, f"{what_is_off} kept"]
    elif edges_off or nodes_off:
        nodes = [node for node in nodes if node[1] not in nodes_off]
        edges = [edge for position, edge in enumerate(edges) if position not in edges_off]
        notes = [*notes, f"{what_is_off} left out ({option('ignore', 'status')} keeps all)"]
    options = options._replace(edge_names=options.edge_names or "id")
    parsed = graph_of_ids(source, options, nodes, edges, "keep", notes, names)
    return parsed._replace(used=[*parsed.used, "ignore"]) if keeps_all else parsed


def _edge_names(source: Source, edges: Edges, key: str) -> list[str]:
    names = []
    for number, (line, _, _, record) in enumerate(edges, start=1):
        if (found := find_key(record, key)) is None:
            others = f"; it has {excerpt(', '.join(record), 200)}" if record else ""
            source.refuse(line, f"edge {number} has no attribute {key!r} to name it by{others}")
        names.append(str(record[found]))
    return names
