"""A message names the keyword argument in Python, and the flag on the command line."""

import pytest

from aux3ecc import InputError, read, verify
from tests.support import KITE, as_in

KITE_FILE = ("g.in", as_in(4, KITE))
NAMED_FILE = ("g.csv", "from,to\na,b\n")
FROM_0_OR_1_FILE = ("g.in", "3 3\n1 2\n1 2\n1 2\n")
JSON_FOR_4 = '{"format": "aux3ecc-components/1", "k": 4, "components": []}'


@pytest.mark.parametrize(
    ("graph", "claim", "keywords", "flags", "in_python", "on_command_line"),
    [
        (KITE_FILE, "3 2 0 1 1 2 1 3", {"aux": True}, "--aux", "aux=True asks", "--aux asks"),
        (KITE_FILE, "0", {"aux": True, "k": 2}, "--aux -k 2", "aux=True is for", "--aux is for"),
        (KITE_FILE, JSON_FOR_4, {}, "", "say k=4", "say -k 4"),
        (KITE_FILE, "0 0 1 2", {}, "", "add labels=True", "add --labels"),
        (KITE_FILE, "3 0 0 1 2", {}, "", "out, and add labels=True", "out, and add --labels"),
        (KITE_FILE, "3\n2 1 2\n1 3\n1 4", {}, "", "add one_based=True", "add --one-based"),
        (NAMED_FILE, "0", {"one_based": True}, "--one-based", "one_based=True", "--one-based"),
        (FROM_0_OR_1_FILE, "2 2 1 2 1 3", {}, "", "first_vertex=1", "--first-vertex 1"),
    ],
)
def test_each_caller_sees_its_own_spelling(
    run, file, graph, claim, keywords, flags, in_python, on_command_line
):
    graph_path, claim_path = file(*graph), file("claim", claim)
    try:
        message = str(verify(read(graph_path), claim_path, **keywords))
    except InputError as error:
        message = str(error)
    assert in_python in message and " -" not in message

    ran = run("verify", graph_path, claim_path, *flags.split())
    assert on_command_line in ran.out + ran.err and in_python not in ran.out + ran.err


def test_the_lines_about_the_oracles_name_no_flag():
    assert "--" not in str(verify(KITE, [[0, 1, 2, 3]], oracles=True))
