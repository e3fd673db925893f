"""What `Decomposition` and `Partition` have in common."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from aux3ecc import InputError, components, cuts, decompose, read, subgraphs, verify
from tests.support import KITE, as_in, groups, small_graphs

NAMED_KITE = [("abcd"[u], "abcd"[v]) for u, v in KITE]


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (decompose(NAMED_KITE), ["ab", "c", "d"]),
        (components(NAMED_KITE, 1), ["abcd"]),
        (components(NAMED_KITE, 2), ["abc", "d"]),
        (components(NAMED_KITE, 3), ["ab", "c", "d"]),
        (components(NAMED_KITE, 4), ["a", "b", "c", "d"]),
    ],
)
def test_every_result_has_the_same_interface(result, expected):
    assert result.vertex_sets() == [set(names) for names in expected]
    assert result.vertices[result.edges].tolist() == [list(edge) for edge in NAMED_KITE]
    assert result.decomposition.vertex_sets() == [{"a", "b"}, {"c"}, {"d"}]
    result.save_certificate("proof.npz")
    assert verify(NAMED_KITE, result.vertex_sets(), k=result.k, certificate="proof.npz")


def test_vertex_sets_are_in_the_order_of_the_labels():
    for n, edges in [(0, []), *small_graphs(40, 20)]:
        for result in (decompose(edges, n=n), components(edges, 2, n=n), components(edges, 4, n=n)):
            assert result.vertex_sets() == [set(group) for group in groups(result.labels.tolist())]


def test_a_component_of_any_result_gives_its_vertices():
    for result in (decompose(NAMED_KITE), components(NAMED_KITE, 3)):
        assert list(map(list, result.components())) == [["a", "b"], ["c"], ["d"]]
        assert list(map(len, result.components())) == [2, 1, 1]
        assert verify(NAMED_KITE, result.components())


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
def test_the_tables_have_the_names(table):
    def rows(columns):
        return [tuple(row.values()) for row in pa.table(table(columns)).to_pylist()]

    lines = pd.DataFrame([*NAMED_KITE, ("d", "d")], columns=["u", "v"]).assign(line=list("PQRSTU"))
    graph = read(lines, edge_names="line")
    result = decompose(graph)
    assert rows(result.vertex_table()) == [("a", 0), ("b", 0), ("c", 1), ("d", 2)]
    assert rows(result.auxiliary_table()) == [("a", "b", 0, 3, 2)]
    assert rows(result.edge_table())[1:] == [
        (1, "Q", "a", "b", 0, 0, "kept"),
        (2, "R", "b", "c", 0, 1, "cycle"),
        (3, "S", "c", "a", 1, 0, "cycle"),
        (4, "T", "c", "d", 1, 2, "bridge"),
        (5, "U", "d", "d", 2, 2, "loop"),
    ]
    assert rows(subgraphs(NAMED_KITE, 2).edge_table())[-1] == (4, "c", "d", 0, 1)
    assert rows(cuts(graph).cut_table(limit=2)) == [
        (0, 1, 1, 4, "T", "c", "d"),
        (1, 2, 2, 2, "R", "b", "c"),
        (1, 2, 2, 3, "S", "c", "a"),
    ]
    assert rows(cuts([(0, 1)] * 4).cut_table()) == []


def test_a_huge_table_of_cuts_needs_a_limit():
    with pytest.raises(InputError, match="say limit=1999000 for all"):
        cuts([(v, (v + 1) % 2000) for v in range(2000)]).cut_table()


def test_a_certificate_for_another_k_names_the_keyword_or_the_flag(run, file):
    components(KITE, 4).save_certificate("proof.npz")
    with pytest.raises(InputError, match=r"say k=4$"):
        verify(KITE, [[0, 1], [2], [3]], certificate="proof.npz")
    graph, claim = file("g.in", as_in(4, KITE)), file("claim", "3\n2 0 1\n1 2\n1 3\n")
    assert run("verify", graph, claim, "--certificate", "proof.npz").err.endswith("say -k 4\n")
