"""Find how the top of a table is laid out: its delimiter, its title and its header.

Only the first rows are looked at. `signs.py` checks the outcome against the whole graph.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from aux3ecc.formats.options import Column, Options
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import SPACES, Row, Split, Table, split
from aux3ecc.formats.tables.headers import (
    MAX_COLUMNS,
    find_column,
    has_words,
    is_number,
    named_pairs,
)
from aux3ecc.support.text import excerpt

TOP_ROWS = 40  # how many rows, and how many comments above them, decide the layout
# Of two that fit equally well, the earlier is chosen.
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}


class Layout(NamedTuple):
    """The top of a table. Its *body* is the rest, with one edge in each row."""

    delimiter: str | None  # None unless the table is text
    title: list[Row]
    header: Row | None
    rows: list[Row]  # the first ones of the body
    first_line: int  # of the body
    header_is_comment: bool = False

    @property
    def names(self) -> list[str]:
        """The names of the columns. There are none without a header."""
        return self.header.cells if self.header else []

    @property
    def line(self) -> int:
        """Where the table starts."""
        return self.header.line if self.header else self.first_line

    @property
    def width(self) -> int:
        return max([len(self.names), *(len(cells) for _, cells in self.rows)])

    def label(self, index: int) -> Column:
        """How the user can name a column: as the header does if that is clear, or by position."""
        name = self.names[index] if index < len(self.names) else ""
        is_clear = re.fullmatch(r"(?![-\d])[^=\n]{1,40}", name) and self.names.count(name) == 1
        return name if is_clear else index + 1

    def find(self, source: Source, options: Options, column: Column | None) -> int | None:
        """Return the position from 0 of the column that an option names, if it names one.

        If several tables are read, this one may lack the column.
        """
        position = None if column is None else find_column(self.names, column)
        if position is not None and position < self.width:
            return position
        if column is None or (options.has_several_tables and isinstance(column, str)):
            return None
        columns = ", ".join(str(self.label(index)) for index in range(self.width))
        source.refuse(self.line, f"there is no column {column!r} among {excerpt(columns, 200)}")


def column(rows: Sequence[Row], index: int) -> list[str]:
    return [cells[index] for _, cells in rows if index < len(cells)]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1))


def top_rows(table: Table) -> list[Row]:
    return table[:TOP_ROWS].rows(max_cells=MAX_COLUMNS)


def split_top(source: Source, options: Options) -> tuple[str, Split]:
    """Return the delimiter of a text, and its first rows."""
    marks = options.comment_marks
    is_no_comment = f"(?![{re.escape(marks)}])" if marks else ""
    lines = re.finditer(rf"(?m)^[ \t]*+{is_no_comment}[ \t,;|]*+.".encode(), source.data)
    after_top = next(islice(lines, TOP_ROWS, None), None)
    text = source.data[: after_top.start()] if after_top else source.data
    candidates = [d for d in DELIMITERS if d == SPACES or d.encode() in text]
    splits = {delimiter: split(text, delimiter, marks) for delimiter in candidates}
    best = max(candidates, key=lambda d: _fitness(options, top_rows(splits[d].table), d))
    return best, splits[best]


def _fitness(options: Options, rows: list[Row], delimiter: str) -> tuple[bool, float, bool]:
    """Rank a delimiter by whether it gives a header, then even rows, then names that recur."""
    width = _usual_width(rows)
    if width < 2:
        return False, 0, delimiter == SPACES
    has_header = _row_that_names_the_ends(options, rows, delimiter) is not None
    body = rows[next(i for i, (_, cells) in enumerate(rows) if len(cells) == width) :]
    evenness = sum(len(cells) == width for _, cells in body) / len(body)
    shares_names = not set(column(body, 0)).isdisjoint(column(body, 1))
    # Under a header, any delimiter that yields it splits the ends.
    are_vertices = has_header or shares_names or "".join(body[-1].cells[:2]).isdigit()
    return has_header, evenness, are_vertices


def _usual_width(rows: list[Row]) -> int:
    """The commonest number of cells in the later half of the rows, which no title reaches."""
    widths = Counter(len(cells) for _, cells in rows[len(rows) // 2 :])
    return max(widths, key=lambda width: (widths[width], width), default=0)


def find_layout(
    source: Source, options: Options, table: Table, comments: Table, delimiter: str | None
) -> Layout:
    """Divide the first rows of a table into its title, its header and its body."""
    rows = top_rows(table)
    if not rows:
        return Layout(delimiter, [], None, [], first_line=1)
    named = None if options.header is False else _row_that_names_the_ends(options, rows, delimiter)
    index = _count_title_rows(source, rows, delimiter) if named is None else named
    title, (first, *below) = rows[:index], rows[index:]
    has_row_names = _has_row_names(source, first, below, delimiter)
    has_header = options.header
    if has_header is None:
        has_header = named is not None or has_row_names or _is_unlike_edges(first.cells, below)
    if has_header:
        header = Row(first.line, ["", *first.cells]) if has_row_names else first
        return Layout(delimiter, title, header, below, below[0].line if below else first.line + 1)
    comment = None
    if delimiter and options.header is None:
        comment = _header_in_comments(options, comments, first, delimiter)
    return Layout(delimiter, title, comment, [first, *below], first.line, comment is not None)


def _has_given_names(options: Options, cells: list[str]) -> bool:
    """Whether the row has the names that the user gave for the ends."""
    names = [end for end in (options.source, options.target) if isinstance(end, str)]
    return bool(names) and all(find_column(cells, name) is not None for name in names)


def _row_that_names_the_ends(
    options: Options, rows: list[Row], delimiter: str | None
) -> int | None:
    """Return the index of a row like `source,target` or `gene1,gene2`, unless it is an edge."""
    width = _usual_width(rows)
    for index, (_, cells) in enumerate(rows):
        if delimiter == SPACES and len(cells) not in (width, width - 1):
            continue  # A title like "Links from A to B" has cells too.
        if _has_given_names(options, cells):
            return index
        by_direction = named_pairs(cells, marks=False)
        pairs = by_direction or named_pairs(cells)
        if not pairs:
            continue
        ends, others = next(iter(pairs)), rows[:index] + rows[index + 1 :]
        names = {name for c in ends for name in column(others, c)}
        is_new = names.isdisjoint(cells[c] for c in ends)
        if by_direction and (is_new or index == 0):
            return index
        # `n1,n2` is an edge if there are vertices like `n3` or `m1`, or rows as full above it.
        is_below_title = all(sum(map(bool, above)) < len(cells) for _, above in rows[:index])
        is_alike = _stem(cells[ends[0]]) in map(_stem, names) and cells[ends[0]].lower() != "u"
        if is_new and is_below_title and rows[index + 1 :] and not is_alike:
            return index
    return None


def _stem(name: str) -> str | None:
    """What `gene1` has in common with `gene23` or `geneC`, and `n1` with `sw2`."""
    if is_number(name):
        return None
    numbered = re.fullmatch(r"(.*\D)\d+", name)
    if numbered and len(numbered[1]) <= 2:
        return "short"
    return numbered[1] if numbered else name[:-1]


def _count_title_rows(source: Source, rows: list[Row], delimiter: str | None) -> int:
    """Count the first rows that have only one cell, or have words and are of another width."""
    widths = {len(cells) for _, cells in rows[len(rows) // 2 :]}
    for index, (_, cells) in enumerate(rows):
        below = rows[index + 1 :]
        is_one_cell = sum(map(bool, cells)) == 1 and cells[:2] != ["", cells[-1]]
        is_prose = (
            delimiter is not None
            and len(cells) not in widths
            and has_words(cells)
            and {*column(below, 0), *column(below, 1)}.isdisjoint(cells[:2])
            and not _has_row_names(source, rows[index], below, delimiter)
        )
        if not (is_one_cell or is_prose):
            return index
    return 0


def _is_unlike_edges(first: list[str], below: list[Row]) -> bool:
    """Whether a first row with unknown names is a header, to judge by the rows below it."""
    if not first[0] and all(column(below, 0)):  # pandas and R give the labels of rows no name.
        return bool(below)
    is_new = {cell for _, cells in below for cell in cells}.isdisjoint(filter(None, first))
    return is_new and not any(map(is_number, first)) and has_word_above_numbers(first, below)


def has_word_above_numbers(cells: list[str], below: list[Row]) -> bool:
    columns = (column(below, index) for index, cell in enumerate(cells) if has_words([cell]))
    return any(any(map(is_number, values)) and not has_words(values) for values in columns)


def _has_row_names(source: Source, header: Row, below: list[Row], delimiter: str | None) -> bool:
    """Whether the header is one cell short because R's write.table has numbered the rows."""
    if not delimiter or not below or any(len(c) != len(header.cells) + 1 for _, c in below):
        return False
    labels = column(below, 0)
    if len(set(labels)) < len(labels) or not all(map(str.isdigit, labels)):
        return False
    is_quoted = f'\n"{labels[0]}"'.encode() in source.data
    seconds = column(below, 1)
    # A path with unnamed weights counts up too, but each row ends where the next one starts.
    is_path = seconds[:-1] == labels[1:]
    ends_follow = counts_up(labels) and not is_path and set(seconds) & set(column(below, 2))
    return has_words(header.cells) and (is_quoted or has_words(seconds) or bool(ends_follow))


def _header_in_comments(
    options: Options, comments: Table, first: Row, delimiter: str
) -> Row | None:
    """Return the last comment above the table that names the ends, as SNAP and NumPy write it."""
    for line, (text,) in reversed(comments[comments.lines < first.line][-TOP_ROWS:].rows()):
        bare = re.sub(r"(?i)^ *((columns?|fields|format) ?:)?", "", text.lstrip(text[0]))
        for _, cells in top_rows(split(bare.encode(), delimiter).table):
            are_names = all(has_words([cell]) for cell in cells if cell)
            names_the_ends = _has_given_names(options, cells) or named_pairs(cells)
            if len(cells) == len(first.cells) and are_names and names_the_ends:
                return Row(line, cells)
    return None
