"""Where work units run: here, in a pool of processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from aux3ecc.errors import InputError
from aux3ecc.harness.running import process

T = TypeVar("T")
Pool = tuple[Executor, Callable[[], int]]  # and how many units it can run just now

PATIENCE = 30  # seconds that a cluster may be out of reach or without workers


class Lost(Exception):
    """Work could not be done, through no known fault of the target."""


def completed(pool: Pool, tasks: Iterable[Callable[[], T]]) -> Iterator[T]:
    """The results, as they come. A task is taken only when there is room to run it."""
    (executor, width), tasks = pool, iter(tasks)
    running: set[Future[T]] = set()
    staffed = time.monotonic()
    while True:
        if room := width():
            staffed = time.monotonic()
        elif time.monotonic() > staffed + PATIENCE:
            raise Lost(f"the cluster has had no worker for {PATIENCE} s")
        try:
            while len(running) < max(1, room) and (task := next(tasks, None)):
                running.add(executor.submit(task))
            if not running:
                return
            done, running = wait(running, 1, FIRST_COMPLETED)
            results = [future.result() for future in done]
        except InputError:
            raise
        except Exception as error:
            raise Lost(f"a work unit was lost: {type(error).__name__}: {error}") from error
        yield from results


def _stop(*_: object) -> None:
    process.kill_all()
    os._exit(1)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the parent's business
    signal.signal(signal.SIGTERM, _stop)


@contextmanager
def processes(jobs: int) -> Iterator[Pool]:
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker) as executor:
        try:
            yield executor, lambda: jobs
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()


@contextmanager
def cluster(address: str) -> Iterator[Pool]:
    """Dask itself runs a unit again when its worker dies."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install aux3ecc with its [dask] extra") from None
    try:
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {address}: {error}") from None

    def width() -> int:
        try:
            return int(sum(client.nthreads().values()))
        except (OSError, AttributeError) as error:
            raise Lost(f"the scheduler is out of reach: {error}") from None

    with client:
        yield client.get_executor(pure=False), width
