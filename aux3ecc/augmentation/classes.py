"""Find what a graph lacks to be k-edge-connected, from its components for 1 to k.

Call a j-edge-connected component a *class* of *level* j. The classes of all levels nest. The
*degree* of a set of vertices is the number of edges that leave it, and the set is *deficient* if
that is below k. Each deficient set holds a class of no greater degree, so only classes matter.

No cut of fewer than k edges passes through a class of level k. So all work is done on the *nodes*
to which those shrink.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aux3ecc.engine.components import merge_along_cactus, partition_graph
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.support.array_types import Counts, Integers, Labels, VertexPairs, Vertices
from aux3ecc.support.arrays import group_by_key

NO_SET = -1


class Ends(NamedTuple):
    """The ends of new edges. Each may move to any other vertex of its class at its level."""

    vertices: Vertices
    levels: Integers


class Classes:
    """The classes of a graph, unchecked. The answers that they lead to are checked."""

    def __init__(self, graph: Graph, k: int) -> None:
        partition = partition_graph(graph, k, certify=False)
        self.graph, self.k = graph, k
        self.node_of, self.n_nodes = partition.labels, partition.n_components
        ends = self.node_of.take(graph.edges)
        self.are_links = ends[:, 0] != ends[:, 1]
        self.links = ends.compress(self.are_links, axis=0)  # the edges between nodes

        # For each level, from k down, the class of each node.
        self.labels: dict[int, Labels] = {k: np.arange(self.n_nodes, dtype=np.int32)}
        threes = np.empty(self.n_nodes, np.int32)
        threes[self.node_of] = partition.decomposition.labels
        for level in range(k - 1, 0, -1):
            if level == 3:
                self.labels[level] = threes
            elif partition.counts[level - 1] > 1:
                merged = merge_along_cactus(partition.decomposition, level)["classes"]
                self.labels[level] = merged.take(threes)
            else:
                self.labels[level] = np.zeros(self.n_nodes, np.int32)

    def after_adding(self, added: VertexPairs) -> "Classes":
        """The classes once these edges are added. The nodes here are the vertices there."""
        edges = np.concatenate([self.links, self.node_of.take(added)])
        return Classes(from_numbers(edges, self.n_nodes), self.k)

    def _degrees(self) -> Iterator[tuple[int, Labels, Counts]]:
        """Yield each level of several classes from k down, with its labels and their degrees."""
        links = self.links
        for level, labels in self.labels.items():
            if (n_classes := labels.max(initial=0) + 1) == 1:
                return
            ends = labels.take(links)
            is_between = ends[:, 0] != ends[:, 1]
            links = links.compress(is_between, axis=0)
            leaving = ends.compress(is_between, axis=0).reshape(-1)
            yield level, labels, np.bincount(leaving, minlength=n_classes)

    def _set_numbers(self, level: int) -> Labels:
        """For each node, a number for its class that no class of another level has."""
        return level * self.n_nodes + self.labels[level].astype(np.int64)

    def lacking_ends(self) -> tuple[Ends, Labels]:
        """Return the fewest ends that leave no set deficient, and each vertex's set in the proof.

        From the finest level up, a class gets the ends that it lacks beyond those inside it. Then
        it lacks more than the sets within it do together, and so takes their place in the proof.
        """
        n_ends, set_of = np.zeros(self.n_nodes, np.int64), np.full(self.n_nodes, NO_SET)
        vertices, levels = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
        for level, labels, degrees in self._degrees():
            inside = np.bincount(labels, n_ends).astype(np.int64)
            lacks = np.maximum(self.k - degrees - inside, 0)
            if lacks.any():
                vertices.append(self._members(labels, lacks))
                levels.append(np.full(len(vertices[-1]), level))
                n_ends += np.bincount(self.node_of.take(vertices[-1]), minlength=self.n_nodes)
                set_of = np.where(lacks.take(labels), self._set_numbers(level), set_of)
        return Ends(np.concatenate(vertices), np.concatenate(levels)), set_of.take(self.node_of)

    def _members(self, labels: Labels, counts: Counts) -> Vertices:
        """Choose so many vertices of each class. A class that has too few gives some again."""
        class_of = labels.take(self.node_of)
        is_wanted = (counts > 0).take(class_of)
        # One without a link comes first, since no new edge there can run beside an old one.
        has_link = np.zeros(self.graph.n, bool)
        has_link[self.graph.edges.compress(self.are_links, axis=0)] = True
        wanted = np.concatenate(
            [np.flatnonzero(is_wanted & mask) for mask in (~has_link, has_link)]
        )
        order, starts = group_by_key(class_of.take(wanted), len(counts))
        owners = np.repeat(np.arange(len(counts)), counts)
        turns = np.arange(len(owners)) - (np.cumsum(counts) - counts).take(owners)
        chosen: Vertices = wanted.take(
            order.take(starts.take(owners) + turns % np.diff(starts).take(owners))
        )
        return chosen

    def smallest_deficient_sets(self) -> Labels:
        """Return each vertex's set, among the disjoint deficient ones that hold no other."""
        set_of = np.full(self.n_nodes, NO_SET)
        for level, labels, degrees in self._degrees():
            is_new = degrees < self.k
            is_new[labels[set_of != NO_SET]] = False
            set_of = np.where(is_new.take(labels), self._set_numbers(level), set_of)
        return set_of.take(self.node_of)
