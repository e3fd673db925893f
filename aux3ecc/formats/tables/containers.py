"""The tables in a workbook (.xlsx, .xls, .ods) or a Parquet file. Their cells become text.

A cell with an error becomes that error's text, such as `#REF!`, which is refused as an end.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, combinations
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from aux3ecc.formats.detection import TABLE_FORMATS
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables import read_table
from aux3ecc.formats.tables.cells import Table, as_cell, table_of
from aux3ecc.formats.tables.ends import MAX_SCORED_COLUMNS, SAMPLE_ROWS, Scores
from aux3ecc.formats.tables.headers import has_words, named_pairs
from aux3ecc.formats.tables.layout import counts_up, top_rows
from aux3ecc.support.text import counted, excerpt, option

Rows = Iterable[tuple[int, Sequence[object]]]  # each with its number from 1
Sheets = dict[str, Callable[[], Rows]]

NO_VALUE = "#FORMULA!"  # stands for a formula whose value the file does not store
LAST_ROW = 2**20  # of a sheet. Excel and LibreOffice cut a longer table off.
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def read_container(source: Source, kind: str, options: Options) -> list[tuple[Source, Parsed]]:
    """Read the table of a Parquet file, or each chosen sheet of a workbook."""
    if options.format not in (None, *TABLE_FORMATS):
        source.refuse(
            None, f"this holds a table; save it as CSV for {option('format', options.format)}"
        )
    if kind == "parquet":
        with source.refusing_damage("Parquet file"):
            table = _as_table(source, _parquet_rows(source, options))
        parsed = read_table(source, options._replace(header=True), table)
        return [(source, parsed._replace(notes=["from Parquet", *parsed.notes]))]

    with source.refusing_damage("workbook"), warnings.catch_warnings(action="ignore"):
        sheets = _sheets(source, kind)
        tables = _choose_sheets(source, options, sheets)
    parts = []
    for name, table in tables.items():
        sheet = replace(source, name=f"{source.name}, sheet {excerpt(name)}")
        if not len(table):
            sheet.refuse(None, "the sheet is empty")
        if table.lines[-1] == LAST_ROW:
            sheet.refuse(LAST_ROW, "the sheet is full, so the table may be cut off; give it as CSV")
        parsed = read_table(sheet, options, table)
        note = f"from the sheet {excerpt(name)} of a workbook with {counted(len(sheets), 'sheet')}"
        parts.append((sheet, parsed._replace(notes=[note, *parsed.notes])))
    return parts


def all_tables(source: Source, kind: str) -> dict[str, Table]:
    """The table of each sheet that has content, by its name. That of a Parquet file has none."""
    with source.refusing_damage("table"), warnings.catch_warnings(action="ignore"):
        if kind == "parquet":
            return {"": _as_table(source, _parquet_rows(source, Options()))}
        return _tables_with_content(source, _sheets(source, kind))


def _tables_with_content(source: Source, sheets: Sheets) -> dict[str, Table]:
    tables, size = {}, 0
    for name, rows in sheets.items():
        if len(table := _as_table(source, rows())):
            tables[name], size = table, size + len(table.text) + len(table.bounds)
            source.check_unpacked_size(size)
    if not tables:
        source.refuse(None, "the workbook is empty")
    return tables


def _choose_sheets(source: Source, options: Options, sheets: Sheets) -> dict[str, Table]:
    """Return the sheets that the user named, or else the only one that may hold edges."""
    if options.sheets:
        by_name = {name.casefold(): name for name in sheets}
        for wanted in options.sheets:
            if wanted.casefold() not in by_name:
                known = excerpt(", ".join(sheets), 200)
                source.refuse(None, f"no sheet is called {excerpt(wanted)}; the sheets are {known}")
        names = [by_name[wanted.casefold()] for wanted in options.sheets]
        return {name: _as_table(source, sheets[name]()) for name in names}

    tables = _tables_with_content(source, sheets)
    if len(tables) > 1:
        tables = {name: t for name, t in tables.items() if _may_hold_edges(name, t)} or tables
    if len(tables) > 1:
        choices = option("sheet", list(tables)[:10])
        source.refuse(
            None, f"{len(tables)} sheets may hold edges; say {choices}, or only those that do"
        )
    return tables


def _may_hold_edges(name: str, table: Table) -> bool:
    """Whether the sheet's name, a header or two columns that share their names say so."""
    top = top_rows(table)
    if re.search("(?i)edge|link|line|branch|connection|cable|pipe|trafo|transformer", name) or any(
        named_pairs(cells) for _, cells in top
    ):
        return True
    scores = Scores(table[:SAMPLE_ROWS])
    columns = range(min(table.widths.max(), MAX_SCORED_COLUMNS))
    # Other columns of small numbers coincide by chance.
    first_two = (1, 2) if counts_up(scores.column(0)[1:]) and has_words(top[0].cells) else (0, 1)
    pairs = filter(scores.of, combinations(columns, 2))
    return any(pair == first_two or has_words(scores.shared(pair)) for pair in pairs)


def _as_table(source: Source, rows: Rows) -> Table:
    """Turn the cells into text, and leave out the empty columns at the left."""
    texts, size = [], 0
    for number, values in rows:
        cells = list(map(as_cell, values))
        size += 1 + len(cells) + sum(map(len, cells))
        source.check_unpacked_size(size)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            texts.append((number, cells))
    margin = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in texts), default=0)
    return table_of((number, cells[margin:]) for number, cells in texts)


def _sheets(source: Source, kind: str) -> Sheets:
    if kind == "xls":
        return _xls_sheets(source)
    archive = ZipFile(io.BytesIO(source.raw))
    if "content.xml" in archive.namelist():
        return _ods_sheets(source, archive)
    if "xl/workbook.bin" in archive.namelist():
        source.refuse(None, "this is an .xlsb workbook, which is not read; save it as .xlsx or CSV")
    # XlsxWriter stores 0 for every formula, and asks for them to be calculated.
    has_false_zeros = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    return _xlsx_sheets(source, unknown=(None, 0) if has_false_zeros else (None,))


def _xlsx_sheets(source: Source, unknown: tuple[int | None, ...]) -> Sheets:
    """openpyxl gives either formulas or values. Only the two together show an `unknown` value."""
    import openpyxl

    @cache
    def book(data_only: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(source.raw), read_only=True, data_only=data_only)

    def cells(name: str, data_only: bool) -> Iterator[tuple[int, Sequence[Any]]]:
        sheet = book(data_only)[name]
        sheet.reset_dimensions()  # The stated ones may be too small, or reach a far style.
        yield from enumerate(sheet.iter_rows(), start=1)

    def rows(name: str) -> Rows:
        results = cells(name, data_only=True)
        for number, row in cells(name, data_only=False):
            values = [cell.value for cell in row]
            if formulas := [i for i, cell in enumerate(row) if cell.data_type == "f"]:
                stored = next(result for at, result in results if at == number)
                for i in formulas:
                    is_unknown = stored[i].data_type == "n" and stored[i].value in unknown
                    values[i] = NO_VALUE if is_unknown else stored[i].value
            yield number, values

    return {sheet.title: partial(rows, sheet.title) for sheet in book(False).worksheets}


def _xls_sheets(source: Source) -> Sheets:
    import xlrd

    def value(cell: Any) -> object:
        is_error = cell.ctype == xlrd.XL_CELL_ERROR
        return xlrd.error_text_from_code[cell.value] if is_error else cell.value

    def rows(sheet: Any) -> Rows:
        return enumerate((list(map(value, row)) for row in sheet.get_rows()), start=1)

    if "EncryptedPackage".encode("utf-16-le") in source.raw:
        source.refuse(None, "the workbook is encrypted; save it without a password")
    book = xlrd.open_workbook(file_contents=source.raw, logfile=io.StringIO(), ragged_rows=True)
    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _ods_sheets(source: Source, archive: ZipFile) -> Sheets:
    """Read the XML itself, since a library would spell out each repeat of an empty row or cell."""
    sheets: Sheets = {}
    rows: list[tuple[int, Sequence[object]]] = []
    number, size = 1, 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            cells = _ods_cells(source, element)
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if cells:
                size += repeats * (len(cells) + sum(map(len, cells)))
                source.check_unpacked_size(size)
                rows += [(number + i, cells) for i in range(repeats)]
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            sheets[element.attrib[f"{_TABLE}name"]] = rows.copy
            rows, number = [], 1
    return sheets


def _ods_cells(source: Source, row: Element) -> list[str]:
    """The cells of a row, up to the last that is not empty."""
    cells: list[str] = []
    width = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if text := _ods_text(cell):
            source.check_unpacked_size(width + repeats * len(text))
            cells += [""] * (width - len(cells)) + [text] * repeats
        width += repeats
    return cells


def _ods_text(cell: Element) -> str:
    for spaces in cell.iter(f"{_TEXT}s"):
        spaces.text = " " * min(int(spaces.get(f"{_TEXT}c", 1)), 100)
    shown = "\n".join("".join(line.itertext()) for line in cell.findall(f"{_TEXT}p"))
    if f"{_OFFICE}value" in cell.attrib and not shown.startswith("#"):
        return as_cell(float(cell.attrib[f"{_OFFICE}value"]))
    if shown.startswith("Err:") or (f"{_TABLE}formula" in cell.attrib and not len(cell)):
        return NO_VALUE
    return shown


def _parquet_rows(source: Source, options: Options) -> Rows:
    """The names of the columns, and then the rows."""
    try:
        import pyarrow.parquet
    except ImportError:
        source.refuse(None, "Parquet needs aux3ecc's [parquet] extra: pip install '.[parquet]'")
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(source.raw), pre_buffer=False)
    batch_size = _safe_batch_size(source, file)

    # pandas stores an index last, or as a range. One without a name is `level_0`, as it would be
    # after `reset_index`. If that is the only level, it labels the rows, unless it must be an end.
    names = [re.sub(r"^__index_(level_\d+)__$", r"\1", name) for name in file.schema_arrow.names]
    order = list(range(len(names)))
    if names[-1:] == ["level_0"] and "level_0" not in options.columns:
        order = [1, 0] if len(names) == 2 else order[:-1]
    index = (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
    ranges = [level for level in index if isinstance(level, dict) and level["name"] is not None]
    yield 1, [names[c] for c in order] + [level["name"] for level in ranges]

    def decoded(cell: object) -> object:
        encoding = source.encoding or "utf-8"
        return cell.decode(encoding, "backslashreplace") if isinstance(cell, bytes) else cell

    batches = file.iter_batches(batch_size, use_threads=False)
    columns = ([batch.column(c).to_pylist() for c in order] for batch in batches)
    for i, row in enumerate(chain.from_iterable(zip(*part, strict=True) for part in columns)):
        yield i + 2, [*map(decoded, row), *(level["start"] + i * level["step"] for level in ranges)]


def _safe_batch_size(source: Source, file: Any) -> int:
    """How many rows of a Parquet file to expand at a time. Refuse one that unpacks too far."""
    groups = [file.metadata.row_group(i) for i in range(file.num_row_groups)]
    chunks = [group.column(c) for group in groups for c in range(group.num_columns)]
    source.check_unpacked_size(sum(c.total_uncompressed_size + c.num_values for c in chunks))
    # A long value may be stored once and used in every row, so few rows are expanded at a time.
    largest_row = max((group.total_byte_size for group in groups), default=0)
    return int(min(1 + source.max_size // (1 + largest_row), 4096))
