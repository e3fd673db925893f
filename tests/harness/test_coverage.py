"""The gate sends the graphs that it promises. A fault can show only on a graph that is sent."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest

from aux3ecc import decompose
from aux3ecc.harness.stages import keys
from aux3ecc.support.arrays import pair_keys
from fuzz import printed
from tests.harness.support import options_for, sent_by_the_core


@pytest.mark.parametrize(
    ("assume", "limit"),
    [("", 200_000), ("", 777), ("", 30), ("simple", 5000), ("connected,bridgeless,simple", 5000)],
)
def test_nontrivial_graphs_are_sent_at_every_scale(assume, limit):
    rules = options_for(["unused"], assume=assume, max_edges=limit).rules
    graphs = sent_by_the_core(["small", "scale"], assume=assume, max_edges=limit, seed=limit)
    assert all(map(rules.allows, graphs))
    sizes = sorted(len(graph.edges) for graph in graphs if len(graph.edges))
    assert sizes[0] <= (3 if "bridgeless" in assume else 1)
    nontrivial = [len(g.edges) for g in graphs if 1 < decompose(g).n_components < g.n]
    for rising in (sizes, sorted(nontrivial)):
        assert all(larger <= 2 * smaller for smaller, larger in pairwise([*rising, limit]))
    assert min(nontrivial) <= 16


def size_class(m):
    if m < 500:
        return "small"
    return "middling" if m < 5000 else "large"


def density_class(n, m):
    if m > n * n / 4:
        return "dense"
    return "medium" if m > 4 * n else "sparse"


def properties(graph):
    """A graph's size, density and features, measured without regard to how it was made."""
    n, m, result = graph.n, len(graph.edges), decompose(graph)
    degrees = np.bincount(graph.edges.ravel(), minlength=n)
    non_loops = graph.edges[graph.edges[:, 0] != graph.edges[:, 1]]
    return {
        "size": size_class(m),
        "density": density_class(n, m),
        "bridge": len(result.bridges) > 0,
        "2-cut": result.n_cycles > 0,
        "isolated": not degrees.all(),
        "loop": len(non_loops) < m,
        "parallel": len(np.unique(pair_keys(non_loops))) < len(non_loops),
        "root outside the largest component": bool(
            np.bincount(result.labels).argmax() != result.labels[0]
        ),
    }


@pytest.mark.parametrize("seed", [0, 1])
def test_the_core_reaches_every_pair_of_properties(seed):
    rows = [properties(graph) for graph in sent_by_the_core(["small", "scale"], seed=seed)]
    values = {name: {row[name] for row in rows} for name in rows[0]}
    assert list(map(len, values.values())) == [3, 3, 2, 2, 2, 2, 2, 2]
    for first, second in combinations(values, 2):
        if first in ("size", "density"):
            required = set(product(values[first], values[second]))
        else:  # two features must occur together, but need not occur apart
            required = {(True, True)}
        assert required <= {(row[first], row[second]) for row in rows}, (first, second)


def test_tiny_graphs_with_a_run_of_their_own_take_every_branch_of_the_algorithm():
    graphs = sent_by_the_core(["small"], assume="loopless,connected")
    runs = [printed.Run(g.n, g.edges.tolist(), printed.REPAIRS) for g in graphs if 1 < g.n <= 5]
    assert {branch for run in runs for branch in run.branches} == set(printed.Branch)


USUAL_KEYS = {
    "u * n + v": lambda u, v, n: u * n + v,
    "v * n + u": lambda u, v, n: v * n + u,
    "u << 16 | v": lambda u, v, n: u << 16 | v,
    "u << 20 ^ v": lambda u, v, n: u << 20 ^ v,
    "str(u) + str(v)": lambda u, v, n: np.char.add(u.astype(str), v.astype(str)).astype(np.int64),
    "u * 1000003 + v": lambda u, v, n: u * 1_000_003 + v,
}


@pytest.mark.parametrize("assume", ["", "simple", "connected,simple", "bridgeless"])
def test_different_edges_share_each_usual_key_in_32_bits(assume):
    rules = options_for(["unused"], assume=assume).rules
    [(graph, _)] = keys.colliding_keys(rules, np.random.default_rng(0))
    assert rules.allows(graph)
    u, v = np.unique(np.sort(graph.edges, axis=1), axis=0).astype(np.int64).T
    for name, key in USUAL_KEYS.items():
        assert len(np.unique(key(u, v, graph.n) % 2**32)) <= len(u) - 5, name
