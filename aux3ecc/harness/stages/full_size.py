"""The graphs of the stage `large` that push some quantity to its limit.

Each is built from independent choices, which make up its *design*:

- The *structure* pushes some quantities to their limit, such as the depth or the number of bridges.
- The *join* says how many copies of the structure there are, and how they are connected.
- The *presentation* is three choices: the numbering, the order of the edges, and that of the ends.

There are too many designs to send them all. In those of the core, every two choices meet at least
once. To save time, the core builds a design small unless it pushes some quantity to its limit, and
the first further units build it large. tests/harness/test_quantities.py measures how far
each quantity gets.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import cycle
from math import ceil, isqrt
from typing import Literal, NamedTuple, assert_never

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import (
    ENDS,
    EVERY_PAIR,
    ORDERS,
    Presentation,
    combined,
    graph_of,
    joined_by_cut,
    presented,
    with_edges,
)
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.graphs.shapes import MOTIFS
from aux3ecc.harness.stages.runs import Rng, largest_that_fits, one_of

# Each structure, with the quantities that it makes as large as they can be. All but the last two
# are the names of motifs, in `graphs.shapes`.
STRUCTURES = (
    "path",  # search depth, bridges, and components for each k above 1
    "star",  # the degree of a vertex, and its children in the search
    "cycle",  # the length of a cactus cycle, and the size of a component for k = 2
    "doubled path",  # cactus cycles
    "windmill",  # cactus cycles in a simple graph, and through one vertex
    "prism",  # the size of a component for k = 3
    "ladder",  # nested 2-cuts
    "rainbow",  # nested back edges
    "wheel",  # back edges to one vertex
    "theta",  # copies of one auxiliary edge
    "necklace",  # components that have an auxiliary edge
    "tripled path",  # pairs of vertices that have parallel edges
    "bundle",  # copies of one edge
    "loops",  # self-loops at one vertex
    "looped vertices",  # vertices that have a self-loop
    "matching",  # connected components of more than one vertex
    "pairs",  # components of more than one vertex, for the k that is tested
    "random",  # none, but it has no regularity that could hide a fault
)
STRUCTURES_FOR_FOUR = (
    "squared cycle",  # the size of a component
    "nested triangles",  # nested 3-cuts
    "three hubs",  # 3-cuts side by side
)

# Two copies make several components large at once. The cut between them is one edge too small to
# merge their components, unless k is 1.
Join = Literal["one copy", "two apart", "two with a cut", "many that share vertices"]
JOINS: tuple[Join, ...] = ("one copy", "two apart", "two with a cut", "many that share vertices")

# The share of the size limit that each join gets.
_SHARE_OF_EDGES = {
    "one copy": 1,
    "two apart": 2 / 3,
    "two with a cut": 1 / 8,
    "many that share vertices": 1 / 16,
}
# For each k, the structure with the largest component. Two of it, apart, do push a quantity.
_LARGEST_COMPONENT = {1: "cycle", 2: "cycle", 3: "prism", 4: "squared cycle"}
# The core's limits for the designs that push no quantity. The path is the hardest on a union-find.
_PATH_EDGES_IN_CORE = 70_000
_EDGES_IN_CORE = 7000
_EDGES_PER_VERTEX = 2  # of the structure "random"


class Design(NamedTuple):
    structure: str
    join: Join
    presentation: Presentation


def core_designs(k: int) -> list[Design]:
    """Designs in which every two choices meet. Those that show the most come first."""
    structures = STRUCTURES + STRUCTURES_FOR_FOUR if k == 4 else STRUCTURES
    plain, reverse, random = map(Presentation, ORDERS, ORDERS, ENDS)
    # Only in the plain presentation is it certain which way a search goes through a structure.
    usual: dict[Join, Presentation] = {
        "one copy": plain,
        "two apart": random,
        "two with a cut": reverse,
    }
    designs = [Design(structure, join, usual[join]) for join in usual for structure in structures]
    for structure, presentation in zip(structures, cycle(EVERY_PAIR)):
        designs.append(Design(structure, "many that share vertices", presentation))

    # The pairs that remain go to the path, on which the presentation matters most.
    designs += [Design("path", "one copy", presentation) for presentation in EVERY_PAIR]
    designs += [Design("path", join, other) for join in usual for other in usual.values()]
    return list(dict.fromkeys(designs))


def full_edges(design: Design, rules: Rules) -> int:
    if (design.structure, design.join) == (_LARGEST_COMPONENT[rules.k], "two apart"):
        return rules.max_edges
    return ceil(rules.max_edges * _SHARE_OF_EDGES[design.join])


def core_edges(design: Design, rules: Rules) -> int:
    m = full_edges(design, rules)
    if design.join == "one copy" and design.presentation != Presentation():
        return min(m, _PATH_EDGES_IN_CORE)
    return m if m == rules.max_edges else min(m, _EDGES_IN_CORE)


def designed_graphs(
    designs: Iterable[Design], edges: Callable[[Design, Rules], int], rules: Rules, rng: Rng
) -> Iterator[Run]:
    """Send a graph of each design that the rules allow, with as many edges as `edges` gives it."""
    for design in designs:
        make = partial(_joined_copies, design, rules.k, rng)
        graph = largest_that_fits(make, edges(design, rules), rules)
        if graph is not None:
            yield Run(presented(graph, design.presentation, rng))


def random_design(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a graph for which every choice is random. Its structure may be any motif."""
    presentation = Presentation(one_of(ORDERS, rng), one_of(ORDERS, rng), one_of(ENDS, rng))
    design = Design(one_of(list(MOTIFS), rng), one_of(JOINS, rng), presentation)
    return designed_graphs([design], full_edges, rules, rng)


def _joined_copies(design: Design, k: int, rng: Rng, m: int) -> Graph:
    """The design's graph with about m edges, before it is given its presentation."""
    one_copy = partial(_structure, design.structure, k, rng)
    match design.join:
        case "one copy":
            # The path stays bare, so that some large graphs are trees and have sorted edges.
            if design.structure == "path":
                return one_copy(m)
            return _with_ending(one_copy(max(0, m - k - 2)), k)
        case "two apart":
            return combined([one_copy(m // 2)] * 2, "disjoint")
        case "two with a cut":
            half = one_copy(m // 2)
            return joined_by_cut(half, half, max(1, k - 1))
        case "many that share vertices":
            copies = isqrt(m)
            return combined([one_copy(copies)] * copies, "vertices")
    assert_never(design.join)


def _with_ending(graph: Graph, k: int) -> Graph:
    """The graph with a small component that has an auxiliary edge, for a search to meet last.

    A regular structure may have the right answer even after a buffer is full or a counter wraps.
    """
    u, v = graph.n, graph.n + 1
    edges = [(0, u), *[(u, v)] * max(1, k - 1), (v, 0)]
    return with_edges(graph_of(graph.n + 2, graph.edges), edges)


def _structure(name: str, k: int, rng: Rng, m: int) -> Graph:
    """The structure with about m edges."""
    if name == "random":
        return shapes.uniform(1 + m // _EDGES_PER_VERTEX, m, rng)
    return shapes.repeated_within(" ".join(["ab"] * k) if name == "pairs" else MOTIFS[name], m)
