"""What the gate sends to the target, the program under test, and in what order.

The work is a list of *units*, each of which generates the graphs for some runs of the target. Which
graphs those are depends on the seed and the rules alone, so any process can run any unit. Each unit
belongs to a *stage*, which is a row of the report; `describe` lists them.

The user's saved cases come first. Then comes the *core*, which is compulsory, and starts a
command about 400 times. Further units follow without end, and the time budget cuts them off.

To add a generator, write a function from `(rules, rng)` to runs, in the module of its stage:

>>> from aux3ecc.harness.graphs import shapes
>>> from aux3ecc.harness.stages.runs import largest_that_fits
>>> def full_size_grid(rules, rng):
...     graph = largest_that_fits(lambda m: shapes.grid(m, rng), rules.max_edges, rules)
...     if graph is not None:
...         yield Run(graph)

Then have `core_units` or `further_units` yield a unit for it, under a new name. The other units
keep their graphs, because each has a random generator of its own.

>>> unit = Unit("large", "grid", full_size_grid)
>>> rules = Rules(frozenset({"connected"}), max_edges=500)
>>> [rules.allows(run.graph) for run in unit.runs(rules, seed=0)]
[True]
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple, TypeVar
from zlib import crc32

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.features import DENSITIES
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.options import Options
from aux3ecc.harness.stages import full_size, fuzz, keys, large, scale, shortcuts, small
from aux3ecc.harness.stages.runs import (
    RUNS_PER_UNIT,
    Rng,
    in_batches,
    one_per_run,
    plain_and_shuffled_runs,
)
from aux3ecc.support.text import counted, option

Item = TypeVar("Item")

_SHIPPED_COPIES = 8  # in the shuffled runs of the shipped cases
_DESIGNS_PER_UNIT = 9
_TINY_CALLS = 2100  # takes in the sweep up to 6 edges, and a counter of calls past 2^11
# How many random graphs have a run of their own in the core.
_RANDOM_SMALL, _RANDOM_SIZES = 20, 10
# With a lower limit on edges the rules may let no random graph through, and the rounds would use up
# the budget without running the target.
_MIN_EDGES_FOR_ROUNDS = 3


class Unit(NamedTuple):
    """A generator of runs, and its place in the report. The target is started anew for each unit.

    Units are pickled for other processes. So `generate` must be a function of a module, or a
    `partial` of one. It must yield only graphs that the rules allow.
    """

    stage: str
    name: str  # never shown; it is part of the seed, so renaming a unit changes its graphs
    generate: Callable[[Rules, Rng], Iterator[Run]]
    # Garbage in the heap shows most uninitialised reads, but hides some, such as that of a minimum.
    fills_heap: bool = True
    together: bool = False  # whether a target that takes batches gets all its graphs in one

    def runs(self, rules: Rules, seed: int) -> Iterator[Run]:
        """The unit's runs, which are the same whenever the rules and the seed are."""
        seeds = [seed % 2**64, crc32(self.name.encode())]  # NumPy takes no negative seed
        return self.generate(rules, np.random.default_rng(seeds))

    def batches(self, rules: Rules, seed: int, takes_batches: bool) -> Iterator[list[Run]]:
        """The same, grouped into the inputs of the target."""
        runs = self.runs(rules, seed)
        if not takes_batches:
            return ([run] for run in runs)
        return filter(None, [list(runs)]) if self.together else in_batches(runs, rules)


def describe(rules: Rules) -> dict[str, str]:
    """What each stage covers, in few enough words for a column of the report."""
    depth = counted(small.combined_depth(rules), "edge")
    return {
        "corpus": "the cases that come with aux3ecc",
        "small": "tiny graphs, also disconnected or with self-loops",
        "scale": "small to large, sparse to dense, powers of two",
        "shortcuts": "graphs whose n, m or degrees mislead",
        "keys": "edges that are hard to hash or to sort",
        "sweep": f"all connected loopless multigraphs of up to {depth}",
        "fuzz": "small random multigraphs",
        "large": "deep, wide and long graphs",
    }


def saved_units(cases: Sequence[corpus.Case], options: Options) -> Iterator[Unit]:
    """Yield a unit for each of the user's cases.

    A case does not say whether the heap was filled when it failed, so a command gets it both ways.
    """
    for case in cases:
        if options.replay and case.earlier and not _gets_many_per_start(options):
            raise InputError(
                f"{case.path}: this case has {len(case.graphs):,} graphs for one run, "
                f"so it needs {option('batch', True)}"
            )
        yield Unit("saved", case.path.name, partial(one_per_run, case.graphs), together=True)
        if options.target.command:
            again = partial(_sent_again, case.graphs)
            yield Unit("saved", case.path.name, again, fills_heap=False, together=True)


def _sent_again(graphs: Sequence[Graph], rules: Rules, rng: Rng) -> Iterator[Run]:
    return (Run(graph, n_graphs=0) for graph in graphs)


def _gets_many_per_start(options: Options) -> bool:
    """Such a target can afford thousands of tiny graphs, and may keep state between them."""
    return options.batch or bool(options.target.function)


def core_units(options: Options) -> Iterator[Unit]:
    """Yield the compulsory units. Those that are cheap and likely to find a fault come first."""
    rules = options.rules
    yield Unit("scale", "every feature", scale.every_feature)
    yield Unit("small", "small", small.core_graphs)
    shipped = corpus.shipped_graphs(rules)
    yield Unit(
        "corpus", "corpus", partial(plain_and_shuffled_runs, shipped, max_copies=_SHIPPED_COPIES)
    )
    # One density leaves the heap unfilled, so that graphs of every size are sent both ways.
    for density in DENSITIES:
        sizes = partial(scale.small_sizes, density)
        yield Unit("scale", f"small {density}", sizes, fills_heap=density != "medium")
    yield Unit("small", "regular", small.regular_graphs)
    if _gets_many_per_start(options):
        yield Unit("sweep", "tiny", partial(_first_tiny_graphs, _tiny_graphs_in_core(options)))
        yield Unit("scale", "mixed sizes", scale.rising_and_falling_sizes, together=True)

    for i, join in enumerate(rules.join_methods):
        yield Unit("sweep", f"core sweep {i}", partial(small.combined_sweep, join))
    # These take the first and the last way to join graphs.
    yield Unit("fuzz", "core fuzz 0", partial(fuzz.combined_fuzz, 0))
    yield Unit("fuzz", "core fuzz -1", partial(fuzz.combined_fuzz, -1), fills_heap=False)
    n_random = RUNS_PER_UNIT if _gets_many_per_start(options) else _RANDOM_SMALL
    yield Unit("fuzz", "core alone", partial(fuzz.fuzz_one_per_run, n_random))
    yield Unit("scale", "core crossed", partial(scale.random_recipes, _RANDOM_SIZES))
    for m in shortcuts.core_sizes(rules):
        yield Unit("shortcuts", f"shortcuts {m}", partial(shortcuts.counterexamples, m))
    yield Unit("keys", "colliding keys", keys.colliding_keys)
    yield Unit("large", "8 bits", large.near_8_bits)
    yield Unit("large", "medium", large.medium_graphs)

    for density in DENSITIES:
        sizes = partial(scale.large_sizes, density)
        yield Unit("scale", f"large {density}", sizes, fills_heap=density != "medium")
    yield Unit("large", "connected components", large.most_connected_components)
    for i, designs in enumerate(_pieces(full_size.core_designs(rules.k), _DESIGNS_PER_UNIT)):
        graphs = partial(full_size.designed_graphs, designs, full_size.core_edges)
        yield Unit("large", f"designs {i}", graphs)
    yield Unit("large", "both limits", large.at_both_limits)
    yield Unit("large", "16 bits", large.near_16_bits)
    yield Unit("large", "framed", large.motifs_behind_two_cuts)
    yield Unit("scale", "powers", scale.near_powers_of_two)
    yield Unit("keys", "crowded keys", keys.crowded_keys)
    yield Unit("keys", "hard orders", keys.hard_orders)


def _tiny_graphs_in_core(options: Options) -> int:
    """How many of the list of all tiny graphs the core sends separately."""
    if options.target.function:
        return _TINY_CALLS
    return sys.maxsize if options.batch else 0


def _first_tiny_graphs(count: int, rules: Rules, rng: Rng) -> Iterator[Run]:
    return map(Run, small.all_tiny_graphs(rules)[:count])


def further_units(options: Options) -> Iterator[Unit]:
    """Yield what the core left out to save time, and then rounds of random graphs without end."""
    rules = options.rules
    cut_short = [
        design
        for design in full_size.core_designs(rules.k)
        if full_size.core_edges(design, rules) < full_size.full_edges(design, rules)
    ]
    for i, designs in enumerate(_pieces(cut_short, _DESIGNS_PER_UNIT)):
        graphs = partial(full_size.designed_graphs, designs, full_size.full_edges)
        yield Unit("large", f"full designs {i}", graphs)
    if (m := shortcuts.largest_size(rules)) not in shortcuts.core_sizes(rules):
        yield Unit("shortcuts", f"shortcuts {m}", partial(shortcuts.counterexamples, m))
    yield Unit("corpus", "corpus alone", partial(one_per_run, corpus.shipped_graphs(rules)))
    tiny_graphs = small.all_tiny_graphs(rules)[_tiny_graphs_in_core(options) :]
    for i, tiny in enumerate(_pieces(tiny_graphs, RUNS_PER_UNIT)):
        yield Unit("sweep", f"tiny {i}", partial(one_per_run, tiny))
    if rules.max_edges < _MIN_EDGES_FOR_ROUNDS:
        return
    for i in count():  # each round has new names, and so new graphs
        yield Unit("scale", f"crossed {i}", partial(scale.random_recipes, RUNS_PER_UNIT))
        yield Unit("fuzz", f"packed {i}", partial(fuzz.combined_fuzz, i + 1))
        yield Unit("large", f"full {i}", full_size.random_design)
        yield Unit("fuzz", f"alone {i}", partial(fuzz.fuzz_one_per_run, RUNS_PER_UNIT))
        yield Unit("large", f"any {i}", large.random_large_graphs)


def _pieces(items: list[Item], length: int) -> Iterator[list[Item]]:
    return (items[start : start + length] for start in range(0, len(items), length))
