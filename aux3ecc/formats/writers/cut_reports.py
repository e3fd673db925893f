"""What `aux3ecc cuts` says about a graph's cuts: the summary, and the answers to questions."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from aux3ecc.formats.outages import BETWEEN_ENDS, Outage
from aux3ecc.formats.spelling import (
    MAX_PATH_EDGES_SHOWN,
    PATHS_JOIN,
    as_text,
    as_word,
    edge_text,
    path_text,
    vertex_text,
)
from aux3ecc.formats.writers.plain_text import as_csv_field
from aux3ecc.formats.writers.rendering import render_lines
from aux3ecc.formats.writers.summary import summary_lines
from aux3ecc.graph import Graph
from aux3ecc.small_cuts import Cuts
from aux3ecc.support.text import counted

BETWEEN_FORMAT = "aux3ecc-between/1"
OUTAGES_FORMAT = "aux3ecc-outages/1"


class Separation(NamedTuple):
    """Two vertices, with a smallest cut between them, or else too many paths for a small one."""

    u: int
    v: int
    cut: tuple[int, ...] | None
    paths: list[list[int]]


def cuts_summary(cuts: Cuts, n_shown: int) -> Iterator[bytes]:
    """How many cuts there are of each size, and the `n_shown` that cut off the most vertices."""
    counts = dict(enumerate(cuts.counts, start=1))
    found = {f"cuts of {counted(size, 'edge')}": count for size, count in counts.items()}
    lines = summary_lines(cuts.graph, found, cuts.certified)
    for size, count in counts.items():
        if count == 0 or n_shown == 0:
            continue
        lines += ["", f"cuts of {counted(size, 'edge')} that cut off the most vertices:"]
        largest = cuts.largest(size, n_shown)
        amounts = [counted(cuts.smaller_side(cut), "vertex") for cut in largest]
        width = max(map(len, amounts))
        for cut, amount in zip(largest, amounts, strict=True):
            lines.append(f"  {amount:{width}}  {_edges_with_ends(cuts.graph, cut)}")
    yield render_lines(lines)


def between_text(cuts: Cuts, separation: Separation) -> Iterator[bytes]:
    graph = cuts.graph
    u, v, cut, paths = separation
    both = f"{vertex_text(graph, u)} and {vertex_text(graph, v)}"
    if cut is None:
        most = counted(cuts.max_size, "edge")
        lines = [f"no cut of up to {most} separates {both}, since {PATHS_JOIN[len(paths)]} them:"]
        lines += [f"  {path_text(graph, u, v, p)}  ({_labels_along(graph, p)})" for p in paths]
    elif cut:
        lines = [
            f"a smallest cut that separates {both} has {counted(len(cut), 'edge')}:",
            f"  {_edges_with_ends(graph, cut)}",
            f"its smaller side has {counted(cuts.smaller_side(cut), 'vertex')}",
        ]
    else:
        lines = [f"no path joins {both}, so no edge needs to be removed"]
    yield render_lines(lines)


def between_json_text(cuts: Cuts, separation: Separation) -> Iterator[bytes]:
    """The key "cut" is null if there is no small cut, and only then are there "paths"."""
    graph = cuts.graph
    u, v, cut, paths = separation
    document = {
        "format": BETWEEN_FORMAT,
        "certified": cuts.certified,
        "max_size": cuts.max_size,
        "vertices": graph.vertices[[u, v]].tolist(),
        "cut": None if cut is None else _edges_as_json(graph, cut),
        "paths": [_edges_as_json(graph, path) for path in paths],
    }
    yield render_lines([json.dumps(document, default=str)])


def outages_text(graph: Graph, outages: list[Outage], splits: list[bool]) -> Iterator[bytes]:
    for (line, edge_ids), is_split in zip(outages, splits, strict=True):
        answer = "splits the graph" if is_split else "does not split the graph"
        yield render_lines([f"line {line}: {answer}: {_edges_with_ends(graph, edge_ids)}"])


def outages_csv_text(graph: Graph, outages: list[Outage], splits: list[bool]) -> Iterator[bytes]:
    """The edges of an outage share one cell, with spaces between them, and so do their ends."""
    yield b"line,splits,edges,ends\n"
    for (line, edge_ids), is_split in zip(outages, splits, strict=True):
        edges = " ".join(_edge_label(graph, edge_id) for edge_id in edge_ids)
        pairs = graph.vertices[graph.edges[edge_ids]].tolist()
        ends = " ".join(as_word(BETWEEN_ENDS.join(map(as_text, pair))) for pair in pairs)
        cells = [str(line), json.dumps(is_split), as_csv_field(edges), as_csv_field(ends)]
        yield render_lines([",".join(cells)])


def outages_json_text(graph: Graph, outages: list[Outage], splits: list[bool]) -> Iterator[bytes]:
    yield f'{{"format": "{OUTAGES_FORMAT}",\n "outages": ['.encode()
    for i, ((line, edge_ids), is_split) in enumerate(zip(outages, splits, strict=True)):
        row = {"line": line, "splits": is_split, **_edges_as_json(graph, edge_ids)}
        separator = "," if i > 0 else ""
        yield f"{separator}\n  {json.dumps(row, default=str)}".encode()
    yield b"]}\n"


def _edges_as_json(graph: Graph, edge_ids: Sequence[int]) -> dict[str, Any]:
    """The keys by which a list of cuts gives some edges too."""
    ids = list(edge_ids)
    members: dict[str, Any] = {"edge_ids": ids}
    if graph.edge_names is not None:
        members["names"] = graph.edge_names[ids].tolist()
    return members | {"edges": graph.vertices[graph.edges[ids]].tolist()}


def _edge_label(graph: Graph, edge_id: int) -> str:
    return str(edge_id) if graph.edge_names is None else as_word(graph.edge_names[edge_id])


def _labels_along(graph: Graph, path: Sequence[int]) -> str:
    """Spell the edges of a path by name or id, which tells parallel edges apart."""
    labels = [_edge_label(graph, edge_id) for edge_id in path[:MAX_PATH_EDGES_SHOWN]]
    if len(path) > MAX_PATH_EDGES_SHOWN:
        labels.append("...")
    return ", ".join(labels)


def _edges_with_ends(graph: Graph, edge_ids: Sequence[int]) -> str:
    """Spell each edge by its name or id, and then its ends, as in `L4 (a-b), L7 (c-d)`."""
    return ", ".join(
        f"{_edge_label(graph, e)} ({edge_text(graph, *graph.edges[e].tolist())})" for e in edge_ids
    )
