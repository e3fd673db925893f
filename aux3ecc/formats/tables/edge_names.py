"""Take the name of each edge from a column of its table, for the option `edge_names`."""

from collections import Counter

import numpy as np

from aux3ecc.formats.parsing.cells import Table
from aux3ecc.formats.parsing.words import words_at
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables.columns import Ends, describe
from aux3ecc.formats.tables.delimiters import columns_called
from aux3ecc.formats.tables.layout import Layout
from aux3ecc.support.array_types import Names
from aux3ecc.support.arrays import frozen
from aux3ecc.support.options import option
from aux3ecc.support.text import counted, excerpt


def read_edge_names(source: Source, layout: Layout, ends: Ends, body: Table) -> Names:
    """Return the text of that column in each row. Warn if it does not tell the edges apart."""
    column = _find_column(source, layout)
    if column in ends.columns:
        source.fail(
            None,
            f"{option('edge_names')} must be a column other than the ends, which are taken to be "
            f"{describe(layout.header, ends.columns)}; to choose other ends, "
            f"say {option('source')} and {option('target')}",
        )
    is_short = body.widths <= column
    if is_short.any():
        line = int(body.lines[is_short.argmax()])
        source.fail(line, f"this row has no column {column + 1}, for the name of its edge")
    cells = body.first_cells + column
    names = words_at(body.data, body.starts.take(cells), body.stops.take(cells))
    _warn_of_unclear_names(source, names, body)
    source.notes.append(f"the edges are named by column {source.options.edge_names!r}")
    return frozen(np.array(names, object))


def _find_column(source: Source, layout: Layout) -> int:
    """Return the position, from 0, of the column that the option `edge_names` asks for."""
    wanted = source.options.edge_names
    if isinstance(wanted, int):
        return wanted - 1
    if layout.header is None:
        source.fail(
            None,
            f"the table is read without a header, so it has no column {wanted!r}; give "
            f"{option('edge_names')} a position from 1, or say {option('header', True)}",
        )
    line, cells = layout.header
    matches = columns_called(str(wanted), cells)
    if len(matches) != 1:
        source.fail(
            line,
            f"the header has {counted(len(matches), 'column')} called {wanted!r}; choose one among "
            f"{excerpt(', '.join(cells), 200)}, or a position from 1",
        )
    return matches[0]


def _warn_of_unclear_names(source: Source, names: list[str], body: Table) -> None:
    uses = Counter(names)
    unclear = [row for row, name in enumerate(names) if not name or uses[name] > 1]
    if unclear:
        name = names[unclear[0]]
        cause = (
            f"{uses[name]:,} edges are named {excerpt(name)}" if name else "this edge has no name"
        )
        source.warn(
            int(body.lines[unclear[0]]),
            f"{cause}; the names do not identify {counted(len(unclear), 'edge')} in all, so give "
            "each edge a name of its own",
        )
