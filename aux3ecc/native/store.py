"""The cache of machine code on disk: one file for each kernel and signature.

A file holds a checksum, and then the code as object_code.py made it. That code runs with the user's
rights, and no checker sees what the kernels of the readers and writers do. So it is used only if
two tests hold:

- *Nobody else can have written it.* The file and its folder belong to this user or to root, and
  neither the group nor others may write to them. On Windows this is not tested.
- *It is whole, and belongs to the kernel that was imported.* The checksum covers the code, and
  what the code was made from: the bytecode and the constants of the kernel and its helpers, the
  sources in this folder, and the versions of Numba and llvmlite. The kernel's file plays no part,
  since an upgrade may have replaced it while this process runs.

So the cache trusts this user and root. The checksum has no secret in it, and detects only
accidents.

A file that fails either test is ignored, and the kernel is compiled again.
"""

import hashlib
import os
import platform
import stat
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import CodeType

from aux3ecc.native import FOLDER, SOURCES_AT_IMPORT, Kernel, helpers_of, own_sources
from aux3ecc.native.frame import Signature

USER = os.getuid() if hasattr(os, "getuid") else None  # Windows has no user ids
ROOT_USER = 0

# Others may read the cache, so that root can fill it while building an image. They may not write.
FOLDER_MODE = 0o755
FILE_MODE = 0o644

CHECKSUM_BYTES = hashlib.sha256().digest_size
MAX_CODE_BYTES = 1 << 24  # no more is read, so a longer file fails its checksum
NAME_HASH_DIGITS = 16


class CacheFile:
    """The file for one kernel and signature. It may be in any of the cache's folders, or in none.

    Its name depends on what can differ between runs that share a folder, so that they do not
    overwrite each other's code. It does not depend on the sources or on the versions of libraries.
    So when those change, the new code replaces the old, and files do not pile up.
    """

    def __init__(self, kernel: Kernel, signature: Signature) -> None:
        self.name = _file_name(kernel, signature)
        self._made_from = repr((self.name, _definition(kernel))).encode() + _toolchain()

    def read(self) -> bytes | None:
        """Return the code from the first folder that has a trusted, current copy."""
        if _was_upgraded():
            return None
        for folder in _folders():
            with suppress(OSError):
                if code := self._read_from(folder):
                    return code
        return None

    def _read_from(self, folder: Path) -> bytes | None:
        """Return the code in this folder, or None if it is absent, untrusted or damaged."""
        path = folder / self.name
        if not (is_trusted(folder.stat()) and path.is_file()):
            return None
        with path.open("rb") as file:
            # Test the file that is open. By now the path could lead to another.
            if not is_trusted(os.fstat(file.fileno())):
                return None
            checksum, code = file.read(CHECKSUM_BYTES), file.read(MAX_CODE_BYTES)
        return code if checksum == self._checksum(code) else None

    def write(self, code: bytes) -> None:
        """Save the code in the first folder that takes it. It is no error if none does."""
        if _was_upgraded():
            return
        for folder in writable_folders():
            with suppress(OSError):
                _write_atomically(folder / self.name, self._checksum(code) + code)
                return

    def _checksum(self, code: bytes) -> bytes:
        return hashlib.sha256(self._made_from + code).digest()


def can_write() -> bool:
    """Whether any folder of the cache is writable. This may create one."""
    return next(writable_folders(), None) is not None


def _file_name(kernel: Kernel, signature: Signature) -> str:
    """Return the kernel's name, with a hash of the installation, the signature and the system."""
    numba_settings = sorted(
        (name, value)
        for name, value in os.environ.items()
        if name.startswith("NUMBA_") and name != "NUMBA_CACHE_DIR"
    )
    variant = (
        str(FOLDER),
        kernel.__module__,
        signature,
        numba_settings,
        sys.version,
        platform.machine(),
    )
    digest = hashlib.sha256(repr(variant).encode()).hexdigest()
    return f"{kernel.__name__}-{digest[:NAME_HASH_DIGITS]}.code"


def instructions_of(code: CodeType) -> tuple[object, ...]:
    """What a function does, apart from where it stands in its file."""
    return code.co_code, code.co_consts, code.co_names, code.co_varnames, code.co_argcount


def _definition(function: Kernel) -> list[object]:
    """All that the compiler takes from a function in memory. Constants become part of the code."""
    helpers, code = helpers_of(function), function.__code__
    constants = [
        value for value in map(function.__globals__.get, code.co_names) if not callable(value)
    ]
    result_type = function.__annotations__.get("return")
    parts = [instructions_of(code), function.__defaults__, result_type, constants]
    return [*parts, *map(_definition, helpers.values())]


def _was_upgraded() -> bool:
    """Whether this package has changed on disk, so that its modules may be of two versions."""
    return own_sources() != SOURCES_AT_IMPORT


@cache
def _toolchain() -> bytes:
    """Return this package's sources, and the contents of Numba's and llvmlite's version files.

    Asking Numba for its version would load it.
    """
    paths: list[Path] = []
    for library in ("numba", "llvmlite"):
        if spec := find_spec(library):
            paths += Path(str(spec.origin)).parent.glob("_version.py*")
    return SOURCES_AT_IMPORT + b"".join(path.read_bytes() for path in sorted(paths))


def _folders() -> Iterator[Path]:
    """Yield the folders of the cache in order of preference. They need not exist."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "aux3ecc")
    else:
        yield FOLDER / "__pycache__" / "machine-code"
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if os.path.isabs(user_cache):  # "~" stays as it is for a user without a home
        yield Path(user_cache, "aux3ecc")
    yield Path(os.environ.get("TMPDIR") or "/tmp", f"aux3ecc-cache-{USER}")


def writable_folders() -> Iterator[Path]:
    """Yield the folders that are trusted and writable, creating each as it is reached."""
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(FOLDER_MODE, parents=True, exist_ok=True)
            if is_trusted(folder.stat()) and os.access(folder, os.W_OK):
                yield folder


def is_trusted(status: os.stat_result) -> bool:
    """Whether only this user and root can write to the file or folder."""
    if USER is None:
        return True
    others_can_write = status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    return status.st_uid in (ROOT_USER, USER) and not others_can_write


def _write_atomically(path: Path, content: bytes) -> None:
    """Write under a temporary name and then rename, so that no reader sees half a file."""
    temporary = path.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb", opener=_open_with_file_mode) as file:
            file.write(content)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def _open_with_file_mode(path: str, flags: int) -> int:
    # The default mode may let the group write, and the file would then not be trusted.
    return os.open(path, flags, FILE_MODE)
