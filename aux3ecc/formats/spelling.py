"""Spell vertices, edges and paths by their names, so that two vertices never look alike.

A name is any hashable object. A *spelling function*, such as `as_json` or `as_word`, turns one
name into the text that stands for it in one kind of output.
"""

import json
import re
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from json.encoder import encode_basestring_ascii

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Names, Vertices

Spelling = Callable[[Hashable], str]

MAX_PATH_EDGES_SHOWN = 200
JSON_STRING = r'"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-f]{4})*+"'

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


def label_of(graph: Graph, v: int) -> str:
    """What people call a vertex: its label if the graph has labels, and otherwise its name."""
    if graph.vertex_labels is None:
        return as_text(graph.vertices.item(v))
    return str(graph.vertex_labels[v])


def labels_as_json(graph: Graph) -> dict[str, dict[str, str]]:
    """The key of a JSON document that has the label of each vertex by name, if there are labels."""
    if graph.vertex_labels is None:
        return {}
    names = map(as_text, graph.vertices.tolist())
    return {"labels": dict(zip(names, graph.vertex_labels.tolist(), strict=True))}


class VertexWords:
    """Finds the vertex that a user's word means: by its name, its label, or as a side."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    @cached_property
    def _by_name(self) -> dict[str, int]:
        """Where 1 and "1" are both vertices, only their JSON forms tell them apart."""
        names = self.graph.vertices.tolist()
        by_name = {as_text(name): v for v, name in enumerate(names)}
        if len(by_name) < len(names):
            by_name |= {as_json(name): v for v, name in enumerate(names)}
        return by_name

    def meanings(self, word: str) -> set[int]:
        named = {self._by_name[word]} if word in self._by_name else set()
        found = named | self.graph.with_alias(word)
        if not found and re.fullmatch(JSON_STRING, word):  # as `as_word` writes some
            return self.meanings(json.loads(word))
        return found

    def number_of(self, word: str) -> int:
        return self.graph.only_vertex(word, self.meanings(word))


def vertex_text(graph: Graph, v: int) -> str:
    return as_word(label_of(graph, v))


def edge_text(graph: Graph, u: int, v: int) -> str:
    """Spell an edge as `u-v`, or as `u -- v` if a name has a hyphen of its own."""
    tail, head = vertex_text(graph, u), vertex_text(graph, v)
    separator = " -- " if "-" in tail + head else "-"
    return tail + separator + head


def edge_word(graph: Graph, edge_id: int) -> str:
    """An edge's name if the edges have names, and otherwise its id."""
    return str(edge_id) if graph.edge_names is None else as_word(graph.edge_names[edge_id])


def edge_list_text(graph: Graph, edge_ids: Sequence[int], with_ids: bool = False) -> str:
    """Spell edges as `a-b, c-d`, or as `L4 (a-b), L7 (c-d)` if they have names or `with_ids`."""
    texts = [edge_text(graph, *graph.edges[e].tolist()) for e in edge_ids]
    if with_ids or graph.edge_names is not None:
        texts = [f"{edge_word(graph, e)} ({text})" for e, text in zip(edge_ids, texts, strict=True)]
    return ", ".join(texts)


def spell_edge_names(graph: Graph, spell: Spelling) -> Names | None:
    if graph.edge_names is None:
        return None
    names = graph.edge_names.tolist()
    if spell is as_json:
        return np.array(list(map(encode_basestring_ascii, names)), object)
    return graph.edge_names if _need_no_escapes(names) else np.array([*map(spell, names)], object)


def path_text(graph: Graph, source: int, target: int, edge_ids: list[int]) -> str:
    """Spell a path by its vertices. Of a long one, show only the start, the end and the length."""
    vertices = [source]
    for u, v in graph.edges[edge_ids[:MAX_PATH_EDGES_SHOWN]].tolist():
        vertices.append(v if vertices[-1] == u else u)
    text = " - ".join(vertex_text(graph, v) for v in vertices)
    if len(edge_ids) > MAX_PATH_EDGES_SHOWN:
        text += f" ... {vertex_text(graph, target)} ({len(edge_ids):,} edges)"
    return text
