"""`Graph`, the one form in which the rest of aux3ecc sees a graph, and the ways to make one.

Inside a `Graph` the vertices are the *numbers* 0..n-1. What the input called them are their
*names*. The readers of files, and inputs.py for Python objects, make one with the `from_`
functions. All of those end in `from_numbers`, which checks the ranges that the kernels rely on.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from aux3ecc.attributes import Attributes, as_number, coordinate_keys, told_apart, written_labels
from aux3ecc.errors import InputError
from aux3ecc.support.array_types import (
    AnyArray,
    EdgeIds,
    Floats,
    Integers,
    Mask,
    Names,
    VertexPairs,
)
from aux3ecc.support.arrays import frozen, pair_keys
from aux3ecc.support.limits import check_size

INT64_LIMIT = 2**63
MAX_TABLE_GROWTH = 4  # a look-up table of names may be this many times as long as the list of ends
SIDES = ("start", "end")  # `12:start` is the first end of the edge named 12, as in GFA
MAX_MEANINGS_SHOWN = 4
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
        The name of each edge, as text, if the format or the option `edge_names` gives them.
    attributes : mapping
        For each attribute that the input gives its vertices, the values by the vertex's name.
    vertex_labels : ndarray of shape (n,), or None
        What people call each vertex, from the attribute `label` or `name`. No two are equal.
    coordinates : ndarray of shape (n, 2), or None
        The x and y, or longitude and latitude, of each vertex. They are NaN if it has none.
    """

    n: int
    edges: VertexPairs
    _names: Names | None = None  # None when the names are the numbers
    notes: tuple[str, ...] = ()
    may_start_at_one: bool = False
    edge_names: Names | None = None
    attributes: Attributes = field(default_factory=dict, repr=False)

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

    @cached_property
    def vertex_labels(self) -> Names | None:
        if not self._written_labels:
            return None
        names = list(map(str, self.vertices.tolist()))
        labels = told_apart(names, self._written_labels)
        return None if labels == names else frozen(np.array(labels, object))

    @cached_property
    def coordinates(self) -> Floats | None:
        axes = [self.attributes[key] for key in coordinate_keys(self.attributes)]
        if not axes:
            return None
        names = self.vertices.tolist()
        points = np.array([[as_number(axis.get(name)) for name in names] for axis in axes]).T
        points[np.isnan(points).any(axis=1)] = np.nan
        return None if np.isnan(points).all() else frozen(points)

    def number_of(self, name: Hashable) -> int:
        """The number of the vertex with this name, or else with this alias. Raises InputError."""
        if isinstance(name, Hashable) and name in self.numbers_by_name:
            return self.numbers_by_name[name]
        return self.only_vertex(name, self.with_alias(name) if isinstance(name, str) else set())

    def with_alias(self, word: str) -> set[int]:
        """The vertices that have this label, or are this side of a named edge."""
        edge, _, side = word.rpartition(":")
        edge_ids = self.ids_by_name.get(edge, []) if side in SIDES else []
        sides = (int(self.edges[e, SIDES.index(side)]) for e in edge_ids)
        return {*self._numbers_by_label.get(word, ()), *sides}

    def only_vertex(self, word: object, meanings: set[int]) -> int:
        """Return the one vertex that a word may mean. Raise InputError for none, or for several."""
        if not meanings and isinstance(word, str) and word in self.ids_by_name:
            raise InputError(f"{word!r:.60} is an edge, whose ends are {word:.60}:start and :end")
        if not meanings:
            raise InputError(f"vertex {word!r:.60} is not in the graph")
        if len(meanings) > 1:
            shown = self.vertices if self.vertex_labels is None else self.vertex_labels
            choices = (f"{shown.item(v)!r:.60}" for v in sorted(meanings)[:MAX_MEANINGS_SHOWN])
            raise InputError(
                f"{word!r:.60} may mean {len(meanings):,} vertices; say {' or '.join(choices)}"
            )
        return min(meanings)

    @cached_property
    def numbers_by_name(self) -> dict[Hashable, int]:
        return dict(zip(self.vertices.tolist(), count()))

    @cached_property
    def ids_by_name(self) -> dict[str, list[int]]:
        return _places_of([] if self.edge_names is None else self.edge_names.tolist())

    @cached_property
    def _written_labels(self) -> list[str]:
        return written_labels(self.vertices.tolist(), self.attributes) if self.attributes else []

    @cached_property
    def _numbers_by_label(self) -> dict[str, list[int]]:
        if self.vertex_labels is None:
            return {}
        return _places_of(self._written_labels) | _places_of(self.vertex_labels.tolist())

    def ids_between(self, u: int, v: int) -> list[int]:
        """The ids of the edges that join two vertices, which are given by number."""
        order, keys = self._edges_by_ends
        [key] = pair_keys(np.array([[u, v]]))
        return sorted(order[keys.searchsorted(key) : keys.searchsorted(key, "right")].tolist())

    @cached_property
    def _edges_by_ends(self) -> tuple[EdgeIds, Integers]:
        keys = pair_keys(self.edges)
        order = np.argsort(keys)
        return order, keys.take(order)


def _places_of(words: list[str]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for place, word in enumerate(words):
        places.setdefault(word, []).append(place)
    return places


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
    return from_ends(flatten_pairs(pairs), vertices)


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
        for name in filter(is_missing, number_of):
            raise InputError(f"a vertex is {name!r}: a missing value, like NaN, names no vertex")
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


def flatten_pairs(pairs: Iterable[Any]) -> list[Any]:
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


def _are_natural_int64(integers: Collection[int]) -> bool:
    return min(integers, default=0) >= 0 and max(integers, default=0) < INT64_LIMIT


def is_missing(value: Any) -> bool:
    """Whether this is None, or does not equal itself, as NaN, NaT and pandas' NA do not."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # NA has no truth value
        return True
    except ValueError:  # nor has an array, which a cell of a table may hold
        return False


def is_frame(value: object) -> bool:
    """Whether this is a table of pandas, Polars or Arrow."""
    return hasattr(value, "__array__") and hasattr(value, "columns")


def _refuse_any(edges: AnyArray, is_bad: Mask, cause: str) -> None:
    """Raise InputError about the first entry of `edges` that is marked, if there is one."""
    if is_bad.any():
        row, column = np.argwhere(is_bad)[0]
        raise InputError(f"edge {row}: vertex {edges[row, column]} {cause}")
