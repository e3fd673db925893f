"""The oracle "cuts": apply the definitions by brute force.

Checks: the components for k up to 4, and for k = 3 the exact multiset of subgraph edges. Also a
list of all small cuts, their islands, and the maximal k-edge-connected subgraphs.

Method: remove every set of fewer than k edges in turn, and see what falls apart. A *cut* is a set
of edges whose removal separates two vertices, and is *minimal* if no smaller cut lies within it.
Two vertices share a component when no cut separates them. The auxiliary edges are read off the
minimal cuts of two edges, as verdict.py defines them.

Why it is right: by Menger's theorem, k edge-disjoint paths join two vertices exactly when no fewer
than k edges separate them. Every cut that does so contains a minimal one that does so.

Cannot catch: a mistake in the definitions themselves. flows.py checks that the subgraphs have the
property for which they are built.

Cost: O(m^(k-1)) sets of edges, at O(m + n^2) each. The size limits are the constants below.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations, product
from typing import NamedTuple

from .verdict import (
    PASS,
    Answer,
    Edges,
    Finding,
    find_edge_outside_components,
    find_malformed_partition,
    find_miscounted_edge,
    labels_of,
    multiset,
)

MAX_VERTICES = 100
MAX_EDGES = 60
MAX_EDGES_FOUR = 20  # for k = 4, which tries triples of edges and not only pairs

Cut = tuple[int, ...]  # edge ids, in increasing order
Sides = list[int]  # for each vertex, a label of its connected component once a cut is removed


class _AuxiliaryEdge(NamedTuple):
    x: int
    y: int
    cut: Cut  # the two edges that it replaces


def can_afford(n: int, edges: Edges, k: int) -> bool:
    return n <= MAX_VERTICES and len(edges) <= _max_edges(k)


def _max_edges(k: int) -> int:
    return MAX_EDGES_FOUR if k == 4 else MAX_EDGES


def _skipped(k: int) -> Finding:
    return Finding("skipped", f"more than {MAX_VERTICES} vertices or {_max_edges(k)} edges")


def judge(n: int, edges: Edges, answer: Answer, k: int = 3) -> Finding:
    """Return this oracle's finding. A rejection names the cuts that show the error, if any do."""
    if not can_afford(n, edges, k):
        return _skipped(k)
    if rejection := find_malformed_partition(n, answer):
        return rejection
    cuts = minimal_cuts(n, edges, k)
    label = labels_of(answer.components)
    for x, y in combinations(range(n), 2):
        cut = _find_separating_cut(cuts, x, y)
        if cut is not None and label[x] == label[y]:
            witness = f"the cut {_cut_text(edges, cut)} separates {x} from {y}"
            return Finding("wrong-partition", witness)
        if cut is None and label[x] != label[y]:
            witness = f"no cut of fewer than {k} edges separates {x} from {y}"
            return Finding("wrong-partition", witness)
    if answer.edges is None:
        return PASS
    return find_edge_outside_components(answer) or _judge_edges(edges, answer.edges, cuts, label)


def judge_cuts(n: int, edges: Edges, listed: Iterable[Cut], k: int) -> Finding:
    """Judge a list of the minimal cuts of fewer than k edges, which must have each one once."""
    if not can_afford(n, edges, k):
        return _skipped(k)
    surplus = Counter(listed)
    surplus.subtract(cut for cut in minimal_cuts(n, edges, k) if cut)
    for cut, count in surplus.items():
        if count != 0:
            how = "missing" if count < 0 else "repeated, or no minimal cut"
            return Finding("wrong-edges", f"{_cut_text(edges, cut)} is {how}")
    return PASS


def judge_subgraphs(n: int, edges: Edges, answer: Answer, k: int) -> Finding:
    """Judge the vertex sets of the maximal k-edge-connected subgraphs.

    No such subgraph has an edge of a cut of fewer than k edges. They are the connected components
    that are left when such cuts have been removed until there is none.
    """
    if not can_afford(n, edges, k):
        return _skipped(k)
    while cut_edges := {e for cut in minimal_cuts(n, edges, k) for e in cut}:
        edges = [edge for e, edge in enumerate(edges) if e not in cut_edges]
    return judge(n, edges, answer, k=1)


def _judge_edges(
    edges: Edges, claimed_edges: Edges, cuts: dict[Cut, Sides], label: dict[int, int]
) -> Finding:
    """Compare the claimed subgraph edges with the right ones, once `label` is known to be right."""
    claimed = multiset(claimed_edges)
    edge = find_miscounted_edge(claimed, multiset(_subgraph_edges(edges, cuts, label)))
    if edge is None:
        return PASS
    u, v = edge
    adding = [cut for x, y, cut in _auxiliary_edges(edges, cuts, label) if {x, y} == {u, v}]
    witness = (
        f"edge {u}-{v} is listed {claimed[edge]} times; the input has it "
        f"{multiset(edges)[edge]} times, and 2-cuts add it {len(adding)} times"
    )
    if adding:
        witness += ": " + ", ".join(_cut_text(edges, cut) for cut in adding)
    return Finding("wrong-edges", witness)


def solve(n: int, edges: Edges, k: int = 3) -> Answer:
    """Return the right answer, whatever the size limits say. It has edges only for k = 3.

    >>> solve(3, [(0, 1), (0, 1), (1, 2), (2, 0)])
    Answer(components=[[0, 1], [2]], edges=[(0, 1), (0, 1), (1, 0)])
    """
    cuts = minimal_cuts(n, edges, k)
    by_sides: dict[tuple[int, ...], list[int]] = {}
    for v in range(n):
        side_of_each_cut = tuple(sides[v] for sides in cuts.values())
        by_sides.setdefault(side_of_each_cut, []).append(v)
    components = list(by_sides.values())
    if k != 3:
        return Answer(components)
    return Answer(components, _subgraph_edges(edges, cuts, labels_of(components)))


def minimal_cuts(n: int, edges: Edges, k: int = 3) -> dict[Cut, Sides]:
    """Return the minimal cuts of fewer than k edges, smallest first, each with its sides.

    The empty set comes first, since it separates vertices of different connected components.
    """
    cuts: dict[Cut, Sides] = {(): sides_without(n, edges, ())}
    n_connected_components = len(set(cuts[()]))
    for size in range(1, k):
        # A set that holds a known bridge or a known cut of two edges is not minimal.
        candidates = [e for e in range(len(edges)) if (e,) not in cuts]
        for removed in combinations(candidates, size):
            if any(pair in cuts for pair in combinations(removed, 2)):
                continue
            sides = sides_without(n, edges, removed)
            if len(set(sides)) > n_connected_components:
                cuts[removed] = sides
    return cuts


def sides_without(n: int, edges: Edges, removed: Cut) -> Sides:
    """Label the connected components that are left once the edges with these ids are removed."""
    sides = list(range(n))
    members = [[v] for v in range(n)]  # of the side with each label
    for e, (u, v) in enumerate(edges):
        if sides[u] != sides[v] and e not in removed:
            old, new = sides[u], sides[v]
            for member in members[old]:
                sides[member] = new
            members[new] += members[old]
    return sides


def islands_without(n: int, edges: Edges, removed: Cut, root: int | None) -> list[set[int]]:
    """Return the parts that removing these edges cuts off, the largest first.

    Of the parts of each connected component, one is not cut off: that with the root, or else that
    with the most vertices, or of several such that with the first vertex.

    >>> [islands_without(3, [(0, 1), (1, 2)], (1,), root) for root in (None, 2)]
    [[{2}], [{0, 1}]]
    """
    before, after = sides_without(n, edges, ()), sides_without(n, edges, removed)
    parts = [{v for v in range(n) if after[v] == side} for side in set(after)]
    parts.sort(key=lambda part: (-len(part), min(part)))
    main_of = {before[min(part)]: part for part in reversed(parts)}
    main_of |= {before[min(part)]: part for part in parts if root in part}
    return [part for part in parts if part not in main_of.values()]


def _find_separating_cut(cuts: dict[Cut, Sides], x: int, y: int) -> Cut | None:
    return next((cut for cut, sides in cuts.items() if sides[x] != sides[y]), None)


def _subgraph_edges(edges: Edges, cuts: dict[Cut, Sides], label: dict[int, int]) -> Edges:
    kept = [(u, v) for u, v in edges if u != v and label[u] == label[v]]
    return kept + [(x, y) for x, y, _ in _auxiliary_edges(edges, cuts, label)]


def _auxiliary_edges(
    edges: Edges, cuts: dict[Cut, Sides], label: dict[int, int]
) -> list[_AuxiliaryEdge]:
    """For each cut of two edges, join an end of one to an end of the other in the same component.

    This is Theorem 1 of the paper, word for word.
    """
    return [
        _AuxiliaryEdge(x, y, cut)
        for cut in cuts
        if len(cut) == 2
        for x, y in product(edges[cut[0]], edges[cut[1]])
        if x != y and label[x] == label[y]
    ]


def _cut_text(edges: Edges, cut: Cut) -> str:
    return "{" + ", ".join(f"{edges[e][0]}-{edges[e][1]}" for e in cut) + "}"
