"""The names of vertices: whether they are integers, and whether two of them are one name.

Two names are *variants* if they differ only in these respects:

    Unicode form      `é` as one code point, and as `e` with a combining accent
    letter case       `Birch` and `birch`
    character width   `A1`, and the same in the full-width letters of East Asian keyboards
    white space       a no-break space for a space, two spaces for one, or a zero-width space
    padding           `7`, `007` and `7.0`; or a full stop at the end

Two Unicode forms of a text are one name. Other variants may be one vertex or two.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph, from_ends, from_integers, from_numbers
from aux3ecc.support.array_types import VertexPairs
from aux3ecc.support.text import excerpt, option

MAX_EXACT_FLOAT = 2**53  # From here on, two integers can round to the same float.

# An integer as Python prints it, and short enough for `int` to accept.
_PLAIN_INTEGER = r"0|-?[1-9][0-9]{0,3999}"
_PLAIN_INTEGERS = rf"(?:(?:{_PLAIN_INTEGER})\0)*+"  # each with a NUL after it
# The ways in which pandas, NumPy and R write a column of integers as floats. All are below 10^15,
# where a float still holds every integer exactly.
_FLOAT_SPELLING = (
    r"-?[0-9]{1,15}\.0+"  # 7.0
    r"|[1-9](\.[0-9]{1,9})?e\+(0[0-9]|1[0-4])"  # 1e+05, from R
    r"|-?[0-9]\.[0-9]{18}e\+(0[0-9]|1[0-4])"  # 7.000000000000000000e+00, from numpy.savetxt
)
# Normalising a run of combining marks takes quadratic time. Unicode's stream-safe text has 30.
_TOO_MANY_MARKS = r"[^\w\x00-\u02ff]{31}"


def natural_names(words: list[str]) -> list[Hashable]:
    """Return the names as integers if every one of them is an integer, and otherwise as text.

    >>> natural_names(["7", "-1"]), natural_names(["7", "007"]), natural_names(["7", "8.0"])
    ([7, -1], ['7', '007'], [7, 8])
    """
    if words and words[0].isdigit() and re.fullmatch(_PLAIN_INTEGERS, "\0".join(words) + "\0"):
        return list(map(int, words))  # as in most large files of integers
    is_plain, is_float = re.compile(_PLAIN_INTEGER).fullmatch, re.compile(_FLOAT_SPELLING).fullmatch
    names: list[Hashable] = []
    for word in words:
        if is_plain(word):
            names.append(int(word))
        elif is_float(word) and float(word).is_integer():
            names.append(int(float(word)))
        else:
            return list(words)
    return names


def graph_of_names(names: Sequence[Hashable], ends: VertexPairs) -> Graph:
    """Return the graph whose edges are these pairs of indices into `names`.

    Integers are numbered in rising order, and may repeat, as after 7 and 7.0. Other names must be
    distinct, and keep their order.
    """
    if not set(map(type, names)) <= {int}:
        return from_numbers(ends, len(names), np.fromiter(names, object, len(names)))
    # A self-loop on each name shows which number it gets.
    values = np.array(names)
    if values.dtype == np.int64 and values.min() >= 0:
        loops = from_integers(np.column_stack([values, values]))
    else:
        loops = from_ends([name for name in names for _ in range(2)])
    return from_numbers(loops.edges[:, 0].take(ends), loops.n, loops.names)


def names_as_text(graph: Graph) -> list[str]:
    """The names of the vertices, or none if they are all integers."""
    names = graph.names.tolist() if graph.names is not None and graph.names.dtype == object else []
    types = set(map(type, names))
    if types <= {int}:
        return []
    return names if types == {str} else list(map(str, names))


def resolve_spellings(source: Source, graph: Graph, policy: str | None, declared: bool) -> Graph:
    """Return the graph under `policy`, a value of the option `unicode`. Without one, ask for it.

    A file that has `declared` its vertices has said that they differ, however alike they look.
    """
    if policy == "keep" or (declared and policy is None):
        return graph
    if not (texts := names_as_text(graph)):
        return graph
    # All names are transformed at once, as one text with a NUL on either side of each.
    text = "\0" + "\0".join(texts) + "\0"
    if not _can_be_folded(text, graph.n):
        source.refuse(
            None,
            "a name has a NUL, or over 30 marks or symbols in a row, so its spellings cannot be "
            f"compared; say {option('unicode', 'keep')} to take every name as it is written",
        )
    groups = _variants(text, _folded(text))
    if groups and _variants(text, composed := unicodedata.normalize("NFC", text)):
        merged = _merged(graph, composed.split("\0")[1:-1], "the Unicode forms of a name merged")
        return resolve_spellings(source, merged, policy, declared)
    if not groups or policy == "merge":
        return graph
    if policy is None:
        first, second = (excerpt(texts[vertex]) for vertex in groups[0][:2])
        source.refuse(
            None,
            f"{first} and {second} may be one name in two spellings; "
            f"say {option('unicode', 'fold')} for one vertex, "
            f"or {option('unicode', 'keep')} for two",
        )
    names = graph.vertices.tolist()
    degrees = np.bincount(graph.edges.reshape(-1), minlength=graph.n)
    for group in groups:
        commonest = names[max(group, key=lambda v: (degrees[v], -len(texts[v])))]
        for vertex in group:
            names[vertex] = commonest
    return _merged(graph, names, "the spellings of a name merged")


def folded_words(words: list[str]) -> list[str]:
    """What each word has in common with its variants, if that can be told."""
    text = "\0" + "\0".join(words) + "\0"
    return _folded(text).split("\0")[1:-1] if _can_be_folded(text, len(words)) else words


def _can_be_folded(text: str, n_names: int) -> bool:
    has_too_many_marks = not text.isascii() and re.search(_TOO_MANY_MARKS, text)
    return text.count("\0") == n_names + 1 and not has_too_many_marks


def _folded(text: str) -> str:
    """Reduce each name in the text to what it has in common with its variants."""
    if not text.isascii():
        text = re.sub("[\u200b\u200e\u200f\ufeff]", "", text)
        # NFKC on all of the text would do too much, such as turn `x²` into `x2`.
        text = re.sub("[\uff01-\uffee]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
        text = unicodedata.normalize("NFD", unicodedata.normalize("NFD", text).casefold())
        text = re.sub(r"[^\S ]", " ", text)
    if " " in text and ("  " in text or " \0" in text or "\0 " in text):
        text = " ".join(text.split()).replace(" \0", "\0").replace("\0 ", "\0")
    text = text.replace(".\0", "\0")
    return re.sub(r"\0\+?(?:0(?=[0-9]))*+([0-9]++)(?:\.0++)?(?=\0)", "\0\\1", text.lower())


def _variants(text: str, reduced: str) -> list[list[int]]:
    """Return each group of vertices whose names differ in `text`, but not once it is `reduced`."""
    keys = [] if reduced == text else reduced.split("\0")[1:-1]
    if len(set(keys)) == len(keys):
        return []
    groups = defaultdict(list)
    for vertex, key in enumerate(keys):
        groups[key].append(vertex)
    return [group for group in groups.values() if len(group) > 1]


def _merged(graph: Graph, new_names: Sequence[Hashable], note: str) -> Graph:
    """Return the graph in which the vertices with the same new name are one."""
    merged = from_ends([new_names[v] for v in graph.edges.reshape(-1).tolist()], new_names)
    return replace(merged, notes=(*graph.notes, note), edge_names=graph.edge_names)
