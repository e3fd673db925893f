"""Build the graph of a file that declares each node with an id, and then joins the ids by edges.

GraphML, GEXF, GML and node-link JSON are of this kind. NetworkX's readers are not used for them:
they refuse or merge parallel edges that a file does not announce, and they add nodes that an edge
only mentions.
"""

from collections.abc import Hashable, Sequence

import numpy as np

from aux3ecc.formats.options import Parsed, Reciprocal
from aux3ecc.formats.source import Source
from aux3ecc.graph import from_numbers, from_pairs

# These are plain tuples because a file may have millions. The line is None where it is not known.
Nodes = list[tuple[int | None, Hashable]]  # line, id
Edges = list[tuple[int | None, Hashable, Hashable]]  # line, id of the source, id of the target


def graph_of_ids(
    source: Source,
    nodes: Nodes,
    edges: Edges,
    reciprocal: Reciprocal,
    notes: Sequence[str] = (),
    names: Sequence[Hashable] | None = None,
) -> Parsed:
    """Return the graph, with its vertices in the order of `nodes`.

    They are named by their ids, unless `names` gives each another name. The file is refused if it
    declares an id twice, or uses one that it does not declare.
    """
    number_of: dict[Hashable, int] = {}
    for number, (line, node) in enumerate(nodes):
        if number_of.setdefault(node, number) != number:
            source.refuse(line, f"node {node!r:.60} is declared twice; give each node its own id")
    ends = np.array([number_of.get(node, -1) for _, u, v in edges for node in (u, v)], np.int32)
    if ends.min(initial=0) < 0:
        edge, side = divmod(int(ends.argmin()), 2)
        line, *ids = edges[edge]
        source.refuse(
            line,
            f"edge {edge + 1} names node {ids[side]!r:.60}, which is not declared; "
            "declare it, or correct the edge",
        )
    graph = from_numbers(
        ends.reshape(-1, 2), len(nodes), from_pairs((), names or number_of).vertices
    )
    return Parsed(
        graph, [*notes, "weights and other attributes ignored"], reciprocal, declared=True
    )
