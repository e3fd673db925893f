"""Pajek's networks and projects."""

import pytest

from tests.formats.advice import graph_of, refusal

VERTICES = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
PATH = VERTICES + "*Edges\n1 2\n2 3\n"
PARTITION = "*Partition sides\n*Vertices 3\n1\n2\n1\n"
TWO_MODES = VERTICES.replace("3", "3 1", 1)


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("A survey\n*** of 1999 ***\n\n" + PATH, "a-b b-c"),
        (f"{PARTITION}*Network one\n{PATH}*Vector v\n*Vertices 3\n.5\n*Cluster\n1\n", "a-b b-c"),
        (TWO_MODES + "*Matrix\n1 2\n", "a-b a-c"),
        (TWO_MODES + "*Matrix\n0 0 1\n0 0 0\n1 0 0\n", "a-c b"),
        (TWO_MODES + "*Edges\n1 3\n", "a-c b"),
        (VERTICES + '*Arcs :1 "x"\n*Arcs\n1: 1 2 5\n2:1 2\n*Edgeslist\n2 : 3 1\n', "a-b a-b c-a"),
        (VERTICES + "*Arcslist\n1 -2 3\n", "a-b a-c"),
        # Entries are merged within a matrix, but not with those of another section.
        (VERTICES + "*Matrix\n0 1 1\n1 0 0\n0 0 0\n*Edges\n3 1\n", "a-b a-c c-a"),
        (
            VERTICES + "*Matrix :1\n0 1 0\n0 0 0\n0 0 0\n*Matrix :2\n0 0 0\n1 0 0\n0 0 0",
            "a-b b-a c",
        ),
    ],
)
@pytest.mark.parametrize("name", ["a.net", "a.paj", "nameless"])
def test_each_kind_of_network(file, name, content, edges):
    assert graph_of(file(name, content)) == edges


def test_the_user_may_keep_both_entries_of_a_matrix(file):
    file("a.net", "*Vertices 2\n*Matrix\n0 1\n1 0\n")
    assert graph_of("a.net") == graph_of("a.net", "--reciprocal merge") == "1-2"
    assert graph_of("a.net", "--reciprocal keep") == "1-2 2-1"


@pytest.mark.parametrize("name", ["a.net", "a.paj"])
def test_an_edge_list_with_pajeks_extension_is_an_edge_list(file, name):
    assert graph_of(file(name, "a b\nb c\n")) == "a-b b-c"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PATH + "*Network two\n" + PATH, "line 8: this is a second graph; keep one"),
        (PATH + PARTITION + PATH, "line 13: this is a second graph; keep one"),
        (PATH + PARTITION + "*Edges\n1 3\n", "line 13: these edges do not follow"),
        (PATH + "*Events\n", "line 8: the section '*Events' is not read; remove it"),
        (PARTITION, "needs the lines *Vertices and *Edges"),
        (VERTICES, "needs the lines *Vertices and *Edges"),
        (PATH + "3\n", "line 8: expected the vertices of an edge"),
        (PATH + "0 1\n", "line 8: vertex '0' is not in 1..3"),
        (VERTICES + "*Matrix\n0 1 0\n", "line 5: expected a matrix of 3 rows, found 1"),
        (TWO_MODES + "*Matrix\n0 1 1\n", "line 6: expected 2 entries, found 3"),
        (TWO_MODES + "*Matrix\nNA 1\n", "line 6: an entry of the matrix is not a number"),
    ],
)
def test_a_refusal_has_its_line_and_cause(file, content, cause):
    assert cause in refusal(file("a.net", content))
