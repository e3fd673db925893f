"""What a reader takes beside the file, which is `Options`, and what it returns: `Parsed`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.support.text import option

Column = str | int  # its name in the header, or its position from 1

# What it means when a file lists both u-v and v-u:
#   keep      They are two parallel edges.
#   merge     They are one edge, which the format stores as two arcs.
#   unknown   They may be either, and the format does not say.
#   directed  They may be either, and the file says that its graph is directed.
Reciprocal = Literal["keep", "merge", "unknown", "directed"]

SECOND_GRAPH = "this is a second graph; keep one in each file"
MAX_POSITION_DIGITS = 8  # A longer number is taken as the name of a column.


class Condition(NamedTuple):
    """One value of the option `where`."""

    column: Column
    is_equal: bool
    value: str

    def holds_for(self, cell: str) -> bool:
        return (meaning_of(cell) == meaning_of(self.value)) == self.is_equal


class Options(NamedTuple):
    """What the user said about the file. `aux3ecc.read` documents each option."""

    format: str | None = None
    reciprocal: str | None = None
    gfa: str = "sides"
    header: bool | None = None
    source: Column | None = None
    target: Column | None = None
    comments: str | None = None
    trailing_comments: bool = False
    first_vertex: int | None = None
    edge_names: Column | None = None
    where: Sequence[Condition] = ()
    copies: Sequence[Column] = ()
    ignore: Sequence[Column] = ()
    sheets: Sequence[str] = ()
    # Whether several tables are read. Then each need not have every column that an option names.
    has_several_tables: bool = False

    @property
    def comment_marks(self) -> str:
        marks = "#%" if self.comments is None else "".join(self.comments.split())
        return "" if marks == "none" else marks

    @property
    def columns(self) -> list[Column]:
        """Every column that an option names."""
        single = (self.source, self.target, self.edge_names)
        listed = (*self.copies, *self.ignore, *(condition.column for condition in self.where))
        return [column for column in (*single, *listed) if column is not None]


class Parsed(NamedTuple):
    """A graph with its edges as the file lists them."""

    graph: Graph
    notes: Sequence[str] = ()  # how it was read
    reciprocal: Reciprocal = "keep"
    declared: bool = False  # whether the file lists its vertices apart from its edges
    columns: Sequence[str] | None = None  # their names, if it is a table
    ends: tuple[int, int] = (0, 1)  # which of those columns hold the ends
    used: Sequence[str] = ()  # the options for tables that it took, although it is none
    format: str | None = None  # if the file proved to be in another than the reader's own


def column_of(text: str) -> Column:
    """Return a column's position if `text` is a number, and otherwise its name."""
    is_position = text.isascii() and text.isdigit() and len(text) <= MAX_POSITION_DIGITS
    return int(text) if is_position else text


def parse_conditions(where: str | Iterable[str] | Mapping[Column, object]) -> list[Condition]:
    """The conditions of the option `where`.

    >>> parse_conditions("status != 0")
    [Condition(column='status', is_equal=False, value='0')]
    """
    if isinstance(where, Mapping):
        return [Condition(column, True, str(value)) for column, value in where.items()]
    conditions = []
    for text in [where] if isinstance(where, str) else where:
        parts = re.fullmatch(r"(?s)([^=]+?)([!=]?=)(.*)", str(text))
        if parts is None:
            raise InputError(
                f"{option('where')} takes COLUMN=VALUE or COLUMN!=VALUE, but it is {text!r:.40}"
            )
        column, operator, value = map(str.strip, parts.groups())
        conditions.append(Condition(column_of(column), operator != "!=", value))
    return conditions


def meaning_of(cell: str) -> str:
    """What two spellings of one value have in common.

    >>> [meaning_of(cell) for cell in ("TRUE", "1.0", "0,00", "Open")]
    ['1', '1', '0', 'open']
    """
    text = cell.strip().casefold()
    if re.fullmatch(r"-?[0-9]+[.,][0-9]+(e\+00)?", text):
        return text.removesuffix("e+00").replace(",", ".").rstrip("0").rstrip(".")
    return "1" if text in ("true", "yes", "y") else "0" if text in ("false", "no", "n") else text
