"""The z3 oracle: k or more edge-disjoint paths exist, or provably do not."""

import re
import threading
from functools import cache, lru_cache
from itertools import combinations

import z3

from .forms import Form, form_of
from .verdict import PASS, Answer, Edges, Verdict, labels_of, not_a_partition, stray_edge
from .witness import are_disjoint_paths

MAX_VERTICES, MAX_EDGES = 7, 14
EFFORT = 20_000_000  # z3's own work units for one question: unlike seconds, the same everywhere

Pair = tuple[int, int]
Paths = list[list[int]]

_asking = threading.Lock()  # there is one solver


class _NoVerdict(Exception):
    pass


def _script(n: int, edges: Edges, k: int) -> str:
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
    return "\n".join(lines)


@cache
def _context() -> z3.Context:
    return z3.Context()


def _say(commands: str) -> str:
    """SMT-LIB text costs a fraction of z3's Python objects, and of a new solver for each graph."""
    return str(z3.Z3_eval_smtlib2_string(_context().ref(), commands)).strip()


def _decode(edges: Edges, k: int, x: int, y: int) -> Paths:
    model = _say(f"(get-value ({' '.join(f'arc{e}_0 arc{e}_1' for e in range(len(edges)))}))")
    arcs = [(int(e), int(end)) for e, end in re.findall(r"arc(\d+)_(\d) true", model)]
    paths: Paths = [[] for _ in range(k)]
    for path in paths:
        at = x
        while at != y and (arc := next((a for a in arcs if edges[a[0]][a[1]] == at), None)):
            arcs.remove(arc)
            path.append(arc[0])
            at = edges[arc[0]][1 - arc[1]]
    return paths


@lru_cache(1 << 14)  # small subgraphs recur, and a 3-edge-connected graph is its own
def joined(n: int, edges: Form, k: int) -> dict[Pair, Paths]:
    """The pairs that have k edge-disjoint paths, with those paths checked. z3 proves that the
    other pairs have none, or has proved it for a smaller k."""
    pairs, found = list(combinations(range(n), 2) if k <= 3 else joined(n, edges, k - 1)), {}
    if not pairs:
        return {}
    _say(f"(push) {_script(n, edges, k)}")
    try:
        for x, y in pairs:
            chosen = " ".join(
                f"{role}{v}" if v == w else f"(not {role}{v})"
                for role, w in (("source", x), ("target", y))
                for v in range(n)
            )
            outcome = _say(f"(set-option :rlimit {EFFORT}) (check-sat-assuming ({chosen}))")
            if outcome == "sat":
                found[x, y] = _decode(edges, k, x, y)
                if not are_disjoint_paths(edges, x, y, found[x, y], k):
                    raise _NoVerdict(f"z3's model is not {k} edge-disjoint paths")
            elif outcome != "unsat":
                raise _NoVerdict(f"z3 gave up: {_say('(get-info :reason-unknown)')}")
    finally:
        _say("(set-option :rlimit 0) (pop)")
    return found


def _shown_paths(n: int, graph: tuple[list[int], Form], k: int) -> dict[Pair, str]:
    """`joined`, in the graph's own numbers."""
    number, form = graph
    old = sorted(range(n), key=number.__getitem__)
    edges = [f"{old[u]}-{old[v]}" for u, v in form]
    return {
        (min(old[x], old[y]), max(old[x], old[y])): "; ".join(
            " ".join(edges[e] for e in path) for path in paths
        )
        for (x, y), paths in joined(n, form, k).items()
    }


def _judge(n: int, edges: Edges, answer: Answer, k: int) -> Verdict:
    label, whole = labels_of(answer.components), form_of(n, edges)
    before = _shown_paths(n, whole, k)
    for x, y in combinations(range(n), 2):
        if (x, y) in before and label[x] != label[y]:
            witness = f"{k} edge-disjoint paths join {x} and {y}: {before[x, y]}"
            return Verdict("wrong-partition", witness)
        if (x, y) not in before and label[x] == label[y]:
            return Verdict("wrong-partition", f"z3 proves that {x} and {y} lack {k} disjoint paths")
    if (verdict := stray_edge(answer)) or answer.edges is None:
        return verdict or PASS
    # k = 3 is Theorem 1. Going on shows up a surplus edge, which that lets pass.
    inside = form_of(n, answer.edges)
    while (after := _shown_paths(n, inside, k)) or before:
        for x, y in sorted(before.keys() ^ after.keys()):
            where, shown = "subgraph" if (x, y) in after else "input", (before | after)[x, y]
            witness = f"{x} and {y} have {k} edge-disjoint paths in the {where} only: {shown}"
            return Verdict("wrong-edges", witness)
        before = _shown_paths(n, whole, k := k + 1)
    return PASS


def judge(n: int, edges: Edges, answer: Answer, k: int = 3) -> Verdict:
    if n > MAX_VERTICES or len(edges) > MAX_EDGES or len(answer.edges or ()) > 3 * MAX_EDGES:
        return Verdict("skipped", f"more than {MAX_VERTICES} vertices or {MAX_EDGES} edges")
    try:
        with _asking:
            return not_a_partition(n, answer) or _judge(n, edges, answer, k)
    except (_NoVerdict, z3.Z3Exception) as reason:
        return Verdict("unknown", str(reason))
