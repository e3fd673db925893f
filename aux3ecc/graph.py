"""`Graph`, the one form in which the rest of aux3ecc sees a graph, and the ways to make one.

Inside a `Graph` the vertices are the *numbers* 0..n-1. What the input called them are their
*names*. `as_graph` takes whatever a user holds, and the readers of files use the `from_` functions.
All of them end in `from_numbers`, which checks the ranges that the kernels rely on.
"""

import operator
import os
import sys
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.support.array_types import AnyArray, Integers, Mask, Names, VertexPairs
from aux3ecc.support.arrays import frozen
from aux3ecc.support.limits import check_size

INT64_LIMIT = 2**63
MAX_TABLE_GROWTH = 4  # a look-up table of names may be this many times as long as the list of ends
BLOCK = 1 << 15  # how many edges are handled at a time, so that they stay in the cache


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected multigraph, as `aux3ecc.read` returns it.

    Attributes
    ----------
    n : int
        The number of vertices. They are numbered 0..n-1.
    edges : ndarray of shape (m, 2)
        The two vertex numbers of each edge. An edge's id is its row.
    vertices : ndarray of shape (n,)
        The name that each vertex had in the input.
    notes : tuple of str
        How the file was read. The first note names the format.
    may_start_at_one : bool
        Whether the vertices were taken as 0..n-1, though the file may as well mean 1..n.
    edge_names : ndarray of shape (m,), or None
        The name of each edge, as text, if the graph was read with `edge_names`.
    """

    n: int
    edges: VertexPairs
    _names: Names | None = None  # None when the names are the numbers
    notes: tuple[str, ...] = ()
    may_start_at_one: bool = False
    edge_names: Names | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Dask delivers arrays at any offset in its buffer, and kernels need them aligned."""
        for name, value in state.items():
            if isinstance(value, np.ndarray):
                value = frozen(np.require(value, requirements=["ALIGNED"]))
            vars(self)[name] = value

    @property
    def names(self) -> Names | None:
        """Like `vertices`, but None if each vertex is named by its number."""
        return self._names

    @cached_property
    def vertices(self) -> Names:
        return frozen(np.arange(self.n) if self._names is None else self._names)


def as_graph(graph: Any, n: int | None = None) -> Graph:
    """Convert anything that `decompose` takes. The result shares no writable memory with it.

    If `n` is given, the input must hold vertex numbers below n, and not names.
    """
    if n is not None:
        n = _checked_vertex_count(n)
    if isinstance(graph, Graph):
        return _checked_copy(graph, n)
    if isinstance(graph, str | bytes | os.PathLike):
        raise InputError("expected a graph, not text; load a file with aux3ecc.read(path)")

    # These libraries are slow to import. If one is not loaded, the input is none of its types.
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, n)
    if networkx and isinstance(graph, networkx.reportviews.OutEdgeView):
        # The views of undirected edges are subclasses of this one.
        views = networkx.reportviews
        if not isinstance(graph, views.EdgeView | views.MultiEdgeView):
            raise InputError("the edges are directed; pass graph.to_undirected() if that is meant")
        return _from_iterable([edge[:2] for edge in graph], n)  # a multigraph's have a key too
    if sparse and sparse.issparse(graph):
        return _checked_copy(_from_sparse_matrix(graph), n)
    if hasattr(graph, "__array__"):
        return _from_array(graph, n)
    return _from_iterable(graph, n)


def from_numbers(edges: VertexPairs, n: int | None, names: Names | None = None) -> Graph:
    """A graph from an array of vertex numbers. By default, n is one more than the largest.

    Raises InputError unless every entry is an integer in 0..n-1, and the graph fits in memory.
    """
    if edges.shape == (0,):
        edges = edges.reshape(0, 2)
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(f"an edge array must have shape (m, 2), not {edges.shape}")
    if edges.dtype.kind not in "iuf":
        raise InputError(f"vertex numbers must be integers, not {edges.dtype}")
    if edges.dtype.kind == "f":
        _refuse_any(edges, ~np.isfinite(edges) | (edges != np.floor(edges)), "is not an integer")
    smallest, largest = (int(edges.min()), int(edges.max())) if len(edges) else (0, -1)
    if smallest < 0:
        _refuse_any(edges, edges < 0, "is negative")
    if n is None:
        n = largest + 1
    if largest >= n:
        _refuse_any(edges, edges >= n, f"is out of range for n = {n}")
    check_size(n, len(edges))
    return Graph(n, frozen(edges.astype(np.int32, order="C")), names)


def from_pairs(pairs: Iterable[Any], vertices: Iterable[Hashable] | None = None) -> Graph:
    """A graph from pairs of names. `from_ends` says how the vertices are numbered."""
    return from_ends(_flatten_pairs(pairs), vertices)


def from_ends(ends: list[Any], vertices: Iterable[Hashable] | None = None) -> Graph:
    """A graph from the flat list of names `[u0, v0, u1, v1, ...]`.

    The names in `vertices` are numbered first, in that order, and may be isolated. Without it,
    names that are all integers are numbered in rising order, and other names as they appear.
    """
    number_of: defaultdict[Any, int] = defaultdict(count().__next__)  # a look-up numbers a new name
    try:
        if vertices is not None:
            for name in vertices:
                number_of[name]
        numbers: Integers = np.fromiter(map(number_of.__getitem__, ends), np.int32, len(ends))
    except TypeError as error:
        raise InputError(f"vertices must be hashable: {error}") from None

    types = set(map(type, number_of))
    if not types <= {str, int}:
        _refuse_missing_values(number_of)
    all_integers = all(issubclass(kind, int | np.integer) and kind is not bool for kind in types)
    dtype = np.int64 if all_integers and _are_natural_int64(number_of) else object
    names = np.fromiter(number_of, dtype, len(number_of))
    if all_integers and vertices is None:
        order = np.argsort(names)
        names, numbers = names[order], np.argsort(order)[numbers]
    return from_numbers(numbers.reshape(-1, 2), len(names), names)


def from_integers(pairs: Integers) -> Graph:
    """`from_pairs`, at array speed, for an (m, 2) array of names that are not negative."""
    largest = pairs.max(initial=-1)
    if largest > MAX_TABLE_GROWTH * pairs.size:
        names, numbers = np.unique(pairs, return_inverse=True)
        return from_numbers(numbers.reshape(-1, 2), len(names), names)
    # The names are small enough to index a table, which is faster than sorting them.
    occurs = np.zeros(largest + 1, bool)
    for start in range(0, len(pairs), BLOCK):
        occurs[pairs[start : start + BLOCK].astype(np.intp)] = True
    if occurs.all():
        return from_numbers(pairs, len(occurs))
    names, number_of = np.flatnonzero(occurs), np.cumsum(occurs, dtype=np.int32) - 1
    return from_numbers(number_of.take(pairs), len(names), names)


def _checked_vertex_count(n: object) -> int:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or n < 0:
        raise InputError(f"n must be a non-negative integer, not {n!r}")
    return int(n)


def _checked_copy(graph: Graph, n: int | None) -> Graph:
    """A user may have built the `Graph` directly, and then nothing about it has been checked."""
    if n not in (None, graph.n):
        raise InputError(f"n is {n}, but the graph has {graph.n} vertices")
    if graph.names is not None and len(graph.names) != graph.n:
        raise InputError(f"the graph has {graph.n} vertices, but {len(graph.names)} names")
    if graph.edge_names is not None and len(graph.edge_names) != len(graph.edges):
        raise InputError(
            f"the graph has {len(graph.edges)} edges, but {len(graph.edge_names)} edge names"
        )
    return replace(graph, edges=from_numbers(np.asarray(graph.edges), graph.n).edges)


def _from_networkx(graph: Any, n: int | None) -> Graph:
    if graph.is_directed():
        raise InputError("the graph is directed; pass graph.to_undirected() if that is meant")
    if n is None:
        return from_pairs(graph.edges(), graph.nodes)
    # Isolated vertices must be in range too, so check every vertex as if it had a self-loop.
    from_numbers(_as_numbers([(v, v) for v in graph]), n)
    return from_numbers(_as_numbers(graph.edges()), n)


def _from_array(array_like: Any, n: int | None) -> Graph:
    """An array of numbers holds vertex numbers. One of strings or objects holds names."""
    if hasattr(array_like, "_mask") and np.ma.is_masked(array_like):
        raise InputError("the edge array has masked entries")
    array = np.asarray(array_like)
    if array.dtype.kind in "OUS":
        return _from_iterable(array.tolist(), n)
    return from_numbers(array, n)


def _from_iterable(pairs: object, n: int | None) -> Graph:
    if isinstance(pairs, Mapping) or not isinstance(pairs, Iterable):
        raise InputError(
            "expected pairs of vertices, an (m, 2) array, a NetworkX graph or a sparse matrix, "
            f"not {type(pairs).__name__}"
        )
    return from_pairs(pairs) if n is None else from_numbers(_as_numbers(pairs), n)


def _from_sparse_matrix(matrix: Any) -> Graph:
    """One edge for each non-zero entry of a triangular matrix, or of half of a symmetric one."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_size(matrix.shape[0], matrix.nnz)
    summed = matrix.tocsr(copy=True)
    summed.sum_duplicates()
    has_repeats = _count_stored_entries(matrix) != np.count_nonzero(summed.data)
    may_be_counts = (summed.data.real > 1).any() and not (summed.data.real % 1).any()
    if has_repeats or may_be_counts:
        raise InputError(
            "the entries of the matrix may be weights, or may count parallel edges; pass "
            "`matrix.tocsr() != 0` for one edge at each entry, or a list with a pair for each edge"
        )
    pattern = summed != 0
    rows, columns = pattern.nonzero()
    uses_both_triangles = (rows < columns).any() and (rows > columns).any()
    if uses_both_triangles:
        if (pattern != pattern.T).nnz:
            raise InputError(
                "the matrix is neither symmetric nor triangular, so its graph is directed; "
                "pass matrix + matrix.T to ignore directions"
            )
        upper = rows <= columns
        rows, columns = rows[upper], columns[upper]
    return from_numbers(np.column_stack([rows, columns]), matrix.shape[0])


def _count_stored_entries(matrix: Any) -> int:
    """How many non-zero entries a sparse matrix stores, counting a repeated one each time."""
    if matrix.format in ("dia", "lil", "dok"):  # these have no flat `data`, and cannot repeat one
        return int(matrix.count_nonzero())
    return int(np.count_nonzero(matrix.data))


def _flatten_pairs(pairs: Iterable[Any]) -> list[Any]:
    """Return `[u0, v0, u1, v1, ...]`, or raise InputError at the first item that is no pair."""
    ends: list[Any] = []
    for i, pair in enumerate(pairs):
        try:
            if isinstance(pair, str | bytes | Mapping):  # these would unpack, but are no pairs
                raise TypeError
            u, v = pair
        except (TypeError, ValueError):
            raise InputError(f"edge {i} is not a pair of vertices: {pair!r:.60}") from None
        ends += u, v
    return ends


def _as_numbers(pairs: Iterable[Any]) -> VertexPairs:
    """Pairs of integers as an array. A whole float, such as 2.0, counts as an integer."""
    ends = _flatten_pairs(pairs)
    numbers = [int(v) if isinstance(v, float) and v.is_integer() else v for v in ends]
    try:
        return np.fromiter(map(operator.index, numbers), np.int64, len(ends)).reshape(-1, 2)
    except (TypeError, OverflowError):
        i = next(i for i, v in enumerate(numbers) if not _fits_int64(v))
        raise InputError(
            f"edge {i // 2}: with n given, vertices are the integers 0..n-1, not {ends[i]!r:.60}"
        ) from None


def _fits_int64(value: Any) -> bool:
    return hasattr(value, "__index__") and abs(value) < INT64_LIMIT


def _are_natural_int64(integers: Collection[int]) -> bool:
    return min(integers, default=0) >= 0 and max(integers, default=0) < INT64_LIMIT


def _refuse_missing_values(names: Iterable[Any]) -> None:
    """Refuse None, and whatever does not equal itself: NaN, NaT and pandas' NA."""
    for name in names:
        try:
            is_missing = name is None or bool(name != name)
        except TypeError:  # NA has no truth value
            is_missing = True
        if is_missing:
            raise InputError(f"a vertex is {name!r}: a missing value, like NaN, names no vertex")


def _refuse_any(edges: AnyArray, is_bad: Mask, cause: str) -> None:
    """Raise InputError about the first entry of `edges` that is marked, if there is one."""
    if is_bad.any():
        row, column = np.argwhere(is_bad)[0]
        raise InputError(f"edge {row}: vertex {edges[row, column]} {cause}")
