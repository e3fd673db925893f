"""Write without harm: files appear whole or not at all, and users' text stays text."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

StrPath = str | os.PathLike[str]


@contextmanager
def atomic_file(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that replaces `path` only if the block ends well."""
    with _blaming(path):
        if Path(path).exists() and not Path(path).is_file():  # a device or pipe has no "whole"
            with open(path, "wb") as stream:
                yield stream
            return
        final, draft = _draft_of(path)
        try:
            with draft.open("xb") as stream:
                yield stream
            if final.exists():
                shutil.copymode(final, draft)
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def atomic_folder(path: StrPath) -> Iterator[Path]:
    """Make a folder that becomes `path` (new or empty) only if the block ends well."""
    with _blaming(path):
        final, draft = _draft_of(path)
        draft.mkdir()
        try:
            yield draft
            draft.replace(final)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def _draft_of(path: StrPath) -> tuple[Path, Path]:
    final = Path(os.path.realpath(path))
    return final, final.parent / f".aux3ecc-{os.urandom(6).hex()}.tmp"


@contextmanager
def _blaming(path: StrPath) -> Iterator[None]:
    """Make errors name the file that the user asked for, not its draft."""
    try:
        yield
    except OSError as error:
        if error.filename is None or ".aux3ecc-" in str(error.filename):
            error.filename = os.fspath(path)
        raise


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
