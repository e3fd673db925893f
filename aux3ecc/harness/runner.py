"""Run the target, the program under test, so that it cannot hang the gate, flood it or outlive it.

A command is started anew for each run. A Python function is called in a *worker*, a child process
that lives on from one call to the next. Either leads a session of its own, and its processes
are killed at the end. That contains mistakes, but is no sandbox.

The streams of a child are files, so that it never waits for us. While we wait for it, a thread
watches its time, its memory and the size of those files.
"""

import ctypes
import json
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from socket import socketpair
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO, NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import launcher, worker
from aux3ecc.harness.limits import GIB, KIB, MIB, MemoryWatch, processes_of
from aux3ecc.harness.options import Options

# A new process gets memory that is all zeros, so a program that forgets to initialise an array
# often works by luck. With a *fill* in this variable, glibc overwrites new and freed memory.
FILL_VARIABLE = "MALLOC_PERTURB_"
GARBAGE = "165"  # new memory is 0x5a, so that an integer there is large, and a flag is true
NO_FILL = "0"
MACOS_FILL = {"MallocScribble": "1", "MallocPreScribble": "1"}

# A target may write the sum of these many bytes, which is several times any true answer.
OUTPUT_BYTES = MIB
OUTPUT_BYTES_PER_ITEM = 100  # for each vertex and each edge

STDERR_KEPT = 2000  # bytes at the start of stderr, and as many at its end
MAX_STDERR = 16 * MIB  # beyond this, its file is cut back to the start
SECONDS_BETWEEN_LOOKS = 0.05
LOADING_SECONDS = 120  # for a worker to import its function
UNLIMITED_THREAD_STACK = GIB  # a thread's stack needs some size

# Once a process of a pool has put a signal here, each run ends in KeyboardInterrupt. Raising that
# from the handler could cut short the start of a child, or the removal of its files.
stop_signals: set[int] = set()


class Problem(NamedTuple):
    """What went wrong in one run."""

    kind: str  # of failure, such as "crash"
    witness: str  # what happened, in words


class Output(NamedTuple):
    """What one run produced."""

    stdout: bytes  # the answers, even if they came in a file or from a function
    stderr: bytes
    seconds: float
    problem: Problem | None  # why the run gave no answer to judge, if it gave none


def run_command(options: Options, graphs: Sequence[Graph], limit: float, fill: str) -> Output:
    """Run the command once, with the input on its stdin and at the path that replaces {graph}."""
    with TemporaryDirectory(prefix="aux3ecc-") as folder, ExitStack() as streams:
        graph_file, answer_file = Path(folder, "graph.in"), Path(folder, "answer.out")
        peak_file = Path(folder, "peak")
        graph_file.write_bytes(options.protocol.input_text(graphs))
        command = [
            word.replace("{graph}", str(graph_file)).replace("{answer}", str(answer_file))
            for word in options.target.command
        ]
        if options.stack or options.memory:  # or the wrapper's failure would look like a crash
            _require_program(command[0], options.target.folder)
        command = _with_stack(command, options.stack)
        if options.memory:
            command = [sys.executable, "-I", "-S", launcher.__file__, str(peak_file), *command]

        names_its_output = any("{answer}" in word for word in options.target.command)
        stdin = streams.enter_context(graph_file.open("rb"))
        stdout = streams.enter_context(open(os.devnull if names_its_output else answer_file, "ab"))
        stderr = streams.enter_context(TemporaryFile(buffering=0))
        environment = {**({} if fill == NO_FILL else MACOS_FILL), **os.environ, FILL_VARIABLE: fill}
        process = _start(command, options, stdin, stdout, stderr, environment)

        most_output = _most_output(graphs)
        memory = MemoryWatch(process.pid, options.memory, leader_is_launcher=bool(options.memory))
        watch = _Watch(process.pid, limit, memory, stderr, answer_file, most_output)
        try:
            with watch.running():
                process.wait()
        except BaseException:  # such as Ctrl-C
            _kill_session(process.pid)
            process.wait()
            raise
        _kill_group(process.pid)  # for what it left behind; looking for the session takes too long

        if options.memory and peak_file.exists():
            memory.add_measurement(int(peak_file.read_text() or 0))
        problem = watch.broken_limit() or (
            _crash(process.returncode) if process.returncode else None
        )
        if not answer_file.is_file():
            problem = problem or Problem("malformed", "it wrote no file at {answer}")
            return Output(b"", _both_ends(stderr), watch.seconds, problem)
        with answer_file.open("rb") as answer:
            return Output(answer.read(most_output), _both_ends(stderr), watch.seconds, problem)


class Worker:
    """The process in which a function is called. The caller must `close` it.

    It is a fork if this process holds the function, and otherwise worker.py, run as a script.
    """

    def __init__(self, options: Options) -> None:
        self._protocol = options.protocol
        self._stderr = TemporaryFile(buffering=0)  # noqa: SIM115
        self._socket, far_end = socketpair()
        self._socket.setblocking(True)  # whatever default time-out the caller has set
        far_end.setblocking(True)
        with far_end:
            start = self._fork if options.target.loaded else self._spawn
            self._pid, self._wait_for_exit = start(options, far_end.fileno())
        self._has_exited = False
        self.is_fit = True  # for a further call: it is alive, and has broken no limit
        try:
            self._wait_until_loaded(options)
        except BaseException:
            self.close()
            raise

    def _spawn(self, options: Options, socket: int) -> tuple[int, Callable[[], int]]:
        target, form = options.target, json.dumps(_form(options))
        # -P keeps the modules beside worker.py from shadowing the user's.
        script = [
            sys.executable,
            "-P",
            worker.__file__,
            str(socket),
            target.function,
            target.folder,
        ]
        command = _with_stack([*script, form], options.stack)
        log = self._stderr
        process = _start(command, options, subprocess.DEVNULL, log, log, sockets=[socket])
        return process.pid, process.wait

    def _fork(self, options: Options, socket: int) -> tuple[int, Callable[[], int]]:
        function, form = options.target.loaded, _form(options)
        assert function
        stack = UNLIMITED_THREAD_STACK if isinstance(options.stack, str) else options.stack
        # Python warns of a fork in a process that has threads. docs/gate.md tells the user.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            pid = os.fork()
        if pid == 0:
            try:
                self._socket.close()
                with suppress(AttributeError):  # or glibc would let it use our freed memory unseen
                    ctypes.CDLL(None).malloc_trim(0)
                worker.serve_in_fork(socket, self._stderr.fileno(), function, form, stack)
            finally:
                os._exit(1)  # never return into the parent's code, nor run its clean-up
        return pid, lambda: os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])

    def _wait_until_loaded(self, options: Options) -> None:
        self._memory = MemoryWatch(self._pid, None)
        if options.target.loaded:
            self._memory.count_from_now()
        if problem := self._ask(None, LOADING_SECONDS).problem:
            raise InputError(f"cannot load {options.target.function}: {problem.witness}")
        self._memory = MemoryWatch(self._pid, options.memory)
        self._memory.count_from_now()

    def call(self, graph: Graph, limit: float) -> Output:
        _cut_back(self._stderr, 0)
        return self._ask((graph.n, self._protocol.numbered(graph.edges).tobytes()), limit)

    def _ask(self, request: tuple[int, bytes] | None, limit: float) -> Output:
        watch = _Watch(self._pid, limit, self._memory, self._stderr)
        with watch.running():
            try:
                if request:
                    self._socket.sendall(pickle.dumps(request))
                with self._socket.makefile("rb") as replies:
                    status, text = pickle.load(replies)
            except (EOFError, OSError, pickle.UnpicklingError):  # it has died
                status, text = _crash(self._wait_for_exit())
                self._has_exited = True
        self._memory.add_peak_of_leader()
        problem = watch.broken_limit()
        self.is_fit = not (problem or self._has_exited)
        if not problem and status != "answer":
            problem = Problem(status, text)
        answer = b"" if problem else text.encode(errors="backslashreplace")
        return Output(answer, _both_ends(self._stderr), watch.seconds, problem)

    def close(self) -> None:
        _kill_session(self._pid)
        if not self._has_exited:
            self._wait_for_exit()
        self._socket.close()
        self._stderr.close()


def _form(options: Options) -> worker.Form:
    return worker.Form(options.labels, options.bridges, options.one_based, bool(options.memory))


class _Watch:
    """Holds one run of a process group to its limits of time, memory and output."""

    def __init__(
        self,
        group: int,
        limit: float,
        memory: MemoryWatch,
        stderr: IO[bytes],
        answer_file: Path | None = None,
        most_output: int = 0,
    ) -> None:
        self._group, self._limit, self._memory, self._stderr = group, limit, memory, stderr
        self._answer_file, self._most_output = answer_file, most_output
        self._killed_for: Problem | None = None
        self.seconds = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        """Time the block, and kill the group if it breaks a limit meanwhile."""
        start, done = time.monotonic(), threading.Event()
        thread = threading.Thread(target=self._keep_looking, args=(start, done), daemon=True)
        thread.start()
        try:
            yield
        finally:
            end = time.monotonic()
            done.set()
            thread.join()
            self.seconds = end - start
        if stop_signals:
            raise KeyboardInterrupt

    def _keep_looking(self, start: float, done: threading.Event) -> None:
        while not done.wait(min(SECONDS_BETWEEN_LOOKS, self._limit - self.seconds)):
            self._memory.look()
            if os.fstat(self._stderr.fileno()).st_size > MAX_STDERR:
                _cut_back(self._stderr, STDERR_KEPT)
            self.seconds = time.monotonic() - start
            self._killed_for = self.broken_limit()
            if self._killed_for or stop_signals:
                _kill_session(self._group)
                return

    def broken_limit(self) -> Problem | None:
        """The limit that the run has broken, even if it ended before it could be stopped."""
        if self._killed_for:
            return self._killed_for
        if self.seconds >= self._limit:
            return Problem("timeout", f"it did not finish in {self._limit:g} s")
        if excess := self._memory.excess():
            return Problem("memory", excess)
        with suppress(FileNotFoundError):
            if self._answer_file and self._answer_file.stat().st_size > self._most_output:
                witness = f"it wrote more than {self._most_output:,} bytes, and was stopped"
                return Problem("malformed", witness)
        return None


def _start(
    command: Sequence[str],
    options: Options,
    stdin: IO[bytes] | int,
    stdout: IO[bytes],
    stderr: IO[bytes],
    environment: dict[str, str] | None = None,
    sockets: Sequence[int] = (),
) -> subprocess.Popen[bytes]:
    folder = options.target.folder
    try:
        return subprocess.Popen(
            command,
            stdin=stdin,
            stdout=stdout,
            stderr=stderr,
            pass_fds=sockets,
            cwd=folder if os.path.isdir(folder) else None,  # a cluster's machine may lack it
            env=environment,
            start_new_session=True,
        )
    except OSError as error:
        raise _cannot_run(command[0], str(error.strerror)) from None


def _with_stack(command: list[str], stack: int | str | None) -> list[str]:
    if not stack:
        return command
    size = stack if isinstance(stack, str) else stack // KIB
    return ["sh", "-c", f'ulimit -S -s {size} && exec "$@"', "sh", *command]


def _require_program(program: str, folder: str) -> None:
    if not shutil.which(os.path.join(folder, program) if os.sep in program else program):
        raise _cannot_run(program, "no such program")


def _cannot_run(program: str, cause: str) -> InputError:
    """The error for a program that does not start. A bare name is looked for only on the PATH."""
    message = f"cannot run {program}: {cause}"
    if not os.path.isfile(program):
        quoted = "; if that is several words, leave out the quotes" if " " in program else ""
        return InputError(message + quoted)
    if not os.access(program, os.X_OK):
        return InputError(f"{message}; make it executable, or put its interpreter before it")
    if os.sep not in program:
        return InputError(f"{message}; for the file in this folder, write ./{program}")
    return InputError(message)


def _kill_group(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)


def _kill_session(leader: int) -> None:
    _kill_group(leader)
    for pid in processes_of(leader):
        with suppress(ProcessLookupError, PermissionError):
            os.kill(pid, signal.SIGKILL)


def _crash(code: int) -> Problem:
    if code >= 0:
        return Problem("crash", f"it exited with code {code}")
    return Problem("crash", f"it was killed by signal {-code} ({signal.strsignal(-code)})")


def _most_output(graphs: Sequence[Graph]) -> int:
    return OUTPUT_BYTES + OUTPUT_BYTES_PER_ITEM * sum(g.n + len(g.edges) for g in graphs)


def _cut_back(stderr: IO[bytes], length: int) -> None:
    stderr.truncate(length)
    stderr.seek(length)  # the child shares this position, and would leave a hole up to its old one


def _both_ends(stderr: IO[bytes]) -> bytes:
    file, length = stderr.fileno(), os.fstat(stderr.fileno()).st_size
    if length <= 2 * STDERR_KEPT:
        return os.pread(file, length, 0)
    start, end = (os.pread(file, STDERR_KEPT, offset) for offset in (0, length - STDERR_KEPT))
    return start + b"\n...\n" + end
