"""Graphs and helpers that several test files use."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np
import pytest

from aux3ecc.harness.graphs.edits import graph_of, shuffled
from aux3ecc.harness.graphs.planting import plant
from oracles.verdict import Answer

ROOT = Path(__file__).parent.parent
EXAMPLE = ROOT / "examples" / "network.csv"
NOT_COMPILED = re.compile("cannot compile|falling back")
AUX3ECC = [sys.executable, "-m", "aux3ecc"]
# The first such test builds the verified checker, so they are all slow.
NEEDS_LEAN = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("lake"), reason="no `lake` on the path: docs/formal.md"),
]


def pairs(text):
    return [tuple(map(int, edge.split("-"))) for edge in text.split()]


def as_in(n, edges):
    return f"{n} {len(edges)}\n" + "".join(f"{u} {v}\n" for u, v in edges)


# A bridge, a cycle through the component {0, 1}, and so one auxiliary edge.
KITE = pairs("0-1 0-1 1-2 2-0 2-3")


def small_graphs(count, max_edges, seed=0):
    """Planted and uniform multigraphs in turn, as (n, edges)."""
    random, generator = Random(seed), np.random.default_rng(seed)
    for i in range(count):
        m = random.randint(0, max_edges)
        n = random.randint(1, 1 + m)
        uniform = n, [(random.randrange(n), random.randrange(n)) for _ in range(m)]
        graph = shuffled(
            graph_of(*(plant(random.randrange, m)[:2] if i % 2 else uniform)), generator
        )
        yield graph.n, [tuple(edge) for edge in graph.edges.tolist()]


def answer_of(result):
    components = list(result.components())
    edges = [edge for c in components for edge in c.edges + c.auxiliary_edges]
    return Answer([c.vertices for c in components], edges)


def partitions(n):
    """Every partition of 0..n-1, as labels in order of first appearance."""
    found = [[]]
    for _ in range(n):
        found = [[*p, label] for p in found for label in range(max(p, default=-1) + 2)]
    return found


def groups(labels):
    return [[v for v, label in enumerate(labels) if label == c] for c in sorted(set(labels))]


def spawn(*args, **options):
    """The real command, in a process of its own."""
    options = {"capture_output": True, "text": True, "timeout": 300} | options
    return subprocess.run([*AUX3ECC, *map(str, args)], check=False, **options)


def planted_for_four(count, max_edges):
    """Graphs planted from their cut tree, as (n, edges)."""
    random, generator = Random(0), np.random.default_rng(0)
    for _ in range(count):
        planted = plant(random.randrange, random.randint(max_edges // 2, max_edges), k=4)
        graph = shuffled(graph_of(*planted[:2]), generator)
        yield graph.n, [tuple(edge) for edge in graph.edges.tolist()]


def ring_of_cliques(count):
    """Copies of K5, each joined to the next by two edges. Its proof for k = 4 needs long paths."""
    n = 5 * count
    edges = [(start + u, start + v) for start in range(0, n, 5) for u in range(5) for v in range(u)]
    return edges + [(v, (v + 7) % n) for v in range(n) if v % 5 < 2]
