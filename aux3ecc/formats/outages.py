"""Read a file of outages. An *outage* is a set of edges that fail together, and takes one line.

    # Blank lines and comments are skipped.
    4 7
    North line, "Lake, circuit 2"

A name may hold spaces or commas, or look like an id or a comment. So nothing is guessed from the
look of a line. It is split in each usual way, and must name edges of the graph in exactly one.
"""

import csv
import re
from typing import NamedTuple

from aux3ecc.formats.source import Source, load
from aux3ecc.graph import Graph
from aux3ecc.support.files import StrPath
from aux3ecc.support.options import option
from aux3ecc.support.text import excerpt

DELIMITERS = ",;\t "  # An error quotes a field as the first of these in the line gives it.
EDGE_ID = re.compile(r"[0-9]{1,18}")
PLAIN_COMMENT = re.compile(r"\s*#+(\s|$)")


class Outage(NamedTuple):
    line: int
    edge_ids: list[int]


class _Edges:
    """Finds the edges that a field of the file can mean."""

    def __init__(self, graph: Graph) -> None:
        self.m = len(graph.edges)
        self.has_names = graph.edge_names is not None
        self.by_name: dict[str, list[int]] = {}
        if graph.edge_names is not None:
            for edge_id, name in enumerate(graph.edge_names.tolist()):
                self.by_name.setdefault(name, []).append(edge_id)
        # Otherwise a mistyped name could pass for a comment.
        self.allows_comments = not any(name.startswith("#") for name in self.by_name)

    def called(self, field: str) -> list[int]:
        if self.has_names:
            return self.by_name.get(field, [])
        return [int(field)] if EDGE_ID.fullmatch(field) and int(field) < self.m else []

    def why_unknown(self, field: str) -> str:
        is_number = re.fullmatch(r"-?[0-9]+", field)
        if self.has_names:
            advice = f"; to give edges by id, leave out {option('edge_names')}" if is_number else ""
            return f"no edge is named {excerpt(field)}{advice}"
        if is_number:
            return f"there is no edge with the id {field:.40}: ids are from 0 and below {self.m}"
        return f"{excerpt(field)} is no edge id; to give edges by name, add {option('edge_names')}"


def read_outages(path: StrPath, graph: Graph, encoding: str | None = None) -> list[Outage]:
    """Return the outages in a file. Raises InputError, with the line, if one cannot be read."""
    source, edges = load(path, encoding), _Edges(graph)
    outages = []
    for line, text in source.lines():
        if edges.allows_comments and text.lstrip().startswith("#"):
            if not PLAIN_COMMENT.match(text):  # It may be #N/A, from a spreadsheet.
                source.refuse(
                    line, "this may be a comment or an outage; put a space after the # of a comment"
                )
        elif text.strip(DELIMITERS) or edges.called(text):  # A spreadsheet's empty row is ",,".
            outages.append(_read_line(source, line, text, edges))
    if not outages:
        source.refuse(None, "the file has no outage; give one set of edges on each line")
    return outages


def _read_line(source: Source, line: int, text: str, edges: _Edges) -> Outage:
    """Return the outage on one line."""
    splittings = _splittings(text.strip())
    known = [fields for fields in splittings if all(map(edges.called, fields))]
    if len(known) > 1:
        source.refuse(line, "this can be split into names in several ways; put each name in quotes")
    if not splittings:
        source.refuse(line, "expected edges with commas or spaces between them, and closed quotes")
    if not known:
        closest = max(splittings, key=lambda fields: sum(bool(edges.called(f)) for f in fields))
        source.refuse(line, edges.why_unknown(next(f for f in closest if not edges.called(f))))

    edge_ids: dict[int, None] = {}  # an ordered set
    for field in known[0]:
        edge_id, *namesakes = edges.called(field)
        if namesakes:
            source.refuse(line, f"{1 + len(namesakes):,} edges are named {excerpt(field)}")
        if edge_id in edge_ids:
            source.refuse(line, f"the edge {excerpt(field)} is repeated")
        edge_ids[edge_id] = None
    return Outage(line, list(edge_ids))


def _splittings(text: str) -> list[list[str]]:
    """Return each different list of fields that the line can be: by one delimiter, or as a whole.

    Empty fields are left out, since a spreadsheet pads its shorter rows with them.

    >>> _splittings('a b,"c,d",')
    [['a b', 'c,d'], ['a', 'b,"c,d",'], ['a b,"c,d",']]
    """
    splittings = []
    absent = "\0"  # A text file has none, so this takes the line as one field.
    for delimiter in [*(d for d in DELIMITERS if d in text), absent]:
        try:
            [row] = csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True)
        except csv.Error:
            continue
        fields = [field.strip() for field in row if field.strip()]
        if fields and fields not in splittings:
            splittings.append(fields)
    return splittings
