"""The command `aux3ecc cuts`."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import click
import numpy as np

from aux3ecc.cli.reading import read_and_report, reading_command
from aux3ecc.cli.solving import (
    kind_of_output,
    output_option,
    threads_option,
    to_option,
    write_output,
)
from aux3ecc.engine.witness import disjoint_paths
from aux3ecc.errors import InputError
from aux3ecc.formats.outages import Outage, read_outages
from aux3ecc.formats.source import load
from aux3ecc.formats.spelling import as_word
from aux3ecc.formats.writers import cut_lists, cut_reports
from aux3ecc.graph import Graph
from aux3ecc.small_cuts import MAX_LARGEST, MAX_LISTED_UNASKED, MAX_SIZE, Cuts, cuts_of_graph
from aux3ecc.support.files import check_folders, check_paths
from aux3ecc.support.text import counted
from aux3ecc.verification.numbering import Numbering

log = logging.getLogger("aux3ecc")

SHOWN_IN_SUMMARY = 3  # cuts of each size

LIST_WRITERS = {"csv": cut_lists.cuts_csv_text, "json": cut_lists.cuts_json_text}
BETWEEN_WRITERS = {"summary": cut_reports.between_text, "json": cut_reports.between_json_text}
OUTAGE_WRITERS = {
    "summary": cut_reports.outages_text,
    "csv": cut_reports.outages_csv_text,
    "json": cut_reports.outages_json_text,
}


@reading_command
@click.option(
    "--max-size",
    type=click.IntRange(1, MAX_SIZE),
    default=MAX_SIZE,
    show_default=True,
    metavar="1|2|3",
    help="Find only the cuts of up to this many edges.",
)
@to_option(
    OUTAGE_WRITERS,
    help="Choose what to write. The CSV and the JSON have one row for each cut, or each outage.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"List only the first N cuts. A list of more than {MAX_LISTED_UNASKED:,} needs this. "
    f"In the summary, show N cuts of each size, up to {MAX_LARGEST}.",
)
@click.option(
    "--between", nargs=2, metavar="U V", help="Give a smallest cut between these two vertices."
)
@click.option(
    "--outages",
    metavar="FILE",
    help="Say for each line of FILE whether removing the edges on that line splits the graph. "
    "An edge is its name, or its two ends as U--V.",
)
@click.option(
    "--edge-ids", is_flag=True, help="Take a number in the file of --outages as the id of an edge."
)
@output_option
@threads_option
def cuts(
    graph: str,
    max_size: int,
    to: str | None,
    limit: int | None,
    between: tuple[str, str] | None,
    outages: str | None,
    edge_ids: bool,
    output: str,
    reading: dict[str, Any],
) -> None:
    """Find every cut of up to three edges, or test outages.

    A cut is a set of edges whose removal splits a connected component in two, while removing only
    some of them does not. An independent checker must accept a proof that no cut is missing.

    GRAPH is a file, or - for stdin.
    """
    to = kind_of_output(to, output, BETWEEN_WRITERS if between else OUTAGE_WRITERS)
    if between is not None and outages is not None:
        raise click.UsageError("--between and --outages exclude each other")
    if limit is not None and (between is not None or outages is not None):
        raise click.UsageError("--limit is for lists of cuts, and not for --between or --outages")
    if edge_ids and outages is None:
        raise click.UsageError("--edge-ids is for --outages")
    check_paths([graph, *reading["also"], outages], {"-o": output})
    check_folders(output)
    is_plain_summary = to == "summary" and between is None and outages is None
    loaded = read_and_report(graph, reading, notes=not is_plain_summary)

    if between is not None:
        text = _answer_between(loaded, between, max_size, to)
    elif outages is not None:
        edge_sets = read_outages(load(outages, reading["encoding"]), loaded, by_id=edge_ids)
        splits = _look_up_outages(cuts_of_graph(loaded, max_size), edge_sets)
        text = OUTAGE_WRITERS[to](loaded, edge_sets, splits)
    elif is_plain_summary:
        n_shown = SHOWN_IN_SUMMARY if limit is None else min(limit, MAX_LARGEST)
        text = cut_reports.cuts_summary(cuts_of_graph(loaded, max_size), n_shown)
    else:
        found = cuts_of_graph(loaded, max_size)
        n_rows, total = found.n_listed(limit), sum(found.counts)
        if n_rows < total:
            log.warning("the list has only the first %s of %s", f"{limit:,}", counted(total, "cut"))
        text = LIST_WRITERS[to](found, n_rows)
    write_output(text, output)


def _answer_between(
    graph: Graph, words: tuple[str, str], max_size: int, to: str
) -> Iterator[bytes]:
    u, v = Numbering(graph).of_words(list(words)).tolist()
    for word, number in zip(words, (u, v), strict=True):
        if number < 0:
            raise InputError(f"--between: vertex {as_word(word)} is not in the graph")
    found = cuts_of_graph(graph, max_size)
    cut = found.between(graph.vertices.item(u), graph.vertices.item(v))
    paths = disjoint_paths(graph, u, v, max_size + 1) if cut is None else []
    return BETWEEN_WRITERS[to](found, cut_reports.Separation(u, v, cut, paths))


def _look_up_outages(found: Cuts, outages: list[Outage]) -> list[bool]:
    """Return whether each outage splits the graph. Those of one size are asked for together."""
    rows_of_size = defaultdict(list)
    for row, outage in enumerate(outages):
        rows_of_size[len(outage.edge_ids)].append(row)
    splits = np.zeros(len(outages), bool)
    for rows in rows_of_size.values():
        splits[rows] = found.splits(np.array([outages[row].edge_ids for row in rows]))
    answers: list[bool] = splits.tolist()
    return answers
