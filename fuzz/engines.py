"""The engine of aux3ecc, as two functions that the fuzzer tests like anyone else's.

The fuzzer calls them in a worker process, so that even a crash or a hang can be shrunk.
"""

import os

import aux3ecc

Edges = list[tuple[int, int]]


def three(n: int, edges: Edges) -> aux3ecc.Decomposition:
    """The 3-edge-connected components and their auxiliary subgraphs."""
    return _solve_in_both_modes(3, n, edges).decomposition


def four(n: int, edges: Edges) -> aux3ecc.Partition:
    """The 4-edge-connected components."""
    return _solve_in_both_modes(4, n, edges)


def _solve_in_both_modes(k: int, n: int, edges: Edges) -> aux3ecc.Partition:
    """Return the result on which the interpreted and the compiled engine agree, or raise.

    The oracles then judge both modes by judging one answer.
    """
    interpreted = _solve("interpreted", k, n, edges)
    compiled = _solve("compiled", k, n, edges)
    if _contents(interpreted) != _contents(compiled):
        raise RuntimeError("the interpreted and the compiled engine differ")
    return interpreted


def _solve(mode: str, k: int, n: int, edges: Edges) -> aux3ecc.Partition:
    os.environ["AUX3ECC_ENGINE"] = mode
    # Without the engine's own check, a wrong answer reaches the oracles.
    return aux3ecc.components(edges, k, n=n, certify=False)


def _contents(result: aux3ecc.Partition) -> list[bytes]:
    arrays = [*result.decomposition.arrays.values(), result.labels]
    return [array.tobytes() for array in arrays]
