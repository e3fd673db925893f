"""The rigid components of a 2-vertex-connected simple graph, as sets of vertices.

This is the path search of Hopcroft and Tarjan (1973) with the corrections of Gutwenger and Mutzel
(2001). It splits the graph at its separation pairs. A part with four or more vertices is
3-vertex-connected. The triangles and bonds, and the tree of all parts, are not kept.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import nsmallest
from itertools import chain

from .verdict import Edges


@dataclass(slots=True)
class _Arc:
    """A tree arc runs down to a larger number, and a frond up to a smaller one."""

    tail: int
    head: int
    starts_path: bool = False
    gone: bool = False


class _PalmTree:
    """A depth-first tree from vertex 0, with arcs ordered and vertices numbered for the search."""

    def __init__(self, n: int, edges: Edges) -> None:
        near: list[list[int]] = [[] for _ in range(n)]
        for u, v in edges:
            near[u].append(v)
            near[v].append(u)
        depth, parent, order = [-1] * n, [-1] * n, list[int]()
        stack = [(0, -1)]
        while stack:
            v, above = stack.pop()
            if depth[v] < 0:
                depth[v], parent[v] = depth[above] + 1 if v else 0, above
                order.append(v)
                stack += ((w, v) for w in near[v] if depth[w] < 0)

        # The two highest vertices that each subtree reaches by a frond, or else its own top.
        lows, size = [[v, v] for v in range(n)], [1] * n
        buckets: list[list[tuple[int, int]]] = [[] for _ in range(3 * n)]
        for v in reversed(order):
            reached = {v}
            for w in near[v]:
                if parent[w] == v:
                    reached.update(lows[w])
                    size[v] += size[w]
                    first, second = lows[w]
                    buckets[3 * depth[first] + 2 * (depth[second] >= depth[v])].append((v, w))
                elif depth[w] < depth[v] - 1:
                    reached.add(w)
                    buckets[3 * depth[w] + 1].append((v, w))
            highest = nsmallest(2, (w for w in reached if depth[w] <= depth[v]), depth.__getitem__)
            lows[v] = [*highest, v][:2]
        out: list[list[int]] = [[] for _ in range(n)]
        for v, w in chain.from_iterable(buckets):
            out[v].append(w)

        # A subtree is a range of numbers, and the child that is visited first has the highest.
        number = [0] * n
        for v in order:
            top = number[v] + size[v]
            for w in out[v]:
                if parent[w] == v:
                    number[w] = top = top - size[w]
        self.vertex = [0] * n
        for v in order:
            self.vertex[number[v]] = v
        self.parent = [number[parent[v]] if v else -1 for v in self.vertex]
        self.end = [number[v] + size[v] for v in self.vertex]
        self.lows = [[number[w] for w in lows[v]] for v in self.vertex]
        self.degree = [len(near[v]) for v in self.vertex]
        self.arcs = [[_Arc(number[v], number[w]) for w in out[v]] for v in self.vertex]
        self.fronds: list[deque[_Arc]] = [deque() for _ in range(n)]  # into each, as they are met
        fresh = True
        for arc, returning in self.walk():
            if not returning:
                arc.starts_path, fresh = fresh, arc.head < arc.tail
                if fresh:
                    self.fronds[arc.head].append(arc)

    def walk(self) -> Iterator[tuple[_Arc, bool]]:
        """Each arc as the search takes it, and each tree arc again as the search returns."""
        stack = [(arc, False) for arc in reversed(self.arcs[0])]
        while stack:
            yield (step := stack.pop())
            arc, returning = step
            if arc.head > arc.tail and not returning:
                stack.append((arc, True))
                stack += ((below, False) for below in reversed(self.arcs[arc.head]))

    def high(self, v: int) -> int:
        """Where the first frond into v that is left comes from."""
        while self.fronds[v] and self.fronds[v][0].gone:
            self.fronds[v].popleft()
        return self.fronds[v][0].tail if self.fronds[v] else -1


_END = (-1, -1, -1)  # of the candidates that belong to one path


class _Search:
    def __init__(self, tree: _PalmTree) -> None:
        self.tree = tree
        self.arcs: list[_Arc] = []  # visited, and not yet split off
        self.candidates = [_END]  # (h, a, b): a and b may cut off the vertices up to h
        self.parts: list[set[int]] = []
        for arc, returning in tree.walk():
            v, w = arc.tail, arc.head
            if returning:
                self.retreat(arc)
            elif w < v:
                if arc.starts_path:
                    self.offer(None, w, v)
                self.arcs.append(arc)
            elif arc.starts_path:
                self.offer(tree.end[w] - 1, tree.lows[w][0], v)
                self.candidates.append(_END)
        self.parts.append({v for arc in self.arcs for v in (arc.tail, arc.head)})

    def offer(self, h: int | None, a: int, b: int) -> None:
        """A new path from b reaches up to a, and swallows the candidates that it leaps over."""
        heights = [] if h is None else [h]
        while self.candidates[-1][1] > a:
            height, _, b = self.candidates.pop()
            heights.append(height)
        self.candidates.append((max(heights, default=b), a, b))

    def take(self) -> tuple[int, int]:
        (arc := self.arcs.pop()).gone = True
        self.tree.degree[arc.tail] -= 1
        self.tree.degree[arc.head] -= 1
        return arc.tail, arc.head

    def add(self, tail: int, head: int) -> None:
        """A virtual arc, in place of a part."""
        self.arcs.append(_Arc(tail, head))
        self.tree.degree[tail] += 1
        self.tree.degree[head] += 1

    def top_joins(self, u: int, v: int) -> bool:
        return bool(self.arcs) and {self.arcs[-1].tail, self.arcs[-1].head} == {u, v}

    def retreat(self, arc: _Arc) -> None:
        tree, v = self.tree, arc.tail
        self.arcs.append(_Arc(v, arc.head))
        w = self.split_paths(v, arc.head) if v else arc.head
        low, second = tree.lows[w]
        if second >= v > low and (tree.parent[v] != 0 or arc is not tree.arcs[v][-1]):
            self.split_subtree(v, w, low)
        while arc.starts_path and self.candidates.pop() is not _END:
            pass
        while (
            (top := self.candidates[-1]) is not _END and v not in top[1:] and tree.high(v) > top[0]
        ):
            self.candidates.pop()

    def split_paths(self, v: int, w: int) -> int:
        """Pairs of type 2: v and a descendant cut off what lies between. Returns v's new child."""
        tree = self.tree
        while True:
            h, a, b = self.candidates[-1]
            if a == v and tree.parent[b] == v:
                self.candidates.pop()
                continue
            if tree.degree[w] == 2 and self.arcs[-2].tail == w < self.arcs[-2].head:
                self.take()
                _, b = self.take()
                if self.top_joins(v, b):
                    self.take()
            elif a == v:
                self.candidates.pop()
                self.parts.append(part := set[int]())
                while self.arcs and a <= self.arcs[-1].tail <= h and a <= self.arcs[-1].head <= h:
                    part.update(self.take())
            else:
                return w
            self.add(v, w := b)
            tree.parent[w] = v

    def split_subtree(self, v: int, w: int, low: int) -> None:
        """A pair of type 1: v and its ancestor `low` cut off all of w's subtree."""
        tree, subtree = self.tree, range(w, self.tree.end[w])
        self.parts.append(part := set[int]())
        while self.arcs and (self.arcs[-1].tail in subtree or self.arcs[-1].head in subtree):
            part.update(self.take())
        if low != tree.parent[v] and not self.top_joins(v, low):  # else an arc is there already
            self.add(v, low)
            if tree.high(low) < v:
                tree.fronds[low].appendleft(self.arcs[-1])


def rigid_components(n: int, edges: Edges) -> list[set[int]]:
    tree = _PalmTree(n, edges)
    return [{tree.vertex[v] for v in part} for part in _Search(tree).parts if len(part) > 3]
