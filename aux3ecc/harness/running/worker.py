"""The process that runs a user's Python function, as a script. It needs the standard library only.

A message is a line "STATUS SIZE" and then SIZE bytes. A graph comes in as 32-bit integers, n
first. An answer goes out as a command would print it.
"""

import faulthandler
import importlib
import inspect
import json
import operator
import os
import sys
import traceback
from array import array
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import reduce
from typing import Any


def load(name: str) -> Callable[[int, list[tuple[int, int]]], Any]:
    home, _, attribute = name.rpartition(":")
    if home.endswith(".py"):
        sys.path.insert(0, os.path.dirname(os.path.abspath(home)))
        module = importlib.import_module(os.path.basename(home).removesuffix(".py"))
        if not os.path.samefile(module.__file__ or os.curdir, home):
            raise ImportError(f"{home} has the name of a module that is already loaded")
    else:
        module = importlib.import_module(home)
    function: Any = reduce(getattr, attribute.split("."), module)
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    with suppress(ValueError):  # an extension's function may have no signature
        if list(inspect.signature(function).parameters)[1:2] == ["n"]:
            return lambda n, edges: function(edges, n)
    return function  # type: ignore[no-any-return]


def answer(result: Any) -> str:
    edges = None
    if isinstance(result, Mapping):
        return json.dumps(result, default=lambda value: value.tolist())
    if hasattr(result, "kept_ids"):  # aux3ecc's own Decomposition
        edges = result.edges[result.kept_ids].tolist() + result.auxiliary_edges.tolist()
        result = result.labels.tolist()
    elif isinstance(result, tuple) and len(result) == 2 and isinstance(result[0], Iterable):
        first = list(result[0])
        if first and isinstance(first[0], Iterable):  # else these are two components
            result, edges = first, result[1]
        else:
            result = first, result[1]
    items = list(result)
    if items and not isinstance(items[0], Iterable):  # one label for each vertex
        groups: dict[int, list[int]] = {}
        for v, label in enumerate(items):
            groups.setdefault(operator.index(label), []).append(v)
        items = list(groups.values())
    rows = [[len(items)]] + [[len(members), *members] for members in map(list, items)]
    if edges is not None:
        pairs = [[u, v] for u, v in edges]
        rows += [[len(pairs)], *pairs]
    return "".join(" ".join(map(str, map(operator.index, row))) + "\n" for row in rows)


def main(name: str, *path: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the function prints must not garble its answer
    faulthandler.enable()
    sys.path[:0], sys.argv[1:] = path, []

    def reply(status: str, text: str) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        data = text.encode(errors="backslashreplace")
        replies.write(f"{status} {len(data)}\n".encode() + data)
        replies.flush()

    try:
        function = load(name)
    except BaseException as error:
        return reply("unusable", f"{type(error).__name__}: {error}")
    reply("ready", "")
    while header := requests.readline():
        numbers = array("i", requests.read(int(header.split()[1])))
        status = "crash"
        try:
            result = function(numbers[0], list(zip(numbers[1::2], numbers[2::2], strict=True)))
            result = list(result) if inspect.isgenerator(result) else result
            status = "malformed"
            reply("answer", answer(result))
        except BaseException as error:
            traceback.print_exc(limit=-4)
            how = "it raised" if status == "crash" else "its result is no answer:"
            reply(status, f"{how} {type(error).__name__}: {error}"[:500])


if __name__ == "__main__":
    main(*sys.argv[1:])
