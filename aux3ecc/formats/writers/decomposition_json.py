"""The JSON of a decomposition, with or without Mader sequences.

{"format": "aux3ecc-decomposition/1", "certified": true,
 "components": [
  {"vertices": [0, 1], "edges": [[0, 1], [0, 1]], "auxiliary_edges": [[0, 1]]},
  {"vertices": [2], "edges": [], "auxiliary_edges": []},
  {"vertices": [3], "edges": [], "auxiliary_edges": []}],
 "bridges": [[2, 3]],
 "cycles": [
  [[1, 2], [2, 0]]]}

If the edges have names, "metadata" has those of the bridges and of the cycles.

The `json` module would need a Python object for each number, so the text is made by `rendering`.
"""

import json
import logging
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.formats.spelling import as_json, spell_all_vertices, spell_edge_names
from aux3ecc.formats.writers.rendering import render, render_groups, render_rows
from aux3ecc.graph import Graph
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Counts, Indices, Names, Offsets, Vertices

log = logging.getLogger("aux3ecc")

DECOMPOSITION_FORMAT = "aux3ecc-decomposition/1"
EDGE = "[{}, {}]"
OPEN_COMPONENT = '\n  {"vertices": ['


class After(IntEnum):
    """What follows a vertex inside "components". An empty list has no vertex to follow, so it is
    written after the last vertex of the list before it."""

    ANY_OTHER = 0  # another vertex of the same list, or the second end of an edge
    EDGE = 1
    VERTICES_THEN_KEPT = 2
    VERTICES_THEN_AUXILIARY = 3
    VERTICES_THEN_END = 4
    KEPT_THEN_AUXILIARY = 5
    KEPT_THEN_END = 6
    AUXILIARY_THEN_END = 7


NEXT_COMPONENT = "," + OPEN_COMPONENT
SEPARATORS = {
    After.ANY_OTHER: ", ",
    After.EDGE: "], [",
    After.VERTICES_THEN_KEPT: '], "edges": [[',
    After.VERTICES_THEN_AUXILIARY: '], "edges": [], "auxiliary_edges": [[',
    After.VERTICES_THEN_END: '], "edges": [], "auxiliary_edges": []}' + NEXT_COMPONENT,
    After.KEPT_THEN_AUXILIARY: ']], "auxiliary_edges": [[',
    After.KEPT_THEN_END: ']], "auxiliary_edges": []}' + NEXT_COMPONENT,
    After.AUXILIARY_THEN_END: "]]}" + NEXT_COMPONENT,
}


class _Lists(NamedTuple):
    """One of the three lists of a component, for all components at once."""

    vertices: Vertices  # as they are written, component after component; an edge gives two
    sizes: Counts  # how many of them each component has
    endings: Indices  # for each component, the `After` that ends its list
    holds_edges: bool


def decomposition_json_text(result: Decomposition) -> Iterator[bytes]:
    names = spell_all_vertices(result.graph, as_json)
    return _document(result, names, _components(result, names))


def mader_json_text(result: Decomposition) -> Iterator[bytes]:
    """The same JSON, in which each component of two or more vertices has a Mader sequence."""
    names = spell_all_vertices(result.graph, as_json)
    return _document(result, names, _components_with_sequences(result, names))


def _document(result: Decomposition, names: Names, components: Iterator[bytes]) -> Iterator[bytes]:
    """The whole document, around the given entries of its components."""
    certified = json.dumps(result.certified)
    yield f'{{"format": "{DECOMPOSITION_FORMAT}", "certified": {certified},'.encode()
    yield b'\n "components": ['
    yield from components
    yield b'],\n "bridges": ['
    yield from render_rows(_named(result, names, result.bridges), EDGE, ", ")
    yield b'],\n "cycles": ['
    cycle_edges = _named(result, names, result.cycle_edges)
    yield from render_groups(cycle_edges, result.cycle_starts, EDGE, ", ", "\n  [{}]", ",")
    if (edge_names := spell_edge_names(result.graph, as_json)) is not None:
        yield b'],\n "metadata": {"bridge_names": ['
        yield from render_rows(edge_names[result.bridge_ids, None], "{}", ", ")
        yield b'],\n "cycle_names": ['
        on_cycles = edge_names[result.cycle_ids, None]
        yield from render_groups(on_cycles, result.cycle_starts, "{}", ", ", "\n  [{}]", ",")
    yield b"]}\n" if edge_names is None else b"]}}\n"


def _named(result: Decomposition, names: Names, vertices: Vertices) -> Names:
    """Look the vertices up in `names`, unless they are their own names."""
    return vertices if result.graph.names is None else names.take(vertices)


def _components(result: Decomposition, names: Names) -> Iterator[bytes]:
    """The entries of "components"."""
    if result.n_components == 0:
        return
    vertices, separator_ids = _interleave(_three_lists(result))
    separators = [SEPARATORS[after] for after in After]
    # The last vertex is followed by a separator of its own, which opens no further component.
    separators.append(separators[separator_ids[-1]].removesuffix(NEXT_COMPONENT))
    separator_ids[-1] = len(separators) - 1
    yield OPEN_COMPONENT.encode()
    yield from render(_named(result, names, vertices), separator_ids, separators)


def _three_lists(result: Decomposition) -> list[_Lists]:
    """The vertices, the kept edges and the auxiliary edges of the components."""
    members, member_starts = result.vertices_by_component
    kept_ids, kept_starts = result.kept_by_component
    auxiliary_rows, auxiliary_starts = result.auxiliary_by_component
    kept_ends = result.edges.take(kept_ids, axis=0).reshape(-1)
    auxiliary_ends = result.auxiliary_edges.take(auxiliary_rows, axis=0).reshape(-1)

    has_kept, has_auxiliary = np.diff(kept_starts) > 0, np.diff(auxiliary_starts) > 0
    after_members = np.select(
        [has_kept, has_auxiliary],
        [After.VERTICES_THEN_KEPT, After.VERTICES_THEN_AUXILIARY],
        default=After.VERTICES_THEN_END,
    )
    after_kept = np.where(has_auxiliary, After.KEPT_THEN_AUXILIARY, After.KEPT_THEN_END)
    after_auxiliary = np.full(result.n_components, After.AUXILIARY_THEN_END)
    return [
        _Lists(members, _sizes(member_starts), after_members, holds_edges=False),
        _Lists(kept_ends, 2 * _sizes(kept_starts), after_kept, holds_edges=True),
        _Lists(auxiliary_ends, 2 * _sizes(auxiliary_starts), after_auxiliary, holds_edges=True),
    ]


def _sizes(starts: Offsets) -> Counts:
    return np.diff(starts).astype(np.int64)


def _interleave(three_lists: list[_Lists]) -> tuple[Vertices, Indices]:
    """Put the vertices in the order of the text: all of one component, and then all of the next.

    Returns the vertices, and the `After` that follows each.
    """
    component_sizes = np.sum([lists.sizes for lists in three_lists], axis=0)
    vertices = np.empty(component_sizes.sum(), np.int32)
    separator_ids = np.full(len(vertices), After.ANY_OTHER, np.uint8)
    # Where each component's next list begins in `vertices`.
    destinations = np.cumsum(component_sizes) - component_sizes
    for lists in three_lists:
        origins = np.cumsum(lists.sizes) - lists.sizes
        places = np.repeat(destinations - origins, lists.sizes)
        places += np.arange(len(places))
        vertices[places] = lists.vertices
        if lists.holds_edges:
            separator_ids[places[1::2]] = After.EDGE
        destinations += lists.sizes
        not_empty = lists.sizes > 0
        separator_ids[destinations[not_empty] - 1] = lists.endings[not_empty]
    return vertices, separator_ids


def _components_with_sequences(result: Decomposition, names: Names) -> Iterator[bytes]:
    """The entries of "components", one at a time, since building the sequences takes far longer."""
    spellings = [str(name) for name in names.tolist()]
    # Without names, a `Component` has vertex numbers, which index `spellings`.
    unnamed = Decomposition(Graph(result.graph.n, result.edges), result.arrays, result.certified)

    def vertex_list(vertices: Sequence[Any]) -> str:
        return f"[{', '.join(map(spellings.__getitem__, vertices))}]"

    def list_of_lists(rows: Iterable[Sequence[Any]]) -> str:
        return f"[{', '.join(map(vertex_list, rows))}]"

    for label, component in enumerate(unnamed.components()):
        log.info("building sequences: %d%%", 100 * label // result.n_components)
        fields = (
            f'"vertices": {vertex_list(component.vertices)}, '
            f'"edges": {list_of_lists(component.edges)}, '
            f'"auxiliary_edges": {list_of_lists(component.auxiliary_edges)}'
        )
        if len(component.vertices) > 1:
            fields += f',\n   "mader": {list_of_lists(component.mader())}'
        comma = "," if label > 0 else ""
        yield f"{comma}\n  {{{fields}}}".encode()
