"""Whatever is wrong with the cache of machine code, a kernel still gives the right result.

Each test starts new processes, since a process looks for a kernel's code only once.
"""

import compileall
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support import NOT_COMPILED, ROOT

CACHE_VARIABLES = ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "TMPDIR")

RUN_A_KERNEL = """
import sys, numpy as np
from aux3ecc.support.arrays import untrusted_group_by_key
assert untrusted_group_by_key(np.array([1, 0, 1]), 2)[0].tolist() == [1, 0, 2]
print("numba" in sys.modules)
"""


class Outcome(NamedTuple):
    loaded_numba: bool  # which it does only in order to compile
    stderr: str


QUIET_WITHOUT_NUMBA = Outcome(loaded_numba=False, stderr="")


def run_compiled(code=RUN_A_KERNEL, **variables):
    """Run the code in a new process that wants machine code, with its cache in this folder."""
    folders = {name: os.path.abspath(name) for name in CACHE_VARIABLES}
    env = os.environ | folders | {"AUX3ECC_ENGINE": "compiled"} | variables
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return Outcome(done.stdout == "True\n", done.stderr)


def cache_files():
    return list(Path().rglob("*.code"))


def test_cached_code_needs_no_numba_and_bad_code_is_never_run():
    first = run_compiled()
    assert first.loaded_numba and "the first time" in first.stderr
    assert run_compiled() == QUIET_WITHOUT_NUMBA

    [file] = cache_files()
    damaged = file.read_bytes()[:-40] + bytes(39) + b"x"
    for content in (b"", damaged):
        file.write_bytes(content)
        assert run_compiled().loaded_numba
    file.chmod(0o666)  # anyone could have written it
    assert run_compiled().loaded_numba

    nothing_is_writable = "import os; os.access = lambda *_: False"
    assert run_compiled(nothing_is_writable + RUN_A_KERNEL) == QUIET_WITHOUT_NUMBA


def test_with_nowhere_to_write_it_says_so(file):
    for name in CACHE_VARIABLES:
        file(name, "not a folder")
    assert "no cache is writable" in run_compiled().stderr


def test_a_write_that_fails_leaves_nothing():
    limit_file_size = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))"
    assert run_compiled(limit_file_size + RUN_A_KERNEL, PYTHONDONTWRITEBYTECODE="1").loaded_numba
    assert not [path for path in Path().rglob("*") if path.is_file()]


def test_without_a_compiler_it_interprets():
    assert run_compiled(NUMBA_DISABLE_JIT="1") == QUIET_WITHOUT_NUMBA
    hide_numba = "import sys; sys.modules['numba'] = None"
    assert "slow Python" in run_compiled(hide_numba + RUN_A_KERNEL).stderr


@pytest.fixture
def package():
    """A copy of aux3ecc in this folder, which new processes import in place of the real one."""
    return Path(
        shutil.copytree(ROOT / "aux3ecc", "aux3ecc", ignore=shutil.ignore_patterns("__py*"))
    )


def test_a_change_to_the_code_generator_is_noticed(package):
    assert run_compiled().loaded_numba
    with (package / "native/compiler.py").open("a") as file:
        file.write("# changed\n")
    assert run_compiled().loaded_numba
    assert len(cache_files()) == 1  # the new code has replaced the old


def test_a_change_to_a_helper_in_another_module_is_noticed(file):
    file("outer.py", "from inner import g\ndef f() -> int:\n    return g()\n")
    code = "import outer; from aux3ecc.native import runner; assert runner(outer.f, 0)() == "
    for value in (1, 22):
        file("inner.py", f"def g():\n    return {value}\n")
        assert not NOT_COMPILED.search(run_compiled(f"{code}{value}").stderr)
    assert len(cache_files()) == 1


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("def f(a) -> int:\n    return a[0] + 1\n", "def f(a) -> int:\n    return a[0] + 22\n"),
        ("def f(a) -> int:\n    return a[0] + 1\n", "(\n)\ndef f(a) -> int:\n    return 22\n"),
        ("c = 1\ndef f(a) -> int:\n    return c\n", "c = 22\ndef f(a) -> int:\n    return c\n"),
    ],
    ids=["body", "place", "constant"],
)
def test_code_belongs_to_the_kernel_that_was_imported_before_an_upgrade(file, old, new):
    file("kernel.py", old)
    start = "import sys, kernel, numpy as np; from aux3ecc.native import runner\n"
    upgrade = f"with open('kernel.py', 'w') as file: file.write({new!r})\n"
    call = "assert runner(kernel.f, 0)(np.zeros(1, int)) == "
    assert not NOT_COMPILED.search(run_compiled(f"{start}{upgrade}{call}1").stderr)
    assert cache_files()
    assert not NOT_COMPILED.search(run_compiled(f"{start}{call}22").stderr)


def test_a_process_that_outlives_an_upgrade_of_the_code_generator_saves_nothing(package):
    upgrade = "import aux3ecc.native; open('aux3ecc/native/frame.py', 'a').write('# changed')"
    assert run_compiled(upgrade + RUN_A_KERNEL).loaded_numba and not cache_files()


def test_an_install_without_sources(package):
    compileall.compile_dir(package, legacy=True, quiet=1)
    for source in package.rglob("*.py"):
        source.unlink()
    assert not NOT_COMPILED.search(run_compiled().stderr)
    assert run_compiled() == QUIET_WITHOUT_NUMBA


def test_threads_that_start_at_once_get_one_message():
    code = """
import numpy as np
from concurrent.futures import ThreadPoolExecutor
from aux3ecc.support.arrays import untrusted_group_by_key
def first(k):
    return untrusted_group_by_key(np.arange(k)[::-1], k)[0][0]
orders = ThreadPoolExecutor(8).map(first, range(1, 9))
assert list(orders) == list(range(8))
"""
    assert run_compiled(code).stderr.count("aux3ecc:") == 1
