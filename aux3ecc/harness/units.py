"""Run one work unit, here or in a worker of a pool."""

import time
from contextlib import closing
from typing import NamedTuple

from aux3ecc import native
from aux3ecc.harness.reports import Tally
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.stages import Unit


class Outcome(NamedTuple):
    unit: Unit
    tally: Tally
    failure: Failure | None
    quickest: float  # seconds for a run


def run_unit(
    settings: Settings, unit: Unit, seconds: float, examiner: Examiner | None, least: int = 0
) -> Outcome:
    """Run a unit up to its first failure. Only a core unit, or `least` runs, outlast `seconds`."""
    if examiner is None:
        examiner = settings.examiner(alone=False)
        with closing(examiner.runner):
            return run_unit(settings, unit, seconds, examiner)
    if unit.stage != "saved" and settings.rules.max_edges > 1000:
        native.prefer_compiled()  # no one pack is large enough to pay for it, but together they are
    if unit.fresh:
        examiner.runner.close()
    tally, deadline, failure = Tally(), time.monotonic() + seconds, None
    examiner.counts.clear()
    for graph, held in unit.runs(settings.rules, settings.seed % 2**64):
        if not unit.core and tally.runs >= least and time.monotonic() > deadline:
            break
        failure = examiner.examine(graph)
        tally += Tally(held, 1, most_edges=len(graph.edges), slowest=examiner.took, alone=held == 1)
        if failure:
            break
    tally += Tally(
        runs_with_edges=min(tally.runs, examiner.counts["with edges"]),
        core_done=int(unit.core and not failure),
        beyond=0 if unit.core else tally.runs,
        late=examiner.counts["late"],
    )
    return Outcome(unit, tally, failure, examiner.quickest)
