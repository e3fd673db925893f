"""Run the program under test as the gate would under other options, before those are advised.

A *trial* sends graphs until one fails or the time is up. The graphs come from the *core*, the runs
that the gate always makes, and from the *sweep* of all small graphs that follows it.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, stages
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.stages.sweep import whole_sweep
from aux3ecc.support.text import counted

ENOUGH_RUNS = 12  # that count as evidence, from a program too slow to get through the core in time

Examine = Callable[[Sequence[Graph]], Failure | None]  # makes one run


@dataclass
class Trial:
    """How far a trial has got. As text, it is the evidence that goes with the advice."""

    passed: int = 0  # runs
    most_edges: int = 0  # of a graph that passed
    failure: Failure | None = None
    finished_core: bool = False

    @property
    def passed_whole_core(self) -> bool:
        """Whether the core had runs, all of them passed, and nothing failed afterwards."""
        return self.finished_core and self.passed > 0 and self.failure is None

    @property
    def looks_good(self) -> bool:
        """Whether nothing failed, in the whole core or in enough runs before the time ran out."""
        return self.passed_whole_core or (self.failure is None and self.passed >= ENOUGH_RUNS)

    def run(self, runs: Iterable[Sequence[Graph]], examine: Examine, deadline: float) -> bool:
        """Make runs until one fails or the time is up. Return whether all of them passed."""
        for graphs in runs:
            if time.monotonic() > deadline:
                return False
            if failure := examine(graphs):
                self.failure = failure
                return False
            self.passed += 1
            self.most_edges = max(self.most_edges, *(len(graph.edges) for graph in graphs))
        return True

    def __str__(self) -> str:
        runs, edges = counted(self.passed, "further run"), counted(self.most_edges, "edge")
        evidence = f"{runs} passed that way, on graphs of up to {edges}"
        return evidence if self.finished_core else f"{evidence}, before the time ran out"


def core_runs(examiner: Examiner, rules: Rules, seed: int) -> Iterator[list[Graph]]:
    """Yield the graphs of each run of the core, with the target set up as the gate would."""
    takes_batches = examiner.protocol.batch
    for unit in stages.core_units(rules, corpus.shipped_graphs(rules), takes_batches):
        unit.prepare(examiner.runner)
        for batch in unit.batches(rules, seed, takes_batches):
            yield [run.graph for run in batch]


def sweep_runs(rules: Rules) -> Iterator[list[Graph]]:
    """Yield the graphs that the gate sends after the core, one per run and the smallest first."""
    return ([graph] for graph in whole_sweep(rules))
