"""The stage `large`: graphs that are deep, wide or long.

They are meant for stack overflows, quadratic time, narrow integers and fixed buffers. full_size.py
has most of those that are as large as the size limit allows, and this module has the others. Most
repeat a *motif*, a small pattern of edges; `graphs.shapes` explains the notation.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Literal, NamedTuple, assert_never

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import EVERY_PAIR, presented, renamed, shuffled
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.graphs.shapes import MOTIFS
from aux3ecc.harness.stages.runs import (
    MAX_COMBINED_RUNS,
    Rng,
    largest_that_fits,
    one_of,
    plain_and_shuffled_runs,
    planted_graph,
)

# The graphs that repeat no motif.
Family = Literal["planted", "uniform", "grid", "scattered", "complete"]
_FAMILIES: tuple[Family, ...] = ("planted", "uniform", "grid", "scattered", "complete")
_EDGES_PER_VERTEX = (1.2, 1.5, 2, 4, 30)  # of a uniform graph

_VERTICES_PER_EDGE = 1000  # of a graph that is nearly empty

# Numbers of copies near the powers of two up to 2^8. A motif of three edges passes 2^8 edges at 86.
_COPIES_NEAR_8_BITS = (255, 256, 257, 258, 259, 129, 128, 127, 86, 65, 64, 33, 32, 17, 16)

_MEDIUM_MOTIF_EDGES = (60, 300, 1200)
_MEDIUM_RANDOM_MOTIFS = 20
_MEDIUM_PLANTED_EDGES = [400] * 30 + [2000] * 5  # an entry for each graph

_MOTIFS_PER_ROUND = 3  # this many random ones, and this many from MOTIFS


class _Repetition(NamedTuple):
    motif_name: str
    copies: int


def most_connected_components(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send as many vertices as the rules allow: with no edge, and with very few."""
    n = rules.max_vertices
    graphs = [shapes.uniform(n, m, rng) for m in (0, 1 + n // _VERTICES_PER_EDGE)]
    return map(Run, rules.allowed_versions(graphs))


def at_both_limits(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send the longest cycle, which fills arrays for the vertices and for the edges at once."""
    cycle = shapes.repeated_within(MOTIFS["cycle"], rules.max_edges)
    return map(Run, rules.allowed_versions([cycle]))


def near_8_bits(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send lengths, degrees and multiplicities at which a byte or a small buffer overflows."""
    repetitions = [_Repetition(name, copies) for copies in _COPIES_NEAR_8_BITS for name in MOTIFS]
    return plain_and_shuffled_runs(_allowed_and_reversed(repetitions, rules), rules, rng)


def near_16_bits(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send degrees and multiplicities at which a 16-bit integer overflows."""
    repetitions = [
        _Repetition("bundle", 2**16),
        _Repetition("bundle", 2**16 + 1),
        _Repetition("bundle", 2**16 + 2),
        _Repetition("theta", 2**16 + 1),
        _Repetition("star", 2**16),
        _Repetition("wheel", 2**16 + 2),
        _Repetition("loops", 2**16),
    ]
    return rules.combined_runs(_allowed_and_reversed(repetitions, rules))


def motifs_behind_two_cuts(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send long graphs that a search must finish before it returns to its root."""
    repetitions = [_Repetition(name, copies) for copies in (40, 600) for name in MOTIFS]
    repetitions.append(_Repetition("fan", 12_000))
    variants = chain.from_iterable(map(shapes.behind_two_cut, _graphs_of(repetitions, rules)))
    return islice(rules.combined_runs(rules.allowed_versions(variants)), MAX_COMBINED_RUNS)


def medium_graphs(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send perturbed motifs and planted graphs of up to a few thousand edges, many per run."""
    motifs = list(MOTIFS.values())
    motifs += [shapes.random_motif(rng) for _ in range(_MEDIUM_RANDOM_MOTIFS)]
    attempts = (
        _perturbed_motif(motif, m, rules, rng) for m in _MEDIUM_MOTIF_EDGES for motif in motifs
    )
    graphs = [graph for graph in attempts if graph is not None]
    graphs += rules.allowed_versions(planted_graph(m, rules, rng) for m in _MEDIUM_PLANTED_EDGES)
    return plain_and_shuffled_runs(graphs, rules, rng)


def random_large_graphs(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send some random motifs, one irregular graph, and some motifs near a power of two."""
    for _ in range(_MOTIFS_PER_ROUND):
        m = int(rules.max_edges ** rng.uniform(0.4, 1))  # even on a logarithmic scale
        graph = _perturbed_motif(shapes.random_motif(rng), m, rules, rng)
        if graph is not None:
            yield Run(presented(graph, one_of(EVERY_PAIR, rng), rng))

    family = one_of(_FAMILIES, rng)
    edges_per_vertex = one_of(_EDGES_PER_VERTEX, rng)
    yield from _irregular_run(family, m, edges_per_vertex, rules, rng)  # at the last motif's size

    yield from rules.combined_runs(_allowed_and_reversed(_near_powers_of_two(rng), rules))


def _near_powers_of_two(rng: Rng) -> list[_Repetition]:
    """Some of `MOTIFS`, each with a number of copies near one of 2^9 to 2^16."""
    exact = [
        _Repetition(one_of(list(MOTIFS), rng), 2 ** int(rng.integers(9, 17)))
        for _ in range(_MOTIFS_PER_ROUND)
    ]
    return [_Repetition(name, copies + int(rng.integers(-1, 4))) for name, copies in exact]


def _graphs_of(repetitions: Iterable[_Repetition], rules: Rules) -> Iterator[Graph]:
    """Build each graph, unless it has more copies than the rules allow edges."""
    for name, copies in repetitions:
        if copies <= rules.max_edges:
            yield shapes.repeated(MOTIFS[name], copies)


def _allowed_and_reversed(repetitions: Iterable[_Repetition], rules: Rules) -> list[Graph]:
    return rules.allowed_versions(map(_reversed, _graphs_of(repetitions, rules)))


def _reversed(graph: Graph) -> Graph:
    return renamed(graph, np.arange(graph.n)[::-1])


def _perturbed_motif(motif: str, m: int, rules: Rules, rng: Rng) -> Graph | None:
    """An allowed graph of roughly m edges that repeats the motif, apart from a few changes."""

    def make(copies: int) -> Graph:
        return shapes.perturbed(shapes.repeated(motif, copies), rng)

    return largest_that_fits(make, 1 + min(m, rules.max_edges) // len(motif.split()), rules)


def _irregular_run(
    family: Family, scale: int, edges_per_vertex: float, rules: Rules, rng: Rng
) -> Iterator[Run]:
    """Send one shuffled graph of the family, if one fits.

    `scale` is roughly its number of edges or of vertices, whichever is larger. `edges_per_vertex`
    matters only to the family "uniform".
    """

    def make(size: int) -> Graph:
        match family:
            case "planted":
                return planted_graph(size, rules, rng)
            case "uniform":
                return shapes.uniform(1 + int(size / edges_per_vertex), size, rng)
            case "grid":
                return shapes.grid(size, rng)
            case "scattered":  # many small connected components
                return shapes.uniform(size, size * 3 // 5, rng)
            case "complete":
                return shapes.perturbed(shapes.complete(size), rng)
        assert_never(family)

    graph = largest_that_fits(make, scale, rules)
    if graph is not None:
        yield Run(shuffled(graph, rng))
