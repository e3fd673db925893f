"""The gate catches every seeded fault. With no budget it runs only what every default run does."""

import math
from contextlib import suppress

import numpy as np
import pytest

from aux3ecc.harness import corpus, stages
from aux3ecc.harness.campaign import Campaign
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import target_of
from aux3ecc.harness.shrinking.passes import GraphShrinker
from aux3ecc.harness.units import run_unit
from fuzz.faults import FAULTS
from fuzz.faults_at_scale import FAULTS_AT_SCALE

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
    "16-bit degree": "wheel",
    "16-bit low point": "8 bits",
    "16-bit exit vertex": "8 bits",
    "16-bit component size": "prism",
    "stack of 100,000 frames": "path",
    "adjacency scanned again after each child": "star",
    "16-bit count of connected components": "connected components",
    "room for 65,536 cactus cycles": "doubled path",
    "16-bit count of components of several vertices": "pairs",
    "one overflow buffer for all large components": "prism",
    "room for 2^18 auxiliary edges, void ones included": "cycle",
    "the edge that fills a doubling buffer is lost": "powers",
    "vertex 4,096 is lost if it is the last": "powers",
    "n - 1 edges and no isolated vertex taken for a tree": "shortcuts",
    "degrees of 10 or more taken for one component": "shortcuts",
    "a cubic graph taken for one component": "shortcuts",
    "an array cleared for each connected component that has an edge": "looped vertices",
    "self-loops erased one by one": "loops",
    "each bridge looked up among those found before": "path",
    "labels spread along the edges until none changes": "path, one copy, shuffled, shuffled",
    "a union-find that neither balances nor compresses": "random",
}
QUADRATIC_TIMEOUT = 0.7  # seconds; it spares the wait for faults that take many times as long
SHRINKING_RUNS = 40
MEASURES = {"vertices": lambda graph: graph.n, "edges": lambda graph: len(graph.edges)}

pytestmark = [pytest.mark.whole_core, pytest.mark.usefixtures("no_advice")]


def settings_for(program, timeout=None):
    return Settings(target_of([program]), Rules(), seed=0, aux=False, timeout=timeout)


def reported(program):
    """The first failure in the report of a whole campaign, which shrinks it too."""
    return Campaign(settings_for(program), budget=0).run().failures[0]


def first_failure(fault, program):
    """As the core meets it. This spares the seconds that it takes to save a large case."""
    settings = settings_for(program, QUADRATIC_TIMEOUT if fault.kinds == "timeout" else None)
    examiner, shipped = settings.examiner(), corpus.shipped_graphs(settings.rules)
    units = list(stages.core_units(settings.rules, shipped))
    units.sort(key=lambda unit: not unit.name.startswith(CAUGHT_BY.get(fault.name, "")))
    return next(
        filter(None, (run_unit(settings, unit, 0, examiner).failure for unit in units)), None
    )


class OutOfRuns(Exception):
    pass


def shrunk(graph, examiner, kinds):
    """What a fixed number of runs makes of a graph, however fast the machine is."""
    runs = iter(range(SHRINKING_RUNS))

    def fails(candidate):
        if next(runs, None) is None:
            raise OutOfRuns
        failure = examiner.examine_with_short_timeout(candidate)
        return failure is not None and failure.kind in kinds

    shrinker = GraphShrinker(graph, fails, Rules(), math.inf)
    with suppress(OutOfRuns):
        shrinker.run()
    return shrinker.best


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_fault_is_caught_and_shrunk(build, fault):
    program, kinds = build(fault), fault.kinds.split()
    if fault.smallest is not None:
        failure = reported(program)
        assert failure["kind"] in kinds and len(failure["graph"]["edges"]) <= fault.smallest + 2
        return
    failure = first_failure(fault, program)
    assert failure and failure.kind in kinds
    if failure.kind == "timeout":  # it is quadratic in the degree, and too slow to shrink here
        assert np.bincount(failure.graph.edges.reshape(-1)).max() > 10_000
    else:
        measure, least, most = LARGE[fault.name]
        examiner = settings_for(program).examiner()
        assert least <= MEASURES[measure](shrunk(failure.graph, examiner, kinds)) <= most


@pytest.mark.parametrize("fault", FAULTS_AT_SCALE, ids=lambda fault: fault.name)
def test_a_fault_at_scale_is_caught(build, fault):
    failure = first_failure(fault, build(fault))
    assert failure and failure.kind in fault.kinds.split()


@pytest.mark.parametrize("name", ["8-bit degree", "16-bit exit vertex"])
def test_a_fault_that_needs_size_is_shrunk_too(build, name):
    [fault] = [fault for fault in FAULTS if fault.name == name]
    assert len(reported(build(fault))["graph"]["edges"]) <= 300
