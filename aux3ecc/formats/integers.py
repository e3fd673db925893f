"""Parse text that is mostly non-negative integers, without a Python object for each number.

A line consists of *fields*, with *gaps* between them. A line's *width* is its number of fields. A
*row* is a line that is neither blank nor a comment.
"""

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aux3ecc.errors import InternalError
from aux3ecc.formats.source import BYTES_PER_EDGE, Source
from aux3ecc.native import runner
from aux3ecc.support.array_types import Bytes, Counts, Integers
from aux3ecc.support.text import excerpt
from aux3ecc.support.threads import lazy_parallel_map

log = logging.getLogger("aux3ecc")

ALL = 2**31 - 1  # as `keep`: every field of a line
COMMENTED = -1  # the width that stands for a comment line

CHUNK = 1 << 20  # about how many bytes are scanned at a time, which bounds the scratch arrays
MAX_DIGITS = 18  # Any number of this length fits in 64 bits.
MAX_BAD_FIELD = 200  # how many bytes are kept of a field that is not an integer

# The roles that a byte can have. GAP and END both close a field, and `_scan` relies on their
# being consecutive.
OTHER, GAP, END, COMMENT, LEAD = range(5)
NEWLINE = ord("\n")
ZERO = ord("0")


class Scan(NamedTuple):
    """The integers of a text, and how they are spread over its lines."""

    values: Integers  # line after line
    widths: Counts  # of each line: 0 if it is blank, and COMMENTED if it is a comment
    first_line: int  # the line number of `widths[0]`
    # The field at which the scan stopped because it is not an integer, or None at the end of the
    # text. That field's line has no entry in `widths`, but `values` has the integers before it.
    stopped: str | None

    def row_widths(self) -> Counts:
        """The widths, without those of blank lines and comments."""
        if self.widths.min(initial=1) > 0:  # as in most large files, which then need no copy
            return self.widths
        return self.widths[self.widths > 0]

    def line_of(self, row: int) -> int:
        """The line number of the row with this index."""
        return self.first_line + int(np.flatnonzero(self.widths > 0)[row])


def scan(
    source: Source,
    start: int = 0,
    keep: int = ALL,
    *,
    comments: bytes = b"",
    gaps: bytes = b" \t",
    lead: bytes = b"",
    names: bool = False,
) -> Scan:
    r"""Parse the first fields of each line as integers, and count the other fields.

    Parameters
    ----------
    start : int
        The offset in `source.data` of the first line to scan.
    keep : int
        How many fields of each line to parse. The later ones may hold anything.
    comments : bytes
        Each of these bytes makes a comment of a line that starts with it.
    gaps : bytes
        Any run of these bytes separates two fields.
    lead : bytes
        Each of these letters is skipped where it stands by itself before a line's first field,
        like the `e` in DIMACS's `e 1 2`. Such a line is never a comment.
    names : bool
        Whether the fields are names, which need not be integers. Then 007 does not count as an
        integer, and a field that is not one sets `Scan.stopped`, so that the caller can read the
        file in another way. Otherwise such a field refuses the file.

    Examples
    --------
    >>> table = scan(Source("file", b"1 2 0.5\n# note\n\n3 4\n"), keep=2, comments=b"#")
    >>> table.values.tolist(), table.widths.tolist()
    ([1, 2, 3, 4], [3, -1, 0, 2])
    """
    roles = _roles_of_bytes(comments, gaps, lead)
    table = _scan_in_chunks(source.data, start, roles, keep, names)
    if table.stopped is not None and not names:
        cause = "is too large" if table.stopped.isdigit() else "is not a non-negative integer"
        source.refuse(table.first_line + len(table.widths), f"{excerpt(table.stopped)} {cause}")
    return table


def _roles_of_bytes(comments: bytes, gaps: bytes, lead: bytes) -> Bytes:
    """Return the role of each of the 256 bytes."""
    groups = [set(comments), set(gaps), set(lead), set(b"\n"), set(b"0123456789")]
    if sum(map(len, groups)) != len(set().union(*groups)):  # The kernel could run past a line end.
        raise InternalError(f"cannot scan with the marks {comments!r}, {gaps!r} and {lead!r}")
    roles = np.full(256, OTHER, np.uint8)
    roles[list(gaps)] = GAP
    roles[NEWLINE] = END
    roles[list(comments)] = COMMENT
    roles[list(lead)] = LEAD
    return roles


def _scan_in_chunks(data: bytes, start: int, roles: Bytes, keep: int, names: bool) -> Scan:
    """Run the kernel on chunks of whole lines, and join what it finds up to the first bad field."""
    work = len(data) // BYTES_PER_EDGE
    run_scan = runner(_scan, work)

    def scan_chunk(span: slice) -> Scan:
        log.info("reading %d%%", 100 * span.start // len(data))
        chunk = _with_final_newline(np.frombuffer(data, np.uint8)[span])
        values, widths = np.empty(len(chunk), np.int64), np.empty(len(chunk), np.int32)
        n_values, n_lines, bad_field_start = run_scan(chunk, roles, keep, names, values, widths)
        stopped = _field_at(data, span.start + bad_field_start) if bad_field_start >= 0 else None
        return Scan(_compact_copy(values[:n_values]), widths[:n_lines].copy(), 0, stopped)

    chunks = [Scan(np.empty(0, np.int32), np.empty(0, np.int32), 0, stopped=None)]
    for scanned in lazy_parallel_map(scan_chunk, _chunk_spans(data, start), work):
        chunks.append(scanned)
        if scanned.stopped is not None:
            break
    return Scan(
        values=np.concatenate([chunk.values for chunk in chunks]),
        widths=np.concatenate([chunk.widths for chunk in chunks]),
        first_line=data.count(b"\n", 0, start) + 1,
        stopped=chunks[-1].stopped,
    )


def _chunk_spans(data: bytes, start: int) -> Iterator[slice]:
    """Divide the data from `start` on into spans of whole lines, of about CHUNK bytes each."""
    while start < len(data):
        line_end = data.find(b"\n", start + CHUNK)
        stop = len(data) if line_end < 0 else line_end + 1
        yield slice(start, stop)
        start = stop


def _with_final_newline(chunk: Bytes) -> Bytes:
    """Return the chunk, with a newline added if it is the end of a file that lacks one."""
    if chunk[-1] == NEWLINE:
        return chunk
    return np.frombuffer(chunk.tobytes() + b"\n", np.uint8)


def _compact_copy(values: Integers) -> Integers:
    """Copy the values, into 32 bits if they fit."""
    return values.astype(np.int32 if values.max(initial=0) < 2**31 else np.int64)


def _field_at(data: bytes, start: int) -> str:
    """Return the text from `start` to the next space or line end, for a message."""
    text = data[start : start + MAX_BAD_FIELD]
    return text.split(b"\n")[0].split(b" ")[0].decode(errors="replace")


def _scan(
    data: Bytes, roles: Bytes, keep: int, names: bool, values: Integers, widths: Counts
) -> tuple[int, int, int]:
    """Kernel: write the integers of `data` to `values`, and the width of each line to `widths`.

    It returns how many values and how many widths it wrote, and the offset of the field that
    stopped it, or -1 if it reached the end.

    `data` must end in a newline, whose role must be END. Every inner loop stops at a newline, so
    `i` stays within `data`. Each value and each line takes at least one byte, so it is enough that
    `values` and `widths` are as long as `data`. The time is linear in the length of `data`.

    No checker sees what it reads, so it is trusted. tests/trust/test_trusted_kernels.py compares
    it with a plain implementation.
    """
    i = n_values = n_lines = 0
    while i < len(data):
        width, has_lead_letter = 0, False
        while data[i] != NEWLINE:
            start, role = i, roles[data[i]]
            if role == GAP:
                i += 1
            elif role == LEAD and width == 0 and roles[data[i + 1]] == GAP:
                has_lead_letter = True
                i += 1
            elif role == COMMENT and width == 0 and not has_lead_letter:
                width = COMMENTED
                while data[i] != NEWLINE:
                    i += 1
            elif width < keep:  # Parse this field.
                value = 0
                while 0 <= data[i] - ZERO <= 9 and i - start < MAX_DIGITS:
                    value = 10 * value + (data[i] - ZERO)
                    i += 1
                is_padded_name = names and data[start] == ZERO and i - start > 1
                # The field goes on if it has a byte that is no digit, or too many digits.
                field_has_ended = GAP <= roles[data[i]] <= END
                if is_padded_name or not field_has_ended:
                    return n_values, n_lines, start
                values[n_values] = value
                n_values += 1
                width += 1
            else:  # Only count this field.
                while not GAP <= roles[data[i]] <= END:
                    i += 1
                width += 1
        widths[n_lines] = width
        n_lines += 1
        i += 1
    return n_values, n_lines, -1
