"""Read a file of outages. An *outage* is a set of edges that fail together, and takes one line.

    # Blank lines and comments are skipped.
    Alder--Birch Cedar--Elm
    North line, "Lake, circuit 2"

An edge is given by its name, or by its two ends. A bare number may be an id, a row or a vertex, so
it is an id only if the user says so, and then no name.

A name may hold spaces or commas, or look like a comment. So nothing is guessed from the look of a
line. It is split in each usual way, and must name edges of the graph in exactly one.
"""

import csv
import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.formats.detection import container_of
from aux3ecc.formats.source import Source
from aux3ecc.formats.spelling import VertexWords
from aux3ecc.graph import Graph
from aux3ecc.support.text import excerpt, option

DELIMITERS = ",;\t "  # An error quotes a field as the first of these in the line gives it.
BETWEEN_ENDS = "--"
MAX_PARTINGS = 20  # that are tried in one field, which may be a whole long line
EDGE_ID = re.compile(r"([0-9]{1,18})(\.0+)?")  # pandas writes floats in a column with gaps
PLAIN_COMMENT = re.compile(r"\s*#+(\s|$)")

Copies = tuple[int, ...]  # the ids of the edges that have one name, or the same two ends


class Outage(NamedTuple):
    line: int
    edge_ids: list[int]


class _Edges:
    """Finds the edges that a field of the file can mean."""

    def __init__(self, graph: Graph, by_id: bool) -> None:
        self.graph, self.by_id = graph, by_id
        self.by_name, self.vertices = graph.ids_by_name, VertexWords(graph)
        # Otherwise a mistyped name could pass for a comment.
        self.allows_comments = not any(name.startswith("#") for name in self.by_name)

    def meanings(self, field: str) -> set[Copies]:
        """What the field may stand for: as an id, as a name, or as two ends."""
        if self.by_id and (number := EDGE_ID.fullmatch(field)):
            return {(int(number[1]),)} if int(number[1]) < len(self.graph.edges) else set()
        found = [self.by_name.get(field, [])]
        for ends in _ways_to_part(field):
            tails, heads = map(self.vertices.meanings, ends)
            if len(tails) == len(heads) == 1:
                found.append(self.graph.ids_between(*tails, *heads))
        return set(map(tuple, filter(None, found)))

    def why_unknown(self, field: str) -> str:
        if partings := _ways_to_part(field):
            ends = partings[0]
            try:
                for end in ends:
                    self.vertices.number_of(end)
            except InputError as error:
                return str(error)
            return f"no edge joins {excerpt(ends[0])} and {excerpt(ends[1])}"
        if self.by_id and EDGE_ID.fullmatch(field):
            return f"there is no edge {field}: the ids are from 0 to {len(self.graph.edges) - 1}"
        cause = f"no edge is named {excerpt(field)}"
        if f"{field}/1" in self.by_name:
            return f"{cause}; its copies are {field}/1, {field}/2 and so on"
        advice = f"give an edge by its ends, as u{BETWEEN_ENDS}v"
        if not self.by_name:
            advice += f", or add {option('edge_names')} for its name"
            if not self.by_id and EDGE_ID.fullmatch(field.split()[0]):
                advice += f", or {option('edge_ids', True)} for its position from 0"
        return f"{cause}; {advice}"


def read_outages(source: Source, graph: Graph, by_id: bool = False) -> list[Outage]:
    """Return the outages in a file. Raises InputError, with the line, if one cannot be read."""
    edges = _Edges(graph, by_id)
    if container_of(source):
        source.refuse(None, "outages are read only from text; save this as CSV, without a header")
    outages = []
    for line, text in source.lines():
        if edges.allows_comments and text.lstrip().startswith("#"):
            if not PLAIN_COMMENT.match(text):  # It may be #N/A, from a spreadsheet.
                source.refuse(
                    line, "this may be a comment or an outage; put a space after the # of a comment"
                )
        elif text.strip(DELIMITERS) or edges.meanings(text):  # A spreadsheet's empty row is ",,".
            fields = _fields_of(source, line, text, edges)
            outages.append(Outage(line, _ids_of(source, line, fields, edges)))
    if not outages:
        source.refuse(None, "the file has no outage; give one set of edges on each line")
    return outages


def _fields_of(source: Source, line: int, text: str, edges: _Edges) -> list[str]:
    """Split a line in the one way that makes each field an edge."""
    splittings = _splittings(text.strip())
    if not splittings:
        source.refuse(line, "expected edges with commas or spaces between them, and closed quotes")
    known = [fields for fields in splittings if all(map(edges.meanings, fields))]
    if not known:
        closest = max(splittings, key=lambda fields: sum(bool(edges.meanings(f)) for f in fields))
        source.refuse(line, edges.why_unknown(next(f for f in closest if not edges.meanings(f))))
    readings = [list(map(edges.meanings, fields)) for fields in known]
    if any(reading != readings[0] for reading in readings):
        source.refuse(line, "this can be split into names in several ways; put each name in quotes")
    return known[0]


def _ids_of(source: Source, line: int, fields: list[str], edges: _Edges) -> list[int]:
    """The edges of an outage. The ends of parallel edges must be given once for each."""
    times: Counter[Copies] = Counter()
    field_of = {}
    for field in fields:
        copies, *others = edges.meanings(field)
        if others:
            source.refuse(line, f"{excerpt(field)} may mean different edges; give ids")
        times[copies] += 1
        field_of[copies] = field

    edge_ids: dict[int, None] = {}  # an ordered set
    for copies, field in field_of.items():
        if len(copies) > 1 and field in edges.by_name:
            source.refuse(line, f"{len(copies):,} edges are named {excerpt(field)}")
        if times[copies] < len(copies):
            source.refuse(
                line,
                f"{excerpt(field)} stands for {len(copies):,} parallel edges; write it that many "
                "times if all fail, and otherwise give names or ids",
            )
        if times[copies] > len(copies) or not edge_ids.keys().isdisjoint(copies):
            source.refuse(line, f"the edge {excerpt(field)} is repeated")
        edge_ids |= dict.fromkeys(copies)
    return list(edge_ids)


def _splittings(text: str) -> list[list[str]]:
    """Return each different list of fields that the line can be: by one delimiter, or as a whole.

    Empty fields are left out, since a spreadsheet pads its shorter rows with them.

    >>> _splittings('a b,"c,d",')
    [['a b', 'c,d'], ['a', 'b,"c,d",'], ['a b,"c,d",']]
    """
    splittings = []
    absent = "\0"  # A text file has none, so this takes the line as one field.
    texts = dict.fromkeys([text, re.sub(r"(?<=\S) ++-- ++", BETWEEN_ENDS, text)])
    for delimiter in [*(d for d in DELIMITERS if d in text), absent]:
        for version in texts:
            try:
                [row] = csv.reader(
                    [version], delimiter=delimiter, skipinitialspace=True, strict=True
                )
            except csv.Error:
                continue
            fields = [field.strip() for field in row if field.strip()]
            if fields and fields not in splittings:
                splittings.append(fields)
    return splittings


def _ways_to_part(field: str) -> list[tuple[str, str]]:
    """The pairs of ends that a field may be. The names may have hyphens of their own.

    >>> _ways_to_part("1---2")
    [('1', '-2'), ('1-', '2')]
    """
    places = (m.start() for m in islice(re.finditer(f"(?={BETWEEN_ENDS})", field), MAX_PARTINGS))
    return [(field[:i].strip(), field[i + len(BETWEEN_ENDS) :].strip()) for i in places]
