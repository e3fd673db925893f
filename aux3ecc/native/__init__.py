"""Run a hot loop, written once in Python, either as it is or as machine code.

Such a loop is a *kernel*. The rest of aux3ecc runs one through `runner`, and gets the same results
either way:

    def _accumulate(values: Integers, totals: Integers) -> int:
        total = 0
        for i in range(len(values)):
            total += values[i]
            totals[i] = total
        return total

    totals = np.empty(len(values), np.int64)
    total = runner(_accumulate, work=len(values))(values, totals)

Why not just `numba.njit`?
--------------------------
Numba compiles Python to machine code, through the compiler library LLVM. But compiling takes
seconds, and loading Numba takes about one, even to use its own cache. A whole run on a small graph
takes far less than that. So this package interprets small inputs. For large ones it has Numba
compile the kernel once, to code that needs nothing of Numba, and saves that in a file. Later runs
load the file without Numba.

The way of a call
-----------------
`runner` decides from the amount of work whether to look for machine code, and whether it is worth
compiling. calling.py then takes the first of these that works:

1. Code that this process already has, for this kernel and these types of arguments.
2. Cached code, which store.py reads and object_code.py loads.
3. New code from compiler.py, once that has passed its self-test. It is saved in the cache.
4. New code from plain `numba.njit`, which needs nothing private, and cannot be cached.
5. No code. The kernel is interpreted.

Code from steps 2 and 3 gets its arguments in the way that frame.py describes.

Rules for a kernel
------------------
- Its arguments are integers that fit in 64 bits, and NumPy arrays of one or more dimensions. Each
  array must be C-contiguous, aligned and in native byte order, or no machine code is used.
- It returns nothing, an integer, or a tuple of integers. Its return annotation must say which, as
  `None`, `int` or `tuple[int, int]`, and not in quotes. Other output goes into arrays passed to it.
- It uses an array only as `len(a)`, `a[i]` or `a[i, j]`, with one index for each dimension. There
  are no slices, no negative indices and no NumPy functions.
- It allocates nothing and raises nothing: no lists, dicts, strings or exceptions.
- Its integers are unbounded when it is interpreted, and wrap when it is compiled. So it must keep
  them within 64 bits, and store only values that fit the array's type.
- It may call built-ins such as `range`, `min` and `max`, `prefetch`, and functions that
  follow these rules. It must call those by a plain name, as `f()` and not `module.f()`. It may not
  recurse.
- Any other global that it uses is an integer constant.

Machine code checks no index unless NUMBA_BOUNDSCHECK=1 is set. So whoever calls a kernel must first
check the ranges that it assumes. docs/architecture.md says which kernels an answer has to trust.
"""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

from aux3ecc.errors import InputError

Kernel = Callable[..., Any]
AnyKernel = TypeVar("AnyKernel", bound=Kernel)

FOLDER = Path(__file__).parent
COMPILED = False  # compiled kernels see True

# Work is counted in vertices plus edges. Compiling takes seconds, and loading cached code can take
# as long as interpreting a graph of a few thousand edges, so each happens only when the work pays.
COMPILE_ABOVE_WORK = 200_000  # of one call
COMPILE_ABOVE_TOTAL_WORK = 5_000_000  # of all calls in this process
LOAD_ABOVE_TOTAL_WORK = 50_000

_total_work = 0
_worth_compiling = False  # once true, it stays so for every kernel


def runner(kernel: AnyKernel, work: int) -> AnyKernel:
    """Return a function that does what `kernel` does, in the quickest way for this much work.

    `work` is the size of the input, in vertices plus edges or the like. The environment variable
    AUX3ECC_ENGINE overrides the choice if it is "compiled" or "interpreted".
    """
    mode = os.environ.get("AUX3ECC_ENGINE") or "auto"
    if mode not in ("auto", "compiled", "interpreted"):
        raise InputError(f"AUX3ECC_ENGINE is {mode!r}; use auto, compiled or interpreted")
    if mode == "auto":
        _count_work(work)
    may_compile = mode == "compiled" or _worth_compiling
    may_load = may_compile or _total_work > LOAD_ABOVE_TOTAL_WORK
    if mode == "interpreted" or not may_load:
        return cast(AnyKernel, partial(_interpreted, kernel))
    return cast(AnyKernel, partial(_native, kernel, may_compile))


def prefetch(array: object, row: int) -> None:
    """Hint that `array[row]` is needed soon. It changes no result, and any `row` is safe.

    On a large graph, a kernel spends much of its time waiting for memory. The hint helps only
    machine code, in which compiler.py replaces this function, so a kernel guards it:

        if COMPILED:
            prefetch(labels, queue[i + 1])
    """


def helpers_of(function: Kernel) -> dict[str, Kernel]:
    """Return the functions that are compiled into this one, by the names that it has for them."""
    names = function.__code__.co_names  # these include every global name that it uses
    used = {name: function.__globals__.get(name) for name in names}
    return {
        name: value
        for name, value in used.items()
        if isinstance(value, FunctionType) and value is not prefetch
    }


def prefer_compiled() -> None:
    """Compile from now on, because much work is coming, even if each call is small."""
    global _worth_compiling
    _worth_compiling = True


def prefers_compiled() -> bool:
    """Whether this process has met enough work that it compiles every kernel."""
    return _worth_compiling


def _count_work(work: int) -> None:
    global _total_work
    _total_work += work
    if work > COMPILE_ABOVE_WORK or _total_work > COMPILE_ABOVE_TOTAL_WORK:
        prefer_compiled()


def _interpreted(kernel: Kernel, *args: Any) -> Any:
    """Call the kernel as plain Python, with a memoryview in place of each array."""
    # A memoryview yields Python integers, which are faster than NumPy scalars and never wrap.
    return kernel(*(arg.data if isinstance(arg, np.ndarray) else arg for arg in args))


def _native(kernel: Kernel, may_compile: bool, *args: Any) -> Any:
    """Call the kernel's machine code, or interpret it if there is none."""
    from aux3ecc.native import calling  # a small run never pays for this import

    compiled = calling.find_compiled(kernel, args, may_compile)
    if compiled is None:
        return _interpreted(kernel, *args)
    return compiled(args)


def own_sources() -> bytes:
    """Return the files of this package as they are on disk now, be they `.py` or `.pyc`."""
    return b"".join(path.read_bytes() for path in sorted(FOLDER.glob("*.py*")))


# The other modules here are imported later, if ever, and an upgrade may come in between.
SOURCES_AT_IMPORT = own_sources()
