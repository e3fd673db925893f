"""Finding all cuts of up to three edges, asking about them, and what NetworkX would take."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

import aux3ecc
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import EdgeIds, Floats
from benchmarks.costs import footprints
from benchmarks.families import HARD, make
from benchmarks.peers import Bench, Row
from benchmarks.timing import AUX3ECC, best, clock, pair, run, thread_clocks

SAMPLED_PAIRS = 500  # NetworkX is timed on these, since all pairs would take it hours


def _random_sets(m: int, count: int, size: int) -> EdgeIds:
    """Return `count` rows, each of `size` different edges."""
    drawn = np.sort(np.random.default_rng(0).integers(0, m - size + 1, (count, size)), axis=1)
    return drawn + np.arange(size)


def _time_of_queries(graph: Graph, edge_sets: EdgeIds) -> float:
    """Ask a fresh structure, so that the index which it builds on first use is counted."""
    return clock(aux3ecc.cuts(graph).splits, edge_sets)()


def cuts(bench: Bench) -> Iterator[Row]:
    """All cuts at the last size but one, with a query per edge. Pairs: one thread / all cores."""
    m = bench.sizes[-2:][0]
    for name in HARD:
        graph = make(name, m)
        triples = _random_sets(len(graph.edges), m, 3)
        took = best(
            {
                **thread_clocks("build", clock(aux3ecc.cuts, graph.edges, n=graph.n)),
                **thread_clocks("k = 4", clock(aux3ecc.components, graph.edges, 4, n=graph.n)),
                "queries": partial(_time_of_queries, graph, triples),
            },
            rounds=1,
        )
        _, peak_bytes = footprints(bench, graph, "cuts")
        yield {
            "graph": name,
            "build, s": pair(took, "build"),
            "build over certified k = 4": pair(took, "build") / pair(took, "k = 4"),
            "queries on one thread, s": took["queries"],
            "peak bytes per edge": peak_bytes / len(graph.edges),
        }


def weights(bench: Bench) -> Iterator[Row]:
    """What weights add to finding the cuts and the worst of each size, on all cores."""
    m = bench.sizes[-2:][0]
    table, answer = bench.folder / "loads.csv", bench.folder / "answer"
    for name in HARD:
        graph, rng = make(name, m), np.random.default_rng(0)
        loads = rng.exponential(20, graph.n).round(2)
        source = bench.stored(graph)
        table.write_text("bus,load\n" + "".join(map("{},{}\n".format, range(graph.n), loads)))
        command = [*AUX3ECC, "cuts", "--format=in", "-"]
        took = best(
            {
                "call": clock(_worst_of_each_size, graph, None),
                "weighted call": clock(_worst_of_each_size, graph, loads),
                "command": clock(run, command, source, answer),
                "weighted command": clock(run, [*command, f"--weights={table}"], source, answer),
            },
            rounds=2 * bench.repeat,
        )
        yield {
            "graph": name,
            "in memory, s": took["call"],
            "with an array, times as long": took["weighted call"] / took["call"],
            "command, s": took["command"],
            "with a CSV, times as long": took["weighted command"] / took["command"],
        }


def _worst_of_each_size(graph: Graph, loads: Floats | None) -> None:
    found = aux3ecc.cuts(graph, weights=loads)
    for size in (1, 2, 3):
        found.largest(size, 3)


def outages(bench: Bench) -> Iterator[Row]:
    """Every pair of edges in FILES, on one thread, against removing and testing in NetworkX."""
    for path in bench.files:
        graph = aux3ecc.read(path)
        m = len(graph.edges)
        sample = _random_sets(m, SAMPLED_PAIRS, 2)
        if _remove_and_test(graph, sample) != aux3ecc.cuts(graph).splits(sample).tolist():
            sys.exit(f"NetworkX and aux3ecc disagree on {path}")
        took = best(
            {
                "ours": clock(lambda g: list(aux3ecc.cuts(g, max_size=2)), graph),
                "sample": clock(_remove_and_test, graph, sample),
            },
            rounds=1,
        )
        n_pairs = m * (m - 1) // 2
        estimate = took["sample"] / SAMPLED_PAIRS * n_pairs
        yield {
            "graph": Path(path).name,
            "pairs": n_pairs,
            "aux3ecc lists the cuts, ms": 1000 * took["ours"],
            "NetworkX for one pair, ms": 1000 * took["sample"] / SAMPLED_PAIRS,
            "for all pairs, estimated, s": estimate,
            "ratio": estimate / took["ours"],
        }


def _remove_and_test(graph: Graph, edge_sets: EdgeIds) -> list[bool]:
    """Return whether each set splits the graph, in the way that users of NetworkX find out."""
    keyed_edges = [(u, v, edge_id) for edge_id, (u, v) in enumerate(graph.edges.tolist())]
    network: Any = nx.empty_graph(graph.n, nx.MultiGraph)
    network.add_edges_from(keyed_edges)
    n_parts = nx.number_connected_components(network)
    answers = []
    for edge_set in edge_sets.tolist():
        removed = [keyed_edges[edge_id] for edge_id in edge_set]
        network.remove_edges_from(removed)
        answers.append(nx.number_connected_components(network) > n_parts)
        network.add_edges_from(removed)
    return answers
