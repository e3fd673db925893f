"""The stages `small` and `sweep`, which list tiny graphs instead of drawing them.

The *sweep* is every connected loopless multigraph of a few edges, from every root. The core sends
it combined, many graphs to a run. But a program may have a separate path for tiny graphs, which it
never takes on a combined one. So each graph of the stage `small` has a run of its own.

A graph that breaks an assumption is sent in its repaired form.
"""

from collections.abc import Iterable, Iterator
from functools import cache

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes, sweep
from aux3ecc.harness.graphs.edits import JoinMethod, combined, graph_of, parsed, with_edges
from aux3ecc.harness.graphs.planting.cut_tree import PIECES
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import MAX_COMBINED_RUNS, Rng, shuffled_runs

_CORE_DEPTH = 3  # edges, before the addition
_FULL_DEPTH = 5

_SINGLE_VERTEX = graph_of(1, [])
_REGULAR_VERTICES = [*range(4, 17), *range(4, 17), 20, 24, 32, 48, 64]  # an entry for each graph

# Between them, these take every case of the algorithm, each on as few vertices as it can and on as
# few edges. Their order of edges matters. The tests hold them to that.
_EVERY_CASE = """
1-0 1-0 1-0
0-2 1-2 1-2
2-1 0-1 0-1
1-2 0-2 1-0 0-1
1-0 1-2 0-1 0-2
0-1 0-2 1-2 1-2
0-1 0-2 0-2 1-2 1-2
0-1 2-0 1-2 0-1 0-2
0-2 0-2 1-2 1-2 1-2
2-1 2-1 1-2 1-0 1-0
0-1 0-2 0-3 1-3 2-3
2-0 3-0 2-3 3-1 2-1
2-3 1-3 2-0 1-2 1-0
1-2 1-3 1-0 2-0 3-0
2-0 1-0 1-3 1-0 3-2 3-2
2-1 3-2 1-2 1-3 3-0 0-2
2-3 1-3 0-1 2-0 1-3 2-1
0-2 0-2 0-3 1-3 1-3 2-3
0-2 1-0 2-1 3-2 3-2 1-0
0-1 0-4 1-2 2-4 3-4 3-4
2-1 2-0 2-3 3-1 1-0 1-2 3-2
3-4 3-0 2-4 1-4 3-2 3-2 1-0
"""

_LEAST_DEPTH = 2  # the graphs of up to this many edges are sent, however many runs they take


def core_graphs(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send each graph of a few edges with additions, and then those that take every case."""
    connected = [graph_of(*graph) for m in range(_CORE_DEPTH + 1) for graph in sweep.multigraphs(m)]
    connected += [shapes.smallest_component(rules.k, simple) for simple in (False, True)]
    cases = rules.allowed_versions(map(parsed, _EVERY_CASE.strip().splitlines()))
    if rules.k == 4:
        cases += rules.allowed_versions(shapes.repeated(piece, 1) for piece in PIECES)
    return map(Run, _allowed_variants(connected, rules) + cases)


def regular_graphs(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send random graphs whose degrees are k, so that the answer depends on nearly every edge."""
    graphs = [shapes.regular(n, max(rules.k, 2), rng) for n in _REGULAR_VERTICES]
    return map(Run, rules.allowed_versions(graphs))


def all_tiny_graphs(rules: Rules) -> list[Graph]:
    """The whole sweep, and its smaller graphs with additions. The smallest come first."""
    connected = [graph for m in range(_FULL_DEPTH + 1) for graph in sweep.rooted(m)]
    larger = range(_FULL_DEPTH + 1, sweep.DEPTH + 1)
    return _allowed_variants(connected, rules) + [
        g for m in larger for g in _allowed_graphs(m, rules)
    ]


def _allowed_variants(connected: Iterable[Graph], rules: Rules) -> list[Graph]:
    """Each graph and its variants, repaired for the rules. None is listed twice."""
    variants = (variant for graph in connected for variant in _variants(graph))
    distinct = {(g.n, g.edges.tobytes()): g for g in rules.allowed_versions(variants)}
    return list(distinct.values())


def _variants(graph: Graph) -> Iterator[Graph]:
    """Yield the graph, and then with an isolated vertex or a self-loop at each end, and twice."""
    last = graph.n - 1
    yield graph
    yield combined([_SINGLE_VERTEX, graph], "disjoint")
    yield combined([graph, _SINGLE_VERTEX], "disjoint")
    yield graph_of(graph.n, [(0, 0), *graph.edges.tolist()])
    yield with_edges(graph, [(last, last)])
    yield combined([graph, graph], "disjoint")


@cache
def _repaired_graphs(m: int, assume: frozenset[str]) -> list[Graph]:
    return list(map(Rules(assume).repaired, sweep.rooted(m)))


@cache
def _allowed_graphs(m: int, rules: Rules) -> list[Graph]:
    return list(filter(rules.fits, _repaired_graphs(m, rules.assume)))


def _graphs_up_to(depth: int, rules: Rules) -> list[Graph]:
    return [graph for m in range(depth + 1) for graph in _allowed_graphs(m, rules)]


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
