from itertools import combinations
from random import Random

import networkx as nx
import numpy as np

from aux3ecc.harness.graphs import shapes, sweep
from oracles import multipass, nadara
from oracles.triconnected import rigid_components
from oracles.verdict import PASS
from tests.support import small_graphs


def two_connected(random):
    """Grown by ears, most of them short or single edges."""
    graph = nx.cycle_graph(random.randint(3, 5))
    for _ in range(random.randint(0, 9)):
        u, v = random.sample(sorted(graph), 2)
        nx.add_path(graph, [u, *range(len(graph), len(graph) + random.choice([0, 0, 1, 2])), v])
    name = random.sample(range(len(graph)), len(graph))
    return len(graph), random.sample([(name[u], name[v]) for u, v in graph.edges], graph.size())


def test_rigid_components_against_vertex_connectivity():
    """They are the largest sets, of four or more, in which three disjoint paths join every pair."""
    random, met = Random(0), 0
    for _ in range(150):
        n, edges = two_connected(random)
        graph = nx.Graph(edges)
        heavy = [v for v in graph if graph.degree(v) > 2]
        strong = nx.Graph(p for p in combinations(heavy, 2) if nx.node_connectivity(graph, *p) >= 3)
        cliques = sorted(sorted(clique) for clique in nx.find_cliques(strong) if len(clique) > 3)
        assert sorted(map(sorted, rigid_components(n, edges))) == cliques
        met += len(cliques)
    assert met > 50


def test_it_agrees_with_the_multi_pass_route():
    swept = ((g.n, g.edges.tolist()) for g in sweep.rooted(6))
    for n, edges in [(0, []), *swept, *small_graphs(600, 30), *small_graphs(60, 400)]:
        assert multipass.judge(n, edges, nadara.solve(n, edges)) == PASS


def test_a_deep_graph_of_100_000_edges():
    graph = shapes.adorned(
        shapes.repeated(shapes.MOTIFS["prism"], 33_334), np.random.default_rng(0)
    )
    edges = graph.edges.tolist()
    assert nadara.judge(graph.n, edges, multipass.solve(graph.n, edges)) == PASS
