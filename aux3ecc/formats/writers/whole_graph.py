"""GraphML and DOT: the input with the auxiliary edges added, and a kind for each edge."""

import re
from collections.abc import Hashable, Iterator
from typing import Literal

import numpy as np

from aux3ecc.formats.spelling import as_text, spell_all_vertices
from aux3ecc.formats.writers.rendering import render_rows
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import VertexPairs
from aux3ecc.support.text import printable

EdgeKind = Literal["kept", "auxiliary", "bridge", "cycle", "loop"]


def edges_by_kind(result: Decomposition) -> Iterator[tuple[EdgeKind, VertexPairs]]:
    """Yield each kind with its edges. Every input edge and auxiliary edge is of exactly one."""
    edges = result.edges
    yield "kept", edges[result.kept_ids]
    yield "auxiliary", result.auxiliary_edges
    yield "bridge", result.bridges
    yield "cycle", edges[result.cycle_ids]
    yield "loop", edges[edges[:, 0] == edges[:, 1]]


GRAPHML_HEAD = b"""\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="component" for="node" attr.name="component" attr.type="int"/>
<key id="kind" for="edge" attr.name="kind" attr.type="string"/>
<graph edgedefault="undirected">
"""
GRAPHML_NODE = '<node id="{}"><data key="component">{}</data></node>\n'
GRAPHML_TAIL = b"</graph>\n</graphml>\n"


def graphml_text(result: Decomposition) -> Iterator[bytes]:
    names = spell_all_vertices(result.graph, _as_xml_attribute)
    yield GRAPHML_HEAD
    yield from render_rows(np.column_stack([names, result.labels]), GRAPHML_NODE)
    for kind, edges in edges_by_kind(result):
        template = '<edge source="{}" target="{}">' + f'<data key="kind">{kind}</data></edge>\n'
        yield from render_rows(names[edges], template)
    yield GRAPHML_TAIL


def _as_xml_attribute(name: Hashable) -> str:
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
    # Graphviz shows a vertex by its id, but expands what it takes for an escape or an entity.
    needs_labels = ids is not labels and bool((ids != labels).any())
    columns = [ids, result.labels, labels] if needs_labels else [ids, result.labels]
    label = ', label="{}"' if needs_labels else ""
    yield b"graph {\n"
    yield from render_rows(np.column_stack(columns), '  "{}" [component={}' + label + "];\n")
    for kind, edges in edges_by_kind(result):
        template = '  "{}" -- "{}" ' + f"[kind={kind}, style={DOT_STYLES[kind]}];\n"
        yield from render_rows(ids[edges], template)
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
