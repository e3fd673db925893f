"""An EPANET network. Its junctions, reservoirs and tanks are joined by pipes, pumps and valves.

    [JUNCTIONS]
    J1  10  2.5          ; id, elevation, base demand
    [PIPES]
    P1  J1  R1  100  150  120  0  Closed

The network is taken as it is at the start of a simulation, so controls and rules are not applied.
"""

import math
import re
from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal
from typing import Any, NamedTuple

from aux3ecc.attributes import as_number
from aux3ecc.formats.names import natural_names
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.readers.declared import Edges, Nodes, graph_in_service
from aux3ecc.formats.source import Source
from aux3ecc.support.text import counted, excerpt

NODES = ("JUNCTIONS", "RESERVOIRS", "TANKS")
LINKS = ("PIPES", "PUMPS", "VALVES")
# How many fields a row of each section needs. The other sections do not shape the network.
MIN_FIELDS = dict.fromkeys(NODES, 1) | dict.fromkeys(LINKS, 3)
MIN_FIELDS |= {"STATUS": 2, "DEMANDS": 2, "COORDINATES": 3}
OTHER_SECTIONS = (
    "TITLE EMITTERS LEAKAGE CURVES PATTERNS ENERGY CONTROLS RULES QUALITY REACTIONS SOURCES MIXING "
    "ROUGHNESS OPTIONS TIMES REPORT VERTICES LABELS BACKDROP TAGS"
)


class _Row(NamedTuple):
    line: int
    section: str
    fields: list[str]


def read_epanet(source: Source, options: Options) -> Parsed:
    rows = _rows(source)
    node_rows, links = ([row for row in rows if row.section in kind] for kind in (NODES, LINKS))
    if not node_rows:
        source.refuse(source.last_line, "the file has no [JUNCTIONS], [RESERVOIRS] or [TANKS]")
    records = _attributes_of_nodes(source, rows)
    nodes: Nodes = [(line, fields[0], records[fields[0]]) for line, _, fields in node_rows]
    edges: Edges = [(line, u, v, {"id": link}) for line, _, (link, u, v, *_) in links]
    closed = _closed_links(source, links, [row for row in rows if row.section == "STATUS"])
    what = f"{counted(len(closed), 'link')} closed at the start"
    names = natural_names(list(records))
    names = names if len(set(names)) == len(records) else []
    return graph_in_service(
        source, options, nodes, edges, edges_off=closed, what_is_off=what, names=names
    )


def _rows(source: Source) -> list[_Row]:
    """The rows of the sections that matter. An id with spaces stands in quotes."""
    rows, section = [], "TITLE"
    for line, text in source.lines(comment_marks=";"):
        fields = [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', text.partition(";")[0])]
        if text.lstrip().startswith("["):
            section = fields[0].strip("[]").upper()
            if section == "END":
                break
            if section not in MIN_FIELDS and section not in OTHER_SECTIONS.split():
                source.refuse(line, f"{excerpt(fields[0])} is no section of an EPANET network")
        elif section in MIN_FIELDS:
            if len(fields) < MIN_FIELDS[section]:
                source.refuse(line, f"this row of [{section}] has too few fields")
            rows.append(_Row(line, section, fields))
    return rows


def _attributes_of_nodes(source: Source, rows: list[_Row]) -> dict[str, dict[str, Any]]:
    """Each node's demand and place. Its rows in [DEMANDS] replace its own demand, and add up."""
    records: dict[str, dict[str, Any]] = {}
    for row in rows:
        if row.section in NODES:
            has_demand = row.section == "JUNCTIONS" and len(row.fields) > 2
            records[row.fields[0]] = {"demand": _number(source, row, 2) if has_demand else 0}
    demands: defaultdict[str, Decimal] = defaultdict(Decimal)  # so that 0.1 and 0.2 make 0.3
    for row in rows:
        node = row.fields[0]
        if row.section == "DEMANDS" and node.upper() != "MULTIPLY":
            _require(source, row, records)
            demands[node] += Decimal(str(_number(source, row, 1)))
            records[node]["demand"] = float(demands[node])
        elif row.section == "COORDINATES" and node in records:
            records[node] |= {"x": _number(source, row, 1), "y": _number(source, row, 2)}
    return records


def _closed_links(source: Source, links: list[_Row], statuses: list[_Row]) -> set[int]:
    """The positions of the closed links. [STATUS] overrides what a link's own row says."""
    position_of: dict[str, int] = {}
    status_of = {}
    for position, (line, section, (link, _, _, *rest)) in enumerate(links):
        if position_of.setdefault(link, position) != position:
            source.refuse(line, f"link {excerpt(link)} is declared twice; give each its own id")
        words = [word.upper() for word in rest]
        if section == "PIPES" and "CLOSED" in words:
            status_of[position] = "CLOSED"
        elif section == "PUMPS" and "SPEED" in words[:-1]:
            status_of[position] = words[words.index("SPEED") + 1]
    for row in statuses:
        _require(source, row, position_of)
        link, status, *more = row.fields
        is_known = status.upper() in ("OPEN", "CLOSED", "ACTIVE") or as_number(status) >= 0
        if more or not is_known:
            source.refuse(row.line, "expected one link, and then OPEN, CLOSED or a setting")
        status_of[position_of[link]] = status.upper()
    # A pump at the speed 0 is closed. A valve with the setting 0 need not be.
    return {
        position
        for position, status in status_of.items()
        if status == "CLOSED" or (as_number(status) == 0 and links[position].section != "VALVES")
    }


def _require(source: Source, row: _Row, declared: Collection[str]) -> None:
    if row.fields[0] not in declared:
        source.refuse(
            row.line, f"[{row.section}] names {excerpt(row.fields[0])}, which is not declared"
        )


def _number(source: Source, row: _Row, field: int) -> float:
    if math.isnan(number := as_number(row.fields[field])):
        source.refuse(row.line, f"expected a number, found {excerpt(row.fields[field])}")
    return number
