"""The command `aux3ecc cuts`."""

import csv
import json
from pathlib import Path

import pytest

import aux3ecc
from tests.support import ROOT, as_in

GRID = ROOT / "examples" / "grid.csv"
NAMED = ("cuts", GRID, "--edge-names", "line")
WEIGHED = (*NAMED, "--weights", GRID.with_name("stations.csv"))


def ring(m):
    return as_in(m, [(v, (v + 1) % m) for v in range(m)])


def test_the_csv_and_the_json_list_the_same_cuts_as_the_library(run):
    found = aux3ecc.cuts(aux3ecc.read(GRID))
    rows = list(csv.DictReader(run(*NAMED, "--to", "csv").out.splitlines()))
    document = json.loads(run(*NAMED, "--to", "json").out)
    assert (document["counts"], document["listed"], document["certified"]) == ([1, 2, 4], 7, True)
    worst_first = sorted(found, key=lambda cut: (len(cut), -found.smaller_side(cut), cut))
    for cut, row, listed in zip(worst_first, rows, document["cuts"], strict=True):
        names = [f"L{edge_id + 1}" for edge_id in cut]
        ends = found.graph.vertices[found.graph.edges[list(cut)]].tolist()
        side = found.smaller_side(cut)
        assert listed == {"edge_ids": [*cut], "names": names, "edges": ends, "smaller_side": side}
        assert (row["size"], row["smaller_side"]) == (str(len(cut)), str(side))
        assert [row[f"edge_{i}"] for i in "123"] == names + [""] * (3 - len(cut))
        assert [[row[f"source_{i}"], row[f"target_{i}"]] for i in "123"][: len(cut)] == ends


def test_a_graph_without_cuts_has_an_empty_list(run, file):
    graph = file("g.in", as_in(2, [(0, 1)] * 4))
    assert json.loads(run("cuts", graph, "--to", "json").out)["cuts"] == []
    assert run("cuts", graph, "--to", "csv").out.count("\n") == 1


def test_a_huge_list_needs_a_limit(run, file):
    graph = file("ring.in", ring(2000))
    refused = run("cuts", graph, "--to", "csv", "-o", "all.csv")
    assert refused.code == 2 and not Path("all.csv").exists()
    assert "1,999,000 cuts" in refused.err and "--limit" in refused.err

    limited = run("cuts", graph, "--to", "json", "--limit", 5)
    document = json.loads(limited.out)
    assert (len(document["cuts"]), document["counts"]) == (5, [0, 1_999_000, 0])
    assert "only the worst 5 of 1,999,000 cuts" in limited.err
    assert {cut["smaller_side"] for cut in document["cuts"]} == {1000}
    assert "1,000 vertices" in run("cuts", graph).out
    assert json.loads(run("cuts", graph, "--to", "json", "--min-weight", 999).out)["listed"] == 3000
    assert "over 1,000,000" in run("cuts", graph, "--to", "csv", "--min-weight", 2).err


def test_a_limit_keeps_the_worst_of_all_sizes(run):
    rows = list(csv.DictReader(run(*WEIGHED, "--limit", 3, "--to", "csv").out.splitlines()))
    assert [(row["size"], row["weight"]) for row in rows] == [
        ("2", "182.5"),
        ("3", "167.5"),
        ("3", "120.0"),
    ]
    summary = run(*WEIGHED, "--min-weight", 120).out
    assert "3 cut off 120 or more: 0 of 1 edge, 1 of 2 edges, 2 of 3 edges" in summary
    assert "L13" not in summary


def test_every_output_has_the_islands_and_the_root_chooses_them(run):
    def written(*args):
        return run(*WEIGHED, "--root", "Holt", *args).out

    lost = ["Alder", "Birch", "Cedar", "Dale", "Elm", "Fen", "Glen"]
    for question in (["--islands"], ["--outage", "L13"], ["--between", "Alder", "Holt"]):
        assert ", ".join(lost) in written(*question)
        row = next(csv.DictReader(written(*question, "--to", "csv").splitlines()))
        assert (row["islands"].split(), float(row["weight"])) == (lost, 265)
        document = json.loads(written(*question, "--to", "json"))
        cut = document.get("cut") or document.get("cuts", document.get("outages"))[0]
        assert (document["root"], cut["islands"], cut["weight"]) == ("Holt", [lost], 265)
    assert "islands" not in written("--to", "json")


def test_an_outage_may_leave_several_islands(run):
    ran = run(*NAMED, "--outage", "L8 L9 L10 L12 L13", "--outage", "L1", "--to", "json")
    islands = [outage["islands"] for outage in json.loads(ran.out)["outages"]]
    assert islands == [[["Elm", "Glen"], ["Fen"], ["Holt"]], []]


def test_text_shortens_a_large_island_unless_it_is_asked_for(run, file):
    command = ("cuts", file("ring.in", ring(24)), "--outage", "0--1 12--13")
    assert run(*command).out.endswith("cut off: 1, 2, 3, 4, 5, 6, 7, 8 and 4 more\n")
    assert run(*command, "--islands").out.endswith("10, 11, 12\n")


def test_a_graph_in_pieces_says_so_at_once(run, file):
    graph, said = file("g.in", as_in(6, [(0, 1), (2, 3), (3, 4)])), "3 pieces before any outage"
    assert said in run("cuts", graph).out and said in run("cuts", graph, "--to", "csv").err
    assert "pieces" not in run(*NAMED).out


def test_no_output_replaces_the_weights(run, file):
    table = file("loads.csv", "a,1\nb,2\n")
    assert run("cuts", file("g.txt", "a b\n"), "--weights", table, "-o", table).code == 2
    assert Path(table).read_text() == "a,1\nb,2\n"


def test_names_stay_text(run, file):
    graph = file("g.csv", 'name,from,to\n"=1+1",a,"b,{}"\n"x\x1b[2J{}",a,c\n')
    listed = run("cuts", graph, "--edge-names", "name", "--to", "csv").out
    first = next(csv.DictReader(listed.splitlines()))
    assert (first["edge_1"], first["target_1"]) == ("'=1+1", "b,{}")
    assert "\x1b" not in run("cuts", graph, "--edge-names", "name").out
    document = json.loads(run("cuts", graph, "--edge-names", "name", "--to", "json").out)
    assert [cut["names"] for cut in document["cuts"]] == [["=1+1"], ["x\x1b[2J{}"]]


def test_between(run, file):
    def between(u, v, *options):
        return json.loads(run(*NAMED, "--between", u, v, "--to", "json", *options).out)

    assert between("Alder", "Elm")["cut"]["names"] == ["L8", "L9"]
    joined = between("Alder", "Birch")
    used = [name for path in joined["paths"] for name in path["names"]]
    assert joined["cut"] is None and len(joined["paths"]) == 4 and len(set(used)) == len(used)
    assert len(between("Alder", "Elm", "--max-size", 1)["paths"]) == 2
    assert "no path joins" in run("cuts", file("g.txt", "1 2\n3 4\n"), "--between", "1", "4").out


@pytest.mark.parametrize(
    ("line", "edge_ids"),
    [
        ("L8 L9", [7, 8]),
        ("L8, L9,,", [7, 8]),
        ('"L8";L9', [7, 8]),
        ("L8\tL9", [7, 8]),
        ("Cedar--Elm Fen--Dale", [7, 8]),
        ("Cedar -- Elm Fen -- Dale", [7, 8]),
        ("Cedar -- Elm; L9", [7, 8]),
        ("Alder--Birch L2 L3 Birch--Alder", [0, 6, 1, 2]),
        ("L1 L2 L3 L7", [0, 1, 2, 6]),
    ],
)
def test_an_outage_may_be_spelled_in_any_usual_way(run, line, edge_ids):
    ran = run(*NAMED, "--outages", "-", "--to", "json", stdin=f"# storm\n,,\n{line}\nL1\n")
    outages = json.loads(ran.out)["outages"]
    answers = [(outage["line"], outage["edge_ids"], outage["splits"]) for outage in outages]
    assert answers == [(3, edge_ids, True), (4, [0], False)]


@pytest.mark.parametrize(
    ("names", "line", "edge_ids"),
    [
        (["North line", "South", "x"], "North line", [0]),
        (["North line", "a,b", "x"], 'North line, "a,b"', [0, 1]),
        (["2", "1", "0"], "2", [0]),
        (["#1", "#2", "#3"], "#2", [1]),
    ],
)
def test_a_name_is_never_taken_for_an_id_a_comment_or_two_names(run, file, names, line, edge_ids):
    rows = [f'{u},{v},"{name}"\n' for u, v, name in zip("abc", "bca", names, strict=True)]
    graph = file("g.csv", "from,to,name\n" + "".join(rows))
    ran = run("cuts", graph, "--edge-names", "name", "--outages", "-", "--to", "json", stdin=line)
    assert json.loads(ran.out)["outages"][0]["edge_ids"] == edge_ids


@pytest.mark.parametrize(
    ("names", "line", "message"),
    [
        (None, "0 1", "no edge is named '0'; give an edge by its ends, as u--v"),
        (None, "2", "or --edge-ids for its position from 0"),
        (None, "x", "add --edge-names"),
        (None, "a-b", "as u--v"),
        (None, "a--d", "vertex 'd' is not in the graph"),
        (None, "a--a", "no edge joins 'a' and 'a'"),
        (None, "a--b b--a", "is repeated"),
        (["7/1", "7/2", "8"], "7", "its copies are 7/1, 7/2"),
        (["x", "y", "z"], "x a--b", "is repeated"),
        (["x", "a--b", "z"], "a--b", "may mean different edges"),
        (["x", "y", "z"], "x w", "no edge is named 'w'"),
        (["x", "y", "z"], "x x", "is repeated"),
        (["x", "y", "z"], "1,x,z", "no edge is named '1'"),
        (["7", "8", "9"], "0", "no edge is named '0'"),
        (["x", "x", "z"], "x", "2 edges are named 'x'"),
        (["x", "y", "x y"], "x y", "several ways"),
        (["x", "y", "z"], '"x', "closed quotes"),
    ],
)
def test_a_bad_outage_is_an_error_with_its_line(run, file, names, line, message):
    rows = [f"{u},{v},{name}\n" for u, v, name in zip("abc", "bca", names or "xyz", strict=True)]
    graph = file("g.csv", "from,to,name\n" + "".join(rows))
    options = ["--edge-names", "name"] if names else []
    ran = run("cuts", graph, *options, "--outages", file("storm.txt", f"\n{line}\n"))
    assert (ran.code, ran.out) == (2, "")
    assert "storm.txt, line 2: " in ran.err and message in ran.err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["--edge-names", "name"], "no column 'name'"),
        (["--edge-names", "from"], "other than the ends"),
        (["--edge-names", "9"], "no column 9"),
        (["--between", "Alder", "Oak"], "--between: vertex 'Oak' is not in the graph"),
        (["--between", "Alder", "Alder"], "two different vertices"),
        (["--root", "Oak"], "--root: vertex 'Oak' is not in the graph"),
        (["--root", "Elm", "--root", "Fen"], "only one --root"),
        (["--edge-names", "line", "--root", "L1"], "'L1' is an edge, whose ends are L1:start"),
        (["--min-weight", "nan"], "must be a finite number"),
        (["--outage", "Elm--Fen", "--min-weight", "1"], "--min-weight is for lists"),
        (["--between", "Alder", "Birch", "-o", "a.svg"], "there is no cut to draw"),
        (["-o", "a.pdf"], "the output can only be"),
        (["--between", "Alder", "Elm", "--outages", "-"], "exclude each other"),
        (["--outages", "-", "--limit", "1"], "--limit is for lists"),
        (["--outages", "-"], "has no outage"),
        (["--edge-ids"], "is for --outages"),
    ],
)
def test_bad_options_are_clear_errors(run, args, message):
    ran = run("cuts", GRID, *args)
    assert (ran.code, ran.out) == (2, "") and message in ran.err


def test_only_a_table_has_edge_names(run, file):
    ran = run("cuts", file("g.in", ring(3)), "--edge-names", "name")
    assert ran.code == 2 and "are for tables" in ran.err


@pytest.mark.parametrize(
    ("rows", "option", "names"),
    [
        ("a,b,x\nb,a,y\nb,c,z\nc,b,w\n", {"reciprocal": "keep"}, ["x", "y", "z", "w"]),
        ("caf\u00e9,b,x\ncafe\u0301,c,y\n", {"unicode": "merge"}, ["x", "y"]),
    ],
)
def test_each_edge_keeps_its_name(file, rows, option, names):
    graph = aux3ecc.read(file("g.csv", "from,to,name\n" + rows), edge_names="name", **option)
    assert graph.edge_names.tolist() == names


def test_a_merged_pair_has_the_name_of_one_of_its_rows(file):
    table = file("g.csv", "from,to,name\na,b,ab\nb,c,bc\nb,a,ba\nc,b,cb\n")
    graph = aux3ecc.read(table, edge_names="name", reciprocal="merge")
    ends = graph.vertices[graph.edges].tolist()
    assert len(ends) == 2 and list(map(set, graph.edge_names)) == list(map(set, ends))


@pytest.mark.parametrize(
    ("line", "cause"), [("#N/A,L13", "a comment or an outage"), ("8 9", "no edge is named")]
)
def test_an_outage_that_may_mean_another_is_refused(run, line, cause):
    refused = run(*NAMED, "--outages", "-", stdin=f"# storm\n{line}\nL1\n")
    assert refused.code == 2 and "stdin, line 2" in refused.err and cause in refused.err


@pytest.mark.parametrize("options", [[], ["--edge-names", "line"]])
@pytest.mark.parametrize(
    "rows", ["#1,1,2\nT1,3,4\n", "7,3,4\n#1,1,2\n", "T1,c,d\n#1,a,b\n", "#1,1,2\n#2,2,3\n"]
)
def test_a_row_whose_label_looks_like_a_comment_is_not_dropped_in_silence(run, file, rows, options):
    command = ("cuts", file("g.csv", "line,from,to\n" + rows), *options)
    refused = run(*command)
    assert refused.code == 2 and "may be a comment or an edge" in refused.err
    assert json.loads(run(*command, "--comments", "none", "--to", "json").out)["counts"][0] == 2


def test_one_of_two_parallel_edges_cannot_be_given_by_its_ends(run):
    ran = run("cuts", GRID, "--outages", "-", stdin="Alder--Birch")
    assert ran.code == 2 and "stands for 2 parallel edges" in ran.err


def test_a_number_is_an_id_only_with_the_option(run, file):
    graph = file("g.csv", "line,from,to\n1,1,2\n2,2,3\n3,2,4\n4,3,1\n5,1,3\n")  # 2-4 is a bridge

    def tested(line, *options):
        ran = run(
            "cuts",
            graph,
            *options,
            "--reciprocal=keep",
            "--outages",
            "-",
            "--to",
            "csv",
            stdin=line,
        )
        return (
            ran.out.removeprefix("line,splits,edges,ends,islands\n") if ran.code == 0 else ran.code
        )

    assert tested("2 4") == tested("3") == tested("5", "--edge-ids") == 2
    assert tested("2--4") == tested("2.0", "--edge-ids") == "1,true,2,2--4,4\n"
    assert tested("3", "--edge-names", "line") == "1,true,3,2--4,4\n"
    assert tested("3 0", "--edge-names", "line", "--edge-ids") == '1,false,"4 1","3--1 1--2",\n'


@pytest.mark.parametrize("line", ["New York--a-b, -1--a-b", '"New York -- a-b" a-b---1'])
def test_the_ends_may_have_spaces_and_hyphens(run, file, line):
    graph = file("g.csv", "from,to\nNew York,a-b\na-b,-1\n-1,New York\n")
    ran = run("cuts", graph, "--outages", "-", stdin=line)
    assert ran.out.splitlines() == [
        'line 1: splits the graph: 0 ("New York" -- a-b), 1 (a-b -- -1)',
        "  cut off: a-b",
    ]
    [row] = csv.DictReader(
        run("cuts", graph, "--outages", "-", "--to", "csv", stdin=line).out.splitlines()
    )
    assert run("cuts", graph, "--outages", "-", stdin=row["ends"]) == ran
