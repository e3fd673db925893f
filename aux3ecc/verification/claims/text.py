"""Read a claim in one of the plain formats that the gate expects.

    an answer    the number of components, and then the size and the vertices of each; optionally
                 the number of subgraph edges, and then the two ends of each
    labels       one integer for each vertex, in the graph's order
    bridges      their number, and then the two ends of each

The text is read as a sequence of *fields*, separated by any white space. Line ends mean nothing, as
in Library Checker, the online judge whose output format an answer extends.
"""

import re
from typing import NamedTuple, NoReturn

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.integers import scan
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.native import runner
from aux3ecc.support.array_types import Counts, Indices, Integers, Mask, Vertices
from aux3ecc.support.text import counted, excerpt
from aux3ecc.verification.claims.claim import BridgeClaim, Claim, Groups
from aux3ecc.verification.claims.objects import claim_from_labels
from aux3ecc.verification.numbering import Numbering

MAX_DIGITS = 18  # The scanner reads no longer integer, so that each fits in 64 bits.
NOT_A_COUNT = -1  # the value of a field that is not a non-negative integer
COMPONENTS_PER_UNIT_OF_WORK = 8  # for `runner`, which measures work in vertices and edges

_QUOTED_OR_PLAIN_FIELD = re.compile(r'"(?:[^"\\]|\\.)*+"|\S+')
_LABEL = re.compile(r"[-+]?[0-9]{1,999}")  # `int` raises ValueError on thousands of digits.


class Fields(NamedTuple):
    """The fields of an answer, in order."""

    source: Source
    values: Integers  # each field as an integer, or NOT_A_COUNT
    words: list[str] | None  # each field as text, if the graph's names need that
    per_line: Counts

    def text(self, position: int) -> str:
        return str(self.values[position]) if self.words is None else self.words[position]

    def vertices(self, numbering: Numbering, chosen: Mask) -> Vertices:
        """Return the vertices that the chosen fields name."""
        if self.words is None:
            return numbering.of_integers(self.values[chosen])
        return numbering.of_words(np.array(self.words, object)[chosen].tolist())

    def fail(self, position: int, cause: str) -> NoReturn:
        """Raise InputError, with the line of the field at this position."""
        line = int(np.searchsorted(np.cumsum(self.per_line), position, side="right")) + 1
        self.source.refuse(min(line, self.source.last_line), cause)


def read_answer(source: Source, graph: Graph) -> Claim:
    """Return the claim in a text of the answer format, or raise InputError with the bad line."""
    fields = _split_into_fields(source, graph)
    size_positions, components_end = _locate_components(fields)
    numbering = Numbering(graph)

    is_member = np.zeros(len(fields.values), bool)
    is_member[1:components_end] = True
    is_member[size_positions] = False
    components = Groups(fields.vertices(numbering, is_member), fields.values[size_positions])
    claim = Claim(components, numbering.unknown_vertices)

    if components_end < len(fields.values):
        _check_edge_count(fields, components_end)
        is_edge_end = np.zeros(len(fields.values), bool)
        is_edge_end[components_end + 1 :] = True
        claim.edges = fields.vertices(numbering, is_edge_end).reshape(-1, 2)
    return claim


def read_labels(source: Source, graph: Graph) -> Claim:
    """Read a text of labels, separated by any white space."""
    table = scan(source, names=True)
    # The fast scanner stops at a label that is negative or long, as a 64-bit hash may be.
    labels = table.values if table.stopped is None else _parse_any_integers(source)
    try:
        return claim_from_labels(labels, None, graph)
    except InputError as error:
        source.refuse(None, str(error))


def _parse_any_integers(source: Source) -> list[int]:
    words = source.data.decode().split()
    for word in words:
        if not _LABEL.fullmatch(word):
            source.refuse(None, f"a label is an integer, not {excerpt(word)}")
    return list(map(int, words))


def read_bridges(source: Source, graph: Graph) -> BridgeClaim:
    """Return the bridges in a text, or raise InputError with the bad line."""
    fields = _split_into_fields(source, graph)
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


def _split_into_fields(source: Source, graph: Graph) -> Fields:
    """Split with the fast scanner if it can read every name of the graph, and else in Python."""
    if _has_only_short_integer_names(graph):
        table = scan(source)
        return Fields(source, table.values, None, table.widths)
    lines = [
        _QUOTED_OR_PLAIN_FIELD.findall(line) if '"' in line else line.split()
        for line in source.data.decode().split("\n")
    ]
    words = [word for line in lines for word in line]
    values = [
        int(word) if word.isdigit() and word.isascii() and len(word) <= MAX_DIGITS else NOT_A_COUNT
        for word in words
    ]
    return Fields(source, np.array(values, int), words, np.array(list(map(len, lines))))


def _has_only_short_integer_names(graph: Graph) -> bool:
    if graph.names is None:
        return True
    return graph.names.dtype != object and bool((graph.names < 10**MAX_DIGITS).all())


def _locate_components(fields: Fields) -> tuple[Indices, int]:
    """Return the position of each component's size, and the position after the last component."""
    values = fields.values
    if len(values) == 0 or values[0] == NOT_A_COUNT:
        fields.fail(0, "expected the number of components")
    count = int(values[0])
    # The count may be absurd, and there cannot be more components than fields.
    size_positions = np.empty(min(count, len(values)), np.int64)
    find = runner(_find_components, len(size_positions) // COMPONENTS_PER_UNIT_OF_WORK)
    found, end = find(values.astype(np.int64), size_positions)
    if found < count:
        has_no_size = end < len(values) and values[end] == NOT_A_COUNT
        cause = "has no size" if has_no_size else "is missing or cut short"
        fields.fail(end, f"component {found + 1:,} of {count:,} {cause}")
    return size_positions, end


def _find_components(values: Integers, size_positions: Indices) -> tuple[int, int]:
    """A kernel that steps from each component's size to the next one's, and notes their positions.

    It stops when `size_positions` is full, or at a component that does not fit in `values`. It
    returns how many components it found, and the position after the last of them.

    Invariant: `position <= len(values)`, and everything from 1 up to it is whole components.
    Time: O(components). Nothing checks its output, so it is a trusted kernel, which
    tests/trust/test_trusted_kernels.py compares with plain Python.
    """
    position = 1
    for i in range(len(size_positions)):
        if position >= len(values) or not 0 <= values[position] < len(values) - position:
            return i, position
        size_positions[i] = position
        position += 1 + values[position]
    return len(size_positions), position


def _check_edge_count(fields: Fields, position: int) -> None:
    """Raise InputError unless this field counts the pairs of fields that follow it."""
    following = len(fields.values) - position - 1
    if following != 2 * int(fields.values[position]):
        components = counted(int(fields.values[0]), "component")
        fields.fail(
            position,
            f"after the {components} there must be nothing, or a count of edges and that many "
            f"pairs; found {excerpt(fields.text(position))} and {counted(following, 'more field')}",
        )
