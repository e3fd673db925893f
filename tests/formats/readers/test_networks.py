"""MATPOWER, EPANET and GeoJSON."""

import csv
import json

import pytest

from aux3ecc import read
from tests.formats.advice import graph_of, read_with, refusal, shown
from tests.support import ROOT

NETWORKS = ROOT / "tests/formats/networks"
EXPECTED = list(
    csv.DictReader((NETWORKS / "expected.tsv").read_text().splitlines(), delimiter="\t")
)


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_a_sample_is_read_with_or_without_its_extension(file, case):
    path = NETWORKS / case["file"]
    for graph in (read(path), read(file("network", path.read_bytes()))):
        assert (graph.n, len(graph.edges)) == (int(case["vertices"]), int(case["edges"]))


CASE = """function mpc = five
% mpc.branch = []; it's only a comment
mpc.version = '2';
mpc.bus = [ % number, type, Pd, Qd
\t10 3 0 0;
\t20, 1, 2.5, 1; 30 1 -1e1 0
\t40 1 ... a remark
  7 0;
\t50 4 9 0;
];
%{
mpc.bus = [];
%}
mpc.bus_name = {'50% mpc'; 'it''s'};
mpc.branch = [
\t10 20 0 0 0 0 0 0 0 0 1;
\t20 10 0 0 0 0 0 0 0 0 1;
%\t10 40 0 0 0 0 0 0 0 0 1;
\t10 30 0 0 0 0 0 0 0 0 0;
\t20 30 0 1/3 0 0 0 0 0 0 1;
\t30 50 0 0 0 0 0 0 0 0 1;
];
mpc.gen(1, 2) = 5;
mpc.dcline = [10 40 1];
"""


def test_a_case_leaves_out_what_is_out_of_service_and_says_so(file):
    graph = read_with(file("five.m", CASE))
    assert shown(graph) == "10-20 20-10 20-30 40" and graph.edge_names.tolist() == ["1", "2", "4"]
    assert graph.attributes["load"] == graph.attributes["Pd"] == {10: 0, 20: 2.5, 30: -10, 40: 7}
    for said in ("DC lines left out", "1 bus of type 4", "2 branches out of service left out"):
        assert said in "; ".join(graph.notes)
    assert graph_of("five.m", "--ignore status") == "10-20 20-10 10-30 20-30 30-50 40"
    assert "are for tables" in refusal("five.m", "--where status=1")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("mpc.gen(1, 2)", "mpc.branch(1, 11)", "line 23: 'mpc.branch(1, 11) = 5;' may change"),
        ("mpc.gen(1, 2) = 5", "mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3", "line 23: "),
        ("mpc.gen(1, 2) = 5", "mpc = scale_load(2, mpc)", "no code is run"),
        ("mpc.gen(1, 2) = 5", "mpc.branch = [10 40]", "no code is run"),
        (
            "mpc.branch = [\n",
            "mpc.branch = [more;\n",
            "line 16: this row of mpc.branch has another",
        ),
        ("1;\n];\nmpc.gen", "1;\n]';\nmpc.gen", "found no whole table 'mpc.branch"),
        ("1;\n];\nmpc.gen(1, 2) = 5;\nmpc.dcline = [10 40 1];\n", "1;\n", "found no whole table"),
        ("10 30 0 0 0 0 0 0 0 0 0", "10 30 0 0 0 0 0 0 0 0 on", "line 19: column 11 must be"),
        ("2.5", "5/2", "line 6: column 3 must be a plain number"),
        ("\t20 30", "\t20 31", "names node 31, which is not declared"),
        ("\t20 30", "\t20 30.5", "30.5 is not the number of a bus"),
        ("\t10 3 0", "\t20 3 0", "declared twice"),
    ],
)
def test_a_case_that_computes_or_is_damaged_is_refused(file, old, new, cause):
    assert cause in refusal(file("five.m", CASE.replace(old, new)))


WATER = """[TITLE]
A village, with "quotes
[junctions]
;ID Elev Demand
 a 10 1.5 ; the school
 b 10 9
 "c d" 10
[RESERVOIRS]
 r 40
[TANKS]
 t 40 3 0 6 10 0
[PIPES]
 p1 a b 1 1 1 0 Open
 p2 b a 1 1 1 closed
 p3 b "c d" 1 1 1 0 CLOSED
 p4 a t 1 1 1 0 CV
 p5 t b 1 1 1
[PUMPS]
 u1 r a HEAD 1
 u2 r a HEAD 1 SPEED 0
 u3 r a HEAD 1
[VALVES]
 v1 a "c d" 1 TCV 0
[DEMANDS]
 b 0.1 day
 b 0.2 night
[STATUS]
 p3 Open
 p5 Closed
 u3 0
 v1 0
[CONTROLS]
 LINK p1 CLOSED AT TIME 5
[COORDINATES]
 a 1 2
[END]
[PIPES]
 p9 a b
"""


def test_a_water_network_is_taken_as_it_starts(file):
    graph = read_with(file("village.inp", WATER))
    assert graph.edge_names.tolist() == ["p1", "p3", "p4", "u1", "v1"]
    assert shown(graph) == "a-b b-c d a-t r-a a-c d"
    assert graph.attributes["demand"] == {"a": 1.5, "b": 0.3, "c d": 0, "r": 0, "t": 0}
    assert graph.coordinates[0].tolist() == [1, 2]
    assert graph.notes[1].startswith("4 links closed at the start left out")
    assert len(read("village.inp", ignore="status").edges) == 9


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[PUMPS]", "[CONDUITS]", "line 18: '[CONDUITS]' is no section"),
        (" p5 t b 1 1 1", " p5 t", "line 17: this row of [PIPES] has too few fields"),
        (" p4 a t", " p4 a T", "names node 'T', which is not declared"),
        (" p4 a t", " p1 a t", "link 'p1' is declared twice"),
        (" t 40", " a 40", "node 'a' is declared twice"),
        ("p5 Closed", "p6 Closed", "[STATUS] names 'p6'"),
        ("p5 Closed", "p5 shut", "OPEN, CLOSED or a setting"),
        ("p5 Closed", "p1 p5 Closed", "expected one link"),
        (" b 0.1", " e 0.1", "[DEMANDS] names 'e'"),
        ("1.5", "1,5", "line 5: expected a number"),
        (WATER, "*HEADING\nan Abaqus model\n", "has no [JUNCTIONS]"),
    ],
)
def test_a_damaged_water_network_is_refused(file, old, new, cause):
    assert cause in refusal(file("village.inp", WATER.replace(old, new)))


PLACES = {"a": [0, 0], "b": [1, 0], "c": [1, 1], "d": [5, 5]}


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(u, v, drawn=None, **properties):
    start, end = (PLACES[vertex] for vertex in drawn or (u, v))
    return feature("LineString", [start, [9, 9], end], source=u, target=v, **properties)


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_lines_give_names_and_places_whichever_way_they_are_drawn(file):
    lines = [line("a", "b", "ba", name="x"), line("b", "c", name="y"), line("c", "a", name="z")]
    lines += [line("c", "d", name="w")]
    graph = read(file("g.geojson", collection(*lines, feature("Polygon", [[[0, 0]]]))))
    assert shown(graph) == "a-b b-c c-a c-d" and graph.edge_names.tolist() == list("xyzw")
    assert graph.coordinates.tolist() == list(PLACES.values())
    assert "1 feature skipped" in graph.notes[-2]


def test_points_give_the_vertices_their_attributes(file):
    points = [feature("Point", [7, i], id=name, load=i) for i, name in enumerate("ba")]
    graph = read(file("g.geojson", collection(line("a", "b"), *points)))
    assert graph.attributes["load"] == {"a": 1, "b": 0} and graph.coordinates[0].tolist() == [7, 1]


def test_the_rule_for_tables_holds_for_the_properties(file):
    lines = [line("a", "b", in_service=True), line("b", "c", in_service=False)]
    assert "--where in_service=True" in refusal(file("g.geojson", collection(*lines)))
    assert graph_of("g.geojson", "--where in_service=true") == "a-b"
    assert "--reciprocal" in refusal(file("g.geojson", collection(line("a", "b"), line("b", "a"))))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (collection(feature("LineString", [[0, 0], [1, 1]], lanes=1, speed=2)), "say --source"),
        (collection(feature("Point", [0, 0], u=1, v=2)), "has no lines"),
        (collection(line("a", "b"), feature("LineString", [], source="b")), "an end is missing"),
        (collection(feature("LineString", [0, 1], u=1, v=2)), "damaged"),
        ("[]", "damaged"),
    ],
)
def test_geojson_that_names_no_ends_is_refused(file, content, cause):
    assert cause in refusal(file("g.geojson", content), "--format geojson")
