"""GeoJSON lines whose properties name their ends.

    {"type": "FeatureCollection", "features": [
      {"type": "Feature", "id": "L1", "properties": {"from": "a", "to": "b"},
       "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 0]]}}]}

The properties are the rows of a table, and the rule for tables reads them. The geometry only places
the vertices: lines that touch on the map need not be joined. A point that has the name of a vertex
gives it its attributes.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace
from itertools import chain

from aux3ecc.attributes import attributes_of, find_keys
from aux3ecc.formats.options import Options, Parsed
from aux3ecc.formats.readers.nodelink import read_records
from aux3ecc.formats.source import Json, Source
from aux3ecc.formats.tables.cells import as_cell
from aux3ecc.formats.tables.headers import named_pairs
from aux3ecc.support.text import counted, excerpt, option

Record = dict[str, Json]  # the properties of a feature, with its id
Point = tuple[float, float]
Feature = tuple[Record, list[Point]]  # with its one point, or the two ends of its line

ID_KEYS = ("id", "uid", "name", "osmid")  # the properties that may name a feature, best first


def read_geojson(source: Source, options: Options) -> Parsed:
    lines, points, n_others = _features(source)
    records = [record for record, _ in lines]
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    if options.source is None and not named_pairs(keys):
        source.refuse(
            None,
            f"no two properties of the lines name their ends, among {excerpt(', '.join(keys), 200)}"
            f"; say {option('source')} and {option('target')}, or add such properties",
        )
    if options.edge_names is None:
        options = options._replace(edge_names=_key_of_names(keys, records))
    parsed = read_records(source, options, records)

    name_of = {as_cell(name): name for name in parsed.graph.vertices.tolist()}
    ends = [keys[end] for end in parsed.ends]
    vertices = _places_on_lines(lines, ends, name_of)
    vertices |= _described_by_points(points, name_of)
    # The table's first note would speak of a header.
    notes = [f"the ends are the properties {ends[0]!r} and {ends[1]!r}", *parsed.notes[1:]]
    if n_others:
        notes.append(f"{counted(n_others, 'feature')} skipped for being neither line nor point")
    graph = replace(parsed.graph, attributes=attributes_of(vertices.items()))
    return parsed._replace(graph=graph, notes=notes)


def _features(source: Source) -> tuple[list[Feature], list[Feature], int]:
    """Return the lines, the points, and the number of other features."""
    document = source.json()
    lines, points, n_others = [], [], 0
    with source.refusing_damage("collection of GeoJSON features"):
        for feature in document["features"]:
            record = ({"id": feature["id"]} if "id" in feature else {}) | (
                feature["properties"] or {}
            )
            match feature["geometry"]:
                case {"type": "LineString", "coordinates": path}:
                    lines.append((record, _points(path[:1] + path[-1:])))
                case {"type": "MultiLineString", "coordinates": paths}:
                    path = list(chain(*paths))
                    lines.append((record, _points(path[:1] + path[-1:])))
                case None:  # A line may have no place, but a point would say nothing.
                    lines.append((record, []))
                case {"type": "Point", "coordinates": position}:
                    points.append((record, _points([position])))
                case _:
                    n_others += 1
    if not lines:
        source.refuse(None, "the file has no lines; give the one that has the edges")
    return lines, points, n_others


def _points(positions: list[Json]) -> list[Point]:
    return [(float(x), float(y)) for x, y, *_ in positions]


def _key_of_names(keys: list[str], records: list[Record]) -> str | None:
    """The first usual key under which each line has a name of its own."""
    for key in find_keys(keys, ID_KEYS):
        if len({as_cell(record.get(key)) for record in records} - {""}) == len(records):
            return key
    return None


def _places_on_lines(
    lines: list[Feature], ends: list[str], name_of: dict[str, Hashable]
) -> dict[Hashable, Record]:
    """Put each vertex where most of its lines end, since a line may be drawn from either end."""
    votes: defaultdict[str, Counter[Point]] = defaultdict(Counter)
    for record, points in lines:
        for end, own, other in zip(ends, points, points[::-1], strict=False):
            tally = votes[as_cell(record.get(end))]
            tally[own] += 3  # Its own end wins a tie, but not against one more line.
            tally[other] += 2
    place_of = {word: max(tally, key=tally.__getitem__) for word, tally in votes.items()}
    return {name: _place(place_of[word]) for word, name in name_of.items() if word in place_of}


def _described_by_points(
    points: list[Feature], name_of: dict[str, Hashable]
) -> dict[Hashable, Record]:
    """The attributes from the points, by the first usual key under which each vertex has one."""
    keys = {key for record, _ in points for key in record}
    for key in find_keys(keys, ID_KEYS):
        words = [as_cell(record.get(key)) for record, _ in points]
        if len(set(words)) == len(words) and name_of.keys() <= set(words):
            pairs = zip(words, points, strict=True)
            return {name_of[w]: record | _place(p) for w, (record, [p]) in pairs if w in name_of}
    return {}


def _place(point: Point) -> Record:
    return {"longitude": point[0], "latitude": point[1]}
