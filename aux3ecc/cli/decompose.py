"""The commands that work on one graph file: decompose, verify and draw."""

import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from aux3ecc import engine
from aux3ecc.cli import WRONG, write
from aux3ecc.formats import READERS, read
from aux3ecc.formats.writers import WRITERS, write_pieces
from aux3ecc.graph import Graph
from aux3ecc.output import atomic_file, atomic_folder, counted

log = logging.getLogger("aux3ecc")


def _column(text: str) -> str | int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 9 else text


def _reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The options of `aux3ecc.read`."""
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
        ]
    ):
        command = option(command)
    return command


def _read_aloud(path: str, reading: dict[str, Any]) -> Graph:
    """Read a graph for an output that has no room to say how it was read."""
    graph = read(path, **reading)
    if len(graph.notes) > 2:  # more than a format and its header
        log.warning("read as %s", "; ".join(graph.notes))
    return graph


def _require_distinct(*paths: str | None) -> None:
    files = [os.path.realpath(path) for path in paths if path not in (None, "-")]
    if len(set(files)) < len(files):
        raise click.UsageError("an output would overwrite the input or another output")


@click.command()
@_reading_options
@click.option(
    "--to",
    type=click.Choice([*WRITERS, "pieces"]),
    default="summary",
    metavar="KIND",
    help="summary (default), json, answer, partition (an answer without edges), csv, graphml, "
    "dot, or pieces (a folder with one .in file for each subgraph).",
)
@click.option("-o", "--output", metavar="PATH", default="-", help="Write here, not to stdout.")
@click.option("--no-certify", is_flag=True, help="Skip the proof.")
@click.option("--certificate", metavar="PATH", help="Store the proof, for `verify`.")
def decompose(
    graph: str, to: str, output: str, no_certify: bool, certificate: str | None, **reading: Any
) -> None:
    """Find the components and auxiliary subgraphs, with proof.

    GRAPH is a file, or - for stdin.
    """
    if no_certify and certificate is not None:
        raise click.UsageError("--certificate and --no-certify exclude each other")
    if certificate in ("-", ""):
        raise click.UsageError("--certificate needs the name of a file")
    if to == "pieces" and (output == "-" or (Path(output).exists() and os.listdir(output))):
        raise click.UsageError("--to pieces needs -o with a new or empty folder")
    _require_distinct(graph, output, certificate)
    loaded = read(graph, **reading) if to == "summary" else _read_aloud(graph, reading)
    result = engine.solve(loaded, certify=not no_certify)
    log.info("writing")
    if certificate:
        result.save_certificate(certificate)
    if to == "pieces":
        with atomic_folder(output) as folder:
            count = write_pieces(result, folder)
        log.warning("wrote %s and index.json to %s", counted(count, "piece"), output)
    elif output == "-":
        for chunk in WRITERS[to](result):
            write(chunk)
    else:
        with atomic_file(output) as file:
            file.writelines(WRITERS[to](result))


@click.command()
@_reading_options
@click.argument("claim")
@click.option(
    "--certificate", metavar="PATH", help="Check this stored proof, and do not run the engine."
)
def verify(graph: str, claim: str, certificate: str | None, **reading: Any) -> int:
    """Check someone's answer, and prove it wrong if it is.

    CLAIM is an answer or a decomposition JSON. It or GRAPH may be - for stdin.
    """
    from aux3ecc import verification

    if graph == claim == "-":
        raise click.UsageError("only one of GRAPH and CLAIM can be stdin")
    verdict = verification.verify(_read_aloud(graph, reading), claim, certificate=certificate)
    write(f"{verdict}\n".encode())
    return 0 if verdict else WRONG


@click.command()
@_reading_options
@click.option("-o", "--output", metavar="PATH", required=True, help="An .svg or .png file.")
@click.option(
    "--component",
    type=click.IntRange(min=0),
    metavar="NUMBER",
    help="Draw only this component and its neighbours; `decompose --to csv` gives the numbers.",
)
def draw(graph: str, output: str, component: int | None, **reading: Any) -> None:
    """Draw the graph beside its auxiliary subgraphs."""
    from aux3ecc.drawing import draw

    _require_distinct(graph, output)
    draw(engine.solve(_read_aloud(graph, reading)), output, component)
