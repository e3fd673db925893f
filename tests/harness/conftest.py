"""The fixtures `gate` and `whole_gate`, which run the gate on small graphs and with no budget.

The target is the name of a function in programs.py, or a command as a list. Further arguments are
options of the command, and override those of SHORT_TEST.
"""

import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from aux3ecc.cli.gate import gate as command
from aux3ecc.cli.reporting import publish
from aux3ecc.harness import judge, loop, stages
from aux3ecc.harness.options import COMMIT_VARIABLES, options_of
from aux3ecc.harness.targets import target_of
from aux3ecc.support.text import as_flags
from tests.support import ROOT

SHORT_TEST = ["--seed", 1, "--budget", 0, "--max-edges", 60, "--report", "report.json"]
FIRST_UNITS = 6  # of the core: the stages `small` and `corpus`, and the small sizes of `scale`


class GateResult(NamedTuple):
    code: int
    out: str
    report: dict  # the JSON report


@pytest.fixture(autouse=True)
def _environment_for_programs(monkeypatch):
    """Lets a worker import programs.py, and tells those programs which process is the test."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setenv("TEST_PID", str(os.getpid()))
    for variable in (*COMMIT_VARIABLES, "MALLOC_PERTURB_"):
        monkeypatch.delenv(variable, raising=False)


TRUE_RESULTS = {}


@pytest.fixture(autouse=True)
def _each_tiny_graph_is_solved_once(monkeypatch):
    """Most tests send the same few thousand, and the engine is not what they test."""
    solve = judge.true_result

    def true_result(graph, k):
        if graph.n + len(graph.edges) > 30:
            return solve(graph, k)
        key = graph.n, graph.edges.tobytes(), graph.vertices.tobytes(), k
        return TRUE_RESULTS.get(key) or TRUE_RESULTS.setdefault(key, solve(graph, k))

    monkeypatch.setattr(judge, "true_result", true_result)


def arguments(target, options):
    if isinstance(target, str):
        return [*SHORT_TEST, *options, "--python", f"tests.harness.programs:{target}"]
    return [*SHORT_TEST, *options, "--", *target]


@pytest.fixture
def whole_gate(run):
    """Runs `aux3ecc gate`, and so the saved cases and the whole core."""

    def whole_gate(target, *options):
        code, out, _ = run("gate", *arguments(target, options))
        return GateResult(code, out, json.loads(Path("report.json").read_text()))

    return whole_gate


@pytest.fixture
def gate(capsys):
    """Runs the gate's loop on the first few units, for the tests of what it does with a run."""

    def gate(target, *options):
        given = command.make_context("gate", list(map(str, arguments(target, options)))).params
        python, words, _ = given.pop("python"), given.pop("command"), given.pop("export")
        with as_flags():
            options = options_of(target_of(python or words), **given)
            report = loop.run(options, list(stages.core_units(options))[:FIRST_UNITS])
            code = publish(report, options.report, options.junit)
        return GateResult(code, capsys.readouterr().out, json.loads(options.report.read_text()))

    return gate
