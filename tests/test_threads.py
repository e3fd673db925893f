"""Threads change nothing but the time, and are started only where they are wanted."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import aux3ecc
from aux3ecc.engine.components import partition_graph
from aux3ecc.formats import integers
from aux3ecc.formats.writers import rendering
from aux3ecc.harness import pools
from aux3ecc.support import limits, threads
from aux3ecc.support.threads import (
    MIN_WORK,
    lazy_parallel_map,
    mapper_for,
    parallel_map,
    thread_count,
    using_threads,
)
from benchmarks.families import make
from oracles import certificate, components, cut_tree
from tests.support import EXAMPLE, ROOT, as_in

COUNTS = (1, 2, 3, 8)
PATIENCE = 60  # seconds after which a wait counts as a deadlock

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork")


@pytest.fixture(autouse=True)
def _no_setting(monkeypatch):
    monkeypatch.delenv("AUX3ECC_THREADS", raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)


@pytest.fixture
def many_cores(monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 16)


@pytest.fixture
def all_work_is_large(monkeypatch):
    """Have small graphs and files take the way of large ones, in many pieces."""
    monkeypatch.setattr(threads, "MIN_WORK", 0)
    monkeypatch.setattr(integers, "CHUNK", 64)
    monkeypatch.setattr(rendering, "KERNEL_THRESHOLD", 0)
    monkeypatch.setattr(rendering, "VALUES_PER_CHUNK", 16)


@pytest.fixture
def started(monkeypatch):
    """The threads that were started during the test."""
    found, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda t: (found.append(t), start(t)))
    return found


def at_each_count(call):
    """Return what `call` returns, which must be the same for every number of threads."""
    results = []
    for count in COUNTS:
        with using_threads(count):
            results.append(call())
    assert all(result == results[0] for result in results)
    return results[0]


def as_lists(arrays):
    return {name: np.asarray(array).tolist() for name, array in arrays.items()}


def proof_of_all_cuts(graph):
    result = partition_graph(graph, 4, prove_tree=True)
    return {**result.decomposition.arrays, **result.arrays}


@pytest.mark.usefixtures("all_work_is_large", "engine_mode")
@pytest.mark.parametrize("family", ["sparse", "grid", "doubled_cycle", "cubic", "tubes"])
def test_the_answer_and_the_certificate_are_the_same(family, started):
    graph = make(family, 600)
    at_each_count(lambda: as_lists(aux3ecc.decompose(graph).arrays))
    at_each_count(lambda: as_lists(aux3ecc.components(graph, 4).arrays))
    at_each_count(lambda: as_lists(proof_of_all_cuts(graph)))
    assert started and not any(thread.is_alive() for thread in started)


@pytest.mark.usefixtures("all_work_is_large")
@pytest.mark.parametrize(
    "find_error",
    [certificate.find_error, partial(components.find_error, k=4), cut_tree.find_error],
    ids=["three", "four", "tree"],
)
def test_the_reason_for_a_rejection_is_the_same(find_error):
    """Several fields are spoilt at once, so that several steps have a reason to give."""
    graph, random = make("sparse", 300), np.random.default_rng(0)
    true = proof_of_all_cuts(graph)
    names = [name for name, array in true.items() if array.ndim and len(array) > 1]
    reasons = set()
    for _ in range(60):
        spoilt = true | {name: random.permutation(true[name]) for name in random.choice(names, 3)}
        check = partial(find_error, graph.n, graph.edges, certificate=spoilt)
        reason = at_each_count(partial(check, mapper=mapper_for(0)))
        assert reason == check()
        reasons.add(reason)
    assert len(reasons) >= 5


@pytest.mark.usefixtures("all_work_is_large")
@pytest.mark.parametrize(
    "command",
    [
        "decompose g.in --to json",
        "decompose g.in --to answer",
        "components g.in -k 4 --to partition",
        "cuts g.in --to csv",
        "verify g.in claim",
    ],
)
def test_a_command_writes_the_same(run, file, started, command):
    graph = make("sparse", 300)
    file("g.in", as_in(graph.n, graph.edges.tolist()))
    assert run("decompose", "g.in", "--to=answer", "-o", "claim", "--threads=1").code == 0
    alone = run(*command.split(), "--threads=1")
    assert alone.code == 0 and not started
    assert run(*command.split(), "--threads=3") == alone and started


@pytest.mark.usefixtures("all_work_is_large")
def test_the_first_bad_line_of_a_file_is_the_one_reported(run, file):
    lines = ["0 1"] * 400
    lines[100], lines[120], lines[390] = "0 x", "0 y", "0 z"
    file("g.in", "\n".join(["2 400", *lines]))
    for count in COUNTS:
        ran = run("decompose", "g.in", "--format=in", "--threads", count)
        assert ran.code == 2 and "102" in ran.err and "'x'" in ran.err


def test_a_small_graph_starts_no_thread(run, started):
    assert run("components", EXAMPLE, "-k4", "--threads=8").code == 0
    assert not started


def test_a_large_graph_starts_threads_unless_the_setting_is_1(monkeypatch, many_cores, started):
    graph = make("grid", MIN_WORK)
    monkeypatch.setenv("AUX3ECC_THREADS", "1")
    alone = aux3ecc.decompose(graph).arrays
    assert not started
    monkeypatch.delenv("AUX3ECC_THREADS")
    assert as_lists(aux3ecc.decompose(graph).arrays) == as_lists(alone) and started


@pytest.mark.parametrize(
    ("environment", "count"),
    [
        ({}, 4),
        ({"AUX3ECC_THREADS": ""}, 4),
        ({"AUX3ECC_THREADS": "6"}, 6),
        ({"OMP_NUM_THREADS": "1"}, 1),
        ({"OMP_NUM_THREADS": "2,1"}, 2),
        ({"OMP_NUM_THREADS": "many"}, 4),
        ({"OMP_NUM_THREADS": "1", "AUX3ECC_THREADS": "3"}, 3),
    ],
)
def test_the_environment_sets_the_number(monkeypatch, many_cores, environment, count):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert thread_count(MIN_WORK) == count
    with using_threads(5):
        assert thread_count(MIN_WORK) == 5
    assert thread_count(MIN_WORK - 1) == 1


@pytest.mark.parametrize("text", ["0", "-1", "two", "1.5", "1025", "9" * 20])
def test_a_bad_number_is_refused(run, monkeypatch, text):
    assert run("decompose", EXAMPLE, f"--threads={text}").code == 2
    monkeypatch.setenv("AUX3ECC_THREADS", text)
    for command in ("decompose", "components", "cuts"):
        ran = run(command, EXAMPLE)
        assert ran.code == 2 and f"AUX3ECC_THREADS is '{text}'" in ran.err


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_gate_does_not_blame_its_target_for_a_bad_number(run, monkeypatch, jobs):
    monkeypatch.setenv("AUX3ECC_THREADS", "0")
    target = f"{ROOT}/examples/three_ecc.py:solve"
    ran = run("gate", "--budget=0", "--max-edges=20", "--jobs", jobs, "--python", target)
    assert ran.code == 2 and "AUX3ECC_THREADS is '0'" in ran.err
    assert "malformed" not in ran.out + ran.err


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no affinity")
def test_only_the_allowed_cores_count():
    allowed = os.sched_getaffinity(0)
    try:
        os.sched_setaffinity(0, [min(allowed)])
        assert thread_count(MIN_WORK) == 1
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.parametrize(
    ("group", "settings", "quotas"),
    [
        ("0::/a/b", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, [2]),
        ("0::/a", {"a/cpu.max": "10000 100000"}, [1]),
        ("3:cpu:/a", {"cpu/a/cpu.cfs_quota_us": "300", "cpu/a/cpu.cfs_period_us": "100"}, [3]),
        ("3:cpu:/a", {"cpu/a/cpu.cfs_quota_us": "-1", "cpu/a/cpu.cfs_period_us": "100"}, []),
    ],
)
def test_the_quota_of_a_container_is_found(tmp_path, group, settings, quotas):
    files = {f"sys/fs/cgroup/{name}": text for name, text in settings.items()}
    for name, text in (files | {"proc/self/cgroup": group}).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")
    assert limits._cgroup_quotas(tmp_path) == quotas


def test_the_workers_of_a_pool_start_no_threads(many_cores):
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(thread_count, MIN_WORK).result() == 1
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(thread_count, MIN_WORK).result() == 1


def test_a_task_of_the_gate_starts_no_threads_whatever_the_setting(monkeypatch):
    monkeypatch.setenv("AUX3ECC_THREADS", "8")
    assert list(pools.in_processes(thread_count, iter([MIN_WORK]), jobs=1)) == [1]


FORK_DURING_A_SEARCH = """
import os, signal, threading, time
import aux3ecc
from aux3ecc.native import calling
from aux3ecc.support.threads import thread_count

def search_for_a_while():
    with calling._search_lock:
        searching.set()
        time.sleep(0.2)

searching = threading.Event()
threading.Thread(target=search_for_a_while).start()
searching.wait()
if os.fork() == 0:
    signal.alarm({patience})
    print(thread_count(10**9), aux3ecc.decompose([(0, 1)] * 3).n_components, flush=True)
    os._exit(0)
os.wait()
"""


@needs_fork
def test_a_fork_starts_no_threads_and_inherits_no_held_lock(monkeypatch):
    monkeypatch.setenv("AUX3ECC_ENGINE", "compiled")
    script = FORK_DURING_A_SEARCH.format(patience=PATIENCE)
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1 1\n"


FORK_BEFORE_FIRST_USE = """
import os
import aux3ecc

if os.fork() == 0:
    from aux3ecc.support import threads
    threads.cores = lambda: 16
    print(threads.thread_count(10**9), flush=True)
    os._exit(0)
os.wait()
"""


@needs_fork
def test_a_fork_before_the_first_use_starts_no_threads_either():
    script = FORK_BEFORE_FIRST_USE
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1\n"


def test_work_on_a_thread_starts_no_further_threads():
    with using_threads(3):
        assert parallel_map(thread_count, [MIN_WORK] * 6, MIN_WORK) == [1] * 6


def test_the_earliest_item_gives_the_error_even_if_it_fails_last():
    second_has_failed = threading.Event()

    def fail(item):
        if item == "first":
            assert second_has_failed.wait(PATIENCE)  # so the two do run at once
        second_has_failed.set()
        raise ValueError(item)

    with using_threads(2), pytest.raises(ValueError, match="first"):
        parallel_map(fail, ["first", "second"], MIN_WORK)


INTERRUPT_THE_WAIT = """
import signal, threading, time
from aux3ecc.support.threads import MIN_WORK, parallel_map, using_threads

signal.signal(signal.SIGINT, signal.default_int_handler)
both_work, finished = threading.Barrier(2), []

def work(_):
    both_work.wait()
    if threading.current_thread() is not threading.main_thread():
        time.sleep(0.2)  # the main thread is done, and waits
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.2)
        finished.append(True)

try:
    with using_threads(2):
        parallel_map(work, [0, 1], MIN_WORK)
except KeyboardInterrupt:
    print(finished, threading.active_count())
"""


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="no signals to threads")
def test_ctrl_c_comes_through_only_when_every_thread_has_ended():
    script = [sys.executable, "-c", INTERRUPT_THE_WAIT]
    assert subprocess.check_output(script, text=True, timeout=PATIENCE) == "[True] 1\n"


def test_the_work_is_done_even_if_no_thread_can_be_started(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with using_threads(4):
        assert parallel_map(abs, [-1, -2, -3], MIN_WORK) == [1, 2, 3]


def test_the_lazy_map_works_only_a_little_ahead():
    items = iter(range(1000))
    with using_threads(2):
        assert next(lazy_parallel_map(str, items, MIN_WORK)) == "0"
    assert next(items) == 2 * threads.ITEMS_PER_THREAD
