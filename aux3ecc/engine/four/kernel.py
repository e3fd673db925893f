"""Find the 3-cuts of a graph whose parts are 3-edge-connected, after Nadara et al.

Vertices go by their preorder number in a depth-first forest, from 0. An edge has a head and a
tail, the head being the ancestor, and edges are sorted by tail. Each back edge has a random tag,
and each tree edge the XOR of B(v), the back edges that leap over it. The tags of a cut XOR to
zero. Those of any other set do so with probability 2^-63. docs/four.md has the cases.
"""

from aux3ecc.native.hints import COMPILED, prefetch
from aux3ecc.support.arrays import Ints

NONE = -1
AHEAD = 16  # how many steps before its use a row is prefetched

# Columns of `tree`, by vertex.
PARENT = 0
ABOVE = 1  # the tree edge from the parent
END = 2  # one past its last descendant; vertices of other parts may lie between
SIZE = 3  # of its subtree


def span(starts: Ints, heads: Ints, tags: Ints, tree: Ints, sums: Ints, backs: Ints) -> int:
    """Fill `tree` and `sums` (both zeroed), and list the back edges, last first.

    A vertex's parent is its latest earlier neighbour. Returns how many back edges there are.
    """
    count = 0
    for v in range(len(sums) - 1, -1, -1):
        parent = above = NONE
        for e in range(starts[v], starts[v + 1]):
            if heads[e] > parent:
                parent, above = heads[e], e
        for e in range(starts[v + 1] - 1, starts[v] - 1, -1):
            if COMPILED and e >= AHEAD:
                prefetch(sums, heads[e - AHEAD])
            if e != above:
                sums[v] ^= tags[e]
                sums[heads[e]] ^= tags[e]
                backs[count] = e
                count += 1
        tree[v, PARENT], tree[v, ABOVE] = parent, above
        tree[v, END] = max(tree[v, END], v + 1)
        tree[v, SIZE] += 1
        if parent != NONE:
            sums[parent] ^= sums[v]
            tree[parent, END] = max(tree[parent, END], tree[v, END])
            tree[parent, SIZE] += tree[v, SIZE]
    return count


def claim(backs: Ints, tails: Ints, heads: Ints, parents: Ints, skip: Ints, owner: Ints) -> None:
    """Give each v the first of `backs` that is in B(v). `skip` starts as the identity."""
    for i in range(len(backs)):
        if COMPILED and i + AHEAD < len(backs):
            prefetch(skip, tails[i + AHEAD])
        v = tails[i]
        while v > heads[i]:
            if skip[v] == v:
                owner[v], skip[v] = backs[i], parents[v]
            skip[v] = skip[skip[v]]
            v = skip[v]


def index(sums: Ints, keys: Ints, holders: Ints) -> None:
    """Put the tree edges' tags into a hash table: `keys`, zeroed, with a power of two of slots."""
    mask = len(keys) - 1
    for v in range(len(sums)):
        if COMPILED and v + AHEAD < len(sums):
            prefetch(keys, sums[v + AHEAD] & mask)
            prefetch(holders, sums[v + AHEAD] & mask)
        if sums[v] != 0:
            slot = sums[v] & mask
            while keys[slot] != 0:
                slot = (slot + 1) & mask
            keys[slot], holders[slot] = sums[v], v


def look_up(wanted: Ints, keys: Ints, holders: Ints, found: Ints) -> None:
    """Find the vertex whose tree edge has each wanted tag, or NONE."""
    mask = len(keys) - 1
    for i in range(len(wanted)):
        if COMPILED and i + AHEAD < len(wanted):
            prefetch(keys, wanted[i + AHEAD] & mask)
        slot = wanted[i] & mask
        while keys[slot] != 0 and keys[slot] != wanted[i]:
            slot = (slot + 1) & mask
        found[i] = holders[slot] if keys[slot] != 0 else NONE


def measure(cuts: Ints, tails: Ints, tree: Ints, inward: Ints, sizes: Ints) -> None:
    """For each cut, the size of the side without the root, and which edges have their tail there.

    A vertex is on that side if an odd number of the cut's tree edges lie above it.
    """
    for c in range(len(cuts)):
        size = 0
        for i in range(3):
            x, inside = tails[cuts[c, i]], 0
            for j in range(3):
                v = tails[cuts[c, j]]
                if tree[v, ABOVE] == cuts[c, j] and v <= x < tree[v, END]:
                    inside ^= 1
            inward[c, i] = inside
            if tree[x, ABOVE] == cuts[c, i]:
                size += tree[x, SIZE] if inside else -tree[x, SIZE]
        sizes[c] = size


def place(tree: Ints, starts: Ints, stand_ins: Ints, roots: int, nodes: Ints, uppers: Ints) -> None:
    """Follow each tree edge through its cuts, to find each vertex's node and each cut's upper one.

    `nodes` is right for the roots. Cut c lies above node roots + c, and an edge that goes down
    through it meets stand-in 2c + 1. A cut is entered before it is left, so `uppers` is ready.
    """
    for v in range(len(nodes)):
        if tree[v, PARENT] != NONE:
            node, e = nodes[tree[v, PARENT]], tree[v, ABOVE]
            for i in range(starts[e], starts[e + 1]):
                c = stand_ins[i] >> 1
                if stand_ins[i] & 1:
                    uppers[c] = node
                    node = roots + c
                else:
                    node = uppers[c]
            nodes[v] = node
