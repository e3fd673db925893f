"""A DataFrame or an Arrow table gives the graph that its CSV file gives."""

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aux3ecc import InputError, components, decompose, read

GRID = {
    "Line": ["A1", "A2", "A3", "A4"],
    "kV": [138, 138, 230, 230],
    "From Bus": [101, 101, 102, 213],
    "To Bus": [102, 213, 213, 325],
}
ENDS = [[101, 102], [101, 213], [102, 213], [213, 325]]
each_library = pytest.mark.parametrize(
    "table", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]
)


def ends_of(graph):
    return graph.vertices[graph.edges].tolist()


@each_library
@pytest.mark.parametrize("columns", [list(GRID), ["From Bus", "To Bus"], ["To Bus", "From Bus"]])
def test_the_values_are_names_and_the_header_chooses_the_ends(table, columns):
    result = components(table({name: GRID[name] for name in columns}), k=1)
    assert result.vertex_sets() == [{101, 102, 213, 325}] and ends_of(result.graph) == ENDS


@settings(max_examples=50, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.integers(-2, 30), st.integers(-2, 30)), min_size=1, max_size=12),
    st.sampled_from([int, float, "bus {}".format]),
    st.permutations(["from_bus", "to_bus", "length"]),
)
def test_a_frame_is_read_as_its_file(pairs, name, order):
    frame = pd.DataFrame([(name(u), name(v), 0.5) for u, v in pairs])
    frame = frame.set_axis(["from_bus", "to_bus", "length"], axis=1)[order]
    frame.to_csv("g.csv", index=False)
    ours, files = (read(table, reciprocal="keep") for table in (frame, "g.csv"))
    assert ours.vertices.tolist() == files.vertices.tolist()
    assert ends_of(ours) == ends_of(files) == [[name(u), name(v)] for u, v in pairs]


@pytest.mark.parametrize(
    "names",
    [
        ["7", "8"],
        [(0, 1), (1, 0)],
        ["NA", "#1"],
        [2**63, 1],
        [-1, 5],
        [pd.Timestamp(2020, 1, 1), 1],
    ],
)
def test_values_are_not_parsed(names):
    assert ends_of(read(pd.DataFrame([names], columns=["u", "v"]))) == [names]


@each_library
def test_the_options_of_a_file_apply(table):
    lines = table(GRID | {"status": [1, 0, 1, 1], "circuits": [1, 1, 1, 2]})
    with pytest.raises(InputError, match=r"say where='status=1'.*go to aux3ecc.read\(table"):
        decompose(lines)
    graph = read(lines, where="status=1", copies="circuits", edge_names="Line")
    assert ends_of(graph) == [ENDS[0], ENDS[2], ENDS[3], ENDS[3]]
    assert graph.edge_names.tolist() == ["A1", "A3", "A4/1", "A4/2"]
    more = table({"hv_bus": [325], "lv_bus": [9]})
    assert ends_of(read(table(GRID), also=more)) == [*ENDS, [325, 9]]


def test_an_index_is_a_column_only_if_it_has_a_name():
    frame = pd.DataFrame(GRID)
    assert ends_of(read(frame.set_index(["From Bus", "To Bus"]))) == ENDS
    assert read(frame.set_index("Line"), edge_names="Line").edge_names.tolist() == GRID["Line"]
    assert ends_of(read(frame[frame.kV == 230])) == ENDS[2:]


def test_columns_without_names_are_plain_pairs():
    assert ends_of(read(pd.DataFrame([(5, 2), (2, 5)]))) == [[5, 2], [2, 5]]
    assert decompose(pd.DataFrame([(5, 2)]), n=7).n_components == 7
    assert decompose(pd.DataFrame({"u": [], "v": []})).n_components == 0


@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        ({"u": [np.ones(2)], "v": [1]}, {}, "hashable"),
        ({"u": [1, 2]}, {}, "a column for each end"),
        ({"u": [1, 2], "v": [2, None]}, {}, "row 1: an end is a missing value"),
        ({"u": ["a", ""], "v": ["b", "a"]}, {}, "row 1: an end is a missing value"),
        ({"u": [1, 2], "length": [2.0, 0.5]}, {}, "row 1: 0.5 is a measure"),
        ({"u": [1, 2], "v": ["2", "x"]}, {}, "2 and '2' may be one vertex"),
        ({"u": ["Birch", "Elm"], "v": ["Elm", "birch"]}, {}, "two spellings"),
        ({"u": [1, 2], "v": [2, 1]}, {}, "reciprocal='merge'"),
        ({"n": [7, 8, 9, 6], "p": list("abca"), "q": list("bcad")}, {}, "source='p', target='q'"),
        (dict(zip("pqr", 1 - np.eye(3), strict=True)), {}, "may be a matrix"),
        (nx.to_pandas_adjacency(nx.path_graph(["Bus1", "Bus2", "Bus3", "Bus4"])), {}, "a matrix"),
        (nx.to_pandas_adjacency(nx.cycle_graph("abcde")).reset_index() * 2, {}, "a matrix"),
        ({"E1": [1, 0, 1, 1], "E2": [0, 0, 1, 1], "E3": [1, 1, 0, 1]}, {}, "a matrix"),
        ([[0, 1, 2, 2], [1, 2, 0, 3]], {}, "a matrix"),
        ({"Ash": ["Elm", "Oak"], "Elm": ["Oak", "Fir"]}, {}, "the header may be an edge"),
        ({"u": np.float32([1, 2**24 + 1]), "v": [2, 1]}, {}, "is rounded"),
        ({2: [1], 3: [2], 4: [3]}, {"source": 2, "target": 3}, "taken for positions"),
        (GRID, {"where": ["kV=138", "kV=230"]}, "no row is left"),
        (GRID | {"status": [0] * 4}, {}, "say where='status!=0'"),
        (GRID, {"source": "a", "target": "b"}, "there is no column 'a'"),
    ],
)
def test_a_frame_that_may_mean_another_graph_is_refused(columns, options, cause):
    with pytest.raises(InputError, match=cause):
        read(pd.DataFrame(columns), **options)
