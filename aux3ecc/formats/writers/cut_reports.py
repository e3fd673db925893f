"""What `aux3ecc cuts` says about a graph's cuts: the summary, and the answers to questions."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.formats.outages import Outage
from aux3ecc.formats.spelling import (
    MAX_PATH_EDGES_SHOWN,
    PATHS_JOIN,
    as_json,
    as_word,
    edge_list_text,
    edge_word,
    path_text,
    vertex_text,
)
from aux3ecc.formats.writers.cut_lists import (
    context_as_json,
    cuts_csv_text,
    ends_cell,
    islands_cell,
)
from aux3ecc.formats.writers.plain_text import as_csv_field
from aux3ecc.formats.writers.rendering import render_lines
from aux3ecc.formats.writers.summary import summary_lines
from aux3ecc.graph import Graph
from aux3ecc.small_cuts import MAX_LISTED_UNASKED, Cuts
from aux3ecc.support.array_types import Vertices
from aux3ecc.support.text import counted

BETWEEN_FORMAT = "aux3ecc-between/1"
OUTAGES_FORMAT = "aux3ecc-outages/1"
NAMES_SHOWN = 8  # of an island, in text that is not asked to have them all


class Separation(NamedTuple):
    """Two vertices, with a smallest cut between them, or else too many paths for a small one."""

    u: int
    v: int
    words: tuple[str, str]  # how the user gave them
    cut: tuple[int, ...] | None
    paths: list[list[int]]


def cuts_summary(
    cuts: Cuts, n_shown: int, min_weight: float | None, in_full: bool
) -> Iterator[bytes]:
    """How many cuts there are of each size, and the `n_shown` worst of each."""
    graph, sizes = cuts.graph, range(1, cuts.max_size + 1)
    found: dict[str, int | str] = {}
    if pieces := pieces_text(cuts):
        found["not connected"] = pieces
    if cuts.root is not None:
        found["root"] = vertex_text(graph, graph.number_of(cuts.root))
    found |= {f"cuts of {counted(size, 'edge')}": cuts.count(size) for size in sizes}
    if min_weight is not None:
        found["large cuts"] = _count_large_cuts(cuts, min_weight)
    yield render_lines(summary_lines(graph, found, cuts.certified))

    most = "the most weight" if cuts.has_weights else "the most vertices"
    for size in sizes:
        worst = cuts.worst_of_size(size, n_shown, min_weight)
        if len(worst) == 0:
            continue
        yield render_lines(["", f"cuts of {counted(size, 'edge')} that cut off {most}:"])
        amounts = [amount_text(cuts, weight) for weight in cuts.weight(worst).tolist()]
        width = max(map(len, amounts))
        for cut, amount, island in zip(worst, amounts, cuts.island_of_each(worst), strict=True):
            edges, names = _edges_text(graph, cut), _islands_text(graph, [island], in_full)
            yield render_lines(
                [f"  {amount:{width}}  {edges}", f"  {'':{width}}  cut off: {names}"]
            )


def pieces_text(cuts: Cuts) -> str | None:
    """Say so if the graph is not connected."""
    sizes = cuts.sizes_of_components
    if len(sizes) < 2:
        return None
    return (
        f"{len(sizes):,} pieces before any outage; the largest has {counted(sizes.max(), 'vertex')}"
    )


def amount_text(cuts: Cuts, weight: float) -> str:
    if cuts.has_weights or weight % 1:
        return f"{weight:,.15g}"
    return counted(int(weight), "vertex")


def _count_large_cuts(cuts: Cuts, min_weight: float) -> str:
    least = f"cut off {amount_text(cuts, min_weight)} or more"
    sizes = range(1, cuts.max_size + 1)
    counts = [len(cuts.worst_of_size(size, MAX_LISTED_UNASKED + 1, min_weight)) for size in sizes]
    if sum(counts) > MAX_LISTED_UNASKED:
        return f"over {MAX_LISTED_UNASKED:,} {least}"
    by_size = (f"{count:,} of {counted(size, 'edge')}" for size, count in enumerate(counts, 1))
    return f"{sum(counts):,} {least}: {', '.join(by_size)}"


def between_text(cuts: Cuts, separation: Separation, in_full: bool) -> Iterator[bytes]:
    graph, (u, v, _, cut, paths) = cuts.graph, separation
    lines = [between_heading(cuts, separation) + (":" if cut or paths else "")]
    lines += [f"  {path_text(graph, u, v, p)}  ({_words_along(graph, p)})" for p in paths]
    if cut:
        lines += [
            f"  {_edges_text(graph, cut)}",
            f"its smaller side has {counted(cuts.smaller_side(cut), 'vertex')}",
            _cut_off_text(cuts, cuts.islands_by_number(cut), in_full),
        ]
    yield render_lines(lines)


def between_heading(cuts: Cuts, separation: Separation) -> str:
    u, v, words, cut, paths = separation
    both = f"{_as_asked(cuts.graph, u, words[0])} and {_as_asked(cuts.graph, v, words[1])}"
    if cut is None:
        most = counted(cuts.max_size, "edge")
        return f"no cut of up to {most} separates {both}, since {PATHS_JOIN[len(paths)]} them"
    if cut:
        return f"a smallest cut that separates {both} has {counted(len(cut), 'edge')}"
    return f"no path joins {both}, so no edge needs to be removed"


def _as_asked(graph: Graph, v: int, word: str) -> str:
    shown = vertex_text(graph, v)
    return shown if shown in (word, as_word(word)) else f"{as_word(word)} ({shown})"


def between_csv_text(cuts: Cuts, separation: Separation) -> Iterator[bytes]:
    """A list of one cut, or of none."""
    blocks = [np.array([separation.cut])] if separation.cut else []
    return cuts_csv_text(cuts, blocks, with_islands=True)


def between_json_text(cuts: Cuts, separation: Separation) -> Iterator[bytes]:
    """The key "cut" is null if there is no small cut, and only then are there "paths"."""
    graph = cuts.graph
    u, v, _, cut, paths = separation
    document = {
        "format": BETWEEN_FORMAT,
        "certified": cuts.certified,
        "max_size": cuts.max_size,
        **context_as_json(cuts),
        "vertices": graph.vertices[[u, v]].tolist(),
        "cut": None if cut is None else _outage_as_json(cuts, cut, cuts.islands_by_number(cut)),
        "paths": [_edges_as_json(graph, path) for path in paths],
    }
    yield render_lines([as_json(document)])


def outages_text(cuts: Cuts, outages: list[Outage], in_full: bool) -> Iterator[bytes]:
    for (line, edge_ids), islands in _with_islands(cuts, outages):
        answer = "splits the graph" if islands else "does not split the graph"
        lines = [f"line {line}: {answer}: {_edges_text(cuts.graph, edge_ids)}"]
        if islands:
            lines.append(f"  {_cut_off_text(cuts, islands, in_full)}")
        yield render_lines(lines)


def outages_csv_text(cuts: Cuts, outages: list[Outage]) -> Iterator[bytes]:
    """The edges of an outage share one cell, with spaces between them, and so do their ends."""
    graph = cuts.graph
    yield render_lines(["line,splits,edges,ends,islands" + ",weight" * cuts.shows_weights])
    for (line, edge_ids), islands in _with_islands(cuts, outages):
        edges = as_csv_field(" ".join(edge_word(graph, edge_id) for edge_id in edge_ids))
        cells = [str(line), as_json(bool(islands)), edges, ends_cell(graph, edge_ids)]
        cells.append(islands_cell(graph, islands))
        if cuts.shows_weights:
            cells.append(str(cuts.weight_of_islands(islands)))
        yield render_lines([",".join(cells)])


def outages_json_text(cuts: Cuts, outages: list[Outage]) -> Iterator[bytes]:
    header = {"format": OUTAGES_FORMAT, **context_as_json(cuts)}
    yield as_json(header).removesuffix("}").encode() + b',\n "outages": ['
    for i, ((line, edge_ids), islands) in enumerate(_with_islands(cuts, outages)):
        row = {"line": line, "splits": bool(islands), **_outage_as_json(cuts, edge_ids, islands)}
        separator = "," if i > 0 else ""
        yield f"{separator}\n  {as_json(row)}".encode()
    yield b"]}\n"


def _with_islands(cuts: Cuts, outages: list[Outage]) -> Iterator[tuple[Outage, list[Vertices]]]:
    """Most outages split nothing. So the small ones are first looked up, by size, all at once."""
    may_split = np.ones(len(outages), bool)
    for size in range(1, cuts.max_size + 1):
        if rows := [row for row, outage in enumerate(outages) if len(outage.edge_ids) == size]:
            may_split[rows] = cuts.splits(np.array([outages[row].edge_ids for row in rows]))
    for outage, is_open in zip(outages, may_split.tolist(), strict=True):
        yield outage, cuts.islands_by_number(outage.edge_ids) if is_open else []


def _outage_as_json(cuts: Cuts, edge_ids: Sequence[int], islands: list[Vertices]) -> dict[str, Any]:
    members = _edges_as_json(cuts.graph, edge_ids)
    if cuts.shows_weights:
        members["weight"] = cuts.weight_of_islands(islands)
    return members | {"islands": [cuts.graph.vertices[island].tolist() for island in islands]}


def _edges_as_json(graph: Graph, edge_ids: Sequence[int]) -> dict[str, Any]:
    """The keys by which a list of cuts gives some edges too."""
    ids = list(edge_ids)
    members: dict[str, Any] = {"edge_ids": ids}
    if graph.edge_names is not None:
        members["names"] = graph.edge_names[ids].tolist()
    return members | {"edges": graph.vertices[graph.edges[ids]].tolist()}


def _cut_off_text(cuts: Cuts, islands: list[Vertices], in_full: bool) -> str:
    weight = ""
    if cuts.has_weights:
        weight = f", with the weight {amount_text(cuts, cuts.weight_of_islands(islands))}"
    return f"cut off{weight}: {_islands_text(cuts.graph, islands, in_full)}"


def _islands_text(graph: Graph, islands: list[Vertices], in_full: bool) -> str:
    texts = []
    for island in islands:
        shown = island if in_full else island[:NAMES_SHOWN]
        more = f" and {len(island) - len(shown):,} more" if len(shown) < len(island) else ""
        texts.append(", ".join(vertex_text(graph, v) for v in shown.tolist()) + more)
    return " | ".join(texts)


def _words_along(graph: Graph, path: Sequence[int]) -> str:
    """Spell the edges of a path by name or id, which tells parallel edges apart."""
    words = [edge_word(graph, edge_id) for edge_id in path[:MAX_PATH_EDGES_SHOWN]]
    if len(path) > MAX_PATH_EDGES_SHOWN:
        words.append("...")
    return ", ".join(words)


def _edges_text(graph: Graph, edge_ids: Sequence[int]) -> str:
    return edge_list_text(graph, edge_ids, with_ids=True)
