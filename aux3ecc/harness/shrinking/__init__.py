"""Turn a failure into one that is easy to debug: a small graph, and advice on its cause.

The *gate* runs a program under test, the *target*, on many graphs. A `Failure` is one that it fails
on, with the evidence. Three classes share the shrinking:

- `FailureShrinker`, here, knows the target. It finds out how the failure behaves when it is run
  again, and from that builds a test for "this graph fails in the same way".
- `GraphShrinker`, in `passes`, knows only graphs. Given that test, it searches for a smaller graph
  among those that `candidates` makes.
- `SequenceShrinker`, in `sequences`, goes first if the run had several graphs.

`advice` then looks for an option of the gate under which the target would pass, and `trials` runs
the target under that option before it is advised. `overflow`, `subgraphs` and `uninitialised`
each test for one common cause.
"""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import closing

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import size
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import TRIANGLE, Examiner, Failure
from aux3ecc.harness.running.memory import HARMLESS
from aux3ecc.harness.shrinking.advice import advice_for
from aux3ecc.harness.shrinking.overflow import overflow_advice
from aux3ecc.harness.shrinking.passes import (
    DEFAULT_EFFORT,
    Effort,
    GraphShrinker,
    cost_of_run,
    is_small,
)
from aux3ecc.harness.shrinking.sequences import SequenceShrinker
from aux3ecc.support.options import option

log = logging.getLogger("aux3ecc")

SECONDS = 60.0  # the default limit on shrinking one failure
ADVICE_SHARE = 0.25  # of that limit, which advice gets even if shrinking has used it all
ADVICE_RUNS = 100  # for which it gets time, up to the whole limit, if the target starts slowly
# The share of the usual effort, when each test restarts the target, repeats it, or may time out.
COSTLY_TEST_EFFORT = 0.1

# A failure is repeatable if its graph fails every time in these runs.
RERUNS_BEFORE = 2  # of the first graph
RERUNS_AFTER = 20  # of the shrunk graph; fewer if it is large or the time is up
MIN_RERUNS_AFTER = 3
FLAKY_TRIES = 8  # runs that a graph must pass to count as passing, when the failure is flaky

# A candidate is given up as hanging after the sum of these.
CANDIDATE_SECONDS = 0.3
CANDIDATE_FACTOR = 5  # times the slowest rerun

# For shrinking a time-out, in seconds.
START_UP_LIMIT = 3  # for the run that shows how long the target takes to start
MAX_OVERTIME = 5  # beyond the user's limit, in which a slow target can show that it is not stuck
AFFORDABLE_RUN = 3  # a confirming run this short is made however little time there is for shrinking

# A peak varies from run to run. So a smaller graph must exceed the user's limit by this factor.
MEMORY_MARGIN = 1.25


class FailureShrinker:
    """Shrinks one failure of a target, and adds advice to it.

    A smaller graph replaces the current one only if the target fails on it with the same *kind*
    of failure, such as "crash". So `best` is a failure that really happened at every moment, and
    the caller can report it after Ctrl-C. How to test a graph depends on how the failure behaves:

    - A *repeatable* failure happens on every run, so one run decides.
    - A *first-call* failure needs a Python function to be started anew for each graph.
    - A *flaky* failure happens in some runs only, so each graph gets several.
    - A time-out is searched for under a short limit, and then confirmed under the real one.
    - Too much memory is searched for under another limit too, and then confirmed.
    - A stack overflow is not shrunk.

    Effort is counted in runs of the target, and the counts are in proportion to `seconds`. They do
    not depend on how long the runs take. The clock still matters in three ways. The search ends
    when `seconds` are over. A candidate that runs far longer than the reruns did is given up, and
    counts as passing. And advice rests on as many runs as fit into the time that is left.
    """

    def __init__(
        self,
        examiner: Examiner,
        failure: Failure,
        rules: Rules,
        seconds: float = SECONDS,
        seed: int = 0,
    ) -> None:
        self.best = failure
        self._examiner = examiner  # runs the target on a graph, and judges its answer
        self._rules = rules  # which graphs the target may be given
        self._seconds = seconds
        self._deadline = time.monotonic() + seconds
        self._seed = seed  # the gate's, so that advice is tried on the graphs that it would send
        self._other_failures: list[Failure] = []  # of other kinds, met on the way
        self._slowest_rerun = 0.0  # seconds; one of the reruns includes the target's start-up

    def shrink(self, advise: bool = True) -> Failure:
        """Shrink the failure and return it. With `advise`, also look for an option that helps."""
        self._examiner.runner.heap_fill = self.best.output.heap_fill
        if self.best.earlier:
            self._shrink_sequence()
        if self.best.earlier:
            return self.best

        original = self.best
        if self._explain_stack_overflow():
            return self.best
        if original.kind == "timeout":
            self._shrink_timeout()
        elif original.kind == "memory":
            self._shrink_memory()
        elif not self._shrink_if_repeatable(restart=False):
            self._shrink_unrepeatable()
            return self.best
        if advise:
            self._add_advice(original)
        return self.best

    def smaller_failure_of_other_kind(self) -> Failure | None:
        """The smallest failure of another kind that was met, if it has fewer edges than `best`.

        One fault can show in two ways, and the caller may want to shrink the other too.
        """
        m = len(self.best.graph.edges)
        smaller = [failure for failure in self._other_failures if len(failure.graph.edges) < m]
        return min(smaller, key=lambda failure: size(failure.graph), default=None)

    def _explain_stack_overflow(self) -> bool:
        """If more stack cures the crash, put that into `best` and return True."""
        advice = overflow_advice(self._examiner, self.best, self._rules)
        if not advice:
            return False
        # A large graph is not worth saving: it would stay large, and the gate sends it anyway.
        self.best = self.best._replace(help=advice, replays=is_small(self.best.graph))
        return True

    def _add_advice(self, original: Failure) -> None:
        for_slow_start = min(ADVICE_RUNS * self._examiner.quickest, self._seconds)
        seconds = max(ADVICE_SHARE * self._seconds, for_slow_start, self._seconds_left())
        advice = advice_for(self._examiner, [self.best, original], self._rules, self._seed, seconds)
        self.best = self.best.with_advice(advice)

    def _search(self, fails: Callable[[Graph], bool], is_costly: bool) -> list[Graph]:
        """Run `GraphShrinker` on the best graph with this test, and return its history."""
        effort = self._effort(is_costly)
        shrinker = GraphShrinker(self.best.graph, fails, self._rules, self._seconds_left(), effort)
        shrinker.run()
        if shrinker.ran_out_of_time and self._seconds > 0:
            log.warning(
                "shrinking stopped at its limit of %g s, so more time may give a smaller graph",
                self._seconds,
            )
        return shrinker.history

    def _effort(self, is_costly: bool) -> Effort:
        effort = DEFAULT_EFFORT.times(self._seconds / SECONDS)
        return effort.times(COSTLY_TEST_EFFORT) if is_costly else effort

    def _seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    # Batches

    def _shrink_sequence(self) -> None:
        """Reduce a batch to one graph, or else to a short sequence, and say what that shows."""
        examiner, original = self._examiner, self.best
        if original.kind == "timeout":  # as for one graph, try a short limit first
            self._measure_start_up()
            try:
                self._search_sequences(examiner.short_time_limit)
            finally:  # hitting that limit proves nothing
                shortest, self.best = self.best.graphs, original
            self.best = examiner.examine_run(shortest) or original
            if self.best is original:
                self._search_sequences(lambda graphs: examiner.time_limit)
            return
        each_passes = self._search_sequences(lambda graphs: examiner.time_limit)
        if not self.best.earlier:
            return
        if not all(examiner.examine_run(self.best.graphs) for _ in range(MIN_RERUNS_AFTER)):
            when = "it passes these graphs in some runs, and in others"
            witness = f"{when}: {self.best.kind}: {self.best.witness}"
            self.best = self.best._replace(kind="flaky", witness=witness)
        elif each_passes:
            self.best = self.best.with_advice(
                "it passes each of these graphs in a run of its own: "
                "suspect state that is not cleared between graphs"
            )

    def _search_sequences(self, time_limit: Callable[[Sequence[Graph]], float]) -> bool:
        """Run `SequenceShrinker`. Return whether each graph that is left passes by itself."""
        shrinker = SequenceShrinker(
            self.best,
            lambda graphs: self._examiner.examine_run(graphs, time_limit(graphs)),
            self._rules,
            self._deadline,
            self._effort(is_costly=True),
        )
        try:
            shrinker.run()
        finally:  # also after Ctrl-C
            self.best = shrinker.best
        return shrinker.each_passes_by_itself

    # Wrong answers, malformed output and crashes

    def _shrink_if_repeatable(self, restart: bool) -> bool:
        """Shrink with one run for each graph. Return whether the failure proved repeatable.

        With `restart`, each graph is the first call of a newly started function.
        """
        if not self._fails_every_time(RERUNS_BEFORE, restart):
            return False
        self._search_for_same_kind(tries=1, restart=restart)
        return self._fails_every_time(self._reruns_after(), restart)

    def _shrink_unrepeatable(self) -> None:
        """Shrink a failure that comes and goes, and say whether earlier calls decide it.

        A function keeps its process from graph to graph, so the cause may be state and not chance.
        """
        is_function = not self._examiner.runner.target.starts_anew_for_each_run
        if is_function and self._shrink_if_repeatable(restart=True):
            advice = (
                "it fails when this is its first call, and not on every later call: "
                "suspect state that a call leaves behind"
            )
            self.best = self.best._replace(help=advice)
            return
        self._shrink_flaky()
        if is_function and self._passes_as_first_call():
            advice = (
                f"it failed only after earlier calls, and passed {FLAKY_TRIES} times as a first "
                "call: suspect state that a call leaves behind. The graph would pass by itself, "
                "so no case is saved"
            )
            self.best = self.best._replace(help=advice, replays=False)

    def _shrink_flaky(self) -> None:
        """Shrink a graph that has both passed and failed. The smaller one may always fail."""
        seen_passing = self.best.graph
        try:
            self._search_for_same_kind(tries=FLAKY_TRIES, restart=False)
            if not self._fails_every_time(self._reruns_after(), restart=False):
                seen_passing = self.best.graph
        finally:  # also after Ctrl-C
            if seen_passing is self.best.graph:
                when = "it passes this graph in some runs, and in others"
            else:
                when = "it both passed and failed the graph that this was shrunk from, and here"
            witness = f"{when}: {self.best.kind}: {self.best.witness}"
            self.best = self.best._replace(kind="flaky", witness=witness)

    def _reruns_after(self) -> int:
        return max(MIN_RERUNS_AFTER, RERUNS_AFTER // cost_of_run(self.best.graph))

    def _fails_every_time(self, reruns: int, restart: bool) -> bool:
        """Whether the best graph fails in each of `reruns` runs, the first in a new process."""
        self._examiner.runner.close()
        for done in range(reruns):
            if done >= MIN_RERUNS_AFTER and self._seconds_left() < 0:
                break
            failure = self._examine(self.best.graph, restart)
            self._slowest_rerun = max(self._slowest_rerun, self._examiner.last_duration)
            if failure is None:
                return False
        return True

    def _passes_as_first_call(self) -> bool:
        return not any(self._examine(self.best.graph, restart=True) for _ in range(FLAKY_TRIES))

    def _search_for_same_kind(self, tries: int, restart: bool) -> None:
        """Search with up to `tries` runs for each graph, and keep what is found in `best`."""
        limit = CANDIDATE_SECONDS + CANDIDATE_FACTOR * self._slowest_rerun
        limit = min(limit, self._examiner.time_limit)

        def fails_in_the_same_way(graph: Graph) -> bool:
            for _ in range(tries):
                if failure := self._examine(graph, restart, limit):
                    # Hitting our own short limit proves no time-out, so none is recorded.
                    return failure.kind != "timeout" and self._record(failure)
            return False

        self._search(fails_in_the_same_way, is_costly=restart or tries > 1)

    def _examine(self, graph: Graph, restart: bool, timeout: float | None = None) -> Failure | None:
        if restart:
            self._examiner.runner.close()
        return self._examiner.examine(graph, timeout)

    def _record(self, failure: Failure) -> bool:
        """Return whether a failure is of our kind. If it is no larger too, it becomes `best`."""
        if failure.kind != self.best.kind:
            self._other_failures.append(failure)
            return False
        if size(failure.graph) <= size(self.best.graph):
            self.best = failure
        return True

    # Memory

    def _shrink_memory(self) -> None:
        """Without a limit of the user's, the search stops a runaway long before the gate would."""
        target = self._examiner.runner.target
        limit = int(target.memory * MEMORY_MARGIN) if target.memory else HARMLESS
        searcher = self._examiner.with_target(target._replace(memory=limit))

        def takes_too_much(graph: Graph) -> bool:
            searcher.runner.close()  # or a function's earlier calls would count
            failure = searcher.examine(graph, searcher.time_limit)
            return failure is not None and failure.kind == "memory"

        with closing(searcher.runner):
            smallest = self._search(takes_too_much, is_costly=True)[-1]
        if failure := self._examine(smallest, restart=True):
            self._record(failure)
        elif smallest is self.best.graph and not target.starts_anew_for_each_run:
            advice = "it passes this graph as a first call: suspect memory that earlier calls keep"
            self.best = self.best._replace(help=advice, replays=False)

    # Time-outs

    def _shrink_timeout(self) -> None:
        """Search under a short limit, since every failing run waits it out. Then confirm."""
        examiner = self._examiner
        self._measure_start_up()
        if not self.best.hit_time_limit:  # it finished, but looked quadratic
            if failure := examiner.examine(self._search_under_short_limit()[-1]):
                self._record(failure)
            return
        long_limit = examiner.time_limit + min(examiner.time_limit, MAX_OVERTIME)
        if long_limit <= max(self._seconds, AFFORDABLE_RUN):  # or nothing could be confirmed
            self._confirm_timeout(self._search_under_short_limit(), long_limit)

    def _measure_start_up(self) -> None:
        """The short limit depends on the quickest run so far, so let there be a quick one."""
        for triangle in self._rules.allowed_versions([TRIANGLE]):
            self._examiner.examine(triangle, min(self._examiner.time_limit, START_UP_LIMIT))

    def _search_under_short_limit(self) -> list[Graph]:
        """Return the best graph, and then ever smaller ones that exceed the short time limit."""

        def times_out(graph: Graph) -> bool:
            failure = self._examiner.examine_with_short_timeout(graph)
            return failure is not None and failure.kind == "timeout"

        return self._search(times_out, is_costly=True)

    def _confirm_timeout(self, history: list[Graph], long_limit: float) -> None:
        """Make `best` a small graph of `history` that exceeds the user's time limit too.

        If the target is slow and not stuck, the smallest graphs exceed only the short limit. So
        this goes back up through larger ones. `long_limit` is beyond the user's, to tell the two
        apart.
        """
        examiner = self._examiner
        for graph in _in_doubling_sizes(history):
            failure = examiner.examine(graph, long_limit)
            if failure:
                if failure.hit_time_limit:  # the witness must name the user's limit, not ours
                    failure = failure._replace(witness=self.best.witness)
                if self._record(failure):
                    return
            elif examiner.last_duration > examiner.time_limit:
                advice = (
                    f"it is slow, not stuck: it was right after {examiner.last_duration:.1f} s "
                    f"(see {option('timeout')})"
                )
                self.best = self.best._replace(graph=graph, help=advice)
                return


def _in_doubling_sizes(history: list[Graph]) -> list[Graph]:
    """Pick from the smallest graph up, each with over twice the edges, and end with the largest."""
    largest, *smaller = history
    picked: list[Graph] = []
    for graph in reversed(smaller):
        if not picked or len(graph.edges) > 2 * len(picked[-1].edges):
            picked.append(graph)
    return [*picked, largest]
