"""Run an untrusted program so that it cannot hang, flood or outlive the gate."""

import io
import os
import selectors
import signal
import subprocess
import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Literal

from aux3ecc.errors import InputError

KEPT = 2000  # bytes of stderr, at its start and at its end
CUT = b"\n...\n"
_groups: set[int] = set()  # those running now


def kill_all() -> None:
    for group in list(_groups):
        _kill(group)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    _groups.discard(group)


class _Fork:
    """As much of a Popen as `Process` uses, for a copy of this process that calls `main`."""

    def __init__(self, main: Callable[[], None]) -> None:
        pipes = [os.pipe() for _ in range(3)]
        its = [pipes[0][0], pipes[1][1], pipes[2][1]]
        ours = [pipes[0][1], pipes[1][0], pipes[2][0]]
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # threads
            self.pid = os.fork()
        if self.pid == 0:
            try:
                os.setsid()
                for stream, end in enumerate(its):
                    os.dup2(end, stream)
                for end in {*its, *ours} - {0, 1, 2}:
                    os.close(end)
                main()
            finally:
                os._exit(1)
        for end in its:
            os.close(end)
        self.stdin, self.stdout, self.stderr = map(io.FileIO, ours, "wrr")
        self.returncode: int | None = None

    def poll(self, block: bool = False) -> int | None:
        flags = 0 if block else os.WNOHANG
        if self.returncode is None and (ended := os.waitpid(self.pid, flags))[0]:
            self.returncode = os.waitstatus_to_exitcode(ended[1])
        return self.returncode

    def wait(self) -> None:
        self.poll(block=True)

    def kill(self) -> None:
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)


class Process:
    """A child in a process group of its own, with its output and the two ends of its stderr.

    It is a command, or a function that runs in a copy of this process.
    """

    child: subprocess.Popen[bytes] | _Fork

    def __init__(
        self, program: Sequence[str] | Callable[[], None], stdin: IO[bytes] | int, folder: str
    ) -> None:
        if callable(program):
            self.child = _Fork(program)
        else:
            try:
                self.child = subprocess.Popen(
                    program,
                    bufsize=0,
                    stdin=stdin,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    cwd=folder if os.path.isdir(folder) else None,  # a cluster may lack it
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(f"cannot run {program[0]}: {error.strerror}") from None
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
            if len(self.stderr) > 2 * KEPT + len(CUT):
                self.stderr[KEPT:-KEPT] = CUT
            if len(self.stdout) > cap:
                return "flood"
            if replied(self.stdout):
                return "replied"
            if ended and not ready:
                return "ended"
            # Once it has ended, what remains is our own reading, which gets a while longer.
            if time.monotonic() > deadline + 10 * ended:
                return "timeout"

    def close(self) -> None:
        if self.child.pid in _groups:
            _kill(self.child.pid)
        self.pipes.close()
        self.child.kill()  # a fork may not have its own group yet
        self.child.wait()
        for pipe in filter(None, (self.child.stdin, self.child.stdout, self.child.stderr)):
            pipe.close()
