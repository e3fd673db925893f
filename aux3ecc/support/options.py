"""Name an option in a message the way that the user would type it.

Most options exist twice: as a keyword argument in Python, and as a flag on the command line. The
code that writes a message cannot know which the user has, so it calls `option`. That gives the
keyword, unless a command line has switched to flags with `as_flags`.

>>> print(option("reciprocal", "merge"), option("one_based", True), option("encoding"))
reciprocal='merge' one_based=True encoding=
>>> with as_flags():
...     print(option("reciprocal", "merge"), option("one_based", True), option("encoding"))
--reciprocal merge --one-based --encoding
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from aux3ecc.support.text import shell_line

_on_command_line = ContextVar("on_command_line", default=False)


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
