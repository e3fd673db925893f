"""The checker for k = 3 accepts the true answer, and nothing else.

Mutation testing runs this file. docs/certificate.md defines the terms and numbers the conditions.
"""

from itertools import pairwise, product

import numpy as np
import pytest

from aux3ecc import decompose
from oracles import certificate as checker
from oracles import cuts
from oracles.certificate import find_error
from oracles.panel import by_certificate
from oracles.verdict import PASS, Answer
from tests.support import groups, pairs, partitions, small_graphs

# Two cycles, an auxiliary edge, a bridge, a self-loop and a second connected part.
RICH = 8, pairs("0-1 0-1 1-2 2-0 2-3 3-4 4-5 5-3 4-4 6-7 6-7 7-6")


@pytest.fixture(autouse=True, params=[3, checker.BLOCK])
def _block_size(request, monkeypatch):
    """Run every test in one block of edges, and again in blocks so small that it needs several."""
    monkeypatch.setattr(checker, "BLOCK", request.param)


def honest(n, edges):
    """Return the engine's certificate, with arrays that a test may change."""
    return {name: array.copy() for name, array in decompose(edges, n=n).arrays.items()}


def check(n, edges, certificate):
    return find_error(n, np.array(edges, np.int32).reshape(-1, 2), certificate)


@pytest.mark.parametrize("name", honest(*RICH))
@pytest.mark.parametrize(
    "damage",
    [
        lambda a: None,
        lambda a: a.tolist(),
        lambda a: a[:-1],
        lambda a: a[:0],
        lambda a: np.concatenate([a, a[-1:]]),
        lambda a: a[..., None],
        lambda a: np.array(0),
        lambda a: np.ma.array(a),
        *(lambda a, kind=kind: a.astype(kind) for kind in (float, bool, object, str, "u8", "i1")),
    ],
)
def test_a_malformed_field_is_rejected_without_an_exception(name, damage):
    true = honest(*RICH)
    assert check(*RICH, true) is None
    assert isinstance(check(*RICH, true | {name: damage(true[name])}), str)


@pytest.mark.parametrize(
    ("name", "end"),
    [("labels", 6), ("bridge_arcs", 24), ("cycle_arcs", 24), ("cycle_starts", 6), ("forest", 24)],
)
def test_an_index_is_never_wrapped_or_past_the_end(name, end):
    true = honest(*RICH)
    for value in (-1, end):
        true[name][-1] = value
        assert check(*RICH, true) == f"{name} is out of range"
    true[name][-1] = end - 1
    assert check(*RICH, true) != f"{name} is out of range"


@pytest.mark.parametrize("change", [lambda steps: steps[1:], lambda steps: steps + steps])
def test_a_mapper_that_runs_other_steps_proves_nothing(change):
    n, edges = RICH
    reason = find_error(
        n, np.array(edges), honest(*RICH), mapper=lambda run, steps: map(run, change(steps))
    )
    assert reason == "a step of the check was not run"


def test_the_graph_is_checked_too():
    assert check(7, RICH[1], honest(*RICH)) == "edges is out of range"
    assert find_error(8, np.ravel(RICH[1]), honest(*RICH)) == "edges has the wrong shape"
    assert check(0, [], honest(0, [])) is None


def by_hand(labels, *, levels=None, bridges=(), cycles=(), forest=(), tags=()):
    """Return a certificate with these fields, and no auxiliary edges."""
    fields = {
        "labels": labels,
        "levels": range(max(labels) + 1) if levels is None else levels,
        "bridge_arcs": bridges,
        "cycle_arcs": [arc for cycle in cycles for arc in cycle],
        "cycle_starts": np.cumsum([0, *map(len, cycles)]),
        "forest": forest,
        "tags": tags,
    }
    arrays = {name: np.array(values, int) for name, values in fields.items()}
    no_pairs = np.empty((0, 2), int)
    return arrays | {"auxiliary_edges": no_pairs, "auxiliary_cuts": no_pairs}


def spelling(edge, high):
    """Return the tag that spells the id `edge`, and has `high` as its high half."""
    return high << 32 | (high * high + edge) & 0xFFFFFFFF


TRIPLE, FOUR = "0-1 0-1 0-1", "0-1 0-1 0-1 0-1"

CASES = [
    (TRIPLE, by_hand([0, 0], forest=[0], tags=[1, 2, -3]), None),
    (TRIPLE, by_hand([0, 0], forest=[1], tags=[-1, -2, 3]), None),
    ("0-1 1-0", by_hand([0, 1], cycles=[[0, 2]], forest=[0], tags=[5, 5]), None),
    ("0-0", by_hand([0], tags=[spelling(1, 7)]), None),
    # Condition 1
    (TRIPLE, by_hand([0, 0], forest=[0], tags=[1, 2, -3, 4]), "one tag per edge"),
    (TRIPLE, by_hand([1, 1], forest=[0], tags=[1, 2, -3]), "has no vertex"),
    ("0-1", by_hand([0, 1], cycles=[[0]], forest=[0], tags=[1]), "fewer than two"),
    # Condition 2
    ("0-1", by_hand([0, 1], cycles=[[0, 1]], forest=[0], tags=[0]), "listed twice"),
    (TRIPLE, by_hand([0, 1], cycles=[[0, 3]], forest=[0], tags=[1, 2, -3]), "not the edges"),
    (TRIPLE, by_hand([0, 1], cycles=[[2, 5]], forest=[0], tags=[1, 2, -3]), "not the edges"),
    ("0-1 0-1", by_hand([0, 0], cycles=[[0, 3]], forest=[0], tags=[1, -1]), "not the edges"),
    # Condition 3
    ("0-1 1-2", by_hand([0, 1, 2], cycles=[[0, 2]], forest=[0, 2], tags=[0, 0]), "not close"),
    # Condition 4
    (TRIPLE, by_hand([0, 1], bridges=[0, 2, 4], forest=[0], tags=[0] * 3), "share a head"),
    (FOUR, by_hand([0, 1], cycles=[[0, 3], [5, 6]], forest=[0], tags=[1, -1, 2, -2]), "climb"),
    (
        "0-1 1-0",
        by_hand([0, 1], levels=[0, 0], bridges=[0, 2], tags=[0, 0]),
        "tree arcs do not all climb",
    ),
    # Condition 5
    ("0-1 0-1 1-2 2-0", by_hand([0, 0, 1], cycles=[[4, 6]], tags=[0] * 4), "edges are not"),
    # Condition 6
    ("", by_hand([0, 0]), "more trees"),
    ("0-0", by_hand([0, 0], forest=[0], tags=[1]), "forest's arcs do not all climb"),
    (TRIPLE, by_hand([0, 0, 0], forest=[0, 2], tags=[1, 2, -3]), "forest's arcs share a"),
    (TRIPLE, by_hand([0, 0, 0], forest=[0, 3], tags=[1, 2, -3]), "forest's arcs do not all"),
    # Condition 7
    ("0-1", by_hand([0, 0], forest=[0], tags=[1]), "do not balance"),
    # Condition 8
    ("0-1", by_hand([0, 0], forest=[0], tags=[0]), "tag is zero"),
    # Condition 9
    ("0-1 1-0", by_hand([0, 0], forest=[0], tags=[1, 1]), "tags are equal"),
    ("0-1 0-1", by_hand([0, 0], forest=[0], tags=[1, -1]), "tags are equal"),
    ("0-1 0-1", by_hand([0, 0], forest=[0], tags=[-(2**63)] * 2), "tags are equal"),
]


@pytest.mark.parametrize(("edges", "certificate", "reason"), CASES)
def test_each_condition_is_needed(edges, certificate, reason):
    found = check(len(certificate["labels"]), pairs(edges), certificate)
    assert found is None if reason is None else reason in found


@pytest.mark.parametrize("spelled", range(9))
@pytest.mark.parametrize("at", [(0, 1), (0, 6), (2, 4), (5, 6)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_2_cut_cannot_hide_behind_a_tag_that_spells_an_id(spelled, at, sign):
    edges, tags = [(0, 0)] * 7, [spelling(e, 10 + e) for e in range(7)]
    tag = sign * spelling(spelled, 123_456_789)
    edges[at[0]], edges[at[1]], tags[at[0]], tags[at[1]] = (0, 1), (0, 1), tag, -tag
    assert "tags are equal" in check(2, edges, by_hand([0, 0], forest=[2 * at[0]], tags=tags))


def test_the_engines_tags_need_sorting_only_on_its_spanning_forest():
    """If prover and checker spelled ids differently, every proof would hold, but be slower."""
    n, edges = 2, [(0, 1)] * 20
    true = honest(n, edges)
    assert np.flatnonzero(checker._may_be_repeated(true["tags"])).tolist() == [0]


@pytest.mark.parametrize(
    ("starts", "reason"), [([0], "must end"), ([2], "must begin"), ([1, 2], "must begin")]
)
def test_arcs_outside_every_cycle_are_rejected(starts, reason):
    true = by_hand([0, 1], cycles=[[0, 2]], forest=[0], tags=[5, 5])
    assert reason in check(2, pairs("0-1 1-0"), true | {"cycle_starts": np.array(starts)})


def test_a_wrong_answer_does_not_match_a_true_certificate():
    truth = cuts.solve(*RICH)
    surplus = Answer(truth.components, [*truth.edges, (0, 1)])
    assert by_certificate(*RICH, surplus, honest(*RICH)).status == "wrong-edges"
    assert by_certificate(*RICH, truth, {}).status == "unknown"


# The slow tests come last, because mutation testing stops at the first failure.


def forged(n, edges, labels, true):
    """Return the most convincing certificate for any partition.

    It has the cactus of that partition's quotient, and the forest and tags of the true certificate.
    """
    quotient = [(labels[u], labels[v]) for u, v in edges]
    cactus, ends = honest(max(labels) + 1, quotient), np.ravel(edges).astype(int)
    cycles = [cactus["cycle_arcs"][a:b] for a, b in pairwise(cactus["cycle_starts"])]
    consecutive_arcs = [(cycle[i - 1], cycle[i]) for cycle in cycles for i in range(len(cycle))]
    gaps = [(a, b) for a, b in consecutive_arcs if ends[a ^ 1] != ends[b]]
    return true | {
        "labels": np.array(labels),
        "levels": cactus["levels"][cactus["labels"]],
        **{name: cactus[name] for name in ("bridge_arcs", "cycle_arcs", "cycle_starts")},
        "auxiliary_edges": np.array([(ends[a ^ 1], ends[b]) for a, b in gaps], int).reshape(-1, 2),
        "auxiliary_cuts": np.array(gaps, int).reshape(-1, 2) >> 1,
    }


def test_of_all_partitions_only_the_true_one_is_accepted():
    reasons = set()
    for n, edges in small_graphs(120, 9):
        if n <= 5:
            true = honest(n, edges)
            errors = {tuple(p): check(n, edges, forged(n, edges, p, true)) for p in partitions(n)}
            accepted = [groups(p) for p, reason in errors.items() if reason is None]
            assert accepted == [cuts.solve(n, edges).components]
            reasons |= set(errors.values())
    assert len(reasons) >= 5  # the forgeries get as far as the last condition


@pytest.mark.parametrize("name", honest(*RICH))
def test_no_change_to_one_entry_proves_a_wrong_answer(name):
    true, truth, rejected = honest(*RICH), cuts.solve(*RICH), 0
    for i, value in product(range(true[name].size), [*range(-2, 26), 2**31 - 1, -(2**31)]):
        certificate = true | {name: true[name].copy()}
        certificate[name].flat[i] = value
        if check(*RICH, certificate):
            rejected += 1
        elif value != true[name].flat[i]:
            assert name in ("levels", "forest", "tags")  # the only fields with any freedom
            assert by_certificate(*RICH, truth, certificate) == PASS
    assert rejected
