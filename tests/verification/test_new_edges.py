"""`verify` judges a list of new edges."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import aux3ecc
from aux3ecc import InputError
from tests.support import ROOT, pairs

PATH, RIGHT = pairs("0-1 1-2 2-3"), pairs("0-3 0-2 1-3")
GRID = ROOT / "examples/grid.csv"


def test_any_list_of_the_least_size_that_does_is_right():
    table = pd.DataFrame(RIGHT, columns=["from", "to"])
    for claim in (aux3ecc.augment(PATH, 3), {"added": RIGHT}, table):
        assert aux3ecc.verify(PATH, claim)
    verdict = aux3ecc.verify(PATH, pairs("0-1 0-3 3-2"), added=True, oracles=True)
    assert not verdict and verdict.oracles[0].status == "failed"
    verdict = aux3ecc.verify(PATH, RIGHT, added=True, oracles=True)
    assert str(verdict) == "VERIFIED: new edges, least size, for k = 3\noracle additions:   passed"


def test_an_edge_too_few_leaves_a_cut_that_is_shown():
    verdict = aux3ecc.verify(PATH, RIGHT[1:], added=True)
    assert verdict.fault == "new edges" and "will do is 3" in verdict.help
    left = nx.empty_graph(4)
    left.add_edges_from(edge for e, edge in enumerate(PATH + RIGHT[1:]) if e not in verdict.cut)
    assert len(verdict.cut) < 3 and not nx.has_path(left, *verdict.vertices)


@pytest.mark.parametrize("extra", [(0, 1), (2, 2)])
def test_an_edge_too_many_is_not_of_the_least_size(extra):
    verdict = aux3ecc.verify(PATH, [*RIGHT, extra], added=True)
    assert verdict.fault == "number of edges" and "3 will do" in verdict.witness


@pytest.mark.parametrize("sets", [[[0], [3], [0, 1], [2]], [[0], [3]], [[0], [1], [2], [3], []]])
def test_sets_that_prove_nothing_are_rejected(sets):
    assert aux3ecc.verify(PATH, {"added": RIGHT, "deficient_sets": sets}).fault == "deficient_sets"


@pytest.mark.parametrize(
    ("claim", "options", "cause"),
    [
        ({"added": [(0, 9)]}, {}, "vertex 9 is not in the graph"),
        ({"added": RIGHT, "k": 2}, {}, "say k=2"),
        ({"added": RIGHT, "cost": 5}, {}, "unknown key 'cost'"),
        ({"added": RIGHT, "format": "other/1"}, {}, "is not aux3ecc-augmentation/1"),
        ({"added": RIGHT}, {"aux": True}, "leave out aux="),
        ({"added": RIGHT}, {"certificate": "a.npz"}, "leave out certificate="),
    ],
)
def test_what_cannot_be_checked_gets_no_verdict(claim, options, cause):
    with pytest.raises(InputError, match=cause):
        aux3ecc.verify(PATH, claim, **options)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("source,target\n0,3\n0,2\n1,3\n", []),
        ("Our plan\n\n;From Bus;To Bus\n1;3;0\n2;0;2.0\n;;\n3;1;3\n", []),
        ("0 3\n0 2\n1 3\n", ["--added"]),
        ("[[0, 3], [0, 2], [1, 3]]", ["--added"]),
    ],
)
def test_a_list_as_people_save_it(run, file, text, flags):
    ran = run("verify", file("g.txt", "0 1\n1 2\n2 3\n"), "-", *flags, stdin=text)
    assert (ran.code, ran.out) == (0, "VERIFIED: new edges, least size, for k = 3\n")


@pytest.mark.parametrize(
    ("edges", "text", "cause"),
    [
        ("0 2\n1 2\n3 2\n4 2\n", "0,1\n3,4\n", "may be a header or an edge"),
        ("p n1\nn1 n2\nn2 q\n", "n1 n2\np q\n", "may be a header or an edge"),
        ("a b\nb c\n", "from,to,count\na,c,3\n", "remove the other columns"),
        ("a b\nb c\n", "a c 3\n", "remove the other columns"),
        ("a b\nb c\n", "from,to\na,c\nb\n", "line 3: vertex '' is not in the graph"),
    ],
)
def test_a_table_that_may_mean_another_list_gets_no_verdict(run, file, edges, text, cause):
    ran = run("verify", file("g.txt", edges), "-", "--added", "-k", 2, "--no-header", stdin=text)
    assert ran.code == 2 and cause in ran.err


def test_a_workbook_or_a_frame_without_names():
    pd.DataFrame(RIGHT, columns=["from", "to"]).to_excel("plan.xlsx")
    assert aux3ecc.verify(PATH, "plan.xlsx") and aux3ecc.verify(
        PATH, pd.DataFrame(RIGHT), added=True
    )


def test_both_directions_are_two_new_edges(run, file):
    assert run("verify", file("g.txt", "a b\n"), "-", stdin="from,to\na,b\nb,a\n").code == 0
    unknown = run("verify", "g.txt", "-", stdin="from,to\na,b\nb,c\n")
    assert unknown.code == 2 and "vertex 'c' is not in the graph" in unknown.err


@pytest.mark.parametrize("to", ["csv", "json"])
@pytest.mark.parametrize("names", [["=1", "#a", "NA", "x, y", "-b"], ["7", "007", "7.0", "8", "a"]])
def test_what_augment_writes_verifies_whatever_the_names(run, file, to, names):
    graph = file("g.json", json.dumps(nx.node_link_data(nx.path_graph(names))))
    assert run("augment", graph, "-k", 4, "-o", f"new.{to}").code == 0
    assert run("verify", graph, f"new.{to}", "-k", 4).code == 0


def test_a_list_may_have_labels_and_a_cut_shows_its_new_edges(run, file):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate(["Ayr", "Bath [spa]", "Cork"])), "label")
    nx.write_graphml(graph, "g.graphml")
    assert run("verify", "g.graphml", "-", "-k", 2, stdin="from,to\nAyr,Cork\n").code == 0
    assert aux3ecc.verify(aux3ecc.read("g.graphml"), [("Ayr", "2")], k=2, added=True)
    assert (
        run("augment", "g.graphml", "-o", "new.json").code
        == run("verify", "g.graphml", "new.json").code
        == 0
    )
    ran = run("verify", GRID, "-", "--edge-names", "line", stdin="from,to\nHolt,Alder\n")
    assert ran.code == 1 and "new (Holt-Alder)" in ran.out


def test_json_says_what_was_not_checked(run):
    run("augment", GRID, "--coordinates", GRID.with_name("stations.csv"), "-o", "new.json")
    assert run("verify", GRID, "new.json").out.endswith("length_unit, parallel\n")
    document = json.loads(Path("new.json").read_text())
    Path("new.json").write_text(json.dumps(document | {"added": document["added"][1:]}))
    assert run("verify", GRID, "new.json").code == 1
