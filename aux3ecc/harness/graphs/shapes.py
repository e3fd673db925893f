"""Large graphs that are deep, wide or long: a small motif, repeated.

A motif lists the edges of one copy. A letter is a vertex of that copy, a capital is that vertex
in the next copy, and a digit is a hub that all copies share. With * the last copy joins the first.
"""

from collections.abc import Iterator

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of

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
}


def repeated(motif: str, copies: int) -> Graph:
    """
    >>> repeated(MOTIFS["wheel"], 3).edges.tolist()
    [[0, 1], [1, 2], [0, 2], [2, 3], [0, 3], [3, 1]]
    """
    marks = "".join(motif.replace("*", "").split())
    hubs = 1 + max((int(mark) for mark in marks if mark.isdigit()), default=-1)
    letters = sorted({mark.lower() for mark in marks if mark.isalpha()})
    ends = np.empty((copies, len(marks)), np.int64)
    for i, mark in enumerate(marks):
        if mark.isdigit():
            ends[:, i] = int(mark)
        else:
            copy = (np.arange(copies) + mark.isupper()) % (copies + ("*" not in motif))
            ends[:, i] = hubs + copy * len(letters) + letters.index(mark.lower())
    n, edges = hubs + copies * len(letters), ends.reshape(-1, 2)
    return graph_of(n, edges[(edges[:, 0] < n) & (edges[:, 1] < n)])


def copies_within(motif: str, m: int) -> int:
    """How many copies of the motif m edges allow."""
    return m // len(motif.strip("*").split())


def random_motif(random: np.random.Generator) -> str:
    own = "abc"[: random.integers(1, 4)]
    others = own + own.upper() + "01"[: random.integers(3)]
    count = random.integers(len(own), 2 * len(own) + 2)
    pairs = [own[i % len(own)] + others[random.integers(len(others))] for i in range(count)]
    return " ".join(pairs + ["*"] * int(random.integers(2)))


def adorned(graph: Graph, random: np.random.Generator) -> Graph:
    """Break the regularity at a few places, the two ends above all, and tie a knot at one."""
    n = graph.n
    places = np.concatenate([[0, 1 % n, n - 1, n - 1], random.integers(n, size=2)])
    chords = random.choice(places, (random.integers(4), 2))
    knot = [(random.choice(places), n), (n, n + 1), (n, n + 1), (n + 1, random.choice(places))]
    kept = random.random(len(graph.edges)) * len(graph.edges) > 0.5  # loses an edge now and then
    return graph_of(n + 2, np.concatenate([graph.edges[kept], chords, knot]))


def framed(graph: Graph) -> Iterator[Graph]:
    """Ways to put the graph behind a 2-cut from a new vertex 0, so that the root cannot absorb it.

    The way back is near, far or a detour, and a hub meets its edges near first or far first.
    """
    n, near, edges = graph.n, min(2, graph.n), graph.edges + 1
    for order in (edges, np.concatenate([edges[:1], edges[:0:-1]])):
        for back in ([(near, 0)], [(n, 0)], [(near, n + 1), (n + 1, 0)]):
            yield graph_of(n + len(back), np.concatenate([[(0, 1)], order, back]))


def complete(m: int) -> Graph:
    """The largest complete graph with at most m edges."""
    n = int(0.5 + (0.25 + 2 * m) ** 0.5)
    return graph_of(n, np.column_stack(np.triu_indices(n, 1)))


def uniform(n: int, m: int, random: np.random.Generator) -> Graph:
    return graph_of(n, random.integers(n, size=(m, 2)))


def grid(m: int, random: np.random.Generator) -> Graph:
    """A square grid with 30% of its edges removed, which leaves about m."""
    side = int((m / 1.4) ** 0.5) + 1  # a full grid has 2 side (side - 1) edges
    cell = np.arange(side * side).reshape(side, side)
    across, down = np.dstack([cell[:, :-1], cell[:, 1:]]), np.dstack([cell[:-1], cell[1:]])
    edges = np.concatenate([across.reshape(-1, 2), down.reshape(-1, 2)])
    return graph_of(side * side, edges[random.random(len(edges)) < 0.7])
