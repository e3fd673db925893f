"""GraphML, and Gephi's GEXF. In both, the vertices are named by their ids.

    <graphml>                                   <gexf>
      <key id="d0" attr.name="label"/>            <graph defaultedgetype="undirected">
      <graph edgedefault="undirected">              <nodes>
        <node id="a">                                 <node id="a" label="Ayr"/>
          <data key="d0">Ayr</data>                   <node id="b"/>
        </node>                                     </nodes>
        <node id="b"/>                              <edges>
        <edge source="a" target="b"/>                 <edge source="a" target="b"/>
      </graph>                                      </edges>
    </graphml>                                    </graph>
                                                </gexf>

Expat parses the file as a stream, so no tree is built. It reads no DTD and no external entity.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from xml.parsers import expat

from aux3ecc.formats.options import SECOND_GRAPH, Options, Parsed, Reciprocal
from aux3ecc.formats.readers.declared import (
    EDGE_ATTRIBUTES_IGNORED,
    NO_RECORD,
    Edges,
    Nodes,
    graph_of_ids,
)
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Source
from aux3ecc.support.text import excerpt

Attributes = dict[str, str]
Meaning = Callable[[Attributes, Attributes], Reciprocal]  # of an edge's reverse, in this <graph>

_REFUSED_TAGS = {
    "hyperedge": "a hyperedge has no place in a multigraph; replace it by <edge> elements",
    "locator": "a <locator> says that the graph is in another file; read that one",
}
# What is inside these describes the graph, and is no part of it.
_DESCRIBING_TAGS = {"data", "key", "desc", "meta", "attributes", "attvalues"}


def read_graphml(source: Source, options: Options) -> Parsed:
    """A graph that is nested in a node adds its nodes and edges to the whole."""

    def meaning(graph: Attributes, edge: Attributes) -> Reciprocal:
        direction = edge.get("directed", graph.get("edgedefault"))
        if direction is None:  # The specification demands one.
            return "unknown"
        return "directed" if direction in ("directed", "true", "1") else "keep"

    return _Reader(source, options, "graphml", meaning).read()


def read_gexf(source: Source, options: Options) -> Parsed:
    """In a dynamic graph, the edges of all times count."""

    def meaning(graph: Attributes, edge: Attributes) -> Reciprocal:
        return (
            "directed" if edge.get("type", graph.get("defaultedgetype")) == "directed" else "keep"
        )

    return _Reader(source, options, "gexf", meaning).read()


class _Reader:
    """Collects the nodes and edges of the file's one graph, as Expat meets their elements."""

    def __init__(self, source: Source, options: Options, root: str, meaning: Meaning) -> None:
        self.source, self.options, self.root, self.meaning = source, options, root, meaning
        self.nodes: Nodes = []
        self.edges: Edges = []
        self.meanings: set[Reciprocal] = set()
        self.prefix, self.n_graphs = "", 0
        # For each open element: the attributes of the nearest <graph>, or None if it only describes
        # one; and the record that takes its data, if that is wanted.
        self.open_elements: list[tuple[Attributes | None, Attributes | None]] = [({}, None)]
        self.titles: Attributes = {}  # of the attributes that the file declares, by their ids
        self.defaults: Attributes = {}  # of the attributes of nodes
        self.last_declared, self.declares_for_nodes = "", False
        self.text_goes_to: tuple[Attributes, str] | None = None
        self.text: list[str] = []
        self.parser = expat.ParserCreate("utf-8")

    def read(self) -> Parsed:
        source, parser = self.source, self.parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = lambda *_: source.refuse(
            parser.CurrentLineNumber,
            "XML entities are refused, because they can expand without bound; write out their text",
        )
        try:
            parser.Parse(_in_declared_encoding(source).data, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            source.refuse(error.lineno, f"truncated or malformed XML: {cause}")
        except KeyError as missing:
            source.refuse(parser.CurrentLineNumber, f"this element has no attribute {missing}")
        if not self.n_graphs:
            source.refuse(source.last_line, "the file has no <graph>")

        nodes, notes = self.nodes, [EDGE_ATTRIBUTES_IGNORED]
        if self.defaults:
            source.check_unpacked_size(len(self.defaults) * len(nodes))
            nodes = [(line, node, {**self.defaults, **record}) for line, node, record in nodes]
        by_strictness: list[Reciprocal] = ["directed", "unknown", "keep"]
        strictest = min(self.meanings, key=by_strictness.index, default=by_strictness[-1])
        return graph_of_ids(source, self.options, nodes, self.edges, strictest, notes)

    def _start(self, name: str, attributes: Attributes) -> None:
        """Take note of an opening tag, and of what the elements inside it inherit.

        They inherit the attributes of their graph, or None inside a mere description, where no tag
        is a node or an edge. And they inherit the record into which their values go, if any.
        """
        line, depth = self.parser.CurrentLineNumber, len(self.open_elements)
        graph, record = self.open_elements[-1]
        if depth > MAX_NESTING:
            self.source.refuse(line, TOO_DEEP)
        if depth == 1:
            self._start_root(line, name)
        tag = name.removeprefix(self.prefix)
        if graph is None or tag in _DESCRIBING_TAGS:
            graph = None
            self._describe(tag, attributes, record)
        elif tag == "edge":
            record = None if self.options.edge_names is None else attributes
            ends = attributes["source"], attributes["target"]
            self.edges.append((line, *ends, record or NO_RECORD))
            self.meanings.add(self.meaning(graph, attributes))
        elif tag == "node":
            record = attributes
            self.nodes.append((line, attributes.pop("id"), record))
        elif tag == "graph":
            graph, record = graph | attributes, None
            self.n_graphs += depth == 2
            if self.n_graphs > 1:
                self.source.refuse(line, SECOND_GRAPH)
        elif tag in _REFUSED_TAGS:
            self.source.refuse(line, _REFUSED_TAGS[tag])
        elif tag.endswith(":position") and record is not None:  # GEXF's x and y
            record.update(attributes)
        self.open_elements.append((graph, record))

    def _start_root(self, line: int, name: str) -> None:
        self.prefix = name.removesuffix(self.root)
        if name.rpartition(":")[2] != self.root:
            self.source.refuse(
                line, f"expected <{self.root}>, found {excerpt(name)}; convert it to GraphML or CSV"
            )

    def _describe(self, tag: str, attributes: Attributes, record: Attributes | None) -> None:
        """Take note of an attribute that is declared, or of its value. Each format has its tags."""
        if tag in ("key", "attributes"):
            owners = attributes.get("for", attributes.get("class", "all"))
            self.declares_for_nodes = owners in ("node", "all")
        if tag in ("key", "attribute") and (key := attributes.get("id")):
            self.last_declared = attributes.get("attr.name", attributes.get("title", key))
            if self.declares_for_nodes or key not in self.titles:
                self.titles[key] = self.last_declared
        elif tag == "default" and self.declares_for_nodes:
            self._keep_text(self.defaults, self.last_declared)
        elif record is not None:
            key = attributes.get("key", attributes.get("for", ""))
            if tag == "attvalue":
                record[self.titles.get(key, key)] = attributes.get("value", "")
            elif tag == "data":
                self._keep_text(record, self.titles.get(key, key))
            elif tag.endswith(":NodeLabel") and not record.get("label"):  # yEd's
                self._keep_text(record, "label")

    def _keep_text(self, record: Attributes, title: str) -> None:
        """Have the text up to the next closing tag stored under this title."""
        self.text_goes_to, self.text = (record, title), []
        self.parser.CharacterDataHandler = self.text.append

    def _end(self, _name: str) -> None:
        self.open_elements.pop()
        if self.text_goes_to is not None:
            record, title = self.text_goes_to
            if text := "".join(self.text).strip():
                record[title] = text
            self.text_goes_to = self.parser.CharacterDataHandler = None


def _in_declared_encoding(source: Source) -> Source:
    # A declaration of UTF-8 or UTF-16 adds nothing to what the bytes show.
    declared = re.match(rb"(?i)<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)", source.raw)
    return (
        replace(source, encoding=declared[1].decode())
        if declared and not source.encoding
        else source
    )
