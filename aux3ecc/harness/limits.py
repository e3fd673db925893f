"""The target's stack and memory: their sizes as a user writes them, and what a run has taken.

What counts as memory is *resident* memory, the pages that the target has touched. A limit on
address space would not do, since Java and the sanitisers reserve far more of that than they use.

Looking at a running program would miss a short peak. So the system's own record of the peak is read
too: for a function from its worker, and for a command through launcher.py.
"""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from aux3ecc.errors import InputError
from aux3ecc.support import limits
from aux3ecc.support.text import option

KIB, MIB, GIB = 1 << 10, 1 << 20, 1 << 30
UNITS = {"G": GIB, "M": MIB, "K": KIB, "": 1}
UNLIMITED = "unlimited"

LEAST_STACK = 64 * KIB
LEAST_MEMORY = 16 * MIB  # no peak below the launcher's own can be measured
HARMLESS = GIB  # a program that has less is no danger, unless that is half of all there is


def stack_size(size: str | int) -> int | str:
    """The bytes of stack that the user asks for. "unlimited" is as much as the system allows.

    >>> stack_size("2 MiB"), stack_size(1 << 20)
    (2097152, 1048576)
    """
    import resource  # Windows has no such module

    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    if size == UNLIMITED:
        return UNLIMITED if most == resource.RLIM_INFINITY else most
    n_bytes = _count_bytes(size, LEAST_STACK, "the stack, unless it is unlimited,")
    if most != resource.RLIM_INFINITY and n_bytes > most:
        raise InputError(f"the stack cannot be raised beyond {size_text(most)} here")
    return n_bytes


def memory_limit(size: str | int) -> int:
    return _count_bytes(size, LEAST_MEMORY, "the memory limit")


def _count_bytes(size: str | int, least: int, what: str) -> int:
    match = re.fullmatch(r"([0-9]{1,15}) ?(?:([KMG])I?)?B?", str(size).upper())
    n_bytes = int(match[1]) * UNITS[match[2] or ""] if match else 0
    if not least <= n_bytes < KIB**5:
        raise InputError(
            f"{what} must be a size of {size_text(least)} or more, such as 512M; not {size!r}"
        )
    return n_bytes


def size_text(size: int | str) -> str:
    """The shortest way to write exactly this size.

    >>> size_text(1536 * MIB), size_text(1000), size_text(UNLIMITED)
    ('1536M', '1000', 'unlimited')
    """
    if isinstance(size, str):
        return size
    return next(f"{size // unit}{name}" for name, unit in UNITS.items() if size % unit == 0)


class MemoryWatch:
    """Watches the memory of a group of processes: the session of `leader`.

    Without a `limit`, the group has too much only when it endangers the machine: when it has more
    than is still free, or over half of what the machine or its container allows.
    """

    def __init__(self, leader: int, limit: int | None, leader_is_launcher: bool = False) -> None:
        self._leader = leader
        self._limit = limit
        self._ignored = leader if leader_is_launcher else None
        self._baseline = 0
        self._earlier_peak = 0
        self._peak = 0

    def count_from_now(self) -> None:
        """Leave out what the group has so far. A fork, for one, starts with all that we have."""
        self._baseline = self._resident()
        with suppress(OSError):  # this makes Linux forget the peak so far
            Path(f"/proc/{self._leader}/clear_refs").write_text("5")
        self._earlier_peak = _recorded_peak(self._leader)

    def look(self) -> None:
        """Measure what the group has just now."""
        self.add_measurement(self._resident())

    def add_measurement(self, n_bytes: int) -> None:
        self._peak = max(self._peak, n_bytes - self._baseline)

    def add_peak_of_leader(self) -> None:
        """Include a peak that came and went between two looks. The leader must still be running."""
        if self._limit is not None and (peak := _recorded_peak(self._leader)) > self._earlier_peak:
            self.add_measurement(peak)

    def excess(self) -> str:
        """Say how the group has taken too much, or return "" if it has not."""
        used = f"it took at least {self._peak / MIB:,.1f}M of memory"
        if self._limit is not None:
            is_over = self._peak > self._limit
            return f"{used}, and the limit is {size_text(self._limit)}" if is_over else ""
        if self._peak > limits.memory() / 2 or (
            self._peak > HARMLESS and self._peak > psutil.virtual_memory().available
        ):
            return f"{used}, and was stopped to protect the machine (see {option('memory')})"
        return ""

    def _resident(self) -> int:
        total = 0
        for pid in processes_of(self._leader):
            with suppress(psutil.Error):  # it may have just ended
                total += 0 if pid == self._ignored else psutil.Process(pid).memory_info().rss
        return total


def processes_of(leader: int) -> Iterator[int]:
    """The ids of the processes in this one's session. Some, as `timeout` does, leave its group."""
    for pid in psutil.pids():
        with suppress(OSError):
            if leader in (pid, os.getsid(pid)):
                yield pid


def _recorded_peak(pid: int) -> int:
    """The most bytes that a running process has had. Only Linux tells, so elsewhere this is 0."""
    with suppress(OSError):
        if match := re.search(rb"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_bytes()):
            return int(match[1]) * 1024
    return 0
