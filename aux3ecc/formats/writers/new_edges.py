"""What `aux3ecc augment` writes: a summary, a CSV of the new edges, JSON, or a picture.

{"format": "aux3ecc-augmentation/1", "k": 2, "certified": true, "parallel": 0,
 "added": [
  ["a", "c"]],
 "deficient_sets": [
  ["a"],
  ["c"]]}
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from aux3ecc.augmentation import Augmentation
from aux3ecc.formats.spelling import as_json, edge_text, labels_as_json, spell_all_vertices
from aux3ecc.formats.writers.plain_text import as_csv_field
from aux3ecc.formats.writers.rendering import render_groups, render_lines, render_rows
from aux3ecc.formats.writers.summary import summary_lines
from aux3ecc.support.text import counted, rounded

AUGMENTATION_FORMAT = "aux3ecc-augmentation/1"
SHOWN_IN_SUMMARY, LABELLED_EDGES = 20, 5


def augmentation_summary(result: Augmentation) -> Iterator[bytes]:
    graph, n_added = result.graph, len(result.added_edges)
    found: dict[str, int | str] = {
        f"new edges (k={result.k})": n_added,
        "beside an old edge": result.n_parallel,
        "deficient sets": len(result.vertices_by_set[1]) - 1,
    }
    if result.places is not None and result.length:
        found["total length"] = f"{_length_text(result, result.length)}; less may be possible"
        if n_guessed := int(result.places.is_guessed.sum()):
            found["places guessed"] = f"for {counted(n_guessed, 'vertex')} without coordinates"
    lines = summary_lines(graph, found, result.certified)

    if n_added:
        lines += ["", f"new edges that make the graph {result.k}-edge-connected; no fewer do:"]
    lines += [f"  {_new_edge_text(result, row)}" for row in range(min(n_added, SHOWN_IN_SUMMARY))]
    if n_added > SHOWN_IN_SUMMARY:
        lines.append(f"  and {n_added - SHOWN_IN_SUMMARY:,} more; --to csv lists all")
    yield render_lines(lines)


def _new_edge_text(result: Augmentation, row: int) -> str:
    ends = result.added_edges[row]
    text = edge_text(result.graph, *ends.tolist())
    if result.places is None or result.lengths is None:
        return text
    guessed = ", by a guessed place" if result.places.is_guessed[ends].any() else ""
    return f"{text}  {_length_text(result, result.lengths[row])}{guessed}"


def augmentation_csv_text(result: Augmentation) -> Iterator[bytes]:
    names = spell_all_vertices(result.graph, as_csv_field)
    yield b"source,target\n"
    yield from render_rows(names[result.added_edges], "{},{}\n")


def augmentation_json_text(result: Augmentation) -> Iterator[bytes]:
    header: dict[str, Any] = {
        "format": AUGMENTATION_FORMAT,
        "k": result.k,
        "certified": result.certified,
        "parallel": result.n_parallel,
    }
    if result.places is not None:
        header |= {"length": result.length, "length_unit": result.places.unit}
    names, (members, starts) = spell_all_vertices(result.graph, as_json), result.vertices_by_set
    yield as_json(header | labels_as_json(result.graph)).removesuffix("}").encode()
    yield b',\n "added": ['
    yield from render_rows(names[result.added_edges], "\n  [{}, {}]", ",")
    yield b'],\n "deficient_sets": ['
    yield from render_groups(names[members, None], starts, "{}", ", ", "\n  [{}]", ",")
    yield b"]}\n"


def picture_of_new_edges(result: Augmentation, file_format: str) -> bytes:
    from aux3ecc.formats.writers.maps import RED, Marks, Scene, check_size, map_of  # the extra

    graph, added = result.graph, result.added_edges
    check_size(graph)
    title = f"{result.k}-edge-connected with {counted(len(added), 'new edge')}"
    if result.length:
        title += f", of total length {_length_text(result, result.length)}"
    scene = Scene(
        graph,
        title,
        marks=[Marks(len(graph.edges) + np.arange(len(added)), "new edge", RED, 2)],
        labelled_vertices=added[:LABELLED_EDGES].reshape(-1).tolist(),
        new_edges=added,
    )
    return map_of(scene, file_format)


def _length_text(result: Augmentation, length: float) -> str:
    unit = result.places and result.places.unit
    return f"{rounded(length)} {unit}" if unit else rounded(length)
