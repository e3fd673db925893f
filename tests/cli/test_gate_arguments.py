"""An option of the gate is never silently passed to the program under test."""

import os
import shlex
from pathlib import Path

import pytest

OLD_REPORT = '{"format": "aux3ecc-report/2"}'
QUICK = "--budget 0 --shrink 0 --max-edges 1"


@pytest.fixture(autouse=True)
def _a_program_that_logs_its_arguments(file):
    os.chmod(file("prog", '#!/bin/sh\necho "$@" > arguments\n'), 0o755)


@pytest.mark.parametrize(
    ("typed", "misplaced"),
    [
        ("./prog --aux --report r.json", "--aux"),
        ("./prog -k 4", "-k"),
        ("./prog -k4 'a b'", "-k4"),
        ("--seed 1 ./prog -v --report=r.json x", "--report=r.json"),
        ("--seed=1 --labels ./prog --jobs 2 -- --aux", "--jobs"),
        ("./prog --help", "--help"),
    ],
)
def test_an_option_after_the_program_is_refused(run, typed, misplaced):
    code, out, err = run("gate", *shlex.split(typed))
    assert (code, out) == (2, "") and f"{misplaced} is an option of the gate" in err
    assert not Path("arguments").exists()


@pytest.mark.parametrize(
    ("typed", "received"),
    [
        ("-- ./prog --aux --report r.json", "--aux --report r.json"),
        ("./prog -v --fast -keep", "-v --fast -keep"),
        ("./prog -- --report r.json", "-- --report r.json"),
    ],
)
def test_the_programs_own_arguments_reach_it(run, file, typed, received):
    file("r.json", OLD_REPORT)
    assert run("gate", *QUICK.split(), *typed.split()).code == 1
    assert Path("arguments").read_text() == f"{received}\n"
    assert Path("r.json").read_text() == OLD_REPORT


@pytest.mark.parametrize(
    "typed",
    [
        "--report r.json ./prog --aux",
        "./prog --report=r.json",
        "--typo 5 --report r.json ./prog",
        "--seed --report r.json -- ./prog",
        "--assume simple connected --report r.json -- ./prog",
    ],
)
def test_a_report_that_the_gate_was_asked_for_is_not_left_stale(run, file, typed):
    file("r.json", OLD_REPORT)
    assert run("gate", *typed.split()).code == 2 and not Path("r.json").exists()


def test_an_option_is_not_taken_for_a_value_that_is_missing(run):
    code, _, err = run("gate", "--save", "--aux", "--", "./prog")
    assert code == 2 and "--save needs a value, and --aux is an option" in err
