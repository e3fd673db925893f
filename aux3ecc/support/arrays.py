"""Array operations that NumPy lacks."""

from typing import NamedTuple, TypeVar

import numpy as np

from aux3ecc.errors import InternalError
from aux3ecc.native import COMPILED, prefetch, runner
from aux3ecc.support.array_types import AnyArray, Indices, Integers, Labels, Offsets, VertexPairs
from aux3ecc.support.threads import side_by_side

ArrayT = TypeVar("ArrayT", bound=AnyArray)

# Two numbers of 32 bits fit into one of 64, which sorts by the high half and then by the low one.
HALF_BITS = 32
AHEAD = 24  # how many steps before its use an entry is prefetched


def frozen(array: ArrayT) -> ArrayT:
    """Make `array` read-only, so that what was certified stays as it was."""
    array.flags.writeable = False
    return array


def require_range(array: Integers, start: int, stop: int, what: str) -> None:
    """Raise InternalError unless every entry is in `range(start, stop)`.

    Machine code checks no index, so what a kernel will index by is checked before the call.
    """
    if array.size and not (start <= array.min() and array.max() < stop):
        raise InternalError(f"{what} must lie in {start}..{stop - 1}")


def group_by_key(keys: Labels, n_keys: int) -> tuple[Indices, Offsets]:
    """Sort the positions of an array by their keys, which lie in 0..n_keys-1.

    Returns `(order, starts)`: key k is at the positions `order[starts[k]:starts[k + 1]]`, which
    are in rising order.

    >>> group_by_key(np.array([1, 0, 1]), 3)
    (array([1, 0, 2], dtype=int32), array([0, 1, 3, 3], dtype=int32))
    """
    order, starts = side_by_side(
        lambda: _stable_order(keys), lambda: _starts_of_groups(keys, n_keys), work=len(keys)
    )
    return frozen(order), frozen(starts)


def _stable_order(keys: Labels) -> Indices:
    # Sorting each key with its position in the low half is far faster than `argsort`.
    entries = np.left_shift(keys, HALF_BITS, dtype=np.int64)
    entries |= np.arange(len(keys), dtype=np.int32)
    entries.sort()
    return entries.astype(np.int32)  # keeps the low half


def _starts_of_groups(keys: Labels, n_keys: int) -> Offsets:
    starts = np.zeros(n_keys + 1, np.int32)
    np.cumsum(np.bincount(keys, minlength=n_keys), out=starts[1:])
    return starts


def group_of(groups: tuple[Indices, Offsets], key: int) -> Indices:
    """One group of an `(order, starts)` pair."""
    order, starts = groups
    return order[starts[key] : starts[key + 1]]


def untrusted_group_by_key(keys: Labels, n_keys: int) -> tuple[Indices, Offsets]:
    """`group_by_key` in linear time, by a kernel. Use it only where a checker sees the outcome."""
    require_range(keys, 0, n_keys, "the keys to sort by")
    order, starts = np.empty(len(keys), np.int32), np.zeros(n_keys + 1, np.int32)
    work = len(keys) // 8  # a key is much less work than an edge of a search
    runner(_counting_sort, work)(np.ascontiguousarray(keys, np.int32), order, starts)
    return frozen(order), frozen(starts)


def _counting_sort(keys: Labels, order: Indices, starts: Offsets) -> None:
    """Kernel: fill `order` and `starts` (zeroed) as `group_by_key` does, in O(keys + groups).

    Invariant of the last loop: `starts[k]` is the first filled place of group k. Groups fill from
    the back, so in the end that is where the group starts.
    tests/trust/test_trusted_kernels.py compares it with Python's `sorted`.
    """
    for i in range(len(keys)):
        if COMPILED and i + 2 * AHEAD < len(keys):
            prefetch(starts, keys[i + 2 * AHEAD])
        starts[keys[i]] += 1
    total = 0
    for key in range(len(starts)):
        total += starts[key]
        starts[key] = total
    for i in range(len(keys) - 1, -1, -1):
        if COMPILED and i >= 2 * AHEAD:
            prefetch(starts, keys[i - 2 * AHEAD])
            prefetch(order, starts[keys[i - AHEAD]] - 1)
        starts[keys[i]] -= 1
        order[starts[keys[i]]] = i


def pair_keys(pairs: VertexPairs) -> Integers:
    """One integer for each pair of vertices, the same in either direction."""
    smaller, larger = np.minimum(pairs[:, 0], pairs[:, 1]), np.maximum(pairs[:, 0], pairs[:, 1])
    keys: Integers = (smaller.astype(np.int64) << HALF_BITS) | larger
    return keys


def sorted_pairs(pairs: VertexPairs, n: int) -> Indices:
    """The order that sorts pairs of the vertices 0..n-1 by `pair_keys`, stably."""
    by_larger, _ = group_by_key(np.maximum(pairs[:, 0], pairs[:, 1]), n)
    then_by_smaller, _ = group_by_key(np.minimum(pairs[:, 0], pairs[:, 1])[by_larger], n)
    order: Indices = by_larger[then_by_smaller]
    return order


class Miscount(NamedTuple):
    """A pair u <= v, with how often a list holds it, and how often it should."""

    u: int
    v: int
    listed: int
    expected: int


def first_difference(first: VertexPairs, second: VertexPairs) -> Miscount | None:
    """The smallest pair that the two lists hold unequally often, in either direction, if any.

    >>> first_difference(np.array([[0, 1], [2, 1]]), np.array([[1, 2], [1, 0], [1, 2]]))
    Miscount(u=1, v=2, listed=1, expected=2)
    """
    first_keys, second_keys = np.sort(pair_keys(first)), np.sort(pair_keys(second))
    if np.array_equal(first_keys, second_keys):
        return None
    common = min(len(first_keys), len(second_keys))
    differs = first_keys[:common] != second_keys[:common]
    if differs.any():
        i = differs.argmax()
        key = min(first_keys[i], second_keys[i])
    else:  # one list is the start of the other
        key = max(first_keys, second_keys, key=len)[common]
    u, v = divmod(int(key), 1 << HALF_BITS)
    return Miscount(u, v, int((first_keys == key).sum()), int((second_keys == key).sum()))
