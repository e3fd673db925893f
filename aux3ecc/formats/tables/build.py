"""Build the graph of two columns of a table."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.parsing.cells import BADLY_QUOTED, SPACES, Row, Table, split_text
from aux3ecc.formats.parsing.headers import Columns
from aux3ecc.formats.parsing.integers import COMMENTED, can_scan, scan
from aux3ecc.formats.parsing.names import natural_names
from aux3ecc.formats.parsing.words import numbered_words, words_at
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.columns import Ends
from aux3ecc.formats.tables.delimiters import marks_of
from aux3ecc.formats.tables.edge_names import read_edge_names
from aux3ecc.formats.tables.layout import Layout, column
from aux3ecc.formats.tables.widths import refuse_rows_without_ends, refuse_uneven_rows
from aux3ecc.graph import Graph, from_ends, from_integers, from_numbers
from aux3ecc.support.text import counted

LARGE = 50_000  # From this many names on, the kernel that numbers them is faster than a dict.


class EdgeList(NamedTuple):
    """A table with its graph. Edge i comes from row i of the body."""

    source: Source
    layout: Layout
    ends: Ends
    graph: Graph
    body: Table | None  # None if the fast path has read it, as plain integers

    @property
    def has_text_names(self) -> bool:
        return self.graph.n > 0 and isinstance(self.graph.vertices.item(0), str)

    def names(self) -> set[str]:
        return set(map(str, self.graph.vertices.tolist()))

    def line_with(self, name: str) -> int:
        """The first line in which this name is an end."""
        assert self.body is not None
        vertex = self.graph.vertices.tolist().index(name)
        return int(self.body.lines[(self.graph.edges == vertex).argmax() // 2])


def build_graph(source: Source, layout: Layout, ends: Ends) -> EdgeList:
    """Read the whole body of the table. Refuse it if a row does not fit."""
    has_edge_names = source.options.edge_names is not None
    graph = None if has_edge_names else _scan_plain_integers(source, layout, ends.columns)
    if graph is not None:
        return EdgeList(source, layout, ends, graph, None)

    data = source.data[layout.offset :]
    body = split_text(
        data, layout.delimiter, layout.first_line, _comments(source, layout, ends.columns)
    )
    if body.badly_quoted is not None:
        source.fail(body.badly_quoted, BADLY_QUOTED)
    refuse_rows_without_ends(source, layout, ends.columns, body)
    refuse_uneven_rows(source, layout, ends.columns, body)
    _note_what_is_ignored(source, len(body.comments), body.widths.max(initial=0))
    graph = _number_names(body, ends.columns)
    if has_edge_names:
        graph = replace(graph, edge_names=read_edge_names(source, layout, ends, body))
    return EdgeList(source, layout, ends, graph, body)


def _note_what_is_ignored(source: Source, n_comments: int, width: int) -> None:
    if n_comments:
        source.notes.append(f"{counted(n_comments, 'comment line')} among the edges skipped")
    if width > 2:
        source.notes.append("weights and other columns ignored")


def _comments(source: Source, layout: Layout, columns: Columns) -> list[int]:
    """Return the offsets of the comment lines within the body.

    Below a header, `#python,#numpy` and `#REF!,2` are rows, and `# note` and `#1,2` are comments.
    """
    marks = tuple(marks_of(source))
    if all(source.data.find(mark.encode(), layout.offset) < 0 for mark in marks):
        return []
    rows = []  # patterns for the lines that start with a mark, and yet are rows
    if layout.header and source.options.comments is None:
        gap = r"[ \t]" if layout.delimiter == SPACES else re.escape(layout.delimiter)
        if layout.delimiter != SPACES:
            rows.append(rf"[#%](?![\s#%]|[0-9]+\s*([,;|\t]|$)).*{gap}")
        if any(name.startswith(marks) for c in columns for name in column(layout.rows, c)):
            rows.append(rf"(?=\S\S).*{gap}")  # Other names start with a mark too.

    any_mark = b"|".join(re.escape(mark.encode()) for mark in marks)
    offsets = []
    for match in re.finditer(
        rb"\n([^\n!-~]*(%b).*)" % any_mark, b"\n" + source.data[layout.offset :]
    ):
        text = match[1].decode()
        if text.lstrip().startswith(marks) and not any(re.match(row, text) for row in rows):
            offsets.append(match.start())
    return offsets


def _number_names(body: Table, columns: Columns) -> Graph:
    """Return the graph whose edges are these two cells of each row."""
    if not len(body.widths):
        return from_ends([])
    cells = np.add.outer(body.first_cells, columns).reshape(-1)
    starts, stops = body.starts.take(cells), body.stops.take(cells)
    if len(cells) < LARGE:
        return from_ends(natural_names(words_at(body.data, starts, stops)))
    numbers, firsts = numbered_words(body.data, starts, stops)
    names = natural_names(words_at(body.data, starts[firsts], stops[firsts]))
    if isinstance(names[0], str):
        return from_numbers(numbers.reshape(-1, 2), len(names), np.array(names, object))
    # Integers are numbered in rising order, and 7 and 7.0 alike. A self-loop on each shows how.
    loops = from_ends([name for name in names for _ in range(2)])
    return from_numbers(loops.edges[:, 0].take(numbers).reshape(-1, 2), loops.n, loops.names)


def _scan_plain_integers(source: Source, layout: Layout, columns: Columns) -> Graph | None:
    """The fast path, for rows of one width that start with integers. None for any other table."""
    n_integers = max(columns) + 1
    if not all(_starts_with_digits(row, n_integers) for row in layout.rows):
        return None
    data, start, marks = source.data, layout.offset, marks_of(source).encode()
    gaps = b" \t" if layout.delimiter == SPACES else layout.delimiter.encode()
    # The scanner knows neither quotes nor empty cells.
    unknown = [b'"']
    if layout.delimiter != SPACES:
        unknown += [gaps * 2, b"\n" + gaps]
    if any(data.find(text, max(0, start - 1)) >= 0 for text in unknown):
        return None
    if not marks.isascii() or not can_scan(marks, gaps):
        return None

    table = scan(source, start, n_integers, comments=marks, gaps=gaps, names=True)
    widths = table.row_widths()
    width = len(layout.header.cells) if layout.header else widths.max(initial=n_integers)
    if table.stopped is not None or width < n_integers or (widths != width).any():
        return None
    n_comments = int(np.count_nonzero(table.widths == COMMENTED))
    if n_comments and 0 not in columns:  # They may be rows, and need a second look.
        return None
    if n_comments and n_comments != len(_comments(source, layout, columns)):
        return None
    _note_what_is_ignored(source, n_comments, widths.max(initial=0))
    return from_integers(table.values.reshape(-1, n_integers).take(columns, axis=1))


def _starts_with_digits(row: Row, n_cells: int) -> bool:
    return len(row.cells) >= n_cells and all(map(str.isdigit, row.cells[:n_cells]))
