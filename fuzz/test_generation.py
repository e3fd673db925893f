"""The generators are measured too: a fuzzer finds only what it reaches."""

from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings

from aux3ecc import decompose
from aux3ecc.harness.graphs import sweep
from aux3ecc.harness.strategies import multigraphs, planted
from fuzz import printed
from oracles import multipass
from oracles.verdict import PASS, Answer, multiset

OPTIONS = ("connected", "simple", "loopless", "bridgeless")


def sample(strategy, count):
    """With a fixed seed, since these tests are statistics."""
    graphs = []

    @seed(0)
    @settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(graph):
        graphs.append(graph)

    collect()
    return graphs


@pytest.fixture(scope="module")
def planted_graphs():
    return sample(planted(max_edges=60), 500)


def rare(counts, names, total):
    """Those that fewer than 3% of the graphs have."""
    return {name: counts[name] for name in names if counts[name] < 0.03 * total}


def cases_met(graphs):
    runs = (
        printed.Run(n, [e for e in edges if e[0] != e[1]], printed.REPAIRS)
        for n, edges, *_ in graphs
    )
    return Counter(case for run in runs for case in run.cases)


def test_no_absorb_or_eject_case_is_rare(planted_graphs):
    assert rare(cases_met(planted_graphs), printed.CASES, len(planted_graphs)) == {}


def test_a_weak_generator_would_be_noticed():
    graphs = sample(multigraphs(max_edges=5), 200)
    assert len(rare(cases_met(graphs), printed.CASES, len(graphs))) >= 3


def structures(graph):
    result = decompose(graph.edges, graph.n)
    starts = result.cycle_starts.tolist()
    cycles = [result.edges[result.cycle_ids[a:b]] for a, b in pairwise(starts)]
    at_vertex = Counter(v for cycle in cycles for v in set(cycle.flat))
    at_component = Counter(c for cycle in cycles for c in set(result.labels[cycle].flat))
    shared = {c for c, count in at_component.items() if count > 1}
    degree = Counter(v for edge in graph.edges for v in edge)
    return {
        "long cycle": any(len(cycle) >= 7 for cycle in cycles),
        "cycles at one vertex": any(count > 1 for count in at_vertex.values()),
        "cycles at one component": any(
            len(result.component(c).auxiliary_edges) > 1 for c in shared
        ),
        "nested 2-cuts": any(len(shared & set(result.labels[c].flat)) > 1 for c in cycles),
        "large component": max(map(len, graph.components)) >= 8,
        "heavy parallel edges": max(multiset(graph.edges).values(), default=0) >= 5,
        "hub": max(degree.values(), default=0) >= 12,
        "self-loop": any(u == v for u, v in graph.edges),
        "isolated vertex": bool(degree) and len(degree) < graph.n,
        "bridge": len(result.bridges) > 0,
    }


def test_no_structure_is_rare(planted_graphs):
    found = list(map(structures, planted_graphs))
    counts = Counter(name for has in found for name in has if has[name])
    assert rare(counts, found[0], len(found)) == {}


@pytest.mark.parametrize("strategy", [multigraphs, planted])
@pytest.mark.parametrize(
    "options", [*combinations(OPTIONS, 1), OPTIONS[::3], OPTIONS], ids=",".join
)
def test_options_hold(strategy, options):
    graphs = sample(strategy(max_edges=25, **dict.fromkeys(options, True)), 60)
    assert max(len(graph.edges) for graph in graphs) in range(15, 26)
    for n, edges, *answer in graphs:
        graph = nx.empty_graph(n, nx.MultiGraph)
        graph.add_edges_from(edges)
        holds = {
            "connected": nx.is_connected(graph),
            "simple": len(multiset(edges)) == len(edges),
            "loopless": not nx.number_of_selfloops(graph),
            "bridgeless": not nx.has_bridges(graph),
        }
        assert len(graph) == n and all(holds[option] for option in options)
        assert not answer or multipass.judge(n, edges, Answer(*answer)) == PASS


def test_the_sweep_has_every_isomorphism_class(m):
    assert len(sweep.multigraphs(m)) == [1, 1, 2, 5, 12, 33, 103, 333, 1183, 4442, 17576][m]
