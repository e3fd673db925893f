"""The verified checker and the NumPy checkers give the same verdict, by the same condition.

The proof shows only that the verified checker accepts nothing false. These tests show that it
accepts what is true, and carry some of that trust over to the NumPy checkers.
"""

import re
import subprocess
import traceback
from random import Random
from unittest.mock import patch

import numpy as np
import pytest

import aux3ecc
from aux3ecc.graph import Graph
from aux3ecc.harness import corpus
from aux3ecc.inputs import as_graph
from aux3ecc.results.certificates import CUT_TREE_FIELDS, claims_cut_tree
from aux3ecc.verification import lean
from oracles import certificate as for_three
from oracles import components, cut_tree, lower_bound
from tests.oracles import test_certificate as three
from tests.oracles import test_components as four
from tests.oracles import test_cut_tree as tree
from tests.oracles.test_lower_bound import FORGED, PATH, random_proofs
from tests.support import (
    NEEDS_LEAN,
    pairs,
    partitions,
    planted_for_four,
    ring_of_cliques,
    small_graphs,
)

pytestmark = NEEDS_LEAN

# Each is k, and whether the certificate proves the cut tree.
KINDS = [(1, False), (2, False), (3, False), (4, False), (4, True)]


def honest(n, edges, k, prove_tree=False):
    return tree.honest(n, edges) if prove_tree else four.honest(n, edges, k)


def failed_in_numpy(graph, k, certificate):
    """The first condition that fails, in a list, by the name of the function that raised."""
    failed = []

    def record(*_):
        names = " ".join(frame.f_code.co_name for frame, _ in traceback.walk_stack(None))
        failed.extend(map(int, re.findall(r"\b_check_(\d+)_", names)[-1:]))

    with patch.object(for_three.Rejected, "__init__", record):
        if claims_cut_tree(certificate):
            reason = cut_tree.find_error(graph.n, graph.edges, certificate)
        else:
            reason = components.find_error(graph.n, graph.edges, k, certificate)
    assert (reason is None) == (not failed)
    return failed[:1]


def judge(n, edges, certificate, k=4):
    """The conditions that fail in Lean, once NumPy is seen to agree on the first."""
    graph = Graph(n, np.array(edges, np.int32).reshape(-1, 2))
    failed = lean.failed_conditions(graph, k, certificate)
    assert failed[:1] == failed_in_numpy(graph, k, certificate), (n, edges, k, certificate)
    return failed


@pytest.mark.parametrize(("k", "prove_tree"), KINDS)
def test_both_accept_the_engines_certificates(k, prove_tree):
    saved = [(case.graph.n, case.graph.edges) for case in corpus.read_folder(corpus.SHIPPED)]
    made = [(0, []), (50, ring_of_cliques(10)), *small_graphs(60, 40), *planted_for_four(40, 200)]
    assert saved
    for n, edges in saved + made:
        assert judge(n, edges, honest(n, edges, k, prove_tree), k) == []


def for_k_3(text, *args, **fields):
    certificate = three.by_hand(*args, **fields)
    return len(certificate["labels"]), pairs(text), certificate, 3


def for_k_2(classes):
    n, edges = 3, pairs("0-1 0-1 1-2")
    return n, edges, honest(n, edges, 3) | {"classes": np.array(classes)}, 2


def with_open_cycle():
    """A cycle of three edges is listed out of order, with the auxiliary edges that this implies."""
    fields = {"cycles": [[0, 4, 2]], "levels": [1, 2, 0], "forest": [0, 2], "tags": [1, 1, 1]}
    n, edges, certificate, k = for_k_3("0-1 1-2 2-0", [0, 1, 2], **fields)
    gaps = {"auxiliary_edges": [[2, 0], [1, 2], [0, 1]], "auxiliary_cuts": [[1, 0], [0, 2], [2, 1]]}
    return n, edges, certificate | {name: np.array(rows) for name, rows in gaps.items()}, k


def with_cuts_out_of_order():
    """The true tree is a path of two cuts, and the lower one is listed first."""
    text, downward = "0-1 0-1 0-1 1-2 1-2 1-2", [(e, 3 if e < 3 else 1) for e in range(6)]
    return four.by_hand(text, [0, 2, 1], [0] * 7, (), [2, 0], downward)


TRIPLE, FOUR, RING = three.TRIPLE, three.FOUR, four.RING

ONLY_ONE_FAILS = {
    1: for_k_3(TRIPLE, [0, 0], forest=[0], tags=[1, 2, -3, 4]),
    2: for_k_3(TRIPLE, [0, 1], cycles=[[0, 3]], forest=[0], tags=[1, 2, -3]),
    3: with_open_cycle(),
    4: for_k_3("0-1", [0, 1], levels=[0, 0], bridges=[0], forest=[0], tags=[0]),
    5: for_k_3("0-1 0-1 1-2 2-0", [0, 0, 1], cycles=[[4, 6]], forest=[0, 4], tags=[1, 2, 3, 3]),
    6: for_k_3("", [0, 0]),
    7: for_k_3("0-1", [0, 0], forest=[0], tags=[1]),
    8: for_k_3("0-1", [0, 0], forest=[0], tags=[0]),
    9: for_k_3("0-1 0-1", [0, 0], forest=[0], tags=[1, -1]),
    10: for_k_2([0, 0, 3]),
    11: for_k_2([0, 1, 1]),
    12: for_k_2([0, 0, 0]),
    13: four.by_hand(FOUR, [0, 0], [0, 1], {1: [[1], [3], [5, 7], []]}),
    14: with_cuts_out_of_order(),
    15: four.by_hand(FOUR, [0, 1], [0] * 4, (), [0], [*four.DOWNWARD, (3, 1)]),
    16: four.by_hand(FOUR, [0, 1], [0] * 4, (), [0], four.DOWNWARD),
    17: four.by_hand(TRIPLE, [0, 0], [0, 1]),
    18: four.by_hand(TRIPLE, [0, 1], [-1] * 4, (), [0], four.DOWNWARD),
    19: four.by_hand(RING, [0] * 3, [0, 1, 2], {1: [[1], [3], [8], [10]]}),
    20: four.by_hand(f"{FOUR} 0-1", [0, 0], [0, 1], {1: [[1], [3], [5], [7, 9]]}),
    21: four.by_hand(TRIPLE, [0, 0], [0, 1], {1: [[1], [3], [5], [5]]}),
    22: tree.with_base(paths="02 03 12 1"),
    23: tree.with_base("0123 0123", "02 03 12 13 02 03 12 13"),
    24: tree.with_base(ranks=(9, 9, 9, 9)),
    25: tree.with_base(paths="02 02 12 13"),
}


@pytest.mark.parametrize("number", range(1, 26))
def test_each_condition_rejects_a_certificate_that_meets_all_the_others(number):
    assert judge(*ONLY_ONE_FAILS[number]) == [number]


def test_both_agree_on_the_cases_of_the_numpy_checkers():
    for text, certificate, reason in three.CASES:
        assert bool(judge(len(certificate["labels"]), pairs(text), certificate, 3)) == bool(reason)
    for case, reason in four.CASES + tree.CASES:
        assert bool(judge(*case)) == bool(reason)


def mutated(certificate, random):
    """A copy with one small change to one of the fields."""
    name = random.choice(sorted(name for name, array in certificate.items() if array.size))
    array = certificate[name].astype(np.int64)
    i, j = random.randrange(array.size), random.randrange(array.size)
    match random.randrange(6):
        case 0:
            array.flat[i] ^= 1
        case 1:
            array.flat[i] = array.flat[j]
        case 2:
            array.flat[i], array.flat[j] = array.flat[j], array.flat[i]
        case 3:
            array.flat[i] = random.randrange(-1, 2 * array.size + 1)
        case 4:
            array.flat[i] = random.choice([0, -array.flat[i], 2**31, 2**63 - 1, -(2**63)])
        case 5:
            array = np.resize(array, (len(array) + random.choice([-1, 1]), *array.shape[1:]))
    return certificate | {name: array}


@pytest.mark.parametrize(
    ("k", "prove_tree", "conditions"),
    [
        (1, False, {10, 11}),
        (2, False, {10, 11, 12}),
        (3, False, set(range(1, 10))),
        (4, False, set(range(13, 22))),
        (4, True, set(range(22, 26))),
    ],
)
def test_both_agree_on_mutated_certificates(k, prove_tree, conditions):
    random, verdicts = Random(k), []
    graphs = [three.RICH, four.RICH, tree.PRISM, (10, ring_of_cliques(2)), *tree.CUBIC]
    for n, edges in [*graphs, *small_graphs(10, 14), *planted_for_four(10, 24)]:
        true = honest(n, edges, k, prove_tree)
        # Most changes go to the fields that this kind adds, since the others are checked first.
        own = {name: true[name] for name in true.keys() - honest(n, edges, 3).keys()}
        for _ in range(40):
            fields = mutated(own if any(a.size for a in own.values()) else true, random)
            if random.random() < 0.3:
                fields = mutated(true | fields, random)
            verdicts.append(judge(n, edges, true | fields, k))
    assert [] in verdicts and conditions <= {number for failed in verdicts for number in failed}


def test_both_agree_on_the_best_certificate_for_each_partition():
    n_rejected = 0
    for n, edges in small_graphs(80, 9):
        if n <= 5:
            true = honest(n, edges, 3)
            verdicts = [judge(n, edges, three.forged(n, edges, p, true), 3) for p in partitions(n)]
            assert verdicts.count([]) == 1
            n_rejected += len(verdicts) - 1
    assert n_rejected > 500


def test_both_agree_on_the_best_proof_for_a_tree_that_lacks_a_cut():
    partition_holds = []
    for n, edges in [tree.K4, tree.PRISM, *tree.CUBIC, *planted_for_four(25, 24)]:
        forger = tree.Forger(n, edges)
        for cut in range(len(forger.true_cuts)):
            forged = forger.proof_for(np.delete(forger.true_cuts, cut, axis=0))
            assert judge(n, edges, forged)
            without_bases = {name: a for name, a in forged.items() if name not in CUT_TREE_FIELDS}
            partition_holds.append(not judge(n, edges, without_bases))
    assert set(partition_holds) == {True, False}


@pytest.mark.parametrize(("k", "prove_tree"), KINDS[1:])
def test_a_malformed_field_fails_a_format(k, prove_tree):
    true = honest(*four.RICH, k, prove_tree)
    for name, a in true.items():
        wrong_types = [a.astype(kind) for kind in (float, bool, str, "u8", "i1")]
        for damaged in (None, np.array(0), a[..., None], np.ma.array(a), *wrong_types):
            assert judge(*four.RICH, true | {name: damaged}, k) in ([1], [10], [13], [22])


def test_the_graph_and_k_are_checked_too():
    n, edges = three.RICH
    true = honest(n, edges, 3)
    assert judge(n - 1, edges, true, 3) == judge(2**40, edges, true, 3) == [1]
    assert [lean.failed_conditions(as_graph(edges), k, true) for k in (0, 5)] == [[1], [1]]


def test_damaged_input_is_rejected_without_a_panic():
    n, edges = tree.PRISM
    whole, random = lean.encode(as_graph(edges), 4, honest(n, edges, 4, True)), Random(0)
    cut_off = [whole[: random.randrange(len(whole))] for _ in range(100)]
    headers = [b"\xff\n", b"n -1\n", b"n 1 x\n", b"n %d\n" % 10**30, b"edges %d 0\n" % 10**30]
    for damaged in [b"", random.randbytes(999), *cut_off, *(whole + line for line in headers)]:
        done = subprocess.run([lean.program()], input=damaged, capture_output=True)
        assert (done.returncode, done.stdout, done.stderr) == (1, b"rejected 1\n", b"")


@pytest.mark.parametrize("k", [2, 4])
def test_a_long_cycle_and_a_deep_cut_tree_do_not_fill_the_stack(k):
    """On a path with each edge doubled, one more edge from end to end crosses every cut."""
    ring = np.column_stack([np.arange(300_000), np.roll(np.arange(300_000), 1)])
    edges = ring if k == 2 else np.concatenate([ring, ring[1:]])
    assert judge(len(ring), edges, honest(len(ring), edges, k, prove_tree=k == 4), k) == []


@pytest.mark.parametrize(("k", "forged", "condition", "_reason"), FORGED)
def test_a_forged_lower_bound_fails_its_condition(k, forged, condition, _reason):
    assert lean.failed_conditions(as_graph(PATH), k, forged)[0] == condition


def test_both_accept_the_same_lower_bounds():
    verdicts = set()
    for n, edges, k, proof, _ in random_proofs(120):
        is_accepted = lower_bound.find_error(n, edges, k, proof) is None
        assert (lean.failed_conditions(Graph(n, edges), k, proof) == []) == is_accepted
        verdicts.add(is_accepted)
    assert verdicts == {True, False}


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_lean_confirms_new_edges(k):
    for n, edges in small_graphs(10, 20):
        verdict = aux3ecc.verify(edges, aux3ecc.augment(edges, k, n=n), k=k, n=n, lean=True)
        assert verdict and "the lower bound" in verdict.lean
