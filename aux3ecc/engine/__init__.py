"""The engine: a graph goes in, and a result comes out that a checker has accepted.

A result is made in three steps. A *search* finds the answer. A *prover* adds the evidence for it,
and together they are a *certificate*. A *checker* from the package `oracles`, which shares no code
with the engine, then accepts or rejects that. The search and the prover are not trusted, so a bug
in them raises InternalError instead of giving a wrong answer.

This module does that for k = 3, with the package `three`. components.py builds the other values
of k on its result.
"""

import logging

import numpy as np

from aux3ecc.bugs import as_internal_error, internal_error
from aux3ecc.engine.three.prover import prove
from aux3ecc.engine.three.search import read_answer, search
from aux3ecc.graph import Graph
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Certificate, Indices, Labels
from aux3ecc.support.oracles import certificate as checker
from aux3ecc.support.threads import mapper_for, side_by_side

log = logging.getLogger("aux3ecc")

# How many seeds are tried before a failed check counts as a bug. Without a bug, an attempt fails
# only if random tags of about 64 bits collide.
MAX_ATTEMPTS = 4


def decompose_graph(graph: Graph, certify: bool = True) -> Decomposition:
    """`aux3ecc.decompose`, for a Graph that has been validated already."""
    result, _ = decompose_with_preorder(graph, certify)
    return result


def decompose_with_preorder(graph: Graph, certify: bool) -> tuple[Decomposition, Indices]:
    """Return the decomposition, and each vertex's turn in the search from 1, which k = 4 reuses."""
    for seed in range(MAX_ATTEMPTS):
        certificate, dfs = _search_and_prove(graph, certify, seed)
        if not certify:
            return Decomposition(graph, certificate, certified=False), dfs
        reason = _find_error(graph, certificate)
        if reason is None:
            return Decomposition(graph, certificate, certified=True), dfs
    raise internal_error(graph, f"the answer failed its check ({reason})")


def _search_and_prove(graph: Graph, certify: bool, seed: int) -> tuple[Certificate, Indices]:
    """Return the answer, with its unchecked proof if it is to be certified, and the preorder."""
    log.info("decomposing")
    with as_internal_error(graph, "the search or its prover"):
        tree = search(graph)
        if not certify:
            return read_answer(graph, tree), tree.dfs
        log.info("certifying")
        answer, proof = side_by_side(
            lambda: read_answer(graph, tree),
            lambda: prove(graph.edges, tree, seed),
            work=graph.n + len(graph.edges),
        )
    return answer | proof, tree.dfs


def _find_error(graph: Graph, certificate: Certificate) -> str | None:
    """Return why the certificate cannot become a certified result, or None if it can."""
    mapper = mapper_for(graph.n + len(graph.edges))
    if reason := checker.find_error(graph.n, graph.edges, certificate, mapper=mapper):
        return reason
    # The checker accepts any numbering of the components, but a result promises this one.
    if not _is_numbered_by_first_vertex(certificate["labels"]):
        return "the components are not numbered in the order of their first vertex"
    return None


def _is_numbered_by_first_vertex(labels: Labels) -> bool:
    """Whether the labels start at 0, and each new one is the next number."""
    if len(labels) == 0:
        return True
    highest_so_far = np.maximum.accumulate(labels)
    return bool(labels[0] == 0 and (np.diff(highest_so_far) <= 1).all())
