"""Search for a smaller graph that still fails a test.

This module knows graphs only. It gets the test as a function, and never sees the program behind it.
"""

import logging
import time
from collections.abc import Callable, Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.graphs.edits import shuffled, size
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.shrinking import candidates
from aux3ecc.support.text import counted

log = logging.getLogger("aux3ecc")

SMALL = 40  # edges; up to here it pays to look for other graphs, and not only for minors
PROGRESS = 0.9  # a step counts as progress if it leaves less than this share of the edges

EDGES_PER_RUN = 10_000  # each so many edges make a run count once more; see `cost_of_run`

MUTANTS = 300  # random variants of the best graph, in one round of `_try_other_graphs`
# A combined graph repeats a group of graphs until it holds about COMBINED_GRAPHS.
COMBINED_GRAPHS = 4000
MAX_COPIES = 8
MAX_COMBINED_RUNS = 20  # for one group, if the size limit splits it over many runs


class Effort(NamedTuple):
    """How many fruitless runs of the test each pass makes before it gives up."""

    removing: float  # in `_remove_edges_and_vertices`, since the last progress on a large graph
    small_graphs: float  # in `_try_small_graphs`
    per_group: float  # in `_try_one_per_run`, for each group

    def times(self, factor: float) -> "Effort":
        return Effort(*(runs * factor for runs in self))


# With these, `_try_small_graphs` gets through the connected graphs of up to 6 edges, and
# `_try_one_per_run` through those of up to 5.
DEFAULT_EFFORT = Effort(removing=1000, small_graphs=1500, per_group=150)


def cost_of_run(graph: Graph) -> int:
    """How many runs a run on this graph counts as, since a large graph takes far longer."""
    return 1 + len(graph.edges) // EDGES_PER_RUN


def is_small(graph: Graph) -> bool:
    return len(graph.edges) <= SMALL


class _OutOfTime(Exception):
    """Ends the whole search, from whichever pass is running."""


class GraphShrinker:
    """Given a graph for which `fails` is true, finds a smaller one for which it is true too.

    One graph is *smaller* than another if it has fewer edges, or as many edges and fewer vertices.
    The result is the smallest that was found, and a smaller one may exist.

    The work is done in *passes*, each of which tries one sort of candidate. `run` shows their
    order. Every pass keeps these things true:

    - It tests candidates only through `_try`, and only one that fails there can become `best`. So
      `best` is a failing graph at every moment, and the search can be interrupted anywhere.
    - It offers only candidates that keep the user's assumptions in `rules`, such as "connected".
      `rules.repaired` makes them do so.
    - It may work on a graph that is larger than `best`, but `best` never grows.
    - It decides when to give up by counting runs of the test, and draws from a fixed seed. The same
      test thus gets the same candidates on any machine. The clock only ends the whole search, once
      `seconds` have passed.

    >>> from aux3ecc.harness.graphs.edits import parsed
    >>> def has_loop(graph):
    ...     return any(u == v for u, v in graph.edges)
    >>> GraphShrinker(parsed("0-1 1-2 2-2 2-0"), has_loop, Rules(), 60).run().edges.tolist()
    [[0, 0]]
    """

    def __init__(
        self,
        graph: Graph,
        fails: Callable[[Graph], bool],
        rules: Rules,
        seconds: float,
        effort: Effort = DEFAULT_EFFORT,
    ) -> None:
        self.history = [graph]  # each graph that has been the best, in order
        self.ran_out_of_time = False
        self._fails = fails
        self._rules = rules
        self._deadline = time.monotonic() + seconds
        self._effort = effort
        self._random = np.random.default_rng(0)
        self._passed: set[int] = set()  # hashes of the graphs that need not be tested again
        self._runs = 0  # of the test so far, weighted by `cost_of_run`
        self._mark_progress(graph)

    @property
    def best(self) -> Graph:
        return self.history[-1]

    def run(self) -> Graph:
        """Run the passes, and return the smallest failing graph that they found."""
        try:
            self._remove_edges_and_vertices(self.best)
            if not is_small(self.best):
                self._try_small_graphs()
            while is_small(self.best) and self._try_other_graphs():
                pass
            self._try_plainer_numbering()
        except _OutOfTime:
            self.ran_out_of_time = True
        return self.best

    # Testing a candidate

    def _try(self, candidate: Graph) -> bool:
        """Return whether the candidate fails, and make it the best if it is smaller too."""
        key = hash((candidate.n, candidate.edges.tobytes()))
        if key in self._passed or not self._rules.fits(candidate):
            return False
        if time.monotonic() > self._deadline:
            raise _OutOfTime
        self._runs += cost_of_run(candidate)
        if not self._fails(candidate):
            self._passed.add(key)
            return False
        if size(candidate) < size(self.best):
            self.history.append(candidate)
            log.info("shrinking: %s", counted(len(candidate.edges), "edge"))
        return True

    def _first_smaller_failure(self, graph: Graph, edited: Iterable[Graph]) -> Graph | None:
        """Return the first of `edited` that, once repaired, is smaller than `graph` and fails."""
        for candidate in map(self._rules.repaired, edited):
            if size(candidate) < size(graph) and self._try(candidate):
                if len(candidate.edges) < PROGRESS * self._edges_at_progress:
                    self._mark_progress(candidate)
                return candidate
        return None

    def _mark_progress(self, graph: Graph) -> None:
        self._edges_at_progress = len(graph.edges)
        self._runs_at_progress = self._runs

    def _has_stalled(self, graph: Graph) -> bool:
        """Whether to give up on a large graph, whose last few spare edges take very many runs.

        `graph` is the one being reduced, which may be far larger than the best.
        """
        return not is_small(graph) and self._runs - self._runs_at_progress > self._effort.removing

    # The main pass: minors of a failing graph

    def _remove_edges_and_vertices(self, graph: Graph) -> None:
        """Reduce a failing graph until no single edge can go, or until the search stalls.

        This is delta debugging. It tries to remove large chunks of edges first, then halves the
        chunks down to single edges, and starts again if anything went.
        """
        self._mark_progress(graph)
        size_before = None
        while size(graph) != size_before and not self._has_stalled(graph):
            size_before = size(graph)
            graph = self._remove_isolated_vertices(graph)
            chunk = len(graph.edges)
            while chunk and not self._has_stalled(graph):
                graph = self._delete_or_contract_chunks(graph, chunk)
                half = (chunk + 1) // 2 if chunk > 1 else 0
                chunk = min(half, len(graph.edges))

    def _delete_or_contract_chunks(self, graph: Graph, chunk: int) -> Graph:
        """Go through the edges `chunk` at a time, and return the graph less those that can go."""
        order = candidates.edges_in_search_order(graph)
        start = 0
        while start < len(graph.edges) and not self._has_stalled(graph):
            minors = candidates.minors(graph, order[start : start + chunk])
            if smaller := self._first_smaller_failure(graph, minors):
                graph = smaller  # `start` stays, since other edges have moved up to it
                order = candidates.edges_in_search_order(graph)
            else:
                start += chunk
        return graph

    def _remove_isolated_vertices(self, graph: Graph) -> Graph:
        """Return the graph without the isolated vertices that can go, from the highest down.

        Some may have to stay, since a fault may need an isolated vertex or a high vertex number.
        """
        isolated = candidates.removable_vertices(graph)
        chunk = len(isolated)
        while chunk:
            fewer = candidates.without_vertices(graph, isolated[-chunk:])
            if smaller := self._first_smaller_failure(graph, [fewer]):
                graph = smaller
                isolated = candidates.removable_vertices(graph)
                chunk = min(chunk, len(isolated))
            else:
                chunk //= 2
        return graph

    # Passes that leave a local minimum. Each hands what it finds to the main pass.

    def _try_small_graphs(self) -> None:
        """When the best graph stays large, try small ones, up to the first that fails.

        The gate combines thousands of small graphs into one. A fault that fires only once in a run
        may show there by luck, so that nearly any removal hides it, and yet need no large graph.
        """
        give_up_at = self._runs + self._effort.small_graphs
        for graph in candidates.small_graphs(self.best, self._rules):
            if self._runs >= give_up_at:
                return
            if smaller := self._first_smaller_failure(self.best, [graph]):
                self._remove_edges_and_vertices(smaller)
                return

    def _try_other_graphs(self) -> bool:
        """When the best graph is small, try smaller ones that need not be minors of it.

        Returns whether there is a new best.
        """
        groups = self._groups_of_smaller_graphs()
        return any(map(self._try_many_per_run, groups)) or any(map(self._try_one_per_run, groups))

    def _groups_of_smaller_graphs(self) -> list[list[Graph]]:
        """All connected loopless graphs of 1 edge, of 2, and so on; then mutants of the best."""
        m = len(self.best.edges)
        most_edges = min(m - 1, sweep.DEPTH)
        groups = [sweep.rooted(n_edges) for n_edges in range(1, most_edges + 1)]
        if m > candidates.MAX_MUTATIONS:
            groups.append([candidates.mutated(self.best, self._random) for _ in range(MUTANTS)])
        return [
            [
                graph
                for graph in self._rules.allowed_versions(group)
                if size(graph) < size(self.best)
            ]
            for group in groups
        ]

    def _try_many_per_run(self, group: list[Graph]) -> bool:
        """Try a group as one combined graph, and return whether that led to a new best.

        This takes few runs, which matters if the program is slow to start. Each graph goes in
        several times and the whole is shuffled, since a fault may depend on the order.
        """
        best_before = self.best
        copies = min(MAX_COPIES, 1 + COMBINED_GRAPHS // max(1, len(group)))
        runs = self._rules.combined_runs(group * copies)
        for combined, _ in islice(runs, MAX_COMBINED_RUNS):
            candidate = shuffled(combined, self._random)
            if self._try(candidate):
                self._remove_edges_and_vertices(candidate)
                break
        return self.best is not best_before

    def _try_one_per_run(self, group: list[Graph]) -> bool:
        """Try a group's graphs one by one, since combining can hide a fault. Say if one failed."""
        give_up_at = self._runs + self._effort.per_group
        for graph in group:
            if self._runs >= give_up_at:
                break
            if self._try(graph):
                self._remove_edges_and_vertices(graph)
                return True
        return False

    # The last pass

    def _try_plainer_numbering(self) -> None:
        """Renumber and sort the best graph, so that one fault tends to give one saved case.

        Only this pass replaces the best graph by one that is no smaller.
        """
        for rewrite in (candidates.numbered_by_appearance, candidates.with_sorted_edges):
            candidate = rewrite(self.best)
            if self._try(candidate):
                self.history.append(candidate)
