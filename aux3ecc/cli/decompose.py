"""The command `aux3ecc decompose`."""

import logging
import os
from typing import Any

import click

from aux3ecc import engine
from aux3ecc.cli.reading import read_and_report, reading_command
from aux3ecc.cli.solving import (
    check_outputs,
    kind_of_output,
    output_options,
    report_oracles,
    threads_option,
    to_option,
    write_output,
)
from aux3ecc.formats.writers import WRITERS
from aux3ecc.formats.writers.plain_text import write_pieces
from aux3ecc.support.files import atomic_folder
from aux3ecc.support.text import counted

log = logging.getLogger("aux3ecc")

KINDS = (*WRITERS, "pieces")


@reading_command
@to_option(
    KINDS,
    metavar="KIND",
    help="Choose what to write. The kinds are listed above.",
)
@output_options
@threads_option
def decompose(
    graph: str,
    to: str | None,
    output: str,
    no_certify: bool,
    oracles: bool,
    certificate: str | None,
    reading: dict[str, Any],
) -> None:
    """Find the 3-edge-connected components and their subgraphs.

    Two vertices are in one component if three paths with no edge in common join them. A
    component's auxiliary subgraph has its own edges, and an auxiliary edge for each way round
    through the rest of the graph. An independent checker must accept a proof of the answer before
    it is written.

    GRAPH is a file, or - for stdin.

    \b
    These are the kinds of output:
      summary    counts, and how the file was read
      json       the components, their subgraphs, the bridges and the 2-cuts
      mader      that JSON, with a Mader sequence for each subgraph
      partition  one line for each component
      answer     the partition, and then the edges of all subgraphs
      csv        one line for each vertex, with its component
      graphml    the graph, with its components and kinds of edge marked
      dot        the same, for Graphviz
      pieces     a folder with one .in file for each subgraph; needs -o
      union      all subgraphs as one .in file
    """
    to = kind_of_output(to, output, KINDS)
    if to == "pieces" and not _is_new_or_empty_folder(output):
        raise click.UsageError("--to pieces needs -o with a new or empty folder")
    check_outputs(
        [graph, *reading["also"]], output, no_certify, certificate, output_is_folder=to == "pieces"
    )
    loaded = read_and_report(graph, reading, notes=to != "summary")
    result = engine.decompose_graph(loaded, certify=not no_certify)
    if oracles:
        report_oracles(result, in_summary=to == "summary")
    if certificate:
        result.save_certificate(certificate)
    if to == "pieces":
        with atomic_folder(output) as folder:
            count = write_pieces(result, folder)
        log.warning("wrote %s and index.json to %s", counted(count, "piece"), output)
    else:
        write_output(WRITERS[to](result), output)


def _is_new_or_empty_folder(path: str) -> bool:
    if path in ("-", ""):
        return False
    return not (os.path.exists(path) and os.listdir(path))
