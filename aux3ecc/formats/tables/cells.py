"""Rows of cells, and the splitting of a text into them. This knows nothing of graphs.

The rules are those of CSV. A cell may stand in quotes, and then it may hold delimiters, line ends
and doubled quotes. Spaces and tabs round a cell do not belong to it. A row without text is skipped.
The delimiter SPACES stands for any run of spaces and tabs.

The `csv` module would make a Python object for each cell, and take several times as long.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.names import MAX_EXACT_FLOAT
from aux3ecc.formats.source import BYTES_PER_EDGE
from aux3ecc.formats.words import distinct_words, without_repeats, words_at
from aux3ecc.native import runner
from aux3ecc.support.array_types import Bytes, Floats, Indices, Integers, Labels, Mask

SPACES = " "
QUOTE, NEWLINE, MINUS, POINT, ZERO = b'"\n-.0'
MAX_DIGITS = 15  # Such an integer is an exact float, so one division gives the nearest float.
OTHER, MARK, BLANK, GAP, END = range(5)  # the roles of bytes; the last two close a cell


class Row(NamedTuple):
    line: int  # where it starts
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """Rows of cells. Cell i is `text[bounds[i]:bounds[i + 1]]`, in UTF-8."""

    text: bytes
    bounds: Integers
    # For each row: the index of its first cell, its number of cells, and its line in the file.
    firsts: Integers
    widths: Integers
    lines: Integers

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: slice | Indices | Mask) -> "Table":
        return replace(
            self, firsts=self.firsts[rows], widths=self.widths[rows], lines=self.lines[rows]
        )

    def rows(self, max_cells: int | None = None) -> list[Row]:
        rows, widths = [], self.widths.clip(max=max_cells or len(self.bounds))
        for line, first, width in np.column_stack([self.lines, self.firsts, widths]).tolist():
            bounds = self.bounds[first : first + width + 1].tolist()
            cells = [self.text[bounds[i] : bounds[i + 1]].decode().strip() for i in range(width)]
            rows.append(Row(line, cells))
        return rows

    def distinct(self, *columns: int) -> tuple[list[str], Labels]:
        """Return the different cells of these columns, and for each row which ones it has.

        They are in the order in which they appear. A row that is too short has empty cells.
        """
        words, numbers = distinct_words(self.text, *self._spans(columns))
        stripped = list(map(str.strip, words))  # of what the kernel leaves, such as no-break spaces
        if stripped != words:
            words, places = without_repeats(stripped)
            numbers = places[numbers]
        return words, numbers.reshape(-1, len(columns))

    def column(self, column: int) -> list[str]:
        starts, stops = self._spans((column,))
        text = self.text or b"\0"  # NumPy cannot take from nothing.
        return list(map(str.strip, words_at(text, starts, stops)))

    def numbers(self, column: int) -> Floats | None:
        """The column as numbers, if each cell is a short and plain one such as -12.5."""
        starts, stops = self._spans((column,))
        digits, scales = np.empty((2, len(self)), np.int64)
        text = np.frombuffer(self.text, np.uint8)
        is_plain = runner(_parse_decimals, len(self))(text, starts, stops, digits, scales)
        return digits / scales if is_plain else None

    def has_text_beyond(self, width: int) -> Mask:
        """Mark the rows that have more than so many cells, other than empty ones."""
        after_last = self.firsts + np.minimum(self.widths, width)
        has_text: Mask = self.bounds[after_last] < self.bounds[self.firsts + self.widths]
        return has_text

    def _spans(self, columns: tuple[int, ...]) -> Integers:
        """Where the cells of these columns start and stop in `text`, row after row."""
        spans = np.empty((2, len(self), len(columns)), np.int64)
        for i, column in enumerate(columns):
            for side in (0, 1):
                cells = self.firsts + np.minimum(column + side, self.widths)
                spans[side, :, i] = self.bounds.take(cells)
        return spans.reshape(2, -1)


class Split(NamedTuple):
    table: Table
    comments: Table  # each has its whole line as one cell
    badly_quoted: int | None  # the line at which the splitting stopped, if it did


def as_cell(value: object) -> str:
    """A value as text, with 7 for 7.0. Spreadsheets hold every number as a float."""
    if isinstance(value, float) and value.is_integer() and abs(value) < MAX_EXACT_FLOAT:
        return str(int(value))
    return "" if value is None else str(value).strip()


def table_of(rows: Iterable[tuple[int, Sequence[str]]]) -> Table:
    """The table of rows that are split already, each with its line. Empty ones are skipped."""
    rows = [(line, cells) for line, cells in rows if any(map(str.strip, cells))]
    cells = chain.from_iterable(cells for _, cells in rows)
    encoded = [cell.replace("\0", r"\0").encode(errors="backslashreplace") for cell in cells]
    widths = np.array([len(cells) for _, cells in rows], np.int64)
    return Table(
        b"".join(encoded),
        bounds=np.cumsum([0, *map(len, encoded)]),
        firsts=np.cumsum(widths) - widths,
        widths=widths,
        lines=np.array([line for line, _ in rows], np.int64),
    )


def split(data: bytes, delimiter: str, comment_marks: str = "") -> Split:
    r"""Split UTF-8 text. A line that starts with one of the marks, which are ASCII, is a comment.

    >>> table, comments, _ = split(b'a, "b,""c"" "\n,\n# "\nd', ",", "#")
    >>> table.rows()
    [Row(line=1, cells=['a', 'b,"c"']), Row(line=4, cells=['d'])]
    >>> comments.rows()
    [Row(line=3, cells=['# "'])]
    """
    data = data if data.endswith(b"\n") else data + b"\n"
    gaps = b" \t" if delimiter == SPACES else delimiter.encode()
    roles = np.full(256, OTHER, np.uint8)
    roles[list(comment_marks.encode())] = MARK
    roles[list(b" \t")] = BLANK
    roles[list(gaps)] = GAP
    roles[NEWLINE] = END

    most_rows = data.count(b"\n")
    most_cells = most_rows + sum(map(data.count, gaps))
    text, bounds = np.empty(len(data), np.uint8), np.zeros(most_cells + 1, np.int64)
    firsts, lines = np.zeros(most_rows + 1, np.int64), np.empty(most_rows, np.int64)
    n_rows, bad_line = runner(_split, len(data) // BYTES_PER_EDGE)(
        np.frombuffer(data, np.uint8), roles, delimiter == SPACES, text, bounds, firsts, lines
    )
    size, lines = bounds[firsts[n_rows]], lines[:n_rows]
    widths = np.diff(firsts[: n_rows + 1])
    table = Table(text[:size].tobytes(), bounds, firsts[:n_rows], widths, np.abs(lines))
    is_comment = lines < 0
    return Split(
        table[~is_comment] if is_comment.any() else table, table[is_comment], bad_line or None
    )


def _split(
    data: Bytes,
    roles: Bytes,
    joins_gaps: bool,
    text: Bytes,
    bounds: Integers,
    firsts: Integers,
    lines: Integers,
) -> tuple[int, int]:
    """Kernel: fill the arrays of a `Table`. A comment gets a row, whose line is negated.

    It returns the number of rows, and the line of a badly quoted cell that stopped it, or else 0.
    `firsts` gets one more entry, for the end of the last row. It and `bounds` must start with 0.

    `data` must end in a newline. Every inner loop but that of quotes stops at one, so `i` stays
    within `data`. A cell is closed by a gap or a newline, and a row by a newline, which bounds
    their numbers. The time is linear in the length of `data`.

    No checker sees what it reads, so it is trusted. tests/trust/test_trusted_kernels.py compares
    it with the `csv` module.
    """
    i = size = n_cells = n_rows = 0
    line = 1
    while i < len(data):
        lines[n_rows], row_start = line, size
        while True:  # Read one cell.
            while roles[data[i]] == BLANK or (joins_gaps and roles[data[i]] == GAP):
                i += 1
            if joins_gaps and data[i] == NEWLINE:
                break
            start = size
            if roles[data[i]] == MARK and n_cells == firsts[n_rows]:
                lines[n_rows] = -line
                while data[i] != NEWLINE:
                    text[size] = data[i]
                    size, i = size + 1, i + 1
            elif data[i] == QUOTE:
                opened, i = line, i + 1
                while data[i] != QUOTE or data[i + 1] == QUOTE:
                    if data[i] == NEWLINE:
                        if joins_gaps or i + 1 == len(data):
                            return n_rows, opened
                        line += 1
                    text[size] = data[i]
                    size, i = size + 1, i + (2 if data[i] == QUOTE else 1)
                i += 1
                while roles[data[i]] == BLANK:
                    i += 1
                if roles[data[i]] < GAP:
                    return n_rows, opened
            else:
                while roles[data[i]] < GAP:
                    text[size] = data[i]
                    size, i = size + 1, i + 1
            while size > start and roles[text[size - 1]] == BLANK:
                size -= 1
            n_cells += 1
            bounds[n_cells] = size
            if data[i] == NEWLINE:
                break
            i += 1
        if size > row_start:
            n_rows += 1
            firsts[n_rows] = n_cells
        n_cells = firsts[n_rows]
        line, i = line + 1, i + 1
    return n_rows, 0


def _parse_decimals(
    text: Bytes, starts: Integers, stops: Integers, digits: Integers, scales: Integers
) -> int:
    """Kernel: write each cell's value as `digits / scales`. Return 0 at a cell that has none, or 1.

    A cell has 1 to MAX_DIGITS digits, at most one point among them, and perhaps a minus sign first.
    It is trusted, and tests/trust/test_trusted_kernels.py compares it with `float`.
    """
    for row in range(len(starts)):
        start = starts[row]
        is_negative = start < stops[row] and text[start] == MINUS
        value = n_digits = scale = 0  # The scale stays 0 up to the point.
        for i in range(start + 1 if is_negative else start, stops[row]):
            if ZERO <= text[i] <= ZERO + 9 and n_digits < MAX_DIGITS:
                value, n_digits, scale = 10 * value + text[i] - ZERO, n_digits + 1, 10 * scale
            elif text[i] == POINT and scale == 0:
                scale = 1
            else:
                return 0
        if n_digits == 0:
            return 0
        digits[row], scales[row] = -value if is_negative else value, max(scale, 1)
    return 1
