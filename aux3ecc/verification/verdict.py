"""The verdict that `verify` gives on a claim, and how it is printed."""

from collections.abc import Hashable
from dataclasses import dataclass

from aux3ecc.results.base import OracleFinding
from aux3ecc.support.text import printable


@dataclass(frozen=True)
class Verdict:
    """What `aux3ecc.verify` returns. It is true if the claim holds, and false if it was rejected.

    Printing it gives the report of the command `aux3ecc verify`. A true verdict vouches for what
    `covers` lists, and for nothing in `unread`.

    Attributes
    ----------
    fault : str or None
        None if the claim holds. Otherwise the first thing that was found wrong: "partition",
        "edges", "bridges", "cycles", "mader" or "cut_tree". It is "certificate" if the stored
        certificate proves nothing, and then the claim was not judged. For a list of new edges it is
        "new edges" if a cut remains, "number of edges" if fewer do, or "deficient_sets".
    witness : str
        Why the claim was rejected, with evidence that can be checked against the graph.
    vertices : tuple
        The names of the vertices that the witness is about, if any.
    cut : tuple of int
        The cut that the witness shows, if any, as ids of input edges. An edge's id is its position
        in the input, and new edges follow those.
    paths : tuple of tuple of int
        The k edge-disjoint paths that the witness shows, if any, as ids of input edges.
    covers : tuple of str
        What the claim states: "partition", and any of "edges", "bridges", "cycles", "cut_tree",
        and "mader" or "mader in some components". With `bridges=True` it is "bridges" alone.
        A list of new edges states "new edges", "least size" and perhaps "deficient_sets".
    unread : tuple of str
        What came with the claim and is no part of it: the key "metadata" of JSON, or the further
        attributes of a result.
    help : str
        Advice that goes with some rejections, such as what to change if the claim is the true
        partition in another layout.
    k : int
        The k for which the claim was judged. For a list of bridges it is 2.
    oracles : tuple
        With `oracles=True`, each oracle's finding. It has `oracle`, `status` and `detail`.
    lean : str
        With `lean=True`, a sentence on whether the verified checker accepted the certificate.
        Otherwise "". To know whether the claim holds, test the verdict itself.

    See Also
    --------
    verify

    Examples
    --------
    >>> import aux3ecc
    >>> verdict = aux3ecc.verify([("a", "b"), ("b", "c"), ("c", "a")], [["a", "b"], ["c"]])
    >>> bool(verdict), verdict.fault, verdict.vertices, verdict.cut
    (False, 'partition', ('a', 'b'), (0, 2))
    >>> print(verdict)
    REJECTED: wrong partition
    a and b are claimed together, but removing 2 edges separates them: a-b, c-a
    the claim covers: partition only; the claim lists no subgraph edges
    """

    fault: str | None = None
    witness: str = ""
    vertices: tuple[Hashable, ...] = ()
    cut: tuple[int, ...] = ()
    paths: tuple[tuple[int, ...], ...] = ()
    covers: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    help: str = ""
    k: int = 3
    oracles: tuple[OracleFinding, ...] = ()
    lean: str = ""

    def __bool__(self) -> bool:
        return self.fault is None

    def __str__(self) -> str:
        scope = self._scope()
        if self.fault is None:
            lines = [f"VERIFIED: {scope}"]
        else:
            lines = [f"REJECTED: wrong {self.fault}", self.witness, f"the claim covers: {scope}"]
        if self.unread:
            lines.append(f"not checked: {printable(', '.join(self.unread))}")
        if self.lean:
            lines.append(f"lean: {self.lean}")
        if self.oracles:
            lines += self._oracle_lines()
        if self.help:
            lines.append(f"help: {self.help}")
        return "\n".join(lines)

    def _scope(self) -> str:
        """Say what the claim covers, and point out subgraph edges that it could have and lacks."""
        if self.covers == ("bridges",):
            return "bridges"
        covered = ", ".join(self.covers)
        if self.k != 3 or "new edges" in self.covers:
            return f"{covered}, for k = {self.k}"
        if "edges" in self.covers:
            return covered
        return f"{covered} only; the claim lists no subgraph edges"

    def _oracle_lines(self) -> list[str]:
        """A line for each oracle's finding, and notes on how to read those."""
        lines = [str(finding) for finding in self.oracles]
        if any(finding.status == "failed" for finding in self.oracles):
            lines.append(
                "the oracles call each vertex by its position in the graph, from 0, "
                "and an unknown vertex by a negative number"
            )
        if "partition" in self.covers and set(self.covers) - {"partition", "edges"}:
            lines.append("the oracles judge only the partition and the edges")
        return lines
