"""Spread independent pieces of work over a few threads.

Compiled kernels and most NumPy operations release the interpreter lock, so threads run them side by
side. Each call here starts its own threads, and ends them before it returns. So none is left over
when the program forks or exits.

Results and errors come back in the order of the work, and not in the order of finishing. So nothing
but the time depends on the number of threads.
"""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from itertools import islice
from typing import Any, TypeVar

from aux3ecc.errors import InputError
from aux3ecc.support.limits import cores

Item = TypeVar("Item")
First = TypeVar("First")
Second = TypeVar("Second")

MIN_WORK = 200_000  # in vertices plus edges; on less, a thread costs about as much as it saves
MAX_DEFAULT_THREADS = 4  # few steps have more pieces than this, and each thread needs memory
ITEMS_PER_THREAD = 4  # how far `lazy_parallel_map` works ahead
MAX_THREADS = 1024  # that a user may ask for

_chosen_count: ContextVar[int | None] = ContextVar("chosen_count", default=None)
_IMPORTING_PROCESS = os.getpid()


@contextmanager
def using_threads(count: int | None) -> Iterator[None]:
    """Use this many threads within the block. None leaves the choice to the environment."""
    token = _chosen_count.set(count)
    try:
        yield
    finally:
        _chosen_count.reset(token)


def thread_count(work: int) -> int:
    """Return how many threads to use for this much work, counting the one that asks."""
    chosen = chosen_count()
    if work < MIN_WORK:
        return 1
    if chosen:
        return chosen
    if _is_a_worker():
        return 1
    # Job schedulers and pools of workers use OpenMP's variable to give each process its share.
    share = _as_count(os.environ.get("OMP_NUM_THREADS", "").split(",")[0])
    return min(cores(), MAX_DEFAULT_THREADS, share or MAX_DEFAULT_THREADS)


def chosen_count() -> int | None:
    """Return the number that `using_threads` or else AUX3ECC_THREADS sets, if either does."""
    if count := _chosen_count.get():
        return count
    text = os.environ.get("AUX3ECC_THREADS", "")
    count = _as_count(text)
    if text and count is None:
        advice = f"use a whole number from 1 to {MAX_THREADS}"
        raise InputError(f"AUX3ECC_THREADS is {text!r:.40}; {advice}")
    return count


def _as_count(text: str) -> int | None:
    """Return the number of threads in `text`, or None if it holds anything else."""
    try:
        count = int(text)
    except ValueError:
        return None
    return count if 1 <= count <= MAX_THREADS else None


def _is_a_worker() -> bool:
    """Whether the program has started this thread or process itself, and so spreads its own work.

    That is so in the tasks of Dask, `multiprocessing` and `concurrent.futures`, and after a fork.
    """
    multiprocessing = sys.modules.get("multiprocessing")  # its children have always loaded it
    return (
        threading.current_thread() is not threading.main_thread()
        or os.getpid() != _IMPORTING_PROCESS
        or (multiprocessing is not None and multiprocessing.parent_process() is not None)
    )


def parallel_map(
    function: Callable[[Item], First], items: Sequence[Item], work: int
) -> list[First]:
    """Return `[function(item) for item in items]`, or raise what that would.

    `work` is the size of the whole job, in vertices plus edges or the like.

    >>> parallel_map(abs, [-1, 2, -3], work=10**6)
    [1, 2, 3]
    """
    n_threads = min(thread_count(work), len(items))
    if n_threads <= 1:
        return [function(item) for item in items]

    # A small run never pays for this import.
    from concurrent.futures import ThreadPoolExecutor, wait

    results: dict[int, First] = {}
    errors: dict[int, Exception] = {}
    waiting = deque(enumerate(items))  # two threads may safely take from a deque

    def take_items() -> None:
        with suppress(IndexError):  # none is left
            while True:
                i, item = waiting.popleft()
                try:
                    results[i] = function(item)
                except Exception as error:
                    errors[i] = error
                    waiting.clear()  # every earlier item has been taken, and will be finished

    # This thread works too. So the work gets done even if the system allows no more threads.
    with using_threads(1), ThreadPoolExecutor(n_threads - 1) as pool:
        helpers = []
        try:
            with suppress(RuntimeError):
                for _ in range(n_threads - 1):
                    helpers.append(pool.submit(copy_context().run, take_items))
            take_items()
            wait(helpers)  # Ctrl-C may end this wait, and the pool then still joins its threads.
        finally:
            waiting.clear()  # after Ctrl-C
    if errors:
        raise errors[min(errors)]
    return [results[i] for i in range(len(items))]


def lazy_parallel_map(
    function: Callable[[Item], First], items: Iterator[Item], work: int
) -> Iterator[First]:
    """Like `parallel_map`, but work only a few items ahead of the caller, who may stop early."""
    n_threads = thread_count(work)
    batch_size = 1 if n_threads == 1 else ITEMS_PER_THREAD * n_threads
    while batch := list(islice(items, batch_size)):
        yield from parallel_map(function, batch, work)


def mapper_for(work: int) -> Callable[[Callable[[Item], First], Sequence[Item]], list[First]]:
    """Return `parallel_map` for this much work, with only the two parameters that `map` has."""
    return lambda function, items: parallel_map(function, items, work)


def side_by_side(
    first: Callable[[], First], second: Callable[[], Second], work: int
) -> tuple[First, Second]:
    """Return `first(), second()`, from two threads if the work is worth it."""
    calls: list[Callable[[], Any]] = [first, second]
    first_result, second_result = parallel_map(lambda call: call(), calls, work)
    return first_result, second_result
