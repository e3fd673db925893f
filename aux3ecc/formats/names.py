"""Read vertex names from text, and spell them for each kind of output."""

import json
import re
from collections.abc import Callable, Hashable
from json.encoder import encode_basestring_ascii

import numpy as np

from aux3ecc.graph import Graph, from_pairs
from aux3ecc.support.arrays import Ints

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,3999}")  # as Python would print it
_WHOLE_FLOAT = re.compile(
    r"[1-9](\.[0-9]{1,9})?e\+(0[0-9]|1[0-4])|"
    r"-?[0-9]{1,15}(\.0+)?|-?[0-9]\.[0-9]{18}e\+(0[0-9]|1[0-4])"
)


def spelled(graph: Graph, numbers: Ints, spell: Callable[[Hashable], str]) -> Ints:
    """The names of these vertices, for `render`: integers as they are, others through `spell`."""
    if graph.names is None:
        return numbers
    if graph.names.dtype != object:
        return graph.names[numbers]
    names = graph.names.tolist()
    if {*map(type, names)} == {str}:  # then most names need no look of their own
        if spell is as_json:
            return np.array(list(map(encode_basestring_ascii, names)), object)[numbers]
        if all(names) and not re.search(r"[^\w:.#/]", "".join(names)):
            return graph.names[numbers]
    words = list(map(spell, names))
    if len(set(words)) < len(words):  # as 1 and "1" are, or two names that differ in an escape
        words = [spell(as_json(name)) for name in graph.names.tolist()]
    return np.array(words, object)[numbers]


def as_json(name: object) -> str:
    return json.dumps(name, default=str)


def as_text(name: Hashable) -> str:
    return name if isinstance(name, str) else as_json(name)


def as_word(name: Hashable) -> str:
    r"""One field of an answer: the name itself, or a JSON string if that would not be one field.

    >>> print(as_word("Köln"), as_word("New York"), as_word("a\nb"))
    Köln "New York" "a\nb"
    """
    text = as_text(name)
    if text.isprintable() and re.fullmatch(r'[^\s"]\S*', text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def natural_names(names: list[str]) -> list[Hashable]:
    """Integers if all the names are, else the text itself.

    >>> natural_names(["7", "-1"]), natural_names(["7", "007"]), natural_names(["7", "8.0"])
    ([7, -1], ['7', '007'], [7, 8])
    """
    if names and not re.match(r"-?[0-9]", names[0]):
        return list(names)
    distinct = set(names)
    if all(map(PLAIN_INTEGER.fullmatch, distinct)):
        return list(map(int, names))
    # pandas, NumPy and R write a column of integers as floats at the least excuse.
    floats = {name for name in distinct if not PLAIN_INTEGER.fullmatch(name)}
    if all(
        not f.lstrip("-").isdigit() and _WHOLE_FLOAT.fullmatch(f) and float(f).is_integer()
        for f in floats
    ):
        return [int(float(name)) if name in floats else int(name) for name in names]
    return list(names)


def from_neighbours(rows: list[list[str]]) -> Graph:
    """A graph from rows that each have a vertex and then its neighbours."""
    words = list(dict.fromkeys([row[0] for row in rows] + [word for row in rows for word in row]))
    name = dict(zip(words, natural_names(words), strict=True))
    return from_pairs(((name[u], name[v]) for u, *others in rows for v in others), name.values())
