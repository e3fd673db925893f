"""Read a table with one edge in each row, from text, a workbook, Parquet, JSON or a DataFrame.

1. `cells.py` splits it into rows, and `layout.py` finds the delimiter, the title and the header.
2. `ends.py` chooses the two columns that hold the vertices.
3. `rows.py` chooses the rows that are edges, by the options `where` and `copies`.
4. The graph is built.
5. `signs.py` refuses a table that shows a sign of meaning another graph.

A square of numbers is an adjacency matrix instead, and goes to `matrix.py`.
"""

import re
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np

from aux3ecc.formats.integers import scan
from aux3ecc.formats.names import graph_of_names, natural_names
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import SPACES, Table, split
from aux3ecc.formats.tables.ends import choose_ends, ends_of_two_columns
from aux3ecc.formats.tables.headers import Columns
from aux3ecc.formats.tables.layout import DELIMITERS, Layout, find_layout, split_top
from aux3ecc.formats.tables.matrix import read_if_matrix
from aux3ecc.formats.tables.rows import choose_rows, edge_names
from aux3ecc.formats.tables.signs import EdgeList, check_graph, check_shape
from aux3ecc.graph import Graph, from_integers, from_pairs
from aux3ecc.support.text import counted, option

Naming = Callable[[list[str], Columns], list[Hashable]]  # the vertex for each cell of the ends


def read_text_table(source: Source, options: Options) -> Parsed:
    """Read a text of lines and fields."""
    source = _without_remarks(source, options)
    delimiter, (table, comments, _) = split_top(source, options)
    layout = find_layout(source, options, table, comments, delimiter)
    graph = _scan_integer_pairs(source, options, layout)
    if graph is None:
        table, comments = split_whole(source, options, delimiter)
        if not len(table) and not (options.comments and len(comments)):
            advice = f"; if its comments are edges, say {option('comments', 'none')}"
            source.refuse(1, "the file has no rows" + (advice if len(comments) else ""))
        if matrix := read_if_matrix(source, options, table):
            return matrix
    parsed = _read_rows(source, options, layout, table, comments, graph)
    return _as_its_comments_say(source, options, parsed)


def read_table(
    source: Source, options: Options, table: Table, names_of: Naming | None = None
) -> Parsed:
    """Read a table that needed no splitting."""
    if matrix := read_if_matrix(source, options, table):
        return matrix
    layout = find_layout(source, options, table, table[:0], delimiter=None)
    return _read_rows(source, options, layout, table, table[:0], names_of=names_of)


def split_whole(source: Source, options: Options, delimiter: str) -> tuple[Table, Table]:
    """Return the rows of a text, and its comments."""
    table, comments, badly_quoted = split(source.data, delimiter, options.comment_marks)
    if badly_quoted is not None:
        source.refuse(
            badly_quoted,
            'a field is badly quoted; close its quotes, and write a quote inside them as ""',
        )
    return table, comments


def _read_rows(
    source: Source,
    options: Options,
    layout: Layout,
    table: Table,
    comments: Table,
    graph: Graph | None = None,
    names_of: Naming | None = None,
) -> Parsed:
    """Take the rows of the body as edges. If their `graph` is known, only the first are needed."""
    body = table[int(np.searchsorted(table.lines, layout.first_line)) :]
    check_shape(source, options, layout, body)
    ends = choose_ends(source, options, layout, body)
    notes = _notes(layout, ends)
    if n_comments := int(np.count_nonzero(comments.lines > layout.first_line)):
        notes.append(f"{counted(n_comments, 'comment line')} among the edges skipped")
    if graph is None:
        body, notes_on_rows = choose_rows(source, options, layout, ends, body)
        notes += notes_on_rows
        words, pairs = body.distinct(*ends)
        graph = graph_of_names(names_of(words, ends) if names_of else natural_names(words), pairs)
        graph = replace(graph, edge_names=edge_names(source, options, layout, ends, body))
        if graph.edge_names is not None:
            notes.append(f"the edges are named by column {options.edge_names!r}")
    check_graph(EdgeList(source, options, layout, ends, body, graph), comments)
    return Parsed(graph, notes, "unknown", columns=layout.names, ends=ends)


def _notes(layout: Layout, ends: Columns) -> list[str]:
    header = f"line {layout.line} is the header" if layout.header else "no header"
    u, v = map(layout.label, ends)
    notes = [f"{header}; the ends are columns {u!r} and {v!r}"]
    if layout.title:
        notes.append(f"title skipped up to line {layout.title[-1].line}")
    if layout.delimiter:
        notes.append(f"fields are split at {DELIMITERS[layout.delimiter]}")
    if layout.width > 2:
        notes.append("weights and other columns ignored")
    return notes


def _without_remarks(source: Source, options: Options) -> Source:
    """Drop trailing comments if the user says so, and the attributes that NetworkX writes."""
    data = source.data
    if options.trailing_comments and (marks := re.escape(options.comment_marks.encode())):
        data = re.sub(rb'("[^"\n]*+")|(?<=\S)[ \t]++[%b].*' % marks, rb"\1", data)
    if re.match(rb"(#.*\n)*+[^{\n]*+\{('.*)?\}\n", data):
        data = re.sub(rb"(?m)\{'.*", b"{}", data)
    return source if data is source.data else source.with_text(data)


def _scan_integer_pairs(source: Source, options: Options, layout: Layout) -> Graph | None:
    """The fast way, for a body with nothing but two integers on each line. Otherwise None."""
    are_pairs = all(len(cells) == 2 and "".join(cells).isdigit() for _, cells in layout.rows)
    if not are_pairs or len(layout.rows) < 4 or options.columns or options.format == "matrix":
        return None
    data, start = source.data, 0
    for _ in range(layout.first_line - 1):
        start = data.index(b"\n", start) + 1
    gaps = b" \t" if layout.delimiter == SPACES else str(layout.delimiter).encode()
    table = scan(source, start, keep=2, gaps=gaps, names=True)
    widths = table.row_widths()
    if table.stopped is not None or (widths != 2).any():
        return None
    if layout.delimiter != SPACES and data.count(gaps, start) != len(widths):
        return None  # The scanner would overlook an empty cell.
    pairs = table.values.reshape(-1, 2)
    return from_integers(pairs if ends_of_two_columns(layout) == (0, 1) else pairs[:, ::-1])


def _as_its_comments_say(source: Source, options: Options, parsed: Parsed) -> Parsed:
    """SNAP and KONECT state the kind of graph, and a count that shows up a truncated file."""
    graph, top = parsed.graph, source.data[:4096]
    stated = re.match(rb"(?:#.*\n)*?# *Nodes: *[0-9]+\s+Edges: *([0-9]{1,18})", top) or re.match(
        rb"% *(?:a?sym|bip)\b.*\n% *([0-9]{1,18}) [0-9]+ [0-9]+ *\n", top
    )
    if stated and len(graph.edges) < int(stated[1]) and not (options.where or options.copies):
        source.refuse(
            source.last_line,
            f"the file ends after {len(graph.edges):,} of the {counted(int(stated[1]), 'edge')} "
            f"that line {source.line_at(stated.end(1))} promises; "
            "get the whole file, or remove that line",
        )
    if re.match(rb"% *bip\b", top):  # KONECT numbers the two sides separately.
        sides = from_pairs((f"L{u}", f"R{v}") for u, v in graph.vertices[graph.edges].tolist())
        note = "bipartite: the columns' vertices are named L1, L2, ... and R1, R2, ..."
        sides = replace(sides, edge_names=graph.edge_names)
        return parsed._replace(graph=sides, notes=[*parsed.notes, note], reciprocal="keep")
    is_directed = re.match(rb"% *asym\b|# *Directed\b", top)
    return parsed._replace(reciprocal="directed") if is_directed else parsed
