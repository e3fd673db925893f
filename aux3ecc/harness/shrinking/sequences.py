"""Shrink the failure of a *batch*, a run that had several graphs.

Most often one of the graphs fails by itself, and the task is only to find it. Otherwise the program
carries state from one graph to the next, and the failure needs a sequence of them.
"""

import time
from collections.abc import Callable, Sequence
from itertools import islice, product

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import combined, size
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Failure
from aux3ecc.harness.shrinking.passes import Effort, GraphShrinker

MAX_PAIRS = 100  # that are tried in place of a longer sequence
MAX_GRAPHS_TO_SHRINK = 10  # the graphs of a longer sequence stay as they are


class SequenceShrinker:
    """Looks for the shortest sequence that fails as a batch did, and then for its smallest graphs.

    `examine` runs the program on a sequence, and returns the failure if there is one. `best` is a
    failure that really happened at every moment. The search ends once it has a single graph, or at
    the `deadline`, which is on the clock of time.monotonic.
    """

    def __init__(
        self,
        failure: Failure,
        examine: Callable[[Sequence[Graph]], Failure | None],
        rules: Rules,
        deadline: float,
        effort: Effort,
    ) -> None:
        self.best = failure
        self.each_passes_by_itself = False  # set only if that was seen, for the graphs of `best`
        self._examine = examine
        self._rules = rules
        self._deadline = deadline
        self._effort = effort

    def run(self) -> None:
        """Shorten the sequence and shrink its graphs in turn, until neither helps."""
        sizes_before = None
        while self._is_still_a_sequence() and self._sizes() != sizes_before:
            sizes_before = self._sizes()
            self._remove_graphs()
            self._try_each_by_itself()
            if self.best.earlier:
                self._try_pairs()
                self._combine_neighbours()
                self._shrink_each_graph()

    def _sizes(self) -> list[tuple[int, int]]:
        return list(map(size, self.best.graphs))

    def _is_still_a_sequence(self) -> bool:
        """Whether there is a sequence left to work on, and time to do so."""
        return bool(self.best.earlier) and time.monotonic() < self._deadline

    def _try(self, graphs: Sequence[Graph]) -> bool:
        """Return whether the graphs fail in the same way. If so, they become the best."""
        failure = self._examine(graphs) if self._is_still_a_sequence() else None
        if failure is None or failure.kind != self.best.kind:
            return False
        self.best, self.each_passes_by_itself = failure, False
        return True

    def _remove_graphs(self) -> None:
        """Delta debugging: remove half of the graphs at a time, then a quarter, and so on."""
        chunk = len(self.best.graphs)
        while chunk > 1:
            chunk = (chunk + 1) // 2
            start = 0
            while start < len(self.best.graphs):
                graphs = self.best.graphs
                rest = graphs[:start] + graphs[start + chunk :]
                if not rest or not self._try(rest):
                    start += chunk

    def _try_each_by_itself(self) -> None:
        """Any kind of failure will do here, since a bad answer can garble the one after it."""
        for graph in self.best.graphs:
            if not self._is_still_a_sequence():
                return
            if failure := self._examine([graph]):
                self.best = failure
                return
        self.each_passes_by_itself = True

    def _try_pairs(self) -> None:
        """Two graphs may do in another order, or one graph twice, though none could be removed."""
        for pair in islice(product(self.best.graphs, repeat=2), MAX_PAIRS):
            if len(self.best.graphs) <= 2 or self._try(pair):
                return

    def _combine_neighbours(self) -> None:
        """State that adds up, such as a buffer that is never emptied, needs size but not length."""
        position = 0
        while position < len(self.best.graphs) - 2:  # the last graph stays, to show the fault
            graphs = self.best.graphs
            both = combined(graphs[position : position + 2], self._rules.join_methods[0])
            shorter = [*graphs[:position], both, *graphs[position + 2 :]]
            if not (self._rules.fits(both) and self._try(shorter)):
                position += 1

    def _shrink_each_graph(self) -> None:
        if len(self.best.graphs) <= MAX_GRAPHS_TO_SHRINK:
            for position in reversed(range(len(self.best.graphs))):
                self._shrink_graph_at(position)

    def _shrink_graph_at(self, position: int) -> None:
        graphs = self.best.graphs

        def fails(candidate: Graph) -> bool:
            failure = self._examine([*graphs[:position], candidate, *graphs[position + 1 :]])
            if failure is None or failure.kind != self.best.kind:
                return False
            if size(candidate) < size(self.best.graphs[position]):
                self.best, self.each_passes_by_itself = failure, False
            return True

        seconds = self._deadline - time.monotonic()
        GraphShrinker(graphs[position], fails, self._rules, seconds, self._effort).run()
