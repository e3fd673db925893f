import json
import os
import resource
import subprocess
from pathlib import Path

import pytest

from aux3ecc import engine
from tests.support import AUX3ECC, EXAMPLE, KITE, as_in, spawn


def test_the_summary_says_what_was_read_and_found():
    done = spawn("decompose", EXAMPLE)
    text = " ".join(done.stdout.split())
    assert done.returncode == 0 and "line 1 is the header" in text
    assert "vertices 8 edges 13 self-loops 1 parallel edges 2 components 4" in text
    assert "auxiliary edges 2 bridges 1 cactus cycles 1 certified yes" in text


def test_stdin_to_an_answer(run):
    code, out, _ = run("decompose", "-", "--to", "answer", stdin=as_in(4, KITE))
    assert (code, out) == (0, "3\n2 0 1\n1 2\n1 3\n3\n0 1\n0 1\n0 1\n")


def test_an_uncertified_answer_says_so(run):
    assert "not certified" in run("decompose", EXAMPLE, "--no-certify").out
    assert (
        json.loads(run("decompose", EXAMPLE, "--no-certify", "--to", "json").out)["certified"]
        is False
    )


def test_a_stored_certificate_verifies(run):
    assert (
        run("decompose", EXAMPLE, "--to", "json", "-o", "a.json", "--certificate", "proof").code
        == 0
    )
    assert run("verify", EXAMPLE, "a.json", "--certificate", "proof").out.startswith("VERIFIED")


@pytest.mark.parametrize(
    "command", ["", "decompose", "components", "verify", "draw", "gate", "merge"]
)
def test_help(run, command):
    code, out, _ = run(*command.split(), "--help")
    assert code == 0 and out.startswith(f"Usage: aux3ecc {command}")


def test_version(run):
    import aux3ecc

    assert run("--version").out == f"aux3ecc {aux3ecc.__version__}\n"


@pytest.mark.parametrize(
    "args",
    [
        "decompose",
        "decompose missing.in",
        "decompose .",
        "decompose g.in --to nothing",
        "decompose g.in -o g.in",
        "decompose g.in -o no/such/folder",
        "decompose g.in --no-certify --certificate proof",
        "decompose g.in --to pieces",
        "decompose g.in -o out.xlsx",
        "cuts g.in -o out.dot",
        "verify - -",
        "nonsense",
    ],
)
def test_bad_usage_changes_nothing(run, file, args):
    file("g.in", as_in(4, KITE))
    code, out, err = run(*args.split())
    assert (code, out) == (2, "") and err
    assert os.listdir() == ["g.in"] and Path("g.in").read_text() == as_in(4, KITE)


def test_a_failed_check_is_exit_3(run, monkeypatch, tmp_path):
    monkeypatch.setattr(engine.checker, "find_error", lambda *_, **__: "a flaw")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    code, out, err = run("decompose", EXAMPLE)
    assert (code, out) == (3, "") and "the input is saved" in err


@pytest.mark.parametrize("form", ["json", "pieces"])
def test_a_full_disk_leaves_the_old_file(file, form):
    file("g.in", as_in(2, [(0, 1)] * 5000))
    file("out.json", "old")
    done = spawn(
        *("decompose", "g.in", "--to", form, "-o", f"out.{form}"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert done.returncode == 2 and f"out.{form}" in done.stderr and "Traceback" not in done.stderr
    assert sorted(os.listdir()) == ["g.in", "out.json"] and Path("out.json").read_text() == "old"


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*AUX3ECC, "decompose", EXAMPLE], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (3, b"")


@pytest.mark.parametrize("command", ["decompose", "components", "cuts", "verify", "draw"])
def test_help_has_the_commands_own_options_first(run, command):
    own, reading = run(command, "--help").out.split("Options for reading GRAPH:")
    assert "--threads" in own and "--where" not in own
    assert "--where" in reading and "--threads" not in reading


@pytest.mark.parametrize(
    ("command", "name", "kind"),
    [
        ("cuts", "cuts.csv", "csv"),
        ("cuts", "cuts.txt", "summary"),
        ("components", "out.JSON", "json"),
        ("decompose", "out.graphml", "graphml"),
        ("decompose", "out.gv", "dot"),
    ],
)
def test_a_file_gets_the_content_that_its_name_promises(run, command, name, kind):
    assert run(command, EXAMPLE, "-o", name).code == 0
    assert Path(name).read_text() == run(command, EXAMPLE, "--to", kind).out
    assert run(command, EXAMPLE, "-o", name, "--to", "summary").code == 0
    assert Path(name).read_text() == run(command, EXAMPLE).out
