"""DIMACS: a problem line, then one line for each edge or arc."""

from aux3ecc.formats.counts import NUMBER, counted_graph, header
from aux3ecc.formats.integers import scan
from aux3ecc.formats.source import Parsed, Source


def read_dimacs(source: Source) -> Parsed:
    pattern = rf"p\s+(edges?|col|sp)\s+{NUMBER}\s+{NUMBER}"
    line, (kind, n, m), start = header(source, "c", pattern, "p edge N M' or 'p sp N M")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header p {kind} {n} {m}")
    arcs = kind == "sp"
    table = scan(source, start, 2, comments=b"cn", lead=b"a" if arcs else b"e")
    if (table.widths > 2).any():
        source.notes.append("weights ignored")
    graph = counted_graph(source, table, int(n), int(m), base=1, width=None)
    return Parsed(graph, "merge" if arcs else "ask")
