"""Larger public data sets, which are not in the repository. test_real_graphs.py needs none."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

from aux3ecc import augment, decompose, read, verify
from tests.support import ROOT

DATA = Path(os.environ.get("AUX3ECC_DATA") or ROOT.parent / "shared" / "data").resolve()
if not (DATA / "expected.json").exists():
    pytest.skip(
        "the larger public data sets are optional; AUX3ECC_DATA names their folder",
        allow_module_level=True,
    )
ROWS = json.loads((DATA / "expected.json").read_text())


@pytest.mark.parametrize("row", ROWS, ids=lambda row: " ".join([row["file"], *row["options"]]))
def test_the_expected_figures(run, row):
    flags = row["options"]
    options = dict(zip([flag[2:] for flag in flags[::2]], flags[1::2], strict=True))
    result = decompose(read(DATA / row["file"], **options))
    figures = {
        "vertices": len(result.labels),
        "components": result.n_components,
        "largest": np.bincount(result.labels).max(),
        "kept_edges": len(result.kept_ids),
        "auxiliary_edges": len(result.auxiliary_edges),
        "bridges": len(result.bridges),
    }
    assert figures == {name: row[name] for name in figures}
    lines = run("decompose", DATA / row["file"], *flags).out.replace("largest component", "largest")
    for name in figures:
        assert f"{name.replace('_', ' ')} {row[name]:,} " in " ".join(lines.split())
    for form in ("json", "answer"):
        assert run("decompose", DATA / row["file"], *flags, "--to", form, "-o", "out").code == 0
        assert run("verify", DATA / row["file"], "out", *flags).code == 0


@pytest.mark.parametrize("graph", sorted(DATA.glob("library-checker/*.in*")), ids=lambda p: p.name)
def test_library_checkers_answers(graph):
    assert verify(read(graph), graph.with_name(graph.name.replace(".in", ".out")))


@pytest.mark.parametrize(
    ("name", "counts"), [("Kdl.graphml", [21, 283, 625]), ("power.graph", [616, 2055, 4025])]
)
def test_the_fewest_new_edges(name, counts):
    assert [len(augment(read(DATA / name), k).added) for k in (2, 3, 4)] == counts
