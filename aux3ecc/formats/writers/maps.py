"""Draw a network on one panel for a slide, with marked edges, shaded vertices and a few labels.

Lengths are in inches on the page, so that the size of a label is known before it is drawn.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.spelling import label_of
from aux3ecc.formats.writers.pictures import as_file, shortened

# isort: split
# pictures.py has refused by now if the extra is missing.
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from aux3ecc.formats.writers.layout import edge_curves, places_on_map
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import EdgeIds, Floats, Mask, VertexPairs, Vertices
from aux3ecc.support.text import counted, printable

MAX_EDGES = 100_000  # and as many vertices
FEW = 50  # So many vertices all get a label, and so many marked edges a thick pen.
FEW_LETTERS = 200  # in all those labels together

MAP_INCHES = np.array([11.5, 5.6])  # With its title, legend and margins, it fits a 16:9 slide.
DOTS_PER_INCH = 150
INCHES_PER_ROOT_OF_N = 2.4  # A small graph gets a smaller map.
MARGIN, TYPE_POINTS, POINTS_PER_INCH = 0.35, 11, 72
LETTER_INCHES, MAX_LETTERS = np.array([0.62, 1.25]) * TYPE_POINTS / POINTS_PER_INCH, 24
LABEL_GAPS = (0.07, 0.25, 0.5, 0.8, 1.2)  # between a label and its point
COST_OF_HIDING_EDGE, COST_OF_HIDING_VERTEX, COST_OF_HIDING_MARK = 0.5, 4.0, 4.0
COST_PER_INCH = 20.0  # of that gap

GREY, DARK, SHADE, RED = "#a4aab1", "#33373b", "#ffe49c", "#c4161c"


class Marks(NamedTuple):
    """Edges that are drawn alike."""

    edge_ids: EdgeIds
    meaning: str
    colour: str
    width: float


class Scene(NamedTuple):
    """What to show. Each list has the most important first."""

    graph: Graph
    title: str
    marks: list[Marks]
    labelled_vertices: Sequence[int]
    labelled_edges: Sequence[int] = ()
    crossed_out: Sequence[int] = ()  # edges
    cut_off: Vertices = np.empty(0, np.int64)
    root: int | None = None
    remarks: Sequence[str] = ()
    new_edges: VertexPairs = np.empty((0, 2), np.int64)  # Their ids follow those of the graph.

    @property
    def edges(self) -> VertexPairs:
        return np.concatenate([self.graph.edges, self.new_edges])


class _Label(NamedTuple):
    text: str
    point: Floats
    colour: str


def check_size(graph: Graph) -> None:
    if max(graph.n, len(graph.edges)) > MAX_EDGES:
        raise InputError(f"a picture holds at most {MAX_EDGES:,} vertices, and as many edges")


def map_of(scene: Scene, file_format: str) -> bytes:
    return as_file(lambda: _figure(scene), file_format)


def _figure(scene: Scene) -> Figure:
    points, is_guessed = places_on_map(scene.graph)
    points, size = _on_page(points)
    figure = Figure(figsize=tuple(size), dpi=DOTS_PER_INCH)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, size[0]), ylim=(0, size[1]))
    axes.axis("off")
    axes.set_title(scene.title, fontsize=TYPE_POINTS + 5, color=DARK, pad=4)
    _draw_network(axes, scene, points, is_guessed)
    _draw_labels(axes, list(_labels(scene, points)), *_ink(scene, points))
    remarks = scene.remarks
    if n_guessed := int(is_guessed.sum()):
        remarks = [*remarks, f"No place is given for {counted(n_guessed, 'vertex')}, drawn hollow."]
    _add_legend(axes, scene, " ".join(remarks))
    return figure


def _on_page(points: Floats) -> tuple[Floats, Floats]:
    """Return the points in inches, and the size of the panel."""
    if len(points) == 0:
        return points, np.full(2, 2 * MARGIN)
    room = MAP_INCHES * min(1, INCHES_PER_ROOT_OF_N * np.sqrt(len(points)) / MAP_INCHES[0])
    scaled = (points - points.min(axis=0)) / ((np.ptp(points, axis=0) / room).max() or 1)
    return scaled + MARGIN, scaled.max(axis=0) + 2 * MARGIN


def _draw_network(axes: Axes, scene: Scene, points: Floats, is_guessed: Mask) -> None:
    """From the back to the front: the islands, all edges, the marked ones, and the vertices."""
    graph = scene.graph
    pen = float(
        np.clip(20 / np.sqrt(max(graph.n, len(graph.edges)) + 1), 0.4, 1.6)
    )  # thinner in a crowded picture
    edges = [(e, u, v) for e, (u, v) in enumerate(scene.edges.tolist()) if u != v]
    curve_of = dict(edge_curves(dict(enumerate(points)), edges))

    def stroke(edge_ids: Iterable[int], colour: str, width: float) -> None:
        curves = [curve_of[e] for e in edge_ids if e in curve_of]
        look: dict[str, Any] = {"facecolor": "none", "edgecolor": colour, "linewidth": width}
        axes.add_collection(PathCollection(curves, capstyle="round", clip_on=False, **look))

    def dots(where: Any, size: float, colour: str, **look: Any) -> None:
        look = {"marker": "o", "markeredgewidth": 0, **look}
        axes.plot(*np.reshape(where, (-1, 2)).T, ls="", ms=size, color=colour, **look)

    # A band along the island's own edges, unlike an outline, takes in no other vertex.
    band = 6 + 14 * pen
    stroke(np.flatnonzero(np.isin(graph.edges, scene.cut_off).all(axis=1)).tolist(), SHADE, band)
    dots(points[scene.cut_off], max(1.2 * band, 16), SHADE, zorder=0)
    stroke(curve_of, GREY, pen)
    for marks in reversed(scene.marks):
        thinning = min(pen, 1) if len(marks.edge_ids) > FEW else 1
        stroke(marks.edge_ids.tolist(), marks.colour, marks.width * thinning)
    dots(points[~is_guessed], 3.5 * pen, DARK)
    dots(points[is_guessed], 5 * pen, DARK, markerfacecolor="white", markeredgewidth=pen)
    if scene.crossed_out:  # An edge may be too short to see.
        middles = points[graph.edges[list(scene.crossed_out)]].mean(axis=1)
        dots(middles, 11, RED, marker="X", markeredgewidth=1, markeredgecolor="white")
    if scene.root is not None:
        dots(points[scene.root], 15, DARK, marker="*")


def _labels(scene: Scene, points: Floats) -> Iterator[_Label]:
    graph = scene.graph
    if graph.edge_names is not None:
        for e in scene.labelled_edges:
            yield _Label(graph.edge_names[e], points[graph.edges[e]].mean(axis=0), RED)
    root = [] if scene.root is None else [scene.root]
    others = range(graph.n if graph.n <= FEW else 0)
    if sum(len(label_of(graph, v)) for v in others) > FEW_LETTERS:
        others = range(0)
    for v in dict.fromkeys([*root, *scene.labelled_vertices, *others]):
        yield _Label(label_of(graph, v), points[v], DARK)


def _ink(scene: Scene, points: Floats) -> tuple[Floats, Floats]:
    """Return spots on all that is drawn, and what it costs to hide each behind a label."""
    edges = scene.edges
    costs = np.full(len(edges), COST_OF_HIDING_EDGE)
    for marks in scene.marks[:1]:
        costs[marks.edge_ids] = COST_OF_HIDING_MARK
    shares = np.linspace(0.1, 0.9, 5)
    along = [points[edges[:, 0]] * share + points[edges[:, 1]] * (1 - share) for share in shares]
    of_vertices = np.full(len(points), COST_OF_HIDING_VERTEX)
    return np.concatenate([points, *along]), np.concatenate([of_vertices, *[costs] * len(shares)])


def _draw_labels(axes: Axes, labels: list[_Label], spots: Floats, costs: Floats) -> None:
    """Put each label near its point, where it hides the least, and on no other text."""
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False) + np.pi / 2
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    gaps = np.repeat(LABEL_GAPS, len(directions))
    directions = np.tile(directions, (len(LABEL_GAPS), 1))
    taken = [(label.point, np.full(2, LABEL_GAPS[0] / 2)) for label in labels]  # centre, half size
    for text, point, colour in labels:
        text = shortened(printable(text), MAX_LETTERS)
        half = LETTER_INCHES * (len(text) + 0.5, 1) / 2
        to_border = 1 / np.abs(directions / half).max(axis=1)
        centres = point + directions * (gaps + to_border)[:, None]
        is_near = (np.abs(spots - point) < 2 * half + LABEL_GAPS[-1]).all(axis=1)
        hidden = (np.abs(centres[:, None] - spots[is_near]) < half).all(axis=2) @ costs[is_near]
        total = hidden + COST_PER_INCH * gaps
        total[(centres[:, 1] < half[1]) | (centres[:, 1] + half[1] > axes.get_ylim()[1])] = np.inf
        for centre, size in taken:
            total[(np.abs(centres - centre) < half + size).all(axis=1)] = np.inf
        if np.isfinite(total[best := total.argmin()]):
            taken.append((centres[best], half))
            _draw_label(
                axes, _Label(text, point, colour), centres[best], gaps[best] * directions[best]
            )


def _draw_label(axes: Axes, label: _Label, centre: Floats, to_label: Floats) -> None:
    if np.hypot(*to_label) > 2 * LABEL_GAPS[0]:
        line = np.array([label.point, label.point + to_label])
        axes.plot(*line.T, color=label.colour, lw=0.6, ls=(0, (2, 1)), clip_on=False)
    x, y = centre
    box = {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.75}
    axes.text(
        x, y, label.text, color=label.colour, size=TYPE_POINTS, ha="center", va="center", bbox=box
    )


def _add_legend(axes: Axes, scene: Scene, remarks: str) -> None:
    keys = [Line2D([], [], label=m.meaning, color=m.colour, lw=m.width + 0.5) for m in scene.marks]
    if len(scene.cut_off):
        keys.append(Line2D([], [], label="cut off", color=SHADE, lw=12))
    if scene.root is not None:
        keys.append(Line2D([], [], label="root", color=DARK, ls="", marker="*", ms=13))
    below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "frameon": False}
    axes.legend(handles=keys, ncols=len(keys) or 1, fontsize=TYPE_POINTS, borderaxespad=0, **below)
    offset: dict[str, Any] = {"xytext": (0, -3 * TYPE_POINTS), "textcoords": "offset points"}
    axes.annotate(
        remarks, (0.5, 0), xycoords="axes fraction", ha="center", size=9, color="#666666", **offset
    )
