"""Labels, coordinates and the names of edges survive from the input to what people read."""

import csv
import json
from pathlib import Path

import networkx as nx
import pytest

import aux3ecc
from tests.support import ROOT

GRID = (ROOT / "examples/grid.csv", "--edge-names", "line")
CITIES = ["Ayr", "Paris", "Paris", "St <Ives> & Co"]


def network():
    graph = nx.MultiGraph()
    for v, city in enumerate(CITIES):
        graph.add_node(v, label=city, Longitude=v / 2, Latitude=50.0 + v % 2, load=10**v)
    for name, (u, v) in zip("abcd", [(0, 1), (0, 2), (1, 2), (2, 3)], strict=True):
        graph.add_edge(u, v, cable=name)
    return graph


def gml(graph, path):
    def values(record):
        return " ".join(f"{key} {json.dumps(value)}" for key, value in record.items())

    nodes = [f"node [ id {v} {values(record)} ]" for v, record in graph.nodes(data=True)]
    edges = [f"edge [ source {u} target {v} {values(r)} ]" for u, v, r in graph.edges(data=True)]
    Path(path).write_text("\n".join(["graph [", *nodes, *edges, "]"]))


WRITERS = {
    "g.graphml": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.gml": gml,
    "g.json": lambda graph, path: Path(path).write_text(json.dumps(nx.node_link_data(graph))),
}


@pytest.fixture(params=WRITERS)
def path(request):
    WRITERS[request.param](network(), request.param)
    return request.param


def test_people_read_labels_and_programs_read_ids(run, path):
    assert '(Paris#2-"St <Ives> & Co")' in run("cuts", path).out
    assert list(map(str, aux3ecc.read(path).vertices)) == list("0123")
    bridge = next(csv.DictReader(run("cuts", path, "--to", "csv", "--islands").out.splitlines()))
    assert (bridge["source_1"], bridge["islands"]) == ("2", '"St <Ives> & Co"')
    assert run("cuts", path, "--outage", bridge["ends"]).out.startswith("line 1: splits")
    document = json.loads(run("cuts", path, "--to", "json", "--islands").out)
    assert document["labels"][str(document["cuts"][0]["islands"][0][0])] == CITIES[3]
    assert "Ayr and Paris#1 are" in run("verify", path, "-", stdin="3\n2 0 1\n1 2\n1 3").out


def test_a_question_takes_a_label_or_an_id(run, path):
    by_label = run("cuts", path, "--between", "Ayr", CITIES[3], "--root", "Paris#1")
    by_id = run("cuts", path, "--between", 0, 3, "--root", 1)
    assert "separates 0 (Ayr) and" in by_id.out and "separates Ayr and" in by_label.out
    assert by_label.out.splitlines()[1:] == by_id.out.splitlines()[1:]
    for question in (["--root", "Paris"], ["--outage", "Ayr--Paris"]):
        refused = run("cuts", path, *question)
        assert refused.code == 2 and "say 'Paris#1' or 'Paris#2'" in refused.err
    assert aux3ecc.cuts(aux3ecc.read(path)).between("Ayr", CITIES[3]) == (3,)


def test_attributes_give_weights_and_edge_names(run, path):
    ran = run("cuts", path, "--weight", "LOAD", "--edge-names", "cable", "--outage", "a b")
    assert ran.out.endswith("cut off, with the weight 1: Ayr\n")
    assert "no attribute 'kind' to name it by" in run("cuts", path, "--edge-names", "kind").err


def test_graphml_output_keeps_labels_coordinates_and_edge_names(run, path):
    assert run("decompose", path, "--edge-names", "cable", "-o", "out.graphml").code == 0
    written = nx.read_graphml("out.graphml", node_type=int)
    for key in ("label", "Longitude", "Latitude"):
        assert dict(written.nodes(data=key)) == dict(network().nodes(data=key))
    assert written.edges[2, 3] == {"kind": "bridge", "name": "d"}


def test_a_label_that_is_the_id_of_another_vertex_is_never_guessed(run):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "1", 1: "2", 2: "3"}, "label")
    nx.write_graphml(graph, "g.graphml")
    assert "say '1#0' or '2#1'" in run("cuts", "g.graphml", "--root", 1).err
    assert "cut off: 3\n" in run("cuts", "g.graphml", "--root", "1#0").out


def test_graphml_has_defaults_and_the_labels_of_yed(file):
    text = """<graphml><key id="d" for="node" attr.name="load"><default>5</default></key>
        <key id="e" for="edge" attr.name="size"><default>1</default></key>
        <graph edgedefault="undirected"><data key="d">9</data>
        <node id="a"><data key="d"> 7 </data></node>
        <node id="b"><data key="g"><y:ShapeNode><y:NodeLabel>Bath<y:LabelModel/></y:NodeLabel>
        </y:ShapeNode></data></node>
        <edge source="a" target="b"><data key="d">8</data></edge></graph></graphml>"""
    graph = aux3ecc.read(file("g.graphml", text))
    assert graph.attributes == {"load": {"a": "7", "b": "5"}, "label": {"b": "Bath"}}


def test_a_segment_names_its_edge_and_every_side_can_be_looked_up(run, file):
    links = "".join(f"L\t{u}\t+\t{v}\t+\t*\n" for u, v in ("12", "13", "24", "34"))
    path = file("g.gfa", "".join(f"S\t{name}\tA\n" for name in "1234") + links)
    assert "  2 (1:end-2:end), 3 (1:end-2:end)\n" in run("cuts", path).out
    answer = json.loads(run("cuts", path, "--between", "3:start", "4:start", "--to", "json").out)
    assert answer["cut"]["names"] == ["2", "3"]
    assert aux3ecc.cuts(aux3ecc.read(path)).edge_ids("2:start", "3:end") == [1, 2]
    assert run("cuts", path, "--root", "5:end").code == 2


def test_every_command_shows_the_names_of_edges(run):
    assert run("decompose", *GRID, "-o", "a.json").code == run("verify", *GRID, "a.json").code == 0
    names = json.loads(Path("a.json").read_text())["metadata"]
    assert names["bridge_names"] == ["L13"]
    assert sorted(map(sorted, names["cycle_names"])) == [["L11", "L12"], ["L8", "L9"]]
    assert 'style=bold, label="L13"]' in run("decompose", *GRID, "--to", "dot").out

    assert run("components", *GRID, "-k", 4, "-o", "b.json").code == 0
    assert run("verify", *GRID, "b.json", "-k", 4).code == 0
    [cut] = json.loads(Path("b.json").read_text())["cut_tree"]
    assert cut["metadata"]["names"] == [f"L{e + 1}" for e in cut["edge_ids"]]

    claim = "3\n4 Alder Birch Cedar Dale\n2 Elm Fen\n2 Glen Holt"
    assert "L13 (Glen-Holt)" in run("verify", *GRID, "-", stdin=claim).out
    assert run("draw", *GRID, "-o", "a.svg").code == 0 and ">L13<" in Path("a.svg").read_text()
