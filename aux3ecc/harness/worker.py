"""The child process in which the gate calls a user's Python function, as `function(n, edges)`.

It starts either as a script that imports the function, or as a fork of a process that already holds
it. It imports the standard library only, and nothing of aux3ecc.

runner.py sends pickles of n and the bytes of the edges, in 32-bit integers. A reply is a status
and a text: "answer" and the result as a command would print it, or "crash" or "malformed" and the
cause. The first reply comes unasked, and says whether the function could be loaded.
"""

import faulthandler
import gc
import importlib
import json
import operator
import os
import pickle
import sys
import threading
import traceback
from array import array
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from types import GeneratorType
from typing import Any, NamedTuple

Function = Callable[..., object]
Returned = Any  # whatever the user's function returned, or a piece of that
Reply = tuple[str, str]

TRACEBACK_FRAMES = 4  # the innermost ones are printed
MAX_ERROR_LENGTH = 500  # characters
# New objects between collections. Python's own 700 has it search a large graph again and again.
GC_THRESHOLD = 10_000_000


class Form(NamedTuple):
    """How to call the function, and how to take what it returns."""

    labels: bool = False  # whether that is a label for each vertex
    bridges: bool = False  # whether it is a list of bridges
    one_based: bool = False
    saves_memory: bool = False  # whether to collect garbage as often as Python would


def serve(socket: int, function: Function | str, form: Form) -> None:
    """Load the function if it is given by name, and call it on each graph until we are killed."""
    os.set_inheritable(socket, False)  # or a child of the function would hide our death
    requests, replies = os.fdopen(socket, "rb"), os.fdopen(os.dup(socket), "wb")

    def send(reply: Reply) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        pickle.dump(reply, replies)
        replies.flush()

    faulthandler.enable()
    try:
        function = _load(function) if isinstance(function, str) else function
    except BaseException as error:
        send(("crash", f"{type(error).__name__}: {error}"))
        return
    gc.freeze()  # what exists by now stays, and a fork must not finalise its parent's objects
    if not form.saves_memory:
        gc.set_threshold(GC_THRESHOLD)
    send(("answer", ""))
    while True:
        n, ends = pickle.load(requests)
        numbers = iter(array("i", ends))
        send(_call(function, n, list(zip(numbers, numbers, strict=True)), form))
        gc.collect(0)  # or the garbage of thousands of calls would pile up


def serve_in_fork(socket: int, log: int, function: Function, form: Form, stack: int | None) -> None:
    """Become what a script would be, and serve with a stack of `stack` bytes if that is given."""
    os.setsid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(log, 1)
    os.dup2(log, 2)
    # The parent's streams may be captured, as they are under pytest.
    sys.stdout = sys.stderr = os.fdopen(2, "w", errors="backslashreplace", closefd=False)
    if stack is None:
        serve(socket, function, form)
        return
    threading.stack_size(stack)  # the main thread's stack cannot grow once it is laid out
    thread = threading.Thread(target=serve, args=(socket, function, form))
    thread.start()
    thread.join()


def _call(function: Function, n: int, edges: list[tuple[int, int]], form: Form) -> Reply:
    try:
        result = function(n, edges)
        if isinstance(result, GeneratorType):  # its code has yet to run, and may crash
            result = list(result)
    except BaseException as error:
        return "crash", _explained("it raised", error)
    if result is None:
        return "malformed", "it returned None; return the answer, and do not print it"
    try:
        return "answer", _answer_text(result, n, form)
    except BaseException as error:
        return "malformed", _explained("its result is not an answer:", error)


def _explained(preface: str, error: BaseException) -> str:
    """Describe an error, and print its traceback if that has any of the user's code."""
    if any(frame.filename != __file__ for frame in traceback.extract_tb(error.__traceback__)):
        traceback.print_exception(error, limit=-TRACEBACK_FRAMES)
    return f"{preface} {type(error).__name__}: {error}"[:MAX_ERROR_LENGTH]


def _load(name: str) -> Function:
    """Import the function that is named by MODULE:FUNCTION or FILE.py:FUNCTION."""
    source, _, attribute = name.rpartition(":")
    if source.endswith(".py"):
        sys.path.insert(0, os.path.dirname(os.path.abspath(source)))
        module = importlib.import_module(os.path.basename(source).removesuffix(".py"))
        if not os.path.samefile(module.__file__ or os.curdir, source):
            raise ImportError(f"{source} has the name of a module that is already loaded")
    else:
        module = importlib.import_module(source)
    function: object = operator.attrgetter(attribute)(module)
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    return function


def _answer_text(result: Returned, n: int, form: Form) -> str:
    r"""Write the function's result as a command would print it. Raises if it has no such form.

    >>> _answer_text([{0, 1}, {2}], 3, Form())
    '2\n2 0 1\n1 2\n'
    >>> _answer_text([7, 7, 5], 3, Form(one_based=True))
    '2\n2 1 2\n1 3\n'
    >>> _answer_text({2: "b", 0: "a", 1: "a"}, 3, Form(labels=True))
    '1 1 0'
    """
    first_vertex = int(form.one_based)
    if form.bridges:
        return _edges_text(result)
    if isinstance(result, Mapping) and any(isinstance(key, str) for key in result):  # JSON
        return json.dumps(result, default=lambda value: value.tolist())  # it may hold NumPy arrays
    partition, subgraph_edges = (result, None) if form.labels else _split_result(result)
    if isinstance(partition, Mapping):
        partition = _labels_in(partition, range(first_vertex, first_vertex + n))
    if form.labels:
        return " ".join(map(str, map(operator.index, partition)))
    text = _components_text(_components_of(partition, first_vertex))
    return text if subgraph_edges is None else text + _edges_text(subgraph_edges)


def _labels_in(label_of: Mapping[Returned, Returned], vertices: range) -> list[int]:
    """An integer label for each vertex in turn, from a mapping whose labels are any hashables."""
    for v in vertices:
        if v not in label_of:
            raise ValueError(f"a mapping must give each vertex a label, and vertex {v} has none")
    if len(label_of) > len(vertices):
        unknown = next(key for key in label_of if key not in vertices)
        raise ValueError(f"the mapping has the key {unknown!r}, which is no vertex")
    number_of = {label: number for number, label in enumerate(dict.fromkeys(label_of.values()))}
    return [number_of[label_of[v]] for v in vertices]


def _components_text(components: list[Returned]) -> str:
    lists = [members if type(members) is list else list(members) for members in components]
    sizes = list(map(len, lists))
    line_for = {size: f"{size}{' %d' * size}\n" for size in set(sizes)}
    return f"{len(sizes)}\n" + "".join(map(line_for.__getitem__, sizes)) % _integers(lists)


def _edges_text(edges: Returned) -> str:
    pairs = [edge if type(edge) is tuple else tuple(edge) for edge in edges]
    if set(map(len, pairs)) - {2}:
        raise ValueError("an edge must be a pair of vertices")
    return f"{len(pairs)}\n" + "%d %d\n" * len(pairs) % _integers(pairs)


def _integers(rows: Iterable[Returned]) -> tuple[int, ...]:
    """All numbers of the rows, to be formatted in one step. "%d" alone would round a float."""
    return tuple(map(operator.index, chain.from_iterable(rows)))


def _split_result(result: Returned) -> tuple[Returned, Returned | None]:
    """Return the partition, and the subgraph edges or None."""
    if hasattr(result, "kept_ids"):  # aux3ecc's own result for k = 3
        kept_edges = result.edges[result.kept_ids].tolist()
        return result.labels.tolist(), kept_edges + result.auxiliary_edges.tolist()
    if hasattr(result, "decomposition"):  # its result for any other k
        return result.labels.tolist(), None
    if isinstance(result, tuple) and len(result) == 2 and isinstance(result[0], Iterable):
        if isinstance(result[0], Mapping):
            return result[0], result[1]
        # This is either (components, subgraph_edges) or a partition into two components.
        first, second = list(result[0]), result[1]
        if first and isinstance(first[0], Iterable):
            return first, second
        return [first, second], None
    return result, None


def _components_of(partition: Returned, first_vertex: int) -> list[Returned]:
    """List the components of a partition, which holds either those or a label for each vertex."""
    items = list(partition)
    if not items or isinstance(items[0], Iterable):
        return items
    members_by_label: dict[int, list[int]] = {}
    for v, label in enumerate(items, first_vertex):
        members_by_label.setdefault(operator.index(label), []).append(v)
    return list(members_by_label.values())


def _main() -> None:
    """Run as `worker.py SOCKET NAME FOLDER FORM`, where the last is a `Form` as a JSON list."""
    socket, name, folder, form = sys.argv[1:]
    del sys.argv[1:]  # the user's module may parse its arguments when it is imported
    sys.path.insert(0, folder)
    serve(int(socket), name, Form(*json.loads(form)))


if __name__ == "__main__":
    _main()
