"""Report a bug in aux3ecc itself: raise InternalError, and save the graph that shows it."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from aux3ecc.errors import InputError, InternalError
from aux3ecc.graph import Graph


def internal_error(graph: Graph, cause: str) -> InternalError:
    """Save the graph to a temporary file, and return an error that gives the cause and the file."""
    import tempfile  # It is rarely needed, and at the top it would slow the start of every command.

    try:
        with tempfile.NamedTemporaryFile(prefix="aux3ecc-bug-", suffix=".in", delete=False) as file:
            np.savetxt(file, graph.edges, "%d", header=f"{graph.n} {len(graph.edges)}", comments="")
        saved = f"the input is saved as {file.name}"
    except OSError as error:
        saved = f"the input could not be saved ({error})"
    return InternalError(f"{cause}. This is a bug in aux3ecc. Please report it; {saved}")


@contextmanager
def as_internal_error(graph: Graph, step: str) -> Iterator[None]:
    """Turn an exception in this block into a bug report, since no valid graph should cause one.

    `step` names the block in the message, as in "the search failed". An InputError or a
    MemoryError is no bug, and passes unchanged.
    """
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise internal_error(graph, f"{step} failed ({type(error).__name__}: {error})") from error
