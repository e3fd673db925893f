"""Run the gate's work in parallel, in a pool of processes or on a Dask cluster.

A task is any function without arguments that can be pickled. The gate gives each task some *work
units*, which are seeded batches of graphs to run the program under test on.
"""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from aux3ecc.errors import InputError
from aux3ecc.harness.running import process
from aux3ecc.harness.running.scratch import remove_scratch_folders
from aux3ecc.support.options import as_flags, option
from aux3ecc.support.threads import using_threads

T = TypeVar("T")

CLUSTER_TIMEOUT = 30  # seconds that a cluster may be out of reach, or without workers
POLL_SECONDS = 1  # between two looks at how many workers there are


class Pool(NamedTuple):
    executor: Executor
    capacity: Callable[[], int]  # how many tasks it can run just now; a cluster's workers may go


class Lost(Exception):
    """Work could not be done, through no known fault of the program under test."""


def completed(pool: Pool, tasks: Iterable[Callable[[], T]]) -> Iterator[T]:
    """Run the tasks, and yield their results in the order in which they finish.

    A task is taken from `tasks` only when there is room to run it, so the caller can choose later
    tasks by earlier results. Raises `Lost` if a task or the pool breaks down.
    """
    waiting = iter(tasks)
    running: set[Future[T]] = set()
    last_had_workers = time.monotonic()
    while True:
        capacity = pool.capacity()
        if capacity:
            last_had_workers = time.monotonic()
        elif time.monotonic() > last_had_workers + CLUSTER_TIMEOUT:
            raise Lost(f"the cluster has had no worker for {CLUSTER_TIMEOUT} s")
        try:
            while len(running) < max(1, capacity) and (task := next(waiting, None)):
                running.add(pool.executor.submit(_run_task, task))
            if not running:
                return
            done, running = wait(running, POLL_SECONDS, FIRST_COMPLETED)
            results = [future.result() for future in done]
        except InputError:
            raise
        except Exception as error:
            raise Lost(f"a work unit was lost: {type(error).__name__}: {error}") from error
        yield from results


def _run_task(task: Callable[[], T]) -> T:
    # Only the command line offers pools, and another process does not inherit its `as_flags`.
    # The pool already fills the cores, so a task starts no threads, whatever the environment says.
    with as_flags(), using_threads(1):
        return task()


@contextmanager
def processes(jobs: int) -> Iterator[Pool]:
    """Open a pool of processes on this machine. Leaving the block ends them, busy or not."""
    earlier_children = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(jobs, context, initializer=_handle_signals) as executor:
        try:
            yield Pool(executor, lambda: jobs)
        finally:
            for child in set(multiprocessing.active_children()) - earlier_children:
                child.terminate()


def _handle_signals() -> None:
    """Make a process of the pool leave Ctrl-C to its parent, and clean up when it is ended."""
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, _clean_up_and_exit)


def _clean_up_and_exit(*_: object) -> None:
    process.kill_all()
    remove_scratch_folders()
    os._exit(1)


@contextmanager
def cluster(address: str) -> Iterator[Pool]:
    """Connect to the Dask scheduler at `address`. Dask repeats a task whose worker dies."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            f"{option('scheduler')} needs Dask: install aux3ecc with its [dask] extra"
        ) from None
    try:
        client = Client(address, timeout=CLUSTER_TIMEOUT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {address}: {error}") from None

    def count_threads() -> int:
        try:
            return int(sum(client.nthreads().values()))
        except (OSError, AttributeError) as error:
            raise Lost(f"the scheduler is out of reach: {error}") from None

    with client:
        yield Pool(client.get_executor(pure=False), count_threads)
