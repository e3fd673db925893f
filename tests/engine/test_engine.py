"""`decompose` as a whole: interpreted and compiled, on large graphs, and when a check fails."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest

import aux3ecc
from aux3ecc import InternalError, decompose, engine
from aux3ecc.harness.graphs import shapes
from oracles import multipass
from oracles.verdict import PASS, Answer
from tests.support import KITE, NOT_COMPILED, ROOT, groups, small_graphs


def python(code, **env):
    """Run code in a new interpreter. It must succeed, and compile whatever it tries to."""
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | env, cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0 and not NOT_COMPILED.search(done.stderr), done.stderr
    return done


def test_the_result_traces_every_edge_to_the_input():
    result = decompose([*KITE, (3, 3)])
    first = result.component(0)
    assert (first.vertices, first.edges, first.edge_ids) == ([0, 1], [(0, 1), (0, 1)], [0, 1])
    assert sorted(first.auxiliary_edges[0]) == [0, 1] and sorted(first.auxiliary_cuts[0]) == [2, 3]
    assert result.bridge_ids.tolist() == [4] and result.bridges.tolist() == [[2, 3]]
    assert result.n_cycles == 1 and sorted(result.cycle_ids) == [2, 3]
    marks = [auxiliary for *_, auxiliary in first.to_networkx().edges(data="auxiliary")]
    assert sorted(marks) == [False, False, True]
    with pytest.raises(IndexError):
        result.component(3)
    with pytest.raises(ValueError, match="read-only"):
        result.labels[0] = 1


def test_interpreted_and_compiled_kernels_give_the_same_arrays(monkeypatch):
    for n, edges in small_graphs(50, 200):
        results = []
        for mode in ("interpreted", "compiled"):
            monkeypatch.setenv("AUX3ECC_ENGINE", mode)
            results.append({k: v.tolist() for k, v in decompose(edges, n=n).arrays.items()})
        assert results[0] == results[1]


def test_the_compiled_engine_keeps_within_its_arrays():
    code = """
import numpy as np, pytest
from aux3ecc import decompose, native
from aux3ecc.engine.three import kernel
from tests.support import small_graphs
for n, edges in [(0, []), *small_graphs(1000, 150)]:
    assert decompose(edges, n=n).certified
with pytest.raises(IndexError):  # so the checks are really on
    arrays = np.array([0, 9], np.int32), np.zeros(3, np.int32), np.zeros((2, 3), np.int32)
    native.runner(kernel.build_adjacency, 0)(*arrays)
"""
    python(code, NUMBA_BOUNDSCHECK="1", AUX3ECC_ENGINE="compiled")


def test_a_path_of_ten_million_edges():
    result = decompose(shapes.repeated("aA", 10_000_001))
    assert result.certified and result.n_components - 1 == len(result.bridge_ids) == 10_000_000


@pytest.mark.parametrize("family", ["uniform", "grid"])
def test_large_graphs_agree_with_the_multi_pass_route(family):
    random = np.random.default_rng(0)
    graph = (
        shapes.grid(200_000, random)
        if family == "grid"
        else shapes.uniform(130_000, 200_000, random)
    )
    result = decompose(graph)
    members, starts = result.vertices_by_component
    answer = Answer(
        [c.tolist() for c in np.split(members, starts[1:-1])], result.subgraph_edges.tolist()
    )
    assert multipass.judge(graph.n, graph.edges.tolist(), answer) == PASS


def test_an_answer_that_fails_its_check_is_never_returned(monkeypatch, tmp_path):
    def merge_all(graph, tree, read_answer=engine.read_answer):
        return read_answer(graph, tree) | {"labels": np.zeros(graph.n, np.int32)}

    monkeypatch.setattr(engine, "read_answer", merge_all)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert groups(decompose(KITE, certify=False).labels.tolist()) == [[0, 1, 2, 3]]
    with pytest.raises(InternalError, match="failed its check") as error:
        decompose(KITE)
    saved = aux3ecc.read(re.search(r"saved as (.*)", str(error.value))[1])
    assert saved.edges.tolist() == list(map(list, KITE))


def test_tags_are_drawn_again_after_a_collision(monkeypatch):
    def unlucky(edges, tree, seed, prove=engine.prove):
        proof = prove(edges, tree, seed)
        return proof if seed else proof | {"tags": 0 * proof["tags"]}

    monkeypatch.setattr(engine, "prove", unlucky)
    assert decompose(KITE).certified


def test_a_small_graph_loads_no_heavy_library():
    code = """
import sys, aux3ecc, aux3ecc.cli
assert aux3ecc.decompose([(0, 1)]).certified
assert aux3ecc.cli.run(["decompose", "examples/network.csv"]) == 0
assert not {"numba", "z3", "networkx", "hypothesis", "scipy"} & set(sys.modules)
"""
    python(code)


def test_the_plugin_and_the_backend_load_nothing_until_used():
    python("import sys, aux3ecc.harness.plugin, aux3ecc.backend; assert 'numpy' not in sys.modules")
