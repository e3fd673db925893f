"""More seeded faults, in how a program keys, hashes and sorts its edges before the search.

They are edits to examples/three_ecc.c, like those of faults.py.
"""

from fuzz.faults import ADJACENCY_LOOP, WRONG_ANSWER, Fault
from fuzz.faults_at_scale import with_globals

# Three copies of an edge are as good as any number. This drops the others, by a table of keys.
AT_MOST_THREE_COPIES = """
    static int head[1 << 19], next[200001], copies[200001];
    static unsigned long keys[200001];
    int kept = 0, n_keys = 0;
    for (int e = 0; e < m; e++) {
        unsigned u = end[2 * e], v = end[2 * e + 1], larger = u > v ? u : v;
        u = u + v - larger, v = larger;
        unsigned long key = KEY;
        int *bucket = &head[(HASH) % 524287], i = *bucket;
        while (i && keys[i] != key) i = next[i];
        if (!i) keys[i = ++n_keys] = key, next[i] = *bucket, *bucket = i;
        if (++copies[i] <= 3) end[2 * kept] = u, end[2 * kept + 1] = v, kept++;
    }
    m = kept, joins = end + 2 * m;
"""
WHOLE_KEY = "(unsigned long)u << 32 | v"

# It sorts a copy of the edges, and so is right however slow it is.
QUICKSORT = """
    static long a[200001]; static int ranges[400004];
    for (int e = 0; e < m; e++) a[e] = (long)end[2 * e] << 32 | end[2 * e + 1];
    ranges[0] = 0, ranges[1] = m - 1;
    for (int top = 2; top;) {
        int hi = ranges[--top], lo = ranges[--top], i = lo, j = hi;
        if (lo >= hi) continue;
        long x = a[lo], y = a[(lo + hi) / 2], z = a[hi], pivot = PIVOT;
        while (i <= j) {
            while (a[i] < pivot) sink = i++;
            while (a[j] > pivot) sink = j--;
            if (i <= j) { long t = a[i]; a[i++] = a[j]; a[j--] = t; }
        }
        ranges[top++] = lo, ranges[top++] = j, ranges[top++] = i, ranges[top++] = hi;
    }
"""
MEDIAN_OF_THREE = "x < y ? (y < z ? y : x < z ? z : x) : (x < z ? x : y < z ? z : y)"


def with_table(key: str, hashed: str = "key * 2654435761") -> dict[str, str]:
    table = AT_MOST_THREE_COPIES.replace("KEY", key).replace("HASH", hashed)
    return {ADJACENCY_LOOP: table + ADJACENCY_LOOP}


def with_sort(pivot: str) -> dict[str, str]:
    return with_globals("") | {ADJACENCY_LOOP: QUICKSORT.replace("PIVOT", pivot) + ADJACENCY_LOOP}


FAULTS_IN_KEYS = [
    Fault("the key u * n + v overflows", WRONG_ANSWER, 4, with_table("u * n + v")),
    Fault("the key u << 16 | v overflows", WRONG_ANSWER, 4, with_table("u << 16 | v")),
    Fault("the key u * 1000003 + v overflows", WRONG_ANSWER, 4, with_table("u * 1000003 + v")),
    Fault("edges hashed by u + v", "timeout", None, with_table(WHOLE_KEY, "u + v")),
    Fault("edges hashed by u ^ v", "timeout", None, with_table(WHOLE_KEY, "u ^ v")),
    Fault("edges hashed by 31 * u + v", "timeout", None, with_table(WHOLE_KEY, "31 * u + v")),
    Fault("quicksort on the middle edge", "timeout", None, with_sort("y")),
    Fault("quicksort on the median of three", "timeout", None, with_sort(MEDIAN_OF_THREE)),
]
