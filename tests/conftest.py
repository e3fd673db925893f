import gc
import io
import os
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest

from aux3ecc import cli
from fuzz import faults
from tests.support import NOT_COMPILED

# The tests start hundreds of Python processes, which should not each compile the sources again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# Nor should NumPy start threads for linear algebra in each, since none is done.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The default, 700, has the collector search the many objects that the tests keep too often.
gc.set_threshold(50_000)
# The tests make some 100,000 files, which is far quicker in memory. They run programs there too.
with suppress(OSError, AttributeError):  # Only Linux has this folder.
    shared = os.statvfs("/dev/shm")
    has_room = shared.f_bavail * shared.f_frsize > 4 << 30
    if has_room and not shared.f_flag & os.ST_NOEXEC and "TMPDIR" not in os.environ:
        tempfile.tempdir = os.environ["TMPDIR"] = "/dev/shm"


class Ran(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _every_kernel_compiles(caplog):
    """Otherwise it is interpreted, and every other test would pass."""
    yield
    assert not [r.message for r in caplog.get_records("call") if NOT_COMPILED.search(r.message)]


@pytest.fixture
def run(capsys, monkeypatch):
    """The command line, without the cost of a process."""

    def run(*args, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        ran = Ran(cli.run(list(map(str, args))), *capsys.readouterr())
        assert "internal error; please" not in ran.err, ran.err
        return ran

    return run


@pytest.fixture
def file():
    def file(name, content):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return file


@pytest.fixture(params=["interpreted", "compiled"])
def engine_mode(request, monkeypatch):
    monkeypatch.setenv("AUX3ECC_ENGINE", request.param)


@pytest.fixture
def build(tmp_path_factory):
    """Compile the C example, with a fault if one is given."""
    if not shutil.which("cc"):
        pytest.skip("no C compiler")
    return lambda fault=None: faults.build(fault, tmp_path_factory.mktemp("build"))


def pytest_make_parametrize_id(val, argname):
    """Keep a gzip stream out of test ids: it holds the time, on which workers may disagree."""
    return argname if isinstance(val, bytes) and b"\x1f\x8b" in val else None
