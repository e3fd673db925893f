"""Races against other implementations. A ratio is their time over ours, unless it says else."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csgraph
from scipy.stats import gmean

import aux3ecc
from aux3ecc.formats.writers.plain_text import graph_bytes
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.harness.graphs.edits import connected_labels
from benchmarks.graphs import FAMILIES
from benchmarks.timing import (
    AUX3ECC,
    agree,
    best,
    clock,
    command_clocks,
    own_clock,
    pair,
    run,
    silence,
    thread_clocks,
)

Row = dict[str, Any]
RATIO = "times as fast as the peer"  # the heading of a column


@dataclass
class Bench:
    sizes: list[int]
    files: list[str]
    peer: list[str]
    timed_peer: list[str]
    baseline: list[str]  # the command of another version of aux3ecc
    four_peers: list[list[str]]
    folder: Path  # for scratch files
    repeat: int = 1  # multiplies the rounds of each race against a peer

    def graphs(self) -> Iterator[tuple[Row, Graph, int]]:
        """Each graph as the start of its row, with the rounds that it gets."""
        for m in self.sizes:
            for name, make in FAMILIES.items():
                yield {"graph": name, "edges": m}, make(m), 2 if m > 10**6 else 5
        for file in self.files:
            graph = aux3ecc.read(file)
            row = {"graph": Path(file).name, "edges": len(graph.edges)}
            yield row, from_numbers(graph.edges, graph.n), 5

    def stored(self, graph: Graph) -> Path:
        (path := self.folder / "graph.in").write_bytes(graph_bytes(graph.n, graph.edges))
        return path


def _scipy(graph: Graph) -> int:
    ones, (u, v) = np.ones(len(graph.edges), bool), graph.edges.T
    matrix = coo_array((ones, (u, v)), shape=(graph.n, graph.n)).tocsr()
    return int(csgraph.connected_components(matrix, directed=False)[0])


def in_memory(bench: Bench) -> Iterator[Row]:
    """In memory, certified. Pairs are one thread / all cores, and other figures for one thread."""
    for row, graph, rounds in bench.graphs():
        answer, peer = bench.folder / "answer", bench.timed_peer or bench.peer
        clocks = {
            "bare": clock(aux3ecc.decompose, graph.edges, n=graph.n, certify=False),
            **thread_clocks("certified", clock(aux3ecc.decompose, graph.edges, n=graph.n)),
            "scipy": clock(_scipy, graph),
        }
        if peer:
            how = own_clock if bench.timed_peer else silence
            clocks["peer"] = partial(how, peer, bench.stored(graph), answer)
        took = best(clocks, rounds * bench.repeat)
        if _scipy(graph) != connected_labels(graph).max() + 1:
            sys.exit("SciPy counts other connected components")
        ours = pair(took, "certified")
        row["aux3ecc, ms"] = 1000 * ours
        if peer:
            agree("the peer", graph, answer)
            row |= {RATIO: took["peer"] / ours, "without the proof": took["peer"] / took["bare"]}
        yield row | {"time over SciPy's": ours / took["scipy"]}


def whole_process(bench: Bench) -> Iterator[Row]:
    """From a .in file to a certified partition. Pairs are one thread / all cores."""
    (least := bench.folder / "least.in").write_text("2 1\n0 1\n")
    start_up = [*AUX3ECC, "decompose", str(least), "--to", "partition"]
    our_answer, their_answer = bench.folder / "ours", bench.folder / "theirs"
    rows = []
    for row, graph, rounds in bench.graphs():
        source = bench.stored(graph)
        args = ["decompose", str(source), "--to", "partition"]
        clocks = command_clocks("aux3ecc", args, source, our_answer)
        clocks["start-up"] = clock(run, start_up, least, bench.folder / "least")
        if bench.peer:
            clocks["peer"] = clock(run, bench.peer, source, their_answer)
        took = best(clocks, rounds * bench.repeat)
        agree("aux3ecc", graph, our_answer)
        ours = pair(took, "aux3ecc")
        row |= {"aux3ecc, s": ours, "on two vertices, s": took["start-up"]}
        if bench.peer:
            agree("the peer", graph, their_answer)
            row[RATIO] = took["peer"] / ours
        rows.append(row)
        yield row
    for m in bench.sizes if bench.peer else []:
        generated = [row for row in rows if row["edges"] == m and row["graph"] in FAMILIES]
        yield mean_row(generated, [RATIO]) | {"edges": m}


def mean_row(rows: list[Row], columns: list[str]) -> Row:
    """A row with the geometric mean of each of these columns, and blanks in the others."""
    means = {name: gmean([row[name] for row in rows]) for name in columns}
    return dict.fromkeys(rows[0], "") | {"graph": "geometric mean"} | means
