"""Read a claim from a JSON document that has been loaded into dicts and lists.

    {"format": "aux3ecc-decomposition/1",
     "components": [{"vertices": [0, 1], "edges": [[0, 1], [0, 1]], "auxiliary_edges": [[0, 1]]},
                    {"vertices": [2]}, {"vertices": [3]}],
     "bridges": [[2, 3]],
     "cycles": [[[1, 2], [2, 0]]]}

Only "components", and "vertices" in each, are required. A component may also have "mader". The
other format, which `aux3ecc components` writes, must also state its "k". For k = 4 it may have a
"cut_tree". Without "format", a "k" tells the two apart. docs/output.md has both formats.
"""

from collections.abc import Mapping
from difflib import get_close_matches
from itertools import chain
from typing import Any

from aux3ecc.engine.components import checked_k
from aux3ecc.errors import InputError
from aux3ecc.formats.writers.decomposition_json import DECOMPOSITION_FORMAT
from aux3ecc.formats.writers.partition_json import PARTITION_FORMAT, SUBGRAPHS_FORMAT
from aux3ecc.graph import Graph
from aux3ecc.support.text import excerpt
from aux3ecc.verification.claims.claim import Claim, Groups
from aux3ecc.verification.claims.cut_tree import read_cut_tree
from aux3ecc.verification.claims.lists import (
    as_list,
    read_edge_list,
    read_edge_lists,
    read_vertex_lists,
)
from aux3ecc.verification.numbering import Numbering

JsonObject = Mapping[Any, Any]  # A dict from Python may have keys that are not text.

DOCUMENT_KEYS = {"format", "certified", "components", "bridges", "cycles"}
EDGE_KEYS = {"edges", "auxiliary_edges"}
COMPONENT_KEYS = {"vertices", "mader"} | EDGE_KEYS


def claim_from_document(document: object, graph: Graph, with_cut_tree: bool) -> Claim:
    """Return the claim in a document. An unknown key is no error, but the claim lists it.

    Without `with_cut_tree`, "cut_tree" counts as an unknown key.
    """
    if not isinstance(document, Mapping) or "components" not in document:
        raise InputError('a decomposition JSON is an object with the key "components"')
    k = _read_header(document)
    components = _read_components(document)
    component_keys = set().union(*components)

    numbering = Numbering(graph)
    vertex_lists = [component["vertices"] for component in components]
    groups = read_vertex_lists(numbering, vertex_lists, '"vertices"')
    claim = Claim(groups, numbering.unknown_vertices, k=k)

    # The decomposition of a graph without vertices has no component in which to list its edges.
    is_empty_decomposition = not components and k is None
    if component_keys & EDGE_KEYS or is_empty_decomposition:
        claim.kept = _read_edges(numbering, components, "edges")
        claim.auxiliary = _read_edges(numbering, components, "auxiliary_edges")
    if "mader" in component_keys:
        claim.mader = _read_mader_sequences(numbering, components)
    if "bridges" in document:
        claim.bridges = read_edge_list(numbering, document["bridges"], '"bridges"')
    if "cycles" in document:
        cycles = as_list(document["cycles"], '"cycles"')
        claim.cycles = read_edge_lists(numbering, cycles, "a cycle")

    unknown_at_top = document.keys() - DOCUMENT_KEYS
    if k is not None:  # Only the format that states its k has this key.
        unknown_at_top.remove("k")
    unknown_in_cuts: set[Any] = set()
    if with_cut_tree and "cut_tree" in document:
        claim.cut_tree, unknown_in_cuts = read_cut_tree(numbering, document["cut_tree"])
        unknown_at_top.remove("cut_tree")
    unknown_in_components = component_keys - COMPONENT_KEYS
    claim.unchecked = sorted(map(str, unknown_at_top | unknown_in_components | unknown_in_cuts))
    if unknown_at_top or unknown_in_components:
        filled_at_top = {key for key in unknown_at_top if not _is_empty_list(document[key])}
        claim.misspelt_keys = _misspelt_edge_keys(components, filled_at_top, unknown_in_components)
    return claim


def _read_header(document: JsonObject) -> int | None:
    """Check "format" and "certified", and return "k" if the format has that key."""
    states_k = type(document.get("k")) is int and 1 <= document["k"] <= 4
    name = document.get("format", PARTITION_FORMAT if states_k else DECOMPOSITION_FORMAT)
    if name == SUBGRAPHS_FORMAT:
        raise InputError("this lists maximal subgraphs, and only components can be verified")
    if name not in (DECOMPOSITION_FORMAT, PARTITION_FORMAT):
        raise InputError(
            f"format {excerpt(str(name))} is not {DECOMPOSITION_FORMAT} or {PARTITION_FORMAT}"
        )
    # Only its type matters. A claim is checked in full, whatever it says of itself.
    if not isinstance(document.get("certified", False), bool):
        raise InputError('"certified" must be true or false')
    return checked_k(document.get("k")) if name == PARTITION_FORMAT else None


def _read_components(document: JsonObject) -> list[JsonObject]:
    components = as_list(document["components"], '"components"')
    for component in components:
        if not isinstance(component, Mapping) or "vertices" not in component:
            raise InputError('each component must be an object with the key "vertices"')
    return components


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


def _misspelt_edge_keys(
    components: list[JsonObject], unknown_at_top: set[Any], unknown_in_components: set[Any]
) -> list[str]:
    """Return the unknown keys that resemble a key for edges, and stand where that key is absent.

    Surplus edges under such a key would go unseen, so `aux=True` rejects a claim that has one.
    """
    misspelt = set()
    for edge_key in EDGE_KEYS:
        lacking = [component for component in components if edge_key not in component]
        if len(lacking) == len(components):
            suspects = unknown_at_top | unknown_in_components
        else:
            # The others may leave the key out because they have no such edges. So only a key of
            # theirs that holds something is suspect.
            suspects = {
                key
                for component in lacking
                for key in unknown_in_components & component.keys()
                if not _is_empty_list(component[key])
            }
        for suspect in map(str, suspects):
            if get_close_matches(suspect.lower(), [edge_key]):
                misspelt.add(suspect)
    return sorted(misspelt)


def _is_empty_list(value: object) -> bool:
    return isinstance(value, list | tuple) and not value
