"""Choose the rows of a table that are edges, and name those edges.

A column may say that a line is switched off, or that it has several circuits. To ignore it would
give another graph, so the user must say what it means.
"""

import re
from math import isqrt

import numpy as np

from aux3ecc.formats.options import Options, meaning_of
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import Table
from aux3ecc.formats.tables.headers import Columns, is_number, plain
from aux3ecc.formats.tables.layout import Layout, column, counts_up
from aux3ecc.support.array_types import Mask, Names
from aux3ecc.support.arrays import frozen
from aux3ecc.support.text import counted, excerpt, option

# The names of such columns, in the form that `plain` gives.
SAYS_OFF = r"(is)?(out(of)?serv(ice)?|outaged?|disabled|inactive|offline|blocked|underconstruction)"
SAYS_ON = (
    r".*(status|[ie]nserv|insvc|inuse|inbetrieb).*|st|stat|(switch|breaker)(state)?|(is|normally)?"
    r"(active|available|enabled|online|open|closed|energi[sz]ed|operational|connected)"
)
COUNTS_CIRCUITS = (
    r".*(parallel|circuito?s|circuitcount|doublecircuit|ckts|multiplicity|stromkreise).*"
    r"|cables|copies|nlnum|(n|no|num|number)(of)?(lines|cables|ckt|circuit)"
)
# A column that has one of these values is one of status, whatever it is called.
OFF_WORDS = {"off", "inactive", "out of service", "retired", "decommissioned", "de-energized"}
MAX_SEARCHED_ROWS = 5000  # for those values, from all over the table
MAX_VALUES_SHOWN = 3


def choose_rows(
    source: Source, options: Options, layout: Layout, ends: Columns, body: Table
) -> tuple[Table, list[str]]:
    """Return a row for each edge, and notes on what the options did."""
    notes = []
    rows, filtered = _meet_conditions(source, options, layout, body)
    if options.where:
        body = body[rows]
        notes.append(f"{counted(len(rows) - len(body), 'row')} left out by {option('where')}")

    copies = [layout.find(source, options, name) for name in options.copies]
    ignored = [layout.find(source, options, name) for name in (*options.ignore, options.edge_names)]
    others = [index for index in range(layout.width) if index not in (*ends, *copies, *ignored)]
    for index in others:
        name = plain(layout.names[index]) if index < len(layout.names) else ""
        if re.fullmatch(COUNTS_CIRCUITS, name):
            _refuse_circuits(source, layout, body, index)
        elif index not in filtered:
            _refuse_status(source, layout, body, index, name)
    if not filtered and options.format != "edgelist":
        _refuse_zero_weights(source, layout, ends, body, others)

    for copied in copies:
        if copied is not None:
            body = _repeated(source, body, copied)
            notes.append(f"each row is as many edges as column {layout.label(copied)!r} says")
    return body, notes


def _meet_conditions(
    source: Source, options: Options, layout: Layout, body: Table
) -> tuple[Mask, set[int]]:
    """Return which rows meet every `where`, and the columns by which some rows are left out."""
    filtered = set()
    rows = np.ones(len(body), bool)
    for condition in options.where:
        if (index := layout.find(source, options, condition.column)) is None:
            continue
        words, numbers = body.distinct(index)
        holds = np.array(list(map(condition.holds_for, words)), bool)
        rows &= holds[numbers[:, 0]]
        if words and not rows.any() and not options.has_several_tables:
            values = excerpt(", ".join(words), 80)
            source.refuse(
                layout.line, f"no row is left by {option('where')}; the values are {values}"
            )
        if not holds.all():
            filtered.add(index)
    return rows, filtered


def _refuse_circuits(source: Source, layout: Layout, body: Table, index: int) -> None:
    if set(map(meaning_of, body.distinct(index)[0])) - {"1", ""}:
        label = layout.label(index)
        source.refuse(
            layout.line,
            f"column {label!r} may count parallel edges; say {option('copies', label)} if it does, "
            f"or {option('ignore', label)} for one edge in each row",
        )


def _refuse_status(source: Source, layout: Layout, body: Table, index: int, name: str) -> None:
    says_off = re.fullmatch(SAYS_OFF, name)
    if not says_off and not re.fullmatch(SAYS_ON, name):
        if all(map(is_number, column(layout.rows, index))):
            return
        sample = body[:: len(body) // MAX_SEARCHED_ROWS + 1]
        words = set(map(str.lower, sample.distinct(index)[0]))
        if words.isdisjoint(OFF_WORDS) and not words >= {"open", "closed"}:
            return
    spelling_of: dict[str, str] = {}
    for word in body.distinct(index)[0]:
        spelling_of.setdefault(meaning_of(word), word)
    off = spelling_of.keys() & ({"1"} if says_off else {"0", *OFF_WORDS})
    if len(spelling_of) > 1 or off:
        label, on = layout.label(index), [v for v in spelling_of if v not in off]
        tests = [f"{'=' if on else '!='}{spelling_of[v]:.40}" for v in on or sorted(off)]
        choices = (option("where", f"{label}{test}") for test in tests[:MAX_VALUES_SHOWN])
        source.refuse(
            layout.line,
            f"column {label!r} may say which edges are in service; say {' or '.join(choices)} to "
            f"keep only such rows, or {option('ignore', label)} to keep all",
        )


def _refuse_zero_weights(
    source: Source, layout: Layout, ends: Columns, body: Table, others: list[int]
) -> None:
    """A table that lists every pair of vertices may mark those without an edge by a 0."""
    weights = [index for index in others if all(map(is_number, column(layout.rows, index)))]
    for index in weights if weights and _lists_every_pair(body, ends) else ():
        cells, label = body.column(index), layout.label(index)
        if 0 < list(map(meaning_of, cells)).count("0") < len(cells) and not counts_up(cells):
            source.refuse(
                layout.line,
                f"every pair is listed, and column {label!r} has 0 for some; say "
                f"{option('where', f'{label}!=0')} if those are no edges, "
                f"or {option('ignore', label)} if they are",
            )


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


def _repeated(source: Source, body: Table, index: int) -> Table:
    """Return each row as often as this column says."""
    words, numbers = body.distinct(index)
    for number, word in enumerate(words):
        if not re.fullmatch(r"[0-9]{1,9}([.,]0+)?", word):
            line = int(body.lines[(numbers == number).argmax()])
            source.refuse(line, f"{option('copies')} needs a whole number, not {excerpt(word)}")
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
    _, firsts, counts = np.unique(body.lines, return_index=True, return_counts=True)
    for first, count in zip(firsts[counts > 1], counts[counts > 1], strict=True):
        names[first : first + count] = [f"{names[first]}/{copy + 1}" for copy in range(count)]
    return frozen(np.array(names, object))
