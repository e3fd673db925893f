"""GFA 1, the format of pangenome graphs. Each line is a record, with tabs between its fields.

    S   a   ACGT
    S   b   TT
    L   a   +   b   +   0M

A *segment* (S) is a named piece of sequence with two *sides*, its start and its end. A *link* (L)
joins a side of one segment to a side of another: the one above joins the end of a to the start of
b. The orientation `-` reverses a segment, and so selects its other side. No other record shapes
the graph.

Segment i has the sides 2i (its start) and 2i + 1 (its end). Files have millions of lines, so they
are taken apart with NumPy, and not line by line.
"""

from dataclasses import replace
from string import ascii_letters
from typing import NamedTuple

import numpy as np

from aux3ecc.engine.union_find import connected_components
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import Source
from aux3ecc.formats.words import numbered_words, words_at
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.support.array_types import Bytes, Indices, Integers, Labels, Mask
from aux3ecc.support.arrays import frozen, pair_keys, sorted_pairs
from aux3ecc.support.text import counted, excerpt

SidePairs = Integers  # shape (links, 2): the two sides that each link joins

# How many fields each type of record needs, including its letter.
MIN_FIELDS = {"S": 3, "L": 5, "C": 7, "J": 6, "P": 3, "W": 7}
GFA2_TYPES = "EFGOU"  # the records that only GFA 2 has
NO_TYPE = 0  # the type of a blank line or a comment

# The positions of fields in a record, whose letter is field 0.
SEGMENT_NAME = (1,)
LINK_SEGMENTS = (1, 3)
LINK_ORIENTATIONS = (2, 4)


def read_gfa(source: Source, options: Options) -> Parsed:
    """Read the graph whose vertices are sides or segments, as the option `gfa` says."""
    records = _Records(source.data)
    _check_records(source, records)
    names, listed_links = _segments_and_links(source, records)
    n_ignored = len(records.lines_of_type("CJ"))
    del records  # Its arrays are several times the size of the graph.
    links = _distinct_links(listed_links, n_sides=2 * len(names))

    notes = []
    if n_ignored:
        notes.append(f"{counted(n_ignored, 'containment or jump record')} ignored")
    if len(links) < len(listed_links):
        notes.append(f"{counted(len(listed_links) - len(links), 'repeated link')} counted once")
    if options.gfa == "segments":
        notes.append("segments are the vertices and links the edges; orientations ignored")
        graph = from_numbers(links >> 1, len(names), np.array(names, object))
    else:
        notes.append("segments are the edges; the sides that links glue together are a vertex")
        graph = _graph_of_sides(names, links)
    return Parsed(graph, notes, declared=True)


def _graph_of_sides(names: list[str], links: SidePairs) -> Graph:
    """Return the graph with an edge for each segment, and a vertex for each set of linked sides.

    An edge has the name of its segment. A vertex is named after its first side, as in `a:end`, and
    `Graph.with_alias` finds it by any other.
    """
    vertex_of_side, n = connected_components(2 * len(names), links[:, 0].copy(), links[:, 1].copy())
    # Vertices are numbered in the order of their first sides, where the running maximum rises.
    first_sides = np.flatnonzero(np.diff(np.maximum.accumulate(vertex_of_side), prepend=-1))
    vertex_names = [
        names[side >> 1] + (":end" if side & 1 else ":start") for side in first_sides.tolist()
    ]
    graph = from_numbers(vertex_of_side.reshape(-1, 2), n, np.array(vertex_names, object))
    return replace(graph, edge_names=frozen(np.array(names, object)))


class _Fields(NamedTuple):
    """Some fields of the file: field i is `data[starts[i]:stops[i]]`."""

    starts: Indices
    stops: Indices


class _Records:
    """Where each line and field of the file is. A line's index is its line number minus 1."""

    def __init__(self, data: bytes) -> None:
        self.data = data + b"\n"  # Now a tab or a newline ends every field.
        self.text: Bytes = np.frombuffer(self.data, np.uint8)
        # The offset of that tab or newline, for all fields of the file in order.
        self.field_stops = np.flatnonzero((self.text == ord("\t")) | (self.text == ord("\n")))

        # For each line: the index of its first field in `field_stops`, and its offsets in `data`.
        last_fields = np.flatnonzero(self.text.take(self.field_stops) == ord("\n"))
        self.first_fields = np.append(0, last_fields[:-1] + 1)
        self.line_stops = self.field_stops[last_fields]
        self.line_starts = np.append(0, self.line_stops[:-1] + 1)

        # A line's type is its first field if that is a single letter, and otherwise NO_TYPE.
        self.types = self.text.take(self.line_starts)
        is_one_byte = self.field_stops[self.first_fields] == self.line_starts + 1
        self.types[~(is_one_byte & _is_one_of(self.types, ascii_letters))] = NO_TYPE

    def line(self, index: int) -> str:
        return self.data[self.line_starts[index] : self.line_stops[index]].decode()

    def lines_of_type(self, letters: str) -> Indices:
        return np.flatnonzero(_is_one_of(self.types, letters))

    def fields(self, lines: Indices, positions: tuple[int, ...]) -> _Fields:
        """Return these fields of each line, line after line. Every line must have them."""
        indices = (self.first_fields[lines, None] + positions).reshape(-1)
        return _Fields(self.field_stops[indices - 1] + 1, self.field_stops[indices])

    def quote(self, fields: _Fields, i: int) -> str:
        """Return field i of `fields`, for a message."""
        return excerpt(self.data[fields.starts[i] : fields.stops[i]].decode())


def _is_one_of(characters: Bytes, wanted: str) -> Mask:
    is_wanted = np.zeros(256, bool)
    is_wanted[list(wanted.encode())] = True
    return is_wanted[characters]


def _check_records(source: Source, records: _Records) -> None:
    """Refuse the file unless each line is blank, a comment, or a whole record of GFA 1."""
    for index in np.flatnonzero(records.types == NO_TYPE).tolist():
        text = records.line(index)
        if text.strip() and not text.lstrip().startswith("#"):
            source.refuse(index + 1, f"expected a record letter and a tab, found {excerpt(text)}")

    headers = records.lines_of_type("H").tolist()
    gfa2_lines = [index for index in headers if "\tVN:Z:2" in records.line(index)]
    gfa2_lines += records.lines_of_type(GFA2_TYPES).tolist()
    if gfa2_lines:
        source.refuse(min(gfa2_lines) + 1, "this is GFA 2; convert it to GFA 1")

    n_fields = np.diff(records.first_fields, append=len(records.field_stops))
    for letter, min_fields in MIN_FIELDS.items():
        lines = records.lines_of_type(letter)
        short_lines = lines[n_fields[lines] < min_fields]
        if len(short_lines):
            source.refuse(short_lines[0] + 1, f"this {letter} record has too few fields")


def _segments_and_links(source: Source, records: _Records) -> tuple[list[str], SidePairs]:
    """Return the names of the segments, and the links."""
    segment_lines = records.lines_of_type("S")
    link_lines = records.lines_of_type("L")
    # A header without segments is the empty graph.
    if not len(segment_lines) and not source.data.lstrip().startswith(b"H"):
        source.refuse(source.last_line, "the file has no segment")

    segments = _linked_segments(source, records, segment_lines, link_lines)
    sides = 2 * segments + _joins_end(source, records, link_lines)
    names = records.fields(segment_lines, SEGMENT_NAME)
    return words_at(records.data, names.starts, names.stops), sides


def _linked_segments(
    source: Source, records: _Records, segment_lines: Indices, link_lines: Indices
) -> Labels:
    """Return the numbers of the two segments that each link names, in the shape (links, 2)."""
    n_segments = len(segment_lines)
    names = _concatenate(
        records.fields(segment_lines, SEGMENT_NAME), records.fields(link_lines, LINK_SEGMENTS)
    )
    # Names are numbered as they appear, and the definitions come first. So segment i gets the
    # number i unless a name is defined twice, and an undefined name gets a number beyond them all.
    numbers, _ = numbered_words(records.data, names.starts, names.stops)
    is_repeated = numbers[:n_segments] != np.arange(n_segments)
    if is_repeated.any():
        i = int(is_repeated.argmax())
        source.refuse(segment_lines[i] + 1, f"segment {records.quote(names, i)} is defined twice")
    linked = numbers[n_segments:]
    is_undefined = linked >= n_segments
    if is_undefined.any():
        i = int(is_undefined.argmax())
        name = records.quote(names, n_segments + i)
        source.refuse(
            link_lines[i // 2] + 1, f"the link names segment {name}, which is not defined"
        )
    return linked.reshape(-1, 2)


def _concatenate(first: _Fields, second: _Fields) -> _Fields:
    return _Fields(np.append(first.starts, second.starts), np.append(first.stops, second.stops))


def _joins_end(source: Source, records: _Records, link_lines: Indices) -> Mask:
    """For the two segments of each link, whether the link joins the end and not the start."""
    orientations = records.fields(link_lines, LINK_ORIENTATIONS)
    signs = records.text.take(orientations.starts)
    is_invalid = (orientations.stops != orientations.starts + 1) | ~_is_one_of(signs, "+-")
    if is_invalid.any():
        i = int(is_invalid.argmax())
        found = records.quote(orientations, i)
        source.refuse(link_lines[i // 2] + 1, f"an orientation is + or -, not {found}")
    # A link leaves a forward segment at its end, and enters a reversed one at its end.
    joins_end: Mask = signs.reshape(-1, 2) == [ord("+"), ord("-")]
    return joins_end


def _distinct_links(sides: SidePairs, n_sides: int) -> SidePairs:
    """Keep the first link between each two sides, with the smaller side first.

    A file may give a link again as its reverse complement, which joins the same sides.
    """
    first, second = sides[:, 0], sides[:, 1]
    links = np.column_stack([np.minimum(first, second), np.maximum(first, second)])
    order = sorted_pairs(links, n_sides)
    repeats = order[np.diff(pair_keys(links.take(order, axis=0)), prepend=-1) == 0]
    return np.delete(links, repeats, axis=0)
