"""Write without harm: files appear whole or not at all."""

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
