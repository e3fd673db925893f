"""Compile a kernel to machine code that can be cached, and run without loading Numba.

This uses private parts of Numba. If it raises or fails its self-test, calling.py uses fallback.py.
"""

import ast
from collections.abc import Callable
from inspect import getsource, isfunction
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable

from aux3ecc.native import store
from aux3ecc.native.hints import prefetch

# Kernels allocate nothing and raise nothing, so they need neither Numba's runtime nor Python's.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def compiled(
    kernel: Callable[..., Any], signature: Any, count: int
) -> tuple[int, bytes | None, object]:
    """The code's address, its object file if that stands alone, and what keeps it in memory.

    It takes one frame of words, laid out as in calling.py.
    """
    scope = {f"view{i}": _view(*kind) for i, kind in enumerate(signature) if kind}
    args = [
        f"view{i}(frame[{2 * i}], frame[{2 * i + 1}])" if kind else f"frame[{2 * i}]"
        for i, kind in enumerate(signature)
    ]
    results = "".join(f"frame[{2 * len(args) + i}], " for i in range(count)).removesuffix(", ")
    scope["kernel"] = register_jitable(forceinline=True, **OPTIONS)(_rewritten(kernel))
    exec(
        f"def entry(frame):\n {results}{' = ' * bool(count)}kernel({', '.join(args)})\n return 0",
        scope,
    )
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    entry = numba.njit(**wrappers, **OPTIONS)(scope["entry"])
    entry.compile((numba.types.CPointer(numba.int64),))
    [result] = entry.overloads.values()
    name = result.fndesc.llvm_func_name

    module = llvm.parse_assembly(result.library.get_llvm_str())
    function = module.get_function(name)
    # A call in the wrong convention would crash, and not raise.
    parameters = [parameter.type.is_pointer for parameter in function.arguments]
    if parameters != [True] * 3 or not str(function.global_value_type).startswith("i32"):
        raise TypeError("Numba's calling convention has changed")
    function.name = "entry"
    # A symbol that a later process cannot find would abort it.
    outside = [f for f in (*module.functions, *module.global_variables) if f.is_declaration]
    alone = all(f.name.startswith("llvm.") for f in outside)
    code = store.target_machine().emit_object(module) if alone else None
    return result.library.get_pointer_to_function(name), code, entry


def _rewritten(function: Callable[..., Any]) -> Any:
    """A copy in which `a[i]` is `a[uintp(i)]`, and its own module's helpers are inlined copies.

    Numba tests every signed index for Python's counting from the end, which no kernel uses.
    """
    scope = function.__globals__ | {"uintp": numba.uintp, "COMPILED": True}
    for name in function.__code__.co_names:
        if isfunction(helper := scope.get(name)) and helper.__module__ == function.__module__:
            scope[name] = register_jitable(forceinline=True, **OPTIONS)(_rewritten(helper))
    try:
        tree = ast.parse(getsource(function))
    except OSError:  # an install without sources: the same results, a little slower
        return FunctionType(function.__code__, scope)
    body = [node for statement in tree.body[0].body for node in ast.walk(statement)]  # type: ignore[attr-defined]
    for node in body:
        if isinstance(node, ast.Subscript):
            indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            casts = (ast.Call(ast.Name("uintp", ast.Load()), [index], []) for index in indices)
            node.slice = ast.Tuple([*casts], ast.Load())
    ast.increment_lineno(ast.fix_missing_locations(tree), function.__code__.co_firstlineno - 1)
    exec(compile(tree, function.__code__.co_filename, "exec"), scope)
    return scope[function.__name__]


def _view(dtype: str, row: tuple[int, ...], writable: bool) -> Any:
    """Makes an array of an address and a length. Its row's shape is a constant, which is faster."""
    like = np.empty((1, *row), dtype)
    like.flags.writeable = writable
    kind = numba.typeof(like)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array, word = context.make_array(kind)(context, builder), cgutils.intp_t
        data = builder.inttoptr(args[0], array.data.type)
        shape, strides = [args[1], *map(word, row)], [*map(word, like.strides)]
        context.populate_array(
            array,
            data=data,
            shape=shape,
            strides=strides,
            itemsize=word(like.itemsize),
            meminfo=None,
        )
        return array._getvalue()  # noqa: SLF001  (Numba's way)

    return intrinsic(lambda _typing, address, length: (kind(address, length), generate))


@intrinsic  # type: ignore[untyped-decorator]
def _prefetch(_typing: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        view = context.make_array(array)(context, builder, args[0])
        index = context.cast(builder, args[1], row, numba.intp)
        offset = builder.mul(index, builder.extract_value(view.strides, 0))
        address = builder.gep(builder.bitcast(view.data, cgutils.voidptr_t), [offset])
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        # For reading, into every cache level, as data.
        builder.call(hint, [address, *map(cgutils.int32_t, (0, 3, 1))])
        return context.get_dummy_value()

    return numba.void(array, row), generate


@overload(prefetch, jit_options={"forceinline": True, **OPTIONS})
def _compiled_prefetch(array, row):  # type: ignore[no-untyped-def]  # must match the lambda
    return lambda array, row: _prefetch(array, row)
