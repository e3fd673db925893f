"""The formats that have a vertex at the start of each line, and then where its edges lead.

adjacency list    SIF              arrows            TNTP
a b c             a binds b c      a -> b            <NUMBER OF LINKS> 2
b: a, c           b inhibits c     b -- New York     <END OF METADATA>
c a:2.5 b:4       d                                  1  2  900  3.5 ;
                                                     2  3  1800 1.5 ;
"""

import re
from collections.abc import Sequence

from aux3ecc.formats.detection import ARROW
from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import Options, Parsed, Reciprocal
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables import read_text_table, split_whole
from aux3ecc.formats.tables.cells import SPACES, Row
from aux3ecc.formats.tables.headers import has_words, is_number, named_pairs
from aux3ecc.formats.tables.layout import column
from aux3ecc.formats.tables.matrix import read_if_matrix
from aux3ecc.graph import Graph, from_ends, from_pairs
from aux3ecc.support.text import counted, excerpt, option
from aux3ecc.support.text import options as spell_options

_WEIGHT = r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?"
_WEIGHTED_NEIGHBOUR = rf"(?<=\s)([^\s:,;()]++)(?::{_WEIGHT}|\({_WEIGHT}\))(?=[\s,;]|$)"
_NOT_A_NAME = r"^[(\[{]|[)\]}]$|^[-<]*->?$"  # a bracket, or an arrow
_NEIGHBOURS_HEADER = r"(?i)(node|vertex|source|from|id|name)\D* (neighbou?r|adj|target|to\b)\D*"


def read_adjacency_list(source: Source, options: Options) -> Parsed:
    """An edge may be listed at one of its ends, or at both. A neighbour may have a weight."""
    text = source.data.decode()
    if options.format is None and source.suffix == ".adj":  # That is used for matrices too.
        table, _ = split_whole(source.with_text(source.data.replace(b",", b" ")), options, SPACES)
        if matrix := read_if_matrix(source, options, table):
            return matrix
    text = re.sub(r"(?m)^([ \t]*+[^\s:]++)[ \t]*:(?=\s|$)", r"\1 ", text)
    text, n_weights = re.subn(_WEIGHTED_NEIGHBOUR, r"\1", text)
    comment = r"|(?<=\S)[ \t]+#.*" if "#" in options.comment_marks else ""
    text = re.sub(rf'("[^"\n]*")|[,;]{comment}', r"\1 ", text)
    rows = split_whole(source.with_text(text.encode()), options, SPACES)[0].rows()
    notes = ["weights ignored"] if n_weights else []
    if rows and re.fullmatch(_NEIGHBOURS_HEADER, " ".join(rows[0].cells)) and _stands_apart(rows):
        notes.append(f"line {rows.pop(0).line} is a header")
    if not rows:
        source.refuse(1, "the file has no vertex")

    heads: set[str] = set()
    is_odd = re.compile(_NOT_A_NAME).search
    for line, cells in rows:
        if odd := next(filter(is_odd, cells), None):
            source.refuse(
                line,
                f"{excerpt(odd)} is not a plain name; write each vertex and its neighbours on one "
                "line with nothing else, or write an edge list",
            )
        if cells[0] in heads:
            source.refuse(
                line,
                f"{excerpt(cells[0])} opens a second line, so this is no adjacency list; remove "
                f"any count, or say {option('format', 'edgelist')} if each line is one edge",
            )
        heads.add(cells[0])
    if options.format is None:
        _refuse_other_lists(source, rows, heads)
    return Parsed(_graph_of_lists([cells for _, cells in rows]), notes, "merge")


def _refuse_other_lists(source: Source, rows: list[Row], heads: set[str]) -> None:
    """The first row may be a header or a count, and every other field may be a weight."""
    confirm = f"or say {option('format', 'adjlist')} to read it as it is"
    line, first = rows[0]
    below = {name for _, cells in rows[1:] for name in cells}
    is_count = len(first) <= 2 and first[0] == str(len(rows) - 1) and first[0] not in below
    is_unlike_others = not has_words(below) or (len(first) > 1 and below <= heads)
    is_header = _stands_apart(rows) and has_words(first) and is_unlike_others
    if len(rows) > 2 and (is_count or is_header):
        source.refuse(line, f"this may be a header or a count; remove it, {confirm}")
    weights = {name for _, cells in rows for name in cells[2::2]}
    if all(len(cells) % 2 for _, cells in rows) and _are_weights(weights, heads):
        source.refuse(line, f"every other field may be a weight; remove those, {confirm}")


def _stands_apart(rows: list[Row]) -> bool:
    """Whether other rows follow the first, and none has any of its names."""
    first = set(rows[0].cells)
    return len(rows) > 1 and all(first.isdisjoint(cells) for _, cells in rows[1:])


def _are_weights(cells: set[str], names: set[str]) -> bool:
    """Whether the cells are numbers of a kind that the names are not."""
    if not cells or not all(map(is_number, cells)):
        return False
    return not any(map(is_number, names)) or any("." in cell for cell in cells - names)


def _graph_of_lists(lists: Sequence[Sequence[str]]) -> Graph:
    """Each list has a vertex and then its neighbours. The vertices that have a list come first."""
    words = list(dict.fromkeys([*(row[0] for row in lists), *(w for row in lists for w in row)]))
    name_of = dict(zip(words, natural_names(words), strict=True))
    edges = ((name_of[u], name_of[v]) for u, *neighbours in lists for v in neighbours)
    return from_pairs(edges, name_of.values())


def read_sif(source: Source, options: Options) -> Parsed:
    """Cytoscape's format. As its manual says, an interaction that is repeated counts once."""
    marks = options.comment_marks if options.comments else ""  # A name may start with a `#`.
    lines = [(line, text.strip()) for line, text in source.lines(marks)]
    delimiter = "\t" if any("\t" in text for _, text in lines) else None
    rows = [
        Row(line, [cell.strip() for cell in text.split(delimiter)])
        for line, text in lines
        if not re.match(r"#+(\s|$)", text)
    ]
    if options.format is None and _is_table(rows):
        return read_text_table(source, options)._replace(format="edgelist")
    notes = ["relations ignored"]
    if rows and _has_header(rows):
        notes.append(f"line {rows.pop(0).line} is a header")
    names, fourths = {*column(rows, 0), *column(rows, 2)}, column(rows, 3)
    if all(len(cells) == 4 for _, cells in rows) and _are_weights(set(fourths), names):
        notes.append("weights ignored")
        rows = [Row(line, cells[:3]) for line, cells in rows]
    if options.format is None:
        _refuse_other_columns(source, rows, names)

    return _graph_of_interactions(source, rows, notes)


def _graph_of_interactions(source: Source, rows: list[Row], notes: list[str]) -> Parsed:
    """Each row is a vertex, a relation and its targets. An interaction is one such triple."""
    interactions: set[tuple[str, str, str]] = set()
    lists = []
    for line, (u, *rest) in rows:
        if len(rest) == 1 or not all(rest) or (not rest and len(u.split()) > 2):
            source.refuse(
                line,
                "expected one vertex, or a vertex, a relation and its targets, with tabs between "
                f"them if any line has tabs; say {option('format', 'edgelist')} if this is a table",
            )
        targets = [v for v in dict.fromkeys(rest[1:]) if (u, rest[0], v) not in interactions]
        interactions.update((u, rest[0], v) for v in targets)
        lists.append([u, *targets])
    if repeats := sum(len(cells[2:]) for _, cells in rows) - len(interactions):
        notes.append(f"{counted(repeats, 'repeated interaction')} counted once")
    has_reverse = any(u != v and (v, kind, u) in interactions for u, kind, v in interactions)
    return Parsed(_graph_of_lists(lists), notes, "directed" if has_reverse else "keep")


def _is_table(rows: list[Row]) -> bool:
    """Tables are called .sif too. They have two columns, commas or a header."""
    if all(len(cells) == 2 or (len(cells) == 1 and "," in cells[0]) for _, cells in rows):
        return True
    return _has_header(rows) and len({len(cells) for _, cells in rows}) == 1


def _has_header(rows: list[Row]) -> bool:
    first = rows[0].cells
    return bool(named_pairs(first)) and len(first[0]) > 1 and _stands_apart(rows)


def _refuse_other_columns(source: Source, rows: list[Row], names: set[str]) -> None:
    """The relations may be vertices, the second targets attributes, or the first row a header."""
    relations, fourths = column(rows, 1), column(rows, 3)
    has_vertices = len(names.intersection(relations)) > (0 if has_words(relations) else 1)
    has_attributes = len(fourths) == len(rows) > 2 and names.isdisjoint(fourths)
    has_attributes |= _are_weights(set(filter(is_number, fourths)), names)
    has_header = 1 < len(set(relations)) <= len(rows) // 2 and _stands_apart(rows)
    if has_vertices or has_attributes or has_header:
        source.refuse(
            rows[0].line,
            f"this may be SIF or a table; say {option('format', 'sif')}, or give the columns of "
            f"the ends, as in {spell_options(source=1, target=2 if has_vertices else 3)}",
        )


def read_arrows(source: Source, options: Options) -> Parsed:
    """One edge on each line. Names may have spaces, and may be in double quotes."""
    rows = []
    for line, text in source.lines(options.comment_marks):
        pair = [name.strip() for name in re.split(ARROW, text.strip().rstrip(";,"))]
        if len(pair) != 2 or not all(pair):
            source.refuse(line, f"expected two names and one arrow, found {excerpt(text)}")
        rows.append(Row(line, [re.sub(r'^"([^"]*)"$', r"\1", name) for name in pair]))

    # What stands before an arrow is surely a name. What only stands after one may be more.
    tails, ends = set(column(rows, 0)), [name for _, pair in rows for name in pair]
    names = set(ends)
    for line, (_, head) in rows:
        first, *others = re.split(r"[\s,;:]+", head)
        if (
            others
            and head not in tails
            and (
                first in names
                or is_number(others[-1].strip("()"))
                or re.search(r"[,;:\t\[{]", head)
            )
        ):
            source.refuse(
                line,
                f"{excerpt(head)} may be several names, or a name and a weight; "
                "write the edges as CSV",
            )
    return Parsed(from_ends(natural_names(ends)), reciprocal="unknown")


def read_tntp(source: Source, options: Options) -> Parsed:
    """A road network of Transportation Networks for Research, or its flows.

    The vertices are the nodes that have a link, since their numbers need not be 1..N.
    """
    has_metadata = b"<END OF METADATA>" in source.data or b"<NUMBER OF" in source.data
    has_no_links = re.search(
        rb"(?im)^[~ \t]*+(<TOTAL OD|Origin[ \t]+[0-9]|node\w*\s+x)", source.data
    )
    if has_no_links or (not has_metadata and re.search(r"(?i)_nodes?\.tntp", source.name)):
        source.refuse(1, "this holds the trips or the nodes of a network; read its NAME_net.tntp")
    if not has_metadata:  # Most files of flows are plain tables.
        return read_text_table(source, options)._replace(reciprocal="directed")

    rows = [Row(line, re.findall(r"[^\s,;]+", text)) for line, text in source.lines("<~#%;")]
    rows = rows[1:] if rows and has_words(rows[0].cells) else rows  # without a header
    for line, cells in rows:
        # A row that stops at its second node may be cut off inside it.
        is_whole = len(cells) >= (3 if len(rows[0].cells) > 2 else 2)
        if not is_whole or not all(map(is_number, cells[:2])):
            source.refuse(line, "expected a whole link, with the numbers of two nodes first")
    stated = re.search(rb"(?i)<NUMBER OF LINKS>[ \t]*([0-9]{1,30})\b", source.data)
    if not rows or (stated and int(stated[1]) != len(rows)):
        source.refuse(
            source.last_line,
            f"the file has {counted(len(rows), 'link')}, which is not its <NUMBER OF LINKS>; "
            "get the whole file, or if it is whole, correct that number",
        )
    graph = from_ends(natural_names([name for _, cells in rows for name in cells[:2]]))
    return Parsed(graph, ["capacities and other attributes ignored"], _opposite_links(rows))


def _opposite_links(rows: list[Row]) -> Reciprocal:
    """A link is one-way, so two opposite ones may be one street. Not if their lengths differ."""
    length_of = {(cells[0], cells[1]): cells[3:4] for _, cells in rows}
    opposite = [(u, v) for u, v in length_of if u != v and (v, u) in length_of]
    are_other_roads = all(length_of[u, v] != length_of[v, u] for u, v in opposite)
    return "keep" if are_other_roads and 2 * len(opposite) <= len(rows) else "directed"
