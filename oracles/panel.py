"""Run every oracle on one answer, check that they agree, and combine their findings.

An *oracle* decides by a method of its own whether an answer is right. Each has a size limit, and
skips larger graphs. verdict.py defines answers and findings.

An oracle is *exact* if it rejects every wrong answer. Every oracle does so for the components. They
differ on the subgraph edges: an exact one computes the right edges and compares, while the others
only check that the claimed subgraphs have the right numbers of edge-disjoint paths, as wrong edges
sometimes do. No oracle may reject a right answer.

To add an oracle, write a module with a function `judge(n, edges, answer, k)`, and give it a line in
`ORACLES` below. `judge` then runs it, and tests/oracles/test_oracles.py tests it.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from . import cuts, flows, multipass, nadara, paths, sample
from .components import find_error
from .verdict import PASS, WRONG, Answer, Edges, Finding, compare

Certificate = Mapping[str, NDArray[Any]]  # the fields of a certificate, by name

MAX_EDGES_SHOWN = 200  # in the message of a Disagreement


class OracleModule(Protocol):
    def judge(self, n: int, edges: Edges, answer: Answer, k: int) -> Finding:
        """Judge the components, and then the edges if the answer has any.

        The answer may be malformed. Say "skipped" if the graph is too large, or k is unsupported.
        """


class Oracle(NamedTuple):
    module: OracleModule
    exact: bool  # whether it rejects every wrong list of subgraph edges


# In the order in which they run and are reported.
ORACLES = {
    "cuts": Oracle(cuts, exact=True),
    "z3": Oracle(paths, exact=False),
    "flows": Oracle(flows, exact=False),
    "multipass": Oracle(multipass, exact=True),
    "nadara": Oracle(nadara, exact=True),
}
# One more runs last. It is exact, and is not in the table because it needs the certificate too.
CERTIFICATE = "certificate"


class Disagreement(RuntimeError):
    """Two oracles contradict each other, so one of them has a bug."""


class Findings(NamedTuple):
    """What the oracles say together. It is true only if `status` is "pass".

    Attributes
    ----------
    status : str
        - "wrong-partition" or "wrong-edges" if an oracle rejected the answer.
        - Otherwise "unknown" if an oracle gave up, or if no exact oracle ran.
        - Otherwise "pass".
    witness : str
        The reason for any status but "pass".
    verdicts : dict of str to Finding
        The finding of each oracle by its name, including those that were skipped.
    """

    status: str
    witness: str
    verdicts: dict[str, Finding]

    def __bool__(self) -> bool:
        # As a plain tuple it would always be true, and `assert judge(...)` could not fail.
        return self.status == "pass"


def judge(
    n: int,
    edges: Edges,
    answer: Answer,
    certificate: Certificate | None = None,
    k: int = 3,
    sample_seconds: float = 0,
    *,
    z3: bool = True,
) -> Findings:
    """Have every oracle that can afford the graph judge an answer for it.

    Parameters
    ----------
    n : int
        The number of vertices. They are 0..n-1.
    edges : sequence of pairs of int
        The edges of the graph. Parallel edges and self-loops are allowed.
    answer : Answer
        The claimed components, and optionally the edges of their auxiliary subgraphs.
    certificate : mapping of str to ndarray, optional
        Anyone's certificate for this graph and k. It is checked, not trusted. With one, an answer
        can be judged however large the graph is.
    k : int, default 3
        Two vertices belong together when k edge-disjoint paths join them.
    sample_seconds : float, default 0
        If the graph is too large for the oracle "flows" to check all pairs of vertices, it checks
        random pairs for up to this long.
    z3 : bool, default True
        Whether to run the oracle "z3", which takes seconds on its largest graphs.

    Returns
    -------
    Findings
        The combined `status` and `witness`, and each oracle's finding in `verdicts`. It is true
        only if the answer passed.

    Raises
    ------
    ValueError
        If the answer has edges and k is not 3.
    Disagreement
        If two oracles contradict each other.

    Examples
    --------
    >>> findings = judge(2, [(0, 1), (0, 1)], Answer([[0, 1]]))
    >>> findings.status, findings.witness
    ('wrong-partition', 'the cut {0-1, 0-1} separates 0 from 1')
    >>> findings.verdicts["certificate"]
    Finding(status='skipped', witness='no certificate was given')
    >>> bool(judge(2, [(0, 1), (0, 1)], Answer([[0], [1]])))
    True
    """
    if k != 3 and answer.edges is not None:
        raise ValueError("only an answer for k = 3 has edges")

    findings = {}
    for name, oracle in ORACLES.items():
        if name == "z3" and not z3:
            findings[name] = Finding("skipped", "it was turned off with z3=False")
        else:
            findings[name] = oracle.module.judge(n, edges, answer, k)
    findings[CERTIFICATE] = by_certificate(n, edges, answer, certificate, k)

    rejections = [finding for finding in findings.values() if finding.status in WRONG]
    passed = [name for name, finding in findings.items() if finding.status == "pass"]
    proved_right = any(_is_exact(name, k) for name in passed)
    # This test comes before the check of random pairs below, which may meet a wrong edge before a
    # wrong component.
    conflict = _conflict_on_partition(rejections, any_passed=bool(passed))

    if sample_seconds and findings["flows"].status == "skipped":
        findings["flows"] = sample.judge(n, edges, answer, k, sample_seconds)
        if findings["flows"].status in WRONG:
            rejections.append(findings["flows"])

    if conflict or (proved_right and rejections):
        raise Disagreement(f"{findings}, on n = {n} and edges = {list(edges[:MAX_EDGES_SHOWN])}")
    status, witness = _deciding_finding(findings, rejections, proved_right)
    return Findings(status, witness, findings)


def _is_exact(name: str, k: int) -> bool:
    """Whether a pass from this oracle proves the whole answer right."""
    if k != 3:  # there are no subgraph edges, and every oracle is exact on the components
        return True
    return name == CERTIFICATE or ORACLES[name].exact


def _conflict_on_partition(rejections: list[Finding], any_passed: bool) -> bool:
    """Whether one oracle rejected the components and another accepted them.

    An oracle checks the components first, so "wrong-edges" accepts them just as "pass" does.
    """
    statuses = {finding.status for finding in rejections}
    accepted = any_passed or "wrong-edges" in statuses
    return accepted and "wrong-partition" in statuses


def _deciding_finding(
    findings: dict[str, Finding], rejections: list[Finding], proved_right: bool
) -> Finding:
    """Return the finding that speaks for all, given that they do not contradict each other."""
    if rejections:
        return rejections[0]
    for finding in findings.values():
        if finding.status == "unknown":
            return finding
    if proved_right:
        return PASS
    return Finding("unknown", "no exact oracle can afford this graph")


def by_certificate(
    n: int, edges: Edges, answer: Answer, certificate: Certificate | None, k: int = 3
) -> Finding:
    """The certificate oracle: check the certificate, and compare `answer` with what it proves.

    It is exact, and has no size limit. A faulty certificate says nothing about the answer, so the
    finding is then "unknown". docs/certificate.md and docs/four.md show why acceptance is a proof.
    """
    if certificate is None:
        return Finding("skipped", "no certificate was given")
    if reason := find_error(n, np.array(edges, np.int64).reshape(-1, 2), k, certificate):
        return Finding("unknown", f"the certificate proves nothing: {reason}")
    label = _proved_labels(certificate, k)
    components: dict[int, list[int]] = {}
    for v in range(n):
        components.setdefault(label[v], []).append(v)
    kept = [(u, v) for u, v in edges if label[u] == label[v]]
    truth = Answer(list(components.values()), kept + certificate["auxiliary_edges"].tolist())
    return compare(n, answer, truth)


def _proved_labels(certificate: Certificate, k: int) -> list[int]:
    """Return a number for each vertex's k-edge-connected component, from a checked certificate."""
    if k == 4:  # each vertex's node of the cut tree
        labels = certificate["nodes"]
    elif k == 3:
        labels = certificate["labels"]
    else:  # a component for a smaller k is a class of 3-edge-connected components
        labels = certificate["classes"][certificate["labels"]]
    return list(labels.tolist())
