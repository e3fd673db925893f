"""Each kernel that reads or writes files, against a plain implementation on generated input.

The last test runs this file again with machine code that checks every index.
"""

import csv
import io
import os
import re
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from aux3ecc import InputError, InternalError, native, read
from aux3ecc.engine.union_find import connected_components
from aux3ecc.formats import integers, tables, words
from aux3ecc.formats.source import Source
from aux3ecc.formats.tables import cells
from aux3ecc.formats.writers import rendering
from aux3ecc.support.arrays import group_by_key, untrusted_group_by_key
from aux3ecc.verification.claims.text import _find_components
from tests.formats.test_properties import damaged
from tests.support import ROOT

BOUNDS_CHECKED = os.environ.get("NUMBA_BOUNDSCHECK") == "1"
generated = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)


@pytest.fixture(autouse=True)
def _small_input_meets_the_compiled_kernels(monkeypatch):
    monkeypatch.setenv("AUX3ECC_ENGINE", "compiled" if BOUNDS_CHECKED else "interpreted")
    monkeypatch.setattr(integers, "CHUNK", 32)
    monkeypatch.setattr(rendering, "VALUES_PER_CHUNK", 2)
    monkeypatch.setattr(rendering, "KERNEL_THRESHOLD", 1)
    monkeypatch.setattr(words, "KERNEL_THRESHOLD", 0)


def plain_scan(data, keep, comments, gaps, lead, names):
    """The integers of each whole line, those lines' widths, and whether a bad field came."""
    values, widths = [], []
    number = rb"0|[1-9][0-9]{0,17}" if names else rb"[0-9]{1,18}"
    for line in data.removesuffix(b"\n").split(b"\n") if data else ():
        fields = line.translate(bytes.maketrans(gaps, b"\n" * len(gaps))).split(b"\n")
        first_field = next(filter(None, fields), None)
        while len(fields) > 1 and (not fields[0] or (len(fields[0]) == 1 and fields[0] in lead)):
            del fields[0]
        fields = list(filter(None, fields))
        if first_field and first_field[0] in comments:
            widths.append(integers.COMMENTED)
            continue
        if not all(re.fullmatch(number, field) for field in fields[:keep]):
            return values, widths, True
        values += map(int, fields[:keep])
        widths.append(len(fields))
    return values, widths, False


@generated
@given(
    st.lists(
        st.from_regex(r"-?[0-9]{0,9}\.?[0-9]{0,8}|[-.09e/:é]{0,4}", fullmatch=True), max_size=3
    )
)
@example(["0.1", "-999999999999999", ".000000000000001", "7."])
def test_parse_decimals(texts):
    table = cells.table_of((line, ["row", text]) for line, text in enumerate(texts))
    are_plain = all(
        re.fullmatch(r"-?[0-9]*\.?[0-9]*", text) and 1 <= sum(map(str.isdigit, text)) <= 15
        for text in texts
    )
    found = table.numbers(1)
    assert found.tolist() == list(map(float, texts)) if are_plain else found is None


NUMBERS = st.sampled_from([0, 7, 42, 2**31 - 1, 2**31, 10**18 - 1]) | st.integers(0, 10**18 - 1)
FIELDS = st.one_of(
    *[NUMBERS.map(str)] * 4, st.sampled_from(["", "007", "9" * 19, "e", "#", "%1", "-1", "1e", "é"])
)
GAPS = [" \t", ",", "\t"]


@st.composite
def integer_texts(draw):
    """A text of mostly integers, and the characters between them."""
    gaps = draw(st.sampled_from(GAPS))
    rows = draw(st.lists(st.lists(FIELDS, max_size=4), max_size=8))
    lines = [draw(st.sampled_from(gaps)).join(row) for row in rows]
    return ("\n".join(lines) + draw(st.sampled_from(["", "\n"]))).encode(), gaps.encode()


@generated
@given(
    integer_texts(),
    st.sampled_from([1, 2, 3, integers.ALL]),
    st.sampled_from([b"", b"#", b"#%"]),
    st.sampled_from([b"", b"ae"]),
    st.booleans(),
)
@example((b"e 1 2\n # 5\ne # 3\n", b" "), 2, b"#", b"ae", False)
def test_scan(table, keep, comments, lead, names):
    data, gaps = table
    values, widths, stopped = plain_scan(data, keep, comments, gaps, lead, names)
    try:
        found = integers.scan(
            Source("file", data), 0, keep, comments=comments, gaps=gaps, lead=lead, names=names
        )
    except InputError as error:
        assert stopped and not names and f"line {len(widths) + 1}:" in str(error)
        return
    assert (found.widths.tolist(), found.stopped is not None) == (widths, stopped)
    assert found.values.tolist()[: len(values) if stopped else None] == values


@pytest.mark.parametrize(
    "marks", [{"comments": b"#\n"}, {"gaps": b"\n"}, {"lead": b" "}, {"comments": b"1"}]
)
def test_scan_refuses_a_byte_with_two_roles(marks):
    with pytest.raises(InternalError, match="cannot scan"):
        integers.scan(Source("file", b"1 2 3\n"), 0, 2, **marks)


CELLS = st.text('ab é,;\t"\n#', max_size=4)


@generated
@given(st.lists(st.lists(CELLS, min_size=1, max_size=4)), st.sampled_from(",;\t"), st.booleans())
def test_split_reads_what_the_csv_module_writes(rows, delimiter, quotes_all):
    text, lines = io.StringIO(), []
    quoting = csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n")
    for row in rows:
        lines.append(text.getvalue().count("\n") + 1)
        writer.writerow(row)
    table, _, badly_quoted = cells.split(text.getvalue().encode(), delimiter)
    expected = [(line, [c.strip() for c in row]) for line, row in zip(lines, rows, strict=True)]
    assert badly_quoted is None
    assert [row for row in table.rows() if any(row.cells)] == [r for r in expected if any(r[1])]


@generated
@given(st.text("ab é\t\n#"))
def test_split_at_spaces(text):
    table, comments, _ = cells.split(text.encode(), cells.SPACES, "#")
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), start=1) if line.strip()]
    assert table.rows() == [(n, line.split()) for n, line in lines if line[0] != "#"]
    assert comments.rows() == [(n, [line]) for n, line in lines if line[0] == "#"]


@generated
@given(st.text('a,"\n'))
def test_split_stops_where_the_csv_module_does(text):
    table, _, badly_quoted = cells.split(text.encode(), ",")
    try:
        expected = list(csv.reader(io.StringIO(text), strict=True))
    except csv.Error:
        assert badly_quoted is not None
    else:
        found = [row.cells for row in table.rows() if any(row.cells)]
        stripped = [[cell.strip() for cell in row] for row in expected]
        assert badly_quoted is None and found == list(filter(any, stripped))


GLUES = st.lists(st.text(" ,\né", max_size=5), min_size=1, max_size=4)
POWERS = st.builds(lambda power, step: 10**power + step, st.integers(0, 18), st.integers(-1, 1))


@generated
@given(st.lists(POWERS | st.integers(0, 2**63 - 1)), GLUES, st.randoms(), st.booleans())
@example([2**63 - 1] * 9, ["é"], None, False)
def test_render(numbers, glues, random, negative):
    numbers = [*numbers, -5] if negative else numbers
    after = [random.randrange(len(glues)) if random else 0 for _ in numbers]
    text = b"".join(rendering.render(np.array(numbers, np.int64), np.array(after, int), glues))
    assert text.decode() == "".join(f"{n}{glues[g]}" for n, g in zip(numbers, after, strict=True))


@pytest.mark.parametrize("after", [[0], [0, 2], [0, -1]])
def test_render_refuses_a_glue_that_is_not_there(after):
    with pytest.raises(InternalError):
        list(rendering.render(np.array([1, 2]), np.array(after), [" ", "\n"]))


@generated
@given(st.lists(st.text("ab\0é", max_size=3).map(str.encode) | st.binary(max_size=9)))
def test_hash_and_number(texts):
    stops = np.cumsum(list(map(len, texts)), dtype=np.int64)
    starts = stops - np.array(list(map(len, texts)), np.int64)
    numbers, firsts = words.numbered_words(b"".join(texts), starts, stops)
    distinct = list(dict.fromkeys(texts))
    assert numbers.tolist() == list(map(distinct.index, texts))
    assert firsts.tolist() == list(map(texts.index, distinct))


def test_number_outgrows_its_first_table():
    data = np.arange(50_000, dtype="<u2").tobytes() * 2
    starts = np.arange(0, len(data), 2)
    assert words.numbered_words(data, starts, starts + 2)[0].tolist() == [*range(50_000)] * 2


@pytest.mark.parametrize(("starts", "stops"), [([0], [4]), ([-1], [1]), ([2], [1]), ([0, 1], [1])])
def test_words_must_lie_in_their_text(starts, stops):
    with pytest.raises(InternalError):
        words.numbered_words(b"abc", np.array(starts), np.array(stops))


@generated
@given(st.lists(st.integers(-1, 4) | st.just(10**18 - 1), min_size=1), st.integers(0, 6))
def test_find_components(values, count):
    heads, rest = [], values[1:]
    while len(heads) < count and rest and 0 <= rest[0] <= len(rest) - 1:
        heads.append(len(values) - len(rest))
        rest = rest[1 + rest[0] :]
    room = np.empty(count, np.int64)
    found, end = native.runner(_find_components, 0)(np.array(values, np.int64), room)
    assert (room[:found].tolist(), end) == (heads, len(values) - len(rest))


@generated
@given(st.lists(st.tuples(st.integers(0, 14), st.integers(0, 14)), max_size=20))
def test_unite(edges):
    graph = nx.empty_graph(15)
    graph.add_edges_from(edges)
    parts = sorted(map(sorted, nx.connected_components(graph)))
    part, count = connected_components(15, *np.array(edges, np.int32).reshape(-1, 2).T.copy())
    assert [np.flatnonzero(part == i).tolist() for i in range(count)] == parts


@generated
@given(st.lists(st.integers(0, 9), max_size=120))
def test_both_ways_to_group(keys):
    positions = [[i for i, key in enumerate(keys) if key == wanted] for wanted in range(10)]
    for order, starts in (
        way(np.array(keys, np.int32), 10) for way in (group_by_key, untrusted_group_by_key)
    ):
        assert [part.tolist() for part in np.split(order, starts[1:-1])] == positions


def test_an_index_out_of_range_reaches_no_kernel():
    inside, outside = np.array([0], np.int32), np.array([2], np.int32)
    for call in (
        lambda: untrusted_group_by_key(outside, 2),
        lambda: connected_components(2, inside, outside),
    ):
        with pytest.raises(InternalError, match=r"must lie in 0\.\.1"):
            call()


MARKS = st.none() | st.just("none") | st.text('#%\n\r \t,;1e"é\udcff', max_size=3)
OPTIONS = st.fixed_dictionaries(
    {
        "format": st.sampled_from([None, "edgelist", "csv", "in", "metis", "dimacs", "gfa"]),
        "comments": MARKS,
        "header": st.sampled_from([None, None, True, False]),
    }
)
COLUMNS = st.sampled_from([(None, None), (None, None), (1, 2), (3, 1), (2, 10**20)])


@st.composite
def edge_lists(draw):
    width, gap = draw(st.integers(2, 4)), draw(st.sampled_from(" \t,;"))
    row = st.lists(st.integers(0, 12).map(str), min_size=width, max_size=width).map(gap.join)
    lines = draw(
        st.lists(st.one_of(row, row, row, st.sampled_from(["", "# 1 2", "%"])), min_size=1)
    )
    return "\n".join(lines).encode()


def reading(**options):
    try:
        graph = read("file", reciprocal="keep", **options)
    except InputError:
        return None
    return graph.vertices[graph.edges].tolist()


@settings(generated, max_examples=400)
@given(edge_lists() | edge_lists() | damaged(), OPTIONS, COLUMNS)
def test_any_options_give_the_graph_that_the_plain_parser_gives(file, data, options, columns):
    file("file", data)
    options = options | dict(zip(("source", "target"), columns, strict=True))
    fast = reading(**options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tables, "_scan_integer_pairs", lambda *_: None)
        patch.setattr(words, "KERNEL_THRESHOLD", 10**9)
        assert reading(**options) == fast


@pytest.mark.parametrize("marks", ["#\n", "\n#", "# %", "#\t", "#\r\n"])
def test_white_space_among_comment_marks_means_nothing(file, marks):
    edges = [[v, (7 * v + 1) % 300] for v in range(300)]
    file("file", "# a note\n" + "".join(f"{u} {v} 5\n" for u, v in edges))
    assert reading(comments=marks, format="edgelist") == edges


if BOUNDS_CHECKED:

    def test_the_bounds_are_really_checked():
        values, heads = np.array([1, 0], np.int64), np.empty(1, np.int64)
        with pytest.raises(IndexError, match="a kernel left its arrays"):
            native.runner(words._hash, 0)(np.zeros(1, np.uint8), values[:1], values[:1] + 5, heads)

else:

    def test_all_this_holds_in_machine_code_with_bounds_checks():
        done = subprocess.run(
            [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", __file__],
            env=os.environ | {"NUMBA_BOUNDSCHECK": "1"},
            cwd=ROOT,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout
