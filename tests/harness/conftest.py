"""The fixture `gate`, with which the tests of this folder run a short campaign."""

import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support import ROOT

SHORT_CAMPAIGN = ["--seed", 1, "--budget", 0, "--max-edges", 60, "--report", "report.json"]


class GateResult(NamedTuple):
    code: int
    out: str
    report: dict  # the JSON report


@pytest.fixture(autouse=True)
def _environment_for_programs(monkeypatch):
    """Lets a worker import programs.py, and tells those programs which process is the test."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setenv("TEST_PID", str(os.getpid()))


@pytest.fixture
def gate(run):
    """Runs `aux3ecc gate` on small graphs, with the compulsory core only.

    The target is the name of a function in programs.py, or a command as a list. Further options
    override those of SHORT_CAMPAIGN.
    """

    def gate(target, *options):
        if isinstance(target, str):
            target_arguments = ["--python", f"tests.harness.programs:{target}"]
        else:
            target_arguments = ["--", *target]
        code, out, _ = run("gate", *SHORT_CAMPAIGN, *options, *target_arguments)
        return GateResult(code, out, json.loads(Path("report.json").read_text()))

    return gate
