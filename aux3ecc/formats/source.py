"""From a path to bytes and text. Claims, saved cases and reports are loaded just as graphs are."""

import io
import json
import logging
import os
import re
import sys
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path, PurePath
from typing import IO, Any, NoReturn

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.support.array_types import AnyArray
from aux3ecc.support.files import StrPath
from aux3ecc.support.limits import check_size, memory, without_collections
from aux3ecc.support.text import option

Json = Any  # a dict, list, str, number, bool or None, whose shape the caller has yet to check

# A file may unpack to FREE_GROWTH bytes plus MAX_RATIO times its own size. More is taken for a
# bomb: a small file that is made to fill the memory.
FREE_GROWTH = 16 << 20
MAX_RATIO = 200
BYTES_PER_EDGE = 12  # about what an edge takes in a plain file
MAX_LAYERS = 3  # of compression and archiving; a .tar.gz has two
MAX_NESTING = 100  # of XML elements, and of the brackets in GML, DOT and JSON
TOO_DEEP = f"the content is nested more than {MAX_NESTING} deep"

# How each kind of packed data starts, under the name of the module that opens it.
PACKINGS = {
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh\d(1AY&SY|\x17rE8P)",
    "lzma": rb"\xfd7zXZ",
    "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd": (
        rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"
    ),
    "zipfile": rb"PK(\x03\x04|\x05\x06)",
    "tarfile": rb"(?s).{257}ustar(\0|  \0)",
}
HEADER_LINE, FIRST_LINE = 1, 2  # The table rule counts lines, as if the frame were saved as CSV.
END = b"\0end\0"
WORKBOOK_MEMBERS = {"[Content_Types].xml", "META-INF/manifest.xml"}  # of .xlsx, and of .ods


@dataclass(frozen=True)
class Source:
    r"""The content of a file.

    >>> source = Source("edges.txt", b"# roads\r\nK\xf6ln Bonn\r\n")
    >>> list(source.lines(comment_marks="#"))
    [(2, 'Köln Bonn')]
    >>> source.refuse(2, "expected a number")
    Traceback (most recent call last):
    aux3ecc.errors.InputError: edges.txt, line 2: expected a number
    """

    name: str  # what messages call the file
    raw: bytes  # unpacked, but not decoded
    encoding: str | None = None  # if the user named one
    suffix: str = ""  # in lower case, such as `.csv` for `Edges.CSV.gz`
    max_size: int = FREE_GROWTH  # the bytes that it may unpack to

    def refuse(self, line: int | None, cause: str) -> NoReturn:
        """Raise an InputError that names the file, and the line if there is one."""
        where = self.name if line is None else f"{self.name}, line {line}"
        raise InputError(f"{where}: {cause}") from None

    def check_size(self, line: int | None, n: int, m: int) -> None:
        """Refuse the file if a graph of n vertices and m edges would be too large."""
        try:
            check_size(n, m)
        except InputError as error:
            self.refuse(line, str(error))

    def check_unpacked_size(self, size: int) -> None:
        if size > self.max_size:
            self.refuse(
                None,
                f"this unpacks to over {self.max_size >> 20:,} MiB, and may be a bomb; "
                "if it is genuine, unpack it first, or save it as plain CSV",
            )

    def check_expanded_edges(self, m: int) -> None:
        """The same limit, for a file that gives its m edges in a shorter way than one by one."""
        self.check_unpacked_size(BYTES_PER_EDGE * m)

    @contextmanager
    def refusing_damage(self, kind: str) -> Iterator[None]:
        """Run a library's parser. Each has exceptions of its own for damaged data."""
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:
            self.refuse(None, f"this {kind} is damaged or cut off ({error!s:.200})")

    @cached_property
    def codec(self) -> str:
        """The encoding of the text. What is not Unicode is taken as Windows-1252."""
        codec = self.encoding or json.detect_encoding(self.raw)
        if not self.encoding and codec == "utf-8" and not self.raw.isascii():
            try:
                self.raw.decode()
            except UnicodeDecodeError:
                return "cp1252"
        return codec

    @cached_property
    def data(self) -> bytes:
        r"""The text in UTF-8, which kernels can scan, with \n for every line end."""
        data, advice = self.raw, f"if it is text, name its encoding with {option('encoding')}"
        try:
            if self.codec != "utf-8" or self.encoding:
                data = data.decode(self.codec).removeprefix("\ufeff").encode()
        except LookupError:
            self.refuse(None, f"unknown encoding {self.codec!r}")
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            self.refuse(line, f"this is not {self.codec} text; {advice}")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if b"\0" in data:
            line = data.count(b"\n", 0, data.index(b"\0")) + 1
            self.refuse(line, f"this is binary (a NUL byte); {advice}")
        return data

    def with_text(self, data: bytes) -> "Source":
        """The same file with other text, which must keep the numbers of the lines."""
        return Source(self.name, data, "utf-8", self.suffix, self.max_size)

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.data) - 1)

    def lines(self, comment_marks: str = "") -> Iterator[tuple[int, str]]:
        """Yield the number and text of each line that is neither blank nor a comment."""
        for number, line in enumerate(io.BytesIO(self.data), start=1):
            text = line.decode().rstrip("\n")
            if text.strip() and text.lstrip()[0] not in comment_marks:
                yield number, text

    def json(self, lines: bool = False) -> Json:
        r"""The text as one JSON document. A repeated key is refused, since a value would be lost.

        With `lines`, the file may also have a document on each line. That gives their list.

        >>> Source("file", b"[0, 1]\n[1, 2]\n").json(lines=True)
        [[0, 1], [1, 2]]
        """

        def with_unique_keys(items: list[tuple[str, Json]]) -> dict[str, Json]:
            record = dict(items)
            if len(record) < len(items):
                self.refuse(None, "an object has the same key twice")
            return record

        text = self.data.decode()
        if lines and re.match(r"\s*+(?!\[\s*[\[{])([\[{]).*[\]}][ \t]*+\n\s*+\1", text):
            text = "[" + re.sub(r"(?<=[\]}])(?=[ \t]*+\n\s*+\S)", ",", text) + "]"
        with self.refusing_damage("JSON"), without_collections():
            try:
                return json.loads(text, object_pairs_hook=with_unique_keys)
            except json.JSONDecodeError as error:
                self.refuse(error.lineno, f"truncated or malformed JSON: {error.msg}")
            except RecursionError:
                self.refuse(1, TOO_DEEP)


@dataclass(frozen=True)
class Frame(Source):
    """A table of pandas, Polars or Arrow in the place of a file. Refusals count rows from 0."""

    labels: tuple[Hashable, ...] = ()  # of the columns
    columns: tuple[AnyArray, ...] = ()

    def refuse(self, line: int | None, cause: str) -> NoReturn:
        row = "" if line in (None, HEADER_LINE) else f", row {line - FIRST_LINE}"
        # The solvers take a frame too, but not the options that the cause may name.
        where = "; options go to aux3ecc.read(table, ...)" if "=" in cause else ""
        raise InputError(f"{self.name}{row}: {cause}{where}") from None


def load_frame(frame: Any) -> Frame:
    if hasattr(frame, "column_names"):  # Arrow
        columns = list(zip(frame.column_names, frame.columns, strict=True))
    elif hasattr(frame, "index"):  # pandas, where an index with a name is a column too
        levels = [name for name in frame.index.names if name not in (None, *frame.columns)]
        columns = [*frame.items(), *((name, frame.index.get_level_values(name)) for name in levels)]
    else:
        columns = [(name, frame[name]) for name in frame.columns]
    labels = tuple(label for label, _ in columns)
    arrays = tuple(np.asarray(column) for _, column in columns)
    return Frame("the table", b"", max_size=memory() // 4, labels=labels, columns=arrays)


def load(path: StrPath, encoding: str | None = None) -> Source:
    """Read a file, or stdin for `-`, and unpack it. Raise InputError if that fails."""
    logging.getLogger("aux3ecc").info("reading")
    name = "stdin" if path == "-" else os.fspath(path)
    try:
        raw = _stored_bytes(path)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None
    max_size = min(FREE_GROWTH + MAX_RATIO * len(raw), memory() // 4)
    stored = Source(name, raw, max_size=max_size)
    inner_name = name
    for _ in range(MAX_LAYERS + 1):
        with stored.refusing_damage("compressed file"):
            inner = _unpack(stored, raw, inner_name)
        if inner is None:
            return Source(name, raw, encoding, PurePath(inner_name.lower()).suffix, max_size)
        inner_name, raw = inner
    stored.refuse(None, f"the file has more than {MAX_LAYERS} layers of compression")


def _stored_bytes(path: StrPath) -> bytes:
    if path == "-":
        # Python sets `sys.stdin` to None if the process was started with stdin closed.
        return sys.stdin.buffer.read() if sys.stdin else b""
    if Path(path).stat().st_size > memory() // 2:
        raise OSError("the file is too large for the memory here")
    return Path(path).read_bytes()


def _unpack(source: Source, raw: bytes, name: str) -> tuple[str, bytes] | None:
    """Return the name and the content of what is packed in `raw`, or None if it is not packed."""
    packing = next((module for module, magic in PACKINGS.items() if re.match(magic, raw)), None)
    if packing is None:
        return None
    library = import_module(packing)
    if packing == "zipfile":
        archive = library.ZipFile(io.BytesIO(raw))
        source.check_unpacked_size(sum(entry.file_size for entry in archive.infolist()))
        if WORKBOOK_MEMBERS.intersection(archive.namelist()):
            return None
        name = _only_file(source, [path for path in archive.namelist() if path[-1:] != "/"])
        return name, _read_within_limit(source, archive.open(name))
    if packing == "tarfile":
        archive = library.TarFile(fileobj=io.BytesIO(raw))
        name = _only_file(source, [entry.name for entry in archive if entry.isfile()])
        return name, _read_within_limit(source, archive.extractfile(name))
    # bz2 and lzma stop in silence at a damaged second stream. A last one of our own shows that.
    content = _read_within_limit(source, library.open(io.BytesIO(raw + library.compress(END))))
    if not content.endswith(END):
        raise EOFError("a part of it cannot be unpacked")
    return re.sub(r"(?i)\.(gz|bgz|bz2|xz|zstd?)$", "", name), content.removesuffix(END)


def _only_file(source: Source, paths: list[str]) -> str:
    """Return the one path in an archive, apart from the metadata that macOS adds."""
    paths = [path for path in paths if not re.search(r"(^|/)(__MACOSX/|\._|\.DS_Store)", path)]
    if len(paths) != 1:
        source.refuse(
            None, f"the archive has {len(paths)} files; unpack it, and name the one with the graph"
        )
    return paths[0]


def _read_within_limit(source: Source, file: IO[bytes]) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(1 << 20):
        content.write(chunk)
        source.check_unpacked_size(content.tell())
    return content.getvalue()
