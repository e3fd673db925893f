"""Find where the edges of a table start: below a title and a header, if it has them."""

import re
from itertools import islice
from string import digits
from typing import NamedTuple

from aux3ecc.formats.parsing.cells import SPACES, Row, split_lines
from aux3ecc.formats.parsing.headers import INTEGER, MISSING, NUMERIC, has_words, hinted_pairs
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.delimiters import ends_named_in, marks_of, starts_with_integers
from aux3ecc.support.options import option

MAX_TITLE_ROWS = 10  # not counting those of one cell
MAX_HEADER_DISTANCE = 100  # how many lines above the table a header in a comment may stand
ARROWS = frozenset(["-", "--", "->", "<->", "=>", "→"])


class Layout(NamedTuple):
    """The top of a table. Its *body* is the rest, with one edge in each row."""

    delimiter: str
    title: list[Row]
    header: Row | None
    rows: list[Row]  # the first ones of the body
    first_line: int  # of the body
    offset: int  # of that line in `Source.data`
    header_is_comment: bool = False

    @property
    def width(self) -> int:
        return max((len(cells) for _, cells in self.rows), default=0)


def is_confirmed(source: Source) -> bool:
    """Whether the user has said that the file is an edge list, which settles most doubts."""
    return source.options.source is not None or source.options.format == "edgelist"


def or_confirm() -> str:
    """The end of a warning."""
    return f"or else confirm with {option('format', 'edgelist')}"


def or_insist() -> str:
    """The end of a refusal."""
    return f"or if it is a plain edge list after all, say so with {option('format')}"


def say_header_or_not() -> str:
    return f"say {option('header', True)} or {option('header', False)}"


def column(rows: list[Row], index: int) -> list[str]:
    return [cells[index] for _, cells in rows if index < len(cells)]


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))


def find_layout(source: Source, delimiter: str, rows: list[Row]) -> Layout:
    """Divide the first rows of a table into its title, its header and its body."""
    if not rows:
        return Layout(delimiter, [], None, [], source.last_line + 1, len(source.data))
    header: Row | None = None
    index = None if source.options.header is False else _find_header(source, delimiter, rows)
    if index is not None:
        title, header, body = rows[:index], rows[index], rows[index + 1 :]
        if _has_row_names(source, header, body):
            source.notes.append("the first column names the rows")
            header = Row(header.line, ["", *header.cells])
        # The header may span several lines, and `rows` was split without blank ones and comments.
        lines = (n for n, *_ in source.content_lines(marks_of(source)) if n >= rows[index].line)
        first_line = max(islice(lines, 1 + "".join(header.cells).count("\n"))) + 1
    else:
        n_title = 0 if source.options.header is False else _count_title_rows(rows)
        title, body = rows[:n_title], rows[n_title:]
        first_line = body[0].line
        if source.options.header is None:
            header = _find_header_in_comments(source, delimiter, rows[0])

    if title:
        n_wide = sum(map(_is_wide, title))
        if n_wide > MAX_TITLE_ROWS or (n_wide and not body):
            cause = "a table starts here, but the lines above it are not a title"
            source.fail(title[-1].line + 1, f"{cause}; remove them, or move its header to the top")
        source.notes.append(f"title skipped up to line {title[-1].line}")
    offset = max((end for *_, end in islice(source.lines(), first_line - 1)), default=0)
    return Layout(
        delimiter, title, header, body, first_line, offset, index is None and header is not None
    )


def _is_wide(row: Row) -> bool:
    return sum(map(bool, row.cells)) > 1


def _count_title_rows(rows: list[Row]) -> int:
    """Count the rows of words above rows of integers, or else the lone cells above wider rows."""
    count = next((i for i, row in enumerate(rows) if starts_with_integers(row.cells)), len(rows))
    above, below = [cells for _, cells in rows[:count]], [cells for _, cells in rows[count:]]
    if len(below) >= len(above) and all(starts_with_integers(c) or len(c) < 2 for c in below):
        names = {name for cells in below for name in cells[:2]}
        # "a 1" above "1 2" may well be an edge, and "Network 2024" is none.
        if not any(len(cells) == len(below[0]) and names & set(cells[:2]) for cells in above):
            return count
    count = next((i for i, row in enumerate(rows) if _is_wide(row)), 0)
    return 0 if any(map(NUMERIC.fullmatch, column(rows[:count], 0))) else count


def _find_header(source: Source, delimiter: str, rows: list[Row]) -> int | None:
    """Return the index of the header: a row that names the ends, or is unlike those below it."""
    index = _find_row_that_names_the_ends(source, rows)
    if index is not None:
        return index
    index = _count_title_rows(rows)
    first = rows[index]
    if index > 0:  # What seemed to be the title may end in the header.
        above = rows[index - 1].cells
        if len(above) == len(first.cells) and (source.options.header or all(above[1:])):
            return index - 1
        if len(above) + 1 == len(first.cells) > 2 and _starts_with_quote(source, first):
            return index - 1  # R quotes the names of the rows, and gives their column no name.
    if source.options.header or _is_unlike_edges(first.cells, rows[index + 1 :], delimiter):
        return index
    return None


def _find_row_that_names_the_ends(source: Source, rows: list[Row]) -> int | None:
    """Return the index of a row like `source,target`, unless it seems to be an edge."""
    options = source.options
    is_demanded = options.header or str in map(type, (options.source, options.target))
    for index, (line, cells) in enumerate(rows):
        ends = ends_named_in(source, cells)
        if ends is None:
            continue
        names = {cells[c] for c in ends if c < len(cells)}
        names_below = {name for c in ends for name in column(rows[index + 1 :], c)}
        integers_below = bool(names_below) and all(map(INTEGER.fullmatch, names_below))
        alike_above = [
            other
            for _, other in rows[:index]
            if len(other) == len(cells) and all(other[c] for c in ends if c < len(other))
        ]
        may_be_edge = names & names_below or (alike_above and not integers_below)
        if is_demanded or not may_be_edge:
            if integers_below and any(map(starts_with_integers, alike_above)):
                source.fail(line, "this seems to be a header, but edges stand above it; move it up")
            return index
        if index == 0 and max(map(len, names)) > 1:  # `u v` is a common edge in small examples.
            source.fail(line, f"cannot tell if this is a header or an edge; {say_header_or_not()}")
        break
    return None


def _is_unlike_edges(first: list[str], below: list[Row], delimiter: str) -> bool:
    """Whether a first row with unknown names is a header, to judge by the rows below it."""
    if len(first) > 2 and not first[0]:  # pandas gives its index no name.
        return True
    later = {cell for _, cells in below for cell in cells}
    if not below or later & set(first[:2]) or any(map(NUMERIC.fullmatch, first)):
        return False
    for index, name in enumerate(first[2:], 2):
        n_numbers = sum(1 for cell in column(below, index) if NUMERIC.fullmatch(cell))
        if n_numbers == len(below) and not MISSING.fullmatch(name):  # a word above numbers
            return True
    if len(below) > 1 and all(len(cells) == len(first) + 1 for _, cells in below):
        return counts_up(column(below, 0))  # as R writes a table
    return _hints_at_ends(first, later, delimiter)


def _hints_at_ends(first: list[str], later: set[str], delimiter: str) -> bool:
    """Whether a row like `gene1,gene2` names two columns. `later` has the cells below it."""
    stems = {name.rstrip(digits) for name in later if name[-1:].isdigit()}
    stems |= {name[:-1] for name in later}
    for u, v in hinted_pairs(first):
        # `n1,n2` is an edge if n3 follows. Between spaces, `geneA geneB` may be one in any case.
        stem = first[u][:-1] if first[u][:-1] == first[v][:-1] else ""
        recurs = stem and (stem in stems or stem.rstrip(digits) in stems)
        if not recurs and not (delimiter == SPACES and re.fullmatch(r"[^\W_]*[A-Za-z]", first[u])):
            return True
    return False


def _find_header_in_comments(source: Source, delimiter: str, first: Row) -> Row | None:
    """Return the last comment above the table that names the ends, as SNAP and NumPy write it."""
    opening = rf"(?i)^[\s#%{re.escape(marks_of(source))}]*((columns?|fields|format) ?:)?"
    above = list(islice(source.lines(), first.line - 1))
    for line, text, _ in reversed(above[-MAX_HEADER_DISTANCE:]):
        for row in split_lines([(line, re.sub(opening, "", text))], delimiter)[0]:
            ends = ends_named_in(source, row.cells) if len(row.cells) == len(first.cells) else None
            if any(cell in ARROWS for cell in row.cells) and ARROWS.isdisjoint(first.cells):
                continue  # In "from -> to", the arrow names no column.
            # Farther up, a sentence like "links from A to B" must not pass for a header.
            if ends and (line == first.line - 1 or abs(ends[0] - ends[1]) == 1):
                return row
    return None


def _has_row_names(source: Source, header: Row, body: list[Row]) -> bool:
    """Whether a header that is one cell short lacks the first name, and not the last.

    R writes the name of each row first, usually a quoted number, and has no name for that column.
    If the rows do not show which name is missing, this warns or refuses.
    """
    is_short = all(len(cells) == len(header.cells) + 1 and cells[-1] for _, cells in body)
    if not body or not is_short or isinstance(source.options.source, int):
        return False
    firsts, seconds, thirds, lasts = (column(body, index) for index in (0, 1, 2, -1))
    if len(set(firsts)) < len(firsts):
        return False
    is_numbered = all(map(INTEGER.fullmatch, firsts))
    if is_numbered and _starts_with_quote(source, body[0]):
        return True
    ends_follow = set(firsts).isdisjoint(seconds) and (is_numbered or set(seconds) & set(thirds))
    if ends_follow and has_words(seconds) and has_words(lasts):
        return True
    rises = is_numbered and firsts == sorted(firsts, key=lambda cell: (len(cell), cell))
    if rises and len(body) > 2 and all(map(INTEGER.fullmatch, lasts)):
        report = source.fail if counts_up(firsts) else source.warn
        report(
            header.line,
            "the header is one field short: either the first column numbers the rows, or the last "
            "has no name; add the missing name to the header",
        )
    return False


def _starts_with_quote(source: Source, row: Row) -> bool:
    return next(islice(source.lines(), row.line - 1, None))[1].startswith('"')
