"""4-edge-connected components, beside a peer that times itself."""

import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean

import numpy as np

import aux3ecc
from benchmarks.costs import footprint
from benchmarks.families import HARD, make
from benchmarks.peers import Bench, Row
from benchmarks.timing import best, clock


def _own_time(command: list[str], graph: str, answer: str) -> float:
    """Its answer is not checked: the public programs are wrong on some graphs."""
    said = subprocess.run([*command, graph, answer], capture_output=True, text=True).stdout
    if not (match := re.search(r"total time: (\S+)", said)):
        sys.exit("--four-peer GRAPH ANSWER must print `total time: X`")
    return float(match[1])


def four(bench: Bench) -> Iterator[Row]:
    """k = 4, in memory, at the last size but one. Pairs are uncertified / certified."""
    small, large = bench.sizes[-2:][0], bench.sizes[-1]
    ratios = []
    for name in HARD:
        graph, larger = make(name, small), make(name, large)
        clocks = {
            str(c): clock(aux3ecc.components, graph.edges, 4, graph.n, c) for c in (False, True)
        }
        files = str(bench.stored(graph)), str(bench.folder / "answer")
        peers = {f"peer {i}": partial(_own_time, c, *files) for i, c in enumerate(bench.four_peers)}
        took = best(clocks | peers, 1)
        ours = np.array([took["False"], took["True"]])
        row: Row = {"graph": name, "aux3ecc, s": tuple(ours)}
        if peers:
            ratios.append(min(took[peer] for peer in peers) / ours)
            row["times as fast as the peer"] = tuple(ratios[-1])
        bare, proved = (
            clock(aux3ecc.components, larger.edges, 4, larger.n, False)(),
            footprint(bench, larger, 4),
        )
        row[f"time at {large:,} over that"] = tuple([bare, proved["seconds"]] / ours)
        yield row | {"GB there": proved["MB"] / 1000}
    if ratios:
        means = tuple(map(geometric_mean, zip(*ratios, strict=True)))
        yield dict.fromkeys([*row, "GB there"], "") | {
            "graph": "geometric mean",
            "times as fast as the peer": means,
        }
