"""Search for smaller graphs that still fail a test.

This module knows graphs only. It gets the test as a function, and never sees the program behind it.
"""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import cycle, islice, product

import numpy as np

from aux3ecc.engine.three.search import search
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.graphs.edits import (
    combined,
    connected_labels,
    contracted,
    deleted,
    graph_of,
    renamed,
    shuffled,
    size,
    without_isolated,
    without_vertices,
)
from aux3ecc.harness.graphs.features import FEATURES, Recipe, graph_with_features
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.support.array_types import EdgeIds, Vertices
from aux3ecc.support.text import counted

log = logging.getLogger("aux3ecc")

SMALL = 40  # edges; up to here it pays to look for other graphs, and not only for minors
PROGRESS = 0.9  # a step counts as progress if it leaves less than this share of the edges

# How many fruitless runs a pass makes before it gives up, at an effort of 1.
REMOVING_RUNS = 1000  # since the last progress on a large graph
SMALL_GRAPH_RUNS = 1000
ONE_PER_RUN = 60  # of the sweep, and as many mutants
EDGES_PER_RUN = 20_000  # each so many edges make a run count once more, as it takes longer

MAX_PAIRS = 100  # that are tried in place of a longer sequence
MAX_GRAPHS_TO_SHRINK = 10  # the graphs of a longer sequence stay as they are

FEATURED_EDGES = 30  # enough for a graph to have every feature
EXCERPT_SIZES = (8, 32, 128)  # edges, in the excerpts that are cut from a large graph
MUTANTS = 300  # random variants of the best graph
MAX_MUTATIONS = 2  # of each sort, in one mutant
# A combined graph repeats a group of graphs until it holds about COMBINED_GRAPHS.
COMBINED_GRAPHS = 4000
MAX_COPIES = 8
MAX_COMBINED_RUNS = 20  # for one group, if the size limit splits it over many runs

Test = Callable[[list[Graph]], bool]


def total_size(graphs: Sequence[Graph]) -> tuple[int, int, int]:
    """The key by which one sequence counts as smaller than another: graphs, edges, vertices."""
    return len(graphs), sum(len(g.edges) for g in graphs), sum(g.n for g in graphs)


def is_small(graph: Graph) -> bool:
    return len(graph.edges) <= SMALL


class _OutOfTime(Exception):
    """Ends the whole search, from whichever pass is running."""


class Shrinker:
    """Given a sequence of graphs for which `fails` is true, finds a smaller one that fails too.

    Most often the sequence is one graph. The result is the smallest that was found, and a smaller
    one may exist. The work is done in *passes*, each of which tries one sort of candidate. Every
    pass keeps these things true:

    - Only a candidate that has failed can become `best`, so the search can be stopped anywhere.
    - It offers only candidates that keep the user's assumptions in `rules`, such as "connected".
    - It may work on a graph that is larger than the best, but `best` never grows.
    - It decides when to give up by counting runs of the test, in proportion to `effort`, and draws
      from a fixed seed. The same test thus gets the same candidates on any machine. The clock only
      ends the whole search, once `seconds` have passed.

    >>> from aux3ecc.harness.graphs.edits import parsed
    >>> def has_loop(graphs):
    ...     return any(u == v for graph in graphs for u, v in graph.edges)
    >>> [graph] = Shrinker([parsed("0-1"), parsed("0-1 1-2 2-2 2-0")], has_loop, Rules(), 60).run()
    >>> graph.edges.tolist()
    [[0, 0]]
    """

    def __init__(
        self, graphs: list[Graph], fails: Test, rules: Rules, seconds: float, effort: float = 1
    ) -> None:
        self.best = graphs
        self.ran_out_of_time = False
        self._fails = fails
        self._rules = rules
        self._deadline = time.monotonic() + seconds
        self._effort = effort
        self._random = np.random.default_rng(0)
        self._position = 0  # in `best`, of the graph that the passes on one graph work on
        self._passed: set[int] = set()  # the keys of sequences that need not be tested again
        self._reduced: set[int] = set()  # and of those that `_reduce` has ended on
        self._runs = 0  # of the test so far, weighted by size
        self._runs_at_progress = self._edges_at_progress = 0

    def run(self) -> list[Graph]:
        """Run the passes until none of them helps, and return the best."""
        on_the_sequence = [self._drop_graphs, self._try_pairs, self._join_neighbours]
        on_one_graph = [self._try_minors, self._try_small_graphs, self._try_smaller_graphs]
        try:
            size_before = None
            while total_size(self.best) != size_before:
                size_before = total_size(self.best)
                for shrink in on_the_sequence:
                    shrink()
                positions = range(len(self.best)) if len(self.best) <= MAX_GRAPHS_TO_SHRINK else []
                for position, shrink in product(reversed(positions), on_one_graph):
                    self._position = position
                    shrink()
            self._try_plainer_numbering()
        except _OutOfTime:
            self.ran_out_of_time = True
        return self.best

    # Testing a candidate

    def _try_sequence(self, graphs: list[Graph]) -> bool:
        """Return whether the graphs fail, and make them the best unless they are larger."""
        key = _key(graphs)
        if key in self._passed or not all(map(self._rules.fits, graphs)):
            return False
        if time.monotonic() >= self._deadline:
            raise _OutOfTime
        _, m, _ = total_size(graphs)
        self._runs += 1 + m // EDGES_PER_RUN
        if not self._fails(graphs):
            self._passed.add(key)
            return False
        if total_size(graphs) <= total_size(self.best):
            self.best = graphs
            log.info("shrinking: %s", counted(m, "edge"))
        return True

    @property
    def _graph(self) -> Graph:
        return self.best[self._position]

    def _in_its_place(self, graph: Graph) -> list[Graph]:
        return [*self.best[: self._position], graph, *self.best[self._position + 1 :]]

    def _first_smaller_failure(self, graph: Graph, edited: Iterable[Graph]) -> Graph | None:
        """Return the first of `edited` that, once repaired, is smaller than `graph` and fails."""
        for candidate in map(self._rules.repaired, edited):
            if size(candidate) < size(graph) and self._try_sequence(self._in_its_place(candidate)):
                if len(candidate.edges) < PROGRESS * self._edges_at_progress:
                    self._mark_progress(candidate)
                return candidate
        return None

    def _mark_progress(self, graph: Graph) -> None:
        self._edges_at_progress, self._runs_at_progress = len(graph.edges), self._runs

    def _has_stalled(self, graph: Graph) -> bool:
        """Whether to give up on a large graph, whose last few spare edges take very many runs."""
        fruitless = self._runs - self._runs_at_progress
        return not is_small(graph) and fruitless > REMOVING_RUNS * self._effort

    # Passes on the sequence

    def _drop_graphs(self) -> None:
        """Try the last graph alone. Then drop half of them at a time, a quarter, and so on."""
        if len(self.best) > 1:
            self._try_sequence(self.best[-1:])
        chunk = len(self.best)
        while chunk > 1:
            chunk = (chunk + 1) // 2
            start = 0
            while start < len(self.best):
                rest = self.best[:start] + self.best[start + chunk :]
                if not rest or not self._try_sequence(rest):
                    start += chunk

    def _try_pairs(self) -> None:
        """Two graphs may do in another order, or one graph twice, though none could be dropped."""
        for pair in islice(product(self.best, repeat=2), MAX_PAIRS):
            if len(self.best) <= 2 or self._try_sequence(list(pair)):
                return

    def _join_neighbours(self) -> None:
        """State that adds up, such as a buffer that is never emptied, needs size but not length."""
        position = 0
        while position < len(self.best) - 2:  # the last graph stays, to show the fault
            both = combined(self.best[position : position + 2], self._rules.join_methods[0])
            if not self._try_sequence([*self.best[:position], both, *self.best[position + 2 :]]):
                position += 1

    # The main pass: minors of a failing graph

    def _try_minors(self) -> None:
        if _key(self.best) not in self._reduced:
            self._reduce(self._graph)

    def _reduce(self, graph: Graph) -> None:
        """Reduce a failing graph until no single edge can go, or until the search stalls.

        This is delta debugging. It tries to remove large chunks of edges first, then halves the
        chunks down to single edges, and starts again if anything went.
        """
        self._mark_progress(graph)
        size_before = None
        while size(graph) != size_before and not self._has_stalled(graph):
            size_before = size(graph)
            chunk = len(graph.edges)
            while chunk and not self._has_stalled(graph):
                graph = self._remove_chunks(graph, chunk)
                chunk = min((chunk + 1) // 2, len(graph.edges)) if chunk > 1 else 0
            graph = self._remove_isolated_vertices(graph)
        self._reduced.add(_key(self._in_its_place(graph)))

    def _remove_chunks(self, graph: Graph, chunk: int) -> Graph:
        """Go through the edges `chunk` at a time, and return the graph less those that can go."""
        order = _edges_in_search_order(graph)
        start = 0
        while start < len(graph.edges) and not self._has_stalled(graph):
            if smaller := self._first_smaller_failure(
                graph, _minors(graph, order[start : start + chunk])
            ):
                # `start` stays, since other edges have moved up to it.
                graph = self._first_smaller_failure(smaller, [without_isolated(smaller)]) or smaller
                order = _edges_in_search_order(graph)
            else:
                start += chunk
        return graph

    def _remove_isolated_vertices(self, graph: Graph) -> Graph:
        """Return the graph without the isolated vertices that can go, from the highest down.

        Some may have to stay, since a fault may need an isolated vertex or a high vertex number.
        """
        isolated = _removable_vertices(graph)
        chunk = len(isolated)
        while chunk:
            fewer = without_vertices(graph, isolated[-chunk:])
            if smaller := self._first_smaller_failure(graph, [fewer]):
                graph = smaller
                isolated = _removable_vertices(graph)
                chunk = min(chunk, len(isolated))
            else:
                chunk //= 2
        return graph

    # Passes that leave a local minimum. Each hands what it finds to `_reduce`.

    def _try_one_per_run(self, graphs: Iterable[Graph], runs: int) -> bool:
        """Try those of the graphs that are smaller than the best. Return whether one failed."""
        give_up_at = self._runs + runs * self._effort
        for graph in graphs:
            if self._runs >= give_up_at:
                break
            if smaller := self._first_smaller_failure(self._graph, [graph]):
                self._reduce(smaller)
                return True
        return False

    def _try_small_graphs(self) -> None:
        """When the best graph stays large, try small ones.

        The gate combines thousands of small graphs into one. A fault that fires only once in a run
        may show there by luck, so that nearly any removal hides it, and yet need no large graph.
        """
        if not is_small(self._graph):
            self._try_one_per_run(_small_graphs(self._graph, self._rules), SMALL_GRAPH_RUNS)

    def _try_smaller_graphs(self) -> None:
        """When the best graph is small, try smaller ones that need not be minors of it."""
        m = len(self._graph.edges)
        if not is_small(self._graph):
            return
        groups = [sweep.rooted(n_edges) for n_edges in range(1, min(m, sweep.DEPTH + 1))]
        swept = [graph for group in groups for graph in group]
        mutants = [
            _mutated(self._graph, self._random) for _ in range(MUTANTS * (m > MAX_MUTATIONS))
        ]
        # Combining takes few runs, which matters if the program is slow to start. It can hide a
        # fault, though.
        if not any(map(self._try_many_per_run, [*groups, mutants])):
            any(self._try_one_per_run(graphs, ONE_PER_RUN) for graphs in (swept, mutants))

    def _try_many_per_run(self, group: list[Graph]) -> bool:
        """Try a group as one combined graph, and return whether that led to a smaller best.

        Each graph goes in several times and the whole is shuffled, since a fault may depend on the
        order.
        """
        size_before = size(self._graph)
        group = [g for g in self._rules.allowed_versions(group) if size(g) < size_before]
        copies = min(MAX_COPIES, 1 + COMBINED_GRAPHS // max(1, len(group)))
        for run in islice(self._rules.combined_runs(group * copies), MAX_COMBINED_RUNS):
            candidate = shuffled(run.graph, self._random)
            if self._try_sequence(self._in_its_place(candidate)):
                self._reduce(candidate)
                break
        return size(self._graph) < size_before

    def _try_plainer_numbering(self) -> None:
        """Renumber and sort the best graphs, so that one fault tends to give one saved case."""
        for rewrite in (_numbered_by_appearance, _with_sorted_edges):
            self._try_sequence(list(map(rewrite, self.best)))


def _key(graphs: Sequence[Graph]) -> int:
    return hash(tuple((graph.n, graph.edges.tobytes()) for graph in graphs))


def _minors(graph: Graph, ids: EdgeIds) -> Iterator[Graph]:
    """Yield the graph with these edges deleted or contracted, with and without its vertex numbers.

    The numbers stay at first, since a fault may depend on them, as an overflowing key does.
    """
    rest = deleted(graph, ids)
    yield rest
    yield without_isolated(rest)
    yield contracted(graph, ids)
    merged = connected_labels(graph_of(graph.n, graph.edges[ids]))
    _, first_member = np.unique(merged, return_index=True)
    yield graph_of(graph.n, first_member[merged][rest.edges])


def _edges_in_search_order(graph: Graph) -> EdgeIds:
    """Order the edges by when a depth-first search reaches their later end.

    Edges that are close in this order tend to be close in the graph. So a slice of it is a region
    that can be removed, or cut out, as a whole.
    """
    dfs = search(graph).dfs
    return np.argsort(np.maximum(*dfs[graph.edges].T), kind="stable")


def _removable_vertices(graph: Graph) -> Vertices:
    """The isolated vertices in ascending order, less one if that would leave no vertex."""
    return np.setdiff1d(np.arange(graph.n), graph.edges)[: graph.n - 1]


def _small_graphs(large: Graph, rules: Rules) -> Iterator[Graph]:
    """Yield small graphs that might show the same fault as a large one.

    First come a few graphs that have bridges, 2-cuts, self-loops and so on all at once. Then the
    small connected graphs in order of size alternate with random excerpts of the large graph.
    """
    random = np.random.default_rng(0)
    for feature in FEATURES:
        recipe = Recipe("sparse", root_feature=feature)
        yield graph_with_features(FEATURED_EDGES, recipe, rules, random)
    order = _edges_in_search_order(large)
    for m in range(1, sweep.DEPTH + 1):
        for graph, excerpt_size in zip(sweep.rooted(m), cycle(EXCERPT_SIZES)):
            yield graph
            start = random.integers(len(order))
            yield _subgraph(large, np.sort(order[start : start + excerpt_size]))


def _subgraph(graph: Graph, ids: EdgeIds) -> Graph:
    """These edges, and only the vertices that they touch."""
    vertices, ends = np.unique(graph.edges[ids], return_inverse=True)
    return graph_of(len(vertices), ends)


def _mutated(graph: Graph, random: np.random.Generator) -> Graph:
    """Return a random smaller graph that resembles this one, but need not be a minor of it.

    One or two edges are deleted or contracted, up to two ends of edges move to other vertices, and
    the result is shuffled. The graph must have more than MAX_MUTATIONS edges.
    """
    for _ in range(random.integers(1, MAX_MUTATIONS + 1)):
        remove = (deleted, contracted)[random.integers(2)]
        graph = remove(graph, random.integers(len(graph.edges), size=1))
    edges = graph.edges.copy()
    for _ in range(random.integers(MAX_MUTATIONS + 1)):
        new_end = random.integers(graph.n)
        edges.flat[random.integers(edges.size)] = new_end
    return shuffled(without_isolated(graph_of(graph.n, edges)), random)


def _numbered_by_appearance(graph: Graph) -> Graph:
    """Number the vertices as they first appear in the list of edges, and isolated ones last.

    >>> from aux3ecc.harness.graphs.edits import parsed
    >>> _numbered_by_appearance(parsed("2-0 0-1")).edges.tolist()
    [[0, 1], [1, 2]]
    """
    _, first_position = np.unique(np.append(graph.edges, np.arange(graph.n)), return_index=True)
    rank = np.argsort(np.argsort(first_position))
    return renamed(graph, rank)


def _with_sorted_edges(graph: Graph) -> Graph:
    """Put the lower end of each edge first, and sort the edges.

    >>> from aux3ecc.harness.graphs.edits import parsed
    >>> _with_sorted_edges(parsed("2-0 0-1")).edges.tolist()
    [[0, 1], [0, 2]]
    """
    edges = np.sort(graph.edges, axis=1)
    lower, higher = edges.T
    return graph_of(graph.n, edges[np.lexsort((higher, lower))])
