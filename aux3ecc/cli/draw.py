"""The command `aux3ecc draw`."""

from typing import Any

import click

from aux3ecc import engine
from aux3ecc.cli.reading import read_and_report, reading_command
from aux3ecc.cli.solving import threads_option
from aux3ecc.support.files import check_folders, check_paths


@reading_command
@click.option(
    "-o", "--output", metavar="PATH", required=True, help="Write to this .svg or .png file."
)
@click.option(
    "--component",
    type=click.IntRange(min=0),
    metavar="NUMBER",
    help="Draw only this component and its neighbours. `decompose --to csv` gives the numbers.",
)
@threads_option
def draw(graph: str, output: str, component: int | None, reading: dict[str, Any]) -> None:
    """Draw the graph beside its auxiliary subgraphs.

    GRAPH is a file, or - for stdin. Drawing needs the extra aux3ecc[draw].
    """
    from aux3ecc.formats.writers import pictures  # so that --help works without the extra

    check_paths([graph, *reading["also"]], {"-o": output})
    check_folders(output)
    result = engine.decompose_graph(read_and_report(graph, reading))
    pictures.draw(result, output, component)
