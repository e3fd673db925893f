"""Node-link JSON."""

import json
from collections.abc import Hashable
from typing import Any

import numpy as np

from aux3ecc.formats.declared import Edges, Nodes, declared_graph
from aux3ecc.formats.jsontext import parse_json
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Parsed, Source


def json_name(source: Source, value: Any, depth: int = 0) -> Hashable:
    """A vertex name from JSON, where a tuple was written as a list."""
    if depth > MAX_NESTING:
        source.fail(None, TOO_DEEP)
    if isinstance(value, list):
        return tuple(json_name(source, part, depth + 1) for part in value)
    if not isinstance(value, str | int | float) or value in (np.inf, -np.inf) or value != value:
        source.fail(None, f"{json.dumps(value):.40} cannot name a vertex")
    return value


def read_node_link(source: Source) -> Parsed:
    document = parse_json(source)
    keys = [key for key in ("edges", "links") if isinstance(document, dict) and key in document]
    if len(keys) != 1 or not all(isinstance(document.get(k), list) for k in ("nodes", *keys)):
        source.fail(1, 'expected node-link JSON: a list "nodes", and a list "edges" or "links"')

    def field(kind: str, i: int, record: Any, key: str) -> Hashable:
        if not isinstance(record, dict) or key not in record:
            source.fail(None, f'{kind} {i + 1} has no "{key}"')
        return json_name(source, record[key])

    nodes: Nodes = [(None, field("node", i, r, "id")) for i, r in enumerate(document["nodes"])]
    edges: Edges = [
        (None, field("edge", i, record, "source"), field("edge", i, record, "target"))
        for i, record in enumerate(document[keys[0]])
    ]
    return declared_graph(source, nodes, edges, bool(document.get("directed")))
