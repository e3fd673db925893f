"""Change a graph in a way whose effect on the answer is known, and check that it has that effect.

Each test defines a *change*: a function that takes solved graphs, and returns a new graph with the
answer that it must have. The target, which is the program under test, then has to give that answer.
The oracles judge every answer of the target as well.
"""

from typing import NamedTuple

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from aux3ecc.harness.strategies import multigraphs, planted
from oracles.verdict import PASS, Answer, compare

EXAMPLES = 60  # for each change


class Solved(NamedTuple):
    n: int
    edges: list
    answer: Answer


@pytest.fixture
def check(fuzzer):
    """Return a function that fuzzes one change.

    The change is called with `draw_solved`, which returns a random graph with the target's answer,
    and with Hypothesis's `draw`. It is skipped if --assume has one of the words in `breaks`.
    """
    k = max(3, fuzzer.rules.k)
    planted_graphs = planted(max_edges=24, k=k, **fuzzer.assumptions)
    graphs = planted_graphs | multigraphs(max_edges=16, **fuzzer.assumptions)

    def check(change, breaks=()):
        if fuzzer.rules.assume & set(breaks):
            pytest.skip("left out by --assume")

        def has_expected_effect(data):
            def draw_solved():
                graph = data.draw(graphs)
                return Solved(graph.n, graph.edges, fuzzer.answer(graph.n, graph.edges))

            n, edges, expected = change(draw_solved, data.draw)
            actual = fuzzer.answer(n, edges)
            if expected.edges is None:
                actual = Answer(actual.components)
            assert compare(n, actual, expected) == PASS

        has_expected_effect.__name__ = change.__name__  # the fuzzer derives its seed from the name
        fuzzer.hunt(st.data(), has_expected_effect, EXAMPLES)

    return check


def renamed(lists, new_name):
    """Rename the vertices in a list of edges or of components. None stays None."""
    if lists is None:
        return None
    return [[new_name[v] for v in vertices] for vertices in lists]


def test_names_order_and_directions_change_nothing(check):
    def shuffle(draw_solved, draw):
        n, edges, answer = draw_solved()
        new_name = draw(st.permutations(range(n)))
        shuffled = [draw(st.permutations(edge)) for edge in draw(st.permutations(edges))]
        expected = Answer(renamed(answer.components, new_name), renamed(answer.edges, new_name))
        return Solved(n, renamed(shuffled, new_name), expected)

    check(shuffle)


def test_self_loops_change_nothing(check):
    def add_loops(draw_solved, draw):
        n, edges, answer = draw_solved()
        loops = [(v, v) for v in draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=6))]
        return Solved(n, draw(st.permutations(edges + loops)), answer)

    check(add_loops, breaks=["simple", "loopless"])


def test_subdividing_an_edge_only_adds_a_component_of_one_vertex(check, fuzzer):
    if fuzzer.rules.k < 3:
        pytest.skip("the new vertex may join a component")

    def subdivide(draw_solved, draw):
        n, edges, answer = draw_solved()
        assume(edges)
        (u, v), *others = draw(st.permutations(edges))
        middle = n
        expected = Answer([*answer.components, [middle]], answer.edges)
        return Solved(n + 1, [*others, (u, middle), (middle, v)], expected)

    check(subdivide)


def test_a_disjoint_union_has_the_union_of_the_answers(check):
    def unite(draw_solved, draw):
        first, second = draw_solved(), draw_solved()
        shifted = range(first.n, first.n + second.n)
        edges = first.edges + renamed(second.edges, shifted)
        components = first.answer.components + renamed(second.answer.components, shifted)
        subgraph_edges = None
        if first.answer.edges is not None:
            subgraph_edges = first.answer.edges + renamed(second.answer.edges, shifted)
        return Solved(first.n + second.n, edges, Answer(components, subgraph_edges))

    check(unite, breaks=["connected"])


def test_an_auxiliary_subgraph_decomposes_to_itself(check, fuzzer):
    if not fuzzer.judge.options.aux:
        pytest.skip("needs --aux")

    def take_subgraph(draw_solved, draw):
        answer = draw_solved().answer
        members = max(answer.components, key=len)
        new_name = {v: i for i, v in enumerate(members)}
        edges = renamed([(u, v) for u, v in answer.edges if u in new_name], new_name)
        return Solved(len(members), edges, Answer([range(len(members))], edges))

    check(take_subgraph)
