"""Functions for the gate to test. Each is the Python example, with a fault or an unusual habit.

They run in a worker process, in the test's folder. Those that must tell the test something, or
remember it when the worker restarts, use a file there.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from examples.three_ecc import solve

LONGER_THAN_ANY_TEST = 100  # seconds


def has_component(n, edges, size):
    """Whether some component has at least `size` vertices."""
    components, _ = solve(n, edges)
    return max(map(len, components)) >= size


def is_disconnected(n, edges):
    # With each edge tripled, the 3-edge-connected components are the connected components.
    components, _ = solve(n, 3 * edges)
    return len(components) != 1


def has_bridge(n, edges):
    # With each edge doubled, they are the 2-edge-connected components.
    two_edge_connected, _ = solve(n, 2 * edges)
    connected, _ = solve(n, 3 * edges)
    return len(two_edge_connected) > len(connected)


def has_self_loop(n, edges):
    return any(u == v for u, v in edges)


def has_parallel_edges(n, edges):
    return len({frozenset(edge) for edge in edges}) < len(edges)


def is_large(n, edges):
    return len(edges) > 50


def count_call():
    """Add this call to the file `calls`, and return how many that has."""
    with open("calls", "a") as calls:
        calls.write(".")
    return Path("calls").stat().st_size


def is_first_time(event):
    """True only for the first process that asks about this event. It leaves a file of that name."""
    try:
        Path(event).touch(exist_ok=False)
    except FileExistsError:
        return False
    return True


# Right answers, in the various forms that the gate accepts.


def partition(n, edges):
    print("noise on stdout")
    components, _ = solve(n, edges)
    return map(set, components)


def labels(n, edges):
    components, _ = solve(n, edges)
    label = {v: i for i, members in enumerate(components) for v in members}
    return [label[v] for v in range(n)]


def logs(n, edges):
    """Writes each graph to the file `log`, as a line of JSON."""
    with open("log", "a") as log:
        print([n, list(map(list, edges))], file=log)
    return solve(n, edges)


def from_one(n, edges):
    assert all(u != 0 and v != 0 for u, v in edges)
    components, _ = solve(n, [(u - 1, v - 1) for u, v in edges])
    return [[v + 1 for v in members] for members in components]


def mapping(n, edges):
    """Its labels are no integers, and its keys are not in order."""
    components, _ = solve(n, edges)
    return {v: frozenset(members) for members in reversed(components) for v in members}


def bridges(n, edges):
    label = labels(n, 2 * edges)  # with each edge doubled, these are the components for k = 2
    return ((v, u) for u, v in edges if label[u] != label[v])


# Wrong answers and crashes.


def bridges_of_simple_graph(n, edges):
    return bridges(n, list({(min(edge), max(edge)) for edge in edges}))


def recurses(n, edges):
    def descend(depth):
        return descend(depth - 1) if depth else solve(n, edges)

    sys.setrecursionlimit(100)
    return descend(2 * len(edges) - 40 if len(edges) > 20 else 0)


def briefly_takes_40m(n, edges):
    if has_component(n, edges, 2):
        assert b"x" * (40 << 20)
    return solve(n, edges)


def splits(n, edges):
    """Wrong exactly when a component has three vertices or more."""
    if has_component(n, edges, 3):
        return [[v] for v in range(n)]
    return solve(n, edges)


def prints_and_splits(n, edges):
    print(n)
    return splits(n, edges)


def loses_an_edge(n, edges):
    components, subgraph_edges = solve(n, edges)
    return components, subgraph_edges[1:]


def no_singletons(n, edges):
    components, _ = solve(n, edges)
    return [members for members in components if len(members) > 1]


def returns_nothing(n, edges):
    return None


def raises(n, edges):
    if has_component(n, edges, 2):
        raise KeyError("\x1b[2J <boom>")  # a terminal and XML would both act on this text
    return solve(n, edges)


def dies(n, edges):
    if has_component(n, edges, 2):
        os.kill(os.getpid(), signal.SIGKILL)
    return solve(n, edges)


def flakes(n, edges):
    """Behaves like `splits` in every second call."""
    if count_call() % 2 == 1:
        return splits(n, edges)
    return solve(n, edges)


def kills_its_parent_once(n, edges):
    """The parent is a job or a Dask worker. Only a child of the test itself is ever killed."""
    if len(edges) > 2 and not Path("killed").exists():
        parent = os.getppid()
        grandparent = subprocess.check_output(["ps", "-o", "ppid=", "-p", str(parent)], text=True)
        assert grandparent.strip() == os.environ["TEST_PID"]
        if is_first_time("killed"):
            os.kill(parent, signal.SIGKILL)
    return solve(n, edges)


# Hangs.


def hangs_once(n, edges):
    if is_first_time("hung"):
        time.sleep(LONGER_THAN_ANY_TEST)
    return solve(n, edges)


def stalls(n, edges):
    """Writes its process id to the file `stalled`, and waits to be interrupted."""
    Path("stalled").write_text(str(os.getpid()))
    time.sleep(LONGER_THAN_ANY_TEST)


def splits_then_stalls(n, edges):
    """Is wrong four times and then stalls, by which time the shrinking has begun."""
    if has_component(n, edges, 3) and count_call() > 4:
        stalls(n, edges)
    return splits(n, edges)


# Faults that depend on the state of the process.

CALLS = []
MODE = "old"  # a test patches this


def wrong_at_first(n, edges):
    CALLS.append(n)
    return splits(n, edges) if len(CALLS) == 1 else solve(n, edges)


def wrong_later(n, edges):
    CALLS.append(n)
    return splits(n, edges) if len(CALLS) > 1 else solve(n, edges)


def wrong_from_call_30(n, edges):
    CALLS.append(n)
    return solve(n, edges) if len(CALLS) < 30 else []


def hangs_on_call_150(n, edges):
    CALLS.append(n)
    if len(CALLS) == 150:
        time.sleep(LONGER_THAN_ANY_TEST)
    return solve(n, edges)


def by_mode(n, edges):
    return solve(n, edges) if MODE == "old" else splits(n, edges)


# Functions that accept only some graphs, of which the gate should give a hint.


def refusing(*conditions):
    """A function that is right, except that it crashes on a graph that meets any condition."""

    def function(n, edges):
        assert not any(condition(n, edges) for condition in conditions)
        return solve(n, edges)

    return function


no_loops = refusing(has_self_loop)
no_parallels = refusing(has_parallel_edges)
no_bridges = refusing(has_bridge)
no_size = refusing(is_large)
needs_edges = refusing(lambda n, edges: not edges)
needs_connected = refusing(is_disconnected)
