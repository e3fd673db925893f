"""The implementation under test, a command or a Python function, and how it speaks."""

import hashlib
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.support.files import StrPath

UNLIMITED = "unlimited"


class Target(NamedTuple):
    """Says what to run. Without `loaded`, it can be sent to another process or machine."""

    command: tuple[str, ...]
    function: str  # MODULE:FUNCTION, if there is no command
    folder: str
    loaded: Callable[..., Any] | None = None  # the function itself, if the caller holds it
    labels: bool = False
    one_based: bool = False
    stack: str | None = None  # kibibytes, or UNLIMITED

    @property
    def arguments(self) -> list[str]:
        """As `aux3ecc gate` takes it."""
        flags = ["--labels"] * self.labels + ["--one-based"] * self.one_based
        if self.stack:
            flags += ["--stack", self.stack + "K" * (self.stack != UNLIMITED)]
        return flags + (["--", *self.command] if self.command else ["--python", self.function])


def target_of(
    target: StrPath | Sequence[Any] | Callable[..., Any],
    labels: bool = False,
    one_based: bool = False,
    stack: str | int | None = None,
) -> Target:
    if sys.platform == "win32":
        raise InputError("the gate needs process groups; on Windows, run it under WSL")
    plain = Target((), "", os.getcwd(), None, labels, one_based, stack_of(stack))
    if callable(target):
        return plain._replace(function=_name_of(target), loaded=target)
    if isinstance(target, str):
        home, _, name = target.rpartition(":")
        if not home or not all(map(str.isidentifier, name.split("."))):
            raise InputError(f"expected MODULE:FUNCTION or FILE.py:FUNCTION, not {target!r}")
        return plain._replace(function=target)
    # Path("./prog") forgets its "./", and without that another prog on the PATH would be run.
    if isinstance(target, os.PathLike):
        return plain._replace(command=(os.path.join(os.curdir, target),))
    if not target:
        raise InputError("the command is empty")
    program, *arguments = list(target)
    if (
        isinstance(program, os.PathLike)
        and os.path.isfile(program)
        and not os.path.dirname(program)
    ):
        program = os.path.join(os.curdir, program)
    return plain._replace(command=tuple(map(os.fspath, [program, *arguments])))


def as_loaded(target: Target) -> Target:
    """If the caller has imported the named function, it may have patched it too: take that one."""
    home, _, name = target.function.rpartition(":")
    if target.loaded or target.command:
        return target
    for title, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if title == home or file == os.path.abspath(home):
            with suppress(AttributeError):
                function: Any = reduce(getattr, name.split("."), module)
                return target._replace(loaded=function) if callable(function) else target
    return target


def _name_of(function: Callable[..., Any]) -> str:
    name = getattr(function, "__qualname__", type(function).__name__)
    module = sys.modules.get(getattr(function, "__module__", ""))
    file = getattr(module, "__file__", None) or ""
    if (
        module
        and file.endswith(".py")
        and (module.__name__ == "__main__" or not module.__package__)
    ):
        return f"{os.path.relpath(file)}:{name}"
    return f"{getattr(module, '__name__', '')}:{name}"


def stack_of(size: str | int | None) -> str | None:
    """
    >>> stack_of("2M"), stack_of(1 << 20)
    ('2048', '1024')
    """
    if size is None:
        return None
    import resource

    most = resource.getrlimit(resource.RLIMIT_STACK)[1]
    if size == UNLIMITED:
        return UNLIMITED if most == resource.RLIM_INFINITY else str(most >> 10)
    match = re.fullmatch(r"([0-9]{1,15}) ?(?:([KMG])I?)?B?", str(size).upper())
    count = int(match[1]) << 10 * " KMG".index(match[2] or " ") if match else 0
    if not 64 << 10 <= count < 1 << 50:
        raise InputError(f"the stack is a size from 64K, such as 256M, or unlimited; not {size!r}")
    if most != resource.RLIM_INFINITY and count > most:
        raise InputError(f"the stack cannot be raised beyond {most >> 10}K here")
    return str(count >> 10)


def files_of(command: Sequence[str]) -> Iterable[str]:
    """The files that a command may name, inside a shell line too, but not those it writes to."""
    words = re.findall(r"""[^\s'";|&<=]+""", re.sub(r">+\s*\S+", "", " ".join(command[1:])))
    stems = [word.replace(".", "/") for word in words]
    endings = (".py", "/__main__.py", ".class")
    named = [*command[1:], *words, *(stem + end for stem in stems for end in endings)]
    return [shutil.which(command[0]) or command[0], *named]


def fingerprint(paths: Iterable[str]) -> str:
    """Tells one build of a program from another."""
    digests = set()
    for path in filter(os.path.isfile, paths):
        if not path.startswith(("/dev/", "/proc/")):
            with suppress(OSError), Path(path).open("rb") as file:
                digests.add(hashlib.file_digest(file, "sha256").digest())
    return hashlib.sha256(b"".join(sorted(digests))).hexdigest()
