"""Seeded faults for k = 4: realistic mistakes, all of which `aux3ecc gate -k 4` must catch.

Each is a function for the gate to test, which takes `(n, edges)` and returns a label for each
vertex. It imitates a mistake by spoiling the input or the result of the real engine.
tests/harness/test_other_k.py runs the gate on each. docs/four.md explains the cut tree.
"""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

import aux3ecc
from aux3ecc import Partition
from aux3ecc.engine.four.cuts import forest_of
from aux3ecc.engine.four.kernel import PARENT_EDGE
from aux3ecc.engine.three.search import search
from aux3ecc.engine.union_find import connected_components
from aux3ecc.support.array_types import Counts, Labels, Mask, VertexPairs

Edges = list[tuple[int, int]]
Solver = Callable[[int, Edges], Labels]


class FaultFour(NamedTuple):
    solve: Solver
    smallest: int  # the edges of the smallest graph known on which it is wrong


def _true_partition(n: int, edges: Collection[tuple[int, int]] | VertexPairs) -> Partition:
    return aux3ecc.components(edges, 4, n=n, certify=False)


def tree_edges_per_cut(result: Partition) -> Counts:
    """For each 3-cut, how many of its edges are in the engine's depth-first forest."""
    preorder = search(result.graph).dfs - 1
    forest = forest_of(result.decomposition.subgraph_edges, preorder, np.random.SFC64(0))
    # The certificate has a row for each edge of each cut. Cut c has the stand-ins 2c and 2c + 1.
    edge_ids, cuts = result.arrays["crossed"], result.arrays["stand_ins"] >> 1
    is_tree_edge = np.isin(edge_ids, forest.tree[:, PARENT_EDGE])
    return np.bincount(cuts[is_tree_edge], minlength=len(result.cut_tree))


def most_cuts_through_an_edge(result: Partition) -> Counts:
    """For each 3-cut, the largest number of 3-cuts that one of its edges lies in."""
    cuts_per_edge = np.bincount(result.cut_ids.reshape(-1))
    most: Counts = cuts_per_edge[result.cut_ids].max(axis=1, initial=0)
    return most


def _touches_empty_node(result: Partition) -> Mask:
    """For each 3-cut, whether one of its nodes holds no vertex. Such nodes are numbered last."""
    touches: Mask = result.cut_tree.max(axis=1, initial=0) >= result.n_components
    return touches


def _missing_cuts(is_missed: Callable[[Partition], Mask]) -> Solver:
    """A solver that overlooks some 3-cuts, and so merges the two nodes of each in the cut tree."""

    def solve(n: int, edges: Edges) -> Labels:
        result = _true_partition(n, edges)
        tails, heads = result.cut_tree[is_missed(result)].T.copy()
        # There is one tree for each 3-edge-connected component.
        n_nodes = result.decomposition.n_components + len(result.cut_tree)
        merged_node, _ = connected_components(n_nodes, tails, heads)
        return merged_node[result.labels]

    return solve


def _missing_cuts_with_tree_edges(count: int) -> Solver:
    return _missing_cuts(lambda result: tree_edges_per_cut(result) == count)


def _spoiling_auxiliary_edges(spoil: Callable[[VertexPairs], VertexPairs]) -> Solver:
    """A solver that looks for 3-cuts in subgraphs whose auxiliary edges are wrong."""

    def solve(n: int, edges: Edges) -> Labels:
        decomposition = aux3ecc.decompose(edges, n=n, certify=False)
        kept = decomposition.edges[decomposition.kept_ids]
        subgraph_edges = np.concatenate([kept, spoil(decomposition.auxiliary_edges)])
        return _true_partition(n, subgraph_edges).labels

    return solve


def _merging_parallel_edges(n: int, edges: Edges) -> Labels:
    return _true_partition(n, {(min(u, v), max(u, v)) for u, v in edges}).labels


def _confusing_nodes_with_components(n: int, edges: Edges) -> Labels:
    """Label each vertex by its node of the cut tree, as if no node were empty."""
    result = _true_partition(n, edges)
    labels: Labels = result.arrays["nodes"] % result.n_components
    return labels


FAULTS_FOUR = {
    "auxiliary edges forgotten": FaultFour(
        _spoiling_auxiliary_edges(lambda edges: edges[:0]), smallest=5
    ),
    "auxiliary edges doubled": FaultFour(
        _spoiling_auxiliary_edges(lambda edges: np.concatenate([edges, edges])), smallest=4
    ),
    "the last auxiliary edge lost": FaultFour(
        _spoiling_auxiliary_edges(lambda edges: edges[:-1]), smallest=5
    ),
    "parallel edges merged": FaultFour(_merging_parallel_edges, smallest=4),
    "cuts of one tree edge missed": FaultFour(_missing_cuts_with_tree_edges(1), smallest=3),
    "cuts of two tree edges missed": FaultFour(_missing_cuts_with_tree_edges(2), smallest=5),
    "cuts of three tree edges missed": FaultFour(_missing_cuts_with_tree_edges(3), smallest=7),
    "an edge is in three cuts at most": FaultFour(
        _missing_cuts(lambda result: most_cuts_through_an_edge(result) > 3), smallest=9
    ),
    "cuts at a node with no vertex missed": FaultFour(
        _missing_cuts(_touches_empty_node), smallest=6
    ),
    "nodes and components numbered as one": FaultFour(_confusing_nodes_with_components, smallest=6),
}
