"""Find all 3-cuts of the auxiliary subgraphs, and arrange them as a tree.

Every connected component of the graph is 3-edge-connected, so a *3-cut*, three edges whose removal
disconnects it, is a minimum cut. The method is that of Nadara et al., "Determining
4-edge-connected components in linear time" (arXiv 2105.01699).

1. `forest_of` lays the graph out along a depth-first forest. Each edge joins an ancestor, its
   *top*, to a descendant, its *bottom*. B(v) is the set of back edges that *leap over* the tree
   edge above v, by going from the subtree of v to a vertex above it. Each back edge gets a random
   63-bit *tag*, and the tree edge above v gets the XOR of the tags in B(v). Then the tags of a cut
   XOR to zero, and those of any other set of edges do so with probability 2^-63.
2. `all_cuts` finds the triples whose tags XOR to zero. Only a few candidates need to be tried for
   each tree edge.
3. `cut_tree` nests the cuts. No two 3-cuts cross, so they are the edges of a tree, whose nodes are
   the 4-edge-connected components. Some nodes hold no vertex: in K4, one lies between the four.

The expected time is O(m log n) at worst, and close to linear in practice. The loops are in
kernel.py. Nothing here is trusted: the checker tests each cut, and prover.py shows it that the
nodes cannot be split further.
"""

from typing import NamedTuple

import numpy as np

from aux3ecc.engine.four import kernel
from aux3ecc.engine.four.kernel import CUT_SIZE, NONE, PARENT, PARENT_EDGE, Tags, TreeTable
from aux3ecc.engine.three.search import search
from aux3ecc.engine.union_find import connected_components
from aux3ecc.errors import InternalError
from aux3ecc.graph import Graph
from aux3ecc.native import runner
from aux3ecc.support.array_types import Arcs, EdgeIds, Indices, Labels, VertexPairs, Vertices
from aux3ecc.support.arrays import require_range, untrusted_group_by_key


class Forest(NamedTuple):
    """A graph with a depth-first forest. Vertices are numbered in preorder, and edges by bottom."""

    arcs: Arcs  # for each edge: the arc of the given graph that runs from its top to its bottom
    bottoms: Vertices
    tops: Vertices
    tags: Tags  # for each edge; only those of the back edges are used
    tree: TreeTable
    tree_tags: Tags  # for each vertex, the tag of the tree edge above it
    back_edges: EdgeIds  # from the last bottom to the first

    @property
    def work(self) -> int:
        """Vertices plus edges, by which `runner` decides whether to compile."""
        return len(self.tree) + len(self.bottoms)


class CutTree(NamedTuple):
    """The cut tree as fields of the certificate, but with the vertices in preorder.

    There is one tree for each of the R connected components, and their roots are the nodes
    0..R-1. Cut c joins node R + c, its *lower* node, to its *upper* node. It has two *stand-ins*,
    which represent the far side of the cut: 2c in the lower node, and 2c + 1 in the upper one.

    A *crossing* is an edge in a cut. Crossings are listed edge by edge, each from top to bottom.
    """

    nodes: Labels  # for each vertex, its node
    uppers: Labels  # for each cut, its upper node
    crossed: EdgeIds  # for each crossing, the edge
    stand_ins: Indices  # for each crossing, the stand-in in the node that the edge comes from


def forest_of(edges: VertexPairs, preorder: Indices, random: np.random.SFC64) -> Forest:
    """Return the graph laid out along a depth-first forest, with random tags.

    `edges` has no self-loop. `preorder` numbers the vertices from 0, so that each connected
    component has them in the order of some depth-first search.
    """
    n, m = len(preorder), len(edges)
    require_range(preorder, 0, n, "preorder numbers")
    u, v = preorder.take(edges[:, 0]), preorder.take(edges[:, 1])
    bottoms = np.maximum(u, v)
    by_bottom, starts = untrusted_group_by_key(bottoms, n)
    is_reversed = (u > v).take(by_bottom)
    arcs = 2 * by_bottom + is_reversed  # Edge e is arc 2e as it was given, and 2e + 1 in reverse.
    bottoms, tops = bottoms.take(by_bottom), np.minimum(u, v).take(by_bottom)

    tags = (random.random_raw(m) >> 1).view(np.int64)
    tree, tree_tags = np.zeros((n, kernel.TREE_COLUMNS), np.int32), np.zeros(n, np.int64)
    back_edges = np.empty(m, np.int32)
    n_back = runner(kernel.build_forest, n + m)(starts, tops, tags, tree, tree_tags, back_edges)

    # The other kernels climb this forest, and index by its edges.
    require_range(tree[:, PARENT_EDGE], NONE, m, "the edges of the forest")
    require_range(tree[:, PARENT], NONE, n, "the parents in the forest")
    if (tree[:, PARENT] >= np.arange(n, dtype=np.int32)).any():
        raise InternalError("a parent must come before its children in preorder")
    return Forest(arcs, bottoms, tops, tags, tree, tree_tags, back_edges[:n_back])


def all_cuts(forest: Forest, random: np.random.SFC64) -> EdgeIds:
    """Return every 3-cut once, as a row of three edges of `forest`.

    Cuts with a back edge are found directly. The others consist of three tree edges, and are
    exactly the 3-cuts that remain when all back edges are contracted. So the search is repeated on
    that smaller graph, with a new forest. Every degree is at least 3, so at most two thirds of the
    edges remain each time, and all rounds together cost about three times the first.
    """
    cuts = [_cuts_with_a_back_edge(forest)]
    original_ids = None  # for each edge of the current forest, its id in the first one
    while True:
        contracted, kept_ids = _contract_back_edges(forest)
        if len(kept_ids) == 0:
            return np.concatenate(cuts)
        if original_ids is not None:
            kept_ids = original_ids.take(kept_ids)
        preorder = search(contracted).dfs - 1
        forest = forest_of(contracted.edges, preorder, random)
        original_ids = kept_ids.take(forest.arcs >> 1)
        cuts.append(original_ids.take(_cuts_with_a_back_edge(forest)))


def _contract_back_edges(forest: Forest) -> tuple[Graph, EdgeIds]:
    """Return the graph with all back edges contracted, and the id in `forest` of each edge of it.

    Self-loops and isolated vertices are left out.
    """
    back, tree = forest.back_edges, forest.tree
    merged, n_merged = connected_components(
        len(tree), forest.bottoms.take(back), forest.tops.take(back)
    )
    children = np.flatnonzero(tree[:, PARENT_EDGE] != NONE)
    edges = np.column_stack([merged.take(children), merged.take(tree[children, PARENT])])
    is_kept = edges[:, 0] != edges[:, 1]
    edges, kept_ids = edges.compress(is_kept, axis=0), tree[children.compress(is_kept), PARENT_EDGE]

    has_edge = np.zeros(n_merged, bool)
    has_edge[edges] = True
    new_numbers = np.cumsum(has_edge, dtype=np.int32) - 1
    return Graph(int(has_edge.sum()), new_numbers.take(edges)), kept_ids


def _cuts_with_a_back_edge(forest: Forest) -> EdgeIds:
    """Return the 3-cuts that have one or two back edges, as rows of three edges.

    Write e(v) for the tree edge above v. Such a cut has one of three forms:

    - e(v) and two back edges. These are all of B(v), so they have its first and its last bottom.
    - e(v), e(u) and b, where u is below v and B(v) = B(u) + b. The bottom of b is outside the
      subtree of u, where all the others are, so it is the first or the last bottom of B(v).
    - e(v), e(u) and b, where u is above v and B(v) = B(u) + b. Then b ends before it leaps over
      e(u), as all the others do, so it has the deepest top of B(v).

    So each v has three candidates for b. Given b, the tag of e(u) must be that of e(v) XOR that
    of b, and a hash table finds u.
    """
    back, tags = forest.back_edges, forest.tags
    if len(back) == 0:
        return np.empty((0, CUT_SIZE), np.int32)
    # From here on, arrays have one entry for each v in `children`.
    children = np.flatnonzero(forest.tree[:, PARENT] != NONE)
    first_bottom, last_bottom, deepest_top = _extreme_back_edges(forest, children)
    parent_edges = forest.tree[:, PARENT_EDGE]
    own_edges, own_tags = parent_edges.take(children), forest.tree_tags.take(children)

    hits = np.flatnonzero(own_tags == tags.take(first_bottom) ^ tags.take(last_bottom))
    cuts = [np.column_stack([own_edges[hits], first_bottom[hits], last_bottom[hits]])]

    keys, values = _tag_table(forest, len(children))
    for b, u_is_below in ((first_bottom, True), (last_bottom, True), (deepest_top, False)):
        u = np.empty(len(children), np.int32)
        runner(kernel.look_up_tags, forest.work)(own_tags ^ tags.take(b), keys, values, u)
        # A cut can match from both of its tree edges. Testing the direction lists it once.
        is_on_that_side = u > children if u_is_below else u <= children
        hits = np.flatnonzero((u != NONE) & is_on_that_side)
        cuts.append(np.column_stack([own_edges[hits], parent_edges[u[hits]], b[hits]]))
    return np.concatenate(cuts)


def _extreme_back_edges(forest: Forest, children: Vertices) -> tuple[EdgeIds, EdgeIds, EdgeIds]:
    """Return the edges of B(v) with the first bottom, the last bottom and the deepest top.

    Each array has one entry for each v in `children`.
    """
    n, back = len(forest.tree), forest.back_edges
    # A root's parent becomes 0, so that even a faulty climb past a root stays in range, and ends.
    parents = forest.tree[:, PARENT].clip(0)

    def first_leaping(edges: EdgeIds) -> EdgeIds:
        edges = edges.copy()  # A kernel cannot take a reversed view.
        bottoms, tops = forest.bottoms.take(edges), forest.tops.take(edges)
        skip, found = np.arange(n, dtype=np.int32), np.zeros(n, np.int32)
        runner(kernel.find_first_leaping, forest.work)(edges, bottoms, tops, parents, skip, found)
        return found.take(children)

    first_bottom, last_bottom = first_leaping(back[::-1]), first_leaping(back)
    by_top, _ = untrusted_group_by_key(forest.tops.take(back), n)
    return first_bottom, last_bottom, first_leaping(back.take(by_top[::-1]))


def _tag_table(forest: Forest, n_tree_edges: int) -> tuple[Tags, Vertices]:
    """Return the keys and values of a hash table from each tree edge's tag to its lower vertex."""
    n_slots = 4 << (n_tree_edges * 2 // 3).bit_length()  # a power of two, at most 3/8 full
    keys, values = np.zeros(n_slots, np.int64), np.empty(n_slots, np.int32)
    runner(kernel.fill_tag_table, forest.work)(forest.tree_tags, keys, values)
    return keys, values


def cut_tree(forest: Forest, cuts: EdgeIds, components: Labels, n_roots: int) -> CutTree:
    """Return the tree in which the 3-cuts nest.

    `components` has the connected component of each vertex of `forest`, in 0..n_roots-1.
    """
    require_range(cuts, 0, len(forest.bottoms), "the edges of cuts")
    crossed, stand_ins = _crossings(forest, cuts)
    by_edge, starts = untrusted_group_by_key(crossed, len(forest.bottoms))
    crossed, stand_ins = crossed.take(by_edge), stand_ins.take(by_edge)

    nodes, uppers = components.copy(), np.zeros(len(cuts), np.int32)
    require_range(stand_ins, 0, 2 * len(cuts), "the stand-ins")
    runner(kernel.assign_nodes, forest.work)(forest.tree, starts, stand_ins, n_roots, nodes, uppers)
    return CutTree(nodes, uppers, crossed, stand_ins)


def _crossings(forest: Forest, cuts: EdgeIds) -> tuple[EdgeIds, Indices]:
    """Number the cuts, and return the edge and the stand-in of each crossing.

    The *inside* of a cut is its side without the root. Two insides are nested or disjoint, so
    numbering the cuts by falling size puts each after those that contain it. From top to bottom, an
    edge first leaves ever larger insides, and then enters ever smaller ones. Each edge's crossings
    come in that order, though mixed with those of other edges.
    """
    n = len(forest.tree)
    enters, sizes = np.empty(cuts.shape, bool), np.empty(len(cuts), np.int32)
    runner(kernel.measure_insides, forest.work)(cuts, forest.bottoms, forest.tree, enters, sizes)
    largest_first, _ = untrusted_group_by_key(n - sizes.clip(0, n), n + 1)

    # After flattening, entry i belongs to the cut with the new number i // CUT_SIZE.
    edges = cuts.take(largest_first, axis=0).reshape(-1)
    is_entering = enters.take(largest_first, axis=0).reshape(-1)
    leaving, entering = np.flatnonzero(~is_entering)[::-1], np.flatnonzero(is_entering)
    crossed = np.concatenate([edges.take(leaving), edges.take(entering)])
    lower_stand_ins, upper_stand_ins = 2 * (leaving // CUT_SIZE), 2 * (entering // CUT_SIZE) + 1
    return crossed, np.concatenate([lower_stand_ins, upper_stand_ins], dtype=np.int32)
