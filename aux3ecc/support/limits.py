"""How large a graph may be, so that one too large is refused before it is built."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from aux3ecc.errors import InputError

MAX_SIZE = 2**30 - 1  # vertices, and edges: arcs are numbered in 32 bits


def memory() -> int:
    """The most bytes this process can hope for: the machine's, its container's or its own cap."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    caps = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), *_group_limits(Path("/"))]
    caps.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    return min(cap for cap in caps if cap > 0)


def _group_limits(root: Path) -> Iterator[int]:
    """The limits of this process's control groups and all above them, in version 1 or 2."""
    groups = ["0::/"]
    with suppress(OSError):
        groups += (root / "proc/self/cgroup").read_text().splitlines()
    for _, controllers, path in (group.split(":", 2) for group in groups):
        if not controllers or "memory" in controllers.split(","):
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            own = Path(path.lstrip("/"))
            for folder in (own, *own.parents):
                with suppress(OSError, ValueError):  # absent, or "max"
                    yield int((root / "sys/fs/cgroup" / controllers / folder / name).read_text())


def check_size(n: int, m: int) -> None:
    """Raise InputError unless a graph of n vertices and m edges can be decomposed here."""
    if max(n, m) > MAX_SIZE:
        raise InputError(f"the graph is too large: the limit is {MAX_SIZE:,} vertices or edges")
    needed = 64 * n + 36 * m
    if needed > 2**28 and needed > memory():
        raise InputError(
            f"{n:,} vertices and {m:,} edges need about {needed / 2**30:.1f} GiB of memory, "
            f"and the limit here is {memory() / 2**30:.1f} GiB"
        )
