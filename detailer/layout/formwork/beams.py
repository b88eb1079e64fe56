"""Beam lines to beams with supports, spans and concrete."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import shapely
from shapely import Polygon

from detailer.errors import InputError, Problem
from detailer.layout.formwork.columns import lift_at
from detailer.layout.formwork.lines import Line, Node, find_bearings
from detailer.layout.formwork.setting import Setting
from detailer.model.geometry import Solid
from detailer.model.members import Beam, Bearing, Carried, Column, Span, Support
from detailer.model.plan import FAR, chords, polygons, rectangle, unmapped

_SHORTEST_SPAN = 100  # mm clear


def floor_lines(setting: Setting) -> Iterator[Line]:
    for index, entry in enumerate(setting.design.beams):
        for level in entry.levels:
            for number, given in enumerate(entry.lines):
                points = [setting.design.point(point) for point in given]
                place = f"{setting.place(points[0])}–{setting.place(points[-1])}"
                yield Line(
                    entry=entry,
                    name=entry.name,
                    source=f"beams[{index}].lines[{number}]",
                    entry_source=f"beams[{index}]",
                    level=level,
                    top=setting.levels[level],
                    offset=entry.offset,
                    points=points,
                    key=f"beam {level} {place}" + (f" {entry.offset:+g}" if entry.offset else ""),
                    place=place,
                )


def set_out_beams(lines: list[Line], columns: list[Column], setting: Setting) -> list[Beam]:
    decks: dict[float, list[Line]] = defaultdict(list)
    for line in lines:
        decks[line.top].append(line)
    beams = []
    for top, deck in sorted(decks.items()):
        find_bearings(deck, columns, setting)
        whole = [_beam(line, deck, setting) for line in deck]
        cut = _without_overlaps(whole, [lift.plan for c in columns if (lift := lift_at(c, top))], deck)
        beams += sorted(cut, key=_position)
    return beams


def _position(beam: Beam) -> tuple[bool, float, float]:
    """Beams along x first. So moving a beam to an entry of its own changes no other beam."""
    (x, y), (along_x, along_y) = beam.plan.centroid.coords[0], abs(beam.frame[:2, 0])
    return (True, round(x), round(y)) if along_y > along_x + 1e-6 else (False, round(y), round(x))


def _beam(line: Line, deck: list[Line], setting: Setting) -> Beam:
    plan = _plan(line, deck)
    supports = tuple(_support(line, node, plan, setting) for node in line.nodes)
    spans = tuple(
        Span(left.end, right.start, asked.bottom, asked.stirrups, asked.legs, asked.forces)
        for left, right, asked in zip(supports, supports[1:], line.spans, strict=False)
    )
    for span, left, right in zip(spans, supports, supports[1:], strict=False):
        if span.clear < _SHORTEST_SPAN:
            cause = (
                f"the beam {line.place} has a clear span of {span.clear:.0f} mm from {left.place} to "
                f"{right.place}"
            )
            raise InputError(
                Problem(line.source, cause, f"Leave {_SHORTEST_SPAN} mm or more, or drop one point")
            )
    asked = [support.top for support in supports] + [span.bottom for span in spans]
    diameters = tuple(diameter for bars in asked for diameter in bars.diameters)
    links = {link.diameter for span in spans for link in (span.stirrups.critical, span.stirrups.other)}
    return Beam(
        key=line.key,
        name=line.name,
        place=line.place,
        level=line.level,
        source=line.entry_source,
        frame=line.frame,
        cover=max(setting.cover("beam", line.b, diameters, link) for link in links),
        solids=(),
        b=line.b,
        h=line.entry.section.h,
        plan=plan,
        supports=supports,
        spans=spans,
        carried=tuple(sorted(_carried(line, deck), key=lambda carried: carried.start)),
        landing=line.landing,
    )


def _faces(line: Line, other: Line) -> tuple[float, float]:
    return chords(other.strip(-FAR / 2, FAR / 2), line.frame[:3, 3], line.frame[:3, 0])[0]


def _carried(line: Line, deck: list[Line]) -> Iterator[Carried]:
    for other in deck:
        if any(node.carrier is line for node in other.nodes):
            yield Carried(other.key, *_faces(line, other))


def _support(line: Line, node: Node, plan: Polygon, setting: Setting) -> Support:
    place = setting.place(node.point)
    origin, heading = line.frame[:3, 3], line.frame[:3, 0]
    if node.column:
        column, section = node.column
        return Support(
            Bearing.COLUMN, column.key, place, node.station, *chords(section, origin, heading)[0], node.top
        )
    if node.carrier:
        return Support(
            Bearing.BEAM, node.carrier.key, place, node.station, *_faces(line, node.carrier), node.top
        )
    tip = chords(plan, origin, heading)[0][0 if node is line.nodes[0] else 1]
    return Support(Bearing.FREE, None, place, node.station, tip, tip, node.top)


def _plan(line: Line, deck: list[Line]) -> Polygon:
    plan = line.strip(-FAR / 4, FAR / 4)
    for node, sense in ((line.nodes[0], -1), (line.nodes[-1], 1)):
        plan = polygons(plan.intersection(_behind_end(line, node, sense, deck)))[0]
    # Not set_precision: its grid stays on the polygon, but does not go with it to another process.
    return shapely.transform(plan, lambda xy: xy.round(4) + 0.0)


def _behind_end(line: Line, node: Node, sense: int, deck: list[Line]) -> Polygon:
    """The half of the plan in which the beam's concrete lies, seen from one end."""
    station = node.station
    if node.column:
        section = unmapped(node.column[1], line.frame)
        low, right, high, left = section.bounds
        inside = chords(section, (0, 0), (1, 0))[0]
        sticks_out = max(line.b / 2 - left, right + line.b / 2) > 1
        station = (high if sense > 0 else low) if sticks_out else sum(inside) / 2
    else:
        resting = (
            o
            for o in deck
            if any(
                n.carrier is line
                and line.ends_at(n.point)
                and abs(line.local(n.point)[0] - station) <= line.b
                for n in o.nodes
            )
        )
        if other := node.carrier or next(resting, None):
            side = 1 if sense * (line.frame[:3, 0] @ other.frame[:3, 1]) > 0 else -1
            return rectangle(other.frame, -FAR, -side * FAR, FAR, side * other.b / 2)
    return rectangle(line.frame, -sense * FAR, -FAR, station, FAR)


def _without_overlaps(beams: list[Beam], columns: list[Polygon], deck: list[Line]) -> list[Beam]:
    """Columns keep the concrete that they share with beams, and deeper beams that shared with shallower."""
    all_columns = shapely.union_all(columns)
    order = sorted(range(len(beams)), key=lambda i: (-beams[i].h, not beams[i].seismic, i))
    cut = {}
    for rank, index in enumerate(order):
        beam = beams[index]
        plan = beam.plan.difference(all_columns)
        for earlier in order[:rank]:
            other = beams[earlier]
            if not other.plan.intersects(plan):
                continue
            if (
                not deck[index].crosses(deck[earlier])
                and other.plan.intersection(plan).area > 8 * beam.b * other.b
            ):
                cause = f"at {beam.level} the beams {beam.place} and {other.place} lie in each other"
                raise InputError(
                    Problem(deck[index].source, cause, f"Move or remove it, or {deck[earlier].source}")
                )
            plan = plan.difference(other.plan)
        cut[index] = tuple(Solid.upright(part, beam.top - beam.h, beam.top) for part in polygons(plan))
    return [replace(beam, solids=cut[index]) for index, beam in enumerate(beams)]
