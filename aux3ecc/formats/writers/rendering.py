"""Turn arrays into text, without making a Python object for each number.

Every large output is a long run of *values*, each followed by one of a few fixed *separators*. A
value is an integer, or in an array of objects a name that is already spelled for the output.
`render` writes such a run. `render_rows` and `render_groups` work out the separators from a
template, in which `{}` stands for a value.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from aux3ecc.errors import InternalError
from aux3ecc.native import prefers_compiled, runner
from aux3ecc.support.array_types import Bytes, Indices, Integers, Names, Offsets
from aux3ecc.support.arrays import require_range
from aux3ecc.support.threads import lazy_parallel_map

VALUES_PER_CHUNK = 1 << 16
# For fewer values than these, loading the kernel costs more than it saves.
KERNEL_THRESHOLD = 100_000
KERNEL_THRESHOLD_AFTER_OTHERS = 10_000  # most of the cost is that of loading the first kernel
MAX_KERNEL_SEPARATORS = 256  # the kernel takes a separator's id as one byte
MAX_DIGITS = 19  # of a 64-bit integer
ZERO = ord("0")


def render_lines(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="backslashreplace")


def render_rows(rows: Names, template: str, between: str = "") -> Iterator[bytes]:
    """Fill in the template with each row of a two-dimensional array, and join the results.

    >>> b"".join(render_rows(np.array([[1, 2], [3, 4]]), "[{}, {}]", between=", "))
    b'[1, 2], [3, 4]'
    """
    return render_groups(rows, np.array([0, len(rows)]), template, between)


def render_groups(
    rows: Names,
    starts: Offsets,
    row_template: str,
    between_rows: str,
    group_template: str = "{}",
    between_groups: str = "",
) -> Iterator[bytes]:
    """Like `render_rows`, for groups of rows. Each group's text fills in `group_template`.

    Group g is `rows[starts[g]:starts[g + 1]]`. No group may be empty, unless there are no rows.

    >>> rows, starts = np.array([[1, 2], [3, 4], [5, 6]]), np.array([0, 2, 3])
    >>> b"".join(render_groups(rows, starts, "{}-{}", " ", "({})", ", "))
    b'(1-2 3-4), (5-6)'
    """
    if len(rows) == 0:
        return
    open_row, *within_row, close_row = row_template.split("{}")
    open_group, close_group = group_template.split("{}")
    separators = [
        *within_row,
        close_row + between_rows + open_row,
        close_row + close_group + between_groups + open_group + open_row,
        close_row + close_group,
    ]
    after_row, after_group, after_all = range(len(within_row), len(separators))

    # Separator j follows column j, so the last column is followed by `after_row`.
    separator_ids = np.tile(np.arange(after_row + 1, dtype=np.uint8), (len(rows), 1))
    separator_ids[starts[1:] - 1, -1] = after_group
    separator_ids[-1, -1] = after_all
    yield (open_group + open_row).encode()
    yield from render(rows.reshape(-1), separator_ids.reshape(-1), separators)


def render(values: Names, separator_ids: Indices, separators: Sequence[str]) -> Iterator[bytes]:
    r"""Write each `values[i]`, followed by `separators[separator_ids[i]]`.

    >>> b"".join(render(np.array([7, 10]), np.array([0, 1]), [" ", ".\n"]))
    b'7 10.\n'
    """
    if len(separator_ids) != len(values):
        raise InternalError("each value must have one separator")
    require_range(separator_ids, 0, len(separators), "the ids of separators")
    if _suits_the_kernel(values, separators):
        return _render_by_kernel(values, separator_ids, separators)
    return _render_in_python(values, separator_ids, separators)


def _suits_the_kernel(values: Names, separators: Sequence[str]) -> bool:
    pays_after_others = prefers_compiled() and len(values) >= KERNEL_THRESHOLD_AFTER_OTHERS
    return (
        (len(values) >= KERNEL_THRESHOLD or pays_after_others)
        and values.dtype.kind == "i"
        and values.min() >= 0  # the kernel writes no sign
        and len(separators) <= MAX_KERNEL_SEPARATORS
    )


def _chunks(count: int) -> Iterator[slice]:
    for start in range(0, count, VALUES_PER_CHUNK):
        yield slice(start, start + VALUES_PER_CHUNK)


def _render_in_python(
    values: Names, separator_ids: Indices, separators: Sequence[str]
) -> Iterator[bytes]:
    for chunk in _chunks(len(values)):
        texts = [""] * (2 * len(values[chunk]))
        texts[0::2] = map(str, values[chunk].tolist())
        texts[1::2] = map(separators.__getitem__, separator_ids[chunk].tolist())
        yield "".join(texts).encode(errors="backslashreplace")


def _render_by_kernel(
    values: Integers, separator_ids: Indices, separators: Sequence[str]
) -> Iterator[bytes]:
    """`render` for integers that are not negative."""
    separator_bytes = np.frombuffer("".join(separators).encode(), np.uint8)
    lengths = [len(separator.encode()) for separator in separators]
    separator_starts = np.cumsum([0, *lengths])
    work = len(values) // 3  # a value is less work than an edge of a search
    kernel = runner(_render, work)

    def render_chunk(chunk: slice) -> bytes:
        output = np.empty(VALUES_PER_CHUNK * (MAX_DIGITS + max(lengths)), np.uint8)
        size = kernel(
            values[chunk].astype(np.int64),
            separator_ids[chunk].astype(np.uint8),
            separator_bytes,
            separator_starts,
            output,
        )
        return output[:size].tobytes()

    return lazy_parallel_map(render_chunk, _chunks(len(values)), work)


def _render(
    values: Integers,
    separator_ids: Indices,
    separator_bytes: Bytes,
    separator_starts: Offsets,
    output: Bytes,
) -> int:
    """Kernel: write each value in decimal and then its separator. Return the number of bytes.

    Invariant: `output[:size]` is the text of the values so far. `output` must have room for
    MAX_DIGITS and the longest separator for each value. The time is linear in the text.
    This kernel is trusted, and tests/trust/test_trusted_kernels.py compares it with `str`.
    """
    size = 0
    for i in range(len(values)):
        value, digits, next_power = values[i], 1, 10
        while digits < MAX_DIGITS and value >= next_power:
            digits += 1
            next_power *= 10
        for place in range(size + digits - 1, size - 1, -1):  # the last digit first
            quotient = value // 10
            output[place] = ZERO + value - 10 * quotient
            value = quotient
        size += digits
        separator = separator_ids[i]
        for place in range(separator_starts[separator], separator_starts[separator + 1]):
            output[size] = separator_bytes[place]
            size += 1
    return size
