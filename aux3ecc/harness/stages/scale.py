"""The stage `scale`: one graph per run, at every size from one edge to the limit.

It is meant for faults that show only in some range of sizes or densities. The graphs come from
`graphs.features`, and each has several *features*, such as a bridge or a self-loop.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import cycle

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import with_vertex
from aux3ecc.harness.graphs.features import (
    DENSITIES,
    FEATURES,
    Density,
    Recipe,
    graph_with_features,
)
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import Rng, largest_that_fits, one_of

# The ratio between one size and the next. That of sparse graphs is below 2, so that any range of
# sizes from x to 2x is met. The other densities take longer steps, to save runs.
_STEP = 1.7
_SIZE_RATIO = {"sparse": _STEP, "medium": _STEP**3, "dense": _STEP**1.5}

_MOST_EDGES_OF_SMALL = 3000  # the small sizes come early in the core, and the large ones late

_MOST_EDGES_OF_TINY = 3  # the stage `small` has every graph up to this size
_EDGES_OF_FIRST_GRAPH = 30  # enough for every feature

# Limits on the edges of the graphs in one round. Only its first graph may be large.
_MOST_EDGES_OF_FIRST = 50_000
_MOST_EDGES_OF_REST = 5000

_FIRST_EXPONENT = 3  # of the powers of two; the stage `small` has the sizes below
_SPARE_EDGES = 100  # beyond n, if the next power of two is over the limit


def every_feature(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send one small graph that has every feature. Most faulty programs fail on it."""
    make = partial(graph_with_features, recipe=Recipe("sparse"), rules=rules, rng=rng)
    graph = largest_that_fits(make, min(_EDGES_OF_FIRST_GRAPH, rules.max_edges), rules)
    if graph is not None:
        yield Run(graph)


def small_sizes(density: Density, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a graph of this density at each size up to `_MOST_EDGES_OF_SMALL`."""
    return _runs_at_sizes(range(1, _MOST_EDGES_OF_SMALL + 1), density, rules, rng)


def large_sizes(density: Density, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a graph of this density at each size that `small_sizes` leaves out."""
    return _runs_at_sizes(range(_MOST_EDGES_OF_SMALL + 1, rules.max_edges + 1), density, rules, rng)


def _runs_at_sizes(wanted: range, density: Density, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a graph for each of the density's sizes that lies in `wanted`, smallest first."""
    plan = list(zip(_falling_sizes(density, rules), cycle(_recipes(density)), strict=False))
    for m, recipe in reversed(plan):
        if m in wanted:
            make = partial(graph_with_features, recipe=recipe, rules=rules, rng=rng)
            graph = largest_that_fits(make, m, rules)
            if graph is not None:
                yield Run(graph)


def _falling_sizes(density: Density, rules: Rules) -> Iterator[int]:
    """Yield numbers of edges, from the largest down to where the stage `small` takes over."""
    m = rules.max_edges // 4 if density == "medium" else rules.max_edges
    while m > _MOST_EDGES_OF_TINY:
        yield m
        m = math.ceil(m / _SIZE_RATIO[density])


def _recipes(density: Density) -> list[Recipe]:
    """The recipes that the sizes take in turn. Any few in a row have and lack each feature."""
    return [
        Recipe(density, FEATURES),
        Recipe(density, {"bridge", "2-cut", "3-cut"}, root_feature="bridge"),
        Recipe(density, FEATURES, root_feature="2-cut"),
        Recipe(density, {"loop", "parallel"}),
        Recipe(density, FEATURES, root_feature="isolated"),
        Recipe(density, {"bridge"}),
    ]


def random_recipes(count: int, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send graphs whose size, density, features and root are all random."""
    for i in range(count):
        most_edges = min(rules.max_edges, _MOST_EDGES_OF_FIRST if i == 0 else _MOST_EDGES_OF_REST)
        m = int(most_edges ** rng.uniform(0.3, 1))  # even on a logarithmic scale
        features = [feature for feature in FEATURES if rng.random() < 0.5]
        density = one_of(DENSITIES, rng)
        root_feature = one_of([None, *features], rng)
        graph = graph_with_features(m, Recipe(density, features, root_feature), rules, rng)
        if rules.fits(graph):
            yield Run(graph)


def rising_and_falling_sizes(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send graphs of half the size limit, a quarter, and so on, in random order.

    They are for one start of the target. State that it leaves behind from one graph to the next
    shows best if the graphs differ much in size.
    """
    graphs = []
    room = rules.max_edges  # for all of them together, as a contest would promise
    while room > 1:
        recipe = Recipe(one_of(DENSITIES, rng))
        make = partial(graph_with_features, recipe=recipe, rules=rules, rng=rng)
        graph = largest_that_fits(make, room // 2, replace(rules, max_edges=room // 2))
        if graph is None:
            break
        graphs.append(graph)
        room -= max(graph.n, len(graph.edges))
    rng.shuffle(graphs)
    return map(Run, graphs)


def near_powers_of_two(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a graph for each n at or beside a power of two. Its m is as near the next power.

    A buffer that grows by doubling is full at such a size, and a narrow integer wraps. What is lost
    then is most often the last vertex or the last edge, so here the answer depends on both.
    """
    for exponent in range(_FIRST_EXPONENT, (rules.max_edges + 1).bit_length()):
        for offset in (-1, 0, 1):
            n = 2**exponent + offset
            m = 2 ** (exponent + 1) + offset
            if m > rules.max_edges:
                m = min(n + _SPARE_EDGES, rules.max_edges)
            graph = next(filter(rules.allows, _graphs_of_exact_size(n, m, rules, rng)), None)
            if graph is not None:
                yield Run(graph)


def _graphs_of_exact_size(n: int, m: int, rules: Rules, rng: Rng) -> Iterator[Graph]:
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
