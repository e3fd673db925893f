"""Turn whatever a user holds in Python into a `Graph`."""

import operator
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from aux3ecc.attributes import attributes_of
from aux3ecc.errors import InputError
from aux3ecc.graph import INT64_LIMIT, Graph, flatten_pairs, from_numbers, from_pairs, is_frame
from aux3ecc.support.array_types import VertexPairs
from aux3ecc.support.limits import check_size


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
    networkx, igraph, sparse = map(sys.modules.get, ("networkx", "igraph", "scipy.sparse"))
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph, n)
    views = networkx and networkx.reportviews
    if views and isinstance(graph, views.OutEdgeView | views.OutEdgeDataView):
        return _from_edge_view(graph, n)
    if igraph and isinstance(graph, igraph.Graph):
        return _checked_copy(_from_igraph(graph), n)
    if sparse and sparse.issparse(graph):
        return _checked_copy(_from_sparse_matrix(graph), n)
    if is_frame(graph):
        return _from_frame(graph, n)
    if hasattr(graph, "__array__"):
        return _from_array(graph, n)
    return _from_iterable(graph, n)


def with_attributes(graph: Graph, given: Any) -> Graph:
    """Add the attributes of the vertices, if the graph was `given` as one of NetworkX or igraph."""
    networkx, igraph = map(sys.modules.get, ("networkx", "igraph"))
    if networkx and isinstance(given, networkx.Graph):
        records = given.nodes(data=True)
    elif igraph and isinstance(given, igraph.Graph) and given.vertex_attributes():
        records = zip(graph.vertices.tolist(), (v.attributes() for v in given.vs), strict=True)
    else:
        return graph
    return replace(graph, attributes=attributes_of(records))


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


def _from_edge_view(view: Any, n: int | None) -> Graph:
    """NetworkX's views of undirected edges are subclasses of the directed ones, with no prefix."""
    if type(view).__name__.startswith(("In", "Out")):
        raise InputError("the edges are directed; pass graph.to_undirected() if that is meant")
    return _from_iterable([edge[:2] for edge in view], n)  # they may have a key or data too


def _from_igraph(graph: Any) -> Graph:
    """The vertices and edges keep their indices. The attribute "name" names the vertices."""
    if graph.is_directed():
        raise InputError(
            "the graph is directed; pass graph.as_undirected(mode='each') for an edge from each arc"
        )
    names = None
    if "name" in graph.vertex_attributes():
        names = from_pairs((), graph.vs["name"]).vertices
        if len(names) < graph.vcount():
            raise InputError('two vertices have one name; rename one, or del graph.vs["name"]')
    return from_numbers(np.array(graph.get_edgelist(), np.int64), graph.vcount(), names)


def _from_frame(frame: Any, n: int | None) -> Graph:
    from aux3ecc.formats import read  # No other kind of input needs the readers.

    graph = read(frame)
    return graph if n is None else _from_array(graph.vertices[graph.edges], n)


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
            "expected pairs of vertices, an (m, 2) array, a DataFrame, a NetworkX or igraph graph, "
            f"or a sparse matrix, not {type(pairs).__name__}"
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


def _as_numbers(pairs: Iterable[Any]) -> VertexPairs:
    """Pairs of integers as an array. A whole float, such as 2.0, counts as an integer."""
    ends = flatten_pairs(pairs)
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
