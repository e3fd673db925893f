"""Turn a failure into one that is easy to debug: repeat it, shrink it, and say what it shows.

shrinker.py searches among graphs. This module gives it the test for "the target, the program under
test, fails on these too", which depends on how the failure behaves.
"""

import logging
import time
from dataclasses import replace

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import parsed
from aux3ecc.harness.hints import hint_for, stack_hint
from aux3ecc.harness.judge import Failure, Judge
from aux3ecc.harness.limits import HARMLESS
from aux3ecc.harness.options import Options
from aux3ecc.harness.shrinker import SMALL, Shrinker, Test, is_small, total_size

log = logging.getLogger("aux3ecc")

# The share of the usual effort, when each test restarts a function, repeats a run or takes long.
COSTLY_EFFORT = 0.1

# A failure is repeatable if its graphs fail every time in these runs.
RERUNS = 2
RERUNS_IF_SMALL = 10  # once they are shrunk
FLAKY_TRIES = 8  # runs that a graph must pass to count as passing, when the failure is flaky

# A candidate is given up as hanging after the sum of these.
CANDIDATE_SECONDS = 0.3
CANDIDATE_FACTOR = 5  # times the slowest run of the failure

# A time-out has cost one time limit, and repeating it costs another. The search between them gets
# this share of a third, and takes a candidate to hang after the sum of the next three.
HANG_SEARCH_SHARE = 0.4
HANG_SECONDS = 0.03
HANG_FACTOR = 3  # times as long as the target takes on a tiny graph
HANG_SECONDS_PER_ITEM = 5e-6  # for each vertex and each edge

# A peak varies from run to run. So a smaller graph must exceed the user's limit by this factor.
MEMORY_MARGIN = 1.25


class Diagnosis:
    """Works on one failure. `best` is a failure that really happened, even after Ctrl-C."""

    def __init__(self, failure: Failure, options: Options) -> None:
        self.best = failure
        self._options = options
        self._seconds = 0 if options.replay else options.shrink  # a saved case is shrunk already
        self._deadline = time.monotonic() + self._seconds
        self._judge = Judge(options, failure.fill)
        self._slowest_run = failure.output.seconds

    def run(self) -> bool:
        """Shrink the failure and add a hint. Return False for a time-out that does not repeat."""
        original = self.best
        with self._judge:
            if original.kind != "timeout" and len(original.graphs) > 1:
                self._confirm(original.graphs[-1:])  # most failures need no earlier graph
            if self.best.kind == "timeout":
                if not self._shrink_timeout():
                    return False
            elif self.best.kind == "memory":
                self._shrink_memory()
            elif hint := stack_hint(self.best, self._options):
                # The graph would stay large, and the gate sends such graphs anyway.
                is_worth_saving = is_small(self.best.graphs[-1])
                self.best = self.best._replace(help=hint, is_worth_saving=is_worth_saving)
                return True
            elif not self._shrink_repeatable():
                self._shrink_flaky()
                return True
        self.best = self.best._replace(help=hint_for(self.best, original, self._options))
        return True

    def _examine_anew(self, graphs: list[Graph], limit: float | None = None) -> Failure | None:
        self._judge.restart()
        return self._judge.examine(graphs, limit)

    def _search(self, fails: Test, effort: float, seconds: float | None = None) -> list[Graph]:
        """Shrink the best graphs with this test. A longer `shrink` allows more runs too."""
        left = self._deadline - time.monotonic()
        effort *= self._seconds / Options.shrink
        shrinker = Shrinker(self.best.graphs, fails, self._options.rules, seconds or left, effort)
        shrinker.run()
        if shrinker.ran_out_of_time and self._seconds and not seconds:
            log.warning(
                "shrinking stopped at its limit of %g s, so more time may give a smaller graph",
                self._seconds,
            )
        return shrinker.best

    # Wrong answers, malformed output and crashes

    def _shrink_repeatable(self) -> bool:
        """Shrink with one try for each candidate. Return whether the failure proved repeatable."""
        original = self.best
        # Restarting a function for each candidate is slow, so that is done only if it is needed.
        may_live_on = self._options.target.function and len(original.graphs) == 1
        for restart in (False, True) if may_live_on else (True,):
            if self._fails_every_time(RERUNS, restart):
                self._search_for_failure(tries=1, restart=restart)
                reruns = RERUNS_IF_SMALL if is_small(self.best.graphs[-1]) else RERUNS
                if self._fails_every_time(reruns, restart):
                    return True
                if not restart:  # what it found may have needed the calls before it
                    self.best = original
        return False

    def _fails_every_time(self, reruns: int, restart: bool) -> bool:
        """Whether the best graphs fail in each of these runs, the first in a new process."""
        self._judge.restart()
        for _ in range(reruns):
            examine = self._examine_anew if restart else self._judge.examine
            if not examine(self.best.graphs, self._options.time_limit):
                return False
            self._slowest_run = max(self._slowest_run, self._judge.seconds)
        return True

    def _shrink_flaky(self) -> None:
        """Shrink graphs that have both passed and failed. The smaller ones may always fail."""
        try:
            self._search_for_failure(tries=FLAKY_TRIES, restart=False)
        finally:  # also after Ctrl-C
            when = "it both passed and failed this input, or the one that it was shrunk from"
            witness = f"{when}: {self.best.kind}: {self.best.witness}"
            self.best = self.best._replace(kind="flaky", witness=witness)

    def _search_for_failure(self, tries: int, restart: bool) -> None:
        """Search with up to `tries` runs for each candidate, and keep what is found in `best`."""
        examine = self._examine_anew if restart else self._judge.examine
        limit = min(
            CANDIDATE_SECONDS + CANDIDATE_FACTOR * self._slowest_run, self._options.time_limit
        )

        def fails(graphs: list[Graph]) -> bool:
            failure = next(filter(None, (examine(graphs, limit) for _ in range(tries))), None)
            if failure is None or failure.kind in ("timeout", "memory"):
                return False
            # One fault can show in two ways, such as a crash, and a wrong answer on fewer edges.
            if failure.kind != self.best.kind and self._options.keep_going:
                return False
            if total_size(failure.graphs) <= total_size(self.best.graphs):
                self.best = failure
            return True

        is_costly = tries > 1 or (restart and bool(self._options.target.function))
        self._search(fails, COSTLY_EFFORT if is_costly else 1)

    # Limits. A search under a cheaper limit proves nothing, so the real one must confirm it.

    def _shrink_memory(self) -> None:
        """Without a limit of the user's, the search stops a runaway long before the gate would."""
        limit = int(self._options.memory * MEMORY_MARGIN) if self._options.memory else HARMLESS
        options = replace(self._options, memory=limit)

        def takes_too_much(graphs: list[Graph]) -> bool:
            with Judge(options, self.best.fill) as judge:
                failure = judge.examine(graphs, options.time_limit)
            return failure is not None and failure.kind == "memory"

        self._confirm(self._search(takes_too_much, COSTLY_EFFORT))

    def _shrink_timeout(self) -> bool:
        """Return whether the time-out repeats, on the shrunk graphs or else on the original."""
        graphs = self.best.graphs
        # A run that finished, but looked quadratic, needs its size to show that.
        shrunk = self._search_for_hang() if self.best.hit_time_limit and self._seconds else graphs
        smaller = (c for c in (shrunk, graphs[-1:]) if total_size(c) < total_size(graphs))
        return any(map(self._confirm, [*smaller, graphs]))

    def _search_for_hang(self) -> list[Graph]:
        """Return small graphs that seem to hang, without waiting out the user's limit on each.

        A run on one edge shows how long the target takes to start. A candidate then counts as
        hanging once it has taken far longer than that and its size explain.
        """
        seconds = min(self._seconds, HANG_SEARCH_SHARE * self._options.time_limit)
        deadline = time.monotonic() + seconds
        start_up = seconds / HANG_FACTOR  # a guess, in case the rules allow no such graph
        for tiny in self._options.rules.allowed_versions([parsed("0-1")]):
            failure = self._examine_anew([tiny], seconds / 2)
            if failure and failure.hit_time_limit:
                return [tiny]
            start_up = self._judge.seconds

        def hangs(graphs: list[Graph]) -> bool:
            _, m, n = total_size(graphs)
            limit = HANG_SECONDS + HANG_FACTOR * start_up + HANG_SECONDS_PER_ITEM * (n + m)
            examine = self._examine_anew if len(graphs) > 1 else self._judge.examine
            # A small graph has so short a limit that a busy machine may use it up once.
            runs = (examine(graphs, min(limit, seconds / 2)) for _ in range(2 if m <= SMALL else 1))
            return all(failure and failure.kind == "timeout" for failure in runs)

        return self._search(hangs, COSTLY_EFFORT, deadline - time.monotonic())

    def _confirm(self, graphs: list[Graph]) -> bool:
        """Return whether the graphs fail under the user's own limits. If so, they are the best."""
        failure = self._examine_anew(graphs)
        self.best = failure or self.best
        return failure is not None
