"""Races against other implementations. A ratio is their time over ours, unless it says else."""

import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np
from scipy.sparse import coo_array, csgraph

import aux3ecc
from aux3ecc.formats.writers import graph_text
from aux3ecc.graph import Graph, numbered
from aux3ecc.harness.graphs.edits import parts
from benchmarks.graphs import FAMILIES
from benchmarks.timing import AUX3ECC, agree, best, clock, own_clock, run, silence
from oracles import multipass

Row = dict[str, Any]


@dataclass
class Bench:
    sizes: list[int]
    files: list[str]
    peer: list[str]
    timed_peer: list[str]
    four_peers: list[list[str]]
    folder: Path  # for scratch files

    def graphs(self) -> Iterator[tuple[Row, Graph, int]]:
        """Each graph as the start of its row, with the rounds that it gets."""
        for m in self.sizes:
            for name, make in FAMILIES.items():
                yield {"graph": name, "edges": m}, make(m), 2 if m > 10**6 else 5
        for file in self.files:
            graph = aux3ecc.read(file)
            row = {"graph": Path(file).name, "edges": len(graph.edges)}
            yield row, numbered(graph.edges, graph.n), 5

    def stored(self, graph: Graph) -> Path:
        (path := self.folder / "graph.in").write_bytes(graph_text(graph.n, graph.edges))
        return path


def _scipy(graph: Graph) -> int:
    ones, (u, v) = np.ones(len(graph.edges), bool), graph.edges.T
    matrix = coo_array((ones, (u, v)), shape=(graph.n, graph.n)).tocsr()
    return int(csgraph.connected_components(matrix, directed=False)[0])


def in_memory(bench: Bench) -> Iterator[Row]:
    """In memory. Pairs are uncertified / certified."""
    for row, graph, rounds in bench.graphs():
        answer, peer = bench.folder / "answer", bench.timed_peer or bench.peer
        clocks = {
            "bare": clock(aux3ecc.decompose, graph.edges, graph.n, certify=False),
            "certified": clock(aux3ecc.decompose, graph.edges, graph.n),
            "scipy": clock(_scipy, graph),
        }
        if peer:
            how = own_clock if bench.timed_peer else silence
            clocks["peer"] = partial(how, peer, bench.stored(graph), answer)
        took = best(clocks, rounds)
        if _scipy(graph) != parts(graph).max() + 1:
            sys.exit("SciPy counts other connected parts")
        ours = took["bare"], took["certified"]
        row["aux3ecc, ms"] = tuple(1000 * seconds for seconds in ours)
        if peer:
            agree("the peer", graph, answer)
            row["times as fast as the peer"] = tuple(took["peer"] / seconds for seconds in ours)
        yield row | {"time over SciPy's": tuple(seconds / took["scipy"] for seconds in ours)}


def whole_process(bench: Bench) -> Iterator[Row]:
    """File to file, whole process. Triples are partition / answer / certified answer."""
    command = [*AUX3ECC, "decompose", "-", "--format", "in", "--to"]
    ours = {
        "partition": [*command, "partition", "--no-certify"],
        "answer": [*command, "answer", "--no-certify"],
        "certified": [*command, "answer"],
    }
    commands = ours | ({"peer": bench.peer} if bench.peer else {})
    for row, graph, _ in bench.graphs():
        source = bench.stored(graph)
        clocks = {name: clock(run, c, source, bench.folder / name) for name, c in commands.items()}
        took = best(clocks, 1 if len(graph.edges) > 10**6 else 2)
        for name in commands:
            agree(name, graph, bench.folder / name)
        row["aux3ecc, s"] = tuple(took[name] for name in ours)
        if bench.peer:
            row["times as fast as the peer"] = tuple(took["peer"] / took[name] for name in ours)
        yield row


def _networkx(graph: "nx.Graph[int]", found: list[Any]) -> None:
    found[:] = nx.k_edge_components(graph, 3, backend="networkx")


def interpreted(bench: Bench) -> Iterator[Row]:
    """Plain Python on both sides, uncertified: times as fast as each."""
    large, small = bench.sizes[0], min(500, bench.sizes[0] // 20)
    with patch.dict(os.environ, AUX3ECC_ENGINE="interpreted"):
        for name, make in FAMILIES.items():
            graph = make(large)
            pairs = [(u, v) for u, v in graph.edges.tolist()]
            simple = nx.Graph((u, v) for u, v in make(small).edges.tolist() if u != v)
            found: list[Any] = []
            clocks = {
                "large": clock(aux3ecc.decompose, graph.edges, graph.n, certify=False),
                "multipass": clock(multipass.solve, graph.n, pairs),
                "small": clock(aux3ecc.decompose, simple, certify=False),
            }
            took = best(clocks, 3) | best({"networkx": clock(_networkx, simple, found)}, 1)
            components, edges = multipass.solve(graph.n, pairs)
            agree("the multi-pass route", graph, components, edges=edges)
            agree("NetworkX", simple, found)  # type: ignore[arg-type]
            yield {
                "graph": name,
                f"multi-pass route, {large:,} edges": took["multipass"] / took["large"],
                f"NetworkX, about {small:,} edges": took["networkx"] / took["small"],
            }
