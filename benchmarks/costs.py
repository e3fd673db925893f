"""What aux3ecc costs by itself: memory, and growth with size."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import aux3ecc
from aux3ecc.formats.writers import WRITERS
from aux3ecc.graph import Graph
from benchmarks.graphs import ADVERSARIAL, FAMILIES
from benchmarks.peers import Bench, Row
from benchmarks.timing import THREADS, Pair, agree, best, clock

ROOT = Path(__file__).parent.parent


def footprint(bench: Bench, graph: Graph, job: int | str, threads: int) -> tuple[float, float]:
    """The seconds and peak bytes of a certified run in its own process. `job` is k, or a solver."""
    np.save(path := bench.folder / "edges.npy", graph.edges)
    command = [sys.executable, "-m", "benchmarks.footprint", str(path), str(graph.n), str(job)]
    environment = os.environ | {"AUX3ECC_THREADS": str(threads)}
    seconds, peak = subprocess.check_output(command, cwd=ROOT, env=environment).split()
    return float(seconds), float(peak)


def footprints(bench: Bench, graph: Graph, job: int | str) -> tuple[Pair, Pair]:
    """`footprint` on one thread and on all cores."""
    seconds, peak_bytes = np.transpose([footprint(bench, graph, job, count) for count in THREADS])
    return seconds, peak_bytes


def _memory_row(bench: Bench, name: str, m: int) -> Row:
    graph = FAMILIES[name](m)
    seconds, peak_bytes = footprints(bench, graph, 3)
    return {
        "graph": name,
        "edges": m,
        "vertices": graph.n,
        "seconds": seconds,
        "MB": peak_bytes / 1e6,
        "of 120 n + 80 m": peak_bytes / (120 * graph.n + 80 * len(graph.edges)),
    }


def memory(bench: Bench) -> Iterator[Row]:
    """Peak memory, certified. Pairs are one thread / all cores."""
    for m in bench.sizes[-2:]:
        for name in FAMILIES:
            yield _memory_row(bench, name, m)


def huge(bench: Bench) -> Iterator[Row]:
    """Ten times the largest size, certified. Pairs are one thread / all cores."""
    yield _memory_row(bench, "sparse random", 10 * bench.sizes[-1])


def _write(result: aux3ecc.Decomposition, kind: str, path: Path) -> None:
    # A fresh object, because a result keeps the groupings that a writer asks for.
    fresh = aux3ecc.Decomposition(result.graph, result.arrays, certified=True)
    with path.open("wb") as file:
        file.writelines(WRITERS[kind](fresh))


def growth(bench: Bench) -> Iterator[Row]:
    """Nanoseconds for each vertex and edge, certified on one thread, at each size in turn."""
    answer = bench.folder / "answer"
    for name, make in ADVERSARIAL.items():
        costs = []
        for graph in map(make, bench.sizes):
            _write(result := aux3ecc.decompose(graph), "answer", answer)
            clocks = {
                "decompose": clock(aux3ecc.decompose, graph),
                "verify": clock(agree, "aux3ecc", graph, answer),
                "JSON writer": clock(_write, result, "json", bench.folder / "json"),
            }
            size = graph.n + len(graph.edges)
            costs.append({k: 1e9 * seconds / size for k, seconds in best(clocks, 1).items()})
        yield {"graph": name} | {k: tuple(cost[k] for cost in costs) for k in costs[0]}
