"""`components` agrees with the oracles for every k, and for k = 4 its cut tree is right."""

import copy
from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

from aux3ecc import InputError, InternalError, components, decompose
from aux3ecc.engine.four import prover
from aux3ecc.harness.graphs.planting import plant
from benchmarks.families import HARD, make
from fuzz.faults_four import FAULTS_FOUR, most_cuts_through_an_edge, tree_edges_per_cut
from oracles import cuts, flows
from oracles.verdict import PASS, Answer, compare
from tests.engine.test_engine import python
from tests.support import KITE, pairs, planted_for_four, ring_of_cliques, small_graphs

ESA = pairs("0-1 0-2 0-5 1-2 1-3 1-4 3-4 4-5")


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_small_graphs_agree_with_cut_enumeration(engine_mode, k):
    for n, edges in [(0, []), (6, ESA), *small_graphs(60, 14), *planted_for_four(30, 16)]:
        result = components(edges, k, n=n)
        assert result.certified and result.components() == cuts.solve(n, edges, k).components
        assert result.counts == tuple(
            len(cuts.solve(n, edges, j).components) for j in range(1, k + 1)
        )


def test_the_cut_tree_has_every_3_cut_and_each_separates_the_input_as_it_says(engine_mode):
    for n, edges in planted_for_four(60, 18):
        result = components(edges, 4, n=n)
        subgraph_edges = decompose(edges, n=n).subgraph_edges.tolist()
        minimal_cuts = cuts.minimal_cuts(n, subgraph_edges, 4)
        assert len(result.cut_tree) == sum(len(cut) == 3 for cut in minimal_cuts)

        tree = nx.Graph(result.cut_tree.tolist())
        for (upper, lower), ids in zip(result.cut_tree.tolist(), result.cut_ids, strict=True):
            whole_tree = nx.node_connected_component(tree, upper)
            below_cut = nx.node_connected_component(nx.restricted_view(tree, [upper], []), lower)
            true_side = cuts.sides_without(n, edges, tuple(ids))
            vertices = [v for v in range(n) if result.labels[v] in whole_tree]
            claimed_side = {v: result.labels[v] in below_cut for v in vertices}
            for u, v in combinations(vertices, 2):
                assert (true_side[u] == true_side[v]) == (claimed_side[u] == claimed_side[v])


def test_generated_graphs_have_the_answer_that_was_planted(engine_mode):
    random_below = Random(0).randrange
    for m in [30] * 40 + [300] * 15:
        n, edges, planted_components, planted_edges = plant(random_below, m, k=4)
        assert len(edges) <= m
        result = components(edges, 4, n=n)
        assert compare(n, Answer(result.components()), Answer(planted_components)) == PASS
        subgraph_edges = result.decomposition.subgraph_edges.tolist()
        assert sorted(map(sorted, subgraph_edges)) == sorted(map(sorted, planted_edges))


@pytest.mark.parametrize("name", HARD)
def test_the_hard_families_agree_with_max_flow_and_are_proved_in_batches(monkeypatch, name):
    graph = make(name, 200)
    answer = Answer(components(graph, 4).components())
    assert flows.judge(graph.n, graph.edges.tolist(), answer, 4) == PASS
    monkeypatch.setattr(prover, "BATCH_ARCS", 1000)
    monkeypatch.setenv("AUX3ECC_ENGINE", "compiled")
    assert components(make(name, 30_000), 4).certified


@pytest.mark.parametrize(
    ("name", "most_arcs"), [("doubled_cycle", 0), ("wheel", 100), ("grid", 3000)]
)
def test_a_ring_or_a_mesh_needs_few_paths(name, most_arcs):
    assert len(components(make(name, 20_000), 4).arrays["path_arcs"]) <= most_arcs


def test_a_long_ring_of_clusters_does_not_need_quadratically_many_paths():
    edges = ring_of_cliques(2000)
    assert len(components(edges, 4).arrays["path_arcs"]) < 10 * len(edges)


def test_the_generator_reaches_each_hard_case():
    reached = Counter()
    for n, edges in planted_for_four(200, 80):
        result = components(edges, 4, n=n)
        tree = nx.Graph(result.cut_tree.tolist())
        without_auxiliary = FAULTS_FOUR["auxiliary edges forgotten"][0](n, edges)
        reached += Counter(
            {
                "a node with no vertex": bool((result.cut_tree >= result.n_components).any()),
                "a long chain of cuts": bool(tree) and nx.diameter(tree) >= 8,
                "an edge in many cuts": bool((most_cuts_through_an_edge(result) >= 5).any()),
                "a cut of three tree edges": bool((tree_edges_per_cut(result) == 3).any()),
                "a decisive auxiliary edge": without_auxiliary.tolist() != result.labels.tolist(),
            }
        )
    assert len(reached) == 5 and min(reached.values()) >= 20, reached


def test_the_compiled_kernels_keep_within_their_arrays():
    code = """
from aux3ecc import cuts, components, subgraphs
from benchmarks.families import HARD, make
from tests.support import planted_for_four
assert all(components(edges, 4, n=n).certified for n, edges in planted_for_four(200, 150))
assert all(components(make(name, 5000), 4).certified for name in HARD)
for n, edges in [*planted_for_four(50, 150), *((None, make(name, 5000)) for name in HARD)]:
    found = cuts(edges, n=n)
    assert len(found.largest(3)) == min(1, found.count(3)) and subgraphs(edges, 4, n=n).certified
"""
    python(code, NUMBA_BOUNDSCHECK="1", AUX3ECC_ENGINE="compiled")


@pytest.mark.parametrize("k", [0, 5, True, 2.0, "4", None])
def test_any_other_k_is_a_clear_error(k):
    with pytest.raises(InputError, match="k must be 1, 2, 3 or 4"):
        components(KITE, k)


def test_a_missed_cut_is_never_returned(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    no_cuts = np.empty((0, 3), np.int32)
    monkeypatch.setattr("aux3ecc.engine.four.cuts.all_cuts", lambda *_: no_cuts)
    assert components(KITE, 4, certify=False).n_components == 3
    with pytest.raises(InternalError, match="failed its check"):
        components(KITE, 4)


def test_a_result_and_its_copy_are_read_only():
    original = components(ESA, 4)
    for result in (original, copy.deepcopy(original)):
        assert not any(a.flags.writeable for a in (result.labels, result.cut_tree, result.cut_ids))
    assert not hasattr(components(ESA, 2), "cut_tree")
