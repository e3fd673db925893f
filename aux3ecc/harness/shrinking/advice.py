"""Find the `help:` line for a failure: an option or a change under which the target would pass.

The *target* is the program under test. Many failures are no fault in its algorithm. It may number
its vertices from 1, refuse self-loops, have arrays of a fixed size, or need more stack.

Advice is given only after it has been tried, exactly as it is then worded. docs/gate.md lists the
evidence that each sort needs. Most comes from the *core*, the runs that the gate always makes.
For a small failure, ENOUGH_RUNS passing runs will do for an assumption if the time runs out.
"""

import math
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, combinations, islice

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import PASSED_ON_RETRY, Examiner, Failure
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.running.stack import parse_stack_size
from aux3ecc.harness.shrinking.overflow import largest_stacks
from aux3ecc.harness.shrinking.passes import SMALL
from aux3ecc.harness.shrinking.subgraphs import SubgraphExaminer
from aux3ecc.harness.shrinking.trials import ENOUGH_RUNS, Trial, core_runs, sweep_runs
from aux3ecc.support.options import option
from aux3ecc.support.text import counted
from aux3ecc.verification.mistakes import Mistake, describe_mistakes, find_mistakes

# Each assumption, and what a graph that breaks it has. The mildest come first.
RULED_OUT_BY = {
    "nonempty": "no edge",
    "loopless": "a self-loop",
    "connected": "several connected components",
    "simple": "parallel edges or a self-loop",
    "bridgeless": "a bridge",
}
# The options that change the protocol, and what a target that needs one does.
PROTOCOL_SYMPTOMS = {
    "labels": "gives a label for each vertex",
    "bridges": "gives a list of bridges",
    "one_based": "numbers the vertices from 1",
    "batch": "reads the number of graphs first",
}

# Finding maximal subgraphs may take a pass for each vertex, so their trial has small graphs only.
SUBGRAPH_EDGES = 200
DIFFERING_GRAPHS = 3  # that the trial must have, on which the subgraphs are not the components

QUICK_EDGES = 3000  # the size limit of a quick trial
SWEEP_RUNS = 100  # small graphs that a full trial sends after the core, one per run
AGREEING_OUTPUTS = 3  # that must show one mistake of layout, since a tiny output fits many
LAYOUT_EDGES = 8  # that a graph needs, for its output to be taken as one of those
LEAST_SIZE_LIMIT = SMALL // 2  # edges; no lower limit is advised


def advice_for(
    examiner: Examiner, failures: Sequence[Failure], rules: Rules, seed: int, seconds: float
) -> str:
    """Return one line of advice, or "" if none is borne out within `seconds`.

    `failures` are those that the advice must avoid, the smallest first. `rules` and `seed` are
    those of the gate's run that found them.
    """
    smallest = failures[0]
    if smallest.kind == "timeout" and not smallest.hit_time_limit:
        return ""  # it looks quadratic, which its witness already says
    if examiner.quickest == math.inf:
        return ""  # no run has ever ended
    adviser = _Adviser(examiner, failures, rules, seed, seconds)
    if _fits_small_limit(smallest.graph):
        return (
            adviser.subgraphs()
            or adviser.protocol()
            or adviser.layout()
            or adviser.assumptions()
            or adviser.size_limit()
        )
    return adviser.size_limit() or adviser.assumptions()


def _least_limit_for(graph: Graph) -> int:
    """The least `max_edges` that allows this graph. It bounds the vertices too."""
    return max(len(graph.edges), graph.n - 1)


def _fits_small_limit(graph: Graph) -> bool:
    return _least_limit_for(graph) <= SMALL


def _subsets(words: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Yield each choice of one or more of the words, the fewest and the earliest first."""
    return chain.from_iterable(combinations(words, count) for count in range(1, len(words) + 1))


class _Adviser:
    """Each public method tries one sort of advice, and returns it or "".

    There are two sorts of trial. A *quick* trial runs the core with graphs of at most QUICK_EDGES
    edges and a short time limit, to pick what is worth trying. A *full* trial runs the very core
    that the user would get by following the advice, and a few small graphs after it.
    """

    def __init__(
        self,
        examiner: Examiner,
        failures: Sequence[Failure],
        rules: Rules,
        seed: int,
        seconds: float,
    ) -> None:
        self._examiner = examiner
        self._failing_graphs = [failure.graph for failure in failures]  # trials add to these
        self._smallest = failures[0]
        self._rules = rules
        self._seed = seed
        self._deadline = time.monotonic() + seconds

    # The target may speak another protocol

    def protocol(self) -> str:
        """Advise options for the protocol. These show on small graphs, so a quick trial will do."""
        if self._smallest.kind == "wrong-edges":
            return ""  # its components were read as right
        in_force = self._examiner.protocol
        unused = [keyword for keyword in PROTOCOL_SYMPTOMS if not getattr(in_force, keyword)]
        if not self._examiner.runner.target.command and "batch" in unused:
            unused.remove("batch")  # a function is called in the same way with it
        if self._smallest.kind == "timeout":  # only a misread input can explain that
            unused = [keyword for keyword in unused if keyword in ("one_based", "batch")]
        for keywords in _subsets(unused):
            changed = in_force._replace(**dict.fromkeys(keywords, True))
            # Labels and bridges come without subgraph edges.
            aux = self._examiner.aux and not (changed.labels or changed.bridges)
            trial = self._trial_of_protocol(changed, aux)
            if trial.looks_good:
                symptoms = ", and ".join(PROTOCOL_SYMPTOMS[keyword] for keyword in keywords)
                change = "add " + " and ".join(option(keyword, True) for keyword in keywords)
                if aux != self._examiner.aux:
                    change += f", and leave out {option('aux', True)}"
                return f"it {symptoms}: {change} ({trial})"
        return ""

    def _trial_of_protocol(self, protocol: Protocol, aux: bool) -> Trial:
        try:
            k = protocol.k_to_test(self._rules.k, aux)
        except InputError:  # these options cannot go together
            return Trial()
        examiner = self._examiner.with_target(
            self._examiner.runner.target._replace(protocol=protocol)
        )
        examiner.aux, examiner.k = aux, k
        with closing(examiner.runner):
            if self._is_out_of_time() or examiner.examine_with_short_timeout(self._smallest.graph):
                return Trial()
            return self._quick_trial(examiner, replace(self._rules, k=k))

    def layout(self) -> str:
        """Name a mistake in how the answer is written, which no option fixes.

        Every wrong output among the first few must be right when it is read in some other way.
        """
        protocol = self._examiner.protocol
        if protocol.labels or protocol.bridges or not self._may_be_misread():
            return ""
        votes: Counter[str] = Counter()
        graphs = chain.from_iterable(self._quick_core(self._examiner, self._rules))
        least_edges = min(LAYOUT_EDGES, self._rules.max_edges // 2)
        for graph in islice((g for g in graphs if len(g.edges) >= least_edges), ENOUGH_RUNS):
            if self._is_out_of_time():
                return ""
            if failure := self._examiner.examine_with_short_timeout(graph):
                change = _layout_mistake(self._examiner, failure)
                if not change:
                    return ""
                votes[change] += 1
        if not votes:
            return ""
        [(change, count)] = votes.most_common(1)
        if count < AGREEING_OUTPUTS:
            return ""
        return f"{change} (read that way, {count} further outputs have the right components)"

    def _may_be_misread(self) -> bool:
        # A time-out has no output, and wrong edges come with components that were read as right.
        return self._smallest.kind not in ("timeout", "wrong-edges")

    # The target may answer another question

    def subgraphs(self) -> str:
        """Say so if the target finds maximal subgraphs. Many such programs need simple graphs."""
        usual = self._examiner
        if usual.k < 3 or not self._may_be_misread():
            return ""  # for a lower k, the subgraphs are the components
        for rules in dict.fromkeys([self._rules, self._assuming(["simple"])]):
            examiner = SubgraphExaminer(usual.runner, k=usual.k, quickest=usual.quickest)
            if rules.allows(self._smallest.graph) and examiner.examine(self._smallest.graph):
                continue
            limit = min(rules.max_edges, SUBGRAPH_EDGES)
            trial = self._quick_trial(examiner, replace(rules, max_edges=limit))
            if trial.looks_good and examiner.n_different >= DIFFERING_GRAPHS:
                where = "" if rules == self._rules else "on simple graphs, "
                return (
                    f"{where}it finds the maximal {usual.k}-edge-connected subgraphs, not the "
                    f"components. The {usual.k} paths that join two vertices of a component may "
                    f"leave it, but those of a subgraph must stay inside ({trial})"
                )
        return ""

    # The target may not accept every graph

    def assumptions(self) -> str:
        """Advise the fewest words for `assume` that keep the failing graphs away.

        A trial that fails adds its graph to those, which spares the trials of other words.
        """
        for words in _subsets([word for word in RULED_OUT_BY if word not in self._rules.assume]):
            rules = self._assuming(words)
            if any(map(rules.allows, self._failing_graphs)):
                continue
            trial = self._quick_trial(self._examiner, rules)
            change = option("assume", ",".join(words))
            if trial.passed_whole_core:
                trial = self._full_trial(self._examiner, rules, trial)
            if with_stack := self._full_trial_with_more_stack(rules, trial.failure):
                trial, change = with_stack, f"{change} and {option('stack', largest_stacks()[0])}"
            # A trial that ran out of time saw only small graphs, which say nothing of a large one.
            if trial.passed_whole_core or (
                trial.looks_good and _fits_small_limit(self._smallest.graph)
            ):
                traits = ", or ".join(RULED_OUT_BY[word] for word in words)
                return (
                    f"if your program does not accept graphs with {traits}, add {change} ({trial})"
                )
            if trial.failure and not trial.failure.earlier:
                self._failing_graphs.append(trial.failure.graph)
        return ""

    def _assuming(self, words: Sequence[str]) -> Rules:
        return replace(self._rules, assume=self._rules.assume.union(words))

    def size_limit(self) -> str:
        """Advise a `max_edges` under which the whole core passes, its largest graphs included."""
        limit = min(map(_least_limit_for, self._failing_graphs)) - 1
        while limit >= LEAST_SIZE_LIMIT:
            trial = self._full_trial(self._examiner, replace(self._rules, max_edges=limit))
            if trial.passed_whole_core:
                return (
                    f"if your program need not take over {counted(limit, 'edge')}, "
                    f"add {option('max_edges', limit)} ({trial})"
                )
            if trial.failure is None:
                break
            # Shrinking gives up early on a large graph, so far smaller ones may fail too. Going
            # down by a third at least keeps the trials few.
            limit = min(_least_limit_for(trial.failure.graph) - 1, limit * 2 // 3)
        return ""

    # Trials

    def _quick_core(self, examiner: Examiner, rules: Rules) -> Iterator[list[Graph]]:
        small_rules = replace(rules, max_edges=min(rules.max_edges, QUICK_EDGES))
        return core_runs(examiner, small_rules, self._seed)

    def _quick_trial(self, examiner: Examiner, rules: Rules) -> Trial:
        def examine(graphs: Sequence[Graph]) -> Failure | None:
            limit = min(examiner.short_time_limit(graphs), self._time_limit())
            return examiner.examine_run(graphs, limit)

        trial = Trial()
        trial.finished_core = trial.run(self._quick_core(examiner, rules), examine, self._deadline)
        if trial.failure and self._is_only_slow(examiner, trial.failure):
            trial.failure = None  # that ends the trial early, and says nothing against the advice
        return trial

    def _is_only_slow(self, examiner: Examiner, failure: Failure) -> bool:
        """Whether a quick trial just met a graph that is too large for its short time limit."""
        if failure.kind != "timeout" or self._smallest.kind == "timeout":
            return False
        limit_was_ours = examiner.short_time_limit(failure.graphs) < examiner.time_limit
        return limit_was_ours and not _fits_small_limit(failure.graph)

    def _full_trial(self, examiner: Examiner, rules: Rules, quick: Trial | None = None) -> Trial:
        """Make a full trial. It goes on from `quick`, if one was made under the same rules."""
        examine = partial(self._examine_as_gate_would, examiner)
        retries_before = examiner.counts[PASSED_ON_RETRY]
        trial = replace(quick) if quick else Trial()
        # Under a low size limit, a quick trial has run this very core, and no less strictly.
        if quick is None or rules.max_edges > QUICK_EDGES:
            core = core_runs(examiner, rules, self._seed)
            trial.finished_core = trial.run(core, examine, self._deadline)
        if trial.finished_core:
            trial.run(islice(sweep_runs(rules), SWEEP_RUNS), examine, self._deadline)
        if examiner.counts[PASSED_ON_RETRY] > retries_before:
            return Trial()  # a run that hung, and passed only when repeated, bears nothing out
        return trial

    def _full_trial_with_more_stack(self, rules: Rules, failure: Failure | None) -> Trial | None:
        """A full trial, if more stack cures this failure. Many recursive programs need both."""
        target = self._examiner.runner.target
        if failure is None or failure.kind != "crash" or target.stack or self._is_out_of_time():
            return None
        stack = parse_stack_size(largest_stacks()[0])
        examiner = self._examiner.with_target(target._replace(stack=stack))
        with closing(examiner.runner):
            if examiner.examine_run(failure.graphs, examiner.time_limit):
                return None
            return self._full_trial(examiner, rules)

    def _examine_as_gate_would(self, examiner: Examiner, graphs: Sequence[Graph]) -> Failure | None:
        """Make a run as the gate does, but after a time-out under a stricter limit."""
        if self._smallest.kind == "timeout":
            failure = examiner.examine_run(graphs, self._time_limit())
            # A run under a limit of ours is not checked for quadratic time, as the gate's is.
            if failure or not examiner.may_be_quadratic(graphs):
                return failure
        return examiner.examine_run(graphs)

    def _time_limit(self) -> float:
        """The limit for a run. A target that has timed out must pass with half of it to spare."""
        limit = self._examiner.time_limit
        return limit / 2 if self._smallest.kind == "timeout" else limit

    def _is_out_of_time(self) -> bool:
        return time.monotonic() > self._deadline


def _layout_mistake(examiner: Examiner, failure: Failure) -> str:
    """Say what to change if the output has the true components in another layout, or return ""."""
    truth = examiner.truth(examiner.protocol.named(failure.graph))
    mistakes = find_mistakes(truth, failure.output.stdout)
    # The usual advice, `one_based`, would be false here. It numbers the input from 1 too, and it
    # has been tried.
    fixes = {Mistake.ONE_BASED: "it reads them from 0, so print them so too"}
    return describe_mistakes(mistakes, fixes)
