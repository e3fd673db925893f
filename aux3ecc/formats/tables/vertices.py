"""Read a table with one vertex in each row, which goes with a graph.

    Bus ID,Bus Name,MW Load,lat,lng
    101,Abel,108.0,33.39,-113.83

It is split like a table of edges. The graph shows which of its columns has the vertices.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aux3ecc.attributes import as_number, coordinate_keys, find_key
from aux3ecc.errors import InputError
from aux3ecc.formats.detection import container_of
from aux3ecc.formats.names import folded_words
from aux3ecc.formats.options import Column, Options
from aux3ecc.formats.source import FIRST_LINE, HEADER_LINE, Frame, Source
from aux3ecc.formats.spelling import VertexWords, label_of
from aux3ecc.formats.tables import split_whole
from aux3ecc.formats.tables.cells import Row, Table
from aux3ecc.formats.tables.headers import STEM_OF_A_VERTEX, find_column, has_words, plain
from aux3ecc.formats.tables.layout import (
    TOP_ROWS,
    Layout,
    column,
    counts_up,
    find_layout,
    split_top,
    top_rows,
)
from aux3ecc.formats.words import places_among
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Floats, Vertices
from aux3ecc.support.text import excerpt, option

UNKNOWN = -1
STARTS_LIKE_A_NUMBER = re.compile(r"[-+]?[.,]?[0-9]")  # as `125 MW` does too
# A number with this decimal mark, whose thousands may be set apart by another mark.
_GROUPED = r"[-+]?(?:[1-9][0-9]{0,2}(?:[%s\s'][0-9]{3})+|[0-9]*)(?:[%s][0-9]*)?(?:[eE][-+]?[0-9]+)?"
WITH_POINT, WITH_COMMA = re.compile(_GROUPED % (",", ".")), re.compile(_GROUPED % (".", ","))


@dataclass(frozen=True)
class VertexTable:
    source: Source
    layout: Layout
    body: Table
    named: int  # the column of the vertices
    weighed: int | None  # that of the weights, if the user named it
    vertices: Vertices  # the number of each row's vertex

    def column_of_weights(self) -> int:
        """The one that the user named, or else the only one with numbers."""
        if self.weighed is not None:
            return self.weighed
        layout = self.layout
        others = [c for c in range(layout.width) if c != self.named]
        if len(others) > 1:  # pandas and R number the rows, in a column without a name.
            no_weights = ("", *coordinate_keys(layout.names))
            skipped = {c for c, name in enumerate(layout.names) if name in no_weights}
            others = [
                c for c in others if c not in skipped and _has_numbers(column(layout.rows, c))
            ]
        if len(others) != 1:
            choices = ", ".join(str(layout.label(c)) for c in others or range(layout.width))
            self.source.refuse(
                layout.line,
                f"say {option('weight')} for the column of weights, among {excerpt(choices, 200)}",
            )
        return others[0]

    def numbers(self, index: int) -> Floats:
        """The numbers of a column, with a decimal point or comma. A cell that is none gives NaN."""
        has_points = self.layout.delimiter != ";"  # Among semicolons, 1.234 may be over a thousand.
        if has_points and (numbers := self.body.numbers(index)) is not None:
            return numbers
        cells = self.body.column(index)
        if has_points:
            with suppress(ValueError):
                return np.fromiter(map(float, cells), np.float64, len(cells))
        with_point, with_comma = (
            np.array([_number(cell, pattern, mark) for cell in cells])
            for pattern, mark in ((WITH_POINT, "."), (WITH_COMMA, ","))
        )
        n_with_point, n_with_comma = np.isfinite([with_point, with_comma]).sum(axis=1)
        differs = with_point != with_comma
        if n_with_point == n_with_comma == len(cells) and differs.any():
            row = int(differs.argmax())
            self.source.refuse(
                int(self.body.lines[row]),
                f"{excerpt(cells[row])} may be {with_point[row]:g} or {with_comma[row]:g}; "
                "save the weights without a mark for thousands, and with other than three decimals",
            )
        return with_point if n_with_point >= n_with_comma else with_comma

    def attributes(self, graph: Graph) -> dict[str, dict[Any, Any]]:
        """The coordinates and the labels, if the table has columns for them."""
        header, values = self.layout.names, {}
        for key in coordinate_keys(header):
            values[key] = [cell.replace(",", ".") for cell in self.body.column(header.index(key))]
        if (label := find_key(header, "label")) and header.index(label) != self.named:
            values["label"] = self.body.column(header.index(label))
        names = graph.vertices[self.vertices].tolist() if values else []
        return {key: dict(zip(names, cells, strict=True)) for key, cells in values.items()}


def tables_in(source: Source, options: Options) -> Iterator[tuple[Source, Table, str | None]]:
    """Yield the file's table, or that of each sheet, with what to call it and its delimiter."""
    if isinstance(source, Frame):
        from aux3ecc.formats.tables.frames import table_of_frame

        yield source, table_of_frame(source), None
    elif container := container_of(source):
        from aux3ecc.formats.tables.containers import all_tables

        for sheet, table in all_tables(source, container).items():
            name = f"{source.name}, sheet {excerpt(sheet)}" if sheet else source.name
            yield replace(source, name=name), table, None
    else:
        delimiter, _ = split_top(source, options)
        yield source, split_whole(source, options, delimiter)[0], delimiter


def layout_of_frame(table: Table) -> Layout:
    header, *rows = top_rows(table) or [Row(HEADER_LINE, [])]
    return Layout(None, [], header, rows, FIRST_LINE)


def read_vertex_table(
    source: Source, table: Table, delimiter: str | None, graph: Graph, weight: Column | None
) -> VertexTable:
    """Refuse the table unless each row has a vertex of the graph."""
    if isinstance(weight, int) and weight > table.widths.max(initial=0):
        weight = str(weight)  # It is no position, but a name such as 2030.
    layout = _find_header(source, table, delimiter, weight)
    body = table[int(np.searchsorted(table.lines, layout.first_line)) :]
    if not len(body) or layout.width < 2:
        source.refuse(None, "expected a table with a column of vertices, and one of numbers")
    if delimiter:
        _check_widths(source, layout, body)
    weighed = layout.find(source, Options(), weight)
    named = _column_of_vertices(source, graph, layout, body[:TOP_ROWS], weighed)
    vertices = _vertices(graph, body, named)
    if vertices.min() == UNKNOWN:
        unknown = body[vertices == UNKNOWN][:1]
        try:
            VertexWords(graph).number_of(*unknown.column(named))
        except InputError as error:
            advice = "correct or remove the row"
            if unknown.lines[0] == layout.first_line and weight is None:
                advice += f", or if the header is hard to see, name its {option('weight')}"
            source.refuse(int(unknown.lines[0]), f"{error}; {advice}")
    return VertexTable(source, layout, body, named, weighed, vertices)


def _find_header(
    source: Source, table: Table, delimiter: str | None, weight: Column | None
) -> Layout:
    """The header is the row that names the weights, or else a first row without a number."""
    if isinstance(source, Frame):
        return layout_of_frame(table)
    has_header = None
    for index, row in enumerate(top_rows(table) if isinstance(weight, str) else []):
        if find_column(_unwrapped(row).cells, str(weight)) is not None:
            table, has_header = table[index:], True
            break
    layout = find_layout(source, Options(header=has_header), table, table[:0], delimiter)
    if layout.rows and not layout.header and not _has_numbers(layout.rows[0].cells):
        layout = find_layout(source, Options(header=True), table, table[:0], delimiter)
    return layout._replace(header=layout.header and _unwrapped(layout.header))


def _unwrapped(header: Row) -> Row:
    return Row(header.line, [" ".join(cell.split()) for cell in header.cells])


def _has_numbers(cells: list[str]) -> bool:
    return any(map(STARTS_LIKE_A_NUMBER.match, cells))


def _check_widths(source: Source, layout: Layout, body: Table) -> None:
    """A delimiter in a name or a number would shift the cells."""
    expected = len(layout.names) or int(body.widths[0])
    is_odd = body.has_text_beyond(expected)
    if is_odd.any():
        source.refuse(
            int(body.lines[is_odd.argmax()]),
            f"this row has over {expected} fields; put a cell with a delimiter in quotes",
        )


def _column_of_vertices(
    source: Source, graph: Graph, layout: Layout, top: Table, weighed: int | None
) -> int:
    """The column that the header calls so, or else the only one that is mostly vertices."""
    axes = map(layout.names.index, coordinate_keys(layout.names))
    others = sorted(set(range(layout.width)) - {weighed, *axes})
    names = dict(enumerate(map(plain, layout.names)))
    called_so = [c for c in others if re.fullmatch(STEM_OF_A_VERTEX, names.get(c, ""))]
    # If the header or the lack of a choice points to a column, one vertex in it is enough.
    for c in called_so or (others[:1] if layout.width == 2 or len(others) == 1 else []):
        if _vertices(graph, top, c).max() != UNKNOWN:
            return c

    # Otherwise the cells decide: a column fits if most rows name different vertices.
    found = {c: _vertices(graph, top, c) for c in others}
    fitting = [c for c in others if 2 * len(set(found[c].tolist()) - {UNKNOWN}) > len(top)]
    if called_so:  # It has no vertex, which is no reason to take the numbers of the rows instead.
        fitting = [c for c in fitting if not counts_up(top.column(c))] or called_so[:1]
    if not fitting:
        example = excerpt(label_of(graph, 0)) if graph.n else "none"
        source.refuse(layout.line, f"no column has the vertices of the graph, such as {example}")
    # Numbers may be those of vertices by chance, and words hardly.
    best, *rivals = [c for c in fitting if has_words(top.column(c))] or fitting
    for rival in rivals:
        if ((found[best] != found[rival]) & (found[rival] != UNKNOWN)).any():
            source.refuse(
                layout.line,
                f"the vertices may be in column {layout.label(best)!r} or {layout.label(rival)!r}; "
                "give the right one the header 'vertex'",
            )
    return best


def _vertices(graph: Graph, rows: Table, index: int) -> Vertices:
    """The vertex in each row, or UNKNOWN. Another spelling will do if only one vertex has it."""
    # Two fast ways, for names that are integers, and for names that are written as they stand.
    has_labels = graph.vertex_labels is not None
    are_integers = graph.n > 0 and graph.vertices.dtype != object and not has_labels
    if are_integers and (numbers := rows.numbers(index)) is not None:
        order = np.argsort(graph.vertices, kind="stable")
        places = order.take(np.searchsorted(graph.vertices[order], numbers), mode="clip")
        return np.where(graph.vertices[places] == numbers, places, UNKNOWN)
    words = rows.column(index)
    if not has_labels and (exact := places_among(graph.vertices.tolist(), words)) is not None:
        return exact

    meanings = list(map(VertexWords(graph).meanings, words))
    if not all(meanings):
        by_spelling: dict[str, set[int]] = {}
        for v, word in enumerate(folded_words([label_of(graph, v) for v in range(graph.n)])):
            by_spelling.setdefault(word, set()).add(v)
        pairs = zip(meanings, folded_words(words), strict=True)
        meanings = [some or by_spelling.get(word, set()) for some, word in pairs]
    return np.array([min(some) if len(some) == 1 else UNKNOWN for some in meanings], np.int64)


def _number(cell: str, pattern: re.Pattern[str], decimal_mark: str) -> float:
    if not pattern.fullmatch(cell):
        return np.nan
    return as_number(re.sub(rf"[^-+0-9eE{decimal_mark}]", "", cell).replace(",", "."))
