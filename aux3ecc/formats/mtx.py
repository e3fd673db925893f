"""Matrix Market."""

from aux3ecc.formats.counts import NUMBER, counted_graph, header
from aux3ecc.formats.integers import scan
from aux3ecc.formats.source import Parsed, Source


def read_matrix_market(source: Source) -> Parsed:
    widths = {"pattern": 2, "integer": 3, "real": 3, "double": 3, "complex": 4}
    pattern = (
        rf"(?i)%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+({'|'.join(widths)})"
        r"\s+(general|symmetric|skew-symmetric|hermitian)"
    )
    line, banner, _ = header(source, "", pattern, "%%MatrixMarket matrix coordinate TYPE SYMMETRY")
    layout, kind, symmetry = map(str.lower, banner)
    if layout == "array":
        source.fail(line, "this is a dense array; write the matrix in coordinate form")
    pattern = rf"{NUMBER}\s+{NUMBER}\s+{NUMBER}"
    line, (n, columns, m), start = header(source, "%", pattern, "ROWS COLUMNS ENTRIES")
    if int(n) != int(columns):
        source.fail(line, f"an adjacency matrix must be square, not {n} by {columns}")
    source.check_size(line, int(n), int(m))
    source.notes.append(f"line {line} is the header {n} {n} {m}; {symmetry}")
    if kind != "pattern":
        source.notes.append("weights ignored: every stored entry counts, zeros too")
    table = scan(source, start, 2, comments=b"%")
    graph = counted_graph(source, table, int(n), int(m), base=1, width=widths[kind])
    # A symmetric file stores one triangle. If it holds both, its entries still mean arcs.
    lower = symmetry != "general" and (graph.edges[:, 0] >= graph.edges[:, 1]).all()
    return Parsed(graph, "keep" if lower else "merge")
