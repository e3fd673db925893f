"""No command destroys a file, and no broken stream changes a verdict."""

import json
import os
import shlex
import signal
import subprocess
from pathlib import Path

import pytest

from aux3ecc import decompose
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.edits import graph_of
from aux3ecc.support import files, limits
from tests.support import AUX3ECC, KITE, as_in

QUICK = "gate --budget 0 --shrink 0 --max-edges 2"


@pytest.fixture(autouse=True)
def _files(file):
    file("g.in", as_in(4, KITE))
    file("claim", "3 2 0 1 1 2 1 3")
    file("log", "earlier\n")


def shell(line):
    command = line.replace("@", shlex.join(AUX3ECC))
    return subprocess.run(["bash", "-c", command], capture_output=True, text=True)


@pytest.mark.parametrize(
    "line",
    [
        "@ decompose g.in -o /dev/stdout >> log",
        "@ decompose g.in -o /dev/fd/5 5>> log",
        "@ decompose g.in -o log >> log",
        f"@ {QUICK} --report /dev/stdout -- true >> log",
    ],
)
def test_a_log_is_added_to(line):
    shell(line)
    assert Path("log").read_text().startswith("earlier\n") and Path("log").stat().st_size > 99


@pytest.mark.parametrize(
    "line",
    [
        "@ decompose - -o g.in < g.in",
        "@ decompose g.in >> g.in",
        "@ decompose g.in -o link",
        "@ decompose g.in -o log --certificate ./log",
        "@ decompose g.in --to pieces -o new --certificate new/proof",
        "@ decompose g.in --certificate proof -o no/such",
        f"@ {QUICK} --report log --junit log -- true",
        f"@ {QUICK} --replay cases/c.json --report cases/c.json -- true",
        f"@ {QUICK} --save cases --junit cases/c.json -- true",
        f"@ {QUICK} --report log -- sh log",
        "@ merge log --report log",
    ],
)
def test_paths_that_clash_are_refused_before_any_work(line):
    os.link("g.in", "link")
    os.rename(corpus.save("cases", graph_of(4, KITE), "crash", ""), "cases/c.json")
    before = {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
    assert shell(line).returncode == 2
    assert before == {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("line", ["decompose g.in -o log", "components g.in --certificate log"])
def test_a_read_only_file_is_not_replaced(run, line):
    os.chmod("log", 0o444)
    assert run(*line.split())[::2] == (2, "aux3ecc: log: the file is read-only\n")
    with pytest.raises(PermissionError, match="read-only"):
        decompose(KITE).save_certificate("log")
    assert Path("log").read_text() == "earlier\n"


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o755])
def test_a_draft_is_no_more_readable_than_the_file_that_it_replaces(mode):
    os.chmod("log", mode)
    with files.atomic_file("log") as draft:
        assert os.fstat(draft.fileno()).st_mode & 0o777 & ~mode == 0
    assert os.stat("log").st_mode & 0o777 == mode


@pytest.mark.parametrize("n_moves", [1, 2])
def test_ctrl_c_leaves_an_empty_folder_of_pieces_empty(run, monkeypatch, n_moves):
    moved, replace = [], Path.replace

    def interrupted(path, target):
        moved.append(replace(path, target))
        if len(moved) == n_moves:
            raise KeyboardInterrupt

    os.mkdir("pieces")
    monkeypatch.setattr(Path, "replace", interrupted)
    assert run("decompose", "g.in", "--to", "pieces", "-o", "pieces").code == 3
    assert moved and os.listdir("pieces") == []


def test_pieces_go_into_the_working_folder_without_replacing_it():
    done = shell("mkdir here; cd here; @ decompose ../g.in --to pieces -o . && ls")
    assert done.stdout.split() == ["component-0.in", "index.json"]


@pytest.mark.parametrize("stderr", ["2>/dev/full", "2>&-"])
def test_a_broken_stderr_changes_nothing(file, stderr):
    file("g.csv", "u,v\n0,1\n0,1\n1,2\n2,0\n2,3\n")  # its reading is noted on stderr
    assert shell(f"@ verify g.csv claim {stderr}").returncode == 0
    assert json.loads(shell(f"@ decompose g.csv --to json {stderr}").stdout)["certified"]
    assert shell(f"@ decompose --nonsense {stderr}").returncode == 2


def test_a_closed_stdout_is_named():
    done = shell("@ decompose g.in >&-")
    assert (done.returncode, done.stderr) == (2, "aux3ecc: stdout: Bad file descriptor\n")
    assert shell("@ decompose g.in -o out >&-").returncode == 0


def test_another_error_is_not_blamed_on_stdout(run, monkeypatch):
    def fail(*_, **__):
        raise OSError(24, "Too many open files")

    monkeypatch.setattr("aux3ecc.engine.decompose_graph", fail)
    assert run("decompose", "g.in").err == "aux3ecc: Too many open files\n"


def test_a_hangup_leaves_no_draft():
    code = """
import os, signal, aux3ecc.cli, aux3ecc.formats.writers as w
w.WRITERS["json"] = lambda result: (os.kill(os.getpid(), signal.SIGHUP) for _ in range(99))
aux3ecc.cli.main()
"""
    done = subprocess.run(
        [AUX3ECC[0], "-c", code, "decompose", "g.in", "--to", "json", "-o", "out"],
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
        capture_output=True,
    )
    assert done.returncode == 3 and sorted(os.listdir()) == ["claim", "g.in", "log"]


@pytest.mark.parametrize(
    ("group", "limit"),
    [("0::/a/b", "a/memory.max"), ("7:memory:/a/b", "memory/a/memory.limit_in_bytes")],
)
def test_the_memory_limit_of_a_group_above_counts(group, limit):
    for path, text in {"proc/self/cgroup": group, f"sys/fs/cgroup/{limit}": "4096"}.items():
        Path(path).parent.mkdir(parents=True)
        Path(path).write_text(f"{text}\n")
    assert limits._cgroup_limits(Path.cwd()) == [4096]
