"""The gate, `verify` and `components`, for values of k other than 3."""

import json
from pathlib import Path

import pytest

from aux3ecc import InputError, components, harness, verify
from aux3ecc.harness import corpus, loop, stages
from fuzz.faults_four import FAULTS_FOUR
from oracles import cuts
from tests.harness.support import options_for
from tests.support import (
    AUX3ECC,
    EXAMPLE,
    KITE,
    ROOT,
    groups,
    partitions,
    planted_for_four,
    small_graphs,
)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS_FOUR)
def test_a_4ecc_fault_is_caught_and_shrunk(name):
    function, smallest = FAULTS_FOUR[name]
    [failure] = harness.gate(function, k=4, seed=0, budget=0, max_edges=300).failures
    assert failure["kind"] == "wrong-partition" and len(failure["graph"]["edges"]) <= smallest + 2
    assert corpus.read_case(failure["saved"]).k == 4


@pytest.mark.parametrize("k", [1, 2, 4])
def test_the_gate_tells_one_k_from_another(k):
    options = options_for(lambda n, edges: components(edges, k, n=n), k=k, max_edges=300)
    report = loop.run(options, [unit for unit in stages.core_units(options) if unit.name != "tiny"])
    assert report and f"partitions for k = {k}" in str(report)
    assert not harness.gate(lambda n, edges: components(edges, 3, n=n), k=k, max_edges=30)


def test_a_case_is_replayed_for_its_own_k(whole_gate):
    [failure] = whole_gate("partition", "-k", 4, "--shrink", 5).report["failures"]
    assert (
        " -k 4 " in failure["replay"]
        and whole_gate("partition", "--replay", failure["saved"]).code == 1
    )
    assert whole_gate("logs", "-k", 4, "--shrink", 0).report["failures"][0]["kind"] == "malformed"


@pytest.mark.parametrize("k", [1, 2, 4])
def test_every_wrong_partition_gets_a_witness(k):
    """The witness is k paths between two vertices, or else a smaller cut that separates them."""
    graphs = [(n, edges) for n, edges in [*small_graphs(20, 9), *planted_for_four(8, 9)] if n <= 4]
    for n, edges in graphs:
        for labels in partitions(n):
            verdict = verify(edges, groups(labels), n=n, k=k)
            assert bool(verdict) == (groups(labels) == cuts.solve(n, edges, k).components)
            if verdict:
                continue
            u, v = verdict.vertices
            claimed_together = labels[u] == labels[v]
            assert len(verdict.paths) == (0 if claimed_together else k)
            assert len(verdict.cut) < k
            side = cuts.sides_without(n, edges, verdict.cut)
            assert (side[u] == side[v]) == bool(verdict.paths)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
@pytest.mark.parametrize("form", ["json", "partition"])
def test_what_components_writes_verifies(run, monkeypatch, k, form):
    written = run("components", EXAMPLE, "-k", k, "--to", form, "-o", "a", "--certificate", "c")
    assert written.code == 0
    other_k = k % 4 + 1
    assert run("verify", EXAMPLE, "a", "-k", other_k).code in (1, 2)
    assert f"say -k {k}" in run("verify", EXAMPLE, "a", "-k", other_k, "--certificate", "c").err
    monkeypatch.setattr("aux3ecc.engine.search", None)  # the checkers alone must do
    assert run("verify", EXAMPLE, "a", "-k", k, "--certificate", "c").code == 0


def test_the_summary_and_the_cut_tree(run):
    text = " ".join(run("components", EXAMPLE, "-k", 4).out.split())
    assert "(k=1) 1 components (k=2) 2 components (k=3) 4 components (k=4) 7" in text
    tree = json.loads(run("components", EXAMPLE, "-k", 4, "--to", "json").out)["cut_tree"]
    edges = [line.split(",") for line in Path(EXAMPLE).read_text().split()[1:]]
    assert len(tree) == 4 and all(
        cut["edges"] == [edges[e] for e in cut["edge_ids"]] for cut in tree
    )
    assert run("components", EXAMPLE, "-k", 5).code == 2


def test_only_an_answer_for_3_has_edges():
    for options in ({"edges": []}, {"aux": True}):
        with pytest.raises(InputError, match="k = "):
            verify(KITE, [[0, 1, 2], [3]], k=2, **options)


def test_a_program_may_print_json_with_a_cut_tree(whole_gate):
    command = [*AUX3ECC, "components", "-", "--format", "in", "-k", "4", "--to", "json"]
    [case] = (ROOT / "tests/stored/2/cases").iterdir()
    assert whole_gate(command, "-k", 4, "--replay", case).code == 0
