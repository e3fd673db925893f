"""Every sample that a release read rightly gives the same graph, with at most the advice."""

import pytest

from aux3ecc import read
from aux3ecc.graph import from_numbers
from tests.formats.advice import advised_graphs
from tests.formats.samples import FILES
from tests.releases.graphs import fingerprint, recorded


@pytest.mark.parametrize(("name", "digest", "flags"), recorded())
def test_what_was_read_rightly_is_read_the_same(name, digest, flags):
    assert digest in map(fingerprint, advised_graphs(FILES / name, flags))


def test_another_order_or_type_would_be_noticed():
    graph = read(FILES / "roads_unused_nodes.tntp")
    reordered = from_numbers(graph.edges[::-1], graph.n, graph.vertices)
    as_text = from_numbers(graph.edges, graph.n, graph.vertices.astype(str).astype(object))
    assert len({fingerprint(graph), fingerprint(reordered), fingerprint(as_text)}) == 3
