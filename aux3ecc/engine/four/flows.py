"""Find the flows of the proof for k = 4. These are the loops in which both provers spend most time.

The graph is a set of *pieces*, which pieces.py defines. Its vertices *join* one at a time, in the
order that joining.py chooses. A *flow* is four edge-disjoint paths that each start at one of two
*sources* x and y, which may be the same vertex, and end at a vertex that has joined.

Method
------
A flow is found as by Ford and Fulkerson. Each edge can carry one unit, and all vertices that have
joined are sinks. Four breadth-first searches each add one unit (`_send_flow`). Then the units are
followed from their source, written out as paths, and so removed again (`_take_path`).

Invariant: between two flows, as many units enter as leave each vertex that has not joined. Units
that went round in a circle may be left over. They change the spare capacity of no cut that has
all joined vertices on one side. So they hinder no later flow, and never have to be cleared.

While few vertices have joined, a search in a well-connected graph would visit much of it. So now
and then a *survey* points every vertex towards the nearest one that has joined, and a long search
tries following those pointers. This only saves time.

A search takes O(m) time at worst. There are O(log m) surveys, of O(m) time each.
tests/engine/four/test_four.py has the checker judge the paths, and also runs the machine code with
bounds checks. Code under `if COMPILED` only loads memory into the cache.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aux3ecc.engine.three.kernel import ARC, HEAD, TWIN, Adjacency
from aux3ecc.native import COMPILED, prefetch
from aux3ecc.support.array_types import Arcs, Counts, Offsets, Vertices

PATHS_PER_FLOW = 4
MIN_DEGREE = 3  # in a piece; prefetching reads this many rows of a vertex without a check
NO_ROW = -1
FAILED = -1  # in place of a vertex or a count, when there is no path

# One row for each vertex, and one more to end the last vertex's rows of `adjacency`.
StateTable = NDArray[Any]
FIRST_ROW = 0  # where its arcs start in `adjacency`
SEEN = 1  # the number of the latest search that reached it, or JOINED
VIA = 2  # the row of the arc by which that search came, or NO_ROW at a source
POINTER = 3  # from the latest survey: the row of an arc towards a joined vertex, or NO_ROW
STATE_COLUMNS = 4
JOINED = 2**31 - 1  # higher than the number of any search

# The entries of `counters`, which last from one call of a kernel to the next.
SEARCHES = 0  # how many searches there have been
VISITS = 1  # how many vertices they have reached in all
NEXT_SURVEY = 2  # a survey is made when VISITS passes this
N_COUNTERS = 3

# One row for each flow that was found.
FlowTable = NDArray[Any]
FLOW_ARC = 0  # an arc that leaves x; if x is a stand-in, the one that leads to y
PATH_SIZES = 1  # the first of four columns, which say how many arcs each path has
FLOW_COLUMNS = PATH_SIZES + PATHS_PER_FLOW

LONG_SEARCH = 8  # after scanning this many vertices, a search first tries the pointers
STEPS_PER_VISIT = 2  # such a try follows at most this many pointers for each vertex reached so far
MAX_POINTER_STEPS = 256  # and never more than this
FIRST_SURVEY_SHARE = 8  # the first survey waits for one visit for every so many arcs

# How many vertices ahead of the current one each loop prefetches.
SEARCH_AHEAD = 4
SURVEY_AHEAD = 8


class Workspace(NamedTuple):
    """The arrays that the searches work in, in the order of a kernel's arguments.

    `adjacency` has one row for each arc, grouped by tail. Its columns are HEAD, ARC (the arc's
    number) and TWIN (the row of the reverse arc). While an arc carries a unit of flow it is *full*,
    and its HEAD holds ~head, which is negative.
    """

    adjacency: Adjacency
    state: StateTable
    queue: Vertices
    counters: Counts


class Batch(NamedTuple):
    """The buffers that one call of a kernel fills, in the order of its arguments."""

    flows: FlowTable
    path_arcs: Arcs


def new_workspace(first: Offsets, adjacency: Adjacency) -> Workspace:
    """Return a workspace in which no vertex has joined."""
    state = np.zeros((len(first), STATE_COLUMNS), np.int32)
    state[:, FIRST_ROW], state[:, POINTER] = first, NO_ROW
    queue = np.empty(len(first) - 1, np.int32)
    counters = np.zeros(N_COUNTERS, np.int64)
    counters[NEXT_SURVEY] = len(adjacency) // FIRST_SURVEY_SHARE
    return Workspace(adjacency, state, queue, counters)


def new_batch(max_flows: int, max_path_arcs: int) -> Batch:
    return Batch(np.empty((max_flows, FLOW_COLUMNS), np.int32), np.empty(max_path_arcs, np.int32))


def find_one_flow_each(
    vertices: Vertices,
    # A Workspace:
    adjacency: Adjacency,
    state: StateTable,
    queue: Vertices,
    counters: Counts,
    # A Batch:
    flows: FlowTable,
    path_arcs: Arcs,
) -> tuple[int, int]:
    """Kernel: find a flow from each of these vertices and a neighbour of it that has not joined.

    They must be in different pieces, so that no edge is used twice. It stops early if a flow does
    not exist. Returns how many rows of `flows` and entries of `path_arcs` were written.
    """
    n_path_arcs = 0
    for i in range(len(vertices)):
        x = vertices[i]
        row, last_row = state[x, FIRST_ROW], state[x + 1, FIRST_ROW] - 1
        while row < last_row and state[head_of(adjacency, row), SEEN] == JOINED:
            row += 1
        y = head_of(adjacency, row)
        if state[y, SEEN] == JOINED:
            return i, n_path_arcs
        n_arcs = find_flow(
            adjacency, state, queue, counters, x, y, row, flows, i, path_arcs, n_path_arcs
        )
        if n_arcs == FAILED:
            return i, n_path_arcs
        n_path_arcs += n_arcs
    return len(vertices), n_path_arcs


def find_flow(
    adjacency: Adjacency,
    state: StateTable,
    queue: Vertices,
    counters: Counts,
    x: int,
    y: int,
    row: int,
    flows: FlowTable,
    n_flows: int,
    path_arcs: Arcs,
    n_path_arcs: int,
) -> int:
    """Find a flow from x and y, and add it to a batch that has so many flows and arcs already.

    It is filed under the arc in this `row`. Returns how many arcs its paths have, or FAILED. A
    failure leaves part of a flow behind, so no further search may run in this graph.
    """
    units_from_x = _send_flow(adjacency, state, queue, counters, x, y)
    if units_from_x == FAILED:
        return FAILED
    flows[n_flows, FLOW_ARC] = adjacency[row, ARC]
    n_arcs = 0
    for path in range(PATHS_PER_FLOW):
        source = x if path < units_from_x else y
        size = _take_path(adjacency, state, source, path_arcs, n_path_arcs + n_arcs)
        flows[n_flows, PATH_SIZES + path] = size
        n_arcs += size
    return n_arcs


def _send_flow(
    adjacency: Adjacency, state: StateTable, queue: Vertices, counters: Counts, x: int, y: int
) -> int:
    """Send four units from x and y, which may be one vertex, to vertices that have joined.

    Returns how many of the units start at x, or FAILED.
    """
    units_from_x = 0
    for _ in range(PATHS_PER_FLOW):
        counters[SEARCHES] += 1
        last_row, n_visits = _find_augmenting_path(
            adjacency, state, queue, x, y, counters[SEARCHES]
        )
        if last_row == NO_ROW:
            return FAILED
        if _augment(adjacency, state, last_row) == x:
            units_from_x += 1

        # The searches' work more than doubles from one survey to the next, so surveys cost little.
        counters[VISITS] += n_visits
        if counters[VISITS] > counters[NEXT_SURVEY]:
            _survey(adjacency, state, queue)
            counters[NEXT_SURVEY] = 2 * counters[VISITS] + len(adjacency)
    return units_from_x


def _find_augmenting_path(
    adjacency: Adjacency, state: StateTable, queue: Vertices, x: int, y: int, search: int
) -> tuple[int, int]:
    """Search breadth-first from x and y, along arcs without flow, for a vertex that has joined.

    `search` is a new number, with which the vertices reached are marked. Returns the row of the
    path's last arc, or NO_ROW, and how many vertices were reached. VIA holds the rest of the path.
    """
    queue[0], queue[1] = x, y
    state[x, SEEN] = state[y, SEEN] = search
    state[x, VIA] = state[y, VIA] = NO_ROW
    n_queued = 1 if x == y else 2
    n_scanned, next_try = 0, LONG_SEARCH
    while n_scanned < n_queued:
        if COMPILED and n_scanned + SEARCH_AHEAD < n_queued:
            ahead = state[queue[n_scanned + SEARCH_AHEAD], FIRST_ROW]
            for step in range(MIN_DEGREE):
                prefetch(state, adjacency[ahead + step, HEAD])
        u = queue[n_scanned]
        n_scanned += 1
        for row in range(state[u, FIRST_ROW], state[u + 1, FIRST_ROW]):
            v = adjacency[row, HEAD]
            if v < 0 or state[v, SEEN] == search:  # The arc is full, or v was reached before.
                continue
            if state[v, SEEN] == JOINED:
                return row, n_queued
            state[v, SEEN], state[v, VIA] = search, row
            queue[n_queued] = v
            n_queued += 1
            if COMPILED:
                prefetch(adjacency, state[v, FIRST_ROW])
        if n_scanned == next_try:
            next_try += next_try // 2
            last_row, n_queued = _follow_pointers(adjacency, state, queue, n_queued, search)
            if last_row != NO_ROW:
                return last_row, n_queued
    return NO_ROW, n_queued


def _follow_pointers(
    adjacency: Adjacency, state: StateTable, queue: Vertices, n_queued: int, search: int
) -> tuple[int, int]:
    """Extend a search along the survey's pointers, from the vertex that it reached last.

    New vertices on the way are queued as usual, so the search can go on if this fails. Returns the
    row of an arc into a vertex that has joined, or NO_ROW, and the new length of the queue.
    """
    u = queue[n_queued - 1]
    for _ in range(min(STEPS_PER_VISIT * n_queued, MAX_POINTER_STEPS)):
        row = state[u, POINTER]
        if row == NO_ROW or adjacency[row, HEAD] < 0:  # There is no pointer, or its arc is full.
            break
        u = adjacency[row, HEAD]
        if state[u, SEEN] == JOINED:
            return row, n_queued
        if state[u, SEEN] != search:
            state[u, SEEN], state[u, VIA] = search, row
            queue[n_queued] = u
            n_queued += 1
    return NO_ROW, n_queued


def _augment(adjacency: Adjacency, state: StateTable, last_row: int) -> int:
    """Put one unit on the path that a search found, going backwards. Return the path's source."""
    row, tail = last_row, FAILED
    for _ in range(len(state)):  # No path is longer, so this ends even if VIA is wrong.
        twin = adjacency[row, TWIN]
        tail = head_of(adjacency, twin)
        if adjacency[twin, HEAD] < 0:  # A unit comes the other way, and the two cancel.
            adjacency[twin, HEAD] = tail
        else:
            adjacency[row, HEAD] = ~adjacency[row, HEAD]
        row = state[tail, VIA]
        if row == NO_ROW:
            break
    return tail


def _take_path(
    adjacency: Adjacency, state: StateTable, source: int, path_arcs: Arcs, start: int
) -> int:
    """Follow one unit from `source` to a vertex that has joined, taking it off each arc.

    Writes the arcs to `path_arcs` from `start` on, and returns how many there are. A unit that
    enters a vertex also leaves it, so there is always an arc to go on by.
    """
    v, size = source, 0
    while state[v, SEEN] != JOINED:
        row = state[v, FIRST_ROW]
        while adjacency[row, HEAD] >= 0:
            row += 1
        v = ~adjacency[row, HEAD]
        adjacency[row, HEAD] = v
        path_arcs[start + size] = adjacency[row, ARC]
        size += 1
    return size


def _survey(adjacency: Adjacency, state: StateTable, queue: Vertices) -> None:
    """Set each POINTER by one breadth-first search from all joined vertices, ignoring any flow."""
    n_scanned = n_queued = 0
    for v in range(len(queue)):
        state[v, POINTER] = NO_ROW
        if state[v, SEEN] == JOINED:
            queue[n_queued] = v
            n_queued += 1
    while n_scanned < n_queued:
        if COMPILED and n_scanned + SURVEY_AHEAD < n_queued:
            ahead = state[queue[n_scanned + SURVEY_AHEAD], FIRST_ROW]
            for step in range(MIN_DEGREE):
                prefetch(state, head_of(adjacency, ahead + step))
        u = queue[n_scanned]
        n_scanned += 1
        for row in range(state[u, FIRST_ROW], state[u + 1, FIRST_ROW]):
            v = head_of(adjacency, row)
            if state[v, POINTER] == NO_ROW and state[v, SEEN] != JOINED:
                state[v, POINTER] = adjacency[row, TWIN]
                queue[n_queued] = v
                n_queued += 1
                if COMPILED:
                    prefetch(adjacency, state[v, FIRST_ROW])


def head_of(adjacency: Adjacency, row: int) -> int:
    """Return the vertex that an arc enters, whether or not it carries flow."""
    head: int = adjacency[row, HEAD]
    return ~head if head < 0 else head
