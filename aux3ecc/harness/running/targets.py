"""Describe the *target*, the program under test: a command or a Python function, and its files."""

import hashlib
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.harness.running.memory import parse_memory_limit
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.running.stack import parse_stack_size
from aux3ecc.support.files import StrPath

Function = Callable[..., object]

USUAL_PROTOCOL = Protocol()


class Target(NamedTuple):
    """What to run, and in which form it takes a graph and gives an answer.

    Exactly one of `command` and `function` is set. Unless `loaded` is set too, a target can be
    sent to another process or machine.
    """

    command: tuple[str, ...]
    function: str  # MODULE:FUNCTION or FILE.py:FUNCTION
    folder: str  # to run it in
    loaded: Function | None = None  # the function itself, if this process holds it
    protocol: Protocol = USUAL_PROTOCOL
    stack: str | None = None  # kibibytes, or UNLIMITED
    memory: int | None = None  # the most bytes that it may use
    recursion_limit: int | None = None  # for a function, and only to try out advice

    @property
    def starts_anew_for_each_run(self) -> bool:
        """If it does not, it is a function that may keep state from one run to the next."""
        return bool(self.command) or self.protocol.batch


def target_of(
    target: StrPath | Sequence[StrPath] | Function,
    protocol: Protocol = USUAL_PROTOCOL,
    stack: str | int | None = None,
    memory: str | int | None = None,
) -> Target:
    """Make a `Target` from what the user gave. Nothing is run or imported yet.

    A string names a function, a path names a program, and a sequence is a command.

    >>> target_of("solver:solve").function
    'solver:solve'
    >>> target_of(Path("solver")).command
    ('./solver',)
    """
    if sys.platform == "win32":
        raise InputError("the gate needs process groups; on Windows, run it under WSL")
    blank = Target(
        command=(),
        function="",
        folder=os.getcwd(),
        protocol=protocol,
        stack=parse_stack_size(stack),
        memory=parse_memory_limit(memory),
    )
    if callable(target):
        return blank._replace(function=_name_of(target), loaded=target)
    if isinstance(target, str):
        if not _is_function_name(target):
            raise InputError(
                f"expected MODULE:FUNCTION or FILE.py:FUNCTION, not {target!r}; "
                "a command goes in a list, or on the command line after --"
            )
        return blank._replace(function=target)
    if isinstance(target, os.PathLike):
        return blank._replace(command=(_explicit_path(target),))
    return blank._replace(command=_command_of(target))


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


def with_imported_function(target: Target) -> Target:
    """Set `loaded`, if the target names a function that this process has already imported.

    The caller may have patched that function or its module, and expects it to be tested so.
    """
    if target.loaded or target.command:
        return target
    module_or_file, _, attribute = target.function.rpartition(":")
    for name, module in list(sys.modules.items()):
        # Through __dict__, so that a lazy module is not made to load.
        file = getattr(module, "__dict__", {}).get("__file__")
        if name == module_or_file or file == os.path.abspath(module_or_file):
            with suppress(AttributeError):
                function = attrgetter(attribute)(module)
                return target._replace(loaded=function) if callable(function) else target
    return target


def files_of(command: Sequence[str]) -> list[str]:
    """Guess the paths of the files that make up a command's program. Most will not exist.

    An argument may be a path, a shell line that holds paths, or the dotted name of a Python module
    or a Java class. A file that a shell line redirects output to is left out.
    """
    program, *arguments = command
    without_redirections = re.sub(r">+\s*\S+", "", " ".join(arguments))
    words = re.findall(r"""[^\s'";|&<=]+""", without_redirections)
    modules = [
        word.replace(".", "/") + ending
        for word in words
        for ending in (".py", "/__main__.py", ".class")
    ]
    return [shutil.which(program) or program, *arguments, *words, *modules]


def fingerprint_files(paths: Iterable[str]) -> str:
    """Hash the contents of those files that can be read, whatever their names and order."""
    digests = set()
    for path in paths:
        if os.path.isfile(path) and not path.startswith(("/dev/", "/proc/")):
            with suppress(OSError), Path(path).open("rb") as file:
                digests.add(hashlib.file_digest(file, "sha256").digest())
    return hashlib.sha256(b"".join(sorted(digests))).hexdigest()
