"""Match the vertex names in a claim with the vertex numbers of the graph.

A name stands for the vertex that it equals. Text cannot tell 1 from "1", so a name that equals no
vertex stands for the vertex that is spelled like it, if there is one. Any other name is an *unknown
vertex*. It gets a negative number, so that the comparison can reject the claim and show the name.
"""

import json
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP
from aux3ecc.formats.spelling import Spelling, as_json, as_text, as_word, spell_all_vertices
from aux3ecc.formats.words import places_among
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import Integers, Vertices
from aux3ecc.support.text import option

# Beyond these sizes, text is looked up with `places_among`, which is then faster than a dict.
MANY_NAMES = 20_000  # of the graph and the list together
MANY_WORDS = 10_000  # of the list alone


class Numbering:
    """Turns the names in one claim into vertex numbers, and collects the unknown vertices.

    A call may take time in proportion to the graph, so pass a few long lists, not many short ones.

    >>> from aux3ecc.inputs import as_graph
    >>> numbering = Numbering(as_graph([("a", 7)]))
    >>> numbering.of_names(["a", 7, "7", "b"]).tolist(), numbering.unknown_vertices
    ([0, 1, 1, -1], ['b'])
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.unknown_vertices: list[object] = []  # A negative number v has its name at ~v.

    def of_names(self, names: list[Any]) -> Vertices:
        """Number Python objects. The first two ways are shortcuts for the last."""
        if self._has_integer_names() and _are_64_bit_integers(names):
            return self.of_integers(np.array(names, np.int64))
        if self.graph.names is not None and self.graph.n + len(names) > MANY_NAMES:
            numbers = places_among(self.graph.vertices.tolist(), names)
            if numbers is not None:
                return numbers
        return np.fromiter(map(self._of_name, names), np.int32, len(names))

    def of_integers(self, names: Integers) -> Vertices:
        """Number an array of integers. Its unknown vertices may all get the first one's number."""
        if not self._has_integer_names():
            return self.of_names(names.tolist())
        known = self.graph.names
        if known is None:
            numbers = names.astype(np.int32)
            is_unknown = (names < 0) | (names >= self.graph.n)
        else:
            order = np.argsort(known, kind="stable")
            ranks = np.searchsorted(known, names, sorter=order)
            numbers = order.take(ranks, mode="clip").astype(np.int32)
            is_unknown = known[numbers] != names
        if is_unknown.any():
            numbers[is_unknown] = self._add_unknown(int(names[is_unknown.argmax()]))
        return numbers

    def of_words(self, words: list[str], spell: Spelling = as_word) -> Vertices:
        """Number names as an output spells them. A name may also be quoted as a JSON string."""
        spellings = spell_all_vertices(self.graph, spell).tolist()
        if len(words) > MANY_WORDS:
            numbers = places_among(spellings, words)
            if numbers is not None:
                return numbers
        number_of = {str(spelling): v for v, spelling in enumerate(spellings)}
        found = (
            number_of[word] if word in number_of else self._of_name(_unquoted(word.strip()))
            for word in words
        )
        return np.fromiter(found, np.int32, len(words))

    def _has_integer_names(self) -> bool:
        known = self.graph.names
        return known is None or (known.dtype != object and len(known) > 0)

    def _of_name(self, name: object) -> int:
        """Return the number of one name of any type, by the rule at the top of this file."""
        if isinstance(name, np.integer):
            name = int(name)
        number_of = self._number_of_key
        try:
            number = number_of.get(_key(name))
        except TypeError:  # It cannot be hashed, so it is no vertex.
            return self._add_unknown(name)
        if number is None and type(name) in (int, float, list, tuple) and _is_json(name):
            number = number_of.get(as_json(name))
        return self._add_unknown(name) if number is None else number

    @cached_property
    def _number_of_key(self) -> dict[object, int]:
        """Each vertex under its spelling and under its name. Where those clash, the name wins."""
        vertices = list(enumerate(self.graph.vertices.tolist()))
        number_of = {_key_of_spelling(name): v for v, name in vertices}
        number_of |= {_key(name): v for v, name in vertices}
        return number_of

    def _add_unknown(self, name: object) -> int:
        """Record an unknown vertex, and return its negative number."""
        self.unknown_vertices.append(name)
        return ~(len(self.unknown_vertices) - 1)


def _are_64_bit_integers(names: list[Any]) -> bool:
    return set(map(type, names)) <= {int} and max(map(abs, names), default=0) < 2**63


def _key(name: object, depth: int = 0) -> object:
    """Return a dict key that is equal for two names only if they are the same name.

    The name itself would not do. Python takes True for 1, and takes a large float for an integer
    even if it was rounded from another one. A list stands for a tuple, since JSON has no tuples.
    """
    if type(name) is str or type(name) is int:
        return name
    if isinstance(name, tuple | list):
        if depth > MAX_NESTING:
            raise InputError(f"a vertex is {TOO_DEEP}")
        return tuple(_key(item, depth + 1) for item in name)
    if isinstance(name, bool | np.bool_):
        return bool, name
    if isinstance(name, float | np.floating) and _may_be_a_rounded_integer(name):
        return float, name
    return name


def _may_be_a_rounded_integer(number: float | np.floating[Any]) -> bool:
    significant_bits = np.finfo(type(number)).nmant + 1
    return bool(abs(number) >= 2**significant_bits)


def _key_of_spelling(name: Hashable) -> object:
    """Return the key of a vertex that has been written to an output and read back."""
    if _is_json(name):
        return as_text(name)
    return _key(json.loads(as_json(name)))  # Whatever JSON cannot hold has become text.


def _is_json(name: object) -> bool:
    """Whether JSON can hold this name without turning any of it into text."""
    if isinstance(name, tuple | list):
        return all(map(_is_json, name))
    return name is None or isinstance(name, str | int | float)


def _unquoted(word: str) -> object:
    try:
        return json.loads(word) if word.startswith('"') else word
    except ValueError:
        return word


def with_one_based_names(graph: Graph) -> Graph:
    """Return the graph with its vertices called 1..N, if they were called 0..N-1 or 1..N."""
    graph = replace(graph, attributes={})  # They go by the old names.
    if graph.names is None:
        return replace(graph, _names=np.arange(1, graph.n + 1))
    # Names of mixed types cannot be sorted, so names that are objects must be in order already.
    ordered = graph.names if graph.names.dtype == object else np.sort(graph.names)
    for first in (0, 1):
        if np.array_equal(ordered, np.arange(first, first + graph.n)):
            return replace(graph, _names=graph.names.astype(np.int64) + 1 - first)
    raise InputError(
        f"{option('one_based', True)} is for a graph whose vertices are 0..N-1 or 1..N"
    )
