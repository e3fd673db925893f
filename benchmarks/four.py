"""4-edge-connected components, beside a peer that times itself."""

import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import aux3ecc
from benchmarks.costs import footprints
from benchmarks.families import HARD, make
from benchmarks.peers import RATIO, Bench, Row, mean_row
from benchmarks.timing import best, clock, pair, thread_clocks


def _own_time(command: list[str], graph: str, answer: str) -> float:
    """Its answer is not checked: the public programs are wrong on some graphs."""
    said = subprocess.run([*command, graph, answer], capture_output=True, text=True).stdout
    if not (match := re.search(r"total time: (\S+)", said)):
        sys.exit("--four-peer GRAPH ANSWER must print `total time: X`")
    return float(match[1])


def four(bench: Bench) -> Iterator[Row]:
    """k = 4, certified, at the last size but one. Pairs are one thread / all cores."""
    small, large = bench.sizes[-2:][0], bench.sizes[-1]
    rows = []
    for name in HARD:
        graph = make(name, small)
        solve = partial(aux3ecc.components, graph.edges, 4, n=graph.n)
        clocks = thread_clocks("certified", clock(solve))
        clocks |= thread_clocks("bare", clock(solve, certify=False))
        files = str(bench.stored(graph)), str(bench.folder / "answer")
        peers = {f"peer {i}": partial(_own_time, c, *files) for i, c in enumerate(bench.four_peers)}
        took = best(clocks | peers, rounds=2 * bench.repeat)
        ours = pair(took, "certified")
        row: Row = {"graph": name, "aux3ecc, s": ours}
        if peers:
            theirs = min(took[peer] for peer in peers)
            row |= {RATIO: theirs / ours, "without the proof": theirs / pair(took, "bare")}
        seconds, peak_bytes = footprints(bench, make(name, large), 4)
        row |= {f"time at {large:,} over that": seconds / ours, "GB there": peak_bytes / 1e9}
        rows.append(row)
        yield row
    if bench.four_peers:
        yield mean_row(rows, [RATIO, "without the proof"])
