"""Get a second opinion on an answer from the oracles, for `oracles=True` and `--oracles`.

An *oracle* is an independent method of judging an answer, such as max-flow or z3. The oracles
live in the package `oracles`, and share no code with the engine. Each reports a *finding*. If
they contradict each other or aux3ecc, something has a bug, and InternalError is raised.
"""

import logging
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from aux3ecc.bugs import internal_error
from aux3ecc.graph import Graph
from aux3ecc.results.base import OracleFinding, Result, certificate_of
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Subgraphs
from aux3ecc.support.array_types import VertexPairs, Vertices
from aux3ecc.support.limits import without_collections

if TYPE_CHECKING:
    from aux3ecc.support.oracles import verdict

log = logging.getLogger("aux3ecc")

SAMPLE_SECONDS = 10.0  # how long max-flow samples pairs in a graph that is too large to check whole
MAX_DETAIL = 1500  # how many characters of a disagreement between oracles go into the message

# The oracles' statuses in the words that users see. "sampled" and "skipped" stay as they are.
STATUS_WORDS = {
    "pass": "passed",
    "wrong-partition": "failed",
    "wrong-edges": "failed",
    "unknown": "gave up",
}


def cross_check_result(result: Result) -> None:
    """Run the oracles on aux3ecc's own result, and store their findings in `result.oracles`."""
    members, starts = result.vertices_by_component
    subgraph_edges = result.subgraph_edges if isinstance(result, Decomposition) else None
    result.oracles = run_oracles(result, members, starts.tolist(), subgraph_edges, is_right=True)


def cross_check_subgraphs(result: Subgraphs) -> None:
    """The same for maximal subgraphs, which only the oracle that tries every cut can judge."""
    from aux3ecc.support.oracles import cuts, verdict

    graph, (members, starts) = result.graph, result.vertices_by_component
    vertices = members.tolist()
    answer = verdict.Answer([vertices[start:stop] for start, stop in pairwise(starts.tolist())])
    result.oracles = _agreed(
        graph, cuts.judge_subgraphs(graph.n, graph.edges.tolist(), answer, result.k)
    )


def cross_check_cuts(
    graph: Graph, listed: Iterable[tuple[int, ...]], max_size: int
) -> tuple[OracleFinding, ...]:
    """Return the finding of that oracle about aux3ecc's own list of cuts."""
    from aux3ecc.support.oracles import cuts

    return _agreed(graph, cuts.judge_cuts(graph.n, graph.edges.tolist(), listed, max_size + 1))


def cross_check_new_edges(
    graph: Graph, added: VertexPairs, k: int, is_right: bool
) -> tuple[OracleFinding, ...]:
    """Return the finding of the oracle that tries every shorter list of new edges."""
    from aux3ecc.support.oracles import additions

    finding = additions.judge(graph.n, graph.edges.tolist(), added.tolist(), k)
    status = STATUS_WORDS.get(finding.status, finding.status)
    if status == ("failed" if is_right else "passed"):
        raise internal_error(graph, f"an oracle disagrees with aux3ecc: {finding}")
    return (OracleFinding("additions", status, finding.witness),)


def _agreed(graph: Graph, finding: "verdict.Finding") -> tuple[OracleFinding, ...]:
    status = STATUS_WORDS.get(finding.status, finding.status)
    if status == "failed":
        raise internal_error(graph, f"an oracle disagrees with aux3ecc: {finding.witness}")
    return (OracleFinding("cuts", status, finding.witness),)


def run_oracles(
    result: Result,
    members: Vertices,
    starts: Sequence[int],
    subgraph_edges: VertexPairs | None,
    is_right: bool | None,
) -> tuple[OracleFinding, ...]:
    """Return each oracle's finding about an answer, which may be anyone's.

    Parameters
    ----------
    result
        aux3ecc's own result. It supplies the graph, k, and the certificate if it has one.
    members, starts
        The answer to judge: its component c has the vertices `members[starts[c]:starts[c + 1]]`.
    subgraph_edges
        The edges of the answer's auxiliary subgraphs, or None if it is only a partition.
    is_right
        Whether aux3ecc holds the answer to be right. None lets the oracles find either.
    """
    from aux3ecc.support.oracles import panel, verdict  # NetworkX and z3 are slow to load.

    log.info("running the oracles")
    graph, vertices = result.graph, members.tolist()
    certificate = certificate_of(result) if result.certified else None
    with without_collections():
        components = [vertices[start:stop] for start, stop in pairwise(starts)]
        edges = None if subgraph_edges is None else subgraph_edges.tolist()
        answer = verdict.Answer(components, edges)
        try:
            findings = panel.judge(
                graph.n, graph.edges.tolist(), answer, certificate, result.k, SAMPLE_SECONDS
            )
        except panel.Disagreement as error:
            detail = str(error)[:MAX_DETAIL]
            raise internal_error(graph, f"the oracles disagree: {detail}") from None

    both_decided = is_right is not None and findings.status != "unknown"
    if both_decided and is_right != (findings.status == "pass"):
        raise internal_error(graph, f"the oracles disagree with aux3ecc: {findings.verdicts}")
    return tuple(
        OracleFinding(name, STATUS_WORDS.get(finding.status, finding.status), finding.witness)
        for name, finding in findings.verdicts.items()
    )
