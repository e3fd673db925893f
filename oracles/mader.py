"""Check a Mader construction sequence, which proves that a graph is 3-edge-connected.

The sequence builds the graph one path at a time. In what is built so far, a *branch vertex* is one
of degree 3 or more. A *link* is a path between branch vertices whose inner vertices have degree 2.

1. The first three paths share their two ends and nothing else.
2. Each later path has its ends in what is built, and its inner vertices are new.
3. No later path has both ends among the inner vertices of one link.
4. In the end the paths have used each edge once, and every vertex is a branch vertex.

By Mader's theorem, such a sequence exists exactly when the graph is 3-edge-connected. The check
takes linear time. tests/test_mader.py compares it with these rules, word for word.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

Vertex = Any  # anything that can be hashed and ordered
Path = Sequence[Vertex]

FIRST_PATHS = 3  # how many paths rule 1 is about


def find_error(edges: Iterable[Sequence[Vertex]], paths: Sequence[Path]) -> str | None:
    """Return why `paths` is not a Mader sequence of exactly these edges, or None if it is one.

    The reason names the first path that breaks a rule, and counts the paths from 1.

    >>> k4 = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
    >>> print(find_error(k4, [[0, 1], [0, 2, 1], [0, 3, 1], [2, 3]]))
    None
    >>> find_error(k4, [[0, 1], [0, 2, 1], [2, 3], [0, 3, 1]])
    'path 3 does not join the same two vertices as the others of the first three'
    """
    construction = _Construction(edges)
    path_error = None
    for number, path in enumerate(paths, start=1):
        reason = construction.add(path)
        if reason is not None:
            path_error = f"path {number} {reason}"
            break

    # Rule 3 is checked afterwards, on the paths that were added. Those come before a path that
    # could not be added, so their error is the one to report.
    i = _first_path_inside_one_link(construction.paths, construction.branches_at)
    if i is not None:
        return f"path {i + 1} has both ends, {paths[i][0]} and {paths[i][-1]}, inside one link"
    return path_error or construction.why_unfinished()


class _Construction:
    """The graph that the paths so far have built."""

    def __init__(self, edges: Iterable[Sequence[Vertex]]) -> None:
        self.paths: list[Path] = []
        self.vertices: set[Vertex] = set()
        # How many copies of each edge are still to be built. The smaller end comes first.
        self.unused_edges = Counter((u, v) if u < v else (v, u) for u, v in edges)
        # For each branch vertex, the index of the path that made it one: the first to end there.
        self.branches_at: dict[Vertex, int] = {}

    def add(self, path: Path) -> str | None:
        """Add a path, or return how it breaks rule 1 or 2, or uses an edge that is not there.

        The reason is worded to follow "path 5 ". After one, no further path may be added.
        """
        if len(path) < 2:
            return "has no edge"
        index, ends = len(self.paths), {path[0], path[-1]}
        if index < FIRST_PATHS:
            first_path = self.paths[0] if self.paths else path
            if len(ends) < 2 or ends != {first_path[0], first_path[-1]}:
                return "does not join the same two vertices as the others of the first three"
            self.vertices |= ends

        missing_ends = ends - self.vertices
        if missing_ends:
            return f"ends at {missing_ends.pop()}, which is not built yet"
        for v in path[1:-1]:
            if v in self.vertices:
                return f"passes {v}, which is built already"
            self.vertices.add(v)
        for u, v in pairwise(path):
            edge = (u, v) if u < v else (v, u)
            self.unused_edges[edge] -= 1
            if self.unused_edges[edge] < 0:
                return f"uses the edge {u}-{v} more often than the subgraph has it"

        self.paths.append(path)
        self.branches_at.setdefault(path[0], index)
        self.branches_at.setdefault(path[-1], index)
        return None

    def why_unfinished(self) -> str | None:
        """Return why the sequence may not end here, or None if it may."""
        if len(self.paths) < FIRST_PATHS:
            return "it has fewer than three paths"
        for (u, v), copies in self.unused_edges.items():
            if copies > 0:
                return f"no path has the edge {u}-{v}"
        of_degree_two = self.vertices - self.branches_at.keys()
        if of_degree_two:
            return f"vertex {of_degree_two.pop()} is left with degree 2"
        return None


def _first_path_inside_one_link(
    paths: Sequence[Path], branches_at: dict[Vertex, int]
) -> int | None:
    """Return the index of the first path that breaks rule 3, or None. All obey rules 1 and 2.

    Every link lies within one path. So the ends of path i were inside one link exactly when path i
    made both of them branch vertices, and they are either the same vertex, or inner vertices of
    one path with no branch vertex between them.

    To see which are neighbours in that sense, the inner branch vertices of each path are kept in
    a doubly linked list. The paths are taken away from last to first, since a vertex is easier to
    remove from a list than to insert. When path i has its turn, the lists hold exactly the branch
    vertices of paths 0 to i.
    """
    before: dict[Vertex, Vertex] = {}
    after: dict[Vertex, Vertex] = {}
    for path in paths:
        for u, v in pairwise(inner for inner in path[1:-1] if inner in branches_at):
            after[u], before[v] = v, u

    first_bad_index = None
    for i in reversed(range(FIRST_PATHS, len(paths))):
        x, y = paths[i][0], paths[i][-1]
        both_had_degree_two = branches_at[x] == branches_at[y] == i
        if both_had_degree_two and y in (x, before.get(x), after.get(x)):
            first_bad_index = i
        for v in {x, y}:
            if branches_at[v] == i:
                # At the end of a list the neighbour is None. Entries under that key are never read.
                left, right = before.get(v), after.get(v)
                after[left], before[right] = right, left
    return first_bad_index
