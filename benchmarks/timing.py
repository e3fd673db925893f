"""Clocks for calls and for processes, and the check that peers gave the true answer."""

import re
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import aux3ecc
from aux3ecc.graph import Graph
from aux3ecc.support.limits import cores
from aux3ecc.support.threads import using_threads

AUX3ECC = [sys.executable, "-m", "aux3ecc"]
Clock = Callable[[], float]  # does the work once, and returns its seconds
Pair = NDArray[np.float64]  # a figure for one thread, and one for all cores
THREADS = (1, cores())


def clock(call: Callable[..., Any], *args: Any, **options: Any) -> Clock:
    def seconds() -> float:
        start = time.perf_counter()
        call(*args, **options)
        return time.perf_counter() - start

    return seconds


def thread_clocks(name: str, once: Clock) -> dict[str, Clock]:
    """A clock for each of THREADS. `pair` finds their times again by this name."""

    def seconds(count: int) -> float:
        with using_threads(count):
            return once()

    return {f"{name}, {count}": partial(seconds, count) for count in THREADS}


def command_clocks(name: str, args: Sequence[str], source: Path, answer: Path) -> dict[str, Clock]:
    """`thread_clocks` for a whole command of aux3ecc."""
    return {
        f"{name}, {count}": clock(run, [*AUX3ECC, *args, f"--threads={count}"], source, answer)
        for count in THREADS
    }


def pair(times: Mapping[str, float], name: str) -> Pair:
    return np.array([times[f"{name}, {count}"] for count in THREADS])


def best(clocks: Mapping[str, Clock], rounds: int) -> dict[str, float]:
    """The least time of each. They take turns, so that a busy spell slows them all.

    A turn is two runs, since the first pays for the caches and pages that another left cold.
    """
    times = [{name: min(once(), once()) for name, once in clocks.items()} for _ in range(rounds)]
    return {name: min(row[name] for row in times) for name in clocks}


def run(command: Sequence[str], source: Path, answer: Path) -> str:
    """Run a program from file to file, and return its stderr."""
    with source.open("rb") as stdin, answer.open("wb") as stdout:
        done = subprocess.run(command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE)
    if done.returncode:
        sys.exit(f"{' '.join(command)} ended with {done.returncode}: {done.stderr[-500:]!r}")
    return done.stderr.decode(errors="replace")


def own_clock(command: Sequence[str], source: Path, answer: Path) -> float:
    """The time that a program reports for itself."""
    if not (match := re.search(r"seconds (\S+)", run(command, source, answer))):
        sys.exit("--timed-peer must print `seconds X` on stderr")
    return float(match[1])


def silence(command: Sequence[str], source: Path, answer: Path) -> float:
    """The time from the end of a program's input to the start of its output."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdin and child.stdout
        with child.stdin:
            child.stdin.write(source.read_bytes())
        start, first = time.perf_counter(), child.stdout.read(1)
        seconds = time.perf_counter() - start
        answer.write_bytes(first + child.stdout.read())
    return seconds


def agree(who: str, graph: Graph, claim: Any, **options: Any) -> None:
    if not (verdict := aux3ecc.verify(graph, claim, **options)):
        sys.exit(f"the answer of {who} is wrong, so its time means nothing:\n{verdict}")
