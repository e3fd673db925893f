"""What the stages share: ways to turn graphs into runs of the target, the program under test.

A run may hold one graph, or many that were combined into one. Combining tests thousands of small
graphs for the cost of starting the target once. But it can hide a fault that depends on the whole
input, or that fires only once in a run. So the stages use both.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeVar

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import JoinMethod, graph_of, shuffled
from aux3ecc.harness.graphs.planting import plant
from aux3ecc.harness.graphs.planting.draft import randbelow_from
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.judge import SLOW_EDGES

Item = TypeVar("Item")
Rng = np.random.Generator

# Under a low size limit, a list of graphs would fill very many combined runs. Only this many are
# sent, so that a slow target still gets through the compulsory units.
MAX_COMBINED_RUNS = 8
RUNS_PER_UNIT = 100  # in a unit that sends one graph per run

MAX_BATCH = 300  # graphs; enough for a counter of them to pass 8 bits
_TINY_EDGES = 10  # a graph up to this size takes a place in a batch, but none of its room


def one_of(options: Sequence[Item], rng: Rng) -> Item:
    """Like `rng.choice`, but it returns the option itself and not a NumPy copy."""
    return options[int(rng.integers(len(options)))]


def one_per_run(graphs: Iterable[Graph], rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send each of these graphs as it is. The rules must allow them."""
    return map(Run, graphs)


def shuffled_runs(
    graphs: list[Graph], join: JoinMethod, rules: Rules, rng: Rng, max_copies: int = 1
) -> Iterator[Run]:
    """Combine allowed graphs into a few runs, and shuffle each run.

    If one run has room for it, the list is repeated up to `max_copies` times. Shuffling gives each
    copy of a graph another root and another order of edges.
    """
    room_per_copy = sum(max(graph.n, len(graph.edges) + 1) for graph in graphs)
    copies_that_fit = rules.max_edges // max(1, room_per_copy)
    copies = max(1, min(max_copies, copies_that_fit))
    for run in islice(rules.combined_runs(graphs * copies, join), MAX_COMBINED_RUNS):
        yield Run(shuffled(run.graph, rng), run.n_graphs)


def plain_and_shuffled_runs(
    graphs: list[Graph], rules: Rules, rng: Rng, max_copies: int = 1
) -> Iterator[Run]:
    """Send allowed graphs twice: combined as they are, and then sharing vertices and shuffled."""
    yield from islice(rules.combined_runs(graphs), MAX_COMBINED_RUNS)
    yield from shuffled_runs(graphs, "vertices", rules, rng, max_copies)


def in_batches(runs: Iterable[Run], rules: Rules) -> Iterator[list[Run]]:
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
        if batch and (used + needed > room or len(batch) == MAX_BATCH):
            yield batch
            batch, used = [], 0
        batch.append(run)
        used += needed
    if batch:
        yield batch


def largest_that_fits(make: Callable[[int], Graph], scale: int, rules: Rules) -> Graph | None:
    """Return `make(scale)`, repaired for the rules. While that does not fit, lower the scale.

    The scale is whatever `make` takes for a size, such as a number of edges or of copies. Returns
    None if it falls to 0, or if the graph lacks the edge that the rules require.
    """
    while scale > 0:
        graph = rules.repaired(make(scale))
        if rules.fits(graph):
            return graph
        if len(graph.edges) == 0 and graph.n <= rules.max_vertices:
            return None
        fraction_that_fits = min(
            rules.max_edges / max(1, len(graph.edges)), rules.max_vertices / graph.n
        )
        scale = min(scale - 1, int(scale * fraction_that_fits))
    return None


def planted_graph(m: int, rules: Rules, rng: Rng) -> Graph:
    """A planted graph of at most m edges, without its answer.

    When k is 4, one in four is still planted for k = 3. Only those have 2-cuts between components
    of more than one vertex.
    """
    randbelow = randbelow_from(rng)
    k = 4 if rules.k == 4 and randbelow(4) > 0 else 3
    planted = plant(randbelow, min(m, rules.max_edges), rules.assume, k)
    return graph_of(planted.n, planted.edges)
