"""Real social networks that come with NetworkX, written by its writers and judged by its flows.

They are Zachary's karate club (1977), Knuth's characters of Les Miserables (1993), Padgett's
Florentine families (Breiger and Pattison, 1986), and the Southern women of Davis et al. (1941).
"""

import json
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

from oracles import flows, multipass
from oracles.verdict import PASS, Answer


def with_parallel_edges(graph):
    """A weight counts shared scenes or activities. Each becomes an edge, up to three."""
    edges = graph.edges(data="weight")
    return nx.MultiGraph((u, v) for u, v, weight in edges for _ in range(min(weight, 3)))


GRAPHS = {
    "karate club": nx.karate_club_graph(),
    "karate club by activity": with_parallel_edges(nx.karate_club_graph()),
    "Les Miserables": nx.les_miserables_graph(),
    "Les Miserables by chapter": with_parallel_edges(nx.les_miserables_graph()),
    "Florentine families": nx.florentine_families_graph(),
    "Southern women": nx.davis_southern_women_graph(),
}
WRITERS = {
    "graph.graphml": nx.write_graphml,
    "graph.gml": nx.write_gml,
    "graph.gexf": nx.write_gexf,
    "graph.net": nx.write_pajek,
    "graph.json": lambda graph, path: Path(path).write_text(
        json.dumps(nx.node_link_data(graph, edges="edges"))
    ),
    "graph.csv": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, index=False),
}


@cache
def numbered(title):
    """The graph without attributes, its vertices' numbers by name, and its edges in those."""
    graph = nx.MultiGraph((str(u), str(v)) for u, v in GRAPHS[title].edges())
    number = {name: v for v, name in enumerate(graph)}
    return graph, number, [(number[u], number[v]) for u, v in graph.edges()]


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("title", GRAPHS)
def test_from_a_file_to_the_auxiliary_subgraphs(run, title, name):
    graph, number, edges = numbered(title)
    WRITERS[name](graph, name)
    assert run("decompose", name, "--to", "json", "-o", "out").code == 0
    found = json.loads(Path("out").read_text())["components"]
    answer = Answer(
        [[number[str(v)] for v in c["vertices"]] for c in found],
        [[number[str(v)] for v in e] for c in found for e in c["edges"] + c["auxiliary_edges"]],
    )
    assert flows.judge(len(graph), edges, answer) == PASS
    assert multipass.judge(len(graph), edges, answer) == PASS
    assert run("verify", name, "out", "--aux").code == 0


@pytest.mark.parametrize("k", [1, 2, 4])
@pytest.mark.parametrize("title", GRAPHS)
def test_the_other_values_of_k(run, title, k):
    graph, number, edges = numbered(title)
    nx.write_graphml(graph, "graph.graphml")
    found = json.loads(run("components", "graph.graphml", "-k", k, "--to", "json").out)
    components = [[number[str(v)] for v in c["vertices"]] for c in found["components"]]
    assert flows.judge(len(graph), edges, Answer(components), k) == PASS
