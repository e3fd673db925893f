"""The argument GRAPH and its options, for every command that reads a graph file."""

import logging
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any

import click

from aux3ecc.formats import read
from aux3ecc.formats.detection import FORMATS
from aux3ecc.formats.options import column_of
from aux3ecc.graph import Graph

log = logging.getLogger("aux3ecc")


ROUTINE_NOTES = 2  # Even the plainest file has a note on its format, and one on its header.


# There must be one option for each parameter of `aux3ecc.read` after the path, with the same name.
_OPTIONS = [
    click.Option(
        ["--format"],
        type=click.Choice(list(FORMATS)),
        metavar="NAME",
        help="Read GRAPH in this format, whatever its name and content suggest. "
        f"The formats are {', '.join(FORMATS)}.",
    ),
    click.Option(
        ["--reciprocal"],
        type=click.Choice(["keep", "merge"]),
        help="If both u-v and v-u are listed, keep them as two edges or merge them into one.",
    ),
    click.Option(
        ["--source"],
        type=column_of,
        metavar="COLUMN",
        help="Take one end of each edge from this column, given by name or by position from 1.",
    ),
    click.Option(
        ["--target"], type=column_of, metavar="COLUMN", help="Take the other end from this column."
    ),
    click.Option(
        ["--edge-names"],
        type=column_of,
        metavar="COLUMN",
        help="Take the name of each edge from this column, or from this attribute of the edges.",
    ),
    click.Option(
        ["--header/--no-header"], default=None, help="Say whether a table has a header row."
    ),
    click.Option(
        ["--where"],
        multiple=True,
        metavar="COLUMN=VALUE",
        help="Keep only the rows with this value, or with COLUMN!=VALUE those without it. "
        "Repeatable.",
    ),
    click.Option(
        ["--copies"],
        type=column_of,
        multiple=True,
        metavar="COLUMN",
        help="Take each row as this many parallel edges. Repeatable, for several tables.",
    ),
    click.Option(
        ["--ignore"],
        type=column_of,
        multiple=True,
        metavar="COLUMN",
        help="Say that this column does not change the graph. Repeatable.",
    ),
    click.Option(
        ["--also"],
        multiple=True,
        metavar="FILE",
        help="Add the edges of another table. Repeatable.",
    ),
    click.Option(
        ["--sheet"],
        multiple=True,
        metavar="NAME",
        help="Read this sheet of a workbook. Repeatable.",
    ),
    click.Option(
        ["--encoding"], help="Name the encoding of text that is not UTF-8, UTF-16 or Windows-1252."
    ),
    click.Option(
        ["--comments"],
        metavar="MARKS",
        help="Skip the lines of a table that start with any one of these characters. "
        "The default is '#%', and 'none' skips no line.",
    ),
    click.Option(
        ["--trailing-comments"],
        is_flag=True,
        help="Also end a line of a table at such a character, if white space precedes it.",
    ),
    click.Option(
        ["--unicode"],
        type=click.Choice(["keep", "merge", "fold"]),
        help="If a name has two spellings, such as Birch and birch, keep two vertices or fold them "
        "into one. 'merge' makes one only of the Unicode forms of a text.",
    ),
    click.Option(
        ["--first-vertex"],
        type=click.IntRange(0, 1),
        metavar="0|1",
        help="Say whether the vertices of a .in file are 0..N-1 or 1..N, if its edges fit both.",
    ),
    click.Option(
        ["--gfa"],
        type=click.Choice(["sides", "segments"]),
        default="sides",
        help="Take as the vertices of a GFA file the sides of segments, glued by the links "
        "(the default), or the segments themselves.",
    ),
]


class _ReadingCommand(click.Command):
    """Its help lists its own options first, and then those that every such command has."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own = [p for p in self.get_params(ctx) if isinstance(p, click.Option) and p not in _OPTIONS]
        for title, parameters in (("Options", own), ("Options for reading GRAPH", _OPTIONS)):
            records = (parameter.get_help_record(ctx) for parameter in parameters)
            with formatter.section(title):
                formatter.write_dl([record for record in records if record])


def reading_command(function: Callable[..., Any]) -> click.Command:
    """Make a command with the argument GRAPH and the options of `aux3ecc.read`.

    The function receives the path as `graph`, and the options together as the dict `reading`.
    """

    @wraps(function)
    def command(**options: Any) -> Any:
        _path, *keywords = signature(read).parameters
        reading = {keyword: options.pop(keyword) for keyword in keywords}
        return function(reading=reading, **options)

    parameters = [click.Argument(["graph"]), *_OPTIONS]
    return click.command(cls=_ReadingCommand, params=parameters)(command)


def read_and_report(path: str, reading: dict[str, Any], notes: bool = True) -> Graph:
    """Read a graph. With `notes`, say on stderr how it was read, if that is more than routine.

    A command turns that off when its own output has the notes.
    """
    graph = read(path, **reading)
    if notes:
        report_notes(graph)
    return graph


def report_notes(graph: Graph) -> None:
    if len(graph.notes) > ROUTINE_NOTES:
        log.warning("read as %s", "; ".join(graph.notes))
