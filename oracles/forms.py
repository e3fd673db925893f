"""Renumber a small graph so that its isomorphic copies tend to look the same.

The slow oracles remember their work by this form. Any renumbering is sound; a poor one only misses.
"""

from .verdict import Edges

Form = tuple[tuple[int, int], ...]


def form_of(n: int, edges: Edges) -> tuple[list[int], Form]:
    """Each vertex's new number, and the sorted edges in those numbers, without self-loops."""
    links = [(u, v) for u, v in edges if u != v]
    near: list[list[int]] = [[] for _ in range(n)]
    for u, v in links:
        near[u].append(v)
        near[v].append(u)
    colour, count = [0] * n, 1
    while count < n:  # refine by the neighbours' colours, and when that stalls, single one out
        views = [(colour[v], *sorted([colour[w] for w in near[v]])) for v in range(n)]
        ranks = {view: rank for rank, view in enumerate(sorted(set(views)))}
        colour = [ranks[view] for view in views]
        if len(ranks) == count:
            colour[colour.index(min(c for c in colour if colour.count(c) > 1))] = -1
        count = len(set(colour))
    number = [sorted(colour).index(c) for c in colour]
    ends = ((number[u], number[v]) for u, v in links)
    return number, tuple(sorted((u, v) if u < v else (v, u) for u, v in ends))
