"""The gate catches every seeded fault. With no budget it runs only what every default run does."""

import math
from contextlib import suppress

import numpy as np
import pytest

from aux3ecc.harness import loop, stages
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.shrinker import Shrinker
from fuzz.faults import FAULTS
from fuzz.faults_at_scale import FAULTS_AT_SCALE
from fuzz.faults_keys import FAULTS_IN_KEYS
from tests.harness.support import examine, options_for, sent_by_the_core

pytestmark = pytest.mark.slow

# For each fault that needs a large graph: what it needs much of, the least with which it can show
# by its own code, and the most that may be left after SHRINKING_RUNS runs of the shrinker.
LARGE = {
    "path buffer of 20 supervertices": ("vertices", 21, 50),
    "subpath buffer of 300 supervertices": ("vertices", 301, 3000),
    "buffer of 500 for the path given up at a higher back edge": ("vertices", 501, 3000),
    "vertices bounded by the edges": ("vertices", 51, 3600),
    "edges bounded by the vertices": ("edges", 621, 900),
    "auxiliary edge lost round a cycle of 1,000": ("vertices", 1000, 1500),
    "a shortcut for 700 to 1,400 edges": ("edges", 700, 800),
    "a shortcut for 40 to 80 vertices": ("vertices", 40, 42),
    "dense with a leaf": ("edges", 361, 800),
    "dense with a vertex of degree 2": ("edges", 361, 85_000),
    "dense with an isolated vertex": ("edges", 361, 1000),
    "dense, and the root is a leaf": ("edges", 361, 1500),
    "large, and the root is isolated": ("edges", 5001, 7000),
    "8-bit degree": ("edges", 256, 300),
    "16-bit degree": ("edges", 2**16, 150_000),
    "16-bit low point": ("vertices", 2**16, 80_000),
    "16-bit exit vertex": ("vertices", 2**16 + 1, 68_000),
    "16-bit component size": ("vertices", 2**16, 68_000),
    "stack of 100,000 frames": ("vertices", 100_002, 115_000),
}
# The start of the name of a unit that catches the fault. It is run first, only to save time.
CAUGHT_BY = {
    "subpath buffer of 300 supervertices": "framed",
    "buffer of 500 for the path given up at a higher back edge": "framed",
    "vertices bounded by the edges": "connected components",
    "dense with a leaf": "large dense",
    "dense, and the root is a leaf": "large dense",
    "16-bit degree": "designs 0",
    "16-bit low point": "8 bits",
    "16-bit exit vertex": "8 bits",
    "16-bit component size": "designs 0",
    "stack of 100,000 frames": "designs 0",
    "adjacency scanned again after each child": "designs 0",
    "16-bit count of connected components": "connected components",
    "room for 65,536 cactus cycles": "designs 0",
    "16-bit count of components of several vertices": "designs 1",
    "one overflow buffer for all large components": "designs 2",
    "room for 2^18 auxiliary edges, void ones included": "designs 0",
    "the edge that fills a doubling buffer is lost": "powers",
    "vertex 4,096 is lost if it is the last": "powers",
    "n - 1 edges and no isolated vertex taken for a tree": "shortcuts",
    "degrees of 10 or more taken for one component": "shortcuts",
    "a cubic graph taken for one component": "shortcuts",
    "an array cleared for each connected component that has an edge": "designs 1",
    "self-loops erased one by one": "designs 1",
    "each bridge looked up among those found before": "designs 0",
    "labels spread along the edges until none changes": "designs 8",
    "a union-find that neither balances nor compresses": "designs 1",
    "the key u * n + v overflows": "colliding keys",
    "the key u << 16 | v overflows": "colliding keys",
    "the key u * 1000003 + v overflows": "colliding keys",
    "edges hashed by u + v": "crowded keys",
    "edges hashed by 31 * u + v": "crowded keys",
    "edges hashed by u ^ v": "designs 0",
    "quicksort on the middle edge": "hard orders",
    "quicksort on the median of three": "hard orders",
}
QUADRATIC_TIMEOUT = 0.7  # seconds; it spares the wait for faults that take many times as long
SHRINKING_RUNS = 40
# These need their vertices and hardly any edges. The edges go first, and then the vertices.
MORE_RUNS = {"a shortcut for 40 to 80 vertices": 60, "16-bit exit vertex": 150}
MEASURES = {"vertices": lambda graph: graph.n, "edges": lambda graph: len(graph.edges)}


def core_for(fault, options):
    units = stages.core_units(options)
    return sorted(units, key=lambda unit: not unit.name.startswith(CAUGHT_BY.get(fault.name, "")))


def reported(fault, program):
    """The first failure in the gate's report, which shrinks it too."""
    options = options_for([program], seed=0)
    return loop.run(options, core_for(fault, options)).failures[0]


def first_failure(fault, program):
    """As the core meets it. This spares the seconds that it takes to save a large case."""
    timeout = QUADRATIC_TIMEOUT if fault.kinds == "timeout" else None
    options = options_for([program], seed=0, timeout=timeout)
    failures = (loop.run_unit(options, (unit, None)).failure for unit in core_for(fault, options))
    return next(filter(None, failures), None)


class OutOfRuns(Exception):
    pass


def shrunk(graphs, program, kinds, most_runs):
    """What a fixed number of runs makes of a graph, however fast the machine is."""
    runs = iter(range(most_runs))

    def fails(candidates):
        if next(runs, None) is None:
            raise OutOfRuns
        failure = examine([program], candidates, timeout=2)
        return failure is not None and failure.kind in kinds

    shrinker = Shrinker(graphs, fails, Rules(), math.inf)
    with suppress(OutOfRuns):
        shrinker.run()
    return shrinker.best[0]


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_fault_is_caught_and_shrunk(build, fault):
    program, kinds = build(fault), fault.kinds.split()
    if fault.smallest is not None:
        failure = reported(fault, program)
        assert failure["kind"] in kinds and len(failure["graph"]["edges"]) <= fault.smallest + 2
        return
    failure = first_failure(fault, program)
    assert failure and failure.kind in kinds
    if failure.kind == "timeout":  # it is quadratic in the degree, and too slow to shrink here
        assert np.bincount(failure.graphs[0].edges.reshape(-1)).max() > 10_000
    else:
        measure, least, most = LARGE[fault.name]
        runs = MORE_RUNS.get(fault.name, SHRINKING_RUNS)
        assert least <= MEASURES[measure](shrunk(failure.graphs, program, kinds, runs)) <= most


@pytest.mark.parametrize("fault", FAULTS_AT_SCALE + FAULTS_IN_KEYS, ids=lambda fault: fault.name)
def test_a_fault_at_scale_is_caught(build, fault):
    failure = first_failure(fault, build(fault))
    assert failure and failure.kind in fault.kinds.split()


@pytest.mark.parametrize("name", ["8-bit degree", "16-bit exit vertex"])
def test_a_fault_that_needs_size_is_shrunk_too(build, name):
    [fault] = [fault for fault in FAULTS if fault.name == name]
    assert len(reported(fault, build(fault))["graph"]["edges"]) <= 300


def test_a_fault_that_needs_large_vertex_numbers_is_shrunk_to_few_edges(build):
    fault = FAULTS_IN_KEYS[0]
    graph = reported(fault, build(fault))["graph"]
    assert graph["n"] > 2**16 and len(graph["edges"]) == fault.smallest


@pytest.mark.parametrize(
    "fault", [fault for fault in FAULTS if fault.smallest is not None], ids=lambda fault: fault.name
)
def test_a_fault_in_a_path_for_tiny_graphs_is_caught(build, fault):
    """Only the tiny graphs that have a run of their own would take such a path."""
    tiny = [
        g for g in sent_by_the_core(["small"]) if g.n <= 5 and len(g.edges) <= fault.smallest + 1
    ]
    assert examine([build(fault)], tiny)
