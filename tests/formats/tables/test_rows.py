"""Which rows are edges: status, circuits, and several tables."""

from pathlib import Path

import pytest

from aux3ecc import InputError, read
from tests.formats.advice import graph_of, refusal

LINES = "name,from_bus,to_bus,in_service,parallel\nL1,1,2,True,1\nL2,2,3,TRUE,2.0\nL3,3,1,False,1\n"
TRANSFORMERS = "name;hv_bus;lv_bus\nT1;2;1\nT2;3;9kV\n"


@pytest.mark.parametrize(
    ("name", "on", "off"),
    [
        ("in_service", "True", "False"),
        ("BR_STATUS", "1", "0"),
        ("Initial Status", "Open", "Closed"),
        ("under_construction", "no", "yes"),
        ("Zustand", "on", "off"),
        ("Notes", "fine", "Out of service"),
        ("outserv", "0", "1"),
    ],
)
def test_a_status_is_never_ignored_in_silence(file, name, on, off):
    file("a.csv", f"from,to,{name}\na,b,{on}\nb,c,{off}\n")
    assert f"{name}={on}" in refusal("a.csv")
    assert graph_of("a.csv", f"--where '{name}!={off}'") == "a-b"
    assert graph_of("a.csv", f"--where '{name}={on}'") == "a-b"
    assert graph_of("a.csv", f"--ignore '{name}'") == "a-b b-c"


def test_nor_is_one_that_is_always_off_or_circuits_that_are_always_two(file):
    assert "in service" in refusal(file("a.csv", "from,to,status\na,b,0\nb,c,0\n"))
    assert "--copies circuits" in refusal(file("a.csv", "from,to,circuits\na,b,2\nb,c,2\n"))


def test_a_status_needs_no_header_and_a_condition_that_does_nothing_settles_nothing(file):
    assert "--where 3=closed" in refusal(file("a.csv", "a,b,closed\nb,c,closed\nc,a,open\n"))
    assert "in service" in refusal(file("a.csv", LINES), "--where in_service!=Flase --copies 5")


def test_each_table_may_have_its_own_column_of_copies(file):
    file("a.csv", "from,to,parallel\na,b,2\n"), file("b.csv", "from,to,Circuit Count\nb,c,2\n")
    flags = "--also b.csv --copies parallel"
    assert "--copies 'Circuit Count'" in refusal("a.csv", flags)
    assert graph_of("a.csv", f"{flags} --copies 'Circuit Count'") == "a-b a-b b-c b-c"


def test_each_option_settles_only_its_own_column(file):
    file("a.csv", LINES)
    assert "--copies parallel" in refusal("a.csv", "--where in_service=1")
    assert "in_service=True" in refusal("a.csv", "--copies parallel --format edgelist")
    assert "--copies parallel" in refusal("a.csv", "--ignore in_service --where parallel!=0")
    assert graph_of("a.csv", "--where 4=true --copies 5") == "1-2 2-3 2-3"
    assert graph_of("a.csv", "--where in_service=1 --where parallel=1") == "1-2"


@pytest.mark.parametrize("where", ["in_service=True", ["IN_SERVICE != 0"], {"in_service": True}])
def test_the_keywords_of_python(file, where):
    graph = read(file("a.csv", LINES), where=where, copies="parallel", edge_names="name")
    assert graph.edges.tolist() == [[0, 1], [1, 2], [1, 2]]
    assert graph.edge_names.tolist() == ["L1", "L2/1", "L2/2"]
    assert "1 row left out by where=" in graph.notes


def test_records_are_a_table_too(file):
    file("a.json", '[{"from": "1", "to": "2", "status": 1}, {"from": "2", "to": "3", "status": 0}]')
    assert "--where status=1" in refusal("a.json")
    assert read("a.json", where="status=1").vertices.tolist() == ["1", "2"]


def test_tables_are_joined_by_the_names_of_their_vertices(file):
    file("lines.csv", LINES), file("trafos.csv", TRANSFORMERS)
    flags = "--also trafos.csv --where in_service=True --ignore parallel"
    assert "1 pair listed in both directions" in refusal("lines.csv", flags)
    assert graph_of("lines.csv", f"{flags} --reciprocal merge") == "1-2 2-3 3-9kV"
    flags += " --reciprocal keep"
    assert graph_of("lines.csv", flags) == "1-2 2-3 2-1 3-9kV"
    assert (
        graph_of("lines.csv", f"{flags} --source to_bus --target from_bus") == "2-1 3-2 2-1 3-9kV"
    )
    graph = read(
        "trafos.csv",
        also=Path("lines.csv"),
        ignore=["parallel", "in_service"],
        edge_names=1,
        reciprocal="keep",
    )
    assert graph.edge_names.tolist() == ["T1", "T2", "L1", "L2", "L3"]


def test_a_table_may_be_added_to_any_graph(file):
    file("a.in", "4 1\n0 1\n"), file("more.csv", "from,to\n1,2\n")
    assert graph_of("a.in", "--also more.csv") == "0-1 1-2 3"


def test_a_name_is_compared_across_tables(file):
    file("a.csv", "from,to\nAsh,Bay\n"), file("b.csv", "from,to\nbay,Cob\n")
    assert "two spellings" in refusal("a.csv", "--also b.csv")


def test_an_output_cannot_replace_an_added_table(run, file):
    ran = run("decompose", file("a.csv", "1,2\n"), "--also", file("b.csv", "2,3\n"), "-o", "b.csv")
    assert ran.code == 2 and Path("b.csv").read_text() == "2,3\n"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--where inservice=1", "no column 'inservice' among 'name, from_bus"),
        ("--where 9=1", "no column 9"),
        ("--where in_service", "takes COLUMN=VALUE"),
        ("--where in_service=maybe", "no row is left"),
        ("--copies name --ignore 4 --ignore 5", "line 2: --copies needs a whole number"),
        ("--source 0 --target 1", "position from 1"),
        ("--source from_bus", "together"),
        ("--source from_bus --target 2", "are one column"),
        ("--also lines.csv", "named twice"),
        (
            "--also trafos.csv --ignore 4 --ignore parallel",
            "trafos.csv, line 1: there is no column 4",
        ),
        ("--also trafos.csv --ignore in_service --ignore parallel --ignore x", "no table has"),
        ("--sheet lines", "no workbook"),
        ("--ignore 4 --ignore 5 --first-vertex 1", "is for the format in"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(file, flags, cause):
    file("lines.csv", LINES), file("trafos.csv", TRANSFORMERS)
    assert cause in refusal("lines.csv", flags)


def test_the_options_of_tables_are_not_ignored_in_other_formats(file):
    with pytest.raises(InputError, match="are for tables"):
        read(file("a.in", "2 1\n0 1\n"), where="status=1")


def test_python_gets_keywords_and_the_command_flags(file):
    with pytest.raises(InputError, match=r"where='in_service=True'.* ignore='in_service'"):
        read(file("a.csv", LINES))
