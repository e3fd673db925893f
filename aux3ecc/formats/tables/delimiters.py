"""Tell what separates the cells of a table, and what opens a comment."""

import re
from collections import Counter
from itertools import islice

from aux3ecc.formats.parsing.cells import SPACES, Row, split, split_lines
from aux3ecc.formats.parsing.headers import INTEGER, Columns, named_pairs
from aux3ecc.formats.source import Source

TOP_LINES = 60  # how many lines decide the delimiter and the header
# Of two that fit equally well, the earlier is chosen.
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}


def marks_of(source: Source) -> str:
    """The characters that open a comment. White space opens none, and may stand between them."""
    if source.options.comments is None:
        return "#%"
    marks = "".join(source.options.comments.split())
    return "" if marks == "none" else marks


def remove_trailing_comments(source: Source) -> None:
    """End each line at the first comment mark that follows white space, outside quotes."""
    if marks := re.escape(marks_of(source)):
        text = re.sub(rf'("[^"\n]*")|(?<=\S)[ \t]+[{marks}].*', r"\1", source.data.decode())
        source.replace_content(text.encode(), source.options._replace(encoding="utf-8"))


def first_rows(source: Source) -> tuple[str, list[Row]]:
    """Return the delimiter, and the rows in the first TOP_LINES lines that are not comments."""
    lines = [line[:2] for line in islice(source.content_lines(marks_of(source)), TOP_LINES)]
    if lines and lines[0][1] in [f"sep={delimiter}" for delimiter in DELIMITERS]:  # Excel's note
        candidates = [lines.pop(0)[1][-1]]
    else:
        candidates = [d for d in DELIMITERS if d == SPACES or any(d in text for _, text in lines)]
    if source.options.delimiter:
        candidates = [source.options.delimiter]
    rows = {delimiter: split_lines(lines, delimiter)[0] for delimiter in candidates}
    best = max(candidates, key=lambda delimiter: _fitness(source, rows[delimiter], delimiter))
    return best, rows[best]


def all_cells(source: Source) -> list[list[str]]:
    """Return the cells of every row that is not a comment, for a table that is no edge list."""
    lines = (line[:2] for line in source.content_lines(marks_of(source)))
    delimiter, _ = first_rows(source)
    return [cells for _, cells in split(source, lines, delimiter)]


def _fitness(source: Source, rows: list[Row], delimiter: str) -> tuple[bool, bool, float]:
    """Rank a delimiter by whether it yields a header, then by integer ends, then by even rows."""
    wide = [cells for _, cells in rows if len(cells) >= 2]
    has_header = any(ends_named_in(source, cells) for cells in wide)
    has_integers = 2 * sum(map(starts_with_integers, wide)) > len(rows)
    splits_most_rows = bool(wide) and (2 * len(wide) >= len(rows) or has_header)
    if delimiter != SPACES:
        if not splits_most_rows:
            return False, False, -1
        return has_header, has_integers, max(Counter(map(len, wide)).values()) / len(rows)
    # Spaces are the last resort, as they also stand within names and beside other delimiters.
    is_padding = all(cells[0][-1:] in DELIMITERS or cells[1][:1] in DELIMITERS for cells in wide)
    if is_padding or not splits_most_rows:
        return False, False, 0
    # NetworkX writes a dictionary, commas and all, after the two ends.
    has_attributes = all(len(cells) > 2 and cells[2].startswith("{") for cells in wide)
    return has_header, has_integers or has_attributes, 0


def starts_with_integers(cells: list[str]) -> bool:
    return len(cells) >= 2 and all(map(INTEGER.fullmatch, cells[:2]))


def ends_named_in(source: Source, cells: list[str]) -> Columns | None:
    """The two columns that have the names that the user gave, or else well-known names."""
    wanted = source.options.source, source.options.target
    if not any(isinstance(name, str) for name in wanted):
        return next(iter(named_pairs(cells)), None)
    columns = []
    for name in wanted:
        if isinstance(name, int):
            columns.append(name - 1)
        elif name is not None and (matches := columns_called(name, cells)):
            columns.append(matches[0])
    return (columns[0], columns[1]) if len(columns) == 2 else None


def columns_called(name: str, cells: list[str]) -> list[int]:
    """The columns of a header that have this name. If none has, letter case is ignored."""
    exact = [i for i, cell in enumerate(cells) if cell == name]
    return exact or [i for i, cell in enumerate(cells) if cell.casefold() == name.casefold()]
