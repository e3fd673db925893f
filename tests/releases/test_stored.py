"""What a release stored must open for ever. Never rewrite a file in stored/: add a version."""

import json
import pickle
from pathlib import Path

import pytest

import aux3ecc
from aux3ecc.harness import corpus
from tests.support import ROOT

V1 = ROOT / "tests/stored/1"


def test_a_decomposition_and_its_certificate():
    graph = aux3ecc.read(V1 / "network.csv")
    verdict = aux3ecc.verify(graph, V1 / "decomposition.json", certificate=V1 / "certificate.npz")
    assert str(verdict) == "VERIFIED: partition, edges, bridges, cycles"


def test_pieces():
    pieces = json.loads((V1 / "pieces/index.json").read_text())["pieces"]
    edges = [
        (piece["vertices"][u], piece["vertices"][v])
        for piece in pieces
        for u, v in aux3ecc.read(V1 / "pieces" / piece["file"]).edges
    ]
    components = [piece["vertices"] for piece in pieces] + [["e"], ["h"]]
    assert aux3ecc.verify(aux3ecc.read(V1 / "network.csv"), components, edges=edges)


def test_a_case():
    [case] = corpus.read_folder(V1 / "cases")
    assert (case.kind, case.note) == ("wrong-partition", "vertex 1 is missing")
    assert (case.graph.n, case.answer.components) == (2, [[0], [1]])


@pytest.mark.parametrize("version", [1, 2])
def test_reports(run, version):
    stored = [V1.with_name(str(version)) / f"report-{i}.json" for i in (1, 2)]
    assert run("merge", *stored, "--report", "all.json").code == 1
    [failure] = json.loads(Path("all.json").read_text())["failures"]
    assert failure.items() >= json.loads(stored[0].read_text())["failures"][0].items()
    assert run("merge", "all.json").code == 1


def test_reports_of_two_versions_are_not_one_campaign(run):
    assert "their version" in run("merge", V1 / "report-1.json", V1 / "../2/report-2.json").err


def test_components_and_their_certificate():
    graph, claim = aux3ecc.read(V1 / "network.csv"), V1 / "components.json"
    verdict = aux3ecc.verify(graph, claim, k=4, certificate=V1 / "components-certificate.npz")
    assert verdict and (verdict.covers, verdict.unread) == (("partition",), ("cut_tree",))
    assert "proves the partition, and not that a cut tree has every cut" in verdict.help
    assert str(aux3ecc.verify(graph, claim, k=4)) == "VERIFIED: partition, cut_tree, for k = 4"


def test_a_components_certificate_of_version_2():
    graph, claim = aux3ecc.read(V1 / "network.csv"), V1 / "components.json"
    verdict = aux3ecc.verify(graph, claim, k=4, certificate=V1 / "../2/components-certificate.npz")
    assert str(verdict) == "VERIFIED: partition, cut_tree, for k = 4"


def test_a_components_certificate_of_version_3():
    """It has no flow, so its proof rests on majorities."""
    graph = aux3ecc.read(V1 / "../3/doubled-cycle.in")
    certificate = V1 / "../3/components-certificate.npz"
    assert aux3ecc.verify(graph, [[0, 1, 2, 3]], k=4, certificate=certificate)
    assert not aux3ecc.verify(graph, [[0, 1], [2, 3]], k=4, certificate=certificate)


@pytest.mark.parametrize(
    ("name", "args"),
    [
        ("cuts", ["cuts"]),
        ("between", ["cuts", "--between", "a", "h"]),
        ("outages", ["cuts", "--outages", "-"]),
        ("subgraphs", ["components", "-k", "3", "--subgraphs"]),
    ],
)
def test_a_format_that_only_other_programs_read_keeps_its_meaning(run, name, args):
    written = run(*args, V1 / "network.csv", "--to", "json", stdin="0 1\n12\n").out
    assert json.loads(written) == json.loads((V1 / f"{name}.json").read_text())


def test_a_case_of_version_2():
    [case] = corpus.read_folder(V1 / "../2/cases")
    assert (case.k, case.answer.components) == (4, [[0], [1], [2]])


def test_a_case_of_version_3():
    [case] = corpus.read_folder(V1 / "../3/cases")
    assert [graph.edges.tolist() for graph in case.graphs] == [[[0, 0]], [[0, 1]] * 3]
    assert case.answer.components == [[0, 1]]


def test_pickled_results():
    decomposition, component, partition, verdict = pickle.loads(
        (V1 / "results.pickle").read_bytes()
    )
    graph = aux3ecc.read(V1 / "network.csv")
    assert decomposition.certified and aux3ecc.verify(graph, decomposition.vertex_sets())
    assert component == decomposition.component(0) == aux3ecc.decompose(graph).component(0)
    assert partition.components() == aux3ecc.components(graph, 4).components()
    assert partition.cut_ids.shape == (len(partition.cut_tree), 3)
    assert not verdict and "failed" in {finding.status for finding in verdict.oracles}
