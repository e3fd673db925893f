"""The NetworkX backend: `nx.k_edge_components(G, 3, backend="aux3ecc")`, and five more functions.

NetworkX fixes the names and arguments of these functions. It imports this module whenever it is
itself imported, so the engine is loaded only on use. Every answer is certified.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import aux3ecc

if TYPE_CHECKING:
    import networkx as nx

    from aux3ecc.results.base import VertexSets

FUNCTIONS_WITH_K = ("k_edge_components", "k_edge_subgraphs", "is_k_edge_connected")
FUNCTIONS_OF_BRIDGES = ("bridges", "has_bridges", "bridge_components")
# About the number of edges below which NetworkX is quicker. Bridges count as k = 2. For k = 1 it
# only has to search the graph, and is quicker at every size.
MIN_EDGES = {2: 200, 3: 50, 4: 50}


def info() -> dict[str, Any]:
    """What NetworkX shows about this backend in its own documentation."""
    limits = {"additional_docs": "For k <= 4 and undirected graphs."}
    return {
        "backend_name": "aux3ecc",
        "project": "aux3ecc",
        "package": "aux3ecc",
        "short_summary": "Certified bridges, and k-edge-connectivity for k from 1 to 4.",
        "functions": dict.fromkeys(FUNCTIONS_WITH_K, limits)
        | {name: {} for name in FUNCTIONS_OF_BRIDGES},
    }


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """True if this backend serves the call, and otherwise the reason why it does not."""
    from aux3ecc.graph import is_missing

    if name not in FUNCTIONS_WITH_K + FUNCTIONS_OF_BRIDGES:
        return f"{name} is not implemented"
    graph, k = _graph_and_k(name, args, kwargs)
    if k not in (1, 2, 3, 4):
        return "only k from 1 to 4 is implemented"
    if graph.is_directed():
        return "directed graphs are not supported"
    if any(map(is_missing, graph)):
        return "a missing value, like NaN, cannot be a node"
    return True


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """The same, for a call that can be served and does not name a backend."""
    graph, k = _graph_and_k(name, args, kwargs)
    is_worth_it = k != 1 and graph.number_of_edges() >= MIN_EDGES[k]
    return is_worth_it or "NetworkX is quicker on this graph"


def _graph_and_k(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> tuple[Any, Any]:
    arguments = dict(zip(("G", "k"), args, strict=False)) | dict(kwargs)
    return arguments["G"], arguments.get("k") if name in FUNCTIONS_WITH_K else 2


def convert_from_nx(graph: object, *args: object, **kwargs: object) -> object:
    """Convert nothing. NetworkX caches what this returns, and a copy could go stale."""
    return graph


convert_to_nx = convert_from_nx


def k_edge_components(G: "nx.Graph[Hashable]", k: int) -> Iterator[set[Hashable]]:
    _begin("k_edge_components", G, k)
    return _node_sets(G, aux3ecc.components(G, int(k)))


def k_edge_subgraphs(G: "nx.Graph[Hashable]", k: int) -> Iterator[set[Hashable]]:
    _begin("k_edge_subgraphs", G, k)
    return _node_sets(G, aux3ecc.subgraphs(G, int(k)))


def is_k_edge_connected(G: "nx.Graph[Hashable]", k: int) -> bool:
    """As in NetworkX, a graph of one node or none is not."""
    _begin("is_k_edge_connected", G, k)
    return len(G) > 1 and aux3ecc.components(G, int(k)).n_components == 1


def bridge_components(G: "nx.Graph[Hashable]") -> Iterator[set[Hashable]]:
    _begin("bridge_components", G)
    return _node_sets(G, aux3ecc.components(G, 2))


def bridges(
    G: "nx.Graph[Hashable]", root: Hashable | None = None
) -> Iterator[tuple[Hashable, Hashable]]:
    """The bridges in the order of `G.edges`. With `root`, only those that are connected to it."""
    import networkx as nx

    _begin("bridges", G)
    if root is not None and root not in G:
        raise nx.NodeNotFound(f"the root {root!r} is not in the graph")
    nodes = list(G)
    result = aux3ecc.components(G, 1)
    ends = result.edges[sorted(result.decomposition.bridge_ids.tolist())]
    if root is not None:
        ends = ends[result.labels[ends[:, 0]] == result.labels[nodes.index(root)]]
    return ((nodes[u], nodes[v]) for u, v in ends.tolist())


def has_bridges(G: "nx.Graph[Hashable]", root: Hashable | None = None) -> bool:
    return next(bridges(G, root), None) is not None


def _begin(name: str, graph: object, *args: object) -> None:
    """Decline a call that cannot be served, and otherwise prepare the graph for it."""
    reason = can_run(name, (graph, *args), {})
    if reason is not True:
        raise NotImplementedError(reason)
    # NetworkX has cached the graph as its own conversion, and would warn of that the next time.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("aux3ecc", None)


def _node_sets(graph: "nx.Graph[Hashable]", result: "VertexSets") -> Iterator[set[Hashable]]:
    """The components of a result, as sets of the graph's own node objects."""
    sets: list[set[Hashable]] = [set() for _ in range(result.n_components)]
    for node, label in zip(graph, result.labels.tolist(), strict=True):
        sets[label].add(node)
    return iter(sets)
