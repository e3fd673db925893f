"""Build a graph from its answer: grow 3-edge-connected pieces, and hang them on a cactus."""

from collections.abc import Callable, Collection
from typing import NamedTuple

Pair = tuple[int, int]
Below = Callable[[int], int]  # picks one of 0..k-1. All zeros give the plainest graph.


class Planted(NamedTuple):
    """A graph on the vertices 0..n-1, and its answer, which no algorithm computed."""

    n: int
    edges: list[Pair]
    components: list[list[int]]
    subgraph_edges: list[Pair]  # kept and auxiliary alike


def plant(below: Below, max_edges: int, assume: Collection[str] = ()) -> Planted:
    """A planted graph of nearly `max_edges` edges, numbered in the order in which it grew."""
    simple = "simple" in assume
    garden = _Garden(below, max_edges // 2 if simple else max_edges)
    moves = [garden.cycle] * (1 + 2 * below(3))
    moves += [garden.bridge] * (0 if "bridgeless" in assume else below(3))
    moves += [garden.loop] * (0 if simple or "loopless" in assume else below(2))
    moves += [garden.apart] * (0 if "connected" in assume else below(2))
    garden.piece()
    while garden.room >= 2:
        moves[below(len(moves))]()
    edges, n = garden.links + [edge for kept in garden.kept for edge in kept], garden.n
    planted = Planted(n, edges, garden.components, garden.subgraph_edges)
    return made_simple(planted) if simple else planted


def made_simple(planted: Planted) -> Planted:
    """Subdividing an edge on a cycle only adds a component of one vertex."""
    n, edges, components = planted.n, list(planted.edges), list(planted.components)
    seen: set[Pair] = set()
    for i, (u, v) in enumerate(planted.edges):
        if (u, v) in seen:
            edges[i] = u, n
            edges.append((n, v))
            components.append([n])
            n += 1
        seen |= {(u, v), (v, u)}
    return Planted(n, edges, components, planted.subgraph_edges)


class _Garden:
    def __init__(self, below: Below, room: int) -> None:
        self.below, self.room, self.n = below, room, 0
        self.components: list[list[int]] = []
        self.subgraph_edges: list[Pair] = []
        self.kept: list[list[Pair]] = []  # by component: its edges that are not auxiliary
        self.links: list[Pair] = []  # bridges, cycle edges and loops
        # Each graph has its own habits, because an even mix never gets deep, wide or long.
        self.piece_size = (4, 8, 16, 1 + room // 3, 1 + room)[below(5)]
        self.cycle_length = (2, 3, 6, 1 + room // 4)[below(4)]
        self.habit = below(3)

    def pick(self, count: int, habit: int) -> int:
        """One of `count` things: any, mostly the first (hubs), or one of the latest (depth)."""
        if habit == 0 or (habit == 1 and self.below(4) == 3):
            return self.below(count)
        return 0 if habit == 1 else count - 1 - self.below(min(count, 2))

    def piece(self) -> int:
        """Add a 3-edge-connected component, grown by Mader's steps, and return its number."""
        size = min(self.room, self.below(self.piece_size + 1))
        n, edges = (2, [(0, 1)] * 3) if size >= 3 else (1, [])
        habit, steps = (self.below(3), 1 + self.below(5)) if size > 4 else (0, 0)

        def subdivide(i: int) -> int:
            nonlocal n
            u, v = edges[i]
            edges[i] = u, n
            edges.append((n, v))
            n += 1
            return n - 1

        while edges and len(edges) < size:
            step = self.below(steps) if size - len(edges) >= 3 else 4
            u, i = self.pick(n, habit), self.pick(len(edges), 2 * bool(habit))
            if step == 0:
                j = self.pick(len(edges) - 1, 2 * bool(habit))
                edges.append((subdivide(i), subdivide(j + (j >= i))))  # two different edges
            elif step == 1:
                edges.append((u, subdivide(i)))
            elif step == 2:
                edges += [(u, n), (self.pick(n, habit), n), (n - 1, n)]
                n += 1
            elif step == 3:
                edges.append((u, (u + 1 + self.below(n - 1)) % n))
            else:
                edges.append(edges[self.pick(len(edges), habit)])
        edges = [(u + self.n, v + self.n) for u, v in edges]
        self.components.append(list(range(self.n, self.n + n)))
        self.subgraph_edges += edges
        self.kept.append(edges)
        self.n, self.room = self.n + n, self.room - len(edges)
        return len(self.kept) - 1

    def vertex(self, component: int) -> int:
        members = self.components[component]
        return members[self.pick(len(members), self.habit)]

    def host(self) -> int:
        return self.pick(len(self.components), self.habit)

    def passage(self, component: int) -> Pair:
        """Where a cycle enters and leaves: an edge that turns auxiliary, or a vertex."""
        kept = self.kept[component]
        if kept and self.below(4) < 3:
            i = self.below(len(kept))
            kept[i], kept[-1] = kept[-1], kept[i]
            self.room += 1
            return kept.pop()
        return (v := self.vertex(component)), v

    def cycle(self) -> None:
        length = min(self.room, 2 + self.below(self.cycle_length))
        self.room -= length
        stops = [self.passage(self.host())]
        stops += [self.passage(self.piece()) for _ in range(length - 1)]
        self.links += [(stops[i - 1][1], stops[i][0]) for i in range(length)]

    def bridge(self) -> None:
        self.room -= 1
        self.links.append((self.vertex(self.host()), self.vertex(self.piece())))

    def loop(self) -> None:
        self.room -= 1
        self.links.append(((v := self.vertex(self.host())), v))

    def apart(self) -> None:
        self.room -= 1  # as if it were an edge, so that there are never more vertices than room
        self.piece()
