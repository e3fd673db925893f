"""`aux3ecc.cuts` and `aux3ecc.subgraphs` agree with the oracle that tries every small cut."""

from fractions import Fraction
from itertools import combinations
from random import Random
from unittest import mock

import hypothesis
import numpy as np
import pytest
from hypothesis import strategies as st

import aux3ecc
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.strategies import multigraphs, planted
from aux3ecc.small_cuts import worst
from oracles import cuts as oracle

MAX_EDGES = 16
SWEEP_EDGES, DEEP_SWEEP_EDGES = 5, 8
EXAMPLES, DEEP_EXAMPLES = 40, 2000


@st.composite
def subdivided(draw):
    """A small graph in which some edges are paths. Its 3-cuts then have many versions."""
    graph = draw(planted(max_edges=8, k=4))
    n, edges = graph.n, list(graph.edges)
    while edges and len(edges) < MAX_EDGES and draw(st.integers(0, 7)):
        u, v = edges.pop(draw(st.integers(0, len(edges) - 1)))
        edges += [(u, n), (n, v)]
        n += 1
    return n, edges


def as_pair(graph):
    return graph.n, list(graph.edges)


STRATEGIES = {
    "arbitrary": multigraphs(max_edges=MAX_EDGES).map(as_pair),
    "planted for 3": planted(max_edges=MAX_EDGES, k=3).map(as_pair),
    "planted for 4": planted(max_edges=MAX_EDGES, k=4).map(as_pair),
    "subdivided": subdivided(),
}


def smaller_side(edges, cut, sides):
    return min(sides.count(sides[end]) for end in edges[cut[0]])


def check_cuts(n, edges):
    true_cuts = oracle.minimal_cuts(n, edges, 4)
    connected_parts = true_cuts.pop(())
    found = aux3ecc.cuts(edges, n=n)
    listed = list(found)
    assert found.certified and sorted(listed) == sorted(true_cuts)
    assert list(map(len, listed)) == sorted(map(len, listed))

    for size in (1, 2, 3):
        cut_off = {c: smaller_side(edges, c, s) for c, s in true_cuts.items() if len(c) == size}
        assert found.count(size) == len(cut_off)
        rows = np.array(list(cut_off), int).reshape(-1, size)
        assert found.smaller_side(rows).tolist() == list(cut_off.values())
        largest = found.largest(size, 3)
        assert len(set(largest)) == len(largest)
        assert [cut_off[cut] for cut in largest] == sorted(cut_off.values(), reverse=True)[:3]

        edge_sets = list(combinations(range(len(edges)), size))
        holds_cut = [
            any(part in true_cuts for j in (1, 2, 3) for part in combinations(edge_set, j))
            for edge_set in edge_sets
        ]
        assert found.splits(np.array(edge_sets, int).reshape(-1, size)).tolist() == holds_cut

    for start in range(len(edges) - 3):
        four = tuple(range(start, start + 4))
        n_parts = len(set(oracle.sides_without(n, edges, four)))
        assert found.splits(four) == (n_parts > len(set(connected_parts)))

    for u, v in combinations(range(min(n, 8)), 2):
        separating = [cut for cut, sides in true_cuts.items() if sides[u] != sides[v]]
        cut = found.between(u, v)
        if connected_parts[u] != connected_parts[v]:
            assert cut == ()
        elif separating:
            assert cut in separating and len(cut) == len(separating[0])
        else:
            assert cut is None


def check_islands(n, edges, random):
    """Weights that are missing, equal, mostly 0, fractions or negative; with or without a root."""
    pool = random.choice([None, [3], [0, 0, 0, 7], ["0.1", "0.2", "12.5"], range(-9, 10)])
    exact = [Fraction(random.choice(pool or [1])) for _ in range(n)]
    root, max_size = (
        random.choice([None, *random.sample(range(n), min(n, 1))]),
        random.choice([2, 3, 3]),
    )
    weights = pool and dict(enumerate(map(float, exact)))
    found = aux3ecc.cuts(edges, n=n, weights=weights, root=root, max_size=max_size)

    true_cuts = [cut for cut in oracle.minimal_cuts(n, edges, max_size + 1) if cut]
    sizes = [random.randint(0, min(5, len(edges))) for _ in range(25)]
    outages = [tuple(random.sample(range(len(edges)), size)) for size in sizes]
    weight_of = {}
    for removed in true_cuts + outages:
        islands = oracle.islands_without(n, edges, removed, root)
        weight_of[removed] = float(sum(exact[v] for island in islands for v in island))
        assert (found.islands(removed), found.weight(removed)) == (islands, weight_of[removed])

    ranked = sorted(true_cuts, key=lambda cut: (-weight_of[cut], len(cut), cut))
    limit, least = random.randint(0, 9), random.choice([None, *map(weight_of.get, true_cuts)])
    kept = [cut for cut in ranked if least is None or weight_of[cut] >= least][:limit]
    kept.sort(key=len)
    table = found.cut_table(limit=limit, min_weight=least)
    assert table["edge_id"].tolist() == [e for cut in kept for e in cut]
    for block in found.listed(None, None):
        islands = [[set(island.tolist())] for island in found.island_of_each(block)]
        assert islands == [oracle.islands_without(n, edges, tuple(cut), root) for cut in block]

    # Only a huge list is searched unless that is forced. The search may break ties in another way.
    with mock.patch.object(worst, "is_short", return_value=False):
        blocks = found.listed(limit, least)
    searched = [tuple(cut) for block in blocks for cut in block.tolist()]
    assert len(set(searched)) == len(searched) and set(searched) <= set(true_cuts)
    assert [(len(c), weight_of[c]) for c in searched] == [(len(c), weight_of[c]) for c in kept]


def check_subgraphs(n, edges, k):
    found = aux3ecc.subgraphs(edges, k, n=n, oracles=True)
    assert found.certified and [finding.status for finding in found.oracles] == ["passed"]


@pytest.mark.parametrize("kind", STRATEGIES)
def test_random_graphs(kind, pytestconfig):
    @hypothesis.seed(f"{pytestconfig.option.seed} {kind}")
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=DEEP_EXAMPLES if pytestconfig.option.deep else EXAMPLES,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(STRATEGIES[kind], st.integers(1, 4), st.integers(0, 2**32))
    def search(graph, k, seed):
        check_cuts(*graph)
        check_islands(*graph, Random(seed))
        check_subgraphs(*graph, k)

    search()


def test_every_small_connected_loopless_multigraph(pytestconfig):
    random = Random(pytestconfig.option.seed)
    for m in range(1 + (DEEP_SWEEP_EDGES if pytestconfig.option.deep else SWEEP_EDGES)):
        for graph in sweep.rooted(m):
            edges = [tuple(edge) for edge in graph.edges.tolist()]
            check_cuts(graph.n, edges)
            check_islands(graph.n, edges, random)
