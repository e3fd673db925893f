"""Work out how an edge list is laid out: its delimiter, title, header and columns."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from aux3ecc.formats.source import Source
from aux3ecc.support.text import excerpt

Row = tuple[int, list[str]]  # a line number and its fields

SAMPLE = 60  # lines that decide the layout
COMMENTS = "#%"
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
# Column names for the two ends, best first, in lower case without punctuation or an id suffix.
END_NAMES = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")],
    *[("source", "destination"), ("source", "dest"), ("origin", "destination"), ("start", "end")],
    *[("node1", "node2"), ("nodea", "nodeb"), ("vertex1", "vertex2"), ("id1", "id2")],
    *[("bus0", "bus1"), ("fbus", "tbus"), ("tail", "head"), ("u", "v")],
]
INTEGER = re.compile(r"[-+]?[0-9]+(\.0+)?")
NUMERIC = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')


class Dialect(NamedTuple):
    delimiter: str  # a space stands for any run of spaces and tabs
    columns: tuple[int, int]
    header: Row | None
    first_line: int  # of the edges


def split(source: Source, lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """The rows that are not empty."""
    if delimiter == " ":
        for line, text in lines:
            fields = [q.replace('""', '"') or word for q, word in _WORD.findall(text)]
            if fields:
                yield line, fields
        return
    numbers: list[int] = []  # of the lines in the current row: a quoted field may span several

    def feed() -> Iterator[str]:
        for line, text in lines:
            numbers.append(line)
            yield text + "\n"

    try:
        for fields in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True):
            if any(fields := [field.strip(" \t") for field in fields]):
                yield numbers[0], fields
            numbers.clear()
    except csv.Error as error:
        source.fail(numbers[0], f"badly quoted or overlong field ({error})")


def detect(source: Source) -> Dialect:
    sample = [(line, text) for line, text, _ in islice(source.content(COMMENTS), SAMPLE)]
    if sample and (hint := re.fullmatch(r"sep=(.)", sample[0][1])) and hint[1] in DELIMITERS:
        delimiter, sample = hint[1], sample[1:]  # Excel's own note of its delimiter
    else:
        delimiter = max(DELIMITERS, key=lambda d: _fitness(source, sample, d))
    rows = _rows(source, sample, delimiter)
    if not rows:
        return Dialect(delimiter, (0, 1), None, source.last_line + 1)

    at = _header_row(source, rows)
    header = None if at is None else rows[at]
    if header is None and source.options.header is None:
        header = _commented_header(source, rows[0], delimiter)
    body = rows if at is None else rows[at + 1 :]
    if at is None and source.options.header is None:
        body = rows[_title_rows(rows) :]
    if title := [line for line, _ in rows[: len(rows) - len(body) - (at is not None)]]:
        source.notes.append(f"title skipped up to line {title[-1]}")
    columns = _columns(source, header)
    if header:
        u, v = (excerpt(header[1][c]) if c < len(header[1]) else str(c + 1) for c in columns)
        source.notes.append(f"line {header[0]} is the header; the ends are columns {u} and {v}")
    else:
        source.notes.append(
            f"no header; the ends are columns {columns[0] + 1} and {columns[1] + 1}"
        )
    if at is not None:
        return Dialect(delimiter, columns, header, rows[at][0] + 1)
    return Dialect(delimiter, columns, header, body[0][0])


def _rows(source: Source, sample: list[tuple[int, str]], delimiter: str) -> list[Row]:
    """`split`, forgiving: the sample may end inside a quoted field."""
    if delimiter == " ":
        return list(split(source, sample, delimiter))
    texts = (text[:50_000] + "\n" for _, text in sample)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    rows, start = [], 0
    try:
        for fields in reader:
            if any(fields := [field.strip(" \t") for field in fields]):
                rows.append((sample[start][0], fields))
            start = reader.line_num
    except csv.Error:
        pass
    return rows


def _fitness(source: Source, sample: list[tuple[int, str]], delimiter: str) -> tuple[float, ...]:
    """Larger is better. Of equals, `max` takes the first in DELIMITERS."""
    rows = [fields for _, fields in _rows(source, sample, delimiter)]
    wide = [fields for fields in rows if len(fields) >= 2]
    named = any(_named_ends(source, fields) for fields in wide)
    if not wide or (2 * len(wide) < len(rows) and not named):
        return (0, 0, delimiter == " ")
    integers = 2 * sum(map(_has_integer_ends, wide)) > len(rows)
    if delimiter == " ":  # NetworkX writes a dictionary, commas and all, after the two ends
        attributes = all(len(f) > 2 and f[2][:1] == "{" for f in wide)
        split_on_others = all(f[0][-1:] in DELIMITERS or f[1][:1] in DELIMITERS for f in wide)
        return (0, 0, 1) if split_on_others else (named, integers or attributes, 1)
    regular = Counter(map(len, wide)).most_common(1)[0][1] / len(rows)
    return (named, integers, 1 + regular)


def _has_integer_ends(fields: list[str]) -> bool:
    return len(fields) >= 2 and all(INTEGER.fullmatch(field) for field in fields[:2])


def _named_ends(source: Source, fields: list[str]) -> tuple[int, int] | None:
    """The columns of the two ends, if this row names them."""
    wanted = source.options.source, source.options.target
    if any(isinstance(name, str) for name in wanted):
        folded = [field.casefold() for field in fields]
        found = [
            name - 1
            if isinstance(name, int)
            else fields.index(name)
            if name in fields
            else next((i for i, f in enumerate(folded) if f == str(name).casefold()), -1)
            for name in wanted
        ]
        return (found[0], found[1]) if min(found) >= 0 else None
    plain = [re.sub(r"[\W_]", "", field.casefold()) for field in fields]
    short = [re.sub(r"(?<=..)(node|vertex|bus)?(id|name)?$", "", name) for name in plain]
    for u, v in END_NAMES:
        for names in (plain, short):
            if u in names and v in names:
                return names.index(u), names.index(v)
    return None


def _header_row(source: Source, rows: list[Row]) -> int | None:
    """Which of the rows is the header. Those above it are a title."""
    said = source.options.header
    by_name = any(isinstance(name, str) for name in (source.options.source, source.options.target))
    if said is False:
        return None
    for at, (line, fields) in enumerate(rows):
        ends = _named_ends(source, fields)
        if ends is None:
            continue
        above = [f for _, f in rows[:at] if len(f) == len(fields) and all(f[c] for c in ends)]
        later = {f[c] for _, f in rows[at + 1 :] for c in ends if c < len(f)}
        names = {fields[c] for c in ends if c < len(fields)}
        numbers = bool(later) and all(map(INTEGER.fullmatch, later))
        if said or by_name or not (names & later or (above and not numbers)):
            if numbers and any(map(_has_integer_ends, above)):
                source.fail(line, "this looks like a header, but there are edges above it")
            return at
        if at == 0 and len(max(names, key=len)) > 1:
            source.fail(
                line, "cannot tell if this is a header or an edge; say --header or --no-header"
            )
        break
    at = _title_rows(rows)
    if said:
        return max(0, at - 1) if at and len(rows[at - 1][1]) == len(rows[at][1]) else at
    if at and len(rows[at - 1][1]) == len(rows[at][1]) and all(rows[at - 1][1][1:]):
        return at - 1  # words above columns of integers
    first, rest = rows[at][1], [fields for _, fields in rows[at + 1 :]]
    if len(first) > 2 and not first[0]:
        return at  # pandas leaves its index column unnamed
    for c in range(2, len(first)):
        weights = rest and all(len(f) > c and NUMERIC.fullmatch(f[c]) for f in rest)
        if weights and not any(map(NUMERIC.fullmatch, first)) and first[c]:
            return at  # a word above a column of numbers
    return None


def _title_rows(rows: list[Row]) -> int:
    """How many rows stand above the table: words above integers, or lone cells above pairs."""
    first = next((i for i, (_, f) in enumerate(rows) if _has_integer_ends(f)), len(rows))
    above, below = rows[:first], rows[first:]
    if len(below) >= len(above) and all(_has_integer_ends(f) or len(f) < 2 for _, f in below):
        names = {name for _, fields in below for name in fields[:2]}
        # "a 1" above "1 2" may well be an edge; "Network 2024" is none.
        if not any(len(f) == len(below[0][1]) and names & set(f[:2]) for _, f in above):
            return first
    first = next((i for i, (_, f) in enumerate(rows) if sum(map(bool, f)) > 1), 0)
    return 0 if any(NUMERIC.fullmatch(f[0]) for _, f in rows[:first]) else first


def _commented_header(source: Source, row: Row, delimiter: str) -> Row | None:
    """SNAP and NumPy put the column names in a comment."""
    above = [(line, text.lstrip("#% \t")) for line, text, _ in islice(source.lines(), row[0] - 1)]
    for line, fields in _rows(source, above[-1:], delimiter):
        if len(fields) == len(row[1]) and _named_ends(source, fields):
            return line, fields
    return None


def _columns(source: Source, header: Row | None) -> tuple[int, int]:
    u, v = source.options.source, source.options.target
    if isinstance(u, int) and isinstance(v, int):
        return u - 1, v - 1
    if header and (ends := _named_ends(source, header[1])):
        return ends
    if u is not None:
        source.fail(header[0] if header else 1, f"no header has the columns {u!r} and {v!r}")
    if header and len(header[1]) == 3 and not header[1][0]:
        return 1, 2
    if header and len(header[1]) > 2:
        weighted = all(re.search(r"(?i)weight|length|dist|cost|time", f) for f in header[1][2:])
        if not weighted or re.fullmatch(r"(?i)|id|index|edge.*", header[1][0]):
            names = excerpt(", ".join(header[1]), 80)
            source.fail(header[0], f"which of {names} are the ends? Say --source and --target")
    return 0, 1
