"""`--batch`: many graphs in one run, and failures that need a sequence of them."""

import json
from pathlib import Path

import pytest

from aux3ecc.harness import corpus, stages
from aux3ecc.harness.graphs.edits import parsed
from fuzz.faults import SKIP_PARENT_EDGE, Fault
from tests.harness.support import examine, options_for, replayed

MAIN = """
    return 0;
}
int main(void) {
    int t;
    if (scanf("%d", &t) != 1) return 2;
    for (int i = 0; i < t; i++) { BEFORE_EACH; if (solve()) return 2; }
    return 0;
"""


@pytest.fixture
def batch_program(build):
    """The C example, with a loop over the graphs. The argument is what it does before each."""

    def batch_program(before_each="n_joins = count = 0", edits=None):
        loop = {"    return 0;\n}": MAIN.replace("BEFORE_EACH", before_each) + "}"}
        return [build(Fault("", "", None, {"int main(": "int solve(", **loop, **(edits or {})}))]

    return batch_program


def test_the_whole_sweep_is_sent_as_separate_graphs_in_few_runs(whole_gate, batch_program):
    code, out, report = whole_gate(batch_program(), "--batch", "--aux")
    sweep = report["stages"]["sweep"]
    assert code == 0 and sweep["alone"] > 3000
    assert sweep["runs"] < 50
    assert "partitions and edges" in out


@pytest.mark.parametrize("assume", ["", "simple,bridgeless"])
def test_a_batch_keeps_to_the_limits_of_the_manual(assume):
    options = options_for(["unused"], assume=assume, max_edges=150, batch=True)
    rules, units = options.rules, stages.core_units(options)
    batches = [[run.graph for run in b] for unit in units for b in unit.batches(rules, 1, True)]
    assert (0 if assume else 256) < max(map(len, batches)) <= 300
    for batch in batches:
        assert sum(len(graph.edges) for graph in batch if len(graph.edges) > 10) <= 150


def test_a_graph_that_fails_by_itself_is_found_within_its_batch(gate, batch_program):
    only_late = {SKIP_PARENT_EDGE: "if (count == 5 && w == 4) abort();" + SKIP_PARENT_EDGE}
    _, out, report = gate(batch_program(edits=only_late), "--batch", "--shrink", 5)
    [failure] = report["failures"]
    assert failure["earlier"] == [] and failure["graph"]["n"] == 5 and "state" not in out
    assert json.loads(Path(failure["saved"]).read_text())["earlier"] == []


@pytest.mark.parametrize(
    ("before_each", "length"),
    [("count = 0", 2), ("n_joins = count = 0; if (i == 3) return 0", 4)],
)
def test_state_that_is_left_behind_is_shrunk_to_a_sequence(
    whole_gate, batch_program, before_each, length
):
    faulty = batch_program(before_each)
    code, out, report = whole_gate(faulty, "--batch")
    [failure] = report["failures"]
    assert code == 1 and len(failure["earlier"]) + 1 == length
    assert f"{length} graphs in a row" in out and "suspect state" in failure["help"]
    assert sum(len(graph["edges"]) for graph in [*failure["earlier"], failure["graph"]]) <= 6

    assert len(corpus.read_case(failure["saved"]).graphs) == length
    assert Path(failure["input"]).read_text().startswith(f"{length}\n")
    assert replayed(failure).returncode == 1
    assert whole_gate(faulty, "--batch").report["failures"][0]["stage"] == "saved"
    assert whole_gate(batch_program(), "--batch", "--replay", failure["saved"]).code == 0


def test_a_hang_that_needs_two_graphs(gate, batch_program):
    hangs = batch_program("n_joins = count = 0; for (volatile int spin = i; spin;)")
    [failure] = gate(hangs, "--batch", "--timeout", 1).report["failures"]
    assert failure["kind"] == "timeout" and "in 1 s" in failure["witness"]
    assert 1 <= len(failure["earlier"]) < 50


def test_a_sequence_is_not_replayed_one_graph_per_run(run):
    case = corpus.save("cases", parsed("0-1"), "crash", "", earlier=[parsed("0-0")])
    assert case != corpus.save("cases", parsed("0-1"), "crash", "")
    done = run("gate", "--replay", case, "--", "true")
    assert done.code == 2 and "needs --batch" in done.err


def test_a_program_that_expects_a_batch_is_told_so(gate, batch_program):
    [failure] = gate(batch_program(), "--shrink", 10, "--timeout", 2).report["failures"]
    assert "reads the number of graphs first: it passes one graph with --batch" in failure["help"]


@pytest.mark.parametrize(
    ("options", "output", "kind"),
    [
        ({}, "1 2 0 1\n2 1 0 1 1", None),
        ({}, "1 2 0 1 3 0 1 0 1 0 1\n2 1 0 1 1 0", None),
        ({}, "1 2 0 1 2 0 1 0 1\n2 1 0 1 1 0", "wrong-edges"),
        ({}, "2 1 0 1 1\n1 2 0 1", "wrong-partition"),
        ({}, "1 2 0 1\n1 2 0 1", "wrong-partition"),
        ({}, "1 2 0 1", "malformed"),
        ({}, "", "malformed"),
        ({}, "1 2 0 1\n2 1 0 1 1\n1 2 0 1", "malformed"),
        ({}, "Case 1: 1 2 0 1\nCase 2: 2 1 0 1 1", "malformed"),
        ({}, "999999999999 2 0 1\n2 1 0 1 1", "malformed"),
        ({"labels": True}, "7 7\n-1 7", None),
        ({"labels": True}, "7 7\n7 7", "wrong-partition"),
        ({"labels": True}, "7 7\n1 7 7", "malformed"),
        ({"bridges": True}, "0\n1 1 0", None),
        ({"bridges": True, "one_based": True}, "0\n1 1 2", None),
        ({"bridges": True}, "0\n0", "wrong-bridges"),
        ({"bridges": True}, "0\n1 1 0\n0", "malformed"),
    ],
)
def test_every_answer_of_a_batch_is_judged(options, output, kind):
    graphs = [parsed("0-1 0-1 0-1"), parsed("0-1")]
    failure = examine(["printf", output], graphs, batch=True, **options)
    assert (failure and failure.kind) == kind
