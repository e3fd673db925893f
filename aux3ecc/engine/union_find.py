"""Find the connected components of a graph, by union-find."""

import numpy as np

from aux3ecc.errors import InternalError
from aux3ecc.graph import Graph
from aux3ecc.native import runner
from aux3ecc.support.array_types import EdgeIds, Labels, Vertices
from aux3ecc.support.arrays import require_range


def connected_components(n: int, tails: Vertices, heads: Vertices) -> tuple[Labels, int]:
    """Return the connected component of each vertex, and how many there are.

    Edge e joins `tails[e]` and `heads[e]`. Components are numbered in the order of their first
    vertex.

    >>> connected_components(4, np.array([3]), np.array([1]))
    (array([0, 1, 2, 1], dtype=int32), 3)
    """
    if len(tails) != len(heads):
        raise InternalError("each edge must have a tail and a head")
    require_range(tails, 0, n, "the tails of edges")
    require_range(heads, 0, n, "the heads of edges")
    labels = np.arange(n, dtype=np.int32)
    count = runner(_unite, n + len(tails))(tails, heads, labels)
    return labels, count


def components_without(graph: Graph, edge_ids: EdgeIds | list[int]) -> tuple[Labels, int]:
    """`connected_components` of the graph once these edges are removed."""
    tails, heads = np.delete(graph.edges, edge_ids, axis=0).T.copy()
    return connected_components(graph.n, tails, heads)


def splits(graph: Graph, edge_ids: EdgeIds | list[int]) -> bool:
    """Return whether removing these edges adds a connected component, by a search of the graph.

    It does exactly if the ends of one of them are then no longer connected.
    """
    labels, _ = components_without(graph, edge_ids)
    labels_of_ends = labels.take(graph.edges[edge_ids])
    return bool((labels_of_ends[:, 0] != labels_of_ends[:, 1]).any())


def _unite(tails: Vertices, heads: Vertices, parent: Vertices) -> int:
    """Turn `parent`, which starts as 0..n-1, into component labels. Return how many there are.

    This is Rem's algorithm with splicing, which takes O(n + m log n) time at worst. The invariant
    is that `parent[v] <= v`, so the root of each tree is its first vertex.

    The GFA reader and the search for large outages trust this kernel, so
    tests/trust/test_trusted_kernels.py compares it with a plain implementation.
    """
    for e in range(len(tails)):
        u, v = tails[e], heads[e]
        # Climb from the end with the larger parent, and hang it under the smaller one on the way.
        while parent[u] != parent[v]:
            if parent[u] < parent[v]:
                u, v = v, u
            old_parent = parent[u]
            parent[u] = parent[v]
            u = old_parent
    # Replace each entry with a label. A parent comes before its children, so it is labelled first.
    count = 0
    for v in range(len(parent)):
        if parent[v] == v:
            parent[v] = count
            count += 1
        else:
            parent[v] = parent[parent[v]]
    return count
