"""The command `aux3ecc cuts`."""

import logging
from collections.abc import Iterator
from typing import Any, NamedTuple

import click

from aux3ecc.cli.reading import reading_command, report_notes
from aux3ecc.cli.solving import (
    kind_of_output,
    output_option,
    threads_option,
    to_option,
    write_output,
)
from aux3ecc.engine.witness import disjoint_paths
from aux3ecc.errors import InputError
from aux3ecc.formats import read
from aux3ecc.formats.options import column_of
from aux3ecc.formats.outages import Outage, read_outages
from aux3ecc.formats.source import Source, load
from aux3ecc.formats.spelling import VertexWords
from aux3ecc.formats.writers import cut_lists, cut_reports
from aux3ecc.graph import Graph
from aux3ecc.small_cuts import MAX_LISTED_UNASKED, MAX_SIZE, Cuts, cuts_of_graph
from aux3ecc.support.files import check_folders, check_paths
from aux3ecc.support.text import counted, option

log = logging.getLogger("aux3ecc")

SHOWN_IN_SUMMARY = 3  # cuts of each size
PICTURES = ("svg", "png")
KINDS = ("summary", "csv", "json", *PICTURES)


class Wanted(NamedTuple):
    """What to write."""

    to: str
    islands: bool
    limit: int | None
    min_weight: float | None


@reading_command
@click.option(
    "--max-size",
    type=click.IntRange(1, MAX_SIZE),
    default=MAX_SIZE,
    show_default=True,
    metavar="1|2|3",
    help="Find only the cuts of up to this many edges.",
)
@click.option(
    "--weights", metavar="FILE", help="Take each vertex's weight, such as load, from this table."
)
@click.option(
    "--weight",
    type=column_of,
    metavar="NAME",
    help="Take the weights from this column of that table, or else from this attribute of the "
    "graph's own vertices. By default each vertex weighs 1.",
)
@click.option(
    "--root",
    multiple=True,  # so that a second one is refused, and does not replace the first
    metavar="VERTEX",
    help="The side with this vertex is never cut off. Otherwise the one with more vertices is not.",
)
@click.option(
    "--islands", is_flag=True, help="List all the vertices that each cut cuts off, however many."
)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"Keep only the N worst cuts. A list of more than {MAX_LISTED_UNASKED:,} needs this. "
    "In the summary, show N of each size.",
)
@click.option(
    "--min-weight",
    type=float,
    metavar="W",
    help="Keep only the cuts that cut off at least this much weight.",
)
@click.option(
    "--between", nargs=2, metavar="U V", help="Give a smallest cut between these two vertices."
)
@click.option(
    "--outages",
    metavar="FILE",
    help="Say for each line of FILE what removing the edges on that line cuts off. "
    "An edge is its name, or its two ends as U--V.",
)
@click.option(
    "--outage", metavar="EDGES", multiple=True, help="The same for one such line. Repeatable."
)
@click.option("--edge-ids", is_flag=True, help="Take a number in an outage as the id of an edge.")
@to_option(
    KINDS,
    help="Choose what to write. The CSV and the JSON have one row for each cut, or each outage. "
    "A picture needs the extra aux3ecc[draw].",
)
@output_option
@threads_option
def cuts(graph: str, output: str, reading: dict[str, Any], **given: Any) -> None:
    """Find every cut of up to three edges, and whom it cuts off.

    A cut is a set of edges whose removal splits a connected component in two, while removing only
    some of them does not. An independent checker must accept a proof that no cut is missing.

    GRAPH is a file, or - for stdin.
    """
    to = kind_of_output(given["to"], output, KINDS)
    wanted = Wanted(to, given["islands"], given["limit"], given["min_weight"])
    has_question = _check_question(given)
    check_paths([graph, *reading["also"], given["outages"], given["weights"]], {"-o": output})
    check_folders(output)

    # All that the user gave is read first, so that a mistake in it need not wait for the search.
    loaded, weights = read(graph, **reading), None
    if given["weights"] is not None or given["weight"] is not None:
        from aux3ecc.formats.vertex_data import weigh

        loaded, weights = weigh(loaded, given["weights"], given["weight"], reading["encoding"])
    is_summary = to == "summary" and not has_question  # That has the notes itself.
    if not is_summary:
        report_notes(loaded)
    root = _vertex(loaded, "--root", *given["root"]) if given["root"] else None
    ends = [_vertex(loaded, "--between", word) for word in given["between"] or ()]
    outages = _outages(loaded, given, reading["encoding"])

    found = cuts_of_graph(loaded, given["max_size"], weights=weights, root=root)
    if not is_summary and (pieces := cut_reports.pieces_text(found)):
        log.warning("the graph is in %s", pieces)
    if ends:
        text = _answer_between(found, ends, given["between"], wanted)
    elif outages:
        text = _answer_outages(found, outages, wanted)
    else:
        text = _all_cuts(found, wanted)
    write_output(text, output)


def _check_question(given: dict[str, Any]) -> bool:
    """Return whether a question is asked. Refuse options that do not go with it."""
    asked = [
        option(name) for name in ("between", "outages", "outage") if given[name] not in (None, ())
    ]
    if len(asked) > 1:
        raise click.UsageError(f"{asked[0]} and {asked[1]} exclude each other")
    for name in ("limit", "min_weight"):
        if asked and given[name] is not None:
            raise click.UsageError(f"{option(name)} is for lists of cuts, and not for {asked[0]}")
    if given["edge_ids"] and asked in ([], ["--between"]):
        raise click.UsageError("--edge-ids is for --outages and --outage")
    if len(given["root"]) > 1:
        raise click.UsageError("there is only one --root; give several sources one name in GRAPH")
    return bool(asked)


def _vertex(graph: Graph, flag: str, word: str) -> int:
    try:
        return VertexWords(graph).number_of(word)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None


def _outages(graph: Graph, given: dict[str, Any], encoding: str | None) -> list[Outage]:
    if given["outages"] is not None:
        source = load(given["outages"], encoding)
    elif given["outage"]:
        source = Source("--outage", "\n".join(given["outage"]).encode(errors="replace"))
    else:
        return []
    return read_outages(source, graph, by_id=given["edge_ids"])


def _all_cuts(found: Cuts, wanted: Wanted) -> Iterator[bytes]:
    to, islands, limit, min_weight = wanted
    if to == "summary":
        n_shown = SHOWN_IN_SUMMARY if limit is None else min(limit, MAX_LISTED_UNASKED)
        return cut_reports.cuts_summary(found, n_shown, min_weight, islands)
    if to in PICTURES:
        return _picture(found, to, limit=limit, min_weight=min_weight)
    blocks = found.listed(limit, min_weight)
    n_listed, total = sum(map(len, blocks)), sum(found.counts)
    if n_listed < total:
        log.warning("the list has only the worst %s of %s", f"{n_listed:,}", counted(total, "cut"))
    writer = cut_lists.cuts_csv_text if to == "csv" else cut_lists.cuts_json_text
    return writer(found, blocks, islands)


def _answer_between(
    found: Cuts, ends: list[int], words: tuple[str, str], wanted: Wanted
) -> Iterator[bytes]:
    graph, (u, v) = found.graph, ends
    cut = found.between(graph.vertices.item(u), graph.vertices.item(v))
    paths = disjoint_paths(graph, u, v, found.max_size + 1) if cut is None else []
    separation = cut_reports.Separation(u, v, words, cut, paths)
    if wanted.to == "json":
        return cut_reports.between_json_text(found, separation)
    if wanted.to == "summary":
        return cut_reports.between_text(found, separation, wanted.islands)
    if not cut:  # Neither a table nor a picture can say why.
        why = cut_reports.between_heading(found, separation)
        if wanted.to in PICTURES:
            raise InputError(f"there is no cut to draw: {why}")
        log.warning("%s", why)
    if wanted.to == "csv":
        return cut_reports.between_csv_text(found, separation)
    return _picture(found, wanted.to, outage=cut, asked=ends)


def _answer_outages(found: Cuts, outages: list[Outage], wanted: Wanted) -> Iterator[bytes]:
    if wanted.to == "summary":
        return cut_reports.outages_text(found, outages, wanted.islands)
    if wanted.to == "csv":
        return cut_reports.outages_csv_text(found, outages)
    if wanted.to == "json":
        return cut_reports.outages_json_text(found, outages)
    if len(outages) > 1:
        raise InputError(f"a picture shows one outage, and not {len(outages):,}")
    return _picture(found, wanted.to, outage=outages[0].edge_ids)


def _picture(found: Cuts, kind: str, **chosen: Any) -> Iterator[bytes]:
    from aux3ecc.formats.writers.cut_picture import picture_of_cuts  # It needs the extra.

    yield picture_of_cuts(found, kind, **chosen)
