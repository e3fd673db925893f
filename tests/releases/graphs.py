"""Add to graphs.tsv each sample that is read rightly now. Run it at a release:

python -m tests.releases.graphs
"""

import hashlib
from pathlib import Path

from tests.formats.advice import advised_graphs
from tests.formats.samples import CASES, FILES, canonical, meant

# Each line has a sample, the fingerprint of its graph, and perhaps the flags that a release needed.
RECORD = Path(__file__).with_name("graphs.tsv")


def recorded():
    return [(*line.split("\t"), "")[:3] for line in RECORD.read_text().splitlines()]


def fingerprint(graph):
    """It covers the order and the types of the names too, since certificates rely on them."""
    content = repr((graph.vertices.tolist(), graph.edges.tolist()))
    return hashlib.sha256(content.encode()).hexdigest()[:12]


if __name__ == "__main__":
    lines = {(name, digest): flags for name, digest, flags in recorded()}
    for case in CASES:
        for graph in advised_graphs(FILES / case["file"]):
            names = graph.vertices
            if canonical(names.tolist(), names[graph.edges].tolist()) == meant(case):
                lines.setdefault((case["file"], fingerprint(graph)), "")
    RECORD.write_text(
        "".join("\t".join([*key, lines[key]]).strip() + "\n" for key in sorted(lines))
    )
