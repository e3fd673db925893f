"""Read graph files. A reader is a function from Source to Parsed, with one entry in READERS."""

from importlib import import_module

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.detection import detect_format
from aux3ecc.formats.source import Options, Parsed, Source, load
from aux3ecc.graph import Graph
from aux3ecc.support.arrays import Ints, pair_keys, sorted_pairs
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import counted

# Format name: description, module, function. Modules load on demand, to keep start-up short.
READERS = {
    "in": ("N M, then edges", "infile", "read_in"),
    "edgelist": ("edge list", "edgelist", "read_edge_list"),
    "csv": ("edge list", "edgelist", "read_edge_list"),
    "tsv": ("edge list", "edgelist", "read_edge_list"),
    "metis": ("METIS", "metis", "read_metis"),
    "dimacs": ("DIMACS", "dimacs", "read_dimacs"),
    "mtx": ("Matrix Market", "mtx", "read_matrix_market"),
    "graphml": ("GraphML", "graphml", "read_graphml"),
    "gml": ("GML", "gml", "read_gml"),
    "nodelink": ("node-link JSON", "nodelink", "read_node_link"),
    "graph6": ("graph6 or sparse6", "graph6", "read_graph6"),
    "sparse6": ("graph6 or sparse6", "graph6", "read_graph6"),
    "gfa": ("GFA 1", "gfa", "read_gfa"),
}


def read(
    path: StrPath,
    format: str | None = None,
    *,
    reciprocal: str | None = None,
    gfa: str = "sides",
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph file, gzipped or not, for `decompose` or `verify`.

    Parameters
    ----------
    path : path
        `-` is stdin.
    format : str, optional
        in, edgelist (or csv, tsv), metis, dimacs, mtx, graphml, gml, nodelink, graph6, sparse6 or
        gfa. By default it is told from the extension or the content.
    reciprocal : {"keep", "merge"}, optional
        Whether u-v beside v-u is two edges or one. The default depends on the format.
    gfa : {"sides", "segments"}
        Whether the vertices of a GFA file are glued segment sides, or the segments.
    header : bool, optional
        Whether an edge list starts with a header row, where that cannot be told.
    source, target : str or int, optional
        The columns of an edge list that hold the two ends: names, or positions from 1.
    encoding : str, optional
        For text that is not UTF-8, UTF-16 or Windows-1252.

    Raises
    ------
    InputError
        With the file, line and cause, if the file is damaged, ambiguous or too large.
    """
    for option, value, choices in (
        ("format", format, (None, *READERS)),
        ("reciprocal", reciprocal, (None, "keep", "merge")),
        ("gfa", gfa, ("sides", "segments")),
    ):
        if value not in choices:
            raise InputError(f"{option} is {value!r}; use {', '.join(filter(None, choices))}")
    if (source is None) != (target is None) or (source is not None and source == target):
        raise InputError("give source and target together, as two different columns")
    if any(isinstance(column, int) and column < 1 for column in (source, target)):
        raise InputError("columns are numbered from 1")
    return parse(load(path, Options(gfa, header, source, target, encoding)), format, reciprocal)


def parse(source: Source, format: str | None = None, reciprocal: str | None = None) -> Graph:
    title, module, function = READERS[format or detect_format(source)]
    if module != "edgelist" and (source.options.source or source.options.header is not None):
        source.fail(None, f"header and column options are for edge lists, and this is {title}")
    parsed: Parsed = getattr(import_module(f"{__name__}.{module}"), function)(source)
    graph, edges = parsed.graph, parsed.graph.edges
    if parsed.reciprocal != "keep" or reciprocal == "merge":
        edges = _undirect(source, graph, reciprocal or parsed.reciprocal)
        edges.flags.writeable = False
    return Graph(graph.n, edges, graph.names, (title, *source.notes))


def _undirect(source: Source, graph: Graph, policy: str) -> Ints:
    """Settle the pairs that are listed in both directions."""
    edges = graph.edges
    order = sorted_pairs(edges, graph.n)
    ordered = edges.take(order, axis=0)
    starts = np.flatnonzero(np.diff(pair_keys(ordered), prepend=-1))
    up, down = ordered[:, 0] < ordered[:, 1], ordered[:, 0] > ordered[:, 1]
    ups, downs = (np.add.reduceat(way, starts, dtype=np.int32) for way in (up, down))
    both = np.count_nonzero((ups > 0) & (downs > 0))
    if not both:
        source.notes.append("directions ignored")
        return edges
    if policy == "ask" and both == np.count_nonzero(ups + downs):
        source.fail(
            None,
            "every pair is listed in both directions, so each may be one edge or two; "
            "say --reciprocal keep|merge",
        )
    pairs = f"directions ignored; {counted(int(both), 'pair')} listed in both directions"
    if policy != "merge":
        source.notes.append(f"{pairs} kept as parallel edges (see --reciprocal)")
        return edges
    source.notes.append(f"{pairs} merged")
    # Each arc cancels against one reverse arc, so the commoner direction gives the count.
    upward = np.repeat(ups >= downs, np.diff(starts, append=len(edges)))
    kept = np.ones(len(edges), bool)
    kept[order[np.where(upward, down, up)]] = False
    return edges[kept]
