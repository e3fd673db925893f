"""A program written against a release keeps working. Each folder here records one release."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import aux3ecc
from tests.releases.surface import surface
from tests.support import KITE, ROOT

RELEASES = [path.parent for path in sorted(Path(__file__).parent.glob("*/surface.json"))]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
# The breaks that CHANGELOG.md lists.
REMOVED = {"aux3ecc:InputWarning", "doubts", "strict", "--strict"}
# Parameters with another default, under which every old call means the same.
NEW_DEFAULTS = {("aux3ecc.harness:gate", "target"), ("aux3ecc.harness:gate", "k")}


def without_removed(record):
    if isinstance(record, dict):
        return {key: without_removed(value) for key, value in record.items() if key not in REMOVED}
    return [item for item in record if item[0] not in REMOVED]


def takes_the_old_calls(old, new):
    def positional(parameters):
        return [p for p in parameters if p[1] != "KEYWORD_ONLY"]

    return (
        positional(new)[: len(positional(old))] == positional(old)
        and all(p in new for p in old)
        and all(len(p) == 3 for p in new if p not in old)
    )


@each_release
def test_names_parameters_and_flags_stay(release):
    old, new = without_removed(json.loads((release / "surface.json").read_text())), surface()
    for name, members in old["names"].items():
        assert name in new["names"]
        for member, parameters in members.items():
            parameters = [
                [*p[:2], "None"] if (name, p[0]) in NEW_DEFAULTS else p for p in parameters
            ]
            assert takes_the_old_calls(parameters, new["names"][name][member]), (name, member)
    for command, flags in old["commands"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(new["commands"][command][flag]), (command, flag)


def test_a_changed_signature_would_be_noticed():
    a, b = ["a", "POSITIONAL_OR_KEYWORD"], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert takes_the_old_calls([a], [a, b])
    for new in ([a], [b, a], [a, [*b[:2], "2"]], [a, b, ["c", "KEYWORD_ONLY"]]):
        assert not takes_the_old_calls([a, b], new)


def test_the_attributes_of_results_stay():
    result = aux3ecc.decompose(KITE)
    for thing, names in (
        (result, "certified edges n_components labels auxiliary_edges auxiliary_cuts"),
        (result, "n_cycles cycle_starts"),
        (result.component(0), "vertices edges edge_ids auxiliary_edges auxiliary_cuts"),
    ):
        assert all(hasattr(thing, name) for name in names.split())


@each_release
def test_the_commands_in_its_docs_work(release):
    if not shutil.which("cc"):
        pytest.skip("no C compiler")
    shutil.copytree(ROOT / "examples", "examples")
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", release / "examples.sh"], env=os.environ | path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
