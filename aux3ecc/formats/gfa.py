"""GFA 1, the pangenome format. Only segments (S) and links (L) shape the graph."""

import numpy as np

from aux3ecc.formats.source import Parsed, Source
from aux3ecc.graph import numbered
from aux3ecc.support.text import counted, excerpt

LEAST_FIELDS = {"H": 1, "S": 3, "L": 6, "C": 7, "J": 6, "P": 3, "W": 7}


def read_gfa(source: Source) -> Parsed:
    names, links = _records(source)
    if source.options.gfa == "segments":
        source.notes.append("segments are the vertices and links the edges; orientations ignored")
        edges = np.array(links, np.int64).reshape(-1, 2) >> 1
        return Parsed(numbered(edges, len(names), np.array(names, object)))

    source.notes.append("segments are the edges; the sides that links glue together are a vertex")
    leader = list(range(2 * len(names)))

    def find(side: int) -> int:
        while leader[side] != side:
            leader[side] = leader[leader[side]]
            side = leader[side]
        return side

    for link in links:
        first, second = sorted(map(find, link))
        leader[second] = first
    leaders, ends = np.unique(np.fromiter(map(find, range(len(leader))), int), return_inverse=True)
    sides = [f"{names[side >> 1]}:{'end' if side & 1 else 'start'}" for side in leaders.tolist()]
    return Parsed(numbered(ends.reshape(-1, 2), len(sides), np.array(sides, object)))


def _records(source: Source) -> tuple[list[str], list[tuple[int, int]]]:
    """The segments' names, and the distinct links as pairs of sides.

    Segment i starts at side 2i and ends at side 2i + 1.
    """
    segments: dict[str, int] = {}
    links: list[tuple[int, list[str]]] = []
    ignored = 0
    for line, text, _ in source.content("#"):
        kind, *fields = text.split("\t", 7)
        if kind in ("E", "F", "G", "O", "U") or (kind == "H" and "\tVN:Z:2" in text):
            source.fail(line, "this is GFA 2; convert it to GFA 1")
        if len(kind) != 1 or not kind.isalpha():
            source.fail(line, f"expected a record letter and a tab, found {excerpt(text)}")
        if 1 + len(fields) < LEAST_FIELDS.get(kind, 1) - (kind == "L" and text[-1] in "+-"):
            source.fail(line, f"this {kind} record has too few fields")
        if kind == "S":
            if fields[0] in segments:
                source.fail(line, f"segment {excerpt(fields[0])} is defined twice")
            segments[fields[0]] = len(segments)
        elif kind == "L":
            links.append((line, fields[:4]))
        ignored += kind in "CJ"
    if not segments and not source.data.lstrip().startswith(b"H"):
        source.fail(source.last_line, "the file has no segment")
    if ignored:
        source.notes.append(f"{counted(ignored, 'containment or jump record')} ignored")

    glued: dict[tuple[int, int], None] = {}  # a link's reverse complement glues the same sides
    for line, (tail, tail_sign, head, head_sign) in links:
        for name, sign in ((tail, tail_sign), (head, head_sign)):
            if name not in segments:
                source.fail(line, f"the link names segment {excerpt(name)}, which is not defined")
            if sign not in ("+", "-"):
                source.fail(line, f"an orientation is + or -, not {excerpt(sign)}")
        a, b = 2 * segments[tail] + (tail_sign == "+"), 2 * segments[head] + (head_sign == "-")
        glued[min(a, b), max(a, b)] = None
    if len(glued) < len(links):
        source.notes.append(f"{counted(len(links) - len(glued), 'repeated link')} counted once")
    return list(segments), list(glued)
