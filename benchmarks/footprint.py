"""Certify the edge array in a .npy file, and print the seconds and the bytes that it took.

A process of its own, because peak memory never falls. The peak includes the edge array, and
leaves out Python, NumPy and LLVM. It is read from /proc, so this needs Linux.
"""

import re
import sys
from pathlib import Path

import numpy as np

import aux3ecc
from aux3ecc import native
from benchmarks.families import make
from benchmarks.timing import clock


def _status(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


if __name__ == "__main__":
    native.prefer_compiled()
    aux3ecc.components(make("tubes", 500), k := int(sys.argv[3]))  # loads every kernel
    idle = _status("VmRSS")
    seconds = clock(aux3ecc.components, np.load(sys.argv[1]), k, int(sys.argv[2]))()
    print(seconds, _status("VmHWM") - idle)
