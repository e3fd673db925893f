"""What a reader takes, which is a `Source`, and what it returns, which is a `Parsed`.

`load` makes the source of a path. `files.py` gets the bytes, `compression.py` and `archives.py`
unpack them, and `encodings.py` decodes them when a reader first asks for text. `limits.py` bounds
those steps. Claims, saved cases and reports are loaded in the same way as graphs.
"""

import logging
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Literal, NamedTuple, NoReturn

from aux3ecc.errors import InputError
from aux3ecc.formats.source.compression import decompress
from aux3ecc.formats.source.encodings import decode
from aux3ecc.formats.source.errors import Unreadable
from aux3ecc.formats.source.files import STDIN, read_bytes
from aux3ecc.formats.source.limits import max_decompressed_size
from aux3ecc.graph import Graph
from aux3ecc.support.files import StrPath
from aux3ecc.support.limits import check_size
from aux3ecc.support.options import option

# A line's number from 1, its text, and the offset in `Source.data` of the next line. It is a plain
# tuple because a file may have millions.
Line = tuple[int, str, int]

# What it means when a file lists both u-v and v-u:
#   keep      They are two parallel edges.
#   merge     They are one edge, which the format stores as two arcs.
#   unknown   They may be either, and the format does not say.
#   directed  They may be either, and the file says that its graph is directed.
Reciprocal = Literal["keep", "merge", "unknown", "directed"]

# The refusal that every format shares which can hold several graphs.
SECOND_GRAPH = "this is a second graph; keep one in each file"

_EMPTY_LINES = re.compile(rb"\n+")


class Options(NamedTuple):
    """What the user said about the file. `aux3ecc.read` documents each option but the last."""

    gfa: str = "sides"
    header: bool | None = None
    source: str | int | None = None
    target: str | int | None = None
    encoding: str | None = None
    comments: str | None = None
    trailing_comments: bool = False
    first_vertex: int | None = None
    sheet: str | None = None
    edge_names: str | int | None = None
    format: str | None = None
    reciprocal: str | None = None
    # Set only when a workbook or a Parquet file has been converted to CSV.
    delimiter: str | None = None


class Parsed(NamedTuple):
    """The graph with its edges as the file lists them, and what u-v beside v-u means there."""

    graph: Graph
    reciprocal: Reciprocal = "keep"
    declared: bool = False  # whether the file lists its vertices apart from its edges


@dataclass
class Source:
    r"""The content of a file, and what has been said about it so far.

    A reader tells the user about the file in three ways. It appends to `notes` how it read the
    file. It calls `warn` if the file may mean another graph. It calls `fail` to refuse the file.

    >>> source = Source("edges.txt", b"# roads\r\na b\r\n")
    >>> list(source.content_lines("#"))
    [(2, 'a b', 12)]
    >>> source.fail(2, "expected a number")
    Traceback (most recent call last):
    aux3ecc.errors.InputError: edges.txt, line 2: expected a number
    """

    name: str  # what messages call the file
    raw: bytes  # decompressed, but not decoded
    options: Options = field(default_factory=Options)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubted_lines: set[int | None] = field(default_factory=set)  # those that have a warning
    format: str = ""  # the one being read, whether the user named it or it was detected
    inner_name: str = ""  # the name without `.gz` and the like, or that of an archive's member
    size_on_disk: int = 0  # before any decompression

    def fail(self, line: int | None, cause: str) -> NoReturn:
        """Refuse the file, with an InputError that names it, and the line if there is one."""
        raise InputError(self._located(line, cause)) from None

    def warn(self, line: int | None, text: str) -> None:
        """Record how else the file may be meant. `text` should name the option that settles it."""
        self.warnings.append(self._located(line, text))
        self.doubted_lines.add(line)

    def _located(self, line: int | None, text: str) -> str:
        if line is None:
            return f"{self.name}: {text}"
        return f"{self.name}, line {line}: {text}"

    def check_size(self, line: int, n: int, m: int) -> None:
        """Refuse the file if a graph of n vertices and m edges would be too large."""
        try:
            check_size(n, m)
        except InputError as error:
            self.fail(line, str(error))

    def replace_content(self, raw: bytes, options: Options) -> None:
        """Go on with other bytes or options. `data` will be decoded afresh."""
        self.raw = raw
        self.options = options
        vars(self).pop("data", None)

    @cached_property
    def max_expanded_size(self) -> int:
        """How many bytes the file may expand to, in all its layers together."""
        return max_decompressed_size(self.size_on_disk)

    @property
    def suffix(self) -> str:
        """The extension in lower case, such as `.csv` for `Edges.CSV.gz`."""
        return PurePath((self.inner_name or self.name).lower()).suffix

    @cached_property
    def data(self) -> bytes:
        r"""The content as UTF-8, with \n for every line end. A binary file is refused here."""
        try:
            data, encoding = decode(self.raw, self.options.encoding)
        except Unreadable as error:
            self.fail(error.line, str(error))
        if not encoding.startswith("utf"):
            self.notes.append(f"decoded as {encoding} ({option('encoding')} changes that)")
        return data

    def lines(self) -> Iterator[Line]:
        """Yield every line of `data`, without its line end."""
        return self._lines(skip_empty=False)

    def content_lines(self, comment_marks: str = "") -> Iterator[Line]:
        """Yield the lines that are not blank, and do not start with one of `comment_marks`."""
        for line in self._lines(skip_empty=True):
            text = line[1].lstrip()
            if text and text[0] not in comment_marks:
                yield line

    def _lines(self, skip_empty: bool) -> Iterator[Line]:
        data = self.data
        number = start = 0
        while start < len(data):
            end = data.find(b"\n", start)
            if end < 0:
                end = len(data)
            if end == start and skip_empty and (run := _EMPTY_LINES.match(data, start)):
                number += run.end() - start  # A tiny compressed file may hold millions.
                start = run.end()
                continue
            number += 1
            text = data[start:end].decode()
            start = end + 1
            yield number, text, start

    @property
    def last_line(self) -> int:
        """The number of the last line, which is 1 in an empty file."""
        line_ends = self.data.count(b"\n")
        return line_ends if self.data.endswith(b"\n") else line_ends + 1


def load(path: StrPath, options: Options) -> Source:
    """Read a file, or stdin for `-`, and decompress it. Raise InputError if that fails."""
    name = "stdin" if path == STDIN else os.fspath(path)
    source = Source(name, b"", options)
    logging.getLogger("aux3ecc").info("reading")
    try:
        stored = read_bytes(path)
        source.size_on_disk = len(stored)
        source.raw, source.inner_name = decompress(stored, name)
    except Unreadable as error:
        source.fail(error.line, str(error))
    return source
