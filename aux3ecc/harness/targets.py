"""Describe the *target*, the program under test: a command or a Python function, and its files."""

import hashlib
import os
import re
import shutil
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.support.files import StrPath

Function = Callable[..., object]
AnyTarget = Function | StrPath | Sequence[StrPath]


class Target(NamedTuple):
    """What to run. Exactly one of `command` and `function` is set."""

    folder: str  # to run it in
    command: tuple[str, ...] = ()
    function: str = ""  # MODULE:FUNCTION or FILE.py:FUNCTION
    loaded: Function | None = None  # the function itself, if this process holds it

    @property
    def can_be_named(self) -> bool:
        """Whether its name leads back to it. That of a lambda or a closure does not."""
        return not self.loaded or imported_function(self.function) is self.loaded

    def files(self) -> list[str]:
        """The files that the command or the function's name mentions. There may be others.

        An argument may be a path, a shell line that holds paths, or the dotted name of a Python
        module or a Java class. A file that a shell line redirects output to is left out.
        """
        program, *arguments = self.command or ("", self.function.rpartition(":")[0])
        without_redirections = re.sub(r">+\s*\S+", "", " ".join(arguments))
        words = re.findall(r"""[^\s'";|&<=]+""", without_redirections)
        modules = [
            word.replace(".", "/") + ending
            for word in words
            for ending in (".py", "/__main__.py", ".class")
        ]
        paths = [shutil.which(program) or program, *arguments, *words, *modules]
        return [p for p in paths if os.path.isfile(p) and not p.startswith(("/dev/", "/proc/"))]

    def fingerprint(self) -> str:
        """A hash of the contents of `files`, whatever their names and order."""
        digests = set()
        for path in self.files():
            with suppress(OSError), Path(path).open("rb") as file:
                digests.add(hashlib.file_digest(file, "sha256").digest())
        return hashlib.sha256(b"".join(sorted(digests))).hexdigest()


def target_of(target: AnyTarget) -> Target:
    """Make a `Target` from what the user gave. Nothing is run or imported yet.

    A string names a function, a path names a program, and a sequence is a command.

    >>> target_of("solver:solve").function
    'solver:solve'
    >>> target_of(Path("solver")).command
    ('./solver',)
    """
    if sys.platform == "win32":
        raise InputError("the gate needs process groups; on Windows, run it under WSL")
    folder = os.getcwd()
    if callable(target):
        return Target(folder, function=_name_of(target), loaded=target)
    if isinstance(target, str):
        if not _is_function_name(target):
            raise InputError(
                f"expected MODULE:FUNCTION or FILE.py:FUNCTION, not {target!r}; "
                "a command goes in a list, or on the command line after --"
            )
        return Target(folder, function=target)
    if isinstance(target, os.PathLike):
        return Target(folder, command=(_explicit_path(target),))
    return Target(folder, command=_command_of(target))


def imported_function(name: str) -> Function | None:
    """The function of this name, if this process has imported it already."""
    module_or_file, _, attribute = name.rpartition(":")
    for module_name, module in list(sys.modules.items()):
        # Through __dict__, so that a lazy module is not made to load.
        file = getattr(module, "__dict__", {}).get("__file__")
        if module_name == module_or_file or file == os.path.abspath(module_or_file):
            with suppress(AttributeError):
                function = attrgetter(attribute)(module)
                return function if callable(function) else None
    return None


def _is_function_name(text: str) -> bool:
    module, _, attribute = text.rpartition(":")
    return bool(module) and all(name.isidentifier() for name in attribute.split("."))


def _explicit_path(program: StrPath) -> str:
    # Path("./prog") forgets its "./", and without that another prog on the PATH would be run.
    return os.path.join(os.curdir, program)


def _command_of(words: Sequence[StrPath]) -> tuple[str, ...]:
    """The command as strings. A `Path` of a file in this folder is not looked up on the PATH."""
    if not words:
        raise InputError("the command is empty")
    program, *arguments = words
    is_file = isinstance(program, os.PathLike) and os.path.isfile(program)
    if is_file and not os.path.dirname(program):
        program = _explicit_path(program)
    return tuple(os.fspath(word) for word in [program, *arguments])


def _name_of(function: Function) -> str:
    """Name a function as the command line would: by its file, unless it is in a package."""
    name = getattr(function, "__qualname__", type(function).__name__)
    module = sys.modules.get(getattr(function, "__module__", ""))
    if module is None:
        return f":{name}"
    file = getattr(module, "__file__", None) or ""
    if file.endswith(".py") and (module.__name__ == "__main__" or not module.__package__):
        return f"{os.path.relpath(file)}:{name}"
    return f"{getattr(module, '__name__', '')}:{name}"
