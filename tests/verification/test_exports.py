"""`verify` takes what `--to csv`, `--to union` and `--to pieces` wrote, and notices any change."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from aux3ecc import InputError, decompose, read, verify
from aux3ecc.formats.writers import WRITERS
from aux3ecc.formats.writers.plain_text import write_pieces
from tests.support import EXAMPLE, KITE, small_graphs

ODD_NAMES = [
    ["=1+1", "'=1+1", " a", "a"],
    ["vertex", "component", 'say "a,b"', "two\nlines"],
    ["", "\x1b[2J", "#1", "-7"],
    [1, "1", (0, "x"), -2],
]


def export(result):
    shutil.rmtree("pieces", ignore_errors=True)
    Path("pieces").mkdir()
    write_pieces(result, Path("pieces"))
    for name, kind in (("c.csv", "csv"), ("u.in", "union")):
        Path(name).write_bytes(b"".join(WRITERS[kind](result)))


@pytest.fixture
def graph():
    export(decompose(read(EXAMPLE)))
    return read(EXAMPLE)


def test_the_commands_verify_their_own_files(run):
    run("decompose", EXAMPLE, "-o", "c.csv")
    run("decompose", EXAMPLE, "--to", "union", "-o", "u.in")
    run("decompose", EXAMPLE, "--to", "pieces", "-o", "pieces")
    run("components", EXAMPLE, "-k", 4, "-o", "four.csv")
    for args in ("pieces", "pieces/index.json", "c.csv --union u.in"):
        assert run("verify", "--aux", EXAMPLE, *args.split())[:2] == (
            0,
            "VERIFIED: partition, edges\n",
        )
    assert run("verify", EXAMPLE, "c.csv").out.startswith("VERIFIED: partition only")
    assert run("verify", EXAMPLE, "c.csv", "--aux").code == 1
    assert [run("verify", EXAMPLE, "four.csv", "-k", k).code for k in (3, 4)] == [1, 0]
    assert run("verify", EXAMPLE, "pieces", "-k", 4).code == 2
    alone = run("verify", EXAMPLE, "u.in")
    assert alone.code != 0 and "add --union u.in" in alone.out + alone.err


def test_every_true_export_is_verified():
    named = [(None, [(names[u], names[v]) for u, v in KITE]) for names in ODD_NAMES]
    for n, edges in [(0, []), *named, *small_graphs(40, 20)]:
        export(decompose(edges, n=n))
        assert verify(edges, "pieces", n=n, aux=True)
        assert verify(edges, "c.csv", n=n, union="u.in", aux=True)


def test_the_export_of_another_graph_gets_the_verdict_of_its_result():
    faults = set()
    for n, edges in small_graphs(60, 12):
        result = decompose(edges[1:], n=n)
        export(result)
        fault = verify(edges, result, n=n).fault
        fault = fault if fault in ("partition", "edges") else None  # The files have no more.
        assert verify(edges, "pieces", n=n).fault == fault
        assert (verify(edges, "c.csv", n=n, union="u.in").fault == "partition") == (
            fault == "partition"
        )
        faults.add(fault)
    assert faults == {None, "partition", "edges"}


@pytest.mark.parametrize(
    ("name", "claim", "union"),
    [
        ("pieces/component-0.in", "pieces", None),
        ("pieces/index.json", "pieces", None),
        ("u.in", "c.csv", "u.in"),
        ("c.csv", "c.csv", "u.in"),
    ],
)
def test_no_change_to_a_digit_or_a_name_passes(graph, name, claim, union):
    text = Path(name).read_text()
    places = [i for i, c in enumerate(text) if c.isdigit() or text[i - 1 : i + 2] == f'"{c}"']
    assert len(places) >= 8
    for i in places:
        Path(name).write_text(text[:i] + ("2" if text[i] == "0" else "0") + text[i + 1 :])
        try:
            assert not verify(graph, claim, union=union), text[i - 9 : i + 9]
        except InputError as error:
            assert Path(claim).name in str(error) or name in str(error)


def test_the_folder_must_have_exactly_the_listed_pieces(graph):
    shutil.copy("pieces/component-0.in", "pieces/component-9.in")
    with pytest.raises(InputError, match=r"does not list 'component-9\.in'"):
        verify(graph, "pieces")
    Path("pieces/component-9.in").rename("pieces/notes.txt")
    assert verify(graph, "pieces")

    Path("pieces/component-2.in").unlink()
    with pytest.raises(InputError, match=r"component-2\.in: No such file"):
        verify(graph, "pieces")
    index = json.loads(Path("pieces/index.json").read_text())
    Path("pieces/index.json").write_text(json.dumps(index | {"pieces": index["pieces"][:1]}))
    assert "f and g are claimed apart" in verify(graph, "pieces").witness


@pytest.mark.parametrize(
    "save",
    [
        lambda table: table.to_csv(),
        lambda table: table.to_csv(index=False, sep=";", lineterminator="\r\n") + ";\r\n",
        lambda table: table.iloc[::-1, ::-1].to_csv(index=False, sep="\t"),
        lambda table: "\ufeffOur grid,\n\n" + table.rename(columns=str.title).to_csv(index=False),
        lambda table: table.to_csv(index=False).replace(",", ", "),
    ],
)
def test_a_csv_may_be_saved_in_any_usual_way(graph, file, save):
    table = pd.DataFrame(decompose(graph).vertex_table())
    assert verify(graph, file("true.csv", save(table)))
    assert not verify(graph, file("false.csv", save(table.replace({"component": {1: 0}}))))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("vertex,component,bridge\n0,0,no\n", "line 1: only the columns"),
        ("vertex,component\n0,0\n1\n", "line 3: expected a vertex and its component"),
        ("vertex,component\n0,0\n1,\n", "line 3: expected a vertex and its component"),
        ("vertex,component\n0,NA\n", "line 2: expected a vertex and its component"),
        ("a,0\nvertex,component\n0,0\n", "line 1: expected a vertex and its component"),
        ('vertex,component\n"0,0\n', "not CSV"),
    ],
)
def test_a_csv_with_anything_else_gets_no_verdict(file, text, cause):
    with pytest.raises(InputError, match=cause):
        verify(KITE, file("c.csv", text))


def test_a_union_goes_only_with_a_csv(graph):
    with pytest.raises(InputError, match="the claim is the file of --to csv"):
        verify(graph, "pieces", union="u.in")


def test_a_table_is_matched_by_name_and_a_series_is_not_taken_by_position(file):
    table = pd.DataFrame({"component": ["x", "y", "z", "z"], "vertex": [3.0, 2.0, 1.0, 0.0]})
    for claim in (table, file("c.csv", table.to_csv())):
        assert verify(KITE, claim) and not verify(KITE, claim, k=2)
    with pytest.raises(InputError, match="only the columns"):
        verify(KITE, table.assign(bridge=False))
    assert verify(KITE, pd.Series([7, 7, 8, 9]), labels=True)
    with pytest.raises(InputError, match="the index of the labels"):
        verify(KITE, pd.Series([7, 7, 8, 9], index=[3, 2, 1, 0]), labels=True)
