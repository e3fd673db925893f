"""Graphs of a given size and density that have given features, such as a bridge or a self-loop.

Some faults depend on the whole input: a shortcut for dense graphs, say, that is wrong if there is
also a leaf. Only a graph that has a run to itself can expose these, and such runs are few. So each
graph here combines as many features as are asked for.

It is a connected *base graph*, which gives it its size and density, with a few small *gadgets*
attached, which give it its features. The *root* is vertex 0, where most programs start to search.
"""

from collections.abc import Collection
from typing import Literal, NamedTuple

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import (
    combined,
    graph_of,
    renamed,
    shuffled,
    with_edges,
    with_ring,
)
from aux3ecc.harness.graphs.planting import plant
from aux3ecc.harness.graphs.planting.draft import randbelow_from
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.graphs.shapes import circulant, order_of_complete_graph

Density = Literal["sparse", "medium", "dense"]
DENSITIES: tuple[Density, ...] = ("sparse", "medium", "dense")


class Gadget(NamedTuple):
    """A few vertices and edges that give a feature to the graph that they are attached to.

    In the pattern, a letter is a new vertex, and each of 0, 1 and 2 is a random vertex of the base
    graph. Two characters are an edge, and a letter by itself is an isolated vertex.
    """

    feature: str
    pattern: str

    @property
    def edges(self) -> list[str]:
        return [word for word in self.pattern.split() if len(word) == 2]

    @property
    def new_vertices(self) -> list[str]:
        return sorted({symbol for symbol in self.pattern if symbol.isalpha()})

    @property
    def first_vertex(self) -> str:
        """The vertex that becomes the root, if the root is to be in this gadget."""
        return self.new_vertices[0] if self.new_vertices else self.pattern[0]


# One for each feature. A small graph may have room for only some, and takes them in this order.
MAIN_GADGETS = [
    Gadget("2-cut", "0a b1 ac ad bc bd cd"),  # a K4 whose edge ab is auxiliary
    Gadget("bridge", "0a"),  # a leaf
    Gadget("parallel", "2a 2a 2a"),
    Gadget("loop", "00"),
    Gadget("isolated", "a"),
    Gadget("3-cut", "0a 1a 2a"),
]
# Other forms of the same features, for graphs that have room to spare.
EXTRA_GADGETS = [
    Gadget("2-cut", "2a a0"),  # a vertex of degree 2
    Gadget("bridge", "1a ab ac ad bc bd cd"),  # a K4 behind a bridge
    Gadget("parallel", "01"),  # parallel if the base graph has that edge too, as a dense one will
    Gadget("loop", "22"),
    Gadget("isolated", "ab ac ad bc bd cd"),  # a K4 that is not attached
]
FEATURES = tuple(gadget.feature for gadget in MAIN_GADGETS)

_ATTACHMENT_POINTS = "012"
_RULED_OUT_BY_ASSUMPTION = {
    "connected": {"isolated"},
    "simple": {"parallel", "loop"},
    "loopless": {"loop"},
    "bridgeless": {"bridge"},
}

_SMALLEST_CIRCULANT = 6  # edges, those of K4; a smaller base graph is always sparse
_MEDIUM_EDGES_PER_VERTEX = 6
_SHORTEST_RING = 3  # edges; a shorter cycle would be a self-loop or two parallel edges

# Planting is slow, so a large sparse base graph is made of copies of a few planted blocks.
_BLOCK_EDGES = 1500
_MOST_DISTINCT_BLOCKS = 8
_TRIES_PER_BLOCK = 4  # a block may have far fewer edges than were asked for


class Recipe(NamedTuple):
    """What a graph is to be like, apart from its size."""

    density: Density
    features: Collection[str] = FEATURES
    root_feature: str | None = None  # whose gadget holds the root; None for the base graph


def graph_with_features(m: int, recipe: Recipe, rules: Rules, rng: np.random.Generator) -> Graph:
    """Build a shuffled graph of about m edges that follows the recipe and keeps the assumptions.

    A feature is left out if the rules forbid it, or if m leaves no room for it. Repairing the graph
    for the rules may add edges, so the caller must check that it is within the size limit.
    """
    features = set(recipe.features)
    for assumption in rules.assume:
        features -= _RULED_OUT_BY_ASSUMPTION.get(assumption, set())
    gadgets = _gadgets_that_fit(features, m, recipe.density)

    base_edges = m - sum(len(gadget.edges) for gadget in gadgets)
    if recipe.density == "sparse" or base_edges < _SMALLEST_CIRCULANT:
        base = _sparse_base(base_edges, features, rules.k, rng)
    else:
        base = _circulant_base(base_edges, recipe.density, rng)

    graph, vertex_of_feature = _attach(gadgets, base, rng)
    if recipe.root_feature in vertex_of_feature:
        graph = _with_root(graph, vertex_of_feature[recipe.root_feature])
    return rules.repaired(shuffled(graph, rng, keep_root=True))


def _gadgets_that_fit(features: set[str], m: int, density: Density) -> list[Gadget]:
    """Choose gadgets for the features, as far as a graph of m edges has room for them.

    Gadgets may take four fifths of the edges. In a dense graph they may take two fifths, so that it
    stays dense. An extra gadget may take a third of the room that is then left.
    """
    room = m * 2 // 5 if density == "dense" else m * 4 // 5
    gadgets = []
    for gadget in MAIN_GADGETS:
        if gadget.feature in features and len(gadget.edges) <= room:
            gadgets.append(gadget)
            room -= len(gadget.edges)
    for gadget in EXTRA_GADGETS:
        if gadget.feature in features and len(gadget.edges) <= room // 3:
            gadgets.append(gadget)
            room -= len(gadget.edges)
    return gadgets


def _attach(
    gadgets: list[Gadget], base: Graph, rng: np.random.Generator
) -> tuple[Graph, dict[str, int]]:
    """Attach each gadget at random. Returns the graph, and a vertex of each feature's gadget."""
    n = base.n
    gadget_edges = []
    vertex_of_feature: dict[str, int] = {}
    for gadget in gadgets:
        vertex_of = _choose_attachment_points(base, rng)
        for letter in gadget.new_vertices:
            vertex_of[letter] = n
            n += 1
        gadget_edges += [(vertex_of[u], vertex_of[v]) for u, v in map(tuple, gadget.edges)]
        vertex_of_feature.setdefault(gadget.feature, vertex_of[gadget.first_vertex])
    return with_edges(graph_of(n, base.edges), gadget_edges), vertex_of_feature


def _choose_attachment_points(base: Graph, rng: np.random.Generator) -> dict[str, int]:
    """A vertex for each digit of a pattern. They are distinct if the base graph has enough."""
    needed = len(_ATTACHMENT_POINTS)
    distinct = rng.choice(base.n, min(needed, base.n), replace=False)
    return dict(zip(_ATTACHMENT_POINTS, np.resize(distinct, needed).tolist(), strict=True))


def _with_root(graph: Graph, root: int) -> Graph:
    """The same graph, with the numbers of `root` and vertex 0 exchanged."""
    names = np.arange(graph.n)
    names[0], names[root] = root, 0
    return renamed(graph, names)


def _circulant_base(m: int, density: Density, rng: np.random.Generator) -> Graph:
    """A connected graph with m edges. If it is dense, it has as few vertices as m allows.

    Its distances are 1, 2, and as many random others as m edges need. There are no parallel edges,
    unless a distance is half of the ring.
    """
    n = int(np.ceil(order_of_complete_graph(m)))
    if density == "medium":
        n = max(n, m // _MEDIUM_EDGES_PER_VERTEX)
    longer_distances = rng.permutation(np.arange(3, n // 2 + 1))
    return circulant(n, m, np.append([1, 2], longer_distances))


def _sparse_base(m: int, features: set[str], k: int, rng: np.random.Generator) -> Graph:
    """A connected graph of m edges, or up to two fewer: planted blocks that share cut vertices.

    It has bridges, self-loops or parallel edges only if they are among the features. It may always
    have 2-cuts and 3-cuts.
    """
    assume = {"connected"}
    if "bridge" not in features:
        assume.add("bridgeless")
    if "loop" not in features:
        assume.add("loopless")
    if "parallel" not in features:
        assume.add("simple")

    randbelow = randbelow_from(rng)
    distinct_blocks = []
    for _ in range(min(_MOST_DISTINCT_BLOCKS, 1 + m // _BLOCK_EDGES)):
        planted = plant(randbelow, min(m, _BLOCK_EDGES), assume, k)
        distinct_blocks.append(graph_of(planted.n, planted.edges))

    blocks = [graph_of(1, [])]
    edges_left = m
    for i in range(_TRIES_PER_BLOCK * m // _BLOCK_EDGES + 1):
        block = distinct_blocks[i % len(distinct_blocks)]
        if len(block.edges) <= edges_left:
            blocks.append(block)
            edges_left -= len(block.edges)
    base = combined(blocks, "vertices")
    return with_ring(base, edges_left) if edges_left >= _SHORTEST_RING else base
