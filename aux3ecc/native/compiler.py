"""Have Numba compile a kernel to machine code that can be saved, and later run without Numba.

Numba normally wraps its machine code in more code, which converts Python objects and manages
memory, and which needs Numba's libraries. Here all of that is switched off. In its place comes a
small generated function, the *entry*, which takes the arguments out of a block of integers, the
*frame* (see frame.py). For `kernel(array, number) -> tuple[int, int]` it is:

    def entry(frame):
        frame[4], frame[5] = kernel(array0(frame[0], frame[1]), frame[2])
        return 0

`array0` makes an array out of an address and a length; see intrinsics.py. The kernel and its
helpers are inlined into the entry, so the outcome is one function that needs nothing of Numba.

This uses private parts of Numba, which any release may change. So `self_test` tries it on a known
result first. If that fails, or anything here raises, calling.py turns to plain `numba.njit`.
"""

import ast
from contextlib import suppress
from functools import cache
from inspect import getsource
from types import CodeType, FunctionType
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import binding as llvm
from numba.extending import overload, register_jitable
from numpy.typing import NDArray

from aux3ecc.native import Kernel, frame, helpers_of, intrinsics, object_code, prefetch
from aux3ecc.native.frame import Entry, Signature
from aux3ecc.native.store import instructions_of

# For every function. Kernels allocate nothing and raise nothing, so they need no runtime library.
OPTIONS: dict[str, Any] = {
    "_nrt": False,  # no Numba runtime, which would count the references to each array
    "error_model": "numpy",  # no ZeroDivisionError
}
# For the entry: leave out the wrappers through which Python and C would normally call it.
NO_WRAPPERS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
CAST = "uintp"  # the global name under which a rewritten kernel finds that type of Numba


class Compilation(NamedTuple):
    entry: Entry  # to call in this process
    code: bytes | None  # to save for later ones, or None if it could not run there


def compile_kernel(kernel: Kernel, signature: Signature) -> Compilation:
    """Compile the kernel for arguments with this signature."""
    entry = numba.njit(**NO_WRAPPERS, **OPTIONS)(_entry_function(kernel, signature))
    frame_type = numba.types.CPointer(numba.int64)
    entry.compile((frame_type,))

    # Numba keeps one "overload" for each set of argument types that it has compiled. Its "library"
    # holds the machine code, and the same in LLVM's intermediate language.
    [compiled] = entry.overloads.values()
    name = compiled.fndesc.llvm_func_name
    module = llvm.parse_assembly(compiled.library.get_llvm_str())
    _check_calling_convention(module.get_function(name))
    code = object_code.emit(module, name)
    address = compiled.library.get_pointer_to_function(name)
    return Compilation(Entry(address, owner=entry), code)


def _entry_function(kernel: Kernel, signature: Signature) -> Kernel:
    """Return the entry for this kernel and signature, as a Python function for Numba to compile.

    It is written as text, because Numba needs each argument spelt out in order to know its type.
    """
    namespace: dict[str, Any] = {"kernel": _inlinable_copy(kernel)}
    arguments = []
    for word, array_type in zip(frame.argument_words(signature), signature, strict=True):
        if array_type is None:
            arguments.append(f"frame[{word}]")
        else:
            namespace[f"array{word}"] = intrinsics.array_maker(array_type)
            arguments.append(f"array{word}(frame[{word}], frame[{word + 1}])")

    statement = f"kernel({', '.join(arguments)})"
    results = [f"frame[{word}]" for word in frame.result_words(kernel, signature)]
    if results:
        statement = f"{', '.join(results)} = {statement}"
    exec(f"def entry(frame):\n    {statement}\n    return 0", namespace)
    entry: Kernel = namespace["entry"]
    return entry


def _inlinable_copy(function: Kernel) -> Kernel:
    """Return a copy of the function that Numba will compile into whatever calls it.

    The copy has globals of its own, so the original can still be interpreted. In them, `COMPILED`
    is true, and each helper that it calls is such a copy too.
    """
    namespace = function.__globals__ | {"COMPILED": True}
    for name, helper in helpers_of(function).items():
        namespace[name] = _inlinable_copy(helper)
    copy = _with_unsigned_indices(function, namespace)
    inlinable: Kernel = register_jitable(forceinline=True, **OPTIONS)(copy)
    return inlinable


def _with_unsigned_indices(function: Kernel, namespace: dict[str, Any]) -> Kernel:
    """Return a copy of the function in which `a[i, j]` is `a[uintp(i), uintp(j)]`.

    In Python, `a[-1]` counts from the end, so Numba tests the sign of each index that has a signed
    type. No kernel uses a negative index, and the cast removes the test. Without the source the
    copy has no casts, and gives the same results a little more slowly.

    `namespace` becomes the copy's globals, and is changed.
    """
    tree = _imported_source(function)
    if tree is None:
        return FunctionType(function.__code__, namespace)

    [definition] = tree.body
    assert isinstance(definition, ast.FunctionDef)
    for statement in definition.body:  # not the annotations, where `tuple[int, int]` must stay
        for node in list(ast.walk(statement)):
            if isinstance(node, ast.Subscript):
                _cast_indices(node)

    # Keep the file name and the line numbers, so that Numba's errors point to the real source.
    ast.fix_missing_locations(tree)
    ast.increment_lineno(tree, function.__code__.co_firstlineno - 1)
    namespace[CAST] = numba.uintp
    exec(compile(tree, function.__code__.co_filename, "exec"), namespace)
    copy: Kernel = namespace[function.__name__]
    return copy


def _imported_source(function: Kernel) -> ast.Module | None:
    """Parse the function's source, unless its file is missing or has changed since the import."""
    with suppress(Exception):  # a changed file may have anything at the function's line
        tree = ast.parse(getsource(function))
        [code] = [c for c in compile(tree, "", "exec").co_consts if isinstance(c, CodeType)]
        if instructions_of(code) == instructions_of(function.__code__):
            return tree
    return None


def _cast_indices(subscript: ast.Subscript) -> None:
    """Wrap each index in a cast. A single index becomes a tuple of one, which means the same."""
    inside = subscript.slice
    indices = inside.elts if isinstance(inside, ast.Tuple) else [inside]
    casts: list[ast.expr] = [ast.Call(ast.Name(CAST, ast.Load()), [i], []) for i in indices]
    subscript.slice = ast.Tuple(casts, ast.Load())


def _check_calling_convention(entry: llvm.ValueRef) -> None:
    """Raise unless the entry has the C type that frame.py calls it with.

    The self-test cannot find this out, since a call in the wrong convention would crash.
    """
    are_pointers = [parameter.type.is_pointer for parameter in entry.arguments]
    takes_pointers = len(are_pointers) == frame.ENTRY_PARAMETERS and all(are_pointers)
    returns_int32 = str(entry.global_value_type).startswith("i32")  # as in "i32 (ptr, ptr, ptr)"
    if not (takes_pointers and returns_int32):
        raise TypeError("Numba's calling convention has changed")


# Numba wants the same parameters here as in the function that is returned, so neither has types.
@overload(prefetch, jit_options={"forceinline": True, **OPTIONS})
def _compiled_prefetch(array, row):  # type: ignore[no-untyped-def]
    """Tell Numba what to compile where a kernel calls `prefetch`."""
    return lambda array, row: intrinsics.prefetch(array, row)


@cache
def self_test() -> Exception | None:
    """Return what goes wrong when a tiny kernel is compiled and run, or None if nothing does.

    It has arrays of one and two dimensions and of two types, an integer beyond 32 bits, a
    prefetch, and several results.
    """
    rows = np.array([[0, 1], [2, 3], [4, 5]], np.int32)
    offset = 2**40
    products = np.zeros(4, np.int64)  # the last entry must stay as it is
    args = (rows, offset, products)
    signature = frame.signature_of(args)
    try:
        entry = compile_kernel(_multiply_rows, signature).entry
        lengths = frame.python_caller(entry, _multiply_rows, signature)(args)
    except Exception as error:
        return error
    if lengths != (3, 4) or products.tolist() != [offset, offset + 2 * 3, offset + 4 * 5, 0]:
        return ArithmeticError("machine code gave a wrong result")
    return None


def _multiply_rows(
    rows: NDArray[np.int32], offset: int, products: NDArray[np.int64]
) -> tuple[int, int]:
    for i in range(len(rows)):
        prefetch(rows, i + 1)
        products[i] = offset + rows[i, 0] * rows[i, 1]
    return len(rows), len(products)
