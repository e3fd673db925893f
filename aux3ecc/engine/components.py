"""The k-edge-connected components for k from 1 to 4, each made from the result for k = 3.

For k = 1 and 2, the 3-edge-connected components are merged. For k = 4 they are split, by the
package `four`. Either way some fields are added to the certificate, and a second checker,
oracles/components.py, must accept them.

For k = 4 that proves the components. Proving that the cut tree lacks no cut costs more, and has a
checker of its own, oracles/cut_tree.py. It is done only when the tree is asked for.
"""

import logging

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.engine import MAX_ATTEMPTS, decompose_graph, decompose_with_preorder
from aux3ecc.engine.four import graph_with_cuts, prover, split_at_three_cuts, tree_prover
from aux3ecc.engine.union_find import connected_components
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.array_types import Certificate
from aux3ecc.support.oracles import components as checker
from aux3ecc.support.oracles import cut_tree as tree_checker
from aux3ecc.support.threads import mapper_for

log = logging.getLogger("aux3ecc")

MAX_QUOTED = 40  # how many characters of a bad value for k go into the message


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
    """`aux3ecc.components`, for a Graph and a k that have been validated already.

    With `prove_tree`, a certified result for k = 4 gets the proof of its cut tree at once. That is
    cheaper than leaving it to the first use of the tree.
    """
    decomposition, dfs = decompose_with_preorder(graph, certify)
    if k == 3:
        return Partition(decomposition, k, {}, certify, prove_cut_tree)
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
            return Partition(decomposition, k, fields, False, prove_cut_tree)
        log.info("checking")
        certificate = {**decomposition.arrays, **fields}
        if k == 4 and prove_tree:
            reason = tree_checker.check_cut_tree(graph.edges, certificate, mapper)
        else:
            reason = checker.check_components(graph.edges, k, certificate, mapper)
        if reason is None:
            return Partition(decomposition, k, fields, True, prove_cut_tree)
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
