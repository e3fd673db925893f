"""Read a claim, which is someone's answer for a graph, into a `Claim`.

Each way to write a claim has a module here, and this one chooses among them. A reader raises
InputError if the claim is malformed. Whether it is true is for `verification.comparison` to say.
"""

import os
import re
from collections.abc import Iterable, Mapping

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.source import Source, load
from aux3ecc.graph import Graph
from aux3ecc.results.base import Result
from aux3ecc.results.subgraphs import Subgraphs
from aux3ecc.small_cuts import Cuts
from aux3ecc.support.garbage import without_collections
from aux3ecc.support.options import option
from aux3ecc.verification.claims.answers import read_answer
from aux3ecc.verification.claims.bridges import BridgeClaim, bridges_from_pairs, read_bridges
from aux3ecc.verification.claims.claim import Claim
from aux3ecc.verification.claims.documents import claim_from_document
from aux3ecc.verification.claims.labels import claim_from_labels, read_labels
from aux3ecc.verification.claims.lists import claim_from_lists
from aux3ecc.verification.claims.results import claim_from_result

__all__ = ["Claim", "ClaimReader", "read_claim"]


@without_collections()
def read_claim(
    source: Source, graph: Graph, labels: bool = False, with_cut_tree: bool = False
) -> Claim:
    """Read the claim in a file, or in the output of a program. An error names the source."""
    if labels:
        return read_labels(source, graph)
    if not re.match(rb"\s*[{\[]", source.data):
        return read_answer(source, graph)
    document = source.json()
    try:
        return claim_from_document(document, graph, with_cut_tree)
    except InputError as error:
        source.refuse(None, str(error))


class ClaimReader:
    """Reads a claim in any of the forms that `verify` takes, with its `edges` and `labels`.

    A file is loaded at once into `source`, which is None for a claim in any other form.
    """

    def __init__(self, claim: object, edges: object, labels: bool, k: int) -> None:
        if isinstance(claim, Cuts | Subgraphs):
            raise InputError(f"only components can be verified, and not {type(claim).__name__}")
        if edges is not None and isinstance(claim, str | os.PathLike | Mapping | Result):
            raise InputError(
                f"{option('edges')} goes with a list of components or of labels, and not with a "
                "file, a dict or a result"
            )
        if labels and isinstance(claim, Result):
            raise InputError(f"the claim is a result, so leave out {option('labels', True)}")
        self._claim, self._edges, self.labels = claim, edges, labels
        self.with_cut_tree = k == 4  # Otherwise a cut tree is only listed as not checked.
        self.source = load(claim) if isinstance(claim, str | os.PathLike) else None

    def allow_rereading(self) -> None:
        """Copy any iterators in the claim to lists, so that `read` can be called again."""
        self._claim = _without_iterators(self._claim)
        self._edges = _without_iterators(self._edges)

    def read(self, graph: Graph) -> Claim:
        """Return the claim, with its vertex names matched to those of `graph`."""
        if self.source is not None:
            return read_claim(self.source, graph, self.labels, self.with_cut_tree)
        if self.labels:
            return claim_from_labels(self._claim, self._edges, graph)
        if isinstance(self._claim, Result):
            return claim_from_result(self._claim, graph, self.with_cut_tree)
        if isinstance(self._claim, Mapping):
            return claim_from_document(self._claim, graph, self.with_cut_tree)
        return claim_from_lists(self._claim, self._edges, graph)

    def read_as_bridges(self, graph: Graph) -> BridgeClaim:
        """Return the claim, taken as a list of bridges."""
        if self.source is not None:
            return read_bridges(self.source, graph)
        if isinstance(self._claim, Result | Mapping):
            raise InputError(
                f"with {option('bridges', True)} the claim is a list of pairs; without it, the "
                "bridges of a result or of a JSON claim are checked along with the rest"
            )
        return bridges_from_pairs(self._claim, graph)


def _without_iterators(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _without_iterators(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | np.ndarray):
        return list(map(_without_iterators, value))
    return value
