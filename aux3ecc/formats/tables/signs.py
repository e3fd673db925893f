"""Refuse a table that shows a sign of meaning another graph than the one that would be read.

Each sign is one test with one message, which names the option for each meaning. The option
`format="edgelist"` says that the rows are edges and the names are vertices, however odd they look.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

import numpy as np

from aux3ecc.formats.names import names_as_text, natural_names
from aux3ecc.formats.options import Options, meaning_of
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import SPACES, Table
from aux3ecc.formats.tables.ends import MIN_ROWS
from aux3ecc.formats.tables.headers import (
    ERROR,
    MEASURE,
    MISSING,
    Columns,
    has_words,
    is_number,
    named_pairs,
)
from aux3ecc.formats.tables.layout import Layout, column, counts_up, has_word_above_numbers
from aux3ecc.graph import Graph
from aux3ecc.support.text import excerpt, option
from aux3ecc.support.text import options as spell_options

# The names are searched as one text, with a NUL on either side of each. These match a whole name.
# Part of a richer syntax: half a pair of brackets, a dictionary, an arrow, a rule or a delimiter.
FRAGMENT = (
    r"[^(\[{\0]*+[(\[{][^)\]}\0]*+|[^()\[\]{}\0]*+[)\]}][^\0]*+"
    r"|\{\}|[-=<>→]{2,}|[=>→]|[^\0]*[:;,]"
)
WITH_DELIMITER = r"[^\0,;]*+[,;][^ \0][^\0]*"
NUMBER_OR_CODE = r"[-+0-9.,]*|(?=[^\0]*[0-9])(?=([^\0]*?[A-Za-z]){2})[^\0 ]*"  # such as 3_220kV
ROUNDED = r"[0-9]([.,][0-9]+)?E\+[0-9]+"  # A spreadsheet saves 123456789012 as 1.23457E+11.

MAX_LONE_ROWS = 100  # how many are examined, from the end of a table


@dataclass(frozen=True)
class EdgeList:
    """A table with its graph. Edge i comes from row i of the body."""

    source: Source
    options: Options
    layout: Layout
    ends: Columns
    body: Table  # If all names are integers, it may lack all but its first rows.
    graph: Graph

    @cached_property
    def names(self) -> list[str]:
        return names_as_text(self.graph)

    def has_vertex(self, cell: str) -> bool:
        if self.names:
            return cell in self.names
        return is_number(cell) and natural_names([cell])[0] in self.graph.vertices.tolist()

    def line_with(self, name: str) -> int:
        return int(self.body.lines[(self.graph.edges == self.names.index(name)).argmax() // 2])

    def starts_with_lone_edge(self) -> bool:
        """An edge is *lone* if no other touches it, as a header, a title or a total would be."""
        u, v = self.graph.edges[0]
        return bool(np.count_nonzero((self.graph.edges == u) | (self.graph.edges == v)) == 2)


def _refuse_odd(source: Source, line: int, cause_and_advice: str) -> NoReturn:
    confirm = option("format", "edgelist")
    source.refuse(
        line, f"{cause_and_advice}; or if each row is an edge as it stands, say {confirm}"
    )


def _header_or_edge() -> str:
    return f"say {option('header', True)} to skip it, or {option('header', False)} for an edge"


def check_shape(source: Source, options: Options, layout: Layout, body: Table) -> None:
    """Look for the signs that need no ends."""
    rows = [cells for _, cells in layout.rows]
    if rows and layout.width < 2:
        source.refuse(layout.line, "the rows have only one field; write two ends on each line")
    if len(body) > 2 and layout.delimiter and not source.data.endswith(b"\n"):
        _check_last_line(source, body)
    if not rows or options.format == "edgelist":
        return
    if layout.delimiter:
        _check_widths(source, options, layout, body)
    if options.source is not None or named_pairs(layout.names, marks=False):
        return
    is_wide = layout.width > 5 or (layout.width > 3 and "".join(rows[0] + rows[-1]).isdigit())
    if not layout.header and is_wide and len(rows) <= min(MIN_ROWS, layout.width / 2):
        advice = f"say {option('format', 'edgeindex')} if each column is an edge"
        _refuse_odd(source, layout.line, f"a few long rows are unlike a list of edges; {advice}")
    if resembles_a_matrix(layout):
        _refuse_odd(
            source,
            layout.line,
            "this seems to be a matrix, but an entry is no number, or its rows and columns are not "
            "the same vertices; correct that, or write one edge on each line",
        )


def resembles_a_matrix(layout: Layout) -> bool:
    """Whether the first row has the names of the first column, or the next columns are 0 and 1."""
    labels = column(layout.rows if layout.header else layout.rows[1:], 0)
    top = layout.names or layout.rows[0].cells
    if len(set(labels)) == len(labels) > 2 and has_words(labels) and set(labels) <= set(top):
        return True
    entries = {meaning_of(cell) for _, cells in layout.rows for cell in cells[1:4]}
    is_large_enough = layout.width > 2 and len(layout.rows) + layout.width > 5
    return is_large_enough and {"1"} < entries <= {"0", "1", "", "na"}


def _check_last_line(source: Source, body: Table) -> None:
    if body.widths[-1] < body.widths[:-1].min():
        source.refuse(
            int(body.lines[-1]),
            "the last line is cut short; get the whole file, or if it is whole, add a line end",
        )


def _check_widths(source: Source, options: Options, layout: Layout, body: Table) -> None:
    """Rows of several widths may have a delimiter in a name, or be another kind of list."""
    is_named = has_words(layout.names)
    expected = len(layout.names) if is_named else int(np.bincount(body.widths).argmax())
    is_odd = body.widths != expected
    if is_named and layout.delimiter != SPACES:  # Empty cells at the end of a row do no harm.
        is_odd = body.has_text_beyond(expected)
    # The positions of the ends settle it, unless a header shows that only some rows are wrong.
    if not is_odd.any() or (isinstance(options.source, int) and (not is_named or is_odd.all())):
        return
    [(line, cells)] = body[is_odd][:1].rows(max_cells=expected + 100)
    if any(cell.startswith(tuple(options.comment_marks)) for cell in cells):
        advice = f"say {option('trailing_comments', True)} if it ends in a comment"
    elif is_odd.all() and len(cells) == expected + 1:
        advice = f"say {spell_options(source=2, target=3)} if the first column numbers the rows"
    else:
        choices = [option("format", name) for name in _formats_of_lists(layout)]
        choices += [option("header", True)] if line == layout.line else []
        repair = "remove rows that are no edges, or put a name with a delimiter in quotes"
        advice = ", or say ".join([repair, *choices])
    cause = f"this row has {body.widths[is_odd][0]:,} fields, and the table has {expected}"
    _refuse_odd(source, line, f"{cause}; {advice}")


def _formats_of_lists(layout: Layout) -> list[str]:
    """The formats with rows of several widths that the table may be in."""
    firsts, seconds = column(layout.rows, 0), column(layout.rows, 1)
    has_relations = set(seconds).isdisjoint(firsts) and len(column(layout.rows, 2)) == len(seconds)
    fits = {
        "adjlist": len(set(firsts)) == len(firsts),
        "sif": has_relations and has_words(seconds),
        "in": all(map(str.isdigit, firsts)) and len(layout.rows[0].cells) == 2,
        "metis": all(map(str.isdigit, firsts)),
    }
    return [name for name in fits if fits[name]]


def check_graph(table: EdgeList, comments: Table) -> None:
    """Look for the signs that show in the graph."""
    source, options, layout, graph = table.source, table.options, table.layout, table.graph
    is_confirmed = options.format == "edgelist"
    if options.comments is None and len(comments) and layout.width:
        _check_comments(table, comments)
    if options.header is None and layout.header:
        _check_header(table)
    elif options.header is None and not is_confirmed and len(graph.edges) > 1:
        _check_first_edge(table)
    _check_title(table)
    if table.names:
        names = "\0" + "\0".join(table.names) + "\0"
        _check_missing_ends(table, names)
        if not is_confirmed:
            _check_odd_names(table, names)
    if not is_confirmed and (table.names or layout.width > 2):
        _check_lone_rows(table)
    is_by_position = options.source is None and not named_pairs(layout.names)
    if is_by_position and not is_confirmed and graph.n == graph.edges.size > 2 * MIN_ROWS:
        cause = "no two rows share a name, so this may be a table of vertices"
        _refuse_odd(source, layout.line, f"{cause}; give the table of the edges")


def _check_comments(table: EdgeList, comments: Table) -> None:
    """A comment may be a row that starts with a name like `#7`, `#python` or `#N/A`."""
    source, layout, ends, graph = table.source, table.layout, table.ends, table.graph
    names: set[str] = set()
    comments = comments[comments.lines > (layout.line if layout.header else 0)]
    texts, numbers = comments.distinct(0)
    for number, text in enumerate(texts):
        cells = text.split(None if layout.delimiter == SPACES else layout.delimiter)
        if not re.match(r"[#%][^\s#%]", text) or len(cells) != layout.width:
            continue
        names = names or set(map(str, graph.vertices.tolist()))
        is_switched_off = cells[0][1:] in names  # such as `#3 4`
        others = [cells[c].strip() for c in ends if c > 0]
        has_vertex = any(name in names or name[:1] == "#" for name in others)
        if 0 not in ends or (has_vertex and not is_switched_off):
            source.refuse(
                int(comments.lines[(numbers == number).argmax()]),
                f"this may be a comment or an edge; say {option('comments', 'none')} if the file "
                f"has no comments, or {option('comments', '#%')} if such lines are comments",
            )


def _check_title(table: EdgeList) -> None:
    """A line above the table is skipped as a title, so it must not look like an edge or a count."""
    source, layout, ends, graph = table.source, table.layout, table.ends, table.graph
    for line, cells in layout.title:
        names = [cells[c] for c in ends if c < len(cells) and cells[c]]
        fits = not graph.n or all(map(is_number, names)) or any(map(table.has_vertex, names))
        if len(names) == 2 and fits:
            source.refuse(line, "this may be an edge, but it is above the table; move or remove it")
        if is_number("".join(cells)) and table.options.header is None and not layout.header:
            source.refuse(
                line,
                f"this may count graphs or vertices; say {option('header', False)} to skip it",
            )


def _check_header(table: EdgeList) -> None:
    """A header whose names are vertices too is an edge, or stands twice in joined files."""
    names = [name for c in table.ends for name in table.layout.names[c : c + 1]]
    vertices = table.names
    if not named_pairs(names):  # Then nothing says that it is a header but its spelling.
        names, vertices = list(map(str.lower, names)), list(map(str.lower, vertices))
    if has_words(names) and any(name in vertices for name in names):
        table.source.refuse(
            table.layout.line,
            "this may be the header, but its names are vertices too; "
            f"remove any second header, or {_header_or_edge()}",
        )


def _check_first_edge(table: EdgeList) -> None:
    """The first row may be the counts `N M`, or a header with unknown names."""
    source, layout, ends, body = table.source, table.layout, table.ends, table.body
    if body.lines[0] != layout.first_line:  # An option has left that row out.
        return
    first = layout.rows[0].cells
    if all(re.fullmatch("[0-9]{1,18}", cell) for cell in first) and _are_counts(table):
        source.refuse(
            layout.line,
            f"this may be the counts N M; say {option('format', 'in')} or "
            f"{option('format', 'metis')} if it is, or else {_header_or_edge()}",
        )
    names = [cell for c in ends for cell in first[c : c + 1]]
    shapes = {re.sub("[0-9]+", "0", cell) for _, cells in layout.rows[1:] for cell in cells}
    is_like_others = all(re.sub("[0-9]+", "0", name) in shapes for name in names)  # v7 beside v1
    may_be_header = has_words(names) and (named_pairs(names) or not is_like_others)
    if (may_be_header and table.starts_with_lone_edge()) or _is_header_of_pandas(table):
        source.refuse(layout.line, f"this may be a header or an edge; {_header_or_edge()}")


def _are_counts(table: EdgeList) -> bool:
    """Whether a first row like `N M` or `N N M` fits the rows below it, even if some are lost."""
    graph, (first, *below) = table.graph, table.layout.rows
    n, m, *more = map(int, first.cells)
    if table.names:
        return not any(map(is_number, column(below, 0)))
    n_rows, largest = len(graph.edges) - 1, graph.vertices[graph.edges[1:].max()]
    if n < largest:  # The names need not be 1..N.
        return n_rows == m and n >= graph.n - 2 and table.starts_with_lone_edge()
    return n_rows in (n, m, *more[:1]) or m > n or (n > largest and n_rows < m and not more)


def _is_header_of_pandas(table: EdgeList) -> bool:
    """Whether a first row `0,1`, as pandas names its columns, is out of place as an edge."""
    first, edges = table.layout.rows[0].cells, table.graph.edges
    if table.layout.delimiter == SPACES or first[0] != "0" or not counts_up(first):
        return False
    is_repeated = np.count_nonzero((edges[:, 0] == edges[0, 0]) & (edges[:, 1] == edges[0, 1])) == 2
    return len(first) > 2 or is_repeated or table.starts_with_lone_edge()


def _find(pattern: str, names: str) -> str | None:
    """Return the first of the names that matches."""
    found = re.search(rf"\0({pattern})(?=\0)", names)
    return found[1] if found else None


def _check_missing_ends(table: EdgeList, names: str) -> None:
    """`NA` among words may be Namibia. No other missing value is a vertex, whatever the options."""
    source, options, layout, ends = table.source, table.options, table.layout, table.ends
    if "\0#" in names and (error := _find(ERROR, names)):
        source.refuse(
            table.line_with(error),
            f"an end is {error}; correct it, then recalculate and save the workbook",
        )
    may_be_name = has_words(table.names)
    missing = {""} if options.format == "edgelist" and may_be_name else MISSING
    name = next(filter(missing.__contains__, table.names), None)
    if name is None:
        return
    line = table.line_with(name)
    side = int((table.graph.edges == table.names.index(name)).argmax()) % 2
    leave_out = option("where", f"{layout.label(ends[side])}!={name}")
    advice = f"fill it in, or say {leave_out} to leave out such rows"
    if not (name and may_be_name):
        source.refuse(line, f"an end is missing; {advice}")
    _refuse_odd(source, line, f"the end {name!r} may be a missing value; {advice}")


def _check_odd_names(table: EdgeList, names: str) -> None:
    """An end may be a measure, a comment, a piece of something else, or a word among numbers."""
    source, options, layout, graph = table.source, table.options, table.layout, table.graph

    def refuse(name: str, cause_and_advice: str) -> NoReturn:
        _refuse_odd(source, table.line_with(name), f"{excerpt(name)} {cause_and_advice}")

    has_numbers = re.search(r"\0[-+.,0-9]", names)
    if has_numbers and options.source is None and (name := _find(MEASURE, names)):
        advice = f"give the ends with {option('source')} and {option('target')}"
        refuse(name, f"seems to be a measure, and no vertex; {advice}")

    if "E+" in names and (name := _find(ROUNDED, names)):
        refuse(name, "may have lost digits in a spreadsheet; save the ends with all their digits")

    if layout.delimiter and any(mark in names for mark in options.comment_marks):
        known = set(table.names)
        for name in table.names:
            before, *after = re.split(rf"\s[{re.escape(options.comment_marks)}]", name)
            # `Pump #2` is a name, unless `Pump` is one too.
            if after and (after[0][:1] in " " or before.rstrip() in known):
                refuse(name, f"may end in a comment; say {option('trailing_comments', True)}")

    fragment = f"{FRAGMENT}|{WITH_DELIMITER}" if layout.delimiter == SPACES else FRAGMENT
    has_punctuation = any(text in names for text in [*"()[]{}<=>→:;,", "--"])
    # Under a header that names the ends, another syntax would show in the first row already.
    suspects = "\0".join(["", *table.names[:2], ""]) if named_pairs(layout.names) else names
    if has_punctuation and (name := _find(fragment, suspects)):
        refuse(name, "seems to be a piece of something else; write CSV with a column for each end")

    if has_numbers:
        n_numbers = len(re.findall(r"\0-?[0-9.]+(?=\0)", names))
        is_of_numbers = graph.n - n_numbers <= min(max(2, graph.n // 50), graph.n // 4)
        if is_of_numbers and (name := _find(rf"(?!(?:{NUMBER_OR_CODE})\0)[^\0]+", names)):
            refuse(
                name, "is a word among numbers, and may be a unit, a total or a slip; correct it"
            )


def _check_lone_rows(table: EdgeList) -> None:
    """A lone edge may be a row of units at the top, or of totals or headings further down."""
    layout, ends, body, graph = table.layout, table.ends, table.body, table.graph
    degrees = np.bincount(graph.edges.reshape(-1), minlength=1).take(graph.edges)
    is_loop = graph.edges[:, 0] == graph.edges[:, 1]
    lone = body[degrees[:, 0] + degrees[:, 1] == 2 + 2 * is_loop]
    for line, cells in lone[-MAX_LONE_ROWS:].rows() if len(body) > 1 else ():
        is_total = any(re.fullmatch(r"(?i)(grand )?totals?:?|sum:?", cell) for cell in cells)
        has_units = line == layout.first_line and has_word_above_numbers(cells, layout.rows[1:])
        if is_total or (has_units and layout.header) or ends in named_pairs(cells, marks=False):
            _refuse_odd(
                table.source, line, "this row may hold units, totals or a header; remove it"
            )
