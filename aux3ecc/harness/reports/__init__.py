"""What a campaign covered and found."""

from dataclasses import dataclass, field
from typing import Any

from aux3ecc.harness.reports.terminal import failure_text
from aux3ecc.support.text import counted, printable


@dataclass(frozen=True)
class Tally:
    """What a stage covered."""

    graphs: int = 0
    runs: int = 0
    runs_with_edges: int = 0
    core_done: int = 0  # compulsory work units
    core_due: int = 0
    most_edges: int = 0
    slowest: float = 0.0  # seconds
    covers: str = ""

    def __add__(self, other: "Tally") -> "Tally":
        both = {name: (value, getattr(other, name)) for name, value in vars(self).items()}
        peaks = ("most_edges", "slowest", "covers")
        values: list[Any] = [max(pair) if k in peaks else sum(pair) for k, pair in both.items()]
        return Tally(*values)

    @property
    def complete(self) -> bool:
        return self.core_done == self.core_due


@dataclass
class Report:
    """What `gate` returns. It is true only if it passed, and prints as in the terminal.

    Attributes
    ----------
    passed : bool
        Whether the run was complete, tried something, and found no failure.
    failures : list of dict
        As in the JSON report: `kind`, `graph`, `witness`, `saved`, `replay` and more.
    seed : int
    """

    seed: int
    target: list[str]
    aux: bool
    assume: list[str]
    max_edges: int
    shards: list[list[int]]  # each I, N
    stages: dict[str, Tally] = field(default_factory=dict)
    failures: list[dict[str, Any]] = field(default_factory=list)
    stopped: str = ""  # why the run has no verdict, if it found nothing
    seconds: float = 0.0

    @property
    def passed(self) -> bool:
        return not self.failures and not doubt_of(self)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        blocks = [*map(failure_text, self.failures), _stages_text(self), _verdict(self)]
        return "\n\n".join(filter(None, blocks))

    __repr__ = __str__  # so that `assert gate(...)` shows the failure


def doubt_of(report: Report) -> str:
    """Why finding no failure is no pass."""
    if report.stopped:
        return report.stopped
    if not all(tally.complete for tally in report.stages.values()):
        return "the run is incomplete"
    return "" if any(tally.runs for tally in report.stages.values()) else "no graph was tried"


def _verdict(report: Report) -> str:
    total, seed = sum(report.stages.values(), Tally()), f"seed {report.seed}"
    if len(report.shards) == 1 and report.shards[0][1] > 1:
        seed += ", shard {}/{} only".format(*report.shards[0])
    if report.failures:
        return f"FAILED: {', '.join(failure['kind'] for failure in report.failures)} ({seed})"
    if doubt := doubt_of(report):
        return f"NO VERDICT: {printable(doubt)} ({seed})"
    scope = "partitions only" if not total.runs_with_edges else "partitions and edges"
    if 0 < total.runs_with_edges < total.runs:
        scope = f"partitions, and edges in {total.runs_with_edges:,} of {total.runs:,} runs"
    return f"PASSED: {counted(total.graphs, 'graph')} in {report.seconds:.0f} s, {scope} ({seed})"


def _stages_text(report: Report) -> str:
    lines = [f"{'stage':7}{'graphs':>9}{'runs':>7}{'max edges':>11}{'slowest':>9}  covers"]
    for name, t in report.stages.items():
        covers = t.covers if t.complete else "not finished" if t.core_done else "not reached"
        figures = f"{t.graphs:9,}{t.runs:7,}{t.most_edges:11,}{t.slowest:7.2f} s"
        lines.append(f"{printable(name):7}{figures}  {printable(covers)}")
    if report.assume:
        lines.append(f"every graph was made {printable(', '.join(report.assume))}")
    return "\n".join(lines) if report.stages else ""
