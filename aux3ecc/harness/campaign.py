"""The gate: search for graphs that a program gets wrong, shrink and save them, and report.

The *target* is the program under test, and a *campaign* is one whole test of it. A campaign runs
*work units*, each a short, seeded sequence of graphs from one *stage*, or family of graphs. The
compulsory units are the *core*. A failure is saved as a *case*, which later campaigns try first.

This module drives a campaign. plan.py chooses the units, units.py runs one, and parallel.py spreads
them over processes.
"""

import logging
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from importlib.metadata import version

from aux3ecc.errors import InputError
from aux3ecc.harness import corpus, shrinking, stages
from aux3ecc.harness.graphs.edits import size
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT, rules_of
from aux3ecc.harness.options import DEFAULT_BUDGET, DEFAULT_K, random_seed, target_arguments
from aux3ecc.harness.parallel import ParallelWork
from aux3ecc.harness.plan import WHOLE_CAMPAIGN, Plan, Shard
from aux3ecc.harness.reports import CampaignIdentity, Report, Tally, too_many_timeouts, total_of
from aux3ecc.harness.reports.failures import FailureRecorder
from aux3ecc.harness.running import heap, pools
from aux3ecc.harness.running.examiner import Failure
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import target_of, with_imported_function
from aux3ecc.harness.shrinking import FailureShrinker
from aux3ecc.harness.shrinking.uninitialised import with_heap_advice
from aux3ecc.harness.stages.sweep import whole_sweep
from aux3ecc.harness.units import Outcome, run_unit
from aux3ecc.support.files import StrPath
from aux3ecc.support.options import option
from aux3ecc.support.text import counted
from aux3ecc.support.threads import chosen_count

log = logging.getLogger("aux3ecc")

DEFAULT_SAVE_FOLDER = "aux3ecc-cases"
# The graphs of a seed depend on the versions of these packages.
GENERATING_PACKAGES = ("aux3ecc", "hypothesis", "numpy")


def gate(
    target: Callable[..., object] | StrPath | Sequence[StrPath],
    *,
    aux: bool = False,
    assume: str | Iterable[str] = (),
    max_edges: int = LIBRARY_CHECKER_LIMIT,
    seed: int | None = None,
    budget: float = DEFAULT_BUDGET,
    timeout: float | None = None,
    save: StrPath = DEFAULT_SAVE_FOLDER,
    k: int = DEFAULT_K,
    labels: bool = False,
    one_based: bool = False,
    stack: str | int | None = None,
    bridges: bool = False,
    batch: bool = False,
    memory: str | int | None = None,
) -> Report:
    """Test an implementation on generated graphs, as the command `aux3ecc gate` does.

    The test stops at the first graph that the implementation fails on. That graph is shrunk, saved
    in the folder `save`, and described in the report.

    Parameters
    ----------
    target : function, str, Path or list
        The implementation: a function, the name of one as "MODULE:FUNCTION" or "FILE.py:FUNCTION",
        the Path of a program, or a command as a list of arguments.

        A function is called as `function(n, edges)`, or as `function(edges, n)` if its second
        parameter is named `n`. It returns the components, a label for each vertex as a sequence or
        a mapping, or `(components, subgraph_edges)`. It runs in a fork of this process, so it is
        tested with any patches that the caller has made.

        A program reads the graph from stdin and prints its answer, as docs/gate.md describes.
    aux : bool
        Whether the answer must include the subgraph edges. They are checked whenever it does.
    assume : str or iterable of str
        Send only graphs that have these properties: any of "connected", "simple", "loopless",
        "bridgeless" and "nonempty". One string may hold several, separated by commas.
    max_edges : int
        Send only graphs with at most this many edges.
    seed : int, optional
        The seed of the generated graphs. By default it is random.
    budget : float
        For how many seconds to keep sending graphs. The core, a compulsory first set of graphs, is
        sent even if it takes longer.
    timeout : float, optional
        The seconds allowed for one run of the target. By default the limit is 10, and a run that
        seems to take quadratic time fails sooner.
    save : path
        The folder in which failing graphs are saved. Those already there are tried first.
    k : int
        Test the k-edge-connected components, for k from 1 to 4. Only an answer for k = 3 may have
        subgraph edges.
    labels : bool
        Whether the answer is one integer for each vertex, where equal integers mean one component.
    one_based : bool
        Whether the vertices are numbered from 1, in the graph and in the answer.
    stack : int or str, optional
        The target's stack size: a number of bytes, a size such as "256M", or "unlimited".
    bridges : bool
        Whether the answer is the list of bridges. A function returns them as pairs of vertices.
    batch : bool
        Whether a program reads a number of graphs, and then that many graphs, in one run. A
        function is started anew for each such batch, and called on each of its graphs.
    memory : int or str, optional
        The most memory that a run may take: a number of bytes, or a size such as "512M".

    Returns
    -------
    Report
        It is true only if the test was complete and found no failure, so it can be asserted.

    Raises
    ------
    InputError
        If an argument is invalid, a saved case is damaged, or the target cannot be started.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> def all_together(n, edges):
    ...     return [list(range(n))]
    >>> with TemporaryDirectory() as folder:
    ...     report = gate(all_together, seed=1, max_edges=10, save=folder)
    >>> report.passed, report.failures[0]["kind"], report.failures[0]["graph"]
    (False, 'wrong-partition', {'n': 2, 'edges': []})
    """
    protocol = Protocol(labels=labels, bridges=bridges, one_based=one_based, batch=batch)
    rules = rules_of(assume, max_edges, protocol.k_to_test(k, aux))
    # If the caller has imported a function that it gives by name, it may have patched it too.
    loaded_target = with_imported_function(target_of(target, protocol, stack, memory))
    if seed is None:
        seed = random_seed()
    settings = Settings(loaded_target, rules, seed, aux, timeout)
    campaign = Campaign(settings, budget, save)
    report = campaign.run()
    if campaign.interrupted:
        raise KeyboardInterrupt
    return report


@dataclass
class _Found:
    """A failure, and the stage that met it. Shrinking replaces the failure with a smaller one."""

    stage: str
    failure: Failure


@dataclass
class Campaign:
    """One test of a target, or one shard of it. Call `run` once."""

    settings: Settings
    budget: float = DEFAULT_BUDGET  # seconds
    save: StrPath = DEFAULT_SAVE_FOLDER
    shard: Shard = WHOLE_CAMPAIGN
    jobs: int = 1
    scheduler: str | None = None  # the address of a Dask scheduler
    replay: Sequence[StrPath] = ()  # if there are any, run these cases and nothing else
    keep_going: bool = False  # whether to look for other kinds of failure after the first
    shrink: float = shrinking.SECONDS  # the time limit for shrinking one failure
    draw: bool = False  # whether to save a picture beside each case

    def __post_init__(self) -> None:
        for keyword, seconds in (("budget", self.budget), ("shrink", self.shrink)):
            if not seconds >= 0:  # written this way to refuse NaN too
                raise InputError(f"{option(keyword)} must be zero or more seconds, not {seconds:g}")
        self.interrupted = False
        self._start = time.monotonic()
        self._examiner = self.settings.examiner()
        self._found: list[_Found] = []  # the first failure of each kind
        self._kinds_seen: set[str] = set()
        self._report = Report(
            seed=self.settings.seed,
            target=target_arguments(self.settings.target),
            aux=self.settings.aux,
            assume=sorted(self.settings.rules.assume),
            max_edges=self.settings.rules.max_edges,
            shards=[list(self.shard)],
        )

    def run(self) -> Report:
        """Run the campaign and return its report.

        Ctrl-C or the loss of a worker ends it early. The report then has what was found so far.
        """
        chosen_count()  # raises for a bad setting, which would later be blamed on the target
        try:
            self._report.campaign = self._identity()
            self._find_failures()
        except KeyboardInterrupt:
            self.interrupted = True
            self._report.stopped = "interrupted"
        except pools.Lost as error:
            self._report.stopped = str(error)
        finally:
            self._examiner.runner.close()
        self._report.seconds = time.monotonic() - self._start
        return self._report

    def _identity(self) -> CampaignIdentity:
        """What decides the graphs and the verdict, besides the report's own fields."""
        is_sharded = self.shard.total > 1
        return {
            "replay": bool(self.replay),
            "program": self._examiner.runner.fingerprint() if is_sharded else None,
            "sweep": 0 if self.replay else len(whole_sweep(self.settings.rules)),
            "k": self.settings.rules.k,
            "bridges": self.settings.target.protocol.bridges,
            "batch": self.settings.target.protocol.batch,
            "MALLOC_PERTURB_": heap.users_fill(),
            "timeout": self.settings.timeout,
            **{f"{name} version": version(name) for name in GENERATING_PACKAGES},
        }

    def _find_failures(self) -> None:
        plan = self._prepare()
        try:
            self._search(plan)
            if not self.replay:  # a saved case has been shrunk before
                self._shrink_failures()
            for found in self._found:
                found.failure = with_heap_advice(self._examiner, found.failure)
        finally:  # Ctrl-C must not lose what was found
            self._record_failures()

    def _prepare(self) -> Plan:
        """Read the user's cases, make the plan, and enter each stage in the report."""
        rules = self.settings.rules
        cases = corpus.read_users_cases(self.save, self.replay, self.settings.target.protocol.batch)
        saved = [case.graphs for case in corpus.allowed_cases(cases, rules)]
        n_left_out = len(cases) - len(saved)
        if self.replay and n_left_out:
            self._report.stopped = (
                f"{option('assume')} or {option('max_edges')} left out a case that was to be "
                "replayed"
            )
        plan = Plan(
            self.settings,
            self.shard,
            saved,
            saved_only=bool(self.replay),
            budget=self.budget,
            deadline=self._start + self.budget,
        )
        for stage, covers in stages.describe(rules, len(saved), n_left_out).items():
            if stage == "saved" or not self.replay:
                tally = Tally(core_due=plan.count_core_units(stage), covers=covers)
                self._report.stages[stage] = tally
        return plan

    def _search(self, plan: Plan) -> None:
        """Run the plan until it ends, a unit fails, or time-outs have ruled out a verdict."""
        with closing(self._run_units(plan)) as outcomes:
            for outcome in outcomes:
                if outcome.failure:
                    self._keep_if_new_kind(outcome.unit.stage, outcome.failure)
                if outcome.no_verdict:
                    self._report.stopped = outcome.no_verdict
                self._add_tally(outcome.unit.stage, outcome.tally)
                plan.quickest_run = min(plan.quickest_run, outcome.quickest_run)
                if outcome.failure and not self.keep_going:
                    break
                if too_many_timeouts(self._report.stages.values()):
                    break

    def _run_units(self, plan: Plan) -> Generator[Outcome]:
        """Yield the outcome of each unit of the plan, wherever it is run."""
        if self.jobs > 1 or self.scheduler is not None:
            work = ParallelWork(
                self.settings, self._examiner, self.jobs, self.scheduler, self.keep_going
            )
            yield from work.run(plan.all_series())
            return
        for series in plan.all_series():
            for unit in series.units:
                yield run_unit(self.settings, unit, series.seconds_left(), self._examiner)

    def _keep_if_new_kind(self, stage: str, failure: Failure) -> None:
        if failure.kind not in self._kinds_seen:
            self._kinds_seen.add(failure.kind)
            self._found.append(_Found(stage, failure))

    def _add_tally(self, stage: str, unit_tally: Tally) -> None:
        """Add a unit's counts to its stage, and show the progress."""
        self._report.stages[stage] += unit_tally
        stage_tally = self._report.stages[stage]
        # The log keeps one line for each stage, when its core is done. A message at the level INFO
        # only updates the progress line of a terminal.
        if unit_tally.core_done and stage_tally.complete:
            log.warning("%s: %s so far", stage, counted(stage_tally.graphs, "graph"))
        all_graphs = counted(total_of(self._report).graphs, "graph")
        elapsed = time.monotonic() - self._start
        log.info("%s: %s, %.0f of %g s", stage, all_graphs, elapsed, self.budget)

    def _shrink_failures(self) -> None:
        """Shrink each failure that was found.

        One fault can show in two ways, such as a wrong answer on one graph and a crash on a smaller
        one. A smaller failure of a new kind is appended to the list, so this loop shrinks it too.
        """
        rules, seed = self.settings.rules, self.settings.seed
        for found in self._found:
            log.warning("found a failure (%s); shrinking it", found.failure.kind)
            shrinker = FailureShrinker(self._examiner, found.failure, rules, self.shrink, seed)
            try:
                shrinker.shrink()
            finally:  # after Ctrl-C too, `best` is the smallest failure so far
                found.failure = shrinker.best
            self._kinds_seen.add(found.failure.kind)  # it may have turned out to be "flaky"
            if "flaky" in self._kinds_seen:
                continue  # the other failures of such a target may not repeat either
            other_failure = shrinker.smaller_failure_of_other_kind()
            if other_failure:
                self._keep_if_new_kind(found.stage, other_failure)

    def _record_failures(self) -> None:
        """Save the failures and enter them in the report, smallest graph first."""
        # Without shards, it takes the budgets of all of them to get as far as this one did.
        whole_budget = self.budget * self.shard.total
        recorder = FailureRecorder(self.settings, self.save, self.draw, whole_budget)
        for found in sorted(self._found, key=lambda found: size(found.failure.graph)):
            self._report.failures.append(recorder.record(found.stage, found.failure))
