"""More seeded faults, in what a program counts, allocates and assumes around the algorithm.

They are edits to examples/three_ecc.c, like those of faults.py. They check that the rules of the
gate's generator reach faults of each kind: in counters, buffers, shortcuts, memory and time.
"""

from fuzz.faults import (
    ADD_AUXILIARY_EDGE,
    ADJACENCY_LOOP,
    AFTER_HEADER,
    AFTER_SEARCH,
    SKIP_PARENT_EDGE,
    WRONG_ANSWER,
    WRONG_OR_MALFORMED,
    Fault,
)

VERTICES = "static Vertex *at;"
SEARCH_EACH = "if (!at[v].pre) search(v);"
AT_A_BRIDGE = "if (at[u].degree == 1) return;"
AT_A_TWO_CUT = "        path = at[u].path;\n"
PRINT_COUNT = '    printf("%d\\n", components);'

DEGREES = """
    int *degree = calloc(n, sizeof *degree), least = 1 << 30, most = 0;
    for (int arc = 0; arc < 2 * m; arc++) degree[end[arc]]++;
    for (int v = 0; v < n; v++) {
        if (degree[v] < least) least = degree[v];
        if (degree[v] > most) most = degree[v];
    }
"""


def with_globals(declarations: str) -> dict[str, str]:
    return {VERTICES: f"{VERTICES} static volatile int sink; {declarations}"}


def shortcut(condition: str, owner: str) -> dict[str, str]:
    """An edit that gives each vertex v this owner, if the graph meets the condition."""
    answer = f"if ({condition}) for (int v = 0; v < n; v++) at[v].owner = {owner};"
    return {AFTER_SEARCH: DEGREES + answer + AFTER_SEARCH}


FAULTS_AT_SCALE = [
    # Counters that wrap.
    Fault(
        "16-bit count of connected components",
        "wrong-partition",
        smallest=None,
        edits=with_globals("static unsigned short trees;")
        | {SEARCH_EACH: "if (!at[v].pre) { search(v); if (!++trees) at[v].owner = 0; }"},
    ),
    Fault(
        "room for 65,536 cactus cycles",
        "crash",
        smallest=None,
        edits=with_globals("static int cycles;")
        | {AT_A_TWO_CUT: "if (at[u].y == w && ++cycles > 65536) abort();" + AT_A_TWO_CUT},
    ),
    Fault(
        "16-bit count of components of several vertices",
        WRONG_OR_MALFORMED,
        smallest=None,
        edits={
            PRINT_COUNT: "unsigned short several = 0; int single = 0;"
            "for (int v = 0; v < n; v++) several += at[v].size > 1, single += at[v].size == 1;"
            "components = several + single;" + PRINT_COUNT
        },
    ),
    Fault(
        "one overflow buffer for all large components",
        WRONG_OR_MALFORMED,
        smallest=None,
        edits={
            PRINT_COUNT: "for (int v = 0, used = 0; v < n; v++)"
            "if (at[v].size > 50000 && used++) at[v].size = 50000, at[v].member = -1;" + PRINT_COUNT
        },
    ),
    Fault(
        "room for 2^18 auxiliary edges, void ones included",
        "wrong-edges",
        smallest=None,
        edits={ADD_AUXILIARY_EDGE: "if (n_joins >= 1 << 19) return;" + ADD_AUXILIARY_EDGE},
    ),
    # Buffers that are full at a power of two.
    Fault(
        "the edge that fills a doubling buffer is lost",
        WRONG_ANSWER,
        smallest=None,
        edits={ADJACENCY_LOOP: "if (m > 1000 && !(m & (m - 1))) m--;" + ADJACENCY_LOOP},
    ),
    Fault(
        "vertex 4,096 is lost if it is the last",
        WRONG_OR_MALFORMED,
        smallest=None,
        edits={AFTER_SEARCH: "if (n == 4097) at[4096].owner = 4096;" + AFTER_SEARCH},
    ),
    # Shortcuts from cheap statistics.
    Fault(
        "n - 1 edges and no isolated vertex taken for a tree",
        WRONG_ANSWER,
        smallest=None,
        edits=shortcut("n > 100 && m == n - 1 && least > 0", "v"),
    ),
    Fault(
        "degrees of 10 or more taken for one component",
        "wrong-partition",
        smallest=None,
        edits=shortcut("n > 2000 && least >= 10", "0"),
    ),
    Fault(
        "a cubic graph taken for one component",
        "wrong-partition",
        smallest=None,
        edits=shortcut("n > 20 && least == 3 && most == 3", "0"),
    ),
    Fault(
        "three vertices taken to be connected",
        "wrong-partition",
        smallest=3,
        edits=shortcut("n == 3 && m >= 3 && most == 3 && least == 0", "0"),
    ),
    Fault(
        "a lone vertex with a self-loop has no component",
        "wrong-partition",
        smallest=1,
        edits={AFTER_HEADER: 'if (n == 1 && m) return puts("0") < 0;' + AFTER_HEADER},
    ),
    # Uninitialised memory.
    Fault(
        "component sizes start from what malloc gave",
        WRONG_OR_MALFORMED,
        smallest=0,
        edits={
            "at = calloc(n + 1, sizeof *at);": "at = malloc((n + 1000) * sizeof *at);",
            ".member = -1};": ".member = -1, .size = ((volatile Vertex *)at)[v].size};",
        },
    ),
    # Quadratic time.
    Fault(
        "an array cleared for each connected component that has an edge",
        "timeout",
        smallest=None,
        edits={
            "#include <stdio.h>": "#include <stdio.h>\n#include <string.h>",
            SEARCH_EACH: "if (!at[v].pre) { if (at[v].arc >= 0) "
            "{ static int seen[200000]; memset(seen, v, 4L * n); sink = seen[sink % n]; "
            "sink = 0; } search(v); }",
        }
        | with_globals(""),
    ),
    Fault(
        "self-loops erased one by one",
        "timeout",
        smallest=None,
        edits=with_globals("")
        | {
            SKIP_PARENT_EDGE: SKIP_PARENT_EDGE
            + "if (v == w) for (int a = at[w].arc; a >= 0; a = next_arc[a]) sink = a;"
        },
    ),
    Fault(
        "each bridge looked up among those found before",
        "timeout",
        smallest=None,
        edits=with_globals("static int found[200000], n_found;")
        | {
            AT_A_BRIDGE: "if (at[u].degree == 1) { for (int i = 0; i < n_found; i++) "
            "sink = found[i]; found[n_found++] = u; return; }"
        },
    ),
    Fault(
        "labels spread along the edges until none changes",
        "timeout",
        smallest=None,
        edits={
            AFTER_SEARCH: "int *label = malloc(n * sizeof *label);"
            "for (int v = 0; v < n; v++) label[v] = v;"
            "for (int changed = 1, back = 0; changed; back = !back) { changed = 0;"
            "for (int i = 0; i < 2 * m; i++) { int a = back ? 2 * m - 1 - i : i;"
            "if (label[end[a]] > label[end[a ^ 1]]) label[end[a]] = label[end[a ^ 1]], changed = 1;"
            "} }" + AFTER_SEARCH
        },
    ),
    Fault(
        "a union-find that neither balances nor compresses",
        "timeout",
        smallest=None,
        edits=with_globals("static int up[200000];")
        | {
            AFTER_SEARCH: "for (int v = 0; v < n; v++) up[v] = v;"
            "for (int a = 0; a < 2 * m; a += 2) { int x = end[a], y = end[a + 1];"
            "while (up[x] != x) x = up[x]; while (up[y] != y) y = up[y]; up[y] = x; sink = x; }"
            + AFTER_SEARCH
        },
    ),
]
