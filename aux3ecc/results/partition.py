"""The results for any k from 1 to 4: the components, and the maximal subgraphs."""

from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.results.base import Result, VertexSets
from aux3ecc.results.certificates import claims_cut_tree
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import AnyArray, Certificate, EdgeIds, Labels
from aux3ecc.support.arrays import frozen, group_by_key

Fields = Mapping[str, AnyArray]  # those that a value of k adds to the certificate for k = 3


class Partition(Result):
    """What `aux3ecc.components` returns. Its arrays are read-only.

    Attributes
    ----------
    k, certified, n_components, labels, vertices, edges, graph, decomposition, oracles
        As for every result: see the base class `Result`, which also has `vertex_sets()`,
        `vertex_table()`, `edge_table()` and `save_certificate(path)`.
    counts : tuple of int
        How many j-edge-connected components there are, for j = 1, 2, ... up to k.
    cut_tree : ndarray of shape (c, 2)
        Only for k = 4. The 3-cuts of each auxiliary subgraph nest, so they are the edges of a
        tree. Each row has the two nodes of one such edge. A node below `n_components` is the
        component with that label, and any other node holds no vertex. A certified result proves
        on first use that the tree has every 3-cut, which takes about as long as it took to make.
    cut_ids : ndarray of shape (c, 3)
        Only for k = 4. For each row of `cut_tree`, the ids of the three input edges of its cut.
    arrays : mapping
        The fields that the certificate adds to the decomposition's, as docs/four.md lists them.
    """

    def __init__(
        self,
        base: Decomposition,
        k: int,
        arrays: Fields,
        certified: bool,
        prove_cut_tree: Callable[[Decomposition, Certificate], Certificate],
    ) -> None:
        """`prove_cut_tree` adds the checked proof of the cut tree to fields that lack it."""
        self._prove_cut_tree = prove_cut_tree
        self._decomposition = base
        self.graph = base.graph
        self.k = k
        self.certified = certified
        self.arrays = MappingProxyType({name: frozen(array) for name, array in arrays.items()})
        if k == 3:
            self.labels, self.n_components = base.labels, base.n_components
        else:
            nodes, n_nodes = _nodes_in(base, k, self.arrays)
            label_of_node, self.n_components = _number_by_first_vertex(nodes, n_nodes)
            self.labels = frozen(label_of_node.take(nodes))
        self.counts = (*_counts_up_to_three(base), self.n_components)[:k]

    def __reduce__(self) -> tuple[Any, ...]:
        fields = dict(self.arrays)
        return Partition, (self.decomposition, self.k, fields, self.certified, self._prove_cut_tree)

    def __repr__(self) -> str:
        return f"<Partition: k={self.k} components={self.n_components} certified={self.certified}>"

    @property
    def decomposition(self) -> Decomposition:
        return self._decomposition

    def components(self) -> list[list[Hashable]]:
        """A list of the vertices of each component, by name."""
        return self._vertex_lists()

    @cached_property
    def cut_tree(self) -> Labels:
        fields = self._fields_of_cut_tree()
        label_of_node, _ = _number_by_first_vertex(*_nodes_in(self.decomposition, 4, fields))
        # The certificate's first nodes are the roots, one for each 3-edge-connected component.
        # Each later node is the lower end of one cut, and "uppers" has the other end.
        uppers = label_of_node.take(fields["uppers"])
        lowers = label_of_node[self.decomposition.n_components :]
        return frozen(np.column_stack([uppers, lowers]))

    @cached_property
    def cut_ids(self) -> EdgeIds:
        fields = self._fields_of_cut_tree()
        # The certificate lists each crossing of a cut by an edge: "crossed" says which edge, and
        # half of "stand_ins" says which cut. Sorting by cut brings each cut's three together.
        by_cut, _ = group_by_key(fields["stand_ins"] >> 1, len(fields["uppers"]))
        arcs = fields["subgraph_arcs"].take(fields["crossed"].take(by_cut))
        ids = _input_ids_of_subgraph_edges(self.decomposition).take(arcs >> 1)
        return frozen(np.sort(ids.reshape(-1, 3), axis=1))

    def _fields_of_cut_tree(self) -> Fields:
        if self.k != 4:
            raise AttributeError("only the result for k = 4 has a cut tree")
        return self._fields_with_every_proof

    @cached_property
    def _fields_with_every_proof(self) -> Fields:
        """`arrays`, with the proof of the cut tree if a certified result lacks it so far."""
        if self.k != 4 or not self.certified or claims_cut_tree(self.arrays):
            return self.arrays
        return self._prove_cut_tree(self.decomposition, dict(self.arrays))

    def _certificate_to_store(self) -> Certificate:
        return {**self.decomposition.arrays, **self._fields_with_every_proof}


class Subgraphs(VertexSets):
    """What `aux3ecc.subgraphs` returns. Its components are the vertex sets of the subgraphs.

    A vertex that lies in no k-edge-connected subgraph with others is a component by itself.

    Attributes
    ----------
    k, certified, n_components, labels, vertices, edges, graph, oracles
        See the base class `VertexSets`, which also has `vertex_sets()` and the tables.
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


def _nodes_in(decomposition: Decomposition, k: int, fields: Fields) -> tuple[Labels, int]:
    """The certificate's own number for each vertex's component, and a bound on the numbers."""
    if k == 4:
        return fields["nodes"], decomposition.n_components + len(fields["uppers"])
    # For k < 3, "classes" says which of the 3-edge-connected components belong together.
    return fields["classes"].take(decomposition.labels), decomposition.n_components


def _counts_up_to_three(decomposition: Decomposition) -> tuple[int, int, int]:
    """How many components there are for k = 1, 2 and 3, which the cactus tells."""
    three = decomposition.n_components
    # A cycle of j edges makes one of j components, and a bridge makes one of two.
    two = three - (len(decomposition.cycle_ids) - decomposition.n_cycles)
    one = two - len(decomposition.bridge_ids)
    return one, two, three


def _input_ids_of_subgraph_edges(decomposition: Decomposition) -> EdgeIds:
    """An input edge for each subgraph edge. Either edge of its 2-cut can stand for an auxiliary."""
    return np.concatenate([decomposition.kept_ids, decomposition.auxiliary_cuts[:, 0]])


def _number_by_first_vertex(nodes: Labels, n_nodes: int) -> tuple[Labels, int]:
    """Renumber the nodes 0..n_nodes-1 in the order of their first vertex, and the empty ones last.

    `nodes` has the node of each vertex. Returns each node's new number, and how many have a vertex.
    """
    n = len(nodes)
    vertices, first_vertex = np.arange(n, dtype=np.int32), np.full(n_nodes, n, np.int32)
    np.minimum.at(first_vertex, nodes, vertices)
    occupied = nodes.compress(first_vertex.take(nodes) == vertices)
    empty = np.flatnonzero(first_vertex == n)
    numbers = np.empty(n_nodes, np.int32)
    numbers[np.concatenate([occupied, empty])] = np.arange(n_nodes)
    return numbers, len(occupied)
