"""Judge a target's answers by the oracles, so that the verdict does not rest on the engine.

An *examiner* runs the target, the program under test, on one graph and judges its *claim*, the
answer that it gives. The gate's examiner compares the claim with the engine's certified result. The
one here first has it judged by every oracle in oracles/ that can afford the graph.
"""

from dataclasses import dataclass, field
from hashlib import sha256
from itertools import pairwise

import numpy as np

from aux3ecc import InternalError
from aux3ecc.engine import components
from aux3ecc.engine.four import prover, split_at_three_cuts
from aux3ecc.engine.three.prover import prove
from aux3ecc.engine.three.search import read_answer, search
from aux3ecc.graph import Graph
from aux3ecc.harness.running.examiner import Examiner
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition
from aux3ecc.support.array_types import Certificate
from aux3ecc.support.garbage import without_collections
from aux3ecc.verification.claims import Claim
from aux3ecc.verification.comparison import compare
from oracles import panel
from oracles.verdict import Answer

# Up to this many vertices and edges, z3 takes milliseconds. Larger graphs take up to seconds.
QUICK_Z3_SIZE = (7, 14)


@dataclass
class OracleExaminer(Examiner):
    """An examiner that runs the oracles on each claim.

    Its `counts` gain a key for each oracle and finding, such as "z3 pass" or "cuts skipped".
    """

    answer: Answer | None = None  # the latest claim, in the form that the oracles take
    # Digests of what the oracles have passed. Examiners may share this set, so that the same answer
    # for the same graph is judged only once.
    passed: set[bytes] = field(default_factory=set)
    z3_size: tuple[int, int] = QUICK_Z3_SIZE  # the most vertices and edges that z3 is given

    def check(self, graph: Graph, claim: Claim) -> tuple[str, str] | None:
        """Return the kind of failure and its witness, or None if the claim is right."""
        if claim.unknown_vertices:  # the oracles cannot be told about vertices that the graph lacks
            return super().check(graph, claim)
        answer = self.answer = _as_answer(claim)
        edges = graph.edges.tolist()
        use_z3 = self._is_small_enough_for_z3(graph)
        digest = sha256(repr((self.k, use_z3, graph.n, edges, answer)).encode()).digest()
        if digest in self.passed:
            return super().check(graph, claim)

        certificate = _unchecked_certificate(graph, self.k)
        with without_collections():
            findings = panel.judge(graph.n, edges, answer, certificate, self.k, z3=use_z3)
        for oracle, finding in findings.verdicts.items():
            self.counts[f"{oracle} {finding.status}"] += 1
        if findings.status != "pass":
            return findings.status, findings.witness
        self.passed.add(digest)

        # A claim can hold more than the oracles see, such as bridges, so it must also pass the
        # gate's comparison. A certificate that was just accepted spares solving the graph again.
        is_proved = findings.verdicts["certificate"].status == "pass"
        if is_proved and compare(_proved_result(graph, certificate, self.k), claim, self.aux):
            return None
        return super().check(graph, claim)

    def _is_small_enough_for_z3(self, graph: Graph) -> bool:
        max_vertices, max_edges = self.z3_size
        return graph.n <= max_vertices and len(graph.edges) <= max_edges


def _as_answer(claim: Claim) -> Answer:
    """The claim in plain lists."""
    members = claim.components.items.tolist()
    offsets = [0, *np.cumsum(claim.components.sizes).tolist()]
    edges = claim.subgraph_edges
    return Answer(
        [members[start:stop] for start, stop in pairwise(offsets)],
        None if edges is None else edges.tolist(),
    )


def _unchecked_certificate(graph: Graph, k: int) -> Certificate:
    """The engine's certificate for the graph, or an empty one if the engine fails.

    The oracle `certificate` finds out whether it proves anything.
    """
    try:
        tree = search(graph)
        arrays = read_answer(graph, tree) | prove(graph.edges, tree, seed=0)
        decomposition = Decomposition(graph, arrays, certified=False)
        if k == 4:
            return arrays | split_at_three_cuts(decomposition, tree.dfs - 1, 0, prover.prove)
        return arrays | components.merge_along_cactus(decomposition, k)
    except (IndexError, ValueError, InternalError):
        return {}


def _proved_result(graph: Graph, certificate: Certificate, k: int) -> Result:
    """The result that a certificate proves. The checker must have accepted it."""
    decomposition = Decomposition(graph, certificate, certified=True)
    if k == 3:
        return decomposition
    return Partition(decomposition, k, certificate, certified=True)
