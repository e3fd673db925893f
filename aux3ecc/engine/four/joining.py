"""Choose the order in which the vertices of the pieces join. This is the kernel of both provers.

prover.py explains what joining proves. The graph is a set of *pieces*, which pieces.py defines.
Each is 3-edge-connected, and has *real* vertices and *stand-ins* of degree 3. An edge x-y is *good*
for x if y has joined. These vertices join *for free*:

- one with four good edges;
- one of whose edges more than half are good;
- one of whose edges exactly half are good, if one of the others leads to a real vertex.

For a real vertex, the checker asks for four edges or more as well. That always holds where it
matters, since a real vertex with three is the only one of its piece.

Any other vertex must show flows, which flows.py finds. A real vertex needs one. A stand-in needs
two good edges, and one flow in place of each of those that it lacks.

Method
------
Flows take nearly all the time, so a vertex shows one only when none can join for free. It may then
set off a long chain of others that can. The vertex is chosen in one of two ways:

- From the *frontier*: the neighbours of the vertices that have joined, oldest first. In a mesh its
  paths are short, and a whole row of the mesh follows it for free.
- From a random order. In a long ring, some paths of each vertex on the frontier go all the way
  round, which would take quadratic time. Vertices that join at random soon shorten that way.

The frontier is used as long as it has *credit*. Its searches spend that. It is earned by each
vertex that joins, and by the searches of the random vertices. So the frontier costs at most a
fraction of those searches, plus linear time.

tests/engine/four/test_four.py has the checker judge the outcome, and also runs the machine code
with bounds checks. Code under `if COMPILED` only loads memory into the cache.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aux3ecc.engine.four.flows import (
    FAILED,
    FIRST_ROW,
    JOINED,
    PATHS_PER_FLOW,
    SEEN,
    VISITS,
    FlowTable,
    StateTable,
    find_flow,
    head_of,
)
from aux3ecc.engine.four.pieces import Pieces
from aux3ecc.engine.three.kernel import Adjacency
from aux3ecc.native import COMPILED, prefetch
from aux3ecc.support.array_types import Arcs, Counts, Vertices

MAX_FLOWS_PER_VERTEX = 2  # a stand-in without any good edge needs two
# One credit lets a search for the frontier visit one vertex. These were tuned on the benchmarks.
CREDIT_PER_VERTEX = 4
RANDOM_VISITS_PER_CREDIT = 8
NO_VERTEX = -1
AHEAD = 4  # how many steps before its use a vertex is prefetched

# One row of bytes for each vertex. This table is small, so that it stays in the cache.
StatusTable = NDArray[Any]
LACKING = 0  # how many more good edges it needs to join for free, or 0 once it has joined
IS_REAL = 1
IS_TIED = 2  # whether LACKING counts down to exactly half of its edges, which may not be enough
AWAITS_FRONTIER = 3  # whether it is still to be put on the frontier, once it has a good edge
STATUS_COLUMNS = 4

# The entries of `progress`, which last from one batch of flows to the next.
N_JOINED = 0  # how much of `joined` is filled
N_ANNOUNCED = 1  # how many of those vertices their neighbours have counted
FRONTIER_START = 2  # the part of `frontier` that is waiting
FRONTIER_STOP = 3
TURN = 4  # how much of `order` is used up
CREDIT = 5
PROGRESS_ENTRIES = 6


class Schedule(NamedTuple):
    """Which vertices have joined and which come next, in the order of the kernel's arguments."""

    order: Vertices  # the vertices that must join, in random order; others join only for free
    joined: Vertices  # in the order in which they did
    frontier: Vertices
    status: StatusTable
    progress: Counts


def new_schedule(pieces: Pieces, firsts: Vertices, order: Vertices, state: StateTable) -> Schedule:
    """Return the schedule in which `firsts` have joined, and mark them in `state` too."""
    n, degrees = len(pieces.nodes), np.diff(pieces.first)
    half_of_the_edges = (degrees + 1) >> 1  # rounded up
    status = np.zeros((n, STATUS_COLUMNS), np.int8)
    status[:, LACKING] = np.minimum(half_of_the_edges, PATHS_PER_FLOW)
    status[:, IS_REAL] = pieces.is_real
    status[:, IS_TIED] = (degrees == 4) | (degrees == 6)  # half of any more is enough by itself
    status[order, AWAITS_FRONTIER] = True

    joined, progress = np.empty(n, np.int32), np.zeros(PROGRESS_ENTRIES, np.int64)
    joined[: len(firsts)], progress[N_JOINED] = firsts, len(firsts)
    status[firsts, LACKING], state[firsts, SEEN] = 0, JOINED
    progress[CREDIT] = n  # so that a mesh gets going without a random vertex
    return Schedule(order, joined, np.empty(len(order), np.int32), status, progress)


def join_vertices(
    # A Schedule:
    order: Vertices,
    joined: Vertices,
    frontier: Vertices,
    status: StatusTable,
    progress: Counts,
    # A flows.Workspace:
    adjacency: Adjacency,
    state: StateTable,
    queue: Vertices,
    counters: Counts,
    # A flows.Batch, which counts as full once it has `arc_limit` arcs:
    flows: FlowTable,
    path_arcs: Arcs,
    arc_limit: int,
) -> tuple[int, int]:
    """Let vertices join until the batch is full, or `order` is used up.

    Returns how many rows of `flows` and entries of `path_arcs` were written. If a flow does not
    exist, then a 3-cut was missed. The rest of `order` is then skipped, and the checker will reject
    the proof.
    """
    n_flows = n_path_arcs = 0
    while n_path_arcs < arc_limit:
        _join_for_free(joined, frontier, status, progress, adjacency, state)
        x = _next_on_frontier(frontier, status, progress)
        is_from_frontier = x != NO_VERTEX
        if not is_from_frontier:
            x = _next_in_order(order, status, progress)
            if x == NO_VERTEX:
                break

        # Each flow is filed under an arc of x that is not good yet.
        visits_before = counters[VISITS]
        n_needed = 1 if status[x, IS_REAL] else status[x, LACKING]
        for row in range(state[x, FIRST_ROW], state[x + 1, FIRST_ROW]):
            y = head_of(adjacency, row)
            if n_needed > 0 and state[y, SEEN] != JOINED:
                other_source = x if status[x, IS_REAL] else y
                n_arcs = find_flow(
                    adjacency, state, queue, counters, x, other_source, row,
                    flows, n_flows, path_arcs, n_path_arcs,
                )  # fmt: skip
                if n_arcs == FAILED:
                    progress[TURN] = len(order)
                    return n_flows, n_path_arcs
                n_flows += 1
                n_path_arcs += n_arcs
                n_needed -= 1
        visits = counters[VISITS] - visits_before
        progress[CREDIT] += -visits if is_from_frontier else visits // RANDOM_VISITS_PER_CREDIT
        _join(x, joined, status, progress, state)
    return n_flows, n_path_arcs


def _join(
    v: int, joined: Vertices, status: StatusTable, progress: Counts, state: StateTable
) -> None:
    """Record that v joins now. Its neighbours count that later, in `_join_for_free`."""
    status[v, LACKING], state[v, SEEN] = 0, JOINED
    joined[progress[N_JOINED]] = v
    progress[N_JOINED] += 1
    progress[CREDIT] += CREDIT_PER_VERTEX


def _join_for_free(
    joined: Vertices,
    frontier: Vertices,
    status: StatusTable,
    progress: Counts,
    adjacency: Adjacency,
    state: StateTable,
) -> None:
    """Count the good edges that the newest vertices give, until no more can join for free."""
    while progress[N_ANNOUNCED] < progress[N_JOINED]:
        if COMPILED and progress[N_ANNOUNCED] + AHEAD < progress[N_JOINED]:
            prefetch(adjacency, state[joined[progress[N_ANNOUNCED] + AHEAD], FIRST_ROW])
        u = joined[progress[N_ANNOUNCED]]
        progress[N_ANNOUNCED] += 1
        for row in range(state[u, FIRST_ROW], state[u + 1, FIRST_ROW]):
            v = head_of(adjacency, row)
            if status[v, LACKING] == 0:
                continue
            if status[v, LACKING] > 1:
                status[v, LACKING] -= 1
            elif status[v, IS_TIED] and not _has_later_real_neighbour(v, status, adjacency, state):
                status[v, IS_TIED] = False  # One more good edge will be more than half.
            else:
                _join(v, joined, status, progress, state)
                continue
            if status[v, AWAITS_FRONTIER]:
                status[v, AWAITS_FRONTIER] = False
                frontier[progress[FRONTIER_STOP]] = v
                progress[FRONTIER_STOP] += 1


def _has_later_real_neighbour(
    v: int, status: StatusTable, adjacency: Adjacency, state: StateTable
) -> bool:
    """Whether an edge of v leads to a real vertex that has not joined."""
    for row in range(state[v, FIRST_ROW], state[v + 1, FIRST_ROW]):
        neighbour = head_of(adjacency, row)
        if status[neighbour, IS_REAL] and status[neighbour, LACKING] > 0:
            return True
    return False


def _next_on_frontier(frontier: Vertices, status: StatusTable, progress: Counts) -> int:
    """Take the oldest vertex that has not joined off the frontier, or return NO_VERTEX."""
    while progress[CREDIT] > 0 and progress[FRONTIER_START] < progress[FRONTIER_STOP]:
        v: int = frontier[progress[FRONTIER_START]]
        progress[FRONTIER_START] += 1
        if status[v, LACKING] > 0:
            return v
    return NO_VERTEX


def _next_in_order(order: Vertices, status: StatusTable, progress: Counts) -> int:
    """Take the next vertex of `order` that has not joined, or return NO_VERTEX."""
    while progress[TURN] < len(order):
        v: int = order[progress[TURN]]
        progress[TURN] += 1
        if status[v, LACKING] > 0:
            return v
    return NO_VERTEX
