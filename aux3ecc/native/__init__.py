"""Run one kernel source two ways: as plain Python, or compiled by Numba.

Loading Numba takes longer than interpreting a small graph, so it is imported only when the
work is large. Kernels take C-contiguous arrays and integers, allocate nothing, use no
negative index, and return integers.
"""

import os
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

import numpy as np

from aux3ecc.errors import InputError

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# Vertices plus edges that Python gets through in the time that Numba takes to load.
SMALL = 200_000


def runner(kernel: Kernel, work: int) -> Kernel:
    """Return the form of `kernel` that is quickest for this much work."""
    mode = os.environ.get("AUX3ECC_ENGINE") or "auto"
    if mode not in ("auto", "compiled", "interpreted"):
        raise InputError(f"AUX3ECC_ENGINE is {mode!r}; use auto, compiled or interpreted")
    loaded = "aux3ecc.native.compiler" in sys.modules
    if mode == "compiled" or (mode == "auto" and (loaded or work > SMALL)):
        from aux3ecc.native.compiler import compiled

        return compiled(kernel)  # type: ignore[no-any-return]
    return _interpreted(kernel)  # type: ignore[no-any-return]


def prefer_compiled() -> None:
    """Say that much work is coming, even if in small portions."""
    import_module("aux3ecc.native.compiler")


@cache
def _interpreted(kernel: Callable[..., Any]) -> Any:
    # A memoryview yields Python integers, which are faster than NumPy scalars and never wrap.
    return lambda *args: kernel(*(a.data if isinstance(a, np.ndarray) else a for a in args))
