"""The fewest new edges that make a graph k-edge-connected, with proof both ways.

1. classes.py finds the ends that the graph lacks, and the sets that prove it.
2. pairing.py pairs those ends up into edges.
3. If the vertices have coordinates, shortening.py makes the edges short.

None of that is trusted. One checker must accept the new graph as one component, and another that
the sets need as many edges. docs/augment.md has the proof.
"""

import logging
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from aux3ecc.augmentation.classes import NO_SET, Classes, Ends
from aux3ecc.augmentation.pairing import paired
from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.engine.components import partition_graph
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.places import Places, places_of
from aux3ecc.results.base import OracleFinding
from aux3ecc.support.array_types import Certificate, Labels, Offsets, VertexPairs, Vertices
from aux3ecc.support.arrays import frozen, group_by_key, pair_keys
from aux3ecc.support.oracles import lower_bound as checker

log = logging.getLogger("aux3ecc")


class Augmentation:
    """What `aux3ecc.augment` returns.

    Attributes
    ----------
    added : list of pairs
        The new edges, with their ends by name. With coordinates, the longest comes first.
    deficient_sets : list of sets
        The disjoint sets of vertices, by name, which prove that fewer edges cannot do.
    certified : bool
        Whether the independent checkers accepted both that the edges do, and that fewer cannot.
    n_parallel : int
        How many new edges run beside an old one.
    length : float, or None
        With coordinates, the total length of the new edges, which need not be the least. It is in
        kilometres for longitude and latitude.
    lengths : ndarray of shape (a,), or None
        That of each new edge.
    added_edges : ndarray of shape (a, 2)
        `added`, with the vertices by number.
    k, graph, oracles
        As for every result.
    """

    oracles: tuple[OracleFinding, ...] = ()

    def __init__(
        self,
        graph: Graph,
        k: int,
        added: VertexPairs,
        proof: Certificate,
        places: Places | None,
        certified: bool,
    ) -> None:
        self.graph, self.k, self.certified = graph, k, certified
        self.added_edges = frozen(added)
        self.proof, self.places = proof, places  # These serve the writers and `verify`.
        self.lengths = None if places is None else places.lengths(*added.T)
        self.length = None if self.lengths is None else float(self.lengths.sum())

    def __repr__(self) -> str:
        added = len(self.added_edges)
        return f"<Augmentation: k={self.k} added={added} certified={self.certified}>"

    @cached_property
    def added(self) -> list[tuple[Hashable, Hashable]]:
        return list(map(tuple, self.graph.vertices[self.added_edges].tolist()))

    @cached_property
    def deficient_sets(self) -> list[set[Hashable]]:
        members, starts = self.vertices_by_set
        names = self.graph.vertices[members].tolist()
        return [set(names[start:stop]) for start, stop in pairwise(starts.tolist())]

    @cached_property
    def vertices_by_set(self) -> tuple[Vertices, Offsets]:
        """`(members, starts)`: set s has the vertices `members[starts[s]:starts[s + 1]]`."""
        order, starts = group_by_key(self.proof["owners"], self.proof["claimed"][1])
        return self.proof["members"].take(order), starts

    @cached_property
    def n_parallel(self) -> int:
        return int(np.isin(pair_keys(self.added_edges), pair_keys(self.graph.edges)).sum())


def augment_graph(graph: Graph, k: int, certify: bool = True) -> Augmentation:
    """`aux3ecc.augment`, for a Graph and a k that have been validated already."""
    places = places_of(graph)
    with as_internal_error(graph, "the search for new edges"):
        classes = Classes(graph, k)
        ends, set_of = classes.lacking_ends()
        added = _new_edges(classes, ends, places) if len(ends.vertices) else np.empty((0, 2), int)
        proof = _proof_of(set_of, len(added))
        augmented = with_edges(graph, added)
    if certify:
        if partition_graph(augmented, k).n_components > 1:
            raise internal_error(graph, f"the new edges leave a cut of fewer than {k} edges")
        if reason := checker.find_error(graph.n, graph.edges, k, proof):
            raise internal_error(graph, f"the lower bound failed its check ({reason})")
    return Augmentation(graph, k, added, proof, places, certify)


def with_edges(graph: Graph, added: VertexPairs) -> Graph:
    """The graph with these edges after its own, and without the names of any."""
    edges = from_numbers(np.concatenate([graph.edges, added], dtype=np.int32), graph.n).edges
    return replace(graph, edges=edges, edge_names=None)


def _new_edges(classes: Classes, ends: Ends, places: Places | None) -> VertexPairs:
    log.info("pairing the ends")
    if classes.k > 1:
        ends = paired(classes, ends)
    else:  # Each connected component has one end, and a path joins them.
        ends = Ends(*(np.repeat(column, 2)[1:-1] for column in ends))
    if places is None:
        return np.sort(ends.vertices.reshape(-1, 2), axis=1)

    from aux3ecc.augmentation.shortening import short_tree, shortened  # SciPy is slow to import.

    log.info("shortening the edges")
    if classes.k == 1:
        ends = ends._replace(vertices=short_tree(classes, places).reshape(-1))
    added = np.sort(shortened(classes, places, ends).reshape(-1, 2), axis=1)
    return added[np.argsort(-places.lengths(*added.T), kind="stable")]


def _proof_of(set_of: Labels, n_added: int) -> Certificate:
    """The arrays that the checker takes, with the sets numbered from 0."""
    members = np.flatnonzero(set_of != NO_SET)
    sets = set_of.take(members)
    occurs = np.zeros(sets.max(initial=0) + 1, bool)
    occurs[sets] = True
    owners = (np.cumsum(occurs, dtype=np.int32) - 1).take(sets)
    claimed = np.array([n_added, np.count_nonzero(occurs)])
    return {"claimed": frozen(claimed), "members": frozen(members), "owners": frozen(owners)}
