"""Save a failure as a case, and make its entry for the report.

A *case* is a JSON file with the failing graph. The entry has the graph, the true answer beside the
output of the target (the program under test), and a command that shows the failure again.
"""

import logging
from dataclasses import dataclass
from pathlib import Path

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, options
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.reports import FailureEntry, GraphEntry
from aux3ecc.harness.running import heap
from aux3ecc.harness.running.examiner import Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import Target, with_imported_function
from aux3ecc.results.base import Result
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import shell_line

log = logging.getLogger("aux3ecc")

MAX_ANSWER_BYTES = 4000  # a report keeps only this much of the start of an answer


@dataclass(frozen=True)
class FailureRecorder:
    """Records the failures of one campaign."""

    settings: Settings
    folder: StrPath  # where cases are saved
    draw: bool = False  # whether to save a picture beside each case
    budget: float = options.DEFAULT_BUDGET  # the seconds needed to repeat the campaign

    def record(self, stage: str, failure: Failure) -> FailureEntry:
        """Save the failure if its graph is enough to show it again, and return its entry."""
        examiner, protocol = self.settings.examiner(), self.settings.target.protocol
        truths = [examiner.truth(protocol.named(graph)) for graph in failure.graphs]
        with_edges = self.settings.aux or failure.kind == "wrong-edges"  # only if they matter
        expected = b"".join(protocol.answer_text(truth, with_edges) for truth in truths)
        case = self._save_case(failure) if failure.replays else None
        picture = _save_picture(truths[-1], case) if case and self.draw else None
        entry: FailureEntry = {
            "stage": stage,
            "kind": failure.kind,
            "graph": _graph_entry(failure.graph),
            "first_vertex": 1 if protocol.one_based else 0,
            "witness": failure.witness,
            "expected": _start_of(expected),
            "actual": _start_of(failure.output.stdout),
            "stderr": failure.output.stderr.decode(errors="replace"),
            "help": failure.help,
            "saved": str(case) if case else None,
            "picture": str(picture) if picture else None,
            "replay": self._replay_command(failure, case),
        }
        if protocol.batch:
            entry["earlier"] = list(map(_graph_entry, failure.earlier))
        return entry

    def _save_case(self, failure: Failure) -> Path | None:
        """Return the path of the case, or None if it could not be written."""
        note, k = failure.witness.splitlines()[0], self.settings.rules.k
        try:
            return corpus.save(self.folder, failure.graph, failure.kind, note, k, failure.earlier)
        except (OSError, InputError) as error:  # reporting the failure matters more than its file
            log.warning("aux3ecc: no case saved: %s", error)
            return None

    def _replay_command(self, failure: Failure, case: Path | None) -> str:
        """A shell command that replays the case, or without one repeats the whole campaign.

        It is "" for a target that no command can name.
        """
        settings = self.settings
        if not _can_be_named(settings.target):
            return ""
        command = ["aux3ecc", "gate"]
        if failure.needs_heap_fill:
            command = heap.shell_assignments(failure.output.heap_fill) + command
        if case:
            command += options.REPLAY.arguments(case)
            if not all(
                map(Rules().fits, failure.graphs)
            ):  # the default limit would leave the case out
                command += options.MAX_EDGES.arguments(settings.rules.max_edges)
        else:
            command += self._campaign_arguments()
        if not settings.target.protocol.bridges:
            command += options.K.arguments(settings.rules.k)
        command += options.AUX.arguments(settings.aux)
        command += options.TIMEOUT.arguments(settings.timeout)
        return shell_line(command + options.target_arguments(settings.target))

    def _campaign_arguments(self) -> list[str]:
        """The arguments that make the gate send the same graphs as this campaign did."""
        rules = self.settings.rules
        arguments = options.SEED.arguments(self.settings.seed)
        if self.budget > options.DEFAULT_BUDGET:  # with less time it might not reach the failure
            arguments += options.BUDGET.arguments(f"{self.budget:g}")
        arguments += options.MAX_EDGES.arguments(rules.max_edges)
        return arguments + options.ASSUME.arguments(",".join(sorted(rules.assume)))


def _graph_entry(graph: Graph) -> GraphEntry:
    return {"n": graph.n, "edges": graph.edges.tolist()}


def _save_picture(truth: Result, case: Path) -> Path | None:
    """Draw the true answer beside the case. Return the path, or None if that failed."""
    path = case.with_suffix(".svg")
    try:
        from aux3ecc.formats.writers import pictures  # needs the [draw] extra

        pictures.draw(truth.decomposition, path)
    except (OSError, InputError) as error:
        log.warning("aux3ecc: no picture saved: %s", error)
        return None
    return path


def _can_be_named(target: Target) -> bool:
    """Whether the target's name leads back to it. That of a lambda or a closure does not."""
    if not target.loaded:
        return True
    found_by_name = with_imported_function(target._replace(loaded=None))
    return found_by_name.loaded is target.loaded


def _start_of(answer: bytes) -> str:
    start = answer[:MAX_ANSWER_BYTES].decode(errors="replace")
    return f"{start}..." if len(answer) > MAX_ANSWER_BYTES else start
