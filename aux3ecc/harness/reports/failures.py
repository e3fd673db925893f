"""Save a failure as a case, and make its entry for the report.

A *case* is a JSON file with the failing graph. The entry has the graph, the true answer beside the
output of the target (the program under test), and a command that shows the failure again.
"""

import logging
from collections import Counter
from itertools import islice, takewhile, zip_longest
from operator import eq

from aux3ecc.errors import InputError, InternalError
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.judge import Failure, true_result
from aux3ecc.harness.options import Options
from aux3ecc.harness.reports import FailureEntry
from aux3ecc.harness.reports.terminal import COLUMN_WIDTH, ELLIPSIS, MAX_COLUMN_LINES
from aux3ecc.support.files import atomic_file
from aux3ecc.support.text import shell_line

log = logging.getLogger("aux3ecc")

MAX_ANSWER_BYTES = 4000  # a report keeps only this much of the start of an answer

Row = list[bytes]  # the words of a line


def record(stage: str, failure: Failure, options: Options) -> FailureEntry:
    """Save the failure, and return its entry."""
    *earlier, graph = failure.graphs
    expected, actual = _expected(failure, options), failure.output.stdout
    differences = _differing_rows(expected, actual, failure, options)
    expected, actual = differences or (expected, actual)
    entry: FailureEntry = {
        "stage": stage,
        "kind": failure.kind,
        "graph": corpus.graph_entry(graph),
        "first_vertex": int(options.one_based),
        "witness": failure.witness,
        "expected": _start_of(expected),
        "actual": _start_of(actual),
        "only_differences": differences is not None,
        "stderr": failure.output.stderr.decode(errors="replace"),
        "help": failure.help,
        "saved": None,
        "input": None,
        "picture": None,
        "replay": "",
    }
    if earlier and not options.protocol.batch:
        entry["witness"] = f"the last of these calls: {failure.witness}"
    if earlier or options.protocol.batch:
        entry["earlier"] = list(map(corpus.graph_entry, earlier))
    try:
        if failure.is_worth_saving:
            _save_files(failure, options, entry)
    except (OSError, InputError) as error:  # reporting the failure matters more than its files
        log.warning("aux3ecc: a file was not saved: %s", error)
    if options.target.can_be_named:
        entry["replay"] = _replay_command(failure, options, entry["saved"])
    return entry


def _save_files(failure: Failure, options: Options, entry: FailureEntry) -> None:
    """Save the case, its input and its picture, and put each path into the entry."""
    *earlier, graph = failure.graphs
    note, k = failure.witness.splitlines()[0], options.rules.k
    case = corpus.save(options.save, graph, failure.kind, note, k, earlier)
    entry["saved"] = str(case)

    protocol = options.protocol._replace(batch="earlier" in entry)
    with atomic_file(case.with_suffix(".in")) as file:
        file.write(protocol.input_text(failure.graphs))
    entry["input"] = str(case.with_suffix(".in"))

    if options.draw:
        from aux3ecc.formats.writers import pictures  # needs the [draw] extra

        pictures.draw(true_result(protocol.named(graph), k).decomposition, case.with_suffix(".svg"))
        entry["picture"] = str(case.with_suffix(".svg"))


def _replay_command(failure: Failure, options: Options, case: str | None) -> str:
    """A shell command that replays the case, or without one sends the same graphs again."""
    command = ["aux3ecc", "gate"]
    if case:
        command += ["--replay", case]
    if options.save != Options.save:
        command += ["--save", str(options.save)]
    if not case:
        command += _arguments_for_the_same_graphs(options)
    elif not all(map(Rules().fits, failure.graphs)):  # the default limit would leave the case out
        command += ["--max-edges", str(options.max_edges)]
    if options.k != Options.k:
        command += ["-k", str(options.k)]
    if options.timeout:
        command += ["--timeout", str(options.timeout)]
    if options.aux:
        command.append("--aux")
    if options.oracles:
        command.append("--oracles")
    return shell_line(command + options.target_arguments())


def _arguments_for_the_same_graphs(options: Options) -> list[str]:
    arguments = ["--seed", str(options.seed)]
    budget = options.budget * options.shard.total  # without shards, it takes those of them all
    if budget > Options.budget:  # with less time it might not reach the failure
        arguments += ["--budget", f"{budget:g}"]
    if options.max_edges != Options.max_edges:
        arguments += ["--max-edges", str(options.max_edges)]
    if options.assume:
        arguments += ["--assume", ",".join(sorted(options.assume))]
    return arguments


def _expected(failure: Failure, options: Options) -> bytes:
    """The true answer for the target's last output."""
    protocol = options.protocol
    graphs = failure.graphs if protocol.batch else failure.graphs[-1:]
    with_edges = options.aux or failure.kind == "wrong-edges"  # only if they matter
    try:
        truths = [true_result(protocol.named(graph), options.rules.k) for graph in graphs]
    except InternalError:  # `pytest fuzz` has found a fault in the engine itself
        return b""
    return b"".join(protocol.answer_text(truth, with_edges) for truth in truths)


def _start_of(answer: bytes) -> str:
    start = answer[:MAX_ANSWER_BYTES].decode(errors="replace")
    return start + ELLIPSIS if len(answer) > MAX_ANSWER_BYTES else start


def _differing_rows(
    expected: bytes, actual: bytes, failure: Failure, options: Options
) -> tuple[bytes, bytes] | None:
    """The rows that only one of the answers has, if they are too large to be shown whole."""
    lines = expected.splitlines()
    fits = len(lines) <= MAX_COLUMN_LINES and all(len(line) < COLUMN_WIDTH for line in lines)
    if fits or not actual.strip():
        return None
    is_one_answer = len(failure.graphs) == 1 or not options.protocol.batch
    without_edges = is_one_answer and failure.kind == "wrong-partition"
    ours, theirs = (_rows(text, options, without_edges) for text in (expected, actual))
    only_ours, only_theirs = _rows_not_in(theirs, ours), _rows_not_in(ours, theirs)
    pairs = zip_longest(only_ours, only_theirs, fillvalue=Row())
    shown = [_from_first_difference(*pair) for pair in islice(pairs, MAX_COLUMN_LINES + 1)]
    left, right = (
        b"".join(b" ".join(p[side]) + b"\n" for p in shown if p[side]) for side in (0, 1)
    )
    return left, right


def _rows(text: bytes, options: Options, without_edges: bool) -> list[Row]:
    """The rows of an answer, with the vertices of each component in order."""
    if options.labels:  # the labels themselves are arbitrary, so compare the components
        members: dict[bytes, Row] = {}
        for v, label in enumerate(text.split(), options.one_based):
            members.setdefault(label, []).append(b"%d" % v)
        return [[b"%d" % len(row), *row] for row in members.values()]
    rows = [line.split() for line in text.splitlines() if line.strip()]
    if without_edges and rows and rows[0][0].isdigit():
        rows = rows[: 1 + int(rows[0][0])]
    return [[first, *sorted(rest, key=_as_number)] for first, *rest in rows]


def _as_number(word: bytes) -> tuple[int, bytes]:
    return len(word), word


def _rows_not_in(others: list[Row], rows: list[Row]) -> list[Row]:
    """The order of the words is no difference, since an edge may have either end first."""
    unmatched = Counter(tuple(sorted(row)) for row in others)
    left = []
    for row in rows:
        unmatched[key := tuple(sorted(row))] -= 1
        if unmatched[key] < 0:
            left.append(row)
    return sorted(left, key=lambda row: [_as_number(word) for word in row[1:2]])


def _from_first_difference(ours: Row, theirs: Row) -> tuple[Row, Row]:
    """Two components may agree on thousands of vertices, and a column shows only a few."""
    shared = sum(takewhile(bool, map(eq, ours[1:], theirs[1:])))
    if shared <= 1:
        return ours, theirs
    gap = ELLIPSIS.encode()
    return [ours[0], gap, *ours[shared:]], [theirs[0], gap, *theirs[shared:]]
