"""Each sample file gives the graph that its author meant, or is refused.

In files/expected.tsv, the outcome `read` needs no option. `ask` is a refusal whose advice leads to
the graph. `refuse` is one of a file that must be repaired, or has no single meaning.
"""

import pytest

from tests.formats.advice import advised_graphs, read_with, refusal
from tests.formats.samples import CASES, FILES, canonical, meant


def with_outcome(*outcomes):
    cases = [case for case in CASES if case["outcome"] in outcomes]
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["file"])


def as_sets(graph):
    return canonical(graph.vertices.tolist(), graph.vertices[graph.edges].tolist())


def test_every_file_is_listed():
    assert {case["file"] for case in CASES} == {p.name for p in FILES.iterdir()} - {"expected.tsv"}


@with_outcome("read")
def test_an_ordinary_file_needs_no_option(case):
    assert as_sets(read_with(FILES / case["file"])) == meant(case)


@with_outcome("ask", "refuse")
def test_any_other_is_refused_in_one_line(run, case):
    code, out, err = run("decompose", FILES / case["file"])
    assert (code, out) == (2, "") and err == f"aux3ecc: {refusal(FILES / case['file'])}\n"


@with_outcome("ask")
def test_the_advice_leads_to_the_graph(case):
    assert meant(case) in map(as_sets, advised_graphs(FILES / case["file"]))
