"""Find a name that a file spells in two ways, so that one vertex is read as two.

Two names are *variants* if they differ only in these respects:

    Unicode form      `é` as one code point, and as `e` with a combining accent
    letter case       `Birch` and `birch`
    character width   `A1`, and the same in the full-width letters of East Asian keyboards
    invisible marks   a no-break space for a space or after the name, or a zero-width space

Variants are separate vertices unless the user asks to merge them. They get a warning where they are
likely to be a slip. Two Unicode forms always are, since they look the same. Other variants are if
one of them is written only once.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from typing import cast

import numpy as np

from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph, from_ends
from aux3ecc.support.array_types import Integers
from aux3ecc.support.options import option
from aux3ecc.support.text import excerpt

Variants = list[int]  # the numbers of two or more vertices whose names are variants of each other

# In these formats a line names its vertex once, however many edges it gives it.
LIST_FORMATS = ("adjlist", "sif")
# Ids such as a..z and A..Z, or those in base 62, are short, and many of them have a variant.
MAX_ID_LENGTH = 4
MIN_ID_GROUPS = 5

_WIDE_OR_NARROW = re.compile("[\u3000\uff01-\uffee]+")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff]")


def resolve_spellings(source: Source, graph: Graph, policy: str | None, declared: bool) -> Graph:
    """Return the graph under `policy`, a value of the option `unicode`, and warn of likely slips.

    `declared` says that the file lists its vertices apart from its edges. There a slip in an edge
    is refused, and no name is written only once.
    """
    if policy == "keep" or graph.names is None or graph.names.dtype != object:
        return graph
    if policy == "fold":
        groups = _group_by(graph, _folded)
        if not groups:
            return graph
        source.notes.append("names merged that differ only in form, case, width or invisible marks")
        return _merged(graph, _commonest_spellings(source, graph, groups))
    if policy == "merge" and _group_by(graph, _composed):
        source.notes.append("the Unicode forms of a name merged")
        graph = _merged(graph, [_composed(name) for name in graph.vertices.tolist()])

    groups = _group_by(graph, _folded)
    if groups:
        _warn_of_slip(source, graph, groups, declared)
    return graph


def _composed(name: Hashable) -> Hashable:
    """The name in the Unicode form NFC."""
    return unicodedata.normalize("NFC", name) if isinstance(name, str) else name


def _folded(name: Hashable) -> Hashable:
    """What a name has in common with its variants."""
    if not isinstance(name, str):
        return name
    if name.isascii():
        return name.lower()
    name = _INVISIBLE.sub("", name.replace("\xa0", " ")).strip(" ")
    # NFKC on all of the name would do too much, such as turn `x²` into `x2`.
    name = _WIDE_OR_NARROW.sub(_in_usual_width, name)
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", name).casefold())


def _in_usual_width(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0])


def _group_by(graph: Graph, key: Callable[[Hashable], Hashable]) -> list[Variants]:
    """Return each group of two or more vertices whose names have the same key."""
    names = graph.vertices.tolist()
    with suppress(TypeError):  # This shortcut is for names that are all text.
        text = "".join(names)
        if text.isascii():
            if key is _composed or text.islower() or text.isupper():
                return []
            key = cast(Callable[[Hashable], Hashable], str.lower)
    # Sorting hashes finds the few candidates without keeping a key for each name.
    hashes = np.fromiter(map(hash, map(key, names)), np.int64, len(names))
    ordered = np.sort(hashes)
    shared = ordered[1:][ordered[1:] == ordered[:-1]]
    groups = defaultdict(list)
    for vertex in np.flatnonzero(np.isin(hashes, shared)).tolist():
        groups[key(names[vertex])].append(vertex)
    return [group for group in groups.values() if len(group) > 1]


def _times_written(source: Source, graph: Graph) -> Integers:
    """How often the file writes the name of each vertex. An isolated one is written once."""
    tails, heads = graph.edges.T
    if source.format in LIST_FORMATS:
        tails = tails[np.diff(tails, prepend=-1) != 0]
    return np.maximum(1, np.bincount(np.concatenate([tails, heads]), minlength=graph.n))


def _commonest_spellings(source: Source, graph: Graph, groups: list[Variants]) -> list[Hashable]:
    """Return for each vertex the variant of its name that is written most often, or first."""
    names: list[Hashable] = graph.vertices.tolist()
    times = _times_written(source, graph).tolist()
    for group in groups:
        commonest = names[max(group, key=times.__getitem__)]
        for vertex in group:
            names[vertex] = commonest
    return names


def _merged(graph: Graph, new_names: list[Hashable]) -> Graph:
    """Return the graph in which the vertices with the same new name are one."""
    merged = from_ends([new_names[v] for v in graph.edges.reshape(-1).tolist()], new_names)
    return replace(merged, edge_names=graph.edge_names)


def _warn_of_slip(source: Source, graph: Graph, groups: list[Variants], declared: bool) -> None:
    """Warn of the first group of variants that is likely to be one vertex."""
    names = graph.vertices
    keep = option("unicode", "keep")
    for group in groups:
        forms = [_composed(names[vertex]) for vertex in group]
        if len(set(forms)) < len(forms):
            name = str(max(forms, key=forms.count))
            source.warn(
                None,
                f"{excerpt(name)} is written in two Unicode forms, which are read as two "
                f"vertices; say {option('unicode', 'merge')} or {keep}",
            )
            return

    if declared or _are_case_sensitive_ids(graph, groups):
        return
    times = _times_written(source, graph).tolist()
    slips = [group for group in groups if min(times[vertex] for vertex in group) == 1]
    if slips:
        usual, *_, rare = sorted(slips[0], key=times.__getitem__, reverse=True)
        others = f" (and so for {len(slips) - 1:,} more)" if len(slips) > 1 else ""
        source.warn(
            None,
            f"{excerpt(names[rare])} is written once, and differs from {excerpt(names[usual])} "
            f"only in letter case, character width or invisible characters{others}, but they are "
            "read as two vertices; "
            f"correct the spelling, or say {option('unicode', 'fold')} for one vertex or {keep} "
            "for two",
        )


def _are_case_sensitive_ids(graph: Graph, groups: list[Variants]) -> bool:
    """Whether most names have a variant and all of those are short, which no slips explain."""
    with_variant = [graph.vertices[vertex] for group in groups for vertex in group]
    are_common = len(groups) >= MIN_ID_GROUPS and 2 * len(with_variant) > graph.n
    return are_common and max(map(len, with_variant)) <= MAX_ID_LENGTH
