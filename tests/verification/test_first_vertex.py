"""No verdict rests on a guess about where the vertex numbers of a .in file start."""

import pytest

from aux3ecc import InputError, read
from tests.support import KITE, as_in

TRIPLE = "3 3\n1 2\n1 2\n1 2\n"
TRUE_FROM_ONE, WRONG_FROM_ONE = "2  2 1 2  1 3", "2  1 1  2 2 3"


@pytest.mark.parametrize(
    ("claim", "options", "code"),
    [
        (TRUE_FROM_ONE, "--one-based", 2),
        (WRONG_FROM_ONE, "--one-based", 2),
        (TRUE_FROM_ONE, "", 2),
        (TRUE_FROM_ONE, "--first-vertex 1", 0),
        (TRUE_FROM_ONE, "--first-vertex 1 --one-based", 0),
        (WRONG_FROM_ONE, "--first-vertex 1 --one-based", 1),
        (WRONG_FROM_ONE, "--first-vertex 0 --one-based", 0),
        (WRONG_FROM_ONE, "", 2),
        ("2  1 0  2 1 2", "", 0),  # its vertex 0 shows the numbering
        ("2  1 2  2 1 0", "", 1),
        ("7 7 8", "--labels", 2),
        ("8 7 7", "--labels", 2),
        ("8 7 7", "--labels --one-based", 2),
        ("7 7 8", "--labels --first-vertex 1", 0),
        ("8 7 7", "--labels --first-vertex 1", 1),
    ],
)
def test_the_verdict_or_the_option_that_settles_it(run, file, claim, options, code):
    ran = run("verify", file("g.in", TRIPLE), "-", *options.split(), stdin=claim)
    assert ran.code == code and "add --one-based" not in ran.out
    asks_which = "read the graph with --first-vertex 0 or --first-vertex 1" in ran.err
    assert asks_which == (code == 2) == (not ran.out)


def test_the_summary_says_what_was_assumed(run, file):
    assert "taken as 0..N-1 (see --first-vertex)" in run("decompose", file("g.in", TRIPLE)).out
    assert "--first-vertex" not in run("decompose", file("kite.in", as_in(4, KITE))).out
    table = run("decompose", "g.in", "--first-vertex", 1, "--to", "csv").out
    assert table == "vertex,component\n1,0\n2,0\n3,1\n"


@pytest.mark.parametrize(
    ("name", "content", "first", "cause"),
    [
        ("g.in", "2 1\n0 1\n", 1, "vertex 0 is not in 1..2"),
        ("g.in", "2 1\n1 2\n", 0, "vertex 2 is not in 0..1"),
        ("g.in", TRIPLE, 2, "use 0 or 1"),
        ("g.csv", "1,2\n", 1, "is for the format in"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(file, name, content, first, cause):
    with pytest.raises(InputError, match=cause):
        read(file(name, content), first_vertex=first)
