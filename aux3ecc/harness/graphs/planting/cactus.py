"""Build a graph from its 3-edge-connected components, by arranging them in a cactus.

A *cactus* is a graph in which no edge lies on two cycles. Each component is first grown as a
3-edge-connected graph of its own. It is then attached to an earlier component by a bridge, or by a
cycle that runs through that one and some new ones, or it is left unattached.

A cycle passes through a component in one of two ways. It may enter and leave at the same vertex. Or
one edge xy is taken out of the component, and the cycle enters at x and leaves at y.

The answer is right for these reasons.

- Vertices of different components are separated by two edges at most, because contracting each
  component leaves a cactus.
- Vertices of one component still have three edge-disjoint paths. A path that used xy can go round
  the cycle instead, and no two cycles of the component lead into the same branch of the cactus.
- xy is the auxiliary edge that stands for the way round that cycle. So the auxiliary subgraph of a
  component is the graph that was grown, before any edge was taken out.
"""

from collections.abc import Collection
from typing import NamedTuple

from aux3ecc.harness.graphs.planting.draft import (
    BIASES,
    Bias,
    Draft,
    Pair,
    RandBelow,
    biased_index,
    choose,
    subdivide,
)

_SHORTEST_CYCLE = 2  # edges

_FIRST_EDGES = [(0, 1)] * 3
_MOST_EDGES_PER_STEP = 3

# The steps that grow a component. Each uses only the first few: the first keeps all degrees at 3.
_JOIN_TWO_EDGES = 0
_JOIN_VERTEX_TO_EDGE = 1
_ADD_VERTEX = 2
_ADD_EDGE = 3
_DOUBLE_EDGE = 4
_N_STEPS = 5


def plant_cactus(randbelow: RandBelow, max_edges: int, assume: Collection[str]) -> Draft:
    """Build a graph that is connected, bridgeless or loopless if `assume` has that word."""
    cactus = _Cactus(randbelow, max_edges)
    # The more often a move is listed, the likelier it is. Any but the first may be left out.
    moves = [cactus.add_cycle] * choose(randbelow, (1, 3, 5))
    if "bridgeless" not in assume:
        moves += [cactus.add_bridge] * randbelow(3)
    if "loopless" not in assume:
        moves += [cactus.add_self_loop] * randbelow(2)
    if "connected" not in assume:
        moves += [cactus.add_unattached_component] * randbelow(2)
    cactus.add_component()
    while cactus.edges_left >= _SHORTEST_CYCLE:
        move = choose(randbelow, moves)
        move()
    return cactus.as_draft()


class _Passage(NamedTuple):
    """The vertices at which a cycle enters and leaves a component."""

    entry: int
    exit: int


class _Cactus:
    """The graph so far. A component is known by its position in `components`."""

    def __init__(self, randbelow: RandBelow, max_edges: int) -> None:
        self.randbelow = randbelow
        self.edges_left = max_edges
        self.n = 0
        self.components: list[list[int]] = []
        self.subgraph_edges: list[Pair] = []
        self.kept_edges: list[list[Pair]] = []  # by component: the edges not taken out of it
        self.cactus_edges: list[Pair] = []  # bridges, the edges of cycles, and self-loops
        # These are chosen once for each graph, because an even mix never gets deep, wide or long.
        self.most_component_edges = choose(randbelow, (4, 8, 16, 1 + max_edges // 3, 1 + max_edges))
        self.n_cycle_lengths = choose(randbelow, (2, 3, 6, 1 + max_edges // 4))
        self.bias = choose(randbelow, BIASES)

    def add_component(self) -> int:
        """Grow a new component, not yet attached to anything, and return its number."""
        m = min(self.edges_left, self.randbelow(self.most_component_edges + 1))
        n, own_edges = three_edge_connected(self.randbelow, m)
        first = self.n
        edges = [(first + u, first + v) for u, v in own_edges]
        self.components.append(list(range(first, first + n)))
        self.subgraph_edges += edges
        self.kept_edges.append(edges)
        self.n += n
        self.edges_left -= len(edges)
        return len(self.components) - 1

    def add_cycle(self) -> None:
        """Add a cycle through one old component, and one or more new ones."""
        length = min(self.edges_left, _SHORTEST_CYCLE + self.randbelow(self.n_cycle_lengths))
        self.edges_left -= length
        passages = [self._open_passage(self._choose_component())]
        passages += [self._open_passage(self.add_component()) for _ in range(length - 1)]
        self.cactus_edges += [(passages[i - 1].exit, passages[i].entry) for i in range(length)]

    def add_bridge(self) -> None:
        """Add a bridge from an old component to a new one."""
        self.edges_left -= 1
        old = self._choose_vertex(self._choose_component())
        new = self._choose_vertex(self.add_component())
        self.cactus_edges.append((old, new))

    def add_self_loop(self) -> None:
        self.edges_left -= 1
        v = self._choose_vertex(self._choose_component())
        self.cactus_edges.append((v, v))

    def add_unattached_component(self) -> None:
        self.edges_left -= 1  # as for a bridge, so that the limit on edges bounds the vertices too
        self.add_component()

    def as_draft(self) -> Draft:
        edges = self.cactus_edges + [edge for kept in self.kept_edges for edge in kept]
        return Draft(self.n, edges, self.components, self.subgraph_edges)

    def _choose_component(self) -> int:
        return biased_index(self.randbelow, len(self.components), self.bias)

    def _choose_vertex(self, component: int) -> int:
        members = self.components[component]
        return members[biased_index(self.randbelow, len(members), self.bias)]

    def _open_passage(self, component: int) -> _Passage:
        """Choose how a cycle passes through a component: three times in four, in an edge's place.

        That edge is taken out of the graph, and stays in `subgraph_edges` as an auxiliary edge.
        """
        kept = self.kept_edges[component]
        if kept and self.randbelow(4) < 3:
            i = self.randbelow(len(kept))
            kept[i], kept[-1] = kept[-1], kept[i]  # so that removing it takes constant time
            self.edges_left += 1
            return _Passage(*kept.pop())
        v = self._choose_vertex(component)
        return _Passage(v, v)


def three_edge_connected(randbelow: RandBelow, m: int) -> tuple[int, list[Pair]]:
    """Grow a 3-edge-connected `(n, edges)` with m edges, or a single vertex if m is less than 3.

    It starts as two vertices with three parallel edges, and each step keeps it 3-edge-connected.
    Mader showed that three steps suffice to reach every such graph: add an edge; subdivide an edge
    and join the new vertex to an old one; subdivide two edges and join the two new vertices. One
    more is used here, which adds a vertex with three edges. No two edges can cut that vertex off.
    """
    if m < len(_FIRST_EDGES):
        return 1, []
    bias: Bias = "even"
    steps_in_use = _N_STEPS
    if m > len(_FIRST_EDGES) + 1:  # a graph of 3 or 4 edges does without these choices
        bias = choose(randbelow, BIASES)
        steps_in_use = 1 + randbelow(_N_STEPS)
    graph = _GrowingGraph(randbelow, bias)
    while len(graph.edges) < m:
        any_step_fits = m - len(graph.edges) >= _MOST_EDGES_PER_STEP
        graph.take_step(randbelow(steps_in_use) if any_step_fits else _DOUBLE_EDGE)
    return graph.n, graph.edges


class _GrowingGraph:
    """A component so far, and the biases that decide where it grows."""

    def __init__(self, randbelow: RandBelow, bias: Bias) -> None:
        self.randbelow = randbelow
        self.bias = bias
        self.subdivision_bias: Bias = "even" if bias == "even" else "latest"
        self.n = 2
        self.edges = _FIRST_EDGES.copy()

    def take_step(self, step: int) -> None:
        """Add one to three edges, at a random place."""
        randbelow, edges = self.randbelow, self.edges
        u = biased_index(randbelow, self.n, self.bias)
        edge_id = biased_index(randbelow, len(edges), self.subdivision_bias)
        if step == _JOIN_TWO_EDGES:
            other_id = biased_index(randbelow, len(edges) - 1, self.subdivision_bias)
            if other_id >= edge_id:  # skip `edge_id`, so that the two differ
                other_id += 1
            edges.append((self._subdivide(edge_id), self._subdivide(other_id)))
        elif step == _JOIN_VERTEX_TO_EDGE:
            edges.append((u, self._subdivide(edge_id)))
        elif step == _ADD_VERTEX:
            v, latest, new = biased_index(randbelow, self.n, self.bias), self.n - 1, self.n
            edges += [(u, new), (v, new), (latest, new)]
            self.n += 1
        elif step == _ADD_EDGE:
            v = (u + 1 + randbelow(self.n - 1)) % self.n  # any vertex but u
            edges.append((u, v))
        else:
            edges.append(edges[biased_index(randbelow, len(edges), self.bias)])

    def _subdivide(self, edge_id: int) -> int:
        """Put a new vertex on an edge, and return it."""
        middle = self.n
        self.n += 1
        subdivide(self.edges, edge_id, middle)
        return middle
