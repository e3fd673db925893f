"""The console examples of the docs run, and print what the docs show.

So do those of the last release, in releases/examples.md. pytest runs the Python ones as doctests.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import EXAMPLE, NEEDS_LEAN, ROOT

# fuzzing.md shows only `pytest fuzz`, which is a part of this suite.
PAGES = [
    pytest.param(page, marks=NEEDS_LEAN if page.name == "formal.md" else ())
    for page in [*sorted(ROOT.glob("docs/*.md")), ROOT / "tests/releases/examples.md"]
    if "```console" in page.read_text() and page.name != "fuzzing.md"
]
# A command goes on until its single quotes are closed.
EXAMPLES = re.compile(r"^\$ ((?:[^'\n]|'[^']*')*)\n((?:(?!\$ |```).*\n)*)", re.MULTILINE)


def without_figures(text):
    """The gate's times depend on the machine, and its counts on the version of Hypothesis."""
    return re.sub(r" *\b[0-9][0-9,.]*\b", " N", text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_shows_the_real_output(page):
    examples = EXAMPLES.findall(page.read_text())
    if not shutil.which("cc") and any(command.startswith("cc ") for command, _ in examples):
        pytest.skip("no C compiler")
    Path("examples").symlink_to(ROOT / "examples")
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    assert examples
    for command, shown in examples:
        done = subprocess.run(
            ["bash", "-c", command], env=os.environ | path, text=True, capture_output=True
        )
        printed = [done.stdout, done.stderr + done.stdout]  # A page may leave out the notes.
        if command.startswith("aux3ecc gate") and "FAILED" not in shown:
            printed, shown = list(map(without_figures, printed)), without_figures(shown)
        assert shown in printed, command
        shows_failure = re.search(r"^(REJECTED|FAILED|aux3ecc): ", shown, re.MULTILINE)
        assert bool(done.returncode) == bool(shows_failure), command


def test_the_readme_shows_the_real_output(run):
    assert f"```text\n{run('decompose', EXAMPLE).out}```" in (ROOT / "README.md").read_text()
