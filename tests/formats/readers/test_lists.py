"""Adjacency lists, SIF, arrows, TNTP, and lists of rows."""

import io

import numpy as np
import pytest

from aux3ecc import read
from tests.formats.advice import graph_of, refusal

PAW = "a-b a-c b-c c-d"
METADATA = "<NUMBER OF NODES> 9\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n"
LINKS = "\t7\t2\t900\t1.5\t;\n\t2\t30\t1.5e+003\t2\t;\n\t30\t7\t900\t3\t;\n"
TNTP = METADATA + "\n~\tinit_node\tterm_node\tcapacity\tlength\t;\n" + LINKS


def npy(rows):
    np.save(file := io.BytesIO(), np.array(rows))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "graph"),
    [
        ("a.adjlist", "a b c\nb a c # two\nc a b d\nd c\ne\n", f"{PAW} e"),
        ("a.adjlist", "node neighbours\na b c\nb c\nc d\n", PAW),
        ("a.adjlist", "a b:1 c(2.5)\nb c:.5\nc d:3\n", PAW),
        ("a.txt", "a: b, c\nb: c\nc: d\nd:\n", PAW),
        ("a.adj", "0 1 1\n1 0 0\n1 0 0\n", "0-1 0-2"),
        ("a.sif", "# note\na pp b c\nb pd c\nc pp d\ne\n", f"{PAW} e"),
        ("a.sif", "heat shock\tbinds to\tb\n", "heat shock-b"),
        ("a.sif", "a pp b b\na pp b\na pd b\nb pr a\n", "a-b a-b b-a"),
        ("a.sif", "source interaction target\na pp b c\nb pp c\nc pp d\n", PAW),
        ("a.txt", 'Ayr -> New York;\n"New York" -- x-ray\n', "Ayr-New York New York-x-ray"),
        ("a.txt", "[('a', 'b', {'w': 1}),\n ('b', 'c', {})]\n", "a-b b-c"),
        ("a.txt", "((0, 0), (0, 1))\n", "(0, 0)-(0, 1)"),
        ("a.json", '[["source", "target"], ["a", "b"]]', "a-b"),
        ("a.json", "[[4, 2], [0, 1], [1, 2]]", "4-2 0-1 1-2"),
        ("a.json", "[[1], [0, 2], [1]]", "0-1 1-2"),
        ("a.json", "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "0-1 1-2"),
        ("a.npy", npy([[0, 0, 1, 2], [1, 2, 2, 3]]), "0-1 0-2 1-2 2-3"),
        ("a.npy", npy([[1, 2, 0.5], [2, 9, 0.5]]), "1-2 2-9"),
        ("a.npy", npy(~np.eye(3, dtype=bool)), "0-1 0-2 1-2"),
        ("a.tntp", TNTP, "7-2 2-30 30-7"),
        ("a.txt", TNTP.replace("\t;", ";") + "~\t7\t8\t900\t;\n", "7-2 2-30 30-7"),
        ("a.tntp", "From \tTo \tVolume\n7 \t2 \t0.5\n2 \t30 \t0\n", "7-2 2-30"),
    ],
)
def test_a_file_is_read_as_it_is_meant(file, name, content, graph):
    assert graph_of(file(name, content)) == graph


def test_a_name_keeps_its_type(file):
    assert read(file("a.json", '[["2", "1"]]')).vertices.tolist() == ["2", "1"]
    assert read(file("a.json", "[[[0, 0], [0, 1]]]")).vertices.tolist() == [(0, 0), (0, 1)]


@pytest.mark.parametrize(
    ("name", "content", "flags", "graph"),
    [
        ("a.adjlist", "a b\na c\n", "--format edgelist", "a-b a-c"),
        ("a.adjlist", "Ort Nachbar\na b\nb a c\nc b\n", "--format adjlist", "Ort-Nachbar a-b b-c"),
        ("a.sif", "a pp b\nb pp a\nb pp c\n", "--reciprocal merge", "a-b b-c"),
        ("a.sif", "a b 0.5\nb c 1\nc a 1\n", "--source 1 --target 2", "a-b b-c c-a"),
        ("a.sif", "a pp b 0.5\nb pp c\n", "--source 1 --target 3", "a-b b-c"),
        ("a.txt", "0 0 1 2\n1 2 2 3\n", "--format edgeindex", "0-1 0-2 1-2 2-3"),
        ("a.json", "[[0, 1, 2], [1, 2, 3]]", "--format edgeindex", "0-1 1-2 2-3"),
        ("a.json", "[[0, 1, 2], [1, 2, 3]]", "--format edgelist", "0-1 1-2"),
        ("a.npy", npy([[0, 2, 0], [2, 0, 1], [0, 1, 0]]), "--copies entries", "0-1 0-1 1-2"),
        ("a.tntp", TNTP.replace("> 3", "> 4") + "2 7 9 1.5 ;\n", "--reciprocal merge",
         "2-30 30-7 2-7"),
    ],
)  # fmt: skip
def test_a_refusal_names_the_option(file, name, content, flags, graph):
    assert flags in refusal(file(name, content))
    assert graph_of(name, flags) == graph


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.adjlist", "a 2\nb {}\nc {}\n", "line 2: '{}' is not a plain name"),
        ("a.sif", "a\tpp\tb\nb pd c\n", "line 2: expected one vertex"),
        ("a.txt", "a -> b\nb -> a, c\n", "line 2: 'a, c' may be several names"),
        ("a.json", "[[1, 2], [3]]", "differ in length"),
        ("a.json", "[[1, null]]", "line 1: an end is missing"),
        ("a.npy", npy([[0.5, 1.5]]), "seems to be a measure"),
        ("a.npy", npy([[None, 1]]), "damaged"),
        ("a.npy", npy([0, 1]), "and no table"),
        ("a.tntp", TNTP.replace("> 3", "> 4"), "line 8: the file has 3 links"),
        ("a.tntp", TNTP[: -len("\t900\t3\t;\n")], "line 8: expected a whole link"),
        ("a.tntp", "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 6.0;\n", "the trips"),
        ("a_node.tntp", "1 302 747\n2 302 748\n", "the nodes"),
    ],
)
def test_a_damaged_file_is_refused(file, name, content, cause):
    assert cause in refusal(file(name, content))
