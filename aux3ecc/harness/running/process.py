"""Run an untrusted program so that it cannot hang, flood or outlive the gate."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Literal

from aux3ecc.errors import InputError

STDERR_TAIL = 4000  # bytes
_groups: set[int] = set()  # those running now


def kill_all() -> None:
    for group in list(_groups):
        _kill(group)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    _groups.discard(group)


class Process:
    """A child in a process group of its own, with its output and the tail of its stderr."""

    def __init__(self, args: Sequence[str], stdin: IO[bytes] | int, folder: str) -> None:
        pipe = subprocess.PIPE
        try:
            self.child = subprocess.Popen(
                args,
                bufsize=0,
                stdin=stdin,
                stdout=pipe,
                stderr=pipe,
                cwd=folder if os.path.isdir(folder) else None,  # a cluster may lack it
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"cannot run {args[0]}: {error.strerror}") from None
        _groups.add(self.child.pid)
        assert self.child.stdout and self.child.stderr
        self.stdout, self.stderr = bytearray(), bytearray()
        self.pipes = selectors.PollSelector()
        self.pipes.register(self.child.stdout, selectors.EVENT_READ, self.stdout)
        self.pipes.register(self.child.stderr, selectors.EVENT_READ, self.stderr)

    def talk(
        self,
        timeout: float,
        cap: int,
        request: bytes = b"",
        replied: Callable[[bytearray], bool] = lambda stdout: False,
    ) -> Literal["replied", "ended", "timeout", "flood"]:
        """Send `request`, and collect output until the child has replied or must be stopped."""
        deadline, unsent, pause = time.monotonic() + timeout, memoryview(request), 2e-5
        if unsent and self.child.stdin:
            os.set_blocking(self.child.stdin.fileno(), False)
            self.pipes.register(self.child.stdin, selectors.EVENT_WRITE)
        while True:
            # Its end counts, not that of its pipes, which children that it left may hold open.
            ended = self.child.poll() is not None
            if ended:
                _kill(self.child.pid)
            elif not self.pipes.get_map():
                time.sleep(pause := min(2 * pause, 0.02))
            ready = self.pipes.select(0 if ended or not self.pipes.get_map() else 0.02)
            for key, _ in ready:
                if key.data is None:
                    try:
                        unsent = unsent[os.write(key.fd, unsent[: 1 << 16]) :]
                    except BrokenPipeError:
                        unsent = unsent[:0]
                    if not unsent:
                        self.pipes.unregister(key.fileobj)
                elif chunk := os.read(key.fd, 1 << 20):
                    key.data.extend(chunk)
                else:
                    self.pipes.unregister(key.fileobj)
            del self.stderr[:-STDERR_TAIL]
            if len(self.stdout) > cap:
                return "flood"
            if replied(self.stdout):
                return "replied"
            if ended and not ready:
                return "ended"
            if time.monotonic() > deadline:
                return "timeout"

    def close(self) -> None:
        if self.child.pid in _groups:
            _kill(self.child.pid)
        self.pipes.close()
        with self.child:  # closes the pipes, and waits
            pass
