"""The graph type, and how everything that users hold becomes one."""

import operator
import os
import sys
import warnings
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from aux3ecc.errors import InputError, InputWarning
from aux3ecc.support.arrays import Ints, frozen
from aux3ecc.support.limits import check_size


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected multigraph, as `aux3ecc.read` returns it.

    Attributes
    ----------
    n : int
        The vertices are numbered 0..n-1.
    edges : ndarray of shape (m, 2)
        The two vertex numbers of each edge. An edge's id is its row.
    vertices : ndarray of shape (n,)
        The name that each vertex had in the input.
    notes : tuple of str
        How the file was read, the format first.
    doubts : tuple of str
        The warnings that reading it gave.
    may_start_at_one : bool
        Whether the vertices were taken as 0..n-1, though the file may as well mean 1..n.
    """

    n: int
    edges: Ints
    _names: Ints | None = None  # None when the names are the numbers
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    may_start_at_one: bool = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Dask delivers arrays at any offset in its buffer, and kernels need them aligned."""
        for name, value in state.items():
            is_array = isinstance(value, np.ndarray)
            vars(self)[name] = frozen(np.require(value, requirements="A")) if is_array else value

    @property
    def names(self) -> Ints | None:
        """Like `vertices`, but None if each vertex is named by its number."""
        return self._names

    @cached_property
    def vertices(self) -> Ints:
        return frozen(np.arange(self.n) if self._names is None else self._names)


def as_graph(graph: Any, n: int | None = None) -> Graph:
    """Convert anything that `decompose` takes. The result shares no writable memory with it."""
    if n is not None:
        if isinstance(n, bool) or not isinstance(n, int | np.integer) or n < 0:
            raise InputError(f"n must be a non-negative integer, not {n!r}")
        n = int(n)
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(graph, networkx.Graph):
        if graph.is_directed():
            raise InputError("the graph is directed; pass graph.to_undirected() if that is meant")
        if n is None:
            return from_pairs(graph.edges(), graph.nodes)
        numbered(_numbers([(v, v) for v in graph]), n)  # isolated vertices must be in range too
        return numbered(_numbers(graph.edges()), n)
    if networkx and isinstance(graph, networkx.reportviews.OutEdgeView):
        views = networkx.reportviews
        if not isinstance(graph, views.EdgeView | views.MultiEdgeView):
            raise InputError("the edges are directed; pass graph.to_undirected() if that is meant")
        graph = [edge[:2] for edge in graph]  # a multigraph's have their keys too
    if sparse and sparse.issparse(graph):
        graph = _from_matrix(graph)
    if isinstance(graph, Graph):
        if n not in (None, graph.n):
            raise InputError(f"n is {n}, but the graph has {graph.n} vertices")
        # A Graph that was put together elsewhere has had neither its names nor its range checked.
        if graph.names is not None and len(graph.names) != graph.n:
            raise InputError(f"the graph has {graph.n} vertices, but {len(graph.names)} names")
        return replace(graph, edges=numbered(np.asarray(graph.edges), graph.n).edges)
    if isinstance(graph, str | bytes | os.PathLike):
        raise InputError("expected a graph, not text; load a file with aux3ecc.read(path)")
    if hasattr(graph, "__array__"):
        if hasattr(graph, "_mask") and np.ma.is_masked(graph):
            raise InputError("the edge array has masked entries")
        graph = np.asarray(graph)
        if graph.dtype.kind not in "OUS":
            return numbered(graph, n)
        graph = graph.tolist()
    if isinstance(graph, Mapping) or not isinstance(graph, Iterable):
        raise InputError(
            "expected pairs of vertices, an (m, 2) array, a NetworkX graph or a sparse matrix, "
            f"not {type(graph).__name__}"
        )
    return from_pairs(graph) if n is None else numbered(_numbers(graph), n)


def numbered(edges: Ints, n: int | None, names: Ints | None = None) -> Graph:
    """A graph from an array of vertex numbers. The kernels rely on the range checked here."""
    if edges.shape == (0,):
        edges = edges.reshape(0, 2)
    if edges.ndim != 2 or edges.shape[1] != 2:
        raise InputError(f"an edge array must have shape (m, 2), not {edges.shape}")
    if edges.dtype.kind not in "iuf":
        raise InputError(f"vertex numbers must be integers, not {edges.dtype}")
    if edges.dtype.kind == "f":
        _refuse(edges, ~np.isfinite(edges) | (edges != np.floor(edges)), "is not an integer")
    least, most = (int(edges.min()), int(edges.max())) if len(edges) else (0, -1)
    if least < 0:
        _refuse(edges, edges < 0, "is negative")
    n = most + 1 if n is None else n
    if most >= n:
        _refuse(edges, edges >= n, f"is out of range for n = {n}")
    check_size(n, len(edges))
    return Graph(n, frozen(edges.astype(np.int32, order="C")), names)


def from_pairs(pairs: Iterable[Any], vertices: Iterable[Hashable] | None = None) -> Graph:
    return from_ends(_ends(pairs), vertices)


def from_ends(ends: list[Any], vertices: Iterable[Hashable] | None = None) -> Graph:
    """Number the vertices: as listed, else integers in rising order, else as they appear."""
    number: defaultdict[Any, int] = defaultdict(count().__next__)
    try:
        deque(map(number.__getitem__, () if vertices is None else vertices), 0)
        numbers: Ints = np.fromiter(map(number.__getitem__, ends), np.int32, len(ends))
    except TypeError as error:
        raise InputError(f"vertices must be hashable: {error}") from None
    kinds = set(map(type, number))
    for v in filter(_is_missing, () if kinds <= {str, int} else number):
        raise InputError(f"a vertex is {v!r}: a missing value, like NaN, names no vertex")
    integers = all(issubclass(kind, int | np.integer) and kind is not bool for kind in kinds)
    small = integers and min(number, default=0) >= 0 and max(number, default=0) < 2**63
    names = np.fromiter(number, np.int64 if small else object, len(number))
    if integers and vertices is None:
        order = np.argsort(names)
        names, numbers = names[order], np.argsort(order)[numbers]
    return numbered(numbers.reshape(-1, 2), len(names), names)


def from_integers(ends: Ints) -> Graph:
    """`from_pairs` for an array of names that are not negative."""
    if ends.max(initial=0) > 4 * ends.size:
        names, numbers = np.unique(ends, return_inverse=True)
        return numbered(numbers.reshape(-1, 2), len(names), names)
    present = np.zeros(ends.max(initial=-1) + 1, bool)
    present[ends] = True
    if present.all():
        return numbered(ends, len(present))
    names = np.flatnonzero(present)
    return numbered((np.cumsum(present, dtype=np.int32) - 1)[ends], len(names), names)


def _is_missing(name: Any) -> bool:
    """None, and whatever does not equal itself: NaN, NaT and pandas' NA."""
    try:
        return name is None or bool(name != name)
    except TypeError:
        return True


def _ends(pairs: Iterable[Any]) -> list[Any]:
    ends: list[Any] = []
    for i, pair in enumerate(pairs):
        try:
            u, v = [] if isinstance(pair, str | bytes | Mapping) else pair
        except (TypeError, ValueError):
            raise InputError(f"edge {i} is not a pair of vertices: {pair!r:.60}") from None
        ends += u, v
    return ends


def _numbers(pairs: Iterable[Any]) -> Ints:
    ends = _ends(pairs)
    try:
        whole = [int(v) if isinstance(v, float) and v.is_integer() else v for v in ends]
        return np.fromiter(map(operator.index, whole), np.int64, len(ends)).reshape(-1, 2)
    except (TypeError, OverflowError):
        i = next(i for i, v in enumerate(whole) if not hasattr(v, "__index__") or abs(v) >= 2**63)
        raise InputError(
            f"edge {i // 2}: with n given, vertices are the integers 0..n-1, not {ends[i]!r:.60}"
        ) from None


def _refuse(edges: Ints, bad: Ints, cause: str) -> None:
    if bad.any():
        row, column = np.argwhere(bad)[0]
        raise InputError(f"edge {row}: vertex {edges[row, column]} {cause}")


def _from_matrix(matrix: Any) -> Graph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_size(matrix.shape[0], matrix.nnz)
    stored = (
        matrix.count_nonzero()
        if matrix.format in ("dia", "lil", "dok")
        else np.count_nonzero(matrix.data)
    )
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    # Repeated entries are summed, and Booleans sum to True.
    if stored != np.count_nonzero(matrix.data) or ((matrix.data != 0) & (matrix.data != 1)).any():
        warnings.warn(
            "each non-zero entry of the matrix is read as one edge, whatever its value and however "
            "often it is stored; pass "
            "`matrix.tocsr() != 0` to confirm that, or an edge array to keep parallel edges",
            InputWarning,
            stacklevel=4,
        )
    pattern = matrix != 0
    rows, columns = pattern.nonzero()
    if (rows < columns).any() and (rows > columns).any():
        if (pattern != pattern.T).nnz:
            raise InputError(
                "the matrix is neither symmetric nor triangular, so its graph is directed; "
                "pass matrix + matrix.T to ignore directions"
            )
        rows, columns = rows[rows <= columns], columns[rows <= columns]
    return numbered(np.column_stack([rows, columns]), matrix.shape[0])
