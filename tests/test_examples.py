import json
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import aux3ecc
from aux3ecc.harness import gate
from tests.support import ROOT, as_in, small_graphs


def multigraph(n, edges):
    graph = nx.empty_graph(n, nx.MultiGraph)
    graph.add_edges_from(edges)
    return graph


def by_flows(graph):
    """The 4-edge-connected components, from NetworkX's Gomory-Hu tree."""
    network = nx.empty_graph(graph)
    network.add_weighted_edges_from(
        ((*e, k) for e, k in Counter(graph.edges()).items()), "capacity"
    )
    tree = nx.gomory_hu_tree(network)
    tree.remove_edges_from([(u, v) for u, v in tree.edges if tree[u][v]["weight"] < 4])
    return list(nx.connected_components(tree))


def piece_by_piece(graph):
    return [
        c for piece in aux3ecc.decompose(graph).components() for c in by_flows(piece.to_networkx())
    ]


def canonical(components):
    return sorted(map(sorted, components))


def test_4eccs_piece_by_piece_are_those_of_the_whole_graph():
    merged = 0
    for n, edges in small_graphs(80, 40):
        whole = canonical(by_flows(multigraph(n, edges)))
        assert canonical(piece_by_piece(multigraph(n, edges))) == whole
        merged += aux3ecc.decompose(edges, n=n).n_components < len(whole) < n
    assert merged > 10  # graphs whose 4eccs are neither their 3eccs nor their vertices


def test_so_are_those_from_the_written_pieces(run, file):
    for i, (n, edges) in enumerate(small_graphs(20, 60)):
        assert run("decompose", file("g.in", as_in(n, edges)), "--to", "pieces", "-o", i).code == 0
        found = []
        for piece in json.loads(Path(f"{i}/index.json").read_text())["pieces"]:
            graph = aux3ecc.read(f"{i}/{piece['file']}")
            components = by_flows(multigraph(graph.n, graph.edges.tolist()))
            found += [[piece["vertices"][v] for v in members] for members in components]
        found += [[v] for v in set(range(n)).difference(*found)]
        assert canonical(found) == canonical(by_flows(multigraph(n, edges)))


@pytest.mark.slow
def test_the_python_example_passes_the_gate(aux3ecc_gate):
    from examples.three_ecc import solve

    aux3ecc_gate(solve, aux=True, seed=1, budget=0, max_edges=20_000)


@pytest.mark.slow
def test_the_python_example_is_a_command_too():
    assert gate(
        [sys.executable, ROOT / "examples/three_ecc.py"], aux=True, budget=0, max_edges=5000
    )
