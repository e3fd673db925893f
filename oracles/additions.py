"""The oracle for new edges: apply the definition by brute force.

Checks: that some new edges make a graph k-edge-connected, and that no fewer do.

Method: count the edges that leave every set of vertices. Then try every way to add one edge fewer.
An edge more never does harm, so no still smaller number needs a try.

Cannot catch: a mistake in the definition itself.

Cost: exponential, both in the vertices and in the new edges. The limits are the constants below.
"""

from itertools import combinations, combinations_with_replacement
from math import comb

from .verdict import PASS, Edges, Finding

MAX_VERTICES = 10
MAX_TRIES = 50_000


def judge(n: int, edges: Edges, added: Edges, k: int) -> Finding:
    """Return this oracle's finding. A rejection names a set that lacks edges, or a shorter list."""
    pairs = list(combinations(range(min(n, MAX_VERTICES)), 2))
    n_fewer = len(added) - 1
    if n > MAX_VERTICES or (n_fewer > 0 and comb(len(pairs) + n_fewer - 1, n_fewer) > MAX_TRIES):
        return Finding(
            "skipped", f"more than {MAX_VERTICES} vertices, or {MAX_TRIES:,} lists to try"
        )
    sides = [set(side) for size in range(1, n // 2 + 1) for side in combinations(range(n), size)]
    lacks = [(side, k - _degree(side, edges)) for side in sides if _degree(side, edges) < k]

    def find_weak_side(new: Edges) -> set[int] | None:
        return next((side for side, lack in lacks if _degree(side, new) < lack), None)

    if side := find_weak_side(added):
        return Finding("wrong-edges", f"fewer than {k} edges leave {sorted(side)}")
    for fewer in combinations_with_replacement(pairs, n_fewer) if added else ():
        if not find_weak_side(fewer):
            return Finding("wrong-edges", f"the edges {list(fewer)} would do")
    return PASS


def _degree(side: set[int], edges: Edges) -> int:
    return sum((u in side) != (v in side) for u, v in edges)
