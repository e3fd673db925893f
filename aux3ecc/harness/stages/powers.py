"""The graphs of the stage `scale` whose n and m are powers of two, or one more or one less.

A buffer that grows by doubling is full at such a size, and a narrow integer wraps. What is lost
then is most often the last vertex or the last edge, so here the answer depends on both.
"""

from collections.abc import Iterator

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import with_vertex
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import Rng

_FIRST_EXPONENT = 3  # the stage `small` has the sizes below
_SPARE_EDGES = 100  # beyond n, if the next power of two is over the limit


def near_powers_of_two(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a graph for each n at or beside a power of two. Its m is as near the next power."""
    for exponent in range(_FIRST_EXPONENT, (rules.max_edges + 1).bit_length()):
        for offset in (-1, 0, 1):
            n = 2**exponent + offset
            m = 2 ** (exponent + 1) + offset
            if m > rules.max_edges:
                m = min(n + _SPARE_EDGES, rules.max_edges)
            graph = next(filter(rules.allows, _candidates(n, m, rules, rng)), None)
            if graph is not None:
                yield Run(graph)


def _candidates(n: int, m: int, rules: Rules, rng: Rng) -> Iterator[Graph]:
    """Yield graphs of exactly this size, for the caller to take the first that the rules allow.

    Each is a circulant graph with some vertices added. The last has degree k, so it needs each of
    the last k edges to stay in its component. The others have smaller degrees, and are components
    by themselves. Each candidate has one fewer of those than the one before.
    """
    least_degree = 1 if "connected" in rules.assume else 0
    degrees = list(range(least_degree, rules.k + 1))
    if "bridgeless" in rules.assume:  # the edge of a leaf is a bridge
        degrees = sorted({2 if degree == 1 else degree for degree in degrees})
    while degrees:
        n_base, m_base = n - len(degrees), m - sum(degrees)
        if n_base >= degrees[-1] and m_base >= 0:
            graph = shapes.circulant(n_base, m_base)
            # If the circulant is sparse, only its first vertices are well connected.
            well_connected = np.clip(m_base - n_base, degrees[-1], n_base)
            for degree in degrees:
                graph = with_vertex(graph, rng.choice(well_connected, degree, replace=False))
            yield graph
        degrees = degrees[1:]
