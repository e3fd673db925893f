"""`aux3ecc decompose`."""

import logging
import os
from pathlib import Path
from typing import Any

import click

from aux3ecc import engine
from aux3ecc.cli.reading import read_aloud, reading_options
from aux3ecc.cli.solving import check_outputs, consult, output_options, send
from aux3ecc.formats.writers import WRITERS, write_pieces
from aux3ecc.support.files import atomic_folder
from aux3ecc.support.text import counted

log = logging.getLogger("aux3ecc")


@click.command()
@reading_options
@click.option(
    "--to",
    type=click.Choice([*WRITERS, "pieces"]),
    default="summary",
    metavar="KIND",
    help="summary (default), json, mader (json with construction sequences), "
    "answer, partition (an answer without edges), csv, graphml, "
    "dot, pieces (a folder with one .in file for each subgraph), "
    "or union (all subgraphs as one .in file).",
)
@output_options
def decompose(
    graph: str,
    to: str,
    output: str,
    no_certify: bool,
    oracles: bool,
    certificate: str | None,
    reading: dict[str, Any],
) -> None:
    """Find the components and auxiliary subgraphs, with proof.

    GRAPH is a file, or - for stdin.
    """
    if to == "pieces" and (output == "-" or (Path(output).exists() and os.listdir(output))):
        raise click.UsageError("--to pieces needs -o with a new or empty folder")
    check_outputs(graph, output, no_certify, certificate, folder=to == "pieces")
    loaded = read_aloud(graph, reading, notes=to != "summary")
    result = engine.solve(loaded, certify=not no_certify)
    if oracles:
        consult(result, to == "summary")
    if certificate:
        result.save_certificate(certificate)
    if to == "pieces":
        with atomic_folder(output) as folder:
            count = write_pieces(result, folder)
        log.warning("wrote %s and index.json to %s", counted(count, "piece"), output)
    else:
        send(WRITERS[to](result), output)
