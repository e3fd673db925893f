"""Run Tsin's search: allocate the arrays, check their ranges, and call the kernels in turn.

kernel.py explains the algorithm and its tables. Nothing that is returned here has been checked.
"""

from typing import NamedTuple

import numpy as np

from aux3ecc.engine.three import kernel
from aux3ecc.graph import Graph
from aux3ecc.native import runner
from aux3ecc.support.array_types import (
    AnyArray,
    Arcs,
    Certificate,
    EdgeIds,
    Indices,
    Offsets,
    VertexPairs,
    Vertices,
)
from aux3ecc.support.arrays import require_range


class SearchTree(NamedTuple):
    """The depth-first forest of the search, with what it has absorbed and ejected."""

    dfs: Indices  # for each vertex, its preorder number, from 1
    node_table: kernel.NodeTable


def search(graph: Graph) -> SearchTree:
    """Search the graph. `read_answer` and prover.py each make a part of a certificate from that."""
    n, work = graph.n, graph.n + len(graph.edges)
    first, adjacency = adjacency_of(n, graph.edges.reshape(-1), work)
    dfs, node_table = np.zeros(n, np.int32), np.zeros((n + 1, kernel.NODE_COLUMNS), np.int32)
    stack = _buffer(n, kernel.STACK_COLUMNS)
    runner(kernel.absorb_eject, work)(first, adjacency, dfs, node_table, stack)
    require_range(dfs, 1, n + 1, "preorder numbers")
    return SearchTree(dfs, node_table)


def read_answer(graph: Graph, tree: SearchTree) -> Certificate:
    """Return the 3-edge-connected components with their cactus. A tree can be read only once.

    The answer comes as the fields of a certificate (docs/certificate.md). Only `forest` and `tags`
    are missing, which prover.py makes. That may run at the same time, since it reads no column of
    the table that is changed here.
    """
    n, ends, work = graph.n, graph.edges.reshape(-1), graph.n + len(graph.edges)
    dfs, node_table = tree

    # A cactus has fewer than n bridges, fewer than n cycles, and fewer than 2n edges.
    bridges, cycles, starts = _buffer(n), _buffer(2 * n), _buffer(n + 1)
    n_bridges, n_cycles = runner(kernel.read_cactus, work)(node_table, bridges, cycles, starts)
    starts, cycles = starts[: n_cycles + 1], cycles[: starts[n_cycles]]

    # A component's level is the preorder number of its first vertex in the search. So the levels
    # rise away from the root, as the checker requires.
    labels, levels = _buffer(n), _buffer(n)
    n_components = runner(kernel.label_components, work)(dfs, node_table, labels, levels)

    auxiliary_edges, auxiliary_cuts = _auxiliary_edges(ends, cycles, starts, work)
    return {
        "labels": labels,
        "levels": levels[:n_components],
        "bridge_arcs": bridges[:n_bridges],
        "cycle_arcs": cycles,
        "cycle_starts": starts,
        "auxiliary_edges": auxiliary_edges,
        "auxiliary_cuts": auxiliary_cuts,
    }


def adjacency_of(n: int, ends: Vertices, work: int) -> tuple[Offsets, kernel.Adjacency]:
    """Return `first` and `adjacency`, as kernel.py describes them, for a flattened list of edges.

    `work` is the size of the caller's whole job, by which `runner` decides whether to compile.
    """
    require_range(ends, 0, n, "the ends of edges")
    first, adjacency = np.zeros(n + 1, np.int32), _buffer(len(ends), kernel.ADJACENCY_COLUMNS)
    runner(kernel.build_adjacency, work)(ends, first, adjacency)
    return first, adjacency


def _auxiliary_edges(
    ends: Vertices, cycles: Arcs, starts: Offsets, work: int
) -> tuple[VertexPairs, EdgeIds]:
    """Return the auxiliary edges that the cactus's cycles imply, and the 2-cut behind each."""
    auxiliary, cuts = _buffer(len(cycles), 2), _buffer(len(cycles), 2)
    require_range(cycles, 0, len(ends), "the arcs of cycles")
    require_range(starts, 0, len(cycles) + 1, "the starts of cycles")
    count = runner(kernel.join_cuts, work)(ends, cycles, starts, auxiliary, cuts)
    return auxiliary[:count], cuts[:count]


def _buffer(*shape: int) -> AnyArray:
    """An array for a kernel to fill. It can fit the worst case, since unused pages cost nothing."""
    return np.empty(shape, np.int32)
