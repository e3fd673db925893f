"""Choose the small graphs that the gate's core sends alone: `python -m fuzz.choosing`.

At each size it takes the candidate that exposes the most seeded faults which are not yet exposed,
and of equals the one that exposes the most in all.
"""

import tempfile
from pathlib import Path
from random import Random

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import graph_of, shuffled, without_isolated
from aux3ecc.harness.graphs.planting import plant
from aux3ecc.harness.running.examiner import Examiner
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.targets import target_of
from fuzz import faults

SIZES = (22, 13, 8, 5, 3, 2, 1)
CANDIDATES = 400


def candidates(m: int) -> list[Graph]:
    random, below, found = np.random.default_rng(m), Random(m).randrange, list[Graph]()
    while len(found) < CANDIDATES:
        uniform = shapes.uniform(1 + below(m + 1), m, random)
        graph = graph_of(*plant(below, m + below(2))[:2]) if len(found) % 4 else uniform
        if len(graph.edges) == m and (graph.edges[:, 0] != graph.edges[:, 1]).any():
            found.append(shuffled(without_isolated(graph), random))
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        examiners = {
            fault.name: Examiner(
                Runner(target_of([faults.build(fault, Path(tempfile.mkdtemp(dir=folder)))]))
            )
            for fault in faults.FAULTS
            if fault.smallest is not None
        }
        hidden, lines = set(examiners), []
        for m in SIZES:
            scores = [
                (g, {k for k, e in examiners.items() if e.examine(g, 1)}) for g in candidates(m)
            ]
            graph, exposed = max(scores, key=lambda pair: (len(pair[1] & hidden), len(pair[1])))
            hidden -= exposed
            edges = " ".join(f"{u}-{v}" for u, v in graph.edges.tolist())
            lines.append(f'    "{edges}",  # {len(exposed)}')
    print("\n".join(reversed(lines)), f"\nnot exposed: {sorted(hidden)}")


if __name__ == "__main__":
    main()
