"""Have the C library fill the heap of a command, so that reading uninitialised memory shows.

A short-lived program gets fresh memory from the system, which is all zeros. So one that forgets to
initialise an array often works by luck. But garbage can hide a fault too: a minimum that was never
initialised works if it starts out huge. So some of the gate's runs leave the heap as it is.

A *fill* is a value of MALLOC_PERTURB_. With it, glibc fills new memory with the complement of that
byte, and freed memory with the byte itself. macOS has only a switch, for bytes of its own choice.
"""

import os
import sys

GARBAGE = "165"  # new memory is 0x5a, so that an integer there is large, and a flag is true
NONE = "0"

_GLIBC_VARIABLE = "MALLOC_PERTURB_"
_MACOS_VARIABLES = ("MallocScribble", "MallocPreScribble")


def users_fill() -> str | None:
    """The fill that the user has set, if any. It replaces the gate's own."""
    return os.environ.get(_GLIBC_VARIABLE)


def environment(fill: str) -> dict[str, str]:
    """The environment variables for a command that is to get this fill."""
    switches = {} if fill == NONE else dict.fromkeys(_MACOS_VARIABLES, "1")
    return {**switches, **os.environ, _GLIBC_VARIABLE: fill}


def shell_assignments(fill: str) -> list[str]:
    """What to put before a command in a shell, for it to get this fill on this system."""
    if sys.platform == "darwin":
        return [f"{name}=1" for name in _MACOS_VARIABLES]
    return [f"{_GLIBC_VARIABLE}={fill}"]
