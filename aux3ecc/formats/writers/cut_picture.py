"""Choose what the picture of a graph's cuts shows: its weak edges, its worst cuts, or an outage."""

from collections.abc import Iterable

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.writers.cut_reports import pieces_text
from aux3ecc.formats.writers.maps import RED, Marks, Scene, check_size, map_of
from aux3ecc.formats.writers.pictures import shortened
from aux3ecc.small_cuts import Cuts
from aux3ecc.support.array_types import EdgeIds, Vertices
from aux3ecc.support.text import counted, printable, rounded

MAX_CUTS = 10_000  # whose islands are shaded
LABELLED_CUTS, LABELLED_EDGES, LABELLED_IN_ISLANDS = 3, 10, 6
MAX_NAMED_IN_TITLE = 4

# By the size of a cut. They differ in lightness or in width too, for the colour-blind.
LOOKS = {
    1: ("bridge", RED, 3),
    2: ("edge of a cut of 2", "#4a94e0", 1.8),
    3: ("edge of a cut of 3", "#12805c", 1.8),
}


def picture_of_cuts(
    cuts: Cuts,
    file_format: str,
    outage: Iterable[int] | None = None,
    limit: int | None = None,
    min_weight: float | None = None,
    asked: Iterable[int] = (),
) -> bytes:
    """The file of `aux3ecc.draw`, in which the vertices `asked` about have labels too."""
    check_size(cuts.graph)
    if limit is None and min_weight is None:
        scene = _weak_edges(cuts) if outage is None else _outage(cuts, list(outage))
    elif outage is None:
        scene = _worst_cuts(cuts, limit, min_weight)
    else:
        raise InputError("draw either one outage, or the worst cuts")
    return map_of(scene._replace(labelled_vertices=[*asked, *scene.labelled_vertices]), file_format)


def _weak_edges(cuts: Cuts) -> Scene:
    """Most edges of a network are in some cut of three, so those show only if no others do."""
    sizes = [size for size, count in enumerate(cuts.counts, 1) if count]
    sizes = [size for size in sizes if size < 3] or sizes
    counts = [f"{counted(cuts.count(size), 'cut')} of {size} edges" for size in sizes if size > 1]
    bridges = [counted(cuts.count(1), "bridge")] if 1 in sizes else []
    title = " and ".join(bridges + counts) or f"No cut of up to {counted(cuts.max_size, 'edge')}"
    marks = [Marks(cuts.edges_in_cuts(size), *LOOKS[size]) for size in sizes]
    worst = [e for size in sizes for cut in cuts.largest(size, LABELLED_CUTS // size) for e in cut]
    return _scene(cuts, title, marks, worst, islands=[])


def _worst_cuts(cuts: Cuts, limit: int | None, min_weight: float | None) -> Scene:
    """The cuts that `limit` and `min_weight` keep, with their islands. One alone is an outage."""
    # One more than a picture holds is enough to tell that there are too many.
    blocks = cuts.listed(MAX_CUTS + 1 if limit is None else min(limit, MAX_CUTS + 1), min_weight)
    listed: list[EdgeIds] = [cut for block in blocks for cut in block]
    if len(listed) > MAX_CUTS:
        raise InputError(f"a picture shows the islands of at most {MAX_CUTS:,} cuts; choose fewer")
    if not listed:
        return _scene(cuts, "No cut is kept", [], [], islands=[])
    if len(listed) == 1:
        return _outage(cuts, listed[0].tolist())
    weights = np.concatenate([cuts.weight(block) for block in blocks])
    span = " to ".join(dict.fromkeys(map(rounded, (weights.min(), weights.max()))))
    lost = f"a weight of {span}" if cuts.has_weights else f"{span} of the vertices"
    marks = [Marks(np.unique(block), *LOOKS[block.shape[1]]) for block in blocks]  # one a size
    worst = [e for i in np.argsort(-weights, kind="stable")[:LABELLED_CUTS] for e in listed[i]]
    islands = (island for block in blocks for island in cuts.island_of_each(block))
    return _scene(
        cuts, f"The {len(listed):,} worst cuts each cut off {lost}", marks, worst, islands
    )


def _outage(cuts: Cuts, edge_ids: list[int]) -> Scene:
    names, weight = cuts.graph.edge_names, cuts.weight(edge_ids)  # That checks the ids.
    islands = cuts.islands_by_number(edge_ids)
    edges = counted(len(edge_ids), "edge")
    if names is not None and 0 < len(edge_ids) <= MAX_NAMED_IN_TITLE:
        edges = ", ".join(shortened(printable(name)) for name in names[edge_ids])
    lost = counted(sum(map(len, islands)), "vertex") if islands else "nothing"
    if islands and cuts.has_weights:
        lost += f", with a weight of {rounded(weight)}"
    marks = Marks(np.array(edge_ids, np.int64), "failed edge", RED, 3)
    scene = _scene(cuts, f"Losing {edges} cuts off {lost}", [marks], edge_ids, islands)
    ends = cuts.graph.edges[edge_ids[:LABELLED_EDGES]].reshape(-1).tolist()
    return scene._replace(crossed_out=edge_ids, labelled_vertices=[*ends, *scene.labelled_vertices])


def _scene(
    cuts: Cuts, title: str, marks: list[Marks], worst_edges: list[int], islands: Iterable[Vertices]
) -> Scene:
    """The labels go to the worst edges, or their ends, and to the heaviest vertices cut off."""
    graph = cuts.graph
    is_cut_off = np.zeros(graph.n, bool)
    for island in islands:
        is_cut_off[island] = True
    edge_ids = list(dict.fromkeys(worst_edges))[:LABELLED_EDGES]
    vertices = graph.edges[edge_ids].reshape(-1).tolist() if graph.edge_names is None else []
    cut_off = np.flatnonzero(is_cut_off)
    if cuts.has_weights or len(cut_off) <= LABELLED_IN_ISLANDS:
        heaviest = cut_off[np.argsort(-cuts.weights_of_vertices[cut_off], kind="stable")]
        vertices += heaviest[:LABELLED_IN_ISLANDS].tolist()
    return Scene(
        graph,
        title,
        marks,
        cut_off=cut_off,
        root=None if cuts.root is None else graph.number_of(cuts.root),
        labelled_edges=edge_ids,
        labelled_vertices=vertices,
        remarks=[f"In {pieces}."] if (pieces := pieces_text(cuts)) else [],
    )
