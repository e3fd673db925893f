"""Changes to a graph whose effect on the answer is known. The oracles judge both answers too."""

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from aux3ecc.harness.strategies import multigraphs, planted
from oracles.verdict import PASS, Answer, compare, labels_of


@pytest.fixture
def holds(fuzzer):
    """Check a relation, which gets a graph, its answer and `draw`, and gives the changed pair."""
    k = max(3, fuzzer.examiner.k)
    graphs = planted(max_edges=24, k=k, **fuzzer.options) | multigraphs(
        max_edges=16, **fuzzer.options
    )

    def check(relation, unless=()):
        if fuzzer.settings.rules.assume & set(unless):
            pytest.skip("left out by --assume")

        def is_related(data):
            def solved():
                n, edges = data.draw(graphs)[:2]
                return n, edges, fuzzer.answer(n, edges)

            n, edges, expected = relation(solved, data.draw)
            actual = fuzzer.answer(n, edges)
            assert (
                compare(
                    n,
                    actual if expected.edges is not None else actual._replace(edges=None),
                    expected,
                )
                == PASS
            )

        is_related.__name__ = relation.__name__
        fuzzer.hunt(st.data(), is_related, 60)

    return check


def renamed(lists, name):
    return None if lists is None else [[name[v] for v in items] for items in lists]


def test_names_order_and_directions_change_nothing(holds):
    def shuffle(solved, draw):
        n, edges, answer = solved()
        name = draw(st.permutations(range(n)))
        edges = [draw(st.permutations(edge)) for edge in draw(st.permutations(edges))]
        return n, renamed(edges, name), Answer(*(renamed(part, name) for part in answer))

    holds(shuffle)


def test_self_loops_change_nothing(holds):
    def add_loops(solved, draw):
        n, edges, answer = solved()
        loops = [(v, v) for v in draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=6))]
        return n, draw(st.permutations(edges + loops)), answer

    holds(add_loops, unless=["simple", "loopless"])


def test_subdividing_an_edge_only_adds_a_component_of_one_vertex(holds, fuzzer):
    if fuzzer.examiner.k < 3:
        pytest.skip("the new vertex may join a component")

    def subdivide(solved, draw):
        n, edges, answer = solved()
        assume(edges)
        (u, v), *rest = draw(st.permutations(edges))
        return n + 1, [*rest, (u, n), (n, v)], Answer([*answer.components, [n]], answer.edges)

    holds(subdivide)


def test_a_disjoint_union_has_the_union_of_the_answers(holds):
    def unite(solved, draw):
        (n, edges, answer), (k, more, other) = solved(), solved()
        shift = range(n, n + k)
        united = [
            None if a is None else a + renamed(b, shift) for a, b in zip(answer, other, strict=True)
        ]
        return n + k, edges + renamed(more, shift), Answer(*united)

    holds(unite, unless=["connected"])


def test_an_auxiliary_subgraph_decomposes_to_itself(holds, fuzzer):
    if not fuzzer.settings.aux:
        pytest.skip("needs --aux")

    def take_subgraph(solved, draw):
        _, _, answer = solved()
        members = max(answer.components, key=len)
        name = labels_of([[v] for v in members])
        edges = renamed([(u, v) for u, v in answer.edges if u in name], name)
        return len(members), edges, Answer([range(len(members))], edges)

    holds(take_subgraph)
