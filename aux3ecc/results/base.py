"""What every result has in common.

Whatever a result returns is an array that the checker saw, or follows from those by plain NumPy.
No kernel may run in this package, since nothing would check its work.
"""

from collections.abc import Hashable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.results import certificates
from aux3ecc.support.array_types import (
    AnyArray,
    Certificate,
    EdgeIds,
    Labels,
    Names,
    Offsets,
    VertexPairs,
    Vertices,
)
from aux3ecc.support.arrays import group_by_key
from aux3ecc.support.files import StrPath

if TYPE_CHECKING:
    from aux3ecc.results.decomposition import Decomposition

Columns = dict[str, AnyArray]  # a table, as `pandas.DataFrame` and `pyarrow.table` take it


class OracleFinding(NamedTuple):
    """What one oracle found, as users see it. `detail` calls the vertices by their numbers."""

    oracle: str
    status: str  # passed, failed, sampled, skipped, or gave up
    detail: str

    def __str__(self) -> str:
        status = "only sampled" if self.status == "sampled" else self.status
        line = f"oracle {self.oracle + ':':13}{status}"
        return f"{line}: {self.detail}" if self.detail else line


class VertexSets:
    """A partition of a graph's vertices into sets, which are called its components.

    Its arrays are read-only, and hold vertex numbers and edge ids: `vertices[numbers]` gives the
    names of vertices, and `edges[ids]` gives the ends of edges.

    Attributes
    ----------
    k : int
        How many edge-disjoint paths join any two vertices of a component.
    certified : bool
        Whether the independent checker accepted this answer.
    n_components : int
        How many components there are.
    labels : ndarray of shape (n,)
        The component of each vertex. Components are numbered in the order of their first vertex.
    vertices : ndarray of shape (n,)
        The name of each vertex.
    edges : ndarray of shape (m, 2)
        The input edges, in the input's order.
    graph : Graph
        The input.
    oracles : tuple
        With `oracles=True`, each oracle's finding. It has `oracle`, `status` and `detail`.
    """

    k = 3
    certified: bool
    n_components: int
    labels: Labels
    graph: Graph
    oracles: tuple[OracleFinding, ...] = ()

    @property
    def vertices(self) -> Names:
        return self.graph.vertices

    @property
    def edges(self) -> VertexPairs:
        return self.graph.edges

    @cached_property
    def vertices_by_component(self) -> tuple[Vertices, Offsets]:
        """`(members, starts)`: component c has the vertices `members[starts[c]:starts[c + 1]]`."""
        return group_by_key(self.labels, self.n_components)

    def vertex_sets(self) -> list[set[Hashable]]:
        """The vertices of each component, by name. Entry c is the component with label c.

        Examples
        --------
        >>> import aux3ecc
        >>> edges = [(1, 2), (1, 2), (1, 2), (2, 3)]
        >>> aux3ecc.decompose(edges).vertex_sets()
        [{1, 2}, {3}]
        >>> aux3ecc.components(edges, k=1).vertex_sets()
        [{1, 2, 3}]
        """
        return [set(names) for names in self._vertex_lists()]

    def vertex_table(self) -> Columns:
        """A row for each `vertex`, by name, with its `component`, for `pandas.DataFrame`."""
        return {"vertex": self.vertices.copy(), "component": self.labels.copy()}

    def edge_table(self) -> Columns:
        """A row for each input edge, with its ends by name, for `pandas.DataFrame`.

        The columns are `edge_id`, `name` if the edges have names, `source`, `target`,
        `source_component` and `target_component`.
        """
        sources, targets = self.labels[self.edges.T]
        columns = edge_columns(self.graph, np.arange(len(self.edges)))
        return columns | {"source_component": sources, "target_component": targets}

    def _vertex_lists(self) -> list[list[Hashable]]:
        members, starts = self.vertices_by_component
        names = self.vertices[members].tolist()
        return [names[start:stop] for start, stop in pairwise(starts.tolist())]


class Result(VertexSets):
    """The k-edge-connected components: the interface that `Decomposition` and `Partition` share.

    Attributes
    ----------
    k, certified, n_components, labels, vertices, edges, graph, oracles
        See the base class `VertexSets`, which also has `vertex_sets()` and the tables.
    decomposition : Decomposition
        The result for k = 3, from which those for the other values of k are made.
    arrays : mapping
        The fields that this result puts into the certificate.
    """

    arrays: Mapping[str, AnyArray]

    @property
    def decomposition(self) -> "Decomposition":
        raise NotImplementedError

    def save_certificate(self, path: StrPath) -> None:
        """Store the proof of this answer, for `aux3ecc.verify` to check without the engine."""
        if not self.certified:
            raise InputError("an uncertified result has no certificate to save")
        certificates.save(path, self.graph, self._certificate_to_store(), self.k)

    def _certificate_to_store(self) -> Certificate:
        return certificate_of(self)


def edge_columns(graph: Graph, edge_ids: EdgeIds) -> Columns:
    """The columns that say in any table which edges its rows are about."""
    names = {} if graph.edge_names is None else {"name": graph.edge_names[edge_ids]}
    sources, targets = graph.vertices[graph.edges[edge_ids].T]
    return {"edge_id": edge_ids, **names, "source": sources, "target": targets}


def certificate_of(result: Result) -> Certificate:
    """All fields of a result's certificate: those for k = 3, and those that its own k adds."""
    return {**result.decomposition.arrays, **result.arrays}
