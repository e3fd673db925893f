"""Find out whether a crash is a stack overflow, and what cures it.

The cure depends on the language. Native code needs a higher limit from the system. Java ignores
that limit, and has an option of its own. Python counts its frames, and sometimes needs both.

A cure is advised only if the program under test, the *target*, crashes without it and not with it.
"""

import os
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner, Failure
from aux3ecc.harness.running.scratch import scratch_folder
from aux3ecc.harness.running.stack import UNLIMITED, parse_stack_size
from aux3ecc.harness.running.targets import Target
from aux3ecc.harness.stages.runs import largest_that_fits
from aux3ecc.support.options import option

LARGE_STACK = "1G"  # tried before unlimited, under which endless recursion would take all memory
JAVA_STACK = "-Xss1g"
PYTHON_FRAMES_PER_VERTEX = 5
LEAST_RECURSION_LIMIT = 1_000_000

ROUNDS = 2  # a crash that comes and goes could look like a stack overflow in one round

_JAVA_ERROR = b"java.lang.StackOverflowError"

# Python runs a file of this name as it starts. This one also overrides the program's own limit.
_SITECUSTOMIZE = (
    "import sys\nsys.setrecursionlimit({})\nsys.setrecursionlimit = lambda limit: None\n"
)


def overflow_advice(examiner: Examiner, failure: Failure, rules: Rules) -> str | None:
    """Return the advice that cures this failure, if it is a stack overflow."""
    if not _may_be_overflow(failure):
        return None
    if _JAVA_ERROR in failure.output.stderr:
        return _java_advice(examiner, failure.graph)
    if b"RecursionError" in failure.output.stderr:
        return _python_advice(examiner, failure.graph, rules)
    return _native_advice(examiner, failure.graph)


def _may_be_overflow(failure: Failure) -> bool:
    """Java exits with 0 if the error ends a thread other than the first."""
    return failure.kind == "crash" or _JAVA_ERROR in failure.output.stderr


def _native_advice(examiner: Examiner, graph: Graph) -> str | None:
    target = examiner.runner.target
    if target.stack == UNLIMITED:
        return None
    advice = None
    # Advise the last size that works. That need not be unlimited, under which threads get little.
    for size in largest_stacks():
        outcome = _outcome_with(target._replace(stack=parse_stack_size(size)), examiner, graph)
        if not outcome:
            break
        advice = (
            f"it runs out of stack, and {outcome} this graph with more: add {option('stack', size)}"
        )
    return advice


def largest_stacks() -> list[str]:
    """The sizes of stack that are worth trying, in order."""
    try:
        parse_stack_size(LARGE_STACK)
    except InputError:  # the system allows less than that
        return [UNLIMITED]
    return [LARGE_STACK, UNLIMITED]


def _java_advice(examiner: Examiner, graph: Graph) -> str | None:
    """The variable has the effect of the option, and reaches a `java` within a script too."""
    target = examiner.runner.target
    if not target.command:
        return None
    options = f"{os.environ.get('JDK_JAVA_OPTIONS', '')} {JAVA_STACK}"
    command = [word for word in target.command if not word.startswith("-Xss")]
    changed = target._replace(command=("env", f"JDK_JAVA_OPTIONS={options}", *command))
    outcome = _outcome_with(changed, examiner, graph)
    if not outcome:
        return None
    return (
        f"it runs out of Java's stack, and {outcome} this graph with more: "
        f"start it as java {JAVA_STACK} (Java ignores {option('stack')})"
    )


def _python_advice(examiner: Examiner, graph: Graph, rules: Rules) -> str | None:
    """Recursion that passes through C code needs more of the system's stack as well.

    That shows only at a far greater depth than the first RecursionError. So the cure must also
    work on the longest path that the gate would send.
    """
    limit = max(LEAST_RECURSION_LIMIT, PYTHON_FRAMES_PER_VERTEX * rules.max_vertices)
    deepest = largest_that_fits(lambda n: shapes.repeated("aA", n), rules.max_vertices, rules)
    for changed, more_stack in _with_recursion_limit(examiner.runner.target, limit):
        outcome = _outcome_with(changed, examiner, graph)
        if outcome and not _crashes(changed, examiner, deepest or graph):
            advice = (
                f"it reaches Python's recursion limit, and {outcome} this graph with a higher one: "
                f"call sys.setrecursionlimit({limit:_}) in the program"
            )
            return f"{advice}, and add {option('stack', more_stack)}" if more_stack else advice
    return None


def _with_recursion_limit(target: Target, limit: int) -> Iterator[tuple[Target, str | None]]:
    """Yield the target with this limit, and then with more stack too, each with that size."""
    with scratch_folder() as folder:
        if target.command:
            Path(folder, "sitecustomize.py").write_text(_SITECUSTOMIZE.format(limit))
            path = os.pathsep.join(filter(None, [folder, os.environ.get("PYTHONPATH")]))
            target = target._replace(command=_with_python_path(target.command, folder, path))
        else:
            target = target._replace(recursion_limit=limit)
        yield target, None
        size = largest_stacks()[0]
        yield target._replace(stack=parse_stack_size(size)), size


def _with_python_path(command: tuple[str, ...], folder: str, path: str) -> tuple[str, ...]:
    """The command with PYTHONPATH set to `path`. If it sets its own, that gets `folder` too."""
    variable = "PYTHONPATH="
    words = [word.replace(variable, variable + folder + os.pathsep) for word in command]
    return ("env", variable + path, *words)


def _crashes(changed: Target, examiner: Examiner, graph: Graph) -> bool:
    with closing((other := examiner.with_target(changed)).runner):
        failure = other.examine(graph, examiner.time_limit)
    return failure is not None and failure.kind == "crash"


def _outcome_with(changed: Target, examiner: Examiner, graph: Graph) -> str | None:
    """Run the graph with the changed target and with the usual one, in turn.

    Returns a verb for what the changed one does, or None unless only the usual one crashes.
    """
    with_change = examiner.with_target(changed)
    with closing(with_change.runner):
        for _ in range(ROUNDS):
            with_change.runner.close()
            failure_with = with_change.examine(graph, examiner.time_limit)
            if failure_with and (failure_with.output.problem or _may_be_overflow(failure_with)):
                return None
            examiner.runner.close()
            failure_without = examiner.examine(graph)
            if failure_without is None or not _may_be_overflow(failure_without):
                return None
    return "does not crash on" if failure_with else "passes"
