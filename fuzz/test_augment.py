"""`aux3ecc.augment` agrees with the oracle that tries every shorter list, and with NetworkX."""

from collections import Counter
from random import Random
from unittest import mock

import hypothesis
import networkx as nx
import pytest
from hypothesis import strategies as st

import aux3ecc
from aux3ecc.augmentation import pairing
from aux3ecc.harness.strategies import multigraphs, planted
from oracles import additions, flows
from oracles.verdict import PASS, Answer

EXAMPLES, DEEP_EXAMPLES = 60, 3000


@st.composite
def tiny(draw):
    n = draw(st.integers(1, 6))
    vertex = st.integers(0, n - 1)
    return n, draw(st.lists(st.tuples(vertex, vertex), max_size=3 * n))


def as_pair(graph):
    return graph.n, list(graph.edges)


LARGER = st.one_of(multigraphs(max_edges=30), planted(max_edges=40, k=4)).map(as_pair)


def search(config, *strategies):
    """Run a check on seeded examples."""

    def run(check):
        settings = hypothesis.settings(
            hypothesis.settings.get_profile("default"),
            max_examples=DEEP_EXAMPLES if config.option.deep else EXAMPLES,
            database=None,
            deadline=None,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        hypothesis.seed(config.option.seed)(settings(hypothesis.given(*strategies)(check)))()

    return run


def answers(n, edges, k, seed):
    """The answer by chance, that of the way that cannot fail, and one that is shortened."""
    random, graph = Random(seed), nx.empty_graph(n, nx.MultiGraph)
    graph.add_edges_from(edges)
    yield aux3ecc.augment(graph, k)
    with mock.patch.object(pairing, "MAX_ROUNDS", 0):
        yield aux3ecc.augment(graph, k)
    nx.set_node_attributes(graph, {v: (random.randrange(5), random.random()) for v in graph}, "pos")
    yield aux3ecc.augment(graph, k)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_no_shorter_list_does(pytestconfig, k):
    statuses = Counter()

    @search(pytestconfig, tiny(), st.integers(0, 2**32))
    def check(graph, seed):
        for result in answers(*graph, k, seed):
            finding = additions.judge(*graph, result.added, k)
            assert result.certified and finding.status in ("pass", "skipped"), finding
            statuses[finding.status] += 1

    assert statuses["pass"] > statuses["skipped"]


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_flows_confirm_the_new_graph_and_its_sets_lack_as_much(pytestconfig, k):
    @search(pytestconfig, LARGER, st.integers(0, 2**32))
    def check(graph, seed):
        n, edges = graph
        *others, result = answers(n, edges, k, seed)
        assert {len(other.added) for other in others} == {len(result.added)}
        assert (
            flows.judge(n, edges + result.added, Answer([list(range(n))] if n else []), k) == PASS
        )
        sets = result.deficient_sets
        lacks = [k - sum((u in side) != (v in side) for u, v in edges) for side in sets]
        assert len(set().union(*sets)) == sum(map(len, sets)) and min(lacks, default=1) > 0
        assert len(result.added) == (max(len(sets) - 1, 0) if k == 1 else (sum(lacks) + 1) // 2)


@pytest.mark.parametrize("k", [1, 2])
def test_networkx_needs_as_many(pytestconfig, k):
    """It knows no parallel edges. With three vertices or more, none is needed for these k."""

    @search(pytestconfig, LARGER)
    def check(graph):
        n, edges = graph
        simple = nx.empty_graph(max(n, 3))
        simple.add_edges_from((u, v) for u, v in edges if u != v)
        assert len(aux3ecc.augment(simple, k).added) == len(list(nx.k_edge_augmentation(simple, k)))
