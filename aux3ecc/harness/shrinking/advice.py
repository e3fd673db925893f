"""Find out what a failure needs. Advice is given only after further graphs have borne it out."""

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import stages
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import TIMEOUT, Examiner, Failure
from aux3ecc.harness.running.targets import UNLIMITED, stack_of
from aux3ecc.harness.shrinking.descent import SMALL
from aux3ecc.support.text import counted
from aux3ecc.verification.mistakes import mistake

# An assumption, and what a graph that breaks it has. The mildest come first.
TRAITS = {
    "nonempty": "no edge",
    "loopless": "a self-loop",
    "connected": "several connected parts",
    "simple": "parallel edges or a self-loop",
    "bridgeless": "a bridge",
}
ENOUGH = 12  # further graphs, from a target too slow for a whole trial
MORE_STACK = "1G"  # not unlimited, or endless recursion would take all memory


def for_more_stack(examiner: Examiner, graph: Graph) -> str | None:
    if examiner.runner.target.stack == UNLIMITED:
        return None
    try:
        roomy = examiner.changed(stack=stack_of(MORE_STACK))
    except InputError:
        roomy = examiner.changed(stack=stack_of(UNLIMITED))
    with closing(roomy.runner):
        for _ in range(2):  # in turn, since a crash that comes and goes could mimic this once
            roomy.runner.close()
            failure = roomy.examine(graph, examiner.timeout or TIMEOUT)
            if failure and failure.output.trouble:
                return None
            examiner.runner.close()
            if not (again := examiner.examine(graph)) or again.kind != "crash":
                return None
    outcome = "does not crash on" if failure else "passes"
    return f"it runs out of stack, and {outcome} this graph with more: add --stack unlimited"


def advice(examiner: Examiner, failures: Sequence[Failure], rules: Rules, seconds: float) -> str:
    """One line, or none. The first of the failures is the smallest."""
    if failures[0].kind == "timeout" and not failures[0].output.trouble:
        return ""  # it looks quadratic, which the witness says
    if examiner.quickest == math.inf:
        return ""  # no run has ever ended
    trials = _Trials(examiner, failures, rules, seconds)
    large = _scale(failures[0].graph) > SMALL
    for attempt in (trials.size, trials.traits) if large else (trials.protocol, trials.traits):
        if help := attempt():
            return help
    return "" if large else trials.size()


def _scale(graph: Graph) -> int:
    """The least --max-edges that lets this graph through."""
    return max(len(graph.edges), graph.n - 1)


class _Trials:
    def __init__(
        self, examiner: Examiner, failures: Sequence[Failure], rules: Rules, seconds: float
    ) -> None:
        self.examiner, self.failures, self.best = examiner, failures, failures[0]
        self.rules = replace(
            rules, max_edges=min(rules.max_edges, max(3000, 2 * _scale(self.best.graph)))
        )
        self.deadline, self.seconds = time.monotonic() + seconds, seconds / 3
        self.passed = 0  # graphs, in the latest trial
        self.failed: Failure | None = None

    def _graphs(self, rules: Rules) -> Iterator[Graph]:
        """The core, and then for a moment the sweep alone."""
        for unit in stages.core_units(rules, []):
            yield from (graph for graph, _ in unit.runs(rules, 0))
        until = time.monotonic() + self.seconds / 10
        for graph, _ in chain.from_iterable(u.runs(rules, 0) for u in stages.sweep_units(rules)):
            if time.monotonic() > until:
                return
            yield graph

    def _passes(self, rules: Rules, examiner: Examiner | None = None) -> bool:
        self.passed, self.failed = 0, None
        until = min(self.deadline, time.monotonic() + self.seconds)
        for graph in self._graphs(rules):
            if time.monotonic() > (until if self.passed >= ENOUGH else self.deadline):
                return self.passed >= ENOUGH
            if failure := self._examine(examiner or self.examiner, graph):
                self.failed = failure
                return False
            self.passed += 1
        return self.passed > 0

    def _examine(self, examiner: Examiner, graph: Graph) -> Failure | None:
        if self.best.kind == "timeout" and _scale(self.best.graph) > SMALL:  # slowness is the point
            return examiner.examine(graph, (examiner.timeout or TIMEOUT) / 2)
        return examiner.hasty(graph)

    def _borne_out(self, help: str) -> str:
        return f"{help} ({counted(self.passed, 'further run')} passed that way)"

    def protocol(self) -> str:
        target = self.examiner.runner.target
        if self.best.kind in ("timeout", "wrong-edges"):
            return ""
        for flags, help in (
            ({"labels": True}, "it gives a label for each vertex: add --labels"),
            ({"one_based": True}, "its vertices are numbered from 1: add --one-based"),
            (
                {"labels": True, "one_based": True},
                "it numbers vertices from 1, and gives labels: add --labels --one-based",
            ),
        ):
            other = self.examiner.changed(**flags)
            with closing(other.runner):
                new = not any(getattr(target, flag) for flag in flags)
                if new and not other.hasty(self.best.graph) and self._passes(self.rules, other):
                    return self._borne_out(help)
        return "" if target.labels else self._layout()

    def _layout(self) -> str:
        """A mistake that no option mends. Tiny outputs fit many readings, so most must agree."""
        readings: Counter[str] = Counter()
        for _, graph in zip(range(ENOUGH), self._graphs(self.rules), strict=False):
            if time.monotonic() > self.deadline:
                return ""
            if failure := self.examiner.hasty(graph):
                truth = self.examiner.truth(self.examiner.named(graph))
                if not (help := mistake(truth, failure.output.stdout)):
                    return ""
                readings[help] += 1
        for help, count in readings.most_common(1):
            if count >= 3:
                help = help.replace("add --one-based", "it reads them from 0, so print them so too")
                return f"{help} (read that way, {count} further outputs are right)"
        return ""

    def traits(self) -> str:
        def assuming(words: Sequence[str]) -> Rules:
            return replace(self.rules, assume=self.rules.assume | {*words})

        def bars_all(words: Sequence[str]) -> bool:
            strict = Rules(frozenset(words), 2**30)
            return not any(strict.allows(failure.graph) for failure in self.failures)

        def helps(words: Sequence[str]) -> bool:
            return bars_all(words) and self._passes(assuming(words))

        unused = [word for word in TRAITS if word not in self.rules.assume]
        words = next(([word] for word in unused if helps([word])), None)
        passed = self.passed
        if words is None:
            if len(words := unused) < 2 or not helps(words):
                return ""
            passed = self.passed
            for word in reversed(unused):
                if helps(fewer := [other for other in words if other != word]):
                    words, passed = fewer, self.passed
        self.passed = passed
        has = ", or ".join(TRAITS[word] for word in words)
        return self._borne_out(
            f"every failure found has {has}; if your program does not accept such graphs, "
            f"add --assume {','.join(words)}"
        )

    def size(self) -> str:
        """Shrinking a large graph ends early, so a trial may find a smaller failure still."""
        least = limit = min(_scale(failure.graph) for failure in self.failures)
        while limit > SMALL // 2:
            if self._passes(replace(self.rules, max_edges=limit - 1)):
                return self._borne_out(
                    f"every failure found has at least {least:,} edges or {least + 1:,} vertices; "
                    f"if your program does not accept that many, add --max-edges {limit - 1}"
                )
            if self.failed is None:
                break
            limit = min(_scale(self.failed.graph), limit * 2 // 3)
            least = least if self.failed.kind == "timeout" else _scale(self.failed.graph)
        return ""
