"""graph6 and sparse6, the formats of nauty, which NetworkX decodes. `Bw` is a triangle."""

import re
from importlib import import_module

import numpy as np

from aux3ecc.formats.options import SECOND_GRAPH, Options, Parsed
from aux3ecc.formats.source import Source
from aux3ecc.graph import from_numbers

FIRST_CHARACTER = ord("?")  # It stands for 0.


def read_graph6(source: Source, _options: Options) -> Parsed:
    """Read the file's one graph, in either format. Its vertices are 0..n-1."""
    graphs = re.sub(rb">>(graph|sparse)6<<", b"", source.data).split()
    if len(graphs) > 1:
        source.refuse(source.line_at(source.data.rindex(graphs[1])), SECOND_GRAPH)
    if not graphs or not re.fullmatch(rb":?[?-~]+", graphs[0]):
        source.refuse(1, "this is neither graph6 nor sparse6")
    nx = import_module("networkx")  # Its type stubs do not cover these functions.
    is_sparse = graphs[0].startswith(b":")
    with source.refusing_damage("graph"):
        # A few characters can state a billion vertices, and NetworkX would build them all.
        codes = [character - FIRST_CHARACTER for character in graphs[0].lstrip(b":")[:8]]
        n = nx.readwrite.graph6.data_to_n(codes)[0]
        source.check_expanded_edges(n)
        graph = (nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes)(graphs[0])
    # Both formats list the edges by their larger end.
    edges = [
        (u, v)
        for v in graph
        for u in graph[v]
        if u <= v
        for _ in range(graph.number_of_edges(u, v))
    ]
    return Parsed(
        from_numbers(np.array(edges, np.int64), n), ["sparse6" if is_sparse else "graph6"]
    )
