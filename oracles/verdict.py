"""What an oracle is given and what it returns, and the checks that need no graph theory.

A graph is a number n and a list of edges between the vertices 0..n-1. It may be disconnected, and
have parallel edges and self-loops. Its k-edge-connected *components* are the largest sets of
vertices in which k edge-disjoint paths join any two.

For k = 3, each component also has an *auxiliary subgraph*, with two kinds of edges:

- its *kept* edges, which are the input edges with both ends in it, other than self-loops;
- an *auxiliary* edge x-y for each minimal cut of two edges that touches it at two different
  vertices x and y. That edge stands for the path from x to y that runs outside the component.

This construction is Theorem 1 of Tsin's paper, which docs/algorithm.md cites. It involves no
choice, so a graph has exactly one right answer, apart from the order in which things are listed.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

Edges = Sequence[Sequence[int]]  # the two ends of each edge; an edge's *id* is its position
Components = Sequence[Sequence[int]]  # the vertices of each component
Pair = tuple[int, int]  # two vertices, the smaller first

Status = Literal["pass", "wrong-partition", "wrong-edges", "sampled", "skipped", "unknown"]
WRONG = ("wrong-partition", "wrong-edges")  # the statuses that reject an answer


class Answer(NamedTuple):
    """Someone's answer for a graph with the vertices 0..n-1.

    Attributes
    ----------
    components : sequence of sequences of int
        The vertices of each component, in any order.
    edges : sequence of pairs of int, optional
        For k = 3, the kept and auxiliary edges of all auxiliary subgraphs, in one list. Order,
        direction and self-loops are ignored. If it is None, only the components are judged.

    Examples
    --------
    In a triangle with the edge 0-1 doubled, the path 0-2-1 becomes a third edge 0-1:

    >>> Answer([[0, 1], [2]], edges=[(0, 1), (0, 1), (0, 1)])
    Answer(components=[[0, 1], [2]], edges=[(0, 1), (0, 1), (0, 1)])
    """

    components: Components
    edges: Edges | None = None


class Finding(NamedTuple):
    """What one oracle says about an answer.

    Attributes
    ----------
    status : str
        - "pass": the oracle made all of its checks, and found no error.
        - "wrong-partition": the components are wrong.
        - "wrong-edges": the subgraph edges are wrong.
        - "sampled": it checked only some pairs of vertices, and found no error.
        - "skipped": it did not run, usually because the graph is too large for it.
        - "unknown": it ran, but gave up.
    witness : str
        Why the answer is wrong, or why it was not fully checked. It is empty for a pass.
    """

    status: Status
    witness: str = ""


PASS = Finding("pass")


def labels_of(components: Components) -> dict[int, int]:
    """Map each vertex to the position of its component."""
    return {v: label for label, component in enumerate(components) for v in component}


def ordered(u: int, v: int) -> Pair:
    return (u, v) if u < v else (v, u)


def multiset(edges: Edges) -> Counter[Pair]:
    """Count the edges between each pair of different vertices, whatever their direction."""
    # `ordered` is written out, since this may run over millions of edges.
    return Counter((u, v) if u < v else (v, u) for u, v in edges if u != v)


def find_miscounted_edge(claimed: Counter[Pair], true: Counter[Pair]) -> Pair | None:
    """Return an edge that is claimed too often, or else one that is claimed too seldom, if any."""
    surplus, missing = claimed - true, true - claimed
    return next(iter(surplus or missing), None)


def find_malformed_partition(n: int, answer: Answer) -> Finding | None:
    """Return a rejection unless the components are not empty and hold each vertex exactly once."""
    times_listed = Counter(v for component in answer.components for v in component)
    vertices = range(n)
    for v in [*times_listed, *vertices]:
        expected = 1 if v in vertices else 0
        if times_listed[v] != expected:
            witness = f"vertex {v} of 0..{n - 1} is listed {times_listed[v]} times"
            return Finding("wrong-partition", witness)
    if any(len(component) == 0 for component in answer.components):
        return Finding("wrong-partition", "a component is empty")
    return None


def find_edge_outside_components(answer: Answer) -> Finding | None:
    """Return a rejection if some subgraph edge does not have both ends in one claimed component."""
    label = labels_of(answer.components)
    for u, v in answer.edges or ():
        if u not in label or label[u] != label.get(v):
            return Finding("wrong-edges", f"edge {u}-{v} lies in no component")
    return None


def compare(n: int, answer: Answer, truth: Answer) -> Finding:
    """Pass `answer` if it equals `truth` apart from order, and otherwise name one difference.

    The right answer is unique, so this is all that an oracle needs once it has computed it. The
    edges are compared only if `answer` has them. The time is linear.

    >>> compare(3, Answer([[0, 1, 2]]), truth=Answer([[0, 1], [2]]))
    Finding(status='wrong-partition', witness='0 and 2 belong apart')
    """
    if rejection := find_malformed_partition(n, answer):
        return rejection
    if pair := _find_pair(together_in=answer, apart_in=truth):
        return Finding("wrong-partition", f"{pair[0]} and {pair[1]} belong apart")
    if pair := _find_pair(together_in=truth, apart_in=answer):
        return Finding("wrong-partition", f"{pair[0]} and {pair[1]} belong together")

    if answer.edges is None:
        return PASS
    if rejection := find_edge_outside_components(answer):
        return rejection
    claimed, true = multiset(answer.edges), multiset(truth.edges or ())
    if edge := find_miscounted_edge(claimed, true):
        u, v = edge
        counts = f"{claimed[edge]} times, and belongs there {true[edge]} times"
        return Finding("wrong-edges", f"edge {u}-{v} is listed {counts}")
    return PASS


def _find_pair(together_in: Answer, apart_in: Answer) -> tuple[int, int] | None:
    """Return two vertices that share a component in one answer but not in the other, if any."""
    label = labels_of(apart_in.components)
    for first, *others in together_in.components:
        for other in others:
            if label[first] != label[other]:
                return first, other
    return None
