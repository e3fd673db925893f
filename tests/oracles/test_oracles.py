"""Test each oracle by itself against wrong answers, and then how panel.py combines them."""

from itertools import permutations, product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from aux3ecc import backend, components, decompose
from oracles import cuts, flows, multipass, nadara, panel, paths
from oracles.verdict import PASS, Answer, Finding
from oracles.witness import are_disjoint_paths, has_low_degrees_in_turn, is_preorder, is_small_cut
from tests.support import KITE, groups, pairs, partitions, small_graphs


def by_certificate(n, edges, answer, k):
    return panel.by_certificate(n, edges, answer, decompose(edges, n=n).arrays, k)


JUDGES = {name: oracle.module.judge for name, oracle in panel.ORACLES.items()}
JUDGES[panel.CERTIFICATE] = by_certificate
TRUE = [[0, 1], [2], [3]]  # the components of KITE


@pytest.fixture(params=JUDGES)
def judge(request):
    return JUDGES[request.param]


def passing_labels(judge, n, edges, k):
    """Try every partition of the vertices, and return the labels of those that pass."""
    return [
        labels for labels in partitions(n) if judge(n, edges, Answer(groups(labels)), k) == PASS
    ]


def test_only_the_true_partition_passes(judge):
    for n, edges in small_graphs(40, 8):
        if n <= 4:
            assert passing_labels(judge, n, edges, 3) == [decompose(edges, n=n).labels.tolist()]


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (Answer(TRUE, pairs("1-0 0-1 0-1 3-3")), "pass"),
        (Answer([[0, 1], [2]]), "wrong-partition"),
        (Answer([[0, 1], [2], [3], [3]]), "wrong-partition"),
        (Answer([*TRUE, [4]]), "wrong-partition"),
        (Answer([*TRUE, []]), "wrong-partition"),
        (Answer(TRUE, []), "wrong-edges"),
        (Answer(TRUE, pairs("0-1 0-1")), "wrong-edges"),
        (Answer(TRUE, pairs("0-1 0-1 0-1 2-3")), "wrong-edges"),
        (Answer(TRUE, pairs("0-1 0-1 0-1 7-8")), "wrong-edges"),
    ],
)
def test_a_wrong_answer_gets_a_witness(judge, answer, status):
    finding = judge(4, KITE, answer, 3)
    assert finding.status == status
    assert bool(finding.witness) == (status != "pass")


def test_a_surplus_auxiliary_edge_is_rejected(judge):
    """Theorem 1 as stated holds for this answer, so an oracle must check more than that."""
    assert judge(4, KITE, Answer(TRUE, pairs("0-1 0-1 0-1 0-1")), 3).status == "wrong-edges"


def test_two_bridges_give_no_auxiliary_edge():
    assert cuts.solve(4, pairs("0-1 0-1 0-1 0-2 1-3")).edges == pairs("0-1 0-1 0-1")


def test_the_gomory_hu_tree_agrees_with_pairwise_flows():
    for n, edges in small_graphs(120, 24):
        assert flows.path_counts(n, edges) == flows.counts_by_pairs(flows.network_of(n, edges))


def test_the_flow_oracle_is_never_dispatched_to_our_backend(monkeypatch):
    asked = []
    flows._cached_path_counts.cache_clear()
    monkeypatch.setattr(backend, "can_run", lambda name, *_: asked.append(name) or False)
    for name in ("gomory_hu_tree", "edmonds_karp", "connected_components", "k_edge_components"):
        monkeypatch.setattr(backend, name, lambda *_: asked.append("a call"), raising=False)
    with nx.config.backend_priority(algos=["aux3ecc"]):
        assert flows.judge(4, KITE, Answer(TRUE, pairs("0-1 0-1 0-1"))) == PASS
        assert flows.judge(4, KITE, Answer([[0, 1, 2, 3]])).status == "wrong-partition"
    assert "a call" not in asked and "k_edge_components" not in asked


def test_z3_giving_up_is_no_pass(monkeypatch):
    paths._find_all_paths.cache_clear()
    monkeypatch.setattr(paths, "EFFORT", 1)
    assert paths.judge(4, KITE, Answer(TRUE)).status == "unknown"
    assert panel.judge(4, KITE, Answer(TRUE)).status == "unknown"


def test_z3_refutes_paths_across_a_small_cut_between_dense_parts():
    edges = [*nx.barbell_graph(8, 0).edges, (0, 9), (1, 10)]
    assert paths.judge(16, edges, Answer([range(8), range(8, 16)]), 4) == PASS
    assert "z3 proves" in paths.judge(16, edges, Answer([range(16)]), 4).witness


def test_the_findings_are_true_only_for_a_pass():
    assert panel.judge(4, KITE, Answer(TRUE)) and not panel.judge(4, KITE, Answer([range(4)]))


def test_a_model_that_is_not_three_paths_is_no_pass(monkeypatch):
    paths._find_all_paths.cache_clear()
    monkeypatch.setattr(paths, "_paths_of_model", lambda *_: [[0], [0], [1]])
    assert paths.judge(4, KITE, Answer(TRUE)).status == "unknown"


def test_the_findings_say_which_oracles_were_skipped(monkeypatch):
    cycle = [(v, (v + 1) % 200) for v in range(200)]
    singletons = Answer([[v] for v in range(200)])
    findings = panel.judge(200, cycle, singletons)
    assert findings.status == "pass"
    ran = [name for name, finding in findings.verdicts.items() if finding.status != "skipped"]
    assert ran == ["multipass", "nadara"]
    for oracle in (multipass, nadara):
        monkeypatch.setattr(oracle, "MAX_SIZE", 10)
    assert panel.judge(200, cycle, singletons).status == "unknown"


@pytest.mark.parametrize("name", panel.ORACLES)
def test_oracles_that_disagree_are_an_error(monkeypatch, name):
    lie = Finding("wrong-edges", "a lie")
    monkeypatch.setattr(panel.ORACLES[name].module, "judge", lambda *_: lie)
    with pytest.raises(panel.Disagreement):
        panel.judge(4, KITE, Answer(TRUE, pairs("0-1 0-1 0-1")))


@pytest.mark.parametrize(
    ("exact", "inexact", "outcome"),
    [
        ("pass", "skipped", "pass"),
        ("skipped", "pass", "unknown"),
        ("pass", "unknown", "unknown"),
        ("unknown", "wrong-edges", "wrong-edges"),
        ("wrong-edges", "pass", "wrong-edges"),
        ("pass", "wrong-edges", "disagreement"),
        ("wrong-partition", "pass", "disagreement"),
        ("wrong-edges", "wrong-partition", "disagreement"),
    ],
)
def test_how_an_exact_and_an_inexact_finding_combine(monkeypatch, exact, inexact, outcome):
    def saying(status):
        return SimpleNamespace(judge=lambda *_: Finding(status))

    oracles = {
        "exact": panel.Oracle(saying(exact), exact=True),
        "inexact": panel.Oracle(saying(inexact), exact=False),
    }
    monkeypatch.setattr(panel, "ORACLES", oracles)
    try:
        status = panel.judge(4, KITE, Answer(TRUE, [])).status
    except panel.Disagreement:
        status = "disagreement"
    assert status == outcome


def test_false_paths_are_refused():
    assert are_disjoint_paths(KITE, 0, 1, [[0], [1], [3, 2]])
    for false in (
        [[0], [1]],
        [[0], [1], [1]],
        [[0], [1], [3]],
        [[0], [1], [2, 3]],
        [[0], [1], [-4]],
    ):
        assert not are_disjoint_paths(KITE, 0, 1, false)


def test_false_cuts_are_refused():
    edges, side = np.array(KITE), np.array([True, True, False, False])
    assert is_small_cut(edges, side, 0, 2, [2, 3])
    assert not is_small_cut(edges, side, 0, 1, [2, 3]) and not is_small_cut(edges, side, 0, 2, [2])
    assert not is_small_cut(edges, np.array([True, False, False, False]), 0, 1, [0, 1, 3])


@pytest.mark.parametrize("k", [1, 2, 4])
@pytest.mark.parametrize("oracle", [cuts, flows, paths])
def test_only_the_true_partition_passes_for_other_k(oracle, k):
    for n, edges in small_graphs(30, 9):
        if n <= 4:
            passed = passing_labels(oracle.judge, n, edges, k)
            assert passed == [components(edges, k, n=n).labels.tolist()]


def test_only_true_preorders_and_subtree_sizes_are_accepted():
    parents, children = np.array([0, 0, 1]), np.array([1, 2, 3])  # Vertex 4 is a tree by itself.
    true_sizes = np.array([4, 2, 1, 1, 1])
    accepted = {
        numbers
        for numbers in product(range(-1, 5), repeat=5)
        if is_preorder(parents, children, np.array(numbers), true_sizes)
    }
    assert accepted == {(0, 1, 3, 2, 4), (0, 2, 1, 3, 4), (1, 2, 4, 3, 0), (1, 3, 2, 4, 0)}
    for sizes in product(range(1, 5), repeat=5):
        is_accepted = is_preorder(parents, children, np.array([0, 1, 3, 2, 4]), np.array(sizes))
        assert is_accepted == (list(sizes) == true_sizes.tolist())


def test_no_order_removes_a_vertex_of_the_core():
    edges = np.array(pairs("0-1 1-2 2-0 2-3 3-4"))  # a triangle with a tail
    never = 5
    assert has_low_degrees_in_turn(edges, np.array([never, never, never, 1, 0]), 2)
    assert not has_low_degrees_in_turn(edges, np.array([never, never, never, 0, 1]), 2)
    assert not has_low_degrees_in_turn(edges, np.zeros(5, int), 2)
    assert not any(has_low_degrees_in_turn(edges, np.array(p), 2) for p in permutations(range(5)))
