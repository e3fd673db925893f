"""What the verified checker costs, beside the NumPy checkers."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from aux3ecc.engine.components import certified_result
from aux3ecc.graph import Graph
from aux3ecc.results.base import certificate_of
from aux3ecc.support.oracles import certificate as for_three
from aux3ecc.support.oracles import cut_tree as for_four
from aux3ecc.verification.lean import encode, program
from benchmarks.families import HARD, make
from benchmarks.graphs import ADVERSARIAL, FAMILIES
from benchmarks.peers import Bench, Row
from benchmarks.timing import clock

# A child's peak memory starts at its parent's, so a small process must stand in between.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, 1024 * used.ru_maxrss)
"""


def _footprint(graph: Graph, k: int) -> tuple[float, float, float]:
    """The verified checker's seconds of CPU and peak bytes, and the NumPy checker's seconds."""
    certificate = certificate_of(certified_result(graph, k, prove_tree=True))
    command = [sys.executable, "-c", MEASURE, str(program())]
    said = subprocess.check_output(command, input=encode(graph, k, certificate))
    seconds, peak_bytes = map(float, said.split())
    find_error = for_three.find_error if k == 3 else for_four.find_error
    return seconds, peak_bytes, clock(find_error, graph.n, graph.edges, certificate)()


def lean(bench: Bench) -> Iterator[Row]:
    """The verified checker, at the last size but one. For k = 4 it checks the cut tree too."""
    if not shutil.which("lake"):
        print("Skipped: `lake` is not on the path.")
        return
    m = bench.sizes[-2:][0]  # or the only one
    jobs = [(name, 3, family) for name, family in (FAMILIES | ADVERSARIAL).items()]
    jobs += [(name, 4, partial(make, name)) for name in HARD]
    for name, k, family in jobs:
        seconds, peak_bytes, numpy_seconds = _footprint(family(m), k)
        yield {
            "graph": name,
            "k": str(k),
            "seconds of CPU": seconds,
            "peak GB": peak_bytes / 1e9,
            "time over NumPy's": seconds / numpy_seconds,
            "over its time on a tenth": seconds / _footprint(family(max(m // 10, 1000)), k)[0],
        }
