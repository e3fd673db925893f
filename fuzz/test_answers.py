"""Every answer is the true one, on saved, random, planted, enumerated and large graphs."""

from dataclasses import replace

import numpy as np
import pytest

from aux3ecc.harness import stages
from aux3ecc.harness.graphs import shapes, sweep
from aux3ecc.harness.stages.runs import planted_graph
from aux3ecc.harness.strategies import multigraphs, planted
from oracles import paths
from oracles.verdict import PASS, Answer, compare


def test_corpus(fuzzer, case):
    if not fuzzer.settings.rules.allows(case.graph):
        pytest.skip("left out by --assume or --max-edges")
    fuzzer.check("corpus", [case.graph])
    if case.k == fuzzer.examiner.k:
        assert compare(case.graph.n, fuzzer.examiner.answer, case.answer) == PASS


@pytest.mark.parametrize("max_edges", [12, 50])
def test_arbitrary_multigraphs(fuzzer, max_edges):
    def is_true(graph):
        fuzzer.answer(*graph)

    fuzzer.hunt(multigraphs(max_edges=max_edges, **fuzzer.options), is_true, 200)


@pytest.mark.parametrize(("max_edges", "examples"), [(14, 200), (60, 200), (300, 30)])
def test_planted_graphs(fuzzer, max_edges, examples):
    if (k := fuzzer.examiner.k) < 3:
        pytest.skip("graphs are planted for k = 3 or 4")

    def is_the_planted_answer(graph):
        truth = Answer(graph.components, graph.subgraph_edges)
        assert compare(graph.n, fuzzer.answer(graph.n, graph.edges), truth) == PASS

    fuzzer.hunt(
        planted(max_edges=max_edges, k=k, **fuzzer.options), is_the_planted_answer, examples
    )


def test_graphs_of_30_vertices_and_60_edges_with_z3(fuzzer):
    """Elsewhere z3 gets only small graphs, since one of these takes it about a second."""
    rules, random = fuzzer.settings.rules, np.random.default_rng(fuzzer.settings.seed % 2**64)
    fuzzer.examiner.z3_size = paths.MAX_VERTICES, paths.MAX_EDGES
    graphs = []
    for _ in range(fuzzer.effort):
        graphs += [shapes.uniform(30, 60, random), planted_graph(60, rules, random)]
    graphs = [
        graph
        for graph in rules.adapted(graphs)
        if graph.n <= paths.MAX_VERTICES and len(graph.edges) <= paths.MAX_EDGES
    ]
    if not graphs:
        pytest.skip("left out by --assume or --max-edges")
    fuzzer.check("z3", graphs)
    assert fuzzer.examiner.counts["z3 pass"] and not fuzzer.examiner.counts["z3 skipped"]


def test_every_connected_loopless_multigraph_from_every_root(fuzzer, m, share, pytestconfig):
    if fuzzer.examiner.k == 4 and m == (10 if pytestconfig.option.deep else sweep.DEPTH):
        pytest.skip("for k = 4 the sweep ends one edge earlier")
    (i, count), graphs = share, sweep.rooted(m)
    part = graphs[len(graphs) * i // count : len(graphs) * (i + 1) // count]
    graphs = list(filter(fuzzer.settings.rules.allows, part))
    if not graphs:
        pytest.skip("left out by --assume or --max-edges")
    fuzzer.check("sweep", graphs)


def test_large_graphs(fuzzer, pytestconfig):
    rules = fuzzer.settings.rules
    if not (pytestconfig.option.deep or pytestconfig.option.impl):
        rules = replace(rules, max_edges=min(rules.max_edges, 2500 if rules.k == 3 else 1000))
    elif rules.k == 4 and not pytestconfig.option.impl:
        rules = replace(rules, max_edges=min(rules.max_edges, 50_000))
    units = [unit for unit in stages.core_units(rules, []) if unit.stage in ("scale", "large")]
    fuzzer.check("large", (g for unit in units for g, _ in unit.runs(rules, fuzzer.settings.seed)))
