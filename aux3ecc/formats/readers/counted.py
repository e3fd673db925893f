"""The formats whose header counts the vertices, and which then list the edges by number.

Each of these is the path 1-2-3:

    .in     DIMACS        SteinLib        Matrix Market                                UCINET DL
    3 2     p edge 3 2    SECTION Graph   %%MatrixMarket matrix coordinate pattern ... DL n=3
    1 2     e 1 2         Nodes 3         3 3 2                                        format=el1
    2 3     e 2 3         Edges 2         2 1                                          data:
                          E 1 2 10        3 2                                          1 2
                          E 2 3 15                                                     2 3
                          END
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.detection import DL_HEADER
from aux3ecc.formats.integers import Scan, scan
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.support.text import counted, excerpt, option

# A count in a header, as a group. Its length is bounded because `int` refuses thousands of digits.
COUNT = r"([0-9]{1,30})"

# The problems of DIMACS whose files hold something else than a graph.
_NOT_GRAPHS = {"cnf": "a formula", "wcnf": "a formula", "sat": "a formula", "hs": "a hypergraph"}


class Header(NamedTuple):
    line: int
    fields: tuple[str, ...]  # the groups of the pattern that it matched
    end: int  # the offset in `Source.data` of the next line


def read_header(source: Source, pattern: str, form: str, comment_marks: bytes = b"") -> Header:
    """Return the first line that is not blank or a comment, which must match `pattern`.

    `form` is how a refusal describes the pattern, such as "N M".
    """
    comment = rb"|[%b].*+" % comment_marks if comment_marks else b""
    first = re.match(rb"(?:\s++%b)*+(.*)\n?" % comment, source.data)
    assert first is not None
    line, text = source.line_at(first.start(1)), first[1].decode().strip()
    match = re.fullmatch(pattern, text)
    if match is None:
        source.refuse(
            line,
            f"expected the header '{form}', found {excerpt(text)}; "
            f"write that header, or name another format with {option('format')}",
        )
    return Header(line, match.groups(), first.end())


def read_in(source: Source, options: Options) -> Parsed:
    """The format of programming contests. The vertices are 0..N-1 or 1..N, as the edges show."""
    header = read_header(source, rf"{COUNT}[\s,]+{COUNT}", "N M", comment_marks=b"#%")
    n, m = map(int, header.fields)
    source.check_size(header.line, n, m)
    table = scan(source, header.end, keep=2, comments=b"#%", gaps=b" \t,")
    notes = [f"line {header.line} is the header N M = {n} {m}"]
    is_weighted = table.row_widths()[:1].tolist() == [3]
    if is_weighted:
        notes.append("weights ignored")

    first_vertex = options.first_vertex
    if first_vertex is None and (n == 0 or table.values.min(initial=1) == 0):
        first_vertex = 0
    elif first_vertex is None and table.values.max(initial=0) == n:
        first_vertex = 1
    if first_vertex is None:
        notes.append(
            f"no edge has vertex 0 or {n}, so the vertices are taken as 0..N-1 "
            f"(see {option('first_vertex')})"
        )
    elif first_vertex == 1:
        notes.append("the vertices are 1..N")
    graph = _graph(source, table, n, m, first_vertex or 0, width=3 if is_weighted else 2)
    return Parsed(replace(graph, may_start_at_one=first_vertex is None), notes)


def read_dimacs(source: Source, _options: Options) -> Parsed:
    """Lines of edges (e) or of arcs (a). The PACE challenges leave out the letter."""
    pattern = rf"p\s+([A-Za-z][\w-]*)\s+{COUNT}\s+{COUNT}((?:\s+[0-9]{{1,30}})*)"
    header = read_header(source, pattern, "p PROBLEM N M", comment_marks=b"c")
    problem, first_count, second_count, further_counts = header.fields
    if problem in _NOT_GRAPHS:
        source.refuse(header.line, f"'p {problem}' opens {_NOT_GRAPHS[problem]}, and no graph")
    n, m = int(first_count), int(second_count)
    if problem == "ocr" and further_counts:  # PACE 2024 counts two sides, and then the edges.
        n, m = n + m, int(further_counts.split()[0])
    source.check_size(header.line, n, m)

    # The letters after `c` open the lines that describe vertices.
    table = scan(source, header.end, keep=2, comments=b"cndvx", lead=b"ae")
    letter = re.compile(rb"(?m)^[ \t]*([ae])[ \t]").search(source.data, header.end)
    # After a letter, a third number is a weight. Without one, it could be a third vertex.
    graph = _graph(source, table, n, m, width=None if letter else 2)
    notes = [f"line {header.line} is the header p {problem} {n} {m}"]
    if (table.widths > 2).any():
        notes.append("weights ignored")
    return Parsed(graph, notes, "merge" if letter and letter[1] == b"a" else "unknown")


def read_steinlib(source: Source, _options: Options) -> Parsed:
    """Only the section Graph is read. A directed graph has `Arcs` and `A` for `Edges` and `E`."""
    pattern = rf"(?im)^SECTION\s+Graph\s+Nodes\s+{COUNT}\s+(Edges|Arcs)\s+{COUNT}[ \t]*\n"
    header = re.search(pattern.encode(), source.data)
    if header is None:
        source.refuse(1, "expected SECTION Graph, with the numbers of Nodes and of Edges or Arcs")
    end = re.compile(rb"(?im)^[ \t]*END\b").search(source.data, header.end())
    if end is None:
        source.refuse(source.last_line, "the file ends inside SECTION Graph")
    n, m = int(header[1]), int(header[3])
    source.check_size(source.line_at(header.start()), n, m)
    section = source.with_text(source.data[: end.start()])
    table = scan(section, header.end(), keep=2, comments=b"#", lead=b"EAea")
    graph, has_arcs = _graph(section, table, n, m), header[2].lower() == b"arcs"
    return Parsed(graph, ["weights and terminals ignored"], "merge" if has_arcs else "keep")


def read_dl(source: Source, _options: Options) -> Parsed:
    """The form `edgelist1` with numbered vertices, whose labels are ignored."""
    header = re.match(DL_HEADER, source.data)
    if header is None:
        source.refuse(1, "expected 'DL n=N', 'format = edgelist1' and 'data:'; start the file so")
    table = scan(source, header.end(), keep=2)
    n, m = int(header[1]), len(table.row_widths())
    source.check_size(1, n, m)
    return Parsed(_graph(source, table, n, m), reciprocal="directed")


def read_mtx(source: Source, options: Options) -> Parsed:
    """An adjacency matrix. In the layout `coordinate`, each stored entry counts, even a zero."""
    banner = read_header(
        source,
        r"(?i)%%?MatrixMarket\s+matrix\s+(coordinate|array)"
        r"\s+(pattern|(?:unsigned-)?integer|real|double|complex)"
        r"\s+(general|symmetric|skew-symmetric|hermitian)",
        "%%MatrixMarket matrix coordinate TYPE SYMMETRY",
    )
    layout, value_type, symmetry = map(str.lower, banner.fields)
    form = "ROWS COLUMNS" if layout == "array" else "ROWS COLUMNS ENTRIES"
    size = read_header(source, r"\s+".join([COUNT] * len(form.split())), form, comment_marks=b"%")
    n, n_columns, *entries = map(int, size.fields)
    if n != n_columns:
        source.refuse(
            size.line,
            f"an adjacency matrix must be square, not {n} by {n_columns}; for a bipartite graph, "
            f"make it {n + n_columns} by {n + n_columns} and add {n} to each column",
        )
    n_values = {"pattern": 0, "complex": 2}.get(value_type, 1)
    if layout == "array":
        return _read_array(source, options, size, symmetry, max(1, n_values))

    source.check_size(size.line, n, entries[0])
    table = scan(source, size.end, keep=2, comments=b"%")
    # Some files give a pattern values all the same.
    graph = _graph(source, table, n, entries[0], width=2 + n_values if n_values else None)
    notes = [f"line {size.line} is the header {' '.join(size.fields)}; {symmetry}"]
    if n_values:
        notes.append("weights ignored: every stored entry counts, zeros too")
    # A symmetric matrix stores its lower triangle, and so each edge once.
    is_triangle = symmetry != "general" and (graph.edges[:, 0] >= graph.edges[:, 1]).all()
    return Parsed(graph, notes, "keep" if is_triangle else "merge")


def _read_array(
    source: Source, options: Options, size: Header, symmetry: str, n_values: int
) -> Parsed:
    """Read a dense Matrix Market file, which lists its entries column by column."""
    from aux3ecc.formats.tables.matrix import graph_of_matrix

    n = int(size.fields[0])
    with source.refusing_damage("matrix"):
        values = np.array(re.sub(rb"(?m)^%.*", b"", source.data[size.end :]).split(), float)
    # A symmetric matrix stores its lower triangle, and a skew one leaves out the diagonal too.
    skew = symmetry == "skew-symmetric"
    expected = n_values * (n * n if symmetry == "general" else n * (n - 1 if skew else n + 1) // 2)
    if len(values) != expected:
        source.refuse(source.last_line, f"expected {expected:,} numbers, found {len(values):,}")
    entries = values if n_values == 1 else np.hypot(values[::2], values[1::2])
    if symmetry == "general":
        cells = entries.reshape(n, n).T
    else:
        cells = np.zeros((n, n))
        cells.T[np.triu_indices(n, k=int(skew))] = entries
    return graph_of_matrix(source, options, cells, range(1, n + 1), "mtx")


def _graph(
    source: Source, table: Scan, n: int, m: int, first_vertex: int = 1, width: int | None = None
) -> Graph:
    """Return the graph whose edges are the rows of `table`, if they agree with the header.

    There must be m rows of `width` fields, or for None, of as many as the first has. The numbers
    of the n vertices start at `first_vertex`, and become their names.
    """
    widths, ends = table.row_widths(), table.values
    width = width or int(widths[:1].max(initial=2))
    is_wrong = widths != width
    if is_wrong.any():
        row = int(is_wrong.argmax())
        source.refuse(table.line_of(row), f"expected {width} fields, found {widths[row]}")
    if len(widths) > m:
        source.refuse(
            table.line_of(m),
            f"the file has more edges than the header's {m:,}; "
            f"correct the header, or name another format with {option('format')}",
        )
    if len(widths) < m:
        source.refuse(
            source.last_line,
            f"the file ends after {len(widths):,} of the header's {counted(m, 'edge')}",
        )
    last_vertex = first_vertex + n - 1
    if len(ends) and (ends.min() < first_vertex or ends.max() > last_vertex):
        i = int(((ends < first_vertex) | (ends > last_vertex)).argmax())
        source.refuse(
            table.line_of(i // 2), f"vertex {ends[i]} is not in {first_vertex}..{last_vertex}"
        )
    if first_vertex == 0:
        return from_numbers(ends.reshape(-1, 2), n)
    return from_numbers(ends.reshape(-1, 2) - 1, n, np.arange(1, n + 1))
