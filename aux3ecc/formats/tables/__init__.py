"""Read an edge list: a table with one edge in each row, from text, a workbook or Parquet.

1. Split it into rows of cells. `delimiters.py` chooses the delimiter for `parsing/cells.py`.
2. Choose the ends, from a sample of the rows. `layout.py` finds the title and the header, and
   `columns.py` picks the two columns that hold the vertices, with the help of `score.py`.
3. Build the graph of those two columns, in `build.py`. `edge_names.py` reads a third.

A proof about a misread file is worthless. So `widths.py`, `rows.py`, `names.py`, `kinds.py` and
`rivals.py` look for signs that the author meant another graph, and then warn or refuse.
"""

import re
from dataclasses import replace

from aux3ecc.formats.parsing.headers import named_pairs
from aux3ecc.formats.source import Parsed, Source
from aux3ecc.formats.tables.build import build_graph
from aux3ecc.formats.tables.columns import choose_ends
from aux3ecc.formats.tables.delimiters import DELIMITERS, first_rows, remove_trailing_comments
from aux3ecc.formats.tables.kinds import check_kind, refuse_matrices
from aux3ecc.formats.tables.layout import find_layout, is_confirmed
from aux3ecc.formats.tables.names import check_names
from aux3ecc.formats.tables.rows import check_rows, refuse_fewer_edges_than_stated
from aux3ecc.formats.tables.score import Sample
from aux3ecc.graph import from_pairs


def read_edge_list(source: Source) -> Parsed:
    """Return the graph of the table, and record on `source` how it was read."""
    if not source.data.strip():
        source.fail(1, "the file is empty; give one with an edge on each line")
    if source.options.trailing_comments:
        remove_trailing_comments(source)
    delimiter, rows = first_rows(source)

    layout = find_layout(source, delimiter, rows)
    if not is_confirmed(source) and not (layout.header and named_pairs(layout.header.cells)):
        refuse_matrices(source, rows)
    sample = Sample(source, layout)
    ends = choose_ends(source, layout, sample)
    if not source.options.delimiter:  # Otherwise it was a workbook or Parquet.
        source.notes.append(f"fields are split at {DELIMITERS[delimiter]}")

    edge_list = build_graph(source, layout, ends)
    graph = edge_list.graph
    refuse_fewer_edges_than_stated(source, len(graph.edges))
    if edge_list.has_text_names:
        check_names(edge_list)
    if re.match(rb"%\s*bip\b", source.data):  # KONECT numbers the two sides separately.
        source.notes.append(
            "bipartite: the columns' vertices are named L1, L2, ... and R1, R2, ..."
        )
        pairs = graph.vertices[graph.edges].tolist()
        renamed = from_pairs((f"L{u}", f"R{v}") for u, v in pairs)
        return Parsed(replace(renamed, edge_names=graph.edge_names))

    check_rows(edge_list)
    if layout.rows and not is_confirmed(source):
        check_kind(edge_list, sample)
    is_directed = re.match(rb"%\s*asym\b|#\s*Directed\b", source.data)  # KONECT, SNAP
    return Parsed(graph, "directed" if is_directed else "unknown")
