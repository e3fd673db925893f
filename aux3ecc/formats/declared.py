"""Readers for formats that declare nodes and then join them: GraphML, GML, node-link JSON.

NetworkX's readers are not used: they refuse or merge parallel edges that a file does not declare
or that share a key, and add nodes that an edge only mentions.
"""

import gc
import html
import json
import re
from collections.abc import Callable, Hashable, Iterator
from typing import Any
from xml.sax import SAXParseException, handler

import numpy as np

from aux3ecc.formats.edgelist import natural_names
from aux3ecc.formats.source import MAX_NESTING, Parsed, Source
from aux3ecc.graph import from_pairs, numbered
from aux3ecc.output import excerpt

Nodes = list[tuple[int | None, Hashable]]  # line, id
Edges = list[tuple[int | None, Hashable, Hashable]]  # line, source, target

TOO_DEEP = f"nested more than {MAX_NESTING} deep"


def _parsed(
    source: Source, nodes: Nodes, edges: Edges, directed: bool, names: list[Hashable] | None = None
) -> Parsed:
    number: dict[Hashable, int] = {}
    for line, node in nodes:
        if node in number:
            source.fail(line, f"node {node!r:.60} is declared twice")
        number[node] = len(number)
    for i, (line, *ends) in enumerate(edges):
        for node in ends:
            if node not in number:
                source.fail(line, f"edge {i + 1} names node {node!r:.60}, which is not declared")
    pairs = np.array([(number[u], number[v]) for _, u, v in edges], np.int32)
    source.notes.append("weights and other attributes ignored")
    vertices = from_pairs((), names or number).vertices
    return Parsed(numbered(pairs, len(nodes), vertices), "ask" if directed else "keep")


class _GraphML(handler.ContentHandler):
    def __init__(self, source: Source, line: Callable[[], int]) -> None:
        super().__init__()
        self.source, self.line = source, line
        self.nodes: Nodes = []
        self.edges: Edges = []
        self.open: list[str] = []
        self.graphs, self.directed = 0, False

    def startElement(self, name: str, attrs: Any) -> None:
        tag, parent = name.rpartition(":")[2], self.open[-1] if self.open else None
        foreign = "data" in self.open  # a drawing program's own markup
        self.open.append(tag)
        try:
            if len(self.open) > MAX_NESTING:
                self.source.fail(self.line(), TOO_DEEP)
            elif parent is None and tag != "graphml":
                self.source.fail(self.line(), f"expected <graphml>, found {excerpt(name)}")
            elif foreign:
                pass
            elif tag == "hyperedge":
                self.source.fail(self.line(), "a hyperedge has no place in a multigraph")
            elif tag == "graph":
                self.graphs += parent == "graphml"
                self.directed |= attrs.get("edgedefault") == "directed"
                if self.graphs > 1:
                    self.source.fail(self.line(), "a second graph; keep one in each file")
            elif tag == "node":
                self.nodes.append((self.line(), attrs["id"]))
            elif tag == "edge":
                self.edges.append((self.line(), attrs["source"], attrs["target"]))
                self.directed |= attrs.get("directed") in ("true", "1")
        except KeyError as missing:
            self.source.fail(self.line(), f"<{tag}> has no {missing} attribute")

    def endElement(self, name: str) -> None:
        self.open.pop()


def read_graphml(source: Source) -> Parsed:
    from defusedxml import DefusedXmlException, sax

    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)", source.raw)
    if declared and not source.options.encoding and not re.match(rb"(?i)utf-?16", declared[1]):
        source.options = source.options._replace(encoding=declared[1].decode())
        vars(source).pop("data", None)
        source.notes.clear()
    parser: Any = sax.make_parser()
    parser.forbid_external = False  # old files name a DTD, which the next line leaves unread
    parser.setFeature(handler.feature_external_ges, False)
    parser.setContentHandler(reader := _GraphML(source, parser.getLineNumber))
    try:
        parser.feed(source.data.decode())  # as text, so that it is not decoded again
        parser.close()
    except SAXParseException as error:
        source.fail(error.getLineNumber(), f"truncated or malformed XML: {error.getMessage()}")
    except DefusedXmlException:
        source.fail(
            reader.line(), "XML entities are refused, because they can expand without bound"
        )
    if not reader.graphs:
        source.fail(source.last_line, "the file has no <graph>")
    return _parsed(source, reader.nodes, reader.edges, reader.directed)


def _gml_tokens(source: Source) -> Iterator[tuple[int, str]]:
    text, line, position = source.data.decode(), 1, 0
    for match in re.finditer(r'"[^"]*"?|#.*|[\[\]]|[^\s\[\]"]+', text):
        line += text.count("\n", position, match.start())
        position, token = match.start(), match[0]
        if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            source.fail(line, "a string is never closed")
        if token[0] != "#":
            yield line, token


def read_gml(source: Source) -> Parsed:
    nodes: Nodes = []
    edges: Edges = []
    labels: list[str] = []
    graphs: list[dict[str, str]] = []
    path: list[str] = []
    lists: list[tuple[int, dict[str, str]]] = [(1, {})]  # the open ones: first line, plain values

    def field(key: str) -> Hashable:
        if key not in values:
            source.fail(start, f"this {path[-1]} has no {key}")
        return int(values[key]) if re.fullmatch(r"[-+]?[0-9]{1,99}", values[key]) else values[key]

    tokens = _gml_tokens(source)
    for line, key in tokens:
        if key == "]" and path:
            start, values = lists.pop()
            if path == ["graph", "node"]:
                nodes.append((start, field("id")))
                labels += [values["label"]] if "label" in values else []
            elif path == ["graph", "edge"]:
                edges.append((start, field("source"), field("target")))
            elif path == ["graph"]:
                if graphs:
                    source.fail(start, "a second graph; keep one in each file")
                graphs.append(values)
            path.pop()
            continue
        _, value = next(tokens, (line, "]"))
        if not re.fullmatch(r"[^\W\d][\w.-]*", key) or value == "]":
            source.fail(line, f"expected a key and its value, found {excerpt(key)}")
        if value == "[":
            path.append(key)
            lists.append((line, {}))
            if len(path) > MAX_NESTING:
                source.fail(line, TOO_DEEP)
        elif len(path) == 2 and key in ("source", "target") and key in lists[-1][1]:
            source.fail(line, f"a second {key}")
        else:  # the first value wins: some files follow an edge's or node's id with their own
            lists[-1][1].setdefault(key, value.strip('"'))
    if path or not graphs:
        cause = f"inside the list that line {lists[-1][0]} opens" if path else "with no graph"
        source.fail(source.last_line, f"the file ends {cause}")
    labels = [re.sub(r"&#?\w{1,9};", lambda entity: html.unescape(entity[0]), s) for s in labels]
    names = natural_names(labels)
    labelled = len(set(names)) == len(nodes)
    source.notes.append(f"vertices are named by their {'label' if labelled else 'id'}")
    directed = graphs[0].get("directed", "0") != "0"
    return _parsed(source, nodes, edges, directed, names if labelled else None)


def parse_json(source: Source) -> Any:
    """Any JSON document. A key given twice is refused, since one of the two would go unread."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(record := dict(pairs)) < len(pairs):
            source.fail(None, "an object has the same key twice")
        return record

    text, collecting = source.data.decode(), gc.isenabled()
    gc.disable()  # collections take longer than the parsing, and can free nothing
    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        source.fail(error.lineno, f"truncated or malformed JSON: {error.msg}")
    except RecursionError:
        source.fail(1, TOO_DEEP)
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        source.fail(None, "a number has too many digits")
    finally:
        if collecting:
            gc.enable()


def json_name(source: Source, value: Any, depth: int = 0) -> Hashable:
    """A vertex name from JSON, where a tuple was written as a list."""
    if depth > MAX_NESTING:
        source.fail(None, TOO_DEEP)
    if isinstance(value, list):
        return tuple(json_name(source, part, depth + 1) for part in value)
    if not isinstance(value, str | int | float) or value in (np.inf, -np.inf) or value != value:
        source.fail(None, f"{json.dumps(value):.40} cannot name a vertex")
    return value


def read_node_link(source: Source) -> Parsed:
    document = parse_json(source)
    keys = [key for key in ("edges", "links") if isinstance(document, dict) and key in document]
    if len(keys) != 1 or not all(isinstance(document.get(k), list) for k in ("nodes", *keys)):
        source.fail(1, 'expected node-link JSON: a list "nodes", and a list "edges" or "links"')

    def field(kind: str, i: int, record: Any, key: str) -> Hashable:
        if not isinstance(record, dict) or key not in record:
            source.fail(None, f'{kind} {i + 1} has no "{key}"')
        return json_name(source, record[key])

    nodes: Nodes = [(None, field("node", i, r, "id")) for i, r in enumerate(document["nodes"])]
    edges: Edges = [
        (None, field("edge", i, record, "source"), field("edge", i, record, "target"))
        for i, record in enumerate(document[keys[0]])
    ]
    return _parsed(source, nodes, edges, bool(document.get("directed")))
