"""What a gate run found, for the terminal, as JSON and as JUnit XML."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, fields
from itertools import zip_longest
from typing import Any
from xml.etree import ElementTree

from aux3ecc.errors import InputError
from aux3ecc.formats.nested import parse_json
from aux3ecc.formats.source import Options, load
from aux3ecc.output import StrPath, counted, excerpt, printable

FORMAT = "aux3ecc-report/1"
ROWS, WIDTH = 32, 26  # of each column of a failure in the terminal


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
        return not self.failures and not _doubt(self)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        blocks = [*map(failure_text, self.failures), _stages_text(self), _verdict(self)]
        return "\n\n".join(filter(None, blocks))

    __repr__ = __str__  # so that `assert gate(...)` shows the failure


def _doubt(report: Report) -> str:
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
    if doubt := _doubt(report):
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


def _lines(text: str) -> list[str]:
    return [printable(line.expandtabs()) for line in text.splitlines()]


def _column(title: str, lines: list[str]) -> list[str]:
    lines = lines if len(lines) <= ROWS else [*lines[:6], "..."]
    return [title] + [line if len(line) < WIDTH else line[: WIDTH - 5] + "..." for line in lines]


def failure_text(failure: dict[str, Any]) -> str:
    n, edges = failure["graph"]["n"], failure["graph"]["edges"]
    size = f"{counted(n, 'vertex')} and {counted(len(edges), 'edge')}"
    lines = _lines(f"{failure['kind']} on {size}, found in the stage {failure['stage']}")
    lines += [f"  {line:.400}" for line in _lines(failure["witness"])] + [""]
    columns = (
        _column(
            "input", _lines("\n".join(f"{u} {v}" for u, v in [(n, len(edges)), *edges[:ROWS]]))
        ),
        _column("expected", _lines(failure["expected"])),
        _column("actual", _lines(failure["actual"]) or ["(nothing)"]),
    )
    lines += [f"  {a:16}{b:{WIDTH}}{c}".rstrip() for a, b, c in zip_longest(*columns, fillvalue="")]
    if tail := _lines(failure["stderr"])[-10:]:
        lines += ["", "  its stderr ends:", *(f"    {line:.200}" for line in tail)]
    lines.append("")
    lines += [f"  {k + ':':9}{printable(failure[k])}" for k in ("saved", "picture") if failure[k]]
    return "\n".join([*lines, f"  replay:  {printable(failure['replay'])}"])


def as_json(report: Report) -> bytes:
    return (
        json.dumps({"format": FORMAT, "passed": report.passed, **asdict(report)}).encode() + b"\n"
    )


def as_junit(report: Report) -> bytes:
    suite = ElementTree.Element("testsuite", name="aux3ecc gate", time=f"{report.seconds:.3f}")
    for name, outcome, message, text in _test_cases(report):
        case = ElementTree.SubElement(suite, "testcase", classname="aux3ecc.gate", name=name)
        if outcome:
            ElementTree.SubElement(case, outcome, message=printable(message)).text = text
    ElementTree.SubElement(suite, "system-out").text = str(report)
    counts = {"tests": "", "failures": "/failure", "errors": "/error", "skipped": "/skipped"}
    for name, child in counts.items():
        suite.set(name, str(len(suite.findall(f"testcase{child}"))))
    root = ElementTree.Element("testsuites")
    root.append(suite)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _test_cases(report: Report) -> Iterator[tuple[str, str, str, str]]:
    for stage, tally in report.stages.items():
        name, failures = printable(stage), [f for f in report.failures if f["stage"] == stage]
        for failure in failures:
            yield name, "failure", failure["kind"], failure_text(failure)
        if not failures:
            skipped = "not finished" if not tally.complete else "" if tally.runs else "no graph"
            yield name, "skipped" if skipped else "", skipped, ""
    if not report.failures and (doubt := _doubt(report)):
        yield "complete run", "error", doubt, ""


def read_report(path: StrPath) -> Report:
    document = parse_json(load(path, Options()))
    try:
        if document["format"] != FORMAT:
            raise InputError(f"format {excerpt(str(document['format']))} is not {FORMAT}")
        report = Report(**{f.name: document[f.name] for f in fields(Report)})
        report.stages = {name: Tally(**tally) for name, tally in document["stages"].items()}
        report.shards = [[int(number), int(count)] for number, count in report.shards]
        if not str(report) or not report.shards or report.passed != document["passed"]:
            raise InputError("its verdict does not follow from its content")
    except KeyError as missing:
        raise InputError(f"{path}: not a gate report: it has no key {missing}") from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError) as error:
        raise InputError(f"{path}: not a gate report: {error}") from None
    return report


def merged(reports: Sequence[Report]) -> Report:
    """One report for the shards of one campaign. It cannot pass unless all of them are there."""
    first, shards = reports[0], sorted(shard for report in reports for shard in report.shards)
    for name in ("seed", "target", "aux", "assume", "max_edges"):
        if any(getattr(report, name) != getattr(first, name) for report in reports):
            raise InputError(f"the reports are not of one campaign: they differ in {name}")
    numbers, count = {number for number, _ in shards}, shards[0][1]
    if len(numbers) < len(shards) or any(other != count for _, other in shards):
        raise InputError("the reports repeat a shard, or differ in the number of shards")
    whole = Report(first.seed, first.target, first.aux, first.assume, first.max_edges, shards)
    for report in reports:
        for name, tally in report.stages.items():
            whole.stages[name] = whole.stages.get(name, Tally()) + tally
        known = [(failure["kind"], failure["graph"]) for failure in whole.failures]
        whole.failures += [f for f in report.failures if (f["kind"], f["graph"]) not in known]
        whole.stopped = whole.stopped or report.stopped
        whole.seconds = max(whole.seconds, report.seconds)
    if missing := next((i for i in range(1, count + 1) if i not in numbers), None):
        whole.stopped = f"shard {missing}/{count} is missing"
    return whole
