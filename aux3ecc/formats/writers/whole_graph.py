"""GraphML and DOT: the input with the auxiliary edges added, and a kind for each edge.

Both keep the names of the edges and the labels of the vertices, and GraphML their coordinates.
"""

import math
import re
from collections.abc import Hashable, Iterator
from typing import Literal

import numpy as np

from aux3ecc.attributes import coordinate_keys, label_key
from aux3ecc.formats.spelling import as_text, spell_all_vertices, spell_edge_names
from aux3ecc.formats.writers.rendering import render_rows
from aux3ecc.graph import Graph
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import EdgeIds, VertexPairs
from aux3ecc.support.text import printable

EdgeKind = Literal["kept", "auxiliary", "bridge", "cycle", "loop"]


def edges_by_kind(result: Decomposition) -> Iterator[tuple[EdgeKind, VertexPairs, EdgeIds | None]]:
    """Yield each kind with its edges, and with their ids if they are input edges.

    Every input edge and auxiliary edge is of exactly one kind.
    """
    edges = result.edges
    loop_ids = np.flatnonzero(edges[:, 0] == edges[:, 1])
    yield "kept", edges[result.kept_ids], result.kept_ids
    yield "auxiliary", result.auxiliary_edges, None
    yield "bridge", result.bridges, result.bridge_ids
    yield "cycle", edges[result.cycle_ids], result.cycle_ids
    yield "loop", edges[loop_ids], loop_ids


GRAPHML_HEAD = b"""\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
"""
GRAPHML_KEY = '<key id="{0}" for="{1}" attr.name="{2}" attr.type="{3}"/>\n'
GRAPHML_TAIL = b"</graph>\n</graphml>\n"


def graphml_text(result: Decomposition) -> Iterator[bytes]:
    graph = result.graph
    names, edge_names = spell_all_vertices(graph, _as_xml), spell_edge_names(graph, _as_xml)
    keys = [("component", "node", "component", "int"), ("kind", "edge", "kind", "string")]
    if edge_names is not None:
        keys.append(("edge-name", "edge", "name", "string"))
    node, columns = '<node id="{}"><data key="component">{}</data>', [names, result.labels]
    for key, kind, values in _kept_attributes(graph):
        keys.append((key, "node", key, kind))
        elements = [f'<data key="{key}">{_as_xml(text)}</data>' * bool(text) for text in values]
        node, columns = node + "{}", [*columns, np.array(elements, object)]

    yield GRAPHML_HEAD
    yield "".join(GRAPHML_KEY.format(*key) for key in keys).encode()
    yield b'<graph edgedefault="undirected">\n'
    yield from render_rows(np.column_stack(columns), node + "</node>\n")
    for kind, edges, ids in edges_by_kind(result):
        edge = '<edge source="{}" target="{}">' + f'<data key="kind">{kind}</data>'
        rows = names[edges]
        if edge_names is not None and ids is not None:
            edge += '<data key="edge-name">{}</data>'
            rows = np.column_stack([rows, edge_names[ids]])
        yield from render_rows(rows, edge + "</edge>\n")
    yield GRAPHML_TAIL


def _kept_attributes(graph: Graph) -> Iterator[tuple[str, str, list[str]]]:
    """Yield the labels and the coordinates: the input's own key, their type, and their texts."""
    if key := label_key(graph.attributes):
        labels = graph.attributes[key]
        yield key, "string", [str(labels.get(name, "")) for name in graph.vertices.tolist()]
    if graph.coordinates is not None:
        for key, axis in zip(coordinate_keys(graph.attributes), graph.coordinates.T, strict=True):
            yield key, "double", ["" if math.isnan(x) else str(x) for x in axis.tolist()]


def _as_xml(name: Hashable) -> str:
    """Escape markup, and the white space that a parser would turn into plain spaces."""
    text = printable(as_text(name), keep="\t\n\r")
    return re.sub(r"""[&<>"'\t\n\r]""", lambda match: f"&#{ord(match[0])};", text)


DOT_STYLES: dict[EdgeKind, str] = {
    "kept": "solid",
    "auxiliary": "dotted",
    "bridge": "bold",
    "cycle": "dashed",
    "loop": "solid",
}


def dot_text(result: Decomposition) -> Iterator[bytes]:
    ids = spell_all_vertices(result.graph, _as_dot_id)
    labels = spell_all_vertices(result.graph, _as_dot_label)
    if result.graph.vertex_labels is not None:
        labels = np.array(list(map(_as_dot_label, result.graph.vertex_labels)), object)
    edge_names = spell_edge_names(result.graph, _as_dot_label)
    # Graphviz shows a vertex by its id, but expands what it takes for an escape or an entity.
    needs_labels = ids is not labels and bool((ids != labels).any())
    columns = [ids, result.labels, labels] if needs_labels else [ids, result.labels]
    label = ', label="{}"' if needs_labels else ""
    yield b"graph {\n"
    yield from render_rows(np.column_stack(columns), '  "{}" [component={}' + label + "];\n")
    for kind, edges, edge_ids in edges_by_kind(result):
        edge, rows = '  "{}" -- "{}" ' + f"[kind={kind}, style={DOT_STYLES[kind]}", ids[edges]
        if edge_names is not None and edge_ids is not None:
            edge, rows = edge + ', label="{}"', np.column_stack([rows, edge_names[edge_ids]])
        yield from render_rows(rows, edge + "];\n")
    yield b"}\n"


def _as_dot_id(name: Hashable) -> str:
    r"""The name itself, with its quotes escaped, but for two kinds that DOT cannot hold.

    Graphviz forgets a name that starts with %, and a backslash would escape a quote after it. Both
    get a backslash more.

    >>> print(*map(_as_dot_id, ["AT&T", "C:\\dir", "%5", "C:\\"]))
    AT&T C:\dir \%5 C:\\
    """
    text = printable(as_text(name))
    text = re.sub(r'^(?=%)|(?<!\\)(?=\\(\\\\)*+("|$))', r"\\", text)
    return text.replace('"', '\\"')


def _as_dot_label(name: Hashable) -> str:
    """Escape quotes, and the backslash sequences and HTML entities that Graphviz would expand."""
    text = printable(as_text(name)).replace("\\", "\\\\").replace('"', '\\"')
    return re.sub(r"&(?=#?\w+;)", "&amp;", text)
