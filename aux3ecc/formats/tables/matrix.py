"""An adjacency matrix, written as a table.

    ,a,b,c
    a,0,1,1
    b,1,0,1
    c,1,1,0

The names of the vertices may stand above the columns, beside the rows, in both places or in
neither. The options for the columns of a table apply to the values, which they call ENTRIES.
"""

from collections.abc import Hashable, Sequence
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import Options, Parsed, meaning_of
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.cells import Table
from aux3ecc.formats.tables.headers import has_words, is_number, named_pairs, plain
from aux3ecc.formats.tables.layout import TOP_ROWS, counts_up
from aux3ecc.graph import from_numbers, from_pairs
from aux3ecc.support.array_types import Floats
from aux3ecc.support.text import option

ENTRIES = "entries"
SMALL_SQUARE = 4  # One with at most this many rows is easily a list of edges with weights.

Rows = list[list[str]]


class _Matrix(NamedTuple):
    cells: Floats
    names: list[str]  # empty if the table has none
    is_named_twice: bool  # above the columns, and beside the rows


def read_if_matrix(source: Source, options: Options, table: Table) -> Parsed | None:
    """Return the graph if the table is a matrix, and None if it is a list. In doubt, refuse it."""
    if options.format == "edgelist" or options.source is not None:
        return None
    width = table.widths.max(initial=0)
    is_near_square = max(2, width - 1) <= len(table) <= width + TOP_ROWS
    matrix = _find_matrix([cells for _, cells in table.rows()]) if is_near_square else None
    if matrix is None and options.format == "matrix":
        source.refuse(
            1, "a matrix must be a square of numbers, with the same names for its rows and columns"
        )
    if matrix is None:
        return None
    cells, names, is_named_twice = matrix
    if not (options.format == "matrix" or is_named_twice or _is_plainly_a_matrix(cells)):
        is_sparse = np.count_nonzero(cells) < 0.6 * cells.size
        has_signs = is_sparse or _is_binary(cells) or not cells.diagonal().any()
        if names or len(cells) < 3 or (len(cells) <= SMALL_SQUARE and not has_signs):
            return None
        source.refuse(
            int(table.lines[0]),
            f"this square of numbers may be a matrix or a list; say {option('format', 'matrix')} "
            f"for an edge at each entry that is not 0, or {option('format', 'edgelist')}",
        )
    parsed = graph_of_matrix(source, options, cells, natural_names(names), "matrix")
    return parsed._replace(format="matrix")


def _is_binary(cells: Floats) -> bool:
    return bool(np.isin(cells, (0, 1)).all())


def _is_plainly_a_matrix(cells: Floats) -> bool:
    """Whether a square of numbers can hardly be a list of edges with weights."""
    is_symmetric = np.array_equal(cells, cells.T)
    if cells.diagonal().any():
        return len(cells) >= (3 if is_symmetric else SMALL_SQUARE) and _is_binary(cells)
    has_fractions_for_ends = bool((np.nan_to_num(cells[:, :2]) % 1).any())
    return len(cells) >= 3 and (is_symmetric or _is_binary(cells) or has_fractions_for_ends)


def graph_of_matrix(
    source: Source, options: Options, cells: Floats, names: Sequence[Hashable], format: str
) -> Parsed:
    """Return the graph with an arc u-v for each `cells[u, v]` that is not 0.

    Without `names`, the vertices are 0..n-1. A user who names the `format` takes the entries as
    weights.
    """
    if any(column != ENTRIES for column in options.columns):
        source.refuse(None, f"this is a matrix, whose only column for an option is {ENTRIES!r}")
    for condition in options.where:
        values, places = np.unique(cells, return_inverse=True)
        holds = np.array([condition.holds_for(str(value)) for value in values.tolist()])
        cells = np.where(holds[places].reshape(cells.shape), cells, 0)
    _check_entries(source, options, cells, format)

    arcs = np.argwhere(cells)
    note = "each entry that is not 0 is one edge, whatever its value"
    if options.copies:
        counts = cells[cells != 0]
        if (counts < 0).any() or (counts % 1).any():
            source.refuse(None, f"{option('copies')} needs whole numbers in the matrix")
        source.check_expanded_edges(int(counts.sum()))
        arcs, note = arcs.repeat(counts.astype(np.int64), axis=0), "an entry counts parallel edges"
    graph = from_numbers(arcs, len(cells), from_pairs((), names).vertices if names else None)
    return Parsed(graph, [note], "merge", declared=True, columns=[ENTRIES])


def _check_entries(source: Source, options: Options, cells: Floats, format: str) -> None:
    """Refuse entries that may mean no edge, or several."""
    for value in cells[~np.isfinite(cells)][:1]:
        leave_out = option("where", f"{ENTRIES}!={value}")
        source.refuse(None, f"an entry is no finite number; say {leave_out} if that is no edge")
    if options.columns or _is_binary(cells):
        return
    pairs = cells[~np.eye(len(cells), dtype=bool)]
    is_confirmed = options.format not in (None, "csv", "tsv")
    if len(cells) > 2 and pairs.all() and (pairs.min() < 0 or not is_confirmed):
        filler = pairs.min() if pairs.min() < 0 else pairs.max()
        source.refuse(
            None,
            "no pair in the matrix has 0, so another value may stand for no edge; say "
            f"{option('where', f'{ENTRIES}!={filler:.15g}')} if that does, "
            f"or {option('ignore', ENTRIES)} if every pair is an edge",
        )
    if (cells > 1).any() and not (cells % 1).any() and not is_confirmed:
        source.refuse(
            None,
            "the entries of the matrix may be weights, or may count parallel edges; "
            f"say {option('format', format)} for weights, or {option('copies', ENTRIES)}",
        )


def _find_matrix(rows: Rows) -> _Matrix | None:
    """Return the table as a square of numbers with its names, or None if it is not one."""
    rows = _without_margins(rows)
    if len(rows) < 2 or len(set(map(len, rows[1:]))) > 1 or named_pairs(rows[0], marks=False):
        return None
    first, *later = rows
    height, width = len(rows), len(later[0])
    is_named_twice = height == width and _names_the_columns(first, later)
    if is_named_twice:
        names, row_of = first[1 - width :], {row[0]: row[1:] for row in later}
        rows = [row_of.get(name, []) for name in names]  # in the order of the columns
        if not all(rows):  # R may have changed the names of the columns, or numbered the rows.
            labels, rows, is_named_twice = list(row_of), list(row_of.values()), False
            is_symmetric = list(zip(*rows, strict=True)) == list(map(tuple, rows))
            if list(map(_letters, names)) == list(map(_letters, labels)):
                names = labels
            elif not (counts_up(labels) and is_symmetric):  # The graph may be bipartite.
                return None
    elif height > width:
        names, rows = first, later
    elif height < width:
        names, rows = [row[0] for row in rows], [row[1:] for row in rows]
    else:
        names = []
    if any(len(row) != len(rows) for row in rows) or len(set(names)) not in (0, len(rows)):
        return None
    try:
        value_of = {cell: _entry(cell) for cell in set().union(*rows)}
    except ValueError:
        return None
    return _Matrix(np.array([[value_of[c] for c in row] for row in rows]), names, is_named_twice)


def _letters(name: str) -> str:
    """What R leaves of a column's name, when it makes `New.York` or `X101` of it."""
    return plain(name).lstrip("x")


def _entry(cell: str) -> float:
    """An entry may be True or False, or have a decimal comma. An empty one or a dash is 0."""
    return float({"": "0", "-": "0", "NA": "nan"}.get(cell) or meaning_of(cell).replace(",", "."))


def _without_margins(rows: Rows) -> Rows:
    """Drop a title or a count at the top, and the empty columns at the left and right."""
    width = max(map(len, rows[len(rows) // 2 :]))
    rows = list(dropwhile(lambda r: len(r) < width - 1 or not (any(r[1:]) or r[0] == "0"), rows))
    filled = [c for c in range(width) if any(any(row[c : c + 1]) for row in rows)]
    return [row[filled[0] : filled[-1] + 1] for row in rows] if filled else []


def _names_the_columns(first: list[str], later: Rows) -> bool:
    """Whether the first row of a square table holds names, and not the first vertex's entries."""
    corner, *names = first
    lacks_corner = len(first) < len(later[0])  # as R writes it
    if lacks_corner or has_words(map(meaning_of, names)):
        return True
    if names != [row[0] for row in later] or len(set(names)) < len(names):
        return False
    # The first column repeats the first row in any symmetric matrix, so numbers need more evidence.
    entries = [cell for row in later for cell in row[1:]]
    are_rising = names == sorted(names, key=lambda name: (len(name), name))
    are_labels = set(entries) <= {"0", "1"} or (are_rising and entries.count("0") > len(names))
    return not is_number(corner) or (len(names) >= SMALL_SQUARE and are_labels)
