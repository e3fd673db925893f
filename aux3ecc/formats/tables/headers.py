"""What a cell looks like, and which columns a header names as the two ends."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum

from aux3ecc.formats.options import Column

Columns = tuple[int, int]  # counted from 0

MAX_COLUMNS = 500  # Later ones are not searched for the ends.

_NUMBER = r"[-+]?([0-9]++[.,]?[0-9]*+|[.,][0-9]+)([eE][-+]?[0-9]+)?"
NUMBER = re.compile(_NUMBER)
ERROR = r"#N/A|#[A-Z/0]+[!?]"  # of a spreadsheet
# How R, pandas and SQL write a missing value.
MISSING = {"", "-", "?", "NA", "N/A", "n/a", "<NA>", "NULL", "null", "None", "\\N"}
MISSING |= {"NaN", "nan", "inf", "Inf", "-inf", "-Inf"}
# A fraction, a date or a time of day.
MEASURE = (
    r"[-+]?[0-9]*+[.,]0*+[1-9][0-9]*+([eE]-[0-9]+|[eE]\+?0+)?"
    r"|([0-9]{4}[-/][0-9]{2}[-/][0-9]{2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4})([T ].*)?"
    r"|[0-9]{1,2}:[0-9]{2}:[0-9.]+|[0-2][0-9]:[0-5][0-9]"
)

# What may stand before or after a common stem in the names of the ends, as in from_town and
# to_town, or gene1 and gene2. A *direction* is seldom part of a vertex's name, but a *mark* may be.
_DIRECTIONS = (
    *("source/target", "from/to", "src/dst", "src/dest", "src/tgt", "src/trg", "source/dest"),
    *("source/destination", "origin/destination", "origin/dest", "orig/dest", "start/end"),
    *("tail/head", "init/term", "sender/receiver", "sender/recipient", "parent/child"),
    *("caller/callee", "upstream/downstream", "hv/lv", "sending/receiving"),
)
_MARKS = ("1/2", "a/b", "0/1", "f/t", "u/v", "i/j", "x/y", "left/right")
STEM_OF_A_VERTEX = r"(node|vertex|bus|junction)(id|name|number|num|no)?"


class Certainty(IntEnum):
    """How surely two names in a header are those of the ends."""

    VERTICES = 0  # `From Bus` and `To Bus`, or `node1` and `node2`
    DIRECTIONS = 1  # `source` and `target`, which have other meanings too
    HINT = 2  # `from_kv` and `to_kv`, or `gene1` and `gene2`


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def has_words(cells: Iterable[str]) -> bool:
    """Whether any cell has a letter, and is not a number, a date or a missing value."""
    with_letters = (cell for cell in cells if re.search(r"[^\W\d]", cell) and cell not in MISSING)
    return any(not re.fullmatch(f"{_NUMBER}|{MEASURE}|{ERROR}", cell) for cell in with_letters)


def plain(name: str) -> str:
    """The name in lower case, without punctuation or the group in Neo4j's `:START_ID(Group)`."""
    return re.sub(r"(?<=_id)\([^()]*\)$|[\W_]+", "", name.casefold())


def named_pairs(header: Sequence[str], marks: bool = True) -> dict[Columns, Certainty]:
    """The pairs of columns whose names differ by a direction, or else by a mark. The best is first.

    >>> named_pairs(["Line", "x1", "x2", "From Bus", "To Bus"])
    {(3, 4): <Certainty.VERTICES: 0>, (1, 2): <Certainty.HINT: 2>}
    """
    names = [plain(name) for name in header[:MAX_COLUMNS]]
    found = []
    if not any(map(str.isalpha, "".join(names))):  # as in most rows of a body
        return {}
    for rank, sides in enumerate(_DIRECTIONS + _MARKS if marks else _DIRECTIONS):
        first, second = sides.split("/")
        for column, name in enumerate(names):
            after, before = name.removeprefix(first), name.removesuffix(first)
            for stem, partner in ((after, second + after), (before, before + second)):
                is_coordinate = sides == "x/y" and not has_words([stem])
                if stem != name and partner in names and not (name.isdigit() or is_coordinate):
                    certainty = _certainty(sides, stem)
                    # Of several hints the leftmost is best, and otherwise the best-known names.
                    order = (1, column) if certainty == Certainty.HINT else (0, rank, len(stem))
                    found.append((order, (column, names.index(partner)), certainty))
    return {pair: certainty for _, pair, certainty in sorted(found)}


def _certainty(sides: str, stem: str) -> Certainty:
    if re.fullmatch(STEM_OF_A_VERTEX, stem):
        return Certainty.VERTICES
    is_period = sides == "start/end" and not stem  # These are times more often than not.
    if stem in ("", "id", "name") and sides in (*_DIRECTIONS, "u/v") and not is_period:
        return Certainty.DIRECTIONS
    return Certainty.HINT


def find_column(header: Sequence[str], column: Column) -> int | None:
    """Return a column's position from 0, or None unless exactly one has that name.

    If none has, letter case is ignored.
    """
    if isinstance(column, int):
        return column - 1
    exact = [i for i, name in enumerate(header) if name == column]
    found = exact or [i for i, name in enumerate(header) if name.casefold() == column.casefold()]
    return found[0] if len(found) == 1 else None
