"""Read a claim, which is someone's answer for a graph, into a `Claim`.

    text.py         the answer format, labels and bridges, which are what the gate expects
    documents.py    JSON
    exports.py      CSV, a union and a folder of pieces
    objects.py      lists, labels, tables and results in Python

A reader raises InputError if the claim is malformed, or holds anything that would go unchecked.
Whether it is true is for `verification.comparison` to say.
"""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from aux3ecc.errors import InputError
from aux3ecc.formats.source import Source, load, load_frame
from aux3ecc.formats.writers.plain_text import INDEX_FILE
from aux3ecc.graph import Graph, is_frame
from aux3ecc.results.base import Result
from aux3ecc.results.partition import Subgraphs
from aux3ecc.small_cuts import Cuts
from aux3ecc.support.files import StrPath
from aux3ecc.support.limits import without_collections
from aux3ecc.support.text import option
from aux3ecc.verification.claims import exports
from aux3ecc.verification.claims.claim import BridgeClaim, Claim
from aux3ecc.verification.claims.documents import claim_from_document
from aux3ecc.verification.claims.objects import (
    bridges_from_pairs,
    claim_from_labels,
    claim_from_lists,
    claim_from_result,
    claim_from_table,
)
from aux3ecc.verification.claims.text import read_answer, read_bridges, read_labels

__all__ = ["BridgeClaim", "Claim", "as_bridges", "as_claim", "loaded", "read_output"]


def loaded(claim: object) -> object:
    """Return the `Source` of a path, and any other claim as it is. A folder's is its index."""
    if not isinstance(claim, str | os.PathLike):
        return claim
    return load(Path(claim, INDEX_FILE) if claim != "-" and os.path.isdir(claim) else claim)


@without_collections()
def as_claim(
    claim: object, graph: Graph, *, edges: object, labels: bool, union: StrPath | None
) -> Claim:
    """Read a loaded claim in any of the forms that `verify` takes, with what goes beside it."""
    _refuse_misfits(claim, edges, labels)
    if isinstance(claim, Source) and not labels and exports.is_csv(claim):
        return exports.read_csv(claim, graph, union)
    if union is not None:
        raise InputError(f"with {option('union')}, the claim is the file of --to csv")

    if isinstance(claim, Source):
        if not labels and exports.is_index(claim):
            return exports.read_pieces(claim, graph)
        return read_output(claim, graph, labels)
    if labels:
        return claim_from_labels(claim, edges, graph)
    if is_frame(claim):
        return claim_from_table(load_frame(claim), graph)
    if isinstance(claim, Result):
        return claim_from_result(claim, graph)
    if isinstance(claim, Mapping):
        return claim_from_document(claim, graph)
    return claim_from_lists(claim, edges, graph)


def _refuse_misfits(claim: object, edges: object, labels: bool) -> None:
    """Raise InputError for what is no claim, or has an option beside it that would go unused."""
    if isinstance(claim, Cuts | Subgraphs):
        raise InputError(f"only components can be verified, and not {type(claim).__name__}")
    if edges is not None and (isinstance(claim, Source | Mapping | Result) or is_frame(claim)):
        raise InputError(
            f"{option('edges')} goes with a list of components or of labels, and not with a "
            "file, a dict, a table or a result"
        )
    if labels and isinstance(claim, Result):
        raise InputError(f"the claim is a result, so leave out {option('labels', True)}")


def as_bridges(claim: object, graph: Graph) -> BridgeClaim:
    """Read a loaded claim as a list of bridges."""
    if isinstance(claim, Source):
        return read_bridges(claim, graph)
    if isinstance(claim, Result | Mapping):
        raise InputError(
            f"with {option('bridges', True)} the claim is a list of pairs; without it, the "
            "bridges of a result or of a JSON claim are checked along with the rest"
        )
    return bridges_from_pairs(claim, graph)


@without_collections()
def read_output(source: Source, graph: Graph, labels: bool = False) -> Claim:
    """Read what a program has printed: labels, an answer or JSON. An error names the source."""
    if labels:
        return read_labels(source, graph)
    if not re.match(rb"\s*[{\[]", source.data):
        return read_answer(source, graph)
    document = source.json()
    try:
        return claim_from_document(document, graph)
    except InputError as error:
        source.refuse(None, str(error))
