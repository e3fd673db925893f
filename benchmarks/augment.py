"""Finding the fewest new edges: against `components`, and against NetworkX."""

import multiprocessing
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import aux3ecc
from aux3ecc.graph import Graph, from_numbers
from benchmarks.costs import footprint
from benchmarks.families import HARD, make
from benchmarks.graphs import ADVERSARIAL, FAMILIES
from benchmarks.peers import Bench, Row
from benchmarks.timing import THREADS, best, clock

NETWORKX_SECONDS = 120  # after which it is stopped


def augment(bench: Bench) -> Iterator[Row]:
    """`augment` over `components`, both certified, on all cores, at the last size but one."""
    m = bench.sizes[-2:][0]
    for_four = {f"{name} (for k = 4)": partial(make, name) for name in HARD}
    for name, family in (FAMILIES | for_four | ADVERSARIAL).items():
        graph = family(m)
        row: Row = {"graph": name}
        for k in (1, 2, 3, 4):
            clocks = {f.__name__: clock(f, graph, k) for f in (aux3ecc.augment, aux3ecc.components)}
            took = best(clocks, rounds=bench.repeat)
            row[f"k = {k}"] = took["augment"] / took["components"]
        row["new edges for k = 4"] = len(aux3ecc.augment(graph, 4, certify=False).added_edges)
        yield row


def augment_memory(bench: Bench) -> Iterator[Row]:
    """Peak bytes for each edge of a certified `augment` for k = 4, at the last two sizes."""
    for name, family in FAMILIES.items():
        peaks = {
            m: footprint(bench, family(m), "augment", THREADS[-1])[1] for m in bench.sizes[-2:]
        }
        yield {"graph": name} | {f"{m:,} edges": peak / m for m, peak in peaks.items()}


def augment_networks(bench: Bench) -> Iterator[Row]:
    """The new edges for FILES, against NetworkX. Both get the graph without parallel edges."""
    for path in bench.files:
        read = aux3ecc.read(path)
        simple = nx.empty_graph(read.n)
        simple.add_edges_from((u, v) for u, v in read.edges.tolist() if u != v)
        graph = from_numbers(np.array(simple.edges), read.n)
        for k in (2, 3, 4):
            ours = best({"ours": clock(aux3ecc.augment, graph, k)}, rounds=1)["ours"]
            theirs = _in_networkx(simple, k)
            yield {
                "graph": Path(path).name,
                "k": f"{k}",
                "new edges": f"{len(aux3ecc.augment(graph, k).added):,}",
                "ms": 1000 * ours,
                "in NetworkX": f"{theirs[0]:,}" if theirs else "stopped",
                "its ms": 1000 * theirs[1] if theirs else f"over {1000 * NETWORKX_SECONDS:,}",
                "length with coordinates, over that without": _shortening(read, k),
            }


def _in_networkx(graph: "nx.Graph[int]", k: int) -> tuple[int, float] | None:
    """Its number of edges and its seconds, or None if it takes too long."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(_time_networkx, (graph, k)).get(NETWORKX_SECONDS)
        except multiprocessing.TimeoutError:
            return None


def _time_networkx(graph: "nx.Graph[int]", k: int) -> tuple[int, float]:
    start = time.perf_counter()
    return len(list(nx.k_edge_augmentation(graph, k))), time.perf_counter() - start


def _shortening(graph: Graph, k: int) -> float | str:
    """Without coordinates, the ends are paired by chance."""
    short = aux3ecc.augment(graph, k)
    if short.places is None or not short.length:
        return ""
    by_chance = aux3ecc.augment(replace(graph, attributes={}), k).added_edges
    return short.length / float(short.places.lengths(*by_chance.T).sum())
