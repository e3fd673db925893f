"""Shared by the commands that read a graph file."""

import logging
import warnings
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any

import click

from aux3ecc.errors import InputWarning
from aux3ecc.formats import READERS, read
from aux3ecc.graph import Graph

log = logging.getLogger("aux3ecc")


def _column(text: str) -> str | int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 9 else text


def reading_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add GRAPH, and the options of `aux3ecc.read`, which the command gets as `reading`."""

    @wraps(function)
    def command(**options: Any) -> Any:
        reading = {name: options.pop(name) for name in list(signature(read).parameters)[1:]}
        return function(reading=reading, **options)

    for option in reversed(
        [
            click.argument("graph"),
            click.option(
                "--format",
                type=click.Choice(list(READERS)),
                metavar="NAME",
                help=f"GRAPH's format, if not told by its name or content: {', '.join(READERS)}.",
            ),
            click.option(
                "--reciprocal",
                type=click.Choice(["keep", "merge"]),
                help="Whether u-v beside v-u is two edges or one.",
            ),
            click.option(
                "--gfa",
                type=click.Choice(["sides", "segments"]),
                default="sides",
                help="A GFA file's vertices: glued segment sides (default), or segments.",
            ),
            click.option(
                "--header/--no-header", default=None, help="Whether an edge list has a header row."
            ),
            click.option(
                "--source", type=_column, metavar="COLUMN", help="Name, or position from 1."
            ),
            click.option("--target", type=_column, metavar="COLUMN", help="The other end."),
            click.option("--encoding", help="If not UTF-8, UTF-16 or Windows-1252."),
            click.option(
                "--comments",
                metavar="MARKS",
                help="Characters, each of which opens a comment line in an edge list; or none.",
            ),
            click.option(
                "--unicode",
                type=click.Choice(["keep", "merge"]),
                help="Whether two Unicode forms of a name are two vertices or one.",
            ),
            click.option(
                "--first-vertex",
                type=click.IntRange(0, 1),
                metavar="0|1",
                help="Whether the vertices of a .in file are 0..N-1 or 1..N, if it does not show.",
            ),
            click.option("--strict", is_flag=True, help="Refuse a file whose reading is in doubt."),
        ]
    ):
        command = option(command)
    return command


def read_aloud(path: str, reading: dict[str, Any], notes: bool = True) -> Graph:
    """Read a graph, and say on stderr what is in doubt, and with `notes` how it was read."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        graph = read(path, **reading)
    if notes and len(graph.notes) > 2:  # more than a format and its header
        log.warning("read as %s", "; ".join(graph.notes))
    for doubt in graph.doubts:
        log.warning("aux3ecc: WARNING: %s", doubt, extra={"bold": True})
    return graph
