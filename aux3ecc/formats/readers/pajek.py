"""Pajek's networks (.net) and projects (.paj): sections, each opened by a line with a star.

    *Vertices 3
    1 "a"
    2 "b"
    3 "c"
    *Edges
    1 2
    2 3

A network is a section `*Vertices`, and then any number of *edge sections*. A line of `*Edges` or
`*Arcs` has two vertices, and perhaps a weight. One of `*Edgeslist` or `*Arcslist` has a vertex and
its neighbours. `*Matrix` holds an adjacency matrix.

`*Vertices 9 4` opens a *two-mode* network, in which the first 4 vertices are of one kind and the
other 5 of another. Its matrix has 4 rows and 5 columns. The edges may belong to numbered
*relations*, as in the section `*Arcs :2 "likes"` or the line `2: 1 3`. A project also has data
about the vertices, such as a `*Partition`.

NetworkX's reader is not used, because it merges vertices that share a label, and skips
`*Edgeslist`.
"""

import re
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import SECOND_GRAPH, Options, Parsed
from aux3ecc.formats.readers.counted import COUNT
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.headers import is_number
from aux3ecc.graph import from_numbers, from_pairs
from aux3ecc.support.text import counted, excerpt

ARC_SECTIONS = {"arcs", "arcslist"}
LIST_SECTIONS = {"edgeslist", "arcslist"}
EDGE_SECTIONS = {"edges", "matrix", *ARC_SECTIONS, *LIST_SECTIONS}
# The other objects of a project. Each may go on with a section *Vertices of its own.
VERTEX_DATA_SECTIONS = {"partition", "vector", "permutation", "cluster", "hierarchy"}
SECTIONS = {"network", "vertices", *EDGE_SECTIONS, *VERTEX_DATA_SECTIONS}

_HEADING = re.compile(r"\s*\*([A-Za-z]*)\s*(.*)")
_RELATION = re.compile(r"\s*[0-9]+\s*:")  # at the start of a line
_VERTEX_LINE = re.compile(
    r'\s*"?([^\s"]*)"?\s*(?:"((?:[^"]|"")*)"(?!\S)|(\S*))'
)  # its number and label
_VERTEX_NUMBER = re.compile(r"-?[0-9]{1,18}")  # Pajek ignores the sign.

Pairs = list[tuple[int, int]]  # of vertex numbers from 0


class _Section(NamedTuple):
    line: int  # of its heading
    keyword: str  # in lower case, without the star
    arguments: str  # the rest of the heading
    body: list[tuple[int, str]]  # the number and text of each line


class _Size(NamedTuple):
    n: int
    n_first_mode: int  # 0 unless the network has two modes


def read_pajek(source: Source, options: Options) -> Parsed:
    """Read the file's one network, with the edges of all its relations."""
    vertex_section, *edge_sections = _only_network(source, _sections(source))
    size = _size(source, vertex_section)
    edges: Pairs = []
    for section in edge_sections:
        if section.keyword != "matrix":
            edges += _listed_edges(source, section, size.n)
        elif options.reciprocal is None:
            edges += _without_mirror_images(_nonzero_entries(source, section, size))
        else:  # What the user says of u-v beside v-u holds for the whole file.
            edges += _nonzero_entries(source, section, size)

    labels = _labels(source, vertex_section, size.n)
    use_labels = len(set(labels)) == size.n
    names = from_pairs((), labels).vertices if use_labels else np.arange(1, size.n + 1)
    notes = [
        f"vertices are named by their {'label' if use_labels else 'number'}",
        "weights and relations ignored",
    ]
    has_arcs = any(section.keyword in ARC_SECTIONS and section.body for section in edge_sections)
    graph = from_numbers(np.array(edges, np.int64), size.n, names)
    return Parsed(graph, notes, "directed" if has_arcs else "keep", declared=True)


def _sections(source: Source) -> list[_Section]:
    """Split the file into sections. Any text before the first is a title."""
    sections: list[_Section] = []
    for line, text in source.lines("%"):
        heading = _HEADING.match(text)
        if heading and heading[1].lower() in SECTIONS:
            sections.append(_Section(line, heading[1].lower(), heading[2], []))
        elif sections and heading:
            source.refuse(
                line,
                f"the section {excerpt(text.split()[0])} is not read; remove it, "
                "and list any edges that it has under *Edges",
            )
        elif sections:
            sections[-1].body.append((line, text))
    return sections


def _only_network(source: Source, sections: list[_Section]) -> list[_Section]:
    """Return the network's *Vertices and its edge sections. Refuse a file with none or several."""
    network: list[_Section] = []
    previous = None
    for section in sections:
        follows_vertex_data = previous is not None and previous.keyword in VERTEX_DATA_SECTIONS
        if section.keyword in EDGE_SECTIONS:
            if not network or previous is not network[-1]:
                source.refuse(section.line, "these edges do not follow the *Vertices of a network")
            network.append(section)
        elif section.keyword == "network" and network:
            source.refuse(section.line, SECOND_GRAPH)
        elif section.keyword == "vertices" and not follows_vertex_data:
            if network:
                source.refuse(section.line, SECOND_GRAPH)
            network.append(section)
        previous = section
    if len(network) < 2:
        source.refuse(
            source.last_line,
            "the file ends before its vertices and edges do; "
            "a network needs the lines *Vertices and *Edges, even if it has no edge",
        )
    return network


def _size(source: Source, vertex_section: _Section) -> _Size:
    counts = re.match(rf"{COUNT}(?:\s+{COUNT})?(?!\S)", vertex_section.arguments)
    if counts is None:
        source.refuse(vertex_section.line, "expected the number of vertices")
    n, n_first_mode = int(counts[1]), int(counts[2] or 0)
    source.check_size(vertex_section.line, n, 0)
    return _Size(n, n_first_mode if n_first_mode < n else 0)


def _vertex(source: Source, line: int, word: str, n: int) -> int:
    """Return the number from 0 of the vertex that the file calls `word`."""
    if not _VERTEX_NUMBER.fullmatch(word) or not 1 <= abs(int(word)) <= n:
        source.refuse(line, f"vertex {excerpt(word)} is not in 1..{n}")
    return abs(int(word)) - 1


def _labels(source: Source, vertex_section: _Section, n: int) -> list[Hashable]:
    """Return the labels of the vertices that have a line, in the order of their numbers."""
    labels = {}
    for line, text in vertex_section.body:
        number, quoted, bare = _VERTEX_LINE.findall(text)[0]
        labels[_vertex(source, line, number, n)] = quoted.replace('""', '"') or bare or number
    return natural_names([labels[v] for v in sorted(labels)])


def _listed_edges(source: Source, section: _Section, n: int) -> Pairs:
    """Return the edges of any edge section but a matrix."""
    edges: Pairs = []
    for line, text in section.body:
        relation = _RELATION.match(text)
        words = text[relation.end() if relation else 0 :].replace('"', " ").split()
        least_words = 1 if section.keyword in LIST_SECTIONS else 2
        if len(words) < least_words:
            source.refuse(line, f"expected the vertices of an edge, found {excerpt(text)}")
        ends = words if section.keyword in LIST_SECTIONS else words[:2]
        u, *neighbours = (_vertex(source, line, word, n) for word in ends)
        edges += [(u, v) for v in neighbours]
    return edges


def _without_mirror_images(arcs: Pairs) -> Pairs:
    """Merge the arcs of one matrix. Those of other sections are other edges."""
    present = set(arcs)
    return [(u, v) for u, v in arcs if u <= v or (v, u) not in present]


def _nonzero_entries(source: Source, section: _Section, size: _Size) -> Pairs:
    """Return the vertices of the row and of the column, for each non-zero entry of a matrix."""
    # Some programs write the whole square for a two-mode network too.
    is_square = not size.n_first_mode or len(section.body) == size.n
    n_rows = size.n if is_square else size.n_first_mode
    columns = range(0 if is_square else size.n_first_mode, size.n)
    if len(section.body) != n_rows:
        source.refuse(
            section.line,
            f"expected a matrix of {counted(n_rows, 'row')}, found {len(section.body)}",
        )
    arcs: Pairs = []
    for u, (line, text) in enumerate(section.body):
        cells = text.split()
        if len(cells) != len(columns):
            source.refuse(line, f"expected {counted(len(columns), 'entry')}, found {len(cells):,}")
        if not all(map(is_number, cells)):
            source.refuse(line, "an entry of the matrix is not a number; write 0 for no edge")
        values = (float(cell.replace(",", ".")) for cell in cells)
        arcs += [(u, v) for v, value in zip(columns, values, strict=True) if value != 0]
    return arcs
