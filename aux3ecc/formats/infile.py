"""The .in format of programming contests: `N M`, then M lines `u v`."""

from aux3ecc.formats.counts import NUMBER, counted_graph, header
from aux3ecc.formats.integers import scan
from aux3ecc.formats.source import Parsed, Source


def read_in(source: Source) -> Parsed:
    line, (n, m), start = header(source, "", rf"{NUMBER}\s+{NUMBER}", "N M")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header N M = {n} {m}")
    table = scan(source, start, 2)
    widths = table.widths[table.widths > 0]
    # A third field on every line is a weight.
    width = 3 if len(widths) and widths[0] == 3 else 2
    base = int(len(widths) > 0 and table.values.min() > 0 and table.values.max() == int(n))
    source.notes += ["weights ignored"] * (width == 3) + ["the vertices are 1..N"] * base
    return Parsed(counted_graph(source, table, int(n), int(m), base, width))
