"""The stage `small`: tiny graphs, disconnected and with self-loops too, one graph per run.

A program may treat such a graph as a special case, which it never meets if the graph is combined
with others. Each graph here is a connected loopless one, as it is or with one addition.
"""

from collections.abc import Iterable, Iterator
from functools import cache

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes, sweep
from aux3ecc.harness.graphs.edits import combined, graph_of, with_edges
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import Rng

_CORE_DEPTH = 3  # edges, before the addition
_FULL_DEPTH = 5

_SINGLE_VERTEX = graph_of(1, [])


def core_graphs(rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send each graph of a few edges, and the smallest that are one component, with additions."""
    connected = [graph_of(*graph) for m in range(_CORE_DEPTH + 1) for graph in sweep.multigraphs(m)]
    connected += [shapes.smallest_component(rules.k, simple) for simple in (False, True)]
    return map(Run, _allowed_variants(connected, rules))


@cache
def further_graphs(rules: Rules) -> list[Graph]:
    """The same for somewhat larger graphs, with each vertex in turn as vertex 0."""
    connected = [graph for m in range(_FULL_DEPTH + 1) for graph in sweep.rooted(m)]
    return _allowed_variants(connected, rules)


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
