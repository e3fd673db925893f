"""The cache of machine code. A file is run only if nobody else can have written it."""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
USER = os.getuid() if hasattr(os, "getuid") else None


def target_machine() -> Any:
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(name, features, opt=3, codemodel="jitdefault", jit=True)


@cache
def _processor() -> tuple[str, str]:
    from llvmlite import binding as llvm

    return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()


@cache
def _toolchain() -> bytes:
    """The sources of this folder, and the libraries' versions, read without importing Numba."""
    specs = filter(None, map(find_spec, ("numba", "llvmlite")))
    versions = [
        path for spec in specs for path in Path(str(spec.origin)).parent.glob("_version.py*")
    ]
    return b"".join(path.read_bytes() for path in sorted([*HERE.glob("*.py*"), *versions]))


def _folders() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "aux3ecc")
    else:
        yield HERE / "__pycache__" / "machine-code"
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if os.path.isabs(home):
        yield Path(home, "aux3ecc")
    yield Path(os.environ.get("TMPDIR") or "/tmp", f"aux3ecc-cache-{USER}")


def _is_safe(status: os.stat_result) -> bool:
    return USER is None or (status.st_uid in (0, USER) and not status.st_mode & 0o022)


class Slot:
    """The place of one kernel's code. An upgrade overwrites it, so that files do not pile up."""

    def __init__(self, kernel: Callable[..., Any], signature: object) -> None:
        settings = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_"))
        settings = [item for item in settings if item[0] != "NUMBA_CACHE_DIR"]
        place = repr((str(HERE), kernel.__module__, signature, settings, sys.version, _processor()))
        self.name = f"{kernel.__name__}-{hashlib.sha256(place.encode()).hexdigest()[:16]}.code"
        scope = kernel.__globals__
        constants = [
            (name, value) for name, value in scope.items() if name.isupper() and type(value) is int
        ]
        source = scope["__loader__"].get_data(scope["__file__"])
        self.key = repr((self.name, constants)).encode() + source + _toolchain()

    def _seal(self, code: bytes) -> bytes:
        return hashlib.sha256(self.key + code).digest()

    def read(self) -> bytes | None:
        for folder in _folders():
            with suppress(OSError):
                if _is_safe(folder.stat()) and (folder / self.name).is_file():
                    with (folder / self.name).open("rb") as file:
                        seal, code = file.read(32), file.read(1 << 24)
                        if _is_safe(os.fstat(file.fileno())) and seal == self._seal(code):
                            return code
        return None

    def _writable(self) -> Iterator[Path]:
        for folder in _folders():
            with suppress(OSError):
                folder.mkdir(0o755, parents=True, exist_ok=True)
                if _is_safe(folder.stat()) and os.access(folder, os.W_OK):
                    yield folder

    def outlook(self) -> str:
        return "the first time" if any(self._writable()) else "every time, as no cache is writable"

    def write(self, code: bytes) -> None:
        for folder in self._writable():
            draft = folder / f".{os.urandom(6).hex()}.tmp"
            with suppress(OSError):
                try:
                    with open(
                        draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o644)
                    ) as file:
                        file.write(self._seal(code) + code)
                    draft.replace(folder / self.name)
                    return
                finally:
                    draft.unlink(missing_ok=True)
