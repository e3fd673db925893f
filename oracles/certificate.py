"""Check a certificate for the 3-edge-connected components of a graph.

A certified answer asks you to trust this file, and not the engine that found the answer. It needs
NumPy alone, and assumes nothing about its input. It checks nine conditions, each in a function of
its own. docs/certificate.md has the same numbers and names, a worked example, and the proof that
together they imply the answer.

Terms:

- Edge e has two *arcs*. Arc 2e runs from `edges[e, 0]`, its *tail*, to `edges[e, 1]`, its *head*.
  Arc 2e + 1 runs back.
- A *component* is a largest set of vertices in which three edge-disjoint paths join any two. A
  *class* is a set of vertices that the certificate claims to be a component.
- A *2-cut* is two edges, neither of them a bridge, whose removal breaks a connected component. If
  they meet a component at two different vertices x and y, it gets the *auxiliary edge* x-y.
- The *quotient* is the graph with each class shrunk to a point, less the edges within classes. The
  certificate claims that it is a *cactus*: each of its edges is a bridge or lies on one cycle.
- The last arc of a listed cycle is its *closing arc*. The other arcs of the cycles, and those of
  the bridges, are the *tree arcs*. They are claimed to be a spanning forest of the quotient.
- A *tag* is a 64-bit number on an edge. The tags show that there are no further small cuts.

For speed, `a.take(i)` stands for `a[i]`, and `a.compress(mask)` for `a[mask]`. An index may be
cast to `np.intp`, NumPy's own type for it, which changes no value. The time is O(n + m) and one
sort of at most m tags. The tests are in tests/oracles/test_certificate.py.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

# These names are for the reader. Each array holds 32- or 64-bit integers.
Integers = np.ndarray[Any, np.dtype[np.signedinteger[Any]]]
Vertices = Integers
VertexPairs = Integers  # shape (rows, 2): the two ends of each edge
Arcs = Integers
Mask = np.ndarray[Any, np.dtype[np.bool_]]

Step = Callable[[], None]  # tests some conditions, and raises `Rejected` if one does not hold
Mapper = Callable[[Callable[[Step], str | None], list[Step]], Iterable[str | None]]  # like `map`

BLOCK = 1 << 15  # how many edges a loop takes at a time, so that its temporaries stay in the cache


class Rejected(Exception):
    """A condition does not hold. The message says how."""


class Fields(NamedTuple):
    """The arrays of a certificate, once they have passed condition 1."""

    labels: Integers  # for each vertex, its class
    levels: Integers  # for each class, a number that rises along every tree arc
    bridge_arcs: Arcs  # one arc of each bridge
    cycle_arcs: Arcs  # the arcs of all cycles, each cycle in order
    cycle_starts: Integers  # cycle c is cycle_arcs[cycle_starts[c] : cycle_starts[c + 1]]
    auxiliary_edges: VertexPairs
    auxiliary_cuts: Integers  # for each auxiliary edge, the ids of the two edges of its 2-cut
    forest: Arcs  # a spanning forest of the graph itself, parents first
    tags: Integers  # for each edge, its tag; always 64 bits


class Gaps(NamedTuple):
    """Each place where an arc of a cycle ends at x, and the next starts at another vertex y."""

    arc_before: Arcs
    x: Vertices
    y: Vertices
    arc_after: Arcs


def find_error(
    n: int, edges: VertexPairs, certificate: Mapping[str, Any], *, mapper: Mapper = map
) -> str | None:
    """Return why `certificate` does not prove its answer for this graph, or None if it does.

    Parameters
    ----------
    n : int
        The vertices are 0..n-1.
    edges : ndarray of shape (m, 2)
        The two ends of each edge.
    certificate : mapping
        The arrays that `Fields` lists, by name. Other entries are ignored.
    mapper : callable, default `map`
        It runs the steps of the check. One that uses threads must return what `map` would.

    Returns
    -------
    str or None
        None proves that `labels` gives the 3-edge-connected components, and that the bridges,
        cycles and auxiliary edges are right. A reason does not prove that any of them is wrong.

    Examples
    --------
    >>> import aux3ecc
    >>> edges = np.array([(0, 1), (0, 1), (1, 2), (2, 0), (2, 3)])
    >>> certificate = dict(aux3ecc.decompose(edges).arrays)
    >>> print(find_error(4, edges, certificate))
    None
    >>> find_error(4, edges, certificate | {"labels": np.array([0, 1, 1, 2])})
    'the bridges and cycles are not the edges between classes'
    """
    return reason_from(partial(_check_all, n, edges, certificate, mapper))


def _check_all(n: int, edges: VertexPairs, certificate: Mapping[str, Any], mapper: Mapper) -> None:
    """Raise `Rejected` for the first condition that fails.

    Once condition 1 holds, each of the others is safe to test, whether or not the rest hold.
    """
    fields = _check_1_format(n, edges, certificate)
    tree_arcs = _find_tree_arcs(fields)
    steps: list[Step] = [
        # The quotient is the listed cactus. So no component is split between classes.
        partial(_check_2_listed_edges, edges, fields),
        partial(_check_cycles_and_tree, edges, fields, tree_arcs),
        # Every cut of at most two edges is a cut of the cactus. So no class merges two components.
        partial(_check_6_spanning_forest, n, edges, fields, tree_arcs),
        partial(_check_7_balanced_tags, n, edges, fields.tags),
        partial(_check_representatives, fields.tags, tree_arcs),
    ]
    run_steps(steps, mapper)


def _check_cycles_and_tree(edges: VertexPairs, fields: Fields, tree_arcs: Arcs) -> None:
    gaps = _find_gaps(edges, fields)
    _check_3_closed_cycles(fields, gaps)
    _check_4_tree_arcs(edges, fields, tree_arcs)
    _check_5_auxiliary_edges(fields, gaps)


def _check_representatives(tags: Integers, tree_arcs: Arcs) -> None:
    is_representative = _find_representatives(len(tags), tree_arcs)
    _check_8_nonzero_tags(tags, is_representative)
    _check_9_distinct_tags(tags, is_representative)


def _check_1_format(n: int, edges: VertexPairs, certificate: Mapping[str, Any]) -> Fields:
    """Return the fields, if each has the right type, shape and range.

    This establishes that every later index is in range. NumPy would let a negative one wrap round.
    """
    m = len(read_field({"edges": edges}, "edges", below=n, row_shape=(2,)))
    levels = read_field(certificate, "levels")
    labels = read_field(certificate, "labels", below=len(levels))
    bridge_arcs = read_field(certificate, "bridge_arcs", below=2 * m)
    cycle_arcs = read_field(certificate, "cycle_arcs", below=2 * m)
    cycle_starts = read_field(certificate, "cycle_starts", below=len(cycle_arcs) + 1)
    tags = read_field(certificate, "tags").astype(np.int64, copy=False)
    fields = Fields(
        labels=labels,
        levels=levels,
        bridge_arcs=bridge_arcs,
        cycle_arcs=cycle_arcs,
        cycle_starts=cycle_starts,
        auxiliary_edges=read_field(certificate, "auxiliary_edges", row_shape=(2,)),
        auxiliary_cuts=read_field(certificate, "auxiliary_cuts", row_shape=(2,)),
        forest=read_field(certificate, "forest", below=2 * m),
        tags=tags,
    )
    require(len(labels) == n, "there must be one label per vertex")
    require(len(tags) == m, "there must be one tag per edge")
    require(mask_of(labels, len(levels)).all(), "a class has no vertex")
    require(cycle_starts[:1].tolist() == [0], "cycle_starts must begin with 0")
    require(cycle_starts[-1] == len(cycle_arcs), "cycle_starts must end where cycle_arcs ends")
    require((np.diff(cycle_starts) >= 2).all(), "a cycle has fewer than two edges")
    return fields


def _check_2_listed_edges(edges: VertexPairs, fields: Fields) -> None:
    """The bridges and cycles list each edge between two classes once, and no other edge.

    This establishes that they are the edges of the quotient, and that no two cycles share one.
    """
    listed = edge_ids_of(np.concatenate([fields.bridge_arcs, fields.cycle_arcs]))
    is_listed = mask_of(listed, len(edges))
    require(np.count_nonzero(is_listed) == len(listed), "an edge is listed twice")
    for block in _blocks(len(edges)):
        class_of_u, class_of_v = fields.labels.take(edges[block]).T
        require(
            np.array_equal(is_listed[block], class_of_u != class_of_v),
            "the bridges and cycles are not the edges between classes",
        )


def _find_gaps(edges: VertexPairs, fields: Fields) -> Gaps:
    """Return the gaps of all cycles, in the order in which `cycle_arcs` has the arcs after them."""
    arcs = fields.cycle_arcs
    # Each arc follows the one listed before it, but a cycle's first arc follows its closing arc.
    previous_arcs = np.roll(arcs, 1)
    previous_arcs[fields.cycle_starts[:-1]] = arcs[_closing_positions(fields)]
    x, y = heads_of(edges, previous_arcs), tails_of(edges, arcs)
    at_gap = np.flatnonzero(x != y)
    return Gaps(arc_before=previous_arcs[at_gap], x=x[at_gap], y=y[at_gap], arc_after=arcs[at_gap])


def _check_3_closed_cycles(fields: Fields, gaps: Gaps) -> None:
    """Both vertices of each gap are in one class.

    With condition 2, this establishes that each listed cycle is a closed walk in the quotient.
    """
    class_of_x, class_of_y = fields.labels.take(gaps.x), fields.labels.take(gaps.y)
    require(np.array_equal(class_of_x, class_of_y), "a cycle does not close")


def _find_tree_arcs(fields: Fields) -> Arcs:
    """Return the arcs of the bridges, and those of the cycles without their closing arcs."""
    opened_cycles = np.delete(fields.cycle_arcs, _closing_positions(fields))
    return np.concatenate([fields.bridge_arcs, opened_cycles])


def _check_4_tree_arcs(edges: VertexPairs, fields: Fields, tree_arcs: Arcs) -> None:
    """Each tree arc leads to a class of a higher level, and no two lead to the same class.

    Such arcs are a forest. If they held a cycle, even with their directions ignored, both of its
    arcs at its highest class would have that class as their head. With conditions 2 and 3, this
    establishes that the quotient is a cactus with exactly the listed bridges and cycles.
    """
    is_entered = np.zeros(len(fields.levels), bool)
    for block in _blocks(len(tree_arcs)):
        tail_classes = fields.labels.take(tails_of(edges, tree_arcs[block]))
        head_classes = fields.labels.take(heads_of(edges, tree_arcs[block]))
        climbs = fields.levels.take(tail_classes) < fields.levels.take(head_classes)
        require(climbs.all(), "the cactus's tree arcs do not all climb")
        is_entered[head_classes.astype(np.intp)] = True
    n_heads = np.count_nonzero(is_entered)
    require(n_heads == len(tree_arcs), "two of the cactus's tree arcs share a head")


def _check_5_auxiliary_edges(fields: Fields, gaps: Gaps) -> None:
    """The auxiliary edges are the gaps, and the 2-cut of each is the two edges beside its gap.

    That is their definition, once the other conditions have proved the classes and the cycles.
    """
    require(
        np.array_equal(fields.auxiliary_edges.T, [gaps.x, gaps.y]),
        "the auxiliary edges are not those that the cycles imply",
    )
    cuts = [edge_ids_of(gaps.arc_before), edge_ids_of(gaps.arc_after)]
    require(
        np.array_equal(fields.auxiliary_cuts.T, cuts),
        "the 2-cuts of the auxiliary edges are not those that the cycles imply",
    )


def _check_6_spanning_forest(n: int, edges: VertexPairs, fields: Fields, tree_arcs: Arcs) -> None:
    """`forest` is a forest in the graph, with as many trees as the tree arcs make in the quotient.

    It is a forest for the reason in condition 4, if a vertex's level is the position of the arc
    that enters it. By conditions 2 to 4, the tree arcs make one tree for each connected component
    of the quotient. So the graph has no more connected components than its quotient, which
    establishes that each class lies within one of them.
    """
    forest = fields.forest
    positions = np.arange(len(forest), dtype=forest.dtype)
    levels = np.full(n, -1, forest.dtype)  # a root stays below all positions
    for block in _blocks(len(forest)):
        levels[heads_of(edges, forest[block]).astype(np.intp)] = positions[block]
    n_heads = np.count_nonzero(levels >= 0)
    require(n_heads == len(forest), "two of the forest's arcs share a head")
    for block in _blocks(len(forest)):
        climbs = levels.take(tails_of(edges, forest[block])) < positions[block]
        require(climbs.all(), "the forest's arcs do not all climb")

    trees_in_graph = n - len(forest)
    trees_in_quotient = len(fields.levels) - len(tree_arcs)
    require(trees_in_graph == trees_in_quotient, "the forest has more trees than the cactus")


def _check_7_balanced_tags(n: int, edges: VertexPairs, tags: Integers) -> None:
    """If edge (u, v) carries its tag from u to v, as much leaves each vertex as enters it.

    The sums are modulo 2**64, since 64-bit integers wrap. This establishes that the net amount
    across every cut is zero. So a bridge has the tag zero, and the two edges of a 2-cut have equal
    tags up to sign. It relies on no other condition.
    """
    outflow = np.zeros(n, np.int64)
    for block in _blocks(len(edges)):
        u, v = edges[block].T.astype(np.intp, order="C")  # the layout that `at` is fastest with
        np.add.at(outflow, u, tags[block])
        np.subtract.at(outflow, v, tags[block])
    require(not outflow.any(), "the tags do not balance at a vertex")


def _find_representatives(m: int, tree_arcs: Arcs) -> Mask:
    """Mark the *representatives*: the edges within classes, and the closing edge of each cycle.

    By condition 2, these are the edges that have no tree arc. One edge can represent its cycle,
    since by conditions 4 and 7 all edges of a cycle have the same tag up to sign.
    """
    return ~mask_of(edge_ids_of(tree_arcs), m)


def _check_8_nonzero_tags(tags: Integers, is_representative: Mask) -> None:
    """No representative has the tag zero.

    With conditions 4 and 7, this establishes that the graph has only the listed bridges.
    """
    is_zero = tags == 0
    require(not (is_representative & is_zero).any(), "a tag is zero: there may be another bridge")


def _check_9_distinct_tags(tags: Integers, is_representative: Mask) -> None:
    """No two representatives have equal tags up to sign.

    With conditions 4, 7 and 8, this establishes that every 2-cut is two edges of one listed cycle.
    """
    magnitudes = np.abs(tags.compress(is_representative & _may_be_repeated(tags)))
    magnitudes.sort()
    require(
        (magnitudes[:-1] != magnitudes[1:]).all(),
        "two tags are equal up to sign: there may be another 2-cut",
    )


def _may_be_repeated(tags: Integers) -> Mask:
    """Mark some edges, among them all whose tag equals that of another edge up to sign.

    This only saves time: condition 9 would give the same result with every edge marked.

    Each tag *spells* an edge id, and the prover makes most tags spell the id of their own edge. An
    edge whose tag spells another id is marked, and so is the edge with that id. Now let two edges
    have equal tags up to sign, which therefore spell the same id. If it belongs to neither, each
    marks itself. If it belongs to one of them, the other marks both.
    """
    m = len(tags)
    is_marked = np.zeros(m, bool)
    for block in _blocks(m):
        spelled_ids = _spelled_ids(tags[block])
        spells_another = spelled_ids != np.arange(block.start, block.stop)
        is_marked[block] |= spells_another
        is_marked[spelled_ids.compress(spells_another & (spelled_ids < m))] = True
    return is_marked


def _spelled_ids(tags: Integers) -> Integers:
    """Return the id that each tag spells: its magnitude's low half less the high half squared.

    The formula matches aux3ecc/engine/three/prover.py. The proof needs only that the id is not
    negative, and is the same for a tag and its negative.
    """
    magnitudes: Integers = np.abs(tags)
    high_halves = magnitudes >> 32
    return (magnitudes - high_halves**2) & 0xFFFFFFFF


def _closing_positions(fields: Fields) -> Integers:
    """Return where the closing arc of each cycle is in `cycle_arcs`."""
    return fields.cycle_starts[1:] - 1


def _blocks(m: int) -> list[slice]:
    """Return slices that cover 0..m-1 in order, `BLOCK` edges at a time."""
    return [slice(start, min(start + BLOCK, m)) for start in range(0, m, BLOCK)]


# The checker for the other values of k, components.py, uses the functions below too.


def require(holds: bool | np.bool_, reason: str) -> None:
    if not holds:
        raise Rejected(reason)


def reason_from(step: Step) -> str | None:
    """Run a step, and return why it rejects the certificate, or None if it does not."""
    try:
        step()
    except Rejected as rejection:
        return str(rejection)
    return None


def run_steps(steps: list[Step], mapper: Mapper) -> None:
    """Run all the steps, and raise `Rejected` for the first in the list that fails.

    No step writes to anything that another reads, so they may run in any order or at once.
    """
    reasons = list(mapper(reason_from, steps))
    require(len(reasons) == len(steps), "a step of the check was not run")
    for reason in reasons:
        if reason is not None:
            raise Rejected(reason)


def read_field(
    certificate: Mapping[str, Any],
    name: str,
    below: int | None = None,
    row_shape: tuple[int, ...] = (),
) -> Integers:
    """Return a field, if it is an array of integers, or of rows of integers with `row_shape`.

    If `below` is given, every entry must be in 0..below-1.
    """
    array: Any = certificate.get(name)
    # A subclass will not do. A masked array, for one, could hide entries from the checks.
    require(type(array) is np.ndarray, f"{name} is missing, or is not a plain NumPy array")
    require(array.dtype in (np.int32, np.int64), f"{name} must hold 32- or 64-bit integers")
    require(array.ndim >= 1 and array.shape[1:] == row_shape, f"{name} has the wrong shape")
    if below is not None and array.size:
        require(array.min() >= 0 and array.max() < below, f"{name} is out of range")
    return np.asarray(array)


def tails_of(edges: VertexPairs, arcs: Arcs) -> Vertices:
    """Return the vertex that each arc leaves. For arc a, it is entry a of the flattened edges."""
    return edges.ravel().take(arcs)


def heads_of(edges: VertexPairs, arcs: Arcs) -> Vertices:
    """Return the vertex that each arc enters, which is the tail of the reverse arc."""
    return tails_of(edges, arcs ^ 1)


def edge_ids_of(arcs: Arcs) -> Integers:
    return arcs >> 1


def mask_of(indices: Integers, size: int) -> Mask:
    """Return `size` booleans that are true exactly at `indices`."""
    mask = np.zeros(size, bool)
    for block in _blocks(len(indices)):
        mask[indices[block].astype(np.intp)] = True  # quicker than the cast that NumPy would make
    return mask
