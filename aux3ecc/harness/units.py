"""Run one work unit, and count what it covered.

A *work unit* is a short, seeded sequence of graphs. A *run* gives one of them, or a *batch* of
several, to the target, the program under test. An *examiner* does that and judges the answers. A
graph may be many small graphs combined into one. Units of the *core* are compulsory; the others
stop when their time is up.
"""

import time
from typing import NamedTuple

from aux3ecc import native
from aux3ecc.harness.reports import Tally
from aux3ecc.harness.running.examiner import PASSED_ON_RETRY, WITH_EDGES, Examiner, Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.stages import Unit

# If graphs may have more edges than this, the engine that finds the true answers is compiled. No
# single graph need be large enough to repay the compilation, but together they are.
COMPILE_ABOVE_EDGES = 1000


class Outcome(NamedTuple):
    """What running one unit showed."""

    unit: Unit
    tally: Tally
    failure: Failure | None
    quickest_run: float  # seconds, of all the runs that the examiner has made
    no_verdict: str = ""  # why the campaign cannot pass, even though this unit did not fail


def run_unit(
    settings: Settings, unit: Unit, seconds: float, examiner: Examiner, min_runs: int = 0
) -> Outcome:
    """Run the graphs of a unit in order, up to the first failure.

    A unit outside the core also stops after `seconds`, but not before it has made `min_runs` runs.
    That lets a caller repeat a unit as far as it got before.
    """
    if unit.stage != "saved" and settings.rules.max_edges > COMPILE_ABOVE_EDGES:
        native.prefer_compiled()
    unit.prepare(examiner.runner)
    deadline = time.monotonic() + seconds
    examiner.counts.clear()
    examiner.slowest = 0.0

    tally = Tally()
    failure = None
    for batch in unit.batches(settings.rules, settings.seed, examiner.protocol.batch):
        may_stop = not unit.core and tally.runs >= min_runs
        if may_stop and time.monotonic() > deadline:
            break
        failure = examiner.examine_run([run.graph for run in batch])
        tally += Tally(
            runs=1,
            graphs=sum(run.n_graphs for run in batch),
            alone=sum(run.n_graphs == 1 for run in batch),
            most_edges=max(len(run.graph.edges) for run in batch),
        )
        if failure:
            break

    tally += Tally(
        # The examiner also counts the extra runs that it makes to confirm that a run was too slow.
        runs_with_edges=min(tally.runs, examiner.counts[WITH_EDGES]),
        core_done=1 if unit.core and not failure else 0,
        beyond=0 if unit.core else tally.runs,
        slowest=examiner.slowest,
        late=examiner.counts[PASSED_ON_RETRY],
    )
    return Outcome(unit, tally, failure, examiner.quickest)
