"""Write a report as text: its failures or a table of the stages, and a line with the verdict.

A target's output, and a stored report, may hold any characters. Everything from there goes through
`printable`, so that it cannot send control codes to the terminal.
"""

from itertools import pairwise, takewhile, zip_longest

from aux3ecc.harness.corpus import GraphEntry
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT
from aux3ecc.harness.reports import (
    FailureEntry,
    Report,
    total_of,
    why_no_verdict,
)
from aux3ecc.support.text import counted, option, printable

ELLIPSIS = "..."

# A failure is shown in three columns: the input, the expected output and the actual output.
INPUT_WIDTH = 16
COLUMN_WIDTH = 26
COLUMN_GAP = 2  # the spaces after a line that had to be cut
MAX_COLUMN_LINES = 32  # a column with more lines shows only its start
COLUMN_START_LINES = 6

STAGE_WIDTH = 9  # of the table's first column

STDERR_END_LINES = 5  # how much is shown of each end of a long stderr
MAX_STDERR_WIDTH = 200
MAX_WITNESS_WIDTH = 400


def report_text(report: Report) -> str:
    """The whole report, without a final line break."""
    blocks = [failure_text(failure) for failure in report.failures]
    if not report.failures and total_of(report).runs:
        blocks.append("\n".join(_stage_table(report) + _oracle_lines(report)))
    blocks.append(_verdict_line(report))
    return "\n\n".join(blocks)


def failure_text(failure: FailureEntry) -> str:
    """One failure: what is wrong, the graph beside both answers, and what to do next."""
    graphs = _graphs_of(failure)
    n, m = sum(graph["n"] for graph in graphs), sum(len(graph["edges"]) for graph in graphs)
    size = f"{counted(n, 'vertex')} and {counted(m, 'edge')}"
    if len(graphs) > 1:
        size = f"{len(graphs):,} graphs in a row, with {size}"
    lines = _safe_lines(f"{failure['kind']} on {size}, found in the stage {failure['stage']}")
    lines += [f"  {line[:MAX_WITNESS_WIDTH]}" for line in _safe_lines(failure["witness"])]
    lines += ["", *_side_by_side(failure)]
    if failure["only_differences"]:
        lines.append("  (of the two answers, only the rows that differ are shown)")
    stderr = _both_ends(_safe_lines(failure["stderr"]))
    if stderr:
        lines += ["", "  its stderr:"]
        lines += [f"    {line[:MAX_STDERR_WIDTH]}" for line in stderr]
    lines.append("")
    for key in ("saved", "input", "picture", "replay", "help"):
        if failure.get(key):
            lines.append(f"  {key + ':':9}{printable(failure.get(key))}")
    return "\n".join(lines)


def _graphs_of(failure: FailureEntry) -> list[GraphEntry]:
    return [*failure.get("earlier", ()), failure["graph"]]


def _safe_lines(text: str) -> list[str]:
    return [printable(line.expandtabs()) for line in text.splitlines()]


def _both_ends(lines: list[str]) -> list[str]:
    shortened = [*lines[:STDERR_END_LINES], ELLIPSIS, *lines[-STDERR_END_LINES:]]
    return shortened if len(shortened) < len(lines) else lines


def _side_by_side(failure: FailureEntry) -> list[str]:
    """The lines that show the input, the expected output and the actual output in columns."""
    rows = zip_longest(
        _column("input", _input_lines(failure)),
        _column("expected", _safe_lines(failure["expected"])),
        _column("actual", _safe_lines(failure["actual"]) or ["(nothing)"]),
        fillvalue="",
    )
    return [
        f"  {sent:{INPUT_WIDTH}}{expected:{COLUMN_WIDTH}}{actual}".rstrip()
        for sent, expected, actual in rows
    ]


def _input_lines(failure: FailureEntry) -> list[str]:
    """The input as the target read it, or at least as much as a column can show."""
    graphs, first = _graphs_of(failure), failure["first_vertex"]
    lines = [str(len(graphs))] if "earlier" in failure else []
    for graph in graphs[:MAX_COLUMN_LINES]:
        lines.append(f"{graph['n']} {len(graph['edges'])}")
        lines += [f"{u + first} {v + first}" for u, v in graph["edges"][:MAX_COLUMN_LINES]]
    return _safe_lines("\n".join(lines))


def _column(title: str, lines: list[str]) -> list[str]:
    """The lines under their title, cut down to the height and width of a column."""
    if len(lines) > MAX_COLUMN_LINES:
        lines = [*lines[:COLUMN_START_LINES], ELLIPSIS]
    kept = COLUMN_WIDTH - COLUMN_GAP - len(ELLIPSIS)
    return [title] + [
        line if len(line) < COLUMN_WIDTH else line[:kept] + ELLIPSIS for line in lines
    ]


def _stage_table(report: Report) -> list[str]:
    """A row for each stage that sent a graph. It claims what it covers only if that passed."""
    lines = [
        f"{'stage':{STAGE_WIDTH}}{'graphs':>8}{'runs':>7}{'max edges':>11}{'slowest':>9}  covers"
    ]
    for stage, tally in report.stages.items():
        if tally.runs:
            figures = (
                f"{tally.graphs:8,}{tally.runs:7,}{tally.most_edges:11,}{tally.slowest:7.2f} s"
            )
            covers = printable(tally.covers) if tally.complete else "not finished"
            lines.append(f"{printable(stage):{STAGE_WIDTH}}{figures}  {covers}")
    return lines


def _oracle_lines(report: Report) -> list[str]:
    """An oracle skips the graphs that are too large for it, so say how many each has passed."""
    findings = [(*key.split(), count) for key, count in report.findings.items()]
    passed = [f"{oracle} {count:,}" for oracle, status, count in findings if status == "pass"]
    return [printable(f"answers that each oracle passed: {', '.join(passed)}")] if passed else []


def _verdict_line(report: Report) -> str:
    """The last line of a report, which starts with FAILED, NO VERDICT or PASSED."""
    origin = printable(", ".join([f"seed {report.seed}", *_shards(report)]))
    if report.failures:
        kinds = ", ".join(failure["kind"] for failure in report.failures)
        return f"FAILED: {printable(kinds)} ({origin})"
    if reason := why_no_verdict(report):
        return f"NO VERDICT: {printable(reason)} ({origin})"
    total = total_of(report)
    graphs = f"{counted(total.graphs, 'graph')} in {counted(total.runs, 'run')}"
    verdict = f"PASSED: {graphs} and {report.seconds:.0f} s, {_what_was_checked(report)}"
    if report.campaign.get("oracles"):
        verdict += ", judged by the oracles too"
    if restrictions := _restrictions(report):
        verdict += f"; only with {printable(' and '.join(restrictions))}"
    return f"{verdict} ({origin})"


def _shards(report: Report) -> list[str]:
    number, total = report.shards[0]
    if len(report.shards) == 1:
        return [f"shard {number}/{total} only"] if total > 1 else []
    shards = counted(len(report.shards), "shard")
    if build := report.campaign.get("build"):
        return [f"{shards} that all name the build {build}"]
    return [f"{shards} with the same command, but without {option('build')} perhaps not one build"]


def _restrictions(report: Report) -> list[str]:
    """The options under which a program may pass that would fail without them."""
    restrictions = []
    if report.campaign.get("replay"):
        restrictions.append(option("replay"))
    if report.max_edges < LIBRARY_CHECKER_LIMIT:
        restrictions.append(option("max_edges", report.max_edges))
    if report.assume:
        restrictions.append(option("assume", ",".join(report.assume)))
    if timeout := report.campaign.get("timeout"):
        restrictions.append(option("timeout", timeout))
    own_arguments = takewhile(lambda word: word != "--", report.target)
    restrictions += [
        option("stack", size) for flag, size in pairwise(own_arguments) if flag == "--stack"
    ]
    if (fill := report.campaign.get("MALLOC_PERTURB_")) is not None:
        restrictions.append(f"MALLOC_PERTURB_={fill}")
    return restrictions


def _what_was_checked(report: Report) -> str:
    """Which parts of the answers a pass vouches for."""
    total = total_of(report)
    if report.campaign.get("bridges"):
        return "bridges"
    if 0 < total.runs_with_edges < total.runs:
        return f"partitions, and edges in {total.runs_with_edges:,} of {total.runs:,} runs"
    k = report.campaign.get("k", 3)
    if k != 3:
        return f"partitions for k = {k}"
    return "partitions and edges" if total.runs_with_edges else "partitions only"
