"""The engine as a target. It runs in a worker, so that even a crash or a hang is shrunk."""

import os

import aux3ecc


def _both(k: int, n: int, edges: list[tuple[int, int]]) -> aux3ecc.Partition:
    """Uncertified, since judging is for the oracles. They judge both forms at once."""
    results = []
    for mode in ("interpreted", "compiled"):
        os.environ["AUX3ECC_ENGINE"] = mode
        results.append(aux3ecc.components(edges, k, n, certify=False))
    one, other = (
        [a.tobytes() for a in (*r.decomposition.arrays.values(), r.labels)] for r in results
    )
    if one != other:
        raise RuntimeError("the interpreted and the compiled engine differ")
    return results[0]


def three(n: int, edges: list[tuple[int, int]]) -> aux3ecc.Decomposition:
    return _both(3, n, edges).decomposition


def four(n: int, edges: list[tuple[int, int]]) -> aux3ecc.Partition:
    return _both(4, n, edges)
