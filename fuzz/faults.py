"""Realistic mistakes, each as an edit of examples/three_ecc.c. The gate must catch them all."""

import subprocess
from pathlib import Path
from typing import NamedTuple

SOURCE = Path(__file__).parent.parent / "examples" / "three_ecc.c"


class Fault(NamedTuple):
    name: str
    kinds: str  # of failure, any one of which the gate may meet first
    smallest: int | None  # edges of the smallest failing graph known; None if it must be large
    edits: dict[str, str]


WRONG = "wrong-partition wrong-edges"
PARENT = "if (arc == (at[w].entry ^ 1)) continue;"
SUBPATH = "at[u].pre <= at[v].pre && at[v].pre < at[u].after;"
PATH = "for (; u >= 0; u = at[u].path) absorb(w, u);"
READ = "    for (int arc = 2 * m - 1; arc >= 0; arc--) {\n"
JOIN = "    joins[n_joins++] = x;"
SEARCHED = "    for (int i = 0; i < n; i++) { /* an owner"


def all_apart(condition: str) -> dict[str, str]:
    """Answer "all singletons" for some graphs. The counts are taken from the whole input."""
    counts = (
        "int *deg = calloc(n, sizeof *deg), leaves = 0, lone = 0, twos = 0, loops = 0;"
        "for (int a = 0; a < 2 * m; a++) deg[end[a]]++, loops += end[a] == end[a ^ 1];"
        "for (int v = 0; v < n; v++) leaves += deg[v] == 1, lone += !deg[v], twos += deg[v] == 2;"
        "int dense = n >= 30 && 5L * m > 2L * n * n;"
    )
    return {
        SEARCHED: f"{counts}if ({condition}) for (int v = 0; v < n; v++) at[v].owner = v;{SEARCHED}"
    }


FAULTS = [
    Fault(
        "parent skipped by vertex, not by edge",
        WRONG,
        3,
        {PARENT: "if (at[w].entry >= 0 && v == end[at[w].entry]) continue;"},
    ),
    Fault("parent edge taken for a back edge", WRONG, 2, {PARENT: ""}),
    Fault(
        "self-loop counted in the degree",
        WRONG,
        2,
        {"if (at[v].pre < at[w].pre) {": "if (at[v].pre <= at[w].pre) {"},
    ),
    Fault(
        "bridge left in the parent's degree",
        WRONG,
        3,
        {"if (at[u].degree == 1) return;": "if (at[u].degree == 1) { at[w].degree++; return; }"},
    ),
    Fault(
        "bridge at the root absorbed",
        "wrong-partition",
        1,
        {"if (at[u].degree == 1) return;": "if (at[u].degree == 1 && at[w].entry >= 0) return;"},
    ),
    Fault(
        "only the first connected part searched",
        "wrong-partition malformed",
        0,
        {"if (!at[v].pre) search(v);": "if (v == 0) search(v);"},
    ),
    Fault(
        "third copy of a parallel edge dropped",
        WRONG,
        3,
        {
            READ: READ + "int copies = 0, seen = 0;"
            "for (int a = at[end[arc]].arc; a >= 0 && seen++ < 50; a = next_arc[a])"
            "    copies += end[a ^ 1] == end[arc ^ 1];"
            "if (copies >= 2) continue;"
        },
    ),
    Fault(
        "descendant test misses the vertex itself",
        WRONG,
        4,
        {SUBPATH: SUBPATH.replace("<=", "<")},
    ),
    Fault("descendant test one too wide", WRONG, 6, {SUBPATH: SUBPATH.replace("< at", "<= at")}),
    Fault("descendant test has no upper bound", WRONG, 6, {SUBPATH: "at[u].pre <= at[v].pre;"}),
    Fault("only the head of a path absorbed", WRONG, 5, {PATH: "if (u >= 0) absorb(w, u);"}),
    Fault(
        "old path forgotten at a higher back edge",
        WRONG,
        6,
        {"            absorb_path(w, at[w].path);\n": ""},
    ),
    Fault(
        "owners not followed to the top",
        WRONG + " malformed",
        5,
        {"at[v].owner = at[at[v].owner].owner;": "at[v].owner;"},
    ),
    Fault(
        "no output without edges",
        "malformed",
        0,
        {"    at = calloc": "if (!m) return 0; at = calloc"},
    ),
    Fault(
        "auxiliary edge missing in the ejected part", "wrong-edges", 4, {"join(u, at[u].x);": ""}
    ),
    Fault("auxiliary edge missing in the rest", "wrong-edges", 4, {"join(w, y);": ""}),
    Fault("auxiliary edge doubled", "wrong-edges", 4, {"join(w, y);": "join(w, y); join(w, y);"}),
    Fault("stale exit after a subpath", "wrong-edges", 4, {"            at[w].x = at[u].x;\n": ""}),
    Fault(
        "parallel auxiliary edges merged",
        "wrong-edges",
        5,
        {
            JOIN: "if (n_joins > 2 && joins[n_joins - 4] == x && joins[n_joins - 3] == y) return;"
            + JOIN
        },
    ),
    Fault(
        "path buffer of 20 supervertices",
        WRONG,
        None,
        {PATH: "for (int k = 0; u >= 0 && k < 20; u = at[u].path, k++) absorb(w, u);"},
    ),
    Fault(
        "subpath buffer of 300 supervertices",
        WRONG,
        None,
        {"for (int u; (u =": "for (int u, k = 0; k++ < 300 && (u ="},
    ),
    Fault(
        "buffer of 500 for the path given up at a higher back edge",
        WRONG,
        None,
        {
            "            absorb_path(w, at[w].path);\n": "for (int u = at[w].path, k = 0;"
            "u >= 0 && k++ < 500; u = at[u].path) absorb(w, u);"
        },
    ),
    Fault(
        "vertices bounded by the edges",
        "wrong-partition crash",
        None,
        {"    at = calloc": "if (n > 4 * m + 50) n = 4 * m + 50; at = calloc"},
    ),
    Fault(
        "edges bounded by the vertices",
        WRONG,
        None,
        {"    at = calloc": "if (n > 30 && m > 20 * n) m = 20 * n; at = calloc"},
    ),
    Fault(
        "auxiliary edge lost round a cycle of 1,000",
        "wrong-edges",
        None,
        {"join(w, y);": "if (at[u].after - at[u].pre < 1000 || path >= 0) join(w, y);"},
    ),
    Fault("a shortcut for 3 to 400 edges", WRONG, 3, all_apart("3 <= m && m <= 400")),
    Fault("a shortcut for 700 to 1,400 edges", WRONG, None, all_apart("700 <= m && m <= 1400")),
    Fault("a shortcut for 40 to 80 vertices", WRONG, None, all_apart("40 <= n && n <= 80")),
    Fault("dense with a leaf", WRONG, None, all_apart("dense && leaves")),
    Fault("dense with a vertex of degree 2", WRONG, None, all_apart("dense && twos && !loops")),
    Fault("dense with an isolated vertex", WRONG, None, all_apart("dense && lone")),
    Fault("dense, and the root is a leaf", WRONG, None, all_apart("dense && deg[0] == 1")),
    Fault("large, and the root is isolated", WRONG, None, all_apart("m > 5000 && !deg[0]")),
    Fault(
        "the last vertex is never absorbed",
        WRONG + " malformed",
        3,
        {SEARCHED: "if (at[n - 1].path < 0) at[n - 1].owner = n - 1;" + SEARCHED},
    ),
    Fault("the first edge is lost", WRONG, 3, {READ: READ.replace(">= 0", ">= 2")}),
    Fault(
        "the last auxiliary edge is lost",
        "wrong-edges",
        4,
        {SEARCHED: "if (n_joins) n_joins -= 2;" + SEARCHED},
    ),
    Fault("8-bit degree", WRONG, None, {"int degree;": "unsigned char degree;"}),
    Fault("16-bit degree", WRONG, None, {"int degree;": "unsigned short degree;"}),
    Fault(
        "16-bit low point",
        WRONG + " malformed",
        None,
        {"int low; ": "unsigned short low;", "at[v].pre = at[v].low =": "at[v].low = at[v].pre ="},
    ),
    Fault("16-bit exit vertex", "wrong-edges", None, {"int x, y; ": "unsigned short x, y;"}),
    Fault("16-bit component size", "malformed", None, {"int size, ": "unsigned short size; int "}),
    Fault(
        "stack of 100,000 frames",
        "crash",
        None,
        {
            "for (int w = root;;) {": "for (int w = root, depth = 0;;) {",
            "else enter(": "else if (++depth > 100000) abort(); else enter(",
            "int u = w;": "int u = w; depth--;",
        },
    ),
    Fault(
        "adjacency scanned again after each child",
        "timeout",
        None,
        {
            READ: "static int first[200001];" + READ,
            "static Vertex *at;": "static Vertex *at; static int *head; static volatile int sink;",
            "at[end[arc]].arc = arc;": "at[end[arc]].arc = (head = first)[end[arc]] = arc;",
            "retreat(w = end[at[u].entry], u);": "retreat(w = end[at[u].entry], u);"
            "for (int a = head[w]; a != at[w].arc; a = next_arc[a]) sink += a;",
        },
    ),
]


def build(fault: Fault | None, folder: Path) -> Path:
    """Compile the example, with this fault if one is given."""
    source = SOURCE.read_text()
    for old, new in fault.edits.items() if fault else ():
        if source.count(old) != 1:
            raise ValueError(f"{old!r} is in {SOURCE.name} {source.count(old)} times")
        source = source.replace(old, new)
    program = folder / "three_ecc"
    subprocess.run(
        ["cc", "-O2", "-w", "-o", program, "-x", "c", "-"], input=source.encode(), check=True
    )
    return program
