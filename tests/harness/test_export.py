"""`--export` writes what the gate would send, with answers that are right."""

import os
import subprocess
from pathlib import Path

import pytest

from aux3ecc import harness, read, verify
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import parsed

SMALL_CORE = ["--seed", 1, "--max-edges", 12]


def test_the_files_are_the_inputs_of_the_core(run, whole_gate, build):
    assert run("gate", "--export", "new/tests", *SMALL_CORE).code == 0
    logs = ["sh", "-c", f"cat $0 >> sent; echo = >> sent; exec {build()}", "{graph}"]
    assert whole_gate(logs, *SMALL_CORE).code == 0
    sent = Path("sent").read_text().split("=\n")[:-1]
    assert sorted(sent) == sorted(path.read_text() for path in Path("new/tests").glob("*.in"))


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--aux", {"aux": True}),
        ("-k 4 --one-based", {"k": 4}),
        ("-k 2 --labels", {"k": 2, "labels": True}),
        ("--bridges --one-based", {"bridges": True}),
    ],
)
def test_each_answer_verifies(run, flags, keywords):
    done = run("gate", "--export", "out", *SMALL_CORE, *flags.split())
    inputs = list(Path("out").glob("*.in"))
    assert f"wrote {len(inputs)} pairs" in done.out and len(os.listdir("out")) == 2 * len(inputs)
    for path in inputs:
        graph = read(path, first_vertex=int("--one-based" in flags), format="in", reciprocal="keep")
        assert verify(graph, path.with_suffix(".out"), **keywords)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_the_components_are_in_rising_order(run, k):
    run("gate", "--export", "out", "-k", k, *SMALL_CORE)
    for path in Path("out").glob("*.out"):
        rows = [list(map(int, line.split()[1:])) for line in path.read_text().splitlines()[1:]]
        assert rows == sorted(map(sorted, rows))


def test_a_case_is_exported_by_itself(run, build):
    case = corpus.save("aux3ecc-cases", parsed("0-1 0-1 0-1"), "crash", "", earlier=[parsed("0-0")])
    done = run("gate", "--export", "out", "--replay", case, "--batch")
    assert done.out == "wrote 1 pair of .in and .out files to out: 1 saved case\n"
    assert Path("out/saved-001.in").read_text() == "2\n1 1\n0 0\n2 3\n0 1\n0 1\n0 1\n"
    assert Path("out/saved-001.out").read_text() == "1\n1 0\n1\n2 0 1\n"

    assert "left out 1 more" in run("gate", "--export", "b", "--max-edges", 1).out
    assert run("gate", "--export", "c", "--max-edges", 3).code == 0
    output = subprocess.check_output([build()], input=Path("c/saved-002.in").read_bytes())
    assert output.startswith(Path("c/saved-002.out").read_bytes())


@pytest.mark.parametrize(
    "args", ["--export mine", "--export mine/keep", "--export a -- true", "--export a --report r"]
)
def test_nothing_is_overwritten_and_no_verdict_is_implied(run, file, args):
    file("mine/keep", "text")
    assert run("gate", *args.split()).code == 2
    assert os.listdir() == ["mine"] and os.listdir("mine") == ["keep"]


def test_the_function_exports_too_and_gives_no_verdict():
    report = harness.gate(export="out", max_edges=2)
    assert not report and f"wrote {len(os.listdir('out')) // 2} pairs" in str(report)
