"""The 4-edge-connected components, found by splitting the 3-edge-connected ones at their 3-cuts.

The work is done on the auxiliary subgraphs of the result for k = 3. Each is 3-edge-connected, and
two of its vertices have as many edge-disjoint paths there as in the input.

cuts.py finds the 3-cuts and arranges them as a tree, with the loops in kernel.py. prover.py shows
that the nodes of that tree cannot be split further. tree_prover.py shows more, at a higher cost:
that the tree lacks no cut at all. Both work on the graphs of pieces.py, with the loops in
joining.py and flows.py.
"""

import logging
from collections.abc import Callable

import numpy as np

from aux3ecc.engine.four import cuts
from aux3ecc.engine.four.pieces import GraphWithCuts
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Certificate, Indices

log = logging.getLogger("aux3ecc")

Prover = Callable[[GraphWithCuts, int], Certificate]  # its second argument is the seed


def split_at_three_cuts(
    decomposition: Decomposition, preorder: Indices, seed: int, prove: Prover | None
) -> Certificate:
    """Return the fields that k = 4 adds to the certificate, unchecked. docs/four.md lists them.

    The field `nodes` is the answer: two vertices are 4-edge-connected if they have the same node.
    Without a prover, the fields that only the checker needs are left out.

    `preorder` numbers the vertices from 0, as the depth-first search of the input met them. That is
    also a depth-first order of each auxiliary subgraph, so no new search is needed.
    """
    log.info("finding the 3-cuts")
    random, n_roots = np.random.SFC64(seed), decomposition.n_components
    forest = cuts.forest_of(decomposition.subgraph_edges, preorder, random)
    labels_in_preorder = np.empty_like(decomposition.labels)
    labels_in_preorder[preorder] = decomposition.labels
    tree = cuts.cut_tree(forest, cuts.all_cuts(forest, random), labels_in_preorder, n_roots)
    del labels_in_preorder  # to lower the peak of memory

    # The steps number the vertices in preorder, and the certificate numbers them as the input does.
    fields = tree._asdict() | {"nodes": tree.nodes.take(preorder), "subgraph_arcs": forest.arcs}
    if prove is not None:
        fields |= prove(GraphWithCuts(forest.tops, forest.bottoms, tree, n_roots), seed)
        fields["ranks"][: len(preorder)] = fields["ranks"].take(preorder)
    return fields


def graph_with_cuts(decomposition: Decomposition, fields: Certificate) -> GraphWithCuts:
    """Return the union and the cut tree that these fields of a certificate describe."""
    arcs, ends = fields["subgraph_arcs"], decomposition.subgraph_edges.reshape(-1)
    tree = cuts.CutTree(*(fields[name] for name in cuts.CutTree._fields))
    return GraphWithCuts(ends.take(arcs), ends.take(arcs ^ 1), tree, decomposition.n_components)
