"""Find a *witness*: a cut that separates two vertices, or edge-disjoint paths that join them.

By Menger's theorem, two vertices have either k edge-disjoint paths between them or a cut of fewer
than k edges. Up to k augmenting paths find whichever exists, in O(k(n + m)) time.

The search is not trusted. Its outcome goes to the checker in oracles/witness.py, and one that fails
raises InternalError. Arcs are numbered as support/array_types.py describes.
"""

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.engine.three.kernel import ARC, HEAD
from aux3ecc.engine.three.search import adjacency_of
from aux3ecc.graph import Graph
from aux3ecc.native import runner
from aux3ecc.support.array_types import AnyArray, Arcs, Mask, Offsets, Vertices
from aux3ecc.support.arrays import require_range
from aux3ecc.support.oracles import witness as checker

# What a search records for a vertex that it did not reach by an arc.
UNREACHED = -1
SOURCE = -2

Adjacency = (
    AnyArray  # one row for each arc, with the columns HEAD and ID, grouped by the arc's tail
)


def separating_cut(graph: Graph, source: int, target: int, k: int) -> list[int]:
    """Return the ids of fewer than k edges whose removal separates the two vertices."""
    with as_internal_error(graph, "the search for a cut"):
        network = _UnitNetwork(graph)
        network.send_flow(source, target, k)
        on_source_side = network.search(source, target) != UNREACHED
    is_crossing = on_source_side[graph.edges[:, 0]] != on_source_side[graph.edges[:, 1]]
    cut: list[int] = np.flatnonzero(is_crossing)[:k].tolist()  # k are enough to fail the check.
    if not checker.is_small_cut(graph.edges, on_source_side, source, target, cut, k):
        raise internal_error(graph, f"found no small cut between vertices {source} and {target}")
    return cut


def disjoint_paths(graph: Graph, source: int, target: int, k: int) -> list[list[int]]:
    """Return k edge-disjoint paths from `source` to `target`, each as a list of edge ids."""
    with as_internal_error(graph, "the search for paths"):
        network = _UnitNetwork(graph)
        network.send_flow(source, target, k)
    paths = network.paths_of_flow(source, target, k)
    if not checker.are_disjoint_paths(graph.edges, source, target, paths, k):
        raise internal_error(graph, f"found no {k} paths between vertices {source} and {target}")
    return paths


def is_minimal_cut(graph: Graph, edge_ids: list[int]) -> bool:
    """Whether these one or two edges are a cut that needs each of them: a bridge or a 2-cut."""
    network = _UnitNetwork(graph)
    network.remove_edges(edge_ids)
    u, v = graph.edges[edge_ids[0]].tolist()
    on_side_of_u = network.search(u, v) != UNREACHED
    return checker.is_small_cut(graph.edges, on_side_of_u, u, v, edge_ids)


class _UnitNetwork:
    """The graph as a flow network, in which each edge can carry one unit in either direction."""

    def __init__(self, graph: Graph) -> None:
        self.n = graph.n
        self.tails = graph.edges.reshape(-1)  # of each arc; its head is `tails[arc ^ 1]`
        self.work = graph.n + len(graph.edges)
        self.starts, self.adjacency = adjacency_of(self.n, self.tails, self.work)
        self.saturated = np.zeros(len(self.tails), bool)  # for each arc, whether it carries a unit

    def remove_edges(self, edge_ids: list[int]) -> None:
        """Saturate both arcs of each edge, so that no search can use it."""
        self.saturated.reshape(-1, 2)[edge_ids] = True

    def search(self, source: int, target: int) -> Arcs:
        """Search along unsaturated arcs until `target`, and return the arc into each vertex."""
        require_range(np.array([source, target]), 0, self.n, "the vertices of a witness")
        arc_into = np.full(self.n, UNREACHED, np.int32)
        queue = np.empty_like(arc_into)
        run = runner(_breadth_first, self.work)
        run(self.starts, self.adjacency, self.saturated, source, target, arc_into, queue)
        return arc_into

    def send_flow(self, source: int, target: int, k: int) -> None:
        """Send k units from `source` to `target`, or as many as fit, one augmenting path each."""
        for _ in range(k):
            arc_into = self.search(source, target)
            v = target
            for _ in range(self.n):  # The bound ends the walk even if the search was faulty.
                arc = int(arc_into[v])
                if arc < 0:  # SOURCE or UNREACHED
                    break
                if self.saturated[arc ^ 1]:
                    self.saturated[arc ^ 1] = False  # The two units cancel.
                else:
                    self.saturated[arc] = True
                v = self.tails[arc]

    def paths_of_flow(self, source: int, target: int, k: int) -> list[list[int]]:
        """Split a flow of k units into k paths, and return the edge ids of each."""
        tails = self.tails.data  # A memoryview gives Python integers, which are faster.
        unused_arcs: dict[int, list[int]] = {}  # by their tail
        for arc in np.flatnonzero(self.saturated).tolist():
            unused_arcs.setdefault(tails[arc], []).append(arc)
        paths = []
        for _ in range(k):
            # Follow unused arcs to the target. This walk may go round cycles.
            last_arc_from = {}
            v = source
            while v != target and unused_arcs.get(v):
                last_arc_from[v] = unused_arcs[v].pop()
                v = tails[last_arc_from[v] ^ 1]
            # Walk again, and leave each vertex as the first walk last did, which skips the cycles.
            path = []
            v = source
            while v != target and v in last_arc_from:
                arc = last_arc_from.pop(v)
                path.append(arc >> 1)
                v = tails[arc ^ 1]
            paths.append(path)
        return paths


def _breadth_first(
    starts: Offsets,
    adjacency: Adjacency,
    saturated: Mask,
    source: int,
    target: int,
    arc_into: Arcs,
    queue: Vertices,
) -> None:
    """A kernel that searches from `source` along unsaturated arcs, until it reaches `target`.

    `arc_into` must be all UNREACHED, and gets the arc by which each vertex was first reached.

    Invariant: `queue[:reached]` holds each reached vertex once, and the arcs that leave
    `queue[:done]` have all been tried. Time: O(n + m). tests/verification/test_verification.py
    confirms the witnesses with NetworkX, and tests/trust/test_seeded_faults.py seeds faults here.
    """
    queue[0], arc_into[source] = source, SOURCE
    done, reached = 0, 1
    while done < reached and arc_into[target] == UNREACHED:
        u = queue[done]
        for row in range(starts[u], starts[u + 1]):
            v, arc = adjacency[row, HEAD], adjacency[row, ARC]
            if arc_into[v] == UNREACHED and not saturated[arc]:
                arc_into[v], queue[reached] = arc, v
                reached += 1
        done += 1
