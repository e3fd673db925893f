"""The checker of the cut tree accepts the tree that has each 3-cut once, and no other.

Mutation testing runs this file. docs/completeness.md numbers the conditions.
"""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from aux3ecc import decompose, engine
from aux3ecc.engine.components import partition_graph
from aux3ecc.engine.four import cuts as finder
from aux3ecc.engine.four import tree_prover
from aux3ecc.engine.four.pieces import GraphWithCuts
from aux3ecc.inputs import as_graph
from aux3ecc.results.certificates import CUT_TREE_FIELDS
from oracles import components, cut_tree
from tests.support import pairs, planted_for_four

K4 = 4, pairs("0-1 0-2 0-3 1-2 1-3 2-3")
PRISM = 6, pairs("0-1 1-2 2-0 3-4 4-5 5-3 0-3 1-4 2-5")  # Its rungs separate two empty nodes.


def honest(n, edges):
    """Return the engine's certificate, with arrays that a test may change."""
    result = partition_graph(as_graph(edges, n), 4, prove_tree=True)
    return {name: a.copy() for name, a in {**result.decomposition.arrays, **result.arrays}.items()}


def check(n, edges, certificate):
    return cut_tree.find_error(n, np.array(edges, np.int32).reshape(-1, 2), certificate)


def k4_by_hand(bases, paths, ranks=(2, 0, 1, 3)):
    """Return K4 with a certificate in which cut v leads from the empty root down to vertex v.

    Edge e falls into the segments 3e, 3e + 1 and 3e + 2. The middle one is in the root, where its
    arcs 6e + 2 and 6e + 3 join the stand-ins of its two ends. `ranks` has those of the stand-ins.
    """
    n, edges = K4
    fields = {
        "subgraph_arcs": range(0, 12, 2),
        "nodes": [1, 2, 3, 4],
        "uppers": [0] * 4,
        "crossed": np.repeat(range(6), 2),
        "stand_ins": [stand_in for u, v in edges for stand_in in (2 * u, 2 * v + 1)],
        "ranks": [0] * 4 + [rank for upper in ranks for rank in (9, upper)],
        "flow_arcs": [],
        "path_arcs": [],
        "path_sizes": [],
        "base_arcs": np.reshape(bases, (-1, 3)),
        "base_path_arcs": [arc for path in paths for arc in path],
        "base_path_sizes": list(map(len, paths)),
    }
    return n, edges, honest(n, edges) | {name: np.array(a, int) for name, a in fields.items()}


def arcs(walk):
    """Return the arcs in the root of `k4_by_hand` along a walk such as "012"."""
    steps = [(int(u), int(v)) for u, v in pairwise(walk)]
    return [6 * K4[1].index((min(u, v), max(u, v))) + 2 + (u > v) for u, v in steps]


def with_base(base="0123", paths="02 03 12 13", ranks=(2, 0, 1, 3)):
    return k4_by_hand([arcs(b) for b in base.split()], [arcs(p) for p in paths.split()], ranks)


DIRECT = [arcs(path) for path in ("02", "03", "12", "13")]

CASES = [
    (with_base(), None),
    (with_base(ranks=(2, 1, 0, 2)), None),
    (with_base(paths="13 12 03 02"), None),
    (with_base(paths="102 03 12 13"), None),
    (with_base(paths="023 03 12 13"), None),
    (with_base("3210", "20 21 30 31"), None),
    # Condition 22
    (with_base(paths="02 03 12"), "four paths per base"),
    (with_base(paths="02 03 12 13 13"), "four paths per base"),
    (with_base(paths="02 03 12 1"), "has no arc"),
    # Condition 23
    (k4_by_hand([arcs("01") + arcs("213")], DIRECT), "not a path"),
    (k4_by_hand([arcs("012") + arcs("13")], DIRECT), "not a path"),
    (with_base("0120"), "four different"),
    (with_base("0102"), "four different"),
    (with_base("0121"), "four different"),
    (with_base("", ""), "one base in each"),
    (with_base("0123 0123", "02 03 12 13 02 03 12 13"), "one base in each"),
    # Condition 24
    (with_base(ranks=(1, 0, 1, 3)), "lacks two good arcs"),
    (with_base(ranks=(2, 0, 1, 1)), "lacks two good arcs"),
    (with_base(ranks=(0, 2, 3, 1)), "lacks two good arcs"),
    (with_base(ranks=(9, 9, 9, 9)), "lacks two good arcs"),
    # Condition 25
    (with_base(paths="23 03 12 13"), "not start"),
    (with_base(paths="02 03 12 32"), "not start"),
    (with_base(paths="01 03 12 13"), "not end"),
    (with_base(paths="02 03 12 10"), "not end"),
    (with_base("3210", "01 21 30 31"), "not start"),
    (with_base("3210", "20 21 30 10"), "not start"),
    (with_base("3210", "23 21 30 31"), "not end"),
    (with_base("3210", "20 21 30 32"), "not end"),
    (with_base("1032", "12 13 03 23", (0, 2, 2, 1)), "not start"),
    (with_base("2031", "12 21 03 01", (0, 2, 2, 1)), "not start"),
    (with_base("2031", "20 21 03 01", (0, 2, 2, 1)), "not end"),
    (with_base(paths="02 02 12 13"), "twice"),
    (k4_by_hand([arcs("0123")], [arcs("01") + arcs("23"), *DIRECT[1:]]), "broken"),
]


@pytest.mark.parametrize(("case", "reason"), CASES)
def test_each_condition_is_needed(case, reason):
    found = check(*case)
    assert found is None if reason is None else reason in found


def test_the_earlier_conditions_are_checked_first():
    true = honest(*PRISM)
    assert check(*PRISM, true) is None and check(0, [], honest(0, [])) is None
    assert "tag" in check(*PRISM, true | {"tags": 0 * true["tags"]})
    assert "not precede" in check(*PRISM, true | {"uppers": 0 * true["uppers"] + 1})


@pytest.mark.parametrize("name", CUT_TREE_FIELDS)
def test_a_malformed_field_is_rejected_without_an_exception(name):
    true = honest(*PRISM)
    a = true[name]
    longer = np.concatenate([a, a[-1:]])
    for damaged in (None, a.tolist(), a[:-1], a[:0], longer, a[:, None], a.astype(float)):
        assert isinstance(check(*PRISM, true | {name: damaged}), str)


def test_an_index_is_never_wrapped_or_past_the_end():
    n, edges, true = with_base()
    n_segments = 18
    ends = dict(zip(CUT_TREE_FIELDS, [2 * n_segments, 2 * n_segments, n_segments + 1], strict=True))
    for name, end in ends.items():
        for value, inside in ((-1, False), (end, False), (end - 1, True)):
            changed = true[name].copy()
            changed.flat[-1] = value
            assert (check(n, edges, true | {name: changed}) == f"{name} is out of range") != inside


def test_the_bases_may_be_in_any_order_and_each_needs_its_own_flow():
    true = honest(*PRISM)
    split = true["base_path_sizes"][:4].sum()
    other_flows = {
        "base_path_arcs": np.roll(true["base_path_arcs"], -split),
        "base_path_sizes": np.roll(true["base_path_sizes"], 4),
    }
    assert check(*PRISM, true | other_flows | {"base_arcs": true["base_arcs"][::-1]}) is None
    assert "not start" in check(*PRISM, true | other_flows)


def test_the_last_rank_excuses_no_stand_in_of_a_node_with_a_vertex():
    n, edges, certificate = with_base()
    for v in range(n):
        ranks = certificate["ranks"].copy()
        ranks[v] = ranks.max()  # Its node's stand-in then has no arc to an earlier vertex.
        changed = certificate | {"ranks": ranks}
        assert components.find_error(n, np.array(edges, np.int32), 4, changed) is None
        assert "lacks two good arcs" in check(n, edges, changed)


def test_a_cut_that_is_listed_twice_is_rejected():
    """The node between the copies has two stand-ins, which is too few for a base."""
    n, edges = 2, pairs("0-1 0-1 0-1")
    fields = {
        "subgraph_arcs": [0, 2, 4],
        "nodes": [0, 2],
        "uppers": [0, 1],
        "crossed": [0, 0, 1, 1, 2, 2],
        "stand_ins": [1, 3] * 3,
        "ranks": [0, 0, 0, 9, 9, 9],
    }
    twice = honest(n, edges) | {name: np.array(a) for name, a in fields.items()}
    assert components.find_error(n, np.array(edges, np.int32), 4, twice) is None
    assert "one base in each" in check(n, edges, twice)
    there_and_back = {
        "base_arcs": np.array([[2, 9, 14]]),
        "base_path_arcs": np.array([2, 8, 14, 3]),
        "base_path_sizes": np.ones(4, int),
    }
    assert "four different" in check(n, edges, twice | there_and_back)


class Forger:
    """Makes the prover's best proof for a tree with other cuts than the true ones."""

    def __init__(self, n, edges):
        self.n, self.edges = n, edges
        self.base, random = decompose(edges, n=n), np.random.SFC64(0)
        self.preorder = engine.search(self.base.graph).dfs - 1
        self.forest = finder.forest_of(self.base.subgraph_edges, self.preorder, random)
        self.true_cuts = finder.all_cuts(self.forest, random)
        self.true = honest(n, edges)

    def proof_for(self, cuts):
        n_roots, preorder = self.base.n_components, self.preorder
        tree = finder.cut_tree(self.forest, cuts, self.base.labels[np.argsort(preorder)], n_roots)
        graph = GraphWithCuts(self.forest.tops, self.forest.bottoms, tree, n_roots)
        forged = self.true | tree._asdict() | tree_prover.prove(graph, 0)
        forged["nodes"], forged["ranks"][: self.n] = tree.nodes[preorder], forged["ranks"][preorder]
        return forged


def test_the_conditions_for_the_partition_notice_no_missing_cut_of_the_prism():
    n, edges = PRISM
    forger = Forger(n, edges)
    proofs = [forger.proof_for(np.delete(forger.true_cuts, c, axis=0)) for c in range(7)]
    for proof in proofs:
        assert components.find_error(n, np.array(edges, np.int32), 4, proof) is None
        assert check(n, edges, proof)


# The slow tests come last, because mutation testing stops at the first failure.

CUBIC = [(10, list(nx.random_regular_graph(3, 10, seed).edges)) for seed in range(6)]


def test_a_tree_with_any_one_cut_removed_is_rejected():
    n_rejected = 0
    for n, edges in [K4, PRISM, *CUBIC, *planted_for_four(25, 24)]:
        forger = Forger(n, edges)
        assert check(n, edges, forger.proof_for(forger.true_cuts)) is None
        for c in range(len(forger.true_cuts)):
            assert check(n, edges, forger.proof_for(np.delete(forger.true_cuts, c, axis=0)))
            n_rejected += 1
    assert n_rejected > 100
