"""The z3 oracle: k or more edge-disjoint paths exist, or provably do not."""

from functools import lru_cache
from itertools import combinations

import z3

from .verdict import PASS, Answer, Edges, Verdict, labels_of, not_a_partition, stray_edge
from .witness import are_disjoint_paths

MAX_VERTICES, MAX_EDGES = 7, 14
EFFORT = 20_000_000  # z3's own work units for one question: unlike seconds, the same everywhere

Pair = tuple[int, int]
Paths = list[list[int]]


class _NoVerdict(Exception):
    pass


def _solver(n: int, edges: Edges, k: int) -> z3.Solver:
    """Arc (e, end) leaves that end of edge e. k more chosen arcs leave the source than enter
    it, the other way round at the target, and elsewhere they balance."""
    lines = [f"(declare-const {role}{v} Bool)" for role in ("source", "target") for v in range(n)]
    for e in range(len(edges)):
        lines += [f"(declare-const arc{e}_{end} Bool)" for end in (0, 1)]
        lines.append(f"(assert (not (and arc{e}_0 arc{e}_1)))")
    for v in range(n):
        at = [(e, end) for e, edge in enumerate(edges) for end in (0, 1) if edge[end] == v]
        # out - in = k source - k target, with every term moved to where it is positive.
        terms = "".join(f" arc{e}_{end} (not arc{e}_{1 - end})" for e, end in at)
        weights = " 1" * 2 * len(at)
        lines.append(
            f"(assert ((_ pbeq {len(at) + k} {k} {k}{weights}) (not source{v}) target{v}{terms}))"
        )
    solver = z3.SimpleSolver()
    solver.set("rlimit", EFFORT)
    solver.from_string("\n".join(lines))
    return solver


def _decode(model: z3.ModelRef, edges: Edges, k: int, x: int, y: int) -> Paths:
    true = {constant.name() for constant in model if z3.is_true(model[constant])}
    arcs = [(e, end) for e in range(len(edges)) for end in (0, 1) if f"arc{e}_{end}" in true]
    paths: Paths = [[] for _ in range(k)]
    for path in paths:
        at = x
        while at != y and (arc := next((a for a in arcs if edges[a[0]][a[1]] == at), None)):
            arcs.remove(arc)
            path.append(arc[0])
            at = edges[arc[0]][1 - arc[1]]
    return paths


@lru_cache(1 << 12)  # small subgraphs recur, and a 3-edge-connected graph is its own
def joined(n: int, edges: tuple[Pair, ...], k: int, pairs: tuple[Pair, ...]) -> dict[Pair, Paths]:
    """The pairs that have k edge-disjoint paths, with those paths checked. z3 proves that the
    other pairs have none."""
    if not pairs:
        return {}
    solver, found = _solver(n, edges, k), {}
    roles = [[z3.Bool(f"{role}{v}") for v in range(n)] for role in ("source", "target")]
    others = [[z3.Not(constant) for constant in role] for role in roles]
    for x, y in pairs:
        chosen = [
            (roles if v == w else others)[r][v] for r, w in enumerate((x, y)) for v in range(n)
        ]
        outcome = solver.check(*chosen)
        if outcome == z3.sat:
            found[x, y] = _decode(solver.model(), edges, k, x, y)
            if not are_disjoint_paths(edges, x, y, found[x, y], k):
                raise _NoVerdict(f"z3's model for {x} and {y} is not {k} edge-disjoint paths")
        elif outcome != z3.unsat:
            raise _NoVerdict(f"z3 gave up on {x} and {y}: {solver.reason_unknown()}")
    return found


def _shown(edges: Edges, paths: Paths) -> str:
    return "; ".join(" ".join(f"{edges[e][0]}-{edges[e][1]}" for e in path) for path in paths)


def _sorted(edges: Edges) -> tuple[Pair, ...]:
    return tuple(sorted((min(edge), max(edge)) for edge in edges))


def _judge(n: int, edges: Edges, answer: Answer, k: int) -> Verdict:
    label, pairs = labels_of(answer.components), tuple(combinations(range(n), 2))
    edges, inside = _sorted(edges), _sorted(answer.edges or ())
    before = joined(n, edges, k, pairs)
    for x, y in pairs:
        if (x, y) in before and label[x] != label[y]:
            shown = _shown(edges, before[x, y])
            return Verdict("wrong-partition", f"{k} edge-disjoint paths join {x} and {y}: {shown}")
        if (x, y) not in before and label[x] == label[y]:
            return Verdict("wrong-partition", f"z3 proves that {x} and {y} lack {k} disjoint paths")
    if verdict := stray_edge(answer):
        return verdict
    # k = 3 is Theorem 1. Going on shows up a surplus edge, which that lets pass.
    while pairs and answer.edges is not None:
        after = joined(n, inside, k, pairs)
        for x, y in sorted(before.keys() ^ after.keys()):
            where, graph = ("subgraph", inside) if (x, y) in after else ("input", edges)
            shown = _shown(graph, (before | after)[x, y])
            witness = f"{x} and {y} have {k} edge-disjoint paths in the {where} only: {shown}"
            return Verdict("wrong-edges", witness)
        pairs, k = tuple(before), k + 1
        before = joined(n, edges, k, pairs)
    return PASS


def judge(n: int, edges: Edges, answer: Answer, k: int = 3) -> Verdict:
    if n > MAX_VERTICES or len(edges) > MAX_EDGES or len(answer.edges or ()) > 3 * MAX_EDGES:
        return Verdict("skipped", f"more than {MAX_VERTICES} vertices or {MAX_EDGES} edges")
    try:
        return not_a_partition(n, answer) or _judge(n, edges, answer, k)
    except _NoVerdict as reason:
        return Verdict("unknown", str(reason))
