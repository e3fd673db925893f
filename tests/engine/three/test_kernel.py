"""Tsin's search agrees with the oracles. Mutation testing runs this file, so it is kept quick."""

from itertools import combinations, pairwise

import numpy as np

from aux3ecc import decompose
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs import shapes
from oracles import cuts, multipass
from oracles.verdict import PASS, labels_of
from tests.support import answer_of, small_graphs


def test_small_graphs_have_the_true_answer_and_cactus(engine_mode):
    saved = [(c.graph.n, c.graph.edges.tolist()) for c in corpus.read_folder(corpus.SHIPPED)]
    for n, edges in [(0, []), *small_graphs(400, 22), *(g for g in saved if len(g[1]) < 30)]:
        result = decompose(edges, n=n)
        assert result.certified
        assert cuts.judge(n, edges, answer_of(result)) == PASS
        minimal = cuts.minimal_cuts(n, edges)
        assert sorted(result.bridge_ids) == [cut[0] for cut in minimal if len(cut) == 1]
        cycles = [sorted(result.cycle_ids[a:b]) for a, b in pairwise(result.cycle_starts)]
        two_cuts = sorted(pair for cycle in cycles for pair in combinations(cycle, 2))
        assert two_cuts == [cut for cut in minimal if len(cut) == 2]
        for ends, cut in zip(result.auxiliary_edges, result.auxiliary_cuts, strict=True):
            assert tuple(sorted(cut)) in two_cuts
            assert ends[0] in edges[cut[0]] and ends[1] in edges[cut[1]]
        assert result.labels.tolist() == [labels_of(cuts.solve(n, edges)[0])[v] for v in range(n)]


def test_medium_graphs_agree_with_the_multi_pass_route(engine_mode):
    motifs = [shapes.repeated(motif, 70) for motif in shapes.MOTIFS.values()]
    for n, edges in [*small_graphs(60, 400), *((g.n, g.edges.tolist()) for g in motifs)]:
        assert multipass.judge(n, edges, answer_of(decompose(edges, n=n))) == PASS


class Strict(np.ndarray):
    """An array that rejects a negative index, by which machine code would leave the array."""

    def __getitem__(self, index):
        assert np.min(index) >= 0
        return super().__getitem__(index).item()

    def __setitem__(self, index, value):
        assert np.min(index) >= 0
        super().__setitem__(index, value)


def test_interpreted_steps_use_no_negative_index(monkeypatch):
    def runner(step, work):
        return lambda *arrays: step(*(array.view(Strict) for array in arrays))

    monkeypatch.setattr("aux3ecc.engine.three.search.runner", runner)
    assert all(decompose(edges, n=n).certified for n, edges in small_graphs(30, 16))
