"""What a campaign covered and found."""

from dataclasses import dataclass, field
from typing import Any

from aux3ecc.harness.reports.terminal import failure_text
from aux3ecc.support.text import counted, printable

LATE = 3  # time-outs that did not repeat; with this many, times mean nothing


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
    alone: int = 0  # graphs that had a run to themselves
    beyond: int = 0  # runs beyond the core
    late: int = 0  # runs that timed out, and passed when they were repeated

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
    # What else shards must share. Empty in version 1, which did not count graphs alone either.
    campaign: dict[str, Any] = field(default_factory=dict)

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
    if (late := sum(tally.late for tally in report.stages.values())) >= LATE:
        return (
            f"{late} runs timed out and then passed when repeated: the target is slow at times, "
            "or the machine is busy; raise --timeout"
        )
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
    if (k := report.campaign.get("k", 3)) != 3:
        scope = f"partitions for k = {k}"
    if 0 < total.runs_with_edges < total.runs:
        scope = f"partitions, and edges in {total.runs_with_edges:,} of {total.runs:,} runs"
    graphs = counted(total.graphs, "graph")
    if report.campaign:
        graphs = f"{counted(total.alone, 'graph')} alone and {total.graphs - total.alone:,} packed"
    return f"PASSED: {graphs} in {report.seconds:.0f} s, {scope} ({seed})"


def _stages_text(report: Report) -> str:
    split = bool(report.campaign)
    head = f"{'alone':>7}{'packed':>9}" if split else f"{'graphs':>16}"
    lines = [f"{'stage':7}{head}{'runs':>7}{'max edges':>11}{'slowest':>9}  covers"]
    for name, t in report.stages.items():
        covers = t.covers if t.complete else "not finished" if t.runs else "not reached"
        graphs = f"{t.alone:7,}{t.graphs - t.alone:9,}" if split else f"{t.graphs:16,}"
        figures = f"{graphs}{t.runs:7,}{t.most_edges:11,}{t.slowest:7.2f} s"
        lines.append(f"{printable(name):7}{figures}  {printable(covers)}")
    if report.assume:
        lines.append(f"every graph was made {printable(', '.join(report.assume))}")
    total = sum(report.stages.values(), Tally())
    if split and report.passed and not report.campaign["replay"]:
        if not total.beyond:
            lines.append("the budget allowed nothing beyond the core")
        elif (done := report.stages["sweep"].beyond) < (due := report.campaign["sweep"]):
            lines.append(f"of the sweep's {counted(due, 'graph')}, {done:,} also went alone")
        else:
            lines.append("every graph of the sweep also went alone")
    if total.late:
        lines.append(f"{counted(total.late, 'run')} timed out, and passed when repeated")
    return "\n".join(lines) if report.stages else ""
