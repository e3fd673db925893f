"""Measure the memory of the program under test, and tell when it has taken too much.

What counts is *resident* memory, the pages that the program has touched. A limit on address space
would not do, since Java and the sanitisers reserve far more of that than they ever use.

Looking at a running program would miss a short peak. So the system's own record of the peak is read
too: for a function from its worker, and for a command through launcher.py.
"""

import os
import re
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from aux3ecc.errors import InputError
from aux3ecc.harness.running import launcher
from aux3ecc.harness.running.process import require_program
from aux3ecc.harness.running.sizes import GIB, MIB, count_bytes, size_text
from aux3ecc.support import limits
from aux3ecc.support.options import option

LEAST_LIMIT = 16 * MIB  # no peak below the launcher's own can be measured
HARMLESS = GIB  # a program that has less is no danger, unless that is half of all there is
SECONDS_BETWEEN_LOOKS = 0.05


def parse_memory_limit(size: str | int | None) -> int | None:
    """Turn the user's size into bytes.

    >>> parse_memory_limit("1G")
    1073741824
    """
    if size is None:
        return None
    n_bytes = count_bytes(size)
    if n_bytes is None or n_bytes < LEAST_LIMIT:
        raise InputError(
            f"the memory limit must be a size of {size_text(LEAST_LIMIT)} or more, such as 512M; "
            f"not {size!r}"
        )
    return n_bytes


def command_that_records_peak(command: Sequence[str], peak_file: Path) -> list[str]:
    """Wrap a command so that its peak, in bytes, is written to the file when it ends."""
    require_program(command[0])
    return [sys.executable, "-I", "-S", launcher.__file__, str(peak_file), *command]


class MemoryWatch:
    """Watches the memory of a process group, which it finds by the id of its leader.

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
        self._next_look = time.monotonic() + SECONDS_BETWEEN_LOOKS

    def count_from_now(self) -> None:
        """Leave out what the group has so far. A fork, for one, starts with all that we have."""
        self._baseline = self._resident()
        with suppress(OSError):  # this makes Linux forget the peak so far
            Path(f"/proc/{self._leader}/clear_refs").write_text("5")
        self._earlier_peak = _recorded_peak(self._leader)

    def should_stop(self) -> bool:
        """Whether the group has too much by now. This may be called very often."""
        if time.monotonic() < self._next_look:
            return False
        self.add_measurement(self._resident())
        self._next_look = time.monotonic() + SECONDS_BETWEEN_LOOKS
        if self._limit is not None:
            return self.is_over_limit
        if self._peak > limits.memory() / 2:
            return True
        return self._peak > HARMLESS and self._peak > psutil.virtual_memory().available

    def add_measurement(self, n_bytes: int) -> None:
        self._peak = max(self._peak, n_bytes - self._baseline)

    def add_peak_of_leader(self) -> None:
        """Include a peak that came and went between two looks. The leader must still be running."""
        if self._limit is not None and (peak := _recorded_peak(self._leader)) > self._earlier_peak:
            self.add_measurement(peak)

    @property
    def is_over_limit(self) -> bool:
        return self._limit is not None and self._peak > self._limit

    @property
    def witness(self) -> str:
        """What to tell the user, if the group had too much."""
        used = f"it took at least {self._peak / MIB:,.1f}M of memory"
        if self._limit is None:
            return f"{used}, and was stopped to protect the machine (see {option('memory')})"
        return f"{used}, and the limit is {size_text(self._limit)}"

    def _resident(self) -> int:
        total = 0
        for pid in psutil.pids():
            with suppress(OSError, psutil.Error):  # it may have just ended
                if pid != self._ignored and self._leader in (pid, os.getpgid(pid)):
                    total += psutil.Process(pid).memory_info().rss
        return total


def _recorded_peak(pid: int) -> int:
    """The most bytes that a running process has had. Only Linux tells, so elsewhere this is 0."""
    with suppress(OSError):
        if match := re.search(rb"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_bytes()):
            return int(match[1]) * 1024
    return 0
