import os
import subprocess
import sys

import networkx as nx
import pytest

from aux3ecc import backend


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


@pytest.mark.parametrize(
    ("graph", "k"),
    [
        (nx.complete_graph(12), 5),
        (nx.complete_graph(9, nx.DiGraph), 3),
        (nx.compose(nx.complete_graph(21), nx.empty_graph([float("nan")])), 2),
    ],
)
def test_it_declines_the_rest(graph, k):
    with pytest.raises(NotImplementedError):
        nx.k_edge_components(graph, k, backend="aux3ecc")
    expected = list(nx.k_edge_components(graph, k))
    with nx.config.backend_priority(algos=["aux3ecc"]):
        assert list(nx.k_edge_components(graph, k)) == expected


@pytest.mark.parametrize(
    ("n", "k", "is_served"),
    [(5, 3, False), (12, 3, True), (12, 2, False), (21, 2, True), (21, 1, False)],
)
def test_it_leaves_to_networkx_what_that_does_quicker(monkeypatch, n, k, is_served):
    monkeypatch.setattr(backend, "k_edge_components", lambda G, k: "ours")
    with nx.config.backend_priority(algos=["aux3ecc"]):
        assert (nx.k_edge_components(nx.complete_graph(n), k) == "ours") == is_served
    assert nx.k_edge_components(nx.complete_graph(n), k, backend="aux3ecc") == "ours"


def test_bridges_of_a_multigraph_and_from_a_root():
    graph = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (3, 4), (4, 4)])
    for root in (None, 0, 4):
        ours = nx.bridges(graph, root, backend="aux3ecc")
        assert list(ours) == list(nx.bridges(graph, root))
    with pytest.raises(nx.NodeNotFound):
        list(nx.bridges(graph, 9, backend="aux3ecc"))


COUNT_CALLS = """
import atexit, collections
from aux3ecc import backend

def counted(name, function):
    return lambda *args, **kwargs: (function(*args, **kwargs), calls.update([name]))[0]

calls = collections.Counter()
for name in backend.info()["functions"]:
    setattr(backend, name, counted(name, getattr(backend, name)))
atexit.register(lambda: print("served:", *sorted(calls)))
"""


def test_networkx_passes_its_own_tests_through_it(file):
    modules = ["tests.test_bridges", "connectivity.tests.test_edge_kcomponents"]
    modules.append("connectivity.tests.test_edge_augmentation")
    file("count_calls.py", COUNT_CALLS)
    options = ["-q", "-p", "count_calls", "-k", "not augment or is_k_edge", "--pyargs"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *options, *(f"networkx.algorithms.{m}" for m in modules)],
        env=os.environ | {"NETWORKX_TEST_BACKEND": "aux3ecc", "NETWORKX_FALLBACK_TO_NX": "True"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:]
    assert done.stdout.split("served:")[1].split() == sorted(backend.info()["functions"])
