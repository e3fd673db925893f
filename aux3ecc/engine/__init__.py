"""The engine: a graph goes in, and a result comes out that a checker has accepted.

A result is made in three steps. A *search* finds the answer. A *prover* adds the evidence for it,
and together they are a *certificate*. A *checker* from the package `oracles`, which shares no code
with the engine, then accepts or rejects that. The search and the prover are not trusted, so a bug
in them raises InternalError instead of giving a wrong answer.

This module does that for k = 3, with the package `three`. components.py builds the other values
of k on its result.
"""

import logging
from typing import Any

import numpy as np

from aux3ecc.engine.bugs import as_internal_error, internal_error
from aux3ecc.engine.cross_check import cross_check_result
from aux3ecc.engine.three.prover import prove
from aux3ecc.engine.three.search import read_answer, search
from aux3ecc.graph import Graph, as_graph
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Certificate, Indices, Labels
from aux3ecc.support.oracles import certificate as checker
from aux3ecc.support.threads import mapper_for, side_by_side

log = logging.getLogger("aux3ecc")

# How many seeds are tried before a failed check counts as a bug. Without a bug, an attempt fails
# only if random tags of about 64 bits collide.
MAX_ATTEMPTS = 4


def decompose(
    graph: Any, n: int | None = None, certify: bool = True, *, oracles: bool = False
) -> Decomposition:
    """Split an undirected multigraph into 3-edge-connected components and auxiliary subgraphs.

    A 3-edge-connected component is a maximal set of vertices in which any two are joined by three
    edge-disjoint paths. The paths may leave the component. Its *auxiliary subgraph* has the edges
    within the component, and an *auxiliary edge* in place of each way round through the rest of
    the graph. Two of its vertices have as many edge-disjoint paths there as in the input.

    Parameters
    ----------
    graph : pairs, (m, 2) array, NetworkX Graph or MultiGraph, SciPy sparse matrix, or Graph
        Pairs may hold any hashable vertices. An array holds vertex numbers. A sparse matrix must
        be symmetric or triangular, and each non-zero entry is one edge. The graph may be empty or
        disconnected, and have self-loops and parallel edges. It is not modified.
    n : int, optional
        The number of vertices. It makes the vertices 0..n-1, so that some can be isolated. For an
        array the default is one more than its largest entry.
    certify : bool, default True
        Whether to prove the answer to an independent checker before returning it.
    oracles : bool, default False
        Whether max-flow, cut enumeration, z3 and the other oracles also judge the answer. This is
        slow. Their findings are in `result.oracles`.

    Returns
    -------
    Decomposition
        The components with their auxiliary subgraphs, and the bridges and 2-cuts between them.

    Raises
    ------
    InputError
        If `graph` is directed, has the wrong shape or is too large, or if a vertex is out of range.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc. The message says where the input
        was saved.

    Warnings
    --------
    The second positional argument is `n`, while that of `components` is `k`. So
    `decompose(graph, 4)` says that there are four vertices. For the 4-edge-connected components,
    call `components(graph, k=4)`.

    See Also
    --------
    components : The k-edge-connected components, for any k from 1 to 4.
    verify : Check an answer that was found elsewhere.
    read : Load a graph from a file.

    Notes
    -----
    The search is the absorb-eject algorithm of [1]_. It takes O(n + m) time, and does not recurse.
    The components and the auxiliary edges do not depend on the order of the edges. Components are
    numbered in the order of their first vertex.

    The first large graph waits some seconds for Numba to compile. The machine code is cached. A
    large graph also gets a few threads, whose number the variable AUX3ECC_THREADS can set.

    References
    ----------
    .. [1] Y. H. Tsin, "A simple linear-time algorithm for generating auxiliary 3-edge-connected
       subgraphs".

    Examples
    --------
    Two parallel edges join a and b, and a third path goes through c. The vertex d hangs on a
    bridge.

    >>> import aux3ecc
    >>> result = aux3ecc.decompose([("a", "b"), ("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> result
    <Decomposition: components=3 auxiliary_edges=1 bridges=1 cycles=1 certified=True>
    >>> result.labels.tolist()
    [0, 0, 1, 2]

    In the subgraph of a and b, an auxiliary edge replaces the path through c.

    >>> component = result.component(0)
    >>> component.vertices, component.edges, component.auxiliary_edges
    (['a', 'b'], [('a', 'b'), ('a', 'b')], [('a', 'b')])

    With `n`, a vertex need not have an edge.

    >>> aux3ecc.decompose([(0, 1), (0, 1), (0, 1)], n=3).vertex_sets()
    [{0, 1}, {2}]
    """
    result = decompose_graph(as_graph(graph, n), certify)
    if oracles:
        cross_check_result(result)
    return result


def decompose_graph(graph: Graph, certify: bool = True) -> Decomposition:
    """`decompose`, for a Graph that has been validated already."""
    result, _ = decompose_with_preorder(graph, certify)
    return result


def decompose_with_preorder(graph: Graph, certify: bool) -> tuple[Decomposition, Indices]:
    """Return the decomposition, and each vertex's turn in the search from 1, which k = 4 reuses."""
    for seed in range(MAX_ATTEMPTS):
        certificate, dfs = _search_and_prove(graph, certify, seed)
        if not certify:
            return Decomposition(graph, certificate, certified=False), dfs
        reason = _find_error(graph, certificate)
        if reason is None:
            return Decomposition(graph, certificate, certified=True), dfs
    raise internal_error(graph, f"the answer failed its check ({reason})")


def _search_and_prove(graph: Graph, certify: bool, seed: int) -> tuple[Certificate, Indices]:
    """Return the answer, with its unchecked proof if it is to be certified, and the preorder."""
    log.info("decomposing")
    with as_internal_error(graph, "the search or its prover"):
        tree = search(graph)
        if not certify:
            return read_answer(graph, tree), tree.dfs
        log.info("certifying")
        answer, proof = side_by_side(
            lambda: read_answer(graph, tree),
            lambda: prove(graph.edges, tree, seed),
            work=graph.n + len(graph.edges),
        )
    return answer | proof, tree.dfs


def _find_error(graph: Graph, certificate: Certificate) -> str | None:
    """Return why the certificate cannot become a certified result, or None if it can."""
    mapper = mapper_for(graph.n + len(graph.edges))
    if reason := checker.find_error(graph.n, graph.edges, certificate, mapper=mapper):
        return reason
    # The checker accepts any numbering of the components, but a result promises this one.
    if not _is_numbered_by_first_vertex(certificate["labels"]):
        return "the components are not numbered in the order of their first vertex"
    return None


def _is_numbered_by_first_vertex(labels: Labels) -> bool:
    """Whether the labels start at 0, and each new one is the next number."""
    if len(labels) == 0:
        return True
    highest_so_far = np.maximum.accumulate(labels)
    return bool(labels[0] == 0 and (np.diff(highest_so_far) <= 1).all())
