"""Recognise a program that computes maximal k-edge-connected subgraphs, and not components.

Both ask for k edge-disjoint paths between any two vertices of a set. The paths of a component may
leave it, and those of a subgraph may not. So for k above 2, a component may fall into several
subgraphs. Two vertices that three paths of two edges join are the smallest example.
"""

from dataclasses import dataclass

import numpy as np

from aux3ecc.engine.subgraphs import subgraphs_of_graph
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import deleted
from aux3ecc.harness.running.examiner import Examiner
from aux3ecc.results.base import Result


@dataclass
class SubgraphExaminer(Examiner):
    """An examiner for which the maximal k-edge-connected subgraphs are the true answer."""

    n_different: int = 0  # of the graphs judged, those on which the components are another answer

    def truth(self, graph: Graph) -> Result:
        subgraphs = super().truth(_without_edges_between_subgraphs(graph, self.k))
        if subgraphs.n_components != super().truth(graph).n_components:
            self.n_different += 1
        return subgraphs


def _without_edges_between_subgraphs(graph: Graph, k: int) -> Graph:
    """A graph whose components are the maximal subgraphs of this one."""
    labels = subgraphs_of_graph(graph, k, certify=False).labels
    return deleted(graph, np.flatnonzero(labels[graph.edges[:, 0]] != labels[graph.edges[:, 1]]))
