"""The checker for k = 1, 2 and 4 accepts the true answer, and nothing else.

Mutation testing runs this file. docs/four.md defines the terms and numbers the conditions.
"""

import re
from itertools import combinations, permutations, product

import numpy as np
import pytest

from aux3ecc import components, decompose, engine
from aux3ecc.engine.four import cuts as finder
from aux3ecc.engine.four import prover
from aux3ecc.engine.four.pieces import GraphWithCuts
from oracles import components as checker
from oracles import cuts
from oracles.panel import by_certificate
from oracles.verdict import PASS
from tests.support import (
    ROOT,
    groups,
    pairs,
    partitions,
    planted_for_four,
    ring_of_cliques,
    small_graphs,
)

# A component of three, a node with no vertex, an auxiliary edge, a loop, a bridge, a lone vertex,
# and K5, which needs a flow.
K5 = list(combinations(range(9, 14), 2))
RICH = 14, pairs("0-1 0-1 1-2 1-2 2-0 2-6 6-0 0-3 1-4 2-5 3-4 4-5 5-3 6-7 7-7") + K5


@pytest.fixture(autouse=True, params=[3, checker.BLOCK])
def _block_size(request, monkeypatch):
    """Run every test in one block of flows, and again in blocks so small that it needs several."""
    monkeypatch.setattr(checker, "BLOCK", request.param)


def honest(n, edges, k=4):
    """Return the engine's certificate, with arrays that a test may change."""
    result = components(edges, k, n=n)
    return {name: a.copy() for name, a in {**result.decomposition.arrays, **result.arrays}.items()}


def check(n, edges, certificate, k=4):
    return checker.find_error(n, np.array(edges, np.int32).reshape(-1, 2), k, certificate)


FIELDS_FOR_FOUR = sorted(honest(*RICH).keys() - honest(*RICH, 3).keys())


@pytest.mark.parametrize(("name", "k"), [*((name, 4) for name in FIELDS_FOR_FOUR), ("classes", 2)])
def test_a_malformed_field_is_rejected_without_an_exception(name, k):
    true = honest(*RICH, k)
    a = true[name]
    assert check(*RICH, true, k) is None
    for damaged in (
        None,
        a.tolist(),
        a[:-1],
        a[:0],
        np.append(a, a[-1]),
        a[:, None],
        a.astype(float),
    ):
        assert isinstance(check(*RICH, true | {name: damaged}, k), str)


def test_an_index_is_never_wrapped_or_past_the_end():
    true = honest(*RICH)
    m, c, size = len(true["subgraph_arcs"]), len(true["uppers"]), len(true["levels"])
    ends = {"subgraph_arcs": 2 * m, "nodes": size + c, "crossed": m, "stand_ins": 2 * c}
    ends |= {"uppers": size + c}
    ends |= {"flow_arcs": 2 * m + 6 * c, "path_arcs": 2 * m + 6 * c, "path_sizes": m + 3 * c + 1}
    for name, end in ends.items():
        for value, inside in ((-1, False), (end, False), (end - 1, True)):
            reason = check(*RICH, true | {name: np.append(true[name][1:], value)})
            assert (reason == f"{name} is out of range") != inside


def test_stand_ins_without_crossings_do_not_make_a_cut():
    n, edges, certificate = by_hand(FOUR, [0, 1], [0] * 4, uppers=[0])
    reason = check(n, edges, certificate | {"stand_ins": np.array([1, 1, 1])})
    assert reason == "there must be one stand-in per crossing"


def test_the_conditions_for_k_3_are_checked_first():
    true = honest(*RICH)
    assert check(*RICH, true, 3) is None and check(0, [], honest(0, [])) is None
    assert "tag" in check(*RICH, true | {"tags": 0 * true["tags"]})
    assert {check(*RICH, true, k) for k in (0, 5)} == {"k must be 1, 2, 3 or 4"}


def by_hand(text, nodes, ranks, flows=(), uppers=(), crossings=()):
    """Return n, the edges in `text`, and a certificate with these fields for k = 4.

    `flows` maps an arc to its four paths, and `crossings` pairs edges with stand-ins.
    """
    edges = pairs(text)
    paths = [path for four in dict(flows).values() for path in four]
    fields = {
        "subgraph_arcs": range(0, 2 * len(edges), 2),
        "nodes": nodes,
        "ranks": ranks,
        "uppers": uppers,
        "crossed": [edge for edge, _ in crossings],
        "stand_ins": [stand_in for _, stand_in in crossings],
        "flow_arcs": list(flows),
        "path_arcs": [arc for path in paths for arc in path],
        "path_sizes": list(map(len, paths)),
    }
    certificate = honest(len(nodes), edges, 3) | {k: np.array(v, int) for k, v in fields.items()}
    return len(nodes), edges, certificate


THREE, FOUR = "0-1 0-1 0-1", "0-1 0-1 0-1 0-1"
RING = "0-1 0-1 1-2 1-2 2-0 2-0"
ROUND = [[1], [3], [4, 8], [6, 10]]  # from 1 to 0 in RING
DOWNWARD = [(0, 1), (1, 1), (2, 1)]  # the edges 0, 1 and 2 cross cut 0 from its upper node
# Vertex 2 hangs on 0, 0 and 1. Stand-in 4 takes its place: segments 3, 5 and 7 lead there.
HUNG = "0-1 0-1 0-1 0-2 0-2 1-2", [0, 0, 1]
CUT = {"uppers": [0], "crossings": [(3, 1), (4, 1), (5, 1)]}
# Half of the arcs of vertex 1 lead to vertex 0, and half to a stand-in. Yet three edges part them.
TIED, TIED_CUT = "1-2 1-2 0-2 0-1 0-1", {"uppers": [0], "crossings": DOWNWARD}
TIED_CUT_UPWARD = {"uppers": [0], "crossings": [(0, 0), (1, 0), (2, 0)]}
PAST = {1: [[1], [3], [5], [14, 7]]}  # from 1 to 0, through the stand-in
OUT = {15: [[7], [11], [1], [3]]}  # from the stand-in and 1, to 0

CASES = [
    (by_hand(FOUR, [0, 0], [0, 1]), None),
    (by_hand(FOUR, [0, 0], [1, 0]), None),
    (by_hand(FOUR, [0, 0], [0, 1], {1: [[1], [3], [5], [7]]}), None),
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: ROUND}), None),
    (by_hand(RING, [0] * 3, [0, 1, 2], {4: ROUND[::-1]}), None),
    (by_hand(THREE, [0, 1], [0] * 4, (), [0], DOWNWARD), None),
    (by_hand(THREE, [0, 1], [-1, -1, 0, 0], (), [0], DOWNWARD), None),
    (by_hand(*HUNG, [0, 1, 9, 9, 9], PAST, **CUT), None),
    (by_hand(*HUNG, [0, 2, 9, 9, 1], **CUT), None),
    (by_hand(*HUNG, [2, 0, 9, 9, 1], {7: [[0], [2], [4], [15]]}, **CUT), None),
    (by_hand(*HUNG, [0, 2, 9, 9, 1], OUT, **CUT), None),
    # Condition 13
    (by_hand(FOUR, [0, 0], [0, 1], {1: [[1], [3], [5, 7], []]}), "has no arc"),
    (by_hand(FOUR, [0, 0], [0, 1], {1: [[1], [3], [5]]}), "four paths"),
    (by_hand(FOUR, [0, 0], [0, 1], {1: [[1], [3], [5], [7], [7]]}), "four paths"),
    (by_hand(THREE, [0, 1], [0] * 4, (), [-1], DOWNWARD), "uppers is out of range"),
    # Condition 14
    (by_hand(THREE, [1, 1], [0] * 4, (), [1], DOWNWARD), "not precede"),
    (by_hand(THREE, [0, 1], [0] * 6, (), [0, 2], DOWNWARD), "not precede"),
    # Condition 15
    (by_hand(FOUR, [0, 1], [0] * 4, (), [0], [*DOWNWARD, (3, 1)]), "three times"),
    (by_hand(THREE, [0, 1], [0] * 4, (), [0], DOWNWARD[:2]), "three times"),
    (by_hand(THREE, [0, 1], [0] * 6, (), [0, 0], DOWNWARD), "three times"),
    # Condition 16
    (by_hand(FOUR, [0, 1], [0] * 4, (), [0], DOWNWARD), "jumps"),
    # Condition 17
    (by_hand(*HUNG, [1, 0, 9, 9, 9], **CUT), None),  # three good arcs of five
    (by_hand(*HUNG, [0, 1, 9, 9, 9], **CUT), None),  # three of four
    (by_hand(RING, [0] * 3, [0, 1, 2]), None),  # two of four, and a real vertex comes later
    (by_hand(RING, [0] * 3, [0, 1, 1]), None),
    (by_hand(f"{RING} 1-2", [0] * 3, [0, 1, 2]), "two vertices"),  # two of five
    (by_hand(f"{RING} 0-1 1-2", [0] * 3, [0, 1, 2]), None),  # three of six
    (by_hand(f"{RING} 0-1 1-2 1-2", [0] * 3, [0, 1, 2]), "two vertices"),  # three of seven
    (by_hand(f"{RING} 0-1 0-1 1-2 1-2 1-2", [0] * 3, [0, 1, 2]), None),  # four of nine
    (by_hand(TIED, [0, 0, 1], [0, 1, 9, 9, 9], **TIED_CUT), "two vertices"),
    (by_hand(TIED, [1, 1, 0], [0, 1, 9, 9, 9], **TIED_CUT_UPWARD), "two vertices"),
    (by_hand(THREE, [0, 0], [0, 1]), "two vertices"),
    (by_hand(FOUR, [0, 0], [0, 0]), "two vertices"),
    # Condition 18
    (by_hand(THREE, [0, 1], [-1] * 4, (), [0], DOWNWARD), "a stand-in has neither"),
    (by_hand(*HUNG, [2, 0, 9, 9, 1], **CUT), "a stand-in has neither"),
    (by_hand(*HUNG, [0, 1, 9, 8, 9], PAST, **CUT), "a stand-in has neither"),
    # Condition 19
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: [[1], [3], [8], [10]]}), "not start"),
    (by_hand(RING, [0] * 3, [0, 1, 2], {4: [[1], [3], [8], [10]]}), "not start"),
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: [[1], [3], [4, 8], [6]]}), "not end"),
    (by_hand(RING, [0] * 3, [1, 1, 2], {1: ROUND}), "not end"),
    # Condition 20
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: [[1, 8], [3], [4, 10], [6, 10]]}), "broken"),
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: [[4, 8], [3], [6, 10], [1, 8]]}), "broken"),
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: ROUND, 5: [[5], [7], [8], [10, 10]]}), "broken"),
    # Condition 21
    (by_hand(THREE, [0, 0], [0, 1], {1: [[1], [3], [5], [5]]}), "twice"),
    (by_hand(THREE, [0, 0], [0, 1], {1: [[1], [3], [5], [1]]}), "twice"),
    (by_hand(FOUR, [0, 0], [0, 1], {1: [[1], [3], [5], [7, 6, 7]]}), "twice"),
    (by_hand(RING, [0] * 3, [0, 1, 2], {1: [[1], [3], [4, 8], [6, 7, 4, 10]]}), "twice"),
]


@pytest.mark.parametrize(("case", "reason"), CASES)
def test_each_condition_is_needed(case, reason):
    found = check(*case)
    assert found is None if reason is None else reason in found


@pytest.mark.parametrize(
    ("k", "classes", "reason"),
    [
        (1, [0, 0, 0], None),
        (2, [2, 2, 0], None),
        (2, [0, 0], "one class per"),  # condition 10
        (1, [0, 0, 1], "leaves its class"),  # condition 11
        (2, [0, 1, 1], "leaves its class"),
        (2, [0, 0, 0], "not held together"),  # condition 12
    ],
)
def test_each_condition_for_k_1_and_2_is_needed(k, classes, reason):
    cycle_and_bridge = 3, pairs("0-1 0-1 1-2")
    certificate = honest(*cycle_and_bridge, 3) | {"classes": np.array(classes)}
    found = check(*cycle_and_bridge, certificate, k)
    assert found is None if reason is None else reason in found


@pytest.mark.parametrize("nodes", [[0], [0, 0, 0]])
def test_each_vertex_has_one_node(nodes):
    n, edges, certificate = by_hand(FOUR, [0, 0], [0, 1])
    assert "one node per" in check(n, edges, certificate | {"nodes": np.array(nodes)})


@pytest.mark.parametrize(
    ("module", "page"),
    [
        ("certificate.py", "certificate.md"),
        ("components.py", "four.md"),
        ("cut_tree.py", "completeness.md"),
    ],
)
def test_code_and_docs_give_the_conditions_the_same_numbers_and_names(module, page):
    code, text = (ROOT / "oracles" / module).read_text(), (ROOT / "docs" / page).read_text()
    in_code = re.findall(r"^def _check_(\d+)_(\w+)", code, re.MULTILINE)
    in_docs = re.findall(r"^(\d+)\. \*\*(.+?)\.\*\*", text, re.MULTILINE)
    assert in_code
    assert in_code == [(number, re.sub("[ -]", "_", name.lower())) for number, name in in_docs]


def test_each_edge_of_the_subgraphs_counts_once():
    n, edges, certificate = by_hand(FOUR, [0, 0], [0, 1])
    for arcs in ([0, 2, 4, 5], [0, 2, 4, 6, 6], [0, 2, 4]):
        assert "listed once" in check(n, edges, certificate | {"subgraph_arcs": np.array(arcs)})


def test_every_arc_of_many_flows_is_looked_at():
    n, edges = 25, ring_of_cliques(5)
    true = honest(n, edges)
    assert len(true["flow_arcs"]) > 4 and check(n, edges, true) is None
    for i in range(len(true["path_arcs"])):
        paths = true["path_arcs"].copy()
        paths[i] ^= 1
        assert check(n, edges, true | {"path_arcs": paths})


def test_paths_may_not_meet_head_on_nor_start_or_go_on_elsewhere():
    def ring(ranks, arc, paths):
        return check(*by_hand(RING, [0] * 3, ranks, {arc: paths}))

    head_on = by_hand(FOUR + " 0-1", [0, 0], [0, 1], {1: [[1], [3], [5], [7, 0, 9]]})
    assert "twice" in check(*head_on)
    assert "not start" in ring([0, 2, 1], 5, [[1], [3], [8], [10]])
    assert "broken" in ring([0, 1, 2], 1, [[1], [3], [4, 8], [6, 1]])


def test_the_first_stand_in_has_two_sources_too():
    cut = {"uppers": [0], "crossings": [(3, 0), (4, 0), (5, 0)]}  # vertex 2 is above this cut
    case = by_hand(HUNG[0], [1, 1, 0], [2, 0, 9, 1, 9], {7: [[0], [2], [4], [15]]}, **cut)
    assert check(*case) is None


def test_only_the_stand_ins_of_an_empty_node_may_have_any_ranks():
    k4 = 4, pairs("0-1 0-2 0-3 1-2 1-3 2-3")
    true = honest(*k4)
    node_of_stand_in = np.column_stack([1 + np.arange(4), true["uppers"]]).ravel()
    for stand_in, node in enumerate(node_of_stand_in):
        ranks = np.full(4 + 8, 9)
        ranks[4 + stand_in] = 0
        assert (check(*k4, true | {"ranks": ranks}) is None) == (node not in true["nodes"])


# The slow tests come last, because mutation testing stops at the first failure.


@pytest.mark.parametrize("k", [1, 2, 4])
def test_of_all_partitions_only_the_true_one_is_accepted(k):
    for n, edges in [*small_graphs(40, 9), *planted_for_four(10, 10)]:
        if n <= 5:
            true, accepted = honest(n, edges, k), set()
            name = "nodes" if k == 4 else "classes"
            size = len(true["levels"]) + len(true.get("uppers", ()))
            tries = product(range(size), repeat=len(true[name])) if size**n < 300 else partitions(n)
            for values in [*tries, true[name]]:
                if check(n, edges, true | {name: np.array(values)}, k) is None:
                    labels = np.array(values)[true["labels"]] if k < 4 else values
                    accepted.add(str(sorted(groups(list(labels)))))
            assert accepted == {str(cuts.solve(n, edges, k).components)}


def trees_without_one_cut(n, edges):
    """Yield the prover's best certificate for each tree that lacks one of the true cuts."""
    base, random = decompose(edges, n=n), np.random.SFC64(0)
    preorder, true = engine.search(base.graph).dfs - 1, honest(n, edges)
    forest = finder.forest_of(base.subgraph_edges, preorder, random)
    found = finder.all_cuts(forest, random)
    for c in range(len(found)):
        parts = base.labels[np.argsort(preorder)]
        tree = finder.cut_tree(forest, np.delete(found, c, axis=0), parts, base.n_components)
        graph = GraphWithCuts(forest.tops, forest.bottoms, tree, base.n_components)
        forged = true | tree._asdict() | prover.prove(graph, 0)
        forged["nodes"], forged["ranks"][:n] = tree.nodes[preorder], forged["ranks"][preorder]
        yield forged


def test_the_best_proof_for_a_tree_that_lacks_a_cut_is_accepted_only_if_the_answer_is_true():
    rejected = 0
    for n, edges in planted_for_four(25, 18):
        for forged in trees_without_one_cut(n, edges):
            if check(n, edges, forged):
                rejected += 1
            else:
                assert by_certificate(n, edges, cuts.solve(n, edges, 4), forged, 4) == PASS
    assert rejected > 10


def test_no_order_of_the_vertices_hides_a_missing_cut():
    """Without flows, only good arcs and majorities can be at fault."""
    no_flows = dict.fromkeys(prover.Paths._fields, np.empty(0, int))
    n_wrong_trees = 0
    for n, edges in [(3, pairs(TIED)), *small_graphs(60, 12)]:
        truth = cuts.solve(n, edges, 4)
        for forged in trees_without_one_cut(n, edges):
            n_vertices = len(forged["ranks"])
            if n_vertices <= 5:
                is_true = sorted(groups(list(forged["nodes"]))) == truth.components
                n_wrong_trees += not is_true
                for ranks in permutations(range(n_vertices)):
                    if check(n, edges, forged | no_flows | {"ranks": np.array(ranks)}) is None:
                        assert is_true
    assert n_wrong_trees >= 5


@pytest.mark.parametrize("name", FIELDS_FOR_FOUR)
def test_no_change_to_one_entry_proves_a_wrong_answer(name):
    true, truth, rejected = honest(*RICH), cuts.solve(*RICH, 4), 0
    for i, value in product(range(true[name].size), [-1, 0, 1, 2, 5, 11, 23, 2**31 - 1]):
        certificate = true | {name: true[name].copy()}
        certificate[name][i] = value
        if check(*RICH, certificate):
            rejected += 1
        elif value != true[name][i]:
            assert by_certificate(*RICH, truth, certificate, 4) == PASS
    assert rejected
