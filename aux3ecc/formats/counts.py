"""Readers for formats whose header counts numbered vertices: .in, METIS, DIMACS, Matrix Market."""

import re

import numpy as np

from aux3ecc.arrays import pair_keys, sorted_pairs
from aux3ecc.formats.integers import COMMENTED, Table, scan
from aux3ecc.formats.source import Parsed, Source
from aux3ecc.graph import Graph, numbered
from aux3ecc.jit import Ints
from aux3ecc.output import counted, excerpt

NUMBER = r"([0-9]{1,30})"


def read_in(source: Source) -> Parsed:
    line, (n, m), start = _header(source, "", rf"{NUMBER}\s+{NUMBER}", "N M")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header N M = {n} {m}")
    table = scan(source, start)
    return Parsed(_graph(source, table, int(n), int(m), base=0, width=2))


def read_dimacs(source: Source) -> Parsed:
    pattern = rf"p\s+(edges?|col|sp)\s+{NUMBER}\s+{NUMBER}"
    line, (kind, n, m), start = _header(source, "c", pattern, "p edge N M' or 'p sp N M")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header p {kind} {n} {m}")
    arcs = kind == "sp"
    table = scan(source, start, 2, comments=b"cn", lead=b"a" if arcs else b"e")
    if (table.widths > 2).any():
        source.notes.append("weights ignored")
    graph = _graph(source, table, int(n), int(m), base=1, width=None)
    return Parsed(graph, "merge" if arcs else "ask")


def read_matrix_market(source: Source) -> Parsed:
    widths = {"pattern": 2, "integer": 3, "real": 3, "double": 3, "complex": 4}
    pattern = (
        rf"(?i)%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+({'|'.join(widths)})"
        r"\s+(general|symmetric|skew-symmetric|hermitian)"
    )
    line, banner, _ = _header(source, "", pattern, "%%MatrixMarket matrix coordinate TYPE SYMMETRY")
    layout, kind, symmetry = map(str.lower, banner)
    if layout == "array":
        source.fail(line, "this is a dense array; write the matrix in coordinate form")
    pattern = rf"{NUMBER}\s+{NUMBER}\s+{NUMBER}"
    line, (n, columns, m), start = _header(source, "%", pattern, "ROWS COLUMNS ENTRIES")
    if int(n) != int(columns):
        source.fail(line, f"an adjacency matrix must be square, not {n} by {columns}")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header {n} {n} {m}; {symmetry}")
    if kind != "pattern":
        source.notes.append("weights ignored: every stored entry counts, zeros too")
    table = scan(source, start, 2, comments=b"%")
    graph = _graph(source, table, int(n), int(m), base=1, width=widths[kind])
    # A symmetric file stores one triangle. If it holds both, its entries still mean arcs.
    lower = symmetry != "general" and (graph.edges[:, 0] >= graph.edges[:, 1]).all()
    return Parsed(graph, "keep" if lower else "merge")


def read_metis(source: Source) -> Parsed:
    pattern = rf"{NUMBER}\s+{NUMBER}(?:\s+(0?[01]{{1,3}})(?:\s+([0-9]{{1,6}}))?)?"
    line, fields, start = _header(source, "%", pattern, "N M [FMT [NCON]]")
    n, m, code = int(fields[0]), int(fields[1]), f"{int(fields[2] or 0):03}"
    source.check_size(line, n, m)
    source.notes.append(f"line {line} is the header {' '.join(filter(None, fields))}")
    table = scan(source, start, comments=b"%")
    rows = np.flatnonzero(table.widths != COMMENTED)
    lines, widths = rows + table.first_line, table.widths[rows]
    if widths[n:].any():
        source.fail(lines[n + np.argmax(widths[n:] > 0)], f"more vertices than the header's {n:,}")
    if len(widths) < n - 1:  # one less is fine: a last, blank line need not be ended
        found = f"{len(widths):,} of the header's {counted(n, 'vertex')}"
        source.fail(source.last_line, f"the file ends after {found}")

    # DIMACS-10 marks a multigraph with code 100, and then M counts the entries.
    multigraph = code == "100" and len(table.values) == m
    skip = 0 if multigraph else int(code[0]) + int(code[1]) * max(1, int(fields[3] or 1))
    stride = 1 + int(code[2])
    if skip or stride > 1:
        source.notes.append("weights ignored")
    widths = widths[:n]
    if (bad := (widths < skip) | ((widths - skip) % stride != 0)).any():
        source.fail(lines[bad.argmax()], f"a weight is missing for the format code {code}")
    tails = np.repeat(np.arange(len(widths), dtype=np.int32), widths)
    place = np.arange(len(tails)) - (np.cumsum(widths) - widths)[tails] - skip
    neighbours = (place >= 0) & (place % stride == 0)
    tails, heads = tails[neighbours], table.values[neighbours] - 1
    if (bad := (heads < 0) | (heads >= n)).any():
        source.fail(lines[tails[bad.argmax()]], f"vertex {heads[bad][0] + 1} is not in 1..{n}")

    arcs = np.column_stack([tails, heads])
    if (odd := _unmatched(arcs[tails < heads], arcs[tails > heads], n)) is not None:
        u, v = odd
        cause = f"vertex {u + 1} lists {v + 1} more often than {v + 1} lists {u + 1}"
        source.fail(lines[u], f"{cause}{'; the file is truncated' if v >= len(widths) else ''}")
    edges, loops = arcs[tails < heads], arcs[tails == heads]
    if multigraph or len(edges) + len(loops) == m:
        edges = arcs[tails <= heads]
    elif len(arcs) == 2 * m and np.array_equal(loops[::2], loops[1::2]):  # loops listed twice
        edges = np.concatenate([edges, loops[::2]])
    else:
        found = f"{len(edges) + len(loops):,}"
        source.fail(line, f"the header promises {counted(m, 'edge')}, but the file has {found}")
    return Parsed(numbered(edges, n, np.arange(1, n + 1)))


def _unmatched(up: Ints, down: Ints, n: int) -> Ints | None:
    """An arc that has no reverse, if there is one."""
    up, down = up[sorted_pairs(up, n)], down[sorted_pairs(down, n)]
    last = np.iinfo(np.int64).max
    ups, downs = np.append(pair_keys(up), last), np.append(pair_keys(down), last)
    size = min(len(ups), len(downs))
    differ = np.flatnonzero(ups[:size] != downs[:size])
    if not len(differ):
        return None
    arc: Ints = (up if ups[differ[0]] < downs[differ[0]] else down)[differ[0]]
    return arc


def _header(
    source: Source, comments: str, pattern: str, form: str
) -> tuple[int, tuple[str, ...], int]:
    """The first line that is no comment: its number, its fields, and where the next starts."""
    for line, text, end in source.content(comments):
        if match := re.fullmatch(pattern, text.strip()):
            return line, match.groups(), end
        source.fail(line, f"expected the header '{form}', found {excerpt(text)}")
    source.fail(source.last_line, f"the file ends before the header '{form}'")


def _graph(source: Source, table: Table, n: int, m: int, base: int, width: int | None) -> Graph:
    """Check one edge per line against the header. `width` None means that of the first line."""
    widths = table.widths[table.widths > 0]
    width = width or max(2, int(widths[0]) if len(widths) else 2)
    if (bad := widths != width).any():
        found = widths[bad.argmax()]
        source.fail(table.line_of(int(bad.argmax())), f"expected {width} fields, found {found}")
    if len(widths) > m:
        source.fail(table.line_of(m), f"more edges than the header's {m:,}")
    if len(widths) < m:
        found = f"{len(widths):,} of the header's {counted(m, 'edge')}"
        source.fail(source.last_line, f"the file ends after {found}")
    ends = table.values
    if len(ends) and not base <= ends.min() <= ends.max() < n + base:
        i = int(((ends < base) | (ends >= n + base)).argmax())
        source.fail(table.line_of(i // 2), f"vertex {ends[i]} is not in {base}..{n + base - 1}")
    if base:
        return numbered(ends.reshape(-1, 2) - 1, n, np.arange(1, n + 1))
    return numbered(ends.reshape(-1, 2), n)
