"""The maximal k-edge-connected subgraphs, found from the components in rounds.

An edge between two k-edge-connected components lies in no k-edge-connected subgraph. Nor does an
edge at a vertex of degree below k. Each round deletes such edges, which may split the components
further. A component that loses no edge is a whole connected component, so its paths stay inside it.
It is then a maximal subgraph, and takes no part in later rounds.

The components of each round are certified, and a checker sees why each other edge is deleted. So
the result is certified too.
"""

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.engine.components import partition_graph
from aux3ecc.engine.three.kernel import HEAD, Adjacency
from aux3ecc.engine.three.search import adjacency_of
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.native import runner
from aux3ecc.results.partition import Subgraphs
from aux3ecc.support.array_types import Counts, Indices, Mask, Offsets, Vertices
from aux3ecc.support.oracles import witness as checker


def subgraphs_of_graph(graph: Graph, k: int, certify: bool = True) -> Subgraphs:
    """`aux3ecc.subgraphs`, for a Graph and a k that have been validated already."""
    if k <= 2:  # A simple path that leaves such a component cannot come back.
        return Subgraphs(graph, k, partition_graph(graph, k, certify).labels, certify)

    first_of_subgraph = np.arange(graph.n, dtype=np.int32)  # for each vertex
    originals = np.arange(graph.n, dtype=np.int32)  # for each vertex of `rest`, that of `graph`
    rest = from_numbers(graph.edges[graph.edges[:, 0] != graph.edges[:, 1]], graph.n)
    while len(rest.edges) > 0:
        is_kept = _in_core(rest, k)
        rest, originals = _induced(rest, is_kept), originals[is_kept]

        partition = partition_graph(rest, k, certify)
        labels_of_ends = partition.labels.take(rest.edges)
        is_between = labels_of_ends[:, 0] != labels_of_ends[:, 1]
        loses_edge = np.zeros(partition.n_components, bool)
        loses_edge[labels_of_ends[is_between]] = True
        is_open = loses_edge.take(partition.labels)

        members, starts = partition.vertices_by_component
        firsts = members.take(starts.take(partition.labels))
        first_of_subgraph[originals[~is_open]] = originals.take(firsts[~is_open])
        rest = _induced(Graph(rest.n, rest.edges[~is_between]), is_open)
        originals = originals[is_open]

    label_of_first = np.cumsum(first_of_subgraph == np.arange(graph.n), dtype=np.int32) - 1
    return Subgraphs(graph, k, label_of_first.take(first_of_subgraph), certify)


def _induced(graph: Graph, is_kept: Mask) -> Graph:
    """Return the graph of these vertices, in their order, with the edges between them."""
    new_numbers = np.cumsum(is_kept, dtype=np.int32) - 1
    keeps_edge = is_kept.take(graph.edges[:, 0]) & is_kept.take(graph.edges[:, 1])
    edges = new_numbers.take(graph.edges.compress(keeps_edge, axis=0))
    return from_numbers(edges, int(is_kept.sum()))


def _in_core(graph: Graph, k: int) -> Mask:
    """Mark the *k-core*: what is left when vertices of degree below k are removed until none is.

    Without this step, a chain of such vertices would take one round for each.
    """
    work = graph.n + len(graph.edges)
    with as_internal_error(graph, "the search for the core"):
        first, adjacency = adjacency_of(graph.n, graph.edges.reshape(-1), work)
        turns, queue = np.full(graph.n, graph.n, np.int32), np.empty(graph.n, np.int32)
        runner(_remove_low_degrees, work)(first, adjacency, k, np.diff(first), turns, queue)
    if not checker.has_low_degrees_in_turn(graph.edges, turns, k):
        raise internal_error(graph, "the core failed its check")
    return turns >= graph.n


def _remove_low_degrees(
    first: Offsets, adjacency: Adjacency, k: int, degrees: Counts, turns: Indices, queue: Vertices
) -> None:
    """Kernel: give each vertex outside the k-core its turn of removal, in `turns` (all n).

    Invariant: `queue[:n_queued]` holds the vertices that have a turn, and `degrees` does not count
    the edges to `queue[:n_done]`. Time: O(n + m). tests/trust/test_seeded_faults.py seeds faults.
    """
    n = len(turns)
    n_queued = n_done = 0
    for v in range(n):
        if degrees[v] < k:
            turns[v], queue[n_queued] = n_queued, v
            n_queued += 1
    while n_done < n_queued:
        u = queue[n_done]
        n_done += 1
        for row in range(first[u], first[u + 1]):
            v = adjacency[row, HEAD]
            degrees[v] -= 1
            if degrees[v] < k and turns[v] == n:
                turns[v], queue[n_queued] = n_queued, v
                n_queued += 1
