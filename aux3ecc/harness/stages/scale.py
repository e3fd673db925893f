"""The stage `scale`: one graph per run, at every size from one edge to the limit.

It is meant for faults that show only in some range of sizes or densities. The graphs come from
`graphs.features`, and each has several *features*, such as a bridge or a self-loop.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import cycle

from aux3ecc.harness.graphs.features import (
    DENSITIES,
    FEATURES,
    Density,
    Recipe,
    graph_with_features,
)
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import RUNS_PER_UNIT, Rng, largest_that_fits, one_of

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


def random_recipes(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send graphs whose size, density, features and root are all random."""
    for i in range(RUNS_PER_UNIT):
        most_edges = min(rules.max_edges, _MOST_EDGES_OF_FIRST if i == 0 else _MOST_EDGES_OF_REST)
        m = int(most_edges ** rng.uniform(0.3, 1))  # even on a logarithmic scale
        features = [feature for feature in FEATURES if rng.random() < 0.5]
        density = one_of(DENSITIES, rng)
        root_feature = one_of([None, *features], rng)
        graph = graph_with_features(m, Recipe(density, features, root_feature), rules, rng)
        if rules.fits(graph):
            yield Run(graph)
