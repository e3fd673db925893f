"""The paper's four routes to the auxiliary subgraphs, and NetworkX, all in plain Python."""

import ast
import inspect
import os
from collections.abc import Iterator
from types import ModuleType
from typing import Any
from unittest.mock import patch

import networkx as nx

import aux3ecc
from aux3ecc import mader
from aux3ecc.engine.three import kernel
from aux3ecc.graph import Graph
from aux3ecc.support.limits import without_collections
from benchmarks.graphs import FAMILIES
from benchmarks.peers import Bench, Row
from benchmarks.timing import agree, best, clock
from oracles import multipass, nadara, triconnected


def _lines(*modules: ModuleType) -> int:
    """Statements in functions, without docstrings, cache hints and the oracles' wrappers."""

    def count(node: ast.AST) -> int:
        text = ast.unparse(node) if isinstance(node, ast.stmt) else ""
        if text.startswith(("def prefetch", "def judge", "if COMPILED", "'", '"')):
            return 0
        return bool(text) + sum(map(count, ast.iter_child_nodes(node)))

    trees = (ast.parse(inspect.getsource(module)).body for module in modules)
    return sum(
        count(n) for tree in trees for n in tree if isinstance(n, ast.FunctionDef | ast.ClassDef)
    )


def _with_sequences(graph: Graph) -> None:
    for component in aux3ecc.decompose(graph, certify=False).components():
        component.mader()


def routes(bench: Bench) -> Iterator[Row]:
    """Seconds in plain Python, at the smallest size."""
    sources = {
        "absorb-eject": [kernel],
        "Georgiadis et al.": [multipass],
        "Nadara et al.": [nadara, triconnected],
        "Mader sequences": [kernel, mader],
    }
    rows: dict[str, Row] = {r: {"route": r, "statements": _lines(*m)} for r, m in sources.items()}
    with patch.dict(os.environ, AUX3ECC_ENGINE="interpreted"), without_collections():
        for name, make in FAMILIES.items():
            graph = make(bench.sizes[0])
            pairs = graph.edges.tolist()
            clocks = [
                clock(aux3ecc.decompose, graph, certify=False),
                *(clock(oracle.solve, graph.n, pairs) for oracle in (multipass, nadara)),
                clock(_with_sequences, graph),
            ]
            for route, seconds in best(dict(zip(rows, clocks, strict=True)), 1).items():
                rows[route][name] = seconds
            for oracle in (multipass, nadara):
                components, edges = oracle.solve(graph.n, pairs)
                agree(oracle.__name__, graph, components, edges=edges)
    yield from rows.values()


def _networkx(graph: "nx.Graph[int]", found: list[Any]) -> None:
    found[:] = nx.k_edge_components(graph, 3, backend="networkx")


def networkx(bench: Bench) -> Iterator[Row]:
    """Times as fast as NetworkX, with plain Python on both sides."""
    m = min(500, bench.sizes[0] // 20)
    with patch.dict(os.environ, AUX3ECC_ENGINE="interpreted"):
        for name, make in FAMILIES.items():
            simple = nx.Graph((u, v) for u, v in make(m).edges.tolist() if u != v)
            found: list[Any] = []
            ours = clock(aux3ecc.decompose, simple, certify=False)
            took = best({"ours": ours, "theirs": clock(_networkx, simple, found)}, 1)
            agree("NetworkX", simple, found)  # type: ignore[arg-type]
            yield {"graph": name, "edges": m, "times as fast": took["theirs"] / took["ours"]}
