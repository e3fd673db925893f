"""The maximal k-edge-connected subgraphs. fuzz/test_cuts.py holds them to the definition too."""

import json
import pickle

import networkx as nx
import pytest

import aux3ecc
from aux3ecc import InputError
from aux3ecc.engine import subgraphs as module
from tests.support import EXAMPLE, KITE


@pytest.mark.parametrize("seed", range(6))
def test_they_are_what_networkx_finds(seed, engine_mode):
    graph = nx.random_partition_graph([7] * 5, 0.7, 0.03, seed=seed)
    for k in (1, 2, 3, 4):
        found = aux3ecc.subgraphs(graph, k)
        assert found.certified and found.n_components == len(found.components())
        assert sorted(map(sorted, found.components())) == sorted(
            map(sorted, nx.k_edge_subgraphs(graph, k))
        )


def count_rounds(monkeypatch, edges, k):
    rounds, partition_graph = [], module.partition_graph
    monkeypatch.setattr(
        module, "partition_graph", lambda *args: rounds.append(1) or partition_graph(*args)
    )
    return aux3ecc.subgraphs(edges, k).n_components, len(rounds)


def test_a_chain_of_low_degrees_takes_one_round(monkeypatch):
    strip = [(v, v + step) for v in range(100) for step in (1, 2) if v + step < 100]
    assert count_rounds(monkeypatch, strip, 3) == (100, 1)


def test_a_strip_of_blocks_takes_many_rounds(monkeypatch):
    """This is the worst case of the docs: each round peels off only the blocks at the two ends."""
    strip = [(2 * v, 2 * (v + step)) for v in range(40) for step in (1, 2) if v + step < 40]
    blocks = [(2 * v, 2 * v + 1) for v in range(40)] * 3
    n_subgraphs, n_rounds = count_rounds(monkeypatch, strip + blocks, 3)
    assert n_subgraphs == 40 and n_rounds >= 20


def test_the_result():
    result = aux3ecc.subgraphs(KITE, 3, n=5, certify=False)
    assert (result.labels.tolist(), result.certified) == ([0, 1, 2, 3, 4], False)
    assert pickle.loads(pickle.dumps(result)).components() == result.components()
    assert aux3ecc.subgraphs([], 4).components() == []
    with pytest.raises(InputError, match="k must be 1, 2, 3 or 4"):
        aux3ecc.subgraphs(KITE, 5)


def test_the_command(run):
    command = ("components", EXAMPLE, "-k", 3, "--subgraphs")
    expected = aux3ecc.subgraphs(aux3ecc.read(EXAMPLE), 3).components()
    document = json.loads(run(*command, "--to", "json").out)
    assert [c["vertices"] for c in document["components"]] == expected
    assert run(*command, "--to", "partition").out.startswith(f"{len(expected)}\n")
    assert run(*command, "--certificate", "proof.npz").code == 2


def test_their_json_is_not_taken_for_a_claim_about_components(run):
    written = run("components", EXAMPLE, "-k", 3, "--subgraphs", "--to", "json").out
    ran = run("verify", EXAMPLE, "-", stdin=written)
    assert ran.code == 2 and "this lists maximal subgraphs" in ran.err
