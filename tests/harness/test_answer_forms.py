"""Answers that are a list of bridges, or a mapping from vertex to label."""

import pytest

from aux3ecc import InputError, harness
from tests.harness import programs
from tests.harness.replaying import replayed


def test_a_list_of_bridges_passes(gate):
    code, out, _ = gate("bridges", "--bridges")
    assert code == 0 and " s, bridges" in out.splitlines()[-1]


def test_a_false_bridge_is_shrunk_and_replayed(gate, no_advice):
    [failure] = gate("bridges_of_simple_graph", "--bridges", "--shrink", 8).report["failures"]
    assert (failure["kind"], failure["graph"]["edges"]) == ("wrong-bridges", [[0, 1], [0, 1]])
    assert "two edge-disjoint paths" in failure["witness"] and failure["expected"] == "0\n"
    assert replayed(failure).returncode == 1


def test_a_missing_bridge_is_found_in_a_command(gate, no_advice):
    [failure] = gate(["echo", "0"], "--bridges", "--one-based", "--shrink", 2).report["failures"]
    assert failure["witness"].startswith("no bridge is listed between 1 and 2, but removing 1 edge")


@pytest.mark.parametrize("options", [{"k": 4}, {"k": 1}, {"aux": True}, {"labels": True}])
def test_bridges_exclude_the_options_for_components(options):
    with pytest.raises(InputError, match="bridges=True"):
        harness.gate(programs.bridges, bridges=True, **options)


@pytest.mark.parametrize("labels", [False, True])
def test_a_mapping_passes(labels):
    assert harness.gate(programs.mapping, labels=labels, seed=1, budget=0, max_edges=9)


def test_a_mapping_may_come_with_the_subgraph_edges():
    def function(n, edges):
        return programs.mapping(n, edges), programs.solve(n, edges)[1]

    assert harness.gate(function, aux=True, seed=1, budget=0, max_edges=9)


@pytest.mark.parametrize(
    ("function", "witness"),
    [
        (lambda n, edges: dict.fromkeys(range(n), "all"), "claimed together"),
        (lambda n, edges: {v + 1: v for v in range(n)}, "vertex 0 has none"),
        (lambda n, edges: {v: v for v in range(n + 1)}, "key 1, which is no vertex"),
    ],
)
@pytest.mark.parametrize("labels", [False, True])
def test_a_wrong_mapping_fails(no_advice, function, witness, labels):
    report = harness.gate(function, labels=labels, seed=1, budget=0, max_edges=1)
    assert witness in report.failures[0]["witness"] and not report.failures[0]["stderr"]
