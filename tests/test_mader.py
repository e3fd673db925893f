"""Mader sequences: their builder, their checker, and the key `mader` in JSON."""

import json
from collections import Counter
from itertools import pairwise, permutations

import networkx as nx
import pytest

from aux3ecc import InternalError, decompose, mader, verify
from aux3ecc.harness.graphs import shapes
from oracles.mader import find_error
from tests.support import EXAMPLE, pairs, planted_for_four, small_graphs


def first_bad_path(paths):
    """Return the first path, counting from 1, that breaks the definition, or None.

    If every path is allowed but a vertex is left with degree 2, return len(paths) + 1.
    """
    built, ends = nx.MultiGraph(), {paths[0][0], paths[0][-1]}
    built.add_nodes_from(ends)
    for i, path in enumerate(paths, 1):
        x, *inner, y = path
        if x not in built or y not in built or len({*inner} - {*built}) < len(inner):
            return i
        if i <= 3 and ({x, y} != ends or x == y):
            return i
        links = nx.connected_components(built.subgraph(v for v, d in built.degree if d == 2))
        if i > 3 and any({x, y} <= link for link in links):
            return i
        built.add_edges_from(pairwise(path))
    return len(paths) + 1 if any(degree == 2 for _, degree in built.degree) else None


def test_every_order_of_the_paths_is_judged_as_the_definition_says():
    reasons, seen = Counter(), set()
    for n, edges in [*small_graphs(300, 20), *planted_for_four(20, 12)]:
        for paths in (c.mader() for c in decompose(edges, n=n).components()):
            shape = tuple(map(len, paths))
            if 3 < len(paths) <= 6 and max(shape) > 2 and shape not in seen and len(seen) < 25:
                seen.add(shape)
                for order in permutations(paths):
                    bad = first_bad_path(order)
                    why = find_error([e for p in order for e in pairwise(p)], order)
                    assert why is None if bad is None else why.startswith(f"path {bad} ")
                    reasons[why and why.split()[2]] += 1
    assert reasons.keys() >= {None, "does", "ends", "has"}


K4 = pairs("0-1 0-2 0-3 1-2 1-3 2-3")
START = [[0, 1], [0, 2, 1], [1, 3, 0]]


@pytest.mark.parametrize(
    ("edges", "paths", "why"),
    [
        (K4, [*START, [2, 3]], None),
        (K4, START, "no path has the edge 2-3"),
        (K4[:-1], START, "degree 2"),
        (K4, [*START, [2, 3], [3, 2]], "path 5 uses the edge 3-2 more often"),
        (K4, [*START, [2]], "path 4 has no edge"),
        (K4, [*START, [2, 0, 3]], "path 4 passes 0"),
        (K4, [[0, 1, 2, 0], [0, 3]], "path 1 does not join"),
        (K4[:1], START[:1], "fewer than three"),
        (pairs("0-1 0-1 0-2 2-1 2-3 2-3"), [[0, 1], [0, 1], [0, 2, 1], [2, 3, 2]], "one link"),
        (pairs("0-1 0-1 0-1 0-2 0-2 0-2"), [*[[0, 1]] * 3, [0, 2, 0], [2, 0]], None),
    ],
)
def test_each_rule_is_needed(edges, paths, why):
    assert find_error(edges, paths) is None if why is None else why in find_error(edges, paths)


def test_every_component_gets_a_sequence():
    repeated = [shapes.repeated(motif, 300) for motif in shapes.MOTIFS.values()]
    motifs = [(graph.n, graph.edges) for graph in repeated]
    for n, edges in [*small_graphs(300, 60), *planted_for_four(60, 200), *motifs]:
        for component in decompose(edges, n=n).components():
            paths = component.mader()
            covered = {v for path in paths for v in path}
            assert covered == (set(component.vertices) if paths else set())
            assert bool(paths) == (len(component.vertices) > 1)
            if 0 < len(paths) < 30:
                assert first_bad_path(paths) is None


def test_a_wrong_sequence_is_never_written(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(mader, "_order_chains", lambda n, chains: chains)
    with pytest.raises(InternalError, match="Mader"):
        decompose(K4).component(0).mader()


def test_verify_checks_a_sequence_in_a_claim(run, file):
    text = run("decompose", EXAMPLE, "--to", "mader").out
    assert "cycles, mader\n" in run("verify", EXAMPLE, file("a.json", text)).out
    claim, plain = json.loads(text), json.loads(run("decompose", EXAMPLE, "--to", "json").out)
    paths = [component.pop("mader", None) for component in claim["components"]]
    assert claim == plain and [p is not None for p in paths] == [True, False, True, False]
    claim["components"][0]["mader"] = paths[0]
    assert "mader in some components" in run("verify", EXAMPLE, "-", stdin=json.dumps(claim)).out
    claim["components"][0]["mader"] = paths[0][::-1]
    code, out, _ = run("verify", EXAMPLE, "-", stdin=json.dumps(claim))
    assert code == 1 and "wrong mader\nin the component of a: path 2 does not join" in out
    for other in ([], [[0, 9]], [[0, 1]] * 3):
        assert not verify(K4, {"components": [{"vertices": range(4), "mader": other}]})
