"""Prove that the vertices in each node of the cut tree are 4-edge-connected to each other.

What must be proved
-------------------
cuts.py has arranged the 3-cuts as a tree, whose nodes are claimed to be the 4-edge-connected
components. Vertices in different nodes are separated by a listed cut, which is easy to check. The
hard half is that no cut was missed: no three edges separate two vertices of one node.

Each node is proved by itself, in its *piece*. pieces.py defines that, with its *real* vertices, its
*stand-ins* and its *segments*.

The idea
--------
The vertices of a piece *join* a growing set, one at a time, starting with a real one. Suppose that
three edges cut off a set with real vertices from that first one. Take the smallest such set, and in
it the vertex x that joined earliest. Everything that had joined before x is outside the set. To
join, x must show that this cannot be, in one of two ways:

- A *flow*: four edge-disjoint paths from x to vertices that have joined, not necessarily the same
  one. Three edges cannot carry them.
- A *majority*: most of the edges of x lead to vertices that have joined. Then the set would be cut
  off as cheaply without x, so it was not the smallest.

A majority costs nothing to show, so the order is chosen to give many. joining.py has the exact
rules, and chooses that order. docs/four.md has the proof.

Stand-ins
---------
A stand-in need not join. But a search among many stand-ins would go far to meet a real vertex, so
some of them are made to, and any other joins if it gets a majority. A stand-in has only three
edges, so it can have no flow of its own. Instead, a flow from both ends of its edge x-y counts
towards its majority as if y had joined.

All these flows exist. If no cut was missed, the only 3-cuts of a piece are those round one
stand-in. So four edges leave every set that holds a real vertex, or both x and y, but not the first
vertex.

Cost
----
Building the pieces and the order takes linear time. The searches, which are in flows.py, take
O(n m) time at worst. In practice the paths have fewer than 3 m arcs in all on most graphs, and in
the order of m log m on a long ring of small clusters. Chance affects only the time.

Nothing here is trusted: oracles/components.py checks the outcome. docs/four.md gives the format,
and calls a vertex that has joined a *member*, and the first one the *exception*.
The tests are in tests/engine/four/test_four.py.
"""

import logging
from typing import NamedTuple

import numpy as np

from aux3ecc.engine.four import flows, joining
from aux3ecc.engine.four.pieces import WORK_PER_ARC, GraphWithCuts, Pieces, build_pieces
from aux3ecc.native import runner
from aux3ecc.support.array_types import Arcs, Certificate, Counts, Indices, Mask, Vertices
from aux3ecc.support.arrays import require_range, untrusted_group_by_key

log = logging.getLogger("aux3ecc")

LAST_RANK = 2**31 - 1  # the rank of every vertex that does not join
BATCH_ARCS = 1 << 22  # how many arcs of paths are found between two reports of progress
MAX_STAND_IN_SHARE = 1 / 8  # the highest chance that a stand-in is chosen to join

# Bounds on the binary exponent of a priority in `in_random_order`, which lies in 2^-84..1.
MIN_EXPONENT = -100
MAX_EXPONENT = 1


class Paths(NamedTuple):
    """Flows, as the fields of the certificate that hold them."""

    flow_arcs: Arcs  # for each flow, an arc from x, the vertex that joins; for a stand-in, to y
    path_arcs: Arcs  # the arcs of all paths, one path after another
    path_sizes: Counts  # for each path, how many arcs it has; each flow has four paths


NO_PATHS = Paths(*[np.empty(0, np.int32)] * 3)


def prove(graph: GraphWithCuts, seed: int) -> Certificate:
    """Return the certificate's fields `ranks`, `flow_arcs`, `path_arcs` and `path_sizes`.

    `ranks` is the order of joining. It has an entry for each of the n vertices of `graph`, and
    then one for each stand-in, so stand-in s is vertex n + s.

    If the tree lacks a cut, so that one node holds two components, the proof comes back unfinished
    and the checker rejects it.
    """
    ranks = np.full(len(graph.tree.nodes) + 2 * len(graph.tree.uppers), LAST_RANK, np.int32)
    real_counts = graph.count_real_vertices()
    needs_proof = real_counts > 1  # by node
    if not needs_proof.any():
        return {"ranks": ranks, **NO_PATHS._asdict()}

    random = np.random.default_rng(seed)
    pieces = build_pieces(graph, needs_proof)
    order = in_random_order(pieces, choose_vertices(pieces, real_counts, random), random)
    firsts = first_real_vertices(pieces, order, graph.n_nodes)
    joined, paths = join_all(pieces, firsts, order)
    ranks[pieces.outer_numbers.take(joined)] = np.arange(len(joined), dtype=np.int32)
    return {"ranks": ranks, **paths._asdict()}


def choose_vertices(pieces: Pieces, real_counts: Counts, random: np.random.Generator) -> Mask:
    """Choose all real vertices, and on average no more stand-ins than a piece has real vertices."""
    stand_in_counts = np.bincount(pieces.nodes[~pieces.is_real], minlength=len(real_counts))
    share = np.minimum(MAX_STAND_IN_SHARE, real_counts / (1 + stand_in_counts))
    is_drawn = random.random(len(pieces.nodes)) < share.take(pieces.nodes)
    return pieces.is_real | is_drawn


def in_random_order(pieces: Pieces, is_chosen: Mask, random: np.random.Generator) -> Vertices:
    """Return the chosen vertices in a random order, from which joining.py takes some.

    Each gets the priority (a random number up to 1) / degree, and low ones go first. That favours
    vertices of high degree, which many searches will meet. Only the priority's binary exponent is
    sorted by. This makes rounds that about double in size, and within a round the vertices keep
    their order in memory, which suits the cache.
    """
    chosen = np.flatnonzero(is_chosen)
    priorities = (1 - random.random(len(chosen))) / np.diff(pieces.first).take(chosen)
    _, exponents = np.frexp(priorities)
    by_round, _ = untrusted_group_by_key(exponents - MIN_EXPONENT, MAX_EXPONENT - MIN_EXPONENT + 1)
    return chosen.take(by_round).astype(np.int32)


def first_real_vertices(pieces: Pieces, order: Vertices, n_nodes: int) -> Vertices:
    """Return the first real vertex in `order` of each piece that has one."""
    real = order.compress(pieces.is_real.take(order))
    first_turns: Indices = np.full(n_nodes, len(real), np.int32)  # by node
    np.minimum.at(first_turns, pieces.nodes.take(real), np.arange(len(real), dtype=np.int32))
    return real.take(first_turns.compress(first_turns < len(real)))


def join_all(pieces: Pieces, firsts: Vertices, order: Vertices) -> tuple[Vertices, Paths]:
    """Start from `firsts`, and let all of `order` join. Return who joined, in turn, and the flows.

    The kernel cannot allocate, and the total size of the paths is not known beforehand. So it is
    called repeatedly, and each call fills the same buffers with one batch.
    """
    n, n_arcs = len(pieces.nodes), len(pieces.adjacency)
    require_range(firsts, 0, n, "the vertices that start a piece")
    require_range(order, 0, n, "the vertices that join")
    workspace = flows.new_workspace(pieces.first, pieces.adjacency)
    schedule = joining.new_schedule(pieces, firsts, order, workspace.state)
    # The last vertex of a batch may pass the limit by its flows, and each can use every edge once.
    arc_limit, most_flows = min(BATCH_ARCS, n_arcs), joining.MAX_FLOWS_PER_VERTEX
    batch = flows.new_batch(arc_limit + most_flows, arc_limit + most_flows * n_arcs // 2)

    found = [NO_PATHS]
    while schedule.progress[joining.TURN] < len(order):
        log.info("finding paths: %d%%", 100 * schedule.progress[joining.N_JOINED] // n)
        join_vertices = runner(joining.join_vertices, WORK_PER_ARC * n_arcs)
        found.append(paths_in(batch, *join_vertices(*schedule, *workspace, *batch, arc_limit)))

    joined = schedule.joined[: schedule.progress[joining.N_JOINED]]
    return joined, Paths(*map(np.concatenate, zip(*found, strict=True)))


def paths_in(batch: flows.Batch, n_flows: int, n_path_arcs: int) -> Paths:
    """Return a copy of the part of a batch that a kernel has filled."""
    return Paths(
        flow_arcs=batch.flows[:n_flows, flows.FLOW_ARC].copy(),
        path_arcs=batch.path_arcs[:n_path_arcs].copy(),
        path_sizes=batch.flows[:n_flows, flows.PATH_SIZES :].flatten(),
    )
