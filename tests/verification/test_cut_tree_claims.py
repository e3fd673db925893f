"""`verify` accepts the true cut tree however it is numbered, and names a missing or false cut."""

import json
from itertools import permutations
from random import Random

import numpy as np
import pytest

import aux3ecc
from aux3ecc import InputError
from aux3ecc.formats.writers import PARTITION_WRITERS
from tests.support import KITE, as_in, pairs, planted_for_four

PRISM = pairs("0-1 1-2 2-0 3-4 4-5 5-3 0-3 1-4 2-5")
RUNGS = [6, 7, 8]


def true_claim(edges, n=None):
    return json.loads(b"".join(PARTITION_WRITERS["json"](aux3ecc.components(edges, 4, n=n))))


def verify(edges, claim, n=None):
    return aux3ecc.verify(edges, claim, n=n, k=4)


def by_ids(claim):
    tree = [{"nodes": cut["nodes"], "edge_ids": cut["edge_ids"]} for cut in claim["cut_tree"]]
    return claim | {"cut_tree": tree}


@pytest.mark.parametrize("left_out", [None, "edges", "edge_ids"])
def test_the_true_tree_is_verified_in_any_order(left_out):
    random = Random(0)
    for n, edges in planted_for_four(15, 25):
        claim = true_claim(edges, n)
        n_components = len(claim["components"])
        order = random.sample(range(n_components), n_components)
        claim["components"] = [claim["components"][c] for c in order]
        random.shuffle(claim["cut_tree"])
        for cut in claim["cut_tree"]:
            nodes = [order.index(x) if x < n_components else 999 - x for x in cut["nodes"]]
            cut["nodes"] = random.sample(nodes, 2)
            cut.pop(left_out, None)
        assert str(verify(edges, claim, n=n)) == "VERIFIED: partition, cut_tree, for k = 4"


def test_any_missing_or_repeated_cut_is_named():
    for n, edges in [(6, PRISM), *planted_for_four(6, 20)]:
        claim = true_claim(edges, n)
        tree = claim["cut_tree"]
        for c, cut in enumerate(tree):
            missing = verify(edges, claim | {"cut_tree": tree[:c] + tree[c + 1 :]}, n=n)
            assert (missing.fault, list(missing.cut)) == ("cut_tree", cut["edge_ids"])
            assert missing.witness.startswith("missing cut")
            assert "2 times" in verify(edges, claim | {"cut_tree": [*tree, cut]}, n=n).witness


def test_of_all_triples_only_the_versions_of_the_cut_are_accepted():
    claim = by_ids(true_claim(KITE))
    [cut] = claim["cut_tree"]
    accepted = set()
    for ids in permutations(range(len(KITE)), 3):
        verdict = verify(KITE, claim | {"cut_tree": [cut | {"edge_ids": list(ids)}]})
        if verdict:
            accepted.add(tuple(sorted(ids)))
        else:
            assert verdict.witness.startswith("false cut")
    assert accepted == {(0, 1, 2), (0, 1, 3)}


def test_a_cut_between_other_nodes_is_rejected():
    claim = true_claim(PRISM)
    for cut in claim["cut_tree"]:
        true_nodes = cut["nodes"]
        for other in set(range(9)) - {true_nodes[1]}:
            cut["nodes"] = [true_nodes[0], other]
            assert "is listed between the nodes" in verify(PRISM, claim).witness
        cut["nodes"] = true_nodes


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"edge_ids": [0, 0, 2]}, "three different edges"),
        ({"edge_ids": [0, 1, 5]}, "three different edges"),
        ({"edges": [[0, 1], [0, 1], [2, 3]]}, "whose ends in this graph"),
        ({"edges": [[0, 1], [0, 1], [2, 9]]}, "not in the graph"),
    ],
)
def test_the_edges_of_a_cut_must_be_those_of_the_graph(change, reason):
    claim = true_claim(KITE)
    claim["cut_tree"][0] |= change
    verdict = verify(KITE, claim)
    assert verdict.fault == "cut_tree" and reason in verdict.witness


@pytest.mark.parametrize(
    "tree",
    [
        None,
        [[0, 1, 2]],
        [{"nodes": [0, 1]}],
        [{"edge_ids": [0, 1, 2]}],
        [{"nodes": [0, 1], "edge_ids": [0, 1]}],
        [{"nodes": [0, True], "edge_ids": [0, 1, 2]}],
        [{"nodes": [0, 1], "edge_ids": [0, 1, -3]}],
        [{"nodes": [0, 1], "edges": [[0, 1]]}],
    ],
)
def test_a_tree_that_cannot_be_read_gets_no_verdict(tree):
    with pytest.raises(InputError, match="cut_tree"):
        verify(KITE, true_claim(KITE) | {"cut_tree": tree})


def test_a_claim_needs_no_format_and_no_k():
    claim = {"components": true_claim(KITE)["components"], "cut_tree": []}
    assert verify(KITE, claim).fault == verify(KITE, claim | {"k": 4}).fault == "cut_tree"
    with pytest.raises(InputError, match="the claim is for k = 4"):
        aux3ecc.verify(KITE, claim | {"k": 4})


def test_cuts_and_subgraphs_are_no_claims():
    for result in (aux3ecc.cuts(KITE), aux3ecc.subgraphs(KITE, 4)):
        with pytest.raises(InputError, match="only components can be verified"):
            verify(KITE, result)


def test_an_unknown_key_of_a_cut_gets_no_verdict():
    claim = true_claim(KITE)
    claim["cut_tree"][0]["weight"] = 3
    with pytest.raises(InputError, match="unknown key 'weight'"):
        verify(KITE, claim)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_tree_for_another_k_gets_no_verdict(k):
    claim = {"components": [{"vertices": list(range(6))}], "cut_tree": []}
    with pytest.raises(InputError, match="the claim has cut_tree"):
        aux3ecc.verify(PRISM, claim, k=k)


def test_the_tree_is_checked_even_if_the_certificate_proves_none():
    aux3ecc.components(PRISM, 4).save_certificate("proof.npz")
    np.savez("old.npz", **dict(np.load("proof.npz"), format="aux3ecc-components-certificate/1"))
    claim = true_claim(PRISM)
    assert "cut_tree" in aux3ecc.verify(PRISM, claim, k=4, certificate="old.npz").covers
    claim["cut_tree"].pop()
    assert aux3ecc.verify(PRISM, claim, k=4, certificate="old.npz").fault == "cut_tree"


def test_a_stored_certificate_proves_the_tree(run, file):
    graph = file("prism.in", as_in(6, PRISM))
    run("components", graph, "-k", 4, "--certificate", "proof.npz")
    claim = true_claim(PRISM)
    command = ("verify", graph, "-", "-k", 4, "--certificate", "proof.npz")
    assert run(*command, stdin=json.dumps(claim)).out.startswith("VERIFIED: partition, cut_tree")
    claim["cut_tree"] = [cut for cut in claim["cut_tree"] if cut["edge_ids"] != RUNGS]
    ran = run(*command, stdin=json.dumps(claim))
    assert ran.code == 1 and "missing cut {0-3, 1-4, 2-5} (edge ids 6, 7, 8)" in ran.out


def test_a_result_claims_its_tree_also_for_another_order_of_the_edges():
    result = aux3ecc.components(PRISM, 4, certify=False)
    assert "cut_tree" in verify(PRISM[::-1], result).covers and verify(PRISM[::-1], result)
    complete_bipartite = [(u, v) for u in range(3) for v in range(3, 6)]  # the same partition
    assert verify(complete_bipartite, result).fault == "cut_tree"
