"""A list of cuts, as CSV or as JSON. Both have one row for each cut.

    size,smaller_side,edge_1,edge_2,edge_3,source_1,target_1,source_2,target_2,source_3,target_3
    1,1,3,,,c,d,,,,

    {"format": "aux3ecc-cuts/1", "certified": true, "max_size": 3, "counts": [1, 3, 0], "listed": 1,
     "cuts": [
      {"edge_ids": [3], "edges": [["c", "d"]], "smaller_side": 1}]}

If the edges have names, those take the place of the ids in the CSV, and the JSON has "names" too.
Both may also have each cut's weight and its islands. The vertices go by name, so if they have
labels, the CSV repeats the ends with those, and the JSON has a table of them.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from aux3ecc.formats.outages import BETWEEN_ENDS
from aux3ecc.formats.spelling import (
    as_json,
    as_word,
    label_of,
    labels_as_json,
    spell_all_vertices,
    spell_edge_names,
    vertex_text,
)
from aux3ecc.formats.writers.plain_text import as_csv_field
from aux3ecc.formats.writers.rendering import render_rows
from aux3ecc.graph import Graph
from aux3ecc.small_cuts import MAX_SIZE, Cuts
from aux3ecc.support.array_types import EdgeIds, Names, Vertices

CUTS_FORMAT = "aux3ecc-cuts/1"
CSV_HEADER = (
    "size,smaller_side,edge_1,edge_2,edge_3,source_1,target_1,source_2,target_2,source_3,target_3"
)
NAMES_PER_BLOCK = 1 << 22  # at most, in the islands that are in memory together


def cuts_csv_text(cuts: Cuts, blocks: list[EdgeIds], with_islands: bool) -> Iterator[bytes]:
    """The cells of the edges that a small cut lacks are empty."""
    graph = cuts.graph
    vertices, names = spell_all_vertices(graph, as_csv_field), spell_edge_names(graph, as_csv_field)
    further: dict[str, Callable[[EdgeIds], Names]] = {}
    if cuts.shows_weights:
        further["weight"] = cuts.weight
    if graph.vertex_labels is not None:
        further["ends"] = lambda block: _objects([ends_cell(graph, cut) for cut in block])
    if with_islands:
        further["islands"] = lambda block: _objects(
            [islands_cell(graph, [island]) for island in cuts.island_of_each(block)]
        )
    yield ",".join([CSV_HEADER, *further]).encode() + b"\n"
    for block in _shortened(cuts, blocks) if with_islands else blocks:
        size = block.shape[1]
        edge_cells = ["{}"] * size + [""] * (MAX_SIZE - size)
        end_cells = ["{},{}"] * size + [","] * (MAX_SIZE - size)
        template = ",".join([str(size), "{}", *edge_cells, *end_cells, *["{}"] * len(further)])
        columns = [
            cuts.smaller_side(block),
            block if names is None else names[block],
            vertices[graph.edges[block]].reshape(len(block), -1),
            *(column_of(block) for column_of in further.values()),
        ]
        yield from render_rows(_side_by_side(columns), template + "\n")


def cuts_json_text(cuts: Cuts, blocks: list[EdgeIds], with_islands: bool) -> Iterator[bytes]:
    """The key "counts" has how many cuts there are of each size, listed or not."""
    graph = cuts.graph
    vertices, names = spell_all_vertices(graph, as_json), spell_edge_names(graph, as_json)
    header = {
        "format": CUTS_FORMAT,
        "certified": cuts.certified,
        "max_size": cuts.max_size,
        "counts": cuts.counts,
        "listed": sum(map(len, blocks)),
        **context_as_json(cuts),
    }
    yield as_json(header).removesuffix("}").encode() + b',\n "cuts": ['
    for i, block in enumerate(_shortened(cuts, blocks) if with_islands else blocks):
        size = block.shape[1]
        values, pairs = ", ".join(["{}"] * size), ", ".join(["[{}, {}]"] * size)
        members = {f'"edge_ids": [{values}]': block}
        if names is not None:
            members[f'"names": [{values}]'] = names[block]
        members[f'"edges": [{pairs}]'] = vertices[graph.edges[block]].reshape(len(block), -1)
        members['"smaller_side": {}'] = cuts.smaller_side(block)
        if cuts.shows_weights:
            members['"weight": {}'] = cuts.weight(block)
        if with_islands:
            islands = (vertices[island].tolist() for island in cuts.island_of_each(block))
            members['"islands": [[{}]]'] = _objects([", ".join(map(str, i)) for i in islands])
        if i > 0:
            yield b","
        template = "\n  {" + ", ".join(members) + "}"
        yield from render_rows(_side_by_side(list(members.values())), template, ",")
    yield b"]}\n"


def context_as_json(cuts: Cuts) -> dict[str, Any]:
    """What a reader of any JSON about cuts needs: the root, and the labels of the vertices."""
    root = {} if cuts.root is None else {"root": cuts.root}
    return {**root, **labels_as_json(cuts.graph)}


def ends_cell(graph: Graph, edge_ids: EdgeIds | Sequence[int]) -> str:
    """One cell of CSV with the ends of these edges, as a file of outages takes them."""
    pairs = graph.edges[edge_ids].tolist()
    words = (as_word(BETWEEN_ENDS.join(label_of(graph, v) for v in pair)) for pair in pairs)
    return as_csv_field(" ".join(words))


def islands_cell(graph: Graph, islands: list[Vertices]) -> str:
    """One cell of CSV, with spaces between the vertices and bars between the islands."""
    texts = (" ".join(vertex_text(graph, v) for v in island.tolist()) for island in islands)
    return as_csv_field(" | ".join(texts)) if islands else ""


def _shortened(cuts: Cuts, blocks: list[EdgeIds]) -> Iterator[EdgeIds]:
    """An island may have nearly all vertices."""
    length = NAMES_PER_BLOCK // (cuts.graph.n + 1) + 1
    return (block[i : i + length] for block in blocks for i in range(0, len(block), length))


def _objects(texts: list[str]) -> Names:
    return np.array(texts, object)


def _side_by_side(columns: list[Names]) -> Names:
    """A column of floats must not turn the integers beside it into floats."""
    return np.column_stack([c.astype(object) if c.dtype.kind == "f" else c for c in columns])
