"""Plain text: graphs and answers as docs/gate.md defines them, CSV, and pieces.

Pieces are a folder with one .in file for each auxiliary subgraph, and an index.json. A piece
numbers its vertices from 0, and lists its kept edges before its auxiliary edges. The index gives
each piece's vertex names, and how many of its edges are kept edges.
"""

import json
import re
from collections.abc import Hashable, Iterator
from pathlib import Path

import numpy as np

from aux3ecc.formats.spelling import as_text, as_word, spell_all_vertices, spell_vertices
from aux3ecc.formats.writers.rendering import render_groups, render_rows
from aux3ecc.results.base import VertexSets
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import VertexPairs, Vertices
from aux3ecc.support.arrays import group_of
from aux3ecc.support.text import printable

EDGE_LINE = "{} {}\n"
PIECES_FORMAT = "aux3ecc-pieces/1"
INDEX_FILE, PIECE_FILE = "index.json", "component-{}.in"


def graph_text(n: int, edges: VertexPairs) -> Iterator[bytes]:
    """A graph in the .in format: the line `N M`, and then a line `u v` for each edge."""
    yield f"{n} {len(edges)}\n".encode()
    yield from render_rows(edges, EDGE_LINE)


def graph_bytes(n: int, edges: VertexPairs) -> bytes:
    """`graph_text` in one piece."""
    return b"".join(graph_text(n, edges))


def union_text(result: Decomposition) -> Iterator[bytes]:
    """All auxiliary subgraphs as one graph in the .in format, with vertices by number."""
    return graph_text(result.graph.n, result.subgraph_edges)


def partition_text(result: VertexSets) -> Iterator[bytes]:
    """The number of components, and then a line for each: its size, followed by its vertices."""
    members, starts = result.vertices_by_component
    names = spell_vertices(result.graph, members, as_word)
    line_starts = starts + np.arange(len(starts))  # each earlier line has one more field, its size
    # Put each size before its names. `np.insert` takes twice as long, as it sorts the positions.
    fields = np.empty(line_starts[-1], names.dtype)
    is_name = np.ones(len(fields), bool)
    is_name[line_starts[:-1]] = False
    fields[line_starts[:-1]], fields[is_name] = np.diff(starts), names
    yield f"{result.n_components}\n".encode()
    yield from render_groups(fields.reshape(-1, 1), line_starts, "{}", " ", "{}\n")


def answer_text(result: Decomposition) -> Iterator[bytes]:
    """The partition, the number of subgraph edges, and then a line `u v` for each of those."""
    yield from partition_text(result)
    edges = result.subgraph_edges
    yield f"{len(edges)}\n".encode()
    yield from render_rows(spell_vertices(result.graph, edges, as_word), EDGE_LINE)


def csv_text(result: VertexSets) -> Iterator[bytes]:
    names = spell_all_vertices(result.graph, as_csv_field)
    yield b"vertex,component\n"
    yield from render_rows(np.column_stack([names, result.labels]), "{},{}\n")


def as_csv_field(name: Hashable) -> str:
    """Spell a name so that a CSV reader sees one field."""
    text = as_csv_text(name)
    if not text or re.search(r'[",;\s]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def as_csv_text(name: Hashable) -> str:
    """What that field holds, which a spreadsheet takes as plain text."""
    if not isinstance(name, str):
        return as_text(name)
    text = printable(name, keep="\t\n")
    return "'" + text if _needs_apostrophe(text) else text


def _needs_apostrophe(text: str) -> bool:
    """Whether a spreadsheet would run the text as a formula, or drop its leading apostrophe."""
    starts_with_sign = re.match(r"\s*[-=+@']|\t", text) is not None
    is_negative_number = re.fullmatch(r"-[0-9.]+", text) is not None
    return starts_with_sign and not is_negative_number


def write_pieces(result: Decomposition, folder: Path) -> int:
    """Write a piece for each component of two or more vertices. Return how many there are."""
    number_in_piece = _number_within_components(result)
    _, starts = result.vertices_by_component
    pieces = []
    for label in np.flatnonzero(np.diff(starts) > 1).tolist():
        members = group_of(result.vertices_by_component, label)
        kept = result.edges[group_of(result.kept_by_component, label)]
        auxiliary = result.auxiliary_edges[group_of(result.auxiliary_by_component, label)]
        edges = number_in_piece[np.concatenate([kept, auxiliary])]
        file = PIECE_FILE.format(label)
        (folder / file).write_bytes(graph_bytes(len(members), edges))
        names = result.vertices[members].tolist()
        pieces.append(
            {"file": file, "component": label, "kept_edges": len(kept), "vertices": names}
        )
    index = {"format": PIECES_FORMAT, "certified": result.certified, "pieces": pieces}
    (folder / INDEX_FILE).write_text(json.dumps(index, default=str) + "\n")
    return len(pieces)


def _number_within_components(result: Decomposition) -> Vertices:
    """For each vertex, its position among the vertices of its component."""
    members, starts = result.vertices_by_component
    numbers = np.empty(len(members), np.int32)
    numbers[members] = np.arange(len(members)) - starts[result.labels[members]]
    return numbers
