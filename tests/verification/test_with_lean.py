"""`verify --lean` has the verified checker judge the certificate, or else gives no verdict."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

import aux3ecc
from aux3ecc.results.certificates import claims_cut_tree
from aux3ecc.verification import lean
from tests.support import EXAMPLE, KITE, NEEDS_LEAN, ROOT

ACCEPTED = "lean: a verified checker accepted the certificate of the true answer\n"
STORED = ROOT / "tests/stored"
THEOREM = "theorem auxiliary_edges_exist : ∃ auxiliary, G.HasAuxiliaryEdges auxiliary :="
# The statement and the proof stay as they are, so the axiom is all that can fail the build.
WITH_AN_AXIOM = f"axiom given : True\n{THEOREM} (fun _ proof => proof) given <|"
TRUE = [[0, 1], [2], [3]]


def stored_with(**changes):
    """Store the true certificate as kite.npz, and a changed one as changed.npz."""
    aux3ecc.decompose(KITE).save_certificate("kite.npz")
    np.savez("changed.npz", **dict(np.load("kite.npz")) | changes)
    return "changed.npz"


def script(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{text}\n")
    Path(path).chmod(0o755)
    return Path(path).absolute()


@pytest.fixture
def empty_cache(monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(Path("cache").absolute()))
    return Path("cache/aux3ecc")


@pytest.fixture
def fake_lake(monkeypatch, empty_cache):
    """Put a shell script on the path as `lake`."""

    def install(text):
        folder = script("bin/lake", text).parent
        monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")

    return install


class TestWithoutLean:
    def test_it_says_how_to_get_lean(self, run, monkeypatch):
        run("decompose", EXAMPLE, "-o", "claim.json")
        monkeypatch.setenv("PATH", "")
        code, out, err = run("verify", EXAMPLE, "claim.json", "--lean")
        assert (code, out) == (2, "")
        assert "--lean needs `lake` on the path" in err and "lean4=4.33.0" in err
        assert run("verify", EXAMPLE, "claim.json").code == 0

    @pytest.mark.parametrize("text", ["echo no such toolchain; exit 1", "echo no such toolchain"])
    def test_a_failed_build_is_quoted_and_leaves_nothing(self, fake_lake, empty_cache, text):
        fake_lake(text)
        with pytest.raises(aux3ecc.InputError, match="could not build the checker:\nno such tool"):
            aux3ecc.verify(KITE, TRUE, lean=True)
        assert not list(empty_cache.iterdir())

    def test_it_is_built_once_for_the_same_sources(self, fake_lake, monkeypatch):
        builds = Path("builds").absolute()
        fake_lake(f"echo >> {builds}; mkdir -p .lake/build/bin; touch .lake/build/bin/checker")
        assert lean.program() == lean.program() and builds.read_text() == "\n"
        lean.program().chmod(0o777)  # Now anyone could have changed it.
        lean.program().write_text("damaged")
        first = lean.program()
        assert builds.read_text() == "\n" * 3 and first.read_text() == ""
        monkeypatch.setattr(lean, "PROJECT", copy_of_project("Main.lean", "accepted", "fine"))
        assert lean.program() != first

    @pytest.mark.parametrize(
        "text",
        [
            "exit 0",
            "echo accepted; exit 1",
            "echo accepted; echo PANIC >&2",
            "echo rejected; exit 1",
            "kill -9 $$",
        ],
    )
    def test_only_a_clean_acceptance_counts(self, monkeypatch, text):
        monkeypatch.setattr(lean, "program", lambda: script("checker", text))
        with pytest.raises(aux3ecc.InternalError, match="gave no verdict"):
            aux3ecc.verify(KITE, TRUE, lean=True)

    @pytest.mark.parametrize(
        ("text", "claim", "options"),
        [
            ("echo rejected 7; exit 1", TRUE, {}),
            ("echo rejected 7; exit 1", [(2, 3)], {"bridges": True}),
            ("echo rejected 7; exit 1", TRUE, {"certificate": "kite.npz"}),
            ("echo accepted", TRUE, {"certificate": "changed.npz"}),
        ],
    )
    def test_checkers_that_disagree_give_no_verdict(self, monkeypatch, text, claim, options):
        stored_with(tags=np.zeros(5, int))
        monkeypatch.setattr(lean, "program", lambda: script("checker", text))
        with pytest.raises(aux3ecc.InternalError, match="the NumPy checker disagrees"):
            aux3ecc.verify(KITE, claim, lean=True, **options)


def copy_of_project(name, old, new):
    copy = Path(shutil.copytree(lean.PROJECT, "project", ignore=shutil.ignore_patterns(".lake")))
    text = (copy / name).read_text()
    assert old in text
    (copy / name).write_text(text.replace(old, new))
    return copy


class TestWithLean:
    pytestmark = NEEDS_LEAN

    @pytest.mark.parametrize("k", [1, 2, 3, 4])
    @pytest.mark.parametrize("stored", [[], ["--certificate", "proof.npz"]])
    def test_the_verdict_says_that_it_accepted(self, run, k, stored):
        run("components", EXAMPLE, "-k", k, "-o", "claim.json", "--certificate", "proof.npz")
        args = "verify", EXAMPLE, "claim.json", "-k", k, *stored
        assert run(*args, "--lean")[:2] == (0, run(*args).out + ACCEPTED)

    def test_a_wrong_claim_is_still_rejected(self):
        verdict = aux3ecc.verify(KITE, [[0, 1, 2], [3]], lean=True)
        assert verdict.fault == "partition" and f"{verdict}\n".endswith(ACCEPTED)

    def test_bridges(self):
        verdict = aux3ecc.verify(KITE, [(2, 3)], bridges=True, lean=True)
        assert f"{verdict}\n" == f"VERIFIED: bridges\n{ACCEPTED}"

    @pytest.mark.parametrize(
        ("tags", "named"),
        [
            (np.arange(1, 6), "condition 7"),
            (np.zeros(5, int), "conditions 8, 9"),
            (np.zeros(5), "condition 1"),
        ],
    )
    def test_a_false_certificate_is_rejected_with_its_conditions(self, tags, named):
        verdict = aux3ecc.verify(KITE, TRUE, certificate=stored_with(tags=tags), lean=True)
        assert verdict.fault == "certificate"
        assert verdict.lean == f"a verified checker rejected the certificate, for {named}"

    @pytest.mark.parametrize(
        ("name", "graph", "k"),
        [
            ("1/certificate.npz", "1/network.csv", 3),
            ("1/two-certificate.npz", "1/network.csv", 2),
            ("3/two-certificate.npz", "1/network.csv", 2),
            ("1/components-certificate.npz", "1/network.csv", 4),
            ("2/components-certificate.npz", "1/network.csv", 4),
            ("3/components-certificate.npz", "3/doubled-cycle.in", 4),
        ],
    )
    def test_the_certificates_of_every_release(self, name, graph, k):
        graph = aux3ecc.read(STORED / graph)
        claim = aux3ecc.components(graph, k).vertex_sets()
        verdict = aux3ecc.verify(graph, claim, k=k, certificate=STORED / name, lean=True)
        assert verdict and "accepted" in verdict.lean

    @pytest.mark.parametrize(
        ("certificate", "expected"), [(None, [True]), ("1", [False, True]), ("2", [True])]
    )
    def test_it_sees_the_proof_of_a_claimed_cut_tree(self, monkeypatch, certificate, expected):
        """A certificate of version 1 has none, so it also sees the one that takes its place."""
        seen, judge = [], lean.failed_conditions

        def watched(graph, k, fields):
            seen.append(claims_cut_tree(fields))
            return judge(graph, k, fields)

        monkeypatch.setattr(lean, "failed_conditions", watched)
        path = certificate and STORED / certificate / "components-certificate.npz"
        graph, claim = aux3ecc.read(STORED / "1/network.csv"), STORED / "1/components.json"
        assert aux3ecc.verify(graph, claim, k=4, certificate=path, lean=True)
        assert seen == expected

    @pytest.mark.parametrize(
        ("name", "old", "new", "fails"),
        [
            ("Checker/Three.lean", "(c.tag · != 0)", "(c.tag · != 1)", "Proof.Three.Conditions"),
            (
                "Proof/Lists.lean",
                "apply List.ext_getElem <;> simp +contextual",
                "sorry",
                "Proof.Lists",
            ),
            ("Theorems.lean", THEOREM, WITH_AN_AXIOM, "Axioms"),
        ],
        ids=["a weaker checker", "an unfinished proof", "a new axiom"],
    )
    @pytest.mark.usefixtures("empty_cache")
    def test_no_checker_is_built_without_its_proof(self, monkeypatch, name, old, new, fails):
        monkeypatch.setattr(lean, "PROJECT", copy_of_project(name, old, new))
        with pytest.raises(aux3ecc.InputError, match=f"(?s)could not build.*- {fails}\n"):
            lean.program()
