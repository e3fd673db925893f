"""Every answer is the true one, on saved, random, planted, enumerated and large graphs.

The `fuzzer` fixture runs the engine, or the program given with --impl, and has the oracles judge
each answer. conftest.py supplies it, and the parameters `case`, `m` and `share`.
"""

from dataclasses import replace

import numpy as np
import pytest

from aux3ecc.harness import loop, stages
from aux3ecc.harness.graphs import shapes, sweep
from aux3ecc.harness.stages.runs import planted_graph
from aux3ecc.harness.strategies import multigraphs, planted
from oracles import paths
from oracles.verdict import PASS, Answer, compare

LEFT_OUT = "left out by --assume or --max-edges"
DEEP_SWEEP_DEPTH = 10  # edges; conftest.py ends the sweep there under --deep
ENGINE_STAGES = ("small", "scale", "shortcuts", "keys", "large")
# The most edges that the engine gets from those, by k and --deep. More would take too long.
ENGINE_EDGES = {(3, False): 2500, (4, False): 1000, (3, True): 200_000, (4, True): 50_000}


def test_corpus(fuzzer, case):
    if not all(map(fuzzer.rules.allows, case.graphs)):
        pytest.skip(LEFT_OUT)
    fuzzer.check("corpus", case.graphs)
    if case.k == fuzzer.rules.k:  # The judge keeps the target's latest answer.
        assert compare(case.graph.n, fuzzer.judge.answer, case.answer) == PASS


@pytest.mark.parametrize("max_edges", [12, 50])
def test_arbitrary_multigraphs(fuzzer, max_edges):
    def check_with_oracles(graph):
        fuzzer.answer(graph.n, graph.edges)

    fuzzer.hunt(multigraphs(max_edges=max_edges, **fuzzer.assumptions), check_with_oracles, 200)


@pytest.mark.parametrize(("max_edges", "examples"), [(14, 200), (60, 200), (300, 30)])
def test_planted_graphs(fuzzer, max_edges, examples):
    k = fuzzer.rules.k
    if k < 3:
        pytest.skip("graphs are planted for k = 3 or 4")

    def check_against_planted_answer(graph):
        truth = Answer(graph.components, graph.subgraph_edges)
        assert compare(graph.n, fuzzer.answer(graph.n, graph.edges), truth) == PASS

    strategy = planted(max_edges=max_edges, k=k, **fuzzer.assumptions)
    fuzzer.hunt(strategy, check_against_planted_answer, examples)


def test_graphs_of_30_vertices_and_60_edges_with_z3(fuzzer):
    """Elsewhere z3 gets only small graphs, since one of these takes it about a second."""
    rules = fuzzer.rules
    rng = np.random.default_rng(fuzzer.judge.options.seed % 2**64)  # NumPy takes no negative seed
    fuzzer.judge.z3_size = paths.MAX_VERTICES, paths.MAX_EDGES
    graphs = []
    for _ in range(fuzzer.effort):
        graphs += [shapes.uniform(30, 60, rng), planted_graph(60, rules, rng)]
    graphs = [
        graph
        for graph in rules.allowed_versions(graphs)
        if graph.n <= paths.MAX_VERTICES and len(graph.edges) <= paths.MAX_EDGES
    ]
    if not graphs:
        pytest.skip(LEFT_OUT)
    fuzzer.check("z3", graphs)
    assert fuzzer.judge.findings["z3 pass"] and not fuzzer.judge.findings["z3 skipped"]


def test_every_connected_loopless_multigraph_from_every_root(fuzzer, m, share, pytestconfig):
    """The graphs of m edges are split into shares, so that several processes can take them."""
    depth = DEEP_SWEEP_DEPTH if pytestconfig.option.deep else sweep.DEPTH
    if fuzzer.rules.k == 4 and m == depth:
        pytest.skip("for k = 4 the sweep ends one edge earlier")
    i, n_shares = share
    all_graphs = sweep.rooted(m)
    start, stop = len(all_graphs) * i // n_shares, len(all_graphs) * (i + 1) // n_shares
    graphs = list(filter(fuzzer.rules.allows, all_graphs[start:stop]))
    if not graphs:
        pytest.skip(LEFT_OUT)
    fuzzer.check("sweep", graphs)


def test_the_gates_large_graphs(fuzzer, pytestconfig):
    """Another program gets the whole gate. The engine gets the stages that no test above covers."""
    options, units = fuzzer.judge.options, None
    if not pytestconfig.option.impl:
        most_edges = ENGINE_EDGES[options.k, pytestconfig.option.deep]
        options = replace(options, max_edges=min(options.max_edges, most_edges))
        units = [unit for unit in stages.core_units(options) if unit.stage in ENGINE_STAGES]
    report = loop.run(options, units)
    fuzzer.judge.findings.update(report.findings)
    fuzzer.conclude(report)
