"""A random graph, written in any ordinary way, reads back the same with no option.

A few small tables happen to be ambiguous, as when the first edge could be the counts `N M`. Those
must be refused with advice that leads to the graph, and must be rare.
"""

import csv
import gzip
import io
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from aux3ecc import InputError
from tests.formats.advice import advised_graphs, read_with
from tests.formats.samples import canonical

GRAPHS_PER_WRITER = 120
MAX_SHARE_REFUSED = 0.03
TOWNS = "Ayr Bath Cork Köln Málaga Nîmes Oslo Ulm Århus Évora Graz Hull Linz Metz Pisa Riga"
NAMINGS = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: 1000 + 37 * v,
    lambda v: f"n{v}",
    lambda v: TOWNS.split()[v % 16] + "er" * (v // 16),
]
HEADERS = [
    *[("source", "target"), ("From Bus", "To Bus"), ("src", "dst"), ("u", "v"), ("f_bus", "t_bus")],
    *[("protein1", "protein2"), ("Site A", "Site B"), ("start_node", "end_node"), ("bus0", "bus1")],
]
OTHER_COLUMNS = {
    "id": lambda i, rng: i + 1,
    "name": lambda i, rng: f"L{i}",
    "weight": lambda i, rng: rng.randint(1, 9),
    "km": lambda i, rng: round(rng.uniform(0.1, 99), 2),
    "kind": lambda i, rng: rng.choice(["road", "rail", "ferry, slow"]),
    "built": lambda i, rng: f"20{rng.randint(10, 24)}-0{rng.randint(1, 9)}-15",
}


def random_edges(rng):
    """A connected multigraph, with each pair in one direction and the edges in any order."""
    n = rng.randint(4, 40)
    pairs = [(rng.randrange(v), v) for v in range(1, n)]
    pairs += [sorted(rng.choices(range(n), k=2)) for _ in range(rng.randint(1, 2 * n))]
    rng.shuffle(pairs)
    numbers, name = rng.sample(range(n), n), rng.choice(NAMINGS)
    return [(name(numbers[u]), name(numbers[v])) for u, v in pairs]


def frame_of(edges, rng):
    """The ends under well-known names, among other columns in any order."""
    case = rng.choice([str, str.upper, str.lower, str.title])
    columns = dict(zip(map(case, rng.choice(HEADERS)), zip(*edges, strict=True), strict=True))
    for name in rng.sample(sorted(OTHER_COLUMNS), rng.randint(0, 4)):
        columns[name] = [OTHER_COLUMNS[name](i, rng) for i in range(len(edges))]
    return pd.DataFrame(columns)[rng.sample(sorted(columns), len(columns))]


def spreadsheet(edges, rng):
    frame = frame_of(edges, rng)
    rows = [list(frame.columns), *frame.astype(object).values.tolist()]
    blank = [""] * len(frame.columns)
    for _ in range(rng.randint(0, 2)):
        rows.insert(rng.randint(0, len(rows)), blank)
    if rng.random() < 0.4:
        rows = [[rng.choice(["Our network", "Links, as of 2024", "Table 3"]), *blank[1:]], *rows]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
    csv.writer(text, delimiter=rng.choice(",;\t|"), quoting=quoting).writerows(rows)
    return text.getvalue().replace("\r\n", "\n")


def pandas_csv(edges, rng):
    separator = rng.choice(",;\t ")
    decimal = "," if separator == ";" else "."
    index = separator != " " and rng.random() < 0.5
    return frame_of(edges, rng).to_csv(sep=separator, decimal=decimal, index=index)


def r_table(edges, rng):
    rows = [f'"{i + 1}" {u!r} {v!r}'.replace("'", '"') for i, (u, v) in enumerate(edges)]
    return "\n".join([rng.choice(['"from" "to"', '"V1" "V2"']), *rows, ""])


def networkx_list(edges, rng):
    graph = nx.MultiGraph()
    graph.add_edges_from((u, v, {"weight": rng.randint(1, 9), "kind": "a, b"}) for u, v in edges)
    data = rng.choice([True, False, ["weight"]])
    return "\n".join([*nx.generate_edgelist(graph, rng.choice(" \t,"), data), ""])


def snap(edges, rng):
    head = f"# Undirected graph: x.txt\n# Nodes: 9 Edges: {len(edges)}\n# FromNodeId\tToNodeId\n"
    return head + "".join(f"{u}\t{v}\n" for u, v in edges)


def konect(edges, rng):
    rest = rng.choice(["", " ", " 1", f" 1 {10**9}"])
    return f"% sym positive\n% {len(edges)} 9 9\n" + "".join(f"{u} {v}{rest}\n" for u, v in edges)


def weights_without_header(edges, rng):
    gap, weight = rng.choice(" \t,;"), OTHER_COLUMNS[rng.choice(["weight", "km"])]
    return "".join(f"{u}{gap}{v}{gap}{weight(0, rng)}\n" for u, v in edges)


def saved(text, rng):
    """The text in a file, in any usual encoding and with any line end."""
    text = text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    data = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    path = Path(rng.choice(["edges.csv", "EDGES.TXT", "edges", "edges.tsv.gz"]))
    path.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)
    return path


def as_sets(graph):
    return canonical(graph.vertices.tolist(), graph.vertices[graph.edges].tolist())


def meant(edges):
    return canonical({name for edge in edges for name in edge}, edges)


@pytest.mark.parametrize(
    "write", [spreadsheet, pandas_csv, r_table, networkx_list, snap, konect, weights_without_header]
)
def test_text(write):
    refused = []
    for seed in range(GRAPHS_PER_WRITER):
        rng = random.Random(seed)
        edges = random_edges(rng)
        path = saved(write(edges, rng), rng)
        try:
            assert as_sets(read_with(path)) == meant(edges), seed
        except InputError as error:
            refused.append(f"{seed}: {error}")
            assert meant(edges) in map(as_sets, advised_graphs(path)), refused[-1]
    assert len(refused) <= MAX_SHARE_REFUSED * GRAPHS_PER_WRITER, refused


@pytest.mark.parametrize("write", ["to_excel", "to_parquet", "to_json"])
def test_other_containers(write):
    for seed in range(20):
        rng = random.Random(seed)
        edges = random_edges(rng)
        path = {"to_excel": "a.xlsx", "to_parquet": "a.parquet", "to_json": "a.json"}[write]
        getattr(frame_of(edges, rng), write)(
            path, **{"orient": rng.choice(["records", "columns"])} if "json" in path else {}
        )
        assert as_sets(read_with(path)) == meant(edges), seed


def test_a_matrix():
    for seed in range(60):
        rng = random.Random(seed)
        graph = nx.Graph((u, v) for u, v in random_edges(rng) if u != v)
        frame = nx.to_pandas_adjacency(graph, dtype=rng.choice([int, float]))
        header, index = rng.choice([(True, True), (True, False), (False, False)])
        path = saved(frame.to_csv(sep=rng.choice(",;\t"), header=header, index=index), rng)
        assert np.array_equal(read_with(path).edges, np.argwhere(np.triu(frame))), seed
