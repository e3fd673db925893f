"""Answers that are a list of bridges, or a mapping from vertex to label."""

import numpy as np
import pytest

from aux3ecc import InputError, harness
from aux3ecc.harness.graphs.edits import parsed
from tests.harness import programs
from tests.harness.support import examine, replayed


def test_a_list_of_bridges_passes(gate):
    code, out, _ = gate("bridges", "--bridges")
    assert code == 0 and " s, bridges" in out.splitlines()[-1]


def test_a_false_bridge_is_shrunk_and_replayed(gate):
    [failure] = gate("bridges_of_simple_graph", "--bridges", "--shrink", 8).report["failures"]
    assert (failure["kind"], failure["graph"]["edges"]) == ("wrong-bridges", [[0, 1], [0, 1]])
    assert "two edge-disjoint paths" in failure["witness"] and failure["expected"] == "0\n"
    assert replayed(failure).returncode == 1


def test_a_missing_bridge_is_found_in_a_command(gate):
    [failure] = gate(["echo", "0"], "--bridges", "--one-based", "--shrink", 2).report["failures"]
    assert failure["witness"].startswith("no bridge is listed between 1 and 2, but removing 1 edge")


@pytest.mark.parametrize("options", [{"k": 4}, {"k": 1}, {"aux": True}, {"labels": True}])
def test_bridges_exclude_the_options_for_components(options):
    with pytest.raises(InputError, match="bridges=True"):
        harness.gate(programs.bridges, bridges=True, **options)


@pytest.mark.parametrize("labels", [False, True])
def test_a_mapping_passes(labels):
    assert harness.gate(programs.mapping, labels=labels, seed=1, budget=0, max_edges=4)


def test_a_mapping_may_come_with_the_subgraph_edges():
    def function(n, edges):
        return programs.mapping(n, edges), programs.solve(n, edges)[1]

    assert harness.gate(function, aux=True, seed=1, budget=0, max_edges=4)


@pytest.mark.parametrize(
    ("function", "witness"),
    [
        (lambda n, edges: dict.fromkeys(range(n), "all"), "claimed together"),
        (lambda n, edges: {v + 1: v for v in range(n)}, "vertex 0 has none"),
        (lambda n, edges: {v: v for v in range(n + 1)}, "key 1, which is no vertex"),
    ],
)
@pytest.mark.parametrize("labels", [False, True])
def test_a_wrong_mapping_fails(function, witness, labels):
    report = harness.gate(function, labels=labels, seed=1, budget=0, max_edges=1)
    assert witness in report.failures[0]["witness"] and not report.failures[0]["stderr"]


@pytest.mark.parametrize(
    "answer",
    [[[0.0, 1.0]], [["0", "1"]], ([[0, 1]], [(0, 1, 0, 1), (0, 1)]), ([[0, 1]], [0, 1] * 3)],
)
def test_what_only_looks_like_an_answer_is_malformed(answer):
    assert examine(lambda n, edges: answer, [parsed("0-1 0-1 0-1")]).kind == "malformed"


def test_numpy_arrays_are_an_answer():
    def function(n, edges):
        return [np.array([0, 1])], np.array(edges)

    assert examine(function, [parsed("0-1 0-1 0-1")], aux=True) is None


def test_the_names_of_the_parameters_do_not_change_the_call():
    def function(edges, n):
        return programs.solve(edges, n)

    assert examine(function, [parsed("0-1 0-1 0-1")]) is None
