"""Read graph files.

`read` takes a file through these steps:

1. `source/` loads it, and decompresses it. `binary_tables/` converts a workbook or Parquet to CSV.
2. `detection.py` tells its format, unless the user named one.
3. The reader that `registry.py` lists for the format makes a graph. The readers are in `readers/`,
   except that of edge lists, which is `tables/`. What they share is in `parsing/`.
4. `normalization.py` looks for a name in two spellings, and `reciprocal.py` for pairs that are
   listed in both directions.

Output is written by `writers/`.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from aux3ecc.errors import InputError, InputWarning
from aux3ecc.formats.normalization import resolve_spellings
from aux3ecc.formats.reciprocal import resolve_reciprocal_edges
from aux3ecc.formats.registry import READERS
from aux3ecc.formats.source import Options, Source, load
from aux3ecc.formats.source.compression import is_workbook
from aux3ecc.graph import Graph
from aux3ecc.support.files import StrPath
from aux3ecc.support.garbage import without_collections
from aux3ecc.support.options import option

# Python puts a surrogate in place of each byte of a command-line argument that is not valid text.
_SURROGATE = re.compile("[\ud800-\udfff]")


def read(
    path: StrPath,
    format: str | None = None,
    *,
    reciprocal: str | None = None,
    gfa: str = "sides",
    header: bool | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    trailing_comments: bool = False,
    unicode: str | None = None,
    strict: bool = False,
    first_vertex: int | None = None,
    sheet: str | None = None,
    edge_names: str | int | None = None,
) -> Graph:
    r"""Read a graph file, for `decompose`, `components` or `verify`.

    Parameters
    ----------
    path : path
        The file, which may be compressed. `-` is stdin.
    format : str, optional
        One of those in docs/formats.md. By default it is told from the extension or the content.
    reciprocal : {"keep", "merge"}, optional
        Whether u-v and v-u, if both are listed, are kept as two edges or merged into one. The
        default depends on the format.
    gfa : {"sides", "segments"}
        Whether the vertices of a GFA file are the sides of segments, glued by the links, or the
        segments themselves.
    header : bool, optional
        Whether an edge list starts with a header row. By default that is told from the content.
    source, target : str or int, optional
        The columns of an edge list that hold the two ends, by name or by position from 1.
    encoding : str, optional
        The encoding of text that is not UTF-8, UTF-16 or Windows-1252, or of bytes in Parquet.
    comments : str, optional
        The characters that open a comment line in an edge list, or "none". By default `#` and `%`.
    trailing_comments : bool
        Whether such a character also opens a comment after an edge, if white space precedes it.
    unicode : {"keep", "merge", "fold"}, optional
        "merge" makes one vertex of the Unicode forms of a name. "fold" also does so for names that
        differ only in letter case, character width or invisible characters. "keep" leaves all
        apart, as the default does, but without a warning.
    strict : bool
        Whether to raise InputError in place of any InputWarning.
    first_vertex : {0, 1}, optional
        Whether the vertices of a .in file are 0..N-1 or 1..N, where its edges do not show that.
    sheet : str, optional
        The name of the sheet to read in a workbook. By default it is the one called `edges` or
        `links`, or else the only one with content, or else the only one whose header names two
        ends.
    edge_names : str or int, optional
        The column of an edge list that holds the name of each edge, by name or by position from 1.

    Returns
    -------
    Graph
        The graph, without weights or directions. Its `notes` say how the file was read, and its
        `doubts` hold the text of each warning.

    Warns
    -----
    InputWarning
        If the file may mean another graph. The message names the option that settles it.

    Raises
    ------
    InputError
        If an option is invalid, or the file is missing, damaged, ambiguous or too large. The
        message has the file, the line and the cause.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from,to\nAyr,Bath\nBath,Cork\n")
    ...     graph = read(path)
    >>> graph.vertices.tolist(), graph.edges.tolist()
    (['Ayr', 'Bath', 'Cork'], [[0, 1], [1, 2]])
    >>> graph.notes[:2]
    ('edge list', "line 1 is the header; the ends are columns 'from' and 'to'")
    """
    _check_choice("format", format, (None, *READERS))
    _check_choice("reciprocal", reciprocal, (None, "keep", "merge"))
    _check_choice("unicode", unicode, (None, "keep", "merge", "fold"))
    _check_choice("gfa", gfa, ("sides", "segments"))
    _check_choice("first_vertex", first_vertex, (None, 0, 1))
    _check_columns(source, target, edge_names)
    _check_comment_marks(comments)
    if sheet is not None and not isinstance(sheet, str):
        raise InputError(f"{option('sheet')} takes the name of a sheet, but it is {sheet!r:.40}")
    options = Options(
        gfa=gfa,
        header=header,
        source=source,
        target=target,
        encoding=encoding,
        comments=comments,
        trailing_comments=trailing_comments,
        first_vertex=first_vertex,
        sheet=sheet,
        edge_names=edge_names,
    )
    graph = parse(load(path, options), format, reciprocal, unicode)
    if strict and graph.doubts:
        raise InputError(" And ".join(graph.doubts))
    for warning in graph.doubts:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return graph


def _check_choice(keyword: str, value: object, choices: tuple[str | int | None, ...]) -> None:
    """Refuse any other value. Only Python gets here, since the command line checks its own."""
    if value not in choices:
        *others, last = (str(choice) for choice in choices if choice is not None)
        raise InputError(f"{keyword} is {value!r:.40}; use {', '.join(others)} or {last}")


def _check_columns(
    source: str | int | None, target: str | int | None, edge_names: str | int | None
) -> None:
    if (source is None) != (target is None) or (source is not None and source == target):
        raise InputError(
            f"give {option('source')} and {option('target')} together, as two different columns"
        )
    if any(isinstance(column, int) and column < 1 for column in (source, target, edge_names)):
        raise InputError("columns are numbered from 1")


def _check_comment_marks(comments: object) -> None:
    if comments is not None and (not isinstance(comments, str) or _SURROGATE.search(comments)):
        raise InputError(
            f"{option('comments')} takes the characters as one text, or 'none', "
            f"but it is {comments!r:.40}"
        )


def parse(
    source: Source,
    format: str | None = None,
    reciprocal: str | None = None,
    unicode: str | None = None,
) -> Graph:
    """Return the graph in a loaded file, with its notes and warnings. The options are `read`'s."""
    source.options = source.options._replace(format=format, reciprocal=reciprocal)
    with without_collections():
        _convert_binary_table(source)
        with _citing_earlier_warnings(source):
            source.format = _choose_format(source)
            _refuse_options_of_other_formats(source)
            entry = READERS[source.format]
            parsed = entry.import_reader()(source)

    graph = resolve_spellings(source, parsed.graph, unicode, parsed.declared)
    # A file whose edges are plainly undirected needs no search, and no note about directions.
    if parsed.reciprocal != "keep" or reciprocal == "merge":
        graph = resolve_reciprocal_edges(source, graph, reciprocal or parsed.reciprocal)
    notes = (entry.title, *source.notes)
    return replace(graph, notes=notes, doubts=tuple(source.warnings))


def _convert_binary_table(source: Source) -> None:
    """If the file is a workbook or Parquet, replace its content with the same table as CSV."""
    if is_workbook(source.raw):
        from aux3ecc.formats.binary_tables import convert_workbook

        convert_workbook(source)
    elif source.options.sheet is not None:
        source.fail(None, f"this is no workbook, so leave out {option('sheet')}")
    elif source.raw.startswith(b"PAR1") and b"\0" in source.raw:  # Text may start with PAR1 too.
        from aux3ecc.formats.binary_tables import convert_parquet

        convert_parquet(source)


@contextmanager
def _citing_earlier_warnings(source: Source) -> Iterator[None]:
    """Start a refusal in this block with the warnings from before it, which may have its cause.

    A reader that misses a vertex cannot know that the cell of the workbook held an error.
    """
    earlier = list(source.warnings)
    try:
        yield
    except InputError as refusal:
        if not earlier:
            raise
        raise InputError(" And ".join([*earlier, str(refusal)])) from None


def _choose_format(source: Source) -> str:
    """Return the key in READERS of the format that the file is to be read in."""
    requested = source.options.format
    # "csv" and "tsv" say only that the file is a table. It may hold a matrix as well as edges.
    if requested is not None and requested not in ("csv", "tsv"):
        return requested
    if requested is None and _is_plain_in_file(source):
        return "in"  # The commonest case does not wait for detection to be imported.

    from aux3ecc.formats import detection

    if requested is None:
        return detection.detect_format(source)
    return detection.detect_table_format(source)


def _is_plain_in_file(source: Source) -> bool:
    return source.suffix == ".in" and re.match(rb"[0-9]+ [0-9]+\r?\n", source.raw) is not None


def _refuse_options_of_other_formats(source: Source) -> None:
    """Refuse an option that the reader would ignore, since the user expects another format."""
    options, entry = source.options, READERS[source.format]
    # In a converted table, `header` may have been set by the conversion and not by the user.
    header_given = options.header is not None and not options.delimiter
    has_table_options = options.source or header_given or options.trailing_comments
    if has_table_options and entry.module not in ("tables", "readers.tntp", "readers.dl"):
        source.fail(
            None,
            f"the options for headers, columns and trailing comments are for edge lists, and this "
            f"is {entry.title}; leave them out, or say {option('format', 'edgelist')}",
        )
    if options.edge_names is not None and entry.module != "tables":
        source.fail(
            None,
            f"{option('edge_names')} takes a column of an edge list, and this is read as "
            f"{entry.title}; leave it out, and the edges are known by their ids",
        )
    if source.format != "in" and options.first_vertex is not None:
        source.fail(
            None,
            f"{option('first_vertex')} is for the format in, and this is read as {entry.title}",
        )
