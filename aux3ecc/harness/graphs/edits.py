"""Make new graphs from old ones. Each edit works on whole arrays, so it suits large graphs too."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from aux3ecc.engine.union_find import connected_components
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.support.array_types import EdgeIds, Indices, Labels, Vertices

# How `combined` joins graphs: not at all, by new bridges, or by letting them share cut vertices.
JoinMethod = Literal["disjoint", "bridges", "vertices"]

Order = Literal["as built", "reversed", "shuffled"]
ORDERS: tuple[Order, ...] = ("as built", "reversed", "shuffled")

Ends = Literal["smaller first", "larger first", "random"]
ENDS: tuple[Ends, ...] = ("smaller first", "larger first", "random")


def graph_of(n: int, edges: ArrayLike) -> Graph:
    """The graph on the vertices 0..n-1. `edges` holds pairs, or all their ends in one flat list."""
    return from_numbers(np.asarray(edges, np.int64).reshape(-1, 2), int(n))


def parsed(text: str) -> Graph:
    """The graph whose edges are written out in `text`.

    >>> parsed("0-1 2-1").edges.tolist()
    [[0, 1], [2, 1]]
    """
    edges = np.array([pair.split("-") for pair in text.split()], np.int64)
    return graph_of(edges.max() + 1, edges)


def size(graph: Graph) -> tuple[int, int]:
    """`(m, n)`, the key by which one graph counts as smaller than another."""
    return len(graph.edges), graph.n


def connected_labels(graph: Graph) -> Labels:
    """The connected component of each vertex. They are numbered in order of their first vertex."""
    tails, heads = graph.edges.T.copy()
    labels, _ = connected_components(graph.n, tails, heads)
    return labels


def renamed(graph: Graph, names: Vertices) -> Graph:
    """The graph in which vertex v is called `names[v]`. Vertices that get one name are merged."""
    return graph_of(names.max(initial=0) + 1, names[graph.edges])


def shuffled(graph: Graph, rng: np.random.Generator, keep_root: bool = False) -> Graph:
    """The same graph with its vertices, its edges and the two ends of each edge in random order.

    With `keep_root`, vertex 0 keeps its number.
    """
    names = np.arange(graph.n)
    rng.shuffle(names[1:] if keep_root else names)
    edges = names[graph.edges[rng.permutation(len(graph.edges))]]
    flip = rng.random(len(edges)) < 0.5
    return graph_of(graph.n, np.where(flip[:, None], edges[:, ::-1], edges))


def without_isolated(graph: Graph) -> Graph:
    """The graph without its isolated vertices. A graph with no edges keeps one vertex."""
    has_edge = np.zeros(graph.n, bool)
    has_edge[graph.edges] = True
    return without_vertices(graph, np.flatnonzero(~has_edge))


def without_vertices(graph: Graph, isolated: Vertices) -> Graph:
    """Remove these isolated vertices, and renumber the others in their order."""
    stays = np.ones(graph.n, bool)
    stays[isolated] = False
    # Each gets the name of another vertex, and so disappears into it.
    return renamed(graph, np.maximum(np.cumsum(stays) - 1, 0))


def with_edges(graph: Graph, edges: ArrayLike) -> Graph:
    """The graph with these edges after its own."""
    return graph_of(graph.n, np.concatenate([graph.edges, graph_of(graph.n, edges).edges]))


def with_vertex(graph: Graph, neighbours: Iterable[int]) -> Graph:
    """The graph with a new last vertex, and an edge from that to each of the neighbours."""
    return with_edges(graph_of(graph.n + 1, graph.edges), [(graph.n, v) for v in neighbours])


def with_ring(graph: Graph, length: int) -> Graph:
    """The graph with a new cycle of that length, which meets it at vertex 0 only."""
    n = graph.n + length - 1
    ring = np.append(0, np.arange(graph.n, n))
    return graph_of(n, np.concatenate([graph.edges, np.column_stack([ring, np.roll(ring, 1)])]))


def deleted(graph: Graph, ids: EdgeIds) -> Graph:
    """The graph without these edges."""
    return graph_of(graph.n, np.delete(graph.edges, ids, axis=0))


def contracted(graph: Graph, ids: EdgeIds) -> Graph:
    """The graph without these edges, and with the two ends of each merged into one vertex."""
    merged_vertex = connected_labels(graph_of(graph.n, graph.edges[ids]))
    return renamed(deleted(graph, ids), merged_vertex)


def binary_tree_parents(count: int) -> Indices:
    """The parents of the nodes 1..count-1 in a binary tree, which is neither deep nor wide.

    >>> binary_tree_parents(6).tolist()
    [0, 0, 1, 1, 2]
    """
    return np.arange(count - 1) // 2


def combined(graphs: Sequence[Graph], join: JoinMethod) -> Graph:
    """Many graphs as one, so that a single run can test them all.

    Unless they stay disjoint, they form a binary tree, in which the vertex 0 of each is attached to
    the last vertex of its parent. A search therefore enters each graph at its own vertex 0. No join
    closes a cycle, so two vertices of one graph have the same edge-disjoint paths as before.
    """
    vertex_counts = np.array([graph.n for graph in graphs])
    n = vertex_counts.sum()
    first_vertices = np.cumsum(vertex_counts) - vertex_counts
    offsets = np.repeat(first_vertices, [len(graph.edges) for graph in graphs])
    edges = np.concatenate([graph.edges for graph in graphs]) + offsets[:, None]
    if join == "disjoint":
        return graph_of(n, edges)

    last_vertices = first_vertices + vertex_counts - 1
    bridges = np.column_stack([last_vertices[binary_tree_parents(len(graphs))], first_vertices[1:]])
    bridged = graph_of(n, np.concatenate([edges, bridges]))
    if join == "bridges":
        return bridged
    return contracted(bridged, len(edges) + np.arange(len(bridges)))


def joined_by_cut(first: Graph, second: Graph, cut_size: int) -> Graph:
    """Two graphs, with that many new edges from the first's last vertices to the second's first.

    >>> joined_by_cut(parsed("0-1"), parsed("0-1"), 2).edges.tolist()
    [[0, 1], [2, 3], [1, 2], [0, 3]]
    """
    cut = [((-1 - i) % first.n, first.n + i % second.n) for i in range(cut_size)]
    return with_edges(combined([first, second], "disjoint"), cut)


class Presentation(NamedTuple):
    """How a graph's vertices are numbered, and how its edges are listed.

    That makes no difference to the true answer, but it can make a program slow or wrong. A
    union-find without balancing is slow on a sorted path, and label propagation on a shuffled one.
    """

    numbering: Order = "as built"
    edge_order: Order = "as built"
    ends: Ends = "smaller first"


# Any two choices, such as a shuffled numbering and the larger end first, meet in one of these nine.
# They form a Latin square: the first two choices decide the third.
EVERY_PAIR = [
    Presentation(ORDERS[row], ORDERS[column], ENDS[-(row + column) % 3])
    for row in range(3)
    for column in range(3)
]


def presented(graph: Graph, presentation: Presentation, rng: np.random.Generator) -> Graph:
    """The same graph in this presentation.

    >>> path, rng = graph_of(3, [(0, 1), (1, 2)]), np.random.default_rng(0)
    >>> presented(path, Presentation("as built", "reversed", "larger first"), rng).edges.tolist()
    [[2, 1], [1, 0]]
    """
    m = len(graph.edges)
    names = _permutation(graph.n, presentation.numbering, rng)
    edges = graph.edges.take(_permutation(m, presentation.edge_order, rng), axis=0)
    tails, heads = names.take(edges[:, 0]), names.take(edges[:, 1])
    if presentation.ends == "random":
        swap = rng.random(m) < 0.5
    else:
        swap = tails > heads if presentation.ends == "smaller first" else tails < heads
    firsts, seconds = np.where(swap, heads, tails), np.where(swap, tails, heads)
    return graph_of(graph.n, np.column_stack([firsts, seconds]))


def _permutation(count: int, order: Order, rng: np.random.Generator) -> Indices:
    if order == "shuffled":
        return rng.permutation(count)
    return np.arange(count)[::-1] if order == "reversed" else np.arange(count)
