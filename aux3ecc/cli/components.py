"""The command `aux3ecc components`."""

from typing import Any

import click

from aux3ecc.cli.reading import read_and_report, reading_command
from aux3ecc.cli.solving import (
    check_outputs,
    k_option,
    kind_of_output,
    output_options,
    report_oracles,
    threads_option,
    to_option,
    write_output,
)
from aux3ecc.engine.components import partition_graph
from aux3ecc.engine.subgraphs import subgraphs_of_graph
from aux3ecc.formats.writers import PARTITION_WRITERS, SUBGRAPH_WRITERS


@reading_command
@k_option(default=3, show_default=True)
@to_option(
    PARTITION_WRITERS,
    help="Choose what to write. A partition has one line for each component, and the CSV has one "
    "for each vertex. For -k 4, the JSON also has the tree of 3-edge cuts.",
)
@click.option(
    "--subgraphs",
    is_flag=True,
    help="Find the maximal k-edge-connected subgraphs instead. Their paths must stay inside them.",
)
@output_options
@threads_option
def components(
    graph: str,
    k: int,
    to: str | None,
    subgraphs: bool,
    output: str,
    no_certify: bool,
    oracles: bool,
    certificate: str | None,
    reading: dict[str, Any],
) -> None:
    """Find the k-edge-connected components, for k from 1 to 4.

    Two vertices are in one component if K paths with no edge in common join them. An independent
    checker must accept a proof of the answer before it is written.

    GRAPH is a file, or - for stdin.
    """
    to = kind_of_output(to, output, PARTITION_WRITERS)
    check_outputs([graph, *reading["also"]], output, no_certify, certificate)
    if subgraphs and (oracles or certificate is not None):
        raise click.UsageError("--certificate and --oracles are for components, not --subgraphs")
    loaded = read_and_report(graph, reading, notes=to != "summary")
    if subgraphs:
        found = subgraphs_of_graph(loaded, k, certify=not no_certify)
        write_output(SUBGRAPH_WRITERS[to](found), output)
        return

    shows_cut_tree = to in ("summary", "json") or certificate is not None
    result = partition_graph(loaded, k, certify=not no_certify, prove_tree=shows_cut_tree)
    if oracles:
        report_oracles(result, in_summary=to == "summary")
    if certificate:
        result.save_certificate(certificate)
    write_output(PARTITION_WRITERS[to](result), output)
