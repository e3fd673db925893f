"""The gate: run the work units, shrink and save what fails, and report."""

import logging
import secrets
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, takewhile
from typing import Any, NamedTuple

from aux3ecc import native
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, shrinking, stages
from aux3ecc.harness.graphs.edits import size
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT, rules_of
from aux3ecc.harness.reports import Report, Tally
from aux3ecc.harness.reports.failures import record
from aux3ecc.harness.running import pools
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import target_of
from aux3ecc.harness.shrinking import Shrinker
from aux3ecc.harness.stages import Unit
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import counted

log = logging.getLogger("aux3ecc")

BUDGET = 20.0  # seconds
SAVE = "aux3ecc-cases"


def gate(
    target: Callable[..., Any] | str | Sequence[StrPath],
    *,
    aux: bool = False,
    assume: str | Iterable[str] = (),
    max_edges: int = LIBRARY_CHECKER_LIMIT,
    seed: int | None = None,
    budget: float = BUDGET,
    timeout: float | None = None,
    save: StrPath = SAVE,
) -> Report:
    """Test an implementation, as `aux3ecc gate` does.

    Parameters
    ----------
    target : function, "MODULE:FUNCTION", or a command as a list
        A function is called as `function(n, edges)` in a worker process. It returns the
        components, or `(components, subgraph_edges)`.
    aux : bool
        Whether the subgraph edges are compulsory.
    assume : words
        Any of connected, simple, loopless, bridgeless and nonempty.
    max_edges : int
    seed : int, optional
    budget : float
        Seconds to search for. The core cases are always run.
    timeout : float, optional
        Seconds for one run of the target. By default 10, and less if it looks quadratic.
    save : path
        The folder of cases that are replayed first, and to which failures are added.

    Returns
    -------
    Report
        True only if the run was complete and found nothing.
    """
    settings = Settings(target_of(target), rules_of(assume, max_edges), seed_of(seed), aux, timeout)
    report = Campaign(settings, budget, save).run()
    if report.stopped == "interrupted":
        raise KeyboardInterrupt
    return report


def seed_of(seed: int | None) -> int:
    return secrets.randbelow(10**9) if seed is None else seed


class Outcome(NamedTuple):
    stage: str
    tally: Tally
    failure: Failure | None


def run_unit(settings: Settings, unit: Unit, seconds: float, examiner: Examiner | None) -> Outcome:
    """Run a unit up to its first failure. Only a core unit outlasts `seconds`."""
    if examiner is None:
        examiner = settings.examiner()
        with closing(examiner.runner):
            return run_unit(settings, unit, seconds, examiner)
    if unit.stage not in ("saved", "corpus") and settings.rules.max_edges > 1000:
        native.prefer_compiled()  # no one pack is large enough to load Numba, but together they are
    tally, deadline, failure = Tally(), time.monotonic() + seconds, None
    examiner.counts.clear()
    for graph, held in unit.runs(settings.rules, settings.seed % 2**64):
        if not unit.core and time.monotonic() > deadline:
            break
        failure = examiner.examine(graph)
        tally += Tally(held, 1, most_edges=len(graph.edges), slowest=examiner.took)
        if failure:
            break
    tally += Tally(runs_with_edges=examiner.counts["with edges"], core_done=int(unit.core))
    return Outcome(unit.stage, tally, failure)


@dataclass
class Campaign:
    settings: Settings
    budget: float = BUDGET
    save: StrPath = SAVE
    shard: tuple[int, int] = (1, 1)
    jobs: int = 1
    scheduler: str | None = None
    replay: Sequence[StrPath] = ()  # run these cases and nothing else
    keep_going: bool = False
    shrink: float = shrinking.SECONDS
    draw: bool = False

    def run(self) -> Report:
        if not (self.budget >= 0 and self.shrink >= 0):
            raise InputError("a budget must be zero or more seconds")
        self.start, settings = time.monotonic(), self.settings
        self.examiner = settings.examiner()
        self.report = report = Report(
            settings.seed,
            settings.target.arguments,
            settings.aux,
            sorted(settings.rules.assume),
            settings.rules.max_edges,
            [list(self.shard)],
        )
        try:
            self._search()
        except KeyboardInterrupt:
            report.stopped = "interrupted"
        except pools.Lost as error:
            report.stopped = str(error)
        finally:
            self.examiner.runner.close()
        report.seconds = time.monotonic() - self.start
        return report

    def _search(self) -> None:
        found: list[tuple[str, Failure]] = []  # the first of each kind, and its stage
        kinds: set[str] = set()

        def note(stage: str, failure: Failure | None) -> None:
            if failure and failure.kind not in kinds:
                kinds.add(failure.kind)
                found.append((stage, failure))

        try:
            with closing(self._outcomes(self._plan())) as outcomes:
                for stage, tally, failure in outcomes:
                    note(stage, failure)
                    self._count(stage, tally)
                    if failure and not self.keep_going:
                        break
            for i, (stage, failure) in enumerate(() if self.replay else found):
                log.warning("found a failure (%s); shrinking it", failure.kind)
                shrinker = Shrinker(self.examiner, failure, self.settings.rules, self.shrink)
                try:
                    shrinker.shrink()
                finally:
                    found[i] = stage, shrinker.best
                kinds.add(shrinker.best.kind)
                note(stage, None if "flaky" in kinds else shrinker.smaller_stray())
        finally:  # also after Ctrl-C
            for stage, failure in sorted(found, key=lambda item: size(item[1].graph)):
                entry = record(failure, self.settings, self.save, self.draw)
                self.report.failures.append({"stage": stage, **entry})

    def _plan(self) -> Iterator[Unit]:
        rules, (number, shards) = self.settings.rules, self.shard
        cases = [corpus.read_case(path) for path in self.replay] or corpus.read_folder(self.save)
        saved = [case.graph for case in cases if rules.allows(case.graph)]
        shipped: list[Graph] = []
        if self.replay:
            core = list(stages.saved_units(saved))
        else:
            shipped = [c.graph for c in corpus.read_folder(corpus.SHIPPED) if rules.allows(c.graph)]
            core = list(stages.core_units(rules, shipped))[number - 1 :: shards]
            # Each shard has a save folder of its own, so it replays all of it.
            core[:0] = stages.saved_units(saved)
        for stage, covers in stages.describe(rules, len(saved), len(cases) - len(saved)).items():
            due = sum(unit.stage == stage for unit in core)
            if stage == "saved" or not self.replay:
                self.report.stages[stage] = Tally(core_due=due, covers=covers)
        rounds = islice(stages.round_units(shipped), number - 1, 0 if self.replay else None, shards)
        # If the rules let nothing through, more rounds will not either.
        hopeful = rules.max_edges > 2
        return chain(core, takewhile(lambda _: hopeful and self._seconds_left() > 0, rounds))

    def _seconds_left(self) -> float:
        return self.start + self.budget - time.monotonic()

    def _outcomes(self, units: Iterable[Unit]) -> Generator[Outcome]:
        if self.jobs == 1 and self.scheduler is None:
            for unit in units:
                yield run_unit(self.settings, unit, self._seconds_left(), self.examiner)
            return
        tasks = (partial(run_unit, self.settings, u, self._seconds_left(), None) for u in units)
        opened = pools.cluster(self.scheduler) if self.scheduler else pools.processes(self.jobs)
        with opened as pool:
            yield from pools.completed(pool, tasks)

    def _count(self, stage: str, tally: Tally) -> None:
        self.report.stages[stage] = total = self.report.stages[stage] + tally
        if tally.core_done and total.complete:
            log.warning("%s: %s so far", stage, counted(total.graphs, "graph"))
        graphs = counted(sum(t.graphs for t in self.report.stages.values()), "graph")
        log.info("%s: %s, %.0f of %g s", stage, graphs, time.monotonic() - self.start, self.budget)
