"""Decide whether a claim is true, by comparing it with a certified result, the *truth*.

`verify` prints VERIFIED, and the gate accepts an output, only if `compare` accepts the claim, or
`compare_bridges` if it is a list of bridges. They run one check for each thing that the claim
states. A check returns if that thing is right, and raises `_Rejected` otherwise. So each check may
rely on those before it. The words and the evidence of a rejection come from `explanations`, which
has no say in the decision.

The *subgraph edges* are those of all auxiliary subgraphs: the *kept* edges, which are input edges
within a component, and the *auxiliary* edges, which stand for 2-cuts. The input edges between
components form the *cactus*. A check's `fault` argument is the `Verdict.fault` that it reports.
"""

from dataclasses import replace

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.spelling import as_word, spell_all_vertices
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.array_types import EdgeIds, Labels, VertexPairs, Vertices
from aux3ecc.support.arrays import first_difference, group_by_key, group_of, pair_keys
from aux3ecc.support.oracles import mader
from aux3ecc.support.text import option
from aux3ecc.verification import cut_tree
from aux3ecc.verification import explanations as explain
from aux3ecc.verification.claims.claim import BridgeClaim, Claim, Groups
from aux3ecc.verification.verdict import Verdict


class _Rejected(Exception):
    """Carries the verdict from the first check that fails to `compare`."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


def compare(truth: Result, claim: Claim, aux: bool = False) -> Verdict:
    """Return the verdict on a claim. With `aux`, a claim without subgraph edges is rejected."""
    require_claim_for_k(claim, truth.k)
    try:
        _check_partition(truth, claim)
        _check_cut_tree(truth, claim)
        # Only a claim for k = 3 can state the following.
        _check_subgraph_edges(truth.decomposition, claim)
        _check_cactus(truth.decomposition, claim)
        _check_mader_sequences(truth.decomposition, claim)
        if aux:
            _check_has_subgraph_edges(claim)
    except _Rejected as rejection:
        verdict = rejection.verdict
    else:
        verdict = Verdict(fault=None)
    return replace(verdict, covers=claim.covers, unread=tuple(claim.unchecked), k=truth.k)


def compare_bridges(truth: Decomposition, claim: BridgeClaim) -> Verdict:
    """Return the verdict on a claim that is only a list of bridges."""
    try:
        _check_known(claim, claim.bridges, "bridges")
        difference = first_difference(claim.bridges, truth.edges[truth.bridge_ids])
        if difference is not None:
            raise _Rejected(explain.wrong_bridge(truth.graph, difference))
    except _Rejected as rejection:
        verdict = rejection.verdict
    else:
        verdict = Verdict(fault=None)
    return replace(verdict, covers=("bridges",), k=2)


def require_claim_for_k(claim: Claim, k: int) -> None:
    """Raise InputError if the claim answers the question for another k. It then gets no verdict."""
    if claim.k is not None and claim.k != k:
        raise InputError(
            f"the claim is for k = {claim.k}, and not for k = {k}; say {option('k', claim.k)}"
        )
    for part in claim.covers[1:]:
        if k != (4 if part == "cut_tree" else 3):
            raise InputError(f"the claim has {part}, and an answer for k = {k} has none")


def require_fit_for_bridges(k: int, **are_given: bool) -> None:
    """Raise InputError if k, or any of these options, asks for more than a list of bridges."""
    bridges = option("bridges", True)
    if k not in (2, 3):  # 3 is the default, and the bridges are the cuts that matter for k = 2
        raise InputError(f"{bridges} asks for the cuts of one edge, so leave out {option('k', k)}")
    for keyword, is_given in are_given.items():
        if is_given:
            raise InputError(f"{option(keyword)} is for components, and cannot go with {bridges}")


def _check_partition(truth: Result, claim: Claim) -> None:
    """Check that the claimed components are a partition of the vertices, and the true one."""
    graph, components = truth.graph, claim.components
    _check_known(claim, components.items, "partition")
    times_listed = np.bincount(components.items, minlength=graph.n)
    if (times_listed != 1).any():
        v = int((times_listed != 1).argmax())
        raise _Rejected(explain.vertex_not_listed_once(graph, v, int(times_listed[v])))
    _check_none_empty(components, "partition", "component")

    claimed_labels = np.empty(graph.n, np.int32)
    claimed_labels[components.items] = components.owners
    pair = _pair_together_only_in(claimed_labels, len(components.sizes), truth.labels)
    if pair is not None:
        raise _Rejected(explain.wrongly_together(truth, *pair))
    pair = _pair_together_only_in(truth.labels, truth.n_components, claimed_labels)
    if pair is not None:
        raise _Rejected(explain.wrongly_apart(truth, *pair))


def _check_cut_tree(truth: Result, claim: Claim) -> None:
    if claim.cut_tree is None:
        return
    assert isinstance(truth, Partition)  # The claim is for k = 4, and so is the truth.
    if claim.cut_tree.ends is not None:
        _check_known(claim, claim.cut_tree.ends, "cut_tree")
    fault = cut_tree.find_fault(truth, claim.cut_tree, truth.labels[_first_members(claim)])
    if fault is not None:
        raise _Rejected(fault)


def _check_subgraph_edges(truth: Decomposition, claim: Claim) -> None:
    if claim.edges is not None:
        _check_edge_list(truth, claim, claim.edges, truth.subgraph_edges, "edge")
    if claim.kept is not None and claim.auxiliary is not None:
        _check_edge_list(truth, claim, claim.kept.items, truth.edges[truth.kept_ids], "kept edge")
        _check_edge_list(
            truth, claim, claim.auxiliary.items, truth.auxiliary_edges, "auxiliary edge"
        )
        _check_listed_under_own_component(truth, claim, claim.kept)
        _check_listed_under_own_component(truth, claim, claim.auxiliary)


def _check_edge_list(
    truth: Decomposition, claim: Claim, claimed: VertexPairs, true: VertexPairs, noun: str
) -> None:
    """Check that the two lists hold each edge equally often. Claimed self-loops are ignored."""
    _check_known(claim, claimed, "edges")
    is_loop = claimed[:, 0] == claimed[:, 1]
    without_loops = claimed[~is_loop] if is_loop.any() else claimed
    difference = first_difference(without_loops, true)
    if difference is not None:
        raise _Rejected(explain.wrong_subgraph_edge(truth, noun, difference))


def _check_listed_under_own_component(truth: Decomposition, claim: Claim, edges: Groups) -> None:
    """Check that each edge is listed under the component that holds it.

    These are true edges or self-loops, so both ends are in one component, and one end will do.
    """
    listed_under = truth.labels[_first_members(claim)][edges.owners]
    tails, heads = edges.items[:, 0], edges.items[:, 1]
    is_misplaced = (truth.labels[tails] != listed_under) & (tails != heads)
    if is_misplaced.any():
        u, v = edges.items[is_misplaced.argmax()].tolist()
        raise _Rejected(explain.misplaced_edge(truth.graph, u, v))


def _check_cactus(truth: Decomposition, claim: Claim) -> None:
    """Check the edges between components: each is a bridge, or lies on one cycle of the cactus."""
    if claim.bridges is not None:
        _check_cactus_edges(truth, claim, claim.bridges, truth.bridge_ids, "bridges")
    if claim.cycles is not None:
        _check_cactus_edges(truth, claim, claim.cycles.items, truth.cycle_ids, "cycles")
        _check_none_empty(claim.cycles, "cycles", "cycle")
        _check_grouping_into_cycles(truth, claim.cycles)


def _check_cactus_edges(
    truth: Decomposition, claim: Claim, claimed: VertexPairs, true_ids: EdgeIds, fault: str
) -> None:
    _check_known(claim, claimed, fault)
    difference = first_difference(claimed, truth.edges[true_ids])
    if difference is not None:
        raise _Rejected(explain.wrong_cactus_edge(truth, fault, difference))


def _check_grouping_into_cycles(truth: Decomposition, claimed: Groups) -> None:
    """Check that two edges share a claimed cycle exactly when they share a true one."""
    true = Groups(truth.cycle_ids, np.diff(truth.cycle_starts))
    # Both hold the same edges, so sorting lines them up. Parallel edges may get swapped, which does
    # no harm, since those are on one true cycle.
    true_order = np.argsort(pair_keys(truth.edges[true.items]))
    edge_ids, true_cycle = true.items[true_order], true.owners[true_order]
    claimed_cycle = claimed.owners[np.argsort(pair_keys(claimed.items))]

    pair = _pair_together_only_in(claimed_cycle, len(claimed.sizes), true_cycle)
    if pair is not None:
        raise _Rejected(explain.wrongly_on_one_cycle(truth.graph, edge_ids[list(pair)].tolist()))
    pair = _pair_together_only_in(true_cycle, len(true.sizes), claimed_cycle)
    if pair is not None:
        raise _Rejected(explain.wrongly_on_two_cycles(truth.graph, edge_ids[list(pair)].tolist()))


def _check_mader_sequences(truth: Decomposition, claim: Claim) -> None:
    """Have the independent checker confirm that each sequence builds its component's subgraph."""
    if not claim.mader:
        return
    graph, edges = truth.graph, truth.subgraph_edges
    edges_by_component = group_by_key(truth.labels[edges[:, 0]], truth.n_components)
    first_members = _first_members(claim)
    # The checker is given names and not numbers, since its reason for a rejection quotes them.
    names = spell_all_vertices(graph, as_word)
    for position, paths in claim.mader.items():
        _check_known(claim, paths.items, "mader")
        member = first_members[position]
        rows = group_of(edges_by_component, truth.labels[member])
        if len(rows) == 0 and len(paths.sizes) == 0:
            continue  # A component of one vertex has nothing to build.
        named_paths = Groups(names[paths.items], paths.sizes).as_lists()
        reason = mader.find_error(names[edges[rows]].tolist(), named_paths)
        if reason is not None:
            raise _Rejected(explain.wrong_mader_sequence(graph, member, reason))


def _check_has_subgraph_edges(claim: Claim) -> None:
    if "edges" not in claim.covers:
        reason = f"it lists no subgraph edges, and {option('aux', True)} asks for them"
        raise _Rejected(Verdict("edges", reason))


def _check_known(claim: Claim | BridgeClaim, vertices: Vertices, fault: str) -> None:
    """Check that the graph has all of these vertices, so that they can be used as indices."""
    unknown = vertices[vertices < 0]
    if len(unknown) > 0:
        raise _Rejected(explain.unknown_vertex(fault, claim.unknown_vertices[~unknown[0]]))


def _check_none_empty(groups: Groups, fault: str, noun: str) -> None:
    if not groups.sizes.all():
        position = groups.sizes.argmin()
        raise _Rejected(Verdict(fault, f"{noun} {position + 1} of the claim is empty"))


def _first_members(claim: Claim) -> Vertices:
    """Return one vertex of each claimed component. None of them may be empty."""
    return claim.components.items[claim.components.starts[:-1]]


def _pair_together_only_in(
    labels: Labels, n_labels: int, other_labels: Labels
) -> tuple[int, int] | None:
    """Return two items that `labels` puts together and `other_labels` puts apart, if there are any.

    Two labellings give the same partition exactly when there is no such pair in either direction.

    >>> _pair_together_only_in(np.array([0, 1, 0]), 2, np.array([5, 5, 6]))
    (0, 2)
    """
    if len(labels) == 0:
        return None
    # Compare each item with the first that has its label. Writing backwards lets the first win.
    first_with_label = np.zeros(n_labels, np.int32)
    first_with_label[labels[::-1]] = np.arange(len(labels), dtype=np.int32)[::-1]
    differs = other_labels[first_with_label][labels] != other_labels
    if not differs.any():
        return None
    item = int(differs.argmax())
    return int(first_with_label[labels[item]]), item
