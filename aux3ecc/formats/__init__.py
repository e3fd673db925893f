"""Read graph files. A file is read if it has one reasonable meaning, and refused if not.

The bytes go one way:

1. `source.py` loads and unpacks them.
2. `detection.py` tells their format, unless the user named one.
3. A reader makes a graph. That of tables is `tables/`, and the others are in `readers/`.
4. `names.py` looks for a name in two spellings, and `reciprocal.py` for pairs that are listed in
   both directions.

Output is written by `writers/`.
"""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from aux3ecc.attributes import label_key
from aux3ecc.errors import InputError
from aux3ecc.formats.detection import FORMATS, container_of, detect_format
from aux3ecc.formats.names import graph_of_names, natural_names, resolve_spellings
from aux3ecc.formats.options import Column, Options, Parsed, parse_conditions
from aux3ecc.formats.reciprocal import resolve_reciprocal_edges
from aux3ecc.formats.source import Frame, Source, load, load_frame
from aux3ecc.formats.words import without_repeats
from aux3ecc.graph import Graph, is_frame
from aux3ecc.support.arrays import frozen
from aux3ecc.support.files import StrPath
from aux3ecc.support.limits import without_collections
from aux3ecc.support.text import option


def read(
    path: StrPath | Any,
    *,
    format: str | None = None,
    reciprocal: str | None = None,
    gfa: str = "sides",
    header: bool | None = None,
    source: Column | None = None,
    target: Column | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    trailing_comments: bool = False,
    unicode: str | None = None,
    first_vertex: int | None = None,
    sheet: str | Iterable[str] | None = None,
    edge_names: Column | None = None,
    where: str | Iterable[str] | Mapping[Column, object] | None = None,
    copies: Column | Iterable[Column] | None = None,
    ignore: Column | Iterable[Column] | None = None,
    also: StrPath | Any | Iterable[StrPath | Any] | None = None,
) -> Graph:
    r"""Read a graph from a file or a DataFrame, for the solvers or for `verify`.

    A column of a table is given by its name, or by its position from 1.

    Parameters
    ----------
    path : path or table
        The file, which may be compressed. `-` is stdin. Or a table of pandas, Polars or Arrow.
    format : str, optional
        One of those in docs/formats.md. By default it is told from the extension or the content.
    reciprocal : {"keep", "merge"}, optional
        Whether u-v and v-u, if both are listed, are kept as two edges or merged into one.
    gfa : {"sides", "segments"}
        Whether the vertices of a GFA file are the sides of segments, glued by the links, or the
        segments themselves.
    header : bool, optional
        Whether a table starts with a header row. By default that is told from the content.
    source, target : column, optional
        The columns that hold the two ends.
    encoding : str, optional
        The encoding of text that is not UTF-8, UTF-16 or Windows-1252, or of bytes in Parquet.
    comments : str, optional
        The characters that open a comment line in a table, or "none". By default `#` and `%`.
    trailing_comments : bool
        Whether such a character also opens a comment after an edge, if white space precedes it.
    unicode : {"keep", "merge", "fold"}, optional
        What to do with a name in two spellings, such as `Birch` and `birch`. "fold" makes one
        vertex of them, "keep" two, and "merge" one only if they are Unicode forms of one text.
    first_vertex : {0, 1}, optional
        Whether the vertices of a .in file are 0..N-1 or 1..N, where its edges do not show that.
    sheet : str or list of str, optional
        The sheets of a workbook that hold the edges. By default it must have only one such sheet.
    edge_names : column, optional
        The column, or the attribute of the edges, that holds the name of each edge.
    where : str or list of str, optional
        Keep only the rows that meet each condition, which is "COLUMN=VALUE" or "COLUMN!=VALUE".
        A dict of columns and values will do too.
    copies : column or list of columns, optional
        The column that says how many parallel edges each row stands for, or one for each table.
    ignore : column or list of columns, optional
        Columns that do not change the graph, although they seem to. For MATPOWER and EPANET,
        "status" keeps what is out of service or closed.
    also : path or table, or a list of those, optional
        Further tables, whose edges are added. Vertices of the same name are the same.

    Returns
    -------
    Graph
        The graph, without the weights or directions of its edges. Its `notes` say how the file was
        read.

    Raises
    ------
    InputError
        If an option is invalid, or the file is missing, damaged, ambiguous or too large. The
        message has the file, the line, the cause, and the option for each meaning.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to,open\nAyr,Bath,yes\nBath,Cork,yes\nCork,Ayr,no\n")
    ...     graph = read(path, where="open=yes")
    >>> graph.vertices.tolist(), graph.edges.tolist()
    (['Ayr', 'Bath', 'Cork'], [[0, 1], [1, 2]])
    >>> graph.notes[:2]
    ('edge list', "line 1 is the header; the ends are columns 'from' and 'to'")
    """
    paths, sheets = [path, *_listed(also)], _listed(sheet)
    options = Options(
        format=format,
        reciprocal=reciprocal,
        gfa=gfa,
        header=header,
        source=source,
        target=target,
        comments=comments,
        trailing_comments=trailing_comments,
        first_vertex=first_vertex,
        edge_names=edge_names,
        where=parse_conditions(where or ()),
        copies=_listed(copies),
        ignore=_listed(ignore),
        sheets=sheets,
        has_several_tables=len(paths) > 1 or len(sheets) > 1,
    )
    _check_options(options, unicode)
    _check_inputs(paths, sheets)
    files = [load_frame(path) if is_frame(path) else load(path, encoding) for path in paths]
    with without_collections():
        parts = list(_read_files(files, options))
        _refuse_unused_options(files[0], options, [parsed for _, parsed in parts])
        file, parsed = parts[0] if len(parts) == 1 else (files[0], _joined(parts, options))
        return _settled(file, parsed, unicode, reciprocal)


def _listed(value: object) -> list[Any]:
    """The values of an option that may be repeated."""
    if isinstance(value, str) or is_frame(value) or not isinstance(value, Iterable):
        return [] if value is None else [value]
    return list(value)


def _check_options(options: Options, unicode: str | None) -> None:
    """Refuse values that no file could make sense of."""
    for keyword, value, choices in (
        ("format", options.format, (None, *FORMATS)),
        ("reciprocal", options.reciprocal, (None, "keep", "merge")),
        ("unicode", unicode, (None, "keep", "merge", "fold")),
        ("gfa", options.gfa, ("sides", "segments")),
        ("first_vertex", options.first_vertex, (None, 0, 1)),
    ):
        if value not in choices:
            *others, last = (str(choice) for choice in choices if choice is not None)
            raise InputError(f"{keyword} is {value!r:.40}; use {', '.join(others)} or {last}")
    source, target = options.source, options.target
    if (source is None) != (target is None) or (source is not None and source == target):
        raise InputError(
            f"give {option('source')} and {option('target')} together, as two different columns"
        )
    if not all(isinstance(c, str) or (isinstance(c, int) and c >= 1) for c in options.columns):
        raise InputError("a column is given by its name, or by its position from 1")
    if not all(isinstance(sheet, str) for sheet in options.sheets):
        raise InputError(f"{option('sheet')} takes the name of a sheet")
    if not isinstance(options.comments, str | None) or not options.comment_marks.isascii():
        raise InputError(f"{option('comments')} takes ASCII characters as one text, or 'none'")


def _check_inputs(paths: list[Any], sheets: list[str]) -> None:
    """Refuse what is neither a file nor a frame, and whatever is given twice."""
    if not all(is_frame(path) or isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("expected a path or a DataFrame; give any other graph to a solver itself")
    files = {id(path) if is_frame(path) else os.path.realpath(path) for path in paths}
    if len(files) < len(paths) or len(set(map(str.casefold, sheets))) < len(sheets):
        raise InputError("a file or a sheet is named twice, which would double its edges")


def _read_files(files: list[Source], options: Options) -> Iterator[tuple[Source, Parsed]]:
    """Yield the graph of each file, or of each sheet in it. The first note names the format."""
    for file in files:
        parts: list[tuple[Source, Parsed]]
        container = container_of(file)
        if options.sheets and container not in ("zip", "xls"):
            file.refuse(None, f"this is no workbook, so leave out {option('sheet')}")
        if isinstance(file, Frame):
            from aux3ecc.formats.tables.frames import read_frame

            parts, format = [(file, read_frame(file, options))], "edgelist"
        elif container:
            from aux3ecc.formats.tables.containers import read_container

            parts = read_container(file, container, options)
            format = "edgelist"
        else:
            format = detect_format(file, options)
            parts = [(file, FORMATS[format].read(file, options))]
        for part, parsed in parts:
            notes = [FORMATS[parsed.format or format].title, *parsed.notes]
            if "data" in vars(file) and not file.codec.startswith("utf"):  # It was decoded.
                notes.append(f"decoded as {file.codec} ({option('encoding')} changes that)")
            yield part, parsed._replace(notes=notes, format=parsed.format or format)
        # The files of `also` are tables, whatever the first one is.
        format_of_tables = options.format if options.format == "edgelist" else None
        options = options._replace(sheets=(), format=format_of_tables)


def _refuse_unused_options(file: Source, options: Options, parts: list[Parsed]) -> None:
    """Refuse an option that had no effect, since the user expects another file."""
    title = parts[0].notes[0]
    options = options._replace(**{name: getattr(Options(), name) for name in parts[0].used})
    if options.first_vertex is not None and parts[0].format != "in":
        file.refuse(None, f"{option('first_vertex')} is for the format in, and this is {title}")
    headers = [parsed.columns for parsed in parts if parsed.columns is not None]
    if not headers and (options.columns or options.header is not None or options.trailing_comments):
        file.refuse(
            None,
            "the options for headers, columns and trailing comments are for tables, and this is "
            f"read as {title}; leave them out, or if it is a table, say {option('format', 'csv')}",
        )
    names = {name.casefold() for name in chain.from_iterable(headers)}
    for column in options.columns:
        if isinstance(column, str) and column.casefold() not in names:
            file.refuse(None, f"no table has a column called {column!r}")


def _settled(file: Source, parsed: Parsed, unicode: str | None, reciprocal: str | None) -> Graph:
    """The graph once it is known which names are one vertex, and which arcs are one edge."""
    graph = replace(parsed.graph, notes=tuple(parsed.notes))
    graph = resolve_spellings(file, graph, unicode, parsed.declared)
    if graph.vertex_labels is not None:
        note = f"vertices are shown by their attribute {label_key(graph.attributes)!r}"
        graph = replace(graph, notes=(*graph.notes, note))
    # A file whose edges are plainly undirected needs no search, and no note about directions.
    if parsed.reciprocal == "keep" and reciprocal != "merge":
        return graph
    return resolve_reciprocal_edges(file, graph, reciprocal or parsed.reciprocal)


def _joined(parts: list[tuple[Source, Parsed]], options: Options) -> Parsed:
    """The edges of all the parts in turn, on the vertices of them all."""
    graphs = []
    for file, parsed in parts:
        # Whether u-v and v-u are one edge is asked of the whole, unless a part's format knows more.
        is_for_the_whole = options.reciprocal or parsed.reciprocal == "unknown"
        part = parsed._replace(reciprocal="keep") if is_for_the_whole else parsed
        graphs.append(_settled(file, part, unicode="keep", reciprocal=None))
    notes = [*graphs[0].notes]
    for (file, _), graph in zip(parts[1:], graphs[1:], strict=True):
        notes.append(f"and {file.name}: {'; '.join(graph.notes)}")

    words, places = without_repeats([str(name) for g in graphs for name in g.vertices.tolist()])
    offsets = np.cumsum([0, *(graph.n for graph in graphs)])
    ends = np.concatenate([graph.edges + offsets[i] for i, graph in enumerate(graphs)])
    names = natural_names(words)
    whole = graph_of_names(names, places[ends])
    name_of = dict(zip(words, names, strict=True)) if graphs[0].attributes else {}
    attributes = {  # Only the first part can have any, since the others are tables.
        key: {name_of[str(vertex)]: value for vertex, value in values.items()}
        for key, values in graphs[0].attributes.items()
    }
    whole = replace(whole, attributes=attributes)
    if any(graph.edge_names is not None for graph in graphs):
        lists = [[""] * len(g.edges) if g.edge_names is None else g.edge_names for g in graphs]
        whole = replace(whole, edge_names=frozen(np.array(list(chain(*lists)), object)))
    return Parsed(whole, notes, "unknown")
