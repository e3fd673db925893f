"""The checker of the lower bound accepts no false one, and its oracle no wrong list."""

from random import Random

import numpy as np
import pytest

import aux3ecc
from oracles import additions
from oracles.lower_bound import find_error
from oracles.verdict import PASS
from tests.support import pairs, small_graphs

PATH = np.array(pairs("0-1 1-2 2-3"))


def proof(n_edges, *sets):
    members = [(v, i) for i, vertices in enumerate(sets) for v in vertices]
    columns = np.array(members, np.int64).reshape(-1, 2).T
    return {"claimed": np.array([n_edges, len(sets)]), "members": columns[0], "owners": columns[1]}


# Each is k, a proof for the path, the condition that it breaks, and the reason.
FORGED = [
    (3, proof(4, [0], [1], [2], [3]), 29, "the lower bound 3, and not 4"),
    (3, proof(3, [0], [1], [3]) | {"claimed": np.array([4, 3])}, 29, "the lower bound 3"),
    (2, proof(2, [0], [3], [0, 1]), 27, "overlap"),
    (2, proof(2, [0], [3], [3]), 27, "overlap"),
    (2, proof(2, [0], [3], []), 28, "empty"),
    (2, proof(1, [0, 1, 2, 3]), 28, "every vertex"),
    (1, proof(1, [0], [3]), 29, "the lower bound 0"),
    (2, proof(2, [0], [3], [4]), 26, "out of range"),
    (2, proof(2, [0], [3], [-1]), 26, "negative"),
    (2, proof(1, [0], [3]) | {"owners": np.array([0, 2])}, 26, "out of range"),
    (2, proof(1, [0], [3]) | {"owners": np.array([0])}, 26, "wrong length"),
    (2, proof(1, [0], [3]) | {"members": np.array([0.0, 3.0])}, 26, "integers"),
]


@pytest.mark.parametrize(("k", "forged", "_condition", "reason"), FORGED)
def test_a_forged_proof_is_rejected(k, forged, _condition, reason):
    assert reason in find_error(4, PATH, k, forged)


def random_proofs(count):
    """Yield graphs with sets by chance, which claim about as many edges as are needed."""
    random = Random(0)
    for n, edges in small_graphs(count, 8):
        k, n_sets = random.randint(1, 4), random.randint(0, n)
        least = len(aux3ecc.augment(edges, k, n=n).added)
        owners = [random.randrange(n_sets + 1) for _ in range(n)]
        sets = [[v for v in range(n) if owners[v] == i] for i in range(n_sets)]
        sets = [vertices for vertices in sets if vertices or random.random() < 0.1]
        for claimed in range(max(least - 2, 0), least + 2):
            yield n, np.array(edges, np.int32).reshape(-1, 2), k, proof(claimed, *sets), least


def test_no_sets_prove_more_edges_than_are_known_to_do():
    n_tight = 0
    for n, edges, k, sets, least in random_proofs(300):
        if find_error(n, edges, k, sets) is None:
            assert sets["claimed"][0] <= least
            n_tight += sets["claimed"][0] == least > 0
    assert n_tight > 10


def test_the_oracle_rejects_an_edge_too_many_or_too_few():
    path, right = PATH.tolist(), pairs("0-3 0-2 1-3")
    assert additions.judge(4, path, right, 3) == PASS
    assert "would do" in additions.judge(4, path, [*right, (0, 1)], 3).witness
    assert "fewer than 3 edges leave" in additions.judge(4, path, right[1:], 3).witness
    assert additions.judge(11, [], [], 1).status == "skipped"
