"""Build a graph from its 4-edge-connected components, by splicing small graphs along 3-cuts.

A *piece* is one of the 3-edge-connected graphs in `PIECES`. Some of its vertices are *connectors*,
which have degree 3. The others, if it has any, are joined pairwise by four edge-disjoint paths.

To *splice* two graphs is to delete a connector from each, and join the three loose ends of one to
those of the other. The result is again 3-edge-connected, and the three joined edges form a 3-cut.
So the pieces form a tree, with one 3-cut between each piece and the next.

The answer is right for these reasons.

- Vertices of different pieces are separated by the 3-cut of a splice.
- A connector that was not used has degree 3, so it is a component by itself.
- The other vertices of a piece keep their four paths. At most one of the paths ran through a
  deleted connector, and it can run through the graph that was spliced on in its place.

Last come some edits that make the graph less than 3-edge-connected, and only add components of one
vertex. The spliced graph is then the only auxiliary subgraph that has edges.
"""

from collections.abc import Collection

from aux3ecc.harness.graphs.planting.draft import Draft, RandBelow, choose

# Each pair of characters is an edge. Digits are the vertices of the component, and letters are
# connectors.
PIECES = [
    "01 01 01 01 0a 0a 1a",
    "ab ac ad bc bd cd",  # K4, which has connectors only
    "ab 0a 0a 0b 0b",  # the edge ab passes through, so that one edge can lie in many cuts
    "01 01 01 0a a1 ab b0 b1",  # the fourth path from 0 to 1 needs a connector
    "ad ae af bd be bf cd ce cf",  # K3,3
    "0a 0b 0c 0d ab bc cd da",  # a wheel
    "01 01 12 12 20 20 0a 1a 2a 0b 1b 2b",
    "01 02 03 12 13 23 0a 1a 2b 3b ab",
]
_SECOND_CONNECTOR = " 0b 1b 1b"  # for a piece that has only the connector a
_CUT_SIZE = 3
_DELETED = -1

# The last edits are chosen by a number below _N_EDITS. Any number not named here is a subdivision.
_ISOLATED_VERTEX = 3
_LEAF = 4
_SELF_LOOP = 5
_N_EDITS = 6


def plant_cut_tree(randbelow: RandBelow, max_edges: int, assume: Collection[str]) -> Draft:
    """Build a graph that is connected, bridgeless or loopless if `assume` has that word."""
    reserved_for_edits = randbelow(1 + max_edges // 4)
    draft = _splice_pieces(randbelow, max_edges - reserved_for_edits)
    _fill_with_edits(draft, randbelow, max_edges, assume)
    return draft


def _splice_pieces(randbelow: RandBelow, max_edges: int) -> Draft:
    """Splice random pieces together, until the next one would exceed `max_edges`."""
    # These are chosen once for each graph, because an even mix never gets long or regular.
    favourite = choose(randbelow, PIECES)
    grow_as_chain = choose(randbelow, (False, True))

    def choose_piece() -> str:
        return choose(randbelow, PIECES) if randbelow(2) else favourite

    graph = _SplicedGraph()
    first_piece = choose_piece()
    if len(first_piece.split()) > max_edges:
        return Draft(n=1, edges=[], components=[[0]], subgraph_edges=[])
    unused = graph.add_piece(first_piece)  # the connectors that are left, oldest first
    while True:
        piece = choose_piece()
        if len(unused) == 1 and "b" not in piece:  # the splice would leave no connector
            piece += _SECOND_CONNECTOR
        if graph.m + len(piece.split()) - _CUT_SIZE > max_edges:
            return graph.as_draft()
        old = unused.pop() if grow_as_chain else unused.pop(randbelow(len(unused)))
        connectors = graph.add_piece(piece)
        new = connectors.pop(-1 - randbelow(len(connectors)))  # counted from the last
        graph.splice(old, new, rotation=randbelow(_CUT_SIZE))
        unused += connectors


def _fill_with_edits(
    draft: Draft, randbelow: RandBelow, max_edges: int, assume: Collection[str]
) -> None:
    """Add self-loops, leaves and isolated vertices, and subdivide edges, up to `max_edges`.

    No such edit changes the number of edge-disjoint paths between two old vertices. An edit that
    `assume` forbids becomes a subdivision. This stops early if no edge is left to subdivide.
    """
    not_subdivided = list(range(len(draft.edges)))
    n_isolated = 0  # each counts as an edge, so that the limit on edges bounds the vertices too
    while len(draft.edges) + n_isolated < max_edges:
        edit, v = randbelow(_N_EDITS), randbelow(draft.n)
        if edit == _SELF_LOOP and "loopless" not in assume:
            draft.edges.append((v, v))
        elif edit == _LEAF and "bridgeless" not in assume:
            draft.edges.append((v, draft.add_singleton()))
        elif edit == _ISOLATED_VERTEX and "connected" not in assume:
            draft.add_singleton()
            n_isolated += 1
        elif not_subdivided:
            draft.subdivide(not_subdivided.pop(randbelow(len(not_subdivided))))
        else:
            return


class _SplicedGraph:
    """Pieces, and the splices between them.

    Edge e joins `ends[2e]` to `ends[2e + 1]`. A position in `ends` is a *slot*, so `slot ^ 1` is
    the other end of the same edge. Deleted vertices and edges keep their numbers until `as_draft`.
    """

    def __init__(self) -> None:
        self.n = 0  # with the deleted vertices
        self.m = 0  # without the deleted edges
        self.ends: list[int] = []
        self.connector_slots: dict[int, list[int]] = {}  # the three slots of each unused connector
        self.components: list[list[int]] = []  # one for each piece that has more than connectors

    def add_piece(self, piece: str) -> list[int]:
        """Add a piece, not yet attached to anything, and return its connectors."""
        symbols = piece.replace(" ", "")
        vertex_of = {symbol: self.n + i for i, symbol in enumerate(sorted(set(symbols)))}
        component = [v for symbol, v in vertex_of.items() if symbol.isdigit()]
        connectors = [v for symbol, v in vertex_of.items() if symbol.isalpha()]
        if component:
            self.components.append(component)
        for v in connectors:
            self.connector_slots[v] = []
        for symbol in symbols:
            if symbol.isalpha():
                self.connector_slots[vertex_of[symbol]].append(len(self.ends))
            self.ends.append(vertex_of[symbol])
        self.n += len(vertex_of)
        self.m += len(symbols) // 2
        return connectors

    def splice(self, old: int, new: int, rotation: int) -> None:
        """Delete two connectors, and join their edges in pairs. `rotation` decides the pairs.

        Of each pair, the edge of `old` is extended to the neighbour of `new`, and the other goes.
        """
        old_slots, new_slots = self.connector_slots.pop(old), self.connector_slots.pop(new)
        rotated = new_slots[rotation:] + new_slots[:rotation]
        for old_slot, new_slot in zip(old_slots, rotated, strict=True):
            neighbour_slot = new_slot ^ 1
            neighbour = self.ends[neighbour_slot]
            self.ends[old_slot] = neighbour
            self.ends[new_slot] = self.ends[neighbour_slot] = _DELETED
            if neighbour in self.connector_slots:
                slots = self.connector_slots[neighbour]
                slots[slots.index(neighbour_slot)] = old_slot
        self.m -= _CUT_SIZE

    def as_draft(self) -> Draft:
        """The graph and its answer, with the remaining vertices renumbered from 0."""
        number = {v: i for i, v in enumerate(sorted(set(self.ends) - {_DELETED}))}
        ends = [number[v] for v in self.ends if v != _DELETED]
        edges = list(zip(ends[::2], ends[1::2], strict=True))
        components = [[number[v] for v in component] for component in self.components]
        components += [[number[connector]] for connector in self.connector_slots]
        return Draft(len(number), edges, components, subgraph_edges=edges.copy())
