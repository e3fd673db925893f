"""Give a graph to a target, and collect what it says."""

import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.writers import graph_text
from aux3ecc.graph import Graph
from aux3ecc.harness.running import worker
from aux3ecc.harness.running.process import Process
from aux3ecc.harness.running.targets import UNLIMITED, Target, files_of, fingerprint
from aux3ecc.support.arrays import Ints

IMPORT_TIMEOUT = 120  # seconds for a worker to load its function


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
        edges = graph.edges + 1 if self.target.one_based else graph.edges
        try:
            output = (self._command if self.target.command else self._call)(
                graph.n, edges, timeout, cap
            )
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

    def program(self) -> str:
        """A fingerprint of the target's files."""
        if self.target.command:
            return fingerprint(files_of(self.target.command))
        self.close()
        return fingerprint(self._start_worker())

    def _with_stack(self, command: Sequence[str]) -> Sequence[str]:
        if not self.target.stack:
            return command
        if not shutil.which(command[0]):
            raise InputError(f"cannot run {command[0]}: no such program")
        return ["sh", "-c", f'ulimit -S -s {self.target.stack} && exec "$@"', "sh", *command]

    def _command(self, n: int, edges: Ints, timeout: float, cap: int) -> Output:
        command = self.target.command
        with tempfile.TemporaryDirectory(prefix="aux3ecc-") as folder:
            question, answer = Path(folder, "graph.in"), Path(folder, "answer.out")
            question.write_bytes(graph_text(n, edges))
            args = [
                arg.replace("{graph}", str(question)).replace("{answer}", str(answer))
                for arg in command
            ]
            with question.open("rb") as stdin:  # not a pipe: fast readers map their input
                self.process = process = Process(self._with_stack(args), stdin, self.target.folder)
            filed = any("{answer}" in arg for arg in command)

            def overflows(stdout: bytearray) -> bool:
                stdout.clear()  # it is only chatter
                return answer.is_file() and answer.stat().st_size > cap

            ending = process.talk(timeout, cap, b"", overflows if filed else lambda _: False)
            fine = ending == "ended" and process.child.returncode == 0
            trouble = None if fine else _trouble(process, ending, timeout, cap)
            if filed and fine and not answer.is_file():
                trouble = "malformed", "it wrote no file at {answer}"
            said = answer.read_bytes() if filed and not trouble else bytes(process.stdout)
        return Output(said, bytes(process.stderr), trouble)

    def _start_worker(self) -> list[str]:
        """Returns the user's files that the function was loaded from."""
        target = self.target
        program: Sequence[str] | Callable[[], None]
        if target.loaded:
            stack = 1 << 20 if target.stack == UNLIMITED else int(target.stack or 0)
            program = partial(worker.forked, target.loaded, target.labels, target.one_based, stack)
        else:  # -P keeps the modules beside worker.py from shadowing the user's
            options = [target.function, target.folder, f"{target.labels:d}{target.one_based:d}"]
            program = self._with_stack([sys.executable, "-P", worker.__file__, *options])
        self.process = Process(program, subprocess.PIPE, target.folder)
        files, _, trouble = _ask(self.process, b"", IMPORT_TIMEOUT, 1 << 24)
        if trouble is not None:
            raise InputError(f"cannot load {target.function}: {trouble[1]}")
        return files.decode().splitlines()

    def _call(self, n: int, edges: Ints, timeout: float, cap: int) -> Output:
        if self.process is None or self.process.child.returncode is not None:
            self._start_worker()
        assert self.process
        numbers = np.append(np.int32(n), edges).tobytes()
        return _ask(self.process, f"graph {len(numbers)}\n".encode() + numbers, timeout, cap)


def _is_whole(message: bytearray) -> bool:
    end = message.find(b"\n")
    size = message[:end].rpartition(b" ")[2]
    return end > 0 and size.isdigit() and len(message) > end + int(size)


def _ask(process: Process, request: bytes, timeout: float, cap: int) -> Output:
    process.stdout.clear()
    process.stderr.clear()
    ending = process.talk(timeout, cap, request, _is_whole)
    if ending != "replied":
        trouble = _trouble(process, ending, timeout, cap)
        process.close()
        return Output(b"", bytes(process.stderr), trouble)
    header, _, body = bytes(process.stdout).partition(b"\n")
    status = header.split()[0].decode()
    if status in ("ready", "answer"):
        return Output(body, bytes(process.stderr), None)
    return Output(b"", bytes(process.stderr), (status, body.decode()))


def _trouble(process: Process, ending: str, timeout: float, cap: int) -> tuple[str, str]:
    code = process.child.returncode
    if ending == "timeout":
        return "timeout", f"it did not finish in {timeout:g} s"
    if ending != "ended" or code is None:
        return "malformed", f"it wrote more than {cap:,} bytes, and was stopped"
    if code >= 0:
        return "crash", f"it exited with code {code}"
    return "crash", f"it was killed by signal {-code} ({signal.strsignal(-code)})"
