"""Sizes of memory as a user writes them, such as 256M. The units are powers of 1,024."""

import re

KIB, MIB, GIB = 1 << 10, 1 << 20, 1 << 30
UNITS = {"G": GIB, "M": MIB, "K": KIB, "": 1}


def count_bytes(size: str | int) -> int | None:
    """The bytes that a size stands for, or None if it is no size. A bare number counts bytes.

    >>> count_bytes("2 KiB"), count_bytes(5), count_bytes("much")
    (2048, 5, None)
    """
    match = re.fullmatch(r"([0-9]{1,15}) ?(?:([KMG])I?)?B?", str(size).upper())
    return int(match[1]) * UNITS[match[2] or ""] if match else None


def size_text(n_bytes: int) -> str:
    """The shortest size that stands for exactly these bytes.

    >>> size_text(1536 * MIB), size_text(1000)
    ('1536M', '1000')
    """
    return next(f"{n_bytes // unit}{name}" for name, unit in UNITS.items() if n_bytes % unit == 0)
