"""Find the machine code for a kernel and its arguments, and call it. Failing that, say None."""

import ctypes
import logging
import os
import threading
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, get_args

import numpy as np

from aux3ecc.native import store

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
    signature = tuple(
        (a.dtype.str, a.shape[1:], a.flags.writeable) if isinstance(a, np.ndarray) else None
        for a in args
    )
    if (key := (kernel, signature, compiling)) not in _found:
        with _finding:
            if key not in _found:
                _found[key] = _found.get((kernel, signature, not compiling)) or _find(*key)
    return _found[key]


def _find(kernel: Kernel, signature: Signature, compiling: bool) -> Code | None:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return None
    returned = kernel.__annotations__["return"]
    count = 0 if returned is None else len(get_args(returned)) or 1
    try:
        slot = store.Slot(kernel, signature)
        if code := slot.read():
            return _caller(_loaded(code), signature, count)
        if not compiling:
            return None
        _say(f"compiling for large graphs; this takes a few seconds {slot.outlook()}")
        from aux3ecc.native.compiler import compiled

        address, code, holder = compiled(kernel, signature, count)
        _alive.append(holder)
        if code:
            slot.write(code)
        return _caller(address, signature, count)
    except Exception as error:
        if compiling:
            _say(
                f"cannot compile ({type(error).__name__}: {error!s:.200}); going on in slow Python"
            )
        return None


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


def _caller(address: int, signature: Signature, count: int) -> Code:
    """Numba's functions take room for a result and for an exception first, and return a status."""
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
