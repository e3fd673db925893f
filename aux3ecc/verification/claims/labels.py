"""Read a claim that is given as labels: one integer for each vertex, in the graph's order.

Two vertices are claimed to share a component when their labels are equal.
"""

import re

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.integers import scan
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Integers
from aux3ecc.support.arrays import group_by_key
from aux3ecc.support.text import counted, excerpt
from aux3ecc.verification.claims.claim import Claim, Groups
from aux3ecc.verification.claims.lists import as_list, read_edge_list
from aux3ecc.verification.numbering import Numbering

# The length is bounded because `int` raises ValueError on thousands of digits.
_LABEL = re.compile(r"[-+]?[0-9]{1,999}")


def read_labels(source: Source, graph: Graph) -> Claim:
    """Read a text of labels, separated by any white space."""
    table = scan(source, names=True)
    # The fast scanner stops at a label that is negative or long, as a 64-bit hash may be.
    labels = table.values if table.stopped is None else _parse_any_integers(source)
    try:
        return claim_from_labels(labels, None, graph)
    except InputError as error:
        source.refuse(None, str(error))


def claim_from_labels(labels: object, edges: object, graph: Graph) -> Claim:
    """Read a sequence of labels, and the list of subgraph edges unless `edges` is None."""
    values = _as_integer_array(labels)
    if len(values) != graph.n:
        found = f"{counted(len(values), 'label')} for {counted(graph.n, 'vertex')}"
        raise InputError(f"expected one label for each vertex, and found {found}")
    distinct, component_of = np.unique(values, return_inverse=True)
    members, starts = group_by_key(component_of, len(distinct))
    numbering = Numbering(graph)
    claim = Claim(Groups(members, np.diff(starts)), numbering.unknown_vertices)
    if edges is not None:
        claim.edges = read_edge_list(numbering, edges, "the edges")
    return claim


def _parse_any_integers(source: Source) -> list[int]:
    words = source.data.decode().split()
    for word in words:
        if not _LABEL.fullmatch(word):
            source.refuse(None, f"a label is an integer, not {excerpt(word)}")
    return list(map(int, words))


def _as_integer_array(labels: object) -> Integers:
    """Return an array whose entries are equal exactly where the labels are."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iu" and labels.ndim == 1:
        return labels
    items = as_list(labels, "the labels")
    if not all(isinstance(label, int | np.integer) for label in items):
        raise InputError("each label must be an integer")
    # A label may not fit in 64 bits, so the labels are numbered as they appear.
    number_of: dict[int, int] = {}
    return np.array([number_of.setdefault(label, len(number_of)) for label in items], np.int64)
