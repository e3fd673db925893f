"""Each format gives the graph that it holds, and a bad file is refused with its line."""

import gzip
import json

import networkx as nx
import pytest

from aux3ecc import InputError, read
from oracles.verdict import multiset
from tests.support import pairs

# A double edge, a triangle on it and a pendant edge, on the vertices 1 to 4.
EDGES = pairs("1-2 1-2 2-3 3-1 3-4")


def lines(template):
    return "".join(template.format(u=u, v=v, i=i) + "\n" for i, (u, v) in enumerate(EDGES))


def named_edges(graph):
    return multiset(graph.vertices[graph.edges].tolist())


CSV = "source,target\n" + lines("{u},{v}")
GRAPHML = (
    '<?xml version="1.0"?>\n<graphml><graph edgedefault="undirected">\n'
    + "".join(f'<node id="{v}"/>' for v in range(1, 5))
    + lines('<edge id="e" source="{u}" target="{v}"/>')
    + "</graph></graphml>\n"
)
GML = (
    "graph [\n"
    + "".join(f"node [ id {v} graphics [ x 1.5 ] ]\n" for v in range(1, 5))
    + lines('edge [ source {u} target {v} label "a ] b" ]')
    + "]\n"
)
SAME = {
    "plain.txt": lines("{u} {v}"),
    "snap.txt": "# Nodes: 4 Edges: 5\n# FromNodeId\tToNodeId\n" + lines("{u}\t{v}"),
    "out.konect": "% sym positive\n% 5 4 4\n" + lines("{u} {v} 1 99"),
    "networkx.edgelist": lines("{u} {v} {{'weight': 1, 'a': 2}}"),
    "clean.csv": CSV,
    "gephi.csv": "Id,Source,Target,Type,Weight\n" + lines("{i},{u},{v},Undirected,1.0"),
    "pandas.csv": ",source,target\n" + lines("{i},{u},{v}"),
    "floats.csv": "from,to\n" + lines("{u}.0,{v}.0"),
    "quoted.csv": '"source","target","note"\n' + lines('"{u}","{v}","a,\nb"'),
    "excel.csv": "Our grid;;\n;;\nFrom;To;km\n" + lines("{u};{v};1,5") + ";;\n",
    "hint.csv": "sep=;\n" + CSV.replace(",", ";"),
    "gaps.csv": CSV.replace("\n", "\n\n"),
    "crlf.csv": CSV.replace("\n", "\r\n"),
    "bom.csv": CSV.encode("utf-8-sig"),
    "wide.tsv": CSV.replace(",", "\t").encode("utf-16"),
    "compressed.csv.gz": gzip.compress(CSV[:20].encode()) + gzip.compress(CSV[20:].encode()),
    "plain.graph": "% note\n4 5\n2 2 3\n1 1 3\n% note\n2 1 4\n3\n",
    "weights.graph": "4 5 011 2\n7 7 2 9 2 9 3 9\n7 7 1 9 1 9 3 9\n7 7 2 9 1 9 4 9\n7 7 3 9\n",
    "a.col": "c note\np edge 4 5\n" + lines("e {u} {v}"),
    "a.gr": "p sp 4 10\n" + lines("a {u} {v} 7\na {v} {u} 7"),
    "general.mtx": "%%MatrixMarket matrix coordinate real general\n4 4 10\n"
    + lines("{u} {v} .5\n{v} {u} -1e3"),
    "half.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n"
    "4 4 5\n2 1\n2 1\n3 2\n3 1\n4 3\n",
    "a.graphml": GRAPHML,
    "a.gml": GML,
    "a.json": json.dumps(nx.node_link_data(nx.MultiGraph(EDGES), edges="links")),
}  # fmt: skip


@pytest.mark.usefixtures("engine_mode")
@pytest.mark.parametrize("name", SAME)
def test_each_file_gives_the_same_graph_by_name_and_by_content(file, name):
    # METIS has no signature.
    nameless = read(
        file("nameless", SAME[name]), format="metis" if name.endswith(".graph") else None
    )
    for graph in (read(file(name, SAME[name])), nameless):
        assert graph.n == 4
        assert multiset(graph.vertices[graph.edges].astype(int).tolist()) == multiset(EDGES)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("from,to\nKöln,Besançon\n".encode("cp1252"), ["Köln", "Besançon"]),
        (f"from,to\n{10**30},-5\n", [-5, 10**30]),
        ("from,to\n8,007\n", ["8", "007"]),
        ('from,to\n"New York, NY","say ""hi"""\n', ["New York, NY", 'say "hi"']),
    ],
)
def test_names_are_kept_exactly(file, content, names):
    assert read(file("a.csv", content)).vertices.tolist() == names


def test_columns_and_encoding_can_be_chosen(file):
    file("a.csv", "line,here,there\nx,Тверь,Омск\n".encode("cp1251"))
    for ends in ({"source": "here", "target": "THERE"}, {"source": 2, "target": 3, "header": True}):
        assert read("a.csv", encoding="cp1251", **ends).vertices.tolist() == ["Тверь", "Омск"]


GFA = "H\tVN:Z:1.0\nS\ta\tA\nS\tb\tC\nS\tc\t*\n"
GFA += "L\ta\t+\tb\t+\t0M\nL\tb\t-\ta\t-\t0M\nL\ta\t+\tc\t-\t*\n"


def test_gfa(file):
    sides, segments = read(file("a.gfa", GFA)), read("a.gfa", gfa="segments")
    assert sides.vertices[sides.edges].tolist() == [
        ["a:start", "a:end"],
        ["a:end", "b:end"],
        ["c:start", "a:end"],
    ]
    assert named_edges(segments) == multiset([("a", "b"), ("a", "c")])


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("a.in", "", 1, "expected the header"),
        ("a.in", "3 2\n0 1\n", 2, "ends after 1 of"),
        ("a.in", "3 1\n0 1\n1 2\n", 3, "more edges"),
        ("a.in", "3 2\n0 1\n1 3\n", 3, "not in 0..2"),
        ("a.in", "3 2\n0 1\n1", 3, "expected 2 fields"),
        ("a.in", "3 1\n0 1.5\n", 2, "not a non-negative integer"),
        ("a.in", f"3 1\n0 {2**64}\n", 2, "too large"),
        ("a.in", f"3 1\n0 {2**32}\n", 2, "not in 0..2"),
        ("a.in", f"{10**12} 0\n", 1, "too large"),
        ("a.csv", b"1,2\n\0\0", 2, "binary"),
        ("a.h5", b"\x89HDF\r\n", 1, "HDF5 or NetCDF, which is not read; export"),
        ("a.graph", "3 2\n2\n1 3\n\n", 3, "more often"),
        ("a.graph", "2 2\n2\n1\n", 1, "promises 2 edges"),
        ("a.graph", "4 1\n2\n1\n", 3, "ends after"),
        ("a.col", "p edge 2 1\ne 0 1\n", 2, "not in 1..2"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", 2, "square"),
        ("a.graphml", GRAPHML[:-12], 8, "truncated"),
        ("a.graphml", GRAPHML.replace('target="4"', 'target="5"'), 7, "not declared"),
        ("a.gml", GML[:-2], 10, "ends inside"),
        ("a.json", '{"nodes": [', 1, "truncated"),
        ("a.g6", "A_\nA_\n", 2, "second graph"),
        ("a.gfa", GFA + "L\ta\t+\tz\t+\t*\n", 8, "not defined"),
        ("a.gfa", GFA + "L\ta\t+", 8, "too few fields"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_and_the_cause(run, file, name, content, line, cause):
    code, out, err = run("decompose", file(name, content))
    assert (code, out) == (2, "") and err.count("\n") == 1
    assert f"{name}, line {line}: " in err and cause in err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.dimacs", "p edge 3 2\ne 1 2\ne v3 1\ne 2 3\n"),
        ("g.dimacs", "p edge 3 3\ne 1 2\na x 1\ne 2 3\n"),
        ("g.stp", "SECTION Graph\nNodes 3 Edges 1\nE #3 1\nE 2 3\nEND\n"),
    ],
)
def test_a_bad_line_that_starts_like_an_edge_is_not_taken_for_a_comment(file, name, text):
    with pytest.raises(InputError, match=r"line 3: .* is not a non-negative integer"):
        read(file(name, text))
