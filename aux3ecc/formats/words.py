"""Give equal words of a text equal numbers, without a Python object for each word.

A *word* is any slice `data[start:stop]`, such as a vertex name in a large file. A dict of a million
names misses the cache at every look-up, and the libraries that do better are too heavy to require.
So this module has its own hash table, which prefetches the rows that it will need.

A word's *size* is its length plus 1. That leaves the size 0 to mark an empty row of the table.
"""

from collections.abc import Hashable
from typing import TypeVar

import numpy as np

from aux3ecc.errors import InternalError
from aux3ecc.native import COMPILED, prefetch, runner
from aux3ecc.support.array_types import Bytes, Counts, Indices, Integers, Labels
from aux3ecc.support.arrays import require_range

Word = TypeVar("Word", bound=Hashable)

# The hash table has one row for each distinct word, with these columns. Its number of rows is a
# power of two, and a collision moves on to the next row (linear probing).
HashTable = Integers
HASH, START, SIZE, NUMBER = range(4)
N_COLUMNS = 4

# A small table stays in the cache. So the first attempt has few rows, and each time that the table
# fills up, the work starts again with a larger one.
FIRST_ROWS = 1 << 16
GROWTH = 16
TABLE_IS_FULL = -1

KERNEL_THRESHOLD = 50_000  # For fewer words, a dict is faster than loading the kernels.
AHEAD = 16  # how many words before its use the memory for a word is prefetched
HASH_MULTIPLIER = 1_540_483_477  # that of MurmurHash2
HASH_BITS = 31  # few enough that a product fits in 64 bits, so Python and machine code agree
HASH_MASK = (1 << HASH_BITS) - 1


def numbered_words(data: bytes, starts: Indices, stops: Indices) -> tuple[Labels, Indices]:
    """Number the distinct words from 0, in the order in which they first appear.

    Return the number of each word, and for each number the index of the first word that has it.

    >>> numbers, firsts = numbered_words(b"x x yz", np.array([0, 2, 4]), np.array([1, 3, 6]))
    >>> numbers.tolist(), firsts.tolist()
    ([0, 0, 1], [0, 2])
    """
    starts = np.ascontiguousarray(starts, np.int64)
    if starts.shape != stops.shape or (stops < starts).any():
        raise InternalError("each word must start, and then stop")
    require_range(starts, 0, len(data) + 1, "the starts of words")
    require_range(stops, 0, len(data) + 1, "the stops of words")

    n_words = len(starts)
    text = np.frombuffer(data, np.uint8)
    sizes = stops - starts + 1
    hashes = np.empty(n_words, np.int64)
    runner(_hash, n_words)(text, starts, sizes, hashes)

    numbers = np.empty(n_words, np.int32)
    firsts = np.empty(n_words, np.int64)
    always_enough_rows = 2 << n_words.bit_length()  # more than twice the number of words
    n_rows = FIRST_ROWS
    while True:
        table = np.zeros((min(n_rows, always_enough_rows), N_COLUMNS), np.int64)
        n_distinct = runner(_number, n_words)(text, starts, sizes, hashes, table, numbers, firsts)
        if n_distinct != TABLE_IS_FULL:
            return numbers, firsts[:n_distinct]
        n_rows *= GROWTH


def distinct_words(data: bytes, starts: Indices, stops: Indices) -> tuple[list[str], Labels]:
    """Return the distinct words in the order in which they appear, and the number of each word."""
    if len(starts) >= KERNEL_THRESHOLD:
        numbers, firsts = numbered_words(data, starts, stops)
        return words_at(data, starts[firsts], stops[firsts]), numbers
    spans = zip(starts.tolist(), stops.tolist(), strict=True)
    return without_repeats([data[start:stop].decode() for start, stop in spans])


def without_repeats(words: list[Word]) -> tuple[list[Word], Labels]:
    """`distinct_words`, for words that are strings already, or any other hashable values."""
    number_of: dict[Word, int] = {}
    numbers = [number_of.setdefault(word, len(number_of)) for word in words]
    return list(number_of), np.array(numbers, np.int32)


def words_at(data: bytes, starts: Indices, stops: Indices) -> list[str]:
    """Return the words as strings. `data` must be UTF-8 without a NUL.

    The words are gathered into one text with a NUL after each, which is decoded and split at once.
    That is much faster than to slice and decode them one by one.
    """
    sizes = stops - starts + 1
    joined_stops = np.cumsum(sizes)
    # Each offset is 1 more than the one before, except for a jump to the start of the next word.
    steps = np.ones(sizes.sum(), np.int64)
    steps[joined_stops - sizes] = starts - np.append(0, stops)[:-1]
    offsets = np.cumsum(steps, out=steps)
    # The byte after the last word may lie beyond the text. It is overwritten anyway.
    joined: Bytes = np.frombuffer(data, np.uint8).take(offsets, mode="clip")
    joined[joined_stops - 1] = 0
    return joined.tobytes().decode().split("\0")[:-1]


def places_among(known: list[str], words: list[str]) -> Indices | None:
    """Return the index in `known` of each of `words`, or None if this fast way does not apply.

    It applies if all are strings without a NUL, `known` has no repeats, and every word is in it.

    >>> places_among(["a", "b"], ["b", "b", "a"]).tolist(), places_among(["a", "b"], ["c"])
    ([1, 1, 0], None)
    """
    try:
        data = "\0".join([*known, *words, ""]).encode()
    except (TypeError, UnicodeError):
        return None
    stops = np.flatnonzero(np.frombuffer(data, np.uint8) == 0)
    if not known or len(stops) != len(known) + len(words):
        return None
    starts = np.append(0, stops[:-1] + 1)
    numbers, firsts = numbered_words(data, starts, stops)
    # `firsts` rises, so this says that it is 0, 1, ...: each known word is new, and no other is.
    if len(firsts) == len(known) and firsts[-1] == len(known) - 1:
        return numbers[len(known) :]
    return None


def _hash(text: Bytes, starts: Indices, sizes: Counts, hashes: Integers) -> None:
    """Kernel: write a hash of each word to `hashes`, in time linear in the words' total length.

    Equal words get equal hashes, and the numbering relies on nothing else. It is trusted, and
    tested with `_number`.
    """
    for i in range(len(starts)):
        value = 0
        for offset in range(starts[i], starts[i] + sizes[i] - 1):
            value = (value + text[offset] + 1) * HASH_MULTIPLIER
            value = (value ^ (value >> HASH_BITS)) & HASH_MASK
        hashes[i] = value


def _number(
    text: Bytes,
    starts: Indices,
    sizes: Counts,
    hashes: Integers,
    table: HashTable,
    numbers: Labels,
    firsts: Indices,
) -> int:
    """Kernel: fill `numbers` and `firsts` as `numbered_words` returns them.

    It returns how many words are distinct, or TABLE_IS_FULL once over three quarters of the rows
    are in use. `table` must start as zeros. Before word i, it has one row for each distinct earlier
    word, and no empty row lies between a word's row and the one that its hash points to. Words are
    compared byte by byte, so a collision of hashes costs only time. The expected time is linear in
    the words' total length.

    No checker sees what it reads, so it is trusted. tests/trust/test_trusted_kernels.py compares
    it with a dict.
    """
    row_mask = len(table) - 1
    n_distinct = 0
    for i in range(len(starts)):
        if COMPILED and i + 2 * AHEAD < len(starts):
            # First fetch a word's row, and AHEAD words later the text that the row points to.
            prefetch(table, hashes[i + 2 * AHEAD] & row_mask)
            prefetch(text, table[hashes[i + AHEAD] & row_mask, START])

        # Find the row that has this word, or else the first empty one.
        row = hashes[i] & row_mask
        length = sizes[i] - 1
        while table[row, SIZE] != 0:
            if table[row, HASH] == hashes[i] and table[row, SIZE] == sizes[i]:
                stored = table[row, START]
                matched = 0
                while matched < length and text[stored + matched] == text[starts[i] + matched]:
                    matched += 1
                if matched == length:
                    break
            row = (row + 1) & row_mask

        if table[row, SIZE] == 0:  # The word is new.
            if 4 * n_distinct > 3 * len(table):
                return TABLE_IS_FULL
            table[row, HASH] = hashes[i]
            table[row, START] = starts[i]
            table[row, SIZE] = sizes[i]
            table[row, NUMBER] = n_distinct
            firsts[n_distinct] = i
            n_distinct += 1
        numbers[i] = table[row, NUMBER]
    return n_distinct
