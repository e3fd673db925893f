"""However the work is spread, over jobs, shards or a Dask cluster, it tests the same things."""

import json
import os
import signal
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from aux3ecc import InputError, harness
from aux3ecc.harness import pools
from aux3ecc.harness.graphs.edits import parsed
from tests.harness import programs
from tests.harness.support import examine


def covered(report):
    """How many graphs and runs each stage had."""
    return {name: (stage["graphs"], stage["runs"]) for name, stage in report["stages"].items()}


def run_three_shards(gate, program, *options):
    """Leaves their reports in 1.json, 2.json and 3.json."""
    for i in (1, 2, 3):
        gate(program, "--shard", f"{i}/3", "--max-edges", 4, *options)
        os.rename("report.json", f"{i}.json")


def test_jobs_cover_what_one_process_covers(gate):
    assert covered(gate("partition", "--jobs", 2).report) == covered(gate("partition").report)
    assert gate("splits", "--jobs", 2).report["failures"][0]["kind"] == "wrong-partition"


def test_a_job_that_waits_notices_a_signal_that_did_not_interrupt_it():
    def waits(_):
        # A signal to another thread is as one that comes just before the wait.
        threading.Timer(0.2, lambda: signal.raise_signal(signal.SIGINT)).start()
        with suppress(KeyboardInterrupt):
            examine(["sh", "-c", "sleep 20; touch finished"], [parsed("0-1")], timeout=60)

    list(pools.in_processes(waits, iter([0]), jobs=1))
    assert not Path("finished").exists()


def test_a_lost_job_is_no_pass(gate):
    code, out, _ = gate("kills_its_parent_once", "--jobs", 2)
    assert code == 3 and "a unit was lost" in out


def test_shards_merge_into_the_whole_only_if_all_are_there_and_intact(whole_gate, run):
    run_three_shards(whole_gate, "partition")
    assert run("merge", "1.json", "2.json", "3.json", "--report", "all.json").code == 0
    assert covered(json.loads(Path("all.json").read_text())) == covered(
        whole_gate("partition", "--max-edges", 4).report
    )
    code, out, _ = run("merge", "1.json", "3.json")
    assert code == 3 and "shard 2/3 is missing" in out
    assert run("merge", "1.json", "2.json", "2.json").code == 2
    whole_gate("partition", "--shard", "3/3", "--max-edges", 4, "--seed", 2)
    assert "differ in seed" in run("merge", "1.json", "2.json", "report.json").err
    Path("3.json").write_text(
        Path("3.json").read_text().replace('"passed": true', '"passed": false')
    )
    assert run("merge", "1.json", "2.json", "3.json").code == 2


def test_a_failing_shard_fails_the_whole(whole_gate, run):
    run_three_shards(whole_gate, "loses_an_edge")
    code, out, _ = run("merge", "1.json", "2.json", "3.json")
    assert code == 1 and "FAILED: wrong-edges" in out


def test_a_dask_cluster_outlives_a_killed_worker(gate):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory="dask",
    ) as cluster:
        on_cluster = ["--scheduler", cluster.scheduler_address]
        code, _, report = gate("kills_its_parent_once", *on_cluster)
        assert code == 0 and Path("killed").exists()
        assert covered(report) == covered(gate("partition").report)
        assert gate("splits", *on_cluster).code == 1
        hanging = gate("hangs_once", "--timeout", 1, *on_cluster)
        assert hanging.code == 3 and "1 run timed out" in hanging.out
        assert "but --aux requires them" in gate("partition", "--aux", *on_cluster).out


def test_only_shards_of_one_test_merge(whole_gate, run, file):
    def merge_with_second_shard(*options):
        whole_gate(["sh", "-c", "sh program"], "--shard", "2/2", "--shrink", 0, *options)
        return run("merge", "1.json", "report.json")

    file("program", "echo 1 1 0")
    whole_gate(["sh", "-c", "sh program"], "--shard", "1/2", "--shrink", 0)
    os.rename("report.json", "1.json")
    assert merge_with_second_shard().code == 1
    assert "differ in timeout" in merge_with_second_shard("--timeout", 3).err
    case = next(Path("aux3ecc-cases").glob("*.json"))
    assert "--replay" in merge_with_second_shard("--replay", case).err
    file("program", "echo 1 1 0 # fixed")
    assert "differ in program" in merge_with_second_shard().err


@pytest.mark.parametrize("bad", ["--no-such-option", "--timeout=0", "--shard=9/2"])
def test_a_run_that_cannot_start_leaves_no_stale_report(whole_gate, run, file, bad):
    assert whole_gate("partition", "--max-edges", 2, "--junit", "junit.xml").code == 0
    assert run("gate", bad, "--report=report.json", "--junit", "junit.xml", "--", "true").code == 2
    assert run("gate", bad, "--report", file("mine.json", "{}"), "--", "true").code == 2
    assert os.listdir() == ["mine.json"]


def test_jobs_take_a_closure_and_its_patches():
    def function(n, edges):
        return wrong if n == 3 else programs.solve(n, edges)

    wrong = []
    assert harness.gate(function, jobs=2, budget=0, max_edges=4).failures[0]["graph"]["n"] == 3
    with pytest.raises(InputError, match="a function that a worker can import"):
        harness.gate(function, scheduler="127.0.0.1:1")


def test_a_function_that_keeps_state_fails_however_the_work_is_spread(whole_gate, run):
    assert whole_gate("wrong_from_call_30", "--shrink", 0, "--jobs", 2).code == 1
    run_three_shards(whole_gate, "wrong_from_call_30", "--shrink", 0)
    assert run("merge", "1.json", "2.json", "3.json").code == 1


def test_a_shard_with_no_share_of_the_core_still_tests_something(whole_gate):
    assert whole_gate("partition", "--shard", "99/99").code == 0
    assert whole_gate("returns_nothing", "--shard", "99/99", "--shrink", 0).code == 1


def test_merge_claims_one_build_only_if_the_shards_name_it(whole_gate, run, build, monkeypatch):
    """The script is the same in both shards, whichever program it starts."""
    script = ["sh", "-c", "exec $PROGRAM"]
    monkeypatch.setenv("PROGRAM", str(build()))

    def merged(*options_of_each):
        for i, options in enumerate(options_of_each, 1):
            whole_gate(script, "--shard", f"{i}/2", "--max-edges", 1, *options)
            os.rename("report.json", f"{i}.json")
        return run("merge", "1.json", "2.json")

    assert "without --build perhaps not one build" in merged([], []).out.splitlines()[-1]
    monkeypatch.setenv("GITHUB_SHA", "abc123")
    assert "2 shards that all name the build abc123)" in merged([], []).out.splitlines()[-1]
    refused = merged([], ["--build", "debug"])
    assert refused.code == 2 and "differ in build" in refused.err
