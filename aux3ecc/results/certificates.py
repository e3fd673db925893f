"""Store and load certificates, as NumPy .npz archives without pickle.

A certificate is a set of named integer arrays, its *fields*, from which a checker in `oracles/`
can tell that an answer is right. docs/certificate.md and docs/four.md define them. The file also
has its format, and a fingerprint of the graph that it is about. Loading checks nothing else.
"""

import hashlib
from collections.abc import Mapping
from tokenize import TokenError
from typing import TYPE_CHECKING, Any

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.support.array_types import AnyArray, Certificate
from aux3ecc.support.files import StrPath, atomic_file
from aux3ecc.support.text import excerpt, option

if TYPE_CHECKING:
    from zipfile import ZipFile

FORMAT_FOR_THREE = "aux3ecc-certificate/1"
# These also store k, and the last is the one that is written. For k = 4, version 1 does not prove
# the cut tree. Version 3 may rely on a rule that the checkers of version 2 did not know.
FORMATS_FOR_OTHER_K = tuple(f"aux3ecc-components-certificate/{version}" for version in (1, 2, 3))

COMMON_FIELDS = (
    "labels",
    "levels",
    "bridge_arcs",
    "cycle_arcs",
    "cycle_starts",
    "auxiliary_edges",
    "auxiliary_cuts",
    "forest",
    "tags",
)
EXTRA_FIELDS = {
    1: ("classes",),
    2: ("classes",),
    3: (),
    4: (
        "subgraph_arcs",
        "nodes",
        "uppers",
        "crossed",
        "stand_ins",
        "ranks",
        "flow_arcs",
        "path_arcs",
        "path_sizes",
    ),
}
CUT_TREE_FIELDS = ("base_arcs", "base_path_arcs", "base_path_sizes")

# Limits on the unpacked size of a field, so that a small file cannot fill the memory.
HEADER_BYTES = 4096
BYTES_PER_ITEM = 32  # for each vertex and each edge of the graph
GROWTH_FOR_FOUR = 4  # the cut tree has more nodes than the graph has vertices
GROWTH_FOR_PATHS = 99  # the paths for k = 4 may use each edge many times


def fingerprint(graph: Graph) -> str:
    """A hash of n and of the edges in their order. The names of the vertices play no part."""
    digest = hashlib.sha256(graph.n.to_bytes(8, "little"))
    digest.update(graph.edges.astype("<i4", copy=False).reshape(-1).data)
    return digest.hexdigest()


def claims_cut_tree(certificate: Mapping[str, AnyArray]) -> bool:
    """Whether a certificate sets out to prove its cut tree, and so is for oracles/cut_tree.py."""
    return CUT_TREE_FIELDS[0] in certificate


def save(path: StrPath, graph: Graph, certificate: Mapping[str, AnyArray], k: int = 3) -> None:
    header: dict[str, Any] = {"format": FORMAT_FOR_THREE}
    if k != 3:
        header = {"format": FORMATS_FOR_OTHER_K[-1], "k": k}
    entries = {**header, "graph": fingerprint(graph), **certificate}
    with atomic_file(path) as file:
        np.savez(file, **entries)


def load(path: StrPath, graph: Graph, wanted_k: int | None) -> tuple[Certificate, int]:
    """The fields of a stored certificate, which no checker has seen yet, and the k that it is for.

    Raises InputError if the file is damaged, or is for another graph or another k. If `wanted_k`
    is None, any k will do.
    """
    import zipfile  # slow to import, for the commands that load no certificate
    import zlib

    damaged_archive = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError)
    damaged_array = (ValueError, TypeError, SyntaxError, TokenError, MemoryError, OverflowError)
    try:
        with zipfile.ZipFile(path) as archive:
            stored_format, k = _read_header(archive, path, graph, wanted_k)
            names = COMMON_FIELDS + EXTRA_FIELDS[k]
            if k == 4 and stored_format != FORMATS_FOR_OTHER_K[0]:
                names += CUT_TREE_FIELDS
            fields = {
                name: _read_array(archive, name, _max_bytes(name, graph, k)) for name in names
            }
            return fields, k
    except InputError:  # it is a ValueError too
        raise
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None
    except damaged_archive + damaged_array as error:
        raise InputError(f"{path}: this is not a readable certificate: {error}") from None


def _read_header(
    archive: "ZipFile", path: StrPath, graph: Graph, wanted_k: int | None
) -> tuple[str, int]:
    """Return the format and k. Raise InputError unless they and the graph's fingerprint fit."""
    stored_format = str(_read_array(archive, "format", HEADER_BYTES))
    if stored_format == FORMAT_FOR_THREE:
        stored_k = 3
    elif stored_format in FORMATS_FOR_OTHER_K:
        stored_k = int(_read_array(archive, "k", HEADER_BYTES))
    else:
        known = ", ".join([FORMAT_FOR_THREE, *FORMATS_FOR_OTHER_K])
        raise InputError(f"{path}: format {excerpt(stored_format)} is not one of {known}")
    if stored_k not in EXTRA_FIELDS:
        raise ValueError(f"its k is {stored_k}, and must be 1, 2, 3 or 4")
    if wanted_k not in (None, stored_k):
        raise InputError(
            f"{path}: this certificate is for k = {stored_k}, and not for k = {wanted_k}; "
            f"if the claim is for that k too, say {option('k', stored_k)}"
        )
    if str(_read_array(archive, "graph", HEADER_BYTES)) != fingerprint(graph):
        raise InputError(
            f"{path}: this certificate is for another graph, or another order of its edges"
        )
    return stored_format, stored_k


def _read_array(archive: "ZipFile", name: str, max_bytes: int) -> AnyArray:
    """One array of the archive, in this machine's byte order."""
    if archive.getinfo(f"{name}.npy").file_size > max_bytes:
        raise ValueError(f"{name} is too large for this graph")
    with archive.open(f"{name}.npy") as member:
        array = np.lib.format.read_array(member, allow_pickle=False)
        if member.read(1):  # reading to the end also makes `zipfile` verify the checksum
            raise ValueError(f"{name} has trailing bytes")
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _max_bytes(name: str, graph: Graph, k: int) -> int:
    """More than this field takes in any certificate that aux3ecc writes for the graph."""
    limit = HEADER_BYTES + BYTES_PER_ITEM * (graph.n + len(graph.edges))
    if name == "path_arcs":
        return GROWTH_FOR_PATHS * limit
    if k == 4:
        return GROWTH_FOR_FOUR * limit
    return limit
