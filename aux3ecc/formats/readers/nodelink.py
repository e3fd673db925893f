"""Graphs in JSON. The usual shape is node-link, as NetworkX, d3, Gephi and vis.js write it:

    {"nodes": [{"id": "a"}, {"id": "b"}],
     "links": [{"source": "a", "target": "b"}]}

The list of edges is called "edges" or "links". An edge gives the ids of its ends, or in d3 and
NetworkX 1 their *positions* in the list of nodes. These other shapes are read too:

    {"graph": {"nodes": ...}}           JSON Graph Format
    {"elements": [{"data": ...}]}       Cytoscape
    [{"from": "a", "to": "b"}]          records, which are the rows of a table; also as JSON Lines
    [["a", "b"], ["b", "c"]]            pairs, or another list of rows
    {"a": ["b"], "b": ["a"]}            the neighbours of each vertex

In all but NetworkX's, an edge has a direction unless the file says otherwise.
"""

from collections.abc import Hashable
from itertools import chain

from aux3ecc.formats.options import SECOND_GRAPH, Options, Parsed, Reciprocal
from aux3ecc.formats.readers.arrays import as_name, read_as_table, read_rows
from aux3ecc.formats.readers.declared import (
    EDGE_ATTRIBUTES_IGNORED,
    NO_RECORD,
    Edges,
    Nodes,
    Record,
    graph_of_ids,
)
from aux3ecc.formats.source import Json, Source
from aux3ecc.formats.tables.headers import Certainty, named_pairs
from aux3ecc.graph import from_pairs
from aux3ecc.support.text import counted, excerpt, option

ID_KEYS = ("id", "key", "name", "label")  # the keys that may identify a node, best first
EXPECTED = 'expected a list "nodes" and a list "edges" or "links", or a list of pairs or of records'


def read_json(source: Source, options: Options) -> Parsed:
    """Tell which of the shapes the document has, and read its graph."""
    document = _unwrapped(source, source.json(lines=True))
    if "adjacency" in document:
        source.refuse(1, "this is NetworkX's adjacency JSON; write it with node_link_data instead")
    if "hyperedges" in document:
        source.refuse(1, "a hyperedge has no place in a multigraph; replace it by edges")
    if rows := _rows_of_data_frame(document):
        return read_as_table(source, options._replace(header=True), rows)
    keys: list[str] = [key for key in ("edges", "links") if key in document]
    if not keys:
        keys = [key for key, value in document.items() if _are_records(value) and key != "nodes"]
        if not keys:
            return _read_neighbour_lists(source, document)
    records, nodes = document[keys[0]], document.get("nodes", document.get("vertices"))
    if len(keys) > 1 or not isinstance(records, list) or not isinstance(nodes, list | dict | None):
        source.refuse(1, EXPECTED)
    if nodes is not None:
        return _read_node_link(source, options, document, nodes, records)
    if _are_records(records):
        parsed = read_records(source, options, list(map(_data_of, records)))
    else:
        parsed = read_rows(source, options, records)
    is_directed = document.get("directed") and parsed.reciprocal == "unknown"
    return parsed._replace(reciprocal="directed") if is_directed else parsed


def _unwrapped(source: Source, document: Json) -> dict[str, Json]:
    """Return the object that has the nodes and edges, with what the outer ones say of them."""
    if isinstance(document, dict) and document.keys().isdisjoint({"nodes", "edges", "links"}):
        graphs: Json = document.get("graphs")
        if _are_records(graphs) and len(graphs) > 1:
            source.refuse(1, SECOND_GRAPH)
        inner = (
            graphs[0] if _are_records(graphs) else document.get("elements", document.get("graph"))
        )
        if inner and (isinstance(inner, dict) or "elements" in document):
            return {"edges": [], **document, **_unwrapped(source, inner)}
    if isinstance(document, dict):
        return document
    if not isinstance(document, list):
        source.refuse(1, EXPECTED)
    if document and all(_data_of(element) is not element for element in document):  # Cytoscape
        nodes = [element for element in document if "source" not in element["data"]]
        return {"nodes": nodes or None, "edges": [e for e in document if "source" in e["data"]]}
    return {"edges": document}


def _are_records(value: Json) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _data_of(element: Json) -> Json:
    """Cytoscape keeps the id of a node, and the ends of an edge, under the key "data"."""
    if isinstance(element, dict) and element.keys().isdisjoint({"source", "from", *ID_KEYS}):
        data = element.get("data")
        if isinstance(data, dict) and ("id" in data or "source" in data):
            return data
    return element


def _rows_of_data_frame(document: dict[str, Json]) -> list[Json] | None:
    """The header and the rows, if each key is a column, as pandas writes by default."""
    columns = document.values()
    if not named_pairs(list(document)) or not all(isinstance(c, dict) for c in columns):
        return None
    labels = dict.fromkeys(chain(*columns))
    return [list(document), *([column.get(label) for column in columns] for label in labels)]


def read_records(source: Source, options: Options, records: list[dict[str, Json]]) -> Parsed:
    """Read them as a table whose header is their keys, so that record i is its line i + 1."""
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    source.check_unpacked_size(len(keys) * len(records))
    rows = [keys, *(list(map(record.get, keys)) for record in records)]
    return read_as_table(source, options._replace(header=True), rows)


def _read_node_link(
    source: Source,
    options: Options,
    document: dict[str, Json],
    nodes: list[Json] | dict[str, Json],
    records: list[Json],
) -> Parsed:
    """Join the nodes by id or by position, and then apply what the file says of multiplicity."""
    records = list(map(_data_of, records))
    ids = _ids(source, list(map(_data_of, nodes)))
    attributes = map(_attributes_of_node, nodes.values() if isinstance(nodes, dict) else nodes)
    edges = _edges(source, records)
    notes = []
    if _gives_positions(source, options, ids, edges, is_like_d3="links" in document):
        notes.append("an edge gives the places of its ends in the list of nodes")
        if len(set(ids)) < len(ids):  # They are mere labels, which cannot name the vertices.
            ids = list(range(len(ids)))
        id_of: dict[Hashable, Hashable] = dict(enumerate(ids))
    else:  # Cytoscape's ids are strings, whereas NetworkX writes the ends as they are.
        id_of = {node: node for node in ids}
        by_text = {str(node): node for node in ids}
        others = {end for _, u, v, _ in edges for end in (u, v)} - id_of.keys()
        id_of |= {end: by_text.get(str(end), end) for end in others}
    edges = [(line, id_of[u], id_of[v], record) for line, u, v, record in edges]

    settings = document.get("options")  # This is where graphology has them.
    settings = settings if isinstance(settings, dict) else {}
    is_directed = document.get("directed", settings.get("type") != "undirected")
    is_multigraph = document.get("multigraph", settings.get("multi"))
    if is_multigraph is not None:
        distinct = _distinct_edges(edges, is_multigraph, is_directed)
        if len(distinct) < len(edges):
            notes.append(f"{counted(len(edges) - len(distinct), 'repeated edge')} counted once")
        edges = distinct
    is_directed = is_directed or any(
        record.get("directed") is True for record in map(_as_record, records)
    )
    declared: Nodes = [(None, *node) for node in zip(ids, attributes, strict=True)]
    notes.append(EDGE_ATTRIBUTES_IGNORED)
    reciprocal: Reciprocal = "directed" if is_directed else "keep"
    return graph_of_ids(source, options, declared, edges, reciprocal, notes)


def _as_record(value: Json) -> Record:
    return value if isinstance(value, dict) else NO_RECORD


def _attributes_of_node(node: Json) -> Record:
    """Its keys, and those that Cytoscape, graphology and JSON Graph Format keep a level down."""
    record = dict(_as_record(node))
    for key in ("data", "position", "attributes", "metadata"):
        record |= _as_record(record.get(key))
    record.pop("id", None)
    return record


def _gives_positions(
    source: Source, options: Options, ids: list[Hashable], edges: Edges, is_like_d3: bool
) -> bool:
    """Whether the ends are positions. Small integers could be ids as well."""
    ends = {end for _, u, v, _ in edges for end in (u, v)}
    if not ends or not all(type(end) is int and 0 <= end < len(ids) for end in ends):
        return False
    position_of = {str(node): position for position, node in enumerate(ids)}
    if options.format == "d3" or not any(str(end) in position_of for end in ends):
        return True
    as_ids = {end: position_of.get(str(end), -1) for end in ends}
    if options.format or not is_like_d3 or all(end == position for end, position in as_ids.items()):
        return False
    # NetworkX lists the edges in the order of the nodes that they start from.
    tails = [as_ids[u] for _, u, _, _ in edges]
    if tails != sorted(tails) or -1 in as_ids.values():
        source.refuse(
            None,
            "the ends of the links may be ids, or places in the list of nodes; "
            f"say {option('format', 'nodelink')} for ids, or {option('format', 'd3')} for places",
        )
    return False


def _distinct_edges(edges: Edges, is_multigraph: bool, is_directed: bool) -> Edges:
    """Two edges with the same ends are one, unless in a multigraph they have no or other keys."""
    first_of: dict[Hashable, int] = {}
    for i, (_, u, v, record) in enumerate(edges):
        key: Hashable = None
        if is_multigraph:
            key = repr(record["key"]) if "key" in record else i
        first_of.setdefault(((u, v) if is_directed else frozenset((u, v)), key), i)
    return [edges[i] for i in first_of.values()]


def _ids(source: Source, nodes: list[Json]) -> list[Hashable]:
    """Return the id of each node: the node itself, its value for an id key, or its position."""
    if not _are_records(nodes):
        return [as_name(source, node) for node in nodes]
    key = next((key for key in ID_KEYS if any(key in node for node in nodes)), None)
    if key is None:
        return list(range(len(nodes)))
    for number, node in enumerate(nodes, start=1):
        if key not in node:
            source.refuse(None, f'node {number} has no "{key}"; give every node one')
    return [as_name(source, node[key]) for node in nodes]


def _edges(source: Source, records: list[Json]) -> Edges:
    """Return the ends of each edge: an object, or a list of two ends and perhaps a weight."""
    keys: list[str] | list[int] = [0, 1]
    if records and isinstance(records[0], dict):
        names = list(records[0])
        pairs = named_pairs(names)
        if not pairs or (len(pairs) > 1 and min(pairs.values()) == Certainty.HINT):
            listed = excerpt(", ".join(names), 80)
            source.refuse(
                1, f"cannot tell which of {listed} are the ends; call them source and target"
            )
        keys = [names[index] for index in next(iter(pairs))]
    edges: Edges = []
    for number, record in enumerate(records, start=1):
        is_pair = isinstance(record, list) and len(record) in (2, 3) and keys == [0, 1]
        if not is_pair and not (
            isinstance(record, dict) and keys[0] in record and keys[1] in record
        ):
            source.refuse(None, f"edge {number} does not have two ends")
        u, v = record[keys[0]], record[keys[1]]
        if isinstance(u, dict) and not u.keys().isdisjoint(ID_KEYS):  # d3 has laid the graph out.
            u, v = _ids(source, [u, v])
        edges.append((None, as_name(source, u), as_name(source, v), _as_record(record)))
    return edges


def _read_neighbour_lists(source: Source, document: dict[str, Json]) -> Parsed:
    """Read an object that has a key for each vertex, with the list of its neighbours."""
    if not document or not all(isinstance(value, list) for value in document.values()):
        source.refuse(1, EXPECTED)
    # JSON's keys are strings, so the neighbour 1 is the vertex "1".
    arcs = [(u, str(v)) for u, neighbours in document.items() for v in neighbours]
    unlisted = next((v for _, v in arcs if v not in document), None)
    if unlisted is not None:
        source.refuse(
            1, f"{EXPECTED}; if these are lists of neighbours, give {excerpt(unlisted)} a list too"
        )
    return Parsed(from_pairs(arcs, document), reciprocal="merge")
