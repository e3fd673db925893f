"""`verify` accepts a true claim in any form, and rejects a wrong one with a true witness."""

import copy
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from aux3ecc import InputError, InternalError, decompose, engine, read, verification, verify
from aux3ecc.engine import witness
from aux3ecc.formats import writers
from aux3ecc.harness.graphs import shapes
from tests.support import EXAMPLE, KITE, as_in, groups, pairs, partitions, small_graphs


def document(graph, n=None):
    return json.loads(b"".join(writers.decomposition_json_text(decompose(graph, n=n))))


def test_every_wrong_partition_gets_a_witness_that_networkx_confirms():
    for n, edges in small_graphs(60, 9):
        true = decompose(edges, n=n).labels.tolist()
        for labels in partitions(n) if n <= 5 else ():
            verdict = verify(edges, groups(labels), n=n)
            assert bool(verdict) == (labels == true)
            if verdict:
                continue
            x, y = verdict.vertices
            used = [e for path in verdict.paths for e in path]
            assert len(set(used)) == len(used) and len(verdict.cut) <= 2
            assert len(verdict.paths) == (0 if labels[x] == labels[y] else 3)
            for ids in verdict.paths or [set(range(len(edges))) - set(verdict.cut)]:
                graph = nx.empty_graph(n)
                graph.add_edges_from(edges[e] for e in ids)
                assert nx.has_path(graph, x, y) == bool(verdict.paths)


@pytest.mark.parametrize(
    ("claim", "said"),
    [
        ("3\n2 0 1\n1 2\n1 3\n", "VERIFIED: partition only"),
        ("3\n1 3\n2 1 0\n1 2\n4\n1 0\n0 1\n2 2\n0 1\n", "VERIFIED: partition, edges"),
        ("2\n3 0 1 2\n1 3\n", "removing 2 edges separates them: 1-2, 2-0"),
        ("4\n1 0\n1 1\n1 2\n1 3\n", "  0 - 2 - 1"),
        ("2\n2 0 1\n1 2\n", "vertex 3 is missing"),
        ("3\n2 0 1\n1 2\n2 3 2\n", "vertex 2 is listed twice"),
        ("3\n2 0 1\n1 2\n2 3 4\n", "vertex 4 is not in the graph"),
        ("3\n2 0 1\n1 2\n2 3 4294967299\n", "vertex 4294967299 is not in the graph"),
        ("4\n2 0 1\n1 2\n1 3\n0\n", "is empty"),
        ("3\n2 0 1\n1 2\n1 3\n0\n", "missing edge 0-1"),
        ("3\n2 0 1\n1 2\n1 3\n2\n0 1\n0 1\n", "the 2-cut {2-0, 1-2} adds one"),
        ("3\n2 0 1\n1 2\n1 3\n4\n0 1\n0 1\n0 1\n0 1\n", "surplus edge 0-1"),
        ("3\n2 0 1\n1 2\n1 3\n4\n0 1\n0 1\n0 1\n2 3\n", "surplus edge 2-3"),
    ],
)
def test_the_verdict_on_an_answer(run, file, claim, said):
    code, out, _ = run("verify", file("kite.in", as_in(4, KITE)), "-", stdin=claim)
    assert said in out
    assert (code, out[:8]) == ((0, "VERIFIED") if "VERIFIED" in said else (1, "REJECTED"))


@pytest.mark.parametrize(
    "claim",
    [
        "",
        "x",
        "3\n2 0 1\n1 2\n",
        "3\n2 0 1\n1 2\n1 3\n3\n0 1\n",
        "9" * 17,
        "{",
        "[]",
        '{"components": 1}',
    ],
)
def test_a_malformed_claim_is_bad_input(run, file, claim):
    code, out, err = run("verify", file("kite.in", as_in(4, KITE)), file("claim", claim))
    assert (code, out) == (2, "") and "claim" in err


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        (7, {}),
        ([0, 1, 2, 3], {}),
        ([[0, 1], [2], [3]], {"edges": [(0, 1, 2)]}),
        ([[0, 1, 2], [3]], {"edges": [], "k": 2}),
        ([0, 0, 1], {"labels": True}),
        ({"components": [[0, 1], [2], [3]]}, {}),
        ({"format": "aux3ecc-components/1", "k": 4, "components": []}, {}),
    ],
)
def test_a_malformed_python_claim_is_refused_before_the_engine_runs(monkeypatch, claim, options):
    monkeypatch.setattr(verification, "certified_result", None)
    with pytest.raises(InputError):
        verify(KITE, claim, **options)


def lists_in(value, path=()):
    """The path of keys and indices to each list that is not empty."""
    if isinstance(value, dict | list):
        if isinstance(value, list) and value:
            yield path
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from lists_in(value[key], (*path, key))


@pytest.mark.parametrize("change", [lambda x: x.pop(), lambda x: x.append(x[0])])
def test_every_list_of_a_json_claim_is_checked(change):
    graph = read(EXAMPLE)
    true = document(graph)
    assert verify(graph, true).covers == ("partition", "edges", "bridges", "cycles")
    for path in lists_in(true):
        claim = target = copy.deepcopy(true)
        for key in path:
            target = target[key]
        change(target)
        try:
            assert not verify(graph, claim), path
        except InputError as error:
            assert "not a pair" in str(error)


def test_edges_must_be_of_the_right_kind_and_in_the_right_place():
    claim = document(KITE)
    first, second, _ = claim["components"]
    first["edges"].append(first["auxiliary_edges"].pop())
    assert "surplus kept edge" in verify(KITE, claim).witness
    second["auxiliary_edges"].append(first["edges"].pop())
    assert "under a component that lacks its ends" in verify(KITE, claim).witness


def test_cycles_must_be_grouped_rightly():
    bowtie = pairs("0-1 1-2 2-0 2-3 3-4 4-2")
    claim = document(bowtie)
    a, b = claim["cycles"]
    assert "are no 2-cut" in verify(bowtie, claim | {"cycles": [a + b]}).witness
    assert "are a 2-cut" in verify(bowtie, claim | {"cycles": [a, b[:1], b[1:]]}).witness


def test_each_mader_sequence_is_checked_against_its_own_component():
    edges = pairs("0-1 0-1 0-1 1-2 2-3 3-4 3-4 3-4 3-4")
    first = {"vertices": [0, 1], "mader": [[0, 1]] * 3}
    single = {"vertices": [2], "mader": []}

    def verdict_with(paths):
        return verify(edges, {"components": [first, single, {"vertices": [3, 4], "mader": paths}]})

    assert verdict_with([[3, 4]] * 4).covers == ("partition", "mader")
    assert verdict_with([[3, 4]] * 4)
    assert "in the component of 3: no path has the edge" in verdict_with([[3, 4]] * 3).witness
    assert "vertex 9 is not in the graph" in verdict_with([[3, 9]] * 4).witness


@pytest.mark.parametrize(
    ("top", "first"),
    [
        ({"Bridges": [[0, 1]]}, {}),
        ({"auxiliary_edges": [[0, 1]]}, {}),
        ({}, {"auxilary_edges": [[0, 1]]}),
        ({}, {"bridges": []}),
    ],
)
def test_an_unknown_key_gets_no_verdict(run, file, top, first):
    claim = document(KITE) | top
    claim["components"][0] |= first
    ran = run("verify", file("kite.in", as_in(4, KITE)), "-", stdin=json.dumps(claim))
    assert (ran.code, ran.out) == (2, "") and f"unknown key '{min(top | first)}'" in ran.err


def test_the_users_own_data_has_one_key():
    claim = document(KITE) | {"metadata": {"seconds": 1}}
    claim["components"][0]["metadata"] = "core"
    assert str(verify(KITE, claim)).endswith("bridges, cycles\nnot checked: metadata")


def test_a_witness_uses_the_vertex_names():
    verdict = verify(
        [("Köln", "New York"), ("New York", "\x1b[2J")], [["Köln", "New York"], ["\x1b[2J"]]
    )
    assert verdict.vertices == ("Köln", "New York") and 'Köln-"New York"' in verdict.witness
    assert "\x1b" not in str(verify([("a", "\x1b[2J")], [["a"]]))


def test_a_witness_on_a_large_graph_is_short():
    prism = shapes.repeated(shapes.MOTIFS["prism"], 100_000)
    verdict = verify(prism, [np.arange(100_000), np.arange(100_000, 200_000)])
    assert len(verdict.paths) == 3 and len(verdict.witness) < 10_000


def test_a_false_witness_is_never_shown(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(witness._UnitNetwork, "send_flow", lambda *_: None)
    for claim in ([[0, 1, 2], [3]], [[0], [1], [2], [3]]):
        with pytest.raises(InternalError):
            verify(KITE, claim)


class TestStoredCertificate:
    TRUE = ([0, 1], [2], [3])

    @pytest.fixture(autouse=True)
    def _stored(self, monkeypatch):
        decompose(KITE).save_certificate("proof")
        monkeypatch.setattr(engine, "search", None)  # the checker alone must do

    def rewrite(self, **changes):
        fields = dict(np.load("proof")) | changes
        with open("proof", "wb") as file:
            np.savez(file, **fields)

    def test_it_judges_claims(self):
        assert verify(KITE, self.TRUE, certificate="proof")
        assert verify(KITE, [[0, 1, 2], [3]], certificate="proof").cut == (2, 3)

    def test_a_forged_one_is_rejected(self):
        self.rewrite(labels=np.array([0, 0, 0, 1]))
        assert verify(KITE, [[0, 1, 2], [3]], certificate="proof").fault == "certificate"

    def test_it_is_tied_to_its_graph(self):
        with pytest.raises(InputError, match="another graph"):
            verify(KITE[::-1], self.TRUE, certificate="proof")

    @pytest.mark.parametrize(
        "change", [{"format": "aux3ecc-certificate/2"}, {"tags": np.array([None])}]
    )
    def test_a_later_format_or_a_pickle_is_refused(self, change):
        self.rewrite(**change)
        with pytest.raises(InputError, match="proof"):
            verify(KITE, self.TRUE, certificate="proof")

    def test_damage_to_the_file_proves_no_wrong_claim(self):
        data, refused = Path("proof").read_bytes(), 0
        for i in range(0, len(data), 7):
            Path("damaged").write_bytes(data[:i] + bytes([data[i] ^ 0x55]) + data[i + 1 :])
            try:
                assert not verify(KITE, [[0, 1, 2], [3]], certificate="damaged")
            except InputError:
                refused += 1
        assert refused > 100


def test_aux_demands_the_edges(run, file):
    graph = file("kite.in", as_in(4, KITE))
    without_edges = {"components": [{"vertices": vertices} for vertices in ([0, 1], [2], [3])]}
    for claim in ("3 2 0 1 1 2 1 3", json.dumps(without_edges)):
        assert run("verify", graph, "-", stdin=claim).code == 0
        assert run("verify", graph, "-", "--aux", stdin=claim).code == 1
    assert run("verify", graph, "-", "--aux", stdin="3 2 0 1 1 2 1 3 3 0 1 0 1 0 1").code == 0


class Foreign:
    def __repr__(self):
        return "frozenset()"


@pytest.mark.parametrize(
    ("vertex", "name", "same"),
    [
        (1, True, False),
        (1, np.True_, False),
        (True, 1, False),
        ("true", True, False),
        ((1, 2), (True, 2), False),
        (2**53, 9007199254740993.0, False),
        (2**24, np.float32(2**24 + 1), False),
        (frozenset(), Foreign(), False),
        ((frozenset(),), [Foreign()], False),
        (1, {}, False),
        (1, 1.0, True),
        (1, "1", True),
        ("1", 1, True),
        (1, np.int8(1), True),
        ("1", np.int64(1), True),
        ((1, "a"), [1, "a"], True),
        (frozenset(), "frozenset()", True),
    ],
)
def test_a_name_stands_only_for_its_own_vertex(vertex, name, same):
    for other in (7, "x"):
        assert bool(verify([(vertex, other)], [[name], [other]])) == same


@pytest.mark.parametrize(
    ("claim", "options", "code", "said"),
    [
        ("5 5 -1 18446744073709551616", "--labels", 0, "VERIFIED"),
        ("0 0 0 1", "--labels", 1, "claimed together"),
        ("0 0 1", "--labels", 2, "3 labels for 4 vertices"),
        ("0 0 1 x", "--labels", 2, "not 'x'"),
        ("3 2 1 2 1 3 1 4 3 1 2 1 2 2 1", "--one-based --aux", 0, "VERIFIED"),
        ("3 2 0 1 1 2 1 3", "--one-based", 1, "vertex 0 is not in the graph"),
        ("0 0 1 2", "", 2, "add --labels"),
        ("3\n2 1 2\n1 3\n1 4\n", "", 1, "add --one-based"),
        ("3\n0 1\n2\n3\n", "", 2, "sizes are missing"),
        ("1\n2 0 1\n", "", 1, "leaves out the components of one vertex"),
    ],
)
def test_other_ways_to_write_a_claim(run, file, claim, options, code, said):
    ran = run("verify", file("kite.in", as_in(4, KITE)), "-", *options.split(), stdin=claim)
    assert ran.code == code and said in ran.out + ran.err


def test_a_wrong_partition_is_no_mistake_of_layout(run, file):
    assert "help" not in run("verify", file("g.in", as_in(4, KITE)), "-", stdin="1\n2 0 2\n").out
    assert verify(KITE, np.array([4, 4, 0, 9]), labels=True)
    assert not verify(KITE, [4, 4, 4, 9], labels=True)


def test_a_vertex_that_is_nested_too_deep_is_bad_input(run, file):
    claim = '{"components": [{"vertices": [' + "[" * 600 + "]" * 600 + "]}]}"
    code, _, err = run("verify", file("kite.in", as_in(4, KITE)), "-", stdin=claim)
    assert code == 2 and "nested more than 100 deep" in err


def test_one_based_takes_the_vertices_in_any_order():
    graph = nx.MultiGraph([(1, 0), (2, 0), (2, 0), (2, 0)])
    assert verify(graph, [[1, 3], [2]], one_based=True)
    assert not verify(graph, [[2, 3], [1]], one_based=True)


def test_one_based_takes_whole_floats_and_no_other_names():
    assert verify([(0.0, 1.0)] * 3, [[1, 2]], one_based=True)
    with pytest.raises(InputError, match="one_based=True is for"):
        verify([(0, "b")], [[1], [2]], one_based=True)
