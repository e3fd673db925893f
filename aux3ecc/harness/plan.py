"""Decide which work units a campaign runs, in what order, and until when.

A *work unit* is a short, seeded sequence of graphs for the target, the program under test. The
package `stages` defines the units. A campaign takes them in three phases:

1. The *core*: the user's saved cases, and a fixed list of units. It runs however long it takes.
2. The *sweep*: every small connected loopless multigraph, one graph per run.
3. Rounds of random graphs, until the time budget is spent.

The units are handed out in *series*. A series is a list of units that one process must run in turn.
"""

import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeVar

from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, stages
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import Target
from aux3ecc.harness.stages import Unit
from aux3ecc.harness.stages.sweep import whole_sweep

T = TypeVar("T")

# With a lower limit on edges the rules may let no random graph through, and the rounds would use up
# the budget without running the target.
MIN_EDGES_FOR_ROUNDS = 3


class Shard(NamedTuple):
    """One of `total` shares of a campaign, which run separately. `number` counts from 1."""

    number: int
    total: int

    def share_of(self, items: Iterable[T]) -> Iterator[T]:
        """The items that this shard gets when they are dealt out in turn.

        >>> list(Shard(2, 3).share_of("abcdefg"))
        ['b', 'e']
        """
        return islice(items, self.number - 1, None, self.total)


WHOLE_CAMPAIGN = Shard(1, 1)


class Series(NamedTuple):
    """Units that one process runs in turn. Those outside the core stop at the deadline."""

    units: list[Unit]
    deadline: float  # on the clock of time.monotonic

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()


@dataclass
class Plan:
    """The work of one shard of a campaign."""

    settings: Settings
    shard: Shard
    saved: list[
        list[Graph]
    ]  # the graphs of each of the user's cases, as far as the rules allow them
    saved_only: bool  # whether to run nothing else
    budget: float  # seconds
    deadline: float  # when the budget is spent, on the clock of time.monotonic
    quickest_run: float = math.inf  # seconds; the campaign updates it as results come in

    def all_series(self) -> Iterator[Series]:
        """Yield the series in order.

        Take each one only when it can start. What follows the core depends on the time that is left
        then, and on `quickest_run`.
        """
        for units in self._core:
            yield Series(units, self.deadline)
        if self.saved_only:
            return
        if not self.settings.target.protocol.batch:  # or the core had the sweep
            yield from self._sweep()
        yield from self._rounds()

    def count_core_units(self, stage: str) -> int:
        """How many compulsory units this shard has in a stage."""
        return sum(unit.stage == stage for units in self._core for unit in units)

    @cached_property
    def _shipped(self) -> list[Graph]:
        return corpus.shipped_graphs(self.settings.rules)

    @cached_property
    def _core(self) -> list[list[Unit]]:
        """This shard's compulsory units, grouped into series."""
        rules, target = self.settings.rules, self.settings.target
        # The saved cases are not dealt out, because each shard has a folder of its own.
        saved = _group_into_series(stages.saved_units(self.saved, bool(target.command)), target)
        if self.saved_only:
            return saved
        units = stages.core_units(rules, self._shipped, target.protocol.batch)
        whole_core = _group_into_series(units, target)
        own_share = list(self.shard.share_of(whole_core))
        if not own_share:
            # There are more shards than series. Repeat one, so that this shard tests something.
            own_share = whole_core[:1]
        return saved + own_share

    def _sweep(self) -> Iterator[Series]:
        deadline = self._sweep_deadline()
        if time.monotonic() >= deadline:
            return  # even listing the units takes a while
        own_units = self.shard.share_of(stages.sweep_units(self.settings.rules))
        for units in _group_into_series(own_units, self.settings.target):
            if time.monotonic() < deadline:
                yield Series(units, deadline)

    def _sweep_deadline(self) -> float:
        """When the sweep must stop.

        A target that should finish it within half the budget gets all of it. A slower one gets half
        the time that is left, so that the rounds have the other half.
        """
        runs = len(whole_sweep(self.settings.rules)) / self.shard.total
        if runs * self.quickest_run < self.budget / 2:
            return math.inf
        return (time.monotonic() + self.deadline) / 2

    def _rounds(self) -> Iterator[Series]:
        if self.settings.rules.max_edges < MIN_EDGES_FOR_ROUNDS:
            return
        for unit in self.shard.share_of(stages.round_units(self._shipped)):
            if time.monotonic() >= self.deadline:
                return
            yield Series([unit], self.deadline)


def _group_into_series(units: Iterable[Unit], target: Target) -> list[list[Unit]]:
    """Group the units that must stay in one process, however the work is spread.

    A command starts anew for each run, so each of its units is a series. A Python function may
    keep state between calls, and a fault may depend on that state. So its units stay together from
    one fresh start to the next.
    """
    groups: list[list[Unit]] = []
    for unit in units:
        if target.starts_anew_for_each_run or unit.fresh or not groups:
            groups.append([unit])
        else:
            groups[-1].append(unit)
    return groups
