"""Saved code gives the right result, whether it is loaded as plain instructions or is linked."""

import ctypes
import subprocess
import sys
import weakref
from pathlib import Path

import numpy as np
import pytest
from llvmlite import binding as llvm

from aux3ecc.native import compiler, frame, helpers_of, object_code
from aux3ecc.support.arrays import _counting_sort
from tests.native.test_cache import QUIET_WITHOUT_NUMBA, RUN_A_KERNEL, run_compiled
from tests.trust.test_seeded_faults import KERNELS

on_x86_linux = pytest.mark.skipif(
    not object_code.CAN_LOAD_INSTRUCTIONS, reason="LLVM links all code on this system"
)

# Each of these modules has a function f with f(2) = 49. As in a kernel, it is `nounwind`.
# Otherwise it would get a table for exceptions, and be linked for that reason alone.
SELF_CONTAINED = """
define i64 @f(i64 %x) nounwind {
  %y = add i64 %x, 47
  ret i64 %y
}
"""
NOT_SELF_CONTAINED = {
    "a table of constants": """
@table = internal constant [3 x i64] [i64 25, i64 36, i64 49]
define i64 @f(i64 %x) nounwind {
  %place = getelementptr [3 x i64], [3 x i64]* @table, i64 0, i64 %x
  %y = load i64, i64* %place
  ret i64 %y
}
""",
    "a constant that only the code generator makes": """
define i64 @f(i64 %x) nounwind {
  %real = sitofp i64 %x to double
  %product = fmul double %real, 24.5
  %y = fptosi double %product to i64
  ret i64 %y
}
""",
    "a variable": """
@zero = global i64 0
define i64 @f(i64 %x) nounwind {
  %z = load volatile i64, i64* @zero
  %y = add i64 %z, 49
  ret i64 %y
}
""",
    "a call of the C library": """
declare void @llvm.memset.p0i8.i64(i8*, i8, i64, i1)
define i64 @f(i64 %x) nounwind {
  %bytes = alloca i8, i64 64
  call void @llvm.memset.p0i8.i64(i8* %bytes, i8 49, i64 %x, i1 true)
  %first = load volatile i8, i8* %bytes
  %y = zext i8 %first to i64
  ret i64 %y
}
""",
    "another function comes first": "define i64 @g() nounwind { ret i64 0 }" + SELF_CONTAINED,
}


def saved(module_text):
    return object_code.emit(llvm.parse_assembly(module_text), "f")


def call(entry, argument):
    return ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(entry.address)(argument)


@on_x86_linux
def test_plain_instructions_run_from_memory_that_cannot_be_written():
    code = saved(SELF_CONTAINED)
    assert code.startswith(object_code.INSTRUCTIONS_FOLLOW)
    entry = object_code.load(code)
    assert call(entry, 2) == 49

    permissions = []
    for line in Path("/proc/self/maps").read_text().splitlines():
        addresses, mode, *_ = line.split()
        start, stop = (int(address, 16) for address in addresses.split("-"))
        if start <= entry.address < stop:
            permissions.append(mode)
    assert permissions == ["r-xp"]


@on_x86_linux
def test_plain_instructions_outlive_their_entry():
    entry = object_code.load(saved(SELF_CONTAINED))
    pages = weakref.ref(entry.owner)
    frame.python_caller(entry, _counting_sort, ())
    del entry
    assert pages() is not None and not pages().closed


REPORT_WHAT_IS_FREED = """
import os
from aux3ecc.native import frame
from aux3ecc.support.arrays import _counting_sort

# Defined apart, or the owner would keep this script's variables alive through its class.
names = {"write": os.write}
exec("class Owner(bytes): __del__ = lambda self, write=write: write(1, self)", names)
called, never_called = [frame.Entry(1, names["Owner"](text)) for text in (b"called", b"other")]
frame.python_caller(called, _counting_sort, ())
"""


def test_code_that_may_be_called_is_not_freed_when_python_exits():
    assert subprocess.check_output([sys.executable, "-c", REPORT_WHAT_IS_FREED]) == b"other"


@pytest.mark.parametrize("case", NOT_SELF_CONTAINED)
def test_code_that_needs_more_than_its_instructions_is_linked(case):
    code = saved(NOT_SELF_CONTAINED[case])
    assert not code.startswith(object_code.INSTRUCTIONS_FOLLOW)
    entry = object_code.load(code)
    assert call(entry, 2) == 49


@on_x86_linux
def test_a_cached_kernel_needs_no_llvm_unless_it_cannot_be_loaded():
    run_compiled()
    hide_llvm = "import sys; sys.modules['llvmlite.binding'] = None"
    assert run_compiled(hide_llvm + RUN_A_KERNEL) == QUIET_WITHOUT_NUMBA
    have_mprotect_fail = "import mmap; mmap.PROT_EXEC = 1 << 30"
    assert run_compiled(have_mprotect_fail + RUN_A_KERNEL).loaded_numba


def test_a_kernel_is_cached_and_linked_on_other_systems():
    elsewhere = "from aux3ecc.native import object_code; object_code.CAN_LOAD_INSTRUCTIONS = False"
    assert run_compiled(elsewhere + RUN_A_KERNEL).loaded_numba
    assert run_compiled(elsewhere + RUN_A_KERNEL) == QUIET_WITHOUT_NUMBA


def test_numba_does_not_tie_the_saved_code_to_this_processor(monkeypatch):
    """A function's own "target-cpu" or "target-features" would override those of `emit`."""
    modules = []
    monkeypatch.setattr(object_code, "emit", lambda module, _: modules.append(str(module)))
    compiler.compile_kernel(_counting_sort, frame.signature_of([np.zeros(1, np.int32)] * 3))
    [text] = modules
    assert "define" in text and '"target-' not in text


def test_the_source_of_every_kernel_is_recognised_so_that_its_indices_are_cast():
    functions = list(KERNELS.values())
    for function in functions:
        assert compiler._imported_source(function) is not None, function
        functions += helpers_of(function).values()
