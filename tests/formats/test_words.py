"""The table that numbers words. tests/trust/ compares its kernels with a dict."""

import json

import numpy as np
import pytest

from aux3ecc import decompose, verify
from aux3ecc.formats import words, writers


@pytest.mark.usefixtures("engine_mode")
def test_words_are_numbered_as_a_dict_would():
    known = [f"w{i}" for i in range(70_000)] + ["", "é"]
    picks = np.random.default_rng(0).integers(len(known), size=999)
    assert words.places_among(known, [known[i] for i in picks]).tolist() == picks.tolist()
    for odd in ("w", 5, "w1\0w2"):
        assert words.places_among(known[:9], ["w1", odd]) is None
    assert words.places_among(["a", "a"], ["b"]) is None


def test_words_with_one_hash_stay_apart(monkeypatch):
    monkeypatch.setenv("AUX3ECC_ENGINE", "interpreted")
    monkeypatch.setattr(words, "_hash", lambda *args: np.asarray(args[-1]).fill(7))
    assert words.places_among(["ab", "ba", "b", "aa"], ["aa", "b", "ba"]).tolist() == [3, 2, 1]


def test_a_large_claim_in_names():
    result = decompose([(f"v{i}", f"v{(i + 1) % 9000}") for i in range(9000)] * 2)
    claim = json.loads(b"".join(writers.decomposition_json_text(result)))
    assert verify(result.graph, claim, aux=True)
    claim["components"][0]["edges"][0][0] = "v9000"
    assert "v9000 is not in the graph" in verify(result.graph, claim).witness
