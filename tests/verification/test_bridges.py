"""`verify` on a claim that is a list of bridges."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from aux3ecc import InputError, components, decompose, verify
from oracles import cuts
from tests.support import KITE, small_graphs


def test_only_the_true_list_passes_and_each_other_gets_a_witness():
    for n, edges in small_graphs(40, 6):
        multigraph = nx.MultiGraph(list(map(tuple, edges)))
        true = {frozenset(pair) for pair in nx.bridges(multigraph)}
        pairs = sorted({tuple(sorted(edge)) for edge in edges if edge[0] != edge[1]})
        for claim in (c for size in range(len(pairs) + 1) for c in combinations(pairs, size)):
            verdict = verify(edges, claim, n=n, bridges=True)
            assert bool(verdict) == (set(map(frozenset, claim)) == true)
            if not verdict:
                u, v = verdict.vertices
                side = cuts.sides_without(n, edges, verdict.cut)
                if (u, v) in claim:
                    assert len(verdict.paths) == 2 and not set.intersection(
                        *map(set, verdict.paths)
                    )
                else:
                    assert len(verdict.cut) == 1 and side[u] != side[v]


@pytest.mark.parametrize(
    ("claim", "code", "shown"),
    [
        ("1\n3 2\n", 0, "VERIFIED: bridges\n"),
        ("0\n", 1, "no bridge is listed between 2 and 3, but removing 1 edge"),
        ("2\n2 3\n3 2\n", 1, "listed 2 times"),
        ("2\n2 3\n0 3\n", 1, "no such edge"),
        ("2\n2 3\n3 3\n", 1, "a self-loop cuts nothing"),
        ("2\n2 3\n3 4\n", 1, "vertex 4 is not in the graph"),
        ("", 2, "expected the number of bridges"),
        ("2 3\n", 2, "the two ends of 2 bridges"),
        ("1\n2 3\n0 1\n", 2, "found 4 fields"),
    ],
)
def test_a_claim_in_a_file(run, file, claim, code, shown):
    graph = file("kite.in", "4 6\n0 1\n0 1\n1 2\n2 0\n2 3\n3 3\n")
    done = run("verify", "--bridges", graph, file("claim", claim))
    assert done.code == code and shown in done.out + done.err


def test_names_iterators_and_certificates():
    graph = nx.Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d e")])
    assert verify(graph, nx.bridges(graph), bridges=True).covers == ("bridges",)
    decompose(graph).save_certificate("proof")
    assert verify(graph, [("d e", "c")], bridges=True, certificate="proof")
    assert verify(graph, [], bridges=True, certificate="proof").fault == "bridges"


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_a_certificate_for_any_k_proves_the_bridges(k):
    components(KITE, k).save_certificate("proof.npz")
    assert verify(KITE, [(2, 3)], bridges=True, certificate="proof.npz")
    assert verify(KITE, [], bridges=True, certificate="proof.npz").fault == "bridges"

    hiding_the_bridge = dict(np.load("proof.npz"), bridge_arcs=np.empty(0, np.int32))
    np.savez("forged.npz", **hiding_the_bridge)
    assert verify(KITE, [], bridges=True, certificate="forged.npz").fault == "certificate"


def test_a_certificate_with_an_unknown_k_is_refused():
    components(KITE, 2).save_certificate("proof.npz")
    np.savez("forged.npz", **dict(np.load("proof.npz"), k=7))
    with pytest.raises(InputError, match="its k is 7"):
        verify(KITE, [(2, 3)], bridges=True, certificate="forged.npz")


def test_no_verdict_rests_on_a_guess_at_the_first_vertex(run, file):
    graph, claim = file("g.in", "3 1\n1 2\n"), file("claim", "1\n1 2\n")
    assert run("verify", "--bridges", graph, claim).code == 0
    assert "--first-vertex" in run("verify", "--bridges", "--one-based", graph, claim).err
    assert run("verify", "--bridges", "--one-based", graph, claim).code == 2


@pytest.mark.parametrize(
    "options",
    [{"k": 1}, {"k": 4}, {"aux": True}, {"labels": True}, {"oracles": True}, {"edges": []}],
)
def test_options_for_components_are_refused(options):
    with pytest.raises(InputError, match="bridges=True"):
        verify(KITE, [(2, 3)], bridges=True, **options)


@pytest.mark.parametrize("claim", [[4], [(2, 3, 0)], {2: 3}, decompose(KITE)])
def test_a_claim_that_is_not_pairs_is_refused(claim):
    with pytest.raises(InputError):
        verify(KITE, claim, bridges=True)
