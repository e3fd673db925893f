"""Use the wheel as users do, beside modules of their own."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.support import EXAMPLE, ROOT

MINE = "mine = True\n"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder)
    return folder


@pytest.fixture
def python(site):
    def python(*args):
        env = os.environ | {"PYTHONPATH": str(site)}  # it comes before the editable install
        done = subprocess.run([sys.executable, *args], env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return python


@pytest.mark.parametrize("name", ["oracles.py", "oracles/__init__.py"])
def test_a_users_oracles_in_the_working_folder(python, site, file, name):
    file(name, MINE)
    code = """
import aux3ecc, networkx as nx
assert aux3ecc.decompose([(0, 1)]).certified and not aux3ecc.verify([(0, 1)], [[0, 1]])
assert list(nx.k_edge_components(nx.complete_graph(4), 3, backend="aux3ecc"))
from oracles import mine
print(aux3ecc.engine.checker.__file__)
"""
    assert python("-c", code).startswith(str(site))
    assert "yes" in python("-m", "aux3ecc", "decompose", EXAMPLE)


def test_a_users_oracles_among_the_tests(python, file):
    file("tests/oracles.py", (ROOT / "examples/three_ecc.py").read_text())
    file(
        "tests/test_mine.py",
        "from oracles import solve\n"
        "def test(aux3ecc_gate): aux3ecc_gate(solve, budget=0, max_edges=9)\n",
    )
    assert "1 passed" in python("-m", "pytest", "-q")


def test_ours_can_be_imported_by_whoever_has_none(python, site):
    assert str(site) in python("-c", "import aux3ecc.engine, oracles.panel; print(oracles.panel)")


def test_an_unrelated_project_that_imports_networkx_before_pytest_gets_no_warning(python, file):
    file("pytest.ini", "[pytest]\nfilterwarnings = error\n")
    file("test_mine.py", "def test(): pass\n")
    code = "import networkx, oracles, pytest, sys; sys.exit(pytest.main(['-q']))"
    assert "1 passed in" in python("-c", code)
