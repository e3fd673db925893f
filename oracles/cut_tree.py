"""Check a certificate that the cut tree has every 3-cut of the union, each exactly once.

Such a certificate is one for k = 4 with three further fields. components.py defines the terms, and
checks conditions 13 to 21. Those prove that each cut of the tree is a 3-cut, and that no other
3-cut separates two real vertices of a piece. But one may still separate only stand-ins. This file
adds conditions 22 to 25, which rule that out. docs/completeness.md has them, and the proof.

The proof needs a place to start from in each piece. Where the piece has real vertices, that is one
of them. A node without any is *empty*, and has a *base* instead: a path y-a-b-z through four of its
stand-ins. The *middle* of the base is a and b.

The time is that of components.py. The tests are in tests/oracles/test_cut_tree.py.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .certificate import (
    Arcs,
    Mapper,
    Rejected,
    VertexPairs,
    Vertices,
    heads_of,
    mask_of,
    read_field,
    require,
    tails_of,
)
from .certificate import find_error as find_error_for_three
from .components import (
    PATHS_PER_FLOW,
    Flows,
    Pieces,
    check_all_for_four,
    check_paths,
    ends_of_paths,
)


class Bases(NamedTuple):
    """The four vertices of each base."""

    y: Vertices
    a: Vertices
    b: Vertices
    z: Vertices


def find_error(
    n: int, edges: VertexPairs, certificate: Mapping[str, Any], *, mapper: Mapper = map
) -> str | None:
    """Return why `certificate` does not prove its components and its cut tree, or None if it does.

    The graph has the vertices 0..n-1, and `edges` has the two ends of each edge. `mapper` is as in
    certificate.py.
    """
    reason = find_error_for_three(n, edges, certificate, mapper=mapper)
    return reason or check_cut_tree(edges, certificate, mapper)


def check_cut_tree(
    edges: VertexPairs, certificate: Mapping[str, Any], mapper: Mapper
) -> str | None:
    """Return what `find_error` does, for a certificate that has passed conditions 1 to 9.

    This proves nothing about any other certificate. The engine calls it to avoid a second check.
    """
    try:
        pieces = check_all_for_four(edges, certificate, mapper)
        base_arcs, flows = _check_22_format(pieces, certificate)
        bases = _check_23_bases(pieces, base_arcs)
        _check_24_all_stand_ins(pieces, bases)
        _check_25_base_flows(pieces, bases, flows)
    except Rejected as rejection:
        return str(rejection)
    return None


def _check_22_format(pieces: Pieces, certificate: Mapping[str, Any]) -> tuple[Arcs, Flows]:
    """Return the arcs and the flow of each base, if they have the right type, shape and range."""
    n_segments = len(pieces.segments)
    base_arcs = read_field(certificate, "base_arcs", below=2 * n_segments, row_shape=(3,))
    path_arcs = read_field(certificate, "base_path_arcs", below=2 * n_segments)
    path_sizes = read_field(certificate, "base_path_sizes", below=n_segments + 1)
    require(len(path_sizes) == PATHS_PER_FLOW * len(base_arcs), "there must be four paths per base")
    require(path_sizes.all(), "a path of a base has no arc")
    require(path_sizes.sum() == len(path_arcs), "the paths of the bases do not fit their sizes")
    path_starts = np.append(0, np.cumsum(path_sizes, dtype=np.int64))
    return base_arcs, Flows(base_arcs[:, 0], path_arcs, path_starts)


def _check_23_bases(pieces: Pieces, base_arcs: Arcs) -> Bases:
    """Each base is a path through four different vertices. The empty nodes have one base each.

    No other node has one. By condition 16, a path stays within one node.
    """
    tails, heads = tails_of(pieces.segments, base_arcs), heads_of(pieces.segments, base_arcs)
    require(np.array_equal(heads[:, :-1], tails[:, 1:]), "a base is not a path")
    vertices = np.column_stack([tails, heads[:, -1]])
    steps = np.diff(np.sort(vertices, axis=1), axis=1)  # 0 where a base has a vertex twice
    require(steps.all(), "a base does not have four different vertices")
    bases = Bases(*vertices.T)
    nodes_of_bases = np.sort(pieces.nodes.take(bases.a))
    require(
        np.array_equal(nodes_of_bases, np.flatnonzero(pieces.is_empty)),
        "there must be one base in each empty node, and no other",
    )
    return bases


def _check_24_all_stand_ins(pieces: Pieces, bases: Bases) -> None:
    """Each stand-in has two good arcs, or is in the middle of a base. The last rank is no excuse.

    This establishes that any 3-cut of a piece has a single stand-in as one side, or else separates
    the middle of the piece's base.
    """
    is_middle = mask_of(np.concatenate([bases.a, bases.b]), len(pieces.nodes))
    is_proved = (pieces.n_good_arcs >= 2) | is_middle
    require(
        is_proved[pieces.n_real :].all(),
        "a stand-in lacks two good arcs: there may be another 3-cut",
    )


def _check_25_base_flows(pieces: Pieces, bases: Bases, flows: Flows) -> None:
    """Each base has four edge-disjoint paths, which start at y or a, and end at b or z.

    This establishes that a 3-cut that separates a from b has a single stand-in as one side.
    """
    first_vertices, last_vertices = ends_of_paths(pieces.segments, flows)
    require(
        ((first_vertices == bases.y) | (first_vertices == bases.a)).all(),
        "a path does not start in the first half of its base",
    )
    require(
        ((last_vertices == bases.b) | (last_vertices == bases.z)).all(),
        "a path does not end in the second half of its base",
    )
    check_paths(pieces.segments, flows)
