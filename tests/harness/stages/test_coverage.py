"""The gate sends the graphs that it promises. A fault can show only on a graph that is sent."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest

from aux3ecc import decompose
from aux3ecc.harness import stages
from aux3ecc.harness.graphs.edits import parsed
from aux3ecc.harness.graphs.rules import Rules, rules_of
from aux3ecc.harness.shrinking.passes import GraphShrinker
from aux3ecc.support.arrays import pair_keys

pytestmark = pytest.mark.whole_core


def scale_stage(rules, seed):
    """The graphs of the stages `small` and `scale`, which have a run to themselves."""
    units = [unit for unit in stages.core_units(rules, []) if unit.stage in ("small", "scale")]
    return [run.graph for unit in units for run in unit.runs(rules, seed) if run.n_graphs == 1]


@pytest.mark.parametrize(
    ("assume", "limit"),
    [("", 200_000), ("", 777), ("", 30), ("simple", 5000), ("connected,bridgeless,simple", 5000)],
)
def test_nontrivial_graphs_are_sent_at_every_scale(assume, limit):
    rules = rules_of(assume, limit)
    graphs = scale_stage(rules, seed=limit)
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
    rows = [properties(graph) for graph in scale_stage(Rules(), seed)]
    values = {name: {row[name] for row in rows} for name in rows[0]}
    assert list(map(len, values.values())) == [3, 3, 2, 2, 2, 2, 2, 2]
    for first, second in combinations(values, 2):
        if first in ("size", "density"):
            required = set(product(values[first], values[second]))
        else:  # two features must occur together, but need not occur apart
            required = {(True, True)}
        assert required <= {(row[first], row[second]) for row in rows}, (first, second)


def test_the_report_counts_the_graphs_that_had_their_own_run(gate, build):
    _, out, report = gate([build()])
    assert "the budget allowed nothing beyond the core" in out
    sweep = report["stages"]["sweep"]
    assert sweep["alone"] < sweep["graphs"] and not sweep["beyond"]
    alone = sum(stage["alone"] for stage in report["stages"].values())
    assert "PASSED: " in out and f"graphs ({alone} sent one per run)" in out
    assert "few graphs had a run of their own, so consider --batch" in out.splitlines()[-1]


def test_a_fast_target_gets_the_whole_sweep_one_graph_per_run(gate):
    # With two edges at most there are no rounds, so the budget is not waited out.
    _, out, report = gate("partition", "--budget", 600, "--max-edges", 2)
    assert "the whole sweep was also sent one graph per run" in out
    assert report["stages"]["sweep"]["beyond"] == 8  # 1 + 2 + (2 + 3) roots
    assert report["stages"]["small"]["beyond"] and "--batch" not in out


def test_a_shrinker_that_stalls_tries_small_graphs_one_per_run():
    stuck = parsed(" ".join(f"{v}-{v + 1}" for v in range(60)))

    def fails(graph):
        """On the long path but on none of its minors, and on a triangle with one edge doubled."""
        _, multiplicities = np.unique(pair_keys(graph.edges), return_counts=True)
        return graph is stuck or (graph.n == 3 and sorted(multiplicities) == [1, 1, 2])

    assert len(GraphShrinker(stuck, fails, Rules(), 60).run().edges) == 4
