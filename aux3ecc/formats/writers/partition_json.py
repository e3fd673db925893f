"""The JSON of a partition. For k = 4 it has the cut tree too.

{"format": "aux3ecc-components/1", "k": 4, "certified": true,
 "components": [
  {"vertices": [0]},
  {"vertices": [1]}],
 "cut_tree": [
  {"nodes": [0, 1], "edge_ids": [0, 1, 2], "edges": [[0, 1], [0, 1], [0, 1]]}]}

If the edges have names, each cut has those under "metadata". The JSON of the maximal subgraphs
differs only in its "format", and never has a cut tree.
"""

import json
from collections.abc import Iterator

import numpy as np

from aux3ecc.formats.spelling import as_json, spell_edge_names, spell_vertices
from aux3ecc.formats.writers.rendering import render_groups, render_rows
from aux3ecc.results.base import VertexSets
from aux3ecc.results.partition import Partition, Subgraphs

PARTITION_FORMAT = "aux3ecc-components/1"
SUBGRAPHS_FORMAT = "aux3ecc-subgraphs/1"

COMPONENT = '\n  {"vertices": [{}]}'
CUT = '\n  {"nodes": [{}, {}], "edge_ids": [{}, {}, {}], "edges": [[{}, {}], [{}, {}], [{}, {}]]}'
ENDS_PER_CUT = 6  # two for each of its three edges


def partition_json_text(result: Partition) -> Iterator[bytes]:
    yield from _up_to_last_component(result, PARTITION_FORMAT)
    if result.k == 4:
        yield b'],\n "cut_tree": ['
        yield from _cuts(result)
    yield b"]}\n"


def subgraphs_json_text(result: Subgraphs) -> Iterator[bytes]:
    yield from _up_to_last_component(result, SUBGRAPHS_FORMAT)
    yield b"]}\n"


def _up_to_last_component(result: VertexSets, format_name: str) -> Iterator[bytes]:
    certified = json.dumps(result.certified)
    yield f'{{"format": "{format_name}", "k": {result.k}, "certified": {certified},'.encode()
    yield b'\n "components": ['
    members, starts = result.vertices_by_component
    names = spell_vertices(result.graph, members, as_json)
    yield from render_groups(names.reshape(-1, 1), starts, "{}", ", ", COMPONENT, ",")


def _cuts(result: Partition) -> Iterator[bytes]:
    ends = result.edges[result.cut_ids].reshape(-1, ENDS_PER_CUT)
    names = spell_vertices(result.graph, ends, as_json)
    columns, template = [result.cut_tree, result.cut_ids, names], CUT
    if (edge_names := spell_edge_names(result.graph, as_json)) is not None:
        columns.append(edge_names[result.cut_ids])
        template = CUT.removesuffix("}") + ', "metadata": {"names": [{}, {}, {}]}}'
    return render_rows(np.column_stack(columns), template, ",")
