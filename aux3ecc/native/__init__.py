"""Run one kernel source two ways: as plain Python, or as machine code that Numba made of it.

Kernels take C-contiguous arrays and integers, allocate nothing, use no negative index, and return
integers. Compiling takes seconds, and loading cached code takes as long as interpreting a graph of
a few thousand edges, so each happens only when the work pays for it.
"""

import os
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

from aux3ecc.errors import InputError

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# Work is vertices plus edges, for one call and for all calls of this process.
SMALL, SMALL_IN_ALL = 200_000, 5_000_000  # beyond either, compile
TINY_IN_ALL = 50_000  # beyond this, look for cached code

_done, _compiling = 0, False


def runner(kernel: Kernel, work: int) -> Kernel:
    """Return the form of `kernel` that is quickest for this much work."""
    global _done, _compiling
    mode = os.environ.get("AUX3ECC_ENGINE") or "auto"
    if mode not in ("auto", "compiled", "interpreted"):
        raise InputError(f"AUX3ECC_ENGINE is {mode!r}; use auto, compiled or interpreted")
    if mode == "auto":
        _done += work
        _compiling |= work > SMALL or _done > SMALL_IN_ALL
    compiling = mode == "compiled" or _compiling
    if mode == "interpreted" or not (compiling or _done > TINY_IN_ALL):
        return partial(_interpreted, kernel)  # type: ignore[return-value]
    return partial(_native, kernel, compiling)  # type: ignore[return-value]


def prefer_compiled() -> None:
    """Say that much work is coming, even if in small portions."""
    global _compiling
    _compiling = True


def _interpreted(kernel: Callable[..., Any], *args: Any) -> Any:
    # A memoryview yields Python integers, which are faster than NumPy scalars and never wrap.
    return kernel(*(a.data if isinstance(a, np.ndarray) else a for a in args))


def _native(kernel: Callable[..., Any], compiling: bool, *args: Any) -> Any:
    from aux3ecc.native import calling

    code = calling.machine_code(kernel, args, compiling)
    return code(args) if code else _interpreted(kernel, *args)
