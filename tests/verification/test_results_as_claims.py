"""A Decomposition or a Partition can be the claim, and gets no more trust than any other claim."""

import json
import pickle
from random import Random

import networkx as nx
import numpy as np
import pytest

from aux3ecc import Decomposition, InputError, components, decompose, read, verify
from aux3ecc.formats.writers import WRITERS
from oracles import cuts
from tests.support import KITE, groups, pairs, small_graphs

BOWTIE = pairs("0-1 1-2 2-0 2-3 3-4 4-2")


def as_document(result):
    return json.loads(b"".join(WRITERS["json"](result)))


def test_a_decomposition_is_checked_in_full_and_the_verdict_says_what_is_left():
    assert str(verify(KITE, decompose(KITE), aux=True)) == (
        "VERIFIED: partition, edges, bridges, cycles\n"
        "not checked: auxiliary_cuts, edge ids, the order of any list, the result's certificate"
    )


def test_a_partition_claims_its_partition_and_its_cut_tree():
    assert str(verify(KITE, components(KITE, 4), k=4)) == (
        "VERIFIED: partition, cut_tree, for k = 4\n"
        "not checked: counts, decomposition, edge ids, the order of any list, "
        "the result's certificate"
    )


@pytest.mark.parametrize("certify", [True, False])
def test_every_true_result_and_its_vertex_sets_are_verified(certify):
    for n, edges in [(0, []), *small_graphs(30, 12)]:
        results = [components(edges, k, n=n, certify=certify) for k in (1, 2, 3, 4)]
        for result in [decompose(edges, n=n, certify=certify), *results]:
            assert verify(edges, result, n=n, k=result.k)
            assert verify(edges, result.vertex_sets(), n=n, k=result.k)


def test_vertex_sets_state_no_k_so_they_are_judged_for_the_k_given():
    verdict = verify(KITE, components(KITE, 2).vertex_sets())
    assert (verdict.fault, verdict.k) == ("partition", 3)


@pytest.mark.parametrize(
    "names", ["abcd", [30, 20, 10, 0], [(0, 1), frozenset("x"), 1.5, -1], [1, "1", 2, "2"]]
)
def test_vertices_may_have_any_names(names):
    edges = [(names[u], names[v]) for u, v in KITE]
    assert verify(edges, decompose(edges), aux=True)
    assert verify(edges, decompose(edges).vertex_sets())
    assert "is not in the graph" in verify(edges, decompose(KITE)).witness


def test_the_order_of_vertices_and_edges_does_not_matter():
    random = Random(0)
    for n, edges in small_graphs(30, 12):
        shuffled = nx.empty_graph(random.sample(range(n), n), nx.MultiGraph)
        shuffled.add_edges_from(random.sample(edges, len(edges)))
        assert verify(edges, decompose(shuffled), n=n, aux=True)
        assert verify(shuffled, components(edges, 4, n=n), k=4)


def test_vertices_are_matched_by_name_and_not_by_number():
    """Both graphs have the same array of edges, so their results have the same arrays."""
    graph = [("a", "b")] * 3 + [("b", "c")]
    other = [("c", "b")] * 3 + [("b", "a")]
    assert np.array_equal(decompose(graph).edges, decompose(other).edges)
    assert verify(graph, decompose(other)).fault == "partition"


def test_a_result_of_another_graph_gets_the_verdict_of_its_json():
    faults = set()
    for n, edges in small_graphs(40, 10):
        for i in range(len(edges)):
            other = edges[:i] + edges[i + 1 :]
            result = decompose(other, n=n)
            verdict, expected = verify(edges, result, n=n), verify(edges, as_document(result), n=n)
            assert (verdict.fault, verdict.witness) == (expected.fault, expected.witness)
            faults.add(verdict.fault)
    assert faults >= {None, "partition", "edges", "bridges"}


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_a_partition_of_another_graph_is_verified_only_if_it_is_the_true_one(k):
    for n, edges in small_graphs(30, 10):
        result = components(edges[1:], k, n=n)
        is_true = groups(result.labels.tolist()) == cuts.solve(n, edges, k).components
        verdict = verify(edges, result, n=n, k=k)
        assert (verdict.fault != "partition") == is_true
        assert verdict.fault in {None, "partition"} or (k, verdict.fault) == (4, "cut_tree")


def test_a_result_with_other_vertices_is_rejected():
    assert verify(KITE, decompose(KITE), n=5).witness == "vertex 4 is missing"
    assert verify(KITE, decompose(KITE, n=5)).witness == "vertex 4 is not in the graph"


def test_a_result_for_another_k_gets_no_verdict_even_if_the_partitions_agree():
    path = pairs("0-1 1-2")
    with pytest.raises(InputError, match="is for k = 4, and not for k = 3; say k=4"):
        verify(path, components(path, 4))
    with pytest.raises(InputError, match="say k=3"):
        verify(path, decompose(path), k=4)


def test_aux_needs_a_decomposition():
    partition = components(KITE, 3)
    assert "lists no subgraph edges" in verify(KITE, partition, aux=True).witness
    assert verify(KITE, partition.decomposition, aux=True)
    for k in (3, 4):
        with pytest.raises(InputError):
            verify(KITE, components(KITE, 4), k=k, aux=True)


@pytest.mark.parametrize(
    ("options", "said"), [({"edges": []}, "edges= goes"), ({"labels": True}, "out labels=True")]
)
def test_options_for_other_kinds_of_claim_are_refused(options, said):
    with pytest.raises(InputError, match=said):
        verify(KITE, decompose(KITE), **options)


def test_the_other_options_work_with_a_result(file):
    result = pickle.loads(pickle.dumps(decompose(KITE)))
    result.save_certificate("proof")
    assert verify(KITE, result, certificate="proof", oracles=True).oracles
    assert verify(KITE, decompose([(u + 1, v + 1) for u, v in KITE]), one_based=True)
    graph = read(file("g.in", "3 1\n1 2\n"))
    assert verify(graph, decompose(graph))
    with pytest.raises(InputError, match="first_vertex="):
        verify(graph, decompose(read("g.in", first_vertex=1)))


def test_a_forged_result_is_rejected_though_it_says_certified():
    true = decompose(KITE)
    forged = Decomposition(true.graph, {**true.arrays, "labels": np.array([0, 1, 1, 2])}, True)
    assert forged.certified and verify(KITE, forged).cut == (2, 3)


@pytest.mark.parametrize("used_first", [False, True])
@pytest.mark.parametrize(
    ("edges", "attribute", "value", "fault"),
    [
        (KITE, "labels", [0, 0, 0, 1], "partition"),
        (KITE, "labels", [0, 1, 2, 3], "partition"),
        (KITE, "labels", [0, 0, 2, 3], "partition"),
        (KITE, "kept_ids", [0], "edges"),
        (KITE, "auxiliary_edges", [[0, 1], [0, 1]], "edges"),
        (KITE, "auxiliary_edges", [[0, 2]], "edges"),
        (KITE, "bridge_ids", [4, 4], "bridges"),
        (BOWTIE, "cycle_ids", [0, 1, 3, 2, 4, 5], "cycles"),
        (BOWTIE, "cycle_starts", [0, 6], "cycles"),
    ],
)
def test_a_changed_attribute_is_rejected(edges, attribute, value, fault, used_first):
    result = decompose(edges)
    if used_first:  # This fills its caches with the true values.
        as_document(result)
    setattr(result, attribute, np.array(value))
    assert verify(edges, result).fault == fault


def test_a_changed_partition_is_rejected():
    result = components(KITE, 2)
    result.k = 3
    assert verify(KITE, result).fault == "partition"


def test_the_usual_slips_get_advice_that_works(file):
    result = decompose(KITE)
    for claim, options, advice in [
        (result.labels, {}, "add labels=True"),
        (result.labels, {"labels": result.labels}, "add labels=True"),
        (result, {"certificate": True}, "takes the path"),
    ]:
        with pytest.raises(InputError, match=advice):
            verify(KITE, claim, **options)
    assert verify(KITE, result.labels, labels=True)
    assert "leave out one_based=True" in verify(KITE, result, one_based=True).help
    from_one = file("claim", "3\n2 1 2\n1 3\n1 4\n")
    assert "add one_based=True" in verify(KITE, from_one).help
    assert verify(KITE, from_one, one_based=True)
