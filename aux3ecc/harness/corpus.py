"""Read and save *cases*: graphs on which some program failed, kept to be tried again.

A case is one JSON file, with the graph, its true answer, and the kind of failure that it showed.
The *corpus* is the folder of cases that comes with aux3ecc. A user's own cases have the same
format, which docs/fuzzing.md shows. If the program failed only after other graphs in the same run,
the case has those too.
"""

import hashlib
import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np

from aux3ecc.engine.components import checked_k, partition_graph
from aux3ecc.errors import InputError
from aux3ecc.formats.source import Json, load
from aux3ecc.graph import Graph, from_numbers
from aux3ecc.harness.graphs.edits import size
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.inputs import as_graph
from aux3ecc.support.files import StrPath, atomic_file
from aux3ecc.support.oracles import cuts, multipass, verdict
from aux3ecc.support.text import excerpt

FORMAT = "aux3ecc-case/3"
# What each version's cases do not state.
_DEFAULTS: dict[str, dict[str, Json]] = {
    "aux3ecc-case/1": {"k": 3, "earlier": []},
    "aux3ecc-case/2": {"earlier": []},
    FORMAT: {},
}
_REPORT_FORMAT_PREFIX = "aux3ecc-report/"

_DIGEST_LENGTH = 10  # hexadecimal digits in the name of a file

_PACKAGE = Path(__file__).parent.parent
# A wheel has the corpus inside the package, and a checkout has it alongside.
SHIPPED = _PACKAGE / "corpus" if (_PACKAGE / "corpus").is_dir() else _PACKAGE.parent / "corpus"


class GraphEntry(TypedDict):
    """A graph as a case or a report stores it."""

    n: int
    edges: list[list[int]]  # the vertices are numbered from 0, whatever the target was sent


class Case(NamedTuple):
    """A case that was read from `path`. Its answer has been checked against its graph."""

    path: Path
    kind: str  # of failure, such as "crash"
    note: str  # what went wrong, for a person to read
    graph: Graph
    answer: verdict.Answer
    k: int
    earlier: Sequence[Graph] = ()  # the graphs to send before `graph`, in the same run

    @property
    def graphs(self) -> list[Graph]:
        return [*self.earlier, self.graph]


def true_answer(graph: Graph, k: int) -> verdict.Answer:
    """The k-edge-connected components, and for k = 3 the subgraph edges too.

    The engine may be the program that failed, so an independent oracle is asked if one can handle
    the graph. Otherwise this is the engine's certified answer.
    """
    edges = graph.edges.tolist()
    if k == 3:
        components, subgraph_edges = multipass.solve(graph.n, edges)
        return verdict.Answer(
            sorted(map(sorted, components)), sorted(map(sorted, subgraph_edges or ()))
        )
    if cuts.can_afford(graph.n, edges, k):
        return cuts.solve(graph.n, edges, k)
    members, starts = partition_graph(from_numbers(graph.edges, graph.n), k).vertices_by_component
    return verdict.Answer([component.tolist() for component in np.split(members, starts[1:-1])])


def read_case(path: StrPath) -> Case:
    """Read one case. Raises InputError if the file is damaged, or its answer is wrong."""
    return _case_of(Path(path), load(path).json())


def read_folder(folder: StrPath) -> list[Case]:
    """The cases in a folder, smallest first. A folder that does not exist yet has none.

    The gate's reports may be kept in the same folder. Any other JSON file must be a case.
    """
    if Path(folder).exists() and not Path(folder).is_dir():
        raise InputError(f"{folder}: not a folder, so it cannot hold saved cases")
    documents = {path: load(path).json() for path in sorted(Path(folder).glob("*.json"))}
    cases = [
        _case_of(path, document) for path, document in documents.items() if not _is_report(document)
    ]
    return sorted(cases, key=lambda case: size(case.graph))


def read_users_cases(
    folder: StrPath, replay: Sequence[StrPath], rules: Rules
) -> tuple[list[Case], int]:
    """The cases to replay, or else those in the folder; and how many more the rules leave out."""
    cases = list(map(read_case, replay)) if replay else read_folder(folder)
    allowed = [case for case in cases if all(map(rules.allows, case.graphs))]
    return allowed, len(cases) - len(allowed)


@cache
def shipped_graphs(rules: Rules) -> list[Graph]:
    """The graphs of the corpus that the rules allow, smallest first."""
    return [case.graph for case in read_folder(SHIPPED) if rules.allows(case.graph)]


def _is_report(document: Json) -> bool:
    if not isinstance(document, dict):
        return False
    return str(document.get("format")).startswith(_REPORT_FORMAT_PREFIX)


def _case_of(path: Path, document: Json) -> Case:
    """The case in a document. Any damage is raised as an InputError that names the file."""
    try:
        return _checked_case(path, document)
    except KeyError as missing:
        raise InputError(f"{path}: damaged case: it has no key {missing}") from None
    except (TypeError, ValueError) as error:  # InputError is a ValueError
        raise InputError(f"{path}: damaged case: {error}") from None


def _checked_case(path: Path, document: Json) -> Case:
    """Build the case, and compare its stored answer with the true one."""
    if document["format"] not in _DEFAULTS:
        raise InputError(f"its format is {excerpt(str(document['format']))}, and not {FORMAT}")
    document = document | _DEFAULTS[document["format"]]
    stored_answer, k = document["answer"], checked_k(document["k"])
    graph = _stored_graph(document["graph"])
    earlier = list(map(_stored_graph, document["earlier"]))
    kind, note = document["kind"], document["note"]
    answer = verdict.Answer(
        stored_answer["components"], list(stored_answer["edges"]) if k == 3 else None
    )
    difference = verdict.compare(graph.n, answer, true_answer(graph, k)).witness
    if difference:
        raise InputError(f"its answer is not that of its graph: {difference}")
    return Case(path, kind, note, graph, answer, k, earlier)


def _stored_graph(stored: Json) -> Graph:
    if stored["n"] is None:  # `as_graph` would infer it, and lose isolated vertices
        raise InputError("its number of vertices, n, is null")
    return as_graph(stored["edges"], stored["n"])


def save(
    folder: StrPath, graph: Graph, kind: str, note: str, k: int = 3, earlier: Sequence[Graph] = ()
) -> Path:
    """Store a case, unless the folder has these graphs for this k already. Returns its file."""
    identity = _identity(graph, k, earlier)
    for case in read_folder(folder):
        if _identity(case.graph, case.k, case.earlier) == identity:
            return case.path
    text = _case_text(graph, kind, note, k, earlier)
    digest = hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:_DIGEST_LENGTH]
    path = Path(folder, f"{kind}-{digest}.json")
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_file(path) as file:
        file.write(text.encode())
    return path


def _identity(graph: Graph, k: int, earlier: Sequence[Graph]) -> list[object]:
    """What tells one case from another."""
    return [k, *map(graph_entry, [*earlier, graph])]


def _case_text(graph: Graph, kind: str, note: str, k: int, earlier: Sequence[Graph]) -> str:
    """The file's JSON, with a line for each key. An indent would give each number a line."""
    answer = true_answer(graph, k)
    document = {
        "format": FORMAT,
        "k": k,
        "kind": kind,
        "note": note,
        "earlier": list(map(graph_entry, earlier)),
        "graph": graph_entry(graph),
        "answer": {"components": answer.components, "edges": answer.edges},
    }
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def graph_entry(graph: Graph) -> GraphEntry:
    return {"n": graph.n, "edges": graph.edges.tolist()}
