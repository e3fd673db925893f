"""What `lake build` does not check about the Lean sources. These tests need no Lean."""

import re

from tests.support import ROOT

PROJECT = ROOT / "oracles/lean"
SOURCES = {
    path.relative_to(PROJECT).as_posix(): path.read_text() for path in PROJECT.rglob("*.lean")
}


def theorems():
    return re.findall(r"^theorem (\w+)", SOURCES["Theorems.lean"], re.MULTILINE)


def test_the_axioms_of_every_theorem_are_pinned():
    pinned = re.findall(
        r"^/-- info: '(\w+)' depends on axioms: \[propext, Classical.choice, Quot.sound\] -/\n"
        r"#guard_msgs in #print axioms \1$",
        SOURCES["Axioms.lean"],
        re.MULTILINE,
    )
    assert pinned == theorems() != []


def test_nothing_goes_round_the_kernel():
    """Several of these would make the program differ from the function that is proved sound."""
    words = (
        "sorry admit axiom native native_decide implemented_by extern csimp export unsafe partial"
    )
    words += " opaque set_option macro syntax notation elab"
    for name, text in SOURCES.items():
        code = re.sub(r"/-.*?-/|--[^\n]*", "", text, flags=re.DOTALL)
        assert not set(re.findall(r"\w+", code)) & set(words.split()), name


def test_lean_and_docs_give_the_conditions_the_same_numbers_and_names():
    pages = "".join(
        (ROOT / f"docs/{p}.md").read_text()
        for p in ("certificate", "four", "completeness", "augment")
    )
    in_docs = re.findall(r"^(\d+)\. \*\*(.+?)\.\*\*", pages, re.MULTILINE)
    functions = [(n, f"check{n}{re.sub('[ -]', '', name.title())}") for n, name in in_docs]
    run = re.findall(r"\((\d+), [bc]\.(\w+)", SOURCES["Checker.lean"])
    assert len(run) == 29 and sorted(run) == sorted(functions)


def test_the_docs_name_every_theorem_and_quote_the_sources():
    page = (ROOT / "docs/formal.md").read_text()
    assert [name for name in theorems() if f"`{name}`" not in page] == []
    quoted = "".join(re.findall(r"```lean\n(.*?)```", page, re.DOTALL)).splitlines()
    stated = SOURCES["Spec.lean"] + SOURCES["Theorems.lean"]
    assert quoted and [line for line in quoted if line not in stated] == []


def test_lines_are_as_short_as_in_python():
    assert [line for line in "".join(SOURCES.values()).splitlines() if len(line) > 100] == []
