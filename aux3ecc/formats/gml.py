"""GML, the Graph Modelling Language."""

import html
import re
from collections.abc import Hashable, Iterator

from aux3ecc.formats.declared import Edges, Nodes, declared_graph
from aux3ecc.formats.names import natural_names
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Parsed, Source
from aux3ecc.support.text import excerpt


def _gml_tokens(source: Source) -> Iterator[tuple[int, str]]:
    text, line, position = source.data.decode(), 1, 0
    for match in re.finditer(r'"[^"]*"?|#.*|[\[\]]|[^\s\[\]"]+', text):
        line += text.count("\n", position, match.start())
        position, token = match.start(), match[0]
        if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            source.fail(line, "a string is never closed")
        if token[0] != "#":
            yield line, token


def read_gml(source: Source) -> Parsed:
    nodes: Nodes = []
    edges: Edges = []
    labels: list[str] = []
    graphs: list[dict[str, str]] = []
    path: list[str] = []
    lists: list[tuple[int, dict[str, str]]] = [(1, {})]  # the open ones: first line, plain values

    def field(key: str) -> Hashable:
        if key not in values:
            source.fail(start, f"this {path[-1]} has no {key}")
        return int(values[key]) if re.fullmatch(r"[-+]?[0-9]{1,99}", values[key]) else values[key]

    tokens = _gml_tokens(source)
    for line, key in tokens:
        if key == "]" and path:
            start, values = lists.pop()
            if path == ["graph", "node"]:
                nodes.append((start, field("id")))
                labels += [values["label"]] if "label" in values else []
            elif path == ["graph", "edge"]:
                edges.append((start, field("source"), field("target")))
            elif path == ["graph"]:
                if graphs:
                    source.fail(start, "a second graph; keep one in each file")
                graphs.append(values)
            path.pop()
            continue
        _, value = next(tokens, (line, "]"))
        if not re.fullmatch(r"[^\W\d][\w.-]*", key) or value == "]":
            source.fail(line, f"expected a key and its value, found {excerpt(key)}")
        if value == "[":
            path.append(key)
            lists.append((line, {}))
            if len(path) > MAX_NESTING:
                source.fail(line, TOO_DEEP)
        elif len(path) == 2 and key in ("source", "target") and key in lists[-1][1]:
            source.fail(line, f"a second {key}")
        else:  # the first value wins: some files follow an edge's or node's id with their own
            lists[-1][1].setdefault(key, value.strip('"'))
    if path or not graphs:
        cause = f"inside the list that line {lists[-1][0]} opens" if path else "with no graph"
        source.fail(source.last_line, f"the file ends {cause}")
    labels = [re.sub(r"&#?\w{1,9};", lambda entity: html.unescape(entity[0]), s) for s in labels]
    names = natural_names(labels)
    labelled = len(set(names)) == len(nodes)
    source.notes.append(f"vertices are named by their {'label' if labelled else 'id'}")
    directed = graphs[0].get("directed", "0") != "0"
    return declared_graph(source, nodes, edges, directed, names if labelled else None)
