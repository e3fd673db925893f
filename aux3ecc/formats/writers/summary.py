"""The summary: how the graph was read, what was found, and whether that is proved."""

from collections.abc import Iterator, Mapping

import numpy as np

from aux3ecc.formats.writers.rendering import render_lines
from aux3ecc.graph import Graph
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition, Subgraphs
from aux3ecc.support.arrays import pair_keys
from aux3ecc.support.text import printable

LABEL_WIDTH = 19


def decomposition_summary(result: Decomposition) -> Iterator[bytes]:
    found = {
        "components": result.n_components,
        "largest component": _size_of_largest_component(result),
        "kept edges": len(result.kept_ids),
        "auxiliary edges": len(result.auxiliary_edges),
        "bridges": len(result.bridge_ids),
        "cactus cycles": result.n_cycles,
    }
    yield _summary(result, found)


def partition_summary(result: Partition) -> Iterator[bytes]:
    found = {f"components (k={k})": count for k, count in enumerate(result.counts, start=1)}
    found["largest component"] = _size_of_largest_component(result)
    if result.k == 4:
        found["3-cuts in the tree"] = len(result.cut_tree)
    yield _summary(result, found)


def subgraphs_summary(result: Subgraphs) -> Iterator[bytes]:
    sizes = np.bincount(result.labels)
    found = {
        f"subgraphs (k={result.k})": int(np.count_nonzero(sizes > 1)),
        "largest subgraph": int(sizes[sizes > 1].max(initial=0)),
        "vertices in none": int(np.count_nonzero(sizes == 1)),
    }
    yield render_lines(summary_lines(result.graph, found, result.certified))


def _summary(result: Result, found: dict[str, int]) -> bytes:
    lines = summary_lines(result.graph, found, result.certified)
    return render_lines([*lines, *map(str, result.oracles)])


def summary_lines(graph: Graph, found: Mapping[str, int | str], certified: bool) -> list[str]:
    """How the graph was read, its size, the counts in `found`, and whether those are proved."""
    lines = []
    for i, note in enumerate(graph.notes):
        lines.append(_line("read as" if i == 0 else "", printable(note)))
    for label, value in {**_input_counts(graph), **found}.items():
        lines.append(_line(label, value if isinstance(value, str) else f"{value:,}"))
    return [*lines, _certified_line(certified)]


def _line(label: str, text: str) -> str:
    return label.ljust(LABEL_WIDTH) + text


def _input_counts(graph: Graph) -> dict[str, int]:
    """The size of the graph. Of several edges between two vertices, all but one are parallel."""
    without_loops = graph.edges[graph.edges[:, 0] != graph.edges[:, 1]]
    keys = np.sort(pair_keys(without_loops))
    return {
        "vertices": graph.n,
        "edges": len(graph.edges),
        "self-loops": len(graph.edges) - len(without_loops),
        "parallel edges": int(np.count_nonzero(keys[1:] == keys[:-1])),
    }


def _size_of_largest_component(result: Result) -> int:
    return int(np.bincount(result.labels).max(initial=0))


def _certified_line(certified: bool) -> str:
    if not certified:
        return "not certified (--no-certify)"
    return _line("certified", "yes")
