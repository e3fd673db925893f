"""The five *solvers*. Each takes a graph in any form, and `n`, `certify` and `oracles`."""

from collections.abc import Hashable
from typing import Any

from aux3ecc.augmentation import Augmentation, augment_graph
from aux3ecc.engine import decompose_graph
from aux3ecc.engine.components import checked_k, partition_graph
from aux3ecc.engine.cross_check import (
    cross_check_cuts,
    cross_check_new_edges,
    cross_check_result,
    cross_check_subgraphs,
)
from aux3ecc.engine.subgraphs import subgraphs_of_graph
from aux3ecc.inputs import as_graph, with_attributes
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.results.partition import Partition, Subgraphs
from aux3ecc.small_cuts import MAX_SIZE, Cuts, checked_size, cuts_of_graph


def decompose(
    graph: Any, *, n: int | None = None, certify: bool = True, oracles: bool = False
) -> Decomposition:
    """Split an undirected multigraph into 3-edge-connected components and auxiliary subgraphs.

    A 3-edge-connected component is a maximal set of vertices in which any two are joined by three
    edge-disjoint paths. The paths may leave the component. Its *auxiliary subgraph* has the edges
    within the component, and an *auxiliary edge* in place of each way round through the rest of
    the graph. Two of its vertices have as many edge-disjoint paths there as in the input.

    Parameters
    ----------
    graph : pairs, DataFrame, (m, 2) array, NetworkX or igraph graph, SciPy sparse matrix, or Graph
        Pairs may hold any hashable vertices. A table of pandas, Polars or Arrow is taken as `read`
        takes it. An array holds vertex numbers. A sparse matrix must be symmetric or triangular,
        and each non-zero entry is one edge. The graph may be empty or disconnected, and have
        self-loops and parallel edges. It is not modified.
    n : int, optional
        The number of vertices. It makes the vertices 0..n-1, so that some can be isolated. For an
        array the default is one more than its largest entry.
    certify : bool, default True
        Whether to prove the answer to an independent checker before returning it.
    oracles : bool, default False
        Whether max-flow, cut enumeration, z3 and the other oracles also judge the answer. This is
        slow. Their findings are in `result.oracles`.

    Returns
    -------
    Decomposition
        The components with their auxiliary subgraphs, and the bridges and 2-cuts between them.

    Raises
    ------
    InputError
        If `graph` is directed, has the wrong shape or is too large, or if a vertex is out of range.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc. The message says where the input
        was saved.

    See Also
    --------
    components : The k-edge-connected components, for any k from 1 to 4.
    verify : Check an answer that was found elsewhere.
    read : Load a graph from a file.

    Notes
    -----
    The search is the absorb-eject algorithm of [1]_. It takes O(n + m) time, and does not recurse.
    The components and the auxiliary edges do not depend on the order of the edges. Components are
    numbered in the order of their first vertex.

    The first large graph waits some seconds for Numba to compile. The machine code is cached. A
    large graph also gets a few threads, whose number the variable AUX3ECC_THREADS can set.

    References
    ----------
    .. [1] Y. H. Tsin, "A simple linear-time algorithm for generating auxiliary 3-edge-connected
       subgraphs".

    Examples
    --------
    Two parallel edges join a and b, and a third path goes through c. The vertex d hangs on a
    bridge.

    >>> import aux3ecc
    >>> result = aux3ecc.decompose([("a", "b"), ("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> result
    <Decomposition: components=3 auxiliary_edges=1 bridges=1 cycles=1 certified=True>
    >>> result.labels.tolist()
    [0, 0, 1, 2]

    In the subgraph of a and b, an auxiliary edge replaces the path through c.

    >>> component = result.component(0)
    >>> component.vertices, component.edges, component.auxiliary_edges
    (['a', 'b'], [('a', 'b'), ('a', 'b')], [('a', 'b')])

    With `n`, a vertex need not have an edge.

    >>> aux3ecc.decompose([(0, 1), (0, 1), (0, 1)], n=3).vertex_sets()
    [{0, 1}, {2}]
    """
    result = decompose_graph(as_graph(graph, n), certify)
    if oracles:
        cross_check_result(result)
    return result


def components(
    graph: Any, k: int, *, n: int | None = None, certify: bool = True, oracles: bool = False
) -> Partition:
    """Split an undirected multigraph into its k-edge-connected components, for k from 1 to 4.

    A k-edge-connected component is a maximal set of vertices in which any two are joined by k
    edge-disjoint paths. Equivalently, removing fewer than k edges separates no two of them. The
    paths may leave the component, so it need not be connected by itself.

    Parameters
    ----------
    graph
        Any graph that `decompose` accepts. Parallel edges count separately.
    k : {1, 2, 3, 4}
        How many edge-disjoint paths must join two vertices of one component.
    n, certify, oracles
        As for `decompose`.

    Returns
    -------
    Partition
        The components, and how many there are for each smaller k. For k = 4 it also has the tree
        of 3-cuts.

    Raises
    ------
    InputError
        If `k` is not 1, 2, 3 or 4, or if `decompose` would not accept the graph.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc. The message says where the input
        was saved.

    See Also
    --------
    decompose : The components for k = 3, with their auxiliary subgraphs.
    cuts : Every cut of up to three edges.
    subgraphs : The sets whose paths stay inside them.
    verify : Check an answer that was found elsewhere.

    Notes
    -----
    Every k starts from the 3-edge-connected components, found as in [1]_. For k = 4, the 3-cuts of
    their auxiliary subgraphs are found as in [2]_. That search compares random 63-bit numbers,
    which are the same in every run. With `certify=False`, there is a very small chance that a
    coincidence among them gives a wrong answer. The checker would catch that.

    Finding the components takes close to linear time. The proof for k = 4 has no such bound, and
    takes about as long as finding them. The cut tree needs a further proof, which a certified
    result makes when its `cut_tree` or `cut_ids` is first used, or its certificate is saved.

    References
    ----------
    .. [1] Y. H. Tsin, "A simple linear-time algorithm for generating auxiliary 3-edge-connected
       subgraphs".
    .. [2] W. Nadara et al., "Determining 4-edge-connected components in linear time",
       arXiv 2105.01699.

    Examples
    --------
    Four parallel edges join a and b, and three join b and c.

    >>> import aux3ecc
    >>> edges = [("a", "b")] * 4 + [("b", "c")] * 3
    >>> aux3ecc.components(edges, k=3).components()
    [['a', 'b', 'c']]
    >>> result = aux3ecc.components(edges, k=4)
    >>> result.components(), result.certified
    ([['a', 'b'], ['c']], True)
    >>> result.counts  # of components, for k = 1, 2, 3 and 4
    (1, 1, 1, 2)

    One 3-cut separates component 0 from component 1. It consists of the edges 4, 5 and 6.

    >>> result.cut_tree.tolist(), result.cut_ids.tolist()
    ([[0, 1]], [[4, 5, 6]])
    """
    k = checked_k(k)
    result = partition_graph(as_graph(graph, n), k, certify)
    if oracles:
        cross_check_result(result)
    return result


def subgraphs(
    graph: Any, k: int, *, n: int | None = None, certify: bool = True, oracles: bool = False
) -> Subgraphs:
    """Split an undirected multigraph into its maximal k-edge-connected subgraphs, for k up to 4.

    Any two vertices of such a subgraph are joined by k edge-disjoint paths that stay inside it.
    The paths of a *component* may leave it, so a component can hold several subgraphs. For k = 1
    and 2 they are the same.

    Parameters
    ----------
    graph
        Any graph that `decompose` accepts. Parallel edges count separately.
    k : {1, 2, 3, 4}
        How many edge-disjoint paths must join two vertices of one subgraph.
    n, certify, oracles
        As for `decompose`. Only the oracle that tries every cut can judge this answer.

    Returns
    -------
    Subgraphs
        It has `labels`, `n_components`, `components()` and `certified`, as a `Partition` does.

    Raises
    ------
    InputError
        If `k` is not 1, 2, 3 or 4, or if `decompose` would not accept the graph.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc.

    See Also
    --------
    components : The sets whose paths may leave them.

    Notes
    -----
    This calls `components` on ever smaller graphs. Most graphs need a few rounds. In the worst case
    the number of rounds is in proportion to n, and the time is then quadratic.

    Examples
    --------
    Three paths join a and b, but each passes a vertex of degree 2.

    >>> import aux3ecc
    >>> edges = [(end, middle) for middle in "xyz" for end in "ab"]
    >>> aux3ecc.components(edges, k=3).components()
    [['a', 'b'], ['x'], ['y'], ['z']]
    >>> aux3ecc.subgraphs(edges, k=3).components()
    [['a'], ['x'], ['b'], ['y'], ['z']]
    """
    k = checked_k(k)
    result = subgraphs_of_graph(as_graph(graph, n), k, certify)
    if oracles:
        cross_check_subgraphs(result)
    return result


def cuts(
    graph: Any,
    *,
    max_size: int = MAX_SIZE,
    weights: Any = None,
    weight: str | int | None = None,
    root: Hashable | None = None,
    n: int | None = None,
    certify: bool = True,
    oracles: bool = False,
) -> Cuts:
    """Find every cut of up to three edges in an undirected multigraph, with proof.

    A cut is a set of edges whose removal splits a connected component in two, while removing only
    some of them does not.

    Parameters
    ----------
    graph
        Any graph that `decompose` accepts. An edge's *id* is its position in the input.
    max_size : {1, 2, 3}, default 3
        The most edges in a cut. Below 3, the work is several times less.
    weights : mapping, array, table or path, optional
        The weight of each vertex, such as its load: a dict or a pandas Series by vertex, an array
        in the order of `graph.vertices`, or a DataFrame or file with a row for each vertex. By
        default each weighs 1.
    weight : str, optional
        The column of that table. Without `weights`, an attribute of the graph's own vertices.
    root : vertex, optional
        The side with this vertex is never cut off. Otherwise the side with more vertices is not.
    n, certify, oracles
        As for `decompose`. Only the oracle that tries every cut can judge this answer.

    Returns
    -------
    Cuts
        It counts the cuts, lists them, and says whom they cut off.

    Raises
    ------
    InputError
        If `max_size` is not 1, 2 or 3, if `decompose` would not accept the graph, or if a vertex
        has no weight, or a weight no vertex.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc.

    See Also
    --------
    components : The sets of vertices that no small cut separates.

    Notes
    -----
    The result takes linear space, although a cycle of m edges has m(m - 1)/2 cuts.

    Examples
    --------
    A triangle, and the edge with id 3 that hangs on it:

    >>> import aux3ecc
    >>> found = aux3ecc.cuts([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> sorted(found), found.count(2)
    ([(0, 1), (0, 2), (1, 2), (3,)], 3)
    >>> found.splits([0]), found.splits([0, 1]), found.between("a", "d")
    (False, True, (3,))

    What is cut off from a, and how much load that is:

    >>> found = aux3ecc.cuts(found.graph, weights={"a": 0, "b": 5, "c": 7, "d": 1}, root="a")
    >>> found.islands([1, 2]) == [{"c", "d"}], found.weight([1, 2]), found.largest(2)
    (True, 8, [(0, 2)])
    """
    max_size = checked_size("max_size", max_size, MAX_SIZE)
    loaded, values = with_attributes(as_graph(graph, n), graph), None
    if weights is not None or weight is not None:
        from aux3ecc.formats.vertex_data import weigh  # No other argument needs the readers.

        loaded, values = weigh(loaded, weights, weight)
    root_number = None if root is None else loaded.number_of(root)
    result = cuts_of_graph(loaded, max_size, certify, values, root_number)
    if oracles:
        result.oracles = cross_check_cuts(result.graph, result, max_size)
    return result


def augment(
    graph: Any,
    k: int,
    *,
    coordinates: Any = None,
    n: int | None = None,
    certify: bool = True,
    oracles: bool = False,
) -> Augmentation:
    """Find the fewest new edges that make a multigraph k-edge-connected, for k from 1 to 4.

    The graph then stays connected whichever k - 1 edges fail. A new edge may run beside an old one.
    If the vertices have coordinates, the edges are short, though they need not be the shortest.

    Parameters
    ----------
    graph
        Any graph that `decompose` accepts. It need not be connected.
    k : {1, 2, 3, 4}
        How many edge-disjoint paths must join any two vertices.
    coordinates : mapping, table or path, optional
        An x and a y by vertex. Or a DataFrame or a file with a row for each vertex, and the columns
        x and y, or lon and lat. By default they are such attributes of the graph's own vertices.
    n, certify, oracles
        As for `decompose`. Only an oracle that tries every shorter list can judge this answer.

    Returns
    -------
    Augmentation
        The new edges, and the sets of vertices that prove that fewer cannot do.

    Raises
    ------
    InputError
        If `k` is not 1, 2, 3 or 4, or if `decompose` would not accept the graph.
    InternalError
        If the answer fails its check, which is a bug in aux3ecc.

    See Also
    --------
    cuts : Where the graph is weak.
    verify : Judge another list of new edges.

    Examples
    --------
    One edge closes a path into a ring. None will not do, since only one edge leaves each end.

    >>> import aux3ecc
    >>> result = aux3ecc.augment([("a", "b"), ("b", "c")], k=2)
    >>> result.added, result.deficient_sets, result.certified
    ([('a', 'c')], [{'a'}, {'c'}], True)
    """
    k, loaded = checked_k(k), with_attributes(as_graph(graph, n), graph)
    if coordinates is not None:
        from aux3ecc.formats.vertex_data import with_coordinates

        loaded = with_coordinates(loaded, coordinates)
    result = augment_graph(loaded, k, certify)
    if oracles:
        result.oracles = cross_check_new_edges(loaded, result.added_edges, k, is_right=True)
    return result
