"""DOT, the language of Graphviz.

    graph {
        a -- b -- c;
        c -- {a d};
    }

Graphviz's own parser decides which vertices and edges there are. But it does not tell their order,
which a certificate records, and it cannot be stopped once it has begun to fill the memory. So the
statements are listed here first. Within each pair of braces, the order is:

1. the vertices that have a statement of their own;
2. the subgraphs that have one, with those of the same name together;
3. the edges, with those that spell their two ends alike together.
"""

import os
import re
import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, pairwise, product
from tempfile import TemporaryFile
from typing import Any, TypeVar

import numpy as np

from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Source
from aux3ecc.graph import from_numbers, from_pairs
from aux3ecc.support.text import excerpt

T = TypeVar("T")
Edge = tuple[str, str]

EDGES_PER_SUBGRAPH = 30  # Graphviz takes as much memory for one subgraph as for so many edges.

_STDERR_LOCK = threading.Lock()
_GAP = r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+"  # white space and comments
_LETTER = r"[\w\x80-\U0010ffff]"
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_HTML = r"<(?:[^<>]++|<(?:[^<>]++|<[^<>]*+>)*+>)*+>"
# Graphviz would take `2nd` or `v1.2` for two ids. Here they are none, and so are refused.
_WORD = rf"(?:(?![0-9]){_LETTER}++|-?(?:[0-9]++\.?|\.[0-9])[0-9]*+)(?!{_LETTER}|\.|-[0-9])"
_ID = rf"(?>{_WORD}|{_HTML}|{_STRING}(?:{_GAP}\+{_GAP}{_STRING})*+)"
_TOKEN = re.compile(
    rf"(?s){_GAP}(?:(?P<arrow>--|->)|(?P<comma>,)|(?P<close>\}})"
    rf"|(?P<open>(?:(?i:(?:strict\b{_GAP})?(?:di|sub)?graph)\b{_GAP}(?P<name>{_ID})?{_GAP})?\{{)"
    rf"|(?P<other>;|{_ID}{_GAP}={_GAP}{_ID}|(?i:node|edge|graph)(?!{_LETTER})"
    rf"|\[(?:{_STRING}|{_HTML}|(?://|#)[^\n]*+|/\*.*?\*/|[^\]])*+\])"  # attributes
    rf"|(?P<vertex>(?P<id>{_ID})(?:{_GAP}:{_GAP}{_ID}){{0,2}})"  # perhaps with a port
    r"|(?P<end>\Z)|(?P<stray>\S+))"
)


@dataclass(eq=False, slots=True)
class _Operand:
    """What may stand beside an arrow: some vertices with commas between them, or a subgraph."""

    spelling: str  # of the first vertex, or of the subgraph's name
    members: dict[str, int]  # the position of each vertex; subgraphs of one name share it
    statements: list[list["_Operand"]] | None = None  # None for vertices


def read_dot(source: Source, _options: Options) -> Parsed:
    """Read the file's one graph, with the vertices and edges of all its subgraphs."""
    text = source.data.decode()
    source.check_expanded_edges(EDGES_PER_SUBGRAPH * text.count("{"))
    outline = _outline(source, text)
    arrows: list[tuple[_Operand, _Operand]] = []
    _put_in_order(outline, arrows)
    source.check_expanded_edges(sum(len(u.members) * len(v.members) for u, v in arrows))
    words = list(outline.members)
    if any(word.startswith("%") for word in words):
        source.refuse(None, "Graphviz forgets a name that starts with %; rename that vertex")

    edges, is_strict, is_directed = _edges_of_graphviz(source, text, outline, arrows)
    names = natural_names(words)  # unless that would make one vertex of `1` and `1.0`
    n = len(words)
    vertices = from_pairs((), names if len(set(names)) == n else words).vertices
    notes = ["strict: a repeated edge counts once"] if is_strict else []
    graph = from_numbers(np.array(edges, np.int32), n, vertices)
    return Parsed(graph, [*notes, "attributes ignored"], "directed" if is_directed else "keep")


def _edges_of_graphviz(
    source: Source, text: str, outline: _Operand, arrows: list[tuple[_Operand, _Operand]]
) -> tuple[list[list[int]], bool, bool]:
    """Return Graphviz's edges in the order of `arrows`, and whether it is strict and directed."""
    with closing(_parse(source, text)) as graph:
        made = Counter((str(u), str(v)) for u, v in graph.edges_iter())
        is_strict, is_directed, n = graph.is_strict(), graph.is_directed(), len(graph)
    written: Iterable[Edge] = (edge for u, v in arrows for edge in product(u.members, v.members))
    if is_strict and not is_directed:
        made = Counter({(min(edge), max(edge)) for edge in made})
        written = ((min(edge), max(edge)) for edge in written)
    edges = []
    for edge in written:
        if made[edge]:
            made[edge] -= 1
            edges.append([outline.members[end] for end in edge])
    if made.total() or n != len(outline.members):
        source.refuse(None, "Graphviz reads other names than are written; put each in plain quotes")
    return edges, is_strict, is_directed


def _parse(source: Source, text: str) -> Any:
    """Return Graphviz's graph. It reports errors on stderr only, and may go on with a part."""
    try:
        import pygraphviz
    except ImportError:
        source.refuse(None, "DOT needs aux3ecc's [dot] extra: pip install '.[dot]'")
    with _STDERR_LOCK, TemporaryFile() as messages:
        stderr = os.dup(2)
        try:
            os.dup2(messages.fileno(), 2)
            graph = pygraphviz.AGraph().from_string(text)
        except pygraphviz.DotError:
            graph = None
        finally:
            os.dup2(stderr, 2)
            os.close(stderr)
        messages.seek(0)
        message = messages.readline().decode(errors="replace").strip()
    if graph is None or message.startswith(("Error", "Warning")):
        source.refuse(None, f"Graphviz cannot read this: {message:.200}")
    return graph


def _outline(source: Source, text: str) -> _Operand:
    """Return the graph as its statements. Graphviz checks their grammar later."""
    members_of: defaultdict[str, dict[str, int]] = defaultdict(dict)  # by the name of a subgraph
    graphs: list[list[_Operand]] = []
    blocks = [graphs]  # the statements of the file, and of each pair of braces that is open
    previous = None
    for token in _TOKEN.finditer(text):
        kind, statements = token.lastgroup or "", blocks[-1]
        may_be_outside = kind == "end" or token[kind] == ";" or (kind == "open" and not graphs)
        if kind == "stray" or (statements is graphs and not may_be_outside):
            source.refuse(
                text.count("\n", 0, token.end()) + 1,
                f"{excerpt(token[kind])} is no part of one graph; if it is a name, quote it",
            )
        if kind == "vertex" and previous == "comma" and statements:
            statements[-1][-1].members.setdefault(_text_of(token["id"]), 0)
        elif kind == "vertex" or kind == "open":
            if previous != "arrow" or not statements:
                statements.append([])
            if kind == "vertex":
                operand = _Operand(token[kind], {_text_of(token["id"]): 0})
            else:
                name = "" if statements is graphs else token["name"] or ""
                blocks.append([])
                operand = _Operand(name, members_of[_text_of(name)] if name else {}, blocks[-1])
            statements[-1].append(operand)
        elif kind == "close":
            blocks.pop()
        if len(blocks) > MAX_NESTING:
            source.refuse(text.count("\n", 0, token.end()) + 1, TOO_DEEP)
        previous = kind
    if len(blocks) > 1 or not graphs:
        source.refuse(source.last_line, "the file ends before the graph's last brace")
    return graphs[0][0]


def _text_of(spelling: str) -> str:
    """Remove the quotes or angle brackets of an id, and join the pieces of `"a" + "b"`."""
    if spelling[0] != '"':
        return spelling[1:-1] if spelling[0] == "<" else spelling
    pieces = "".join(piece[1:-1] for piece in re.findall(f"(?s){_STRING}", spelling))
    return re.sub(
        r"(?s)\\.", lambda escape: {'\\"': '"', "\\\n": ""}.get(escape[0], escape[0]), pieces
    )


def _put_in_order(operand: _Operand, arrows: list[tuple[_Operand, _Operand]]) -> list[str]:
    """Fill a subgraph's members, add its arrows to `arrows`, and return the vertices it names."""
    if operand.statements is None:
        return list(operand.members)
    statements, operand.statements = operand.statements, []  # Between two arrows it is met twice.
    alone = [statement[0] for statement in statements if len(statement) == 1]
    named = [v for item in alone if item.statements is None for v in item.members]
    subgraphs = [item for item in alone if item.statements is not None]
    for subgraph in _grouped(subgraphs, lambda item: item.spelling):
        named += _put_in_order(subgraph, arrows)
    joined = chain.from_iterable(map(pairwise, statements))
    for tail, head in _grouped(
        joined, lambda ends: tuple(e.spelling if e.statements is None else e for e in ends)
    ):
        named += _put_in_order(tail, arrows) + _put_in_order(head, arrows)
        arrows.append((tail, head))
    for vertex in named:
        operand.members.setdefault(vertex, len(operand.members))
    return sorted(set(named), key=operand.members.__getitem__)


def _grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> Iterator[T]:
    """Move each item up behind the earlier ones with the same key."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return chain.from_iterable(groups.values())
