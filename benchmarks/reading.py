"""What it costs to read a file, in each format."""

import io
import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

import numpy as np

from aux3ecc import InputError, read
from aux3ecc.formats.writers.plain_text import graph_bytes
from aux3ecc.graph import Graph
from aux3ecc.support.limits import cores
from benchmarks.costs import ROOT
from benchmarks.graphs import FAMILIES
from benchmarks.peers import Bench, Row
from benchmarks.timing import AUX3ECC, agree, best, clock, run

Writer = Callable[[Graph], bytes]

# Reading, in a process of its own because peak memory never falls. The first call loads the
# kernels. It prints the edges, the second call's seconds, and the peak bytes above the imports.
MEASURE = """
import sys, time, aux3ecc.formats
from benchmarks.footprint import status
idle = status("VmRSS")
aux3ecc.read(sys.argv[1], reciprocal="keep")
peak, start = status("VmHWM") - idle, time.perf_counter()
m = len(aux3ecc.read(sys.argv[1], reciprocal="keep").edges)
print(m, time.perf_counter() - start, peak)
"""


def _text(head: str, vertex: str, edge: str, foot: str = "", middle: str = "") -> Writer:
    """A format in which each vertex and each edge is a template. The vertices are 1..N."""

    def write(graph: Graph) -> bytes:
        vertices = "".join(map(vertex.format, range(1, graph.n + 1)))
        edges = "".join(map(edge.format, *(graph.edges.T + 1).tolist(), range(len(graph.edges))))
        return (
            head.format(n=graph.n, m=len(graph.edges)) + vertices + middle + edges + foot
        ).encode()

    return write


def _neighbours(graph: Graph, both_ends: bool) -> list[str]:
    lists: list[list[str]] = [[] for _ in range(graph.n)]
    for u, v in graph.edges.tolist():
        lists[u].append(str(v + 1))
        if both_ends and u != v:
            lists[v].append(str(u + 1))
    return list(map(" ".join, lists))


def _metis(graph: Graph) -> bytes:
    return "\n".join([f"{graph.n} {len(graph.edges)}", *_neighbours(graph, True), ""]).encode()


def _adjacency_list(graph: Graph) -> bytes:
    return "".join(f"{u} {row}\n" for u, row in enumerate(_neighbours(graph, False), 1)).encode()


def _node_link(graph: Graph) -> bytes:
    links = [{"source": f"node{u}", "target": f"node{v}"} for u, v in graph.edges.tolist()]
    nodes = [{"id": f"node{v}"} for v in range(graph.n)]
    return json.dumps({"nodes": nodes, "links": links}).encode()


def _sparse6(graph: Graph) -> bytes:
    nx = import_module("networkx")
    multigraph = nx.empty_graph(graph.n, nx.MultiGraph)
    multigraph.add_edges_from(graph.edges.tolist())
    return bytes(nx.to_sparse6_bytes(multigraph))


def _npy(graph: Graph) -> bytes:
    np.save(file := io.BytesIO(), graph.edges)
    return file.getvalue()


def _by_pandas(method: str) -> Writer:
    def write(graph: Graph) -> bytes:
        frame = import_module("pandas").DataFrame(graph.edges, columns=["source", "target"])
        getattr(frame, method)(file := io.BytesIO(), index=False)
        return file.getvalue()

    return write


def _pairs(graph: Graph) -> bytes:
    return graph_bytes(graph.n, graph.edges).partition(b"\n")[2]


WRITERS: dict[str, Writer] = {
    "graph.in": lambda graph: graph_bytes(graph.n, graph.edges),
    "pairs.txt": _pairs,
    "weights.txt": _text("", "", "{0} {1} 2.5\n"),
    "names.csv": _text("source,target\n", "", "node{0},node{1}\n"),
    "graph.parquet": _by_pandas("to_parquet"),
    "graph.xlsx": _by_pandas("to_excel"),
    "graph.npy": _npy,
    "graph.metis": _metis,
    "graph.dimacs": _text("p edge {n} {m}\n", "", "e {0} {1}\n"),
    "graph.stp": _text("SECTION Graph\nNodes {n}\nEdges {m}\n", "", "E {0} {1} 1\n", "END\n"),
    "graph.mtx": _text(
        "%%MatrixMarket matrix coordinate pattern general\n{n} {n} {m}\n", "", "{0} {1}\n"
    ),
    "graph.dl": _text("DL n={n}\nformat = edgelist1\ndata:\n", "", "{0} {1}\n"),
    "graph.gfa": _text("H\tVN:Z:1.0\n", "S\tnode{0}\tACGT\n", "L\tnode{0}\t+\tnode{1}\t+\t0M\n"),
    "graph.graphml": _text(
        '<graphml><graph edgedefault="undirected">\n',
        '<node id="node{0}"/>\n',
        '<edge source="node{0}" target="node{1}"/>\n',
        "</graph></graphml>\n",
    ),
    "graph.gml": _text(
        "graph [\n", 'node [ id {0} label "node{0}" ]\n', "edge [ source {0} target {1} ]\n", "]\n"
    ),
    "graph.net": _text("*Vertices {n}\n", '{0} "node{0}"\n', "{0} {1}\n", middle="*Edges\n"),
    "graph.json": _node_link,
    "graph.dot": _text("graph {{\n", "", "node{0} -- node{1};\n", "}\n"),
    "graph.adjlist": _adjacency_list,
    "graph.sif": _text("", "", "node{0} r{2} node{1}\n"),
    "graph.tntp": _text("<NUMBER OF LINKS> {m}\n<END OF METADATA>\n", "", "{0} {1} 9 {2} ;\n"),
    "arrows.txt": _text("", "", "node{0} -> node{1}\n"),
    "tuples.txt": _text("", "", "({0}, {1})\n"),
    "graph.s6": _sparse6,
}


def _is_refused(path: Path) -> bool:
    """As a list is if many of its edges have a reverse. The option would spare others a search."""
    try:
        read(path)
    except InputError:
        return True
    return False


def lists(bench: Bench) -> Iterator[Row]:
    """Whole commands on all cores, at the last size but one, over the time for the .in file."""
    answer = bench.folder / "answer"
    for family, make in FAMILIES.items():
        graph = make(bench.sizes[-2:][0])
        clocks = {}
        for name in ("graph.in", "pairs.txt", "names.csv"):
            (path := bench.folder / name).write_bytes(WRITERS[name](graph))
            args = ["decompose", str(path), "--to=partition", f"--threads={cores()}"]
            args += ["--reciprocal=keep"] if _is_refused(path) else []
            clocks[name] = clock(run, [*AUX3ECC, *args], path, answer)
            if bench.baseline:
                clocks[f"{name}, baseline"] = clock(run, [*bench.baseline, *args], path, answer)
        if bench.peer:
            clocks["peer"] = clock(run, bench.peer, bench.folder / "graph.in", answer)
        # These differences are smaller than the luck of a least time, so take medians of rounds.
        rounds = [best(clocks, rounds=1) for _ in range(bench.repeat)]
        if bench.peer:
            agree("the peer", graph, answer)
        seconds = np.array([took.pop("graph.in") for took in rounds])
        ratios = {name: np.median([took[name] for took in rounds] / seconds) for name in rounds[0]}
        yield {"graph": family, ".in, s": np.median(seconds), **ratios}


def formats(bench: Bench) -> Iterator[Row]:
    """Reading alone, of the sparse random graph on one thread, at the first two sizes."""
    graphs = [FAMILIES["sparse random"](m) for m in bench.sizes[:2]]
    for name, write in WRITERS.items():
        costs = []
        for graph in graphs:
            (path := bench.folder / name).write_bytes(write(graph))
            output = subprocess.check_output([sys.executable, "-c", MEASURE, path], cwd=ROOT)
            m, seconds, peak_bytes = map(float, output.split())
            if m != (graph.n if name == "graph.gfa" else len(graph.edges)):  # GFA's are segments.
                sys.exit(f"{name} is read with {m:.0f} edges, so its time means nothing")
            costs.append(np.array([seconds, peak_bytes / 1e6]))
        growth = costs[-1] / costs[0]
        yield {
            "file": name,
            "seconds": costs[-1][0],
            "MB": costs[-1][1],
            "growth of time": growth[0],
            "growth of memory": growth[1],
        }
