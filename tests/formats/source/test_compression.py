"""Compressed files."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile
import zlib
from functools import partial
from importlib import import_module

import pytest

from aux3ecc import InputError, read
from aux3ecc.formats import source
from tests.formats.samples import FILES

TEXT = b"".join(b"%d %d\n" % (v, v + 1) for v in range(5000))


def zipped(*contents, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for i, content in enumerate(contents):
            archive.writestr(f"{i}.txt", content)
    return data.getvalue()


ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
STREAMS = [gzip.compress, bz2.compress, lzma.compress, import_module(ZSTD).compress]
ZIP_METHODS = [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
ZIPS = [partial(zipped, method=method) for method in ZIP_METHODS]


@pytest.mark.parametrize("compress", [*STREAMS, *ZIPS])
def test_whole_cut_off_and_too_large(file, monkeypatch, compress):
    assert len(read(file("a", compress(TEXT))).edges) == 5000
    with pytest.raises(InputError, match="damaged or cut off"):
        read(file("b", compress(TEXT)[:-9]))
    monkeypatch.setattr(source, "FREE_GROWTH", 1000)
    monkeypatch.setattr(source, "MAX_RATIO", 1)
    with pytest.raises(InputError, match="bomb"):
        read("a")


@pytest.mark.parametrize("compress", STREAMS)
def test_a_second_stream_is_never_dropped(file, compress):
    assert len(read(file("a", compress(TEXT) + compress(b"7 9\n"))).edges) == 5001
    with pytest.raises(InputError, match="damaged or cut off"):
        read(file("a", compress(TEXT) + b"x" + compress(b"7 9\n")[1:]))


def test_a_zip_of_two_files_is_refused(file):
    with pytest.raises(InputError, match="has 2 files"):
        read(file("a.zip", zipped(TEXT, TEXT)))


@pytest.mark.parametrize("compress", ZIPS)
def test_the_checksum_of_a_zip_member_is_checked(file, compress):
    checksum = zlib.crc32(TEXT).to_bytes(4, "little")
    with pytest.raises(InputError, match="damaged"):
        read(file("a.zip", compress(TEXT).replace(checksum, bytes(4))))


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_the_one_file_of_a_zip_may_be_a_workbook(file, method):
    graph = read(file("a.zip", zipped((FILES / "e.xlsx").read_bytes(), method=method)))
    assert graph.vertices[graph.edges].tolist()[:2] == [["Alder", "Birch"], ["Alder", "Cedar"]]


def sparse_tar(data_map, size):
    member = tarfile.TarInfo("a.txt")
    member.size = 4
    member.pax_headers = {"GNU.sparse.map": data_map, "GNU.sparse.size": str(size)}
    return member.tobuf(tarfile.PAX_FORMAT) + b"0 1\n".ljust(3 * tarfile.BLOCKSIZE, b"\0")


def test_a_hole_in_a_tar_counts_as_its_size(file):
    with pytest.raises(InputError, match="bomb"):
        read(file("a", sparse_tar("0,4", 10**12)))
