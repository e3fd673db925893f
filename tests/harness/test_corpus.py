"""Saved cases: each graph is stored once, and a damaged file is refused."""

import os
from pathlib import Path

import pytest

from aux3ecc import InputError
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import graph_of
from tests.support import KITE


def test_the_shipped_cases_are_many_and_distinct():
    cases = corpus.read_folder(corpus.SHIPPED)
    assert len({(c.graph.n, c.graph.edges.tobytes()) for c in cases}) == len(cases) >= 30
    assert all(case.kind and case.note for case in cases)


def test_a_graph_is_saved_once_whatever_its_file_is_called():
    os.rename(corpus.save("cases", graph_of(4, KITE), "crash", "why"), "cases/kite.json")
    assert corpus.save("cases", graph_of(4, KITE), "timeout", "") == Path("cases/kite.json")
    [case] = corpus.read_folder("cases")
    assert (case.kind, case.note, case.answer.components) == ("crash", "why", [[0, 1], [2], [3]])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("}\n}", "", "truncated"),
        ("case/3", "case/4", "format"),
        ('"earlier"', '"early"', "no key 'earlier'"),
        ('"k": 3', '"k": 2', "not that of its graph"),
        ('"graph"', '"grape"', "no key 'graph'"),
        ('"n": 4', '"n": 3', "out of range"),
        ('"n": 4', '"n": null', "damaged"),
        ("[2], [3]", "[2, 3]", "not that of its graph"),
        ("[[0, 1], [0, 1], [0, 1]]", "[]", "not that of its graph"),
    ],
)
def test_a_damaged_case_is_a_clear_error(run, old, new, cause):
    path = corpus.save("aux3ecc-cases", graph_of(4, KITE), "crash", "")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"{path.name}.*{cause}"):
        corpus.read_folder("aux3ecc-cases")
    assert run("gate", "--", "true").code == 2


def test_a_boolean_is_no_number_of_vertices():
    path = corpus.save("cases", graph_of(1, []), "crash", "")
    path.write_text(path.read_text().replace('"n": 1', '"n": true'))
    with pytest.raises(InputError, match="n must be a non-negative integer"):
        corpus.read_case(path)
