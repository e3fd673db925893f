"""The rule for a table: what is read without an option, and what each sign refuses."""

import pytest

from aux3ecc import read
from aux3ecc.formats.tables.ends import SAMPLE_ROWS
from tests.formats.advice import graph_of, refusal

PAW, PAW_OF_WORDS = "1-2 2-3 3-1 3-4", "ash-bay bay-cob cob-ash cob-dew"


def rows(template, edges=PAW):
    pairs = (edge.split("-") for edge in edges.split())
    return "".join(template.format(u=u, v=v, i=i, j=i + 1) + "\n" for i, (u, v) in enumerate(pairs))


def words(template):
    return rows(template, PAW_OF_WORDS)


ORDINARY = {
    "weights": (rows("{u} {v} {j}0"), PAW),
    "decimal commas between spaces": (rows("{u} {v} 1,5"), PAW),
    "semicolons in a note": (words("{u},{v},x;y"), PAW_OF_WORDS),
    "spaces after commas": ("Our grid\n" + words("{u}, {v}"), PAW_OF_WORDS),
    "tabs and spaces": ("1 2\n2\t3\n3 1\n3\t4\n", PAW),
    "a title with a comma": ("Lines, 2024\nfrom,to\n" + rows("{u},{v}"), PAW),
    "a title that has from and to": ("Links from here to there\n" + rows("{u} {v}"), PAW),
    "metadata": ("Made by,us,,\n,,,\nid,bus0,bus1,x\n" + rows("L{i},{u},{v},0.5"), PAW),
    "an empty first column": (words(",{u},{v}"), PAW_OF_WORDS),
    "short rows under a header": ("from,to,note\n1,2\n2,3,old\n3,1\n3,4\n", PAW),
    "ends in any column": ("km,To Bus,kv,From Bus\n" + rows("2.5,{v},110,{u}"), PAW),
    "types of the ends": ("src,dst,src_type,dst_type\n" + words("{u},{v},{u}t,{v}t"), PAW_OF_WORDS),
    "ends before dates": ("u,v,from,to\n" + rows("{u},{v},2020-01-0{j},2021-01-0{j}"), PAW),
    "marks round a stem": ("score,gene1,gene2\n" + words("0.{j},{u},{v}"), PAW_OF_WORDS),
    "unknown names above numbers": ("town,neighbour,km\n" + words("{u},{v},{j}"), PAW_OF_WORDS),
    "vertices like a header": ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
    "a lone first edge like the others": ("v7,v9\nv1,v3\nv3,v5\n", "v7-v9 v1-v3 v3-v5"),
    "pandas' unnamed columns": (",0,1\n" + rows("{i},{u},{v}"), PAW),
    "pandas' tabs": ("\ti\tj\tweight\n" + rows("{i}\t{u}\t{v}\t0.5"), PAW),
    "R without quotes": ("from\tto\n" + rows("{j}\t{u}\t{v}"), PAW),
    "R's own names": ('"V1" "V2"\n' + rows('"{j}" {u} {v}'), PAW),
    "R's matrix": ('"","V1","V2","V3"\n"1",0,1,1\n"2",1,0,0\n"3",1,0,0\n', "V1-V2 V1-V3"),
    "True and False": (",a,b,c\na,-,True,TRUE\nb,True,-,False\nc,TRUE,False,-\n", "a-b a-c"),
    "names that R changed": (",a.1,b,c\na_1,0,1,1\nb,1,0,0\nc,1,0,0\n", "a_1-b a_1-c"),
    "a triangular matrix": ("0 1 1\n0 0 0\n0 0 0\n", "0-1 0-2"),
    "a weighted path": ("0 1 2\n1 2 3\n2 3 4\n", "0-1 1-2 2-3"),
    "an edge that is switched off": (rows("{u} {v}") + "#2 4\n", PAW),
    "a name with a number sign": ("from,to\nPump #2,Tank\n", "Pump #2-Tank"),
    "a name that was cut short": ("Source,Target\na,b\nb,c [x\n", "a-b b-c [x"),
    "a code among numbers": (rows("{u},{v}") + "4,3_220kV\n", PAW + " 4-3_220kV"),
    "a status that is always on": ("from,to,status,parallel\n" + rows("{u},{v},1,1"), PAW),
    "a few parallel lines": (
        "".join(f"{v} {v + 1}\n" for v in range(20)) + "1 0\n",
        " ".join(f"{v}-{v + 1}" for v in range(20)) + " 1-0",
    ),
    "counts that fit": ("4 2\n0 1\n1 2\n", "0-1 1-2 3"),
    "only a header": ("source,target\n", ""),
    "KONECT's two sides": ("% bip unweighted\n1 1\n1 2\n", "L1-R1 L1-R2"),
}  # fmt: skip


@pytest.mark.parametrize(("content", "graph"), ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_table_needs_no_option(file, content, graph):
    assert graph_of(file("table", content)) == graph


# Each has the content, the line and the cause, and then the graph for each piece of advice.
AMBIGUOUS = {
    "unknown words": (
        "town,twin\n" + words("{u},{v}"), "line 1: this may be a header",
        {"--header": PAW_OF_WORDS, "--no-header": f"town-twin {PAW_OF_WORDS}"},
    ),
    "a flow network": (
        "source,target\nsource,a\na,target\n", "line 1: this may be the header",
        {"--no-header": "source-target source-a a-target", "--header": "source-a a-target"},
    ),
    "counts": (
        "3 2\n1 2\n1 3\n", "line 1: this may be the counts",
        {"--format in": "1-2 1-3", "--no-header": "3-2 1-2 1-3"},
    ),
    "a count": ("9\n" + rows("{u} {v}"), "line 1: this may count", {"--no-header": PAW}),
    "times first": (
        words("1{i}0 {u} {v}"), "line 1: cannot tell which columns",
        {"--source 2 --target 3": PAW_OF_WORDS},
    ),
    "two pairs of hints": (
        "x1,y1,x2,y2\n1,5,2,6\n2,6,3,5\n3,7,1,6\n3,5,4,7\n", "line 1: cannot tell which columns",
        {"--source x1 --target x2": PAW, "--source y1 --target y2": "5-6 6-5 7-6 5-7"},
    ),
    "numbered rows under unknown names": (
        "Nr,Von,Nach\n1,1,2\n2,1,3\n3,2,3\n", "line 1: cannot tell which columns",
        {"--source Von --target Nach": "1-2 1-3 2-3"},
    ),
    "a source that is a database": (
        "drug,target,source\na,P1,DB\na,P2,DB\nb,P2,DB\n", "line 1: cannot tell which columns",
        {"--source drug --target target": "a-P1 a-P2 b-P2"},
    ),
    "a full stop": ("from,to\nAyr,a\nAyr.,b\n", "may be one", {"--unicode fold": "Ayr-a Ayr-b"}),
    "a table of vertices": (
        "name,group,size\nash,x,1\nbay,x,2\ncob,y,3\n", "line 1: cannot tell which columns",
        {"--source name --target group": "ash-x bay-x cob-y"},
    ),
    "a short header": (
        "from to\n1 2 2\n2 3 1\n3 1 1\n", "line 2: this row has 3 fields",
        {"--format edgelist": "1-2 2-3 3-1"},
    ),
    "neighbours": (
        "a b c\nb c\nc d\nd\n", "line 1: this row has 3 fields",
        {"--format adjlist": "a-b a-c b-c c-d"},
    ),
    "a comment after an edge": (
        "1 2\n2 3 # spare\n3 1\n3 4\n", "line 2: this row has 4", {"--trailing-comments": PAW}
    ),
    "a tag or a comment": (
        "a,b\n#c,a\n", "line 2: this may be a comment",
        {"--comments none": "a-b #c-a", "--comments '#%'": "a-b"},
    ),
    "Namibia": (
        "from,to\nZA,BW\nNA,ZA\n", "line 3: the end 'NA' may be a missing value",
        {"--format edgelist": "ZA-BW NA-ZA", "--where 'from!=NA'": "ZA-BW"},
    ),
    "a missing integer": (
        "from,to\n1,2\n2,NaN\n", "line 3: an end is missing", {"--where 'to!=NaN'": "1-2"}
    ),
    "sections": (
        "from,to\n1.1,1.2\n", "line 2: '1.1' seems to be a measure",
        {"--format edgelist": "1.1-1.2"}
    ),
    "a total": (
        "line,from,to\n" + rows("L{i},{u},{v}") + "Total,9,10\n", "line 6: this row may hold",
        {"--format edgelist": PAW + " 9-10"},
    ),
    "a directed graph": (
        "# Directed graph\n" + "".join(f"{v} {v + 1}\n" for v in range(30)) + "1 0\n",
        "1 pair listed in both directions",
        {"--reciprocal merge": " ".join(f"{v}-{v + 1}" for v in range(30))},
    ),
    "two cases": (
        "from,to\nAsh,Bay\nBay,Cob\nCob,bay\nbay,Dew\nbay,Elm\n", "'Bay' and 'bay' may be one",
        {"--unicode keep": "Ash-Bay Bay-Cob Cob-bay bay-Dew bay-Elm"},
    ),
    "two spaces": (
        "from,to\nNew York,a\nNew  York,b\n", "may be one name",
        {"--unicode fold": "New York-a New York-b"},
    ),
    "counts in a matrix": (
        "0 2 0\n2 0 1\n0 1 0\n", "may be weights, or may count parallel edges",
        {"--format matrix": "0-1 1-2", "--copies entries": "0-1 0-1 1-2"},
    ),
    "NA in a matrix": (
        ",a,b,c\na,NA,1,NA\nb,1,NA,1\nc,NA,1,NA\n", "no finite number",
        {"--where 'entries!=nan'": "a-b b-c"},
    ),
    "a square": (
        "0 1 5\n2 0 3\n1 2 0\n", "line 1: this square of numbers",
        {"--format edgelist": "0-1 2-0 1-2", "--format matrix": "0-1 0-2 1-2"},
    ),
}  # fmt: skip


@pytest.mark.parametrize(("content", "cause", "graphs"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_a_refusal_names_the_option_for_each_meaning(file, content, cause, graphs):
    message = refusal(file("table", content))
    assert cause in message
    for flags, graph in graphs.items():
        keep = " --reciprocal keep" if "y1" in flags else ""
        assert flags in message and graph_of("table", flags + keep) == graph


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "line 1: the file has no rows"),
        ("a\nb\n", "line 1: the rows have only one field"),
        ("from,to\n1,2\n3,\n", "line 3: an end is missing"),
        ("1,2\n2,3\n3,4\n4,5\n" * 20 + "5,,6\n", "line 81: this row has 3 fields"),
        ("from,to\n1,2\n#REF!,2\n", "line 3: this may be a comment"),
        ("from,to\n1,2\n2,#REF!\n", "line 3: an end is #REF!"),
        ('from,to\n1,2\n"3,4\n', "line 3: a field is badly quoted"),
        ("from,to\nParis, TX,Rome\n", "line 2: this row has 3 fields"),
        ("from,to,km\n1,2,5\n2,3,5\n3,4,5\n4,1", "line 5: the last line is cut short"),
        ("# Nodes: 3 Edges: 3\n0 1\n", "line 2: the file ends after 1 of the 3"),
        ("from,to\na,b\nfrom,to\nb,c\n", "remove any second header"),
        ("1,2\nfrom,to\n11,12\n", "line 1: this may be an edge, but it is above the table"),
        ("New York,Boston\nLos Angeles,Miami,5\nNew Haven,Reno\n", "piece of something else"),
        ("edge(a,b).\nedge(b,c).\n", "header or an edge|piece of something else"),
        ("source,target\n(a,b)\n(b,c)\n", "line 2: '.a' seems to be a piece of something else"),
        (",U1,U2,U3\ns1,1,0,1\ns2,0,1,1\ns3,1,1,0\n", "line 1: this seems to be a matrix"),
        (",a,b,c\na,0,1,x\nb,1,0,1\nc,x,1,0\n", "line 1: this seems to be a matrix"),
        ("bus,a,b,c\na,0,5,far\nb,5,0,7\nc,far,7,0\n", "line 1: this seems to be a matrix"),
        ("from,to\n7,1.23457E+11\n8,1.23457E+11\n", "line 2: '1.23457E.11' may have lost digits"),
        ("from,to\n1,2\n2,3\n3,4\n4,about 1\n", "line 5: 'about 1' is a word among numbers"),
        ("id,x,y\n1,10,70\n2,20,80\n3,30,90\n", "line 1: cannot tell which columns"),
        ("from,to,,from,to\na,b,,c,d\n", "line 1: the header names the ends twice"),
        ("ASH,BAY,NAN\nBay,Cob,2.5\nCob,Ash,1\n", "line 1: this may be the header"),
        ("Sorry this page could not be found\n", "line 1: a few long rows"),
    ],
)
def test_a_damaged_table_is_refused(file, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(file("table", content))


def test_the_score_of_a_sample_is_checked_on_the_whole_table(file):
    """In a sample, two columns of small numbers share more names than the true ends do."""
    m = 20 * SAMPLE_ROWS
    edges = [(7 * i % m, (7 * i + 7) % m) for i in range(m)]
    file("table", "".join(f"{u} {v} {u % 9} {v * v % 7}\n" for u, v in edges))
    assert read("table").edges.tolist() == list(map(list, edges))


def test_a_rival_is_found_in_a_long_table(file):
    file("table", "".join(f"{10**9 + i} {i % 5000} {i * i % 4999}\n" for i in range(20_000)))
    assert "--source 2 --target 3" in refusal("table")
