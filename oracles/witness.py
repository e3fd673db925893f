"""Check a witness: the evidence that shows whether two vertices x and y are k-edge-connected.

If they are, the witness is k edge-disjoint paths between them. If they are not, it is a cut of
fewer than k edges that separates them. Both name edges by id, which is the position in `edges`, so
that parallel edges can be told apart.

`is_preorder` checks the numbering by which the vertices on each side of a cut are counted.
`has_low_degrees_in_turn` checks the order in which vertices of low degree are removed.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

EdgeArray = NDArray[np.integer[Any]]  # shape (m, 2): the two ends of each edge
Edges = EdgeArray | Sequence[tuple[int, int]]
Numbers = NDArray[np.integer[Any]]
Path = Sequence[int]  # the ids of its edges, in order


def are_disjoint_paths(edges: Edges, x: int, y: int, paths: Sequence[Path], k: int = 3) -> bool:
    """Return whether `paths` is k paths from x to y that use no edge twice.

    A path may pass a vertex more than once. Leaving out the detour would give a simple path.
    """
    used_ids = [edge_id for path in paths for edge_id in path]
    if len(paths) != k:
        return False
    if len(set(used_ids)) != len(used_ids):
        return False
    if not all(0 <= edge_id < len(edges) for edge_id in used_ids):
        return False
    return all(_leads_from_to(edges, path, x, y) for path in paths)


def _leads_from_to(edges: Edges, path: Path, x: int, y: int) -> bool:
    """Return whether one can start at x, cross the edges of `path` in order, and end at y."""
    current = x
    for edge_id in path:
        u, v = edges[edge_id]
        if current == u:
            current = v
        elif current == v:
            current = u
        else:
            return False
    return bool(current == y)


def is_small_cut(
    edges: EdgeArray, side: NDArray[np.bool_], x: int, y: int, cut: list[int], k: int = 3
) -> bool:
    """Return whether `cut` is the ids of fewer than k edges whose removal separates x from y.

    `side` is the proof. It marks a set of vertices that must hold x and not y, and `cut` must be
    exactly the edges that leave that set.
    """
    separates_x_from_y = bool(side[x] and not side[y])
    leaving_ids = np.flatnonzero(side[edges[:, 0]] != side[edges[:, 1]]).tolist()
    return separates_x_from_y and len(cut) < k and leaving_ids == sorted(cut)


def is_preorder(
    parents: Numbers, children: Numbers, numbers: Numbers, subtree_sizes: Numbers
) -> bool:
    """Return whether each subtree of a forest is a range of `numbers`, of the size that is given.

    The forest has an edge from each of `parents` to the child at the same position. If this holds,
    the subtree of v is the vertices with the `subtree_sizes[v]` numbers from `numbers[v]` on.

    By induction from the leaves, the sizes are right, and a subtree lies within its range. No two
    vertices have the same number, so it fills that range.
    """
    n = len(numbers)
    sizes_of_children = np.bincount(parents, weights=subtree_sizes[children], minlength=n)
    stops = numbers.astype(np.int64) + subtree_sizes
    return bool(
        np.array_equal(np.sort(numbers), np.arange(n))
        and np.array_equal(subtree_sizes, 1 + sizes_of_children)
        and (numbers[parents] < numbers[children]).all()
        and (stops[children] <= stops[parents]).all()
    )


def has_low_degrees_in_turn(edges: EdgeArray, turns: Numbers, k: int) -> bool:
    """Return whether each vertex with a turn below n has fewer than k edges left at its removal.

    The edges that are left lead to vertices of the same or a later turn. If this holds, no such
    vertex is in a k-edge-connected subgraph with others: the earliest in it would need k edges.
    """
    n = len(turns)
    tails, heads = edges.ravel(), edges[:, ::-1].ravel()
    n_edges_left = np.bincount(tails[turns[heads] >= turns[tails]], minlength=n)
    return bool((n_edges_left[turns < n] < k).all())
