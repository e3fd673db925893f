"""Implementations that misbehave, or behave in unusual ways, for the gate to be tried on."""

import os
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

from examples.three_ecc import solve


def partition(n, edges):
    print("noise on stdout")
    return map(set, solve(n, edges)[0])


def labels(edges, n):
    label = {v: c for c, members in enumerate(solve(n, edges)[0]) for v in members}
    return [label[v] for v in range(n)]


def logs(n, edges):
    with open("log", "a") as log:
        print([n, list(map(list, edges))], file=log)
    return solve(n, edges)


def has_component(n, edges, size):
    return max(map(len, solve(n, edges)[0])) >= size


def splits(n, edges):
    return [[v] for v in range(n)] if has_component(n, edges, 3) else solve(n, edges)


def loses_an_edge(n, edges):
    components, inside = solve(n, edges)
    return components, inside[1:]


def returns_nothing(n, edges):
    return None


def raises(n, edges):
    if has_component(n, edges, 2):
        raise KeyError("\x1b[2J <boom>")
    return solve(n, edges)


def dies(n, edges):
    if has_component(n, edges, 2):
        os.kill(os.getpid(), signal.SIGKILL)
    return solve(n, edges)


def hangs(n, edges):
    while has_component(n, edges, 2):
        time.sleep(1)
    return solve(n, edges)


def flakes(n, edges):
    with open("calls", "a") as calls:
        calls.write(".")
    return splits(n, edges) if Path("calls").stat().st_size % 2 else solve(n, edges)


def splits_then_stalls(n, edges):
    """Stalls once the shrinking has begun."""
    if has_component(n, edges, 3):
        with open("calls", "a") as calls:
            calls.write(".")
        if Path("calls").stat().st_size > 4:
            Path("stalled").write_text(str(os.getpid()))
            time.sleep(100)
    return splits(n, edges)


def stalls(n, edges):
    Path("stalled").write_text(str(os.getpid()))
    time.sleep(100)


def kills_its_parent_once(n, edges):
    """The parent is a job or a Dask worker. Only a child of the test itself is ever killed."""
    if len(edges) > 50 and not Path("killed").exists():
        parent = os.getppid()
        grandparent = subprocess.check_output(["ps", "-o", "ppid=", "-p", str(parent)], text=True)
        assert grandparent.strip() == os.environ["TEST_PID"]
        with suppress(FileExistsError):
            Path("killed").touch(exist_ok=False)
            os.kill(parent, signal.SIGKILL)
    return solve(n, edges)


CALLS = []
MODE = "old"


def wrong_at_first(n, edges):
    CALLS.append(n)
    return splits(n, edges) if len(CALLS) == 1 else solve(n, edges)


def wrong_later(n, edges):
    CALLS.append(n)
    return splits(n, edges) if len(CALLS) > 1 else solve(n, edges)


def by_mode(n, edges):
    return solve(n, edges) if MODE == "old" else splits(n, edges)


def hangs_now_and_then(n, edges):
    """Once on each of three graphs of the core, and never when the run is repeated."""
    if len(edges) in (5, 8, 13):
        with suppress(FileExistsError):
            Path(f"hung-{len(edges)}").touch(exist_ok=False)
            time.sleep(100)
    return solve(n, edges)


def wrong_from_call_30(n, edges):
    CALLS.append(n)
    return solve(n, edges) if len(CALLS) < 30 else []


def refusing(refuses):
    def function(n, edges):
        assert not refuses(n, edges)
        return solve(n, edges)

    return function


def is_connected(n, edges):
    return len(solve(n, 3 * edges)[0]) == 1


no_loops = refusing(lambda n, edges: any(u == v for u, v in edges))
no_parallels = refusing(lambda n, edges: len({frozenset(edge) for edge in edges}) < len(edges))
no_parts = refusing(lambda n, edges: not is_connected(n, edges))
no_bridges = refusing(lambda n, edges: len(solve(n, 2 * edges)[0]) > len(solve(n, 3 * edges)[0]))
needs_edges = refusing(lambda n, edges: not edges)
no_size = refusing(lambda n, edges: len(edges) > 50)
no_loops_or_large = refusing(lambda n, e: len(e) > 50 or any(u == v for u, v in e))
no_loops_or_parts = refusing(lambda n, e: any(u == v for u, v in e) or not is_connected(n, e))


def from_one(n, edges):
    assert all(u and v for u, v in edges)
    components, _ = solve(n, [(u - 1, v - 1) for u, v in edges])
    return [[v + 1 for v in members] for members in components]


def no_singletons(n, edges):
    return [members for members in solve(n, edges)[0] if len(members) > 1]
