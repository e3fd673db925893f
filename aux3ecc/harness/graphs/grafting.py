"""Build a graph from its 4-edge-connected components: graft pieces together along 3-cuts.

A piece is 3-edge-connected. It has one component or none, and buds: vertices of degree 3. Grafting
removes a bud from each of two pieces and joins their three loose ends, which makes a 3-cut. So the
pieces are the nodes of the cut tree. A bud that is left is a component of its own.
"""

from collections.abc import Collection

from aux3ecc.harness.graphs.planting import Below, Pair, Planted, made_simple, plant

# Digits are the component, and letters are buds.
PIECES = [
    "01 01 01 01 0a 0a 1a",
    "ab ac ad bc bd cd",  # no vertex of its own
    "ab 0a 0a 0b 0b",  # an edge passes through, so that it crosses many cuts
    "01 01 01 0a a1 ab b0 b1",  # the fourth path needs the buds
    "ad ae af bd be bf cd ce cf",
    "0a 0b 0c 0d ab bc cd da",
    "01 01 12 12 20 20 0a 1a 2a 0b 1b 2b",
    "01 02 03 12 13 23 0a 1a 2b 3b ab",
]


def planted_for(k: int, below: Below, max_edges: int, assume: Collection[str] = ()) -> Planted:
    return (graft if k == 4 else plant)(below, max_edges, assume)


def graft(below: Below, max_edges: int, assume: Collection[str] = ()) -> Planted:
    """A planted graph for k = 4, of nearly `max_edges` edges."""
    room = max_edges // 2 if "simple" in assume else max_edges
    orchard = _Orchard(below)
    orchard.grow(room - below(1 + room // 4))
    n, edges, components = orchard.harvest()
    subgraph_edges, kept = list(edges), list(range(len(edges)))
    while len(edges) < room:
        move, v = below(6), below(n)
        if move == 5 and not {"loopless", "simple"} & {*assume}:
            edges.append((v, v))
            continue
        if move == 4 and "bridgeless" not in assume:
            edges.append((v, n))
        elif move == 3 and "connected" not in assume:
            room -= 1
        elif kept:  # an edge turns auxiliary
            u, w = edges[i := kept.pop(below(len(kept)))]
            edges[i] = u, n
            edges.append((n, w))
        else:
            break
        components.append([n])
        n += 1
    planted = Planted(n, edges, components, subgraph_edges)
    return made_simple(planted) if "simple" in assume else planted


class _Orchard:
    def __init__(self, below: Below) -> None:
        self.below, self.n, self.m = below, 0, 0
        self.ends: list[int] = []  # edge e has the ends 2e and 2e + 1; -1 once it is gone
        self.buds: list[int] = []
        self.at: dict[int, list[int]] = {}  # a bud's three ends
        self.components: list[list[int]] = []

    def grow(self, room: int) -> None:
        # Each graph has its habits: a favourite piece, and the latest bud, which gives long chains.
        favourite, deep = self.below(len(PIECES)), self.below(2)
        while True:
            piece = PIECES[self.below(len(PIECES)) if self.below(2) else favourite]
            if self.m and len(self.buds) == 1 and "b" not in piece:
                piece += " 0b 1b 1b"  # or the tree would have no bud left
            if self.m + len(piece.split()) - 3 * bool(self.m) > room:
                return
            old = self.buds.pop(-1 if deep else self.below(len(self.buds))) if self.m else None
            count = self.add(piece)
            if old is not None:
                self.join(old, self.buds.pop(-1 - self.below(count)))

    def add(self, piece: str) -> int:
        """Returns how many buds it has."""
        marks = piece.replace(" ", "")
        name = {mark: self.n + i for i, mark in enumerate(sorted({*marks}))}
        for mark in marks:
            if mark.isalpha():
                self.at.setdefault(name[mark], []).append(len(self.ends))
            self.ends.append(name[mark])
        buds = [v for mark, v in name.items() if mark.isalpha()]
        self.components += filter(None, [[v for mark, v in name.items() if mark.isdigit()]])
        self.buds += buds
        self.n, self.m = self.n + len(name), self.m + len(marks) // 2
        return len(buds)

    def join(self, old: int, new: int) -> None:
        turn, loose = self.below(3), self.at.pop(new)
        for a, b in zip(self.at.pop(old), loose[turn:] + loose[:turn], strict=True):
            self.ends[a] = far = self.ends[b ^ 1]
            self.ends[b] = self.ends[b ^ 1] = -1
            if far in self.at:
                self.at[far][self.at[far].index(b ^ 1)] = a
        self.m -= 3

    def harvest(self) -> tuple[int, list[Pair], list[list[int]]]:
        name = {v: i for i, v in enumerate(sorted({*self.ends} - {-1}))}
        ends = [name[v] for v in self.ends if v >= 0]
        groups = self.components + [[bud] for bud in self.buds]
        components = [[name[v] for v in group] for group in groups] or [[0]]
        return max(1, len(name)), list(zip(ends[::2], ends[1::2], strict=True)), components
