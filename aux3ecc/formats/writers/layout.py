"""The geometry of a picture: where the vertices go, and how the edges curve between them.

In a layout, lengths are in units of about one edge.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

import networkx as nx
import numpy as np
from matplotlib.path import Path as Curve
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path

from aux3ecc.formats.writers.whole_graph import EdgeKind
from aux3ecc.graph import Graph
from aux3ecc.places import places_of
from aux3ecc.support.array_types import Floats, Mask

CUT_EDGE_LENGTH = 1.25  # longer than other edges, which sets the components apart
GAP = 1.5  # added to the distance between vertices that no path joins
SMALLEST_LOOP, LOOP_SPREAD = 0.14, 0.12  # radii: the loops at a vertex nest within the spread
FAN_STEP, FAN_WIDTH = 0.36, 1.3  # how far apart parallel edges bend, each and in all

FAN_LENGTH = 1.25  # Longer edges bend no farther.
MAX_EXACT_LAYOUT = 400  # vertices; the method of Kamada and Kawai takes quadratic time and more
N_PIVOTS = 50  # of the layout of a larger graph
NUDGE = 0.35  # how far a guessed place lies beside its neighbours, by the usual gap of vertices

Tag = TypeVar("Tag")  # what a caller knows an edge by
Positions = dict[int, Floats]  # each vertex's x and y


class Edge(NamedTuple):
    kind: EdgeKind
    u: int
    v: int


def places_on_map(graph: Graph) -> tuple[Floats, Mask]:
    """Return each vertex's x and y, and which are guessed although the others are given.

    A graph is laid out afresh if most of its vertices have no coordinates.
    """
    places = places_of(graph)
    if places is None:
        layout = _large_layout if graph.n > MAX_EXACT_LAYOUT else _small_layout
        return layout(graph), np.zeros(graph.n, bool)
    points, is_guessed = places.points, places.is_guessed
    if places.are_degrees:
        points[:, 0] *= np.cos(np.radians(points[:, 1].mean()))  # The meridians draw together.
    angles = np.flatnonzero(is_guessed)  # as good as random
    step = NUDGE * np.ptp(points, axis=0).max() / np.sqrt(graph.n)
    points[is_guessed] += step * np.column_stack([np.cos(angles), np.sin(angles)])
    return points, is_guessed


def _small_layout(graph: Graph) -> Floats:
    edges = [Edge("kept", u, v) for u, v in graph.edges.tolist()]
    return np.reshape(list(place_vertices(list(range(graph.n)), edges).values()), (-1, 2))


def _large_layout(graph: Graph) -> Floats:
    """Pivot MDS: the main axes of each vertex's distances to a few far-flung ones."""
    matrix = coo_array(
        (np.ones(len(graph.edges)), tuple(graph.edges.T)), (graph.n, graph.n)
    ).tocsr()
    rows, nearest = [], np.full(graph.n, np.inf)
    pivot = np.bincount(graph.edges.reshape(-1), minlength=1).argmax()
    for _ in range(N_PIVOTS):
        row = shortest_path(matrix, directed=False, unweighted=True, indices=int(pivot))
        rows.append(np.where(np.isinf(row), row[np.isfinite(row)].max() + GAP, row))
        nearest = np.minimum(nearest, rows[-1])
        pivot = nearest.argmax()
    squares = np.square(rows).T
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes, lengths, _ = np.linalg.svd(centred, full_matrices=False)
    points: Floats = axes[:, :2] * np.sqrt(lengths[:2])
    # The vertices of a branch that holds no pivot would all lie on one line or point.
    jitter = np.random.default_rng(0).normal(size=points.shape)
    points += jitter * np.ptp(points) / np.max(rows) / 4
    return points


def place_vertices(vertices: list[int], edges: list[Edge]) -> Positions:
    """Lay the graph out by the method of Kamada and Kawai, with its long axis across the page."""
    if len(vertices) < 2:
        return {v: np.zeros(2) for v in vertices}
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(vertices)
    for kind, u, v in edges:
        if u != v:
            graph.add_edge(u, v, weight=CUT_EDGE_LENGTH if kind in ("bridge", "cycle") else 1)

    start = nx.spring_layout(graph, seed=0, weight=None)
    positions = nx.kamada_kawai_layout(graph, dist=_wanted_distances(graph), pos=start)

    points = np.array([positions[v] for v in vertices])
    principal_axes = np.linalg.svd(points).Vh
    lengths = [np.hypot(*(positions[u] - positions[v])) for u, v in graph.edges]
    unit = np.median(lengths) if lengths else 0.5  # NetworkX lays out within a radius of 1
    return dict(zip(vertices, points @ principal_axes.T / unit, strict=True))


def _wanted_distances(graph: "nx.Graph[int]") -> dict[int, dict[int, float]]:
    """The length of a shortest path for each pair. Pairs with none are set a little way apart."""
    distances = dict(nx.all_pairs_dijkstra_path_length(graph))
    diameter = max(max(row.values()) for row in distances.values())
    apart = diameter / 2 + GAP
    return {u: {v: distances[u].get(v, apart) for v in graph} for u in graph}


def edge_curves(
    positions: Positions, edges: Iterable[tuple[Tag, int, int]]
) -> list[tuple[Tag, Curve]]:
    """A curve for each edge, such that parallel edges fan out and self-loops nest."""
    tags_by_pair = defaultdict(list)
    for tag, u, v in edges:
        tags_by_pair[min(u, v), max(u, v)].append(tag)
    curves = []
    for (u, v), tags in tags_by_pair.items():
        for i, tag in enumerate(tags):
            if u == v:
                curve = _loop(positions[u], i, len(tags))
            else:
                curve = _arch(positions[u], positions[v], i, len(tags))
            curves.append((tag, curve))
    return curves


def _loop(point: Floats, i: int, count: int) -> Curve:
    """Circle i of `count` that stand on one point."""
    radius = SMALLEST_LOOP + LOOP_SPREAD * (i + 1) / (count + 1)
    x, y = point
    return Curve.circle((x, y + radius), radius)


def _arch(start: Floats, end: Floats, i: int, count: int) -> Curve:
    """Curve i of `count` between two points. The middle one is straight."""
    bend = (i - (count - 1) / 2) * min(FAN_STEP, FAN_WIDTH / count)
    perpendicular = np.array([start[1] - end[1], end[0] - start[0]])
    perpendicular /= max(1, np.hypot(*perpendicular) / FAN_LENGTH)
    control_point = (start + end) / 2 + bend * perpendicular
    return Curve([start, control_point, end], [Curve.MOVETO, Curve.CURVE3, Curve.CURVE3])
