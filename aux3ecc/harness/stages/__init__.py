"""What the gate tries, as a sequence of work units that depends on the seed and the rules alone.

The core units are compulsory, and take few runs, so that a slow target gets through them. The
sweep follows with each graph alone, and then rounds without end, which the budget cuts off.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple
from zlib import crc32

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.crossing import DENSITIES
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.graphs.shapes import MOTIFS
from aux3ecc.harness.stages.large import (
    any_large,
    eight_bits,
    framed_runs,
    full_size,
    irregular,
    medium,
    sixteen_bits,
)
from aux3ecc.harness.stages.runs import ALONE, FEW, Rng, Runs, alone
from aux3ecc.harness.stages.scale import any_crossed, chosen_runs, scales
from aux3ecc.harness.stages.small import (
    corpus_packed,
    fuzz_alone,
    fuzz_packed,
    sweep_alone,
    sweep_depth,
    sweep_packed,
    whole_sweep,
)
from aux3ecc.support.text import counted


class Unit(NamedTuple):
    stage: str
    name: str  # seeds the unit
    make: Callable[[Rules, Rng], Runs]
    core: bool = True
    fresh: bool = False  # whether its first graph must be a function's first call

    def runs(self, rules: Rules, seed: int) -> Runs:
        return self.make(rules, np.random.default_rng([seed, crc32(self.name.encode())]))


def describe(rules: Rules, saved: int, barred: int) -> dict[str, str]:
    """What each stage covers."""
    left_out = f"; {barred} more left out by --assume or --max-edges" if barred else ""
    return {
        "saved": f"your {counted(saved, 'saved case')}{left_out}",
        "corpus": "the shipped cases",
        "scale": "each size and density, with and without each trait",
        "sweep": f"all connected loopless, up to {counted(sweep_depth(rules), 'edge')}",
        "fuzz": "arbitrary and planted multigraphs",
        "large": "deep, wide and long graphs",
    }


def saved_units(saved: Sequence[Graph]) -> Iterator[Unit]:
    for start in range(0, len(saved), FEW):
        yield Unit("saved", "", partial(alone, saved[start : start + FEW]))


def core_units(rules: Rules, shipped: Sequence[Graph]) -> Iterator[Unit]:
    """Cheap and telling ones first."""
    yield Unit("scale", "chosen", chosen_runs, fresh=True)
    yield Unit("corpus", "", partial(alone, shipped[:3]))  # those without a link
    yield Unit("corpus", "corpus", partial(corpus_packed, shipped))
    for density in DENSITIES:
        yield Unit("scale", f"small {density}", partial(scales, density, 0, 3000), fresh=True)
    yield Unit("large", "path", partial(full_size, "path", "in order"))
    for joint in range(len(rules.joints)):
        yield Unit("sweep", f"core sweep {joint}", partial(sweep_packed, joint))
    for i in (0, -1):
        yield Unit("fuzz", f"core fuzz {i}", partial(fuzz_packed, i))
    yield Unit("large", "8 bits", eight_bits)
    yield Unit("large", "medium", medium)
    for density in DENSITIES:
        yield Unit("scale", f"large {density}", partial(scales, density, 3000, rules.max_edges))
    deep = ("doubled cycle", "nested triangles") if rules.k == 4 else ("tripled path", "ladder")
    for name in ("cycle", *deep):
        yield Unit("large", name, partial(full_size, name, "in order"))
    for name in ("wheel", "star", "prism" if rules.k == 4 else "necklace"):
        yield Unit("large", name, partial(full_size, name, "reversed"))
    yield Unit("large", "16 bits", sixteen_bits)
    yield Unit("large", "framed", framed_runs)
    for kind in ("uniform", "nearly empty"):
        yield Unit("large", kind, partial(irregular, kind))


def sweep_units(rules: Rules) -> Iterator[Unit]:
    for start in range(0, len(whole_sweep(rules)), ALONE):
        yield Unit("sweep", "", partial(sweep_alone, start), core=False)


def round_units(shipped: Sequence[Graph]) -> Iterator[Unit]:
    names, orders = list(MOTIFS), ("in order", "shuffled", "reversed")
    for i in count():
        unit = partial(Unit, core=False)
        if i == 0:
            yield unit("corpus", "", partial(alone, shipped[3:]))
        yield unit("scale", f"crossed {i}", any_crossed)
        yield unit("fuzz", f"packed {i}", partial(fuzz_packed, i + 1))
        name, order = names[~(i % len(names))], orders[i // len(names) % len(orders)]
        yield unit("large", f"full {i}", partial(full_size, name, order))
        yield unit("fuzz", f"alone {i}", fuzz_alone)
        yield unit("large", f"any {i}", any_large)
