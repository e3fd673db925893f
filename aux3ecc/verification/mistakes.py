"""Recognise the true partition in a text that does not follow the answer format.

The format asks for the number of components, and then for each one its size and its vertices. A
program may find the right components and print them in another way. This module tries the usual
other ways, so that a rejection can say what to change. It only advises, and changes no verdict.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aux3ecc.formats.spelling import as_word, spell_vertices
from aux3ecc.results.base import Result
from aux3ecc.support.array_types import Names, Offsets
from aux3ecc.support.text import option

MAX_BYTES = 4 << 20  # A longer text is not worth reading again in plain Python.

_INTEGER = re.compile(r"[-+]?[0-9]+")
_COMPONENT_COUNT = re.compile(r"[0-9]{1,9}")

Rows = list[list[str]]  # the words of each line, or the vertex names of each component


class Mistake(Enum):
    """One way in which a text departs from the answer format. The value says it in words."""

    LABELS = "it may give a label for each vertex, not lists of vertices"
    COUNT_AND_LABELS = "it may give a count and then labels"
    NO_COUNT = "the number of components is missing"
    NO_SIZES = "the sizes are missing"
    ONE_BASED = "its vertices are numbered from 1"
    NO_SINGLETONS = "it leaves out the components of one vertex"


class _Reading(NamedTuple):
    """The components in a text or in the truth, supposing that these mistakes were made."""

    mistakes: tuple[Mistake, ...]
    components: Rows  # in canonical order


def find_mistakes(truth: Result, text: bytes) -> tuple[Mistake, ...]:
    """Return the mistakes apart from which `text` is the true partition, or () if none explain it.

    >>> import aux3ecc
    >>> truth = aux3ecc.decompose([(0, 1)] * 3, n=3)
    >>> [mistake.name for mistake in find_mistakes(truth, b"2 1 2")]
    ['NO_COUNT', 'ONE_BASED', 'NO_SINGLETONS']
    """
    if len(text) > MAX_BYTES or truth.graph.n == 0:
        return ()
    rows = [line.split() for line in text.decode(errors="replace").splitlines() if line.strip()]
    return _mistakes_as_labels(truth, rows) or _mistakes_as_lists(truth, rows)


def describe_mistakes(
    mistakes: Sequence[Mistake], fixes: Mapping[Mistake, str] | None = None
) -> str:
    """Say what each mistake is and how to fix it. `fixes` overrides the usual advice for some.

    >>> describe_mistakes([Mistake.ONE_BASED])
    'its vertices are numbered from 1: add one_based=True'
    """
    fix_for = {
        Mistake.LABELS: f"if so, add {option('labels', True)}",
        Mistake.COUNT_AND_LABELS: f"if so, leave the count out, and add {option('labels', True)}",
        Mistake.NO_COUNT: "print it first",
        Mistake.NO_SIZES: "start each component with its number of vertices",
        Mistake.ONE_BASED: f"add {option('one_based', True)}",
        Mistake.NO_SINGLETONS: "list them too",
    }
    fix_for.update(fixes or {})
    return "; ".join(f"{mistake.value}: {fix_for[mistake]}" for mistake in mistakes)


def _mistakes_as_labels(truth: Result, rows: Rows) -> tuple[Mistake, ...]:
    words = [word for row in rows for word in row]
    if _are_true_labels(truth, words):
        return (Mistake.LABELS,)
    if _are_true_labels(truth, words[1:]) and _INTEGER.fullmatch(words[0]):
        return (Mistake.COUNT_AND_LABELS,)
    return ()


def _are_true_labels(truth: Result, words: list[str]) -> bool:
    """Whether there is an integer for each vertex, and they match the components one to one."""
    if len(words) != truth.graph.n or not all(map(_INTEGER.fullmatch, words)):
        return False
    matches = set(zip(words, truth.labels.tolist(), strict=True))
    return len(matches) == len(set(words)) == truth.n_components


def _mistakes_as_lists(truth: Result, rows: Rows) -> tuple[Mistake, ...]:
    """Return the mistakes of the first layout of the rows that matches a naming of the truth."""
    layouts = list(_layouts(rows))
    for naming in _namings(truth):
        without_singletons = [names for names in naming.components if len(names) > 1]
        for layout in layouts:
            mistakes = layout.mistakes + naming.mistakes
            if layout.components == naming.components:
                if mistakes:
                    return mistakes
            elif layout.components == without_singletons:
                return (*mistakes, Mistake.NO_SINGLETONS)
    return ()


def _layouts(rows: Rows) -> Iterator[_Reading]:
    """Yield each way to take the rows as one component to a line, with a count first or without."""
    if not rows:
        return
    if len(rows[0]) == 1 and _COMPONENT_COUNT.fullmatch(rows[0][0]):
        count = int(rows[0][0])
        yield from _with_and_without_sizes(rows[1 : 1 + count], ())
    yield from _with_and_without_sizes(rows, (Mistake.NO_COUNT,))


def _with_and_without_sizes(rows: Rows, mistakes: tuple[Mistake, ...]) -> Iterator[_Reading]:
    if all(row[0] == str(len(row) - 1) for row in rows):
        yield _Reading(mistakes, _in_canonical_order([row[1:] for row in rows]))
    yield _Reading((*mistakes, Mistake.NO_SIZES), _in_canonical_order(rows))


def _namings(truth: Result) -> Iterator[_Reading]:
    """Yield the true components in the graph's own names, and then numbered from 1."""
    graph = truth.graph
    members, starts = truth.vertices_by_component
    yield _Reading((), _as_rows(spell_vertices(graph, members, as_word), starts))
    # If the graph's own numbers may start at 1, then it is `first_vertex` that has to be set.
    counts_from_zero = np.array_equal(graph.vertices, np.arange(graph.n))
    if counts_from_zero and not graph.may_start_at_one:
        yield _Reading((Mistake.ONE_BASED,), _as_rows(members + 1, starts))


def _as_rows(names: Names, starts: Offsets) -> Rows:
    words = list(map(str, names.tolist()))
    return _in_canonical_order([words[start:stop] for start, stop in pairwise(starts.tolist())])


def _in_canonical_order(components: Rows) -> Rows:
    return sorted(map(sorted, components))
