"""The benchmark runs, and refuses a peer that is wrong. No time is asserted."""

import shlex
import subprocess
import sys

import pytest

from aux3ecc import read
from benchmarks.graphs import FAMILIES
from benchmarks.reading import WRITERS
from tests.support import EXAMPLE, NEEDS_LEAN, ROOT

SEGMENTS = {"graph.gfa": {"gfa": "segments"}}  # GFA counts a repeated link once.


def benchmark(*args):
    command = [sys.executable, "-m", "benchmarks", "--edges=1000", *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT)


@pytest.mark.slow
def test_it_prints_a_row_for_each_graph(build):
    names = ("in_memory", "routes", "growth", "four", "lists", "cuts", "weights", "outages")
    sections = [f"--only={name}" for name in names]
    done = benchmark("--peer", shlex.quote(str(build())), *sections, EXAMPLE)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("| planted cactus |") == 3 and "| network.csv | 13 |" in done.stdout
    assert done.stdout.count("| tubes |") == 3 and "| network.csv | 78 |" in done.stdout


@pytest.mark.slow
def test_augment_gets_a_row_for_each_graph():
    done = benchmark(*(f"--only=augment{part}" for part in ("", "_memory", "_networks")), EXAMPLE)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("| planted cactus |") == 2 and done.stdout.count("network.csv") == 3


class TestWithLean:
    pytestmark = NEEDS_LEAN

    def test_the_verified_checker_gets_a_row_for_each_graph(self):
        done = benchmark("--only=lean")
        assert done.returncode == 0, done.stderr
        assert "| planted cactus | 3 |" in done.stdout and "| tubes | 4 |" in done.stdout


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_holds_the_graph_that_is_timed(file, name):
    graph = FAMILIES["sparse random"](1000)
    found = read(file(name, WRITERS[name](graph)), reciprocal="keep", **SEGMENTS.get(name, {}))
    assert len(found.edges) == pytest.approx(len(graph.edges), abs=5 if name in SEGMENTS else 0)


def test_a_wrong_peer_gets_no_time():
    done = benchmark("--only=in_memory", "--peer", "sh -c 'cat >/dev/null; echo 1 1 0'")
    assert done.returncode == 1 and "the answer of the peer is wrong" in done.stderr


@pytest.mark.parametrize("m", [500, 5000])
@pytest.mark.parametrize("family", FAMILIES)
def test_a_graph_has_about_the_edges_that_its_row_states(family, m):
    assert len(FAMILIES[family](m).edges) == pytest.approx(m, rel=0.15)
