"""GraphML, and Gephi's GEXF. In both, the vertices are named by their ids.

    <graphml>                                   <gexf>
      <graph edgedefault="undirected">            <graph defaultedgetype="undirected">
        <node id="a"/> <node id="b"/>               <nodes> <node id="a"/> <node id="b"/> </nodes>
        <edge source="a" target="b"/>               <edges> <edge source="a" target="b"/> </edges>
      </graph>                                    </graph>
    </graphml>                                  </gexf>

Expat parses the file as a stream, so no tree is built. It reads no DTD and no external entity.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from xml.parsers import expat

from aux3ecc.formats.options import SECOND_GRAPH, Options, Parsed, Reciprocal
from aux3ecc.formats.readers.declared import Edges, Nodes, graph_of_ids
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Source
from aux3ecc.support.text import excerpt

Attributes = dict[str, str]

_REFUSED_TAGS = {
    "hyperedge": "a hyperedge has no place in a multigraph; replace it by <edge> elements",
    "locator": "a <locator> says that the graph is in another file; read that one",
}


def read_graphml(source: Source, _options: Options) -> Parsed:
    """A graph that is nested in a node adds its nodes and edges to the whole."""

    def meaning(graph: Attributes, edge: Attributes) -> Reciprocal:
        direction = edge.get("directed", graph.get("edgedefault"))
        if direction is None:  # The specification demands one.
            return "unknown"
        return "directed" if direction in ("directed", "true", "1") else "keep"

    return _read(source, "graphml", {"data", "key", "desc"}, meaning)


def read_gexf(source: Source, _options: Options) -> Parsed:
    """In a dynamic graph, the edges of all times count."""

    def meaning(graph: Attributes, edge: Attributes) -> Reciprocal:
        return (
            "directed" if edge.get("type", graph.get("defaultedgetype")) == "directed" else "keep"
        )

    return _read(source, "gexf", {"meta", "attributes", "attvalues"}, meaning)


def _read(
    source: Source,
    root: str,
    skip_inside: set[str],
    meaning: Callable[[Attributes, Attributes], Reciprocal],
) -> Parsed:
    """Read the file's one graph. `meaning` says what it means if an edge has a reverse."""
    nodes: Nodes = []
    edges: Edges = []
    meanings: set[Reciprocal] = set()
    # For each open element: the attributes of the nearest <graph>, or None if it is skipped.
    open_elements: list[Attributes | None] = [{}]
    prefix, n_graphs = "", 0
    parser = expat.ParserCreate("utf-8")

    def start(name: str, attributes: Attributes) -> None:
        nonlocal prefix, n_graphs
        line, graph, depth = parser.CurrentLineNumber, open_elements[-1], len(open_elements)
        if depth > MAX_NESTING:
            source.refuse(line, TOO_DEEP)
        if depth == 1:
            prefix = name.removesuffix(root)
            if name.rpartition(":")[2] != root:
                source.refuse(
                    line, f"expected <{root}>, found {excerpt(name)}; convert it to GraphML or CSV"
                )
        tag = name.removeprefix(prefix)
        if graph is None or tag in skip_inside:
            graph = None
        elif tag == "edge":
            edges.append((line, attributes["source"], attributes["target"]))
            meanings.add(meaning(graph, attributes))
        elif tag == "node":
            nodes.append((line, attributes["id"]))
        elif tag == "graph":
            graph, n_graphs = graph | attributes, n_graphs + (depth == 2)
            if n_graphs > 1:
                source.refuse(line, SECOND_GRAPH)
        elif tag in _REFUSED_TAGS:
            source.refuse(line, _REFUSED_TAGS[tag])
        open_elements.append(graph)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.EntityDeclHandler = lambda *_: source.refuse(
        parser.CurrentLineNumber,
        "XML entities are refused, because they can expand without bound; write out their text",
    )
    try:
        parser.Parse(_in_declared_encoding(source).data, True)
    except expat.ExpatError as error:
        source.refuse(error.lineno, f"truncated or malformed XML: {expat.ErrorString(error.code)}")
    except KeyError as missing:
        source.refuse(parser.CurrentLineNumber, f"this element has no attribute {missing}")
    if not n_graphs:
        source.refuse(source.last_line, "the file has no <graph>")
    by_strictness: list[Reciprocal] = ["directed", "unknown", "keep"]
    strictest = min(meanings, key=by_strictness.index, default=by_strictness[-1])
    return graph_of_ids(source, nodes, edges, strictest)


def _in_declared_encoding(source: Source) -> Source:
    # A declaration of UTF-8 or UTF-16 adds nothing to what the bytes show.
    declared = re.match(rb"(?i)<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)", source.raw)
    return (
        replace(source, encoding=declared[1].decode())
        if declared and not source.encoding
        else source
    )
