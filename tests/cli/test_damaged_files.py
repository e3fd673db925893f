"""No stored file gives a traceback, whatever stands in the place of one of its values.

The fixture `run` fails a command that ends in one.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.support import ROOT

STORED = ROOT / "tests/stored"
GRAPH = STORED / "1/network.csv"
VALUES = [None, True, 0, -1, 10**30, 1.5, float("nan"), "", "x", [], [[]], [0, 0], {}, {"x": []}]


def damaged(value):
    """Yield copies with one part replaced or left out. Of a list, only the first item changes."""
    yield from VALUES
    if isinstance(value, list) and value:
        yield from ([item, *value[1:]] for item in damaged(value[0]))
    elif isinstance(value, dict):
        is_uniform = all(isinstance(item, dict) for item in value.values())  # as stages are
        for key in list(value)[: 1 if is_uniform else None]:
            yield {other: item for other, item in value.items() if other != key}
            yield from (value | {key: item} for item in damaged(value[key]))


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("2/report-1.json", ["merge", "FILE", STORED / "2/report-2.json", "--junit", "j.xml"]),
        ("2/report-2.json", ["merge", "FILE", "--report", "r.json"]),
        ("3/cases/*.json", ["gate", "--replay", "FILE", "--export", "out"]),
        ("1/decomposition.json", ["verify", GRAPH, "FILE"]),
        ("1/components.json", ["verify", GRAPH, "FILE", "-k", 4]),
        ("1/pieces/index.json", ["verify", GRAPH, "FILE"]),
    ],
)
def test_any_value_gives_a_verdict_or_a_clear_error(run, name, command):
    [stored] = STORED.glob(name)
    path = Path(shutil.copytree(stored.parent, "copy"), stored.name)
    codes = set()
    for document in damaged(json.loads(stored.read_text())):
        path.write_text(json.dumps(document))
        codes.add(run(*(path if arg == "FILE" else arg for arg in command)).code)
        shutil.rmtree("out", ignore_errors=True)
    assert 2 in codes


def test_a_report_of_no_shards_is_refused(run, file):
    report = json.loads((STORED / "2/report-1.json").read_text()) | {"shards": [[0, 0]]}
    ran = run("merge", file("r.json", json.dumps(report)))
    assert ran.code == 2 and "a shard must be I/N" in ran.err
