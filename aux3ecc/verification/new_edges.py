"""Judge a list of new edges: whether it makes a graph k-edge-connected, and whether fewer would.

Many lists are right, so there is no one truth to compare with. The graph with the new edges gets
its certified components, and the length of the list is compared with that of a certified answer.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.augmentation import Augmentation, augment_graph, with_edges
from aux3ecc.engine.components import checked_k, partition_graph
from aux3ecc.engine.cross_check import cross_check_new_edges
from aux3ecc.errors import InputError
from aux3ecc.formats.detection import container_of
from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import Options
from aux3ecc.formats.source import Frame, Source, load_frame
from aux3ecc.formats.spelling import VertexWords
from aux3ecc.formats.tables.cells import SPACES, Table
from aux3ecc.formats.tables.headers import named_pairs
from aux3ecc.formats.tables.layout import Layout, find_layout, split_top, top_rows
from aux3ecc.formats.tables.vertices import layout_of_frame, tables_in
from aux3ecc.formats.writers.new_edges import AUGMENTATION_FORMAT
from aux3ecc.formats.writers.plain_text import as_csv_text
from aux3ecc.graph import Graph, is_frame
from aux3ecc.results.base import certificate_of
from aux3ecc.support.array_types import VertexPairs
from aux3ecc.support.oracles import lower_bound as checker
from aux3ecc.support.text import counted, excerpt, option
from aux3ecc.verification.claims.claim import Groups
from aux3ecc.verification.claims.documents import check_keys
from aux3ecc.verification.claims.objects import as_list, read_edge_list, read_vertex_lists
from aux3ecc.verification.explanations import cut_that_remains
from aux3ecc.verification.numbering import Numbering
from aux3ecc.verification.verdict import Verdict

CHECKED_KEYS = ("format", "k", "certified", "deficient_sets")
UNCHECKED_KEYS = ("parallel", "length", "length_unit", "labels")
JSON_START = rb'[^\[]*"(added|deficient_sets|aux3ecc-augmentation/\w+)"'  # before any list
OWN_HEADER = ["source", "target"]


class _Claim(NamedTuple):
    added: VertexPairs
    deficient_sets: Groups | None = None
    unread: tuple[str, ...] = ()


def lists_new_edges(claim: object) -> bool:
    """Whether a loaded claim shows that it is of this kind, by its key or by its header."""
    if isinstance(claim, Source) and not container_of(claim):
        if re.match(rb"\s*[0-9\[]", claim.data):  # an answer or labels, which may be long
            return False
        if re.match(rb"\s*\{", claim.data):
            return re.match(JSON_START, claim.data) is not None
        return _names_two_ends(split_top(claim, Options())[1].table)
    if isinstance(claim, Source):
        return any(_names_two_ends(table) for _, table, _ in tables_in(claim, Options()))
    if is_frame(claim):
        return bool(named_pairs(list(map(str, load_frame(claim).labels)), marks=False))
    return isinstance(claim, Augmentation) or (isinstance(claim, Mapping) and "added" in claim)


def _names_two_ends(table: Table) -> bool:
    return any(named_pairs(cells, marks=False) for _, cells in top_rows(table))


def verify_new_edges(graph: Graph, claim: object, k: int, oracles: bool, lean: bool) -> Verdict:
    added, deficient_sets, unread = _read(graph, claim, k)
    augmented = with_edges(graph, added)
    if graph.edge_names is not None:
        augmented = replace(augmented, edge_names=np.append(graph.edge_names, ["new"] * len(added)))
    components = partition_graph(augmented, k)
    least = augment_graph(replace(graph, attributes={}), k)  # Short edges are not needed.
    n_least = len(least.added_edges)

    verdict = Verdict()
    if components.n_components > 1:
        verdict = cut_that_remains(components, n_least)
    elif len(added) > n_least:
        verdict = Verdict(
            "number of edges",
            f"with these {counted(len(added), 'new edge')} the graph is {k}-edge-connected, but "
            f"the list is not of the least size: {n_least:,} will do, as `aux3ecc augment` shows",
        )
    elif deficient_sets is not None:
        sizes = np.diff(deficient_sets.starts)
        proof = {
            "claimed": np.array([len(added), len(sizes)]),
            "members": deficient_sets.items,
            "owners": np.repeat(np.arange(len(sizes)), sizes),
        }
        if reason := checker.find_error(graph.n, graph.edges, k, proof):
            verdict = Verdict("deficient_sets", f"they prove nothing: {reason}")

    covers = ("new edges", "least size", *["deficient_sets"] * (deficient_sets is not None))
    verdict = replace(verdict, covers=covers, unread=unread, k=k)
    if lean:
        from aux3ecc.verification.lean import confirm  # slow to import

        confirm(components.graph, k, certificate_of(components), accepted=True)
        confirm(graph, k, least.proof, accepted=True)
        said = "verified checkers accepted the components with these edges, and the lower bound"
        verdict = replace(verdict, lean=said)
    if oracles:
        is_right = verdict.fault in (None, "deficient_sets")
        verdict = replace(verdict, oracles=cross_check_new_edges(graph, added, k, is_right))
    return verdict


def _read(graph: Graph, claim: object, k: int) -> _Claim:
    """Raises InputError if the claim is malformed, is for another k, or has an unknown vertex."""
    if isinstance(claim, Source) and not container_of(claim) and re.match(rb"\s*[{\[]", claim.data):
        claim = claim.json()
    if isinstance(claim, Augmentation):
        claim = {"k": claim.k, "added": claim.added, "deficient_sets": claim.deficient_sets}
    if is_frame(claim):
        claim = load_frame(claim)
    if isinstance(claim, Source):
        return _Claim(_read_table(graph, claim))

    numbering = Numbering(graph)
    if isinstance(claim, Mapping):
        parsed = _read_document(numbering, claim, k)
    else:
        parsed = _Claim(read_edge_list(numbering, claim, "the new edges"))
    # What is no name must be a label. Unknown vertices have negative numbers, counting down.
    unknown: list[Any] = numbering.unknown_vertices
    by_label = np.array([graph.number_of(name) for name in unknown], np.int32)
    in_sets = [] if parsed.deficient_sets is None else [parsed.deficient_sets.items]
    for numbers in (parsed.added, *in_sets):
        numbers[numbers < 0] = by_label.take(~numbers[numbers < 0])
    return parsed


def _read_document(numbering: Numbering, document: Mapping[str, Any], k: int) -> _Claim:
    keys = check_keys([document], "a list of new edges", ("added",), CHECKED_KEYS + UNCHECKED_KEYS)
    if document.get("format", AUGMENTATION_FORMAT) != AUGMENTATION_FORMAT:
        raise InputError(f"format {excerpt(str(document['format']))} is not {AUGMENTATION_FORMAT}")
    if (stated := checked_k(document.get("k", k))) != k:
        raise InputError(f"the claim is for k = {stated}; say {option('k', stated)}")
    sets = None
    if "deficient_sets" in document:
        listed = as_list(document["deficient_sets"], '"deficient_sets"')
        sets = read_vertex_lists(numbering, listed, "a deficient set")
    unread = tuple(sorted(keys - {"added", *CHECKED_KEYS}))
    return _Claim(read_edge_list(numbering, document["added"], '"added"'), sets, unread)


def _read_table(graph: Graph, source: Source) -> VertexPairs:
    """Each row is one new edge, and nothing else may stand in it."""
    options = Options(comments="none")  # since a name may start with #
    (source, table, delimiter), *other_sheets = tables_in(source, options)
    if other_sheets:
        source.refuse(None, "the workbook has several sheets; save the new edges alone")
    layout = find_layout(source, options, table, table[:0], delimiter)
    if isinstance(source, Frame):
        layout = layout_of_frame(table)
    else:
        _refuse_edge_above_body(graph, source, layout)
    body = table[table.lines >= layout.first_line]
    # pandas and R number the rows, in a column without a name.
    ends = [c for c, name in enumerate(layout.names) if name or len(layout.names) == 2] or [0, 1]
    if len(ends) != 2 or body.has_text_beyond(ends[1] + 1).any():
        source.refuse(
            layout.line,
            "only the two ends of each new edge can be checked; remove the other columns",
        )

    # A name that `augment` wrote may have an apostrophe before it, and one by hand may be a label.
    words, places = body.distinct(*ends)
    if graph.vertices.dtype != object:
        words = list(map(str, natural_names(words)))  # 7.0 is 7
    numbers, by_word = Numbering(graph).of_words(words, as_csv_text), VertexWords(graph)
    for i, word in enumerate(words):
        try:
            if numbers[i] < 0 or graph.with_alias(word):
                numbers[i] = by_word.number_of(word)
        except InputError as error:
            source.refuse(int(body.lines[(places == i).any(axis=1).argmax()]), str(error))
    added: VertexPairs = numbers.take(places)
    return added


def _refuse_edge_above_body(graph: Graph, source: Source, layout: Layout) -> None:
    """A header or a title must not hide an edge, and pandas' header 0,1 must not pass for one."""
    skipped = [*layout.title, *([layout.header] if layout.header else [])]
    is_vertex = VertexWords(graph).meanings
    doubtful = [
        r for r in skipped if r.cells != OWN_HEADER and sum(map(bool, map(is_vertex, r.cells))) > 1
    ]
    if not layout.header and layout.delimiter != SPACES:
        doubtful += [row for row in layout.rows[:1] if row.cells == ["0", "1"]]
    for line, _ in doubtful:
        source.refuse(line, "this may be a header or an edge; start with the header source,target")
