"""No verdict rests on a guess about where the vertex numbers of a .in file start."""

from itertools import product

import pytest

from aux3ecc import InputError, decompose, read, verify
from oracles import cuts
from tests.support import KITE, as_in, groups, partitions, small_graphs

TRIPLE = "3 3\n1 2\n1 2\n1 2\n"
TRUE_FROM_ONE, WRONG_FROM_ONE = "2  2 1 2  1 3", "2  1 1  2 2 3"


@pytest.mark.parametrize(
    ("claim", "options", "code"),
    [
        (TRUE_FROM_ONE, "--one-based", 2),
        (WRONG_FROM_ONE, "--one-based", 2),
        (TRUE_FROM_ONE, "", 2),
        (TRUE_FROM_ONE, "--first-vertex 1", 0),
        (TRUE_FROM_ONE, "--first-vertex 1 --one-based", 0),
        (WRONG_FROM_ONE, "--first-vertex 1 --one-based", 1),
        (WRONG_FROM_ONE, "--first-vertex 0 --one-based", 0),
        (WRONG_FROM_ONE, "", 1),
        ("1  3 1 2 3", "--one-based", 1),  # wrong either way
        ("2  1 0  2 1 2", "", 0),  # its vertex 0 shows the numbering
        ("7 7 8", "--labels", 2),
        ("8 7 7", "--labels", 2),
        ("8 7 7", "--labels --one-based", 2),
        ("7 7 8", "--labels --first-vertex 1", 0),
        ("8 7 7", "--labels --first-vertex 1", 1),
        ("7 8 9", "--labels", 1),
    ],
)
def test_the_verdict_or_the_option_that_settles_it(run, file, claim, options, code):
    ran = run("verify", file("g.in", TRIPLE), "-", *options.split(), stdin=claim)
    assert ran.code == code and "add --one-based" not in ran.out
    asks_which = "read the graph with --first-vertex 0 or --first-vertex 1" in ran.err
    assert asks_which == (code == 2) == (not ran.out)


def test_a_verdict_comes_exactly_when_both_readings_agree(file):
    outcomes = set()
    for inner, edges in small_graphs(40, 7):
        if inner > 3:
            continue
        n, named = inner + 1, [(u + 1, v + 1) for u, v in edges]
        graph = read(file("g.in", as_in(n, named)))
        truths = [cuts.solve(n, named).components, cuts.solve(n, edges).components]
        for labels, as_labels in product(partitions(n), (False, True)):
            right = {groups(labels) == truth for truth in truths}
            from_one = ((v + 1 for v in members) for members in groups(labels))
            claim = iter(labels) if as_labels else from_one
            try:
                outcome = bool(verify(graph, claim, labels=as_labels, one_based=not as_labels))
            except InputError:
                outcome = None
            assert outcome == (right.pop() if len(right) == 1 else None)
            outcomes.add(outcome)
    assert outcomes == {True, False, None}


def test_a_stored_certificate_needs_no_engine_for_either_reading(file, monkeypatch):
    graph = read(file("g.in", TRIPLE))
    decompose(graph).save_certificate("proof")
    monkeypatch.setattr("aux3ecc.engine.search", None)
    with pytest.raises(InputError, match="first_vertex=0 or first_vertex=1"):
        verify(graph, [[1], [2, 3]], one_based=True, certificate="proof")


def test_a_rejection_says_which_reading_its_witness_takes(file):
    verdict = verify(read(file("g.in", TRIPLE)), [[1], [2], [3]], one_based=True)
    assert verdict.vertices == (2, 3) and verdict.help.endswith(
        "takes them as 0..2, and calls them 1..3 as the claim does"
    )


def test_the_summary_says_what_was_assumed(run, file):
    assert "taken as 0..N-1 (see --first-vertex)" in run("decompose", file("g.in", TRIPLE)).out
    assert "--first-vertex" not in run("decompose", file("kite.in", as_in(4, KITE))).out
    table = run("decompose", "g.in", "--first-vertex", 1, "--to", "csv").out
    assert table == "vertex,component\n1,0\n2,0\n3,1\n"


@pytest.mark.parametrize(
    ("name", "content", "first", "cause"),
    [
        ("g.in", "2 1\n0 1\n", 1, "vertex 0 is not in 1..2"),
        ("g.in", "2 1\n1 2\n", 0, "vertex 2 is not in 0..1"),
        ("g.in", TRIPLE, 2, "use 0 or 1"),
        ("g.csv", "1,2\n", 1, "is for the format in"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(file, name, content, first, cause):
    with pytest.raises(InputError, match=cause):
        read(file(name, content), first_vertex=first)
