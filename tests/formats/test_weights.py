"""Each ordinary way to give the weights of vertices has one result, and the rest is refused."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aux3ecc
from aux3ecc import InputError

STAR = [("hub", "Ayr"), ("hub", "New York"), ("hub", "Köln")]
LOADS = {"hub": 0, "Ayr": 1234.5, "New York": 0.25, "Köln": -3}


def leaves(graph=STAR, **options):
    return aux3ecc.cuts(graph, **options).weight(np.arange(3).reshape(3, 1)).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "town,load\nhub,0\nAyr,1234.5\nNew York,0.25\nKöln,-3\n",
        "Köln,-3\nhub,0\nAyr,1234.5\nNew York,.25",
        "Loads\n\nTown;Load (MW)\r\nhub;0\r\n;\r\nAyr;1234,5\r\nNew York;0,25\r\nKöln;-3\r\n",
        "town;load\nhub;0\nAyr;1.234,5\nNew York;0,25\nKöln;-3\n",
        "town;load\nhub;0\nAyr;1234.5\nNew York;0.25\nKöln;-3\n",
        'town,load\nhub,0\nAyr,"1,234.50"\nNew York,0.25\nKöln,-3\n',
        "# peak\nload\ttown\n0\thub\n1.2345e3\tAYR\n0.25\tnew  york\n-3\tKo\u0308ln\n",
        'hub 0\nAyr 1234.5\n"New York" 0.25\nKöln -3\n',
        ",town,owner,load,x,y\n0,hub,A,0,1,1\n1,Ayr,A,1234.5,1,2\n"
        "2,New York,B,0.25,2,1\n3,Köln,,-3,0,0",
        ",0\nhub,0\nAyr,1234.5\nNew York,0.25\nKöln,-3\n",
    ],
)
def test_a_table_as_people_save_it(file, text):
    assert leaves(weights=file("loads.csv", text)) == [1234.5, 0.25, -3]


def test_workbooks_frames_mappings_arrays_and_attributes():
    frame = pd.DataFrame({"town": list(LOADS), "area": [1, 1, 2, 2], "load": list(LOADS.values())})
    frame.to_excel("loads.xlsx")
    frame.to_parquet("loads.parquet")
    network = nx.Graph(STAR)
    nx.set_node_attributes(network, LOADS, "load")
    for table in (frame, frame.set_index("town"), "loads.xlsx", "loads.parquet"):
        assert leaves(weights=table, weight="load") == [1234.5, 0.25, -3]
    for weights in (LOADS, pd.Series(LOADS)[::-1], np.array(list(LOADS.values()))):
        assert leaves(weights=weights) == [1234.5, 0.25, -3]
    for graph in (network, igraph.Graph.from_networkx(network)):
        assert leaves(graph, weight="load") == [1234.5, 0.25, -3]


@pytest.mark.parametrize(
    "text",
    [
        "bus,load\n4,1\n3,2\n2,3\n1,4\n",
        "4,1\n3.0,2\n02,3\n1,4\n",
        "load,Bus ID\n1,4\n2,3\n3,2\n4,1\n",
        ",bus,load\n1,4,1\n2,3,2\n3,2,3\n4,1,4\n",
    ],
)
def test_numbers_that_may_be_vertices_or_weights(file, text):
    assert leaves([(1, 2), (1, 3), (1, 4)], weights=file("loads.csv", text)) == [3, 2, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("v,w\na,1\nb,2\nc,3\nd,4\n", "line 5: vertex 'd' is not in the graph"),
        ("d,4\na,1\nb,2\nc,3\n", "line 1: vertex 'd' is not in the graph"),
        ("v,w\na,1\n", "vertex b has no weight, and nor have 1 more"),
        ("v,w\na,1\nb,2\nc,3\nb,4\n", "line 3: vertex b has several weights"),
        ("v,w\na,1\nb,\nc,3\n", "line 3: vertex b has a weight that is missing"),
        ("v,w\na,1\nb,nan\nc,3\n", "line 3: vertex b has a weight that is missing"),
        ("v,w\na,1\nb,2\nc,3 MW\n", "line 4: vertex c has a weight that is missing"),
        ("v,w\na,1\nb,2,5\nc,3\n", "line 3: this row has over 2 fields"),
        ("v;w\na;1\nb;2.500\nc;3\n", "line 3: '2.500' may be 2.5 or 2500"),
        ('v,w\na,1\nb,"2,500"\nc,3\n', "line 3: '2,500' may be 2500 or 2.5"),
        ("v,p,q\na,1,1\nb,2,1\nc,3,1\n", "say weight= for the column of weights, among 'p, q'"),
        ("v,w\nx,1\ny,2\n", "no column has the vertices of the graph, such as 'a'"),
        ("own,next,w\na,b,1\nb,c,2\nc,a,3\n", "may be in column 'own' or 'next'"),
        ("v,kV,load\na,1,5 MW\nb,2,5 MW\nc,3,5 MW\n", "among 'kV, load'"),
        ("1\n2\n3\n", "expected a table"),
        ("", "expected a table"),
        ("v,w\na,1e17\nb,0.01\nc,0.02\n", "some would be lost"),
    ],
)
def test_a_bad_table_is_refused(file, text, cause):
    with pytest.raises(InputError) as refused:
        aux3ecc.cuts([("a", "b"), ("b", "c")], weights=file("loads.csv", text))
    assert cause in str(refused.value)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"weights": LOADS | {"Bath": 1}}, "'Bath' is not in the graph"),
        ({"weights": {"hub": 1}}, "Ayr has no weight"),
        ({"weights": LOADS | {"Ayr": None}}, "missing or no number"),
        ({"weights": [1, 2]}, "for each of 4 vertices"),
        ({"weights": LOADS, "weight": "load"}, "leave it out"),
        ({"weight": "load"}, "no attribute 'load'"),
        ({"root": "Bath"}, "'Bath' is not in the graph"),
    ],
)
def test_bad_arguments_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        aux3ecc.cuts(STAR, **options)


def test_sums_are_exact_beside_a_huge_weight():
    found = aux3ecc.cuts([(0, 1), (1, 2)], weights=[1e15, 0.1, 0.2], root=0)
    assert found.weight([0]) == 0.3 and len(found.cut_table(min_weight=0.3)["cut"]) == 1


def test_a_cut_reaches_its_own_weight_as_a_threshold():
    found = aux3ecc.cuts(nx.path_graph(60), weights=np.random.default_rng(0).random(60), root=0)
    for e in range(59):
        assert len(found.cut_table(min_weight=found.weight([e]))["cut"]) == e + 1


def test_the_index_of_a_frame_may_have_the_vertices():
    frame = pd.DataFrame({"load": LOADS})
    assert leaves(weights=frame) == [1234.5, 0.25, -3]
    zones = pd.DataFrame({"zone": [3, 2, 1, 0], "load": [10, 20, 30, 40]})
    with pytest.raises(InputError, match="the vertices may be in column"):
        aux3ecc.cuts(nx.path_graph(4), weights=zones, weight="load")


def test_the_named_column_shows_the_header(file):
    text = 'Source:,the TSO\ntown,2030,"Load\n(MW)"\nhub,0,0\nAyr,1,4\nNew York,2,5\nKöln,3,6\n'
    assert leaves(weights=file("loads.csv", text), weight=2030) == [1, 2, 3]
    assert leaves(weights="loads.csv", weight="load (mw)") == [4, 5, 6]


def test_of_several_sheets_the_one_with_the_weights_is_read():
    loads = pd.Series(LOADS, name="load")
    with pd.ExcelWriter("grid.xlsx") as book:
        pd.DataFrame(STAR, columns=["from", "to"]).assign(km=3).to_excel(book, sheet_name="Lines")
        loads.to_excel(book, sheet_name="Winter")
    assert leaves(weights="grid.xlsx") == [1234.5, 0.25, -3]
    with pd.ExcelWriter("grid.xlsx", mode="a") as book:
        loads.drop("Ayr").to_excel(book, sheet_name="Summer")
    with pytest.raises(InputError, match="several sheets"):
        leaves(weights="grid.xlsx")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",PoP,load\n0,DE,1\n1,FR,2\n2,GB,3\n", "line 4: vertex 'GB' is not in the graph"),
        ("No,Bus,load\n0,Bus 2,1\n1,Bus 0,2\n2,Bus 1,3\n", "vertex 'Bus 2' is not in the graph"),
    ],
)
def test_the_numbers_of_the_rows_do_not_stand_in_for_misspelt_vertices(file, text, cause):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, dict(enumerate(["UK", "FR", "DE"])), "label")
    with pytest.raises(InputError, match=cause):
        aux3ecc.cuts(graph, weights=file("loads.csv", text), weight="load")


def test_a_table_gives_coordinates_and_labels_too(file):
    table = file("loads.csv", "bus;Label;load;Lat;Lon\n2;Bath;1;51,4;-2,4\n1;Ayr;2;55,5;-4,6\n")
    graph = aux3ecc.cuts([(1, 2)], weights=table).graph
    assert graph.coordinates.tolist() == [[-4.6, 55.5], [-2.4, 51.4]]
    assert graph.vertex_labels.tolist() == ["Ayr", "Bath"]
