"""Compile a kernel through Numba's public interface alone, for when compiler.py cannot.

The results are the same. The code is not cached, and is slower, since `prefetch` does nothing.
"""

from collections.abc import Callable
from functools import cache
from inspect import isfunction
from types import FunctionType
from typing import Any

import numba


def compiled(kernel: Callable[..., Any], args: tuple[Any, ...]) -> Callable[..., Any]:
    """The kernel, compiled for arguments of the same types as these."""
    function = _jitted(kernel)
    # Compile now, so that a failure comes before any array is half written.
    function.compile(tuple(numba.typeof(arg) for arg in args))
    return function  # type: ignore[no-any-return]


@cache
def _jitted(function: Callable[..., Any]) -> Any:
    """A copy for Numba to compile, which calls such copies of its helpers."""
    scope = function.__globals__ | {"COMPILED": True}
    for name in function.__code__.co_names:
        if isfunction(helper := scope.get(name)):
            scope[name] = _jitted(helper)
    return numba.njit(FunctionType(function.__code__, scope), nogil=True)
