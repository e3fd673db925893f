"""The one form in which every claim is held, however it was written."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.support.array_types import AnyArray, Counts, EdgeIds, Labels, Offsets, VertexPairs


class Groups(NamedTuple):
    """A list of lists, held as their concatenation and their sizes.

    >>> groups = Groups(np.array([7, 8, 9]), sizes=np.array([2, 1]))
    >>> groups.as_lists(), groups.owners.tolist(), groups.starts.tolist()
    ([[7, 8], [9]], [0, 0, 1], [0, 2, 3])
    """

    items: AnyArray
    sizes: Counts

    @property
    def owners(self) -> Labels:
        """For each item, the position of the list that holds it."""
        return np.repeat(np.arange(len(self.sizes), dtype=np.int32), self.sizes)

    @property
    def starts(self) -> Offsets:
        return np.append(0, np.cumsum(self.sizes))

    def as_lists(self) -> list[list[Any]]:
        items = self.items.tolist()
        return [items[start:stop] for start, stop in pairwise(self.starts.tolist())]


class BridgeClaim(NamedTuple):
    """Someone's list of bridges, unchecked. It holds vertices as a `Claim` does."""

    bridges: VertexPairs
    unknown_vertices: list[object]


class CutTree(NamedTuple):
    """A claimed tree of 3-cuts. It gives their edges by id, by their ends, or in both ways."""

    nodes: Labels  # shape (cuts, 2); a node is the component at that position, if there is one
    edge_ids: EdgeIds | None  # shape (cuts, 3)
    ends: VertexPairs | None  # three rows for each cut


@dataclass
class Claim:
    """Someone's answer for a graph. It has been read, but nothing in it has been checked.

    Vertices are held as the graph's vertex numbers. A name that the graph lacks is held as a
    negative number v, and `unknown_vertices[~v]` is such a name. An edge is the pair of its ends.
    A field is None or empty if the claim says nothing about it.
    """

    components: Groups
    unknown_vertices: list[object]

    # The subgraph edges are the edges of all auxiliary subgraphs. A *kept* one is an input edge
    # within a component, and an *auxiliary* one stands for a 2-cut. A claim gives them either as
    # one list in `edges`, or by component in both `kept` and `auxiliary`.
    edges: VertexPairs | None = None
    kept: Groups | None = None
    auxiliary: Groups | None = None

    # Contracting each component leaves a *cactus*, whose edges are bridges or lie on one cycle.
    bridges: VertexPairs | None = None
    cycles: Groups | None = None

    # A *Mader sequence* is a list of paths that builds a subgraph and proves it 3-edge-connected.
    # Each is held under the position of its component in the claim.
    mader: dict[int, Groups] = field(default_factory=dict)

    cut_tree: CutTree | None = None

    k: int | None = None  # the k that the claim says it is for
    unchecked: Sequence[str] = ()  # the user's own data, or what a result holds beside its claim

    @property
    def covers(self) -> tuple[str, ...]:
        """The names of the things that the claim states. The first is always "partition"."""
        covered = ["partition"]
        if self.edges is not None or self.kept is not None:
            covered.append("edges")
        if self.bridges is not None:
            covered.append("bridges")
        if self.cycles is not None:
            covered.append("cycles")
        if self.mader:
            need_a_sequence = set(np.flatnonzero(self.components.sizes > 1).tolist())
            all_have_one = need_a_sequence <= self.mader.keys()
            covered.append("mader" if all_have_one else "mader in some components")
        if self.cut_tree is not None:
            covered.append("cut_tree")
        return tuple(covered)

    @property
    def subgraph_edges(self) -> VertexPairs | None:
        """The kept and the auxiliary edges as one list, in whichever way the claim gives them."""
        if self.kept is None or self.auxiliary is None:
            return self.edges
        return np.concatenate([self.kept.items, self.auxiliary.items])
