"""Seeded property tests of the parsers: round trips, and garbage that never gives a traceback."""

import csv
import io
import json
from contextlib import suppress
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aux3ecc import InputError, decompose, read
from aux3ecc.formats import writers
from aux3ecc.formats.detection import FORMATS
from aux3ecc.formats.source import Source
from aux3ecc.harness.strategies import multigraphs
from aux3ecc.verification.claims import read_output
from aux3ecc.verification.comparison import compare
from oracles.verdict import multiset
from tests.formats.readers.test_readers import GFA, SAME
from tests.formats.samples import FILES
from tests.support import KITE, as_in

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=120)


def parsed(content, format=None):
    Path("file").write_bytes(content.encode() if isinstance(content, str) else content)
    return read("file", format=format, reciprocal="keep", unicode="keep")


def metis(graph):
    rows = [" ".join(str(v + 1) for _, v in graph.edges(u)) + "\n" for u in graph]
    return f"{len(graph)} {graph.number_of_edges()}\n" + "".join(rows)


def counted(head, line):
    def write(graph):
        edges = "".join(line.format(u + 1, v + 1) for u, v in graph.edges())
        return head.format(n=len(graph), m=graph.number_of_edges()) + edges

    return write


WRITE = {
    "in": lambda graph: as_in(len(graph), list(graph.edges())),
    "metis": metis,
    "dimacs": counted("p edge {n} {m}\n", "e {} {}\n"),
    "mtx": counted(
        "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}\n", "{1} {0}\n"
    ),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "gexf": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "pajek": lambda graph: "\n".join(nx.generate_pajek(graph)),
    "adjlist": lambda graph: "\n".join(nx.generate_adjlist(graph)),
    "nodelink": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "steinlib": lambda graph: (
        counted("SECTION Graph\nNodes {n}\nEdges {m}\n", "E {} {} 1\n")(graph) + "END"
    ),
    "dot": lambda graph: "\n".join(
        ["graph {", *map(str, graph), *(f"{u} -- {v}" for u, v in graph.edges()), "}"]
    ),
    "sif": lambda graph: "".join(
        [*(f"{v}\n" for v in graph), *(f"{u} r{key} {v}\n" for u, v, key in graph.edges)]
    ),
    "sparse6": nx.to_sparse6_bytes,
    "graph6": nx.to_graph6_bytes,
}


@pytest.mark.parametrize("format", WRITE)
@settings(seeded, max_examples=40)
@given(data=st.data())
def test_round_trip(format, data):
    n, edges = data.draw(multigraphs(max_edges=20, simple=format == "graph6"))
    graph = nx.empty_graph(
        n + data.draw(st.sampled_from([0, 0, 70])),
        nx.Graph if format == "graph6" else nx.MultiGraph,
    )
    graph.add_edges_from(edges)
    found = parsed(WRITE[format](graph), format)
    assert found.n == len(graph)
    assert sorted(map(sorted, found.edges.tolist())) == sorted(map(sorted, edges))
    assert_its_answers_verify(found)


def assert_its_answers_verify(graph):
    result = decompose(graph)
    for writer in (writers.answer_text, writers.decomposition_json_text):
        assert compare(
            result, read_output(Source("claim", b"".join(writer(result))), graph), aux=True
        )


def table(head, line):
    return lambda edges: head + "".join(line.format(u, v) for u, v in edges)


def npy(edges):
    np.save(file := io.BytesIO(), np.array(edges, str))
    return file.getvalue()


NAMED = {
    "csv": table("source,target\n", "{},{}\n"),
    "arrows": table("", "{} -> {}\n"),
    "tuples": table("", "({}, {})\n"),
    "nodelink": json.dumps,
    "npy": npy,
    "gml": lambda edges: "\n".join(nx.generate_gml(nx.MultiGraph(edges))),
    "graphml": lambda edges: "\n".join(nx.generate_graphml(nx.MultiGraph(edges))),
}
LARGE = st.sampled_from([0, 10**17, 10**18, 2**63 - 2, 10**19, -(10**18)]).flatmap(
    lambda base: st.lists(st.integers(base, base + 3), min_size=4, max_size=4, unique=True)
)


@pytest.mark.parametrize("format", NAMED)
@settings(seeded, max_examples=25)
@given(LARGE)
def test_answers_verify_whatever_the_size_of_the_ids(format, ids):
    graph = parsed(NAMED[format]([(ids[u], ids[v]) for u, v in KITE]), format)
    assert sorted(map(int, graph.vertices)) == sorted(ids)
    assert_its_answers_verify(graph)


names = st.text(st.characters(categories=["Lu", "Ll", "P", "S", "Zs"]), min_size=1, max_size=6).map(
    "<{}>".format
)


@seeded
@given(
    st.lists(st.tuples(names, names), min_size=1),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-16"]),
)
def test_csv_round_trip(edges, delimiter, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([("source", "target"), *edges])
    graph = parsed(text.getvalue().encode(encoding), "edgelist")
    assert list(map(tuple, graph.vertices[graph.edges].tolist())) == edges


@seeded
@given(st.lists(st.text() | st.integers(), min_size=4, max_size=4, unique=True))
def test_what_is_written_for_any_names_verifies(names):
    result = decompose([(names[u], names[v]) for u, v in KITE])
    for writer in (writers.answer_text, writers.decomposition_json_text):
        assert compare(result, read_output(Source("claim", b"".join(writer(result))), result.graph))
    assert len(multiset(parsed(b"".join(writers.graphml_text(result))).edges.tolist())) == 4


KITE_RESULT = decompose(KITE)
SAMPLES = [
    *(
        c.encode() if isinstance(c, str) else c
        for c in [*SAME.values(), GFA, as_in(4, KITE), ":Fa@x^\n"]
    ),
    *(path.read_bytes() for path in sorted(FILES.iterdir()) if path.stat().st_size < 999),
    *(
        b"".join(writer(KITE_RESULT))
        for writer in (writers.answer_text, writers.decomposition_json_text)
    ),
]
SCRAPS = st.binary(max_size=3) | st.sampled_from(
    [b"\n", b"9" * 25, b'"', b"[", b"-", b"\t", b"null"]
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        data = data[:start] + draw(SCRAPS) + data[start + draw(st.sampled_from([0, 1, 4, 999])) :]
    return data


@settings(seeded, max_examples=700)
@given(damaged() | st.binary())
def test_any_bytes_give_a_graph_or_a_clear_error(data):
    Path("file").write_bytes(data)
    for format in (None, *FORMATS):
        try:
            graph = read("file", format=format, reciprocal="keep", unicode="keep")
        except InputError as error:
            assert str(error).startswith("file")
        else:
            assert ((graph.edges >= 0) & (graph.edges < graph.n)).all()
    with suppress(InputError):
        assert str(compare(KITE_RESULT, read_output(Source("claim", data), KITE_RESULT.graph)))
