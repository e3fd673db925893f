"""Put each reason for rejecting a claim into words, with evidence that the reader can check.

`comparison` has already decided that the claim is wrong when it calls one of these functions. Each
returns the rejecting `Verdict`. The arguments hold vertex numbers, and the text uses vertex names.
Every cut and path that is shown has first been checked against the graph; see `engine.witness`.
"""

from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from aux3ecc.bugs import internal_error
from aux3ecc.engine import witness
from aux3ecc.engine.union_find import splits
from aux3ecc.formats.spelling import (
    PATHS_JOIN,
    as_word,
    edge_list_text,
    edge_text,
    path_text,
    vertex_text,
)
from aux3ecc.graph import Graph
from aux3ecc.results.base import Result
from aux3ecc.results.decomposition import Decomposition
from aux3ecc.support.array_types import Indices, VertexPairs
from aux3ecc.support.arrays import Miscount, pair_keys
from aux3ecc.support.text import counted
from aux3ecc.verification.verdict import Verdict

# These keep the text short on a large graph.
MAX_CUTS_SHOWN = 3
MAX_UNKNOWN_NAME_LENGTH = 200


def unknown_vertex(fault: str, name: Any) -> Verdict:
    shown = as_word(name)[:MAX_UNKNOWN_NAME_LENGTH]
    return Verdict(fault, f"vertex {shown} is not in the graph", (name,))


def vertex_not_listed_once(graph: Graph, v: int, times: int) -> Verdict:
    how = {0: "missing", 2: "listed twice"}.get(times, f"listed {times:,} times")
    return Verdict("partition", f"vertex {vertex_text(graph, v)} is {how}", _names(graph, v))


def wrongly_together(truth: Result, u: int, v: int) -> Verdict:
    both = f"{vertex_text(truth.graph, u)} and {vertex_text(truth.graph, v)}"
    return _refute_with_cut(truth.graph, truth.k, "partition", u, v, f"{both} are claimed together")


def cut_that_remains(with_new_edges: Result, n_least: int) -> Verdict:
    graph, k = with_new_edges.graph, with_new_edges.k
    other = int(with_new_edges.labels.argmax())
    both = f"{vertex_text(graph, 0)} and {vertex_text(graph, other)}"
    verdict = _refute_with_cut(
        graph, k, "new edges", 0, other, f"{both} must be {k}-edge-connected"
    )
    return replace(verdict, help=f"the least number of new edges that will do is {n_least:,}")


def wrongly_apart(truth: Result, u: int, v: int) -> Verdict:
    both = f"{vertex_text(truth.graph, u)} and {vertex_text(truth.graph, v)}"
    return _refute_with_paths(truth.graph, truth.k, "partition", u, v, f"{both} are claimed apart")


def wrong_subgraph_edge(truth: Decomposition, noun: str, miscount: Miscount) -> Verdict:
    """Explain how often an edge belongs in its subgraph: once for each copy, and for each 2-cut."""
    graph = truth.graph
    u, v, listed, expected = miscount
    heading = _heading(graph, noun, miscount)
    if truth.labels[u] != truth.labels[v]:
        claimed = f"{heading}: its ends are claimed in one subgraph"
        return _refute_with_cut(truth.graph, truth.k, "edges", u, v, claimed)

    copies = len(_rows_joining(graph.edges, u, v))
    lines = [
        f"{heading}: listed {counted(listed, 'time')}, and should be {counted(expected, 'time')}",
        f"  the input has {counted(copies, 'copy')} of it",
    ]
    cuts = truth.auxiliary_cuts[_rows_joining(truth.auxiliary_edges, u, v)]
    shown_cuts = cuts[:MAX_CUTS_SHOWN].tolist()
    for cut in shown_cuts:
        _confirm_by_search(graph, cut, is_cut=True)
        lines.append(f"  the 2-cut {{{edge_list_text(graph, cut)}}} adds one")
    if len(cuts) > MAX_CUTS_SHOWN:
        lines.append(f"  and so do {len(cuts) - MAX_CUTS_SHOWN:,} more")
    if not shown_cuts:
        lines.append("  no 2-cut adds one")
    first_cut = tuple(shown_cuts[0]) if shown_cuts else ()
    return Verdict("edges", "\n".join(lines), _names(graph, u, v), cut=first_cut)


def misplaced_edge(graph: Graph, u: int, v: int) -> Verdict:
    text = f"edge {edge_text(graph, u, v)} is listed under a component that lacks its ends"
    return Verdict("edges", text, _names(graph, u, v))


def wrong_cactus_edge(truth: Decomposition, fault: str, miscount: Miscount) -> Verdict:
    """Explain an edge that is wrongly in, or missing from, the claim's "bridges" or "cycles"."""
    graph = truth.graph
    u, v, listed, _ = miscount
    heading = _heading(graph, "bridge" if fault == "bridges" else "cycle edge", miscount)
    if u == v:
        return Verdict(fault, f"{heading}: a self-loop cuts nothing", _names(graph, u, v))
    copies = len(_rows_joining(graph.edges, u, v))
    if listed > copies:
        text = f"{heading}: the input has {counted(copies, 'copy')}"
        return Verdict(fault, text, _names(graph, u, v))
    claimed = f"{heading}: its ends are listed {counted(listed, 'time')}"
    if truth.labels[u] == truth.labels[v]:
        return _refute_with_paths(truth.graph, truth.k, fault, u, v, claimed)
    return _refute_with_cut(truth.graph, truth.k, fault, u, v, claimed)


def wrong_bridge(graph: Graph, miscount: Miscount) -> Verdict:
    """Explain an edge that is wrongly in, or missing from, a claim that lists only bridges."""
    u, v, listed, expected = miscount
    edge, both = edge_text(graph, u, v), f"{vertex_text(graph, u)} and {vertex_text(graph, v)}"
    if listed == 0:
        claimed = f"no bridge is listed between {both}"
        return _refute_with_cut(graph, 2, "bridges", u, v, claimed)
    if expected == 1:
        reason = f"the bridge {edge} is listed {listed:,} times"
    elif len(_rows_joining(graph.edges, u, v)) == 0:
        reason = f"{edge} is listed as a bridge, but the graph has no such edge"
    elif u == v:
        reason = f"{edge} is listed as a bridge, but a self-loop cuts nothing"
    else:
        claimed = f"a bridge is listed between {both}"
        return _refute_with_paths(graph, 2, "bridges", u, v, claimed)
    return Verdict("bridges", reason, _names(graph, u, v))


def wrongly_on_one_cycle(graph: Graph, edge_ids: list[int]) -> Verdict:
    _confirm_by_search(graph, edge_ids, is_cut=False)
    edges = edge_list_text(graph, edge_ids)
    return Verdict("cycles", f"edges {edges} are claimed on one cycle, but are no 2-cut")


def wrongly_on_two_cycles(graph: Graph, edge_ids: list[int]) -> Verdict:
    _confirm_by_search(graph, edge_ids, is_cut=True)
    edges = edge_list_text(graph, edge_ids)
    return Verdict("cycles", f"edges {edges} are claimed on two cycles, but are a 2-cut")


def wrong_mader_sequence(graph: Graph, member: int, reason: str) -> Verdict:
    text = f"in the component of {vertex_text(graph, member)}: {reason}"
    return Verdict("mader", text, _names(graph, member))


def malformed_cut(position: int, reason: str) -> Verdict:
    return Verdict("cut_tree", f"cut {position + 1} of the claim {reason}")


def false_cut(graph: Graph, edge_ids: list[int], holds_smaller_cut: bool) -> Verdict:
    """Explain three edges that are listed in the cut tree, and are no minimal cut."""
    _confirm_split(graph, edge_ids, is_split=holds_smaller_cut)
    claimed = f"false cut {_cut_text(graph, edge_ids)}"
    if not holds_smaller_cut:
        return Verdict("cut_tree", f"{claimed}: removing these edges splits nothing")
    parts = (list(part) for size in (1, 2) for part in combinations(edge_ids, size))
    smaller = next(part for part in parts if splits(graph, part))
    reason = f"removing only {edge_list_text(graph, smaller)} already splits the graph"
    return Verdict("cut_tree", f"{claimed}: {reason}", cut=tuple(smaller))


def cut_not_listed_once(graph: Graph, edge_ids: list[int], times: int) -> Verdict:
    _confirm_split(graph, edge_ids, is_split=True)
    cut = _cut_text(graph, edge_ids)
    if times == 0:
        reason = f"missing cut {cut}: removing these edges splits the graph"
    else:
        reason = f"the cut {cut} is listed {times:,} times, perhaps with other edges of a cycle"
    return Verdict("cut_tree", reason, cut=tuple(edge_ids))


def misplaced_cut(graph: Graph, edge_ids: list[int], nodes: list[int]) -> Verdict:
    reason = (
        f"the cut {_cut_text(graph, edge_ids)} is listed between the nodes {nodes[0]} and "
        f"{nodes[1]}, and those are not the nodes on its two sides: they differ in their vertices, "
        "or in their other cuts"
    )
    return Verdict("cut_tree", reason, cut=tuple(edge_ids))


def _cut_text(graph: Graph, edge_ids: list[int]) -> str:
    return f"{{{edge_list_text(graph, edge_ids)}}} (edge ids {', '.join(map(str, edge_ids))})"


def _confirm_split(graph: Graph, edge_ids: list[int], is_split: bool) -> None:
    """Raise InternalError unless a search agrees on whether removing these splits the graph."""
    if splits(graph, edge_ids) != is_split:
        raise internal_error(graph, f"a search refutes the cut tree at {edge_ids}")


def _refute_with_cut(graph: Graph, k: int, fault: str, u: int, v: int, claimed: str) -> Verdict:
    """Answer what was claimed with a cut of fewer than k edges that separates u from v."""
    cut = witness.separating_cut(graph, u, v, k)
    if cut:
        edges = edge_list_text(graph, cut)
        evidence = f"removing {counted(len(cut), 'edge')} separates them: {edges}"
    else:
        evidence = "no path joins them"
    return Verdict(fault, f"{claimed}, but {evidence}", _names(graph, u, v), cut=tuple(cut))


def _refute_with_paths(graph: Graph, k: int, fault: str, u: int, v: int, claimed: str) -> Verdict:
    """Answer what was claimed with k edge-disjoint paths from u to v."""
    paths = witness.disjoint_paths(graph, u, v, k)
    lines = [f"{claimed}, but {PATHS_JOIN[len(paths)]} them:"]
    lines += [f"  {path_text(graph, u, v, path)}" for path in paths]
    return Verdict(fault, "\n".join(lines), _names(graph, u, v), paths=tuple(map(tuple, paths)))


def _confirm_by_search(graph: Graph, edge_ids: list[int], is_cut: bool) -> None:
    """Raise InternalError unless a search agrees with the result on whether these are a 2-cut."""
    if witness.is_minimal_cut(graph, edge_ids) != is_cut:
        raise internal_error(graph, f"a search refutes the cactus at {edge_ids}")


def _rows_joining(edges: VertexPairs, u: int, v: int) -> Indices:
    return np.flatnonzero(pair_keys(edges) == pair_keys(np.array([[u, v]])))


def _names(graph: Graph, *vertices: int) -> tuple[Hashable, ...]:
    return tuple(graph.vertices.item(v) for v in vertices)


def _heading(graph: Graph, noun: str, miscount: Miscount) -> str:
    adjective = "surplus" if miscount.listed > miscount.expected else "missing"
    return f"{adjective} {noun} {edge_text(graph, miscount.u, miscount.v)}"
