"""Make the graphs that the shrinker's passes try. Nothing here runs the program under test.

The *sweep* is the list of all connected loopless multigraphs with a few edges, each with every
vertex in turn as vertex 0.
"""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from aux3ecc.engine.three.search import search
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.graphs.edits import (
    contracted,
    deleted,
    graph_of,
    renamed,
    shuffled,
    without_isolated,
)
from aux3ecc.harness.graphs.features import FEATURES, Recipe, graph_with_features
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.support.array_types import EdgeIds, Vertices

FEATURED_EDGES = 30  # enough for a graph to have every feature
EXCERPT_SIZES = (8, 32, 128)  # edges, in the excerpts that `small_graphs` cuts from a large graph
MAX_MUTATIONS = 2  # of each sort, in one call of `mutated`


def edges_in_search_order(graph: Graph) -> EdgeIds:
    """Order the edges by when a depth-first search reaches their later end.

    Edges that are close in this order tend to be close in the graph. So a slice of it is a region
    that can be removed, or cut out, as a whole.
    """
    dfs = search(graph).dfs
    return np.argsort(np.maximum(*dfs[graph.edges].T), kind="stable")


def minors(graph: Graph, ids: EdgeIds) -> Iterator[Graph]:
    """Yield three ways to get rid of these edges.

    The first deletes them and all isolated vertices, the second contracts them, and the third
    deletes them and keeps every vertex.
    """
    rest = deleted(graph, ids)
    yield without_isolated(rest)
    yield contracted(graph, ids)
    yield rest


def removable_vertices(graph: Graph) -> Vertices:
    """The isolated vertices in ascending order, less one if that would leave no vertex."""
    return np.setdiff1d(np.arange(graph.n), graph.edges)[: graph.n - 1]


def without_vertices(graph: Graph, isolated: Vertices) -> Graph:
    """Remove these isolated vertices, and renumber the others in their order."""
    stays = np.ones(graph.n, bool)
    stays[isolated] = False
    return renamed(graph, np.maximum(np.cumsum(stays) - 1, 0))


def small_graphs(large: Graph, rules: Rules) -> Iterator[Graph]:
    """Yield small graphs that might show the same fault as a large one.

    First come a few graphs that have bridges, 2-cuts, self-loops and so on all at once. Then the
    small connected graphs in order of size alternate with random excerpts of the large graph.
    """
    random = np.random.default_rng(0)
    for feature in FEATURES:
        recipe = Recipe("sparse", root_feature=feature)
        yield graph_with_features(FEATURED_EDGES, recipe, rules, random)
    order = edges_in_search_order(large)
    for m in range(1, sweep.DEPTH + 1):
        for graph, excerpt_size in zip(sweep.rooted(m), cycle(EXCERPT_SIZES)):
            yield graph
            start = random.integers(len(order))
            yield _subgraph(large, np.sort(order[start : start + excerpt_size]))


def _subgraph(graph: Graph, ids: EdgeIds) -> Graph:
    """These edges, and only the vertices that they touch."""
    vertices, ends = np.unique(graph.edges[ids], return_inverse=True)
    return graph_of(len(vertices), ends)


def mutated(graph: Graph, random: np.random.Generator) -> Graph:
    """Return a random smaller graph that resembles this one, but need not be a minor of it.

    One or two edges are deleted or contracted, up to two ends of edges move to other vertices, and
    the result is shuffled. The graph must have more than MAX_MUTATIONS edges.
    """
    for _ in range(random.integers(1, MAX_MUTATIONS + 1)):
        remove = (deleted, contracted)[random.integers(2)]
        graph = remove(graph, random.integers(len(graph.edges), size=1))
    edges = graph.edges.copy()
    for _ in range(random.integers(MAX_MUTATIONS + 1)):
        new_end = random.integers(graph.n)
        edges.flat[random.integers(edges.size)] = new_end
    return shuffled(without_isolated(graph_of(graph.n, edges)), random)


def numbered_by_appearance(graph: Graph) -> Graph:
    """Number the vertices as they first appear in the list of edges, and isolated ones last.

    >>> from aux3ecc.harness.graphs.edits import parsed
    >>> numbered_by_appearance(parsed("2-0 0-1")).edges.tolist()
    [[0, 1], [1, 2]]
    """
    _, first_position = np.unique(np.append(graph.edges, np.arange(graph.n)), return_index=True)
    rank = np.argsort(np.argsort(first_position))
    return renamed(graph, rank)


def with_sorted_edges(graph: Graph) -> Graph:
    """Put the lower end of each edge first, and sort the edges.

    >>> from aux3ecc.harness.graphs.edits import parsed
    >>> with_sorted_edges(parsed("2-0 0-1")).edges.tolist()
    [[0, 1], [0, 2]]
    """
    edges = np.sort(graph.edges, axis=1)
    lower, higher = edges.T
    return graph_of(graph.n, edges[np.lexsort((higher, lower))])
