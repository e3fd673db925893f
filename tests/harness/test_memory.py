"""`--memory`, the guard against a runaway, and the filling of the heap."""

import platform
import subprocess

import pytest

from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import parsed
from fuzz.faults import AFTER_HEADER, SOURCE, Fault
from tests.harness.support import examine, replayed

needs_glibc = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs MALLOC_PERTURB_")

TRIPLE_EDGE = parsed("0-1 0-1 0-1")
TAKE = "{{ volatile char *p = malloc({0}); for (long i = 0; i < {0}; i += 4096) p[i] = 1; }}"
TAKE_40M = TAKE.format("40 << 20")


@pytest.fixture
def with_code(build):
    """The C example, which first runs this code."""
    return lambda code: [build(Fault("", "", None, {AFTER_HEADER: code + AFTER_HEADER}))]


def on_a_triple_edge(program, **options):
    return examine(program, [TRIPLE_EDGE], **options)


def test_a_peak_counts_however_short_it_is(with_code):
    program = with_code(TAKE_40M)
    failure = on_a_triple_edge(program, memory="32M")
    assert failure.kind == "memory" and "the limit is 32M" in failure.witness
    assert (
        on_a_triple_edge(["sh", "-c", f"{program[0]}; true"], memory="32M", stack="8M").kind
        == "memory"
    )
    assert on_a_triple_edge(program, memory="48M") is None


def test_memory_that_is_only_reserved_does_not_count(with_code):
    assert (
        on_a_triple_edge(with_code("static void *volatile p; p = malloc(200 << 20);"), memory="16M")
        is None
    )


def test_a_sanitiser_build_keeps_within_a_limit(monkeypatch):
    if subprocess.run(["cc", "-fsanitize=address", "-o", "asan", SOURCE]).returncode:
        pytest.skip("no address sanitiser")
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
    assert on_a_triple_edge(["./asan"], memory="64M") is None


@pytest.mark.parametrize(
    ("script", "witness"),
    [("exit 7", "code 7"), ("kill -SEGV $$", "signal 11"), ("kill -PIPE $$", "signal 13")],
)
def test_measuring_does_not_hide_how_a_program_ended(script, witness):
    assert witness in on_a_triple_edge(["sh", "-c", script], memory="1G").witness


def test_a_runaway_is_stopped_with_or_without_a_limit(with_code, monkeypatch):
    # It would stop by itself at 600M, so this test cannot endanger the machine.
    runaway = with_code(f"for (int k = 0; k < 15; k++) {{ {TAKE_40M} usleep(50000); }} abort();")
    assert on_a_triple_edge(runaway, memory="64M").kind == "memory"
    monkeypatch.setattr("aux3ecc.support.limits.memory", lambda: 128 << 20)
    only_if_filled = ["sh", "-c", f"[ $MALLOC_PERTURB_ = 0 ] && echo 1 2 0 1 || {runaway[0]}"]
    assert "stopped to protect the machine" in on_a_triple_edge(only_if_filled).witness


def test_a_failure_for_memory_is_shrunk_and_replayed(gate, with_code):
    program = with_code(f"if (m >= 3) {TAKE_40M}")
    [failure] = gate(program, "--memory", "24M", "--shrink", 8).report["failures"]
    assert failure["kind"] == "memory" and len(failure["graph"]["edges"]) == 3
    assert "--memory 24M" in failure["replay"] and replayed(failure).returncode == 1


@pytest.mark.skipif(platform.system() != "Linux", reason="elsewhere a short peak goes unseen")
@pytest.mark.parametrize("by_name", [False, True])
def test_a_function_is_charged_for_what_it_adds(by_name):
    from tests.harness.programs import briefly_takes_40m

    function = "tests.harness.programs:briefly_takes_40m" if by_name else briefly_takes_40m
    assert on_a_triple_edge(function, memory="32M").kind == "memory"
    assert on_a_triple_edge(function, memory="48M") is None


@pytest.mark.skipif(platform.system() != "Linux", reason="elsewhere a short peak goes unseen")
def test_a_peak_while_a_function_loads_hides_no_later_one(file):
    file("big.py", "from tests.harness.programs import *\nassert b'x' * (100 << 20)")
    assert on_a_triple_edge("big.py:briefly_takes_40m", memory="32M").kind == "memory"


@pytest.mark.parametrize("size", ["lots", "-1G", "1M", "0"])
def test_a_bad_limit_is_refused(run, size):
    done = run("gate", f"--memory={size}", "--", "true")
    assert done.code == 2 and "memory limit" in done.err


READ_UNSET = "volatile char *p = malloc(5000); if (m > 2 && p[999] {}) return 9;"


@needs_glibc
def test_a_failure_that_needs_the_fill_says_so(gate, with_code, monkeypatch):
    program = with_code(READ_UNSET.format("!= 0"))
    [failure] = gate(program, "--shrink", 4).report["failures"]
    assert "with MALLOC_PERTURB_=165" in failure["help"]
    assert replayed(failure).returncode == 1
    monkeypatch.setenv("MALLOC_PERTURB_", "0")
    assert "MALLOC_PERTURB_=0 (seed 1)" in gate(program).out


@needs_glibc
def test_a_fault_that_garbage_would_hide_is_found_and_replayed(gate, with_code):
    program = with_code(READ_UNSET.format("== 0"))
    [failure] = gate(program, "--shrink", 4).report["failures"]
    assert "MALLOC" not in failure["help"] + failure["replay"]
    assert corpus.read_case(failure["saved"]) and replayed(failure).returncode == 1


@needs_glibc
def test_memory_that_is_reused_is_also_tested_as_the_user_would_find_it(gate, with_code):
    stale = "volatile char *p = malloc(5000); malloc(1); p[99] = 1; free((void *)p);"
    program = with_code(stale + "p = malloc(5000); if (p[99] == 1) return 9;")
    assert gate(program, "--shrink", 0).code == 1


@needs_glibc
def test_a_limit_on_memory_does_not_hide_an_uninitialised_read(with_code):
    program = with_code("volatile char *p = malloc(40 << 20); if (p[999]) return 9;")
    assert "code 9" in on_a_triple_edge(program, memory="32M").witness


def test_the_users_own_fill_is_kept(gate, build, monkeypatch):
    logs = ["sh", "-c", f"echo $MALLOC_PERTURB_ $MallocPreScribble >> fills; exec {build()}"]

    def fills():
        assert gate(logs, "--max-edges", 20).code == 0
        with open("fills", "r+") as file:
            seen = set(file.read().splitlines())
            file.truncate(0)
        return seen

    assert fills() == {"165 1", "0"}
    monkeypatch.setenv("MALLOC_PERTURB_", "7")
    assert fills() == {"7 1"}


def test_one_run_over_the_limit_is_not_put_down_to_the_fill(with_code):
    once = with_code(f'if (!mkdir("took", 0777)) {{ {TAKE_40M} sleep(99); }}')
    assert on_a_triple_edge(once, memory="32M").kind == "memory"


def test_a_functions_cyclic_garbage_is_collected_under_a_limit():
    def function(n, edges):
        for _ in range(1_000_000):
            cycle = []
            cycle.append(cycle)
        return [[0, 1]]

    assert on_a_triple_edge(function, memory="32M") is None
