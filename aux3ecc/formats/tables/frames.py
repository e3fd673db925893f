"""Read a *frame*: a table in memory, from pandas, Polars or Arrow.

Its columns and rows are chosen as those of a file are. But its values need no parsing, so they
become the names of the vertices as they are.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import FIRST_LINE, HEADER_LINE, Frame
from aux3ecc.formats.tables.cells import Row, Table, as_cell, table_of
from aux3ecc.formats.tables.ends import choose_ends
from aux3ecc.formats.tables.headers import named_pairs
from aux3ecc.formats.tables.layout import TOP_ROWS, Layout, top_rows
from aux3ecc.formats.tables.rows import choose_rows, edge_names
from aux3ecc.formats.tables.signs import resembles_a_matrix
from aux3ecc.graph import Graph, from_ends, from_integers, is_missing
from aux3ecc.support.array_types import AnyArray, Indices, Names
from aux3ecc.support.text import option


def read_frame(frame: Frame, options: Options) -> Parsed:
    """Take each row as an edge, or those that the options choose."""
    # Unless it is told their names, pandas numbers the columns.
    has_header = any(isinstance(label, str) for label in frame.labels)
    _check_columns(frame, options)
    chooses_rows = bool(options.where or options.copies)
    table = table_of_frame(frame, None if chooses_rows or len(frame.columns) > 2 else TOP_ROWS)
    body = table[table.lines >= FIRST_LINE]
    names = [str(label) if has_header else "" for label in frame.labels]
    layout = Layout(None, [], Row(HEADER_LINE, names), top_rows(body), FIRST_LINE)

    is_by_position = options.source is None and not named_pairs(names, marks=False)
    if is_by_position and len(names) > 2:
        _refuse_matrix(frame, layout)
    ends = choose_ends(frame, options, layout, body)
    body, notes = choose_rows(frame, options, layout, ends, body)
    rows = body.lines - FIRST_LINE if chooses_rows else np.arange(len(frame.columns[0]))
    graph = _graph_of(frame, *(_names_in(frame, end, rows) for end in ends))
    graph = replace(graph, edge_names=edge_names(frame, options, layout, ends, body))

    if has_header and is_by_position and not named_pairs(names):
        _refuse_edge_as_header(frame, graph, [names[end] for end in ends])

    u, v = map(layout.label, ends)
    notes = [f"from a table in memory; the ends are columns {u!r} and {v!r}", *notes]
    return Parsed(graph, notes, "unknown" if has_header else "keep", columns=names)


def _check_columns(frame: Frame, options: Options) -> None:
    if len(frame.columns) < 2:
        frame.refuse(None, "it must have a column for each end")
    if options.format not in (None, "edgelist") or options.header is not None:
        frame.refuse(None, "its format and its header are fixed, so leave out those options")
    if options.columns and not all(isinstance(label, str) for label in frame.labels):
        frame.refuse(
            None,
            "its columns have numbers, which may be taken for positions; give them names, or pass "
            "only the two ends, as in table[[0, 1]]",
        )


def _refuse_matrix(frame: Frame, layout: Layout) -> None:
    """A list of edges has more rows than columns of numbers, and other values than 0 and 1."""
    n_numeric = sum(column.dtype.kind in "biuf" for column in frame.columns)
    if layout.rows and (n_numeric >= max(3, len(frame.columns[0])) or resembles_a_matrix(layout)):
        frame.refuse(
            None,
            "it may be a matrix; if so, pass a NetworkX graph or a SciPy sparse matrix, and if "
            f"each row is an edge, say {option('source')} and {option('target')}",
        )


def _refuse_edge_as_header(frame: Frame, graph: Graph, labels: list[str]) -> None:
    """pandas takes the first line of a file for its header, unless it is told otherwise."""
    if shared := set(labels).intersection(map(as_cell, graph.vertices.tolist())):
        label = min(shared)
        frame.refuse(
            None,
            f"the column {label!r} is named like a vertex, so the header may be an edge; if not, "
            f"say {option('source')} and {option('target')}",
        )


def table_of_frame(frame: Frame, n_rows: int | None = None) -> Table:
    """The header and the first rows as text, which is what the table rule looks at."""
    columns = (
        ["" if is_missing(value) else as_cell(value) for value in _values(column[:n_rows])]
        for column in frame.columns
    )
    header = [str(label) for label in frame.labels]
    return table_of(enumerate([header, *zip(*columns, strict=True)], HEADER_LINE))


def _values(column: AnyArray) -> list[Any]:
    # `tolist` would turn a time into its number of nanoseconds.
    return list(column if column.dtype.kind in "mM" else column.tolist())


def _names_in(frame: Frame, index: int, rows: Indices) -> Names:
    """The values in these rows of a column of ends. A gap makes pandas hold integers as floats."""
    values = frame.columns[index][rows]
    if values.dtype.kind in "iu" or (set(map(type, values)) == {str} and all(values)):
        return values
    most_exact = 2 ** (np.finfo(values.dtype if values.dtype.kind == "f" else float).nmant + 1)
    for row, value in zip(rows.tolist(), _values(values), strict=True):
        if is_missing(value) or (isinstance(value, str) and not value):
            frame.refuse(row + FIRST_LINE, "an end is a missing value; drop such rows first")
        if isinstance(value, float) and not (value.is_integer() and abs(value) < most_exact):
            frame.refuse(row + FIRST_LINE, f"{value} is a measure or is rounded, and no vertex")
    return values.astype(np.int64) if values.dtype.kind == "f" else values


def _graph_of(frame: Frame, tails: Names, heads: Names) -> Graph:
    if all(values.dtype.kind == "i" and (values >= 0).all() for values in (tails, heads)):
        return from_integers(np.column_stack([tails, heads]).astype(np.int64))
    ends: list[Any] = [None] * (2 * len(tails))
    ends[::2], ends[1::2] = _values(tails), _values(heads)
    graph = from_ends(ends)
    _refuse_number_as_text(frame, graph.vertices.tolist())
    return graph


def _refuse_number_as_text(frame: Frame, names: list[Any]) -> None:
    """pandas reads a column as text if one of its cells is no number, and the other as numbers."""
    texts = {name for name in names if isinstance(name, str)}
    if len(texts) in (0, len(names)):
        return
    for name in names:
        if not isinstance(name, str) and as_cell(name) in texts:
            cause = f"{name!r} and {as_cell(name)!r} may be one vertex"
            frame.refuse(None, f"{cause}; give both ends one type, as with astype(str)")
