"""Shrink a failure, and find out on the way whether it is flaky."""

import time

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of, size
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import TIMEOUT, Examiner, Failure
from aux3ecc.harness.shrinking.descent import Descent

SECONDS = 60.0  # at most, for one failure
RERUNS = 20  # of the final graph, as far as they fit in two seconds
TRIES = 8  # of each candidate, when the failure is flaky


class Shrinker:
    """`best` is a real failure at every moment, so Ctrl-C keeps what was found."""

    def __init__(
        self, examiner: Examiner, failure: Failure, rules: Rules, seconds: float = SECONDS
    ):
        self.examiner, self.best, self.rules, self.seconds = examiner, failure, rules, seconds
        self.strays: list[Failure] = []  # of other kinds, met on the way
        self.slowest = 0.0  # seconds, of the reruns, a cold start among them

    def smaller_stray(self) -> Failure | None:
        """One fault can show in two ways, and the other way may need fewer edges."""
        smaller = [f for f in self.strays if len(f.graph.edges) < len(self.best.graph.edges)]
        return min(smaller, key=lambda failure: size(failure.graph), default=None)

    def shrink(self) -> Failure:
        if self.best.kind == "timeout":
            self._shrink_timeout()
            return self.best
        if self._repeats(2):
            self._descend(tries=1)
            if self._repeats(RERUNS):
                return self.best
        kind = self.best.kind
        try:
            self._descend(TRIES)
        finally:
            self._call_flaky(kind)
        return self.best

    def _call_flaky(self, kind: str) -> None:
        witness = f"it passes this graph in some runs, and in others: {kind}: {self.best.witness}"
        self.best = self.best._replace(kind="flaky", witness=witness)

    def _repeats(self, reruns: int) -> bool:
        self.examiner.runner.close()  # a new worker, in case the old one kept state
        until = time.monotonic() + 2
        for done in range(reruns):
            if done >= 3 and time.monotonic() > until:
                break
            failure = self.examiner.examine(self.best.graph)
            self.slowest = max(self.slowest, self.examiner.took)
            if failure is None:
                return False
        return True

    def _keeps(self, failure: Failure | None) -> bool:
        if failure is None:
            return False
        if failure.kind != self.best.kind:
            self.strays.append(failure)
            return False
        if size(failure.graph) <= size(self.best.graph):
            self.best = failure
        return True

    def _descend(self, tries: int) -> None:
        # A candidate that hangs is given up early. That proves no time-out, so none is noted.
        limit = min(0.3 + 5 * self.slowest, self.examiner.timeout or TIMEOUT)

        def fails(graph: Graph) -> bool:
            for _ in range(tries):
                if failure := self.examiner.examine(graph, limit):
                    return failure.kind != "timeout" and self._keeps(failure)
            return False

        seconds = self.seconds if tries == 1 else self.seconds / 4
        Descent(self.best.graph, fails, self.rules, seconds).run()

    def _shrink_timeout(self) -> None:
        """Search with a short time limit, since every hit waits it out. Then confirm in full."""
        examiner, found, full = self.examiner, self.best, self.examiner.timeout or TIMEOUT
        start = 0.0
        for triangle in self.rules.adapted([graph_of(3, [0, 1, 1, 2, 2, 0])]):
            if examiner.examine(triangle, min(full, 3)) is None:
                start = examiner.took

        def fails(graph: Graph) -> bool:
            limit = 0.25 + 2 * start + 3e-6 * (graph.n + len(graph.edges))
            failure = examiner.examine(graph, min(limit, full))
            return failure is not None and failure.kind == "timeout"

        descent = Descent(found.graph, fails, self.rules, self.seconds / 2)
        if self._keeps(examiner.examine(descent.run())):
            return
        # It is slow and not stuck, so the short limit went too far: go back up.
        tried = len(descent.best.edges)
        for graph in reversed(descent.trail[:-1]):
            if len(graph.edges) >= 2 * tried or graph is found.graph:
                tried = len(graph.edges)
                if self._keeps(examiner.examine(graph)):
                    return
        self._call_flaky("timeout")
