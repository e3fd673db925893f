"""Turn what a caller gives `Cuts.splits` into rows of edge ids, or say what is wrong with it."""

from collections.abc import Iterable, Mapping
from itertools import chain

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.support.array_types import AnyArray, EdgeIds, Mask

EXPECTED = "expected the ids of some edges, or an array with one such set in each row"


def checked_edge_sets(given: object, m: int) -> tuple[EdgeIds, bool]:
    """Return the sets as rows, and whether a single set was given. The graph has m edges.

    >>> checked_edge_sets({2}, m=3)
    (array([[2]]), True)
    >>> checked_edge_sets([[0, 1], [2, 2]], m=3)
    Traceback (most recent call last):
    aux3ecc.errors.InputError: row 1: edge 2 is repeated
    """
    array = _as_array(given)
    if array.ndim not in (1, 2):
        raise InputError(f"{EXPECTED}, not an array of shape {array.shape}")
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"edge ids must be integers from 0 to {m - 1}, not {array.dtype} values")
    is_single = array.ndim == 1
    rows = np.sort(np.atleast_2d(array), axis=1)

    def refuse_any(is_bad: Mask, cause: str) -> None:
        if is_bad.any():
            row, column = np.argwhere(is_bad)[0]
            where = "" if is_single else f"row {row}: "
            raise InputError(f"{where}edge {rows[row, column]} {cause}")

    refuse_any((rows < 0) | (rows >= m), f"does not exist: the ids are from 0 and below {m}")
    refuse_any(rows[:, :-1] == rows[:, 1:], "is repeated")
    return rows.astype(np.int64, copy=False), is_single


def _as_array(given: object) -> AnyArray:
    """Convert to an array, unless that would hide something that is no edge id."""
    if hasattr(given, "__array__"):
        if hasattr(given, "_mask") and np.ma.is_masked(given):
            raise InputError("the array of edge ids has masked entries")
        return np.asarray(given)
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{EXPECTED}, not {type(given).__name__}")
    items = [list(item) if isinstance(item, set | frozenset) else item for item in given]
    try:
        array = np.array(items)
    except ValueError:
        raise InputError(f"{EXPECTED}; the rows must have one length") from None
    values = chain.from_iterable(items) if array.ndim == 2 else items
    if not {bool, np.bool_}.isdisjoint(map(type, values)):  # NumPy would take them for 0 and 1.
        raise InputError("edge ids must be integers, not booleans")
    return array
