"""Draw a graph beside its auxiliary subgraphs, with each vertex at the same place in both."""

import io
import warnings
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.spelling import label_of
from aux3ecc.formats.writers.whole_graph import EdgeKind, edges_by_kind
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Mask
from aux3ecc.support.files import StrPath, atomic_file
from aux3ecc.support.text import counted, printable

try:
    import matplotlib as mpl
    from matplotlib import patches, style
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    from aux3ecc.formats.writers.layout import Edge, Positions, edge_curves, place_vertices
except ImportError:
    raise InputError("drawing needs aux3ecc's [draw] extra: pip install '.[draw]'") from None

MAX_VERTICES, MAX_EDGES = 400, 1200  # beyond these a picture shows nothing
MAX_SUGGESTED = MAX_VERTICES // 8  # vertices of a component, which leaves room for its neighbours

MARGIN = 0.55  # round the vertices, in units of the layout
MAX_INCHES_PER_UNIT = 1.1
MAX_PANEL_INCHES = 11
MIN_PANEL_INCHES = (3, 1)  # wide enough for the title
TITLE_AND_LEGEND_INCHES = 0.8
DOTS_PER_INCH = 110

SHORT_NAME, MAX_NAME = 4, 16  # characters
SHORT_NAME_POINTS, LONG_NAME_POINTS, MIN_POINTS = 11, 7.5, 4.5  # sizes of type
POINTS_PER_INCH_OF_EDGE = 16

GREY = "#444444"
FILLS = ["#ffd166", "#8fd3b6", "#c5b0e8", "#f7a8a8", "#9ecbf0", "#d9c3a0", "#c9e27a", "#f5b0de"]
STYLES: dict[EdgeKind, dict[str, Any]] = {
    "kept": {"label": "kept edge", "color": GREY, "linewidth": 1.3},
    "bridge": {"label": "bridge", "color": "#d62728", "linewidth": 3},
    "cycle": {"label": "edge of a 2-cut", "color": "#1f77b4", "linewidth": 1.6, "linestyle": "--"},
    "loop": {"label": "self-loop", "color": "#999999", "linewidth": 1.3},
    "auxiliary": {"label": "auxiliary edge", "color": "black", "linewidth": 2, "linestyle": ":"},
}
MATPLOTLIB_SETTINGS: Any = {
    "text.parse_math": False,  # a name with dollar signs stays text
    "svg.fonttype": "none",  # and in an SVG it is not turned into outlines
    "svg.hashsalt": "aux3ecc",  # one graph always gives the same file
}


class _Panel(NamedTuple):
    title: str
    vertices: list[int]
    edges: list[Edge]


class _VertexLook(NamedTuple):
    text: str
    fill: str
    points: float  # the size of its type


def draw(result: Decomposition, path: StrPath, component: int | None = None) -> None:
    """Write an SVG or a PNG of the whole graph, or of one component and its neighbours."""
    file_format = format_of(path)
    panels = _panels(result, _select_vertices(result, component))
    n_edges = len(panels.all_edges)
    if len(panels.input.vertices) > MAX_VERTICES or n_edges > MAX_EDGES:
        what = f"component {component} with its neighbours"
        raise InputError(_too_large(what, len(panels.input.vertices), n_edges))
    content = as_file(lambda: _figure(result, panels), file_format)
    with atomic_file(path) as file:
        file.write(content)


def format_of(path: StrPath) -> str:
    file_format = Path(path).suffix.lower().removeprefix(".")
    if file_format not in ("svg", "png"):
        raise InputError(f"{path}: a picture's name must end in .svg or .png")
    return file_format


def as_file(make_figure: Callable[[], Figure], file_format: str) -> bytes:
    """Make a figure, whatever settings the user has for Matplotlib, and return its file."""
    file = io.BytesIO()
    with style.context("default"), mpl.rc_context(MATPLOTLIB_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        make_figure().savefig(
            file,
            format=file_format,
            dpi="figure",
            bbox_inches="tight",
            metadata={"Date": None},
        )
    return file.getvalue()


def _too_large(what: str, n: int, m: int) -> str:
    return (
        f"{what} has {counted(n, 'vertex')} and {counted(m, 'edge')}, and a picture holds "
        f"at most {MAX_VERTICES} vertices and {MAX_EDGES:,} edges"
    )


def _select_vertices(result: Decomposition, component: int | None) -> Mask:
    """Mark the vertices whose auxiliary subgraphs are to be drawn."""
    if component is not None:
        if component >= result.n_components:
            raise InputError(
                f"there is no component {component}: "
                f"the graph has {result.n_components:,}, numbered from 0"
            )
        return np.equal(result.labels, component)
    n, m = result.graph.n, len(result.edges)
    if n > MAX_VERTICES or m + len(result.auxiliary_edges) > MAX_EDGES:
        raise InputError(
            f"{_too_large('the graph', n, m)}; {_suggest_component(result)}, or draw its weak "
            "edges with `aux3ecc cuts GRAPH -o FILE.svg`"
        )
    return np.ones(n, bool)


def _suggest_component(result: Decomposition) -> str:
    """Advise drawing one component, and name the largest that is likely to fit."""
    sizes = np.bincount(result.labels)
    best = np.where(sizes <= MAX_SUGGESTED, sizes, 0).argmax()
    if 1 < sizes[best] <= MAX_SUGGESTED:
        return f"choose one component, as in --component {best}"
    return "choose one component with --component"


class _Panels(NamedTuple):
    input: _Panel
    subgraphs: _Panel
    all_edges: list[Edge]


def _panels(result: Decomposition, selected: Mask) -> _Panels:
    """What to draw: the edges that touch a selected vertex, and all of their ends."""
    edges = [
        Edge(kind, u, v)
        for kind, pairs, _ in edges_by_kind(result)
        for u, v in pairs[selected[pairs].any(axis=1)].tolist()
    ]
    selected_vertices = np.flatnonzero(selected).tolist()
    ends = {end for edge in edges for end in (edge.u, edge.v)}
    input_edges = [edge for edge in edges if edge.kind != "auxiliary"]
    subgraph_edges = [edge for edge in edges if edge.kind in ("kept", "auxiliary")]
    return _Panels(
        _Panel("Input, coloured by component", sorted(ends.union(selected_vertices)), input_edges),
        _Panel("Auxiliary subgraphs", selected_vertices, subgraph_edges),
        edges,
    )


def _figure(result: Decomposition, panels: _Panels) -> Figure:
    """Draw the two panels side by side, over one legend."""
    positions = place_vertices(panels.input.vertices, panels.all_edges)
    points = np.array([*positions.values(), (0, 0)])  # with the origin, for a graph of no vertices
    low, high = points.min(axis=0) - MARGIN, points.max(axis=0) + MARGIN
    inches_per_unit = min(MAX_INCHES_PER_UNIT, MAX_PANEL_INCHES / (high - low).max())
    width, height = np.maximum((high - low) * inches_per_unit, MIN_PANEL_INCHES)
    figure = Figure(
        figsize=(2 * width, height + TITLE_AND_LEGEND_INCHES),
        dpi=DOTS_PER_INCH,
        layout="constrained",
    )

    looks = _vertex_looks(result, panels.input.vertices, inches_per_unit)
    for axes, panel in zip(figure.subplots(1, 2), (panels.input, panels.subgraphs), strict=True):
        axes.set(title=panel.title, aspect="equal", xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        axes.axis("off")
        _draw_panel(axes, panel, positions, looks)
    _name_cut_edges(figure.axes[0], result, positions)
    _add_legend(figure, {edge.kind for edge in panels.all_edges})
    return figure


def _vertex_looks(
    result: Decomposition, vertices: list[int], inches_per_unit: float
) -> dict[int, _VertexLook]:
    """Give each vertex its name and its component's colour. A component of one vertex is white."""
    sizes = np.bincount(result.labels)
    coloured = sorted({label for label in result.labels[vertices].tolist() if sizes[label] > 1})
    fills = {label: FILLS[i % len(FILLS)] for i, label in enumerate(coloured)}

    names = {v: printable(label_of(result.graph, v)) for v in vertices}
    all_short = all(len(name) <= SHORT_NAME for name in names.values())
    points = SHORT_NAME_POINTS if all_short else LONG_NAME_POINTS
    points = max(MIN_POINTS, min(points, POINTS_PER_INCH_OF_EDGE * inches_per_unit))
    return {
        v: _VertexLook(shortened(name), fills.get(result.labels[v], "white"), points)
        for v, name in names.items()
    }


def shortened(name: str, limit: int = MAX_NAME) -> str:
    return name if len(name) <= limit else name[: limit - 1] + "…"


def _draw_panel(
    axes: Axes, panel: _Panel, positions: Positions, looks: dict[int, _VertexLook]
) -> None:
    for kind, curve in edge_curves(positions, panel.edges):
        axes.add_patch(patches.PathPatch(curve, fill=False, clip_on=False, **STYLES[kind]))
    for v in panel.vertices:
        x, y = positions[v]
        box = {"boxstyle": "round,pad=0.3,rounding_size=0.4", "fc": looks[v].fill, "ec": GREY}
        axes.text(x, y, looks[v].text, ha="center", va="center", fontsize=looks[v].points, bbox=box)


def _name_cut_edges(axes: Axes, result: Decomposition, positions: Positions) -> None:
    """Write the names of the bridges and of the edges of 2-cuts, between each two vertices once."""
    if result.graph.edge_names is None:
        return
    names_by_ends = defaultdict(list)
    for e in [*result.bridge_ids, *result.cycle_ids]:
        names_by_ends[frozenset(result.edges[e].tolist())].append(result.graph.edge_names[e])
    for ends, names in names_by_ends.items():
        if ends <= positions.keys():
            x, y = np.mean([positions[v] for v in ends], axis=0)
            text, box = (
                shortened(printable(", ".join(names))),
                {"fc": "white", "ec": "none", "pad": 1},
            )
            axes.text(x, y, text, ha="center", va="center", fontsize=LONG_NAME_POINTS, bbox=box)


def _add_legend(figure: Figure, kinds: set[EdgeKind]) -> None:
    lines = [Line2D([], [], **look) for kind, look in STYLES.items() if kind in kinds]
    white_vertex = patches.Patch(fc="white", ec=GREY, label="component of one vertex")
    figure.legend(
        handles=[*lines, white_vertex],
        loc="outside lower center",
        ncols=len(STYLES) + 1,
        frameon=False,
        fontsize=9,
    )
