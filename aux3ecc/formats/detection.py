"""The formats, and how a file shows which one it is in.

A *signature* is a regular expression for the start of a file, which no other format matches. A file
with a signature is in that format, and one without it in that of its extension. Anything else is a
table, and `tables/` refuses what is not one.
"""

import re
from importlib import import_module
from typing import NamedTuple

from aux3ecc.formats.integers import scan
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import Source
from aux3ecc.support.text import option

NPY_MAGIC = b"\x93NUMPY"
TABLE_FORMATS = ("edgelist", "csv", "tsv", "matrix")
HEAD_BYTES = 1 << 16  # how much of the text the signatures are matched against


class Format(NamedTuple):
    title: str  # what the summary and messages call it
    reader: str  # the module within `aux3ecc.formats`, and the function
    extensions: str = ""
    signature: bytes | None = None

    def read(self, source: Source, options: Options) -> Parsed:
        """Run the reader. It is imported only now, to keep start-up short."""
        module, _, function = f"aux3ecc.formats.{self.reader}".rpartition(".")
        parsed: Parsed = getattr(import_module(module), function)(source, options)
        return parsed


# An XML document up to the name of its root: declarations, comments, `<` and a namespace prefix.
_XML = rb"\s*+(<\?[^>]*+>\s*+|<!--(?s:.*?)-->\s*+|<!DOCTYPE[^>]*+>\s*+)*+<(\w+:)?"
_COMMENTS = rb"(#.*+\n|\s)*+"

# The one form of UCINET's DL that is read, up to its first edge. The group is N.
DL_HEADER = (
    rb"(?i)\s*dl[\s,]+n\s*=\s*([0-9]{1,30})[\s,]+format\s*=\s*(?:edgelist1|el1)\s+"
    rb"(?:labels:(?s:.*?))?data:[ \t]*\n"
)
# A dash without an arrowhead needs spaces round it, since names may have hyphens.
ARROW = r"<?[-=]{1,2}>|(?<=\s)--?(?=\s)|→|↔"


def _each_line(pattern: bytes) -> bytes:
    """The signature of a format in which every line has this form."""
    return rb"(%b(%b)[ \t]*+\n)++%b\Z" % (_COMMENTS, pattern, _COMMENTS)


# The keys are the values of the option `format`. Of two signatures that match, the earlier wins.
FORMATS = {
    "in": Format("N M, then edges", "readers.counted.read_in", ".in"),
    "edgelist": Format("edge list", "tables.read_text_table"),
    "csv": Format("edge list", "tables.read_text_table", ".csv .tsv .edges .edgelist .el"),
    "tsv": Format("edge list", "tables.read_text_table"),
    "matrix": Format("adjacency matrix", "tables.read_text_table"),
    "edgeindex": Format("an edge in each column", "readers.arrays.read_edge_index"),
    "npy": Format("NumPy array", "readers.arrays.read_npy"),
    "metis": Format("METIS", "readers.metis.read_metis", ".graph .metis"),
    "dimacs": Format(
        "DIMACS",
        "readers.counted.read_dimacs",
        ".dimacs .col .clq .gr",
        rb"(c\b.*+\n|\s)*+p[ \t]+[A-Za-z][\w-]*[ \t]+[0-9]+[ \t]+[0-9]+",
    ),
    "steinlib": Format(
        "SteinLib",
        "readers.counted.read_steinlib",
        ".stp",
        rb"(?i)\s*(33D32945|SECTION[ \t]+(Graph|Comment)\s*\n)",
    ),
    "mtx": Format(
        "Matrix Market", "readers.counted.read_mtx", ".mtx .mm", rb"(?i)\s*%%?MatrixMarket"
    ),
    "dl": Format("UCINET DL", "readers.counted.read_dl", "", DL_HEADER),
    # No extension is listed, since many a .net file is a plain edge list.
    "pajek": Format(
        "Pajek", "readers.pajek.read_pajek", "", rb"(?i)(.*+\n)*?[ \t]*+\*vertices[ \t]+[0-9]"
    ),
    "tntp": Format(
        "TNTP",
        "readers.lists.read_tntp",
        ".tntp",
        rb"(\s|[~<].*+\n)*?<(NUMBER OF \w+|END OF METADATA)>",
    ),
    "gexf": Format("GEXF", "readers.xml.read_gexf", ".gexf", _XML + rb"gexf[\s>]"),
    "graphml": Format(
        "GraphML", "readers.xml.read_graphml", ".graphml .xml", _XML + rb"graphml[\s>]"
    ),
    "gml": Format(
        "GML",
        "readers.gml.read_gml",
        ".gml",
        rb'(#.*+\n|\s|(Creator|Version)\s+("[^"]*"|\S+))*+graph\s*\[',
    ),
    "dot": Format(
        "DOT",
        "readers.dot.read_dot",
        ".dot .gv",
        rb"(?i)(\s|//.*+\n|#.*+\n|/\*(?s:.*?)\*/)*+"  # comments
        rb"""(strict\s+)?(di)?graph\b\s*+("[^"]*"|[^\s\[{]*)\s*\{"""  # graph NAME {
        rb"(?!['}].*\n.*\{)",  # but not the line `graph b {}` of a NetworkX edge list
    ),
    "matpower": Format(
        "MATPOWER",
        "readers.matpower.read_matpower",
        ".m",
        rb"(%.*+\n|\s)*+(function\s.*=|mpc\.\w+\s*=)",
    ),
    "epanet": Format(
        "EPANET", "readers.epanet.read_epanet", ".inp", rb"(?i)(;.*+\n|\s)*+\[(title|junctions)\]"
    ),
    "geojson": Format(
        "GeoJSON",
        "readers.geojson.read_geojson",
        ".geojson",
        rb'\s*\{[^\[]*("type":\s*"FeatureCollection"|"features":[\s\[{]*"geometry")',
    ),
    "nodelink": Format(
        "JSON",
        "readers.nodelink.read_json",
        ".json .cyjs .jsonl .ndjson",
        rb"""\s*+(\{\s*+["}]|\[\s*+([\[{]\s*+[^'(]|["\]]))|""" + _each_line(rb"\[[^'(\n]*\]"),
    ),
    "d3": Format("JSON", "readers.nodelink.read_json"),
    "gfa": Format(
        "GFA 1",
        "readers.gfa.read_gfa",
        ".gfa .gfa1",
        _COMMENTS + rb"(H\t\w\w:\w:|(H\n)?S\t\S+\t[*ACGTNacgtn]+\s(?s:.*)\nL\t\S+\t[+-]\t)",
    ),
    "graph6": Format(
        "graph6 or sparse6",
        "readers.graph6.read_graph6",
        ".g6 .s6 .graph6 .sparse6",
        rb">>(graph|sparse)6<<|:?[?-~]++\s*+\Z",
    ),
    "sparse6": Format("graph6 or sparse6", "readers.graph6.read_graph6"),
    "sif": Format("SIF", "readers.lists.read_sif", ".sif"),
    "adjlist": Format(
        "adjacency list",
        "readers.lists.read_adjacency_list",
        ".adjlist .adj",
        rb"#.*\n# GMT .*\n#|" + _each_line(rb"[^\s:,;]++ *:( .*+)?"),  # NetworkX's, or `a: b c`
    ),
    "arrows": Format(
        "names joined by arrows",
        "readers.lists.read_arrows",
        "",
        # In `a b - 7`, the dash is more likely the third column of a table.
        _each_line(rb"(?!\S++ \S++ - )[^\t\n,;|]+?(%b)[^\t\n|]++" % ARROW.encode()),
    ),
    "tuples": Format(
        "Python pairs",
        "readers.arrays.read_tuples",
        "",
        # `(0, 0) (0, 1)`, with no comma in the middle, is an edge between two tuples.
        _each_line(rb"(?!.*[)\]][ \t]+[(\[])[\[{]*[(\[][^,\n]*+,.*[)\]}],?|[\[\]]"),
    ),
}

# The files that hold tables, but are not text.
CONTAINERS = {"zip": rb"PK\x03\x04", "xls": rb"\xd0\xcf\x11\xe0", "parquet": rb"PAR1\x15"}


class Foreign(NamedTuple):
    """A format that is not read. Some would pass for a table, and give a wrong graph."""

    title: str
    extensions: str
    signature: bytes
    remedy: str = "export its edges as CSV or GraphML"


_UNPACK = "unpack it first"
_FOREIGN_BINARY = [
    Foreign("HDF5 or NetCDF", "", rb"\x89HDF|CDF[\x01\x02]"),
    Foreign("an Arrow file", "", rb"ARROW1|FEA1", "save it as Parquet or CSV"),
    Foreign("SQLite or a GeoPackage", "", rb"SQLite format 3"),
    Foreign("a shapefile", "", rb"\0\0\x27\x0a"),
    Foreign("a pickle", "", rb"\x80[\x02-\x05]"),
    Foreign("a MATLAB file", "", rb"MATLAB \d"),
    Foreign("R data", "", rb"RDX\d|X\n\0\0\0"),
    Foreign("a PDF or a picture", "", rb"%PDF-|\x89PNG|\xff\xd8\xff"),
    Foreign("7z, RAR or LZ4 data", "", rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18", _UNPACK),
]
_FOREIGN_TEXT = [
    Foreign("XGMML", ".xgmml", _XML + rb"graph[\s>]"),
    Foreign("GXL, HTML, KML or SVG", ".gxl .html", rb"(?i)" + _XML + rb"(gxl|html|kml|svg)[\s>]"),
    Foreign("OpenStreetMap XML", ".osm", _XML + rb"osm[\s>]", "save it with OSMnx as GraphML"),
    Foreign("RDF", ".nt .ttl .rdf", _COMMENTS + rb"(@prefix\s|<\S+> <\S+> .* \.\n)"),
    Foreign(
        "pandapower's JSON",
        "",
        rb'\s*\{\s*"_module":\s*"pandapower',
        "save net.line and net.trafo with to_csv, and read them together",
    ),
    Foreign("PSS/E's RAW", "", rb"(?i)(.*+\n)*? *0 */ *end of bus data"),
    Foreign("GDF", ".gdf", rb"(?i)\s*nodedef>"),
    Foreign("LEDA", ".gw .lgr", _COMMENTS + rb"LEDA\.GRAPH"),
    Foreign("this form of UCINET's DL, or VNA", ".vna", rb"(?i)\s*(dl\s+n[rm]?\s*=|\*node data)"),
    Foreign("Tulip's TLP", ".tlp", rb"\s*\(tlp\b"),
    Foreign("TSPLIB", ".tsp .hcp", rb"\s*NAME\s*:.*\n(.*\n){0,5}DIMENSION\s*:"),
    Foreign("Mermaid", ".mmd", rb"\s*(graph|flowchart) (TD|TB|LR|RL|BT);?\n"),
    Foreign("Markdown", "", rb"(.*+\n){1,20}?\|? *+:?--+:? *\|"),  # the rule under a header
    Foreign("YAML", ".yaml .yml", rb"(---\n)?(nodes|edges):\n"),
    Foreign("LGL", ".lgl", rb"# \S+\n([^#\s]\S*( [0-9.]+)?\n)+# \S+\n[^#\s]\S*\n"),
    Foreign("TGF", ".tgf", rb"([0-9]+ [^\W\d].*\n)+#\s*\n[0-9]+ [0-9]+"),
    Foreign("GFA 2", ".gfa2", rb"(H.*\n)*S\t\S+\t[0-9]+\t[*A-Za-z]+\s", "convert it to GFA 1"),
    Foreign("GFA with spaces", "", rb"H +VN:Z:", "put tabs between its fields"),
]


def container_of(source: Source) -> str | None:
    """Return a key of CONTAINERS, or None if the file is none of them."""
    return next((kind for kind, magic in CONTAINERS.items() if re.match(magic, source.raw)), None)


def detect_format(source: Source, options: Options) -> str:
    """Return the key in FORMATS of the file's format, or refuse a foreign one."""
    if options.format not in (None, *TABLE_FORMATS):
        return str(options.format)
    if source.raw.startswith(NPY_MAGIC):
        return "npy"
    if not source.raw[:8].isascii() or not source.raw[:1].isdigit():  # It may be binary.
        _refuse_foreign(source, _FOREIGN_BINARY, source.raw[:HEAD_BYTES])
    extensions = (name for name, f in FORMATS.items() if source.suffix in f.extensions.split())
    by_extension = next(extensions, None)
    # No signature starts with two integers, so the commonest files need not wait for them.
    if counts := re.match(rb"\s*([0-9]{1,18})[ \t,;]+([0-9]{1,18}) *\n", source.data):
        if format := options.format or by_extension:
            return format
        n, m = map(int, counts.groups())
        may_be_in = not options.columns and options.header is None
        return "in" if may_be_in and _counts_the_lines(source, n, m) else "csv"

    head = _whole_lines(source.data)
    signatures = (
        name for name, f in FORMATS.items() if f.signature and re.match(f.signature, head)
    )
    by_signature = next(signatures, None)
    if options.format:  # It says which kind of table this is, and not what holds the table.
        return by_signature if by_signature in ("nodelink", "tuples") else options.format
    format = by_signature or by_extension or "csv"
    if options.source is not None and format in ("csv", "sif", "adjlist", "arrows"):
        return "csv"  # A user who names the columns knows that the file is a table.
    if format != "dl":
        _refuse_foreign(source, _FOREIGN_TEXT, head)
    return format


def _counts_the_lines(source: Source, n: int, m: int) -> bool:
    """Whether the first line `N M` fits the lines below it, and is out of place as an edge."""
    first_ends = re.findall(rb"\n([0-9]{1,18})\b", source.data[:1000])
    if any(int(end) > n for end in first_ends) or not m <= source.data.count(b"\n") <= 2 * m + 9:
        return False  # This spares most edge lists the scan.
    table = scan(source, keep=2, names=True)
    ends = table.values[2:]
    if table.stopped is not None or len(table.row_widths()) != 1 + m:
        return False
    return bool(ends.max(initial=-1) < n or (ends.max() == n < m and ends.min() > 0))


def _whole_lines(data: bytes) -> bytes:
    """The start of the text, cut at a line end if it has one."""
    if len(data) <= HEAD_BYTES:
        return data + b"\n"
    return data[: data.rfind(b"\n", 0, HEAD_BYTES) + 1 or HEAD_BYTES]


def _refuse_foreign(source: Source, formats: list[Foreign], head: bytes) -> None:
    for title, extensions, signature, remedy in formats:
        if source.suffix in extensions.split() or re.match(signature, head):
            source.refuse(
                1,
                f"this seems to be {title}, which is not read; {remedy}, "
                f"or if it is something else, name its format with {option('format')}",
            )
