"""Get the machine code for a call of a kernel: from memory, from the cache, or by compiling.

Machine code is made for one *signature*, the types of the arguments, so a kernel may have several.
No exception here reaches the user. Each leads to the next and slower way, and in the end to None,
upon which the caller interprets the kernel.
"""

import logging
import os
import threading
from contextlib import suppress
from functools import cache
from types import FunctionType
from typing import Any

from aux3ecc.native import Kernel, frame, object_code, store
from aux3ecc.native.frame import Arguments, CompiledKernel, Signature

MAX_ERROR_CHARACTERS = 200  # Numba's errors can run to pages

log = logging.getLogger("aux3ecc")

# The outcome of each search so far, by kernel, signature, and whether it was allowed to compile.
_found: dict[tuple[Kernel, Signature, bool], CompiledKernel | None] = {}
_search_lock = threading.RLock()  # neither `ast` nor LLVM may be used by two threads at once

# A fork copies locks but not the threads that hold them. So it waits until no search is under way.
if hasattr(os, "register_at_fork"):  # Windows has no fork
    os.register_at_fork(
        before=_search_lock.acquire,
        after_in_parent=_search_lock.release,
        after_in_child=_search_lock.release,
    )


def find_compiled(kernel: Kernel, args: Arguments, may_compile: bool) -> CompiledKernel | None:
    """Return the kernel as machine code for arguments like these, or None if there is none."""
    if not frame.can_pass(args):
        return None
    signature = frame.signature_of(args)
    key = (kernel, signature, may_compile)
    if key not in _found:
        with _search_lock:
            if key not in _found:  # another thread may have found it during the wait
                # Code that was found is good whether or not that search was allowed to compile.
                earlier = _found.get((kernel, signature, not may_compile))
                _found[key] = earlier or _search(kernel, args, may_compile)
    return _found[key]


def _search(kernel: Kernel, args: Arguments, may_compile: bool) -> CompiledKernel | None:
    """Try the cache, then compiler.py, and then Numba's public interface."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return None
    signature = frame.signature_of(args)
    with suppress(Exception):  # code that cannot be loaded is compiled again
        if cached := store.CacheFile(kernel, signature).read():
            return frame.python_caller(object_code.load(cached), kernel, signature)
    if not may_compile:
        return None
    try:
        return _compile_and_cache(kernel, signature)
    except Exception as error:
        cause = type(error).__name__
    return _compile_with_fallback(kernel, args, cause)


def _compile_and_cache(kernel: Kernel, signature: Signature) -> CompiledKernel:
    """Compile with compiler.py, and save the code if it can be. Raises if anything is amiss."""
    cache_file = store.CacheFile(kernel, signature)
    how_often = "the first time" if store.can_write() else "every time, as no cache is writable"
    _warn_once(f"compiling for large graphs; this takes a few seconds {how_often}")

    from aux3ecc.native import compiler  # this loads Numba

    if failure := compiler.self_test():
        raise failure
    entry, code = compiler.compile_kernel(kernel, signature)
    if code:
        cache_file.write(code)
    return frame.python_caller(entry, kernel, signature)


def _compile_with_fallback(kernel: Kernel, args: Arguments, cause: str) -> CompiledKernel | None:
    """Compile with plain `numba.njit`, or return None. Either way, say what it will cost.

    Such code is not cached, and it is slower, since `prefetch` does nothing.
    """
    try:
        import numba

        function = _jitted_copy(kernel)
        # Numba would wait for the first call. Compile now, while the caller can still interpret.
        function.compile(tuple(numba.typeof(arg) for arg in args))
    except Exception as error:
        reason = f"{type(error).__name__}: {str(error)[:MAX_ERROR_CHARACTERS]}"
        _warn_once(f"cannot compile ({reason}); going on in slow Python")
        return None
    _warn_once(
        f"falling back to Numba's public interface ({cause}). The results are the same, "
        "but each run compiles for some seconds"
    )
    return lambda args: function(*args)


@cache
def _jitted_copy(function: Kernel) -> Any:
    """Return a copy of the function under `numba.njit`, which compiles it on demand.

    Compiled code can call only compiled code. So the copy has globals of its own, in which each
    function that it calls is such a copy too, and `COMPILED` is true.
    """
    import numba

    namespace = function.__globals__ | {"COMPILED": True}
    for name in function.__code__.co_names:  # these include every global name that it uses
        helper = namespace.get(name)
        if isinstance(helper, FunctionType):
            namespace[name] = _jitted_copy(helper)
    return numba.njit(FunctionType(function.__code__, namespace), nogil=True)


@cache
def _warn_once(message: str) -> None:
    log.warning("aux3ecc: %s", message)
