"""Find the machine code for a kernel and its arguments, and call it. Failing that, say None."""

import ctypes
import logging
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, get_args

import numpy as np

from aux3ecc.native import store
from aux3ecc.native.hints import prefetch

log = logging.getLogger("aux3ecc")

Kernel = Callable[..., Any]
# For each argument: None for an integer, or an array's type, its shape after the first axis, and
# whether it is writable. Code that writes to a read-only array, such as the graph that the checker
# will see, does not compile.
Signature = tuple[tuple[str, tuple[int, ...], bool] | None, ...]
Code = Callable[[Sequence[Any]], Any]

_found: dict[tuple[Kernel, Signature, bool], Code | None] = {}
_finding = threading.Lock()  # neither `ast` nor LLVM may be used by two threads at once
_alive: list[object] = []  # whatever holds machine code


def machine_code(kernel: Kernel, args: Sequence[Any], compiling: bool) -> Code | None:
    arrays = [a for a in args if isinstance(a, np.ndarray)]
    if not all(a.flags.c_contiguous and a.flags.aligned and a.dtype.isnative for a in arrays):
        return None
    signature = _signature_of(args)
    if (key := (kernel, signature, compiling)) not in _found:
        with _finding:
            if key not in _found:
                _found[key] = _found.get((kernel, signature, not compiling)) or _find(
                    kernel, args, signature, compiling
                )
    return _found[key]


def _find(
    kernel: Kernel, args: Sequence[Any], signature: Signature, compiling: bool
) -> Code | None:
    """Try the cache, then our own compiler, and then Numba's public interface."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return None
    with suppress(Exception):  # code that cannot be loaded is compiled again
        if code := store.Slot(kernel, signature).read():
            return _caller(_loaded(code), kernel, signature)
    if not compiling:
        return None
    try:
        return _compiled_and_cached(kernel, signature)
    except Exception as error:
        cause = type(error).__name__
    try:
        from aux3ecc.native import fallback

        function = fallback.compiled(kernel, tuple(args))
    except Exception as error:
        _say(f"cannot compile ({type(error).__name__}: {error!s:.200}); going on in slow Python")
        return None
    _say(
        f"falling back to Numba's public interface ({cause}). The results are the same, "
        "but each run compiles for some seconds"
    )
    return lambda args: function(*args)


def _compiled_and_cached(kernel: Kernel, signature: Signature) -> Code:
    slot = store.Slot(kernel, signature)
    _say(f"compiling for large graphs; this takes a few seconds {slot.outlook()}")
    if failure := _self_test_failure():
        raise failure
    function, code = _compiled(kernel, signature)
    if code:
        slot.write(code)
    return function


def _compiled(kernel: Kernel, signature: Signature) -> tuple[Code, bytes | None]:
    """The kernel as a function, and its object code if that can be cached."""
    from aux3ecc.native.compiler import compiled

    address, code, holder = compiled(kernel, signature, _result_count(kernel))
    _alive.append(holder)
    return _caller(address, kernel, signature), code


@cache
def _self_test_failure() -> Exception | None:
    """Why compiler.py does not work with this Numba, or None if it does.

    It uses private parts of Numba, which may change without an error. So a known result is tried.
    """
    source, target = np.arange(6, dtype=np.int32).reshape(3, 2), np.zeros(4, np.int64)
    args = (source, 2**40, target)
    try:
        function, _ = _compiled(_self_test, _signature_of(args))
        if function(args) != (3, 4) or target.tolist() != [2**40, 2**40 + 6, 2**40 + 20, 0]:
            raise ArithmeticError("machine code gave a wrong result")
    except Exception as error:
        return error
    return None


def _self_test(source: Any, offset: int, target: Any) -> tuple[int, int]:
    for row in range(len(source)):
        prefetch(source, row + 1)
        target[row] = offset + source[row, 0] * source[row, 1]
    return len(source), len(target)


def _signature_of(args: Sequence[Any]) -> Signature:
    return tuple(
        (a.dtype.str, a.shape[1:], a.flags.writeable) if isinstance(a, np.ndarray) else None
        for a in args
    )


def _result_count(kernel: Kernel) -> int:
    """How many integers the kernel returns, by its annotation."""
    returned = kernel.__annotations__["return"]
    return 0 if returned is None else len(get_args(returned)) or 1


@cache
def _say(once: str) -> None:
    log.warning("aux3ecc: %s", once)


def _loaded(code: bytes) -> int:
    """LLVM alone links the object code, which spares the second that Numba takes to load."""
    from llvmlite import binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), store.target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _alive.append(engine)
    if not (address := int(engine.get_function_address("entry"))):
        raise LookupError("the cached code has no entry")
    return address


def _caller(address: int, kernel: Kernel, signature: Signature) -> Code:
    """Numba's functions take room for a result and for an exception first, and return a status.

    The kernel's arguments and results do not use those. They travel in the third, `frame`.
    """
    count = _result_count(kernel)
    function = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 3)(address)
    words = ctypes.c_int64 * (2 * len(signature) + count + 2)

    def call(args: Sequence[Any]) -> Any:
        frame = words()  # two words for each argument, then the results, then Numba's two
        for i, a in enumerate(args):
            if signature[i]:
                frame[2 * i], frame[2 * i + 1] = a.ctypes.data, len(a)
            else:
                frame[2 * i] = a
        end = ctypes.addressof(frame) + ctypes.sizeof(frame)
        if function(end - 16, end - 8, frame) != 0:  # only with NUMBA_BOUNDSCHECK
            raise IndexError("a kernel left its arrays")
        results = frame[2 * len(args) : -2]
        return tuple(results) if count > 1 else results[0] if count else None

    return call
