"""The *presentation* of a graph: how its vertices are numbered, and how its edges are listed.

It makes no difference to the true answer, but it can make a program slow or wrong. A union-find
without balancing is slow on a sorted path, and label propagation on a shuffled one.
"""

from typing import Literal, NamedTuple

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of
from aux3ecc.support.array_types import Indices

Order = Literal["as built", "reversed", "shuffled"]
ORDERS: tuple[Order, ...] = ("as built", "reversed", "shuffled")

Ends = Literal["smaller first", "larger first", "random"]
ENDS: tuple[Ends, ...] = ("smaller first", "larger first", "random")


class Presentation(NamedTuple):
    """Three independent choices. The defaults are the first value of each."""

    numbering: Order = "as built"
    edge_order: Order = "as built"
    ends: Ends = "smaller first"


# Any two choices, such as a shuffled numbering and the larger end first, meet in one of these nine.
# They form a Latin square: the first two choices decide the third.
EVERY_PAIR = [
    Presentation(ORDERS[row], ORDERS[column], ENDS[-(row + column) % 3])
    for row in range(3)
    for column in range(3)
]


def presented(graph: Graph, presentation: Presentation, rng: np.random.Generator) -> Graph:
    """The same graph in this presentation.

    >>> path, rng = graph_of(3, [(0, 1), (1, 2)]), np.random.default_rng(0)
    >>> presented(path, Presentation("as built", "reversed", "larger first"), rng).edges.tolist()
    [[2, 1], [1, 0]]
    """
    m = len(graph.edges)
    names = _permutation(graph.n, presentation.numbering, rng)
    edges = graph.edges.take(_permutation(m, presentation.edge_order, rng), axis=0)
    tails, heads = names.take(edges[:, 0]), names.take(edges[:, 1])
    if presentation.ends == "random":
        swap = rng.random(m) < 0.5
    else:
        swap = tails > heads if presentation.ends == "smaller first" else tails < heads
    firsts, seconds = np.where(swap, heads, tails), np.where(swap, tails, heads)
    return graph_of(graph.n, np.column_stack([firsts, seconds]))


def _permutation(count: int, order: Order, rng: np.random.Generator) -> Indices:
    if order == "shuffled":
        return rng.permutation(count)
    return np.arange(count)[::-1] if order == "reversed" else np.arange(count)
