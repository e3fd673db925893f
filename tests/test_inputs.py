import copy
import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from aux3ecc import InputError, decompose
from aux3ecc.engine import decompose_graph
from tests.support import KITE, answer_of


@pytest.mark.parametrize(
    "graph",
    [
        KITE,
        iter(KITE),
        nx.MultiGraph(KITE),
        igraph.Graph(KITE),
        pd.DataFrame(KITE),
        *(np.array(KITE, kind) for kind in (np.uint8, np.int32, np.uint64, float, ">i8", object)),
        np.asfortranarray(KITE),
    ],
)
def test_every_kind_of_input_gives_the_same(graph):
    result = decompose(graph)
    assert result.labels.tolist() == [0, 0, 1, 2]
    assert np.sort(result.auxiliary_edges).tolist() == [[0, 1]]


def test_names_survive():
    names = ["a", ("b", 1), frozenset(), 2**70]
    result = decompose([(names[u], names[v]) for u, v in KITE])
    assert answer_of(result).components == [names[:2], [names[2]], [names[3]]]
    assert set(result.component(0).to_networkx()) == set(names[:2])


def test_an_igraph_graph_keeps_its_names_and_indices():
    result = decompose(igraph.Graph(5, KITE, vertex_attrs={"name": [50, 40, 30, 20, 10]}))
    assert result.vertex_sets() == [{50, 40}, {30}, {20}, {10}] and result.bridge_ids.tolist() == [
        4
    ]
    assert decompose(igraph.Graph(2)).n_components == 2


def test_isolated_vertices_count():
    assert decompose(KITE, n=6).n_components == 5
    assert decompose(nx.empty_graph("xy")).vertices.tolist() == ["x", "y"]
    assert decompose([]).n_components == 0


@pytest.mark.parametrize("shape", [lambda a: a, sparse.triu, sparse.tril, sparse.coo_matrix])
def test_a_symmetric_or_triangular_matrix_has_each_edge_once(shape):
    assert decompose(shape(nx.to_scipy_sparse_array(nx.cycle_graph(4)))).n_components == 4
    assert decompose(shape(nx.to_scipy_sparse_array(nx.complete_graph(4)))).n_components == 1


def test_the_input_is_neither_changed_nor_shared():
    edges = np.array(KITE, np.int32)
    result = decompose(edges)
    assert edges.tolist() == list(map(list, KITE))
    edges[:] = 0
    assert result.bridges.tolist() == [[2, 3]]


@pytest.mark.parametrize(
    ("graph", "n", "cause"),
    [
        (nx.DiGraph(KITE), None, "directed"),
        (igraph.Graph(KITE, directed=True), None, "directed"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), None, "two vertices have one name"),
        (sparse.csr_array([[0, 1, 0], [0, 0, 1], [1, 0, 0]]), None, "directed"),
        (sparse.csr_array((2, 3)), None, "square"),
        (KITE, 3, "out of range"),
        (KITE, -1, "non-negative"),
        (KITE, 4.5, "non-negative integer"),
        ([(0, 1.5)], 3, "integers"),
        ([("a", "b")], 2, "integers"),
        (np.array([[0, -1]]), None, "negative"),
        (np.array([[0, 1.5]]), None, "not an integer"),
        (np.array([[0, np.nan]]), None, "not an integer"),
        (np.array([[0, 2**32 + 1]]), 2, "out of range"),
        (np.array([[0, 2**40]]), None, "too large"),
        (np.zeros((2, 3), int), None, "shape"),
        (np.zeros(4, int), None, "shape"),
        ([(0, 1, 2)], None, "not a pair"),
        (["ab"], None, "not a pair"),
        ([([], 1)], None, "hashable"),
        ("graph.in", None, "aux3ecc.read"),
        (None, None, "expected pairs"),
    ],
)
def test_bad_input_is_named(graph, n, cause):
    with pytest.raises(InputError, match=cause):
        decompose(graph, n=n)


@pytest.mark.parametrize("hole", [None, pd.NA, pd.NaT, float("nan")])
def test_a_missing_value_is_no_vertex(hole):
    pairs = [("a", hole), ("b", hole)]
    for graph in (pairs, pd.DataFrame(pairs, dtype=object)):
        with pytest.raises(InputError, match="missing value"):
            decompose(graph)


@pytest.mark.parametrize("kind", [bool, int])
def test_parallel_entries_of_a_matrix_are_not_dropped_in_silence(kind):
    with pytest.raises(InputError, match="parallel edges"):
        decompose(sparse.coo_array((np.ones(3, kind), ([0] * 3, [1] * 3)), shape=(2, 2)))


def test_whole_entries_may_count_edges_and_fractions_cannot():
    counts = sparse.csr_array([[0, 3], [3, 0]])
    with pytest.raises(InputError, match=r"pass `matrix.tocsr\(\) != 0`"):
        decompose(counts)
    for matrix in (counts.tocsr() != 0, counts / 2):
        assert decompose(matrix).edges.tolist() == [[0, 1]]


def test_a_graph_that_arrives_unaligned_can_be_solved():
    buffers = []
    data = pickle.dumps(decompose(KITE).graph, 5, buffer_callback=buffers.append)
    shifted = [memoryview(b"." + bytes(buffer.raw()))[1:] for buffer in buffers]
    assert shifted and decompose_graph(pickle.loads(data, buffers=shifted)).n_components == 3


def test_the_edge_views_of_networkx():
    assert decompose(nx.MultiGraph(KITE).edges).n_components == 3
    assert decompose(nx.Graph(KITE).edges).n_components == 4
    for view in (nx.DiGraph(KITE).edges, nx.MultiDiGraph(KITE).edges(), nx.DiGraph(KITE).in_edges):
        with pytest.raises(InputError, match="directed"):
            decompose(view)


@pytest.mark.parametrize(
    "twin", [copy.copy, copy.deepcopy, lambda r: pickle.loads(pickle.dumps(r))]
)
def test_a_copy_of_a_result_is_read_only_too(twin):
    result = decompose([("a", "b")] * 3)
    assert len(result.kept_ids) == 3 and len(result.vertices) == 2  # these are cached now
    other = twin(result)
    arrays = [other.labels, other.edges, other.kept_ids, other.vertices, *other.arrays.values()]
    assert other.certified and not any(array.flags.writeable for array in arrays)
