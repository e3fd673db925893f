"""Prove that the cut tree lacks no 3-cut. This is the proof of prover.py, made stronger.

That one rules out the 3-cuts that separate two real vertices of a piece. The tree is complete if
each 3-cut of a piece has a single stand-in as one side. To show that, *every* vertex of every piece
*joins*: in its turn, it shows edges or paths to those before it. prover.py explains that, and
pieces.py defines the terms.

A piece without real vertices has no vertex to start from. It starts from two adjacent stand-ins a
and b instead, which leaves the cuts between those two. So it has a *base*: a path y-a-b-z, with
four edge-disjoint paths from y and a to b and z.

Nothing here is trusted: oracles/cut_tree.py checks the outcome. docs/completeness.md has the
proof. The tests are in tests/oracles/test_cut_tree.py.
"""

from typing import NamedTuple

import numpy as np

from aux3ecc.engine.four import flows, prover
from aux3ecc.engine.four.pieces import WORK_PER_ARC, GraphWithCuts, Pieces, build_pieces
from aux3ecc.engine.four.prover import LAST_RANK, NO_PATHS, Paths
from aux3ecc.engine.three.kernel import ARC, HEAD
from aux3ecc.native import runner
from aux3ecc.support.array_types import Arcs, Certificate, Indices, Mask, Vertices

ARCS_PER_BASE = 3


class _Bases(NamedTuple):
    """All of each base but y, which the search for its flow chooses."""

    a: Vertices
    b: Vertices
    z: Vertices
    arcs: Arcs  # shape (bases, 2): from a to b, and from b to z


def prove(graph: GraphWithCuts, seed: int) -> Certificate:
    """Return the fields that `prover.prove` does, and the three fields of the bases.

    If the tree lacks a cut, the proof comes back unfinished and the checker rejects it.
    """
    # A piece of one real vertex and one stand-in needs no search, if the stand-in is the later.
    n, n_stand_ins = len(graph.tree.nodes), 2 * len(graph.tree.uppers)
    ranks = np.repeat(np.array([0, LAST_RANK], np.int32), [n, n_stand_ins])
    real_counts = graph.count_real_vertices()
    stand_in_counts = np.bincount(graph.nodes_of_stand_ins(), minlength=graph.n_nodes)
    needs_proof = (real_counts > 1) | (stand_in_counts > 1)
    if not needs_proof.any():
        no_bases = np.empty((0, ARCS_PER_BASE), np.int32)
        return _as_fields(ranks, NO_PATHS, no_bases, NO_PATHS)

    pieces = build_pieces(graph, needs_proof)
    bases = _choose_bases(pieces, is_empty=real_counts == 0)
    base_arcs, base_paths = _find_base_flows(pieces, bases)
    if len(base_arcs) < len(bases.a):
        # A search failed, and left part of a flow in `pieces`. No further search may run there.
        return _as_fields(ranks, NO_PATHS, base_arcs, base_paths)

    # The stand-ins that prover.py would leave out go last, when most of them need no flow.
    random = np.random.default_rng(seed)
    is_early = prover.choose_vertices(pieces, real_counts, random)
    early = prover.in_random_order(pieces, is_early, random)
    order = np.concatenate([early, prover.in_random_order(pieces, ~is_early, random)])
    first_real = prover.first_real_vertices(pieces, early, graph.n_nodes)
    firsts = np.concatenate([first_real, bases.a, bases.b])
    joined, paths = prover.join_all(pieces, firsts, order)
    ranks[pieces.outer_numbers.take(joined)] = np.arange(len(joined), dtype=np.int32)
    return _as_fields(ranks, paths, base_arcs, base_paths)


def _choose_bases(pieces: Pieces, is_empty: Mask) -> _Bases:
    """Choose a path a-b-z in the piece of each empty node.

    Such a piece has only vertices of degree 3 and is 3-edge-connected, so it has no parallel edges.
    """
    stand_ins = np.flatnonzero(is_empty.take(pieces.nodes))
    one_per_node = np.full(len(is_empty), -1)
    one_per_node[pieces.nodes.take(stand_ins)] = stand_ins
    a = one_per_node.compress(one_per_node >= 0)

    heads = pieces.adjacency[:, HEAD]
    rows_to_b = pieces.first.take(a)
    b = heads[rows_to_b]
    first_rows = pieces.first.take(b)
    rows_to_z = np.where(heads[first_rows] == a, first_rows + 1, first_rows)
    arcs = pieces.adjacency[np.column_stack([rows_to_b, rows_to_z]), ARC]
    return _Bases(a, b, heads[rows_to_z], arcs)


def _find_base_flows(pieces: Pieces, bases: _Bases) -> tuple[Arcs, Paths]:
    """Return the three arcs of each base, and its flow.

    In a run of their own, only b and z have joined. Then the flow of an edge a-y is what is needed.
    """
    if len(bases.a) == 0:
        return np.empty((0, ARCS_PER_BASE), np.int32), NO_PATHS
    n_arcs = len(pieces.adjacency)
    workspace = flows.new_workspace(pieces.first, pieces.adjacency)
    workspace.state[np.concatenate([bases.b, bases.z]), flows.SEEN] = flows.JOINED
    batch = flows.new_batch(len(bases.a), n_arcs // 2)
    find_flows = runner(flows.find_one_flow_each, WORK_PER_ARC * n_arcs)
    paths = prover.paths_in(batch, *find_flows(bases.a, *workspace, *batch))
    arcs_from_y = paths.flow_arcs ^ 1
    n_found = len(arcs_from_y)  # If a cut was missed, some flows may not exist.
    return np.column_stack([arcs_from_y, bases.arcs[:n_found]]), paths


def _as_fields(ranks: Indices, paths: Paths, base_arcs: Arcs, base_paths: Paths) -> Certificate:
    return {
        "ranks": ranks,
        **paths._asdict(),
        "base_arcs": base_arcs,
        "base_path_arcs": base_paths.path_arcs,
        "base_path_sizes": base_paths.path_sizes,
    }
