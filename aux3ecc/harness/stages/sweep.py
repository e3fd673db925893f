"""The stage `sweep`: every connected loopless multigraph of a few edges, from every root.

The compulsory units send these graphs combined, many to a run. If there is time, they are all sent
again with one graph per run. A graph that breaks an assumption is sent in its repaired form.
"""

from collections.abc import Iterator
from functools import cache

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.graphs.edits import JoinMethod
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import MAX_COMBINED_RUNS, Rng, shuffled_runs

_LEAST_DEPTH = 2  # the graphs of up to this many edges are sent, however many runs they take


@cache
def _repaired_graphs(m: int, assume: frozenset[str]) -> list[Graph]:
    return list(map(Rules(assume).repaired, sweep.rooted(m)))


@cache
def _allowed_graphs(m: int, rules: Rules) -> list[Graph]:
    return list(filter(rules.fits, _repaired_graphs(m, rules.assume)))


def _graphs_up_to(depth: int, rules: Rules) -> list[Graph]:
    return [graph for m in range(depth + 1) for graph in _allowed_graphs(m, rules)]


@cache
def whole_sweep(rules: Rules) -> list[Graph]:
    """All graphs of the sweep, in order of their edges before repair."""
    return _graphs_up_to(sweep.DEPTH, rules)


def combined_depth(rules: Rules) -> int:
    """Up to how many edges the combined runs cover the sweep. A low size limit lowers this."""
    full_depth = min(sweep.DEPTH, rules.max_edges)
    room_needed = 0
    for m in range(full_depth + 1):
        room_needed += sum(len(graph.edges) + 1 for graph in _allowed_graphs(m, rules))
        if m > _LEAST_DEPTH and room_needed > MAX_COMBINED_RUNS * rules.max_edges:
            return m - 1
    return full_depth


def combined_sweep(join: JoinMethod, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send the sweep with many graphs per run, joined in this way.

    The first way that the rules allow sends the graphs as they are, which keeps each one's root.
    The other ways send them shuffled. If there is only one way, it does both.
    """
    graphs = _graphs_up_to(combined_depth(rules), rules)
    is_first_way = join == rules.join_methods[0]
    is_only_way = len(rules.join_methods) == 1
    if is_first_way:
        yield from rules.combined_runs(graphs, join)
    if is_only_way or not is_first_way:
        yield from shuffled_runs(graphs, join, rules, rng, max_copies=2)
