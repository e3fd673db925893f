"""Families of graphs that can be made at any size: paths, ladders, wheels, grids and others.

Most are made by repeating a *motif*, a short string that lists the edges of one copy of a pattern.
Each pair of characters is an edge:

    a, b, c     a vertex of this copy
    A, B, C     that vertex in the next copy
    0, 1, 2     a hub, which all copies share

So "aA" makes a path, and "0a aA" a path with a hub joined to every vertex. If the motif ends with
"*", the first copy follows the last, so "aA *" makes a cycle.
"""

from collections.abc import Iterator

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of
from aux3ecc.support.array_types import Indices

_WRAPS_AROUND = "*"
_GRID_EDGE_PROBABILITY = 0.7

# The comments say what a graph demands of the absorb-eject algorithm; see docs/algorithm.md.
MOTIFS = {
    "path": "aA",
    "cycle": "aA *",
    "doubled cycle": "aA aA *",
    "tripled path": "aA aA aA",  # one component that grows by a vertex at every return
    "ladder": "ab aA bB",  # nested 2-cuts
    "prism": "ab aA bB *",
    "necklace": "ab ab bA *",  # an auxiliary edge at every step round one cycle
    "wheel": "0a aA *",
    "fan": "0a aA",  # one long path of supervertices, absorbed at its very end
    "theta": "0a a1",  # parallel auxiliary edges
    "star": "0a",
    "windmill": "0a ab b0",
    "bundle": "01",
    "loops": "00",
    "three hubs": "0a 1a 2a",
    "tripled star": "0a 0a 0a",
    "chain of triangles": "ab bA aA",
    "squared path": "ab bA aA bB",
    "nested triangles": "ab ab bc bc ca ca aA bB cC",  # one chain of 3-cuts
    "comb": "aA ab bc bc bc",
    "matching": "ab",
    "looped vertices": "aa",
    "doubled path": "aA aA",
    "rainbow": "aA bB ab",  # a ladder whose rungs a search meets as nested back edges
    "squared cycle": "ab bA aA bB *",
}


def _edges_of(motif: str) -> list[str]:
    return motif.removesuffix(_WRAPS_AROUND).split()


def repeated(motif: str, copies: int) -> Graph:
    """The graph of that many copies of the motif. The hubs come first, and then each copy in turn.

    >>> repeated(MOTIFS["wheel"], 3).edges.tolist()
    [[0, 1], [1, 2], [0, 2], [2, 3], [0, 3], [3, 1]]
    """
    symbols = "".join(_edges_of(motif))
    n_hubs = 1 + max((int(symbol) for symbol in symbols if symbol.isdigit()), default=-1)
    letters = sorted({symbol.lower() for symbol in symbols if symbol.isalpha()})
    n = n_hubs + copies * len(letters)

    this_copy = np.arange(copies)
    next_copy = np.roll(this_copy, -1) if motif.endswith(_WRAPS_AROUND) else this_copy + 1
    ends = np.empty((copies, len(symbols)), np.int64)  # a row for each copy
    for column, symbol in enumerate(symbols):
        if symbol.isdigit():
            ends[:, column] = int(symbol)
        else:
            copy = next_copy if symbol.isupper() else this_copy
            ends[:, column] = n_hubs + copy * len(letters) + letters.index(symbol.lower())
    edges = ends.reshape(-1, 2)
    # Unless the motif wraps around, the last copy has edges to a copy that does not exist.
    return graph_of(n, edges[(edges[:, 0] < n) & (edges[:, 1] < n)])


def copies_within(motif: str, m: int) -> int:
    """How many copies of the motif m edges allow."""
    return m // len(_edges_of(motif))


def repeated_within(motif: str, m: int) -> Graph:
    """As many copies of the motif as m edges allow, but at least one."""
    return repeated(motif, max(1, copies_within(motif, m)))


def random_motif(rng: np.random.Generator) -> str:
    """A motif with one to three vertices in each copy, up to two hubs, and up to seven edges."""
    letters = "abc"[: rng.integers(1, 4)]
    hubs = "01"[: rng.integers(3)]
    heads = letters + letters.upper() + hubs
    n_edges = rng.integers(len(letters), 2 * len(letters) + 2)
    # The letters take turns as the tail, so that each has an edge.
    words = [letters[i % len(letters)] + heads[rng.integers(len(heads))] for i in range(n_edges)]
    if rng.integers(2):
        words.append(_WRAPS_AROUND)
    return " ".join(words)


def perturbed(graph: Graph, rng: np.random.Generator) -> Graph:
    """The graph with a few random changes, since a perfectly regular graph can hide a fault.

    It gains up to three edges, and a path through two new vertices whose middle edge is doubled.
    These end at the first two vertices, at the last, or at two random ones. Now and then it also
    loses an edge.
    """
    n, m = graph.n, len(graph.edges)
    first, second, last = 0, 1 % n, n - 1
    places = np.concatenate([[first, second, last, last], rng.integers(n, size=2)])
    chords = rng.choice(places, (rng.integers(4), 2))
    u, v = n, n + 1
    path = [(rng.choice(places), u), (u, v), (u, v), (v, rng.choice(places))]
    is_kept = rng.random(m) * m > 0.5  # each edge is lost with probability 0.5 / m
    return graph_of(n + 2, np.concatenate([graph.edges[is_kept], chords, path]))


def behind_two_cut(graph: Graph) -> Iterator[Graph]:
    """Yield six ways to join a new vertex 0 to the graph by a 2-cut.

    A search from vertex 0 then has to finish the graph's components below the root, and cannot
    leave them for the root to absorb. One edge of the cut leads to the graph's first vertex. The
    other comes back from its second vertex, from its last, or from its second by way of a new
    vertex. Each comes with the graph's edges in their order, and again with all but the first of
    them in reverse order.
    """
    root, first, second, last, new = 0, 1, min(2, graph.n), graph.n, graph.n + 1
    in_order = graph.edges + 1
    rest_reversed = np.concatenate([in_order[:1], in_order[1:][::-1]])
    for edges in (in_order, rest_reversed):
        entered = np.concatenate([[(root, first)], edges])
        yield graph_of(last + 1, np.concatenate([entered, [(second, root)]]))
        yield graph_of(last + 1, np.concatenate([entered, [(last, root)]]))
        yield graph_of(new + 1, np.concatenate([entered, [(second, new), (new, root)]]))


def order_of_complete_graph(m: int) -> float:
    """The n, in general not a whole number, for which n (n - 1) / 2 equals m."""
    return float(0.5 + (0.25 + 2 * m) ** 0.5)


def complete(m: int) -> Graph:
    """The largest complete graph with at most m edges."""
    n = int(order_of_complete_graph(m))
    return graph_of(n, np.column_stack(np.triu_indices(n, 1)))


def smallest_component(k: int, simple: bool) -> Graph:
    """The smallest k-edge-connected graph on several vertices: k parallel edges, or a clique."""
    return complete((k + 1) * k // 2) if simple else repeated(MOTIFS["bundle"], k)


def circulant(n: int, m: int, distances: Indices | None = None) -> Graph:
    """A ring of n vertices, in which each is joined to those some distances ahead, up to m edges.

    By default the distances are 1, 2, 3 and so on. The graph is then simple if any with these
    numbers is, and it is connected and bridgeless if m is at least n.

    >>> circulant(4, 6).edges.tolist()
    [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2], [1, 3]]
    """
    laps, tails = np.divmod(np.arange(m), n)
    ahead = 1 + laps % max(1, n - 1) if distances is None else distances[laps]
    return graph_of(n, np.column_stack([tails, (tails + ahead) % n]))


def uniform(n: int, m: int, rng: np.random.Generator) -> Graph:
    """A multigraph in which each end of each edge is a uniformly random vertex."""
    return graph_of(n, rng.integers(n, size=(m, 2)))


def regular(n: int, degree: int, rng: np.random.Generator) -> Graph:
    """A random multigraph in which each vertex has this degree, or one of them one less."""
    ends = rng.permutation(np.repeat(np.arange(n), degree))
    return graph_of(n, ends[: len(ends) // 2 * 2])


def grid(m: int, rng: np.random.Generator) -> Graph:
    """A square grid from which random edges are removed, so that about m are left."""
    # A full grid has 2 * side * (side - 1) edges.
    side = int((m / (2 * _GRID_EDGE_PROBABILITY)) ** 0.5) + 1
    vertex = np.arange(side * side).reshape(side, side)
    across = np.dstack([vertex[:, :-1], vertex[:, 1:]])
    down = np.dstack([vertex[:-1], vertex[1:]])
    edges = np.concatenate([across.reshape(-1, 2), down.reshape(-1, 2)])
    return graph_of(side * side, edges[rng.random(len(edges)) < _GRID_EDGE_PROBABILITY])
