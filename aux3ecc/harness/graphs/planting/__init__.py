"""Planted graphs: random graphs that are built around an answer chosen first.

No algorithm computes the answer, so it can be used to test any. These graphs also have long cycles,
hubs and nested cuts, which uniformly random graphs seldom have.

`cactus` builds them for k = 3 and `cut_tree` for k = 4. Each says why its answer is right.
"""

from collections.abc import Collection
from typing import NamedTuple

from aux3ecc.harness.graphs.planting.cactus import plant_cactus
from aux3ecc.harness.graphs.planting.cut_tree import plant_cut_tree
from aux3ecc.harness.graphs.planting.draft import Pair, RandBelow


class Planted(NamedTuple):
    """A graph together with its answer, which is known from the way that it was built.

    Attributes
    ----------
    n : int
        The vertices are 0..n-1.
    edges : list of (int, int)
        The two ends of each edge.
    components : list of list of int
        The vertices of each k-edge-connected component, for the k that was asked for.
    subgraph_edges : list of (int, int)
        The kept and the auxiliary edges of all auxiliary subgraphs. These belong to the
        3-edge-connected components, whatever k is.

    Examples
    --------
    >>> from hypothesis import find
    >>> from aux3ecc.harness.strategies import planted
    >>> find(planted(), lambda graph: True)
    Planted(n=1, edges=[], components=[[0]], subgraph_edges=[])
    """

    n: int
    edges: list[Pair]
    components: list[list[int]]
    subgraph_edges: list[Pair]


def plant(
    randbelow: RandBelow, max_edges: int, assume: Collection[str] = (), k: int = 3
) -> Planted:
    """Build a planted graph with at most `max_edges` edges.

    The components are the 4-edge-connected ones if k is 4, and otherwise the 3-edge-connected ones.
    The graph is connected, simple, loopless or bridgeless if `assume` has that word. Its vertices
    are numbered in the order in which they were added.
    """
    simple = "simple" in assume
    # A simple graph is made by subdividing parallel edges, which at most doubles the edges.
    edge_budget = max_edges // 2 if simple else max_edges
    build = plant_cut_tree if k == 4 else plant_cactus
    draft = build(randbelow, edge_budget, {*assume, "loopless"} if simple else assume)
    if simple:
        draft.subdivide_parallel_edges()
    return Planted(draft.n, draft.edges, draft.components, draft.subgraph_edges)
