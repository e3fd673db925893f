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
from itertools import combinations, pairwise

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
from aux3ecc.formats.tables.layout import Layout, column
from aux3ecc.support.text import option
from aux3ecc.support.text import options as spell_options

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

    return _ends_of_wide_table(source, layout, body)


def ends_of_two_columns(layout: Layout) -> Columns:
    """There is only the order to choose. It matters, since a certificate records it."""
    named = named_pairs(layout.names)
    return next((pair for pair in named if named[pair] != Certainty.HINT), (0, 1))


def _ends_of_wide_table(source: Source, layout: Layout, body: Table) -> Columns:
    """Take the likeliest of several pairs of columns, unless another is a *rival* for it."""
    named = named_pairs(layout.names)
    sample = Scores(body[:: len(body) // SAMPLE_ROWS + 1])
    columns = _candidate_columns(layout, min(layout.width, MAX_SCORED_COLUMNS))
    ends = _likeliest_pair(named, sample, columns)
    if named and layout.names.count(layout.names[ends[0]]) > 1:
        source.refuse(layout.line, "the header names the ends twice; put one table below the other")
    pairs = [pair for pair in {*combinations(columns, 2), *named} if set(pair) != set(ends)]
    # A sample of a long table shows all of a few names, such as weights, but few repeats among many
    # vertices. So what it suggests must hold for the whole table too.
    scores = Scores(body) if len(body) >= SAMPLE_ROWS else sample
    certainty = None if layout.header_is_comment else named.get(ends)
    rivals = _rivals(sample, ends, sorted(pairs), named, certainty)
    rivals = _rivals(scores, ends, rivals, named, certainty)

    # A score cannot show row numbers, lists of neighbours, or a table of vertices.
    other_advice = ""
    if not named and len(columns) > 2 and _starts_with_distinct_names(body, ends[0]):
        if _may_number_the_rows(scores, columns, has_header=bool(layout.header)):
            rivals.append((columns[1], columns[2]))
        if not layout.header and (rivals or _may_list_neighbours(scores, columns)):
            adjlist = option("format", "adjlist")
            other_advice = f", or {adjlist} if each row lists a vertex's neighbours"
    needs_evidence = layout.header and len(body) >= MIN_ROWS and not _is_plain(ends, named)
    if needs_evidence and not (rivals or sample.shared(ends) or scores.shared(ends)):
        rivals = [pair for pair in pairwise(columns[:3]) if set(pair) != set(ends)]
        other_advice = ", or give others; a table of vertices is no graph"
    if not rivals and not other_advice:
        return ends
    labels = (map(layout.label, pair) for pair in dict.fromkeys([*rivals, ends]))
    choices = " or ".join(spell_options(source=u, target=v) for u, v in labels)
    source.refuse(
        layout.line, f"cannot tell which columns hold the ends; say {choices}{other_advice}"
    )


def _likeliest_pair(named: dict[Columns, Certainty], sample: Scores, columns: list[int]) -> Columns:
    """The pair that the header names best, or else the first two columns."""
    # Of equally good names, those above measures come last: `from` and `to` may be dates.
    return min(
        named,
        key=lambda pair: (named[pair] == Certainty.HINT, not all(map(sample.names, pair))),
        default=(columns[0], columns[1]),
    )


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
    certainty: Certainty | None,
) -> list[Columns]:
    """Return those of the pairs that fit far better than `ends`, best first.

    `certainty` is how surely the header names `ends`. The surer, the more a rival needs.
    """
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


def _starts_with_distinct_names(body: Table, index: int) -> bool:
    """Nearly every long list of edges repeats a name early, which spares it the other tests."""
    top = body[: 20 * SAMPLE_ROWS]
    return len(top) >= MIN_ROWS and len(top.distinct(index)[0]) == len(top)


def _may_number_the_rows(scores: Scores, columns: list[int], has_header: bool) -> bool:
    """Whether the first column has rising integers, and two later ones may be the ends."""
    firsts, seconds = scores.column(columns[0]), scores.column(columns[1])
    are_rising = "".join(firsts).isdigit() and firsts == sorted(firsts, key=lambda n: (len(n), n))
    if not are_rising or not scores.names(columns[2]):
        return False
    to_beat = scores.of((columns[0], columns[1]))
    best = max(map(scores.of, combinations(columns[1:], 2)))
    if firsts[1:] == seconds[:-1]:  # In a path with weights, the first column rises too.
        return best > to_beat
    return has_header or 2 * best >= to_beat


def _may_list_neighbours(scores: Scores, columns: list[int]) -> bool:
    """Whether the third column has the words of the first, or u lists v wherever v lists u."""
    heads, *others = (scores.column(c) for c in columns)
    without_weights = ([re.sub(r"[:,(][0-9.]+\)?$", "", cell) for cell in c] for c in others)
    neighbours = dict(zip(heads, zip(*without_weights, strict=True), strict=True))
    thirds = {listed[1] for listed in neighbours.values()} & neighbours.keys()
    is_mutual = all(u in neighbours.get(v, ()) for u in heads for v in neighbours[u] if v)
    return len(neighbours) == len(heads) and (has_words(thirds) or (is_mutual and len(heads) > 3))


def _is_plain(ends: Columns, named: dict[Columns, Certainty]) -> bool:
    """Whether the header alone shows that these are the ends, even if they share no name.

    In `drug,target,source` it does not, since that source is a database.
    """
    if named.get(ends) == Certainty.DIRECTIONS:
        return ends[0] < ends[1]
    return ends in named and (named[ends] == Certainty.VERTICES or max(ends) <= 2)
