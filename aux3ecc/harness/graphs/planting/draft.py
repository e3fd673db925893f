"""A planted graph under construction, and the random choices from which it is built.

Every choice is made by calling one function, `randbelow`. So the same code serves Hypothesis, which
records the choices in order to shrink them, and `random.Random`, which is many times faster.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Literal, TypeVar

import numpy as np

Pair = tuple[int, int]  # the two ends of an edge

Item = TypeVar("Item")

# `randbelow(count)` returns one of 0..count-1. Hypothesis shrinks towards 0, so the builders make 0
# the plainest choice.
RandBelow = Callable[[int], int]

# Where a growing graph is extended. Choosing evenly seldom gives a hub or a long chain. Favouring
# the first vertex gives hubs, and favouring the latest gives chains.
Bias = Literal["even", "first", "latest"]
BIASES: tuple[Bias, ...] = ("even", "first", "latest")


def subdivide(edges: list[Pair], edge_id: int, middle: int) -> None:
    """Put the vertex `middle` on an edge. One half keeps the edge's id, and the other goes last."""
    u, v = edges[edge_id]
    edges[edge_id] = u, middle
    edges.append((middle, v))


@dataclass
class Draft:
    """The fields of `Planted`, while they may still change."""

    n: int
    edges: list[Pair]
    components: list[list[int]]
    subgraph_edges: list[Pair]

    def add_singleton(self) -> int:
        """Add a vertex that is a component by itself, and return it."""
        vertex = self.n
        self.n += 1
        self.components.append([vertex])
        return vertex

    def subdivide(self, edge_id: int) -> None:
        """Put a new vertex on an edge.

        The new vertex has degree 2, so it is a component by itself. Between any two other vertices
        there are as many edge-disjoint paths as before. If the edge was a kept edge of a subgraph,
        its halves form a 2-cut, for which that subgraph gets an auxiliary edge with the same ends.
        So `subgraph_edges` does not change.
        """
        subdivide(self.edges, edge_id, self.add_singleton())

    def subdivide_parallel_edges(self) -> None:
        """Subdivide all but the first of each set of parallel edges."""
        seen: set[Pair] = set()
        for edge_id, (u, v) in enumerate(self.edges.copy()):
            if (u, v) in seen:
                self.subdivide(edge_id)
            seen |= {(u, v), (v, u)}


def randbelow_from(rng: np.random.Generator) -> RandBelow:
    """A `randbelow` that is seeded by one draw from `rng`."""
    return Random(int(rng.integers(2**63))).randrange


def choose(randbelow: RandBelow, options: Sequence[Item]) -> Item:
    return options[randbelow(len(options))]


def biased_index(randbelow: RandBelow, count: int, bias: Bias) -> int:
    """Choose one of 0..count-1.

    "latest" gives one of the last two. "first" gives 0 three times in four, and otherwise any.
    """
    if bias == "latest":
        return count - 1 - randbelow(min(count, 2))
    if bias == "first" and randbelow(4) < 3:
        return 0
    return randbelow(count)
