"""Workbooks and Parquet files. The samples have those that LibreOffice wrote."""

import io
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest

from aux3ecc import read
from tests.formats.advice import graph_of, refusal
from tests.formats.samples import FILES

ROADS = [["from", "to"], ["a", "b"], ["b", "c"]]
TOWNS = [["town", "people"], ["a", 20], ["b", 30], ["c", 10]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def edited(path, old, new):
    """Replace some XML, to get what openpyxl does not write."""
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(data := io.BytesIO(), "w") as copy:
        assert any(old in book.read(name) for name in book.namelist())
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(old, new))
    with open("edited", "wb") as file:
        file.write(data.getvalue())
    return "edited"


def test_the_one_sheet_with_edges_is_read():
    titled = [["Our roads"], [], *([None, *row] for row in ROADS)]
    assert graph_of(workbook(Towns=TOWNS, Data=titled, Empty=[])) == "a-b b-c"


@pytest.mark.parametrize(
    "other", [[["hv_bus", "lv_bus"], ["c", "d"]], [["c", "d"], ["d", "e"]], [[1, 2], [2, 3]]]
)
def test_a_second_sheet_with_edges_is_never_passed_over(other):
    workbook(Roads=ROADS, Towns=TOWNS, More=other)
    assert "--sheet Roads --sheet More" in refusal("book.xlsx")
    assert graph_of("book.xlsx", "--sheet roads") == "a-b b-c"
    more = " ".join(f"{u}-{v}" for u, v in other if u != "hv_bus")
    assert graph_of("book.xlsx", "--sheet Roads --sheet More") == f"a-b b-c {more}"


def test_a_sheet_that_is_not_there_or_is_named_twice():
    assert "the sheets are 'Roads'" in refusal(workbook(Roads=ROADS), "--sheet Rails")
    assert "named twice" in refusal("book.xlsx", "--sheet Roads --sheet roads")


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_is_no_empty_row(suffix):
    assert "line 12: an end is #N/A" in refusal(FILES / f"error_cells.{suffix}")


def test_a_formula_counts_only_with_its_value():
    workbook(Roads=[*ROADS, ["=B3", "=A2"]])
    assert "line 4: an end is #FORMULA!" in refusal("book.xlsx")
    assert "line 4: an end is #FORMULA!" in refusal(edited("book.xlsx", b"<v />", b"<v>0</v>"))
    assert graph_of(edited("book.xlsx", b"<v />", b"<v>7</v>")) == "a-b b-c 7-7"


def test_an_error_beside_the_ends_is_harmless():
    assert graph_of(workbook(Roads=[[*row, "#REF!"] for row in ROADS])) == "a-b b-c"


def test_a_sheet_that_is_full_may_be_cut_off():
    workbook(Roads=ROADS)
    assert "may be cut off" in refusal(edited("book.xlsx", b'<row r="3"', b'<row r="1048576"'))


def test_xlsb_is_refused_by_name():
    with zipfile.ZipFile("a.xlsb", "w") as book:
        book.writestr("[Content_Types].xml", "")
        book.writestr("xl/workbook.bin", "")
    assert ".xlsb workbook, which is not read; save it as .xlsx" in refusal("a.xlsb")


U, V = list("abcc"), list("bcad")


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"source": U, "target": V, "note": ["x\ry,z", "\n", '"', None]}),
        pd.DataFrame({"source": U, "target": V, "n": [1, 2, 2, 1]}).set_index(["source", "target"]),
        pd.DataFrame({"source": [u.encode() for u in U], "target": [v.encode() for v in V]}),
        pd.DataFrame({"km": [0.5, 1.5, 2.5, 3.5]}, index=[U, V]),
        pd.DataFrame({"next": V}, index=U),
        pd.DataFrame({"p": U, "q": V}, index=list("wxyz")),
    ],
)
def test_the_ends_are_found_wherever_pandas_put_them(frame):
    frame.to_parquet("table")
    assert graph_of("table") == "a-b b-c c-a c-d"


def test_an_end_may_be_a_range_that_is_not_stored():
    pd.DataFrame({"parent": [1, 2, 0], "n": [7, 7, 9]}).rename_axis("child").to_parquet("table")
    assert read("table").edges.tolist() == [[1, 0], [2, 1], [0, 2]]


def test_a_null_is_no_vertex():
    pd.DataFrame({"source": [1, 2], "target": [2, None]}).to_parquet("table")
    assert "line 3: an end is missing" in refusal("table")


@pytest.mark.parametrize(
    ("library", "name", "extra"),
    [("pyarrow.parquet", "e.parquet", "parquet"), ("pygraphviz", "toy.dot", "dot")],
)
def test_a_missing_extra_is_named(monkeypatch, library, name, extra):
    monkeypatch.setitem(sys.modules, library, None)
    assert f"pip install '.[{extra}]'" in refusal(FILES / name)
