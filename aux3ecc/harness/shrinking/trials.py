"""Run the gate's core under other options, to see whether advice to use them would be true."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, stages
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.support.text import counted

ENOUGH = 12  # runs that say something, from a target too slow for a whole core


@dataclass
class Trial:
    """How far a target got through the core."""

    passed: int = 0  # runs
    most_edges: int = 0  # of a graph that passed
    failure: Failure | None = None
    complete: bool = False  # whether every run of the core passed

    @property
    def looks_good(self) -> bool:
        """Whether nothing failed, in the whole core or in enough runs before the time ran out."""
        return self.complete or (self.failure is None and self.passed >= ENOUGH)

    def __str__(self) -> str:
        runs, edges = counted(self.passed, "further run"), counted(self.most_edges, "edge")
        return f"{runs} passed that way, on graphs of up to {edges}"


def core_graphs(examiner: Examiner, rules: Rules, seed: int) -> Iterator[Graph]:
    """What a campaign would send first. A function starts anew wherever it would then."""
    for unit in stages.core_units(rules, corpus.shipped_graphs(rules)):
        if unit.fresh:
            examiner.runner.close()
        for graph, _ in unit.runs(rules, seed % 2**64):
            yield graph


def sweep_graphs(rules: Rules, until: float) -> Iterator[Graph]:
    """What a campaign would send after the core, for as long as there is time."""
    for unit in stages.sweep_units(rules):
        for graph, _ in unit.runs(rules, 0):
            if time.monotonic() > until:
                return
            yield graph


def run_trial(
    graphs: Iterator[Graph], examine: Callable[[Graph], Failure | None], deadline: float
) -> Trial:
    """Examine the graphs until one fails or the time runs out."""
    trial = Trial()
    for graph in graphs:
        if time.monotonic() > deadline:
            return trial
        if failure := examine(graph):
            trial.failure = failure
            return trial
        trial.passed += 1
        trial.most_edges = max(trial.most_edges, len(graph.edges))
    trial.complete = trial.passed > 0
    return trial
