"""Give graphs to a target and have the oracles judge its answers.

The *target* is the program under test: the engine, or what `--impl` names. The tests of this folder
get a `Fuzzer` from the fixture `fuzzer`. They pass it fixed graphs with `check`, or a Hypothesis
strategy with `hunt`. Either way, a failing graph is shrunk, saved in the corpus, and raised as
`NoPass`.
"""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

import hypothesis
import pytest
from hypothesis.strategies import SearchStrategy

from aux3ecc.graph import Graph
from aux3ecc.harness import loop
from aux3ecc.harness.graphs.edits import graph_of, size
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.judge import Failure, Judge
from aux3ecc.harness.reports import Report
from aux3ecc.harness.reports.files import write_files
from oracles.verdict import Answer, Edges

Example = TypeVar("Example")

# Hypothesis shrinks a failure first, but it minimises its own random choices and not the graph. So
# it is stopped early, and the gate's shrinker, which minimises the edges, takes over.
HYPOTHESIS_SHRINK_SECONDS = 2


class NoPass(pytest.fail.Exception):  # type: ignore[name-defined, misc]
    """The target failed, or there is no verdict. The gate's `report` says which."""

    def __init__(self, report: Report) -> None:
        super().__init__(str(report), pytrace=False)
        self.report = report


class _TargetFailed(Exception):
    """Ends the current example. The failure itself is in `Fuzzer._failures`."""


class _StopHypothesis(BaseException):
    """Ends Hypothesis's shrinking. It would treat an `Exception` as one more failing example."""


@dataclass
class Fuzzer:
    """Tests one target on behalf of one pytest test."""

    judge: Judge  # which must ask the oracles
    effort: int = 1  # multiplies the number of examples
    _failures: list[Failure] = field(default_factory=list, init=False)
    _first_failure_time: float = field(default=0.0, init=False)

    @property
    def rules(self) -> Rules:
        return self.judge.options.rules

    @property
    def assumptions(self) -> dict[str, bool]:
        """The keyword arguments that make a strategy keep the user's assumptions.

        The strategies have none for "nonempty". `answer` discards graphs without edges instead.
        """
        return dict.fromkeys(self.rules.assume - {"nonempty"}, True)

    def check(self, stage: str, graphs: Iterable[Graph]) -> None:
        """Test the target on each graph. A failure is reported as found in `stage`."""
        with self._reporting_failures(stage):
            for graph in graphs:
                self._examine(graph)

    def hunt(
        self, strategy: SearchStrategy[Example], test: Callable[[Example], object], examples: int
    ) -> None:
        """Have Hypothesis call `test` on examples from the strategy.

        `test` runs the target by calling `answer`, and may assert more about what that returns. Its
        name is part of the seed, so that different tests get different examples. `examples` is
        their number for k = 3 and an effort of 1; for k = 4 there are half as many.
        """
        max_examples = examples * self.effort
        if self.rules.k == 4:
            max_examples //= 2
        # The function's path stays out of the seed, so that a run repeats on another machine.
        _path, _, function_name = self.judge.options.target.function.rpartition(":")

        @hypothesis.seed(f"{self.judge.options.seed} {function_name} {test.__name__}")
        @hypothesis.settings(
            hypothesis.settings.get_profile("default"),  # not the CI profile, which fixes the seed
            max_examples=max_examples,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            database=None,  # the corpus keeps the failures
            deadline=None,
            report_multiple_bugs=False,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(strategy)
        def search(example: Example) -> None:
            test(example)

        with self._reporting_failures("Hypothesis"):
            search()

    def answer(self, n: int, edges: Edges) -> Answer:
        """Run the target, and return its answer once the oracles have passed it.

        Call this only from a test given to `hunt`. It discards an example whose graph the user's
        options rule out.
        """
        graph = graph_of(n, edges)
        hypothesis.assume(self.rules.allows(graph))
        if self._hypothesis_has_shrunk_long_enough():
            raise _StopHypothesis
        self._examine(graph)
        assert self.judge.answer is not None
        return self.judge.answer

    def _hypothesis_has_shrunk_long_enough(self) -> bool:
        if not self._failures:
            return False
        if self._failures[-1].kind == "timeout":  # each further try would wait out the limit
            return True
        return time.monotonic() > self._first_failure_time + HYPOTHESIS_SHRINK_SECONDS

    def _examine(self, graph: Graph) -> None:
        failure = self.judge.examine([graph])
        if failure:
            if not self._failures:
                self._first_failure_time = time.monotonic()
            self._failures.append(self.judge.with_earlier_calls(failure))
            raise _TargetFailed

    @contextmanager
    def _reporting_failures(self, stage: str) -> Iterator[None]:
        """If the target fails within this block, raise `NoPass` for the smallest failure."""
        self._failures.clear()
        try:
            yield
        except (Exception, _StopHypothesis):
            # Not only _TargetFailed: with a flaky target, Hypothesis raises an error of its own.
            if not self._failures:
                raise
        if self._failures:
            smallest = min(self._failures, key=lambda failure: size(failure.graphs[-1]))
            report = loop.blank_report(self.judge.options)
            loop.report_failures({smallest.kind: (stage, smallest)}, self.judge.options, report)
            self.conclude(report)

    def conclude(self, report: Report) -> None:
        """Write the files that the user asked for, and raise unless the report is a pass."""
        paths = [self.judge.options.report, self.judge.options.junit]
        if report.passed:  # a file that exists by now is that of a test which did not pass
            paths = [path if path and not os.path.isfile(path) else None for path in paths]
        write_files(report, *paths)
        if report.stopped == loop.INTERRUPTED:
            raise KeyboardInterrupt
        if not report.passed:
            raise NoPass(report) from None
