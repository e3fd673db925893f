"""The result that holds the maximal k-edge-connected subgraphs."""

from collections.abc import Hashable
from typing import Any

from aux3ecc.graph import Graph
from aux3ecc.results.base import VertexSets
from aux3ecc.support.array_types import Labels
from aux3ecc.support.arrays import frozen


class Subgraphs(VertexSets):
    """What `aux3ecc.subgraphs` returns. Its components are the vertex sets of the subgraphs.

    A vertex that lies in no k-edge-connected subgraph with others is a component by itself.

    Attributes
    ----------
    k, certified, n_components, labels, vertices, edges, graph
        See the base class `VertexSets`, which also has `vertex_sets()`.
    """

    def __init__(self, graph: Graph, k: int, labels: Labels, certified: bool) -> None:
        self.graph = graph
        self.k = k
        self.labels = frozen(labels)
        self.n_components = int(labels.max(initial=-1)) + 1
        self.certified = certified

    def __reduce__(self) -> tuple[Any, ...]:
        return Subgraphs, (self.graph, self.k, self.labels, self.certified)

    def __repr__(self) -> str:
        return f"<Subgraphs: k={self.k} components={self.n_components} certified={self.certified}>"

    def components(self) -> list[list[Hashable]]:
        """A list of the vertices of each subgraph, by name."""
        return self._vertex_lists()
