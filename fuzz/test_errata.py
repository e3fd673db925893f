"""The paper's pseudo-code needs each of the five repairs in docs/errata.md, and no other.

printed.py implements it with all repairs, with none, and with each one left out. The fuzzer starts
from an empty corpus, so it has to find and shrink each fault by itself.
"""

import pytest

from aux3ecc.harness import corpus
from aux3ecc.harness.judge import Judge
from aux3ecc.harness.options import options_of
from aux3ecc.harness.strategies import multigraphs, planted
from aux3ecc.harness.targets import target_of
from fuzz.fuzzer import Fuzzer, NoPass

# For each faulty function of printed.py, the vertices and edges that its failure must shrink to.
SMALLEST_FAILURE = {
    "as_printed": (2, 1),
    "without_parent_edge": (2, 1),
    "without_parallel_edge": (2, 2),
    "without_infinite_ear": (2, 2),
    "without_bridge_degree": (3, 2),
    "without_ejected_output": (3, 4),
}


@pytest.fixture
def fuzz_printed(pytestconfig, tmp_path):
    """Fuzzes a function of printed.py, saves failures in `tmp_path`, and returns the counts."""

    def fuzz_printed(function):
        target = target_of(f"{pytestconfig.rootpath}/fuzz/printed.py:{function}")
        rules = {"assume": "connected,loopless", "max_edges": 1000}
        seed = pytestconfig.option.seed
        judge = Judge(options_of(target, **rules, seed=seed, aux=True, oracles=True, save=tmp_path))
        fuzzer = Fuzzer(judge)
        graphs = planted(**fuzzer.assumptions) | multigraphs(**fuzzer.assumptions)

        def is_true(graph):
            fuzzer.answer(graph.n, graph.edges)

        with judge:
            fuzzer.hunt(graphs, is_true, examples=200)
        return judge.findings

    return fuzz_printed


def test_the_five_repairs_are_enough(fuzz_printed):
    assert fuzz_printed("solve")["cuts pass"] >= 100


@pytest.mark.parametrize("function", SMALLEST_FAILURE)
def test_each_repair_is_needed(fuzz_printed, function, tmp_path):
    with pytest.raises(NoPass) as found:
        fuzz_printed(function)
    case = corpus.read_folder(tmp_path)[0]
    assert case.graph.edges.tolist() == found.value.report.failures[0]["graph"]["edges"]
    n, m = SMALLEST_FAILURE[function]
    assert case.graph.n <= n and len(case.graph.edges) <= m
