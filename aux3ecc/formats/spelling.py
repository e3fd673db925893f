"""Spell vertices, edges and paths by their names, so that two vertices never look alike.

A name is any hashable object. A *spelling function*, such as `as_json` or `as_word`, turns one
name into the text that stands for it in one kind of output.
"""

import json
import re
from collections.abc import Callable, Hashable
from json.encoder import encode_basestring_ascii

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Names, Vertices

Spelling = Callable[[Hashable], str]

MAX_PATH_EDGES_SHOWN = 200

PATHS_JOIN = {
    1: "a path joins",
    2: "two edge-disjoint paths join",
    3: "three edge-disjoint paths join",
    4: "four edge-disjoint paths join",
}


def as_json(name: object) -> str:
    """The name as a JSON value. An object that JSON lacks is written as its `str`."""
    return json.dumps(name, default=str)


def as_text(name: Hashable) -> str:
    """A string as it is, and any other name as JSON."""
    return name if isinstance(name, str) else as_json(name)


def as_word(name: Hashable) -> str:
    r"""One field of an answer: the name itself, or a JSON string if that would not be one field.

    >>> print(as_word("Köln"), as_word("New York"), as_word("a\nb"))
    Köln "New York" "a\nb"
    """
    text = as_text(name)
    if text.isprintable() and re.fullmatch(r'[^\s"]\S*', text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def spell_vertices(graph: Graph, vertices: Vertices, spell: Spelling) -> Names:
    """The spelled names of these vertices, in an array of the same shape.

    Integer names stay integers, since every output writes those in the same way.
    """
    if graph.names is None:
        return vertices
    return spell_all_vertices(graph, spell)[vertices]


def spell_all_vertices(graph: Graph, spell: Spelling) -> Names:
    """`spell_vertices` for the vertices 0..n-1."""
    if graph.vertices.dtype != object:
        return graph.vertices
    names = graph.vertices.tolist()
    # Two shortcuts for large graphs whose names are all strings, which save a call for each name.
    if set(map(type, names)) == {str}:
        if spell is as_json:
            return np.array(list(map(encode_basestring_ascii, names)), object)
        if _need_no_escapes(names):
            return graph.vertices
    spellings = list(map(spell, names))
    if len(set(spellings)) < len(spellings):
        # Two names look alike, as 1 and "1" do. Their JSON forms differ, so spell those.
        spellings = [spell(as_json(name)) for name in names]
    return np.array(spellings, object)


def _need_no_escapes(names: list[str]) -> bool:
    """Whether every spelling function but `as_json` would leave all of these names unchanged."""
    return all(names) and bool(re.fullmatch(r"(?:[0-9A-Za-z_:.#/]++|\w)*+", "".join(names)))


def vertex_text(graph: Graph, v: int) -> str:
    return as_word(graph.vertices.item(v))


def edge_text(graph: Graph, u: int, v: int) -> str:
    """Spell an edge as `u-v`, or as `u -- v` if a name has a hyphen of its own."""
    tail, head = vertex_text(graph, u), vertex_text(graph, v)
    separator = " -- " if "-" in tail + head else "-"
    return tail + separator + head


def edge_list_text(graph: Graph, edge_ids: list[int]) -> str:
    return ", ".join(edge_text(graph, u, v) for u, v in graph.edges[edge_ids].tolist())


def path_text(graph: Graph, source: int, target: int, edge_ids: list[int]) -> str:
    """Spell a path by its vertices. Of a long one, show only the start, the end and the length."""
    vertices = [source]
    for u, v in graph.edges[edge_ids[:MAX_PATH_EDGES_SHOWN]].tolist():
        vertices.append(v if vertices[-1] == u else u)
    text = " - ".join(vertex_text(graph, v) for v in vertices)
    if len(edge_ids) > MAX_PATH_EDGES_SHOWN:
        text += f" ... {vertex_text(graph, target)} ({len(edge_ids):,} edges)"
    return text
