"""Choose the two columns of a table that hold the ends of the edges.

They are those that the user gives, or else those that the header names, or else the first two.

The one piece of evidence against that choice is the *score* of two columns. The ends of edges draw
on one set of names, and other pairs of columns rarely do. Leave out the rows whose two cells are
equal, and let A and B be the names in the two columns of the other rows. Then

    score = |A & B| ** 2 / |A | B| * (the share of the rows that remain)

That is about the number of vertices for the true ends, and near 0 for most other pairs. But it is 0
for the true ends of a bipartite graph too. So it never chooses a pair, and only leads to a refusal.
"""

import re
from functools import cache
from itertools import combinations

from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import Options
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import Table
from aux3ecc.formats.tables.headers import (
    MEASURE,
    MISSING,
    Certainty,
    Columns,
    has_words,
    named_pairs,
)
from aux3ecc.formats.tables.layout import Layout, column, counts_up
from aux3ecc.support.options import option
from aux3ecc.support.options import options as spell_options

SAMPLE_ROWS = 1000
MAX_SCORED_COLUMNS = 30
MAX_RIVALS = 3  # how many a refusal names
MIN_ROWS = 3  # In fewer, any pattern may be chance.


class Scores:
    """The scores of a table's columns, which are worked out on demand."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.column, self.names, self.of = cache(self._column), cache(self._names), cache(self._of)

    def _column(self, index: int) -> list[str]:
        """The column's cells, with 7.0 as 7 in a column of integers."""
        words, numbers = self._table.distinct(index)
        return list(map(list(map(str, natural_names(words))).__getitem__, numbers[:, 0].tolist()))

    def _names(self, index: int) -> set[str]:
        """The names in a column. It has none if over a tenth of its values are measures."""
        cells = set(self.column(index))
        measures = set(filter(re.compile(MEASURE).fullmatch, cells))
        return set() if 10 * len(measures) > len(cells) else cells - MISSING

    def shared(self, pair: Columns) -> set[str]:
        return self.names(pair[0]) & self.names(pair[1])

    def _of(self, pair: Columns) -> float:
        if not self.shared(pair):
            return 0
        rows = [(u, v) for u, v in zip(*map(self.column, pair), strict=True) if u != v]
        a, b = ({row[side] for row in rows} & self.names(pair[side]) for side in (0, 1))
        if len(a | b) <= 2:  # Two columns of yes and no are not a graph.
            return 0
        return len(a & b) ** 2 / len(a | b) * len(rows) / len(self._table)

    def describes(self, pair: Columns, ends: Columns) -> bool:
        """Whether `pair` only gives a property of each end, as From kV and To kV do for buses."""
        vertices, values = (self.column(u) + self.column(v) for u, v in (ends, pair))
        n = len(set(vertices))
        return n < len(vertices) - 1 and len(set(zip(vertices, values, strict=True))) == n


def choose_ends(source: Source, options: Options, layout: Layout, body: Table) -> Columns:
    """Return the two columns. Refuse the table if others may be meant."""
    if options.source is not None and options.target is not None:
        u, v = (layout.find(source, options, end) for end in (options.source, options.target))
        if u is not None and u == v:
            source.refuse(layout.line, f"{option('source')} and {option('target')} are one column")
        if u is not None and v is not None:
            return u, v

    if layout.width <= 2 or not len(body):
        return ends_of_two_columns(layout)

    named = named_pairs(layout.names)
    sample = Scores(body[:: len(body) // SAMPLE_ROWS + 1])
    columns = _candidate_columns(layout, min(layout.width, MAX_SCORED_COLUMNS))
    # Of equally good names, those above measures come last: `from` and `to` may be dates.
    ends = min(
        named,
        key=lambda pair: (named[pair] == Certainty.HINT, not all(map(sample.names, pair))),
        default=(columns[0], columns[1]),
    )
    pairs = [pair for pair in {*combinations(columns, 2), *named} if set(pair) != set(ends)]
    # A sample of a long table shows all of a few names, such as weights, but few repeats among many
    # vertices. So what it suggests must hold for the whole table too.
    rivals = _rivals(sample, ends, sorted(pairs), named, layout)
    scores = Scores(body) if len(body) >= SAMPLE_ROWS else sample
    rivals = _rivals(scores, ends, rivals, named, layout)

    if not layout.header and (later := _later_ends(scores, body, ends, columns)):
        rivals = [*rivals, later] if later not in rivals else rivals
        more = f", or {option('format', 'adjlist')} if each row lists a vertex and its neighbours"
    elif rivals:
        more = ""
    elif layout.header and len(body) >= MIN_ROWS and _is_unsupported(scores, sample, ends, named):
        more = ", or give the columns that do; a table of vertices is no graph"
    else:
        return ends
    choices = (
        spell_options(source=layout.label(u), target=layout.label(v)) for u, v in [*rivals, ends]
    )
    source.refuse(
        layout.line, f"cannot tell which columns hold the ends; say {' or '.join(choices)}{more}"
    )


def ends_of_two_columns(layout: Layout) -> Columns:
    """There is only the order to choose. It matters, since a certificate records it."""
    named = named_pairs(layout.names)
    return next((pair for pair in named if named[pair] != Certainty.HINT), (0, 1))


def _candidate_columns(layout: Layout, width: int) -> list[int]:
    """The columns that are not empty, and are not the labels that pandas and R give to rows."""
    columns = [c for c in range(width) if any(column(layout.rows, c))]
    if layout.header and not layout.names[0] and len(columns) > 2:
        columns = [c for c in columns if c != 0]
    return columns if len(columns) >= 2 else [0, 1]


def _rivals(
    scores: Scores,
    ends: Columns,
    pairs: list[Columns],
    named: dict[Columns, Certainty],
    layout: Layout,
) -> list[Columns]:
    """Return those of the pairs that fit far better than `ends`, best first."""
    certainty = None if layout.header_is_comment else named.get(ends)
    if certainty == Certainty.VERTICES:
        pairs = [pair for pair in pairs if named.get(pair) == Certainty.VERTICES]
    rivals = []
    for pair in filter(scores.of, pairs):
        # Small numbers, such as weights, coincide by chance. They must do so by a margin, and
        # cannot stand in for one of two ends that the header names.
        are_small = all(re.fullmatch("-?[0-9]{1,3}", name) for name in scores.shared(pair))
        if are_small and certainty is not None and pair not in named and {*pair} & {*ends}:
            continue
        # A second pair of names need only be as good, or against a mere hint, half as good.
        factor = 2 if pair not in named else 0.5 if certainty == Certainty.HINT else 1
        margin = 1 if are_small and factor >= 1 else 0
        if scores.of(pair) > factor * scores.of(ends) + margin and not scores.describes(pair, ends):
            rivals.append(pair)
    return sorted(rivals, key=scores.of, reverse=True)[:MAX_RIVALS]


def _later_ends(scores: Scores, body: Table, ends: Columns, columns: list[int]) -> Columns | None:
    """Return the two columns after the first, if that may number the rows or head their lists."""
    top = body[: 20 * SAMPLE_ROWS]  # Nearly every long list of edges repeats a name in these.
    if len(columns) < 3 or len(top) < MIN_ROWS or len(top.distinct(ends[0])[0]) < len(top):
        return None
    later = columns[1], columns[2]
    heads = scores.column(ends[0])
    if counts_up(heads) and scores.names(later[1]):
        # In a path with weights, the first column counts up too.
        is_path = heads[1:] == scores.column(ends[1])[:-1]
        best = max(map(scores.of, combinations(columns[1:], 2)))
        if best > scores.of(ends) if is_path else 2 * best >= scores.of(ends):
            return later
    if len(set(heads)) < len(heads):
        return None
    lists = (
        [re.sub(r"[:,(][0-9.]+\)?$", "", cell) for cell in scores.column(c)] for c in columns[1:]
    )
    neighbours = dict(zip(heads, zip(*lists, strict=True), strict=True))
    thirds = {others[1] for others in neighbours.values()} & neighbours.keys()
    is_mutual = all(u in neighbours.get(v, ()) for u in heads for v in neighbours[u] if v)
    return later if has_words(thirds) or (is_mutual and len(heads) > MIN_ROWS) else None


def _is_unsupported(
    scores: Scores, sample: Scores, ends: Columns, named: dict[Columns, Certainty]
) -> bool:
    """Whether neither the header nor a shared name shows that these columns are the ends."""
    is_named = ends in named and (named[ends] != Certainty.HINT or max(ends) <= 2)
    return not (is_named or sample.shared(ends) or scores.shared(ends))
