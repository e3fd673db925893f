"""Look for rows that are read as edges and may be none, and for skipped lines that may be edges."""

import re
from itertools import islice

import numpy as np

from aux3ecc.formats.parsing.cells import SPACES, Row, split_lines
from aux3ecc.formats.parsing.headers import NUMERIC, has_words, named_pairs
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.build import EdgeList
from aux3ecc.formats.tables.layout import (
    counts_up,
    is_confirmed,
    or_confirm,
    or_insist,
    say_header_or_not,
)
from aux3ecc.formats.tables.score import FEW_ROWS
from aux3ecc.graph import Graph
from aux3ecc.support.options import option
from aux3ecc.support.text import counted, excerpt

NEARBY = 20  # how many rows on each side show what a column holds
MAX_LONE_EDGES = 100  # how many are examined at the top of a table, and at its bottom


def check_rows(edge_list: EdgeList) -> None:
    _refuse_second_header(edge_list)
    _refuse_stray_rows(edge_list)
    _check_comments(edge_list)
    _check_title(edge_list)
    _check_last_row(edge_list)
    if edge_list.layout.rows and edge_list.source.options.header is None:
        _check_first_row(edge_list)


def _refuse_second_header(edge_list: EdgeList) -> None:
    """Refuse a copy of the header among the edges, as in files that were joined."""
    source, layout, ends, graph, body = edge_list
    u = ends.columns[0]
    if body is None or not edge_list.has_text_names:
        return
    if layout.header and not source.options.header and u < len(layout.header.cells):
        has_its_name = graph.vertices == layout.header.cells[u]
        for index in np.flatnonzero(has_its_name[graph.edges[:, 0]]).tolist():
            [(line, cells)] = body.rows(index, index + 1)
            if cells == layout.header.cells:
                source.fail(line, "the header appears again; remove it")


def _refuse_stray_rows(edge_list: EdgeList) -> None:
    """Refuse a header, a row of units or a total. Each is a *lone* edge: none other touches it."""
    source, layout, ends, graph, body = edge_list
    if body is None or not edge_list.has_text_names:
        return
    if len(graph.edges) < 3 or source.options.format == "edgelist":
        return
    u, v = ends.columns
    lone = _lone_edges(graph)
    for index in sorted({*lone[:MAX_LONE_EDGES], *lone[-MAX_LONE_EDGES:]}):
        if index == 0 and not layout.header:  # `_check_first_row` examines this one.
            continue
        others = body.rows(max(0, index - NEARBY), index + NEARBY)
        line, cells = others.pop(min(index, NEARBY))
        if (u, v) in named_pairs(cells) and len(cells[u]) > 1:
            source.fail(
                line, f"this seems to be a header among the edges; move it up, {or_insist()}"
            )
        words_among_numbers = _words_among_numbers(cells, others)
        is_rule = all(re.fullmatch("[-=]{3,}", cell) for cell in cells)
        if is_rule or (words_among_numbers and (index == 0 or {u, v} <= words_among_numbers)):
            cause = "this seems to be a row of units, types, totals or dashes"
            source.fail(line, f"{cause}; remove it, {or_insist()}")


def _lone_edges(graph: Graph) -> list[int]:
    """Return the ids of the edges that no other edge touches."""
    degrees = np.bincount(graph.edges.reshape(-1))
    is_loop = graph.edges[:, 0] == graph.edges[:, 1]
    end_degrees = degrees.take(graph.edges)
    return np.flatnonzero(end_degrees[:, 0] + end_degrees[:, 1] == 2 + 2 * is_loop).tolist()


def _words_among_numbers(cells: list[str], others: list[Row]) -> set[int]:
    """Return the columns in which this row has a word, and all the other rows have numbers."""
    return {
        c
        for c, cell in enumerate(cells)
        if all(c < len(other) and NUMERIC.fullmatch(other[c]) for _, other in others)
        and has_words([cell])
    }


def _check_comments(edge_list: EdgeList) -> None:
    """A row that starts with # or % is skipped as a comment. Look for comments that may be rows.

    There are none if the first column holds vertices that are integers.
    """
    source, layout, ends, _, _ = edge_list
    if source.options.comments is not None:
        return
    if not layout.rows and not layout.header:
        _check_file_of_comments(source, _comments_below_header(edge_list))
    elif 0 not in ends.columns:
        _check_commented_labels(edge_list, _comments_below_header(edge_list))
    elif edge_list.has_text_names:
        _check_commented_vertices(edge_list, _comments_below_header(edge_list))


def _check_file_of_comments(source: Source, comments: list[tuple[int, str]]) -> None:
    """Warn of a file with nothing but comments. Refuse it if each is a pair like `#a #b`."""
    if not comments:
        return
    are_all_tags = all(re.match(r"[#%]\w+[ \t,;|]+[#%]\w", text) for _, text in comments)
    report = source.fail if are_all_tags else source.warn
    advice = f"if they are edges, say {option('comments', 'none')}, {_or_confirm_comments()}"
    report(1, f"every line is taken as a comment, which leaves an empty graph; {advice}")


def _check_commented_vertices(edge_list: EdgeList, comments: list[tuple[int, str]]) -> None:
    """A comment that has the shape of an edge may be one, if it names a vertex or a second tag."""
    source, layout, ends, _, _ = edge_list
    names = edge_list.names() if comments else set()
    suspects = []
    for line, cells in split_lines(comments, layout.delimiter)[0]:
        if layout.rows and len(cells) == len(layout.rows[0].cells):
            u, v = (cells[c] for c in ends.columns)
            if u in names or v in names or re.fullmatch(r"[#%]\w+", v):
                suspects.append(Row(line, cells))
    if suspects:
        line, (name, *_) = suspects[0]
        # With true comments in the file too, having no comment marks would make edges of them.
        are_all_edges = len(suspects) == len(comments)
        how = f"say {option('comments', 'none')}" if are_all_edges else "put the name in quotes"
        doubt = f"this is skipped as a comment, and may be an edge from {excerpt(name)}"
        source.warn(line, f"{doubt}; {how}, {_or_confirm_comments()}")


def _check_commented_labels(edge_list: EdgeList, comments: list[tuple[int, str]]) -> None:
    """If the first column is not an end, it may hold any text, such as the number `#7` of a row."""
    source, layout = edge_list.source, edge_list.layout
    names = edge_list.names() if comments else set()
    widths = {len(row.cells) for row in [*layout.rows[:1], layout.header] if row}
    for line, cells in split_lines(comments, layout.delimiter)[0]:
        if len(cells) not in widths or (layout.header and line == layout.header.line):
            continue
        has_vertex = any(cells[c] in names for c in edge_list.ends.columns if c < len(cells))
        if has_vertex or re.match(r"[#%]\w", cells[0]):
            source.warn(
                line,
                f"this is skipped as a comment, and may be a row that starts with "
                f"{excerpt(cells[0])}; say {option('comments', 'none')} or put that in quotes, "
                f"{_or_confirm_comments()}",
            )
            return


def _or_confirm_comments() -> str:
    return f"or else confirm with {option('comments', '#%')}"


def _comments_below_header(edge_list: EdgeList) -> list[tuple[int, str]]:
    """Return the number and the text of each comment from the header on, or from the top."""
    source, layout, _, _, body = edge_list
    skipped = set(body.comments if body else ())
    above = range(layout.header.line if layout.header else 1, layout.first_line)
    return [
        (line, text)
        for line, text, _ in islice(source.lines(), max(skipped, default=layout.first_line - 1))
        if line in skipped or (line in above and text.lstrip().startswith(("#", "%")))
    ]


def _check_title(edge_list: EdgeList) -> None:
    """A title is skipped in silence only if it cannot be an edge."""
    source, layout, ends, _, _ = edge_list
    u, v = ends.columns
    rows = [row for row in layout.title if len(row.cells) > max(u, v)]
    rows = [row for row in rows if row.cells[u] and row.cells[v]]
    names = edge_list.names() if rows else set()
    for line, cells in rows:
        is_vertex = [cells[u] in names, cells[v] in names]
        if all(is_vertex) or (any(is_vertex) and len(cells) <= 3):
            cause = "this seems to be an edge, but it stands above the header or the table"
            source.fail(line, f"{cause}; move it among the edges, or remove it")
    words = [word for _, cells in rows for word in {cells[u], cells[v]}]
    if source.options.header is None and layout.rows:
        for line, cells in rows:
            if len(cells) == len(layout.rows[0].cells) or len(set(words)) < len(words):
                advice = f"say {option('header', False)} for an edge, or {option('header', True)}"
                source.warn(line, f"this is skipped as a title, and may be an edge; {advice}")
                break


def _check_last_row(edge_list: EdgeList) -> None:
    """A row of totals may have summed the two columns, and so look like any other edge."""
    source, layout, _, graph, _ = edge_list
    last_line = source.data[-1000:].rstrip().rpartition(b"\n")[2]
    has_label = re.match(rb'(?i)"?((grand )?totals?|sum):?"?\s*[\s,;|]', last_line)
    if has_label and layout.width > 2 and not is_confirmed(source) and len(graph.edges) > 1:
        is_lone = not np.isin(graph.edges[-1], graph.edges[:-1]).any()
        if is_lone:
            doubt = "the last row is read as an edge, and may hold totals"
            source.warn(None, f"{doubt}; remove it, {or_confirm()}")


def _check_first_row(edge_list: EdgeList) -> None:
    """A header may be an edge, and a first edge may be a header or count what follows."""
    source, layout, ends, graph, _ = edge_list
    if layout.header:
        names = [layout.header.cells[c] for c in ends.columns if c < len(layout.header.cells)]
        are_vertices = edge_list.has_text_names and not set(names).isdisjoint(
            graph.vertices.tolist()
        )
        is_from_pandas = layout.header.cells == ["", "0", "1"]
        has_numbers = (
            ends.basis != "name" and any(map(NUMERIC.fullmatch, names)) and not is_from_pandas
        )
        if are_vertices or has_numbers:
            doubt = "this is read as the header, and may be an edge"
            source.warn(layout.header.line, f"{doubt}; {say_header_or_not()}")
        return
    meaning = _other_meaning_of_first_edge(edge_list)
    counts = [line for line, cells in layout.title if len(cells) == 1 and cells[0].isdigit()]
    if counts and meaning:
        cause = "this seems to count several graphs"
        source.fail(counts[0], f"{cause}; remove it, and keep one graph in each file")
    if counts and not is_confirmed(source):
        doubt = "this number is skipped, and may count vertices that no edge names"
        source.warn(counts[0], f"{doubt}; then write N M there, {or_confirm()}")
    if meaning and layout.first_line not in source.doubted_lines:  # as by first_line.py
        doubt = f"this is read as an edge, and may be {meaning}"
        source.warn(layout.first_line, f"{doubt}; {say_header_or_not()}")


def _other_meaning_of_first_edge(edge_list: EdgeList) -> str | None:
    """Say what else the first row of a table without a header may be, if anything."""
    source, layout, ends, graph, _ = edge_list
    (line, first), *rest = layout.rows
    m, names = len(graph.edges), [first[c] for c in ends.columns]
    is_lone = m > 1 and not any((graph.edges[1:] == vertex).any() for vertex in graph.edges[0])
    if is_lone and not any(map(NUMERIC.fullmatch, names)):
        if layout.delimiter != SPACES and graph.n < 2 * m and source.options.source is None:
            cause = "header or edge? these names appear nowhere else"
            source.fail(line, f"{cause}; {say_header_or_not()}")
        if _stands_out(names, rest, graph):
            return "a header or title, since its names appear nowhere else"
    elif m >= FEW_ROWS and all(re.fullmatch("[0-9]{1,18}", cell) for cell in first):
        return _other_meaning_of_integers(edge_list, is_lone)
    return None


def _other_meaning_of_integers(edge_list: EdgeList, is_lone: bool) -> str | None:
    """Say what else a first row of integers may be: `0,1,2` from pandas, or counts like `N M`."""
    source, layout, _, graph, _ = edge_list
    (_, first), *rest = layout.rows
    has_fractions = len(first) > 2 and any("." in "".join(cells[2:]) for _, cells in rest)
    if first[0] == "0" and counts_up(first) and (is_lone or has_fractions):
        return None if layout.delimiter == SPACES else "the header of pandas' unnamed columns"
    if edge_list.has_text_names or is_confirmed(source):
        return None
    if _are_counts(list(map(int, first)), graph):
        return "the counts of vertices and edges"
    return None


def _stands_out(names: list[str], rest: list[Row], graph: Graph) -> bool:
    """Whether a lone edge is unusual. It is not if most edges are lone, or as v7 is beside v1."""
    shapes = {re.sub("[0-9]+", "0", name) for _, cells in rest for name in cells[:2]}
    has_usual_names = all(re.sub("[0-9]+", "0", name) in shapes for name in names)
    are_most_lone = len(graph.edges) > NEARBY and graph.n > 1.5 * len(graph.edges)
    return not has_usual_names and not are_most_lone


def _are_counts(first: list[int], graph: Graph) -> bool:
    """Whether a first row like `N M` or `N N M` fits the rows below it, at least roughly."""
    largest, m = int(graph.vertices[graph.edges[1:].max()]), len(graph.edges) - 1
    is_near_m = first[1] > max(largest, first[0]) and m / 2 <= first[1] <= 2 * m
    return first[0] >= largest and (m in first[1:3] or is_near_m)


def refuse_fewer_edges_than_stated(source: Source, m: int) -> None:
    """SNAP and KONECT state the number of edges in a comment, which shows up a truncated file."""
    is_konect = re.match(rb"%\s*(sym|asym|bip)\b", source.data)
    for line, text, _ in islice(source.lines(), 10):
        stated = re.match(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,30})", text)
        if is_konect and line == 2:
            stated = re.match(r"%\s*([0-9]{1,30}) \d+ \d+\s*$", text)
        if stated and m < int(stated[1]):
            promised = f"the {counted(int(stated[1]), 'edge')} that line {line} promises"
            advice = "get the whole file, or remove that line"
            source.fail(source.last_line, f"the file ends after {m:,} of {promised}; {advice}")
