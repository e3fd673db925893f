"""The implementation under test: a command, or a Python function in a worker process."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.writers import graph_text
from aux3ecc.graph import Graph
from aux3ecc.harness.running.process import Process

IMPORT_TIMEOUT = 120  # seconds for a worker to load its function


class Target(NamedTuple):
    """Says what to run. It can be sent to another process or machine."""

    command: tuple[str, ...]
    function: str  # MODULE:FUNCTION, if there is no command
    folder: str
    path: tuple[str, ...] = ()  # where the function's module is looked for

    @property
    def arguments(self) -> list[str]:
        """As `aux3ecc gate` takes it."""
        return ["--", *self.command] if self.command else ["--python", self.function]


def target_of(target: str | Sequence[Any] | Callable[..., Any]) -> Target:
    if sys.platform == "win32":
        raise InputError("the gate needs process groups; on Windows, run it under WSL")
    folder = os.getcwd()
    if callable(target):
        return _function_target(target, folder)
    if isinstance(target, str):
        home, _, name = target.rpartition(":")
        if not home or not all(map(str.isidentifier, name.split("."))):
            raise InputError(f"expected MODULE:FUNCTION or FILE.py:FUNCTION, not {target!r}")
        return Target((), target, folder, (folder,))
    if not target:
        raise InputError("the command is empty")
    return Target(tuple(map(os.fspath, target)), "", folder)


def _function_target(function: Callable[..., Any], folder: str) -> Target:
    name = getattr(function, "__name__", "")
    module = sys.modules.get(getattr(function, "__module__", ""))
    if not module or getattr(module, name, None) is not function or not hasattr(module, "__file__"):
        raise InputError("a worker process imports the function, so define it at the top of a file")
    file, path = Path(str(module.__file__)), tuple(map(os.path.abspath, sys.path))
    if module.__name__ == "__main__" or (not module.__package__ and file.suffix == ".py"):
        return Target((), f"{os.path.relpath(file)}:{name}", folder, path)
    # pytest can import a test module from a folder that is not on the path.
    root = file.parents[module.__name__.count(".") + (file.stem == "__init__")]
    return Target((), f"{module.__name__}:{name}", folder, (*path, str(root)))


class Output(NamedTuple):
    stdout: bytes
    stderr: bytes
    trouble: tuple[str, str] | None  # a kind of failure, and what happened


class Runner:
    """Gives graphs to a target. A worker lives on between graphs, until `close`."""

    def __init__(self, target: Target) -> None:
        self.target = target
        self.process: Process | None = None

    def run(self, graph: Graph, timeout: float) -> Output:
        cap = (1 << 20) + 100 * (graph.n + len(graph.edges))  # several times any true answer
        try:
            output = (self._command if self.target.command else self._call)(graph, timeout, cap)
        except BaseException:
            self.close()
            raise
        if self.target.command:
            self.close()
        return output

    def close(self) -> None:
        if self.process:
            process, self.process = self.process, None
            process.close()

    def _command(self, graph: Graph, timeout: float, cap: int) -> Output:
        with tempfile.TemporaryFile() as stdin:  # not a pipe: fast readers map their input
            stdin.write(graph_text(graph.n, graph.edges))
            stdin.seek(0)
            self.process = process = Process(self.target.command, stdin, self.target.folder)
        ending = process.talk(timeout, cap)
        fine = ending == "ended" and process.child.returncode == 0
        trouble = None if fine else _trouble(process, ending, timeout, cap)
        return Output(bytes(process.stdout), bytes(process.stderr), trouble)

    def _call(self, graph: Graph, timeout: float, cap: int) -> Output:
        if self.process is None or self.process.child.returncode is not None:
            _, function, folder, path = self.target
            # -P keeps the modules beside worker.py from shadowing the user's.
            args = [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), function]
            self.process = Process([*args, *path], subprocess.PIPE, folder)
            if (trouble := _ask(self.process, b"", IMPORT_TIMEOUT, cap).trouble) is not None:
                raise InputError(f"cannot load {function}: {trouble[1]}")
        numbers = np.append(np.int32(graph.n), graph.edges).tobytes()
        return _ask(self.process, f"graph {len(numbers)}\n".encode() + numbers, timeout, cap)


def _is_whole(message: bytearray) -> bool:
    end = message.find(b"\n")
    size = message[:end].rpartition(b" ")[2]
    return end > 0 and size.isdigit() and len(message) > end + int(size)


def _ask(worker: Process, request: bytes, timeout: float, cap: int) -> Output:
    worker.stdout.clear()
    worker.stderr.clear()
    ending = worker.talk(timeout, cap, request, _is_whole)
    if ending != "replied":
        trouble = _trouble(worker, ending, timeout, cap)
        worker.close()
        return Output(b"", bytes(worker.stderr), trouble)
    header, _, body = bytes(worker.stdout).partition(b"\n")
    status = header.split()[0].decode()
    if status in ("ready", "answer"):
        return Output(body, bytes(worker.stderr), None)
    return Output(b"", bytes(worker.stderr), (status, body.decode()))


def _trouble(process: Process, ending: str, timeout: float, cap: int) -> tuple[str, str]:
    code = process.child.returncode
    if ending == "timeout":
        return "timeout", f"it did not finish in {timeout:g} s"
    if ending == "flood":
        return "malformed", f"it wrote more than {cap:,} bytes, and was stopped"
    if code >= 0:
        return "crash", f"it exited with code {code}"
    hint = "; on a deep graph, suspect recursion" if code == -signal.SIGSEGV else ""
    return "crash", f"it was killed by signal {-code} ({signal.strsignal(-code)}){hint}"


def shell_line(args: Sequence[str]) -> str:
    r"""A command to paste. Control characters are spelled out, and never reach the terminal.

    >>> print(shell_line(["run", "a b", "\x1b'"]))
    run 'a b' $'\x1b\x27'
    """

    def spelled(arg: str) -> str:
        codes = os.fsencode(arg)
        return "".join(
            chr(c) if 32 <= c < 127 and c not in b"'\\!" else f"\\x{c:02x}" for c in codes
        )

    return " ".join(shlex.quote(arg) if arg.isprintable() else f"$'{spelled(arg)}'" for arg in args)
