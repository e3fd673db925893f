"""Run a faulty program so that it cannot hang the gate, flood it with output, or outlive it.

Each child leads a process group of its own, and the whole group is killed at the end. That contains
mistakes, but is no sandbox: a descendant that starts a new session escapes.
"""

import io
import os
import selectors
import shutil
import signal
import subprocess
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto
from typing import IO, NoReturn

from aux3ecc.errors import InputError

STDERR_KEPT = 2000  # bytes at the start of stderr, and as many at its end
ELLIPSIS = b"\n...\n"  # stands for the rest

READ_SIZE = 1 << 20  # bytes in one read from a pipe, at most
WRITE_SIZE = 1 << 16  # bytes in one write to a pipe, at most
POLL_SECONDS = 0.02  # the longest wait before we look again whether the child has exited
FIRST_PAUSE = 4e-5  # seconds; a child that has closed its pipes is usually about to exit
DRAIN_SECONDS = 10  # beyond the time limit, for reading what a child wrote before it exited

_running_groups: set[int] = set()


class Ending(Enum):
    """Why `Process.communicate` returned."""

    REPLIED = auto()  # the caller's `has_replied` became true
    EXITED = auto()
    TIMED_OUT = auto()
    TOO_MUCH_OUTPUT = auto()
    TOO_MUCH_MEMORY = auto()


def kill_all() -> None:
    """Kill every child that is still running, with its descendants."""
    for group in list(_running_groups):
        _kill_group(group)


def _kill_group(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    _running_groups.discard(group)


class Process:
    """A child process, with what it has written so far. The caller must `close` it.

    `program` is a command, or a function to call in a fork of this process. A command runs in
    `folder`, reads from `stdin`, and gets `environment` if that is given. A fork reads from a pipe.
    """

    def __init__(
        self,
        program: Sequence[str] | Callable[[], None],
        stdin: IO[bytes] | int,
        folder: str,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        self.stdout = bytearray()
        self.stderr = bytearray()  # only its two ends, if it is long
        self._child = (
            _Fork(program) if callable(program) else _spawn(program, stdin, folder, environment)
        )
        _running_groups.add(self._child.pid)
        self._unsent = memoryview(b"")  # what remains of the current request

        # The selector holds the pipes that are still open. An output pipe carries its buffer.
        assert self._child.stdout and self._child.stderr
        self._pipes = selectors.PollSelector()
        self._pipes.register(self._child.stdout, selectors.EVENT_READ, self.stdout)
        self._pipes.register(self._child.stderr, selectors.EVENT_READ, self.stderr)

    @property
    def pid(self) -> int:
        """The id of the child, which is that of its process group too."""
        return self._child.pid

    @property
    def exit_code(self) -> int | None:
        """None until the child is seen to exit. A negative code is the signal that killed it."""
        return self._child.returncode

    def communicate(
        self,
        timeout: float,
        max_output: int,
        has_too_much_memory: Callable[[], bool],
        request: bytes = b"",
        has_replied: Callable[[bytearray], bool] = lambda stdout: False,
    ) -> Ending:
        """Send `request`, and collect output until the child replies, exits, or breaks a limit.

        `has_replied` is asked again and again, with the stdout so far. `max_output` is in bytes.
        A child that breaks a limit goes on running until `close`.
        """
        deadline = time.monotonic() + timeout
        self._start_sending(request)
        pause = FIRST_PAUSE
        while True:
            # Watch the child and not its pipes, which its descendants may hold open.
            exited = self._child.poll() is not None
            if exited:
                _kill_group(self._child.pid)
                wait = 0.0
            elif self._pipes.get_map():
                wait = POLL_SECONDS
            else:  # there is no pipe left to wait on
                time.sleep(pause)
                pause = min(2 * pause, POLL_SECONDS)
                wait = 0.0
            was_any_ready = self._serve_pipes(wait)

            if len(self.stdout) > max_output:
                return Ending.TOO_MUCH_OUTPUT
            if has_replied(self.stdout):
                return Ending.REPLIED
            if exited and not was_any_ready:
                return Ending.EXITED
            if has_too_much_memory():
                return Ending.TOO_MUCH_MEMORY
            if time.monotonic() > (deadline + DRAIN_SECONDS if exited else deadline):
                return Ending.TIMED_OUT

    def _start_sending(self, request: bytes) -> None:
        self._unsent = memoryview(request)
        if request and self._child.stdin:
            os.set_blocking(self._child.stdin.fileno(), False)
            self._pipes.register(self._child.stdin, selectors.EVENT_WRITE)

    def _serve_pipes(self, wait: float) -> bool:
        """Read or write once on each pipe that is ready within `wait` seconds. Say if any was."""
        ready = self._pipes.select(wait)
        for pipe, _ in ready:
            if pipe.events == selectors.EVENT_WRITE:
                self._write_to(pipe)
            else:
                self._read_from(pipe)
        if len(self.stderr) > 2 * STDERR_KEPT + len(ELLIPSIS):
            self.stderr[STDERR_KEPT:-STDERR_KEPT] = ELLIPSIS
        return bool(ready)

    def _write_to(self, pipe: selectors.SelectorKey) -> None:
        try:
            sent = os.write(pipe.fd, self._unsent[:WRITE_SIZE])
        except BrokenPipeError:  # the child will not read the rest
            sent = len(self._unsent)
        self._unsent = self._unsent[sent:]
        if not self._unsent:
            self._pipes.unregister(pipe.fileobj)

    def _read_from(self, pipe: selectors.SelectorKey) -> None:
        if chunk := os.read(pipe.fd, READ_SIZE):
            pipe.data.extend(chunk)
        else:
            self._pipes.unregister(pipe.fileobj)

    def close(self) -> None:
        """Kill the child and its descendants. What it wrote stays available."""
        if self._child.pid in _running_groups:
            _kill_group(self._child.pid)
        self._pipes.close()
        self._child.kill()  # a fork may not have its own group yet
        self._child.wait()
        for pipe in (self._child.stdin, self._child.stdout, self._child.stderr):
            if pipe:
                pipe.close()


def _spawn(
    command: Sequence[str],
    stdin: IO[bytes] | int,
    folder: str,
    environment: Mapping[str, str] | None,
) -> subprocess.Popen[bytes]:
    """Start a command in a new session, with pipes for its stdout and stderr."""
    try:
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder if os.path.isdir(folder) else None,  # a cluster's machine may lack it
            env=environment,
            start_new_session=True,
        )
    except OSError as error:
        raise _cannot_run(command[0], str(error.strerror)) from None


def require_program(program: str) -> None:
    """Raise InputError unless the program can be found. Call this before wrapping it in another.

    Otherwise the wrapper would fail, and that would look like a crash of the program.
    """
    if not shutil.which(program):
        raise _cannot_run(program, "no such program")


def _cannot_run(program: str, cause: str) -> InputError:
    """The error for a program that does not start. A bare name is looked for only on the PATH."""
    message = f"cannot run {program}: {cause}"
    if not os.path.isfile(program):
        return InputError(message)
    if not os.access(program, os.X_OK):
        return InputError(f"{message}; make it executable, or put its interpreter before it")
    if os.sep not in program:
        return InputError(f"{message}; for the file in this folder, write ./{program}")
    return InputError(message)


class _Fork:
    """A fork of this process that calls `main`, with as much of `Popen` as `Process` uses."""

    def __init__(self, main: Callable[[], None]) -> None:
        child_stdin, our_stdin = os.pipe()
        our_stdout, child_stdout = os.pipe()
        our_stderr, child_stderr = os.pipe()
        child_ends = [child_stdin, child_stdout, child_stderr]

        # Python warns of a fork in a process that has threads. docs/gate.md tells the user.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            self.pid = os.fork()
        if self.pid == 0:
            _run_in_fork(main, child_ends, [our_stdin, our_stdout, our_stderr])

        for end in child_ends:
            os.close(end)
        self.stdin = io.FileIO(our_stdin, "w")
        self.stdout = io.FileIO(our_stdout, "r")
        self.stderr = io.FileIO(our_stderr, "r")
        self.returncode: int | None = None

    def poll(self) -> int | None:
        self._collect_exit_code(os.WNOHANG)
        return self.returncode

    def wait(self) -> None:
        self._collect_exit_code(0)

    def kill(self) -> None:
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)

    def _collect_exit_code(self, wait_flags: int) -> None:
        if self.returncode is None:
            exited_pid, status = os.waitpid(self.pid, wait_flags)
            if exited_pid:
                self.returncode = os.waitstatus_to_exitcode(status)


def _run_in_fork(main: Callable[[], None], own_ends: list[int], parent_ends: list[int]) -> NoReturn:
    """Start a new session, make `own_ends` the standard streams, and call `main`."""
    try:
        os.setsid()
        for stream, end in enumerate(own_ends):
            os.dup2(end, stream)
        for end in {*own_ends, *parent_ends} - {0, 1, 2}:
            os.close(end)
        main()
    finally:
        os._exit(1)  # never return into the parent's code, nor run its clean-up
