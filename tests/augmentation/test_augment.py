"""`aux3ecc.augment` and its command. fuzz/test_augment.py holds the answers to the oracles."""

import csv
import json
import pickle
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aux3ecc
from aux3ecc import InputError, InternalError, augmentation
from aux3ecc.augmentation import pairing
from tests.support import KITE, ROOT, as_in, spawn

GRID, STATIONS = ROOT / "examples/grid.csv", ROOT / "examples/stations.csv"


@pytest.mark.parametrize(
    ("graph", "counts"),
    [
        (nx.empty_graph(0), [0, 0, 0, 0]),
        (nx.MultiGraph([(0, 0)]), [0, 0, 0, 0]),
        (nx.empty_graph(2), [1, 2, 3, 4]),
        (nx.empty_graph(3001), [3000, 3001, 4502, 6002]),
        (nx.path_graph(1000), [0, 1, 501, 1001]),
        (nx.star_graph(7), [0, 4, 7, 11]),
        (nx.barbell_graph(5, 0), [0, 1, 2, 3]),
        (nx.disjoint_union_all([nx.complete_graph(5)] * 3), [2, 3, 5, 6]),
    ],
)
def test_the_counts_of_known_graphs(graph, counts):
    assert [len(aux3ecc.augment(graph, k).added) for k in (1, 2, 3, 4)] == counts


def test_the_new_edges_beside_an_old_one_are_counted():
    assert aux3ecc.augment([("a", "b")], 3).n_parallel == 2
    assert aux3ecc.augment(nx.barbell_graph(5, 0), 4).n_parallel == 0


@pytest.mark.parametrize("k", [0, 5, True, 2.0, "3"])
def test_another_k_is_refused(run, k):
    with pytest.raises(InputError, match="k must be 1, 2, 3 or 4"):
        aux3ecc.augment(KITE, k)
    assert run("augment", GRID, "-k", 5).code == 2


def with_fault(monkeypatch, name, change):
    right = getattr(augmentation, name)
    monkeypatch.setattr(augmentation, name, lambda *args: change(right(*args)))


@pytest.mark.parametrize("k", [1, 2, 3, 4])
@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("_new_edges", lambda added: np.vstack([added, [[0, 1]]]), "lower bound failed"),
        ("_new_edges", lambda added: added[1:], "leave a cut"),
        ("_new_edges", lambda added: added[:, [0, 0]], "leave a cut"),
        ("_proof_of", lambda proof: proof | {"members": proof["members"] * 0}, "overlap"),
    ],
)
def test_a_wrong_answer_is_never_returned(monkeypatch, tmp_path, k, name, change, cause):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with_fault(monkeypatch, name, change)
    with pytest.raises(InternalError, match=cause):
        aux3ecc.augment(KITE, k, n=6)
    assert not aux3ecc.augment(KITE, k, n=6, certify=False).certified


def test_a_wrong_pairing_cannot_make_the_shortening_endless(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with_fault(monkeypatch, "paired", lambda ends: type(ends)(*(column[2:] for column in ends)))
    with pytest.raises(InternalError):
        aux3ecc.augment(scattered(30, 0.2), 3)


def test_chance_needs_only_a_few_rounds(monkeypatch):
    monkeypatch.setattr(pairing, "MAX_ROUNDS", 8)
    monkeypatch.delattr(pairing, "_split_off")
    for graph in (nx.empty_graph(2000), nx.cycle_graph(2001), nx.random_labeled_tree(2000, seed=0)):
        assert all(aux3ecc.augment(graph, k).certified for k in (2, 3, 4))


def test_every_run_gives_the_same_answer(run):
    command = ("augment", GRID, "--coordinates", STATIONS, "-k", 4, "--to", "json")
    assert spawn(*command, "--threads", 1).stdout == run(*command).out
    result = aux3ecc.augment(KITE, 4)
    assert pickle.loads(pickle.dumps(result)).added == result.added


def scattered(n, radius):
    return nx.random_geometric_graph(n, radius, seed=0)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_coordinates_make_the_edges_short(k):
    graph = scattered(300, 0.06)
    short, plain = aux3ecc.augment(graph, k), aux3ecc.augment(nx.Graph(graph.edges), k, n=300)
    assert plain.length is None and len(short.added) == len(plain.added)

    def length(added):
        return sum(
            np.hypot(*np.subtract(graph.nodes[u]["pos"], graph.nodes[v]["pos"])) for u, v in added
        )

    assert short.length == pytest.approx(length(short.added))
    assert short.length < length(plain.added) / 3


def test_points_without_edges_get_their_shortest_tree():
    graph = scattered(40, 0)
    places, complete = dict(graph.nodes(data="pos")), nx.Graph()
    for u, v in combinations(graph, 2):
        complete.add_edge(u, v, weight=np.hypot(*np.subtract(places[u], places[v])))
    least = nx.minimum_spanning_tree(complete).size("weight")
    assert aux3ecc.augment(graph, 1).length == pytest.approx(least)


def test_an_end_moves_to_the_near_side_of_its_component():
    graph = nx.disjoint_union(nx.cycle_graph(50), nx.cycle_graph(50))
    nx.set_node_attributes(graph, {v: (v + 1000 * (v >= 50), 0) for v in graph}, "pos")
    assert aux3ecc.augment(graph, 2).added == [(49, 50)] * 2


def test_degrees_give_kilometres_even_across_the_date_line():
    table = pd.DataFrame({"vertex": list("abc"), "lon": [179.5, 0, -179.5], "lat": 0})
    result = aux3ecc.augment([("a", "b"), ("b", "c")], 2, coordinates=table)
    assert result.length == pytest.approx(111.19, abs=0.01)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("v,load\n0,1\n1,2\n", "expected the columns x and y"),
        ("v,x,y\n0,1,1\n0,2,2\n", "vertex 0 has several rows"),
        ("v,x,y\n0,1,1\n9,2,2\n1,1,1\n", "line 3: vertex '9' is not in the graph"),
        ("v,x,y\n0,1,1\n1,,\n", "two numbers for most of the vertices"),
    ],
)
def test_bad_coordinates_are_refused(file, text, cause):
    with pytest.raises(InputError, match=cause):
        aux3ecc.augment(KITE, 2, coordinates=file("places.csv", text))


def test_a_table_replaces_the_graphs_own_coordinates_and_may_lack_some(file):
    own = {"lon": dict.fromkeys(range(4), 0), "lat": dict.fromkeys(range(4), 0)}
    graph = replace(aux3ecc.augment(KITE, 1).graph, attributes=own)
    result = aux3ecc.augment(graph, 2, coordinates=file("p.csv", "v,x,y\n0,0,0\n2,-9,-9\n3,3,4\n"))
    assert (result.added, result.length) == ([(0, 3)], 5)
    assert aux3ecc.augment(graph, 2, coordinates={0: (0, 0), 2: (-9, -9), 3: (3, 4)}).length == 5


def test_every_output_has_the_same_edges(run):
    command = ("augment", GRID, "--coordinates", STATIONS)
    result = aux3ecc.augment(aux3ecc.read(GRID), 3, coordinates=STATIONS)
    header, *rows = csv.reader(run(*command, "--to", "csv").out.splitlines())
    document = json.loads(run(*command, "--to", "json").out)
    assert header == ["source", "target"] and rows == document["added"] == [
        *map(list, result.added)
    ]
    assert list(map(set, document["deficient_sets"])) == result.deficient_sets
    assert (document["certified"], document["length"]) == (True, result.length)
    assert all(f"  {u}-{v}  " in run(*command).out for u, v in rows)

    assert run(*command, "-o", "a.svg").code == 0
    aux3ecc.draw(result, "b.svg")
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()
    assert f"3-edge-connected with {len(rows)} new edges" in Path("a.svg").read_text()


@pytest.mark.parametrize("to", ["summary", "csv", "json", "svg"])
def test_a_graph_that_needs_nothing(run, file, to):
    for graph in (as_in(0, []), as_in(2, [(0, 1)] * 3)):
        assert run("augment", file("g.in", graph), "--to", to, "-o", "out").code == 0
        if to in ("csv", "json"):
            assert run("verify", "g.in", "out").code == 0
