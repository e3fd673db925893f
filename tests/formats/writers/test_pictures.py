import json
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import aux3ecc
from tests.support import EXAMPLE, ROOT, as_in


def texts(path):
    return [e.text for e in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_the_picture_shows_every_kind_of_edge(run):
    assert run("draw", EXAMPLE, "-o", "a.svg").code == run("draw", EXAMPLE, "-o", "a.png").code == 0
    assert {"bridge", "edge of a 2-cut", "auxiliary edge", "self-loop"} < set(texts("a.svg"))
    assert texts("a.svg").count("h") == 2 and Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_parallel_edges_and_loops_lie_apart():
    import numpy as np

    from aux3ecc.formats.writers.layout import edge_curves

    places = {0: np.array([0.0, 0]), 1: np.array([1.0, 0])}
    edges = [("kept", 0, 1), ("kept", 1, 0), ("auxiliary", 0, 1), ("loop", 0, 0), ("loop", 0, 0)]
    assert len({curve.vertices.tobytes() for _, curve in edge_curves(places, edges)}) == 5


@pytest.mark.parametrize("command", ["draw", "cuts"])
def test_names_stay_text(run, file, command):
    names = ["<b>&amp;", r"$\frac{$", "\x01", "東京"]
    links = [{"source": names[0], "target": name} for name in names[1:]]
    graph = file("g.json", json.dumps({"nodes": [{"id": name} for name in names], "edges": links}))
    assert run(command, graph, "-o", "a.svg").code == 0
    assert {"<b>&amp;", r"$\frac{$", r"\x01", "東京"} < set(texts("a.svg"))


@pytest.mark.parametrize("graph", ["0 0\n", "1 0\n", "3 0\n", "2 1\n0 1\n", "1 1\n0 0\n"])
def test_the_smallest_graphs(run, file, graph):
    assert run("draw", file("g.in", graph), "-o", "a.svg").code == 0
    assert "Auxiliary subgraphs" in texts("a.svg")


def test_of_a_large_graph_one_component_is_drawn(run, file):
    graph = file("g.in", as_in(1000, [(v, v + 1) for v in range(999)] + [(5, 6)] * 2))
    code, _, err = run("draw", graph, "-o", "a.svg")
    assert code == 2 and "--component 5" in err and not Path("a.svg").exists()
    assert run("draw", graph, "-o", "a.svg", "--component", 5).code == 0
    assert sorted(filter(str.isdigit, texts("a.svg"))) == list("455667")
    assert run("draw", graph, "-o", "a.svg", "--component", 999).code == 2
    assert run("draw", EXAMPLE, "-o", "a.bmp").code == 2


GRID = ("cuts", ROOT / "examples/grid.csv", "--edge-names", "line", "-o", "a.svg")
WEIGHED = (*GRID, "--weights", ROOT / "examples/stations.csv")


@pytest.mark.parametrize(
    ("args", "shown"),
    [
        (GRID, {"1 bridge and 2 cuts of 2 edges", "bridge", "edge of a cut of 2", "L13", "Holt"}),
        ([*GRID, "--outage", "L8 L9"], {"Losing L8, L9 cuts off 4 vertices", "cut off", "L8"}),
        ([*GRID, "--outage", "L1"], {"Losing L1 cuts off nothing"}),
        ([*GRID, "--between", "Glen", "Holt", "--root", "Holt"], {"root", "failed edge"}),
        ([*WEIGHED, "--limit", 1], {"Losing L8, L9 cuts off 4 vertices, with a weight of 182.5"}),
        (
            [*WEIGHED, "--min-weight", 100],
            {"The 3 worst cuts each cut off a weight of 120 to 182.5"},
        ),
        ([*WEIGHED, "--min-weight", 999], {"No cut is kept"}),
    ],
)
def test_a_picture_of_cuts_says_what_it_shows(run, args, shown):
    assert run(*args).code == 0 and shown <= set(texts("a.svg"))


def test_python_draws_the_same_picture(run):
    run(*WEIGHED, "--outage", "L8 L9")
    cuts = aux3ecc.cuts(aux3ecc.read(GRID[1], edge_names="line"), weights=WEIGHED[-1])
    aux3ecc.draw(cuts, "b.svg", outage=[7, 8])
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()


def test_a_map_keeps_the_coordinates_and_places_the_vertices_that_lack_them():
    from aux3ecc.formats.writers.layout import places_on_map

    graph = nx.path_graph(3)
    graph.add_node(3)
    nx.set_node_attributes(graph, {0: (0, 0), 2: (10, 4)}, "pos")
    points, is_guessed = places_on_map(aux3ecc.cuts(graph).graph)
    assert points[[0, 2]].tolist() == [[0, 0], [10, 4]] and is_guessed.tolist() == [0, 1, 0, 1]
    assert 2 < points[1, 0] < 8 and points[3, 1] < 1


def test_a_large_graph_without_coordinates_gets_a_few_labels(run, file):
    edges = [*nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 25)).edges, (0, 625)]
    assert run("cuts", file("g.in", as_in(627, edges)), "-o", "a.svg").code == 0
    labels = list(filter(str.isdigit, texts("a.svg")))
    assert {"0", "625"} <= set(labels) and len(labels) < 10


@pytest.mark.parametrize("graph", ["0 0\n", "1 0\n", "3 0\n", "2 1\n0 1\n", "1 1\n0 0\n"])
def test_the_cuts_of_the_smallest_graphs(run, file, graph):
    assert run("cuts", file("g.in", graph), "-o", "a.png").code == 0
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
