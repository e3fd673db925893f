import csv
import io
import json
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest

from aux3ecc import decompose
from aux3ecc.formats.writers import WRITERS
from aux3ecc.formats.writers.rendering import render
from tests.support import KITE, small_graphs


def written(form, graph, n=None):
    return b"".join(WRITERS[form](decompose(graph, n=n))).decode()


def test_json_holds_what_the_result_holds():
    for n, edges in [(0, []), *small_graphs(100, 40)]:
        document, result = json.loads(written("json", edges, n)), decompose(edges, n=n)
        keys = ("vertices", "edges", "auxiliary_edges")
        components = [{key: getattr(c, key) for key in keys} for c in result.components()]
        assert document["components"] == json.loads(json.dumps(components))
        assert document["bridges"] == result.bridges.tolist()
        assert list(map(len, document["cycles"])) == np.diff(result.cycle_starts).tolist()
        assert document["format"] == "aux3ecc-decomposition/1" and document["certified"] is True


@pytest.mark.usefixtures("engine_mode")
def test_integers_are_written_as_python_writes_them():
    edges = [10**k + step for k in range(19) for step in (-1, 0, 1)]
    words = np.array([*edges, 2**63 - 1, 2**32, *range(100_000)])
    text = b"".join(render(words, np.arange(len(words)) % 2, [" ", ",\n"])).decode()
    assert text == "".join(
        f"{w}{[' ', ',' + chr(10)][i % 2]}" for i, w in enumerate(words.tolist())
    )


NAMES = ['"]; <a>&', "=1+1", "a,\nb\\", "\x1b[2J"]
HOSTILE = [(NAMES[u], NAMES[v]) for u, v in KITE]


def test_csv_names_stay_text():
    rows = list(csv.reader(io.StringIO(written("csv", HOSTILE))))
    assert rows[1:] == [[NAMES[0], "0"], ["'=1+1", "0"], [NAMES[2], "1"], [r"\x1b[2J", "2"]]


def test_graphml_opens_in_networkx():
    graph = nx.parse_graphml(written("graphml", HOSTILE))
    assert dict(graph.nodes(data="component")) == {
        NAMES[0]: 0,
        NAMES[1]: 0,
        NAMES[2]: 1,
        r"\x1b[2J": 2,
    }
    kinds = sorted(kind for *_, kind in graph.edges(data="kind"))
    assert kinds == ["auxiliary", "bridge", "cycle", "cycle", "kept", "kept"]


@pytest.mark.parametrize(
    ("name", "dot_id"),
    [
        *(
            (name, name)
            for name in ["AT&T", "a&amp;b", r"C:\dir", r"\N\n", '"]; <a>', "5%", "a\\\\"]
        ),
        ("%5", r"\%5"),
        ("C:\\", "C:\\\\"),
        (r"a\"b", r'a\\"b'),
    ],
)
def test_graphviz_reads_and_shows_the_names(name, dot_id):
    graph = pygraphviz.AGraph(string=written("dot", [(name, "other")]))
    assert graph.edges() == [(dot_id, "other")]
    picture = ElementTree.fromstring(graph.draw(format="svg", prog="dot"))
    assert [text.text for text in picture.findall(".//{*}text")] == [name, "other"]


def test_dot_has_each_edge_with_its_kind():
    graph = pygraphviz.AGraph(string=written("dot", HOSTILE))
    assert [vertex.attr["component"] for vertex in graph] == ["0", "0", "1", "2"]
    kinds = sorted(edge.attr["kind"] for edge in graph.edges())
    assert kinds == ["auxiliary", "bridge", "cycle", "cycle", "kept", "kept"]


def test_the_union_is_all_subgraphs_as_one_graph():
    assert written("union", KITE) == "4 3\n0 1\n0 1\n0 1\n"
