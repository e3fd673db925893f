"""What a release stored must open for ever. Never rewrite a file in stored/: add a version."""

import json
from pathlib import Path

import numpy as np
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
    assert aux3ecc.verify(aux3ecc.read(V1 / "network.csv"), V1 / "pieces", aux=True)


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
    assert str(verdict) == "VERIFIED: partition, cut_tree, for k = 4"


@pytest.mark.parametrize("version", [1, 3])
def test_a_components_certificate_for_k_2(version):
    graph, certificate = aux3ecc.read(V1 / "network.csv"), V1 / f"../{version}/two-certificate.npz"
    assert aux3ecc.verify(graph, [list("abcdefg"), ["h"]], k=2, certificate=certificate)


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
        ("outages", ["cuts", "--outages", "-", "--edge-ids"]),
        ("subgraphs", ["components", "-k", "3", "--subgraphs"]),
    ],
)
def test_a_format_that_only_other_programs_read_keeps_its_meaning(run, name, args):
    written = run(*args, V1 / "network.csv", "--to", "json", stdin="0 1\n12\n").out
    assert holds(json.loads(written), json.loads((V1 / f"{name}.json").read_text()))


def holds(new, old, key=None):
    """Whether all that was stored is still written. Keys may be added, and cuts be reordered."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], old[key], key) for key in old)
    if key == "cuts":
        return sorted(new, key=str) == sorted(old, key=str)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_new_edges():
    verdict = aux3ecc.verify(aux3ecc.read(V1 / "network.csv"), V1 / "augmentation.json")
    assert verdict and verdict.covers == ("new edges", "least size", "deficient_sets")


def test_a_case_of_version_2():
    [case] = corpus.read_folder(V1 / "../2/cases")
    assert (case.k, case.answer.components) == (4, [[0], [1], [2]])


def test_a_case_of_version_3():
    [case] = corpus.read_folder(V1 / "../3/cases")
    assert [graph.edges.tolist() for graph in case.graphs] == [[[0, 0]], [[0, 1]] * 3]
    assert case.answer.components == [[0, 1]]


def test_only_the_latest_version_of_a_format_is_written():
    case = corpus.save("cases", aux3ecc.read(V1 / "../3/doubled-cycle.in"), "crash", "")
    assert json.loads(case.read_text())["format"] == "aux3ecc-case/3"
    for k in (1, 2, 4):
        aux3ecc.components([(0, 1)], k).save_certificate("proof.npz")
        assert np.load("proof.npz")["format"] == "aux3ecc-components-certificate/3"
