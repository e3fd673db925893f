"""The command `aux3ecc verify`, which prints the verdict on someone's answer for a graph."""

from typing import Any

import click

from aux3ecc import verification
from aux3ecc.cli.reading import read_and_report, reading_command
from aux3ecc.cli.solving import k_option, oracles_option, threads_option
from aux3ecc.cli.terminal import WRONG, write
from aux3ecc.support.files import check_paths


@reading_command
@click.argument("claim")
@click.option(
    "--certificate",
    metavar="PATH",
    help="Check this stored certificate, and use its answer instead of running the engine.",
)
@click.option(
    "--union",
    metavar="PATH",
    help="Check this file of `decompose --to union` too. CLAIM must be its CSV.",
)
@k_option(default=3, show_default=True)
@oracles_option
@click.option(
    "--lean",
    is_flag=True,
    help="Have the checker that is proved in Lean judge the certificate too. It needs `lake`.",
)
@click.option("--aux", is_flag=True, help="Reject a claim that lacks the subgraph edges.")
@click.option(
    "--labels",
    is_flag=True,
    help="CLAIM is one integer for each vertex, and equal integers mean one component.",
)
@click.option(
    "--bridges",
    is_flag=True,
    help="CLAIM is the number of bridges, and then the two ends of each.",
)
@click.option(
    "--added",
    is_flag=True,
    help="CLAIM is the fewest new edges that make GRAPH k-edge-connected, one in each row. "
    "What `aux3ecc augment` writes needs no flag.",
)
@click.option(
    "--one-based",
    is_flag=True,
    help="CLAIM calls the vertices 1..N. GRAPH keeps its own numbering; see --first-vertex.",
)
@threads_option
def verify(graph: str, claim: str, reading: dict[str, Any], **options: Any) -> int:
    """Check someone's answer, and prove it wrong if it is.

    CLAIM has the answer for GRAPH, as `aux3ecc decompose` writes it with `--to answer`,
    `partition`, `json`, `mader`, `csv` or `pieces`. One of the inputs may be - for stdin.

    The output starts with VERIFIED (exit code 0) or REJECTED (exit code 1).
    """
    inputs = [graph, *reading["also"], claim, options["certificate"], options["union"]]
    check_paths(inputs, {"stdout": "-"})
    loaded_graph = read_and_report(graph, reading)
    # The options declared above have the names of the keyword arguments of `aux3ecc.verify`.
    verdict = verification.verify(loaded_graph, claim, **options)
    write(f"{verdict}\n".encode())
    return 0 if verdict else WRONG
