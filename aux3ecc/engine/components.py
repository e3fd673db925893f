"""The k-edge-connected components for k from 1 to 4, each made from the result for k = 3.

For k = 1 and 2, the 3-edge-connected components are merged. For k = 4 they are split, by the
package `four`. Either way some fields are added to the certificate, and a second checker,
oracles/components.py, must accept them.

For k = 4 that proves the components. Proving that the cut tree lacks no cut costs more, and has a
checker of its own, oracles/cut_tree.py. It is done only when the tree is asked for.
"""

import logging
from typing import Any

import numpy as np

from aux3ecc.engine import MAX_ATTEMPTS, decompose_graph, decompose_with_preorder
from aux3ecc.engine.bugs import as_internal_error, internal_error
from aux3ecc.engine.cross_check import cross_check_result
from aux3ecc.engine.four import graph_with_cuts, prover, split_at_three_cuts, tree_prover
from aux3ecc.engine.union_find import connected_components
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph, as_graph
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.array_types import Certificate
from aux3ecc.support.oracles import components as checker
from aux3ecc.support.oracles import cut_tree as tree_checker
from aux3ecc.support.threads import mapper_for

log = logging.getLogger("aux3ecc")

MAX_QUOTED = 40  # how many characters of a bad value for k go into the message


def components(
    graph: Any, k: int, n: int | None = None, certify: bool = True, *, oracles: bool = False
) -> Partition:
    """Split an undirected multigraph into its k-edge-connected components, for k from 1 to 4.

    A k-edge-connected component is a maximal set of vertices in which any two are joined by k
    edge-disjoint paths. Equivalently, removing fewer than k edges separates no two of them. The
    paths may leave the component, so it need not be connected by itself.

    Parameters
    ----------
    graph : pairs, (m, 2) array, NetworkX Graph or MultiGraph, SciPy sparse matrix, or Graph
        Any graph that `decompose` accepts. Parallel edges count separately.
    k : {1, 2, 3, 4}
        How many edge-disjoint paths must join two vertices of one component.
    n : int, optional
        The number of vertices. It makes the vertices 0..n-1, so that some can be isolated.
    certify : bool, default True
        Whether to prove the answer to an independent checker before returning it.
    oracles : bool, default False
        Whether the oracles, such as max-flow and cut enumeration, also judge the answer. This is
        slow. Their findings are in `result.oracles`.

    Returns
    -------
    Partition
        The components, and how many there are for each smaller k. For k = 4 it also has the tree
        of 3-cuts.

    Raises
    ------
    InputError
        If `k` is not 1, 2, 3 or 4, or if `decompose` would not accept the graph.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc. The message says where the input
        was saved.

    Warnings
    --------
    The second positional argument is `k`, while that of `decompose` is `n`. Passing both by keyword
    avoids a mix-up.

    See Also
    --------
    decompose : The components for k = 3, with their auxiliary subgraphs.
    cuts : Every cut of up to three edges.
    subgraphs : The sets whose paths stay inside them.
    verify : Check an answer that was found elsewhere.

    Notes
    -----
    Every k starts from the 3-edge-connected components, found as in [1]_. For k = 4, the 3-cuts of
    their auxiliary subgraphs are found as in [2]_. That search compares random 63-bit numbers,
    which are the same in every run. With `certify=False`, there is a very small chance that a
    coincidence among them gives a wrong answer. The checker would catch that.

    Finding the components takes close to linear time. The proof for k = 4 has no such bound, and
    takes about as long as finding them. The cut tree needs a further proof, which a certified
    result makes when its `cut_tree` or `cut_ids` is first used, or its certificate is saved.

    References
    ----------
    .. [1] Y. H. Tsin, "A simple linear-time algorithm for generating auxiliary 3-edge-connected
       subgraphs".
    .. [2] W. Nadara et al., "Determining 4-edge-connected components in linear time",
       arXiv 2105.01699.

    Examples
    --------
    Four parallel edges join a and b, and three join b and c.

    >>> import aux3ecc
    >>> edges = [("a", "b")] * 4 + [("b", "c")] * 3
    >>> aux3ecc.components(edges, k=3).components()
    [['a', 'b', 'c']]
    >>> result = aux3ecc.components(edges, k=4)
    >>> result.components(), result.certified
    ([['a', 'b'], ['c']], True)
    >>> result.counts  # of components, for k = 1, 2, 3 and 4
    (1, 1, 1, 2)

    One 3-cut separates component 0 from component 1. It consists of the edges 4, 5 and 6.

    >>> result.cut_tree.tolist(), result.cut_ids.tolist()
    ([[0, 1]], [[4, 5, 6]])
    """
    k = checked_k(k)
    result = partition_graph(as_graph(graph, n), k, certify)
    if oracles:
        cross_check_result(result)
    return result


def checked_k(k: object) -> int:
    """Return k as a Python integer. Raise InputError unless it is an integer from 1 to 4."""
    if isinstance(k, int | np.integer) and not isinstance(k, bool) and 1 <= k <= 4:
        return int(k)
    raise InputError(f"k must be 1, 2, 3 or 4, not {repr(k)[:MAX_QUOTED]}")


def certified_result(graph: Graph, k: int, *, prove_tree: bool = False) -> Result:
    """Return the certified result for this k. For k = 3 it includes the auxiliary subgraphs."""
    return decompose_graph(graph) if k == 3 else partition_graph(graph, k, prove_tree=prove_tree)


def partition_graph(
    graph: Graph, k: int, certify: bool = True, *, prove_tree: bool = False
) -> Partition:
    """`components`, for a Graph and a k that have been validated already.

    With `prove_tree`, a certified result for k = 4 gets the proof of its cut tree at once. That is
    cheaper than leaving it to the first use of the tree.
    """
    decomposition, dfs = decompose_with_preorder(graph, certify)
    if k == 3:
        return Partition(decomposition, k, {}, certify)
    prove = tree_prover.prove if prove_tree else prover.prove
    mapper = mapper_for(graph.n + len(graph.edges))
    for seed in range(MAX_ATTEMPTS):
        with as_internal_error(graph, f"the search for k = {k}"):
            if k == 4:
                fields = split_at_three_cuts(
                    decomposition, dfs - 1, seed, prove if certify else None
                )
            else:
                fields = merge_along_cactus(decomposition, k)
        if not certify:
            return Partition(decomposition, k, fields, certified=False)
        log.info("checking")
        certificate = {**decomposition.arrays, **fields}
        if k == 4 and prove_tree:
            reason = tree_checker.check_cut_tree(graph.edges, certificate, mapper)
        else:
            reason = checker.check_components(graph.edges, k, certificate, mapper)
        if reason is None:
            return Partition(decomposition, k, fields, certified=True)
    raise internal_error(graph, f"the answer for k = {k} failed its check ({reason})")


def prove_cut_tree(decomposition: Decomposition, fields: Certificate) -> Certificate:
    """Return the fields of a certified result for k = 4, with a checked proof of its cut tree."""
    graph = decomposition.graph
    with as_internal_error(graph, "the proof of the cut tree"):
        fields = fields | tree_prover.prove(graph_with_cuts(decomposition, fields), seed=0)
    certificate = {**decomposition.arrays, **fields}
    mapper = mapper_for(graph.n + len(graph.edges))
    if reason := tree_checker.check_cut_tree(graph.edges, certificate, mapper):
        raise internal_error(graph, f"the cut tree failed its check ({reason})")
    return fields


def merge_along_cactus(decomposition: Decomposition, k: int) -> Certificate:
    """Return the one field that k = 1 or 2 adds to the certificate, unchecked.

    The *cactus* is the graph with each 3-edge-connected component shrunk to a point. Its edges are
    bridges or lie on cycles. For k = 2 the components on a cycle merge, and for k = 1 so do those
    at the ends of a bridge. The field `classes` says which merged component each belongs to.
    """
    edge_ids = decomposition.cycle_ids
    if k == 1:
        edge_ids = np.concatenate([edge_ids, decomposition.bridge_ids])
    tails = decomposition.labels.take(decomposition.edges[edge_ids, 0])
    heads = decomposition.labels.take(decomposition.edges[edge_ids, 1])
    classes, _ = connected_components(decomposition.n_components, tails, heads)
    return {"classes": classes}
