"""Run the target, the program under test, and judge whether it gave the true answer in time.

This is the one property that the gate and `pytest fuzz` both check. The true answer is aux3ecc's
own, once the independent checker has accepted it. With the option `oracles`, the independent
oracles judge each answer too.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from aux3ecc import native
from aux3ecc.engine.components import certified_result
from aux3ecc.errors import InputError, InternalError
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import combined, connected_labels, deleted, parsed
from aux3ecc.harness.options import Options
from aux3ecc.harness.runner import (
    GARBAGE,
    NO_FILL,
    Output,
    Problem,
    Worker,
    run_command,
)
from aux3ecc.results.base import Result, certificate_of
from aux3ecc.support.arrays import pair_keys
from aux3ecc.support.limits import without_collections
from aux3ecc.support.oracles import verdict
from aux3ecc.support.text import option
from aux3ecc.verification.claims import BridgeClaim, Claim, read_output
from aux3ecc.verification.claims.objects import claim_from_labels
from aux3ecc.verification.claims.text import read_bridges
from aux3ecc.verification.comparison import compare, compare_bridges, require_claim_for_k

# Native code can get through a quadratic pass within the default time limit. So unless the user
# sets a limit, a run is also too slow if it exceeds all three of these.
SLOW_EDGES = 10_000
SLOW_SECONDS = 1.5
SLOW_FACTOR = 20  # times as long as on an easy graph of the same size

# From the first graph of this size on, the engine is compiled. No single graph need be large enough
# to repay the compilation, but together they are.
COMPILE_ABOVE_EDGES = 1000
# Up to this many vertices and edges, z3 takes milliseconds. Larger graphs take up to seconds.
QUICK_Z3_SIZE = (7, 14)

TRIANGLE = parsed("0-1 1-2 2-0")


class NoVerdict(Exception):
    """The gate cannot go on to a pass, though the target is not known to be wrong."""


class Failure(NamedTuple):
    """Graphs that the target fails on, with the evidence."""

    kind: str  # such as "wrong-partition" or "crash"; docs/gate.md lists them
    graphs: list[Graph]  # one, or a batch, or the calls that a function got since its start
    witness: str  # what went wrong, in words that the user can check
    output: Output
    fill: str  # that the heap had; see runner.py
    help: str = ""
    is_worth_saving: bool = True

    @property
    def hit_time_limit(self) -> bool:
        """Whether the run was stopped. The other kind of time-out finishes, but is too slow."""
        return self.kind == "timeout" and self.output.problem is not None


def true_result(graph: Graph, k: int) -> Result:
    if len(graph.edges) > COMPILE_ABOVE_EDGES:
        native.prefer_compiled()
    return certified_result(graph, k)


class Judge:
    """Runs one target on graphs, and judges its answers. Use it in a `with` block."""

    def __init__(self, options: Options, fill: str = GARBAGE) -> None:
        self.options = options
        self.fill = fill if options.target.command else NO_FILL  # a worker keeps its heap as it is
        self.z3_size = QUICK_Z3_SIZE  # the most vertices and edges that z3 is given

        self.seconds = 0.0  # that the latest run took
        self.had_edges = False  # whether its answers had subgraph edges
        self.answer: verdict.Answer | None = None  # the latest one that the oracles judged
        self.findings: Counter[str] = Counter()  # of the oracles, such as "z3 pass"

        self._worker: Worker | None = None
        self._calls: list[Graph] = []  # that the latest worker got
        self._easy_seconds_per_edge = 0.0  # on the latest easy graph, or 0 if none has been run

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.restart()

    def restart(self) -> None:
        """End a function's worker, so that its next call is a first call."""
        if self._worker:
            worker, self._worker = self._worker, None
            worker.close()

    def with_earlier_calls(self, failure: Failure) -> Failure:
        """A function may keep state, so all calls since its start belong to its latest failure."""
        return failure._replace(graphs=self._calls.copy() or failure.graphs)

    def examine(self, graphs: Sequence[Graph], limit: float | None = None) -> Failure | None:
        """Run the target on the graphs, and return the failure, or None if it passes.

        They are one batch if the target takes those, and otherwise each has a run of its own.
        A `limit`, in seconds, replaces the usual rules for time.
        """
        if self.options.protocol.batch:
            return self._examine_run(list(graphs), limit)
        for count, graph in enumerate(graphs, 1):
            if failure := self._examine_run([graph], limit):
                return failure._replace(graphs=[*graphs[: count - 1], *failure.graphs])
        return None

    def _examine_run(self, graphs: list[Graph], limit: float | None) -> Failure | None:
        """Make one run, and judge how it ended, then its answers, and then its speed."""
        output = self._run(graphs, limit or self.options.time_limit)
        self.seconds = output.seconds
        problem = output.problem or self._judge_output(graphs, output.stdout)
        if problem and problem.kind == "memory" and self._fill_explains_memory(graphs, limit):
            # The answer with the fill must still be right.
            return Judge(replace(self.options, memory=None), self.fill).examine(graphs, limit)
        if problem:
            return Failure(problem.kind, graphs, problem.witness, output, self.fill)
        is_large = len(graphs) == 1 and len(graphs[0].edges) > SLOW_EDGES
        if is_large and output.seconds > SLOW_SECONDS and not (limit or self.options.timeout):
            return self._examine_speed(graphs[0], output)
        return None

    def _run(self, graphs: list[Graph], limit: float) -> Output:
        if self.options.target.command:
            return run_command(self.options, graphs, limit, self.fill)
        if self._worker is None:
            self._worker, self._calls = Worker(self.options), []
        self._calls += graphs
        output = self._worker.call(graphs[0], limit)
        if not self._worker.is_fit:
            self.restart()
        return output

    def _fill_explains_memory(self, graphs: list[Graph], limit: float | None) -> bool:
        """Filling the heap touches memory that the target may have asked for and never used.

        So the user's limit is waived if the target exceeds it again with the fill, and not without.
        """
        if self.fill == NO_FILL or self.options.memory is None:
            return False
        again = self._run(graphs, limit or self.options.time_limit).problem
        exceeds_it_again = again is not None and again.kind == "memory"
        return exceeds_it_again and not Judge(self.options, NO_FILL).examine(graphs, limit)

    def _examine_speed(self, graph: Graph, output: Output) -> Failure | None:
        """Return a failure if a right answer took far longer than on an easy graph, twice.

        The easy graph has as many edges, and consists of triangles. If the target fails on that
        graph, or fails in another way when it is run again, that failure is returned.
        """
        m = len(graph.edges)
        # A time from a graph of another size can clear this run. It cannot fail it, since both
        # times include the target's start-up. So measure again at this size.
        if output.seconds > self._far_beyond_easy(graph):
            easy_graph = combined([TRIANGLE] * (m // 3), "vertices")
            if failure := self.examine([easy_graph], self.options.time_limit):
                return failure
            self._easy_seconds_per_edge, self.seconds = self.seconds / m, output.seconds

        limit = max(SLOW_SECONDS, self._far_beyond_easy(graph))
        if output.seconds <= limit:
            return None
        # The filling of the heap, or a busy machine, may have been the cause.
        judge = self if self.fill == NO_FILL else Judge(self.options, NO_FILL)
        again = judge.examine([graph], limit)
        if again is None or again.kind != "timeout":
            return again
        witness = (
            f"it took {output.seconds:.1f} s, over {SLOW_FACTOR} times as long as on an easy graph "
            "of this size: suspect quadratic time"
        )
        return Failure("timeout", [graph], witness, output, self.fill)

    def _far_beyond_easy(self, graph: Graph) -> float:
        return SLOW_FACTOR * self._easy_seconds_per_edge * max(len(graph.edges), graph.n)

    def _judge_output(self, graphs: list[Graph], stdout: bytes) -> Problem | None:
        """Return what is wrong with the target's output, or None if it has the true answers."""
        problems = []
        for answers in self.options.protocol.ways_to_split(stdout, graphs):
            problem = self._judge_answers(graphs, answers)
            if problem is None:
                return None
            problems.append(problem)
        return problems[0]

    def _judge_answers(self, graphs: list[Graph], answers: list[bytes]) -> Problem | None:
        """Return what is wrong with the first wrong answer, or None if all are true."""
        protocol, is_batch = self.options.protocol, len(graphs) > 1
        self.had_edges = not protocol.bridges
        for number, (graph, answer) in enumerate(zip(graphs, answers, strict=True), 1):
            source = Source(
                f"answer {number} of {len(graphs)}" if is_batch else "the output", answer
            )
            graph = protocol.named(graph)
            try:
                claim = self._read_claim(source, graph)
            except InputError as error:
                return Problem("malformed", str(error))
            if problem := self._judge_claim(graph, claim):
                where = f"{source.name}: " if is_batch else ""
                return Problem(problem.kind, where + problem.witness)
        return None

    def _read_claim(self, source: Source, graph: Graph) -> Claim | BridgeClaim:
        """Raise InputError unless the source has the sort of answer that the options ask for."""
        options, k = self.options, self.options.rules.k
        if options.bridges:
            return read_bridges(source, graph)
        claim = read_output(source, graph, options.labels)
        require_claim_for_k(claim, k)
        if "edges" not in claim.covers:
            self.had_edges = False
            if options.aux:
                aux = option("aux", True)
                raise InputError(f"the output has no subgraph edges, but {aux} requires them")
        return claim

    def _judge_claim(self, graph: Graph, claim: Claim | BridgeClaim) -> Problem | None:
        """Compare the claim with the truth. The oracles, if they are asked, must agree too."""
        # The oracles cannot be told about vertices that the graph lacks.
        asks_oracles = self.options.oracles and not claim.unknown_vertices
        try:
            truth = true_result(graph, self.options.rules.k)
        except InternalError:
            # Under `pytest fuzz` the target is this same engine, and the oracles show its fault.
            if asks_oracles and (problem := self._ask_oracles(graph, claim, None)):
                return problem
            raise
        rejection = self._ask_oracles(graph, claim, truth) if asks_oracles else None

        # A claim can hold more than the oracles see, and these witnesses use the target's numbers.
        if isinstance(claim, BridgeClaim):
            kind, comparison = "wrong-bridges", compare_bridges(truth.decomposition, claim)
        else:
            comparison = compare(truth, claim, self.options.aux)
            kind = "wrong-partition" if comparison.fault == "partition" else "wrong-edges"
        return rejection if comparison else Problem(kind, comparison.witness)

    def _ask_oracles(
        self, graph: Graph, claim: Claim | BridgeClaim, truth: Result | None
    ) -> Problem | None:
        from aux3ecc.support.oracles import panel  # NetworkX and z3 are slow to load

        if isinstance(claim, BridgeClaim):  # which claims the components that are left without them
            is_claimed = np.isin(pair_keys(graph.edges), pair_keys(claim.bridges))
            labels = connected_labels(deleted(graph, np.flatnonzero(is_claimed)))
            claim = claim_from_labels(labels, None, graph)
        max_vertices, max_edges = self.z3_size
        with without_collections():
            edges = None if claim.subgraph_edges is None else claim.subgraph_edges.tolist()
            self.answer = verdict.Answer(claim.components.as_lists(), edges)
            findings = panel.judge(
                graph.n,
                graph.edges.tolist(),
                self.answer,
                None if truth is None else certificate_of(truth),
                self.options.rules.k,
                z3=graph.n <= max_vertices and len(graph.edges) <= max_edges,
            )
        self.findings.update(f"{name} {found.status}" for name, found in findings.verdicts.items())
        if findings.status == "unknown":
            raise NoVerdict(f"an oracle gave up: {findings.witness}")
        return None if findings else Problem(findings.status, findings.witness)
