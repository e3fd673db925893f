"""Where the vertices are on a map, and how far apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aux3ecc.attributes import are_degrees
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Floats, Mask, Vertices

EARTH_KM = 6371.0  # its mean radius
N_ROUNDS = 60  # in which places spread to the vertices that have none


@dataclass(frozen=True)
class Places:
    points: Floats  # each vertex's x and y, or longitude and latitude
    is_guessed: Mask
    are_degrees: bool

    @property
    def unit(self) -> str | None:
        """That of the lengths, if it is not simply that of the coordinates."""
        return "km" if self.are_degrees else None

    @cached_property
    def in_space(self) -> Floats:
        """Points among which the nearer by a straight line are the nearer on the map."""
        if not self.are_degrees:
            return self.points
        east, north = np.radians(self.points.T)
        across = np.cos(north)
        return np.column_stack([across * np.cos(east), across * np.sin(east), np.sin(north)])

    def lengths(self, tails: Vertices, heads: Vertices) -> Floats:
        """The distances between vertices. For degrees they are great circles."""
        straight: Floats = np.linalg.norm(self.in_space[tails] - self.in_space[heads], axis=-1)
        if not self.are_degrees:
            return straight
        return 2 * EARTH_KM * np.arcsin(np.minimum(straight / 2, 1))


def places_of(graph: Graph) -> Places | None:
    """Return a place for each vertex, or None if most vertices have no coordinates."""
    given = graph.coordinates
    if given is None or 2 * np.isnan(given[:, 0]).sum() > graph.n:
        return None
    is_guessed, points = np.isnan(given[:, 0]), given.copy()
    if is_guessed.any():
        _guess(graph, points, is_guessed)
    # GeoJSON may have projected coordinates under the names of degrees.
    in_degrees = are_degrees(graph.attributes) and bool((np.abs(points) <= (360, 90)).all())
    return Places(points, is_guessed, in_degrees)


def _guess(graph: Graph, points: Floats, is_guessed: Mask) -> None:
    """Put vertices amid their neighbours, and those that no place reaches on the lower border."""
    low, high = points[~is_guessed].min(axis=0), points[~is_guessed].max(axis=0)
    tails, heads = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    tails, heads = tails[is_guessed[tails]], heads[is_guessed[tails]]
    for _ in range(N_ROUNDS):
        is_placed = ~np.isnan(points[heads, 0])
        moved, at = tails[is_placed], points[heads[is_placed]]
        sums = np.column_stack([np.bincount(moved, axis, graph.n) for axis in at.T])
        points[moved] = sums[moved] / np.bincount(moved)[moved, None]
    lost = np.flatnonzero(np.isnan(points[:, 0]))
    points[lost, 0], points[lost, 1] = np.linspace(low[0], high[0], len(lost)), low[1]
