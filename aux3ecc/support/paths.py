"""Check a command's paths against each other before any work is done, so that no file is lost."""

import os
import stat
from collections.abc import Hashable, Mapping, Sequence

from aux3ecc.errors import InputError
from aux3ecc.support.files import STDIN, STDOUT, StrPath, descriptor_of, is_read_only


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
