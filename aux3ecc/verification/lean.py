"""Build and run the *verified checker*: the program in oracles/lean/, which is proved sound.

docs/formal.md says what is proved, and what is still trusted. This file is among the latter, as it
hands the graph and the certificate to that program. oracles/lean/Main.lean has the format.
"""

import hashlib
import logging
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from aux3ecc.bugs import internal_error
from aux3ecc.errors import InputError, InternalError
from aux3ecc.graph import Graph
from aux3ecc.native import store
from aux3ecc.support import oracles
from aux3ecc.support.text import option, printable

log = logging.getLogger("aux3ecc")

PROJECT = Path(oracles.__path__[0], "lean")
PROGRAM_MODE = 0o755  # The cache trusts no file that others may write to.
QUOTED_LINES = 10  # from the end of a failed build's output
ACCEPTED = "a verified checker accepted the certificate of the true answer"


def confirm(graph: Graph, k: int, certificate: Mapping[str, object], *, accepted: bool) -> str:
    """Say what the verified checker finds, and raise InternalError unless that is as expected.

    `accepted` is whether the NumPy checker accepted the certificate.
    """
    said = ACCEPTED
    if failed := failed_conditions(graph, k, certificate):
        noun = "condition" if len(failed) == 1 else "conditions"
        numbers = ", ".join(map(str, failed))
        said = f"a verified checker rejected the certificate, for {noun} {numbers}"
    if accepted != (not failed):
        raise internal_error(graph, f"{said}, but the NumPy checker disagrees")
    return said


def failed_conditions(graph: Graph, k: int, certificate: Mapping[str, object]) -> list[int]:
    """The numbers of the conditions that the verified checker finds broken, or [] if it accepts."""
    done = subprocess.run([program()], input=encode(graph, k, certificate), capture_output=True)
    if (done.returncode, done.stdout, done.stderr) == (0, b"accepted\n", b""):
        return []
    if done.returncode == 1 and re.fullmatch(rb"rejected( \d+)+\n", done.stdout):
        return [int(number) for number in done.stdout.split()[1:]]
    said = printable(" ".join(done.stderr.decode(errors="replace").split()))
    raise InternalError(
        f"the verified checker gave no verdict, and may have run out of memory "
        f"(exit code {done.returncode}) {said}"
    )


def encode(graph: Graph, k: int, certificate: Mapping[str, object]) -> bytes:
    """The input of the verified checker."""
    fields = {**certificate, "n": np.array([graph.n]), "edges": graph.edges, "k": np.array([k])}
    parts = []
    for name, array in fields.items():
        if type(array) is not np.ndarray or array.dtype not in (np.int32, np.int64):
            array = np.array(0)  # No field has this shape, so the checker rejects its format.
        header = " ".join([name, *map(str, array.shape)])
        parts += [f"{header}\n".encode(), array.astype("<i8").tobytes()]
    return b"".join(parts)


def program() -> Path:
    """The verified checker, which is built if the cache has no intact one from these sources."""
    lake = shutil.which("lake")
    if lake is None:
        raise InputError(f"{option('lean', True)} needs `lake` on the path. {_how_to_get_lean()}")
    folder = next(store.writable_folders(), None)
    if folder is None:
        raise InputError("no cache is writable for the verified checker; set XDG_CACHE_HOME")

    sources = _sources()
    # The program loads libraries from the Lean that built it.
    name = f"lean-checker-{_digest(repr((os.path.realpath(lake), sources)).encode())}"
    # A program's extension is its checksum.
    for path in folder.glob(f"{name}.*"):
        if store.is_trusted(path.stat()) and path.suffix == f".{_digest(path.read_bytes())}":
            return path
    return _build(os.path.abspath(lake), sources, folder / name)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _sources() -> dict[Path, bytes]:
    """The content of each file of the project, by its relative path."""
    paths = [PROJECT / "lakefile.toml", PROJECT / "lean-toolchain", *PROJECT.rglob("*.lean")]
    return {path.relative_to(PROJECT): path.read_bytes() for path in sorted(paths)}


def _build(lake: str, sources: Mapping[Path, bytes], stem: Path) -> Path:
    """Build the whole project, so that the program exists only if its theorems hold too."""
    log.warning("building the verified checker and its proofs; this takes about a minute, once")
    with tempfile.TemporaryDirectory(dir=stem.parent) as folder:
        for name, content in sources.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(content)
        done = subprocess.run([lake, "build"], cwd=folder, capture_output=True)
        built = Path(folder, ".lake/build/bin/checker")
        if done.returncode or not built.exists():
            lines = (done.stdout + done.stderr).decode(errors="replace").splitlines()
            said = "\n".join(map(printable, lines[-QUOTED_LINES:]))
            raise InputError(f"{lake} could not build the checker:\n{said}\n{_how_to_get_lean()}")
        built.chmod(PROGRAM_MODE)
        return built.replace(stem.with_suffix(f".{_digest(built.read_bytes())}"))


def _how_to_get_lean() -> str:
    version = (PROJECT / "lean-toolchain").read_text().strip().rpartition(":v")[2]
    return (
        f"To get Lean {version}, install elan (https://lean-lang.org/install), or run "
        f"`micromamba create -p DIR -c conda-forge lean4={version}` and add DIR/bin to PATH"
    )
