"""Hypothesis strategies for testing your own graph code.

`multigraphs` gives arbitrary multigraphs. `planted` gives graphs together with their components,
which are known from the way that each graph was built. Every graph has at least one vertex, and its
vertices are 0..n-1.
"""

from typing import NamedTuple

from hypothesis import strategies as st

from aux3ecc.errors import InputError
from aux3ecc.harness.graphs.edits import graph_of
from aux3ecc.harness.graphs.planting import Planted, plant
from aux3ecc.harness.graphs.planting.draft import Pair
from aux3ecc.harness.graphs.rules import Rules

__all__ = ["Multigraph", "Planted", "multigraphs", "planted"]


class Multigraph(NamedTuple):
    """An undirected graph that may have self-loops and parallel edges.

    Attributes
    ----------
    n : int
        The vertices are 0..n-1.
    edges : list of (int, int)
        The two ends of each edge.

    Examples
    --------
    >>> n, edges = Multigraph(2, [(0, 1), (0, 1), (1, 1)])
    >>> n, len(edges)
    (2, 3)
    """

    n: int
    edges: list[Pair]


def multigraphs(
    *,
    max_edges: int = 30,
    connected: bool = False,
    simple: bool = False,
    loopless: bool = False,
    bridgeless: bool = False,
) -> st.SearchStrategy[Multigraph]:
    """A strategy for arbitrary multigraphs.

    Parameters
    ----------
    max_edges : int
        The most edges that a graph may have. It has at most `max_edges + 1` vertices.
    connected : bool
        Give only connected graphs.
    simple : bool
        Give only graphs without self-loops and parallel edges.
    loopless : bool
        Give only graphs without self-loops.
    bridgeless : bool
        Give only graphs without bridges.

    Returns
    -------
    SearchStrategy of Multigraph
        Each example is a named tuple `(n, edges)`.

    Raises
    ------
    InputError
        If `max_edges` is negative.

    Examples
    --------
    >>> from hypothesis import given
    >>> @given(multigraphs(max_edges=10, loopless=True))
    ... def test_no_self_loops(graph):
    ...     assert all(u != v for u, v in graph.edges)
    >>> test_no_self_loops()
    """
    assume = _names_of_true(
        connected=connected, simple=simple, loopless=loopless, bridgeless=bridgeless
    )
    return _multigraphs(Rules(assume, max_edges))


def planted(
    *,
    max_edges: int = 40,
    connected: bool = False,
    simple: bool = False,
    loopless: bool = False,
    bridgeless: bool = False,
    k: int = 3,
) -> st.SearchStrategy[Planted]:
    """A strategy for graphs that come with their k-edge-connected components.

    The components are chosen first, and the graph is built around them, so no algorithm computes
    them. These graphs have long cycles, hubs and nested cuts, which arbitrary graphs seldom have.

    Parameters
    ----------
    max_edges, connected, simple, loopless, bridgeless
        As for `multigraphs`.
    k : {3, 4}
        Two vertices share a component when k edge-disjoint paths join them.

    Returns
    -------
    SearchStrategy of Planted
        Each example is a named tuple `(n, edges, components, subgraph_edges)`.

    Raises
    ------
    InputError
        If `max_edges` is negative, or k is neither 3 nor 4.

    Examples
    --------
    >>> from hypothesis import given
    >>> import aux3ecc
    >>> @given(planted(connected=True))
    ... def test_component_count(graph):
    ...     result = aux3ecc.decompose(graph.edges, n=graph.n)
    ...     assert result.n_components == len(graph.components)
    >>> test_component_count()
    """
    if k not in (3, 4):
        raise InputError(f"graphs are planted for k = 3 or 4, not for k = {k!r}")
    assume = _names_of_true(
        connected=connected, simple=simple, loopless=loopless, bridgeless=bridgeless
    )
    return _planted(Rules(assume, max_edges, k))


def _names_of_true(**keywords: bool) -> frozenset[str]:
    return frozenset(name for name, value in keywords.items() if value)


@st.composite
def _multigraphs(draw: st.DrawFn, rules: Rules) -> Multigraph:
    """Draw any edges, and repair the graph so that it keeps the assumptions."""
    m = draw(st.integers(0, rules.max_edges))
    n = draw(st.integers(1, min(m + 2, rules.max_vertices)))
    vertex = st.integers(0, n - 1)
    edges = [(draw(vertex), draw(vertex)) for _ in range(m)]
    while True:
        graph = rules.repaired(graph_of(n, edges))
        if rules.fits(graph):
            return Multigraph(graph.n, [(u, v) for u, v in graph.edges.tolist()])
        # The repairs made it too large. Try again with one vertex and one edge fewer.
        n = max(1, n - 1)
        edges = [(u % n, v % n) for u, v in edges[:-1]]


@st.composite
def _planted(draw: st.DrawFn, rules: Rules) -> Planted:
    """Plant a graph, and shuffle it so that its numbering does not give the answer away."""

    def randbelow(count: int) -> int:
        return draw(st.integers(0, count - 1)) if count > 1 else 0

    graph = plant(randbelow, randbelow(rules.max_edges + 1), rules.assume, rules.k)
    new_number = draw(st.permutations(range(graph.n)))
    edges = [(v, u) if draw(st.booleans()) else (u, v) for u, v in graph.edges]
    return Planted(
        graph.n,
        [(new_number[u], new_number[v]) for u, v in draw(st.permutations(edges))],
        [[new_number[v] for v in component] for component in graph.components],
        [(new_number[u], new_number[v]) for u, v in graph.subgraph_edges],
    )
