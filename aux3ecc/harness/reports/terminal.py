"""Write a report as text: its failures, a table of the stages, and a line with the verdict.

A target's output, and a stored report, may hold any characters. Everything from there goes through
`printable`, so that it cannot send control codes to the terminal.
"""

from itertools import zip_longest

from aux3ecc.harness.reports import (
    FailureEntry,
    GraphEntry,
    Report,
    Tally,
    is_format_1,
    total_of,
    why_no_verdict,
)
from aux3ecc.support.options import option
from aux3ecc.support.text import counted, printable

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
    if report.stages:
        blocks.append("\n".join(_stage_table(report) + _notes(report)))
    blocks.append(_verdict_line(report))
    return "\n\n".join(blocks)


def failure_text(failure: FailureEntry) -> str:
    """One failure: what is wrong, the graph beside both answers, and what to do next."""
    graphs = _graphs_of(failure)
    n, m = sum(graph["n"] for graph in graphs), sum(len(graph["edges"]) for graph in graphs)
    size = f"{counted(n, 'vertex')} and {counted(m, 'edge')}"
    if len(graphs) > 1:
        size = f"a batch of {len(graphs):,} graphs with {size}"
    lines = _safe_lines(f"{failure['kind']} on {size}, found in the stage {failure['stage']}")
    lines += [f"  {line[:MAX_WITNESS_WIDTH]}" for line in _safe_lines(failure["witness"])]
    lines += ["", *_side_by_side(failure)]
    stderr = _both_ends(_safe_lines(failure["stderr"]))
    if stderr:
        lines += ["", "  its stderr:"]
        lines += [f"    {line[:MAX_STDERR_WIDTH]}" for line in stderr]
    lines.append("")
    for key in ("saved", "picture", "replay", "help"):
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
    """Two lines of headings, and a row for each stage."""
    if is_format_1(report):  # it does not say how the graphs were sent
        upper, lower = "", "graphs"
    elif report.campaign.get("batch"):
        upper, lower = "separate     combined", "graphs       graphs"
    else:
        upper, lower = "one graph  many graphs", "per run      per run"
    lines = [
        f"{'':{STAGE_WIDTH}}{upper:>22}{'':7}{'max':>9}{'slowest':>9}",
        f"{'stage':{STAGE_WIDTH}}{lower:>22}{'runs':>7}{'edges':>9}{'run':>9}  covers",
    ]
    for stage, tally in report.stages.items():
        if is_format_1(report):
            graphs = f"{tally.graphs:22,}"
        else:
            graphs = f"{tally.alone:9,}{tally.graphs - tally.alone:13,}"
        figures = f"{graphs}{tally.runs:7,}{tally.most_edges:9,}{tally.slowest:7.2f} s"
        lines.append(f"{printable(stage):{STAGE_WIDTH}}{figures}  {printable(_coverage(tally))}")
    return lines


def _coverage(tally: Tally) -> str:
    """What a stage covered. Its description is claimed only if its compulsory part passed."""
    if tally.complete:
        return tally.covers
    return "not finished" if tally.runs else "not reached"


def _notes(report: Report) -> list[str]:
    """The lines under the table, which say what limits the test."""
    notes = []
    if report.assume:
        notes.append(f"every graph was made {printable(', '.join(report.assume))}")
    if report.passed and not is_format_1(report) and not report.campaign["replay"]:
        notes.append(_progress_after_core(report))
    timeouts = total_of(report).late
    if timeouts:
        notes.append(f"{counted(timeouts, 'run')} timed out, and passed when repeated")
    return notes


def _progress_after_core(report: Report) -> str:
    """How far the campaign got after its core, the compulsory graphs.

    The core sends the small graphs of the stage `sweep` many to a run. The next step is to send
    each of them in a run of its own.
    """
    if not total_of(report).beyond:
        return "the budget allowed nothing beyond the core"
    if report.campaign.get("batch"):  # the core had that step too
        return f"the budget allowed {counted(total_of(report).beyond, 'run')} beyond the core"
    sent, sweep_size = report.stages["sweep"].beyond, report.campaign["sweep"]
    if sent < sweep_size:
        return (
            f"the sweep was also sent one graph per run, for {sent:,} of its {sweep_size:,} graphs"
        )
    return "the whole sweep was also sent one graph per run"


def _verdict_line(report: Report) -> str:
    """The last line of a report, which starts with FAILED, NO VERDICT or PASSED."""
    origin = f"seed {report.seed}"
    if len(report.shards) == 1:
        number, total = report.shards[0]
        if total > 1:
            origin += f", shard {number}/{total} only"
    if report.failures:
        kinds = ", ".join(failure["kind"] for failure in report.failures)
        return f"FAILED: {kinds} ({origin})"
    reason = why_no_verdict(report)
    if reason:
        return f"NO VERDICT: {printable(reason)} ({origin})"
    graphs, checked = _graphs_sent(report), _what_was_checked(report)
    verdict = f"PASSED: {graphs} in {report.seconds:.0f} s, {checked}"
    if _few_had_their_own_run(report):
        verdict += f"; few graphs had a run of their own, so consider {option('batch', True)}"
    return f"{verdict} ({origin})"


def _few_had_their_own_run(report: Report) -> bool:
    """Whether those are under half of the sweep, or of its share for the report's shards."""
    if is_format_1(report) or report.campaign.get("batch"):
        return False
    _, n_shards = report.shards[0]
    due = report.campaign["sweep"] * len(report.shards) / n_shards
    return bool(total_of(report).alone < due / 2)


def _graphs_sent(report: Report) -> str:
    total = total_of(report)
    graphs = counted(total.graphs, "graph")
    if is_format_1(report):
        return graphs
    if report.campaign.get("batch"):
        return f"{graphs} ({total.alone:,} sent separately, in batches)"
    return f"{graphs} ({total.alone:,} sent one per run)"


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
