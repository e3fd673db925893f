"""Test the generators of graphs, since a fuzzer finds only the bugs that its graphs reach.

`multigraphs` gives arbitrary graphs. `planted` builds a graph from its answer, so that structures
which random graphs seldom have are common. The sweep lists every small graph.
"""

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
RARE = 0.03  # whatever a smaller share of the graphs has is not tested well enough

# How many connected loopless multigraphs have m edges, up to isomorphism.
N_MULTIGRAPHS = [1, 1, 2, 5, 12, 33, 103, 333, 1183, 4442, 17576]


def sample(strategy, count):
    """Return graphs from the strategy. The seed is fixed, since these tests are statistics."""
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


def rare(features, features_of_each_graph):
    """Return the features that too few of the graphs have, each with its count."""
    counts = Counter(feature for found in features_of_each_graph for feature in found)
    enough = RARE * len(features_of_each_graph)
    return {feature: counts[feature] for feature in features if counts[feature] < enough}


def branches_taken(graph):
    """Return the branches of the paper's algorithm that this graph takes."""
    loopless = [(u, v) for u, v in graph.edges if u != v]
    return printed.Run(graph.n, loopless, printed.REPAIRS).branches


def test_no_branch_of_the_algorithm_is_rare(planted_graphs):
    assert rare(printed.Branch, [branches_taken(graph) for graph in planted_graphs]) == {}


def test_a_weak_generator_would_be_noticed():
    graphs = sample(multigraphs(max_edges=5), 200)
    assert len(rare(printed.Branch, [branches_taken(graph) for graph in graphs])) >= 3


def structures(graph):
    """Say for each structure of interest whether the graph has it. Cycles are the cactus's."""
    result = decompose(graph.edges, n=graph.n)
    bounds = pairwise(result.cycle_starts.tolist())
    cycles = [result.edges[result.cycle_ids[start:stop]] for start, stop in bounds]
    components_on = [set(result.labels[cycle].flat) for cycle in cycles]
    cycles_at_vertex = Counter(v for cycle in cycles for v in set(cycle.flat))
    cycles_at_component = Counter(label for labels in components_on for label in labels)
    on_several_cycles = {label for label, count in cycles_at_component.items() if count > 1}
    degree = Counter(v for edge in graph.edges for v in edge)
    return {
        "long cycle": any(len(cycle) >= 7 for cycle in cycles),
        "cycles at one vertex": any(count > 1 for count in cycles_at_vertex.values()),
        "cycles at one component": any(
            len(result.component(label).auxiliary_edges) > 1 for label in on_several_cycles
        ),
        "nested 2-cuts": any(len(labels & on_several_cycles) > 1 for labels in components_on),
        "large component": max(map(len, graph.components)) >= 8,
        "heavy parallel edges": max(multiset(graph.edges).values(), default=0) >= 5,
        "hub": max(degree.values(), default=0) >= 12,
        "self-loop": any(u == v for u, v in graph.edges),
        "isolated vertex": 0 < len(degree) < graph.n,
        "bridge": len(result.bridges) > 0,
    }


def test_no_structure_is_rare(planted_graphs):
    tables = [structures(graph) for graph in planted_graphs]
    present = [[name for name, has_it in table.items() if has_it] for table in tables]
    assert rare(tables[0].keys(), present) == {}


@pytest.mark.parametrize("strategy", [multigraphs, planted])
@pytest.mark.parametrize(
    "options", [*combinations(OPTIONS, 1), ("connected", "bridgeless"), OPTIONS], ids=",".join
)
def test_the_graphs_obey_the_options(strategy, options):
    graphs = sample(strategy(max_edges=25, **dict.fromkeys(options, True)), 60)
    assert 15 <= max(len(graph.edges) for graph in graphs) <= 25
    for graph in graphs:
        multigraph = nx.empty_graph(graph.n, nx.MultiGraph)
        multigraph.add_edges_from(graph.edges)
        holds = {
            "connected": nx.is_connected(multigraph),
            "simple": len(multiset(graph.edges)) == len(graph.edges),
            "loopless": not nx.number_of_selfloops(multigraph),
            "bridgeless": not nx.has_bridges(multigraph),
        }
        assert len(multigraph) == graph.n
        assert all(holds[option] for option in options)
        if strategy is planted:
            answer = Answer(graph.components, graph.subgraph_edges)
            assert multipass.judge(graph.n, graph.edges, answer) == PASS


def test_the_sweep_has_every_isomorphism_class(m):
    assert len(sweep.multigraphs(m)) == N_MULTIGRAPHS[m]
