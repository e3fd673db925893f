"""Tell a file's format from its name, or else from its content."""

import re
from itertools import islice
from pathlib import PurePath

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.integers import scan
from aux3ecc.formats.metis import read_metis
from aux3ecc.formats.source import Source

EXTENSIONS = {
    "in": [".in"],
    "edgelist": [".edgelist", ".edges", ".el", ".csv", ".tsv"],
    "metis": [".graph", ".metis"],
    "dimacs": [".dimacs", ".col", ".clq", ".gr"],
    "mtx": [".mtx", ".mm"],
    "graphml": [".graphml", ".xml"],
    "gml": [".gml"],
    "graph6": [".g6", ".s6", ".graph6", ".sparse6"],
    "nodelink": [".json"],
    "gfa": [".gfa", ".gfa1"],
}
# Openings that no other format has, so they outrank the name.
SIGNATURES = {
    "mtx": rb"(?i)\s*%%?MatrixMarket",
    "graphml": rb"\s*<(\?xml|!--|!DOCTYPE|graphml)",
    "graph6": rb">>(graph|sparse)6<<",
    "dimacs": rb"(c\b.*\n|\s)*+p[ \t]+[a-z]+[ \t]+[0-9]+[ \t]+[0-9]+",
}
OPENINGS = {
    "nodelink": rb'\s*(\{\s*["}]|\[\s*[\[{"])',
    "gml": rb'(#.*\n|\s|(Creator|Version)\s+("[^"]*"|\S+))*+graph\s*\[',
    "gfa": rb"(#.*\n|\s)*+(H\t\w\w:\w:|H\n|S\t\S+\t[*A-Za-z=.]+\s|L\t\S+\t[+-]\t)",
    "graph6": rb":?[?-~]+\s*$",
}


def detect_format(source: Source) -> str:
    head = source.data[: 1 << 18]
    for name, signature in SIGNATURES.items():
        if re.match(signature, head):
            return name
    if re.match(rb"\s*(strict\s+)?(di)?graph\b[^\n\[]*\{|(?i:\s*\*vertices\s)", head):
        source.fail(1, "DOT and Pajek files are not read; convert this to GraphML or an edge list")
    suffix = PurePath(source.name.lower().removesuffix(".gz")).suffix
    named = next((name for name, suffixes in EXTENSIONS.items() if suffix in suffixes), None)
    if named not in (None, "edgelist"):
        return str(named)
    if named is None:
        for name, opening in OPENINGS.items():
            # "S<tab>A<tab>B" opens a table as well as a GFA file, which has links too.
            if re.match(opening, head) and (name != "gfa" or _is_gfa(source)):
                return name
    options = source.options
    if options.header is not None or options.source is not None:
        return "edgelist"
    return _counted_format(source, named is not None) or "edgelist"


def _is_gfa(source: Source) -> bool:
    return all(re.match(r"[A-Z](\t|$)", text) for _, text, _ in islice(source.content("#"), 99))


def _counted_format(source: Source, named_edge_list: bool) -> str | None:
    """Decide whether a first line of integers counts the vertices and edges, or is an edge."""
    line, text, start = next(source.content("#%"), (1, "", 0))
    if not re.fullmatch(r"\s*[0-9]{1,30}([ \t]+[0-9]{1,30}){1,3}\s*", text):
        return None
    n, m, *more = map(int, text.split())
    second = re.match(rb"[0-9]{1,30}[ \t]+([0-9]{1,30})\s", source.data[start : start + 99])
    if not more and second and int(second[1]) > n and source.data.count(b"\n") > 2 * m + 1000:
        return None  # neither number fits, which spares most edge lists a second reading
    table = scan(source, start, 2, comments=b"#%", names=True)
    rows = table.widths[table.widths > 0]
    pairs = not more and (rows == 2).all()
    lines = np.count_nonzero(table.widths >= 0)
    if not named_edge_list and lines >= n - 1 and len(rows) <= n and rows.sum() >= 2 * m > 0:
        try:
            read_metis(Source(source.name, source.data))
        except InputError:
            pass
        else:
            if not pairs:
                return "metis"
            source.fail(line, "this may be METIS or an edge list; say which with --format")
    top = int(table.values.max(initial=-1))
    plain = not named_edge_list and source.data[:start].lstrip()[:1].isdigit()
    if more and len(rows) and (rows != len(more) + 2).all() and top <= n:
        source.fail(line, "this looks like a header; say --format metis, or --header to skip it")
    if more:
        return None
    exact = len(rows) == m and table.stopped is None
    if exact and top < n and plain and pairs:
        source.notes.append("(--format edgelist would read the header as an edge)")
        return "in"
    if exact and top < n and not len(rows):
        return "in" if plain else None
    # An edge whose first vertex exceeds all others is more likely the header of a damaged file.
    suspect = top < n and n > 1 and (len(rows) < m or source.name == "stdin")
    if (exact and top <= n) or (plain and suspect and (table.stopped is None or len(rows))):
        doubt = "" if exact else f", which the {len(rows):,} whole lines after it do not match"
        source.fail(
            line,
            f"cannot tell if '{n} {m}' is an edge or an N M header{doubt}; say --format in, "
            "--format edgelist, or --header to skip the line",
        )
    if exact or top < n:
        source.notes.append(f"line {line} is taken as an edge: the rest does not fit it as N M")
    return None
