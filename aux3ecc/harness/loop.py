"""The gate's loop: run a list of units, diagnose what fails, and report. Start reading here.

The *target* is the program under test, and a *run* gives it one input. A *unit* is a seeded series
of runs from one *stage*, or family of graphs. The *core* is the units that are compulsory. Further
ones follow while the time budget lasts. A failure is saved as a *case*, which is tried first from
then on.

    stages/        lists the units, from the generators in graphs/
    judge.py       makes a run, through runner.py, and compares the answer with the true one
    diagnosis.py   shrinks a failure, through shrinker.py, and adds a hint from hints.py
    reports/       saves a failure, decides the verdict, and writes the report
"""

import logging
import os
import time
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from itertools import islice
from typing import NamedTuple, TypeVar

from aux3ecc.errors import InputError, InternalError
from aux3ecc.harness import corpus, pools, stages
from aux3ecc.harness.diagnosis import Diagnosis
from aux3ecc.harness.judge import Failure, Judge, NoVerdict
from aux3ecc.harness.options import Options, Shard
from aux3ecc.harness.reports import Report, Tally, total_of
from aux3ecc.harness.reports.failures import record
from aux3ecc.harness.runner import FILL_VARIABLE, GARBAGE, NO_FILL
from aux3ecc.harness.shrinker import total_size
from aux3ecc.harness.stages import Unit
from aux3ecc.support.text import counted, option

log = logging.getLogger("aux3ecc")

Item = TypeVar("Item")
# A unit, and for one outside the core the seconds that it may take. Those are no deadline, because
# another machine has another clock.
Task = tuple[Unit, float | None]
Found = dict[str, tuple[str, Failure]]  # for each kind, the first failure and its stage

INTERRUPTED = "interrupted"
# The graphs of a seed depend on the versions of these packages.
GENERATING_PACKAGES = ("aux3ecc", "hypothesis", "numpy")


class Outcome(NamedTuple):
    """What running one unit showed."""

    stage: str
    tally: Tally
    findings: Counter[str]  # of the oracles
    failure: Failure | None


def run(options: Options, units: Sequence[Unit] | None = None) -> Report:
    """Test the target, and return the report. `units` replace all the usual ones.

    Ctrl-C or the loss of a worker ends the test early. The report then has what was found so far.
    """
    start = time.monotonic()
    report = blank_report(options)
    found: Found = {}
    try:
        core, further = _choose_units(options, report) if units is None else (units, ())
        for unit in core:
            report.count(unit.stage, Tally(core_due=1))
        with closing(_outcomes(options, core, further, start + options.budget)) as outcomes:
            for stage, tally, findings, failure in outcomes:
                report.count(stage, tally)
                report.count_findings(findings)
                _show_progress(report, stage, tally, time.monotonic() - start, options.budget)
                if failure:
                    found.setdefault(failure.kind, (stage, failure))
                    if not options.keep_going:
                        break
    except (KeyboardInterrupt, NoVerdict) as reason:
        report.stopped = str(reason) or INTERRUPTED
    report_failures(found, options, report)
    report.seconds = time.monotonic() - start
    return report


def run_unit(options: Options, task: Task) -> Outcome:
    """Run a unit with a newly started target, up to its first failure."""
    unit, seconds = task
    start, tally, failure = time.monotonic(), Tally(), None
    fill = os.environ.get(FILL_VARIABLE, GARBAGE if unit.fills_heap else NO_FILL)
    with Judge(options, fill) as judge:
        for batch in unit.batches(options.rules, options.seed, options.protocol.batch):
            if seconds is not None and time.monotonic() > start + seconds:
                break
            graphs = [run.graph for run in batch]
            failure = judge.examine(graphs)
            tally += Tally(
                graphs=sum(run.n_graphs for run in batch),
                runs=1,
                runs_with_edges=judge.had_edges,
                most_edges=max(len(graph.edges) for graph in graphs),
                slowest=judge.seconds,
                alone=sum(run.n_graphs == 1 for run in batch),
                beyond=seconds is not None,
            )
            if failure:
                failure = judge.with_earlier_calls(failure)
                break
    tally += Tally(core_done=seconds is None and not failure)
    return Outcome(unit.stage, tally, judge.findings, failure)


def blank_report(options: Options) -> Report:
    is_sharded = options.shard.total > 1
    return Report(
        seed=options.seed,
        target=options.target_arguments(),
        aux=options.aux,
        assume=sorted(options.assume),
        max_edges=options.max_edges,
        shards=[list(options.shard)],
        campaign={
            "replay": bool(options.replay),
            "program": options.target.fingerprint() if is_sharded else None,
            "build": options.build,
            "k": options.rules.k,
            "bridges": options.bridges,
            "batch": options.protocol.batch,
            "oracles": options.oracles,
            FILL_VARIABLE: os.environ.get(FILL_VARIABLE),
            "timeout": options.timeout,
            **{f"{name} version": version(name) for name in GENERATING_PACKAGES},
        },
    )


def _choose_units(options: Options, report: Report) -> tuple[list[Unit], Iterable[Unit]]:
    """Return this shard's core and its further units, and enter their stages in the report."""
    cases, left_out = corpus.read_users_cases(options.save, options.replay, options.rules)
    restrictions = f"{option('assume')} or {option('max_edges')}"
    report.count("saved", Tally(covers=counted(len(cases), "saved case")))
    if left_out:
        log.warning("%s left out %s", restrictions, counted(left_out, "saved case"))
    # The saved cases are not dealt out, because each shard has a folder of its own.
    saved = list(stages.saved_units(cases, options))
    if options.replay:
        if left_out:
            report.stopped = f"{restrictions} left out a case that was to be replayed"
        return saved, ()

    for stage, covers in stages.describe(options.rules).items():
        report.count(stage, Tally(covers=covers))
    core = list(stages.core_units(options))
    # If there are more shards than units, one is repeated, so that each shard tests something.
    own_core = list(_share(core, options.shard)) or core[:1]
    return saved + own_core, _share(stages.further_units(options), options.shard)


def _share(items: Iterable[Item], shard: Shard) -> Iterator[Item]:
    return islice(items, shard.number - 1, None, shard.total)


def _tasks(core: Iterable[Unit], further: Iterable[Unit], deadline: float) -> Iterator[Task]:
    for unit in core:
        yield unit, None
    if time.monotonic() < deadline:  # even listing the further units takes a while
        for unit in further:
            if (seconds := deadline - time.monotonic()) <= 0:
                return
            yield unit, seconds


def _outcomes(
    options: Options, core: Iterable[Unit], further: Iterable[Unit], deadline: float
) -> Generator[Outcome]:
    """Yield the outcome of each unit, wherever it is run."""
    tasks = _tasks(core, further, deadline)
    if options.scheduler:
        log.warning(
            "the target runs with the files and environment variables of the Dask workers, "
            "which may differ from those here"
        )
        by_name = replace(options, target=options.target._replace(loaded=None))
        return pools.on_cluster(partial(run_unit, by_name), tasks, options.scheduler)
    if options.jobs > 1:
        return pools.in_processes(partial(run_unit, options), tasks, options.jobs)
    return (run_unit(options, task) for task in tasks)


def _show_progress(report: Report, stage: str, added: Tally, seconds: float, budget: float) -> None:
    # The log keeps one line for each stage, when its core is done. A message at the level INFO only
    # updates the progress line of a terminal.
    if added.core_done and report.stages[stage].complete:
        log.warning("%s: %s so far", stage, counted(report.stages[stage].graphs, "graph"))
    graphs = counted(total_of(report).graphs, "graph")
    log.info("%s: %s, %.0f of %g s", stage, graphs, seconds, budget)


def report_failures(found: Found, options: Options, report: Report) -> None:
    """Shrink and save the failures, and enter them in the report, smallest first."""
    for kind, (stage, failure) in list(found.items()):
        if report.stopped == INTERRUPTED:
            break
        edges = counted(len(failure.graphs[-1].edges), "edge")
        log.warning("%s on a graph of %s: %s", kind, edges, failure.witness.splitlines()[0])
        diagnosis, repeats = Diagnosis(failure, options), True
        try:
            repeats = diagnosis.run()
        except KeyboardInterrupt:
            report.stopped = INTERRUPTED
        except (InputError, InternalError, NoVerdict) as error:  # the failure stands all the same
            log.warning("aux3ecc: shrinking ended early: %s", error)
        if repeats:
            found[kind] = stage, diagnosis.best
        else:
            del found[kind]
            report.count(stage, Tally(late=1))
    smallest_first = sorted(found.values(), key=lambda pair: total_size(pair[1].graphs))
    report.failures = [record(stage, failure, options) for stage, failure in smallest_first]
