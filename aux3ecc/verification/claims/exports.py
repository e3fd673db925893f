"""Read as a claim the files that go to other programs: `--to csv`, `--to union` and `--to pieces`.

formats/writers/plain_text.py writes them, and docs/output.md describes them.
"""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.integers import scan
from aux3ecc.formats.names import natural_names
from aux3ecc.formats.source import Json, Source, load
from aux3ecc.formats.tables.headers import MISSING
from aux3ecc.formats.writers.plain_text import INDEX_FILE, PIECE_FILE, PIECES_FORMAT, as_csv_text
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import VertexPairs, Vertices
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import counted, excerpt, option
from aux3ecc.verification.claims.claim import Claim, Groups
from aux3ecc.verification.claims.documents import OWN_KEY, check_keys
from aux3ecc.verification.claims.objects import (
    TABLE_COLUMNS,
    as_list,
    claim_from_rows,
    read_vertex_lists,
)
from aux3ecc.verification.numbering import Numbering

PIECE_COUNTS = ("component", "kept_edges")
PIECE_KEYS = ("file", *PIECE_COUNTS, "vertices")

# The header of a CSV, with its delimiter. An answer starts with a count instead, and JSON with {.
_HEADER = re.compile(
    rb"(?i)(?!\s*+([0-9]++\s|\{))(.*\n){0,20}?.*\b(vertex|component)[\" ]*+(?P<delimiter>[,;\t])"
    rb".*\b(vertex|component)\b"
)


def is_csv(source: Source) -> bool:
    return _HEADER.match(source.data[:4096]) is not None


def read_csv(source: Source, graph: Graph, union: StrPath | None) -> Claim:
    """Return the partition in a CSV, with the subgraph edges of a union file if there is one."""
    names, labels = [], []
    for name, label in _rows(source):
        names.append(name)
        labels.append(label)
    numbering = Numbering(graph)
    if graph.vertices.dtype != object:  # A column of integers may have been saved as floats.
        names = list(map(str, natural_names(names)))
    vertices = numbering.of_words(names, as_csv_text)
    claim = claim_from_rows(numbering, vertices, natural_names(labels))
    if union is not None:
        claim.edges = _read_edges(load(union), vertices, f"{source.name} has")
    return claim


def _rows(source: Source) -> Iterator[tuple[str, str]]:
    """Yield the vertex and the component of each row. A title and empty rows are skipped."""
    header = _HEADER.match(source.data[:4096])
    assert header is not None  # by `is_csv`
    first_line = source.line_at(header.start("delimiter"))
    reader = csv.reader(
        io.StringIO(source.data.decode()), delimiter=header["delimiter"].decode(), strict=True
    )
    names: list[str] = []
    try:
        for cells in reader:
            if reader.line_num == first_line:
                names = [cell.strip().lower() for cell in cells]
                # pandas and R number the rows, in a column without a name.
                if sorted(filter(None, names)) != sorted(TABLE_COLUMNS):
                    source.refuse(
                        first_line, "only the columns vertex and component can be checked"
                    )
                vertex, component = map(names.index, TABLE_COLUMNS)
            elif names and len(cells) == len(names) and cells[component].strip() not in MISSING:
                yield cells[vertex], cells[component].strip()
            elif any(map(str.strip, cells if names else cells[1:])):
                source.refuse(
                    reader.line_num, "expected a vertex and its component, below the header"
                )
    except csv.Error as error:
        source.refuse(reader.line_num, f"this is not CSV: {error}")


def is_index(source: Source) -> bool:
    return source.name.endswith(INDEX_FILE) and b'"aux3ecc-pieces/' in source.data


def read_pieces(index: Source, graph: Graph) -> Claim:
    """Return the claim in a folder of pieces. A vertex in no piece is a component by itself."""
    folder, document = Path(index.name).parent, index.json()
    numbering = Numbering(graph)
    try:
        pieces = _pieces_in(document, folder)
        listed = read_vertex_lists(numbering, [p["vertices"] for p in pieces], '"vertices"')
    except InputError as error:
        index.refuse(None, str(error))

    kept, auxiliary = [], []
    for piece, vertices in zip(pieces, np.split(listed.items, listed.starts[1:-1]), strict=False):
        file = load(folder / piece["file"])
        edges, n_kept = _read_edges(file, vertices, f"{index.name} lists"), piece["kept_edges"]
        if n_kept > len(edges):
            file.refuse(None, f"it has fewer edges than the {n_kept:,} kept ones of {index.name}")
        kept.append(edges[:n_kept])
        auxiliary.append(edges[n_kept:])

    alone = np.setdiff1d(np.arange(graph.n, dtype=np.int32), listed.items)
    sizes = np.append(listed.sizes, np.ones(len(alone), np.int64))
    claim = Claim(Groups(np.append(listed.items, alone), sizes), numbering.unknown_vertices, k=3)
    claim.kept = _by_component(kept, len(sizes))
    claim.auxiliary = _by_component(auxiliary, len(sizes))
    claim.unchecked = [OWN_KEY] if any(OWN_KEY in part for part in [document, *pieces]) else []
    return claim


def _pieces_in(document: Json, folder: Path) -> list[Json]:
    """Return the entries of an index. Raise InputError unless they are the folder's .in files."""
    if not isinstance(document, dict) or document.get("format") != PIECES_FORMAT:
        raise InputError(f"this is no index of the format {PIECES_FORMAT}")
    check_keys([document], "the index", ("format", "pieces"), ("certified",))
    pieces = as_list(document["pieces"], '"pieces"')
    check_keys(pieces, "a piece", PIECE_KEYS)
    for piece in pieces:
        if not all(type(piece[key]) is int and piece[key] >= 0 for key in PIECE_COUNTS):
            raise InputError('the "component" and "kept_edges" of a piece must be counts')
        if piece["file"] != (file := PIECE_FILE.format(piece["component"])):
            raise InputError(f'the "file" of component {piece["component"]} must be {file}')
    files = {piece["file"] for piece in pieces}
    if len(files) < len(pieces):
        raise InputError("two pieces have the same file")
    # A program that takes every file of the folder would get a graph that nothing has checked.
    for path in folder.glob("[!.]*.in"):
        if path.name not in files:
            raise InputError(f"it does not list {excerpt(path.name)}; move that out of the folder")
    return pieces


def _read_edges(source: Source, vertices: Vertices, listed_by: str) -> VertexPairs:
    """Return the edges of a .in file whose vertex i stands for `vertices[i]`.

    Another program will read the file, so this is stricter than `read`: no comment, and no weight.
    """
    values = scan(source).values
    if len(values) < 2 or len(values) != 2 + 2 * int(values[1]):
        source.refuse(None, "expected a line N M, and then M edges")
    if values[0] != len(vertices):
        count = counted(len(vertices), "vertex")
        source.refuse(1, f"N is {values[0]:,}, but {listed_by} {count}")
    if (values[2:] >= len(vertices)).any():
        source.refuse(None, f"vertex {values[2:].max()} is not in 0..{len(vertices) - 1}")
    return vertices[values[2:]].reshape(-1, 2)


def _by_component(edge_lists: list[VertexPairs], n_components: int) -> Groups:
    """The edges of each piece, and none for the components that come after the pieces."""
    sizes = np.zeros(n_components, np.int64)
    sizes[: len(edge_lists)] = list(map(len, edge_lists))
    return Groups(np.concatenate([np.empty((0, 2), np.int32), *edge_lists]), sizes)


def advice_on_union(source: Source, graph: Graph) -> str:
    """Say how to verify a union file, if that is what this claim seems to be. Otherwise ""."""
    header = re.match(rb"([0-9]{1,10}) ([0-9]{1,10})\n", source.data)
    if header and (int(header[1]), int(header[2]) + 1) == (graph.n, source.data.count(b"\n")):
        return (
            f"if it is a union, give its CSV as the claim, and add {option('union', source.name)}"
        )
    return ""
