"""Check the two kinds of evidence about a pair of vertices. Edges go by their position."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def are_disjoint_paths(
    edges: Any, x: int, y: int, paths: Sequence[Sequence[int]], k: int = 3
) -> bool:
    """Whether these are k paths from x to y with no edge in common."""
    used = [e for path in paths for e in path]
    if len(paths) != k or len(set(used)) != len(used) or not all(0 <= e < len(edges) for e in used):
        return False
    for path in paths:
        at = x
        for e in path:
            u, v = edges[e]
            if at not in (u, v):
                return False
            at = v if at == u else u
        if at != y:
            return False
    return True


def is_small_cut(
    edges: NDArray[Any], side: NDArray[Any], x: int, y: int, cut: list[int], k: int = 3
) -> bool:
    """Whether `side` marks x but not y, and `cut` is the fewer than k edges that leave it."""
    leaving = np.flatnonzero(side[edges[:, 0]] != side[edges[:, 1]]).tolist()
    return bool(side[x] and not side[y] and len(cut) < k and leaving == sorted(cut))
