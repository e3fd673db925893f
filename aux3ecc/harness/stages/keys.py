"""The stage `keys`: graphs that are hard for the usual keys, hashes and sorts of edges.

To find parallel edges or to mark bridges, many programs turn the edge u-v into a number such as
`u * n + v`, or sort the edges. That goes wrong if two different edges get one number, if very many
do, or if the edges come in the order that defeats a simple quicksort.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of, with_ring
from aux3ecc.harness.graphs.planting.draft import Pair
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import Rng, largest_that_fits, one_of
from aux3ecc.support.array_types import Indices

# The c of `u * c + v`, besides n and n + 1. Shifts are among them, since `u << 16 | v` collides for
# half of the pairs that `u * 2**16 + v` does.
_MULTIPLIERS = (
    *(1, 31, 131, 1000, 10_000, 10_007, 13_331, 65_537, 65_599),
    *(100_000, 100_001, 100_003, 100_005, 100_010, 200_000, 200_001, 200_005, 200_010),
    *(1_000_000, 1_000_003, 998_244_353, 1_000_000_007, 2_654_435_761),
    *(2**shift for shift in (8, 10, 15, 16, 17, 18, 20)),
)
_KEY_VALUES = 2**32
_VERTICES_PER_PAIR = 20  # so that most pairs share no vertex with another
_REPEATS = 4
_LEAST_FOR_SPELLING = 1000  # vertices

PairMaker = Callable[[int, Rng], tuple[Pair, Pair]]  # two edges with one key, on so many vertices


def colliding_keys(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send pairs of different edges that have one 32-bit key, among as many vertices as allowed."""
    graph = largest_that_fits(partial(_colliding_pairs, rules, rng), rules.max_vertices, rules)
    if graph is not None:
        yield Run(graph)


def _colliding_pairs(rules: Rules, rng: Rng, n: int) -> Graph:
    """Each edge has 1, k - 1 or k copies, so that counting two as one changes the answer."""
    copies = sorted({1, max(1, rules.k - 1), rules.k})
    # A simple graph needs a new vertex for each further copy, and must still end up with n.
    n_named = n - n // 10 if "simple" in rules.assume else n
    shifts_of = [_shifts_that_collide(c, n_named) for c in (n, n + 1, *_MULTIPLIERS)]
    makers: list[PairMaker] = [partial(_shifted_pair, shifts) for shifts in shifts_of if shifts]
    if n_named >= _LEAST_FOR_SPELLING:
        makers.append(_pair_with_one_spelling)
    wanted = list(product(makers, copies, copies)) * _REPEATS

    edges: list[Pair] = []
    for i in rng.permutation(len(wanted))[: n // _VERTICES_PER_PAIR]:
        make, first_copies, second_copies = wanted[i]
        first, second = make(n_named, rng)
        edges += [first] * first_copies + [second] * second_copies
    graph = rules.repaired(graph_of(n_named, edges))
    n_spare = max(0, n - graph.n)
    if "connected" in rules.assume and n_spare > 1:
        return with_ring(graph, n_spare + 1)
    return graph_of(graph.n + n_spare, graph.edges)


def _shifts_that_collide(c: int, n: int) -> list[Pair]:
    """Each (du, dv) for which u-v and (u + du)-(v + dv) have one key `u * c + v` in 32 bits.

    >>> _shifts_that_collide(200_000, 50_000)
    [(21475, -32704)]
    """
    du = np.arange(1, n * 2 // 3, dtype=np.int64)  # which leaves room for the two to be placed
    dv = (_KEY_VALUES // 2 - du * c) % _KEY_VALUES - _KEY_VALUES // 2
    is_near = abs(dv) < n * 2 // 3
    return list(zip(du[is_near][:100].tolist(), dv[is_near][:100].tolist(), strict=True))


def _shifted_pair(shifts: list[Pair], n: int, rng: Rng) -> tuple[Pair, Pair]:
    """Two edges that are one of these apart. If it can be, both have their ends in the same order.

    A program that sorts the ends of an edge before it makes the key then meets the collision too.
    """
    (du, dv), larger_first = one_of(shifts, rng), one_of((False, True), rng)
    u, v = rng.integers([0, max(0, -dv)], [n - du, n - max(0, dv)], (50, 2)).T
    i = np.argmax(((u > v) == larger_first) & ((u + du > v + dv) == larger_first))
    return (u[i], v[i]), (u[i] + du, v[i] + dv)


def _pair_with_one_spelling(n: int, rng: Rng) -> tuple[Pair, Pair]:
    """Two edges such as 1-234 and 12-34, for a key that writes the ends one after the other."""
    power = 10 ** (len(str(n)) - 2)
    start, digit, end = rng.integers([1, 1, power // 10], [max(2, power // 100), 10, power])
    return (start, digit * power + end), (10 * start + digit, end)


def crowded_keys(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send graphs in which a hash by `u + v`, and one by `31 * u + v`, has very few values."""
    for c in (1, 31):
        graph = largest_that_fits(partial(_with_few_keys, c, rng), rules.max_vertices, rules)
        if graph is not None:
            yield Run(graph)


def _with_few_keys(c: int, rng: Rng, n: int) -> Graph:
    """A forest in which `u * c + v`, with the smaller end as u, has only c values."""
    steps = rng.permutation(n * c // (c + 1))
    return graph_of(n, np.column_stack([steps // c, n - 1 - steps]))


def hard_orders(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send a star with its edges in each order that makes a common choice of pivot the worst.

    The stage `large` has sorted, reversed and equal edges, which defeat the other choices.
    """
    for order in (_organ_pipe, _against_middle, _against_median_of_three):
        graph = largest_that_fits(partial(_star, order), rules.max_vertices - 1, rules)
        if graph is not None:
            yield Run(graph)


def _star(order: Callable[[int], Indices], m: int) -> Graph:
    return graph_of(m + 1, np.column_stack([np.zeros(m, int), 1 + order(m)]))


def _organ_pipe(m: int) -> Indices:
    """
    >>> _organ_pipe(6).tolist()
    [0, 2, 4, 5, 3, 1]
    """
    return np.concatenate([np.arange(0, m, 2), np.arange(1, m, 2)[::-1]])


def _against_middle(m: int) -> Indices:
    """The middle item is the largest, again and again, as the sort moves each to the end."""
    items = list(range(m))
    for i in range(m):
        items[i], items[i // 2] = items[i // 2], items[i]
    return np.array(items)


def _against_median_of_three(m: int) -> Indices:
    """Musser's sequence, against a pivot that is the median of the first, middle and last item.

    >>> (1 + _against_median_of_three(8)).tolist()
    [1, 5, 3, 7, 2, 4, 6, 8]
    """
    half = m // 4 * 2
    i = np.arange(half)
    return np.concatenate([np.where(i % 2, half + i - 1, i), 2 * i + 1, np.arange(2 * half, m)])
