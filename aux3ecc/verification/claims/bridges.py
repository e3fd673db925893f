"""Read a claim that lists the bridges of a graph, and nothing else.

    2          the number of bridges
    2 3        and the two ends of each, in any order
    4 3

As in the answer format, line ends mean nothing. In Python, the claim is an iterable of pairs.
"""

from typing import NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import VertexPairs
from aux3ecc.support.options import option
from aux3ecc.support.text import counted
from aux3ecc.verification.claims.answers import NOT_A_COUNT, split_into_fields
from aux3ecc.verification.claims.lists import read_edge_list
from aux3ecc.verification.numbering import Numbering


class BridgeClaim(NamedTuple):
    """Someone's list of bridges, unchecked. It holds vertices as a `Claim` does."""

    bridges: VertexPairs
    unknown_vertices: list[object]


def require_fit_for_bridges(k: int, **are_given: bool) -> None:
    """Raise InputError if k, or any of these options, asks for more than a list of bridges."""
    bridges = option("bridges", True)
    if k not in (2, 3):  # 3 is the default, and the bridges are the cuts that matter for k = 2
        raise InputError(f"{bridges} asks for the cuts of one edge, so leave out {option('k', k)}")
    for keyword, is_given in are_given.items():
        if is_given:
            raise InputError(f"{option(keyword)} is for components, and cannot go with {bridges}")


def read_bridges(source: Source, graph: Graph) -> BridgeClaim:
    """Return the claim in a text, or raise InputError with the bad line."""
    fields = split_into_fields(source, graph)
    if len(fields.values) == 0 or fields.values[0] == NOT_A_COUNT:
        fields.fail(0, "expected the number of bridges")
    count, following = int(fields.values[0]), len(fields.values) - 1
    if following != 2 * count:
        fields.fail(
            0,
            f"expected the two ends of {counted(count, 'bridge')} after their number, "
            f"and found {counted(following, 'field')}",
        )
    numbering = Numbering(graph)
    ends = fields.vertices(numbering, np.arange(len(fields.values)) > 0)
    return BridgeClaim(ends.reshape(-1, 2), numbering.unknown_vertices)


def bridges_from_pairs(pairs: object, graph: Graph) -> BridgeClaim:
    """Return the claim in an iterable of pairs of vertex names."""
    numbering = Numbering(graph)
    return BridgeClaim(read_edge_list(numbering, pairs, "the bridges"), numbering.unknown_vertices)
