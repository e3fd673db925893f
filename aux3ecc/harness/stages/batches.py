"""Group graphs into *batches*, for a program that takes several graphs in one run.

Such a program may leave state behind from one graph to the next. That shows best if the graphs
differ much in size, so the stage `fuzz` has a unit here for that.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from aux3ecc.harness.graphs.features import DENSITIES, Recipe, graph_with_features
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.running.examiner import SLOW_EDGES
from aux3ecc.harness.stages.runs import Rng, largest_that_fits, one_of

MAX_GRAPHS = 300  # in one batch; enough for a counter of graphs to pass 8 bits
_TINY_EDGES = 10  # a graph up to this size takes a place in a batch, but none of its room


def grouped(runs: Iterable[Run], rules: Rules) -> Iterator[list[Run]]:
    """Fill batches in turn, each with no more edges than one graph may have.

    There is less room still if that would let in a graph that is large enough to be checked for
    quadratic time. Such a graph gets a batch to itself.
    """
    room = min(rules.max_edges, SLOW_EDGES)
    batch: list[Run] = []
    used = 0
    for run in runs:
        size = max(run.graph.n, len(run.graph.edges))
        needed = size if size > _TINY_EDGES else 0
        if batch and (used + needed > room or len(batch) == MAX_GRAPHS):
            yield batch
            batch, used = [], 0
        batch.append(run)
        used += needed
    if batch:
        yield batch


def rising_and_falling_sizes(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send graphs of half the size limit, a quarter, and so on, in random order, as one batch."""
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
