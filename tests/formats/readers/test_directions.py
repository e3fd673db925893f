"""Each format follows its own specification on direction and multiplicity."""

import json

import networkx as nx
import pytest

from tests.formats.advice import graph_of, refusal

# One pair in both directions, among so many edges that a table would be read.
EDGES = [(f"v{i}", f"v{i + 1}") for i in range(30)] + [("v1", "v0")]
NAMES = [f"v{i}" for i in range(31)]
NODES = [{"id": name} for name in NAMES]
LINKS = [{"source": u, "target": v} for u, v in EDGES]
TWO_EDGES = " ".join(f"{u}-{v}" for u, v in EDGES)
ONE_EDGE = TWO_EDGES.removesuffix(" v1-v0")


def xml(root, attribute):
    nodes = "".join(f'<node id="{name}"/>' for name in NAMES)
    edges = "".join(f'<edge source="{u}" target="{v}"/>' for u, v in EDGES)
    return f"<{root}><graph {attribute}>{nodes}{edges}</graph></{root}>"


def node_link(**settings):
    return json.dumps({**settings, "nodes": NODES, "links": LINKS})


def graph_format(**settings):
    return json.dumps(
        {"graph": {**settings, "nodes": {name: {} for name in NAMES}, "edges": LINKS}}
    )


def cytoscape():
    elements = [{"data": element} for element in NODES + LINKS]
    return json.dumps({"elements": elements})


DIRECTED = {
    "d3": node_link(),
    "NetworkX": node_link(directed=True, multigraph=False),
    "graphology": node_link(options={"type": "mixed"}),
    "JSON Graph Format": graph_format(),
    "Cytoscape": cytoscape(),
    "GraphML": xml("graphml", 'edgedefault="directed"'),
    "GEXF": xml("gexf", 'defaultedgetype="directed"'),
    "GML": "\n".join(nx.generate_gml(nx.DiGraph(EDGES))),
    "DOT": "digraph {" + " ".join(f"{u} -> {v}" for u, v in EDGES) + "}",
}
UNDIRECTED = {
    "NetworkX": (node_link(directed=False, multigraph=True), TWO_EDGES),
    "no multigraph": (node_link(directed=False, multigraph=False), ONE_EDGE),
    "graphology": (node_link(options={"type": "undirected", "multi": False}), ONE_EDGE),
    "JSON Graph Format": (graph_format(directed=False), TWO_EDGES),
    "GraphML": (xml("graphml", 'edgedefault="undirected"'), TWO_EDGES),
    "GEXF": (xml("gexf", ""), TWO_EDGES),
    "strict DOT": ("strict graph { a -- b -- a }", "a-b"),
}


@pytest.mark.parametrize("content", DIRECTED.values(), ids=DIRECTED)
def test_one_reverse_in_a_directed_graph_is_asked_about(file, content):
    assert "1 pair listed in both directions, such as v0-v1" in refusal(file("graph", content))
    assert graph_of("graph", "--reciprocal merge") == ONE_EDGE
    assert sorted(graph_of("graph", "--reciprocal keep").split()) == sorted(TWO_EDGES.split())


@pytest.mark.parametrize(("content", "graph"), UNDIRECTED.values(), ids=UNDIRECTED)
def test_an_undirected_graph_is_read(file, content, graph):
    assert graph_of(file("graph", content)) == graph


def test_the_key_tells_the_edges_of_a_multigraph_apart(file):
    links = [{"source": u, "target": v, "key": key} for u, v, key in ("ab0", "ba0", "ab1")]
    document = {"directed": False, "multigraph": True, "nodes": ["a", "b"], "edges": links}
    assert graph_of(file("a.json", json.dumps(document))) == "a-b a-b"


@pytest.mark.parametrize("names", [[3, 0, 1], ["a", "b", "c"], [(0, 0), (0, 1), (1, 1)]], ids=str)
@pytest.mark.parametrize(
    "write", [nx.cytoscape_data, lambda g: nx.node_link_data(g, edges="links")]
)
def test_what_networkx_writes(file, names, write):
    graph = nx.MultiGraph([names[:2], names[:2], names[1:]])
    expected = " ".join(f"{u}-{v}" for u, v in graph.edges())
    assert graph_of(file("a.json", json.dumps(write(graph)))) == expected
