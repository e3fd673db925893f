"""Call a function on many items in a pool of processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any, TypeVar, cast

from aux3ecc.errors import InputError
from aux3ecc.harness.judge import NoVerdict
from aux3ecc.harness.runner import stop_signals
from aux3ecc.support.text import option
from aux3ecc.support.threads import using_threads

Item = TypeVar("Item")
Result = TypeVar("Result")

CLUSTER_TIMEOUT = 30  # seconds that a cluster may be out of reach, or without workers
POLL_SECONDS = 1  # between two looks at how many workers there are, or for a signal

_function: Callable[[Any], Any]  # in a process of the pool, what it calls


def in_processes(
    function: Callable[[Item], Result], items: Iterator[Item], jobs: int
) -> Generator[Result]:
    """Yield the results as they arrive. Closing the generator interrupts the calls under way.

    The processes are forks, so `function` is never pickled, and may hold a user's closure.
    """
    earlier_children = set(multiprocessing.active_children())
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(jobs, context, _start_process, (function,)) as executor:
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                executor.submit(int)  # this forks, of which Python warns if there are threads
            yield from _results(executor, _call_in_process, items, lambda: jobs)
        finally:
            # Killing them could leave a result half sent, for which the pool would wait for ever.
            for child in set(multiprocessing.active_children()) - earlier_children:
                with suppress(ProcessLookupError):
                    os.kill(cast(int, child.pid), signal.SIGINT)


def _start_process(function: Callable[[Any], Any]) -> None:
    global _function
    _function = function
    signal.signal(signal.SIGINT, _stop_runs)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # A signal that comes just before a wait is handled only after it, unless another one follows.
    signal.signal(signal.SIGALRM, lambda *_: None)
    signal.setitimer(signal.ITIMER_REAL, POLL_SECONDS, POLL_SECONDS)


def _call_in_process(item: object) -> Any:
    """If this process is terminated meanwhile, it lets the call end its children first."""
    signal.signal(signal.SIGTERM, _stop_runs)
    try:
        return _on_one_thread(_function, item)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if signal.SIGTERM in stop_signals:
            os._exit(1)


def _stop_runs(number: int, _: object) -> None:
    stop_signals.add(number)


def on_cluster(
    function: Callable[[Item], Result], items: Iterator[Item], address: str
) -> Generator[Result]:
    """The same on the Dask cluster at `address`. Dask repeats a call whose worker dies."""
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
    with client:
        executor, call = client.get_executor(pure=False), partial(_on_one_thread, function)
        yield from _results(executor, call, items, lambda: sum(client.nthreads().values()))


def _on_one_thread(function: Callable[[Item], Result], item: Item) -> Result:
    with using_threads(1):  # the pool already fills the cores
        return function(item)


def _results(
    executor: Executor,
    function: Callable[[Item], Result],
    items: Iterator[Item],
    count_workers: Callable[[], int],
) -> Iterator[Result]:
    """An item is taken only when a worker is free, so the items may depend on the time."""
    running: set[Future[Result]] = set()
    last_had_workers = time.monotonic()
    while True:
        try:
            if workers := count_workers():
                last_had_workers = time.monotonic()
            elif time.monotonic() > last_had_workers + CLUSTER_TIMEOUT:
                raise NoVerdict(f"the cluster has had no worker for {CLUSTER_TIMEOUT} s")
            free = max(0, max(1, workers) - len(running))
            running |= {executor.submit(function, item) for item in islice(items, free)}
            if not running:
                return
            done, running = wait(running, POLL_SECONDS, FIRST_COMPLETED)
            results = [future.result() for future in done]
        except (InputError, NoVerdict):
            raise
        except Exception as error:
            raise NoVerdict(f"a unit was lost: {type(error).__name__}: {error}") from error
        yield from results
