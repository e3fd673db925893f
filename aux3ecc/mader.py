"""Build a Mader construction sequence, a proof of 3-edge-connectivity that a person can follow.

A sequence builds the graph up from paths. The first three share their two ends and nothing else.
Each later path has its ends in what is built, and its inner vertices are new. In what is built so
far, a *branch vertex* has degree 3 or more, and a *link* is a path between two branch vertices
whose inner vertices have degree 2. The rule is that no path may have both ends inside one link.
By Mader's theorem, a graph is 3-edge-connected exactly when it can be built in this way, with
every vertex a branch vertex at the end.

The paths are the *chains* of a depth-first search, as in Mehlhorn, Neumann and Schmidt,
"Certifying 3-edge-connectivity" (arXiv 1211.6553). In a 3-edge-connected graph some chain can
always be added, so what remains is to find an order. A chain that cannot be added yet waits at its
two ends, and is tried again when one of them moves to another link or becomes a branch vertex.
When a link splits, only the vertices of its shorter half move. So each vertex moves O(log n)
times, and the whole takes O(m log m) time.

Nothing here is trusted: oracles/mader.py checks each sequence. The tests are in
tests/test_mader.py.
"""

from collections.abc import Sequence
from typing import NamedTuple

from aux3ecc.bugs import internal_error
from aux3ecc.graph import from_pairs
from aux3ecc.support.limits import without_collections
from aux3ecc.support.oracles import mader as checker

Path = list[int]  # of vertices

ROOT = 0  # where the depth-first search starts
UNSEEN = -1  # in place of a parent or a preorder number

# In place of a link's number, for a vertex that lies inside no link.
NOT_BUILT = -1
BRANCH = -2


def sequence(n: int, edges: Sequence[tuple[int, int]]) -> list[Path]:
    """Return a checked Mader sequence of a 3-edge-connected graph on 0..n-1 without self-loops."""
    if n < 2:
        return []
    with without_collections():
        paths = _order_chains(n, _chains(n, edges))
        if reason := checker.find_error(edges, paths):
            raise internal_error(from_pairs(edges), f"a Mader sequence failed its check ({reason})")
    return paths


class _Tree(NamedTuple):
    """A depth-first tree."""

    order: list[int]  # the vertices in preorder
    preorder: list[int]  # for each vertex, its position in `order`
    parent: list[int]


def _depth_first_tree(neighbours: list[list[int]]) -> _Tree:
    """Search from ROOT. A vertex's parent is the last one that put it on the stack."""
    order: list[int] = []
    preorder, parent = [UNSEEN] * len(neighbours), [UNSEEN] * len(neighbours)
    stack = [ROOT]
    while stack:
        u = stack.pop()
        if preorder[u] != UNSEEN:
            continue
        preorder[u] = len(order)
        order.append(u)
        for v in neighbours[u]:
            if preorder[v] == UNSEEN:
                parent[v] = u
                stack.append(v)
    return _Tree(order, preorder, parent)


def _chains(n: int, edges: Sequence[tuple[int, int]]) -> list[Path]:
    """Split the edges into chains, one for each back edge, in preorder of their upper ends.

    A chain goes down its back edge, and then up the tree until it meets the root or an earlier
    chain. So the first chain is a cycle through the root.
    """
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    order, preorder, parent = _depth_first_tree(neighbours)

    chains = []
    on_a_chain, tree_edge_seen = [False] * n, [False] * n
    on_a_chain[ROOT] = True
    for u in order:
        for v in neighbours[u]:
            if parent[v] == u and not tree_edge_seen[v]:
                tree_edge_seen[v] = True  # Any parallel of this edge is a back edge.
            elif preorder[v] > preorder[u]:
                chain, last = [u, v], v
                while not on_a_chain[last]:
                    on_a_chain[last] = True
                    last = parent[last]
                    chain.append(last)
                chains.append(chain)
    return chains


def _order_chains(n: int, chains: list[Path]) -> list[Path]:
    """Return the chains in an order that obeys Mader's rule, with the first one cut in two."""
    if len(chains) < 2:
        return chains  # The graph is not 3-edge-connected, and the checker will say so.

    # The first cycle and a chain across it make three paths from the root to one vertex.
    cycle, across = chains[0], _first_chain_across(chains)
    middle = cycle.index(chains[across][-1])
    built = _Construction(n)
    built.add(cycle[: middle + 1])
    built.add(cycle[middle:][::-1])
    built.add(chains[across])
    is_added = [False] * len(chains)
    is_added[0] = is_added[across] = True

    waiting: list[list[int]] = [[] for _ in range(n)]  # the chains that end at each vertex
    for i, chain in enumerate(chains):
        waiting[chain[0]].append(i)
        waiting[chain[-1]].append(i)
    while built.moved:
        v = built.moved.pop()
        still_waiting = []
        for i in waiting[v]:
            if is_added[i]:
                continue
            if built.allows(chains[i]):
                is_added[i] = True
                built.add(chains[i])
            else:
                still_waiting.append(i)
        waiting[v] = still_waiting
    return built.paths


def _first_chain_across(chains: list[Path]) -> int:
    """Return the index of the first chain from the root to another vertex of the first chain."""
    inner_vertices = set(chains[0][1:-1])
    for i, chain in enumerate(chains):
        if chain[0] == ROOT and chain[-1] in inner_vertices:
            return i
    return 1  # There is none only if the graph is not 3-edge-connected.


class _Construction:
    """The paths that have been added so far, and the links into which they fall.

    Every link is a stretch of one path, so its vertices are found by walking along that path.
    """

    def __init__(self, n: int) -> None:
        self.paths: list[Path] = []
        self.link = [NOT_BUILT] * n  # for each vertex, the link that it lies inside, or BRANCH
        self.n_links = 0
        self.moved: list[int] = []  # vertices whose `link` has changed, for the caller to pop
        # For each inner vertex of a path: that path, and the vertex's position on it.
        self.path_of: list[Path] = [[]] * n
        self.position = [0] * n

    def allows(self, path: Path) -> bool:
        """Whether both ends of the path are built, and do not lie inside one link."""
        start_link, end_link = self.link[path[0]], self.link[path[-1]]
        if start_link == NOT_BUILT or end_link == NOT_BUILT:
            return False
        return start_link == BRANCH or start_link != end_link

    def add(self, path: Path) -> None:
        """Add a path. Its ends become branch vertices, and its inner vertices a new link."""
        self.paths.append(path)
        self._make_branch(path[0])
        self._make_branch(path[-1])
        if len(path) > 2:
            inner_vertices = path[1:-1]
            for position, v in enumerate(inner_vertices, 1):
                self.path_of[v], self.position[v] = path, position
            self._move_to_new_link(inner_vertices)

    def _make_branch(self, v: int) -> None:
        """Make v a branch vertex, and split the link that it lay inside, if any."""
        link = self.link
        old_link = link[v]
        if old_link == BRANCH:
            return
        link[v] = BRANCH
        self.moved.append(v)
        if old_link == NOT_BUILT:
            return
        # Walk both ways at once, so that the time is that of the shorter half.
        path, position, distance = self.path_of[v], self.position[v], 1
        while link[path[position - distance]] == old_link == link[path[position + distance]]:
            distance += 1
        if link[path[position - distance]] != old_link:
            self._move_to_new_link(path[position - distance + 1 : position])
        else:
            self._move_to_new_link(path[position + 1 : position + distance])

    def _move_to_new_link(self, vertices: list[int]) -> None:
        for v in vertices:
            self.link[v] = self.n_links
        self.n_links += 1
        self.moved.extend(vertices)
