"""Decide whether a *claim*, which is someone's answer for a graph, is true.

A graph has exactly one true answer. So `verify` gets a certified result, called the *truth*, from
the engine or from a stored certificate, and compares the claim with it.

These modules decide, and the `Verdict` that they arrive at is defined in verdict.py:

    claims/, numbering.py    read the claim, and match its vertex names with the graph's
    comparison.py            compares it with the truth, with the help of cut_tree.py
    first_vertex.py          withholds a verdict that depends on where a file's numbers start

The others only explain a rejection, so a bug in them cannot get a wrong claim accepted:

    explanations.py    gives the reason and its evidence
    mistakes.py        advises on a true partition in the wrong layout
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from aux3ecc.engine import decompose_graph
from aux3ecc.engine.components import certified_result, checked_k
from aux3ecc.engine.cross_check import run_oracles
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph, as_graph
from aux3ecc.results import certificates
from aux3ecc.results.base import OracleFinding, Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.array_types import Certificate
from aux3ecc.support.files import StrPath
from aux3ecc.support.options import option
from aux3ecc.support.oracles import components as checker
from aux3ecc.support.oracles import cut_tree as tree_checker
from aux3ecc.support.threads import mapper_for
from aux3ecc.verification.claims import Claim, ClaimReader
from aux3ecc.verification.claims.bridges import require_fit_for_bridges
from aux3ecc.verification.comparison import compare, compare_bridges, require_claim_for_k
from aux3ecc.verification.first_vertex import (
    confirm_bridges_under_other_reading,
    confirm_under_other_reading,
)
from aux3ecc.verification.mistakes import describe_mistakes, find_mistakes
from aux3ecc.verification.numbering import with_one_based_names
from aux3ecc.verification.verdict import Verdict

__all__ = ["Verdict", "verify"]


def verify(
    graph: Any,
    claim: Result | Iterable[Any] | Mapping[str, Any] | StrPath,
    n: int | None = None,
    *,
    edges: Iterable[Any] | None = None,
    certificate: StrPath | None = None,
    k: int = 3,
    aux: bool = False,
    labels: bool = False,
    one_based: bool = False,
    oracles: bool = False,
    bridges: bool = False,
) -> Verdict:
    """Check someone's answer for a graph, and prove it wrong if it is.

    Parameters
    ----------
    graph : pairs, (m, 2) array, NetworkX Graph or MultiGraph, SciPy sparse matrix, or Graph
        The graph, in any form that `decompose` takes.
    claim : iterable of components, Decomposition, Partition, dict or path
        The answer to check. A component is any iterable of vertex names, such as a set from
        `result.vertex_sets()`. A dict is a JSON result as `json.load` returns it. A path leads to
        a file with such JSON, or with an answer in the text format. Order never matters.
    n : int, optional
        Makes the vertices 0..n-1, so that some can be isolated. Note that the third positional
        argument is `n`, and not `k`.
    edges : iterable of pairs, optional
        The subgraph edges, which are all edges of all auxiliary subgraphs. Give them beside a list
        of components or of labels. Self-loops among them are ignored.
    certificate : path, optional
        A certificate for `graph`, as `save_certificate` stores it. It is checked, and takes the
        place of the engine.
    k : {1, 2, 3, 4}, default 3
        Two vertices belong together when k edge-disjoint paths join them. For any k but 3, a claim
        is a partition without edges. A claim that states its own k must state this one. For k = 4,
        its cut tree is checked too.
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
        with their number and then their ends. It excludes `edges`, `aux`, `labels` and `oracles`.

    Returns
    -------
    Verdict
        It is true if the claim holds. It says what was checked and what was not, and for a wrong
        claim it has a witness.

    Raises
    ------
    InputError
        If the graph, the claim or the certificate cannot be read, or if the claim or the
        certificate is for another k. Also if the graph's file does not show whether its vertices
        start at 0 or 1, and the verdict depends on that. Then say which, with
        `read(path, first_vertex=...)`.
    InternalError
        If aux3ecc's own answer or witness fails its check, or the oracles disagree with it.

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
        require_fit_for_bridges(k, edges=edges is not None, aux=aux, labels=labels, oracles=oracles)
    if aux and k != 3:
        raise InputError(
            f"{option('aux', True)} is for k = 3; an answer for k = {k} has no subgraph edges"
        )
    _refuse_misplaced_values(certificate, labels)
    if one_based:
        graph = with_one_based_names(graph)
    reader = ClaimReader(claim, edges, labels, k)
    if graph.may_start_at_one:
        reader.allow_rereading()

    stored_truth = None
    if certificate is not None:
        # A certificate for any k proves the bridges.
        fields, stored_k = certificates.load(certificate, graph, None if bridges else k)
        mapper = mapper_for(graph.n + len(graph.edges))
        if certificates.claims_cut_tree(fields):
            reason = tree_checker.find_error(graph.n, graph.edges, fields, mapper=mapper)
        else:
            reason = checker.find_error(graph.n, graph.edges, stored_k, fields, mapper=mapper)
            reader.with_cut_tree = False  # This certificate cannot vouch for one.
        if reason is not None:
            covers = ("bridges",) if bridges else reader.read(graph).covers
            return Verdict("certificate", f"it proves nothing: {reason}", covers=covers, k=k)
        stored_truth = _result_proved_by(fields, graph, stored_k)

    if bridges:
        return _verify_bridges(reader, graph, stored_truth, one_based)
    return _verify_components(
        reader, graph, k, stored_truth, aux=aux, one_based=one_based, oracles=oracles
    )


def _verify_components(
    reader: ClaimReader,
    graph: Graph,
    k: int,
    stored_truth: Result | None,
    *,
    aux: bool,
    one_based: bool,
    oracles: bool,
) -> Verdict:
    """Compare the claim with the stored truth, or else with the engine's, and add any advice."""
    parsed_claim = _read_or_refuse(reader, graph, k, stored_truth)
    has_cut_tree = parsed_claim.cut_tree is not None
    truth = stored_truth or certified_result(graph, k, prove_tree=has_cut_tree)
    verdict = compare(truth, parsed_claim, aux)

    if verdict and k == 4 and not reader.with_cut_tree and "cut_tree" in verdict.unread:
        verdict = replace(verdict, help=_older_certificate_advice())
    if verdict.fault == "partition":
        advice = _advice_on_layout(reader, graph, k, truth)
        if one_based and "0" in map(str, parsed_claim.unknown_vertices):
            advice = (
                f"it has a vertex 0: if it counts from 0, leave out {option('one_based', True)}"
            )
        verdict = replace(verdict, help=advice)
    if graph.may_start_at_one:
        verdict = confirm_under_other_reading(verdict, truth, reader, aux=aux, one_based=one_based)
    if oracles:
        verdict = replace(verdict, oracles=_findings_of_oracles(truth, parsed_claim, verdict))
    return verdict


def _older_certificate_advice() -> str:
    return (
        f"this certificate has the format {certificates.FORMAT_FOR_OTHER_K}, which proves the "
        "partition, and not that a cut tree has every cut; to check the tree too, store a new "
        f"certificate, or leave out {option('certificate')}"
    )


def _verify_bridges(
    reader: ClaimReader, graph: Graph, stored_truth: Result | None, one_based: bool
) -> Verdict:
    claim = reader.read_as_bridges(graph)
    truth = stored_truth or decompose_graph(graph)
    verdict = compare_bridges(truth.decomposition, claim)
    if graph.may_start_at_one:
        return confirm_bridges_under_other_reading(verdict, truth, reader, one_based=one_based)
    return verdict


def _refuse_misplaced_values(certificate: object, labels: object) -> None:
    """Raise InputError for a switch in place of the certificate, or data in place of a switch."""
    if isinstance(certificate, bool):
        raise InputError(
            f"{option('certificate')} takes the path of a stored certificate; "
            "without one, the true answer is computed and certified anyway"
        )
    if isinstance(labels, np.ndarray):
        raise InputError(f"pass the labels as the claim, and add {option('labels', True)}")


def _result_proved_by(fields: Certificate, graph: Graph, k: int) -> Result:
    """Return the result in a certificate that the checker has accepted."""
    decomposition = Decomposition(graph, fields, certified=True)
    return decomposition if k == 3 else Partition(decomposition, k, fields, certified=True)


def _read_or_refuse(reader: ClaimReader, graph: Graph, k: int, truth: Result | None) -> Claim:
    """Return the claim, or raise InputError if it is malformed or is for another k."""
    try:
        claim = reader.read(graph)
        require_claim_for_k(claim, k)
    except InputError as error:
        advice = _advice_on_layout(reader, graph, k, truth)
        if advice:
            raise InputError(f"{error}; {advice}") from None
        raise
    return claim


def _advice_on_layout(reader: ClaimReader, graph: Graph, k: int, truth: Result | None) -> str:
    """Say what to change if the claim is a file with the true partition in another layout.

    Otherwise return "". If `truth` is not known yet, the engine is run, but only for such a file.
    """
    if reader.source is None or reader.labels:
        return ""
    mistakes = find_mistakes(truth or certified_result(graph, k), reader.source.raw)
    return describe_mistakes(mistakes)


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
