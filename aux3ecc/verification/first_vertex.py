"""Give no verdict that rests on a guess about where a file's vertex numbers start.

A .in file states its number of vertices N, but not whether they are 0..N-1 or 1..N. If no edge has
vertex 0 or vertex N, then both *readings* fit, as they do here:

    3 1        read as 0..2, the vertices are 0 (isolated), 1 and 2
    1 2        read as 1..3, the vertices are 1, 2 and 3 (isolated)

The reader takes 0..N-1 and sets `Graph.may_start_at_one`. A claim for such a graph is then judged
under 1..N too, and gets a verdict only if the two agree.

The readings differ only in the isolated vertex, which is first and called 0 in one, and last and
called N in the other. So one certified result serves both, and only the claim is read again.
"""

from dataclasses import replace

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.results.base import Result
from aux3ecc.support.options import option
from aux3ecc.verification.claims import Claim, ClaimReader
from aux3ecc.verification.claims.claim import Groups
from aux3ecc.verification.comparison import compare, compare_bridges
from aux3ecc.verification.verdict import Verdict


def confirm_under_other_reading(
    verdict: Verdict, truth: Result, reader: ClaimReader, *, aux: bool, one_based: bool
) -> Verdict:
    """Return the verdict for 0..N-1, or raise InputError if the one for 1..N would differ."""
    uses_the_files_names = not reader.labels and not one_based
    if verdict and uses_the_files_names:
        return verdict  # A true claim then lists a vertex 0, which shows where the numbers start.

    other_verdict = compare(truth, _read_claim_as_one_to_n(reader, truth.graph), aux)
    return _agreed(verdict, other_verdict, truth.graph.n, one_based)


def confirm_bridges_under_other_reading(
    verdict: Verdict, truth: Result, reader: ClaimReader, *, one_based: bool
) -> Verdict:
    """The same, for a claim that is a list of bridges."""
    claim = reader.read_as_bridges(_named_one_to_n(truth.graph))
    return _agreed(verdict, compare_bridges(truth.decomposition, claim), truth.graph.n, one_based)


def _agreed(verdict: Verdict, other_verdict: Verdict, n: int, one_based: bool) -> Verdict:
    if bool(other_verdict) != bool(verdict):
        raise InputError(
            f"the verdict depends on whether the graph's vertices are 0..{n - 1} or 1..{n}, and "
            "its file does not show which; read the graph with "
            f"{option('first_vertex', 0)} or {option('first_vertex', 1)}"
        )
    if verdict.vertices and not verdict.help:
        return replace(verdict, help=_which_reading_the_witness_takes(n, one_based))
    return verdict


def _named_one_to_n(graph: Graph) -> Graph:
    """The graph with the vertex names 1..N, and its vertex numbers as they were.

    The vertices 1..N-1 are called by their numbers, and the isolated vertex N is number 0.
    """
    return replace(graph, _names=np.append(graph.n, np.arange(1, graph.n)))


def _read_claim_as_one_to_n(reader: ClaimReader, graph: Graph) -> Claim:
    claim = reader.read(_named_one_to_n(graph))
    if reader.labels:
        # Labels go by position and not by name. The one at position i is now that of vertex i + 1.
        positions, sizes = claim.components
        claim.components = Groups((positions + 1) % graph.n, sizes)
    return claim


def _which_reading_the_witness_takes(n: int, one_based: bool) -> str:
    text = (
        f"the claim is wrong whether the file's vertices are 0..{n - 1} or 1..{n} "
        f"(see {option('first_vertex')}). The witness takes them as 0..{n - 1}"
    )
    if one_based:
        text += f", and calls them 1..{n} as the claim does"
    return text
