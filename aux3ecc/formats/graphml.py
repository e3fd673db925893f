"""GraphML."""

import re
from collections.abc import Callable
from typing import Any
from xml.sax import SAXParseException, handler

from aux3ecc.formats.declared import Edges, Nodes, declared_graph
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Parsed, Source
from aux3ecc.support.text import excerpt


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
    return declared_graph(source, reader.nodes, reader.edges, reader.directed)
