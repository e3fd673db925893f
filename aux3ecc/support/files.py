"""Write files so that none is lost: each appears whole or not at all, and an old one survives.

A command first checks its paths against each other. The content then goes to a *draft* beside the
final place, and a rename puts it there at the end.
"""

import errno
import os
import shutil
import stat
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from aux3ecc.errors import InputError

StrPath = str | os.PathLike[str]

DRAFT_PREFIX = ".aux3ecc-"
MAX_SYMLINKS = 40  # as many as Linux follows
STDIN, STDOUT, STDERR = 0, 1, 2


@contextmanager
def atomic_file(path: StrPath) -> Iterator[BinaryIO]:
    """Open a file that replaces `path` only if the block ends without an exception.

    A device, a pipe or an open stream cannot be replaced, so it is written directly.
    """
    with _errors_naming(path):
        descriptor = descriptor_of(path)
        if descriptor is not None:  # opening it anew would empty a log that it is appended to
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif Path(path).exists() and not Path(path).is_file():
            with open(path, "wb") as stream:
                yield stream
        else:
            with _file_by_draft(path) as file:
                yield file


@contextmanager
def _file_by_draft(path: StrPath) -> Iterator[BinaryIO]:
    """Open a draft, and rename it over `path` at the end.

    The draft of an old file is private until it is whole, and then gets that file's permissions.
    """
    final = Path(os.path.realpath(path))
    if is_read_only(final):  # A rename asks only whether the folder is writable.
        raise PermissionError(errno.EACCES, "the file is read-only")
    draft, old = final.parent / _draft_name(), final.stat() if final.exists() else None
    mode = 0o666 if old is None else 0o600
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
        if old is not None:
            _give_permissions(draft, old)
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)


def _give_permissions(draft: Path, old: os.stat_result) -> None:
    mode = stat.S_IMODE(old.st_mode)
    if draft.stat().st_gid != old.st_gid:
        try:
            os.chown(draft, -1, old.st_gid)
        except OSError:  # Another group must not gain the rights of the old one.
            mode &= ~stat.S_IRWXG
    draft.chmod(mode)


def is_read_only(path: StrPath) -> bool:
    """Whether this is a file that may not be written. Root too keeps off one that nobody may."""
    if not os.path.isfile(path):
        return False
    anyone_may = os.stat(path).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
    return not (anyone_may and os.access(path, os.W_OK))


@contextmanager
def atomic_folder(path: StrPath) -> Iterator[Path]:
    """Make a folder whose files appear in `path` only if the block ends without an exception.

    `path` must be new or empty. An existing folder is filled and not replaced, since it may be a
    mount point or a shell's working directory.
    """
    with _errors_naming(path):
        final = Path(os.path.realpath(path))
        exists = final.is_dir()
        draft = (final if exists else final.parent) / _draft_name()
        names: list[str] = []
        try:
            draft.mkdir()
            yield draft
            if exists:
                names = sorted(os.listdir(draft))
                for name in names:
                    (draft / name).replace(final / name)
            else:
                draft.replace(final)
        except BaseException:  # Ctrl-C may come when some files have been moved.
            for name in reversed(names):
                (final / name).unlink(missing_ok=True)
            raise
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def descriptor_of(path: StrPath) -> int | None:
    """The open file descriptor behind `path`, if there is one.

    That is the one that the path names, as /dev/stdout does, or else stdout or stderr if it has
    been redirected to this file.
    """
    named = _descriptor_named_by(path)
    if named is not None:
        return named
    for descriptor in (STDOUT, STDERR):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def _descriptor_named_by(path: StrPath) -> int | None:
    """Follow symbolic links one at a time, since `realpath` would go past /dev/fd/N to its file."""
    place = os.path.abspath(path)
    for _ in range(MAX_SYMLINKS):
        folder, name = os.path.realpath(os.path.dirname(place)), os.path.basename(place)
        if folder in ("/dev/fd", f"/proc/{os.getpid()}/fd") and name.isdigit():
            return int(name)
        if not os.path.islink(place):
            break
        place = os.path.join(folder, os.readlink(place))
    return None


def _draft_name() -> str:
    return f"{DRAFT_PREFIX}{os.urandom(6).hex()}.tmp"


@contextmanager
def _errors_naming(path: StrPath) -> Iterator[None]:
    """Make errors name the file that the user asked for, and not its draft."""
    try:
        yield
    except OSError as error:
        if error.filename is None or DRAFT_PREFIX in str(error.filename):
            error.filename = os.fspath(path)
        raise


def check_paths(
    inputs: Sequence[StrPath | None],
    outputs: Mapping[str, StrPath | None],
    folder_flag: str | None = None,
) -> None:
    """Raise InputError if an output would overwrite an input or another output, or is a folder.

    `outputs` has the path that was given for each flag. `-` is stdin or stdout, and None means that
    no path was given. The output of `folder_flag` is meant to be a folder.
    """
    if inputs.count("-") > 1:
        raise InputError("only one input can be stdin")
    in_use = {_identity(path, STDIN): f"the input {path}" for path in inputs if path is not None}
    for flag, path in outputs.items():
        if path is None:
            continue
        description = "stdout" if path == "-" else f"{flag} {path}"
        identity = _identity(path, STDOUT)
        if identity is not None and identity in in_use:
            raise InputError(f"{description} would overwrite {in_use[identity]}")
        in_use[identity] = description

        if path == "-" or descriptor_of(path) is not None:
            continue
        if flag != folder_flag and _names_a_folder(path):
            raise InputError(f"{description}: that is a folder")
        for other_flag, other_path in outputs.items():
            if other_path and other_flag != flag and _lies_inside(path, other_path):
                raise InputError(
                    f"{description} lies inside {other_flag} {other_path}; put it elsewhere"
                )


def check_folders(*paths: StrPath | None) -> None:
    """Raise InputError unless each output can be written, and its folder exists."""
    for path in paths:
        if path is None or path == "-":
            continue
        if os.path.exists(path) and not os.path.isfile(path):  # it is written in place
            continue
        if is_read_only(path) and descriptor_of(path) is None:
            raise InputError(f"{path}: the file is read-only")
        folder = os.path.dirname(os.path.realpath(path))
        if not os.path.isdir(folder):
            raise InputError(f"{path}: its folder does not exist")
        if not os.access(folder, os.W_OK) and descriptor_of(path) is None:
            raise InputError(f"{path}: its folder is not writable")


def _identity(path: StrPath, stream: int) -> Hashable | None:
    """A value that is equal for two names of one file. `-` stands for `stream`.

    It is None for a terminal, a socket or /dev/null, which can be shared without loss.
    """
    try:
        status = os.fstat(stream) if path == "-" else os.stat(path)
    except OSError:  # a closed stream, or a file that does not exist yet
        return None if path == "-" else os.path.realpath(path)
    if stat.S_ISCHR(status.st_mode) or stat.S_ISSOCK(status.st_mode):
        return None
    return status.st_dev, status.st_ino


def _names_a_folder(path: StrPath) -> bool:
    ends_in_slash = not os.path.basename(path)
    return ends_in_slash or os.path.isdir(os.path.realpath(path))


def _lies_inside(path: StrPath, folder: StrPath) -> bool:
    return os.path.realpath(path).startswith(os.path.realpath(folder) + os.sep)
