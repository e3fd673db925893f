"""The plain formats of the gate's protocol: graphs, and answers. docs/gate.md defines them."""

from collections.abc import Iterator

import numpy as np

from aux3ecc.formats.spelling import as_word, spell_vertices
from aux3ecc.formats.writers.rendering import render_groups, render_rows
from aux3ecc.results.base import VertexSets
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import VertexPairs

EDGE_LINE = "{} {}\n"


def graph_text(n: int, edges: VertexPairs) -> Iterator[bytes]:
    """A graph in the .in format: the line `N M`, and then a line `u v` for each edge."""
    yield f"{n} {len(edges)}\n".encode()
    yield from render_rows(edges, EDGE_LINE)


def graph_bytes(n: int, edges: VertexPairs) -> bytes:
    """`graph_text` in one piece."""
    return b"".join(graph_text(n, edges))


def union_text(result: Decomposition) -> Iterator[bytes]:
    """All auxiliary subgraphs as one graph in the .in format, with vertices by number."""
    return graph_text(result.graph.n, result.subgraph_edges)


def partition_text(result: VertexSets) -> Iterator[bytes]:
    """The number of components, and then a line for each: its size, followed by its vertices."""
    members, starts = result.vertices_by_component
    names = spell_vertices(result.graph, members, as_word)
    line_starts = starts + np.arange(len(starts))  # each earlier line has one more field, its size
    # Put each size before its names. `np.insert` takes twice as long, as it sorts the positions.
    fields = np.empty(line_starts[-1], names.dtype)
    is_name = np.ones(len(fields), bool)
    is_name[line_starts[:-1]] = False
    fields[line_starts[:-1]], fields[is_name] = np.diff(starts), names
    yield f"{result.n_components}\n".encode()
    yield from render_groups(fields.reshape(-1, 1), line_starts, "{}", " ", "{}\n")


def answer_text(result: Decomposition) -> Iterator[bytes]:
    """The partition, the number of subgraph edges, and then a line `u v` for each of those."""
    yield from partition_text(result)
    edges = result.subgraph_edges
    yield f"{len(edges)}\n".encode()
    yield from render_rows(spell_vertices(result.graph, edges, as_word), EDGE_LINE)
