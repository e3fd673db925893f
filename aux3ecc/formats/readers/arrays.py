"""Lists of rows, as Python prints them and as NumPy and JSON hold them.

[(0, 1), (1, 2)]                   a table of edges, or a matrix, which `tables/` tells apart
[[1], [0, 2], [1]]                 neighbour lists: row i has the neighbours of vertex i
[[0, 1, 2, 3], [1, 2, 3, 4]]       PyTorch Geometric's edge index, with an edge in each column
"""

import ast
import io
import re
from collections import Counter
from collections.abc import Hashable
from itertools import islice
from typing import Any

import numpy as np

from aux3ecc.formats.detection import NPY_MAGIC
from aux3ecc.formats.names import MAX_EXACT_FLOAT, natural_names
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Source
from aux3ecc.formats.tables import read_table, split_whole
from aux3ecc.formats.tables.cells import as_cell, table_of
from aux3ecc.formats.tables.headers import Columns, named_pairs
from aux3ecc.formats.tables.layout import split_top
from aux3ecc.graph import from_integers, from_pairs
from aux3ecc.support.array_types import AnyArray
from aux3ecc.support.text import option

PAIR, WEIGHTED_PAIR = 2, 3  # the widths of rows that are edges


def read_tuples(source: Source, options: Options) -> Parsed:
    """Read the lines as the items of one Python list. Only literals are evaluated."""
    lines = (text.strip().rstrip(",") for _, text in source.lines(options.comment_marks))
    items = re.sub(r"(?<=[\[{]),", "", ",".join(lines))  # No comma may follow an opening bracket.
    with source.refusing_damage("Python list of pairs"):
        rows = ast.literal_eval(f"[{items}]")
    if len(rows) == 1 and isinstance(rows[0], list):  # The file was a list already.
        rows = rows[0]
    elif len(rows) == 1 and isinstance(rows[0], set):  # A set's order changes from run to run.
        rows = sorted(rows[0], key=repr)
    return read_rows(source, options, rows)


def read_npy(source: Source, options: Options) -> Parsed:
    array, notes = _load_array(source), []
    if len(array) == 2 and array.shape[1] > WEIGHTED_PAIR:
        array, notes = array.T, ["each of its columns is an edge"]
    if array.dtype.kind != "U" and (abs(array) < MAX_EXACT_FLOAT).all() and not (array % 1).any():
        array = array.astype(np.int64)
        is_plain = array.shape[1] == PAIR and not options.columns and options.format != "matrix"
        if is_plain and len(array) > 2 and array.min() >= 0:  # This needs no Python lists.
            return Parsed(from_integers(array), notes, "unknown")
    if array.shape == (2, 2) and array[0, 1] != array[1, 0]:
        _refuse_two_rows(source, options)
    return read_rows(source, options, array.tolist())


def _load_array(source: Source) -> AnyArray:
    """Return the file's array. Nothing is unpickled."""
    with source.refusing_damage(".npy file"):
        array: AnyArray = np.load(io.BytesIO(source.raw), allow_pickle=False)
    if array.dtype.kind not in "biufU" or array.ndim != 2 or len(array) > len(source.raw):
        source.refuse(None, f"this holds {array.dtype} in the shape {array.shape}, and no table")
    return array


def read_edge_index(source: Source, options: Options) -> Parsed:
    """Two short rows could as well be two edges with weights, so this is read only on request."""
    if source.raw.startswith(NPY_MAGIC):
        rows = _load_array(source).tolist()
    elif source.data.lstrip().startswith(b"["):
        rows = source.json(lines=True)
    else:
        table, _ = split_whole(source, options, split_top(source, options)[0])
        names = iter(natural_names([cell for _, cells in table.rows() for cell in cells]))
        rows = [list(islice(names, width)) for width in table.widths]
    if not _are_lists(rows) or len(rows) != 2 or len(rows[0]) != len(rows[1]):
        source.refuse(1, "expected two rows of one length, with an edge in each column")
    options = options._replace(format="edgelist", header=False)
    return read_as_table(source, options, list(zip(*rows, strict=True)))


def read_rows(source: Source, options: Options, rows: list[Any]) -> Parsed:
    """Read neighbour lists or a table, whose row i is called line i."""
    if not _are_lists(rows):
        source.refuse(1, "expected a list of pairs, of records, or of the rows of a matrix")
    widths = set(map(len, rows))
    is_square = widths == {len(rows)}
    if widths != {PAIR} and not is_square and options.source is None:
        if neighbours := _graph_of_neighbour_lists(rows):
            return neighbours
        if len(widths) > 1:
            source.refuse(1, "the rows differ in length, and are no lists of mutual neighbours")
        if len(rows) == 2 and all(isinstance(item, int) for row in rows for item in row):
            _refuse_two_rows(source, options)
    first = [as_cell(item) for row in rows[:1] for item in row]
    if options.header is None and not named_pairs(first, marks=False):
        options = options._replace(header=False)
    return read_as_table(source, options, rows)


def _are_lists(rows: Any) -> bool:
    return isinstance(rows, list) and all(isinstance(row, list | tuple) for row in rows)


def read_as_table(source: Source, options: Options, rows: list[Any]) -> Parsed:
    """The cells are judged as text, but a vertex keeps its type, so that "7" does not become 7."""
    texts = [list(map(as_cell, row)) for row in rows]

    def names_of(words: list[str], ends: Columns) -> list[Hashable]:
        value_of = {t[c]: row[c] for t, row in zip(texts, rows, strict=True) for c in ends if t[c:]}
        return [word and as_name(source, value_of[word]) for word in words]

    return read_table(source, options, table_of(enumerate(texts, start=1)), names_of)


def as_name(source: Source, value: object, depth: int = 0) -> Hashable:
    """Return the name that a value stands for. JSON writes a tuple as a list, which is undone."""
    if type(value) is str or type(value) is int:  # `isinstance` would let a bool through.
        return value
    if isinstance(value, list | tuple):
        if depth > MAX_NESTING:
            source.refuse(None, TOO_DEEP)
        return tuple(as_name(source, item, depth + 1) for item in value)
    if isinstance(value, float) and abs(value) < MAX_EXACT_FLOAT:
        return int(value) if value.is_integer() else value
    source.refuse(None, f"{value!r:.40} cannot name a vertex; use a string or an integer")


def _refuse_two_rows(source: Source, options: Options) -> None:
    if options.format is None:
        source.refuse(
            1,
            f"each row may be an edge, or each column; say {option('format', 'edgelist')} for "
            f"rows, or {option('format', 'edgeindex')} for columns",
        )


def _graph_of_neighbour_lists(rows: list[Any]) -> Parsed | None:
    """Return the graph if, with vertices from 0 or from 1, u lists v as often as v lists u."""
    if not all(type(v) is int and 0 <= v <= len(rows) for row in rows for v in row):
        return None
    for first in (0, 1):
        arcs = [(u, v) for u, row in enumerate(rows, first) for v in row]
        # A self-loop is its own reverse, and so is no evidence.
        has_few_loops = 4 * sum(u == v for u, v in arcs) < len(arcs)
        if has_few_loops and Counter(arcs) == Counter((v, u) for u, v in arcs):
            note = f"row i lists the neighbours of vertex i, from {first}"
            return Parsed(from_pairs(arcs, range(first, first + len(rows))), [note], "merge")
    return None
