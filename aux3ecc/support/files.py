"""Write without harm: files appear whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

StrPath = str | os.PathLike[str]


@contextmanager
def atomic_file(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that replaces `path` only if the block ends well."""
    with _blaming(path):
        if (number := descriptor_of(path)) is not None:  # opening it anew would empty a log
            with open(number, "wb", closefd=False) as stream:
                yield stream
            return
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
    """Make a folder whose files appear in `path` (new or empty) only if the block ends well."""
    with _blaming(path):
        final, draft = _draft_of(path)
        if existing := final.is_dir():  # it stays, since a shell or a mount may be in it
            draft = final / draft.name
        draft.mkdir()
        try:
            yield draft
            if not existing:
                draft.replace(final)
            for name in sorted(os.listdir(draft)) if existing else ():
                (draft / name).replace(final / name)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def descriptor_of(path: StrPath) -> int | None:
    """The stream that `path` stands for, as /dev/stdout does, or that is writing to that file."""
    place = os.path.abspath(path)
    for _ in range(40):
        folder, name = os.path.realpath(os.path.dirname(place)), os.path.basename(place)
        if folder in ("/dev/fd", f"/proc/{os.getpid()}/fd") and name.isdigit():
            return int(name)
        if not os.path.islink(place):
            break
        place = os.path.join(folder, os.readlink(place))
    for number in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(number)):
                return number
    return None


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
