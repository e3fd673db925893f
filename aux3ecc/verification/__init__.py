"""Judge a claim. The answer is unique, so the claim is compared with a certified result."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from aux3ecc import certificates
from aux3ecc.engine.hearing import hear
from aux3ecc.engine.levels import checked_k, truth_of
from aux3ecc.errors import InputError
from aux3ecc.formats.source import Options, load
from aux3ecc.graph import as_graph
from aux3ecc.judges import components as checker
from aux3ecc.partition import Partition
from aux3ecc.result import Decomposition
from aux3ecc.support.files import StrPath
from aux3ecc.verification.claims import from_document, from_labels, from_lists, read_claim
from aux3ecc.verification.comparison import compare
from aux3ecc.verification.mistakes import mistake
from aux3ecc.verification.numbering import from_one
from aux3ecc.verification.verdict import Verdict

__all__ = ["Verdict", "verify"]


def verify(
    graph: Any,
    claim: Any,
    n: int | None = None,
    *,
    edges: Iterable[Any] | None = None,
    certificate: StrPath | None = None,
    k: int = 3,
    aux: bool = False,
    labels: bool = False,
    one_based: bool = False,
    oracles: bool = False,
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
    k : int
        From 1 to 4. For any but 3, an answer is a partition without edges.
    aux : bool
        Whether to reject a claim that lacks the subgraph edges.
    labels : bool
        Whether the claim is one integer for each vertex, equal within a component.
    one_based : bool
        Whether the claim calls the vertices 1..N.
    oracles : bool
        Whether the max-flow, cut, z3 and other oracles judge it too; see `verdict.oracles`.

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
    graph, source, k = as_graph(graph, n), None, checked_k(k)
    if aux and k != 3:
        raise InputError("--aux is for k = 3; other answers have no edges")
    graph = from_one(graph) if one_based else graph
    if edges is not None and isinstance(claim, str | os.PathLike | Mapping):
        raise InputError("edges goes with a list of components; this claim holds its own")
    if isinstance(claim, str | os.PathLike):
        source = load(claim, Options())
    elif labels:
        claim = from_labels(claim, graph, edges)
    elif isinstance(claim, Mapping):
        claim = from_document(claim, graph)
    else:
        claim = from_lists(claim, edges, graph)

    if certificate is None:
        truth = truth_of(graph, k)
    else:
        arrays = certificates.load(certificate, graph, k)
        if reason := checker.flaw(graph.n, graph.edges, k, arrays):
            covers = (claim if source is None else read_claim(source, graph, labels)).covers
            return Verdict("certificate", f"it proves nothing: {reason}", covers=covers)
        base = Decomposition(graph, arrays, certified=True)
        truth = base if k == 3 else Partition(base, k, arrays, certified=True)

    try:
        claim = claim if source is None else read_claim(source, graph, labels)
        verdict = compare(truth, claim, aux)
    except InputError as error:
        help = None if labels or source is None else mistake(truth, source.raw)
        raise InputError(f"{error}; {help}") if help else error from None
    if verdict.fault == "partition" and source and not labels:
        verdict = replace(verdict, help=mistake(truth, source.raw) or "")
    if oracles:
        members, sizes = claim.components
        # The oracles see the partition and the edges, and a claim can be wrong in other parts.
        right = True if verdict else False if verdict.fault == "partition" else None
        starts = [0, *np.cumsum(sizes).tolist()]
        opinions = hear(truth, members, starts, claim.subgraph_edges, right)
        verdict = replace(verdict, oracles=opinions)
    return verdict
