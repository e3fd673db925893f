"""How long `aux3ecc gate` keeps its user waiting, for a pass and for a failure."""

import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from tempfile import TemporaryDirectory

from aux3ecc.harness.options import DEFAULT_TIMEOUT
from benchmarks.peers import Bench, Row
from benchmarks.timing import AUX3ECC
from fuzz import faults

PYTHON_EXAMPLE = faults.SOURCE.with_suffix(".py")
PASSED, FAILED = 0, 1  # exit codes


def gate(bench: Bench) -> Iterator[Row]:
    """Whole commands with default options, on one thread. The baseline has the same programs."""
    wrong_python = bench.folder / "wrong.py"
    wrong_python.write_text(PYTHON_EXAMPLE.read_text().replace("elif e != entry:", "else:"))
    right_and_wrong = {
        "C": [_compiled(bench, "right", None), _compiled(bench, "wrong", faults.FAULTS[0])],
        "Python function": [
            ["--python", f"{file}:solve"] for file in (PYTHON_EXAMPLE, wrong_python)
        ],
        "Python command": [[sys.executable, str(file)] for file in (PYTHON_EXAMPLE, wrong_python)],
    }
    for name, (right, wrong) in right_and_wrong.items():
        passing = _seconds(bench, right, PASSED)
        yield _row(f"{name}, passing", passing, "")
        failing = _seconds(bench, wrong, FAILED)
        yield _row(
            f"{name}, wrong on the first graph", failing, f"{failing[0] / passing[0]:.2f} passes"
        )

    endless = {faults.AFTER_HEADER: "for (volatile int spin = m > 2; spin;);" + faults.AFTER_HEADER}
    program = _compiled(bench, "endless", faults.Fault("an endless loop", "timeout", 3, endless))
    hanging = _seconds(bench, program, FAILED)
    yield _row("C, an endless loop", hanging, f"{hanging[0] / DEFAULT_TIMEOUT:.1f} time limits")


def _compiled(bench: Bench, name: str, fault: faults.Fault | None) -> list[str]:
    (folder := bench.folder / name).mkdir()
    return [str(faults.build(fault, folder))]


def _seconds(bench: Bench, target: Sequence[str], exit_code: int) -> list[float]:
    """The least time of this version, and that of the baseline if there is one. They take turns."""
    versions = list(filter(None, [AUX3ECC, bench.baseline]))
    rounds = [
        [_once(version, target, exit_code) for version in versions] for _ in range(bench.repeat)
    ]
    return [min(times) for times in zip(*rounds, strict=True)]


def _once(aux3ecc: Sequence[str], target: Sequence[str], exit_code: int) -> float:
    with TemporaryDirectory() as cases:
        start = time.perf_counter()
        command = [*aux3ecc, "gate", "--seed", "1", "--save", cases, *target]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode != exit_code:
            sys.exit(done.stdout + done.stderr)
        return time.perf_counter() - start


def _row(name: str, seconds: list[float], as_long_as: str) -> Row:
    ours, *baseline = seconds
    row: Row = {"program": name, "seconds": ours, "as long as": as_long_as}
    return row | {"baseline": baseline[0], "ratio": ours / baseline[0]} if baseline else row
