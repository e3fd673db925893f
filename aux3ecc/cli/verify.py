"""`aux3ecc verify`."""

from typing import Any

import click

from aux3ecc import verification
from aux3ecc.cli.paths import check_paths
from aux3ecc.cli.reading import read_aloud, reading_options
from aux3ecc.cli.solving import k_option, oracles_option
from aux3ecc.cli.terminal import WRONG, write
from aux3ecc.support.text import counted


@click.command()
@reading_options
@click.argument("claim")
@click.option(
    "--certificate", metavar="PATH", help="Check this stored proof, and do not run the engine."
)
@k_option(default=3, show_default=True)
@oracles_option
@click.option("--aux", is_flag=True, help="Reject a claim that lacks the subgraph edges.")
@click.option("--labels", is_flag=True, help="CLAIM is one integer for each vertex.")
@click.option(
    "--one-based",
    is_flag=True,
    help="CLAIM calls the vertices 1..N. GRAPH keeps its own numbering; see --first-vertex.",
)
def verify(graph: str, claim: str, reading: dict[str, Any], **options: Any) -> int:
    """Check someone's answer, and prove it wrong if it is.

    CLAIM is an answer or a decomposition JSON. It or GRAPH may be - for stdin.
    """
    if graph == claim == "-":
        raise click.UsageError("only one of GRAPH and CLAIM can be stdin")
    check_paths([graph, claim, options["certificate"]], {"stdout": "-"})
    loaded = read_aloud(graph, reading)
    verdict = verification.verify(loaded, claim, **options)
    write(f"{verdict}\n".encode())
    if loaded.doubts:
        warnings = counted(len(loaded.doubts), "warning")
        write(f"this holds for the graph as read; see the {warnings}\n".encode())
    return 0 if verdict else WRONG
