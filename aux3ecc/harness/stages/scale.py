"""The stage `scale`: rich graphs, each alone, at every size."""

from functools import partial
from itertools import cycle

from aux3ecc import engine
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.chosen import chosen
from aux3ecc.harness.graphs.crossing import DENSITIES, TRAITS, crossed
from aux3ecc.harness.graphs.edits import parsed
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.stages.runs import ALONE, Rng, Runs, alone, fitted

STEP = 1.7  # between one size that is sent alone and the next


def chosen_runs(rules: Rules, random: Rng) -> Runs:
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


def scales(density: str, above: int, most: int, rules: Rules, random: Rng) -> Runs:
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
            yield from alone(fitted(partial(make, random=random), m, rules), rules, random)


def any_crossed(rules: Rules, random: Rng) -> Runs:
    for i in range(ALONE):
        m = int(min(rules.max_edges, 5000 if i else 50_000) ** random.uniform(0.3, 1))
        traits = [trait for trait in TRAITS if random.random() < 0.5]
        density, root = random.choice(DENSITIES), random.choice(["body", *traits])
        if rules.fits(graph := crossed(m, density, traits, root, rules, random)):
            yield graph, 1
