"""Write results.

A *writer* takes a result and yields its text as chunks of bytes, so that a large output is never
in memory all at once. The tables below list the writers by the name that `--to` takes.
Pieces and pictures are files of their own, and so are not listed. Nor are `cut_lists`
and `cut_reports`, which only `aux3ecc cuts` should wait for.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from aux3ecc.errors import InputError
from aux3ecc.formats.writers.decomposition_json import decomposition_json_text, mader_json_text
from aux3ecc.formats.writers.partition_json import partition_json_text, subgraphs_json_text
from aux3ecc.formats.writers.plain_text import answer_text, csv_text, partition_text, union_text
from aux3ecc.formats.writers.summary import (
    decomposition_summary,
    partition_summary,
    subgraphs_summary,
)
from aux3ecc.formats.writers.whole_graph import dot_text, graphml_text
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition, Subgraphs
from aux3ecc.support.files import StrPath, atomic_file

if TYPE_CHECKING:
    from aux3ecc.augmentation import Augmentation
    from aux3ecc.small_cuts import Cuts

# For `aux3ecc decompose`.
WRITERS: dict[str, Callable[[Decomposition], Iterator[bytes]]] = {
    "summary": decomposition_summary,
    "json": decomposition_json_text,
    "mader": mader_json_text,
    "answer": answer_text,
    "partition": partition_text,
    "csv": csv_text,
    "graphml": graphml_text,
    "dot": dot_text,
    "union": union_text,
}

# For `aux3ecc components`.
PARTITION_WRITERS: dict[str, Callable[[Partition], Iterator[bytes]]] = {
    "summary": partition_summary,
    "partition": partition_text,
    "csv": csv_text,
    "json": partition_json_text,
}

# For `aux3ecc components --subgraphs`.
SUBGRAPH_WRITERS: dict[str, Callable[[Subgraphs], Iterator[bytes]]] = {
    "summary": subgraphs_summary,
    "partition": partition_text,
    "csv": csv_text,
    "json": subgraphs_json_text,
}


def draw(
    result: "Cuts | Augmentation",
    path: StrPath,
    *,
    outage: Iterable[int] | None = None,
    limit: int | None = None,
    min_weight: float | None = None,
) -> None:
    """Draw a network with its weak edges or its new ones, on its coordinates if it has any.

    Parameters
    ----------
    result : Cuts or Augmentation
        What `aux3ecc.cuts` or `aux3ecc.augment` returned. The keywords are for the former.
    path : path
        A file whose name ends in .svg or .png.
    outage : iterable of int, optional
        Mark only the edges with these ids, and shade what their removal cuts off.
    limit, min_weight : optional
        Mark only the cuts that `cuts.cut_table` keeps with these options, and shade their islands.

    Raises
    ------
    InputError
        If the extra `draw` is not installed, or the graph has over 100,000 vertices or edges.
    """
    from aux3ecc.augmentation import Augmentation
    from aux3ecc.formats.writers import cut_picture, new_edges, pictures  # They need the extra.
    from aux3ecc.small_cuts import Cuts

    file_format = pictures.format_of(path)
    if isinstance(result, Cuts):
        content = cut_picture.picture_of_cuts(result, file_format, outage, limit, min_weight)
    elif any(keyword is not None for keyword in (outage, limit, min_weight)):
        raise InputError("the keywords of draw are for the result of aux3ecc.cuts")
    elif isinstance(result, Augmentation):
        content = new_edges.picture_of_new_edges(result, file_format)
    else:
        raise InputError(f"expected the result of cuts or augment, not {type(result).__name__}")
    with atomic_file(path) as file:
        file.write(content)
