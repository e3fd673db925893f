"""Read the cut tree of a JSON claim for k = 4.

    "cut_tree": [{"nodes": [0, 1], "edge_ids": [0, 1, 2], "edges": [[0, 1], [0, 1], [0, 1]]}]

The cuts may give their edges by id, by their ends, or in both ways, but all in the same way.
"""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.graph import INT64_LIMIT
from aux3ecc.support.array_types import Integers
from aux3ecc.verification.claims.claim import CutTree
from aux3ecc.verification.claims.lists import as_list, read_edge_lists
from aux3ecc.verification.numbering import Numbering

CUT_KEYS = {"nodes", "edge_ids", "edges"}


def read_cut_tree(numbering: Numbering, value: object) -> tuple[CutTree, set[Any]]:
    """Return the claimed tree, and the keys in its cuts that are not known."""
    cuts = as_list(value, '"cut_tree"')
    if not all(isinstance(cut, Mapping) for cut in cuts):
        raise InputError('each cut of "cut_tree" must be an object')
    keys = set().union(*cuts)
    nodes = _read_numbers(cuts, "nodes", 2)
    edge_ids = ends = None
    if "edge_ids" in keys or "edges" not in keys:
        edge_ids = _read_numbers(cuts, "edge_ids", 3)
    if "edges" in keys:
        edges = read_edge_lists(numbering, [cut.get("edges", ()) for cut in cuts], '"edges"')
        if (edges.sizes != 3).any():
            position = (edges.sizes != 3).argmax()
            raise InputError(f'cut {position + 1} of "cut_tree" must have 3 "edges"')
        ends = edges.items
    return CutTree(nodes, edge_ids, ends), keys - CUT_KEYS


def _read_numbers(cuts: list[Mapping[Any, Any]], key: str, count: int) -> Integers:
    """Return a row for each cut, with the `count` numbers that it has under this key."""
    rows = [as_list(cut.get(key, ()), f'"{key}"') for cut in cuts]
    for position, row in enumerate(rows):
        if len(row) != count or not all(map(_is_natural_number, row)):
            raise InputError(
                f'cut {position + 1} of "cut_tree" must have "{key}": {count} integers from 0 up'
            )
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, count)


def _is_natural_number(value: object) -> bool:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        return False
    return 0 <= int(value) < INT64_LIMIT
