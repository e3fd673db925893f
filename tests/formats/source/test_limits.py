"""Files that ask for too much are refused, also when memory is capped."""

import gzip
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.formats.source import unpack_limits
from tests.support import AUX3ECC, spawn

ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
BOMBS = {
    "vertices.in": lambda: "1000000000 0\n",
    "edges.in": lambda: "5 1000000000\n0 1\n",
    "a.graph": lambda: "900000000 0\n",
    "a.col": lambda: "p edge 900000000 0\n",
    "a.mtx": lambda: "%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 0\n",
    "a.s6": lambda: ":~~?~~~~~\n",
    "a.txt.gz": lambda: gzip.compress(b"0 1\n" * 2**22) * 500,
    "commas.csv.gz": lambda: gzip.compress(b"," * 2**26),
    "fewer_commas.csv.gz": lambda: gzip.compress(b"a,b" + b"," * 15_000_000 + b"c\nb,c\nc,d\n"),
    "marks.csv": lambda: "from,to\nb,a" + "\u0301\u0316" * 10**6,
    "deep.dot": lambda: "graph " + "{" * 10**6,
    "entities.graphml": lambda: (
        f'<!DOCTYPE g [<!ENTITY e0 "x">{ENTITIES}]><graphml>&e12;</graphml>'
    ),
    "deep.graphml": lambda: "<graphml>" + "<graph>" * 10**6,
    "deep.gml": lambda: "graph [ " * 10**6,
    "deep.json": lambda: '{"nodes": ' + "[" * 10**6,
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))


@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused(file, name):
    done = spawn("decompose", file(name, BOMBS[name]()), preexec_fn=capped)
    assert done.returncode == 2 and done.stderr.startswith(f"aux3ecc: {name}")


def test_an_honest_large_file_works_under_the_cap(file):
    path = "".join(f"{v} {v + 1}\n" for v in range(400_000))
    done = spawn("decompose", file("a.txt.gz", gzip.compress(path.encode())), preexec_fn=capped)
    assert done.returncode == 0 and "400,001" in done.stdout


# Writing the zip takes half a minute, so what `unpack_limits.bzip2_member` writes is stored.
STORED_ZIP = Path(__file__).with_name("bzip2_member.zip")
EXPANDING = {
    "a.ods": unpack_limits.repeated_cells,
    "a.xlsx": unpack_limits.shared_string,
    "a.parquet": unpack_limits.dictionary_value,
    "a.zip": lambda path: shutil.copy(STORED_ZIP, path),
}
# A process inherits the peak memory of its parent, so a small one starts the command and measures.
MEASURE = """
import resource, subprocess, sys
print(subprocess.call(sys.argv[1:]), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux gives the peak in KiB")
@pytest.mark.parametrize("name", EXPANDING)
def test_a_small_file_of_gigabytes_is_refused_within_500_mb(name):
    EXPANDING[name](name)
    command = [sys.executable, "-c", MEASURE, *AUX3ECC, "decompose", name]
    done = subprocess.run(command, capture_output=True, text=True, check=True, preexec_fn=capped)
    code, peak_kib = map(int, done.stdout.split())
    assert code == 2 and peak_kib * 1024 < 500e6
    assert done.stderr.count("\n") == 1 and "may be a bomb" in done.stderr
