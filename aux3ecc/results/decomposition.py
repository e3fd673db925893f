"""The result for k = 3: the components, their auxiliary subgraphs, and the cuts between them."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.results.base import Columns, Result
from aux3ecc.support.array_types import AnyArray, EdgeIds, Indices, Offsets, VertexPairs
from aux3ecc.support.arrays import frozen, group_by_key, group_of

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Component:
    """One 3-edge-connected component with its auxiliary subgraph, in the input's vertex names.

    The subgraph has the edges `edges + auxiliary_edges`. `Decomposition` defines the terms.
    Iterating over a component gives its vertices.

    Attributes
    ----------
    vertices : list
        The vertices of the component.
    edges : list of pairs
        The kept edges: those of the input with both ends here, other than self-loops.
    edge_ids : list of int
        The position of each kept edge in the input.
    auxiliary_edges : list of pairs
        The edges that stand for paths through the rest of the graph.
    auxiliary_cuts : list of pairs of int
        For each auxiliary edge, the ids of the two input edges of its 2-cut.
    """

    vertices: list[Hashable]
    edges: list[tuple[Hashable, Hashable]]
    edge_ids: list[int]
    auxiliary_edges: list[tuple[Hashable, Hashable]]
    auxiliary_cuts: list[tuple[int, int]]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.vertices)

    def __len__(self) -> int:
        return len(self.vertices)

    def mader(self) -> list[list[Hashable]]:
        """A Mader construction sequence of the auxiliary subgraph, which has passed its check.

        It builds the subgraph path by path, in a way that shows it to be 3-edge-connected.
        docs/verify.md gives the rules. Each path is a list of vertices.
        """
        from aux3ecc import mader  # Few runs need it.

        number_of = {name: v for v, name in enumerate(self.vertices)}
        edges = [(number_of[u], number_of[v]) for u, v in self.edges + self.auxiliary_edges]
        paths = mader.sequence(len(self.vertices), edges)
        return [[self.vertices[v] for v in path] for path in paths]

    def to_networkx(self) -> "nx.MultiGraph[Hashable]":
        """The auxiliary subgraph as a NetworkX multigraph.

        A kept edge has the attributes `auxiliary=False` and `id`. An auxiliary edge has
        `auxiliary=True` and `cut`, the ids of its 2-cut.
        """
        import networkx as nx

        subgraph: nx.MultiGraph[Hashable] = nx.MultiGraph()
        subgraph.add_nodes_from(self.vertices)
        for (u, v), edge_id in zip(self.edges, self.edge_ids, strict=True):
            subgraph.add_edge(u, v, auxiliary=False, id=edge_id)
        for (u, v), cut in zip(self.auxiliary_edges, self.auxiliary_cuts, strict=True):
            subgraph.add_edge(u, v, auxiliary=True, cut=cut)
        return subgraph


class Decomposition(Result):
    """What `aux3ecc.decompose` returns.

    Shrink each 3-edge-connected component to a point, and the graph that is left is a *cactus*:
    each of its edges is a bridge, or lies on exactly one cycle. Any two edges of one cycle are a
    *2-cut*. Where a cycle enters a component at x and leaves it at another vertex y, the component
    gets the *auxiliary edge* x-y. A component's *auxiliary subgraph* has its auxiliary edges and
    its *kept edges*: the input edges with both ends in it, other than self-loops.

    Arrays are read-only, and hold vertex numbers and edge ids: `vertices[numbers]` gives the names
    of vertices, and `edges[ids]` gives the ends of edges.

    Attributes
    ----------
    k, certified, n_components, labels, vertices, edges, graph, oracles
        As for every result: see the base class `Result`, which also has `vertex_sets()`,
        `vertex_table()` and `save_certificate(path)`.
    kept_ids : ndarray
        The ids of the kept edges.
    auxiliary_edges : ndarray of shape (a, 2)
        The two ends of each auxiliary edge.
    auxiliary_cuts : ndarray of shape (a, 2)
        The ids of the 2-cut behind each auxiliary edge: one edge at each of its ends.
    subgraph_edges : ndarray of shape (s, 2)
        The kept edges, and then the auxiliary edges.
    bridge_ids : ndarray of shape (b,)
        The ids of the bridges.
    bridges : ndarray of shape (b, 2)
        Their ends.
    n_cycles : int
        How many cycles the cactus has.
    cycle_ids, cycle_starts : ndarray
        Cycle i has the edges `cycle_ids[cycle_starts[i]:cycle_starts[i + 1]]`, in order.
    cycle_edges : ndarray of shape (c, 2)
        The ends of those edges, each turned to point along its cycle.
    vertices_by_component, kept_by_component, auxiliary_by_component : (order, starts)
        Component c has the vertices, edge ids or rows of `auxiliary_edges` that
        `order[starts[c]:starts[c + 1]]` lists.
    arrays : mapping
        The fields of the certificate, as docs/certificate.md lists them.
    """

    def __init__(self, graph: Graph, arrays: Mapping[str, AnyArray], certified: bool) -> None:
        self.graph = graph
        self.arrays = MappingProxyType({name: frozen(array) for name, array in arrays.items()})
        self.certified = certified
        self.n_components = len(arrays["levels"])  # that field has one entry for each component
        self.labels = arrays["labels"]
        self.auxiliary_edges = arrays["auxiliary_edges"]
        self.auxiliary_cuts = arrays["auxiliary_cuts"]
        self.n_cycles = len(arrays["cycle_starts"]) - 1
        self.cycle_starts = arrays["cycle_starts"]

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy's arrays arrive writable, so they go through the constructor again."""
        return Decomposition, (self.graph, dict(self.arrays), self.certified)

    def __repr__(self) -> str:
        return (
            f"<Decomposition: components={self.n_components} "
            f"auxiliary_edges={len(self.auxiliary_edges)} bridges={len(self.bridge_ids)} "
            f"cycles={self.n_cycles} certified={self.certified}>"
        )

    @property
    def decomposition(self) -> "Decomposition":
        return self

    # The certificate lists arcs. Edge e has the arcs 2e and 2e + 1, so `arc >> 1` is its edge.
    @cached_property
    def bridge_ids(self) -> EdgeIds:
        return frozen(self.arrays["bridge_arcs"] >> 1)

    @cached_property
    def cycle_ids(self) -> EdgeIds:
        return frozen(self.arrays["cycle_arcs"] >> 1)

    @cached_property
    def kept_ids(self) -> EdgeIds:
        is_kept = self.edges[:, 0] != self.edges[:, 1]
        is_kept[self.bridge_ids] = False
        is_kept[self.cycle_ids] = False
        return frozen(np.flatnonzero(is_kept))

    @cached_property
    def bridges(self) -> VertexPairs:
        return frozen(self.edges[self.bridge_ids])

    @property
    def cycle_edges(self) -> VertexPairs:
        arcs = self.arrays["cycle_arcs"]
        tails = self.edges.reshape(-1)  # an arc's head is the tail of its reverse, `arc ^ 1`
        return np.column_stack([tails[arcs], tails[arcs ^ 1]])

    @property
    def subgraph_edges(self) -> VertexPairs:
        return np.concatenate([self.edges.take(self.kept_ids, axis=0), self.auxiliary_edges])

    @cached_property
    def kept_by_component(self) -> tuple[EdgeIds, Offsets]:
        labels = self.labels[self.edges[self.kept_ids, 0]]
        order, starts = group_by_key(labels, self.n_components)
        return frozen(self.kept_ids[order]), starts

    @cached_property
    def auxiliary_by_component(self) -> tuple[Indices, Offsets]:
        return group_by_key(self.labels[self.auxiliary_edges[:, 0]], self.n_components)

    def component(self, label: int) -> Component:
        """The component with this label and its auxiliary subgraph, in the input's names."""
        if not 0 <= label < self.n_components:
            raise IndexError(f"no component {label}: there are {self.n_components}")
        kept_ids = group_of(self.kept_by_component, label)
        auxiliary_rows = group_of(self.auxiliary_by_component, label)
        return Component(
            vertices=self.vertices[group_of(self.vertices_by_component, label)].tolist(),
            edges=self._named_pairs(self.edges[kept_ids]),
            edge_ids=kept_ids.tolist(),
            auxiliary_edges=self._named_pairs(self.auxiliary_edges[auxiliary_rows]),
            auxiliary_cuts=[tuple(cut) for cut in self.auxiliary_cuts[auxiliary_rows].tolist()],
        )

    def components(self) -> Iterator[Component]:
        """Yield a `Component` for each label in turn."""
        return map(self.component, range(self.n_components))

    def edge_table(self) -> Columns:
        """As for every result, with the `kind` of each edge: kept, bridge, cycle or loop."""
        kinds = np.full(len(self.edges), "loop", object)
        kinds[self.kept_ids] = "kept"
        kinds[self.bridge_ids] = "bridge"
        kinds[self.cycle_ids] = "cycle"
        return super().edge_table() | {"kind": kinds}

    def auxiliary_table(self) -> Columns:
        """A row for each auxiliary edge, with its ends by name, for `pandas.DataFrame`.

        The columns are `source`, `target` and `component`, and the ids of the 2-cut behind the
        edge: `source_edge_id` at its one end, and `target_edge_id` at the other.
        """
        (sources, targets), (at_source, at_target) = self.auxiliary_edges.T, self.auxiliary_cuts.T
        return {
            "source": self.vertices[sources],
            "target": self.vertices[targets],
            "component": self.labels[sources],
            "source_edge_id": at_source.copy(),
            "target_edge_id": at_target.copy(),
        }

    def _named_pairs(self, pairs: VertexPairs) -> list[tuple[Hashable, Hashable]]:
        return [(u, v) for u, v in self.vertices[pairs].tolist()]
