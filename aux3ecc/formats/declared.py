"""Shared by the formats that declare nodes and then join them.

NetworkX's readers are not used: they refuse or merge parallel edges that a file does not declare
or that share a key, and add nodes that an edge only mentions.
"""

from collections.abc import Hashable

import numpy as np

from aux3ecc.formats.source import Parsed, Source
from aux3ecc.graph import from_pairs, numbered

Nodes = list[tuple[int | None, Hashable]]  # line, id
Edges = list[tuple[int | None, Hashable, Hashable]]  # line, source, target


def declared_graph(
    source: Source, nodes: Nodes, edges: Edges, directed: bool, names: list[Hashable] | None = None
) -> Parsed:
    number: dict[Hashable, int] = {}
    for line, node in nodes:
        if node in number:
            source.fail(line, f"node {node!r:.60} is declared twice")
        number[node] = len(number)
    for i, (line, *ends) in enumerate(edges):
        for node in ends:
            if node not in number:
                source.fail(line, f"edge {i + 1} names node {node!r:.60}, which is not declared")
    pairs = np.array([(number[u], number[v]) for _, u, v in edges], np.int32)
    source.notes.append("weights and other attributes ignored")
    vertices = from_pairs((), names or number).vertices
    return Parsed(numbered(pairs, len(nodes), vertices), "ask" if directed else "keep")
