"""Run the target once, and judge whether it gave the true answer in time.

The *target* is the program under test. This is the one property that the gate and `pytest fuzz`
both check. The true answer is aux3ecc's own, once the independent checker has accepted it.

A run has one graph, or a *batch* of several if the target takes those.
"""

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from aux3ecc.engine.components import certified_result
from aux3ecc.errors import InputError
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import combined, graph_of
from aux3ecc.harness.running import heap
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.running.runner import Output, Problem, Runner
from aux3ecc.harness.running.targets import Target
from aux3ecc.results.base import Result
from aux3ecc.support.options import option
from aux3ecc.verification.claims import Claim, read_claim
from aux3ecc.verification.claims.bridges import read_bridges
from aux3ecc.verification.comparison import compare, compare_bridges

TIMEOUT = 10.0  # seconds for one run, unless the user sets a limit
FILL_SECONDS = 5  # beyond that limit, which filling the heap may take; see heap.py

# Native code can get through a quadratic pass within TIMEOUT. So unless the user sets a limit, a
# run is also too slow if it exceeds all three of these.
SLOW_EDGES = 10_000
SLOW_SECONDS = 1.5
SLOW_FACTOR = 20  # times as long as on an easy graph of the same size

# The short time limit is the sum of these four.
SHORT_SECONDS = 0.3
SHORT_FACTOR = 4  # times the quickest run so far, which shows how long the target takes to start
SHORT_SECONDS_PER_ITEM = 1e-5  # for each vertex and each edge
SHORT_SECONDS_PER_GRAPH = 0.005  # of a batch, after the first

# The keys of `Examiner.counts`.
PASSED_ON_RETRY = "late"  # runs that timed out and then passed; stored reports use the same word
WITH_EDGES = "with edges"  # runs in which every answer had subgraph edges

TRIANGLE = graph_of(3, [0, 1, 1, 2, 2, 0])


class Failure(NamedTuple):
    """A run that the target fails, with the evidence."""

    kind: str  # such as "wrong-partition" or "crash"; docs/gate.md lists them
    graph: Graph  # the run's only graph, or the last of its batch
    witness: str  # what went wrong, in words that the user can check
    output: Output
    earlier: Sequence[Graph] = ()  # the other graphs of the batch
    help: str = ""  # advice on what to do about it
    replays: bool = True  # whether a saved case would show it again, and is worth saving
    needs_heap_fill: bool = False  # whether it is known to pass if the heap is left as it is

    @property
    def graphs(self) -> list[Graph]:
        return [*self.earlier, self.graph]

    def with_advice(self, advice: str) -> "Failure":
        """The failure with this advice after any that it has."""
        return self._replace(help="; ".join(filter(None, [self.help, advice])))

    @property
    def hit_time_limit(self) -> bool:
        """Whether the run was stopped. The other kind of time-out finishes, but is too slow."""
        return self.output.timed_out and self.kind == "timeout"


@dataclass
class Examiner:
    """Runs one target on graphs, judges its answers, and keeps statistics of the runs."""

    runner: Runner
    aux: bool = False  # whether an answer must have subgraph edges
    timeout: float | None = None  # the user's limit for one run, in seconds
    k: int = 3

    counts: Counter[str] = field(default_factory=Counter)
    # The rest are in seconds.
    last_duration: float = 0.0
    slowest: float = 0.0  # of all runs, including those that timed out and were repeated
    quickest: float = math.inf  # of the runs that did not time out
    easy_time_per_edge: float = 0.0  # on the latest easy graph, or 0 if none has been run

    @property
    def time_limit(self) -> float:
        """The seconds after which an ordinary run is stopped."""
        return self.timeout or TIMEOUT

    @property
    def protocol(self) -> Protocol:
        return self.runner.target.protocol

    def examine(self, graph: Graph, timeout: float | None = None) -> Failure | None:
        """`examine_run`, for a run that has one graph."""
        return self.examine_run([graph], timeout)

    def examine_run(self, graphs: Sequence[Graph], timeout: float | None = None) -> Failure | None:
        """Run the target on the graphs, and return the failure, or None if it passes.

        With `timeout`, there is one run under that limit. Otherwise the usual limit applies, and
        a run that hits it is repeated, since a busy machine can cause one time-out.
        """
        if timeout:
            return self._run_once(graphs, timeout)
        failure = self._run_once(graphs, self.timeout)
        if failure and failure.hit_time_limit:
            return self._retry(failure)
        return failure

    def _retry(self, timed_out: Failure) -> Failure | None:
        """Repeat a run that hit the time limit. Filling the heap takes time, so leave that out."""
        with self.heap_left_unfilled():
            if failure := self._run_once(timed_out.graphs, self.timeout):
                return failure
        if timed_out.output.heap_fill != heap.NONE:
            # The fill may have been slow, or its garbage may have made the target hang.
            if failure := self._run_once(timed_out.graphs, self.time_limit + FILL_SECONDS):
                return timed_out if failure.hit_time_limit else failure
            if self.last_duration > self.time_limit:
                return None
        self.counts[PASSED_ON_RETRY] += 1
        return None

    def examine_with_short_timeout(self, graph: Graph) -> Failure | None:
        """Examine a graph for a search that may meet many hangs. A time-out proves nothing."""
        return self.examine(graph, self.short_time_limit([graph]))

    def short_time_limit(self, graphs: Sequence[Graph]) -> float:
        """The seconds in which the target should finish these graphs, unless it hangs."""
        items = sum(graph.n + len(graph.edges) for graph in graphs)
        start_up = SHORT_SECONDS + SHORT_FACTOR * self.quickest
        further_graphs = SHORT_SECONDS_PER_GRAPH * (len(graphs) - 1)
        return min(start_up + SHORT_SECONDS_PER_ITEM * items + further_graphs, self.time_limit)

    def may_be_quadratic(self, graphs: Sequence[Graph]) -> bool:
        """Whether the latest run, on these graphs, calls for the check on its speed."""
        is_one_large_graph = len(graphs) == 1 and len(graphs[0].edges) > SLOW_EDGES
        return is_one_large_graph and self.last_duration > SLOW_SECONDS and self.timeout is None

    def truth(self, graph: Graph) -> Result:
        return certified_result(graph, self.k)

    def with_target(self, target: Target) -> "Examiner":
        """A copy of this examiner that runs `target`. The caller must close its runner."""
        return replace(self, runner=Runner(target, self.runner.heap_fill), counts=Counter())

    @contextmanager
    def heap_left_unfilled(self) -> Iterator[None]:
        """Within this block, the target's heap is not filled. See heap.py."""
        previous, self.runner.heap_fill = self.runner.heap_fill, heap.NONE
        try:
            yield
        finally:
            self.runner.heap_fill = previous

    def _run_once(self, graphs: Sequence[Graph], timeout: float | None) -> Failure | None:
        """Time and judge one run. Without a `timeout`, look for quadratic time too."""
        start = time.monotonic()
        output = self.runner.run(graphs, timeout or TIMEOUT)
        self.last_duration = time.monotonic() - start
        self.slowest = max(self.slowest, self.last_duration)
        if not output.timed_out:
            self.quickest = min(self.quickest, self.last_duration)

        problem = output.problem or self._judge_output(graphs, output)
        if problem and problem.kind == "memory" and output.heap_fill != heap.NONE:
            return self._check_memory_and_answer_apart(graphs, timeout)
        if problem:
            return Failure(problem.kind, graphs[-1], problem.witness, output, graphs[:-1])
        if timeout is None and self.may_be_quadratic(graphs):
            return self._check_speed(graphs[0], output, self.last_duration)
        return None

    def _check_memory_and_answer_apart(
        self, graphs: Sequence[Graph], timeout: float | None
    ) -> Failure | None:
        """Filling the heap touches memory that the target may have asked for and never used.

        So the limit on memory applies to a run without the fill, and one with it must be right.
        """
        with self.heap_left_unfilled():
            failure = self._run_once(graphs, timeout)
        if failure or self.runner.target.memory is None:
            return failure
        unlimited = self.with_target(self.runner.target._replace(memory=None))
        return unlimited.examine_run(graphs, timeout or TIMEOUT)

    def _check_speed(self, graph: Graph, output: Output, duration: float) -> Failure | None:
        """Return a failure if a right answer took far longer than on an easy graph, twice.

        The easy graph has as many edges, and consists of triangles. If the target fails on that
        graph, or fails in another way when it is run again, that failure is returned.
        """
        m = len(graph.edges)
        # A time from a graph of another size can clear this run. It cannot fail it, since both
        # times include the target's start-up. So measure again at this size.
        if duration > self._time_far_beyond_easy(graph):
            easy_graph = combined([TRIANGLE] * (m // 3), "vertices")
            if failure := self.examine(easy_graph, TIMEOUT):
                return failure
            self.easy_time_per_edge = self.last_duration / m
            self.last_duration = duration  # the caller asked about its own graph

        limit = max(SLOW_SECONDS, self._time_far_beyond_easy(graph))
        if duration <= limit:
            return None
        with self.heap_left_unfilled():  # the filling, or a busy machine, may have been the cause
            again = self.examine(graph, limit)
        if again is None or again.kind != "timeout":
            return again
        witness = (
            f"it took {duration:.1f} s, over {SLOW_FACTOR} times as long as on an easy graph of "
            f"this size: suspect quadratic time ({option('timeout')} sets a plain limit instead)"
        )
        return Failure("timeout", graph, witness, output)

    def _time_far_beyond_easy(self, graph: Graph) -> float:
        return SLOW_FACTOR * self.easy_time_per_edge * max(len(graph.edges), graph.n)

    def _judge_output(self, graphs: Sequence[Graph], output: Output) -> Problem | None:
        """Return what is wrong with the target's output, or None if it has the true answers."""
        ways = (
            [output.answers]
            if output.answers
            else self.protocol.ways_to_split(output.stdout, graphs)
        )
        problems = []
        for answers in ways:
            problem = self._judge_answers(graphs, answers)
            if problem is None:
                return None
            problems.append(problem)
        return problems[0]

    def _judge_answers(self, graphs: Sequence[Graph], answers: Sequence[bytes]) -> Problem | None:
        """Return what is wrong with the first wrong answer, or None if all are true."""
        all_have_edges = not self.protocol.bridges
        for number, (graph, answer) in enumerate(zip(graphs, answers, strict=True), 1):
            is_batch = len(graphs) > 1
            source = Source(
                f"answer {number} of {len(graphs)}" if is_batch else "the output", answer
            )
            named_graph = self.protocol.named(graph)
            try:
                if self.protocol.bridges:
                    problem = self._judge_bridges(named_graph, source)
                else:
                    claim = read_claim(source, named_graph, self.protocol.labels)
                    all_have_edges &= claim.subgraph_edges is not None
                    problem = self._judge_components(named_graph, claim)
            except InputError as error:
                return Problem("malformed", str(error))
            if problem and is_batch:
                return problem._replace(witness=f"{source.name}: {problem.witness}")
            if problem:
                return problem
        if all_have_edges:
            self.counts[WITH_EDGES] += 1
        return None

    def _judge_bridges(self, graph: Graph, source: Source) -> Problem | None:
        claim = read_bridges(source, graph)
        verdict = compare_bridges(self.truth(graph).decomposition, claim)
        return None if verdict else Problem("wrong-bridges", verdict.witness)

    def _judge_components(self, graph: Graph, claim: Claim) -> Problem | None:
        if mismatch := self._mismatch_with_options(claim):
            return Problem("malformed", mismatch)
        wrong = self.check(graph, claim)
        return Problem(*wrong) if wrong else None

    def _mismatch_with_options(self, claim: Claim) -> str | None:
        """Say why the claim is not the sort of answer that `k` and `aux` ask for, if it is not."""
        if self.k != 3 and claim.covers != ("partition",):
            return f"the output has {claim.covers[1]}, which an answer for k = {self.k} may not"
        if claim.k not in (None, self.k):
            return f"the output is for k = {claim.k}, not for k = {self.k}"
        if self.aux and claim.subgraph_edges is None:
            return f"the output has no subgraph edges, but {option('aux', True)} requires them"
        return None

    def check(self, graph: Graph, claim: Claim) -> tuple[str, str] | None:
        """Return the kind of failure and its witness, or None if a well-formed claim is true.

        `pytest fuzz` overrides this, to have the independent oracles judge.
        """
        verdict = compare(self.truth(graph), claim, self.aux)
        if verdict:
            return None
        kind = "wrong-partition" if verdict.fault == "partition" else "wrong-edges"
        return kind, verdict.witness
