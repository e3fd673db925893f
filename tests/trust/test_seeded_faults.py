"""A fault in a kernel gives the right answer or an internal error, and never a wrong answer.

The kernels in TRUSTED are the exceptions. test_trusted_kernels.py holds each to plain Python.
"""

import ast
import json
from functools import cache
from importlib import import_module
from itertools import combinations, islice
from pathlib import Path
from random import Random

import numpy as np
import pytest

import aux3ecc
from aux3ecc import InternalError, components, decompose, native, read, verify
from aux3ecc.formats.writers import PARTITION_WRITERS, WRITERS
from oracles import cuts, flows, multipass
from oracles.verdict import PASS, Answer
from oracles.witness import are_disjoint_paths
from tests.support import ROOT, answer_of, groups, planted_for_four, ring_of_cliques, small_graphs

TRUSTED = {
    "_scan",
    "_split",
    "_parse_decimals",
    "_hash",
    "_number",
    "_render",
    "_find_components",
    "_unite",
}
GRAPHS = [
    *planted_for_four(3, 30),
    *(graph for graph in small_graphs(12, 24) if len(graph[1]) > 14),
]
GRAPHS.append((10, ring_of_cliques(2)))  # its proof for k = 4 needs flows


def kernels():
    """Every function that the source hands to `runner`, by name."""
    found = {}
    for path in sorted((ROOT / "aux3ecc").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("runner"):
                parts = path.relative_to(ROOT).with_suffix("").parts
                module = import_module(".".join(parts).removesuffix(".__init__"))
                kernel = eval(ast.unparse(node.args[0]), vars(module))
                found[kernel.__name__] = kernel
    return found


KERNELS = kernels()
# The reader of GFA trusts `_unite`. The engine uses it too, and must not.
UNTRUSTED = sorted(KERNELS.keys() - TRUSTED | {"_unite"})


class Fault:
    """Runs every kernel interpreted, and spoils one number that the chosen kernel puts out."""

    def __init__(self, kernel, monkeypatch):
        self.kernel, self.run, self.fired = kernel, native._interpreted, 0
        self.random = Random(0)
        monkeypatch.setenv("AUX3ECC_ENGINE", "interpreted")
        monkeypatch.setattr(native, "_interpreted", self)
        # Reused memory may hold the right values already, which would hide what a kernel writes.
        monkeypatch.setattr(np, "empty", lambda shape, dtype: np.full(shape, 99).astype(dtype))

    def __call__(self, kernel, *args):
        if kernel is not self.kernel:
            return self.run(kernel, *args)
        arrays = [arg for arg in args if isinstance(arg, np.ndarray)]
        before = [array.copy() for array in arrays]
        returned = self.run(kernel, *args)
        written = [
            (array.reshape(-1), np.flatnonzero(array != old))
            for array, old in zip(arrays, before, strict=True)
            if (array != old).any()
        ]
        if type(returned) is int and self.random.random() < 0.2:
            self.fired += 1
            return returned - 1
        if written:
            self.fired += 1
            self.spoil(*self.random.choice(written))
        return returned

    def spoil(self, array, places):
        here, there = self.random.choices(places, k=2)
        how = self.random.choice(["swap", "copy", "off by one"])
        if how == "swap":
            array[[here, there]] = array[[there, here]]
        elif how == "copy":
            array[here] = array[there]
        else:
            array[here] ^= True


def is_cut(n, edges, ids):
    return len(set(cuts.sides_without(n, edges, tuple(ids)))) > len(
        set(cuts.sides_without(n, edges, ()))
    )


def check_decomposition(n, edges):
    result, truth = decompose(edges, n=n), multipass.solve(n, edges)
    assert multipass.judge(n, edges, answer_of(result)) == PASS
    assert groups(result.labels.tolist()) == sorted(map(sorted, truth.components))
    assert all(
        is_cut(n, edges, cut) for cut in [*result.bridge_ids[:, None], *result.auxiliary_cuts]
    )
    written = json.loads(b"".join(WRITERS["json"](result)))["components"]
    inside = [edge for c in written for edge in c["edges"] + c["auxiliary_edges"]]
    assert multipass.judge(n, edges, Answer([c["vertices"] for c in written], inside)) == PASS


def check_components(n, edges, k):
    result = components(edges, k, n=n)
    assert flows.judge(n, edges, Answer(result.components()), k) == PASS
    assert result.components() == groups(result.labels.tolist()) == sorted(result.components())
    written = json.loads(b"".join(PARTITION_WRITERS["json"](result)))
    assert [c["vertices"] for c in written["components"]] == result.components()
    for cut in written.get("cut_tree", ()):
        assert is_cut(n, edges, cut["edge_ids"])
        assert not any(is_cut(n, edges, pair) for pair in combinations(cut["edge_ids"], 2))


def check_verdicts(n, edges):
    truth = multipass.solve(n, edges)
    assert verify(edges, truth.components, n=n, edges=truth.edges)
    if len(truth.components) > 1:
        merged = verify(edges, [0] * n, n=n, labels=True)
        part, (x, y) = cuts.sides_without(n, edges, merged.cut), merged.vertices
        assert len(merged.cut) < 3 and part[x] != part[y]
    if len(truth.components) < n:
        split = verify(edges, range(n), n=n, labels=True)
        assert are_disjoint_paths(edges, *split.vertices, split.paths)


def check_cuts(n, edges):
    found = aux3ecc.cuts(edges, n=n)
    true_cuts = _true_cuts(n, tuple(edges))
    assert sorted(found) == sorted(true_cuts.keys() - {()})
    for cut in islice(found, 0, None, 5):
        sides = true_cuts[cut]
        assert found.smaller_side(cut) == min(sides.count(sides[end]) for end in edges[cut[0]])


@cache
def _true_cuts(n, edges):
    return cuts.minimal_cuts(n, list(edges), 4)


def check_subgraphs(n, edges):
    assert aux3ecc.subgraphs(edges, 3, n=n).components() == _true_subgraphs(n, tuple(edges))


@cache
def _true_subgraphs(n, edges):
    while cut_edges := {e for cut in cuts.minimal_cuts(n, list(edges), 3) for e in cut}:
        edges = [edge for e, edge in enumerate(edges) if e not in cut_edges]
    return cuts.solve(n, list(edges), 1).components


CHECKS = [
    check_decomposition,
    lambda n, edges: check_components(n, edges, 2),
    lambda n, edges: check_components(n, edges, 4),
    check_verdicts,
    check_cuts,
    check_subgraphs,
]


@pytest.fixture(autouse=True)
def _bug_reports_stay_here(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


@pytest.mark.parametrize("name", UNTRUSTED)
def test_a_faulty_kernel_gives_the_right_answer_or_none(monkeypatch, name):
    fault = Fault(KERNELS[name], monkeypatch)

    def is_caught(check, graph):
        try:
            check(*graph)
        except InternalError:
            return True
        return False

    checks = []  # those that use the kernel
    for check in CHECKS:
        fault.fired = 0
        for graph in GRAPHS:
            is_caught(check, graph)
        if fault.fired:
            checks.append(check)
    # Many faults are harmless. Go on until enough of them have had an effect.
    trials = (is_caught(check, graph) for graph in GRAPHS * 100 for check in checks)
    assert len(list(islice(filter(None, trials), 10))) == 10


def test_the_checks_would_notice_a_result_that_trusts_a_kernel(monkeypatch):
    monkeypatch.setattr(
        "aux3ecc.results.base.group_by_key",
        import_module("aux3ecc.support.arrays").untrusted_group_by_key,
    )
    Fault(KERNELS["_counting_sort"], monkeypatch)
    with pytest.raises(AssertionError):
        for n, edges in GRAPHS:
            check_decomposition(n, edges)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "1,2\n2,1\n2,3\n3,2\n1,3\n3,1\n"),
        ("a.graph", "3 3\n2 3\n1 3\n1 2\n"),
        ("a.gfa", "S\ta\t*\nS\tb\t*\nL\ta\t+\tb\t+\t*\nL\tb\t-\ta\t-\t*\n"),
    ],
)
def test_files_pass_through_trusted_kernels_only(monkeypatch, file, name, content):
    result = decompose(read(file(name, content), reciprocal="merge"))
    used, run = set(), native._interpreted
    monkeypatch.setenv("AUX3ECC_ENGINE", "interpreted")
    monkeypatch.setattr(native, "_interpreted", lambda k, *a: used.add(k.__name__) or run(k, *a))
    read(name, reciprocal="merge")
    for writer in WRITERS.values():
        list(writer(result))
    assert used and used <= TRUSTED


def test_the_docs_list_the_trusted_kernels():
    page = Path(ROOT, "docs/architecture.md").read_text()
    assert {name for name in KERNELS if f"`{name}`" in page} == TRUSTED


def overwrites(ends: np.ndarray) -> None:
    ends[0] = 1


def test_no_kernel_can_change_the_graph_that_the_checker_sees(engine_mode, caplog):
    ends = decompose([(0, 1)]).edges.reshape(-1)
    with pytest.raises(TypeError, match="read-only"):
        native.runner(overwrites, 0)(ends)
    assert ends.tolist() == [0, 1]
    caplog.clear()  # it says that this kernel does not compile
