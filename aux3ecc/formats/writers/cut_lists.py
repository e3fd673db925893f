"""A list of cuts, as CSV or as JSON. Both have one row for each cut, smallest cuts first.

    size,smaller_side,edge_1,edge_2,edge_3,source_1,target_1,source_2,target_2,source_3,target_3
    1,1,3,,,c,d,,,,

    {"format": "aux3ecc-cuts/1", "certified": true, "max_size": 3, "counts": [1, 3, 0], "listed": 1,
     "cuts": [
      {"edge_ids": [3], "edges": [["c", "d"]], "smaller_side": 1}]}

If the edges have names, those take the place of the ids in the CSV, and the JSON has "names" too.
"""

import json
from collections.abc import Callable, Iterator

import numpy as np

from aux3ecc.formats.spelling import as_json, spell_all_vertices
from aux3ecc.formats.writers.plain_text import as_csv_field
from aux3ecc.formats.writers.rendering import render_rows
from aux3ecc.graph import Graph
from aux3ecc.small_cuts import MAX_SIZE, Cuts
from aux3ecc.support.array_types import Names

CUTS_FORMAT = "aux3ecc-cuts/1"
CSV_HEADER = (
    b"size,smaller_side,edge_1,edge_2,edge_3,"
    b"source_1,target_1,source_2,target_2,source_3,target_3\n"
)


def cuts_csv_text(cuts: Cuts, n_rows: int) -> Iterator[bytes]:
    """The first `n_rows` cuts. The cells of the edges that a small cut lacks are empty."""
    graph = cuts.graph
    vertices = spell_all_vertices(graph, as_csv_field)
    names = _spell_edge_names(graph, as_csv_field)
    yield CSV_HEADER
    for block in cuts.blocks(n_rows):
        size = block.shape[1]
        edge_cells = ["{}"] * size + [""] * (MAX_SIZE - size)
        end_cells = ["{},{}"] * size + [","] * (MAX_SIZE - size)
        template = ",".join([str(size), "{}", *edge_cells, *end_cells]) + "\n"
        edges = block if names is None else names[block]
        ends = vertices[graph.edges[block]].reshape(len(block), -1)
        yield from render_rows(np.column_stack([cuts.smaller_side(block), edges, ends]), template)


def cuts_json_text(cuts: Cuts, n_rows: int) -> Iterator[bytes]:
    """The first `n_rows` cuts. "counts" has how many there are of each size, listed or not."""
    graph = cuts.graph
    vertices = spell_all_vertices(graph, as_json)
    names = _spell_edge_names(graph, as_json)
    header = {
        "format": CUTS_FORMAT,
        "certified": cuts.certified,
        "max_size": cuts.max_size,
        "counts": cuts.counts,
        "listed": n_rows,
    }
    yield json.dumps(header).removesuffix("}").encode() + b',\n "cuts": ['
    for i, block in enumerate(cuts.blocks(n_rows)):
        size = block.shape[1]
        values, pairs = ", ".join(["{}"] * size), ", ".join(["[{}, {}]"] * size)
        members, columns = [f'"edge_ids": [{values}]'], [block]
        if names is not None:
            members.append(f'"names": [{values}]')
            columns.append(names[block])
        members += [f'"edges": [{pairs}]', '"smaller_side": {}']
        columns += [vertices[graph.edges[block]].reshape(len(block), -1), cuts.smaller_side(block)]
        if i > 0:
            yield b","
        yield from render_rows(np.column_stack(columns), "\n  {" + ", ".join(members) + "}", ",")
    yield b"]}\n"


def _spell_edge_names(graph: Graph, spell: Callable[[str], str]) -> Names | None:
    if graph.edge_names is None:
        return None
    return np.array([spell(name) for name in graph.edge_names], object)
