"""DOT is read as Graphviz reads it, in the released order, and within bounds."""

from concurrent.futures import ThreadPoolExecutor
from tempfile import NamedTemporaryFile

import pygraphviz
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aux3ecc import InputError, read
from oracles.verdict import multiset
from tests.formats.advice import graph_of, refusal
from tests.formats.samples import FILES


def parsed(text):
    with NamedTemporaryFile("w", encoding="utf-8") as file:
        print(text, file=file, flush=True)
        return read(file.name, format="dot", reciprocal="keep", unicode="keep")


def shown(graph):
    """The vertices and then the edges, in their order, as in `a b c | a-b b-c`."""
    edges = (f"{u}-{v}" for u, v in graph.vertices[graph.edges].tolist())
    return " ".join([*map(str, graph.vertices), "|", *edges])


def assert_agrees_with_graphviz(text):
    graph, expected = parsed(text), pygraphviz.AGraph(string=text)
    assert sorted(graph.vertices) == sorted(expected.nodes())
    assert multiset(graph.vertices[graph.edges].tolist()) == multiset(expected.edges())


@pytest.mark.parametrize("path", sorted(FILES.glob("dot_*.dot")), ids=lambda path: path.name)
def test_the_samples_agree_with_graphviz(path):
    assert_agrees_with_graphviz(path.read_text(encoding="utf-8"))


def blocks_of(operands):
    statements = st.tuples(
        st.lists(operands, min_size=1, max_size=3).map(" -- ".join),
        st.sampled_from(["", ";", " [key=x]", ' [a="]"; key="x"] [b=<<i>;</i>>]', " /* } */ k=v"]),
    ).map("".join)
    return st.lists(statements, max_size=3).map(lambda lines: "{" + "\n".join(lines) + "}")


OPERANDS = st.recursive(
    st.sampled_from(["a", "b", '"a"', "c:p:n", "a,d", '"b" + "c"', "<e>", r'"\\"', r'"\""']),
    lambda inner: st.tuples(
        st.sampled_from(["", "subgraph ", "subgraph s ", 'subgraph "s" ']), blocks_of(inner)
    ).map("".join),
    max_leaves=8,
)


@settings(derandomize=True, database=None, deadline=None, max_examples=100)
@given(blocks_of(OPERANDS))
def test_putting_it_in_order_does_not_change_graphvizs_graph(block):
    assert_agrees_with_graphviz("graph " + block)


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ("graph { c -- b; a -- c; c -- b; a }", "a c b | c-b c-b a-c"),
        ("graph { a:n -- b; c -- a; a:s -- b }", "a b c | a-b c-a a-b"),
        ("graph { a -- b; {c -- d} subgraph s {e -- a} {f} }", "c d f e a b | c-d e-a a-b"),
        ("digraph { a -> {c b} -> d; b }", "b a c d | a-c a-b c-d b-d"),
        ("strict graph { c -- b; {b -- c [key=x]} b -- a }", "b c a | b-c a-b"),
        ("graph { subgraph s { a subgraph s { b } } -- c }", "b a c | b-c a-c"),
    ],
)
def test_the_graph_and_its_order_are_those_of_release_0_2(file, text, graph):
    assert shown(read(file("a.dot", text))) == graph


@pytest.mark.parametrize(
    ("body", "names"),
    [
        ('7 -- -2 -- "30"', [7, -2, 30]),
        ("1 -- 1.0", ["1", "1.0"]),
        ('"5%" -- "a\\\nb"', ["5%", "ab"]),
        ("", []),
    ],
)
def test_names_are_kept_exactly(body, names):
    assert parsed(f"graph {{ {body} }}").vertices.tolist() == names


@pytest.mark.parametrize("name", ["10.0.0.1", "2nd", "v-1", "os.path", "Node"])
def test_a_name_that_needs_quotes_is_never_split(file, name):
    assert "line 2" in refusal(file("a.dot", f"graph {{\n a -- {name} }}"))
    assert graph_of(file("a.dot", f'graph {{\n a -- "{name}" }}')) == f"a-{name}"


MANY = " ".join(f"v{i}" for i in range(2000))
REFUSED = {
    "second graph": ("graph { a }\ndigraph { b }", "line 2: 'digraph {' is no part of one graph"),
    "trailing text": ("graph { a }\nb -- c }", "line 2: 'b' is no part of one graph"),
    "truncated": ("graph {\na -- b\n", "line 2: the file ends before"),
    "no head": ("graph {\na -- ; c }", "syntax error in line 2"),
    "open string": ('graph {\na -- "b }', "line 2"),
    "a part of the graph": ("graph {" + " -- ".join("a" * 6000) + "}", "Graphviz cannot read"),
    "a lost name": ('graph { "%3" -- a }', "starts with %"),
    "an HTML id": ("graph { a -- <a> }", "other names"),
    "nesting": ("graph " + "{" * 100_000 + "}" * 100_000, "nested more than 100 deep"),
    "product": (f"graph {{ {{{MANY}}} -- {{{MANY}}} }}", "may be a bomb"),
    "reopened": (f"graph {{ subgraph s {{{MANY}}}" + " a -- subgraph s {}" * 9000 + "}", "bomb"),
}


@pytest.mark.parametrize(("text", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_is_silent_and_does_not_spoil_the_next_file(file, capfd, text, cause):
    assert cause in refusal(file("a.dot", text))
    assert graph_of(file("b.dot", "graph { a -- b }")) == "a-b"
    assert capfd.readouterr() == ("", "")


def test_threads_do_not_see_each_others_errors():
    def outcome(i):
        try:
            return shown(parsed(f"graph {{ a -- v{i} {'--' * (i % 2)} }}"))
        except InputError:
            return None

    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(outcome, range(200)))
    assert outcomes == [None if i % 2 else f"a v{i} | a-v{i}" for i in range(200)]
