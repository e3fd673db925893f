"""What the gate sends to the target, the program under test, and in what order.

The work is a sequence of *work units*, each of which generates the graphs for some runs of the
target. Which graphs those are depends on the seed and the rules alone, so any process can run any
unit. Each unit belongs to a *stage*, which is a row of the report; `describe` lists them.

The units come in this order:

1. `saved_units`, the user's own saved cases.
2. `core_units`. The *core* is compulsory. It takes a few hundred runs.
3. `sweep_units`, thousands of small graphs, with one graph per run.
4. `round_units`, rounds of further graphs without end. The time budget cuts them off.

To add a generator, write a function from `(rules, rng)` to runs, in the module of its stage:

>>> from aux3ecc.harness.graphs import shapes
>>> from aux3ecc.harness.stages.runs import largest_that_fits
>>> def full_size_grid(rules, rng):
...     graph = largest_that_fits(lambda m: shapes.grid(m, rng), rules.max_edges, rules)
...     if graph is not None:
...         yield Run(graph)

Then have `core_units` or `round_units` yield a unit for it, under a new name. The other units keep
their graphs, because each has a random generator of its own.

>>> unit = Unit("large", "grid", full_size_grid)
>>> rules = Rules(frozenset({"connected"}), max_edges=500)
>>> [rules.allows(run.graph) for run in unit.runs(rules, seed=0)]
[True]
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple
from zlib import crc32

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.features import DENSITIES, Density
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.running import heap
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.stages import (
    batches,
    full_size,
    fuzz,
    large,
    powers,
    scale,
    shortcuts,
    small,
    sweep,
)
from aux3ecc.harness.stages.runs import RUNS_PER_UNIT, Rng, one_per_run, plain_and_shuffled_runs
from aux3ecc.support.options import option
from aux3ecc.support.text import counted

_NO_SEED = ""  # the name of a unit that draws nothing at random
_SHIPPED_COPIES = 8  # in the shuffled runs of the shipped cases


class Unit(NamedTuple):
    """A work unit: a generator of runs, and its place in the campaign.

    Units are pickled for other processes. So `generate` must be a function of a module, or a
    `partial` of one. It must yield only graphs that the rules allow.
    """

    stage: str
    name: str  # never shown; it is part of the seed, so renaming a unit changes its graphs
    generate: Callable[[Rules, Rng], Iterator[Run]]
    core: bool = True  # whether it is compulsory, and so runs even when the budget is spent
    fresh: bool = False  # whether a target that is a Python function is restarted before it
    heap_fill: str = heap.GARBAGE  # for a target that is a command; see running/heap.py
    together: bool = False  # whether a target that takes batches gets all its graphs in one

    def runs(self, rules: Rules, seed: int) -> Iterator[Run]:
        """The unit's runs, which are the same whenever the rules and the campaign's seed are."""
        seeds = [seed % 2**64, crc32(self.name.encode())]  # NumPy takes no negative seed
        return self.generate(rules, np.random.default_rng(seeds))

    def batches(self, rules: Rules, seed: int, takes_batches: bool) -> Iterator[list[Run]]:
        """The same, grouped by the start of the target that gets them."""
        runs = self.runs(rules, seed)
        if not takes_batches:
            return ([run] for run in runs)
        if self.together:
            return filter(None, [list(runs)])
        return batches.grouped(runs, rules)

    def prepare(self, runner: Runner) -> None:
        """Set the target up for this unit's runs."""
        if self.fresh:
            runner.close()  # the next run starts the target anew
        runner.heap_fill = heap.users_fill() or self.heap_fill


def describe(rules: Rules, saved: int, left_out: int) -> dict[str, str]:
    """What each stage covers, in few enough words for a column of the report.

    `saved` counts the user's cases that the rules allow, and `left_out` the others.
    """
    saved_cases = counted(saved, "saved case")
    if left_out:
        saved_cases += f"; {option('assume')} or {option('max_edges')} left out {left_out} more"
    depth = counted(sweep.combined_depth(rules), "edge")
    return {
        "saved": saved_cases,
        "corpus": "the cases that come with aux3ecc",
        "small": "tiny graphs, also disconnected or with self-loops",
        "scale": "small to large, sparse to dense, powers of two",
        "shortcuts": "graphs whose n, m or degrees mislead",
        "sweep": f"all connected loopless multigraphs of up to {depth}",
        "fuzz": "small random multigraphs",
        "large": "deep, wide and long graphs",
    }


def saved_units(saved: Sequence[Sequence[Graph]], is_command: bool) -> Iterator[Unit]:
    """Yield a unit for the graphs of each of the user's saved cases.

    A case does not say whether the heap was filled when it failed, so a command gets it both ways.
    """
    for graphs in saved:
        yield Unit("saved", _NO_SEED, partial(one_per_run, graphs), together=True)
        if is_command and not heap.users_fill():
            again = partial(_sent_again, graphs)
            yield Unit("saved", _NO_SEED, again, heap_fill=heap.NONE, together=True)


def _sent_again(graphs: Sequence[Graph], rules: Rules, rng: Rng) -> Iterator[Run]:
    return (Run(graph, n_graphs=0) for graph in graphs)


def core_units(rules: Rules, shipped: Sequence[Graph], batch: bool = False) -> Iterator[Unit]:
    """Yield the compulsory units. Those that are cheap and likely to find a fault come first.

    `shipped` holds the allowed graphs of the cases that come with aux3ecc, smallest first. With
    `batch`, the target takes many graphs in a run, and so can afford the whole sweep.
    """
    yield Unit("scale", "every feature", scale.every_feature, fresh=True)
    yield Unit("small", "small", small.core_graphs)
    all_shipped = partial(plain_and_shuffled_runs, list(shipped), max_copies=_SHIPPED_COPIES)
    yield Unit("corpus", "corpus", all_shipped)
    for density in DENSITIES:
        sizes = partial(scale.small_sizes, density)
        yield Unit("scale", f"small {density}", sizes, fresh=True, heap_fill=_fill_for(density))
    if batch:
        yield Unit("fuzz", "core alone", fuzz.fuzz_one_per_run)
        yield from (unit._replace(core=True) for unit in sweep_units(rules, batches.MAX_GRAPHS))
        yield Unit("fuzz", "mixed sizes", batches.rising_and_falling_sizes, together=True)

    for i, join in enumerate(rules.join_methods):
        yield Unit("sweep", f"core sweep {i}", partial(sweep.combined_sweep, join))
    # These take the first and the last way to join graphs.
    yield Unit("fuzz", "core fuzz 0", partial(fuzz.combined_fuzz, 0))
    yield Unit("fuzz", "core fuzz -1", partial(fuzz.combined_fuzz, -1), heap_fill=heap.NONE)
    for m in shortcuts.sizes(rules):
        yield Unit("shortcuts", f"shortcuts {m}", partial(shortcuts.counterexamples, m))
    yield Unit("large", "8 bits", large.near_8_bits)
    yield Unit("large", "medium", large.medium_graphs)

    for density in DENSITIES:
        sizes = partial(scale.large_sizes, density)
        yield Unit("scale", f"large {density}", sizes, heap_fill=_fill_for(density))
    yield Unit("large", "connected components", large.most_connected_components)
    for design in full_size.core_designs(rules.k):
        yield Unit("large", design.name, partial(full_size.designed_graph, design))
    yield Unit("large", "both limits", large.at_both_limits)
    yield Unit("large", "16 bits", large.near_16_bits)
    yield Unit("large", "framed", large.motifs_behind_two_cuts)
    yield Unit("scale", "powers", powers.near_powers_of_two)


def _fill_for(density: Density) -> str:
    """One density leaves the heap unfilled, so that graphs of every size are sent both ways."""
    return heap.NONE if density == "medium" else heap.GARBAGE


def sweep_units(rules: Rules, graphs_per_unit: int = RUNS_PER_UNIT) -> Iterator[Unit]:
    """Yield optional units that send the sweep and more tiny graphs, none of them combined."""
    lists = {"sweep": sweep.whole_sweep(rules), "small": small.further_graphs(rules)}
    for stage, graphs in lists.items():
        for start in range(0, len(graphs), graphs_per_unit):
            share = graphs[start : start + graphs_per_unit]
            yield Unit(stage, _NO_SEED, partial(one_per_run, share), core=False)


def round_units(shipped: Sequence[Graph]) -> Iterator[Unit]:
    """Yield optional units without end. Each round has new names, and so new graphs."""
    optional = partial(Unit, core=False)
    yield optional("corpus", _NO_SEED, partial(one_per_run, shipped))
    for i in count():
        yield optional("scale", f"crossed {i}", scale.random_recipes)
        yield optional("fuzz", f"packed {i}", partial(fuzz.combined_fuzz, i + 1))
        yield optional("large", f"full {i}", full_size.random_design)
        yield optional("fuzz", f"alone {i}", fuzz.fuzz_one_per_run)
        yield optional("large", f"any {i}", large.random_large_graphs)
