"""Edge lists, CSV and TSV: one edge on each line."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from aux3ecc.formats.edgelist.dialect import COMMENTS, DELIMITERS, NUMERIC, Dialect, detect, split
from aux3ecc.formats.integers import COMMENTED, scan
from aux3ecc.formats.names import PLAIN_INTEGER, natural_names
from aux3ecc.formats.source import Parsed, Source
from aux3ecc.graph import Graph, from_pairs, numbered
from aux3ecc.support.arrays import Ints
from aux3ecc.support.text import counted, excerpt

# In a table, "#python,#numpy" and "#REF!,2" are rows, and "# note" or "#1,2" is a comment.
_TAG = r"[#%][^\s#%0-9]"
_NO_VALUE = re.compile(r"(?i)-|\?|-?inf(inity)?|nan|n/?a|<na>|null|none|#n/a|#[a-z/0]+[!?]")


def read_edge_list(source: Source) -> Parsed:
    dialect = detect(source)
    source.notes.append(f"fields are split at {DELIMITERS[dialect.delimiter]}")
    if not source.data.strip():
        source.fail(1, "the file is empty")
    ends = _integer_ends(source, dialect)
    if re.match(rb"%\s*bip\b", source.data):  # KONECT numbers the two sides separately
        source.notes.append(
            "bipartite: the columns' vertices are named L1, L2, ... and R1, R2, ..."
        )
        names = _text_ends(source, dialect) if ends is None else ends.reshape(-1).tolist()
        graph = from_pairs((f"L{u}", f"R{v}") for u, v in zip(*[iter(names)] * 2, strict=True))
    elif ends is not None:
        graph = _from_integers(ends)
    else:
        names = natural_names(words := _text_ends(source, dialect))
        if names and isinstance(names[0], str):
            _check_near_numbers(source, dialect, words)
        graph = from_pairs(zip(names[::2], names[1::2], strict=True))
    _check_promise(source, len(graph.edges))
    return Parsed(graph, "ask")


def _check_near_numbers(source: Source, dialect: Dialect, ends: list[str]) -> None:
    """Among numbers, a word may be a missing value, and 1e1 or 1,200 another spelling."""
    distinct = dict.fromkeys(ends)
    words = [name for name in distinct if not PLAIN_INTEGER.fullmatch(name)]
    if 2 * len(words) > len(distinct) and any(re.search(r"[^\d\s.,eE+-]", w) for w in words):
        return
    rows = split(source, _body(replace(source, notes=[]), dialect), dialect.delimiter)
    line, _ = next(islice(rows, ends.index(words[0]) // 2, None))
    if all(map(_NO_VALUE.fullmatch, words)) and len(words) < len(distinct):
        source.fail(line, f"{excerpt(words[0])} among integers is a missing value, not a vertex")
    source.notes.append(
        f"names are compared as text, since {excerpt(words[0])} on line {line} is no plain integer"
    )


def _integer_ends(source: Source, dialect: Dialect) -> Ints | None:
    """The fast way, for a regular table that starts with integers. None if this is not one."""
    start = 0
    for _, _, end in islice(source.lines(), dialect.first_line - 1):
        start = end
    gaps = b" \t" if dialect.delimiter == " " else dialect.delimiter.encode()
    # The scanner knows neither quotes nor empty fields.
    unsafe = [b'"'] if dialect.delimiter == " " else [b'"', gaps * 2, b"\n" + gaps]
    if source.data.startswith(gaps, start) or any(source.data.find(s, start) >= 0 for s in unsafe):
        return None
    keep = max(dialect.columns) + 1
    table = scan(source, start, keep, comments=COMMENTS.encode(), gaps=gaps, names=True)
    widths = table.widths[table.widths > 0]
    width = len(dialect.header[1]) if dialect.header else widths.max(initial=keep)
    if table.stopped is not None or width < keep or (widths != width).any():
        return None
    if skipped := int(np.count_nonzero(table.widths == COMMENTED)):
        if dialect.delimiter != " " and re.search(b"(?m)^" + _TAG.encode(), source.data[start:]):
            return None
        _note_comments(source, skipped)
    _note_extra_columns(source, width)
    return table.values.reshape(-1, keep).take(dialect.columns, axis=1)


def _from_integers(ends: Ints) -> Graph:
    if ends.max(initial=0) > 4 * ends.size:
        names, numbers = np.unique(ends, return_inverse=True)
        return numbered(numbers.reshape(-1, 2), len(names), names)
    present = np.zeros(ends.max(initial=-1) + 1, bool)
    present[ends] = True
    if present.all():
        return numbered(ends, len(present))
    names = np.flatnonzero(present)
    return numbered((np.cumsum(present, dtype=np.int32) - 1)[ends], len(names), names)


def _text_ends(source: Source, dialect: Dialect) -> list[str]:
    """The names at both ends of each edge in turn."""
    u, v = dialect.columns
    ends: list[str] = []
    widths: Counter[int] = Counter()
    first_with: dict[int, tuple[int, list[str]]] = {}  # width -> the first such row
    width = line = 0
    for line, fields in split(source, _body(source, dialect), dialect.delimiter):
        if dialect.delimiter == " ":  # cut off a trailing comment or NetworkX's attributes
            rest = range(max(u, v) + 1, len(fields))
            del fields[next((i for i in rest if fields[i][:1] in "#{"), len(fields)) :]
        if len(fields) <= max(u, v) or not (fields[u] and fields[v]):
            found = excerpt(dialect.delimiter.join(fields))
            source.fail(line, f"expected vertices in columns {u + 1} and {v + 1}, found {found}")
        if dialect.header and fields == dialect.header[1] and not source.options.header:
            source.fail(line, "the header appears again")
        if dialect.header and dialect.delimiter != " " and any(fields[len(dialect.header[1]) :]):
            source.fail(line, "more fields than the header has; is a name missing its quotes?")
        ends += fields[u], fields[v]
        widths[width := len(fields)] += 1
        first_with.setdefault(width, (line, fields))
    _note_extra_columns(source, max(widths, default=0))
    short = len(widths) == 2 and widths[width] == 1 and width < max(widths) and len(ends) > 4
    if short and not source.data.endswith(b"\n"):
        source.fail(line, "the last line is cut short")
    if dialect.header is None and source.options.source is None:
        _check_shape(source, dialect, ends, first_with)
    return ends


def _body(source: Source, dialect: Dialect) -> Iterator[tuple[int, str]]:
    """The lines of the table, without comments."""
    lines = ((n, text) for n, text, _ in islice(source.lines(), dialect.first_line - 1, None))
    table = dialect.delimiter != " "
    quoted, skipped = False, 0
    for line, text in lines:
        mark = text.lstrip()[:1]
        tag = table and re.match(_TAG, text) and dialect.delimiter in text
        if mark and mark in COMMENTS and not quoted and not (tag and dialect.header):
            skipped += 1
            continue
        quoted ^= table and text.count('"') % 2 == 1
        yield line, text
    if skipped:
        _note_comments(source, skipped)


def _note_comments(source: Source, count: int) -> None:
    source.notes.append(f"{counted(count, 'comment line')} among the edges skipped")


def _check_shape(
    source: Source, dialect: Dialect, ends: list[str], first_with: dict[int, tuple[int, list[str]]]
) -> None:
    """Refuse a list with no header that is probably something else than it seems."""
    if len(first_with) > 1:
        line, fields = first_with[max(first_with)]
        if not all(map(NUMERIC.fullmatch, filter(None, fields[2:]))):
            cause = "quote names that hold the delimiter"
        elif len(first_with) > 3 or max(first_with) > 4:
            cause = "an adjacency list is no edge list (for METIS say --format metis)"
        else:
            return
        source.fail(
            line,
            f"{len(fields)} fields here and {min(first_with)} elsewhere; {cause}, "
            "or say --source 1 --target 2",
        )
    rest = set(ends[2:])
    stranger = not rest & set(ends[:2]) and not any(map(NUMERIC.fullmatch, ends[:2]))
    if stranger and ends and source.options.header is None:
        doubt = "these names appear nowhere else"
        if dialect.delimiter != " " and len(rest) < len(ends) - 2:
            source.fail(dialect.first_line, f"header or edge? {doubt}; say --header or --no-header")
        source.notes.append(f"line {dialect.first_line} is taken as an edge, though {doubt}")


def _note_extra_columns(source: Source, width: int) -> None:
    if width > 2:
        source.notes.append("weights and other columns ignored")


def _check_promise(source: Source, m: int) -> None:
    """SNAP and KONECT state the number of edges in a comment, which shows up a truncated file."""
    konect = re.match(rb"%\s*(sym|asym|bip)\b", source.data)
    for line, text, _ in islice(source.lines(), 10):
        snap = re.match(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,30})", text)
        match = snap or (konect and line == 2 and re.match(r"%\s*([0-9]{1,30}) \d+ \d+\s*$", text))
        if match and m < int(match[1]):
            promised = f"the {counted(int(match[1]), 'edge')} that line {line} promises"
            source.fail(source.last_line, f"the file ends after {m:,} of {promised}")
