"""Lines along beams to straight walls, mitred where they meet."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import NoReturn

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from detailer.codes import parapets
from detailer.errors import InputError, Problem
from detailer.inputs.design import ParapetEntry
from detailer.layout.formwork.columns import lift_at
from detailer.layout.formwork.setting import Setting
from detailer.model.forces import ParapetForces
from detailer.model.geometry import Array, Point2, Solid, plan_frame, round_up, to_world
from detailer.model.members import Beam, Column, Corner, Parapet, Slab
from detailer.model.plan import grown, mapped, polygons, rectangle, unmapped

_STRAIGHT, _SHARPEST = math.radians(0.5), math.radians(135)
_ALONG = 0.9999  # cosine
_SHORTEST_RUN, _SHORTEST_STRETCH = 500, 150
_BESIDE = 300  # mm from a beam's side, within which its floor is looked for


@dataclass(frozen=True, eq=False)
class _Roof:
    """What one line stands on."""

    setting: Setting
    entry: ParapetEntry
    entry_source: str
    source: str  # of the line itself
    beams: list[Beam]
    columns: list[Polygon]
    floor: BaseGeometry

    def refuse(self, cause: str, fix: str) -> NoReturn:
        raise InputError(Problem(self.source, cause, fix))

    def place(self, start: Point2, end: Point2) -> str:
        return f"{self.setting.place(start)}–{self.setting.place(end)}"


@dataclass(frozen=True, eq=False)
class _Run:
    """From corner to corner of a line as given."""

    place: str
    frame: Array
    length: float
    beams: list[Beam]
    faces: tuple[float, float]  # right and left, of the concrete that all its beams share

    def floor_beside(self, floor: BaseGeometry, left: bool) -> float:
        face, way = self.faces[left], 1 if left else -1
        return (floor & rectangle(self.frame, 0, face, self.length, face + way * _BESIDE)).area


def set_out_parapets(
    setting: Setting, columns: list[Column], beams: list[Beam], slabs: list[Slab]
) -> list[Parapet]:
    walls: list[Parapet] = []
    for index, entry in enumerate(setting.design.parapets):
        top, source = setting.levels[entry.level], f"parapets[{index}]"
        deck = [beam for beam in beams if beam.top == top]
        heads = [lift.plan for column in columns if (lift := lift_at(column, top))]
        floor = shapely.union_all([panel.plan for slab in slabs if slab.top == top for panel in slab.panels])
        for number, line in enumerate(entry.lines):
            roof = _Roof(setting, entry, source, f"{source}.lines[{number}]", deck, heads, floor)
            walls += _walls(roof, [setting.design.point(point) for point in line])
    _check_ends(setting)
    return _without_overlaps(walls, columns)


def _cover(roof: _Roof) -> float:
    entry, rules = roof.entry, roof.setting.rules
    bars = entry.upright.diameter, entry.horizontal.diameter
    cover = roof.setting.design.structure.cover.parapet or round_up(parapets.cover(max(bars), rules), 5)
    if entry.thickness < (least := parapets.least_thickness(cover, *bars, rules)):
        cause = (
            f"{entry.thickness:g} mm is too thin for Ø{bars[0]} upright and Ø{bars[1]} horizontal bars "
            f"on both faces, under {cover:g} mm of cover"
        )
        fix = f"Give at least {least:g} mm, thinner bars, or less under structure.cover.parapet"
        raise InputError(Problem(f"{roof.entry_source}.thickness", cause, fix))
    return cover


def _turn(before: Point2, at: Point2, after: Point2) -> float:
    into, out = (math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in ((before, at), (at, after)))
    return round(math.remainder(out - into, math.tau), 9)


def _turns(points: list[Point2]) -> list[float | None]:
    """At each point; None at the ends of an open line."""
    inner = [_turn(*points[index : index + 3]) for index in range(len(points) - 2)]
    closing = _turn(points[-2], points[0], points[1]) if points[0] == points[-1] else None
    return [closing, *inner, closing]


def _corners_only(roof: _Roof, points: list[Point2]) -> list[Point2]:
    for start, end in pairwise(points):
        if math.dist(start, end) < 1:
            roof.refuse(f"{roof.setting.place(start)} is given twice in a row", "Give it once")
    turns = _turns(points)
    for point, turn in zip(points, turns, strict=True):
        if abs(turn or 0) > _SHARPEST:
            cause = f"the line turns by over {math.degrees(_SHARPEST):.0f}° at {roof.setting.place(point)}"
            roof.refuse(cause, "List its points in order, or end it short of so sharp a corner")
    kept = [point for point, turn in zip(points, turns, strict=True) if turn is None or abs(turn) > _STRAIGHT]
    return [*kept, kept[0]] if turns[0] is not None and kept[0] != kept[-1] else kept


def _run(roof: _Roof, start: Point2, end: Point2) -> _Run:
    top, place = roof.setting.levels[roof.entry.level], roof.place(start, end)
    frame = plan_frame((*start, top), math.atan2(end[1] - start[1], end[0] - start[0]))
    length, beams, faces = math.dist(start, end), [], []
    for beam in (own for own in roof.beams if abs(own.frame[:2, 0] @ frame[:2, 0]) > _ALONG):
        first, right, last, left = unmapped(beam.plan, frame).bounds
        if min(last, length) - max(first, 0) > beam.b and right - beam.b < 0 < left + beam.b:
            beams.append(beam)
            faces.append((right, left))
    if not beams:
        roof.refuse(f"no beam at {roof.entry.level} lies under {place}", "Follow the lines of beams")
    shared = max(own[0] for own in faces), min(own[1] for own in faces)
    if (width := shared[1] - shared[0]) < roof.entry.thickness - 0.01:
        cause = f"under {place} the beams give {max(width, 0):.0f} mm for a wall of {roof.entry.thickness:g}"
        roof.refuse(cause, "Use a thinner wall, or wider beams that are in line")
    return _Run(place, frame, length, beams, (round(shared[0], 3), round(shared[1], 3)))


def _floor_is_left(roof: _Roof, points: list[Point2], runs: list[_Run]) -> bool:
    right, left = (sum(run.floor_beside(roof.floor, side) for run in runs) for side in (False, True))
    if abs(left - right) > 0.1 * max(left, right):
        return left > right
    if points[0] == points[-1]:
        return bool(shapely.LinearRing(points).is_ccw)
    if roof.entry.flush in ("outer", "inner"):
        cause = (
            f"the beam under {runs[0].place} has no outer face, as it has a floor on both sides or neither"
        )
        roof.refuse(cause, 'Set "flush" to "left", "right" or "centre"')
    return True


def _walls(roof: _Roof, given: list[Point2]) -> Iterator[Parapet]:
    entry, cover, points = roof.entry, _cover(roof), _corners_only(roof, given)
    runs = [_run(roof, *ends) for ends in pairwise(points)]
    share = {"outer": 0, "right": 0, "centre": 0.5, "inner": 1, "left": 1}[entry.flush]
    if not _floor_is_left(roof, points, runs):
        points.reverse()
        runs = [_run(roof, *ends) for ends in pairwise(points)]
        share = 1 - share if entry.flush in ("left", "right") else share
    half, turns, count = entry.thickness / 2, _turns(points), len(runs)
    offsets = [(1 - share) * (run.faces[0] + half) + share * (run.faces[1] - half) for run in runs]
    keys = [f"parapet {entry.level} {run.place}" for run in runs]
    for index, run in enumerate(runs):
        corners, ends, mitres = list[Corner | None](), [0, run.length], [0.0, 0.0]
        for end, way in enumerate((-1, 1)):
            turn, other = turns[index + end], (index + way) % count
            corners.append(None if turn is None else Corner(keys[other], turn))
            if turn is not None:
                ends[end] += way * (offsets[index] * math.cos(turn) - offsets[other]) / math.sin(turn)
                mitres[end] = half * math.tan(turn / 2)
        frame, length = run.frame.copy(), round(ends[1] - ends[0], 6)
        frame[:3, 3] = to_world(run.frame, (ends[0], offsets[index], 0))
        if length - abs(mitres[0]) - abs(mitres[1]) < _SHORTEST_RUN:
            roof.refuse(
                f"the wall {run.place} is under {_SHORTEST_RUN} mm long", "Lengthen it, or leave it out"
            )
        outline = [
            (-mitres[0], -half),
            (length + mitres[1], -half),
            (length - mitres[1], half),
            (mitres[0], half),
        ]
        (plan,) = polygons(mapped(Polygon(outline), frame))
        yield Parapet(
            key=keys[index],
            name=entry.name,
            place=run.place,
            level=entry.level,
            source=roof.entry_source,
            frame=frame,
            cover=cover,
            solids=(Solid.upright(plan, frame[2, 3], frame[2, 3] + entry.height),),
            thickness=entry.thickness,
            height=entry.height,
            length=length,
            plan=plan,
            beams=tuple(beam.key for beam in run.beams),
            stretches=_stretches(roof, run, frame, length),
            corners=(corners[0], corners[1]),
            upright=entry.upright,
            horizontal=entry.horizontal,
            forces=ParapetForces(**dict(entry.forces)) if entry.forces else None,
        )


def _stretches(roof: _Roof, run: _Run, frame: Array, length: float) -> tuple[tuple[float, float], ...]:
    half = roof.entry.thickness / 2
    joints = [*roof.columns, *(beam.plan for beam in roof.beams if beam not in run.beams)]
    strip = rectangle(frame, 0, 0.1 - half, length, half - 0.1)
    joints = [own for own in joints if own.intersects(strip)]
    held = grown(shapely.union_all([*joints, *(beam.plan for beam in run.beams)]), 1)
    if (loose := LineString(to_world(frame, [(0, 0, 0), (length, 0, 0)])[:, :2]) - held).length > 1:
        x, y = shapely.get_coordinates(loose.interpolate(0.5, normalized=True))[0]
        cause = f"no beam at {roof.entry.level} lies under {run.place} at ({x:.0f}, {y:.0f})"
        roof.refuse(cause, "End the line where the beam ends, or add a beam")
    reached, clear = 0.0, []
    taken = sorted(unmapped(part, frame).bounds[::2] for own in joints for part in polygons(own & strip))
    for start, end in [*taken, (length, length)]:
        if start - reached >= _SHORTEST_STRETCH:
            clear.append((round(reached, 2), round(start, 2)))
        reached = max(reached, end)
    return tuple(clear)


def _check_ends(setting: Setting) -> None:
    """Two lines that end at one point would leave a corner with no bars."""
    ends: dict[tuple[str, Point2], str] = {}
    for index, entry in enumerate(setting.design.parapets):
        for number, line in enumerate(entry.lines):
            source = f"parapets[{index}].lines[{number}]"
            first, last = (setting.design.point(line[end]) for end in (0, -1))
            for point in (first, last) if first != last else ():
                if (other := ends.setdefault((entry.level, point), source)) != source:
                    cause = f"it ends at {setting.place(point)}, and so does {other}"
                    raise InputError(
                        Problem(source, cause, "Make them one line, or leave a joint between them")
                    )


def _without_overlaps(walls: list[Parapet], columns: list[Column]) -> list[Parapet]:
    """Where two courtyards touch at a point, the first corner keeps the little concrete that they share."""
    for wall in walls:
        for column, lift in ((own, lift) for own in columns for lift in own.lifts):
            if lift.bottom < wall.top and lift.top > wall.foot and (lift.plan & wall.plan).area > 1:
                cause = f"the wall {wall.place} runs through the column {column.place}"
                raise InputError(Problem(wall.source, cause, "End its line at the column's face"))
    for first, second in combinations(range(len(walls)), 2):
        kept, wall = walls[first], walls[second]
        if kept.foot < wall.top and wall.foot < kept.top and (shared := (kept.plan & wall.plan).area) > 1:
            if shared > wall.thickness**2 / 2:
                cause = f"the walls {wall.place} and {kept.place} lie in each other"
                raise InputError(Problem(wall.source, cause, "End one at the other's face, or remove it"))
            plan = max(polygons(wall.plan - kept.plan), key=lambda part: part.area)
            walls[second] = replace(wall, plan=plan, solids=(Solid.upright(plan, wall.foot, wall.top),))
    return walls
