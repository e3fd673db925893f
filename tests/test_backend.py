import networkx as nx
import pytest


@pytest.mark.parametrize("seed", range(15))
def test_it_gives_what_networkx_gives(seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(18, 16 + 2 * seed, seed), lambda v: (v, "x"))
    for k in (1, 2, 3, 4):
        ours = nx.k_edge_components(graph, k, backend="aux3ecc")
        assert sorted(map(sorted, ours)) == sorted(map(sorted, nx.k_edge_components(graph, k)))


@pytest.mark.filterwarnings("error")
def test_it_sees_a_change_to_the_graph():
    graph = nx.complete_graph(4)
    assert len(list(nx.k_edge_components(G=graph, k=3, backend="aux3ecc"))) == 1
    graph.remove_edge(0, 1)
    assert len(list(nx.k_edge_components(graph, k=3, backend="aux3ecc"))) == 3


@pytest.mark.parametrize(("graph", "k"), [(nx.complete_graph(4), 5), (nx.DiGraph([(0, 1)]), 3)])
def test_it_declines_the_rest(graph, k):
    with pytest.raises(NotImplementedError):
        nx.k_edge_components(graph, k, backend="aux3ecc")
    expected = list(nx.k_edge_components(graph, k))
    with nx.config.backend_priority(algos=["aux3ecc"]):
        assert list(nx.k_edge_components(graph, k)) == expected
