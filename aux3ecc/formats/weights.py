"""Get the weight of each vertex: from a table, from an attribute, or from a Python object.

    Bus ID,Bus Name,MW Load,lat,lng
    101,Abel,108.0,33.39,-113.83

A table is split like one of edges. The graph shows which of its columns has the vertices. Each
vertex must have exactly one weight, and each weight a vertex.
"""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from aux3ecc.attributes import as_number, coordinate_keys, find_key
from aux3ecc.errors import InputError
from aux3ecc.formats.detection import container_of
from aux3ecc.formats.names import folded_words
from aux3ecc.formats.options import Column, Options
from aux3ecc.formats.source import Frame, Source, load, load_frame
from aux3ecc.formats.spelling import VertexWords, label_of, vertex_text
from aux3ecc.formats.tables import split_whole
from aux3ecc.formats.tables.cells import Table
from aux3ecc.formats.tables.headers import STEM_OF_A_VERTEX, plain
from aux3ecc.formats.tables.layout import TOP_ROWS, Layout, column, find_layout, split_top
from aux3ecc.formats.words import places_among
from aux3ecc.graph import Graph, is_frame
from aux3ecc.support.array_types import Floats, Vertices
from aux3ecc.support.text import counted, excerpt, option

UNKNOWN = -1
# A number with this decimal mark, whose thousands may be set apart by another mark.
_GROUPED = r"[-+]?(?:[1-9][0-9]{0,2}(?:[%s\s'][0-9]{3})+|[0-9]*)(?:[%s][0-9]*)?(?:[eE][-+]?[0-9]+)?"
WITH_POINT, WITH_COMMA = re.compile(_GROUPED % (",", ".")), re.compile(_GROUPED % (".", ","))


def weigh(
    graph: Graph, weights: Any, weight: Column | None, encoding: str | None = None
) -> tuple[Graph, Floats]:
    """Return the weights by vertex number, and the graph with a note on where they are from.

    `aux3ecc.cuts` documents the arguments. A table may also give the graph its coordinates.
    """
    if is_frame(weights):
        if hasattr(weights, "index") and weights.index.names == [None]:  # It may have the vertices.
            weights = weights.rename_axis("")
        return _from_table(load_frame(weights), graph, weight)
    if isinstance(weights, str | os.PathLike):
        return _from_table(load(weights, encoding), graph, weight)
    if weights is None:
        key = _attribute(graph, str(weight))
        values = _from_mapping(graph, graph.attributes[key])
        return _noted(graph, f"the vertices are weighed by their attribute {key!r}"), values
    if weight is not None:
        raise InputError(f"{option('weight')} is for a table or an attribute, so leave it out")
    if hasattr(weights, "items"):
        return graph, _from_mapping(graph, weights)
    return graph, _from_array(graph, weights)


def _noted(graph: Graph, note: str) -> Graph:
    return replace(graph, notes=(*graph.notes, note))


def _attribute(graph: Graph, name: str) -> str:
    if (key := find_key(graph.attributes, name)) is None:
        others = f"they have {excerpt(', '.join(graph.attributes), 200)}"
        advice = others if graph.attributes else f"give a table with {option('weights')}"
        raise InputError(f"the vertices have no attribute {name!r}; {advice}")
    return key


def _from_mapping(graph: Graph, weights: Mapping[Any, Any]) -> Floats:
    items = list(weights.items())
    vertices = np.array([graph.number_of(name) for name, _ in items], np.int64)
    values = np.array([as_number(value) for _, value in items])
    return _by_vertex(Source("the weights", b""), graph, vertices, values)


def _from_array(graph: Graph, weights: Any) -> Floats:
    with suppress(TypeError, ValueError):
        values = np.array(weights, np.float64)
        if values.shape == (graph.n,) and np.isfinite(values).all():
            return values
    raise InputError(
        f"expected weights by vertex, or a finite number for each of {counted(graph.n, 'vertex')}"
    )


def _by_vertex(
    source: Source, graph: Graph, vertices: Vertices, values: Floats, body: Table | None = None
) -> Floats:
    """Put the values in the order of the vertices. `body` has their rows, if they are a table's."""
    times = np.bincount(vertices, minlength=graph.n)
    for is_bad, cause in (
        (~np.isfinite(values), "has a weight that is missing or no number"),
        (times.take(vertices) > 1, "has several weights; add them up first"),
    ):
        if is_bad.any():
            row = int(is_bad.argmax())
            line = None if body is None else int(body.lines[row])
            source.refuse(line, f"vertex {vertex_text(graph, int(vertices[row])):.60} {cause}")
    if n_missing := graph.n - len(vertices):
        others = f", and nor have {n_missing - 1:,} more" if n_missing > 1 else ""
        first = vertex_text(graph, int(times.argmin()))
        source.refuse(None, f"vertex {first:.60} has no weight{others}; give 0 if that is meant")
    ordered = np.empty(graph.n)
    ordered[vertices] = values
    return ordered


def _from_table(source: Source, graph: Graph, weight: Column | None) -> tuple[Graph, Floats]:
    layout, body = _split(source)
    weighed = layout.find(source, Options(), weight)
    named = _column_of_vertices(source, graph, layout, body[:TOP_ROWS], weighed)
    if weighed is None:
        weighed = _only_column_of_numbers(source, layout, named)
    vertices = _vertices(graph, body, named)
    if vertices.min() == UNKNOWN:
        unknown = body[vertices == UNKNOWN][:1]
        try:
            VertexWords(graph).number_of(*unknown.column(named))
        except InputError as error:
            source.refuse(int(unknown.lines[0]), str(error))
    values = _by_vertex(source, graph, vertices, _numbers(source, layout, body, weighed), body)

    if graph.coordinates is None and (keys := coordinate_keys(layout.names)):
        names = graph.vertices[vertices].tolist()
        axes = (body.column(layout.names.index(key)) for key in keys)
        points = ([as_number(cell.replace(",", ".")) for cell in axis] for axis in axes)
        added = {k: dict(zip(names, p, strict=True)) for k, p in zip(keys, points, strict=True)}
        graph = replace(graph, attributes={**graph.attributes, **added})
    columns = f"column {layout.label(named)!r} has the vertices, and {layout.label(weighed)!r}"
    note = f"in {source.name}, {columns} their weights"
    return _noted(graph, note), values


def _split(source: Source) -> tuple[Layout, Table]:
    """Return the top of the table, and the rows below its header."""
    options, delimiter = Options(), None
    if isinstance(source, Frame):
        from aux3ecc.formats.tables.frames import table_of_frame

        table, options = table_of_frame(source), Options(header=True)
    elif container := container_of(source):
        from aux3ecc.formats.tables.containers import only_table

        table = only_table(source, container)
    else:
        delimiter, _ = split_top(source, options)
        table, _ = split_whole(source, options, delimiter)
    layout = find_layout(source, options, table, table[:0], delimiter)
    if layout.rows and not layout.header and not any(map(_is_weight, layout.rows[0].cells)):
        layout = find_layout(source, Options(header=True), table, table[:0], delimiter)
    body = table[int(np.searchsorted(table.lines, layout.first_line)) :]
    if not len(body) or layout.width < 2:
        source.refuse(None, "expected a table with a column of vertices, and one of weights")
    if delimiter:  # A delimiter in a name or a number would shift the cells.
        _check_widths(source, layout, body)
    return layout, body


def _check_widths(source: Source, layout: Layout, body: Table) -> None:
    expected = len(layout.names) or int(body.widths[0])
    after_last = body.firsts + np.minimum(body.widths, expected)
    is_odd = body.bounds[after_last] < body.bounds[body.firsts + body.widths]
    if is_odd.any():
        source.refuse(
            int(body.lines[is_odd.argmax()]),
            f"this row has over {expected} fields; put a cell with a delimiter in quotes",
        )


def _column_of_vertices(
    source: Source, graph: Graph, layout: Layout, top: Table, weighed: int | None
) -> int:
    """The column that the header calls so, or else the one whose top has the most vertices."""
    others = [c for c in range(layout.width) if c != weighed]
    names = dict(enumerate(map(plain, layout.names)))
    likely = [c for c in others if re.fullmatch(STEM_OF_A_VERTEX, names.get(c, ""))]
    if layout.width == 2:
        likely.append(others[0])
    for c in likely:
        if _vertices(graph, top, c).max() != UNKNOWN:
            return c
    found = {c: _vertices(graph, top, c) for c in others}
    counts = {c: len(set(vertices.tolist()) - {UNKNOWN}) for c, vertices in found.items()}
    if not any(counts.values()):
        example = excerpt(label_of(graph, 0)) if graph.n else "none"
        source.refuse(layout.line, f"no column has the vertices of the graph, such as {example}")
    best, *rivals = (c for c in counts if counts[c] == max(counts.values()))
    for rival in rivals:
        if not np.array_equal(found[best], found[rival]):
            source.refuse(
                layout.line,
                f"the vertices may be in column {layout.label(best)!r} or {layout.label(rival)!r}; "
                "give the right one the header 'vertex'",
            )
    return best


def _only_column_of_numbers(source: Source, layout: Layout, named: int) -> int:
    others = [c for c in range(layout.width) if c != named]
    if len(others) > 1:  # pandas and R number the rows, in a column without a name.
        no_weights = ("", *coordinate_keys(layout.names))
        skipped = {c for c, name in enumerate(layout.names) if name in no_weights}
        others = [c for c in others if c not in skipped]
        others = [c for c in others if any(map(_is_weight, column(layout.rows, c)))]
    if len(others) != 1:
        choices = excerpt(
            ", ".join(str(layout.label(c)) for c in others or range(layout.width)), 200
        )
        source.refuse(
            layout.line, f"say {option('weight')} for the column of weights, among {choices}"
        )
    return others[0]


def _is_weight(cell: str) -> bool:
    return bool(cell and (WITH_POINT.fullmatch(cell) or WITH_COMMA.fullmatch(cell)))


def _vertices(graph: Graph, rows: Table, index: int) -> Vertices:
    """The vertex in each row, or UNKNOWN. Another spelling will do if only one vertex has it."""
    are_integers = graph.n > 0 and graph.vertices.dtype != object and graph.vertex_labels is None
    if are_integers and (numbers := rows.numbers(index)) is not None:
        order = np.argsort(graph.vertices, kind="stable")
        places = order.take(np.searchsorted(graph.vertices[order], numbers), mode="clip")
        return np.where(graph.vertices[places] == numbers, places, UNKNOWN)
    words = rows.column(index)
    exact = (
        None if graph.vertex_labels is not None else places_among(graph.vertices.tolist(), words)
    )
    if exact is not None:
        return exact
    meanings = list(map(VertexWords(graph).meanings, words))
    if not all(meanings):
        by_spelling: dict[str, set[int]] = {}
        for v, word in enumerate(folded_words([label_of(graph, v) for v in range(graph.n)])):
            by_spelling.setdefault(word, set()).add(v)
        pairs = zip(meanings, folded_words(words), strict=True)
        meanings = [some or by_spelling.get(word, set()) for some, word in pairs]
    return np.array([min(some) if len(some) == 1 else UNKNOWN for some in meanings], np.int64)


def _numbers(source: Source, layout: Layout, body: Table, index: int) -> Floats:
    """The numbers of a column, with a decimal point or comma. A cell that is none gives NaN."""
    has_points = layout.delimiter != ";"  # Among semicolons, 1.234 may be over a thousand.
    if has_points and (numbers := body.numbers(index)) is not None:
        return numbers
    cells = body.column(index)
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
        source.refuse(
            int(body.lines[row]),
            f"{excerpt(cells[row])} may be {with_point[row]:g} or {with_comma[row]:g}; "
            "save the weights without a mark for thousands, and with other than three decimals",
        )
    return with_point if n_with_point >= n_with_comma else with_comma


def _number(cell: str, pattern: re.Pattern[str], decimal_mark: str) -> float:
    if not pattern.fullmatch(cell):
        return np.nan
    return as_number(re.sub(rf"[^-+0-9eE{decimal_mark}]", "", cell).replace(",", "."))
