"""What this process may use: how large a graph fits into its memory, and how many cores it has."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from aux3ecc.errors import InputError

MAX_SIZE = 2**30 - 1  # vertices, and edges: the 2m arcs are numbered by signed 32-bit integers
BYTES_PER_VERTEX, BYTES_PER_EDGE = 64, 36  # an estimate of what a decomposition needs
GIB = 2**30
ALWAYS_FITS = GIB // 4  # bytes; below this, the limit is not even looked up


def check_size(n: int, m: int) -> None:
    """Raise InputError unless a graph of n vertices and m edges can be decomposed here."""
    if max(n, m) > MAX_SIZE:
        raise InputError(f"the graph is too large: the limit is {MAX_SIZE:,} vertices or edges")
    needed = BYTES_PER_VERTEX * n + BYTES_PER_EDGE * m
    if needed > ALWAYS_FITS and needed > memory():
        raise InputError(
            f"{n:,} vertices and {m:,} edges need about {needed / GIB:.1f} GiB of memory, "
            f"and the limit here is {memory() / GIB:.1f} GiB"
        )


def memory() -> int:
    """The most bytes that this process can have: the machine's, its container's or its ulimit."""
    if sys.platform == "win32":
        return sys.maxsize
    import resource

    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    address_space, _ = resource.getrlimit(resource.RLIMIT_AS)
    limits = [physical, address_space, *_cgroup_limits(Path("/"))]
    return min(limit for limit in limits if limit > 0)  # "unlimited" is negative


@contextmanager
def without_collections() -> Iterator[None]:
    """Run a block that makes millions of objects, where collections are slow and free nothing."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def cores() -> int:
    """How many cores this process may use: those that it may run on, within a container's quota."""
    has_affinity = hasattr(os, "sched_getaffinity")  # only Linux has
    allowed = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min([allowed, *_cgroup_quotas(Path("/"))])


@cache
def _cgroup_limits(root: Path) -> list[int]:
    """The memory limits of this process's control groups, and of all groups above them."""
    limits = []
    for folder in _cgroup_folders(root, "memory"):
        for file_name in ("memory.max", "memory.limit_in_bytes"):  # versions 2 and 1
            with suppress(OSError, ValueError):  # the file is absent, or says "max"
                limits.append(int((folder / file_name).read_text()))
    return limits


@cache
def _cgroup_quotas(root: Path) -> list[int]:
    """The processor time that each of those groups allows, in whole cores and at least one."""
    quotas = []
    for folder in _cgroup_folders(root, "cpu"):
        # A quota is so many microseconds in each period. Version 2 has both numbers in one file.
        for file_names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):  # a file is absent, or says "max"
                text = " ".join((folder / name).read_text() for name in file_names)
                quota, period = map(int, text.split())
                if quota > 0:  # in version 1, "unlimited" is negative
                    quotas.append(max(1, quota // period))
    return quotas


def _cgroup_folders(root: Path, controller: str) -> Iterator[Path]:
    """The folders that may hold this controller's settings for this process, on Linux."""
    # Each line is "id:controllers:path". Version 2 of control groups names no controllers.
    lines = ["0::/"]
    with suppress(OSError):
        lines += (root / "proc/self/cgroup").read_text().splitlines()
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own_group = Path(path.lstrip("/"))
            for group in (own_group, *own_group.parents):
                yield root / "sys/fs/cgroup" / controllers / group
