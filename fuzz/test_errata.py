"""From an empty corpus, the fuzzer finds and shrinks each fault of the printed pseudo-code."""

from contextlib import closing

import pytest

from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.rules import rules_of
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import target_of
from aux3ecc.harness.strategies import multigraphs, planted
from fuzz.fuzzer import Found, Fuzzer, Panel

SMALLEST = {  # vertices and edges
    "as_printed": (2, 1),
    "without_parent_edge": (2, 1),
    "without_parallel_edge": (2, 2),
    "without_infinite_ear": (2, 2),
    "without_bridge_degree": (3, 2),
    "without_ejected_output": (3, 4),
}


@pytest.fixture
def hunt(pytestconfig, tmp_path):
    def hunt(function):
        target = target_of(f"{pytestconfig.rootpath}/fuzz/printed.py:{function}")
        rules = rules_of("connected,loopless", 1000)
        settings = Settings(target, rules, pytestconfig.option.seed, aux=True, timeout=10)
        examiner = Panel(Runner(target), aux=True)
        fuzzer = Fuzzer(settings, examiner, tmp_path)

        def is_true(graph):
            fuzzer.answer(graph.n, graph.edges)

        with closing(examiner.runner):
            fuzzer.hunt(planted(**fuzzer.options) | multigraphs(**fuzzer.options), is_true, 200)
        return examiner.counts

    return hunt


def test_the_five_repairs_are_enough(hunt):
    assert hunt("solve")["cuts pass"] >= 100


@pytest.mark.parametrize("function", SMALLEST)
def test_each_repair_is_needed(hunt, function, tmp_path):
    with pytest.raises(Found) as found:
        hunt(function)
    case = corpus.read_folder(tmp_path)[0]
    assert case.graph.edges.tolist() == found.value.entry["graph"]["edges"]
    n, m = SMALLEST[function]
    assert case.graph.n <= n and len(case.graph.edges) <= m
