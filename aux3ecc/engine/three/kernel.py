"""Tsin's absorb-eject algorithm, which finds the 3-edge-connected components in one search.

Terms
-----
supervertex
    A set of vertices that are known to be 3-edge-connected, treated as one vertex. It is named
    after its *top*, the member that the depth-first search reached first.
ear of w
    Of the back edges seen so far that leave the subtree of w, one that reaches highest.
absorb
    To merge a supervertex into that of an ancestor.
eject
    To take a supervertex of degree 1 or 2 out of the graph, as a finished component. With degree
    1 it hangs on a bridge, which goes with it. With degree 2 its edges are a 2-cut, and from then
    on they count as one edge.
cactus
    The graph with each component shrunk to a point. Each of its edges is a bridge, or lies on
    exactly one cycle. Any two edges of a cycle are a 2-cut.

Invariant
---------
Let the search have scanned some of the edges of w. Leaving out what was ejected, all that it has
found below w is a path of supervertices w, next(w), next(next(w)), ..., and the ear of w starts at
the last of them. With the tree above w, the path and the ear form a cycle, which gives two
edge-disjoint routes between its supervertices. When another edge gives a third route along a
stretch of the path, w absorbs that stretch.

Kernels
-------
search.py allocates the arrays, and runs `build_adjacency`, `absorb_eject`, `read_cactus`,
`label_components` and `join_cuts` in this order. Each takes O(n + m) time, and none recurses.
tests/engine/three/test_kernel.py compares their results with the oracles, and `fuzz.mutation`
checks that those tests notice a changed line. docs/algorithm.md sets the code beside the paper's.

Edge e is the two arcs 2e and 2e + 1. `ends` is the flattened list of edges, so arc a leaves
`ends[a]` and enters `ends[a ^ 1]`. Within the search a vertex goes by its preorder number, which
starts at 1 and is kept in `dfs`.

Code under `if COMPILED`, and the functions named `prefetch_...`, only load memory into the cache
ahead of its use. They change no result, and can be skipped on a first reading.
"""

from typing import Any

from numpy.typing import NDArray

from aux3ecc.native import COMPILED, prefetch
from aux3ecc.support.array_types import (
    Arcs,
    EdgeIds,
    Indices,
    Labels,
    Offsets,
    VertexPairs,
    Vertices,
)

NIL = 0  # no vertex; row NIL of `node` stays zero, so NIL has no descendants
NO_ARC = -1

# One row for each arc. The arcs that leave v are the rows from first[v] up to first[v + 1].
Adjacency = NDArray[Any]
HEAD = 0  # the vertex that the arc enters
ARC = 1  # the arc's number
TWIN = 2  # the row of the reverse arc
ADJACENCY_COLUMNS = 3

# One row for each vertex, at its preorder number. DEG, NEXT and EXIT describe the supervertex of
# which it is the top, and keep the values that they had when that was absorbed or ejected.
NodeTable = NDArray[Any]
ENTRY = 0  # the tree arc from its parent, or NO_ARC at a root
DEG = 1  # the degree of the supervertex
NEXT = 2  # the next supervertex on its path, or NIL
EXIT = 3  # the edge by which that path leaves: a child's number, or ~arc (negative) for the ear
END = 4  # one more than the number of its last descendant
OWNER = 5  # the vertex that absorbed it, or itself if it is the top of a component
NODE_COLUMNS = 6
# After the search, the column DEG is used again, to save memory.
LISTED = 0  # `read_cactus` writes this degree once it has put a component on its cycle
LABEL = DEG  # `label_components` writes ~label here, which is negative, unlike any degree

# One row for each ancestor of the current vertex, at its depth: where its scan will resume.
Stack = NDArray[Any]
VERTEX = 0  # its preorder number
ROW = 1  # the next of its rows in `adjacency`
STOP = 2  # one past the last of those rows
LOW = 3  # the ancestor that its ear reaches
STACK_COLUMNS = 4

AHEAD = 24  # how many steps before its use a row is prefetched
ROWS_PER_LINE = 5  # how many rows of `adjacency` fit into a cache line
PREFETCHED_ARCS = 3  # on entering a vertex, for how many of its arcs the heads are prefetched
LINES_PER_HEAD = 6  # how many cache lines of `adjacency` are prefetched for each of those heads
FAR_LEVELS = 32  # on returning, how far up the ancestor is whose arcs are prefetched
FAR_LINES = 8  # the most cache lines of those arcs
NEAR_LEVELS = 12  # how far up the ancestor is whose next heads are prefetched
NEAR_ARCS = 3  # how many of those heads


def build_adjacency(ends: Vertices, first: Offsets, adjacency: Adjacency) -> None:
    """Fill `first` and `adjacency` by a counting sort of the arcs by tail.

    `first` starts zeroed, with n + 1 entries. Each vertex has its edges in the input's order.
    """
    for arc in range(len(ends)):
        if COMPILED and arc + 2 * AHEAD < len(ends):
            prefetch(first, ends[arc + 2 * AHEAD])
        first[ends[arc]] += 1
    total = 0
    for v in range(len(first)):
        total += first[v]
        first[v] = total
    # Now first[v] is the end of v's rows. Filling them backwards moves it to their start.
    for arc in range(len(ends) - 2, -1, -2):
        if COMPILED and arc >= 2 * AHEAD:
            for side in range(2):
                prefetch(first, ends[arc - 2 * AHEAD + side])
                prefetch(adjacency, first[ends[arc - AHEAD + side]] - 1)
        u, v = ends[arc], ends[arc + 1]
        first[u] = u_row = first[u] - 1
        first[v] = v_row = first[v] - 1
        adjacency[u_row, HEAD], adjacency[u_row, ARC], adjacency[u_row, TWIN] = v, arc, v_row
        adjacency[v_row, HEAD], adjacency[v_row, ARC], adjacency[v_row, TWIN] = u, arc + 1, u_row


def absorb_eject(
    first: Offsets, adjacency: Adjacency, dfs: Indices, node: NodeTable, stack: Stack
) -> None:
    """Run the paper's main procedure on each connected component, filling `dfs` and `node`.

    Both start zeroed. Rows of `adjacency` are overwritten, so it cannot be used again.

    Each turn of the loop `while True` scans back edges of the current vertex w, and then moves to
    a child or to the parent. These variables describe w:

    row, stop
        Its rows of `adjacency` that are still to be scanned.
    low
        The ancestor that its ear reaches. It is w while there is no ear (the paper's infinity).
    deg, path, path_exit
        Its DEG, NEXT and EXIT, which are written to `node` whenever the search leaves w.
    """
    n_visited = 0
    for root in range(len(dfs)):
        if dfs[root] != NIL:
            continue
        n_visited += 1
        dfs[root] = w = low = n_visited
        node[w, ENTRY] = NO_ARC
        row, stop = first[root], first[root + 1]
        deg, path, path_exit = 0, NIL, NIL
        depth = 0
        while True:
            # Step 1: scan back edges and self-loops, as far as the next tree edge.
            while row < stop:
                u = dfs[adjacency[row, HEAD]]
                if u == NIL:
                    break
                if u < w:  # The edge goes up to an ancestor.
                    deg += 1
                elif u > w:  # It was counted at its lower end, and will now lie inside w.
                    deg -= 1
                if u < low:  # It is the new ear, and the old ear is a third route.
                    deg += absorb_path(node, w, path)
                    low, path, path_exit = u, NIL, ~adjacency[row, ARC]
                # Absorb-subpath: an edge from a descendant u is a third route to each
                # supervertex of the path that has u in its subtree.
                while path <= u < node[path, END]:
                    deg += node[path, DEG] - 2
                    node[path, OWNER] = w
                    path, path_exit = node[path, NEXT], node[path, EXIT]
                row += 1
            node[w, DEG], node[w, NEXT], node[w, EXIT] = deg, path, path_exit

            # Step 2: if there is a tree edge, put w on the stack and go down to the child v.
            if row < stop:
                v, arc, twin = adjacency[row, HEAD], adjacency[row, ARC], adjacency[row, TWIN]
                stack[depth, VERTEX], stack[depth, LOW] = w, low
                stack[depth, ROW], stack[depth, STOP] = row + 1, stop
                depth += 1
                n_visited += 1
                dfs[v] = w = low = n_visited
                node[w, ENTRY] = arc
                deg, path, path_exit = 1, NIL, NIL
                # The edge to the parent is now counted, and must not be scanned as a back edge,
                # though its parallels must. So v's first row takes its place, and is skipped.
                row, stop = first[v], first[v + 1]
                for column in range(ADJACENCY_COLUMNS):
                    adjacency[twin, column] = adjacency[row, column]
                row += 1
                if COMPILED and row < stop:
                    prefetch_heads(first, adjacency, dfs, row, stop)
                continue

            # Step 3: w is finished, so return to its parent, which becomes the new w.
            node[w, END], node[w, OWNER] = n_visited + 1, w
            if depth == 0:
                break
            child, child_deg, child_low, child_path = w, deg, low, path
            depth -= 1
            w, low = stack[depth, VERTEX], stack[depth, LOW]
            row, stop = stack[depth, ROW], stack[depth, STOP]
            deg, path, path_exit = node[w, DEG], node[w, NEXT], node[w, EXIT]
            if COMPILED:
                prefetch_ancestors(adjacency, dfs, node, stack, depth)

            # Gen-aux-edges: a child of degree 1 or 2 is ejected, by putting it on no path.
            if child_deg == 1:
                continue
            deg += 1
            new_path = child_path if child_deg == 2 else child

            # Two paths now start at w. The one with the higher ear stays, and w absorbs the other.
            if low <= child_low:
                deg += absorb_path(node, w, new_path)
            else:
                deg += absorb_path(node, w, path)
                low, path, path_exit = child_low, new_path, child


def absorb_path(node: NodeTable, w: int, path: int) -> int:
    """Let w absorb the supervertex `path` and all that follow it. This is the paper's Absorb-ear.

    Returns what the degree of w gains. Each merger puts one edge inside w, and so loses two ends.
    """
    gain = 0
    while path != NIL:
        gain += node[path, DEG] - 2
        node[path, OWNER] = w
        path = node[path, NEXT]
    return gain


def read_cactus(node: NodeTable, bridges: Arcs, cycles: Arcs, starts: Offsets) -> tuple[int, int]:
    """List the bridges and the cycles of the cactus, and return how many there are of each.

    Cycle i gets the arcs `cycles[starts[i]:starts[i + 1]]`, in order. The ENTRY and EXIT of a
    component of degree 2 are the 2-cut that ejected it. If its EXIT enters another ejected
    component, that one is next on the same cycle. Otherwise the EXIT closes the cycle. The
    component of a root was never ejected, and ends with degree 0.

    The same pass points each OWNER at the top of the component, for `label_components`.
    """
    n_bridges = n_cycles = n_arcs = 0
    starts[0] = 0
    for u in range(1, len(node)):
        if node[u, OWNER] != u:
            # The owner is an ancestor, so it came earlier, and points at the top already.
            node[u, OWNER] = node[node[u, OWNER], OWNER]
        elif node[u, DEG] == 1:
            bridges[n_bridges] = node[u, ENTRY]
            n_bridges += 1
        elif node[u, DEG] == 2:
            step = u  # A value of EXIT: a child if it is positive, and otherwise ~arc.
            while step > 0 and node[step, OWNER] == step:
                cycles[n_arcs] = node[step, ENTRY]
                n_arcs += 1
                node[step, DEG] = LISTED
                step = node[step, EXIT]
            cycles[n_arcs] = node[step, ENTRY] if step > 0 else ~step
            n_arcs += 1
            n_cycles += 1
            starts[n_cycles] = n_arcs
    return n_bridges, n_cycles


def label_components(dfs: Indices, node: NodeTable, labels: Labels, tops: Indices) -> int:
    """Number the components in the order of their first vertex, and return how many there are.

    Fills `labels` with the component of each vertex, and `tops` with the preorder number of each
    component's top. `read_cactus` must have run, so that each OWNER is a top.
    """
    n_components = 0
    for v in range(len(dfs)):
        if COMPILED and v + AHEAD < len(dfs):
            prefetch(node, dfs[v + AHEAD])
        top = node[dfs[v], OWNER]
        if node[top, LABEL] >= 0:  # It still holds a degree, so the component is new.
            node[top, LABEL] = ~n_components
            tops[n_components] = top
            n_components += 1
        labels[v] = ~node[top, LABEL]
    return n_components


def join_cuts(
    ends: Vertices, cycles: Arcs, starts: Offsets, auxiliary: VertexPairs, cuts: EdgeIds
) -> int:
    """List the auxiliary edges, and return how many there are.

    Where a cycle enters a component at x and leaves it at another vertex y, the auxiliary edge x-y
    stands for the way round the cycle. The same row of `cuts` gets the two edges at x and y.
    """
    n_auxiliary = 0
    for cycle in range(len(starts) - 1):
        arc_in = cycles[starts[cycle + 1] - 1]
        for i in range(starts[cycle], starts[cycle + 1]):
            if COMPILED and i + AHEAD < len(cycles):
                prefetch(ends, cycles[i + AHEAD])
            arc_out = cycles[i]
            x, y = ends[arc_in ^ 1], ends[arc_out]
            if x != y:
                auxiliary[n_auxiliary, 0], auxiliary[n_auxiliary, 1] = x, y
                cuts[n_auxiliary, 0], cuts[n_auxiliary, 1] = arc_in >> 1, arc_out >> 1
                n_auxiliary += 1
            arc_in = arc_out
    return n_auxiliary


def prefetch_heads(first: Offsets, adjacency: Adjacency, dfs: Indices, row: int, stop: int) -> None:
    """Start loading what the next few arcs lead to, so that a step costs one cache miss."""
    # The count is fixed, because a mispredicted branch costs more than a needless prefetch.
    for step in range(PREFETCHED_ARCS):
        ahead = min(row + step, stop - 1)
        prefetch(dfs, adjacency[ahead, HEAD])
        prefetch(first, adjacency[ahead, HEAD])
        # The rows around the twin hold the head's arcs, and in a mesh those of its neighbours too.
        start = adjacency[ahead, TWIN] - (LINES_PER_HEAD - 1) * ROWS_PER_LINE // 2
        for line in range(LINES_PER_HEAD):
            prefetch(adjacency, start + line * ROWS_PER_LINE)


def prefetch_ancestors(
    adjacency: Adjacency, dfs: Indices, node: NodeTable, stack: Stack, depth: int
) -> None:
    """Start loading what the search will return to: a far ancestor's arcs, a near one's heads."""
    far, near = max(depth - FAR_LEVELS, 0), max(depth - NEAR_LEVELS, 0)
    start, stop = stack[far, ROW], stack[far, STOP]
    prefetch(node, stack[far, VERTEX])
    prefetch(adjacency, start)
    prefetch(adjacency, stop - 1)
    limit = min(stop, start + FAR_LINES * ROWS_PER_LINE)
    for row in range(start + ROWS_PER_LINE, limit, ROWS_PER_LINE):
        prefetch(adjacency, row)
    for step in range(NEAR_ARCS):
        prefetch(dfs, adjacency[min(stack[near, ROW] + step, stack[near, STOP] - 1), HEAD])
