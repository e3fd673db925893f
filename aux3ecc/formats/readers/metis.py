"""METIS: a header `N M`, and then a line with the neighbours of each of the vertices 1..N.

    % a triangle
    3 3
    2 3
    1 3
    1 2

Each edge is listed at both of its ends, so the lines give *arcs*. A blank line is an isolated
vertex. The header may go on with a format code FMT and a number NCON. The three digits of FMT say
whether each line starts with the vertex's size, whether NCON weights of the vertex come next, and
whether a weight follows each neighbour.
"""

import re
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.integers import COMMENTED, scan
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.readers.counted import COUNT, read_header
from aux3ecc.formats.source import Source
from aux3ecc.graph import from_numbers
from aux3ecc.support.array_types import Counts, Integers, VertexPairs
from aux3ecc.support.arrays import first_difference
from aux3ecc.support.text import counted

_HEADER = rf"{COUNT}\s+{COUNT}(?:\s+(0?[01]{{1,3}})(?:\s+([0-9]{{1,6}}))?)?"
NO_WEIGHTS = "000"
# DIMACS-10 marks a multigraph with this code, which METIS itself uses for the sizes of vertices.
# M then counts the entries of all lines.
MULTIGRAPH = "100"
# A whole field that is a number with a sign, a point or an exponent.
_NON_INTEGER = rb"(?<!\S)(?![0-9]+(?!\S))[-+]?[0-9]*\.?[0-9]+\.?([eE][-+]?[0-9]+)?(?!\S)"


class _Header(NamedTuple):
    line: int
    end: int  # the offset of the next line
    n: int
    m: int
    code: str  # FMT, padded to three digits
    n_vertex_weights: int  # NCON


class _VertexLines(NamedTuple):
    """The lines after the header that are not comments. Line i is that of vertex i + 1."""

    values: Integers  # their fields, line after line
    widths: Counts  # how many fields each has
    line_numbers: Integers


class _LineShape(NamedTuple):
    """Where the neighbours stand among the fields of a line."""

    leading_fields: int  # before the first neighbour
    fields_per_neighbour: int


def read_metis(source: Source, _options: Options) -> Parsed:
    """Read the graph, and refuse a file whose lines do not agree with each other or the header."""
    header = _read_header(source)
    lines = _scan_vertex_lines(source, header)
    is_multigraph = header.code == MULTIGRAPH and len(lines.values) == header.m
    shape = _LineShape(0, 1) if is_multigraph else _line_shape(header)
    notes = [f"line {header.line} is the header N M = {header.n} {header.m}"]
    if shape.leading_fields or shape.fields_per_neighbour > 1:
        notes.append("weights ignored")
    arcs = _arcs(source, header, lines, shape)
    _check_symmetry(source, lines, arcs)
    edges = _edges(source, header, arcs, is_multigraph)
    return Parsed(from_numbers(edges, header.n, np.arange(1, header.n + 1)), notes)


def _read_header(source: Source) -> _Header:
    line, fields, end = read_header(source, _HEADER, "N M [FMT [NCON]]", comment_marks=b"%")
    n, m, code, n_vertex_weights = (int(field or 0) for field in fields)
    source.check_size(line, n, m)
    return _Header(line, end, n, m, f"{code:03}", max(1, n_vertex_weights))


def _line_shape(header: _Header) -> _LineShape:
    has_size, has_vertex_weights, has_edge_weights = (digit == "1" for digit in header.code)
    leading_fields = 1 if has_size else 0
    if has_vertex_weights:
        leading_fields += header.n_vertex_weights
    return _LineShape(leading_fields, fields_per_neighbour=2 if has_edge_weights else 1)


def _scan_vertex_lines(source: Source, header: _Header) -> _VertexLines:
    """Return the lines of the vertices, and refuse a file that has too many or too few."""
    if header.code != NO_WEIGHTS:
        source = _with_integer_weights(source, header.end)
    table = scan(source, header.end, comments=b"%")
    indices = np.flatnonzero(table.widths != COMMENTED)
    line_numbers, widths = indices + table.first_line, table.widths[indices]

    n = header.n
    is_surplus = widths[n:] > 0  # Blank lines after the last vertex do no harm.
    if is_surplus.any():
        source.refuse(
            line_numbers[n + is_surplus.argmax()],
            f"the file has more vertices than the header's {n:,}",
        )
    # If the last vertex is isolated and its blank line has no line end, one line seems missing.
    if len(widths) < n - 1:
        source.refuse(
            source.last_line,
            f"the file ends after {len(widths):,} of the header's {counted(n, 'vertex')}",
        )
    return _VertexLines(table.values, widths[:n], line_numbers[:n])


def _with_integer_weights(source: Source, start: int) -> Source:
    """Return a source in which each negative or fractional number from `start` on has become 0.

    The scanner reads only integers. Such a number can only be a weight, whose value is ignored. If
    it stands in place of a neighbour, the 0 is refused later, since it is not a vertex.
    """
    body = source.data[start:]
    if not re.search(rb"[-.eE]", body):
        return source
    return source.with_text(source.data[:start] + re.sub(_NON_INTEGER, b"0", body))


def _arcs(source: Source, header: _Header, lines: _VertexLines, shape: _LineShape) -> VertexPairs:
    """Return an arc from each vertex to each neighbour that it lists, numbered from 0."""
    widths = lines.widths
    neighbour_fields = widths - shape.leading_fields
    lacks_weight = (neighbour_fields < 0) | (neighbour_fields % shape.fields_per_neighbour != 0)
    if lacks_weight.any():
        source.refuse(
            lines.line_numbers[lacks_weight.argmax()],
            f"a weight is missing for the format code {header.code}",
        )

    # For each field: the vertex whose line it is on, and its position after the leading fields.
    tails = np.repeat(np.arange(len(widths), dtype=np.int32), widths)
    line_starts = np.cumsum(widths) - widths
    positions = np.arange(len(tails)) - line_starts[tails] - shape.leading_fields
    is_neighbour = (positions >= 0) & (positions % shape.fields_per_neighbour == 0)
    tails, heads = tails[is_neighbour], lines.values[is_neighbour] - 1

    is_outside = (heads < 0) | (heads >= header.n)
    if is_outside.any():
        i = is_outside.argmax()
        source.refuse(
            lines.line_numbers[tails[i]], f"vertex {heads[i] + 1} is not in 1..{header.n}"
        )
    return np.column_stack([tails, heads])


def _check_symmetry(source: Source, lines: _VertexLines, arcs: VertexPairs) -> None:
    """Refuse the file unless each u lists v as often as v lists u."""
    tails, heads = arcs[:, 0], arcs[:, 1]
    difference = first_difference(arcs[tails < heads], arcs[tails > heads])
    if difference is None:
        return
    low, high, listed_by_low, listed_by_high = difference
    u, v = (low, high) if listed_by_low > listed_by_high else (high, low)
    cause = f"vertex {u + 1} lists {v + 1} more often than {v + 1} lists {u + 1}"
    if v >= len(lines.widths):
        cause += "; the file is truncated"
    else:
        cause += "; list each edge at both of its ends"
    source.refuse(lines.line_numbers[u], cause)


def _edges(source: Source, header: _Header, arcs: VertexPairs, is_multigraph: bool) -> VertexPairs:
    """Return one edge for each two opposite arcs, and the self-loops.

    Some writers list a self-loop once and others twice. The header's M tells which.
    """
    tails, heads = arcs[:, 0], arcs[:, 1]
    once_each: VertexPairs = arcs[tails <= heads]
    if is_multigraph or len(once_each) == header.m:
        return once_each
    loops = arcs[tails == heads]
    if len(arcs) == 2 * header.m and np.array_equal(loops[::2], loops[1::2]):
        return np.concatenate([arcs[tails < heads], loops[::2]])
    source.refuse(
        header.line,
        f"the header promises {counted(header.m, 'edge')}, but the file has {len(once_each):,}; "
        "correct the header, which counts each edge once",
    )
