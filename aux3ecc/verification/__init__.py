"""Judge a claim. The answer is unique, so the claim is compared with a certified result."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from aux3ecc import certificates, engine
from aux3ecc.errors import InputError
from aux3ecc.formats.source import Options, load
from aux3ecc.graph import as_graph
from aux3ecc.judges import certificate as checker
from aux3ecc.result import Decomposition
from aux3ecc.support.files import StrPath
from aux3ecc.verification.claims import from_document, from_lists, read_claim
from aux3ecc.verification.comparison import compare
from aux3ecc.verification.verdict import Verdict

__all__ = ["Verdict", "verify"]


def verify(
    graph: Any,
    claim: Any,
    n: int | None = None,
    *,
    edges: Iterable[Any] | None = None,
    certificate: StrPath | None = None,
) -> Verdict:
    """Check someone's answer for a graph, and prove it wrong if it is.

    Parameters
    ----------
    graph, n
        As for `decompose`.
    claim : list of components, dict or path
        Lists of vertices, a decomposition JSON as loaded, or a file with that or an answer.
    edges : pairs, optional
        With a list of components: all edges of all auxiliary subgraphs.
    certificate : path, optional
        A stored certificate for `graph`. The checker alone is run on it, and not the engine.

    Raises
    ------
    InputError
        If the graph, the claim or the certificate cannot be read.

    Examples
    --------
    >>> triangle = [("a", "b"), ("b", "c"), ("c", "a")]
    >>> bool(verify(triangle, [["a"], ["b"], ["c"]], edges=[]))
    True
    >>> print(verify(triangle, [["a", "b"], ["c"]]).witness)
    a and b are claimed together, but removing 2 edges separates them: a-b, c-a
    """
    graph = as_graph(graph, n)
    if not isinstance(claim, str | os.PathLike | Mapping):
        claim = from_lists(claim, edges, graph)
    elif edges is not None:
        raise InputError("edges goes with a list of components; this claim holds its own")
    elif isinstance(claim, Mapping):
        claim = from_document(claim, graph)
    else:
        claim = read_claim(load(claim, Options()), graph)
    if certificate is None:
        return compare(engine.solve(graph), claim)
    arrays = certificates.load(certificate, graph)
    if reason := checker.flaw(graph.n, graph.edges, arrays):
        return Verdict("certificate", f"it proves nothing: {reason}", covers=claim.covers)
    return compare(Decomposition(graph, arrays, certified=True), claim)
