"""The loops that find the 3-cuts and build the cut tree. cuts.py explains the method and runs them.

Every connected component of the graph is 3-edge-connected. Vertices go by their preorder number in
a depth-first forest, from 0. So each edge joins an ancestor, its *top*, to a descendant, its
*bottom*. The edges are sorted by bottom.

A back edge *leaps over* the tree edge above v if its bottom is in the subtree of v and its top is
not. B(v) is the set of those back edges. Each back edge has a random *tag*, and the tag of the tree
edge above v is the XOR of the tags in B(v).

The *cut tree* has the 3-cuts as its edges, and the 4-edge-connected components as its *nodes*.
`cuts.CutTree` describes its arrays.

tests/engine/four/test_four.py compares the cuts with an enumeration, and also runs the machine
code with bounds checks. Code under `if COMPILED` only loads memory into the cache.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from aux3ecc.native import COMPILED, prefetch
from aux3ecc.support.array_types import Counts, EdgeIds, Indices, Labels, Mask, Offsets, Vertices

Tags = NDArray[np.int64]

NONE = -1  # no vertex, or no edge
EMPTY = 0  # the key in a free slot of the hash table
CUT_SIZE = 3
AHEAD = 16  # how many steps before its use a row is prefetched

# One row for each vertex.
TreeTable = NDArray[Any]
PARENT = 0  # NONE at a root
PARENT_EDGE = 1  # the tree edge above it, or NONE at a root
END = 2  # one more than its last descendant; vertices of other trees may lie before that
SIZE = 3  # how many vertices its subtree has
TREE_COLUMNS = 4


def build_forest(
    starts: Offsets, tops: Vertices, tags: Tags, tree: TreeTable, tree_tags: Tags, back: EdgeIds
) -> int:
    """Recover the depth-first forest from its preorder, and tag the tree edges, in O(n + m).

    The edges with bottom v are those from `starts[v]` up to `starts[v + 1]`. Their tops are all
    ancestors of v, so the latest is its parent. Vertices are taken last first, so a subtree is
    finished before its root is added to the parent. A back edge's tag is put in at both ends, and
    so cancels out of every subtree that holds both.

    Fills `tree` and `tree_tags`, which start zeroed. Lists the back edges in `back`, from the last
    bottom to the first, and returns how many there are.
    """
    n_back = 0
    for v in range(len(tree) - 1, -1, -1):
        parent = parent_edge = NONE
        for e in range(starts[v], starts[v + 1]):
            if tops[e] > parent:
                parent, parent_edge = tops[e], e
        for e in range(starts[v + 1] - 1, starts[v] - 1, -1):
            if COMPILED and e >= AHEAD:
                prefetch(tree_tags, tops[e - AHEAD])
            if e != parent_edge:
                tree_tags[v] ^= tags[e]
                tree_tags[tops[e]] ^= tags[e]
                back[n_back] = e
                n_back += 1
        tree[v, PARENT], tree[v, PARENT_EDGE] = parent, parent_edge
        tree[v, END] = max(tree[v, END], v + 1)
        tree[v, SIZE] += 1
        if parent != NONE:
            tree_tags[parent] ^= tree_tags[v]
            tree[parent, END] = max(tree[parent, END], tree[v, END])
            tree[parent, SIZE] += tree[v, SIZE]
    return n_back


def find_first_leaping(
    back: EdgeIds,
    bottoms: Vertices,
    tops: Vertices,
    parents: Vertices,
    skip: Vertices,
    found: EdgeIds,
) -> None:
    """Set `found[v]` to the first edge of the list `back` that is in B(v), in O(m log n).

    `bottoms` and `tops` are the ends of the listed edges. Each edge in turn climbs from its bottom
    to its top, and is given to the vertices that have none yet. `skip` is a union-find with path
    halving, which starts as 0..n-1. It leads from v to the nearest such vertex at or above v.
    """
    for i in range(len(back)):
        if COMPILED and i + AHEAD < len(back):
            prefetch(skip, bottoms[i + AHEAD])
        v = bottoms[i]
        while v > tops[i]:
            if skip[v] == v:
                found[v], skip[v] = back[i], parents[v]
            skip[v] = skip[skip[v]]
            v = skip[v]


def fill_tag_table(tree_tags: Tags, keys: Tags, values: Vertices) -> None:
    """Fill a hash table from the tag of each tree edge to the vertex below it, in expected O(n).

    The table uses linear probing. `keys` starts zeroed, and its length is a power of two. Tags are
    random, so their low bits serve as the hash.
    """
    mask = len(keys) - 1
    for v in range(len(tree_tags)):
        if COMPILED and v + AHEAD < len(tree_tags):
            prefetch(keys, tree_tags[v + AHEAD] & mask)
            prefetch(values, tree_tags[v + AHEAD] & mask)
        if tree_tags[v] != EMPTY:  # A root has no tree edge, and its entry is zero.
            slot = tree_tags[v] & mask
            while keys[slot] != EMPTY:
                slot = (slot + 1) & mask
            keys[slot], values[slot] = tree_tags[v], v


def look_up_tags(wanted: Tags, keys: Tags, values: Vertices, found: Vertices) -> None:
    """Set `found[i]` to the vertex whose tree edge has the tag `wanted[i]`, or to NONE.

    `keys` and `values` are the table of `fill_tag_table`. Each look-up takes expected O(1).
    """
    mask = len(keys) - 1
    for i in range(len(wanted)):
        if COMPILED and i + AHEAD < len(wanted):
            prefetch(keys, wanted[i + AHEAD] & mask)
        slot = wanted[i] & mask
        while keys[slot] != EMPTY and keys[slot] != wanted[i]:
            slot = (slot + 1) & mask
        found[i] = values[slot] if keys[slot] != EMPTY else NONE


def measure_insides(
    cuts: EdgeIds, bottoms: Vertices, tree: TreeTable, enters: Mask, sizes: Counts
) -> None:
    """Describe the *inside* of each cut, its side without the root, in O(1) for each.

    `sizes[c]` becomes the number of vertices inside cut c. `enters[c, i]` says whether the cut's
    edge i has its bottom inside, so that it enters the inside on its way from top to bottom.

    A vertex is inside if an odd number of the cut's tree edges lie above it. So a tree edge that
    enters adds its subtree to the inside, and one that leaves takes its subtree away again.
    """
    for c in range(len(cuts)):
        size = 0
        for i in range(CUT_SIZE):
            bottom, is_inside = bottoms[cuts[c, i]], False
            for j in range(CUT_SIZE):
                v = bottoms[cuts[c, j]]
                is_tree_edge = tree[v, PARENT_EDGE] == cuts[c, j]
                if is_tree_edge and v <= bottom < tree[v, END]:
                    is_inside = not is_inside
            enters[c, i] = is_inside
            if tree[bottom, PARENT_EDGE] == cuts[c, i]:
                size += tree[bottom, SIZE] if is_inside else -tree[bottom, SIZE]
        sizes[c] = size


def assign_nodes(
    tree: TreeTable,
    starts: Offsets,
    stand_ins: Indices,
    n_roots: int,
    nodes: Labels,
    uppers: Labels,
) -> None:
    """Find each vertex's node of the cut tree, and each cut's upper node, in O(n + cuts).

    `nodes` must be right for the roots of the forest. Every other vertex starts from its parent's
    node, and follows its tree edge e through the crossings `stand_ins[starts[e]:starts[e + 1]]`.
    There 2c + 1 means that the edge goes down through cut c, into node `n_roots + c`, and 2c that
    it comes back up. A path from the root enters a cut before it leaves, so `uppers[c]` is ready.
    """
    for v in range(len(nodes)):
        if tree[v, PARENT] != NONE:
            node, e = nodes[tree[v, PARENT]], tree[v, PARENT_EDGE]
            for i in range(starts[e], starts[e + 1]):
                c, goes_down = stand_ins[i] >> 1, stand_ins[i] & 1
                if goes_down:
                    uppers[c] = node
                    node = n_roots + c
                else:
                    node = uppers[c]
            nodes[v] = node
