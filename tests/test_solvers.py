"""The solvers and `verify` have one interface."""

from functools import partial
from inspect import signature

import pytest

import aux3ecc
from aux3ecc import InternalError
from oracles import cuts as oracle
from oracles.verdict import PASS, Answer
from tests.support import KITE, pairs

SOLVERS = [
    aux3ecc.decompose,
    partial(aux3ecc.components, k=4),
    partial(aux3ecc.subgraphs, k=3),
    aux3ecc.cuts,
]
THETA = pairs("0-2 2-1 0-3 3-1 0-4 4-1")  # 0 and 1 share a component, and no subgraph


@pytest.mark.parametrize(
    "name", ["decompose", "components", "subgraphs", "cuts", "augment", "verify", "read"]
)
def test_all_but_the_graph_the_claim_and_k_are_keywords(name):
    parameters = signature(getattr(aux3ecc, name)).parameters.values()
    positional = {p.name for p in parameters if p.kind != p.KEYWORD_ONLY}
    assert positional <= {"graph", "path", "claim", "k"}


def test_a_number_after_the_claim_is_neither_n_nor_k():
    with pytest.raises(TypeError):
        aux3ecc.verify(KITE, [[0, 1], [2], [3]], 4)


@pytest.mark.parametrize("solve", SOLVERS)
def test_each_solver_takes_the_same_keywords(solve):
    assert solve(KITE, n=6).graph.n == 6
    assert solve(KITE).certified and not solve(KITE, certify=False).certified
    assert solve(KITE).oracles == ()
    assert solve(KITE, oracles=True).oracles[0] == ("cuts", "passed", "")
    assert solve(KITE * 20, oracles=True).oracles[0].status == "skipped"


@pytest.mark.parametrize("max_size", [2, 3])
def test_uncertified_cuts_give_the_same_answers(max_size):
    true, bare = (aux3ecc.cuts(KITE, max_size=max_size, certify=c) for c in (True, False))
    assert list(bare) == list(true) and bare.largest(2) == [(2, 3)] and bare.between(0, 3) == (4,)


def test_the_oracle_rejects_a_wrong_list_of_cuts():
    true = [(4,), (2, 3), (0, 1, 2), (0, 1, 3)]
    assert oracle.judge_cuts(4, KITE, true, 4) == PASS
    for wrong in (true[1:], [*true, (4,)], [*true, (0, 4)]):
        assert oracle.judge_cuts(4, KITE, wrong, 4).status == "wrong-edges"


def test_the_oracle_tells_subgraphs_from_components():
    assert oracle.judge_subgraphs(5, THETA, Answer([[0], [1], [2], [3], [4]]), 3) == PASS
    components = Answer([[0, 1], [2], [3], [4]])
    assert oracle.judge_subgraphs(5, THETA, components, 3).status == "wrong-partition"


def test_an_answer_that_the_oracle_rejects_is_not_returned(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(aux3ecc.Cuts, "__iter__", lambda _: iter([(4,)]))
    monkeypatch.setattr(
        "aux3ecc.solvers.subgraphs_of_graph", lambda g, k, _: aux3ecc.components(g, k)
    )
    for solve in SOLVERS[2:]:
        with pytest.raises(InternalError, match="an oracle disagrees"):
            solve(THETA, oracles=True)
