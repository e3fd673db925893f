"""The command `aux3ecc augment`."""

from typing import Any

import click

from aux3ecc.augmentation import augment_graph
from aux3ecc.cli.reading import reading_command, report_notes
from aux3ecc.cli.solving import (
    k_option,
    kind_of_output,
    output_option,
    threads_option,
    to_option,
    write_output,
)
from aux3ecc.formats import read
from aux3ecc.formats.writers import new_edges
from aux3ecc.support.files import check_folders, check_paths

WRITERS = {
    "summary": new_edges.augmentation_summary,
    "csv": new_edges.augmentation_csv_text,
    "json": new_edges.augmentation_json_text,
}
KINDS = (*WRITERS, "svg", "png")


@reading_command
@k_option(default=3, show_default=True, help="Join any two vertices by K edge-disjoint paths.")
@click.option(
    "--coordinates",
    metavar="FILE",
    help="Take the places of the vertices from this table, with columns x and y, or lon and lat.",
)
@to_option(
    KINDS,
    help="Choose what to write. The CSV has one row for each new edge, and the JSON also has the "
    "proof that fewer cannot do. A picture needs the extra aux3ecc[draw].",
)
@output_option
@threads_option
def augment(
    graph: str,
    k: int,
    coordinates: str | None,
    to: str | None,
    output: str,
    reading: dict[str, Any],
) -> None:
    """Find the fewest new edges that make a graph k-edge-connected.

    Then it stays connected whichever K - 1 edges fail. Independent checkers must accept a proof of
    that, and one that fewer edges cannot do. If the vertices have coordinates, the edges are short.

    GRAPH is a file, or - for stdin.
    """
    to = kind_of_output(to, output, KINDS)
    check_paths([graph, *reading["also"], coordinates], {"-o": output})
    check_folders(output)
    loaded = read(graph, **reading)
    if coordinates is not None:
        from aux3ecc.formats.vertex_data import with_coordinates

        loaded = with_coordinates(loaded, coordinates, reading["encoding"])
    if to != "summary":
        report_notes(loaded)
    result = augment_graph(loaded, k)
    text = WRITERS[to](result) if to in WRITERS else [new_edges.picture_of_new_edges(result, to)]
    write_output(text, output)
