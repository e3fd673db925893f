"""Check a command's paths against each other before any work, so that nothing is lost."""

import os
import stat
from collections.abc import Iterable, Mapping

from aux3ecc.errors import InputError
from aux3ecc.support.files import StrPath, descriptor_of


def _identity(path: StrPath, stream: int) -> object:
    """Equal for two names of one file. None for a terminal or /dev/null, which lose nothing."""
    try:
        status = os.fstat(stream) if path == "-" else os.stat(path)
    except OSError:
        return None if path == "-" else os.path.realpath(path)
    shared = stat.S_ISCHR(status.st_mode) or stat.S_ISSOCK(status.st_mode)
    return None if shared else (status.st_dev, status.st_ino)


def check_paths(
    inputs: Iterable[StrPath | None], outputs: Mapping[str, StrPath | None], folder: str = ""
) -> None:
    """`outputs` is by option, and `folder` is the option that makes a folder. `-` is a stream."""
    taken = {_identity(path, 0): f"the input {path}" for path in inputs if path is not None}
    for option, path in outputs.items():
        if path is None:
            continue
        name = "stdout" if path == "-" else f"{option} {path}"
        if (place := _identity(path, 1)) is not None and place in taken:
            raise InputError(f"{name} would overwrite {taken[place]}")
        taken[place] = name
        if path == "-" or descriptor_of(path) is not None:
            continue
        real = os.path.realpath(path)
        if option != folder and (os.path.isdir(real) or not os.path.basename(path)):
            raise InputError(f"{name}: that is a folder")
        for other, above in outputs.items():
            if above and other != option and real.startswith(os.path.realpath(above) + os.sep):
                raise InputError(f"{name} lies inside {other} {above}; put it elsewhere")


def check_folders(*paths: StrPath | None) -> None:
    """That each output can be made."""
    for path in paths:
        if path is None or path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            continue
        folder = os.path.dirname(os.path.realpath(path))
        if not os.path.isdir(folder):
            raise InputError(f"{path}: its folder does not exist")
        if not os.access(folder, os.W_OK) and descriptor_of(path) is None:
            raise InputError(f"{path}: its folder is not writable")
