"""Which graphs the program under test accepts, and how to make other graphs acceptable.

The user states a size limit, and may name *assumptions* that the program makes, such as "simple".
The gate must send no graph that breaks either, or it would report a failure that is no fault.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aux3ecc import engine
from aux3ecc.engine.components import checked_k
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import (
    JoinMethod,
    binary_tree_parents,
    combined,
    connected_labels,
    graph_of,
    size,
    with_edges,
)
from aux3ecc.support.arrays import pair_keys
from aux3ecc.support.text import option

ASSUMPTIONS = ("connected", "simple", "loopless", "bridgeless", "nonempty")
# The most vertices, and the most edges, in Library Checker's "Three-Edge-Connected Components".
LIBRARY_CHECKER_LIMIT = 200_000


class Run(NamedTuple):
    """The input for one run of the program under test, or one graph of a batch."""

    graph: Graph
    n_graphs: int = 1  # how many generated graphs were combined into `graph`; 0 for a repeat


@dataclass(frozen=True)
class Rules:
    """The assumptions and the size limit that every graph must keep, and the k that is tested.

    >>> triple_edge = graph_of(2, [(0, 1)] * 3)
    >>> rules = Rules(frozenset({"simple"}), max_edges=10)
    >>> rules.fits(triple_edge), rules.allows(triple_edge)
    (True, False)
    >>> rules.repaired(triple_edge).edges.tolist()
    [[0, 1], [0, 2], [2, 1], [0, 3], [3, 1]]
    """

    assume: frozenset[str] = frozenset()
    max_edges: int = LIBRARY_CHECKER_LIMIT
    k: int = 3

    def __post_init__(self) -> None:
        checked_k(self.k)
        unknown = self.assume - set(ASSUMPTIONS)
        if unknown:
            raise InputError(
                f"cannot assume {min(unknown)!r}; use one or more of {', '.join(ASSUMPTIONS)}"
            )
        if self.max_edges < 0:
            given = option("max_edges", self.max_edges)
            raise InputError(f"the limit on edges must not be negative, but got {given}")

    @property
    def max_vertices(self) -> int:
        """As many as a tree with `max_edges` edges has.

        From Library Checker's limit up it is one fewer, since that limit is the same for both.
        """
        return self.max_edges + 1 if self.max_edges < LIBRARY_CHECKER_LIMIT else self.max_edges

    @property
    def join_methods(self) -> list[JoinMethod]:
        """The ways to combine graphs that keep the assumptions. There is always at least one."""
        methods: list[JoinMethod] = []
        if "connected" not in self.assume:
            methods.append("disjoint")
        if "bridgeless" not in self.assume:
            methods.append("bridges")
        methods.append("vertices")
        return methods

    def fits(self, graph: Graph) -> bool:
        """Whether the graph has an allowed size. The only assumption checked is "nonempty"."""
        min_edges = 1 if "nonempty" in self.assume else 0
        return 0 < graph.n <= self.max_vertices and min_edges <= len(graph.edges) <= self.max_edges

    def allows(self, graph: Graph) -> bool:
        """Whether the graph may be sent as it is: it fits, and needs no repair."""
        if not self.fits(graph):
            return False
        repaired = self.repaired(graph)
        return size(repaired) == size(graph) and np.array_equal(repaired.edges, graph.edges)

    def repaired(self, graph: Graph) -> Graph:
        """A similar graph that keeps the assumptions. It may not fit, since repairs add edges.

        The order matters: connecting a graph adds bridges, and doubling those adds parallel edges.
        """
        if "simple" in self.assume or "loopless" in self.assume:
            graph = _without_self_loops(graph)
        if "connected" in self.assume:
            graph = _made_connected(graph)
        if "bridgeless" in self.assume:
            graph = _with_bridges_doubled(graph)
        if "simple" in self.assume:
            graph = _with_parallel_edges_subdivided(graph)
        return graph

    def allowed_versions(self, graphs: Iterable[Graph]) -> list[Graph]:
        """Repair each graph, and return those that then fit."""
        return list(filter(self.fits, map(self.repaired, graphs)))

    def combined_runs(
        self, graphs: Iterable[Graph], join: JoinMethod | None = None
    ) -> Iterator[Run]:
        """Combine allowed graphs, in order, with as many to a run as the size limit permits.

        `join` must be one of `join_methods`, and is the first of them by default.
        """
        join = join or self.join_methods[0]
        batch: list[Graph] = []
        n = m = 0
        for graph in graphs:
            n += graph.n
            m += len(graph.edges)
            if batch and join == "bridges":
                m += 1
            if n > self.max_vertices or m > self.max_edges:
                yield Run(combined(batch, join), len(batch))
                batch, n, m = [], graph.n, len(graph.edges)
            batch.append(graph)
        if batch:
            yield Run(combined(batch, join), len(batch))


def _without_self_loops(graph: Graph) -> Graph:
    return graph_of(graph.n, graph.edges[graph.edges[:, 0] != graph.edges[:, 1]])


def _made_connected(graph: Graph) -> Graph:
    """The graph with a binary tree of bridges on the first vertices of its connected components."""
    _, firsts = np.unique(connected_labels(graph), return_index=True)
    bridges = np.column_stack([firsts[binary_tree_parents(len(firsts))], firsts[1:]])
    return with_edges(graph, bridges)


def _with_bridges_doubled(graph: Graph) -> Graph:
    # No pass rests on this, so it needs no proof. The answer for the repaired graph gets one.
    return with_edges(graph, engine.decompose_graph(graph, certify=False).bridges)


def _with_parallel_edges_subdivided(graph: Graph) -> Graph:
    """The graph with a new vertex on all but the first of each set of parallel edges."""
    _, first_ids = np.unique(pair_keys(graph.edges), return_index=True)
    is_first = np.zeros(len(graph.edges), bool)
    is_first[first_ids] = True
    tails, heads = graph.edges[~is_first].T
    middles = graph.n + np.arange(len(tails))
    halves = np.column_stack([tails, middles, middles, heads]).reshape(-1, 2)
    return graph_of(graph.n + len(middles), np.concatenate([graph.edges[is_first], halves]))
