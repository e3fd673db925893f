"""A MATPOWER case, in version 2 of its format. The buses are the vertices.

    function mpc = case3
    mpc.bus = [
        1  3  0   0  ...;      % number, type, Pd, Qd
    ];
    mpc.branch = [
        1  2  ...  1  ...;     % from, to, and in column 11 the status
    ];

A branch is named by its row, from 1, as MATPOWER does. The file is a MATLAB program, and is not
run. So it must write out each of the two tables once, and not touch them otherwise.
"""

import math
import re

from aux3ecc.attributes import as_number
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.readers.declared import Edges, Nodes, graph_in_service
from aux3ecc.formats.source import Source
from aux3ecc.support.text import counted, excerpt

Row = tuple[int, list[float]]  # with its line

BUS_TYPE, PD, QD, BR_STATUS = 1, 2, 3, 10  # columns, from 0
ISOLATED = 4  # the type of a bus that is out of service

# A block comment, a string, or a comment. After a name or a bracket, a quote means "transposed".
_NO_CODE = (
    r"(?m)^[ \t]*+%\{[ \t]*+$(?s:.*?)(^[ \t]*+%\}[ \t]*+$|\Z)"
    r"|(?<![\w\])])'.*?'|[%#].*|(?<=\.\.\.).+"
)
_SAVE_IT = "load it in MATPOWER, and write it out with savecase"


def read_matpower(source: Source, options: Options) -> Parsed:
    """Read the tables of buses and branches. The file is a program, but it is never run."""
    code = re.sub(_NO_CODE, lambda text: "\n" * text[0].count("\n"), source.data.decode())
    function = re.search(r"\bfunction[\s\[]++(\w++)[\s\]]*+=", code)
    case = function[1] if function else "mpc"
    buses, branches = (_table(source, code, f"{case}.{name}") for name in ("bus", "branch"))
    _refuse_computing(source, code, case, function.end() if function else 0)

    nodes, isolated = _read_buses(source, buses)
    edges, off = _read_branches(source, branches)
    notes = ["the branches are named by their rows, from 1"]
    if re.search(rf"\b{case}\.dcline\s*=\s*\[\s*[^\s\]]", code):
        notes.append("DC lines left out, since they do not keep two parts in step")
    if isolated:
        buses_off = counted(len(isolated), "bus")
        notes.append(f"{buses_off} of type 4, with their branches, out of service")
        off |= {e for e, (_, u, v, _) in enumerate(edges) if u in isolated or v in isolated}
    what = f"{counted(len(off), 'branch')} out of service"
    return graph_in_service(
        source,
        options,
        nodes,
        edges,
        edges_off=off,
        what_is_off=what,
        nodes_off=isolated,
        notes=notes,
    )


def _read_buses(source: Source, buses: list[Row]) -> tuple[Nodes, set[int]]:
    """The buses with their loads, and the numbers of those that the case calls isolated."""
    nodes: Nodes = []
    isolated = set()
    for line, row in buses:
        number, bus_type, real, reactive = _cells(source, line, row, (0, BUS_TYPE, PD, QD))
        nodes.append((line, _bus(source, line, number), {"load": real, "Pd": real, "Qd": reactive}))
        if bus_type == ISOLATED:
            isolated.add(int(number))
    return nodes, isolated


def _read_branches(source: Source, branches: list[Row]) -> tuple[Edges, set[int]]:
    """The branches, named by their rows, and the positions of those that are switched off."""
    edges: Edges = []
    off = set()
    for line, row in branches:
        u, v = (_bus(source, line, end) for end in _cells(source, line, row, (0, 1)))
        if len(row) > BR_STATUS and _cells(source, line, row, (BR_STATUS,)) == [0]:
            off.add(len(edges))
        edges.append((line, u, v, {"id": len(edges) + 1}))
    return edges, off


def _table(source: Source, code: str, name: str) -> list[Row]:
    """The rows of the matrix that is assigned to `name`. A cell that is no number is NaN."""
    found = re.search(rf"\b{re.escape(name)}\s*+=\s*+\[([^\[\]]*+)\][ \t]*+(;|\n|\Z)", code)
    if found is None:
        source.refuse(
            None, f"found no whole table '{name} = [ ... ];'; if this is a case, {_SAVE_IT}"
        )
    rows: list[Row] = []
    line = code.count("\n", 0, found.start(1)) + 1
    for text in re.findall(r"(?:\.\.\.\n|[^;\n])*+[;\n]?", found[1]):
        if cells := re.findall(r"[^\s,;]+", text.replace("...", " ")):
            rows.append((line, list(map(as_number, cells))))
            if len(cells) != len(rows[0][1]):
                source.refuse(line, f"this row of {name} has another length than its first")
        line += text.count("\n")
    return rows


def _refuse_computing(source: Source, code: str, case: str, start: int) -> None:
    """Refuse any use of the two tables but their first, and any of the case as a whole."""
    uses = re.compile(rf"\b{case}\b(?!\s*=\s*struct(\(\))?;)(?:\.(?P<field>\w+))?")
    seen = set()
    for use in uses.finditer(code, start):
        if use["field"] is None or use["field"] in seen:
            line = code.count("\n", 0, use.start()) + 1
            statement = excerpt(code.split("\n")[line - 1].strip())
            source.refuse(line, f"{statement} may change the case, and no code is run; {_SAVE_IT}")
        if use["field"] in ("bus", "branch"):
            seen.add(use["field"])


def _cells(source: Source, line: int, row: list[float], columns: tuple[int, ...]) -> list[float]:
    for column in columns:
        if column >= len(row) or math.isnan(row[column]):
            source.refuse(line, f"column {column + 1} must be a plain number; {_SAVE_IT}")
    return [row[column] for column in columns]


def _bus(source: Source, line: int, number: float) -> int:
    if not number.is_integer():
        source.refuse(line, f"{number} is not the number of a bus")
    return int(number)
