"""Choose the rows of a table that are edges, and name those edges.

A column may say that a line is switched off, or that it has several circuits. To ignore it would
give another graph, so the user must say what it means.
"""

import re
from collections import Counter
from math import isqrt
from typing import NoReturn

import numpy as np

from aux3ecc.formats.options import Options, meaning_of
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import Table
from aux3ecc.formats.tables.headers import Columns, is_number, plain
from aux3ecc.formats.tables.layout import Layout, column, counts_up
from aux3ecc.support.array_types import Mask, Names
from aux3ecc.support.arrays import frozen
from aux3ecc.support.options import option
from aux3ecc.support.text import counted, excerpt

# The names of such columns, in the form that `plain` gives.
SAYS_OFF = r"(is)?(outofservice|outaged?|disabled|inactive|offline|underconstruction|removed)"
SAYS_ON = (
    r".*(status|inserv|inuse).*|(is|normally|initially)?(active|enabled|online|open|closed|"
    r"energi[sz]ed|operational|connected)|st|stat|(switch|breaker|line)state"
)
COUNTS_CIRCUITS = r".*(parallel|circuits|multiplicity).*|(n|num)?(cables|ckts|copies)|(n|num)lines"
# A column that holds only these is one of status, whatever it is called.
STATES = {"on", "off", "open", "closed", "active", "inactive", "in service", "out of service"}
YES, NO = {"1", "yes", "y"}, {"0", "no", "n", "off", "inactive", "out of service"}
MAX_VALUES_SHOWN = 3


def choose_rows(
    source: Source, options: Options, layout: Layout, ends: Columns, body: Table
) -> tuple[Table, list[str]]:
    """Return a row for each edge, and notes on what the options did."""
    notes = []
    filtered = set()
    for condition in options.where:
        index = layout.find(source, options, condition.column)
        if index is None:
            continue
        words, numbers = body.distinct(index)
        holds: Mask = np.array(list(map(condition.holds_for, words)), bool)[numbers[:, 0]]
        if len(body) and not holds.any() and not options.has_several_tables:
            source.refuse(
                layout.line,
                f"no row is left by {option('where')}, since column {layout.label(index)!r} has "
                f"only {excerpt(', '.join(words), 80)}",
            )
        notes.append(
            f"{counted(int((~holds).sum()), 'row')} left out by column {layout.label(index)!r}"
        )
        body = body[holds]
        filtered.add(index)

    copies = layout.find(source, options, options.copies)
    settled = {*ends, copies, *(layout.find(source, options, name) for name in options.ignore)}
    settled.add(layout.find(source, options, options.edge_names))
    for index, name in enumerate(layout.names):
        if index not in settled:
            if re.fullmatch(COUNTS_CIRCUITS, plain(name)):
                _refuse_circuits(source, layout, body, index)
            elif index not in filtered:
                _refuse_status(source, layout, body, index)
    if not options.where and options.format != "edgelist":
        _refuse_zero_weights(source, layout, ends, body, settled)

    if copies is not None:
        body = _repeated(source, body, copies)
        notes.append(f"each row is as many edges as column {layout.label(copies)!r} says")
    return body, notes


def _refuse_circuits(source: Source, layout: Layout, body: Table, index: int) -> None:
    if set(map(meaning_of, body.distinct(index)[0])) - {"1", ""}:
        label = layout.label(index)
        source.refuse(
            layout.line,
            f"column {label!r} may count parallel edges; say {option('copies', label)} if it does, "
            f"or {option('ignore', label)} for one edge in each row",
        )


def _refuse_status(source: Source, layout: Layout, body: Table, index: int) -> None:
    name = plain(layout.names[index])
    top = set(map(meaning_of, column(layout.rows, index)))
    says_off = re.fullmatch(SAYS_OFF, name)
    if not (says_off or re.fullmatch(SAYS_ON, name) or (top and top <= STATES)):
        return
    spellings = {meaning_of(word): word for word in body.distinct(index)[0]}
    off = spellings.keys() & (YES if says_off else NO)
    if len(spellings) > 1 or off:
        values = [spellings[value] for value in sorted(off or spellings)]
        _ask_where(source, layout, index, "may say which edges are in service", values)


def _refuse_zero_weights(
    source: Source, layout: Layout, ends: Columns, body: Table, settled: set[int | None]
) -> None:
    """A table that lists every pair of vertices may mark those without an edge by a 0."""
    weights = [
        index
        for index in range(layout.width)
        if index not in settled and all(map(is_number, column(layout.rows, index)))
    ]
    if not weights or not _lists_every_pair(body, ends):
        return
    for index in weights:
        cells = body.column(index)
        zeros = [cell for cell in cells if re.fullmatch(r"-?0([.,]0+(e\+00)?)?", cell)]
        if 0 < len(zeros) < len(cells) and not counts_up(cells):
            _ask_where(source, layout, index, "has 0 for some, and every pair is listed", zeros[:1])


def _lists_every_pair(body: Table, ends: Columns) -> bool:
    """Whether the rows are those of a complete graph, or of a complete bipartite one."""
    # There, one end has hardly more names than the square root of the number of rows.
    most_names = isqrt(2 * len(body)) + 1
    sample = body[:: len(body) // (4 * most_names) + 1]
    if all(len(sample.distinct(end)[0]) > most_names for end in ends):
        return False
    words, pairs = body.distinct(*ends)
    n, (a, b) = len(words), (np.count_nonzero(np.bincount(side)) for side in pairs.T)
    sizes = {n * (n - 1) // 2, n * (n + 1) // 2, n * (n - 1), a * b if min(a, b) > 1 else 0}
    return len(body) in sizes and len(np.unique(pairs, axis=0)) == len(body)


def _ask_where(
    source: Source, layout: Layout, index: int, cause: str, values: list[str]
) -> NoReturn:
    label = layout.label(index)
    choices = (option("where", f"{label}!={value:.40}") for value in values[:MAX_VALUES_SHOWN])
    source.refuse(
        layout.line,
        f"column {label!r} {cause}; say {' or '.join(choices)} to leave out those rows, "
        f"or {option('ignore', label)} to keep all",
    )


def _repeated(source: Source, body: Table, index: int) -> Table:
    """Return each row as often as this column says."""
    words, numbers = body.distinct(index)
    for number, word in enumerate(words):
        if not re.fullmatch("[0-9]{1,9}", meaning_of(word)):
            line = int(body.lines[(numbers == number).argmax()])
            source.refuse(
                line, f"{option('copies')} needs a whole number here, not {excerpt(word)}"
            )
    counts = np.array([int(meaning_of(word)) for word in words], np.int64)[numbers[:, 0]]
    source.check_expanded_edges(int(counts.sum()))
    return body[np.repeat(np.arange(len(body)), counts)]


def edge_names(
    source: Source, options: Options, layout: Layout, ends: Columns, body: Table
) -> Names | None:
    """Return the name of each row's edge. The copies of a row `L7` are `L7/1`, `L7/2` and so on."""
    index = layout.find(source, options, options.edge_names)
    if index is None:
        return None
    if index in ends:
        source.refuse(
            layout.line,
            f"{option('edge_names')} must be a column other than the ends; "
            f"to choose other ends, say {option('source')} and {option('target')}",
        )
    names = body.column(index)
    if options.copies is not None:
        lines = body.lines.tolist()
        copies, seen = Counter(lines), Counter[int]()
        for edge, line in enumerate(lines):
            seen[line] += 1
            if copies[line] > 1:
                names[edge] += f"/{seen[line]}"
    return frozen(np.array(names, object))
