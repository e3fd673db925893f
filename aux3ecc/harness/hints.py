"""The `help:` line of a failure: facts about its graphs and its output that point to a cause.

Many failures are no fault in the algorithm of the target, the program under test. It may number its
vertices from 1, exclude self-loops, or need more stack. A hint rests on a few runs, so it says
what was seen, and promises no pass. None suggests smaller graphs or more time, which would only
hide a fault.
"""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import with_vertex
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.judge import Failure, Judge, true_result
from aux3ecc.harness.limits import UNLIMITED, stack_size
from aux3ecc.harness.options import Options
from aux3ecc.harness.runner import FILL_VARIABLE, NO_FILL
from aux3ecc.harness.shrinker import SMALL, is_small
from aux3ecc.support.text import option
from aux3ecc.verification.mistakes import Mistake, describe_mistakes, find_mistakes

LARGE_STACK = "1G"  # and not unlimited, under which endless recursion would take all memory
STACK_RUNS = 3  # with more stack and without, since a crash may be a matter of chance
# A run for a hint is given up after this share of the time limit, since a misread input may hang.
SHARE_OF_LIMIT = 0.05
TELLING_EDGES = 8  # that a graph needs for its output to show a layout; a tiny one fits many
# A program that excludes some graphs fails on one with at most this many vertices and edges. If
# more are needed, an assumption would only hide a fault.
EXCLUDED_SIZE = 4

# Each assumption, and what a graph that breaks it has. The mildest come first.
RULED_OUT_BY = {
    "nonempty": "no edge",
    "loopless": "a self-loop",
    "connected": "several connected components",
    "simple": "parallel edges",
    "bridgeless": "a bridge",
}
# The options that change the protocol, and what a target that needs one does.
PROTOCOLS = {
    "bridges": "gives a list of bridges",
    "one_based": "numbers the vertices from 1",
    "batch": "reads the number of graphs first",
}


def stack_hint(failure: Failure, options: Options) -> str:
    """The hint for a crash that more stack cures, or else ""."""
    if failure.kind != "crash" or options.stack == UNLIMITED:
        return ""
    try:
        size, stack = LARGE_STACK, stack_size(LARGE_STACK)
    except InputError:  # the system allows less than that
        size, stack = UNLIMITED, stack_size(UNLIMITED)
    with_more = (_crashes(failure, replace(options, stack=stack)) for _ in range(STACK_RUNS))
    if any(with_more) or not all(_crashes(failure, options) for _ in range(STACK_RUNS)):
        return ""
    return f"it crashes on this graph, and does not with more stack: add {option('stack', size)}"


def _crashes(failure: Failure, options: Options) -> bool:
    with Judge(options, failure.fill) as judge:
        again = judge.examine(failure.graphs, options.time_limit)
    return again is not None and again.output.problem is not None


def hint_for(shrunk: Failure, original: Failure, options: Options) -> str:
    """The hint for a failure that repeats, or "". `original` is as the gate met it."""
    if shrunk.kind == "timeout" and not shrunk.hit_time_limit:
        return ""  # it looks quadratic, which its witness says
    if hint := _recursion_hint(shrunk) or _fill_hint(shrunk, options):
        return hint
    *earlier, graph = shrunk.graphs
    if earlier and _passes([graph], shrunk, options):
        return "it passes the last graph by itself: suspect state that the others leave behind"
    if earlier or not is_small(graph):
        return ""  # a program that misreads or excludes graphs fails on a small one
    return (
        _protocol_hint(original, options)
        or _layout_hint(original, options)
        or _assumption_hint(shrunk, options)
    )


def _passes(graphs: list[Graph], like: Failure, options: Options, fill: str | None = None) -> bool:
    """Whether the target passes the graphs soon, under the options and with the failure's fill."""
    limit = SHARE_OF_LIMIT * options.time_limit
    if like.kind != "timeout":
        limit = min(limit + 2 * like.output.seconds, options.time_limit)
    with Judge(options, fill or like.fill) as judge:
        return judge.examine(graphs, limit) is None


def _recursion_hint(failure: Failure) -> str:
    if is_small(failure.graphs[-1]):
        return ""  # no limit is that low, so the recursion is endless
    if b"RecursionError" in failure.output.stderr:
        return (
            "it reaches Python's recursion limit, and a search may be as deep as the graph is "
            "large: call sys.setrecursionlimit, or search without recursion"
        )
    if b"java.lang.StackOverflowError" in failure.output.stderr:
        return "it runs out of Java's own stack: start it as java -Xss1g"
    return ""


def _fill_hint(failure: Failure, options: Options) -> str:
    if failure.fill == NO_FILL or not _passes(failure.graphs, failure, options, NO_FILL):
        return ""
    return (
        f"it fails here with {FILL_VARIABLE}={failure.fill}, which overwrites new and freed "
        "memory, and passes without: suspect memory that is read before it is set, or once freed"
    )


def _protocol_hint(failure: Failure, options: Options) -> str:
    graph = failure.graphs[-1]
    if failure.kind == "wrong-edges" or not TELLING_EDGES <= len(graph.edges) <= SMALL:
        return ""
    for keyword, symptom in PROTOCOLS.items():
        if failure.output.problem and keyword == "bridges":
            continue  # only a misread input can explain a crash or a hang
        change: dict[str, Any] = {keyword: True, "aux": False}
        with suppress(InputError):  # the options may conflict
            changed = replace(options, **change)
            if changed.protocol != options.protocol and _passes([graph], failure, changed):
                return f"perhaps it {symptom}: it passes one graph with {option(keyword, True)}"
    return ""


def _layout_hint(failure: Failure, options: Options) -> str:
    """Say what to change if the output has the true components in another layout."""
    graph = options.protocol.named(failure.graphs[-1])
    if options.labels or options.bridges or len(graph.edges) < TELLING_EDGES:
        return ""
    mistakes = find_mistakes(true_result(graph, options.rules.k), failure.output.stdout)
    # The usual advice, `one_based`, numbers the input from 1 too, and has been tried.
    return describe_mistakes(
        mistakes, {Mistake.ONE_BASED: "it reads them from 0, so print them so too"}
    )


def _assumption_hint(failure: Failure, options: Options) -> str:
    """Name what the graph has that a program may exclude, unless it fails without that too."""
    [graph] = failure.graphs
    if max(graph.n, len(graph.edges)) > EXCLUDED_SIZE:
        return ""
    for word, trait in RULED_OUT_BY.items():
        if Rules(frozenset({word})).allows(graph):
            continue
        rules = replace(options.rules, assume=options.assume | {word})
        without = rules.repaired(with_vertex(graph, [0]) if word == "nonempty" else graph)
        if rules.fits(without) and _passes([without], failure, options):
            assume = option("assume", ",".join(sorted(rules.assume)))
            return f"this graph has {trait}; if your program excludes those, add {assume}"
    return ""
