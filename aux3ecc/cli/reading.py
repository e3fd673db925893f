"""The argument GRAPH and its options, for every command that reads a graph file."""

import logging
import warnings
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from typing import Any, TypeVar

import click

from aux3ecc.errors import InputWarning
from aux3ecc.formats import read
from aux3ecc.formats.registry import READERS
from aux3ecc.graph import Graph

log = logging.getLogger("aux3ecc")

Returned = TypeVar("Returned")

MAX_POSITION_DIGITS = 8  # A longer number is taken as the name of a column.
ROUTINE_NOTES = 2  # Even the plainest file has a note on its format, and one on its header.


def column_of(text: str) -> str | int:
    """Return a column's position if `text` is a number, and otherwise its name."""
    is_position = text.isascii() and text.isdigit() and len(text) <= MAX_POSITION_DIGITS
    return int(text) if is_position else text


# There must be one option for each parameter of `aux3ecc.read` after the path, with the same name.
# Only --edge-names is not here, but with the one command that has a use for it.
_PARAMETERS = [
    click.argument("graph"),
    click.option(
        "--format",
        type=click.Choice(list(READERS)),
        metavar="NAME",
        help="Read GRAPH in this format, whatever its name and content suggest. "
        f"The formats are {', '.join(READERS)}.",
    ),
    click.option(
        "--reciprocal",
        type=click.Choice(["keep", "merge"]),
        help="If both u-v and v-u are listed, keep them as two edges or merge them into one.",
    ),
    click.option(
        "--gfa",
        type=click.Choice(["sides", "segments"]),
        default="sides",
        help="Take as the vertices of a GFA file the sides of segments, glued by the links "
        "(the default), or the segments themselves.",
    ),
    click.option(
        "--sheet",
        metavar="NAME",
        help="Read this sheet of a workbook. It is needed if several sheets could hold the edges.",
    ),
    click.option(
        "--header/--no-header", default=None, help="Say whether an edge list has a header row."
    ),
    click.option(
        "--source",
        type=column_of,
        metavar="COLUMN",
        help="Take one end of each edge from this column, given by name or by position from 1.",
    ),
    click.option(
        "--target", type=column_of, metavar="COLUMN", help="Take the other end from this column."
    ),
    click.option(
        "--encoding", help="Name the encoding of text that is not UTF-8, UTF-16 or Windows-1252."
    ),
    click.option(
        "--comments",
        metavar="MARKS",
        help="Skip the lines of an edge list that start with any one of these characters. "
        "The default is '#%', and 'none' skips no line.",
    ),
    click.option(
        "--trailing-comments",
        is_flag=True,
        help="Also end a line of an edge list at such a character, if white space precedes it.",
    ),
    click.option(
        "--unicode",
        type=click.Choice(["keep", "merge", "fold"]),
        help="If a name is written in two Unicode forms, keep two vertices or merge them. "
        "'fold' also merges names that differ only in letter case, width or invisible characters.",
    ),
    click.option(
        "--first-vertex",
        type=click.IntRange(0, 1),
        metavar="0|1",
        help="Say whether the vertices of a .in file are 0..N-1 or 1..N, if its edges fit both.",
    ),
    click.option("--strict", is_flag=True, help="Refuse a file that would give a warning."),
]


def reading_options(function: Callable[..., Returned]) -> Callable[..., Returned]:
    """Give a command the argument GRAPH and the options of `aux3ecc.read`.

    The command receives the path as `graph`, and the options together as the dict `reading`.
    """

    @wraps(function)
    def command(**options: Any) -> Returned:
        _path, *keywords = signature(read).parameters
        reading = {keyword: options.pop(keyword, None) for keyword in keywords}
        return function(reading=reading, **options)

    for add_parameter in reversed(_PARAMETERS):  # Decorators apply from the bottom up.
        command = add_parameter(command)
    return command


def read_and_report(path: str, reading: dict[str, Any], notes: bool = True) -> Graph:
    """Read a graph, and print its warnings on stderr.

    With `notes`, also print how the file was read, if there is more to say than is routine. A
    command turns that off when its own output has the notes.
    """
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        graph = read(path, **reading)
    if notes and len(graph.notes) > ROUTINE_NOTES:
        log.warning("read as %s", "; ".join(graph.notes))
    report_warnings(graph.doubts)
    return graph


def report_warnings(doubts: Iterable[str]) -> None:
    for warning in doubts:
        log.warning("aux3ecc: WARNING: %s", warning, extra={"bold": True})
