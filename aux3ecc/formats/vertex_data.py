"""Get what a user gives for each vertex beside the graph: its weight, or its coordinates.

Each vertex must have exactly one weight, and each weight a vertex.
"""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from aux3ecc.attributes import as_number, attributes_of, coordinate_keys, find_key
from aux3ecc.errors import InputError
from aux3ecc.formats.options import Column, Options
from aux3ecc.formats.source import Source, load, load_frame
from aux3ecc.formats.spelling import vertex_text
from aux3ecc.formats.tables.cells import Table
from aux3ecc.formats.tables.layout import top_rows
from aux3ecc.formats.tables.vertices import VertexTable, read_vertex_table, tables_in
from aux3ecc.graph import Graph, is_frame
from aux3ecc.places import places_of
from aux3ecc.support.array_types import Floats, Vertices
from aux3ecc.support.text import counted, excerpt, option

MAX_SHEETS_NAMED = 5

Taken = TypeVar("Taken")


def weigh(
    graph: Graph, weights: Any, weight: Column | None, encoding: str | None = None
) -> tuple[Graph, Floats]:
    """Return the graph with a note on where the weights are from, and those by vertex number.

    `aux3ecc.cuts` documents the arguments. A table may also give the graph coordinates and labels.
    """
    if is_frame(weights) or isinstance(weights, str | os.PathLike):
        return _from_table(graph, weights, _weigh_by_table, weight, encoding)
    if weights is None:
        key = _attribute(graph, str(weight))
        values = _from_mapping(graph, graph.attributes[key])
        return _noted(graph, f"the vertices are weighed by their attribute {key!r}"), values
    if weight is not None:
        raise InputError(f"{option('weight')} is for a table or an attribute, so leave it out")
    if hasattr(weights, "items"):
        return graph, _from_mapping(graph, weights)
    return graph, _from_array(graph, weights)


def with_coordinates(graph: Graph, given: Any, encoding: str | None = None) -> Graph:
    """Return the graph with the coordinates of a table or a mapping, in place of its own."""
    attributes = dict(graph.attributes)
    while own := coordinate_keys(attributes):
        del attributes[own[0]], attributes[own[1]]
    graph = replace(graph, attributes=attributes)
    if isinstance(given, Mapping):
        records = ((graph.vertices.item(graph.number_of(v)), {"pos": given[v]}) for v in given)
        graph = replace(graph, attributes={**attributes, **attributes_of(records)})
    elif is_frame(given) or isinstance(given, str | os.PathLike):
        graph = _from_table(graph, given, _place_by_table, None, encoding)
    if places_of(graph) is None:
        raise InputError(f"{option('coordinates')} must give two numbers for most of the vertices")
    return graph


def _from_table(
    graph: Graph,
    given: Any,
    take: Callable[[Graph, VertexTable], Taken],
    weight: Column | None,
    encoding: str | None,
) -> Taken:
    """Apply `take` to a table. Of several sheets, exactly one must give what it wants."""
    if is_frame(given) and hasattr(given, "index") and given.index.names == [None]:
        given = given.rename_axis("")  # So it counts as a column, which may have the vertices.
    source = load_frame(given) if is_frame(given) else load(given, encoding)
    taken, refusals, refused_rows = [], [], []
    for sheet, table, delimiter in tables_in(source, Options()):
        try:
            found = read_vertex_table(sheet, table, delimiter, graph, weight)
            taken.append((take(graph, found), found.layout.names))
        except InputError as error:
            refusals.append(str(error))
            refused_rows += [row.cells for row in top_rows(table)]
    # A sheet with the same header may be the one that is meant, with a slip in it.
    if len(taken) > 1 or any(header in refused_rows for _, header in taken):
        source.refuse(None, "several sheets have a row for each vertex; save the right one alone")
    if not taken:
        raise InputError("; and ".join(refusals[:MAX_SHEETS_NAMED]))
    return taken[0][0]


def _weigh_by_table(graph: Graph, table: VertexTable) -> tuple[Graph, Floats]:
    source, label, weighed = table.source, table.layout.label, table.column_of_weights()
    values = _by_vertex(source, graph, table.vertices, table.numbers(weighed), table.body)
    graph = replace(graph, attributes={**table.attributes(graph), **graph.attributes})
    columns = f"column {label(table.named)!r} has the vertices, and {label(weighed)!r}"
    return _noted(graph, f"in {source.name}, {columns} their weights"), values


def _place_by_table(graph: Graph, table: VertexTable) -> Graph:
    source, keys = table.source, coordinate_keys(table.layout.names)
    if not keys:
        source.refuse(table.layout.line, "expected the columns x and y, or lon and lat")
    if (times := np.bincount(table.vertices)).max() > 1:
        source.refuse(
            None, f"vertex {vertex_text(graph, int(times.argmax())):.60} has several rows"
        )
    graph = replace(graph, attributes={**table.attributes(graph), **graph.attributes})
    columns = f"column {table.layout.label(table.named)!r} has the vertices, and {keys[0]!r}"
    return _noted(graph, f"in {source.name}, {columns} and {keys[1]!r} their places")


def _noted(graph: Graph, note: str) -> Graph:
    return replace(graph, notes=(*graph.notes, note))


def _attribute(graph: Graph, name: str) -> str:
    if (key := find_key(graph.attributes, name)) is None:
        others = f"they have {excerpt(', '.join(graph.attributes), 200)}"
        advice = others if graph.attributes else f"give a table with {option('weights')}"
        raise InputError(f"the vertices have no attribute {name!r}; {advice}")
    return key


def _from_mapping(graph: Graph, weights: Mapping[Any, Any]) -> Floats:
    items = list(weights.items())
    vertices = np.array([graph.number_of(name) for name, _ in items], np.int64)
    values = np.array([as_number(value) for _, value in items])
    return _by_vertex(Source("the weights", b""), graph, vertices, values)


def _from_array(graph: Graph, weights: Any) -> Floats:
    with suppress(TypeError, ValueError):
        values = np.array(weights, np.float64)
        if values.shape == (graph.n,) and np.isfinite(values).all():
            return values
    raise InputError(
        f"expected weights by vertex, or a finite number for each of {counted(graph.n, 'vertex')}"
    )


def _by_vertex(
    source: Source, graph: Graph, vertices: Vertices, values: Floats, body: Table | None = None
) -> Floats:
    """Put the values in the order of the vertices. `body` has their rows, if they are a table's."""
    times = np.bincount(vertices, minlength=graph.n)
    for is_bad, cause in (
        (~np.isfinite(values), "has a weight that is missing or no number"),
        (times.take(vertices) > 1, "has several weights; add them up first"),
    ):
        if is_bad.any():
            row = int(is_bad.argmax())
            line = None if body is None else int(body.lines[row])
            source.refuse(line, f"vertex {vertex_text(graph, int(vertices[row])):.60} {cause}")
    if n_missing := graph.n - len(vertices):
        others = f", and nor have {n_missing - 1:,} more" if n_missing > 1 else ""
        first = vertex_text(graph, int(times.argmin()))
        source.refuse(None, f"vertex {first:.60} has no weight{others}; give 0 if that is meant")
    ordered = np.empty(graph.n)
    ordered[vertices] = values
    return ordered
