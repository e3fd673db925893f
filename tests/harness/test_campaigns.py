"""However a campaign is spread, over jobs, shards or a Dask cluster, it tests the same things."""

import json
import os
from pathlib import Path

import pytest

from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import parsed


def covered(report):
    """How many graphs and runs each stage had."""
    return {name: (stage["graphs"], stage["runs"]) for name, stage in report["stages"].items()}


def run_three_shards(gate, program, *options):
    """Leaves their reports in 1.json, 2.json and 3.json."""
    for i in (1, 2, 3):
        gate(program, "--shard", f"{i}/3", *options)
        os.rename("report.json", f"{i}.json")


def witness_from_a_worker(gate, *options):
    """A witness that mentions the option `aux`. A replay is not shrunk, so it stays as it came."""
    case = corpus.save("cases", parsed("0-1"), "malformed", "")
    [failure] = gate("partition", "--aux", "--replay", case, *options).report["failures"]
    return failure["witness"]


def test_jobs_cover_what_one_process_covers(gate):
    assert covered(gate("partition", "--jobs", 2).report) == covered(gate("partition").report)
    assert gate("splits", "--jobs", 2).report["failures"][0]["kind"] == "wrong-partition"


def test_a_message_made_in_a_job_names_the_flag(gate):
    assert "--aux" in witness_from_a_worker(gate, "--jobs", 2)


def test_a_lost_job_is_no_pass(gate):
    code, out, _ = gate("kills_its_parent_once", "--jobs", 2)
    assert code == 3 and "a work unit was lost" in out


def test_a_function_that_keeps_state_fails_however_the_work_is_spread(gate, run, no_advice):
    for options in ([], ["--jobs", 2]):
        assert gate("wrong_from_call_30", "--shrink", 0, *options).code == 1
    run_three_shards(gate, "wrong_from_call_30", "--shrink", 0)
    assert run("merge", "1.json", "2.json", "3.json").code == 1


def test_a_shard_with_no_share_of_the_core_still_tests_something(gate):
    assert gate("partition", "--shard", "9/9").code == 0
    assert gate("returns_nothing", "--shard", "9/9", "--shrink", 0).code == 1


def test_shards_merge_into_the_whole_only_if_all_are_there_and_intact(gate, run):
    run_three_shards(gate, "partition")
    assert run("merge", "1.json", "2.json", "3.json", "--report", "all.json").code == 0
    assert covered(json.loads(Path("all.json").read_text())) == covered(gate("partition").report)
    code, out, _ = run("merge", "1.json", "3.json")
    assert code == 3 and "shard 2/3 is missing" in out
    assert run("merge", "1.json", "2.json", "2.json").code == 2
    gate("partition", "--shard", "3/3", "--seed", 2)
    assert "differ in seed" in run("merge", "1.json", "2.json", "report.json").err
    Path("3.json").write_text(
        Path("3.json").read_text().replace('"passed": true', '"passed": false')
    )
    assert run("merge", "1.json", "2.json", "3.json").code == 2


def test_a_failing_shard_fails_the_whole(gate, run, no_advice):
    run_three_shards(gate, "loses_an_edge")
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
        hanging = gate("hangs_now_and_then", "--timeout", 2, *on_cluster)
        assert hanging.code == 3 and "3 runs timed out" in hanging.out
        assert "--aux" in witness_from_a_worker(gate, *on_cluster)


def test_only_shards_of_one_campaign_merge(gate, run, file):
    def merge_with_second_shard(*options):
        gate(["sh", "-c", "sh program"], "--shard", "2/2", "--shrink", 0, *options)
        return run("merge", "1.json", "report.json")

    file("program", "echo 1 1 0")
    gate(["sh", "-c", "sh program"], "--shard", "1/2", "--shrink", 0)
    os.rename("report.json", "1.json")
    assert merge_with_second_shard().code == 1
    assert "differ in timeout" in merge_with_second_shard("--timeout", 3).err
    case = next(Path("aux3ecc-cases").iterdir())
    assert "--replay" in merge_with_second_shard("--replay", case).err
    file("program", "echo 1 1 0 # fixed")
    assert "differ in program" in merge_with_second_shard().err


@pytest.mark.parametrize("bad", ["--no-such-option", "--timeout=0", "--shard=9/2"])
def test_a_run_that_cannot_start_leaves_no_stale_report(gate, run, file, bad):
    assert gate("partition", "--max-edges", 2, "--junit", "junit.xml").code == 0
    assert run("gate", bad, "--report=report.json", "--junit", "junit.xml", "--", "true").code == 2
    assert run("gate", bad, "--report", file("mine.json", "{}"), "--", "true").code == 2
    assert os.listdir() == ["mine.json"]
