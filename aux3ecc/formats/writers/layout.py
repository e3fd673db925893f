"""The geometry of a picture: where the vertices go, and how the edges curve between them.

Lengths are in units of about one edge.
"""

from collections import defaultdict
from typing import NamedTuple

import networkx as nx
import numpy as np
from matplotlib.path import Path as Curve

from aux3ecc.formats.writers.whole_graph import EdgeKind
from aux3ecc.support.array_types import Floats

CUT_EDGE_LENGTH = 1.25  # longer than other edges, which sets the components apart
GAP = 1.5  # added to the distance between vertices that no path joins
SMALLEST_LOOP, LOOP_SPREAD = 0.14, 0.12  # radii: the loops at a vertex nest within the spread
FAN_STEP, FAN_WIDTH = 0.36, 1.3  # how far apart parallel edges bend, each and in all

Positions = dict[int, Floats]  # each vertex's x and y


class Edge(NamedTuple):
    kind: EdgeKind
    u: int
    v: int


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


def edge_curves(positions: Positions, edges: list[Edge]) -> list[tuple[EdgeKind, Curve]]:
    """A curve for each edge, such that parallel edges fan out and self-loops nest."""
    kinds_by_pair = defaultdict(list)
    for kind, u, v in edges:
        kinds_by_pair[min(u, v), max(u, v)].append(kind)
    curves = []
    for (u, v), kinds in kinds_by_pair.items():
        for i, kind in enumerate(kinds):
            if u == v:
                curve = _loop(positions[u], i, len(kinds))
            else:
                curve = _arch(positions[u], positions[v], i, len(kinds))
            curves.append((kind, curve))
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
    control_point = (start + end) / 2 + bend * perpendicular
    return Curve([start, control_point, end], [Curve.MOVETO, Curve.CURVE3, Curve.CURVE3])
