"""Compare a claimed cut tree with the true one. This is one of the checks of comparison.py.

There is one true tree, but for the order of its cuts, the numbers of the nodes that hold no vertex,
and which edge of a cactus cycle stands for an auxiliary edge. The claim may choose those freely.
"""

import numpy as np

from aux3ecc.graph import Graph
from aux3ecc.results.partition import Partition
from aux3ecc.small_cuts.series import NOT_FOUND, CompactCuts
from aux3ecc.support.array_types import EdgeIds, Indices, Integers, Labels, VertexPairs
from aux3ecc.support.arrays import HALF_BITS, pair_keys
from aux3ecc.verification import explanations as explain
from aux3ecc.verification.claims.claim import CutTree
from aux3ecc.verification.verdict import Verdict

NO_SUCH_EDGE = -1


def find_fault(truth: Partition, tree: CutTree, true_labels: Labels) -> Verdict | None:
    """Return the verdict that rejects the tree, or None if it is the true one.

    The claim's partition must be right, and its vertices known. `true_labels` has the label in
    `truth` of each claimed component.
    """
    graph = truth.graph
    edge_ids = _ids_by_ends(graph, tree.ends) if tree.edge_ids is None else tree.edge_ids
    fault = _find_wrong_edge(graph, tree, edge_ids)
    if fault is not None:
        return fault

    cuts = CompactCuts(truth.decomposition, truth.cut_ids)
    true_rows = cuts.find_triples(edge_ids)
    if (true_rows == NOT_FOUND).any():
        false_cut = edge_ids[true_rows == NOT_FOUND][0]
        holds_smaller_cut = cuts.hold_bridge_or_pair(false_cut.reshape(1, -1))[0]
        return explain.false_cut(graph, false_cut.tolist(), bool(holds_smaller_cut))
    times_listed = np.bincount(true_rows, minlength=len(truth.cut_ids))
    if (times_listed != 1).any():
        row = (times_listed != 1).argmax()
        return explain.cut_not_listed_once(graph, truth.cut_ids[row].tolist(), times_listed[row])

    claimed_nodes = np.empty_like(tree.nodes)
    claimed_nodes[true_rows] = tree.nodes  # now in the order of the true cuts
    claimed = _named_by_content(claimed_nodes, true_labels)
    true = _named_by_content(truth.cut_tree, np.arange(truth.n_components))
    is_misplaced = (claimed != true).any(axis=1)
    if is_misplaced.any():
        row = is_misplaced.argmax()
        return explain.misplaced_cut(
            graph, truth.cut_ids[row].tolist(), claimed_nodes[row].tolist()
        )
    return None


def _ids_by_ends(graph: Graph, ends: VertexPairs | None) -> EdgeIds:
    """Return the ids of each cut's edges, or NO_SUCH_EDGE. Equal ends get different copies."""
    assert ends is not None  # A claimed tree has its edges in at least one of the two ways.
    keys = pair_keys(graph.edges)
    by_key = np.argsort(keys)
    sorted_keys = keys.take(by_key)
    wanted = pair_keys(ends).reshape(-1, 3)
    is_same = wanted[:, :, np.newaxis] == wanted[:, np.newaxis, :]
    n_earlier_copies = np.tril(is_same, -1).sum(axis=2)
    places = np.searchsorted(sorted_keys, wanted) + n_earlier_copies
    exists = places < np.searchsorted(sorted_keys, wanted, side="right")
    edge_ids = np.full(wanted.shape, NO_SUCH_EDGE)
    edge_ids[exists] = by_key[places[exists]]
    return edge_ids


def _find_wrong_edge(graph: Graph, tree: CutTree, edge_ids: EdgeIds) -> Verdict | None:
    """Reject a cut unless it has three different edges of the graph, with the stated ends."""
    exist = ((edge_ids >= 0) & (edge_ids < len(graph.edges))).all(axis=1)
    are_distinct = np.diff(np.sort(edge_ids)).all(axis=1)
    is_bad = ~(exist & are_distinct)
    if is_bad.any():
        reason = "does not have three different edges of the graph"
        return explain.malformed_cut(int(is_bad.argmax()), reason)
    if tree.ends is None:
        return None
    claimed = np.sort(pair_keys(tree.ends).reshape(-1, 3))
    true = np.sort(pair_keys(graph.edges).take(edge_ids))
    differs = (claimed != true).any(axis=1)
    if differs.any():
        reason = "has edge ids whose ends in this graph are not those that it lists"
        return explain.malformed_cut(int(differs.argmax()), reason)
    return None


def _named_by_content(nodes: Integers, true_labels: Labels) -> Integers:
    """Rename the two nodes of each cut so that equal trees have equal rows.

    A component gets its true label, as a negative number. A node without vertices is named after
    the first and the last of its cuts. In the true tree it has several, and no two nodes share two
    cuts, so there this name is unique. A tree with the same rows is therefore the same tree.
    """
    distinct, node_at = np.unique(nodes.reshape(-1), return_inverse=True)
    cut_at: Indices = np.arange(nodes.size) // 2
    first_cut, last_cut = np.full(len(distinct), len(nodes)), np.zeros(len(distinct), np.int64)
    np.minimum.at(first_cut, node_at, cut_at)
    np.maximum.at(last_cut, node_at, cut_at)
    names = (first_cut << HALF_BITS) | last_cut
    is_component = distinct < len(true_labels)
    names[is_component] = -1 - true_labels.take(distinct[is_component])
    return np.sort(names.take(node_at).reshape(-1, 2))
