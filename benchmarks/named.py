"""Whole commands on files whose vertices have names."""

from collections.abc import Iterator

from benchmarks.graphs import FAMILIES
from benchmarks.peers import Bench, Row
from benchmarks.timing import best, command_clocks, pair

TEXTS = {  # a head, a vertex, an edge, and a foot
    "csv": ("source,target\n", "", "node{0},node{1}\n", ""),
    "gfa": ("H\tVN:Z:1.0\n", "S\tnode{0}\tACGT\n", "L\tnode{0}\t+\tnode{1}\t+\t0M\n", ""),
    "graphml": (
        "<graphml><graph>\n",
        '<node id="node{0}"/>\n',
        '<edge source="node{0}" target="node{1}"/>\n',
        "</graph></graphml>\n",
    ),
    "gml": (
        "graph [\n",
        '  node [\n    id {0}\n    label "node{0}"\n  ]\n',
        "  edge [\n    source {0}\n    target {1}\n  ]\n",
        "]\n",
    ),
}


def named(bench: Bench) -> Iterator[Row]:
    """Sparse random, at the last size but one. Pairs are one thread / all cores."""
    graph, folder = FAMILIES["sparse random"](bench.sizes[-2:][0]), bench.folder
    plain, claim = bench.stored(graph), folder / "claim.json"
    jobs = {".in": ["decompose", plain, "--to", "partition"]}
    for kind, (head, vertex, edge, foot) in TEXTS.items():
        lines = [*map(vertex.format, range(graph.n)), *map(edge.format, *graph.edges.T.tolist())]
        (path := folder / f"graph.{kind}").write_text(head + "".join(lines) + foot)
        jobs[f".{kind}"] = ["decompose", path, "--to", "partition"]
    jobs[".csv to JSON"] = ["decompose", folder / "graph.csv", "--to", "json", "-o", claim]
    jobs["verify that JSON"] = ["verify", folder / "graph.csv", claim]
    took = {}
    for name, args in jobs.items():
        clocks = command_clocks(name, [*map(str, args)], plain, folder / "answer")
        took[name] = pair(best(clocks, rounds=1), name)
        yield {"job": name, "seconds": took[name], "over .in": took[name] / took[".in"]}
