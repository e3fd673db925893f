"""The engine as a target. It runs in a worker, so that even a crash or a hang is shrunk."""

import os
from functools import partial

import aux3ecc
from aux3ecc.result import Result


def _uncertified(mode: str, k: int, size: int, edges: list[tuple[int, int]]) -> Result:
    os.environ["AUX3ECC_ENGINE"] = mode  # judging is for the oracles
    if k == 3:
        return aux3ecc.decompose(edges, size, certify=False)
    return aux3ecc.components(edges, k, size, certify=False)


interpreted = partial(_uncertified, "interpreted", 3)
compiled = partial(_uncertified, "compiled", 3)
interpreted_four = partial(_uncertified, "interpreted", 4)
compiled_four = partial(_uncertified, "compiled", 4)
