"""Find the *helpers* of a kernel: the functions that it calls, which are compiled into it."""

from inspect import isfunction

from aux3ecc.native import hints
from aux3ecc.native.frame import Kernel


def helpers_of(function: Kernel) -> dict[str, Kernel]:
    """Return the helpers that this function calls directly, by the names that it has for them."""
    names = function.__code__.co_names  # these include every global name that it uses
    used = {name: function.__globals__.get(name) for name in names}
    return {
        name: value
        for name, value in used.items()
        if isfunction(value) and value is not hints.prefetch
    }


def with_all_helpers(function: Kernel) -> list[Kernel]:
    """Return the function, and every helper that it calls directly or through another."""
    functions = [function]
    for helper in helpers_of(function).values():
        functions += with_all_helpers(helper)
    return functions
