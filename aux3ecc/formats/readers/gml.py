"""GML, the Graph Modelling Language.

    graph [
      node [ id 1 label "a" ]
      node [ id 2 label "b" ]
      edge [ source 1 target 2 ]
    ]

A file is a sequence of keys, each with a value. A value is a number, a string, or a *list* in
brackets, which is such a sequence again. The vertices are named by their labels if those are all
present and distinct, and otherwise by their ids. A node's other values are its attributes.
"""

import html
import re
from collections.abc import Hashable, Iterator

from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import SECOND_GRAPH, Options, Parsed, Reciprocal
from aux3ecc.formats.readers.declared import (
    EDGE_ATTRIBUTES_IGNORED,
    NO_RECORD,
    Edges,
    Nodes,
    graph_of_ids,
)
from aux3ecc.formats.source import MAX_NESTING, TOO_DEEP, Source
from aux3ecc.support.text import excerpt

Values = dict[str, str]  # those of a list that are not lists themselves, by key

_INTEGER = re.compile(r"[-+]?[0-9]{1,99}")
_GAP = r"(?:\s++|#.*+)*+"
# A key with its value, or else any one thing: a closing bracket, or a mistake.
_ITEM = re.compile(rf"""{_GAP}(?:([^\W\d][\w.-]*+){_GAP}(\[|"[^"]*+"|[^\s\[\]"]++)|(\]|\S+|\Z))""")


def read_gml(source: Source, options: Options) -> Parsed:
    """Read the file's one graph. Parallel edges need no `multigraph 1`."""
    nodes: Nodes = []
    edges: Edges = []
    graph, place = None, {}
    for line, path, values in _lists(source):
        try:
            if path == ["graph", "edge"]:
                record = NO_RECORD if options.edge_names is None else _unescaped_values(values)
                edges.append((line, _id(values["source"]), _id(values["target"]), record))
            elif path == ["graph", "node", "graphics"]:  # It closes before its node.
                place = {axis: values[axis] for axis in "xy" if axis in values}
            elif path == ["graph", "node"]:
                nodes.append((line, _id(values.pop("id")), place | _unescaped_values(values)))
                place = {}
            elif path == ["graph"]:
                if graph is not None:
                    source.refuse(line, SECOND_GRAPH)
                graph = values
        except KeyError as missing:
            source.refuse(line, f"this {path[-1]} has no {missing}")
    if graph is None:
        source.refuse(source.last_line, "the file has no list 'graph [ ... ]'")

    names = natural_names([record["label"] for _, _, record in nodes if "label" in record])
    use_labels = len(set(names)) == len(nodes)
    notes = [f"vertices are named by their {'label' if use_labels else 'id'}"]
    notes.append(EDGE_ATTRIBUTES_IGNORED)
    reciprocal: Reciprocal = "keep" if graph.get("directed", "0") == "0" else "directed"
    return graph_of_ids(
        source, options, nodes, edges, reciprocal, notes, names if use_labels else None
    )


def _lists(source: Source) -> Iterator[tuple[int, list[str], Values]]:
    """Yield each list as it closes: its first line, the keys that lead to it, and its values."""
    text = source.data.decode()
    path: list[str] = []
    open_lists: list[tuple[int, Values]] = []
    values: Values = {}
    line, counted_up_to = 1, 0
    for item in _ITEM.finditer(text):
        key, value, other = item.groups()
        if value == "[":
            line += text.count("\n", counted_up_to, item.start(1))
            counted_up_to = item.start(1)
            path.append(key)
            open_lists.append((line, values))
            values = {}
            if len(path) > MAX_NESTING:
                source.refuse(line, TOO_DEEP)
        elif key:
            if key in values and key in ("source", "target") and len(path) == 2:
                source.refuse(line, f"this {path[-1]} has a second {key}")
            values.setdefault(key, value.strip('"'))  # Some files give a node a second id.
        elif other == "]" and path:
            opened, outer_values = open_lists.pop()
            yield opened, path, values
            path.pop()
            values = outer_values
        elif other:
            at = text.count("\n", 0, item.end()) + 1
            source.refuse(at, f"expected a key and its value, found {excerpt(other)}")
    if path:
        source.refuse(
            source.last_line, f"the file ends inside the list that line {open_lists[-1][0]} opens"
        )


def _id(value: str) -> Hashable:
    return int(value) if _INTEGER.fullmatch(value) else value


def _unescaped_values(values: Values) -> Values:
    return {key: _unescaped(value) for key, value in values.items()}


def _unescaped(label: str) -> str:
    """Replace whole entities only. `html.unescape` would also act on one without a semicolon."""
    return (
        re.sub(r"&#?\w{1,9};", lambda entity: html.unescape(entity[0]), label)
        if "&" in label
        else label
    )
