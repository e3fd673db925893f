"""The .in format of programming contests: `N M`, then M lines `u v`."""

from aux3ecc.formats.counts import NUMBER, counted_graph, header
from aux3ecc.formats.integers import scan
from aux3ecc.formats.source import Parsed, Source


def read_in(source: Source) -> Parsed:
    line, (n, m), start = header(source, "", rf"{NUMBER}\s+{NUMBER}", "N M")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header N M = {n} {m}")
    table = scan(source, start)
    return Parsed(counted_graph(source, table, int(n), int(m), base=0, width=2))
