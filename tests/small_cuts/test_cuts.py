"""`aux3ecc.cuts` on what the exhaustive oracle cannot reach: huge lists, and bad arguments.

fuzz/test_cuts.py holds the same answers to that oracle on small graphs.
"""

from itertools import islice, pairwise
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aux3ecc
from aux3ecc import InputError, InternalError
from aux3ecc.engine.four import cuts as finder
from aux3ecc.small_cuts import series, worst
from tests.support import KITE, pairs, planted_for_four


def theta(*lengths):
    """Return paths of these lengths between the vertices 0 and 1."""
    edges, n = [], 2
    for length in lengths:
        edges += pairwise([0, *range(n, n + length - 1), 1])
        n += length - 1
    return edges


def test_a_huge_list_is_counted_queried_and_started_without_being_made():
    length = 10_000
    found = aux3ecc.cuts(np.array(theta(length, length, length)))
    assert [found.count(size) for size in (1, 2, 3)] == [0, 3 * length * (length - 1) // 2, 10**12]
    assert len(set(islice(found, 5))) == 5
    one_of_each = [17, length + 4, 3 * length - 1]
    assert found.splits(one_of_each) and not found.splits(one_of_each[:2])
    assert set(one_of_each) in found and one_of_each[:2] not in found and [] not in found
    [best] = found.largest(3)
    assert found.smaller_side(best) == (3 * length - 1) // 2


def test_a_count_does_not_wrap():
    found = aux3ecc.cuts(theta(2, 2, 2))
    found._compact.series.sizes[:] = 2**29  # as if each path had that many edges
    assert found.count(3) == 2**87


def test_the_list_does_not_depend_on_the_size_of_a_block(monkeypatch):
    found = aux3ecc.cuts([*theta(3, 4, 5), *pairs("0-20 20-21 21-22 22-23")])
    listed = list(found)
    monkeypatch.setattr(series, "BLOCK", 3)
    assert list(found) == listed and len(set(listed)) == 4 + (3 + 6 + 10) + 3 * 4 * 5


@pytest.mark.parametrize("seed", range(24))
def test_the_search_finds_the_worst_of_the_whole_list(monkeypatch, seed):
    """Long paths make the search use its convolution, and leaves make their steps uneven."""
    random = Random(seed)
    graph = nx.MultiGraph(theta(*(random.randint(1, 14) for _ in range(3))))
    for _ in range(random.randint(0, 25)):
        graph.add_edge(random.choice([0, 2, 3, random.randrange(len(graph))]), len(graph) + 100)
    weights = {v: random.randint(-3 * (seed % 2), 9) for v in graph} if seed % 3 else None
    found = aux3ecc.cuts(graph, weights=weights, root=random.choice([None, None, 0, max(graph)]))
    monkeypatch.setattr(worst, "is_short", lambda *_: False)
    monkeypatch.setattr(worst, "BATCH", 4)
    for size in (1, 2, 3):
        cuts = np.array([cut for cut in found if len(cut) == size], int).reshape(-1, size)
        cut_off = sorted(found.weight(cuts).tolist(), reverse=True)
        for count in (1, 7, 300):
            largest = found.largest(size, count)
            assert len(set(largest)) == len(largest)
            assert [found.weight(cut) for cut in largest] == cut_off[:count]


def test_long_paths_that_no_cut_halves_need_no_long_search(monkeypatch):
    """Every vertex has a leaf, so each side has an even size, and half of all is odd."""
    monkeypatch.setattr(worst, "FREE_BOXES", 0)
    edges, n = theta(2000, 2000, 2000), 5999
    edges += [(v, n + v) for v in range(n)]
    found = aux3ecc.cuts(edges)
    assert found.weight(*found.largest(3)) == n - 1
    with pytest.raises(InputError, match="too many cuts of nearly one weight"):
        aux3ecc.cuts(edges, weights=np.ones(2 * n)).largest(3)


def test_an_island_takes_no_search_of_the_graph(monkeypatch):
    found = aux3ecc.cuts([*theta(3, 4, 5), (3, 99)])
    monkeypatch.delattr("aux3ecc.engine.union_find.connected_components")
    assert found.islands([0, 2]) == [{2, 3, 99}] and found.islands([0, 1, 12]) == [{2}, {99}]


@pytest.mark.parametrize("max_size", [1, 2])
def test_a_lower_max_size_lists_less_and_still_answers_every_outage(max_size):
    for n, edges in planted_for_four(10, 14):
        everything, fewer = aux3ecc.cuts(edges, n=n), aux3ecc.cuts(edges, max_size=max_size, n=n)
        assert list(fewer) == [cut for cut in everything if len(cut) <= max_size]
        for start, size in np.ndindex(max(0, len(edges) - 4), 5):
            outage = range(start, start + size)
            assert fewer.splits(outage) == everything.splits(outage)
        for v in range(1, n):
            cut = everything.between(0, v)
            assert (fewer.between(0, v) is None) == (cut is None or len(cut) > max_size)


def test_the_answers_are_plain_python_values():
    found = aux3ecc.cuts(KITE)
    assert type(found.count(3)) is int and found.splits({4}) is True and found.splits([]) is False
    assert {type(e) for cut in [*found, found.between(0, 1)] for e in cut} == {int}
    assert found.splits([[0, 1], [0, 4]]).tolist() == [False, True]
    assert repr(found) == "<Cuts: counts=(1, 1, 2) certified=True>"


@pytest.mark.parametrize(
    ("edge_ids", "message"),
    [
        ([5], "edge 5 does not exist"),
        ([-1], "edge -1 does not exist"),
        (np.array([2**63], np.uint64), "does not exist"),
        ([2**70], "must be integers"),
        ([1, 1], "edge 1 is repeated"),
        ([[0, 1], [2, 2]], "row 1: edge 2 is repeated"),
        ([[0, 1], [2]], "one length"),
        ([0.0], "must be integers"),
        ([True, 2], "not booleans"),
        (np.array([True, False]), "must be integers"),
        (np.ma.array([0, 1], mask=[0, 1]), "masked"),
        (np.zeros((1, 1, 1), int), "shape"),
        ("01", "not str"),
        (3, "not int"),
    ],
)
def test_what_is_no_set_of_edges_is_a_clear_error(edge_ids, message):
    with pytest.raises(InputError, match=message):
        aux3ecc.cuts(KITE).splits(edge_ids)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: aux3ecc.cuts(KITE, max_size=4), "max_size must be an integer from 1 to 3"),
        (lambda _: aux3ecc.cuts(KITE, max_size=True), "max_size must be"),
        (lambda _: aux3ecc.cuts(KITE, max_size=2).count(3), "from 1 to 2"),
        (lambda found: found.count(0), "from 1 to 3"),
        (lambda found: found.between(0, 9), "vertex 9 is not in the graph"),
        (lambda found: found.between(0, []), "is not in the graph"),
        (lambda found: found.between(1, 1), "two different vertices"),
        (lambda found: found.smaller_side([0, 4]), "not a minimal cut"),
        (lambda found: found.largest(1, 0), "count must be an integer"),
        (lambda found: found.islands(np.array([[0], [4]])), "one set of edges"),
        (lambda found: found.islands([(2, 3)]), "use edge_ids"),
    ],
)
def test_other_bad_arguments_are_clear_errors(call, message):
    with pytest.raises(InputError, match=message):
        call(aux3ecc.cuts(KITE))


@pytest.mark.parametrize("missed", range(7))
def test_a_missed_cut_is_never_returned(monkeypatch, tmp_path, engine_mode, missed):
    """Without any one of its cuts, the prism still has the true partition."""
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    prism = pairs("0-1 1-2 2-0 3-4 4-5 5-3 0-3 1-4 2-5")
    all_cuts = finder.all_cuts
    monkeypatch.setattr(
        finder, "all_cuts", lambda *args: np.delete(all_cuts(*args), missed, axis=0)
    )
    result = aux3ecc.components(prism, 4)
    assert result.certified and result.n_components == 6
    for ask in (lambda: aux3ecc.cuts(prism), lambda: result.cut_ids, lambda: result.cut_tree):
        with pytest.raises(InternalError, match="failed its check"):
            ask()


@pytest.mark.parametrize(
    "ends",
    [
        [(0, 11)],
        {(11, 0)},
        iter([(0, 11), (5, 40)]),
        [(0, 9)],
        [[0, 11], [1, 2]],
        [frozenset({0, 11})],
        [(1, 2, 0)],
        pd.DataFrame([(0, 11)]),
        nx.karate_club_graph().edges(11),
    ],
)
def test_the_ends_of_edges_are_never_taken_for_ids(ends):
    with pytest.raises(aux3ecc.InputError, match=r"use edge_ids\(u, v\)"):
        aux3ecc.cuts(nx.karate_club_graph()).splits(ends)


def test_edge_ids_finds_the_edges_between_two_vertices():
    club = aux3ecc.cuts(nx.karate_club_graph())
    assert club.splits(club.edge_ids(0, 11)) and not club.splits(np.array([(0, 11)]))[0]
    found = aux3ecc.cuts([("a", "b"), ("b", "c"), ("b", "a")])
    assert [found.edge_ids(*ends) for ends in ("ba", "bc", "ac")] == [[0, 2], [1], []]
    with pytest.raises(aux3ecc.InputError, match="'x' is not in the graph"):
        found.edge_ids("a", "x")
    with pytest.raises(aux3ecc.InputError, match=r"use edge_ids\(u, v\)"):
        found.splits([("b", "c")])


def test_smaller_side_takes_a_list_of_cuts():
    found = aux3ecc.cuts(KITE)
    assert found.smaller_side(found.largest(2)).tolist() == [2]
