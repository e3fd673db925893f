"""The only module that imports Numba."""

import ast
import logging
from collections.abc import Callable
from functools import cache
from inspect import getsource, isfunction
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic, overload, register_jitable

from aux3ecc.native.hints import prefetch


@cache
def compiled(kernel: Callable[..., Any]) -> Any:
    kernel = _rewritten(kernel)
    # Kernels allocate nothing, so reference counting (the NRT) would be pure overhead.
    options: dict[str, Any] = {"nogil": True, "_nrt": False}
    try:
        # Numba's cache ignores its bounds-check switch, so checked code stays out of it.
        return numba.njit(cache=not vars(numba.config)["BOUNDSCHECK"], **options)(kernel)
    except RuntimeError:  # no folder to cache in is writable
        return numba.njit(**options)(kernel)


def _rewritten(function: Callable[..., Any]) -> Any:
    """A copy in which `a[i]` is `a[uintp(i)]`, and its own module's helpers are inlined copies.

    Numba tests every signed index for Python's counting from the end, which no kernel uses.
    """
    tree = ast.parse(getsource(function))
    body = [node for statement in tree.body[0].body for node in ast.walk(statement)]  # type: ignore[attr-defined]
    for node in body:
        if isinstance(node, ast.Subscript):
            indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            casts = (ast.Call(ast.Name("uintp", ast.Load()), [index], []) for index in indices)
            node.slice = ast.Tuple([*casts], ast.Load())
    ast.increment_lineno(ast.fix_missing_locations(tree), function.__code__.co_firstlineno - 1)
    scope = function.__globals__ | {"uintp": numba.uintp, "COMPILED": True}
    for name in function.__code__.co_names:
        if isfunction(helper := scope.get(name)) and helper.__module__ == function.__module__:
            scope[name] = register_jitable(_nrt=False, forceinline=True)(_rewritten(helper))
    exec(compile(tree, function.__code__.co_filename, "exec"), scope)
    return scope[function.__name__]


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


@overload(prefetch, jit_options={"_nrt": False, "forceinline": True})
def _compiled_prefetch(array, row):  # type: ignore[no-untyped-def]  # must match the lambda
    return lambda array, row: _prefetch(array, row)


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Says once why the first large run is slow."""

    said = False

    def on_start(self, event: Any) -> None:
        if not self.said and event.data["dispatcher"].py_func.__module__.startswith("aux3ecc."):
            self.said = True
            logging.getLogger("aux3ecc").warning(
                "aux3ecc: compiling for large graphs; this takes a few seconds and is cached"
            )

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
