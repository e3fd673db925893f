"""The child process in which the gate calls a user's Python function.

It starts either as a script that imports the function, or as a fork of a process that already holds
it. It imports the standard library only, and nothing of aux3ecc.

**The call.** The function is called as `function(n, edges)`, with a list of pairs. There is one
exception. If its second parameter is named `n`, it is called as `function(edges, n)`, the order of
`aux3ecc.decompose`. Only that name decides, and a function with no signature gets the usual order.

**The messages.** runner.py writes to our stdin and reads our stdout. A message is a line
"STATUS SIZE" and then SIZE bytes. The worker speaks first, and then replies to each graph.

    STATUS      Sent           Its bytes
    ready       at the start   the files that the function was loaded from, one to a line
    unusable    at the start   why the function could not be loaded
    graph       to the worker  32-bit integers: n, and then the two ends of each edge
    answer      as a reply     the function's result, as a command would print it
    crash       as a reply     the exception that the function raised
    malformed   as a reply     why its result is not an answer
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
from contextlib import contextmanager
from typing import Any, NamedTuple

Function = Callable[..., object]
Edges = list[tuple[int, int]]
Returned = Any  # whatever the user's function returned, or a piece of that

TRACEBACK_FRAMES = 4  # the innermost ones are printed
MAX_ERROR_LENGTH = 500  # characters


class Options(NamedTuple):
    """How to call the function, and how to take what it returns."""

    labels: bool = False  # whether it returns a label for each vertex
    bridges: bool = False  # whether it returns a list of bridges
    one_based: bool = False
    recursion_limit: int | None = None  # replaces any limit that the function sets


def message(status: str, body: bytes) -> bytes:
    return f"{status} {len(body)}\n".encode() + body


class _Channel:
    """The pipes to the gate. They leave the standard streams, which the function may use."""

    def __init__(self) -> None:
        self._requests = os.fdopen(os.dup(0), "rb")
        self._replies = os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)  # what the function prints goes to stderr, and cannot garble its answer

    def receive_graph(self) -> tuple[int, Edges] | None:
        """Wait for the next graph. Returns None once the gate has closed the pipe."""
        header = self._requests.readline()
        if not header:
            return None
        _, size = header.split()
        numbers = array("i", self._requests.read(int(size)))
        with _garbage_collection_paused():
            return numbers[0], list(zip(numbers[1::2], numbers[2::2], strict=True))

    def send(self, status: str, text: str) -> None:
        # What the function printed must arrive before the reply ends the run.
        sys.stdout.flush()
        sys.stderr.flush()
        self._replies.write(message(status, text.encode(errors="backslashreplace")))
        self._replies.flush()

    def send_error(self, status: str, preface: str, error: BaseException) -> None:
        if any(frame.filename != __file__ for frame in traceback.extract_tb(error.__traceback__)):
            traceback.print_exception(error, limit=-TRACEBACK_FRAMES)
        self.send(status, f"{preface} {type(error).__name__}: {error}"[:MAX_ERROR_LENGTH])


def serve(function: Function | str, options: Options) -> None:
    """Load the function if it is given by name, and call it on each graph that the gate sends."""
    channel = _Channel()
    faulthandler.enable()
    if options.recursion_limit:
        sys.setrecursionlimit(options.recursion_limit)
        vars(sys)["setrecursionlimit"] = lambda limit: None
    files = []
    if isinstance(function, str):
        name = function
        try:
            function = _load(name)
            files = _users_files(name)
        except BaseException as error:
            channel.send("unusable", f"{type(error).__name__}: {error}")
            return
    edges_first = _takes_edges_first(function)
    channel.send("ready", "\n".join(files))

    while graph := channel.receive_graph():
        n, edges = graph
        try:
            result = function(edges, n) if edges_first else function(n, edges)
            if inspect.isgenerator(result):  # its code has yet to run, and may crash
                result = list(result)
        except BaseException as error:
            channel.send_error("crash", "it raised", error)
        else:
            _send_answer(channel, result, n, options)
        result = None  # free it now, and not during the next call


def _send_answer(channel: _Channel, result: Returned, n: int, options: Options) -> None:
    if result is None:
        channel.send("malformed", "it returned None; return the answer, and do not print it")
        return
    try:
        with _garbage_collection_paused():
            channel.send("answer", _answer_text(result, n, options))
    except BaseException as error:
        channel.send_error("malformed", "its result is not an answer:", error)


def serve_in_fork(function: Function, options: Options, stack: int | None) -> None:
    """Serve in a fork of the gate's process, with a stack of `stack` bytes if that is given."""
    gc.freeze()  # the parent's objects are not ours to finalise
    # The parent's streams may be captured, as they are under pytest.
    sys.stdout = sys.stderr = os.fdopen(2, "w", errors="backslashreplace", closefd=False)
    if stack is None:
        serve(function, options)
        return
    threading.stack_size(stack)  # the main thread's stack cannot grow once it is laid out
    thread = threading.Thread(target=serve, args=(function, options))
    thread.start()
    thread.join()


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


def _users_files(name: str) -> list[str]:
    """The files of the loaded modules that are in the function's package, or are not installed."""
    package = name.split(":")[0].split(".")[0]
    not_the_users = (sys.prefix + os.sep, sys.base_prefix + os.sep, __file__)
    files = []
    for module_name, module in list(sys.modules.items()):
        file = getattr(module, "__file__", None)
        is_in_package = module_name.split(".")[0] == package
        if isinstance(file, str) and (is_in_package or not file.startswith(not_the_users)):
            files.append(file)
    return files


def _takes_edges_first(function: Function) -> bool:
    """Whether the function's second parameter is named `n`."""
    try:
        names = list(inspect.signature(function).parameters)
    except (ValueError, TypeError):  # an extension's function may have no signature
        return False
    return len(names) > 1 and names[1] == "n"


def _answer_text(result: Returned, n: int, options: Options) -> str:
    r"""Write the function's result as a command would print it. Raises if it has no such form.

    >>> _answer_text([{0, 1}, {2}], 3, Options())
    '2\n2 0 1\n1 2\n'
    >>> _answer_text([7, 7, 5], 3, Options(one_based=True))
    '2\n2 1 2\n1 3\n'
    >>> _answer_text({2: "b", 0: "a", 1: "a"}, 3, Options(labels=True))
    '1 1 0'
    """
    first_vertex = int(options.one_based)
    if options.bridges:
        return _lines_of(_edge_rows(result))
    if isinstance(result, Mapping) and any(isinstance(key, str) for key in result):  # JSON
        return json.dumps(result, default=lambda value: value.tolist())  # it may hold NumPy arrays
    partition, subgraph_edges = (result, None) if options.labels else _split_result(result)
    if isinstance(partition, Mapping):
        partition = _labels_in(partition, range(first_vertex, first_vertex + n))
    if options.labels:
        return " ".join(map(str, map(operator.index, partition)))
    components = _components_of(partition, first_vertex)
    rows = [[len(components)]]
    rows += [[len(members), *members] for members in map(list, components)]
    if subgraph_edges is not None:
        rows += _edge_rows(subgraph_edges)
    return _lines_of(rows)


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


def _edge_rows(edges: Returned) -> list[list[int]]:
    """The number of the edges, and then the two ends of each."""
    pairs = [[u, v] for u, v in edges]
    return [[len(pairs)], *pairs]


def _lines_of(rows: list[list[int]]) -> str:
    # JSON's encoder is the fastest way to write the numbers. It gives "[[1] [2 0 1]]".
    text = json.dumps(rows, separators=(" ", ":"), default=operator.index)
    return text[2:-2].replace("] [", "\n") + "\n"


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


@contextmanager
def _garbage_collection_paused() -> Iterator[None]:
    """Pause the collector for our reading and writing, whose time counts as the function's."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _main() -> None:
    """Run as `worker.py NAME FOLDER OPTIONS`, where the last is `Options` as a JSON list."""
    name, folder, options = sys.argv[1:]
    del sys.argv[1:]  # the user's module may parse its arguments when it is imported
    sys.path.insert(0, folder)
    serve(name, Options(*json.loads(options)))


if __name__ == "__main__":
    _main()
