"""The *protocol*: the text that the program under test reads, and the text that it must print.

docs/gate.md defines it. In a *batch*, one run has several graphs: the program reads their number
and then each graph, and prints the answers one after another.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.writers.plain_text import EDGE_LINE, graph_bytes, partition_text
from aux3ecc.formats.writers.rendering import render_rows
from aux3ecc.graph import Graph
from aux3ecc.results.base import Result
from aux3ecc.support.array_types import VertexPairs
from aux3ecc.support.text import option
from aux3ecc.verification.comparison import require_fit_for_bridges
from aux3ecc.verification.numbering import with_one_based_names

BRIDGES_K = 2  # the bridges are the cuts between the components for this k

_COUNT = re.compile(rb"[0-9]{1,18}")


class Protocol(NamedTuple):
    """How a program differs from the usual protocol. The fields are the options of those names."""

    labels: bool = False  # its answer is one integer for each vertex
    bridges: bool = False  # its answer is a list of bridges
    one_based: bool = False  # its vertices are 1..n
    batch: bool = False  # it takes several graphs in one run

    def k_to_test(self, k: int, aux: bool) -> int:
        """The k for which graphs are made and judged. Raises InputError if the options conflict."""
        if self.bridges:
            require_fit_for_bridges(k, aux=aux, labels=self.labels)
            return BRIDGES_K
        aux_option = option("aux", True)
        if aux and k != 3:
            raise InputError(f"{aux_option} is for k = 3; other answers have no subgraph edges")
        if aux and self.labels:
            raise InputError(
                f"{aux_option} asks for subgraph edges, but an answer with "
                f"{option('labels', True)} has none"
            )
        return k

    def named(self, graph: Graph) -> Graph:
        """The graph with the vertex names that the program uses."""
        return with_one_based_names(graph) if self.one_based else graph

    def numbered(self, edges: VertexPairs) -> VertexPairs:
        """These edges with the vertex numbers that the program uses."""
        return edges + 1 if self.one_based else edges

    def input_text(self, graphs: Sequence[Graph]) -> bytes:
        """What the program reads in one run. Unless it takes a batch, there is one graph."""
        header = f"{len(graphs)}\n".encode() if self.batch else b""
        return header + b"".join(graph_bytes(g.n, self.numbered(g.edges)) for g in graphs)

    def answer_text(self, truth: Result, with_subgraph_edges: bool) -> bytes:
        """One right answer, with everything in rising order. `truth` is for the `named` graph."""
        if self.labels:
            return " ".join(map(str, truth.labels.tolist())).encode() + b"\n"
        if self.bridges:
            return self._edge_list_text(truth.graph.edges[truth.decomposition.bridge_ids])
        text = b"".join(partition_text(truth))
        if with_subgraph_edges:
            text += self._edge_list_text(truth.decomposition.subgraph_edges)
        return text

    def _edge_list_text(self, edges: VertexPairs) -> bytes:
        pairs = np.sort(self.numbered(edges), axis=1)
        rows = render_rows(pairs[np.lexsort((pairs[:, 1], pairs[:, 0]))], EDGE_LINE)
        return f"{len(edges)}\n".encode() + b"".join(rows)

    def ways_to_split(self, output: bytes, graphs: Sequence[Graph]) -> list[list[bytes]]:
        r"""Cut the output of a run into an answer for each graph, in the likeliest way or ways.

        Nothing in the output says whether the answers have subgraph edges. So it is cut on both
        suppositions, and the one under which more answers have a possible shape is kept. No text is
        dropped, and each piece is read in full later. A wrong cut thus cannot get an output passed.

        >>> from aux3ecc.harness.graphs.edits import graph_of
        >>> Protocol(batch=True).ways_to_split(b"1 1 0 0\n1 1 0 0\n", [graph_of(1, [])] * 2)
        [[b'1 1 0 0\n', b'1 1 0 0\n']]
        """
        if len(graphs) == 1:
            return [[output]]
        matches = list(re.finditer(rb"\S+", output))
        offsets = [match.start() for match in matches]
        fields = [match[0] for match in matches]

        ways = []
        for with_edges in (False,) if self.labels or self.bridges else (False, True):
            ends, has_shape = zip(*self._answer_ends(fields, graphs, with_edges), strict=True)
            cuts = [offsets[end] if end < len(fields) else len(output) for end in ends[:-1]]
            pieces = [output[start:stop] for start, stop in pairwise([0, *cuts, len(output)])]
            uses_every_field = ends[-1] == len(fields)
            fit = sum(has_shape) + uses_every_field
            ways.append((fit, pieces))
        best_fit = max(fit for fit, _ in ways)
        return [pieces for fit, pieces in ways if fit == best_fit]

    def _answer_ends(
        self, fields: list[bytes], graphs: Sequence[Graph], with_edges: bool
    ) -> Iterator[tuple[int, bool]]:
        """Yield the position after each answer, and whether it lists as many vertices as due."""

        def count_at(position: int) -> int:
            """In place of a missing count, return one that takes up all the fields."""
            is_count = position < len(fields) and _COUNT.fullmatch(fields[position])
            return int(fields[position]) if is_count else len(fields)

        position = 0
        for graph in graphs:
            has_shape = True
            if self.labels:
                position += graph.n
            elif self.bridges:
                position += 1 + 2 * count_at(position)
            else:
                start, n_components = position, count_at(position)
                position += 1
                for _ in range(n_components):
                    if position > len(fields):
                        break
                    position += 1 + count_at(position)
                has_shape = position - start == 1 + n_components + graph.n
                if with_edges:
                    position += 1 + 2 * count_at(position)
            yield position, has_shape
