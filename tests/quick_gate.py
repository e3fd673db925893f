"""Patches that make the hundreds of campaigns in these tests quick. conftest.py applies them.

Most tests are about what the gate does with a run, and need only some of the core's graphs. One
that is about the graphs has the mark `whole_core`, or `unpatched_gate` to get no patch at all.
"""

from functools import cache
from itertools import islice

from aux3ecc.harness import corpus
from aux3ecc.harness.running import examiner
from aux3ecc.harness.stages import Unit, full_size, shortcuts, small

GENERATE, CERTIFY = Unit.runs, examiner.certified_result
DESIGNS, TINY_GRAPHS = full_size.core_designs, small.core_graphs

MOST_EDGES_TO_REMEMBER = 100  # for an answer
runs_of_unit, answer_of_graph = {}, {}
shipped_graphs = cache(corpus.shipped_graphs)


def remember_graphs_and_answers(monkeypatch):
    """The seed decides a unit's graphs, and a graph decides its answer."""

    def runs(unit, rules, seed):
        if not unit.name or not unit.core or unit.stage == "small":  # cheap, or seldom repeated
            return GENERATE(unit, rules, seed)
        if (key := (unit.name, rules, seed)) not in runs_of_unit:
            runs_of_unit[key] = list(GENERATE(unit, rules, seed))
        return iter(runs_of_unit[key])

    def certified_result(graph, k):
        if len(graph.edges) > MOST_EDGES_TO_REMEMBER or graph.names is not None:
            return CERTIFY(graph, k)
        if (key := (graph.n, graph.edges.tobytes(), k)) not in answer_of_graph:
            answer_of_graph[key] = CERTIFY(graph, k)
        return answer_of_graph[key]

    monkeypatch.setattr(corpus, "shipped_graphs", shipped_graphs)
    monkeypatch.setattr(Unit, "runs", runs)
    monkeypatch.setattr(examiner, "certified_result", certified_result)


def thin_out_the_core(monkeypatch):
    monkeypatch.setattr(full_size, "core_designs", lambda k: DESIGNS(k)[:3])
    monkeypatch.setattr(shortcuts, "sizes", lambda rules: [])
    monkeypatch.setattr(small, "core_graphs", first_tiny_graphs)


def first_tiny_graphs(rules, rng):
    return islice(TINY_GRAPHS(rules, rng), 16)
