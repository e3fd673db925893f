"""What the input says of its vertices beside their names: labels, coordinates, load and so on.

A vertex's *name* is what identifies it in the input, and in every result that a program reads. Its
*label* is what people call it, such as the city of the GraphML node `n12`.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from numbers import Real
from typing import Any

Attributes = Mapping[str, Mapping[Hashable, Any]]  # for each one, its values by the vertex's name

LABEL_KEYS = ("label", "name")
DEGREE_KEYS = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))
COORDINATE_KEYS = (*DEGREE_KEYS, ("x", "y"))


def attributes_of(records: Iterable[tuple[Hashable, Mapping[Any, Any]]]) -> Attributes:
    """Collect the texts and numbers from each vertex's record. NetworkX's `pos` is x and y.

    >>> attributes_of([("a", {"load": 5, "pos": (1, 2)}), ("b", {"load": 7, "tags": []})])
    {'load': {'a': 5, 'b': 7}, 'x': {'a': 1}, 'y': {'a': 2}}
    """
    attributes: defaultdict[str, dict[Hashable, Any]] = defaultdict(dict)
    for name, record in records:
        for key, value in record.items():
            if isinstance(value, str | int | float | Real):
                attributes[str(key)][name] = value
            elif key == "pos" and isinstance(value, Collection) and len(value) == 2:
                attributes["x"][name], attributes["y"][name] = value
    return dict(attributes)


def find_key(keys: Collection[str], wanted: str) -> str | None:
    """Return the key with this name. If there is none, letter case is ignored."""
    if wanted in keys:
        return wanted
    return next((key for key in keys if key.casefold() == wanted.casefold()), None)


def find_keys(keys: Collection[str], wanted: Iterable[str]) -> Iterator[str]:
    """Yield the key for each of these names that has one, in the order of the names."""
    return filter(None, (find_key(keys, name) for name in wanted))


def label_key(keys: Collection[str]) -> str | None:
    return next(find_keys(keys, LABEL_KEYS), None)


def coordinate_keys(keys: Collection[str]) -> tuple[str, ...]:
    """Return the keys of x and y, which may be longitude and latitude, or none."""
    for pair in COORDINATE_KEYS:
        x, y = (find_key(keys, wanted) for wanted in pair)
        if x and y:
            return x, y
    return ()


def are_degrees(keys: Collection[str]) -> bool:
    return tuple(map(str.casefold, coordinate_keys(keys))) in DEGREE_KEYS


def as_number(value: Any) -> float:
    """The value of an attribute as a number, or NaN if it is none."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return number if math.isfinite(number) else math.nan


def written_labels(names: list[Hashable], attributes: Attributes) -> list[str]:
    """The label of each vertex as the input has it, or else its name. Empty if there are none."""
    if (key := label_key(attributes)) is None:
        return []
    return [str(attributes[key].get(name, "")).strip() or str(name) for name in names]


def told_apart(names: list[str], labels: list[str]) -> list[str]:
    """Add its name to each label that another vertex has too, as its label or as its name.

    >>> told_apart(["0", "1", "2", "3"], ["Paris", "Paris", "Rome", "0"])
    ['Paris#0', 'Paris#1', 'Rome', '0#3']
    """
    pairs = list(zip(labels, names, strict=True))
    uses = Counter(word for pair in pairs for word in set(pair))
    shown = [label if uses[label] == 1 else f"{label}#{name}" for label, name in pairs]
    if len(set(shown)) < len(shown):  # A label had that form already.
        return [f"{label}#{name}" for label, name in pairs]
    return shown
