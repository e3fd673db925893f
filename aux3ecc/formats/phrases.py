"""Spell vertices, edges and paths by their names, for sentences that a person reads."""

from aux3ecc.formats.spelling import as_word
from aux3ecc.graph import Graph

MAX_PATH_EDGES_SHOWN = 200

PATHS_JOIN = {
    1: "a path joins",
    2: "two edge-disjoint paths join",
    3: "three edge-disjoint paths join",
    4: "four edge-disjoint paths join",
}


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
