"""The process that runs a user's Python function. It needs the standard library only.

It is a script that imports the function, or a fork of a caller that already holds it.

A message is a line "STATUS SIZE" and then SIZE bytes. A graph comes in as 32-bit integers, n
first. An answer goes out as a command would print it.
"""

import faulthandler
import gc
import importlib
import inspect
import json
import operator
import os
import sys
import threading
import traceback
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import reduce
from typing import Any

Function = Callable[..., Any]


def load(name: str) -> Function:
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
    return function  # type: ignore[no-any-return]


def answer(result: Any, labels: bool, first_vertex: int) -> str:
    if labels:
        return " ".join(map(str, map(operator.index, result)))
    edges = None
    if isinstance(result, Mapping):
        return json.dumps(result, default=lambda value: value.tolist())
    if hasattr(result, "kept_ids"):  # aux3ecc's own Decomposition
        edges = result.edges[result.kept_ids].tolist() + result.auxiliary_edges.tolist()
        result = result.labels.tolist()
    elif hasattr(result, "decomposition"):  # and its Partition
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
        for v, label in enumerate(items, first_vertex):
            groups.setdefault(operator.index(label), []).append(v)
        items = list(groups.values())
    rows = [[len(items)]] + [[len(members), *members] for members in map(list, items)]
    if edges is not None:
        pairs = [[u, v] for u, v in edges]
        rows += [[len(pairs)], *pairs]
    text = json.dumps(rows, separators=(" ", ":"), default=operator.index)  # the fastest way
    return text[2:-2].replace("] [", "\n") + "\n"


def own_files(name: str) -> str:
    """The function's module, and the others that are loaded and are not installed."""
    installed = (sys.prefix + os.sep, sys.base_prefix + os.sep, __file__)
    files = {
        title: getattr(module, "__file__", None) for title, module in list(sys.modules.items())
    }
    top = name.split(":")[0].split(".")[0]
    return "\n".join(
        file
        for title, file in files.items()
        if isinstance(file, str) and (title.split(".")[0] == top or not file.startswith(installed))
    )


def serve(function: Function | str, labels: bool, one_based: bool) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the function prints must not garble its answer
    faulthandler.enable()

    def reply(status: str, text: str) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        data = text.encode(errors="backslashreplace")
        replies.write(f"{status} {len(data)}\n".encode() + data)
        replies.flush()

    files, edges_first = "", False
    if isinstance(function, str):
        try:
            function = load(name := function)
            files = own_files(name)
        except BaseException as error:
            return reply("unusable", f"{type(error).__name__}: {error}")
    with suppress(ValueError, TypeError):  # an extension's function may have no signature
        edges_first = list(inspect.signature(function).parameters)[1:2] == ["n"]
    reply("ready", files)
    while header := requests.readline():
        numbers = array("i", requests.read(int(header.split()[1])))
        with without_collections():
            n, edges = numbers[0], list(zip(numbers[1::2], numbers[2::2], strict=True))
        status = "crash"
        try:
            result = function(edges, n) if edges_first else function(n, edges)
            result = list(result) if inspect.isgenerator(result) else result
            status = "malformed"
            with without_collections():
                reply("answer", answer(result, labels, int(one_based)))
        except BaseException as error:
            traceback.print_exc(limit=-4)
            how = "it raised" if status == "crash" else "its result is no answer:"
            reply(status, f"{how} {type(error).__name__}: {error}"[:500])
        result = None


@contextmanager
def without_collections() -> Iterator[None]:
    """They would take longer than our reading and writing, whose time counts as the function's."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def forked(function: Function, labels: bool, one_based: bool, stack: int) -> None:
    """Serve in a copy of the caller, whose streams may be captured. `stack` is in kibibytes."""
    gc.freeze()  # the caller's objects are not ours to finalise
    sys.stdout = sys.stderr = os.fdopen(2, "w", errors="backslashreplace", closefd=False)
    if not stack:
        return serve(function, labels, one_based)
    threading.stack_size(stack << 10)  # the main thread's stack cannot grow once it is laid out
    (thread := threading.Thread(target=serve, args=(function, labels, one_based))).start()
    thread.join()


if __name__ == "__main__":
    _, name, folder, flags = sys.argv
    sys.path[:0], sys.argv[1:] = [folder], []
    serve(name, flags[0] == "1", flags[1] == "1")
