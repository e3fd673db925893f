"""Certify the edge array in a .npy file, and print the seconds and the bytes that it took.

The arguments are the file, the number of vertices, and either k or the solver `cuts` or `augment`.

A process of its own, because peak memory never falls. The peak includes the edge array, and
leaves out Python, NumPy and LLVM. It is read from /proc, so this needs Linux.
"""

import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import aux3ecc
from aux3ecc import native
from benchmarks.families import make
from benchmarks.timing import clock

SOLVERS: dict[str, Callable[..., object]] = {
    "cuts": aux3ecc.cuts,
    "augment": partial(aux3ecc.augment, k=4),
}


def status(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


if __name__ == "__main__":
    native.prefer_compiled()
    path, n, job = sys.argv[1:]
    solve = SOLVERS.get(job) or partial(aux3ecc.components, k=int(job))
    solve(make("tubes", 500))  # loads every kernel
    idle = status("VmRSS")
    seconds = clock(solve, np.load(path), n=int(n))()
    print(seconds, status("VmHWM") - idle)
