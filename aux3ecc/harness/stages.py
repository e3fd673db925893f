"""What the gate tries, as a sequence of work units that depends on the seed and the rules alone.

The core units are compulsory, and take few runs, so that a slow target gets through them. The
sweep follows with each graph alone, and then rounds without end, which the budget cuts off.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain, count, cycle, islice
from random import Random
from typing import NamedTuple
from zlib import crc32

import numpy as np

from aux3ecc import engine
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes, sweep
from aux3ecc.harness.graphs.chosen import chosen
from aux3ecc.harness.graphs.crossing import DENSITIES, TRAITS, crossed
from aux3ecc.harness.graphs.edits import graph_of, parsed, renamed, shuffled
from aux3ecc.harness.graphs.grafting import planted_for
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.graphs.shapes import MOTIFS
from aux3ecc.support.text import counted

Rng = np.random.Generator
Runs = Iterable[tuple[Graph, int]]  # what to send, and how many graphs it holds

FEW = 8  # runs in a core unit of small graphs
ALONE = 100  # runs in a unit beyond the core
STEP = 1.7  # between one size that is sent alone and the next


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
        yield Unit("saved", "", partial(_alone, saved[start : start + FEW]))


def core_units(rules: Rules, shipped: Sequence[Graph]) -> Iterator[Unit]:
    """Cheap and telling ones first."""
    yield Unit("scale", "chosen", _chosen, fresh=True)
    yield Unit("corpus", "", partial(_alone, shipped[:3]))  # those without a link
    yield Unit("corpus", "corpus", partial(_corpus_packed, shipped))
    for density in DENSITIES:
        yield Unit("scale", f"small {density}", partial(_scales, density, 0, 3000), fresh=True)
    yield Unit("large", "path", partial(_full_size, "path", "in order"))
    for joint in range(len(rules.joints)):
        yield Unit("sweep", f"core sweep {joint}", partial(_sweep_packed, joint))
    for i in (0, -1):
        yield Unit("fuzz", f"core fuzz {i}", partial(_fuzz_packed, i))
    yield Unit("large", "8 bits", _eight_bits)
    yield Unit("large", "medium", _medium)
    for density in DENSITIES:
        yield Unit("scale", f"large {density}", partial(_scales, density, 3000, rules.max_edges))
    deep = ("doubled cycle", "nested triangles") if rules.k == 4 else ("tripled path", "ladder")
    for name in ("cycle", *deep):
        yield Unit("large", name, partial(_full_size, name, "in order"))
    for name in ("wheel", "star", "prism" if rules.k == 4 else "necklace"):
        yield Unit("large", name, partial(_full_size, name, "reversed"))
    yield Unit("large", "16 bits", _sixteen_bits)
    yield Unit("large", "framed", _framed)
    for kind in ("uniform", "nearly empty"):
        yield Unit("large", kind, partial(_irregular, kind))


def sweep_units(rules: Rules) -> Iterator[Unit]:
    for start in range(0, len(whole_sweep(rules)), ALONE):
        yield Unit("sweep", "", partial(_sweep_alone, start), core=False)


def round_units(shipped: Sequence[Graph]) -> Iterator[Unit]:
    names, orders = list(MOTIFS), ("in order", "shuffled", "reversed")
    for i in count():
        unit = partial(Unit, core=False)
        if i == 0:
            yield unit("corpus", "", partial(_alone, shipped[3:]))
        yield unit("scale", f"crossed {i}", _any_crossed)
        yield unit("fuzz", f"packed {i}", partial(_fuzz_packed, i + 1))
        name, order = names[~(i % len(names))], orders[i // len(names) % len(orders)]
        yield unit("large", f"full {i}", partial(_full_size, name, order))
        yield unit("fuzz", f"alone {i}", _fuzz_alone)
        yield unit("large", f"any {i}", _any_large)


def _chosen(rules: Rules, random: Rng) -> Runs:
    """The richest first, since it may be a function's first call."""
    for graph in map(parsed, reversed(chosen(rules.k))):
        if not rules.allows(graph):
            graph = _stand_in(min(len(graph.edges), rules.max_edges), rules, random) or graph
        if rules.allows(graph):
            yield graph, 1


def _stand_in(m: int, rules: Rules, random: Rng) -> Graph | None:
    """A graph that keeps the rules: as near to m edges, and then as rich, as a few draws give."""

    def worth(graph: Graph) -> tuple[int, bool]:
        return -abs(len(graph.edges) - m), 1 < engine.solve(graph, False).n_components < graph.n

    sizes = random.integers(1, m + 2, (40, 2))
    drawn = (shapes.uniform(1 + n * 2 // 3, k, random) for n, k in sizes.tolist())
    tries = [crossed(m, density, TRAITS, "body", rules, random) for density in DENSITIES * 3]
    return max(rules.adapted([*tries, *drawn]), key=worth, default=None)


# The traits and the root of each graph in turn. Any few in a row have and lack each trait.
_CROSSINGS = [
    ({*TRAITS}, "body"),
    ({"bridge", "2-cut", "3-cut"}, "bridge"),
    ({*TRAITS}, "2-cut"),
    ({"loop", "parallel"}, "body"),
    ({*TRAITS}, "isolated"),
    ({"bridge"}, "body"),
]


def _scales(density: str, above: int, most: int, rules: Rules, random: Rng) -> Runs:
    """Those of the sizes that lie in a range. Sparse graphs take every step, others fewer."""
    least = len(parsed(chosen(rules.k)[-1]).edges)
    stride, m, sizes = (
        {"sparse": 1, "medium": 3, "dense": 1.5}[density],
        rules.max_edges,
        list[int](),
    )
    m = m // 4 if density == "medium" else m
    while m > least or not sizes:
        sizes.append(m)
        m = int(m / STEP**stride)
    for m, (traits, root) in reversed(list(zip(sizes, cycle(_CROSSINGS), strict=False))):
        if above < m <= most:
            make = partial(crossed, density=density, traits=traits, root=root, rules=rules)
            yield from _alone(_fitted(partial(make, random=random), m, rules), rules, random)


def _any_crossed(rules: Rules, random: Rng) -> Runs:
    for i in range(ALONE):
        m = int(min(rules.max_edges, 5000 if i else 50_000) ** random.uniform(0.3, 1))
        traits = [trait for trait in TRAITS if random.random() < 0.5]
        density, root = random.choice(DENSITIES), random.choice(["body", *traits])
        if rules.fits(graph := crossed(m, density, traits, root, rules, random)):
            yield graph, 1


def _alone(graphs: Iterable[Graph], rules: Rules, random: Rng) -> Runs:
    return ((graph, 1) for graph in graphs)


def _mixed(graphs: list[Graph], rules: Rules, random: Rng, joint: int, copies: int) -> Runs:
    """A few packs of the graphs. Shuffling gives each copy another root and another order."""
    total = sum(max(graph.n, len(graph.edges) + 1) for graph in graphs)
    graphs = graphs * max(1, min(copies, rules.max_edges // max(1, total)))
    packs = rules.packs(graphs, rules.joints[joint % len(rules.joints)])
    return ((shuffled(pack, random), held) for pack, held in islice(packs, FEW))


def _corpus_packed(shipped: Sequence[Graph], rules: Rules, random: Rng) -> Runs:
    yield from islice(rules.packs(shipped, rules.joints[0]), FEW)
    yield from _mixed(rules.adapted(shipped), rules, random, -1, 8)


@cache
def _swept(rules: Rules, m: int) -> list[Graph]:
    return rules.adapted(sweep.rooted(m))


def sweep_depth(rules: Rules) -> int:
    """Up to how many edges the sweep fits in a few runs."""
    total = 0
    for m in range(min(sweep.DEPTH, rules.max_edges) + 1):
        total += sum(len(graph.edges) + 1 for graph in _swept(rules, m))
        if m > 2 and total > FEW * rules.max_edges:
            return m - 1
    return m


def _sweep_packed(joint: int, rules: Rules, random: Rng) -> Runs:
    graphs = [graph for m in range(sweep_depth(rules) + 1) for graph in _swept(rules, m)]
    if joint == 0:
        yield from rules.packs(graphs, rules.joints[0])
    if joint or len(rules.joints) == 1:
        yield from _mixed(graphs, rules, random, joint, 2)


@cache
def whole_sweep(rules: Rules) -> list[Graph]:
    return [graph for m in range(sweep.DEPTH + 1) for graph in _swept(rules, m)]


def _sweep_alone(start: int, rules: Rules, random: Rng) -> Runs:
    return _alone(whole_sweep(rules)[start : start + ALONE], rules, random)


def _drawn(examples: int, rules: Rules, random: Rng) -> list[Graph]:
    from aux3ecc.harness.strategies import drawn  # Hypothesis is slow to load

    return drawn(examples, rules, int(random.integers(2**63)))


def _planted(m: int, rules: Rules, random: Rng) -> Graph:
    below = Random(int(random.integers(2**63))).randrange
    k = rules.k if rules.k != 4 or below(4) else 3
    return graph_of(*planted_for(k, below, min(m, rules.max_edges), rules.assume)[:2])


def _small(how_many: int, rules: Rules, random: Rng) -> list[Graph]:
    """As the strategies would give, but many times faster."""
    graphs = []
    for i in range(how_many):
        m = int(random.integers(min(rules.max_edges, (16, 30, 60, 150)[i // 3 % 4]) + 1))
        n = 1 + int(m * random.uniform(0.35, 0.9))
        graphs.append(shapes.uniform(n, m, random) if i % 3 == 0 else _planted(m, rules, random))
    return rules.adapted(graphs)


def _fuzz_packed(joint: int, rules: Rules, random: Rng) -> Runs:
    graphs = _drawn(40, rules, random) + _small(min(700, 10 + rules.max_edges), rules, random)
    random.shuffle(graphs)
    return _mixed(graphs, rules, random, joint, 2)


def _fuzz_alone(rules: Rules, random: Rng) -> Runs:
    small = [shuffled(graph, random) for graph in _small(ALONE - 30, rules, random)]
    return _alone(_drawn(30, rules, random) + small, rules, random)


def _fitted(make: Callable[[int], Graph], scale: int, rules: Rules) -> list[Graph]:
    """What `make` gives at the largest scale that fits, if there is one."""
    while scale > 0:
        if rules.fits(graph := rules.mended(make(scale))):
            return [graph]
        share = min(rules.max_edges / max(1, len(graph.edges)), rules.max_vertices / graph.n)
        scale = min(scale - 1, int(scale * share))
    return []


def _ordered(graph: Graph, order: str, random: Rng) -> Graph:
    if order == "reversed":  # so that a hub is not the root
        return renamed(graph, np.arange(graph.n)[::-1])
    return shuffled(graph, random) if order == "shuffled" else graph


def _full_size(name: str, order: str, rules: Rules, random: Rng) -> Runs:
    copies = shapes.copies_within(MOTIFS[name], rules.max_edges)
    for graph in _fitted(partial(shapes.repeated, MOTIFS[name]), copies, rules):
        yield _ordered(graph, order, random), 1


def _copies(motifs: Iterable[tuple[str, int]], rules: Rules, random: Rng) -> list[Graph]:
    graphs = (shapes.repeated(MOTIFS[name], k) for name, k in motifs if k <= rules.max_edges)
    return rules.adapted(_ordered(graph, "reversed", random) for graph in graphs)


def _eight_bits(rules: Rules, random: Rng) -> Runs:
    """Lengths, degrees and multiplicities at which a small counter or a fixed buffer runs over."""
    counts = [*range(255, 260), 129, 128, 127, 86, 65, 64, 33, 32, 17, 16]
    graphs = _copies(((name, k) for k in counts for name in MOTIFS), rules, random)
    yield from islice(rules.packs(graphs, rules.joints[0]), FEW)
    yield from _mixed(graphs, rules, random, -1, 1)


def _sixteen_bits(rules: Rules, random: Rng) -> Runs:
    motifs = [("bundle", 2**16 + extra) for extra in range(3)]
    motifs += [("theta", 2**16 + 1), ("star", 2**16), ("wheel", 2**16 + 2), ("loops", 2**16)]
    return rules.packs(_copies(motifs, rules, random), rules.joints[0])


def _framed(rules: Rules, random: Rng) -> Runs:
    """Long stretches that are absorbed part-way up the search."""
    motifs = [(name, k) for k in (40, 600) for name in MOTIFS] + [("fan", 12_000)]
    graphs = (shapes.repeated(MOTIFS[name], k) for name, k in motifs if k <= rules.max_edges)
    frames = rules.adapted(chain.from_iterable(map(shapes.framed, graphs)))
    return islice(rules.packs(frames, rules.joints[0]), FEW)


def _adorned(motif: str, m: int, rules: Rules, random: Rng) -> list[Graph]:
    def make(copies: int) -> Graph:
        return shapes.adorned(shapes.repeated(motif, copies), random)

    return _fitted(make, 1 + min(m, rules.max_edges) // len(motif.split()), rules)


def _medium(rules: Rules, random: Rng) -> Runs:
    motifs = [*MOTIFS.values(), *(shapes.random_motif(random) for _ in range(20))]
    graphs = [
        g for m in (60, 300, 1200) for motif in motifs for g in _adorned(motif, m, rules, random)
    ]
    graphs += rules.adapted(_planted(m, rules, random) for m in [400] * 30 + [2000] * 5)
    yield from islice(rules.packs(graphs, rules.joints[0]), FEW)
    yield from _mixed(graphs, rules, random, -1, 1)


def _irregular(kind: str, rules: Rules, random: Rng, m: int | None = None) -> Runs:
    density = random.choice([1.2, 1.5, 2, 4, 30]) if m else 2
    makers: dict[str, Callable[[int], Graph]] = {
        "planted": lambda m: _planted(m, rules, random),
        "uniform": lambda m: shapes.uniform(1 + int(m / density), m, random),
        "scattered": lambda m: shapes.uniform(m, m * 3 // 5, random),  # as many vertices as fit
        "nearly empty": lambda m: shapes.uniform(m, m // 1000, random),
        "complete": lambda m: shapes.adorned(shapes.complete(m), random),
        "grid": lambda m: shapes.grid(m, random),
    }
    for graph in _fitted(makers[kind], m or rules.max_edges, rules):
        yield shuffled(graph, random), 1


def _any_large(rules: Rules, random: Rng) -> Runs:
    for _ in range(3):
        m = int(rules.max_edges ** random.uniform(0.4, 1))
        order = random.choice(["in order", "shuffled", "reversed"])
        for graph in _adorned(shapes.random_motif(random), m, rules, random):
            yield _ordered(graph, order, random), 1
    yield from _irregular(
        random.choice(["planted", "uniform", "grid", "scattered", "complete"]), rules, random, m
    )
    motifs = [(random.choice(list(MOTIFS)), 2 ** random.integers(9, 17)) for _ in range(3)]
    near = [(name, int(k + random.integers(-1, 4))) for name, k in motifs]
    yield from rules.packs(_copies(near, rules, random), rules.joints[0])
