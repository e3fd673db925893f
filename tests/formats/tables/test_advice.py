"""Each warning and refusal about a table has advice, and following it gives the graph meant."""

import re
import shlex

import pytest

from aux3ecc import InputError, read
from aux3ecc.support.options import as_flags
from tests.formats.advice import graph, read_quietly
from tests.formats.samples import canonical
from tests.formats.test_meaning import written_graph

pytestmark = pytest.mark.filterwarnings("ignore::aux3ecc.InputWarning")

WORDS = "ash-bay bay-elm elm-ash elm-fir fir-oak oak-elm ash-oak"
INTEGERS = "11-12 12-13 13-11 13-14 14-15 15-13 11-15"


def rows(template, edges=WORDS):
    """A line for each edge u-v. The rows are numbered by i, from 1."""
    pairs = [edge.split("-") for edge in edges.split()]
    return "".join(template.format(u=u, v=v, i=i) + "\n" for i, (u, v) in enumerate(pairs, 1))


def numbers(template):
    return rows(template, INTEGERS)


def said(path):
    """Whether the file is refused, and the refusal or the warnings."""
    with as_flags():
        try:
            return False, " ".join(read(path).doubts)
        except InputError as error:
            return True, str(error)


CSV, BARE = "from,to\n" + rows("{u},{v}"), rows("{u},{v}")
CUBE = "0 1 2 4\n1 0 3 5\n2 0 3 6\n3 1 2 7\n4 0 5 6\n5 1 4 7\n6 2 4 7\n7 3 5 6\n"
STAR = " ".join(f"100-{leaf}" for leaf in range(101, 114))
TAGS = WORDS.replace("bay", "#bay")
ALL_TAGS = re.sub(r"(\w+)", r"#\1", WORDS)

# The text, whether it is refused, the options that the message names, and the graph they give.
OPTIONS = [
    (numbers("14000000{i}0 {u} {v}"), False, "--source 2 --target 3", INTEGERS),
    (numbers("2020-01-0{i},{u},{v}"), False, "--source 2 --target 3", INTEGERS),
    (numbers("{u} 1 {v} 2"), False, "--source 1 --target 3", INTEGERS),
    (rows("{i} {u} {v}", STAR), False, "--source 2 --target 3", STAR),
    (rows("{u} {v} {i} 1{i}", "a-x a-y b-x b-y") + "c x 11 1\nc y 12 2\n", False,
     "--source 1 --target 2", "a-x a-y b-x b-y c-x c-y"),
    ("source,target,Gene A,Gene B\n" + rows("paper,{i},{u},{v}"), False,
     "--source 'Gene A' --target 'Gene B'", WORDS),
    ("origin,destination,source\n" + rows("{u},{v},survey"), False,
     "--source origin --target destination", WORDS),
    ("# edge u v\n" + rows("{u} {v} {i}"), False, "--source edge --target u", WORDS),
    ("sender,receiver,start,end\n" + numbers("{u},{v},{i},1{i}"), False,
     "--source sender --target receiver", INTEGERS),
    ("person,firm,from,to\n" + rows("{u},{v},19{i:02},20{i:02}", STAR), False,
     "--source person --target firm", STAR),
    ("student,friend,test1,test2\n" + numbers("{u},{v},{i},1"), False,
     "--source student --target friend", INTEGERS),
    (CSV + "oak,NA\n", False, "--format edgelist", WORDS + " oak-NA"),
    ("id,here,there\n" + numbers("{i},{u},{v}"), True, "--source here --target there", INTEGERS),
    (rows("e {u} {v}"), True, "--source 2 --target 3", WORDS),
    (rows("{u} knows {v}"), True, "--source 1 --target 3", WORDS),
    (rows("hub {u} {v}", "a-b b-c"), True, "--format edgelist", "hub-a hub-b"),
    ("0.5 1.5\n1.5 2.5\n", False, "--source 1 --target 2", "0.5-1.5 1.5-2.5"),
    (CUBE, False, "--format adjlist", "0-1 0-2 0-4 1-3 1-5 2-3 2-6 3-7 4-5 4-6 5-7 6-7"),
    ("a b c d\nb c\nc d\nd a\n", True, "--format adjlist", "a-b a-c a-d b-c c-d"),
    ("a pp b c\nb pp c\nd\n", True, "--format sif", "a-b a-c b-c d"),
    ("0 0 1 2 2\n1 2 2 3 4\n", True, "--format edgeindex", "0-1 0-2 1-2 2-3 2-4"),
    ("Town,Twin\n" + BARE, True, "--header", WORDS),
    ("yew,box\n" + BARE, True, "--no-header", WORDS + " yew-box"),
    ("Campus network\n" + rows("{u} {v}"), False, "--header", WORDS),
    ("from,to\nto,ash\n", True, "--no-header", "from-to to-ash"),
    ("0,1\n" + numbers("{u},{v}"), False, "--header", INTEGERS),
    ("15,7\n" + numbers("{u},{v}"), False, "--header", INTEGERS),
    ("from,to\n" + BARE * 9 + "to,ash\n", False, "--header",
     " ".join([WORDS] * 9) + " to-ash"),
    ("core edge\nedge spare\n1 2\n2 3\n", False, "--no-header", "core-edge edge-spare 1-2 2-3"),
    ("core edge\nedge spare\n" + numbers("{u} {v}"), False, "--header", INTEGERS),
    ("9\n" + numbers("{u} {v}"), False, "--format edgelist", INTEGERS),
    (rows("{u} {v}", TAGS), False, "--comments none", TAGS),
    ("#yew ash\n" + rows("{u} {v}"), False, "--comments '#%'", WORDS),
    (rows("{u} {v}", ALL_TAGS), True, "--comments none", ALL_TAGS),
    ("#ash bay\n#ash elm\n", False, "--comments none", "#ash-bay #ash-elm"),
    ("# no edges today\n", False, "--comments '#%'", ""),
    (CSV.replace("fir,oak", "fir,oak  # spare"),
     False, "--trailing-comments", WORDS),
    (numbers("{u},{v}").replace("14,15", "14,15 %new"), False, "--trailing-comments", INTEGERS),
    (numbers("{u},{v}") + "15,1a\n", False, "--format edgelist", INTEGERS + " 15-1a"),
    (BARE + "oak,yew)\n", False, "--format edgelist", WORDS + " oak-yew)"),
    ("from to kind\n" + rows("{u} {v} main road"), False, "--format edgelist", WORDS),
    (rows("{u} {v}") + "oak yew by sea\n", True, "--format edgelist", WORDS + " oak-yew"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "is_refused", "advice", "meant"), OPTIONS)
def test_an_option_gives_the_graph(run, file, text, is_refused, advice, meant):
    refused, message = said(file("a.txt", text))
    assert refused == is_refused and re.search(rf"{re.escape(advice)}(?!\w)", message), message
    ran = run("decompose", "a.txt", "--to", "json", "--strict", *shlex.split(advice))
    assert ran.code == 0, ran.err
    assert written_graph(ran.out) == canonical(*graph(meant))


INTS = "from,to\n" + numbers("{u},{v}")
WIDE = "from,to,km\n" + numbers("{u},{v},2")

# The text, the remedy that the message names, the text after it, and the graph.
REMEDIES = [
    ("\n", "give one with an edge on each line", BARE, WORDS),
    (CSV + 'oak,"yew\n', "close its quotes", CSV + 'oak,"yew"\n', WORDS + " oak-yew"),
    (CSV + "oak,\n", "complete the row or remove it", CSV, WORDS),
    (INTS + "15,NaN\n", "complete the row or remove it", INTS, INTEGERS),
    (INTS + "15,012\n", "fix it", INTS + "15,12\n", INTEGERS + " 12-15"),
    (WIDE + "15,1", "end it with a newline", WIDE + "15,1\n", INTEGERS + " 15-1"),
    (CSV + "oak,a,b\n", "put it in quotes", CSV + 'oak,"a,b"\n', WORDS + " oak-a,b"),
    (CSV + "oak,a,b\n", "add a name", "from,to,note\n" + BARE + "oak,a,b\n", WORDS + " oak-a"),
    ("from to\na b\nb c d\n", "put it in quotes", 'from to\na b\n"b c" d\n', None),
    ("from to\n1 5 6\n2 6 7\n3 7 5\n", "add the missing name", "id from to\n1 5 6\n", "5-6"),
    (CSV + BARE * 9 + CSV, "appears again; remove it", CSV, WORDS),
    (BARE + "from,to\n", "move it up", CSV, WORDS),
    ("1,2\n" + INTS, "move it up", INTS + "1,2\n", INTEGERS + " 1-2"),
    (BARE * 2 + "from,to,km\n", "move its header to the top", "from,to,km\n" + BARE, WORDS),
    ("ash,yew\nfrom,to,km\n" + BARE, "among the edges", CSV + "ash,yew\n", WORDS + " ash-yew"),
    ("from to\n" + numbers("{i}0 {u} {v}"), "add the missing name",
     "id from to\n" + numbers("{i}0 {u} {v}"), INTEGERS),
    ("line,from,to\n" + numbers("L{i},{u},{v}") + "Total,89,93\n", "may hold totals; remove it",
     INTS, INTEGERS),
    ("from,to\n----,---\n" + BARE, "or dashes; remove it", CSV, WORDS),
    (INTS + "Total,seven\n", "remove it", INTS, INTEGERS),
    ("2\n15 7\n" + numbers("{u} {v}"), "keep one graph", "3 2\n0 1\n1 2\n", "0-1 1-2"),
    ("3\n0 1\n", "write N M there", "3 1\n0 1\n", "0-1 2"),
    ("# Nodes: 5 Edges: 9\n" + BARE, "remove that line", BARE, WORDS),
    ("# trees\n" + rows("{u} {v}", TAGS), "put the name in quotes",
     "# trees\n" + rows('"{u}" {v}', TAGS), TAGS),
    (rows("edge({u},{v})."), "under the header source,target", "source,target\n" + BARE, WORDS),
    ("0 0 1 2 2 3 3\n1 2 2 3 4 4 5\n5 5 5 5 5 5 5\n", "one edge on each line", "0 1 5\n", "0-1"),
    ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", "make it one", "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
     "0-1 0-2 1-2 2-3"),
    ("Sorry this page could not be found\n", "give the table of the edges", BARE, WORDS),
    ("1,ash\n2,bay\n3,elm\n4,fir\n", "give the table of the edges", BARE, WORDS),
]  # fmt: skip


@pytest.mark.parametrize(("text", "remedy", "repaired", "meant"), REMEDIES)
def test_a_remedy_gives_the_graph(file, text, remedy, repaired, meant):
    assert remedy in said(file("a.txt", text))[1]
    with_space = ({"a", "b", "b c", "d"}, [["a", "b"], ["b c", "d"]])
    assert read_quietly(file("a.txt", repaired)) == (graph(meant) if meant else with_space)


def test_a_square_that_may_be_a_matrix(file):
    square = "".join(" ".join(str(1 + (3 * i + j) % 7) for j in range(5)) + "\n" for i in range(5))
    assert "--format matrix" in said(file("a.txt", square))[1]
    assert read("a.txt", "matrix").n == 5


@pytest.mark.parametrize("ends", [("form", "to"), ("to", "TO")])
def test_an_unknown_column_lists_the_known_ones(file, ends):
    with pytest.raises(InputError, match="choose two among 'from, to', or the positions"):
        read(file("a.csv", CSV), source=ends[0], target=ends[1])
    assert read_quietly("a.csv", source="from", target=2) == graph(WORDS)


def test_trailing_comments_are_for_edge_lists_and_spare_quotes(file):
    path = file("a.csv", 'from,to # ends\n"Pump #2",C# # new\n')
    assert read(path, trailing_comments=True).vertices.tolist() == ["Pump #2", "C#"]
    with pytest.raises(InputError, match="are for edge lists"):
        read(file("a.in", "2 1\n0 1\n"), trailing_comments=True)
