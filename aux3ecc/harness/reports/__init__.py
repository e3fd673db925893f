"""The report of the gate: what was covered, what failed, and the verdict.

This module has the data and decides the verdict. failures.py saves a failure and makes its entry,
terminal.py writes a report as text, files.py as JSON and JUnit XML, and merging.py joins those of
shards. The names of the fields here are the keys of the JSON format, so they cannot change.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NotRequired, TypedDict

from aux3ecc.harness.corpus import GraphEntry
from aux3ecc.support.text import counted


class FailureEntry(TypedDict):
    """A failure, as a report lists it."""

    stage: str  # where it was found
    kind: str  # such as "wrong-partition" or "crash"
    graph: GraphEntry  # the run's only graph, or the last of its batch
    earlier: NotRequired[list[GraphEntry]]  # that came before it in one start of the target
    first_vertex: int  # 0 or 1: how the target, and the next three texts, number the vertices
    witness: str  # what is wrong, with the evidence
    expected: str  # the start of the true answer
    actual: str  # the start of the target's output
    only_differences: bool  # whether those two leave out the rows that they share
    stderr: str
    help: str  # advice, or ""
    saved: str | None  # the path of the saved case
    input: str | None  # the path of the same graphs, as the target read them
    picture: str | None  # the path of their picture
    replay: str  # a shell command that shows the failure again, or "" if there is none


@dataclass(frozen=True)
class Tally:
    """What a stage, or a part of one, covered. Tallies can be added.

    Attributes
    ----------
    graphs : int
        How many graphs were sent. Each of the graphs that were combined for one run counts.
    runs : int
        How many runs that took.
    runs_with_edges : int
        In how many runs the answer included the subgraph edges.
    core_done, core_due : int
        How many compulsory units have passed, and how many there are.
    most_edges : int
        The most edges that were sent in one run.
    slowest : float
        The seconds that the slowest run took.
    covers : str
        A description of the stage's graphs.
    alone : int
        How many of the graphs were not combined with others. Unless the target takes batches, each
        had a run of its own.
    beyond : int
        How many of the runs were outside the core.
    late : int
        How many runs timed out, and then passed when they were repeated. Any rules out a pass.
    """

    graphs: int = 0
    runs: int = 0
    runs_with_edges: int = 0
    core_done: int = 0
    core_due: int = 0
    most_edges: int = 0
    slowest: float = 0.0
    covers: str = ""
    alone: int = 0
    beyond: int = 0
    late: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            graphs=self.graphs + other.graphs,
            runs=self.runs + other.runs,
            runs_with_edges=self.runs_with_edges + other.runs_with_edges,
            core_done=self.core_done + other.core_done,
            core_due=self.core_due + other.core_due,
            most_edges=max(self.most_edges, other.most_edges),
            slowest=max(self.slowest, other.slowest),
            covers=max(self.covers, other.covers),  # prefers a description to "", in either order
            alone=self.alone + other.alone,
            beyond=self.beyond + other.beyond,
            late=self.late + other.late,
        )

    @property
    def complete(self) -> bool:
        """Whether every compulsory unit has passed."""
        return self.core_done == self.core_due


@dataclass
class Report:
    """What `aux3ecc.harness.gate` returns.

    A report is true only if the target passed, and it prints as `aux3ecc gate` shows it. If it has
    not passed and has no failure either, there is no verdict, and its last line says why.

    Attributes
    ----------
    passed : bool
        Whether the test was complete, tried at least one graph, and found no failure.
    failures : list of dict
        The failures, each with the keys `stage`, `kind`, `graph`, `first_vertex`, `witness`,
        `expected`, `actual`, `only_differences`, `stderr`, `help`, `saved`, `input`, `picture` and
        `replay`. `earlier` lists the graphs that came before `graph`, in a batch or in the calls of
        a function.
    stages : dict of str to Tally
        What each stage covered.
    seed, aux, assume, max_edges
        The options of the same names.
    target : list of str
        The program under test, as arguments for `aux3ecc gate`.
    shards : list of [int, int]
        The shards that the report covers, each as `[I, N]`. Without shards it is `[[1, 1]]`.
    stopped : str
        Why the test can give no pass, such as "interrupted". Normally it is empty.
    seconds : float
        How long the test took.
    campaign : dict
        What else shards must have in common to be merged: `replay` (whether only saved cases were
        run), `program` (a hash of its files), `build`, `k`, `bridges`, `batch`, `oracles`,
        `MALLOC_PERTURB_` (as the user set it), `timeout`, and the versions of aux3ecc, Hypothesis
        and NumPy. A report of an earlier release may lack any of them.
    findings : dict of str to int
        With `oracles`, how often each oracle found what, under keys such as "z3 pass".

    Examples
    --------
    >>> import aux3ecc
    >>> def solve(n, edges):
    ...     return aux3ecc.decompose(edges, n=n).vertex_sets()
    >>> report = aux3ecc.harness.gate(solve, seed=1, budget=0, max_edges=4)
    >>> report.passed, report.failures, report.stages["scale"].most_edges
    (True, [], 4)
    """

    seed: int
    target: list[str]
    aux: bool
    assume: list[str]
    max_edges: int
    shards: list[list[int]]
    stages: dict[str, Tally] = field(default_factory=dict)
    failures: list[FailureEntry] = field(default_factory=list)
    stopped: str = ""
    seconds: float = 0.0
    campaign: dict[str, Any] = field(default_factory=dict)
    findings: dict[str, int] = field(default_factory=dict)

    def count(self, stage: str, tally: Tally) -> None:
        """Add to what a stage has covered."""
        self.stages[stage] = self.stages.get(stage, Tally()) + tally

    def count_findings(self, findings: Mapping[str, int]) -> None:
        self.findings = dict(Counter(self.findings) + Counter(findings))

    @property
    def passed(self) -> bool:
        return not self.failures and not why_no_verdict(self)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        from aux3ecc.harness.reports.terminal import report_text  # that module imports this one

        return report_text(self)

    __repr__ = __str__  # so that a failing `assert gate(...)` shows the whole report


def total_of(report: Report) -> Tally:
    """What all stages covered together."""
    return sum(report.stages.values(), Tally())


def why_no_verdict(report: Report) -> str:
    """Why the test cannot pass even if it found no failure. Returns "" if it can."""
    tallies = report.stages.values()
    if report.stopped:
        return report.stopped
    if late := total_of(report).late:
        return (
            f"{counted(late, 'run')} timed out, and passed when repeated: the target hangs at "
            "times, or the machine is busy"
        )
    if not all(tally.complete for tally in tallies):
        return "some compulsory graphs were not tried"
    if not any(tally.runs for tally in tallies):
        return "no graph was tried"
    return ""
