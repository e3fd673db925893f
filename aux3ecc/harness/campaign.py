"""The gate: run the work units, shrink and save what fails, and report."""

import logging
import math
import secrets
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from importlib.metadata import version
from itertools import islice, zip_longest
from typing import Any

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, shrinking, stages
from aux3ecc.harness.graphs.edits import size
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT, rules_of
from aux3ecc.harness.reports import LATE, Report, Tally
from aux3ecc.harness.reports.failures import record
from aux3ecc.harness.running import pools
from aux3ecc.harness.running.examiner import Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import as_loaded, target_of
from aux3ecc.harness.shrinking import Shrinker
from aux3ecc.harness.stages import Unit
from aux3ecc.harness.stages.small import whole_sweep
from aux3ecc.harness.units import Outcome, SeriesOutcome, run_series, run_unit, series_of
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import counted

log = logging.getLogger("aux3ecc")

BUDGET = 20.0  # seconds
SAVE = "aux3ecc-cases"


def gate(
    target: Callable[..., Any] | StrPath | Sequence[StrPath],
    *,
    aux: bool = False,
    assume: str | Iterable[str] = (),
    max_edges: int = LIBRARY_CHECKER_LIMIT,
    seed: int | None = None,
    budget: float = BUDGET,
    timeout: float | None = None,
    save: StrPath = SAVE,
    k: int = 3,
    labels: bool = False,
    one_based: bool = False,
    stack: str | int | None = None,
) -> Report:
    """Test an implementation, as `aux3ecc gate` does.

    Parameters
    ----------
    target : function, "MODULE:FUNCTION", the Path of a program, or a command as a list
        A function is called as `function(n, edges)` in a fork of this process, so it is tested
        as the caller sees it. It returns the components, or `(components, subgraph_edges)`.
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
    k : int
        From 1 to 4. For any but 3, an answer is a partition without edges.
    labels : bool
        Whether the answer is one integer for each vertex.
    one_based : bool
        Whether vertices are 1..N, in the graph and in the answer.
    stack : bytes, a size such as "256M", or "unlimited", optional

    Returns
    -------
    Report
        True only if the run was complete and found nothing.
    """
    tested = as_loaded(target_of(target, labels, one_based, stack))
    settings = Settings(tested, rules_of(assume, max_edges, k), seed_of(seed), aux, timeout)
    report = Campaign(settings, budget, save).run()
    if report.stopped == "interrupted":
        raise KeyboardInterrupt
    return report


def seed_of(seed: int | None) -> int:
    return secrets.randbelow(10**9) if seed is None else seed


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
        self.examiner, self.quickest = settings.examiner(), math.inf
        self.report = report = Report(
            settings.seed,
            settings.target.arguments,
            settings.aux,
            sorted(settings.rules.assume),
            settings.rules.max_edges,
            [list(self.shard)],
        )
        try:
            report.campaign = self._identity()
            self._search()
        except KeyboardInterrupt:
            report.stopped = "interrupted"
        except pools.Lost as error:
            report.stopped = str(error)
        finally:
            self.examiner.runner.close()
        report.seconds = time.monotonic() - self.start
        return report

    def _identity(self) -> dict[str, Any]:
        """What decides the graphs and the verdict, besides the report's own fields."""
        return {
            "replay": bool(self.replay),
            "program": self.examiner.runner.program() if self.shard[1] > 1 else None,
            "sweep": 0 if self.replay else len(whole_sweep(self.settings.rules)),
            "k": self.settings.rules.k,
            "timeout": self.settings.timeout,
            **{f"{name} version": version(name) for name in ("aux3ecc", "hypothesis", "numpy")},
        }

    def _search(self) -> None:
        found: list[tuple[str, Failure]] = []  # the first of each kind, and its stage
        kinds: set[str] = set()

        def note(stage: str, failure: Failure | None) -> None:
            if failure and failure.kind not in kinds:
                kinds.add(failure.kind)
                found.append((stage, failure))

        try:
            with closing(self._outcomes(self._plan())) as outcomes:
                for unit, tally, failure, quickest in outcomes:
                    note(unit.stage, failure)
                    self._count(unit.stage, tally)
                    self.quickest = min(self.quickest, quickest)
                    if (failure and not self.keep_going) or self._too_late():
                        break
            for i, (stage, failure) in enumerate(() if self.replay else found):
                log.warning("found a failure (%s); shrinking it", failure.kind)
                shrinker = Shrinker(
                    self.examiner, failure, self.settings.rules, self.shrink, self.settings.seed
                )
                try:
                    shrinker.shrink()
                finally:
                    found[i] = stage, shrinker.best
                kinds.add(shrinker.best.kind)
                note(stage, None if "flaky" in kinds else shrinker.smaller_stray())
        finally:  # also after Ctrl-C
            for stage, failure in sorted(found, key=lambda item: size(item[1].graph)):
                entry = record(failure, self.settings, self.save, self.draw, self._budget_option())
                self.report.failures.append({"stage": stage, **entry})

    def _budget_option(self) -> list[str]:
        """For a command that repeats this campaign: with less time it might not get as far."""
        seconds = self.budget * self.shard[1]
        return ["--budget", f"{seconds:g}"] if seconds > BUDGET else []

    def _too_late(self) -> bool:
        return sum(tally.late for tally in self.report.stages.values()) >= LATE

    def _plan(self) -> Iterator[tuple[list[Unit], float]]:
        """Each series of units, with the time by which it must end unless it is of the core."""
        shipped = [] if self.replay else corpus.shipped_graphs(self.settings.rules)
        end = self.start + self.budget
        yield from ((series, end) for series in self._prepare_core(shipped))
        if not self.replay:
            yield from self._beyond_core(shipped, end)

    def _prepare_core(self, shipped: list[Graph]) -> list[list[Unit]]:
        """This shard's compulsory series. It also enters in the report what each stage owes."""
        rules, target, (number, shards) = self.settings.rules, self.settings.target, self.shard
        cases = [corpus.read_case(path) for path in self.replay] or corpus.read_folder(self.save)
        saved = [case.graph for case in cases if rules.allows(case.graph)]
        # Each shard has a save folder of its own, so it replays all of it.
        core = series_of(stages.saved_units(saved), target)
        if not self.replay:
            whole = series_of(stages.core_units(rules, shipped), target)
            # With more shards than series, the others repeat the first, to test something.
            core += whole[number - 1 :: shards] or whole[:1]
        elif len(saved) < len(cases):
            self.report.stopped = "--assume or --max-edges left out a case that was to be replayed"
        for stage, covers in stages.describe(rules, len(saved), len(cases) - len(saved)).items():
            due = sum(unit.stage == stage for series in core for unit in series)
            if stage == "saved" or not self.replay:
                self.report.stages[stage] = Tally(core_due=due, covers=covers)
        return core

    def _beyond_core(self, shipped: list[Graph], end: float) -> Iterator[tuple[list[Unit], float]]:
        """The sweep and then rounds, chosen lazily by the time left and the speed seen so far."""
        rules, target, (number, shards) = self.settings.rules, self.settings.target, self.shard
        # A fast target gets the whole sweep alone. A slow one gets half the time for other graphs.
        fast = len(whole_sweep(rules)) * self.quickest < shards * self.budget / 2
        until = math.inf if fast else (time.monotonic() + end) / 2
        sweep = islice(stages.sweep_units(rules), number - 1, None, shards)
        for series in series_of(sweep, target):
            if time.monotonic() < until:
                yield series, until
        for unit in islice(stages.round_units(shipped), number - 1, None, shards):
            # If the rules let nothing through, more rounds will not either.
            if rules.max_edges <= 2 or time.monotonic() >= end:
                return
            yield [unit], end

    def _outcomes(self, plan: Iterator[tuple[list[Unit], float]]) -> Generator[Outcome]:
        if self.jobs > 1 or self.scheduler is not None:
            yield from self._outcomes_from_pool(plan)
            return
        for series, end in plan:
            for unit in series:
                yield run_unit(self.settings, unit, end - time.monotonic(), self.examiner)

    def _outcomes_from_pool(self, plan: Iterator[tuple[list[Unit], float]]) -> Generator[Outcome]:
        """Other work can slow a run down, so a time-out is tried again once the pool is idle."""
        timed_out: list[SeriesOutcome] = []

        def tasks() -> Iterator[Callable[[], SeriesOutcome]]:
            while not timed_out and (step := next(plan, None)):
                series, end = step
                seconds = end - time.monotonic()
                yield partial(run_series, self.settings, series, seconds, self.keep_going)

        if self.scheduler:
            log.warning("the target runs with the workers' files and environment, not with these")
        opened = pools.cluster(self.scheduler) if self.scheduler else pools.processes(self.jobs)
        with opened as pool:
            while True:
                for series, outcomes in pools.completed(pool, tasks()):
                    if any(o.failure and o.failure.kind == "timeout" for o in outcomes):
                        timed_out.append(SeriesOutcome(series, outcomes))
                    else:
                        yield from outcomes
                if not timed_out:
                    return
                while timed_out:
                    yield from self._again_alone(*timed_out.pop())

    def _again_alone(self, series: list[Unit], in_pool: list[Outcome]) -> Iterator[Outcome]:
        """Repeat a series here. What it showed in the pool is not forgotten if it passes now."""
        self.examiner.runner.close()
        for unit, first in zip_longest(series, in_pool):
            runs = first.tally.runs if first else 0
            outcome = run_unit(self.settings, unit, 0, self.examiner, least=runs)
            if first and not outcome.failure:
                outcome = self._with_first_try(outcome, first)
            yield outcome

    def _with_first_try(self, passed: Outcome, first: Outcome) -> Outcome:
        """The outcome of a unit that `passed` alone, after its `first` try in the pool."""
        if first.failure and first.failure.kind != "timeout":
            return first
        if first.failure and first.failure.hit_time_limit:  # with one job, it would have failed
            self.report.stopped = (
                "a graph timed out twice beside other work, and then passed alone: the target "
                "hangs at times, or the machine is busy; use fewer jobs, or raise --timeout"
            )
        late = passed.tally.late + first.tally.late
        return passed._replace(tally=replace(passed.tally, late=late))

    def _count(self, stage: str, tally: Tally) -> None:
        self.report.stages[stage] = total = self.report.stages[stage] + tally
        if tally.core_done and total.complete:
            log.warning("%s: %s so far", stage, counted(total.graphs, "graph"))
        graphs = counted(sum(t.graphs for t in self.report.stages.values()), "graph")
        log.info("%s: %s, %.0f of %g s", stage, graphs, time.monotonic() - self.start, self.budget)
