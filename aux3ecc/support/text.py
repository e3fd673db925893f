"""Words for messages, in which users' text stays text."""

import os
import shlex
from collections.abc import Sequence


def printable(text: object) -> str:
    r"""Escape what a terminal or an XML parser would act on, line ends included.

    >>> print(printable("a\x1b[2J\nb"))
    a\x1b[2J\nb
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def excerpt(text: str, limit: int = 40) -> str:
    """Quote the start of some input for an error message."""
    return repr(text[:limit]) + ("..." if len(text) > limit else "")


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "edge"), counted(1200, "vertex")
    ('1 edge', '1,200 vertices')
    """
    plural = {"vertex": "vertices", "copy": "copies", "entry": "entries"}.get(noun, noun + "s")
    return f"{count:,} {noun if count == 1 else plural}"


def shell_line(args: Sequence[str]) -> str:
    r"""A command to paste. Control characters are spelled out, and never reach the terminal.

    >>> print(shell_line(["run", "a b", "\x1b'"]))
    run 'a b' $'\x1b\x27'
    """

    def spelled(arg: str) -> str:
        codes = os.fsencode(arg)
        return "".join(
            chr(c) if 32 <= c < 127 and c not in b"'\\!" else f"\\x{c:02x}" for c in codes
        )

    return " ".join(shlex.quote(arg) if arg.isprintable() else f"$'{spelled(arg)}'" for arg in args)
