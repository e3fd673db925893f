"""Choose the small graphs that the gate's core sends alone: `python -m fuzz.choosing [4]`.

At each size it takes the candidate that exposes the most seeded faults which are not yet exposed,
and of equals the one that exposes the most in all.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import graph_of, shuffled, without_isolated
from aux3ecc.harness.graphs.grafting import planted_for
from aux3ecc.harness.running.examiner import Examiner
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.targets import target_of
from fuzz import faults
from fuzz.faults_four import FAULTS_FOUR

SIZES = (22, 13, 8, 5, 3, 2, 1)
CANDIDATES = 400


def candidates(m: int, k: int) -> list[Graph]:
    random, below, found = np.random.default_rng(m), Random(m).randrange, list[Graph]()
    while len(found) < CANDIDATES:
        uniform = shapes.uniform(1 + below(m + 1), m, random)
        planted = len(found) % 4 and (k == 3 or m > 5)
        graph = graph_of(*planted_for(k, below, m + below(2))[:2]) if planted else uniform
        if len(graph.edges) == m and (graph.edges[:, 0] != graph.edges[:, 1]).any():
            found.append(shuffled(without_isolated(graph), random))
    return found


def examiners(k: int, folder: str) -> Iterator[tuple[str, Examiner]]:
    """One for each seeded fault that a small graph can expose."""
    for name, (function, _) in FAULTS_FOUR.items() if k == 4 else ():
        yield name, Examiner(Runner(target_of(function)), k=4)
    for fault in faults.FAULTS if k == 3 else ():
        if fault.smallest:
            program = faults.build(fault, Path(tempfile.mkdtemp(dir=folder)))
            yield fault.name, Examiner(Runner(target_of([program])))


def main(k: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        faulty = dict(examiners(k, folder))
        hidden, lines = set(faulty), []
        for m in SIZES:
            scores = [
                (g, {name for name, e in faulty.items() if e.examine(g, 1)})
                for g in candidates(m, k)
            ]
            graph, exposed = max(scores, key=lambda pair: (len(pair[1] & hidden), len(pair[1])))
            hidden -= exposed
            lines.append(" ".join(f"{u}-{v}" for u, v in graph.edges.tolist()))
        for examiner in faulty.values():
            examiner.runner.close()
    print(*reversed(lines), f"not exposed: {sorted(hidden)}", sep="\n")


if __name__ == "__main__":
    main(4 if sys.argv[1:] == ["4"] else 3)
