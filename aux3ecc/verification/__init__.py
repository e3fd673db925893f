"""Decide whether a *claim*, which is someone's answer for a graph, is true.

A graph has exactly one true answer. So `verify` gets a certified result, called the *truth*, from
the engine or from a stored certificate, and compares the claim with it.

These modules decide, and the `Verdict` that they arrive at is defined in verdict.py:

    claims/, numbering.py    read the claim, and match its vertex names with the graph's
    comparison.py            compares it with the truth, with the help of cut_tree.py
    new_edges.py             judges a list of new edges, which is a claim of another kind
    lean.py                  on request, has the verified checker judge the truth's certificate too

The others only explain a rejection, so a bug in them cannot get a wrong claim accepted:

    explanations.py    gives the reason and its evidence
    mistakes.py        advises on a true partition in the wrong layout
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np

from aux3ecc.augmentation import Augmentation
from aux3ecc.engine import decompose_graph
from aux3ecc.engine.components import certified_result, checked_k, prove_cut_tree
from aux3ecc.engine.cross_check import run_oracles
from aux3ecc.errors import InputError
from aux3ecc.formats.source import Source
from aux3ecc.graph import Graph
from aux3ecc.inputs import as_graph
from aux3ecc.results import certificates
from aux3ecc.results.base import OracleFinding, Result, certificate_of
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.files import StrPath
from aux3ecc.support.oracles import components as checker
from aux3ecc.support.oracles import cut_tree as tree_checker
from aux3ecc.support.text import option
from aux3ecc.support.threads import mapper_for
from aux3ecc.verification import claims
from aux3ecc.verification.claims import Claim
from aux3ecc.verification.claims.exports import advice_on_union
from aux3ecc.verification.comparison import (
    compare,
    compare_bridges,
    require_claim_for_k,
    require_fit_for_bridges,
)
from aux3ecc.verification.mistakes import describe_mistakes, find_mistakes
from aux3ecc.verification.new_edges import lists_new_edges, verify_new_edges
from aux3ecc.verification.numbering import with_one_based_names
from aux3ecc.verification.verdict import Verdict

__all__ = ["Verdict", "verify"]


def verify(
    graph: Any,
    claim: Result | Augmentation | Iterable[Any] | Mapping[str, Any] | StrPath,
    *,
    k: int = 3,
    n: int | None = None,
    edges: Iterable[Any] | None = None,
    union: StrPath | None = None,
    certificate: StrPath | None = None,
    aux: bool = False,
    labels: bool = False,
    one_based: bool = False,
    oracles: bool = False,
    bridges: bool = False,
    added: bool = False,
    lean: bool = False,
) -> Verdict:
    """Check someone's answer for a graph, and prove it wrong if it is.

    Parameters
    ----------
    graph
        The graph, in any form that `decompose` takes.
    claim : iterable of components, Decomposition, Partition, DataFrame, dict or path
        The answer to check. A component is any iterable of vertex names, such as a set from
        `result.vertex_sets()`. A DataFrame has the columns `vertex` and `component`. A dict is a
        JSON result as `json.load` returns it. A path leads to such JSON, a CSV of that table, an
        answer in the text format, or a folder of pieces. Order never matters.
    k : {1, 2, 3, 4}, default 3
        Two vertices belong together when k edge-disjoint paths join them. For any k but 3, a claim
        is a partition without edges. A claim that states its own k must state this one. For k = 4,
        its cut tree is checked too.
    n : int, optional
        Makes the vertices 0..n-1, so that some can be isolated.
    edges : iterable of pairs, optional
        The subgraph edges, which are all edges of all auxiliary subgraphs. Give them beside a list
        of components or of labels. Self-loops among them are ignored.
    union : path, optional
        The file of `--to union`, which has the subgraph edges. The claim must then be its CSV.
    certificate : path, optional
        A certificate for `graph`, as `save_certificate` stores it. It is checked, and takes the
        place of the engine, unless the claim has a cut tree and the certificate proves none.
    aux : bool, default False
        Whether to reject a claim that lacks the subgraph edges. It needs k = 3.
    labels : bool, default False
        Whether the claim is one integer for each vertex, in the graph's order, where equal
        integers mean one component.
    one_based : bool, default False
        Whether the claim calls the vertices 1..N, for a graph with the vertices 0..N-1 or 1..N.
    oracles : bool, default False
        Whether the max-flow, cut, z3 and other oracles judge the claim too. Their findings are in
        `verdict.oracles`.
    bridges : bool, default False
        Whether the claim is a list of the graph's bridges: pairs of vertices, or the path of a file
        with their number and then their ends. It excludes the other forms of a claim, `aux` and
        `oracles`.
    added : bool, default False
        Whether the claim is a list of the fewest new edges that make the graph k-edge-connected:
        pairs of vertices, or a table of them. An `Augmentation`, its JSON and a table whose header
        names the two ends show that by themselves.
    lean : bool, default False
        Whether the checker that is proved sound in Lean judges the certificate too, be it stored
        or fresh. It needs `lake` on the path, and is built on first use. See docs/formal.md.

    Returns
    -------
    Verdict
        It is true if the claim holds. It says what was checked, and for a wrong claim it has a
        witness.

    Raises
    ------
    InputError
        If the graph, the claim or the certificate cannot be read, if the claim has an unknown key,
        or if it or the certificate is for another k. Also if neither the graph's file nor the claim
        shows whether the vertices start at 0 or 1. Then use `read(path, first_vertex=...)`.
        With `lean`, also if the verified checker cannot be built.
    InternalError
        If aux3ecc's own answer or witness fails its check, or the oracles or the verified checker
        disagree with it.

    See Also
    --------
    decompose, components

    Notes
    -----
    A `Decomposition` claims its partition, subgraph edges, bridges and cycles. A `Partition` claims
    its partition, and for k = 4 its cut tree. So with `aux=True` pass its `decomposition`. Either
    is checked like any other claim, whatever its `certified` says. It is matched with `graph` by
    vertex name, so it may have been made from another order of the vertices or edges.

    Examples
    --------
    >>> triangle = [("a", "b"), ("b", "c"), ("c", "a")]
    >>> print(verify(triangle, [["a"], ["b"], ["c"]], edges=[]))
    VERIFIED: partition, edges
    >>> print(verify(triangle, [["a", "b"], ["c"]]).witness)
    a and b are claimed together, but removing 2 edges separates them: a-b, c-a

    A result can be the claim. This one stops being true when the graph loses an edge.

    >>> import aux3ecc
    >>> result = aux3ecc.components(triangle, k=2)
    >>> bool(verify(triangle, result, k=2)), bool(verify(triangle[:2], result, k=2))
    (True, False)
    """
    graph, k = as_graph(graph, n), checked_k(k)
    if bridges:
        given = {"edges": edges is not None, "union": union is not None}
        require_fit_for_bridges(k, **given, aux=aux, labels=labels, oracles=oracles)
    _refuse_misplaced_options(k, aux, certificate, labels)
    graph = _named_as_in_claim(graph, labels, one_based)
    loaded_claim = claims.loaded(claim)
    if added or (not bridges and lists_new_edges(loaded_claim)):
        given = {"aux": aux, "labels": labels, "bridges": bridges, "edges": edges is not None}
        given |= {"union": union is not None, "certificate": certificate is not None}
        for name in filter(given.get, given):
            raise InputError(f"the claim is a list of new edges, so leave out {option(name)}")
        if graph.may_start_at_one:
            _ask_for_first_vertex(graph)
        return verify_new_edges(graph, loaded_claim, k, oracles, lean)
    if bridges:
        return _verify_bridges(graph, loaded_claim, k, certificate, lean)

    stored = None if certificate is None else _check(certificate, graph, k, lean)
    parsed = _read_claim(loaded_claim, graph, k, edges=edges, labels=labels, union=union)
    if isinstance(stored, Verdict):
        return replace(stored, covers=parsed.covers, k=k)
    # A claim that has a vertex 0 shows where the numbers start.
    if graph.may_start_at_one and 0 not in parsed.components.items:
        _ask_for_first_vertex(graph)

    truth = _truth_for(parsed, graph, k, stored)
    verdict = compare(truth, parsed, aux)
    if lean:
        verdict = _confirmed_in_lean(verdict, truth, stored)
    if verdict.fault == "partition" and not labels:
        advice = _advice_on_partition(loaded_claim, parsed, truth, one_based)
        verdict = replace(verdict, help=advice)
    if oracles:
        verdict = replace(verdict, oracles=_findings_of_oracles(truth, parsed, verdict))
    return verdict


def _refuse_misplaced_options(k: int, aux: bool, certificate: object, labels: object) -> None:
    if aux and k != 3:
        raise InputError(
            f"{option('aux', True)} is for k = 3; an answer for k = {k} has no subgraph edges"
        )
    if isinstance(certificate, bool):
        raise InputError(f"{option('certificate')} takes the path of a stored certificate")
    if isinstance(labels, np.ndarray):
        raise InputError(f"pass the labels as the claim, and add {option('labels', True)}")


def _named_as_in_claim(graph: Graph, labels: bool, one_based: bool) -> Graph:
    """The graph with the claim's names. Either option needs to know where its own numbers start."""
    if graph.may_start_at_one and (labels or one_based):
        _ask_for_first_vertex(graph)
    return with_one_based_names(graph) if one_based else graph


def _verify_bridges(
    graph: Graph, claim: object, k: int, certificate: StrPath | None, lean: bool
) -> Verdict:
    # A certificate for any k proves the bridges.
    stored = None if certificate is None else _check(certificate, graph, wanted_k=None, lean=lean)
    listed = claims.as_bridges(claim, graph)
    if isinstance(stored, Verdict):
        return replace(stored, covers=("bridges",), k=k)
    truth = stored or decompose_graph(graph)
    verdict = compare_bridges(truth.decomposition, listed)
    return _confirmed_in_lean(verdict, truth, stored) if lean else verdict


def _read_claim(
    claim: object, graph: Graph, k: int, *, edges: object, labels: bool, union: StrPath | None
) -> Claim:
    """Raise InputError, with any advice, if the claim is malformed or is for another k."""
    try:
        parsed = claims.as_claim(claim, graph, edges=edges, labels=labels, union=union)
        require_claim_for_k(parsed, k)
    except InputError as error:
        advice = "" if labels else _advice_on_layout(claim, graph, k)
        raise InputError(f"{error}; {advice}" if advice else str(error)) from None
    return parsed


def _truth_for(claim: Claim, graph: Graph, k: int, stored: Result | None) -> Result:
    """The stored result if it proves enough to judge the whole claim, and else the engine's."""
    has_tree = claim.cut_tree is not None
    # A certificate of version 1 proves only the partition.
    if stored and (not has_tree or certificates.claims_cut_tree(stored.arrays)):
        return stored
    return certified_result(graph, k, prove_tree=has_tree)


def _ask_for_first_vertex(graph: Graph) -> NoReturn:
    """No edge of this .in file has vertex 0 or N, so its isolated vertex may be either."""
    raise InputError(
        f"the graph's vertices may be 0..{graph.n - 1} or 1..{graph.n}, and its file does not show "
        f"which; read the graph with {option('first_vertex', 0)} or {option('first_vertex', 1)}"
    )


def _check(
    certificate: StrPath, graph: Graph, wanted_k: int | None, lean: bool
) -> Result | Verdict:
    """Return the result that a stored certificate proves, or the verdict that rejects it."""
    fields, k = certificates.load(certificate, graph, wanted_k)
    mapper = mapper_for(graph.n + len(graph.edges))
    if certificates.claims_cut_tree(fields):
        reason = tree_checker.find_error(graph.n, graph.edges, fields, mapper=mapper)
    else:
        reason = checker.find_error(graph.n, graph.edges, k, fields, mapper=mapper)
    said = ""
    if lean:
        from aux3ecc.verification.lean import confirm  # slow to import

        said = confirm(graph, k, fields, accepted=reason is None)
    if reason is not None:
        return Verdict("certificate", f"it proves nothing: {reason}", lean=said)
    decomposition = Decomposition(graph, fields, certified=True)
    return decomposition if k == 3 else Partition(decomposition, k, fields, True, prove_cut_tree)


def _confirmed_in_lean(verdict: Verdict, truth: Result, stored: Result | None) -> Verdict:
    """Add that the verified checker accepts the truth's certificate."""
    from aux3ecc.verification.lean import ACCEPTED, confirm  # slow to import

    if truth is not stored:  # A stored one was confirmed when it was checked.
        confirm(truth.graph, truth.k, certificate_of(truth), accepted=True)
    return replace(verdict, lean=ACCEPTED)


def _advice_on_partition(claim: object, parsed: Claim, truth: Result, one_based: bool) -> str:
    """Say what may have made a partition look wrong: its numbering, or else its layout."""
    if one_based and "0" in map(str, parsed.unknown_vertices):
        return f"it has a vertex 0: if it counts from 0, leave out {option('one_based', True)}"
    return _advice_on_layout(claim, truth.graph, truth.k, truth)


def _advice_on_layout(claim: object, graph: Graph, k: int, truth: Result | None = None) -> str:
    """Say what to change if the claim is a file with the true partition in another layout.

    Otherwise return "". If `truth` is not known yet, the engine is run, but only for a file.
    """
    if not isinstance(claim, Source):
        return ""
    mistakes = find_mistakes(truth or certified_result(graph, k), claim.raw)
    return describe_mistakes(mistakes) or advice_on_union(claim, graph)


def _findings_of_oracles(
    truth: Result, claim: Claim, verdict: Verdict
) -> tuple[OracleFinding, ...]:
    """Run the oracles on the claim. They raise InternalError if they contradict the verdict."""
    if verdict:
        must_pass = True
    elif verdict.fault == "partition":
        must_pass = False
    else:
        must_pass = None  # They see only the partition and one list of edges, which may be right.
    members, starts = claim.components.items, claim.components.starts.tolist()
    return run_oracles(truth, members, starts, claim.subgraph_edges, must_pass)
