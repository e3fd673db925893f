"""Check a proof that a graph needs so many new edges to become k-edge-connected.

The proof is a family of *deficient sets*: disjoint sets of vertices, none of them empty and none
everything. In a k-edge-connected graph, k edges leave each such set. So a set that d edges leave
*lacks* k - d ends of new edges. A new edge has two ends, so the graph needs at least half as many
edges as its sets lack together, rounded up.

For k = 1 more is true. The sets that lack an end are not connected with each other, and a new edge
joins only two parts of the graph. So it needs one edge fewer than there are such sets.

docs/augment.md has the conditions under the numbers that they have here, and
lean/Checker/LowerBound.lean has them again with a machine-checked proof. The time is linear.
"""

from collections.abc import Mapping
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def find_error(n: int, edges: Array, k: int, proof: Mapping[str, Array]) -> str | None:
    """Return why the proof fails, or None if no fewer edges than it says will do.

    `edges` has the shape (m, 2), with entries in 0..n-1. The proof has these integer arrays:

        claimed    two entries: the number of new edges, and the number of sets
        members    the vertices of all sets
        owners     for each of those, the number of its set

    >>> path = np.array([[0, 1], [1, 2]])
    >>> ends = {"members": np.array([0, 2]), "owners": np.array([0, 1])}
    >>> print(find_error(3, path, 2, ends | {"claimed": np.array([1, 2])}))
    None
    >>> find_error(3, path, 2, ends | {"claimed": np.array([2, 2])})
    'the sets give the lower bound 1, and not 2'
    """
    # 26. Format
    claimed, members, owners = (proof.get(name) for name in ("claimed", "members", "owners"))
    if not (_is_list(claimed) and _is_list(members) and _is_list(owners)):
        return "a field is missing, or is no list of integers that are not negative"
    if len(claimed) != 2 or len(members) != len(owners):
        return "a field has the wrong length"
    n_edges, n_sets = claimed.tolist()
    if n_sets > n or (members >= n).any() or (owners >= n_sets).any():
        return "a vertex or a set is out of range"

    # 27. Disjoint sets
    if (np.bincount(members) > 1).any():
        return "two sets overlap, or a set has a vertex twice"

    # 28. Proper sets
    sizes = np.bincount(owners, minlength=n_sets)
    if ((sizes == 0) | (sizes == n)).any():
        return "a set is empty, or has every vertex"

    # 29. Enough lack
    owner_of = np.full(n, n_sets, np.int64)  # which stands for none
    owner_of[members] = owners
    tails, heads = owner_of.take(edges[:, 0]), owner_of.take(edges[:, 1])
    leaves = tails != heads
    degrees = sum(np.bincount(ends[leaves], minlength=n_sets + 1) for ends in (tails, heads))
    lack = int(np.maximum(k - np.asarray(degrees)[:n_sets], 0).sum())
    needed = max(lack - 1, 0) if k == 1 else (lack + 1) // 2
    if needed < n_edges:
        return f"the sets give the lower bound {needed}, and not {n_edges}"
    return None


def _is_list(field: object) -> TypeGuard[Array]:
    if type(field) is not np.ndarray:
        return False
    return field.ndim == 1 and field.dtype in (np.int32, np.int64) and bool((field >= 0).all())
