"""Give graphs to the target, which is the program under test, and collect its output.

A *run* has one graph, or several if the target takes a *batch*. A command is started anew for each
run. A Python function is called once for each graph in a *worker*, a child process that lives on
from one run to the next, unless it takes batches. worker.py describes the worker's messages.
"""

import json
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness.running import heap, worker
from aux3ecc.harness.running.memory import MemoryWatch, command_that_records_peak
from aux3ecc.harness.running.process import Ending, Process
from aux3ecc.harness.running.scratch import scratch_folder
from aux3ecc.harness.running.stack import command_with_stack, thread_stack_bytes
from aux3ecc.harness.running.targets import Target, files_of, fingerprint_files

# A target may write the sum of these many bytes, which is several times any true answer.
OUTPUT_BYTES = 1 << 20
OUTPUT_BYTES_PER_ITEM = 100  # for each vertex and each edge


# For a worker to import its function and list its files.
LOADING_SECONDS = 120
LOADING_OUTPUT_BYTES = 1 << 24


class _Limits(NamedTuple):
    seconds: float
    output_bytes: int
    memory: MemoryWatch


class Problem(NamedTuple):
    """What went wrong in one run."""

    kind: str  # a kind of failure, such as "crash"
    witness: str  # what happened, in words


class Output(NamedTuple):
    """What one run produced."""

    stdout: bytes  # the answers, even if they came in a file or from a function
    stderr: bytes
    problem: Problem | None  # why the run gave no answer to judge, if it gave none
    heap_fill: str = heap.NONE  # which the run had; see heap.py
    answers: Sequence[bytes] = ()  # `stdout` in pieces, if each graph had a call of its own

    @property
    def timed_out(self) -> bool:
        return self.problem is not None and self.problem.kind == "timeout"


class Runner:
    """Runs one target on graphs. The caller must `close` it, in case a worker is left.

    `heap_fill` is for a command, and may be changed between runs.
    """

    def __init__(self, target: Target, heap_fill: str | None = None) -> None:
        self.target = target
        self.heap_fill = heap_fill or heap.users_fill() or heap.GARBAGE
        self._process: Process | None = None
        self._worker_memory: MemoryWatch | None = None

    def run(self, graphs: Sequence[Graph], timeout: float) -> Output:
        """Run the target on the graphs. The time limit, in seconds, is for each call of a function.

        Raises `InputError` if the command cannot be started or the function cannot be loaded.
        """
        try:
            if self.target.command:
                return self._run_command(graphs, timeout)
            return self._call_function(graphs, timeout)
        except BaseException:  # such as Ctrl-C, which leaves the worker in the middle of a call
            self.close()
            raise
        finally:
            if self.target.starts_anew_for_each_run:
                self.close()

    def close(self) -> None:
        """End the target's process. The runner stays usable, and a function then starts anew."""
        if self._process:
            process, self._process = self._process, None
            process.close()

    def fingerprint(self) -> str:
        """A hash of the target's files, which tells one build of it from another."""
        if self.target.command:
            return fingerprint_files(files_of(self.target.command))
        self.close()
        return fingerprint_files(self._start_worker())

    def _run_command(self, graphs: Sequence[Graph], timeout: float) -> Output:
        """Run the command with the input on its stdin, and at the path that replaces {graph}."""
        target = self.target
        with scratch_folder() as folder:
            graph_file, answer_file = Path(folder, "graph.in"), Path(folder, "answer.out")
            peak_file = Path(folder, "peak")
            graph_file.write_bytes(target.protocol.input_text(graphs))
            words = [
                word.replace("{graph}", str(graph_file)).replace("{answer}", str(answer_file))
                for word in target.command
            ]
            command = command_with_stack(words, target.stack)
            if target.memory:
                command = command_that_records_peak(command, peak_file)
            with graph_file.open("rb") as stdin:  # not a pipe, since fast readers map their input
                environment = heap.environment(self.heap_fill)
                process = self._process = Process(command, stdin, target.folder, environment)

            memory = MemoryWatch(process.pid, target.memory, leader_is_launcher=bool(target.memory))
            limits = _Limits(timeout, _most_output(graphs), memory)
            if any("{answer}" in word for word in target.command):
                output = _collect_from_file(process, answer_file, limits)
            else:
                output = _collect_from_stdout(process, limits)
            if target.memory and not output.problem:
                memory.add_measurement(int(peak_file.read_text()))
        return _failed_if_over_limit(output, memory)._replace(heap_fill=self.heap_fill)

    def _call_function(self, graphs: Sequence[Graph], timeout: float) -> Output:
        """Call the function on each graph in turn, until a call gives no answer."""
        if self._process is None or self._process.exit_code is not None:
            self._start_worker()
        process, memory = self._process, self._worker_memory
        assert process and memory
        answers = []
        for graph in graphs:
            numbers = np.append(np.int32(graph.n), self.target.protocol.numbered(graph.edges))
            request = worker.message("graph", numbers.tobytes())
            output = _ask_worker(process, request, _Limits(timeout, _most_output([graph]), memory))
            answers.append(output.stdout)
            if output.problem:
                break
        if process.exit_code is None:
            memory.add_peak_of_leader()
        if memory.is_over_limit:
            self.close()  # or its peak would count against the next run too
        output = _failed_if_over_limit(output, memory)
        stdout = b"\n".join(answer.removesuffix(b"\n") for answer in answers)
        return output._replace(stdout=stdout, answers=answers)

    def _start_worker(self) -> list[str]:
        """Start a worker, and return the user's files that it loaded the function from."""
        process = Process(_worker_program(self.target), subprocess.PIPE, self.target.folder)
        self._process = process
        limits = _Limits(LOADING_SECONDS, LOADING_OUTPUT_BYTES, MemoryWatch(process.pid, None))
        if self.target.loaded:
            limits.memory.count_from_now()
        greeting = _ask_worker(process, b"", limits)
        if greeting.problem:
            raise InputError(f"cannot load {self.target.function}: {greeting.problem.witness}")
        self._worker_memory = MemoryWatch(process.pid, self.target.memory)
        self._worker_memory.count_from_now()
        return greeting.stdout.decode().splitlines()


def _most_output(graphs: Sequence[Graph]) -> int:
    return OUTPUT_BYTES + OUTPUT_BYTES_PER_ITEM * sum(g.n + len(g.edges) for g in graphs)


def _failed_if_over_limit(output: Output, memory: MemoryWatch) -> Output:
    if memory.is_over_limit and not output.problem:
        return output._replace(problem=Problem("memory", memory.witness))
    return output


def _collect_from_stdout(process: Process, limits: _Limits) -> Output:
    ending = process.communicate(limits.seconds, limits.output_bytes, limits.memory.should_stop)
    problem = _problem_of_command(process, ending, limits)
    return Output(bytes(process.stdout), bytes(process.stderr), problem)


def _collect_from_file(process: Process, answer_file: Path, limits: _Limits) -> Output:
    """Wait for a command that writes its answer to a file. Its stdout is thrown away."""

    def is_file_too_long(stdout: bytearray) -> bool:
        stdout.clear()
        return answer_file.is_file() and answer_file.stat().st_size > limits.output_bytes

    ending = process.communicate(
        limits.seconds, limits.output_bytes, limits.memory.should_stop, has_replied=is_file_too_long
    )
    if ending is Ending.REPLIED:
        ending = Ending.TOO_MUCH_OUTPUT
    problem = _problem_of_command(process, ending, limits)
    if not problem and not answer_file.is_file():
        problem = Problem("malformed", "it wrote no file at {answer}")
    answer = bytes(process.stdout) if problem else answer_file.read_bytes()
    return Output(answer, bytes(process.stderr), problem)


def _worker_program(target: Target) -> Sequence[str] | Callable[[], None]:
    """What a worker runs: a function for a fork if we hold the target, and otherwise a script."""
    protocol = target.protocol
    options = worker.Options(
        protocol.labels, protocol.bridges, protocol.one_based, target.recursion_limit
    )
    if target.loaded:
        stack = thread_stack_bytes(target.stack)
        return partial(worker.serve_in_fork, target.loaded, options, stack)
    # -P keeps the modules beside worker.py from shadowing the user's.
    script = [sys.executable, "-P", worker.__file__]
    command = [*script, target.function, target.folder, json.dumps(options)]
    return command_with_stack(command, target.stack)


def _ask_worker(process: Process, request: bytes, limits: _Limits) -> Output:
    """Send a request and return the reply. A worker that gives none is closed."""
    process.stdout.clear()
    process.stderr.clear()
    ending = process.communicate(
        limits.seconds, limits.output_bytes, limits.memory.should_stop, request, _is_whole_message
    )
    if ending is not Ending.REPLIED:
        problem = _problem_of_ending(process, ending, limits)
        process.close()
        return Output(b"", bytes(process.stderr), problem)
    header, _, body = bytes(process.stdout).partition(b"\n")
    status = header.split()[0].decode()
    if status in ("ready", "answer"):
        return Output(body, bytes(process.stderr), None)
    return Output(b"", bytes(process.stderr), Problem(status, body.decode()))


def _is_whole_message(received: bytearray) -> bool:
    """Whether the line "STATUS SIZE" has arrived, and SIZE bytes after it."""
    header_end = received.find(b"\n")
    if header_end <= 0:
        return False
    size = received[:header_end].rpartition(b" ")[2]
    return size.isdigit() and len(received) > header_end + int(size)


def _problem_of_command(process: Process, ending: Ending, limits: _Limits) -> Problem | None:
    if ending is Ending.EXITED and process.exit_code == 0:
        return None
    return _problem_of_ending(process, ending, limits)


def _problem_of_ending(process: Process, ending: Ending, limits: _Limits) -> Problem:
    """Describe a run that broke a limit, or whose process exited when or as it should not have."""
    if ending is Ending.TIMED_OUT:
        return Problem("timeout", f"it did not finish in {limits.seconds:g} s")
    if ending is Ending.TOO_MUCH_OUTPUT:
        witness = f"it wrote more than {limits.output_bytes:,} bytes, and was stopped"
        return Problem("malformed", witness)
    if ending is Ending.TOO_MUCH_MEMORY:
        return Problem("memory", limits.memory.witness)
    code = process.exit_code
    assert code is not None
    if code >= 0:
        return Problem("crash", f"it exited with code {code}")
    return Problem("crash", f"it was killed by signal {-code} ({signal.strsignal(-code)})")
