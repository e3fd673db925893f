"""Run the kernel on a graph, and have its answer checked."""

import logging
from typing import Any

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.engine import kernel
from aux3ecc.engine.hearing import hear_own
from aux3ecc.engine.prover import SearchTree, prove
from aux3ecc.graph import Graph, as_graph
from aux3ecc.judges import certificate as checker
from aux3ecc.native import runner
from aux3ecc.result import Decomposition
from aux3ecc.support.arrays import Ints, require_range

log = logging.getLogger("aux3ecc")

DRAWS = 4  # of tags: a true answer fails one only if two random 64-bit tags collide


def decompose(
    graph: Any, n: int | None = None, certify: bool = True, *, oracles: bool = False
) -> Decomposition:
    """Split an undirected multigraph into 3-edge-connected components and auxiliary subgraphs.

    Parameters
    ----------
    graph : pairs, (m, 2) array, NetworkX Graph or MultiGraph, SciPy sparse matrix, or Graph
        Pairs may hold any hashable vertices. An array holds vertex numbers. A sparse matrix must
        be symmetric or triangular, and each non-zero entry is one edge.
    n : int, optional
        Makes the vertices 0..n-1, so that some can be isolated. For an array the default is
        one more than its largest entry.
    certify : bool
        Whether to prove the answer to an independent checker before returning it.
    oracles : bool
        Whether the max-flow, cut, z3 and other oracles judge it too; see `result.oracles`.

    Raises
    ------
    InputError
        If `graph` is directed, misshapen, out of range or too large.
    InternalError
        If the answer fails its check. The message says where the input was saved.

    Examples
    --------
    >>> result = decompose([("a", "b"), ("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> result
    <Decomposition: components=3 auxiliary_edges=1 bridges=1 cycles=1 certified=True>
    >>> result.labels.tolist()
    [0, 0, 1, 2]
    >>> result.component(0).auxiliary_edges
    [('a', 'b')]
    """
    result = solve(as_graph(graph, n), certify)
    if oracles:
        hear_own(result)
    return result


def solve(graph: Graph, certify: bool = True) -> Decomposition:
    """`decompose`, for a graph that is known to be in range."""
    return decomposed(graph, certify)[0]


def decomposed(graph: Graph, certify: bool) -> tuple[Decomposition, SearchTree]:
    log.info("decomposing")
    with as_internal_error(graph, "the search"):
        arrays, tree = search(graph)
    if not certify:
        return Decomposition(graph, arrays, certified=False), tree
    log.info("certifying")
    for seed in range(DRAWS):
        with as_internal_error(graph, "the prover"):
            certificate = arrays | prove(graph.edges, tree, seed)
        reason = checker.flaw(graph.n, graph.edges, certificate) or _misnumbered(arrays["labels"])
        if reason is None:
            return Decomposition(graph, certificate, certified=True), tree
    raise internal_error(graph, f"the answer failed its check ({reason})")


def _misnumbered(labels: Ints) -> str | None:
    """A certificate may number its components in any order, but a result promises one."""
    highest_so_far = np.maximum.accumulate(labels)
    if labels[:1].any() or (np.diff(highest_so_far) > 1).any():
        return "the components are not numbered in the order of their first vertex"
    return None


def search(graph: Graph) -> tuple[dict[str, Ints], SearchTree]:
    """The kernel's steps in turn. Buffers fit the worst case; unused pages cost nothing."""
    n, ends = graph.n, graph.edges.reshape(-1)
    work = n + len(graph.edges)

    first, adjacency = adjacency_of(n, ends, work)
    dfs, node = np.zeros(n, np.int32), np.zeros((n + 1, 6), np.int32)
    runner(kernel.absorb_eject, work)(first, adjacency, dfs, node, _buffer(n, 4))
    del first, adjacency

    tree = SearchTree(dfs, _buffer(n), _buffer(n))
    bridges, cycles, starts = _buffer(n), _buffer(2 * n), _buffer(n + 1)
    n_bridges, n_cycles = runner(kernel.read_cactus, work)(
        node, tree.entry, tree.end, bridges, cycles, starts
    )
    starts, cycles = starts[: n_cycles + 1], cycles[: starts[n_cycles]]
    labels, tops = _buffer(n), _buffer(n)
    require_range(dfs, 1, n + 1, "preorder numbers")
    n_components = runner(kernel.label_components, work)(dfs, node, labels, tops)
    del node

    auxiliary, cuts = _buffer(len(cycles), 2), _buffer(len(cycles), 2)
    require_range(cycles, 0, len(ends), "the arcs of cycles")
    require_range(starts, 0, len(cycles) + 1, "the starts of cycles")
    n_auxiliary = runner(kernel.join_cuts, work)(ends, cycles, starts, auxiliary, cuts)
    return {
        "labels": labels,
        "levels": tops[:n_components],
        "bridge_arcs": bridges[:n_bridges],
        "cycle_arcs": cycles,
        "cycle_starts": starts,
        "auxiliary_edges": auxiliary[:n_auxiliary],
        "auxiliary_cuts": cuts[:n_auxiliary],
    }, tree


def adjacency_of(n: int, ends: Ints, work: int) -> tuple[Ints, Ints]:
    """The arrays `first` and `adjacency` that kernel.py describes, for a flat array of edges."""
    require_range(ends, 0, n, "the ends of edges")
    first, adjacency = np.zeros(n + 1, np.int32), _buffer(len(ends), 3)
    runner(kernel.build_adjacency, work)(ends, first, adjacency)
    return first, adjacency


def _buffer(*shape: int) -> Ints:
    return np.empty(shape, np.int32)
