"""Read a claim from a JSON document that has been loaded into dicts and lists.

    {"format": "aux3ecc-decomposition/1",
     "components": [{"vertices": [0, 1], "edges": [[0, 1], [0, 1]], "auxiliary_edges": [[0, 1]]},
                    {"vertices": [2]}, {"vertices": [3]}],
     "bridges": [[2, 3]],
     "cycles": [[[1, 2], [2, 0]]]}

Only "components", and "vertices" in each, are required. A component may also have "mader". The
other format, which `aux3ecc components` writes, must also state its "k". For k = 4 it may have

    "cut_tree": [{"nodes": [0, 1], "edge_ids": [0, 1, 2], "edges": [[0, 1], [0, 1], [0, 1]]}]

where the cuts give their edges by id, by their ends, or in both ways, but all in the same way.
"""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from aux3ecc.engine.components import checked_k
from aux3ecc.errors import InputError
from aux3ecc.formats.writers.decomposition_json import DECOMPOSITION_FORMAT
from aux3ecc.formats.writers.partition_json import PARTITION_FORMAT, SUBGRAPHS_FORMAT
from aux3ecc.graph import INT64_LIMIT, Graph
from aux3ecc.support.array_types import Integers
from aux3ecc.support.text import excerpt
from aux3ecc.verification.claims.claim import Claim, CutTree, Groups
from aux3ecc.verification.claims.objects import (
    as_list,
    read_edge_list,
    read_edge_lists,
    read_vertex_lists,
)
from aux3ecc.verification.numbering import Numbering

JsonObject = Mapping[Any, Any]  # A dict from Python may have keys that are not text.

OWN_KEY = "metadata"  # Any object may have the user's own data under this key.
OPTIONAL_KEYS = ("format", "k", "certified", "bridges", "cycles", "cut_tree")
EDGE_KEYS = ("edges", "auxiliary_edges")


def claim_from_document(document: Any, graph: Graph) -> Claim:
    """Return the claim in a document, or raise InputError."""
    k = _read_header(document)
    keys = check_keys([document], "a JSON claim", ("components",), OPTIONAL_KEYS)
    components = as_list(document["components"], '"components"')
    component_keys = check_keys(components, "a component", ("vertices",), (*EDGE_KEYS, "mader"))

    numbering = Numbering(graph)
    vertex_lists = [component["vertices"] for component in components]
    groups = read_vertex_lists(numbering, vertex_lists, '"vertices"')
    claim = Claim(groups, numbering.unknown_vertices, k=k)

    # The decomposition of a graph without vertices has no component in which to list its edges.
    if component_keys.intersection(EDGE_KEYS) or (not components and k is None):
        claim.kept = _read_edges(numbering, components, "edges")
        claim.auxiliary = _read_edges(numbering, components, "auxiliary_edges")
    if "mader" in component_keys:
        claim.mader = _read_mader_sequences(numbering, components)
    if "bridges" in document:
        claim.bridges = read_edge_list(numbering, document["bridges"], '"bridges"')
    if "cycles" in document:
        cycles = as_list(document["cycles"], '"cycles"')
        claim.cycles = read_edge_lists(numbering, cycles, "a cycle")
    if "cut_tree" in document:
        cuts = as_list(document["cut_tree"], '"cut_tree"')
        cut_keys = check_keys(cuts, 'a cut of "cut_tree"', ("nodes",), ("edge_ids", "edges"))
        claim.cut_tree = _read_cut_tree(numbering, cuts, cut_keys)
        keys |= cut_keys
    claim.unchecked = [OWN_KEY] if OWN_KEY in keys | component_keys else []
    return claim


def check_keys(
    objects: list[Any], what: str, required: Sequence[str], optional: Sequence[str] = ()
) -> set[Any]:
    """Return the keys that occur. An unknown one is refused, since it may hide a false claim."""
    if not all(isinstance(item, Mapping) for item in objects):
        raise InputError(f'{what} must be an object with the key "{required[0]}"')
    keys: set[Any] = set().union(*objects)
    if unknown := keys - {*required, *optional, OWN_KEY}:
        raise InputError(
            f"{what} has the unknown key {excerpt(min(map(str, unknown)))}, which cannot be "
            f"checked; its keys are {', '.join([*required, *optional])}, and {OWN_KEY} for data "
            "of your own"
        )
    for key in required:
        if not all(key in item for item in objects):
            raise InputError(f'{what} must have the key "{key}"')
    return keys


def _read_header(document: object) -> int | None:
    """Check "format" and "certified", and return "k" if the document states it."""
    if not isinstance(document, Mapping):
        raise InputError('a JSON claim must be an object with the key "components"')
    name = document.get("format", DECOMPOSITION_FORMAT)
    if name == SUBGRAPHS_FORMAT:
        raise InputError("this lists maximal subgraphs, and only components can be verified")
    if name not in (DECOMPOSITION_FORMAT, PARTITION_FORMAT):
        raise InputError(
            f"format {excerpt(str(name))} is not {DECOMPOSITION_FORMAT} or {PARTITION_FORMAT}"
        )
    # Only its type matters. A claim is checked in full, whatever it says of itself.
    if not isinstance(document.get("certified", False), bool):
        raise InputError('"certified" must be true or false')
    return checked_k(document.get("k")) if "k" in document or name == PARTITION_FORMAT else None


def _read_edges(numbering: Numbering, components: list[JsonObject], key: str) -> Groups:
    """Return each component's edges under this key. One that lacks the key claims to have none."""
    edge_lists = [component.get(key, ()) for component in components]
    return read_edge_lists(numbering, edge_lists, f'"{key}"')


def _read_mader_sequences(numbering: Numbering, components: list[JsonObject]) -> dict[int, Groups]:
    """Return the paths of each component that has a sequence, under the component's position."""
    paths_of = {
        position: as_list(component["mader"], '"mader"')
        for position, component in enumerate(components)
        if "mader" in component
    }
    # One call numbers all paths, since each call may take time in proportion to the graph.
    all_paths = read_vertex_lists(numbering, list(chain.from_iterable(paths_of.values())), "a path")
    starts = all_paths.starts
    sequences = {}
    first = 0
    for position, paths in paths_of.items():
        stop = first + len(paths)
        vertices = all_paths.items[starts[first] : starts[stop]]
        sequences[position] = Groups(vertices, all_paths.sizes[first:stop])
        first = stop
    return sequences


def _read_cut_tree(numbering: Numbering, cuts: list[JsonObject], keys: set[Any]) -> CutTree:
    nodes = _read_numbers(cuts, "nodes", 2)
    edge_ids = ends = None
    if "edge_ids" in keys or "edges" not in keys:
        edge_ids = _read_numbers(cuts, "edge_ids", 3)
    if "edges" in keys:
        edges = read_edge_lists(numbering, [cut.get("edges", ()) for cut in cuts], '"edges"')
        if (edges.sizes != 3).any():
            position = (edges.sizes != 3).argmax()
            raise InputError(f'cut {position + 1} of "cut_tree" must have 3 "edges"')
        ends = edges.items
    return CutTree(nodes, edge_ids, ends)


def _read_numbers(cuts: list[JsonObject], key: str, count: int) -> Integers:
    """Return a row for each cut, with the `count` numbers that it has under this key."""
    rows = [as_list(cut.get(key, ()), f'"{key}"') for cut in cuts]
    for position, row in enumerate(rows):
        if len(row) != count or not all(map(_is_natural_number, row)):
            raise InputError(
                f'cut {position + 1} of "cut_tree" must have "{key}": {count} integers from 0 up'
            )
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, count)


def _is_natural_number(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        return False
    return 0 <= int(value) < INT64_LIMIT
