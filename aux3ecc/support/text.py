"""Word messages: numbers, options, and users' text, which must not act on a terminal or shell."""

import os
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

IRREGULAR_PLURALS = {
    "vertex": "vertices",
    "copy": "copies",
    "entry": "entries",
    "bus": "buses",
    "branch": "branches",
}

_on_command_line = ContextVar("on_command_line", default=False)


def printable(text: object, keep: str = "") -> str:
    r"""Escape what a terminal or an XML parser would act on, line ends included.

    The characters in `keep` are left as they are.

    >>> print(printable("a\x1b[2J\nb"))
    a\x1b[2J\nb
    """
    return "".join(c if c.isprintable() or c in keep else _escaped(c) for c in str(text))


def _escaped(character: str) -> str:
    return ascii(character).strip("'")


def excerpt(text: str, limit: int = 40) -> str:
    """Quote the start of some input for an error message."""
    return repr(text[:limit]) + ("..." if len(text) > limit else "")


def counted(count: int, noun: str) -> str:
    """The count with its noun, in the singular or the plural.

    >>> counted(1, "edge"), counted(1200, "vertex")
    ('1 edge', '1,200 vertices')
    """
    plural = IRREGULAR_PLURALS.get(noun, noun + "s")
    return f"{count:,} {noun if count == 1 else plural}"


def rounded(number: float) -> str:
    """A measure for people to read.

    >>> rounded(12345.678), rounded(0.123456)
    ('12,346', '0.1235')
    """
    return f"{number:,.0f}" if abs(number) >= 1000 else f"{number:.4g}"


def shell_line(args: Sequence[str]) -> str:
    r"""A command to paste. Control characters are spelled out, and never reach the terminal.

    >>> print(shell_line(["run", "a b", "\x1b'"]))
    run 'a b' $'\x1b\x27'
    """
    return " ".join(shlex.quote(arg) if arg.isprintable() else _ansi_c_quoted(arg) for arg in args)


def _ansi_c_quoted(arg: str) -> str:
    """The shell's $'...' form, with a hexadecimal escape for each byte that is not plainly safe."""
    parts = []
    for byte in os.fsencode(arg):
        is_safe = " " <= chr(byte) <= "~" and chr(byte) not in "'\\!"
        parts.append(chr(byte) if is_safe else f"\\x{byte:02x}")
    return f"$'{''.join(parts)}'"


@contextmanager
def as_flags() -> Iterator[None]:
    """Within this block, `option` spells options as command-line flags."""
    token = _on_command_line.set(True)
    try:
        yield
    finally:
        _on_command_line.reset(token)


def option(keyword: str, value: object = None) -> str:
    """Spell the option with this keyword, set to `value` if one is given. A list repeats a flag.

    Most options exist twice: as a keyword argument in Python, and as a flag on the command line.
    The code that writes a message cannot know which the user has, so it calls this.

    >>> print(option("reciprocal", "merge"), option("one_based", True), option("encoding"))
    reciprocal='merge' one_based=True encoding=
    >>> with as_flags():
    ...     print(option("k", 4), option("header", False), option("source", "From Bus"))
    -k 4 --no-header --source 'From Bus'
    """
    if not _on_command_line.get():
        return f"{keyword}=" if value is None else f"{keyword}={value!r}"
    if isinstance(value, list):
        return " ".join(option(keyword, item) for item in value)
    name = keyword.replace("_", "-")
    if value is False:
        return f"--no-{name}"
    flag = f"-{name}" if len(name) == 1 else f"--{name}"
    if value is None or value is True:
        return flag
    return shell_line([flag, str(value)])


def options(**values: object) -> str:
    """Spell several options that are to be given together.

    >>> print(options(source=2, target=3))
    source=2, target=3
    """
    separator = " " if _on_command_line.get() else ", "
    return separator.join(option(keyword, value) for keyword, value in values.items())
