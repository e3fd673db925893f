"""Run work units, here or in a worker of a pool."""

import time
from collections.abc import Iterable
from contextlib import closing
from typing import NamedTuple

from aux3ecc import native
from aux3ecc.harness.reports import LATE, Tally
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import Target
from aux3ecc.harness.stages import Unit


class Outcome(NamedTuple):
    unit: Unit
    tally: Tally
    failure: Failure | None
    quickest: float  # seconds for a run


class SeriesOutcome(NamedTuple):
    units: list[Unit]
    outcomes: list[Outcome]  # of the first units, or of all if nothing stopped the series


def series_of(units: Iterable[Unit], target: Target) -> list[list[Unit]]:
    """Group the units that one process must run in turn, however the work is spread.

    A command starts anew for each graph, so each unit stands alone. A function may keep state, so
    its calls from one fresh start to the next stay together.
    """
    series: list[list[Unit]] = []
    for unit in units:
        if target.command or unit.fresh or not series:
            series.append([])
        series[-1].append(unit)
    return series


def run_series(
    settings: Settings, units: list[Unit], seconds: float, keep_going: bool
) -> SeriesOutcome:
    """Run units in turn with a newly started target, as a worker of a pool does."""
    examiner, outcomes, end = settings.examiner(), [], time.monotonic() + seconds
    with closing(examiner.runner):
        for unit in units:
            outcomes.append(run_unit(settings, unit, end - time.monotonic(), examiner))
            failed = outcomes[-1].failure and not keep_going
            if failed or sum(outcome.tally.late for outcome in outcomes) >= LATE:
                break
    return SeriesOutcome(units, outcomes)


def run_unit(
    settings: Settings, unit: Unit, seconds: float, examiner: Examiner, least: int = 0
) -> Outcome:
    """Run a unit up to its first failure. Only a core unit, or `least` runs, outlast `seconds`.

    `least` is for repeating a unit as far as it got before.
    """
    if unit.stage != "saved" and settings.rules.max_edges > 1000:
        native.prefer_compiled()  # no one pack is large enough to pay for it, but together they are
    if unit.fresh:
        examiner.runner.close()
    tally, deadline, failure = Tally(), time.monotonic() + seconds, None
    examiner.counts.clear()
    examiner.slowest = 0.0
    for graph, held in unit.runs(settings.rules, settings.seed % 2**64):
        if not unit.core and tally.runs >= least and time.monotonic() > deadline:
            break
        failure = examiner.examine(graph)
        tally += Tally(held, 1, most_edges=len(graph.edges), alone=held == 1)
        if failure:
            break
    tally += Tally(
        runs_with_edges=min(tally.runs, examiner.counts["with edges"]),
        core_done=int(unit.core and not failure),
        beyond=0 if unit.core else tally.runs,
        slowest=examiner.slowest,
        late=examiner.counts["late"],
    )
    return Outcome(unit, tally, failure, examiner.quickest)
