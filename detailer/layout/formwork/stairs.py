"""Stair entries to flights, half landings and the lines of their landing beams."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from shapely import Point, Polygon, box

from detailer.errors import InputError, Problem
from detailer.inputs.design import StairEntry
from detailer.layout.formwork.columns import lift_at
from detailer.layout.formwork.lines import Line
from detailer.layout.formwork.setting import Setting
from detailer.model.forces import FlightForces
from detailer.model.geometry import Array, Point2, Solid, Z, frame, plan_frame, to_world
from detailer.model.members import Beam, Column, Slab, Stair
from detailer.model.plan import grown, polygons, rectangle, unmapped

_HEADINGS = {"+x": 0, "+y": 90, "-x": 180, "-y": 270}
_SHORTEST_LANDING = 600  # mm; bars from the flights need that much to cross and anchor


@dataclass(frozen=True, eq=False)
class Storey:
    """One storey of a stair entry, before its beams are known."""

    entry: StairEntry
    source: str
    foot: str
    head: str
    bottom: float
    top: float
    place: str
    bay: Array  # x the way up from the near axis, y from the middle of the bay, z from the foot
    length: float
    breadth: float

    def corner(self, station: float, side: int) -> Point2:
        x, y, _ = to_world(self.bay, (station, side * self.breadth / 2, 0))
        return round(float(x), 4), round(float(y), 4)

    @property
    def landing_key(self) -> str:
        return f"landing beam {self.foot} {self.place}"

    def problem(self, key: str, cause: str, fix: str) -> InputError:
        return InputError(Problem(f"{self.source}.{key}", f"from {self.foot} to {self.head} {cause}", fix))


def stair_storeys(setting: Setting) -> Iterator[Storey]:
    for index, entry in enumerate(setting.design.stairs):
        first, second = (np.array(setting.design.point(point)) for point in entry.bay)
        bay = plan_frame((*(first + second) / 2, 0), math.radians(_HEADINGS[entry.up]))
        length, breadth = np.abs((second - first) @ bay[:2, :2])
        place = "–".join(
            setting.place((x, y)) for x, y in (np.minimum(first, second), np.maximum(first, second))
        )
        for foot, head in setting.storeys(entry.start, entry.to):
            bottom, top = setting.levels[foot], setting.levels[head]
            placed = frame(to_world(bay, (-length / 2, 0, bottom)), bay[:3, 0], bay[:3, 1])
            yield Storey(entry, f"stairs[{index}]", foot, head, bottom, top, place, placed, length, breadth)


def landing_line(storey: Storey, columns: list[Column], setting: Setting) -> Line:
    points = sorted(storey.corner(storey.length, side) for side in (-1, 1))
    height = (storey.bottom + storey.top) / 2
    for point in points:
        if not any((lift := lift_at(c, height)) and lift.plan.distance(Point(point)) < 1 for c in columns):
            cause = f"there is no column at {setting.place(point)} to carry the landing beam"
            raise storey.problem("bay", cause, "Add the column, or choose another bay or direction")
    source = f"{storey.source}.landing_beam"
    place = "–".join(map(setting.place, points))
    entry = storey.entry.landing_beam
    return Line(
        entry, entry.name, source, source, storey.foot, height, 0, points, storey.landing_key, place, True
    )


def set_out_stair(
    storey: Storey, columns: list[Column], beams: list[Beam], slabs: list[Slab], setting: Setting
) -> Stair:
    entry = storey.entry
    head_beam, start = _near_beam(storey, storey.top, beams)
    on_foundation = storey.foot == next(iter(setting.levels))
    foot_beam, foot_face = (None, start) if on_foundation else _near_beam(storey, storey.bottom, beams)
    if foot_face > start + 1:
        cause = (
            f"the near beam's face is {foot_face - start:.0f} mm further into the bay at the foot than at "
            "the head"
        )
        raise storey.problem("bay", cause, "Give both beams one width and offset")
    rise = (storey.top - storey.bottom) / 2
    risers = math.ceil(rise / entry.max_riser - 1e-9)
    stair = Stair(
        key=f"stair {storey.foot} {storey.place}",
        name=entry.name,
        place=storey.place,
        level=storey.foot,
        source=storey.source,
        frame=frame(to_world(storey.bay, (start, 0, 0)), storey.bay[:3, 0], storey.bay[:3, 1]),
        cover=setting.cover("stair", entry.waist, (entry.bottom.diameter, entry.top.diameter)),
        solids=(),
        head=storey.head,
        risers=risers,
        riser=rise / risers,
        going=entry.going,
        width=entry.width,
        well=entry.well,
        waist=entry.waist,
        length=storey.length - entry.landing_beam.section.b / 2 - start,
        foot_beam=foot_beam.key if foot_beam else None,
        head_beam=head_beam.key,
        landing_beam=storey.landing_key,
        bottom=entry.bottom,
        top=entry.top,
        distribution=entry.distribution,
        forces=FlightForces(**dict(entry.forces)) if entry.forces else None,
    )
    _check_fit(stair, storey, columns, beams, slabs)
    return replace(stair, solids=_solids(stair, start - foot_face))


def soffit_drop(stair: Stair) -> float:
    """How far a flight's soffit lies below the inner corners of its steps."""
    return stair.waist * math.hypot(stair.riser, stair.going) / stair.going


def _near_beam(storey: Storey, height: float, beams: list[Beam]) -> tuple[Beam, float]:
    """The beam across the near end of the bay, and the station of its face."""
    half = storey.entry.width + storey.entry.well / 2
    for beam in beams:
        if beam.top == height and abs(beam.frame[:3, 0] @ storey.bay[:3, 0]) < 1e-6:
            back, right, face, left = unmapped(beam.plan, storey.bay).bounds
            if back - beam.b <= 0 <= face + beam.b and right <= -half and left >= half:
                return beam, face
    level = storey.foot if height == storey.bottom else storey.head
    raise storey.problem(
        "bay",
        f"no beam at {level} crosses the end of the bay where the flights meet the floor",
        "Add that beam, or change 'up'",
    )


def _check_fit(
    stair: Stair, storey: Storey, columns: list[Column], beams: list[Beam], slabs: list[Slab]
) -> None:
    past_last_riser = stair.going + (soffit_drop(stair) - stair.waist) * stair.going / stair.riser
    needed = stair.run + max(_SHORTEST_LANDING, past_last_riser + 100)
    if stair.risers < 3:
        raise storey.problem(
            "max_riser", "a flight would have fewer than three risers", "Lower it, or leave that storey out"
        )
    if needed > stair.length:
        cause = (
            f"{stair.risers} risers and a landing need {needed:.0f} mm, and the bay has "
            f"{stair.length:.0f} mm between its beams"
        )
        raise storey.problem("going", cause, "Shorten the going, raise max_riser, or use a longer bay")
    layers = stair.bottom.diameter + stair.top.diameter + 2 * stair.distribution.diameter
    if 2 * stair.cover + layers + 20 > stair.waist or stair.waist > storey.entry.landing_beam.section.h:
        cause = (
            f"the waist must be at least {2 * stair.cover + layers + 20:g} mm for its bars, and no deeper "
            "than the landing beam"
        )
        raise storey.problem("waist", cause, "Change the waist, the bars or the landing beam")
    half = stair.width + stair.well / 2
    plan = grown(rectangle(stair.frame, 0, -half, stair.length, half), -1)
    flights = grown(rectangle(stair.frame, 0, -half, stair.run, half), -1)
    blockers = [(c, lift.plan) for c in columns if (lift := lift_at(c, storey.top))]
    for column, section in blockers:
        if section.intersects(plan):
            cause = f"the flights and the well, {2 * half:g} mm wide, run into the column at {column.place}"
            raise storey.problem("width", cause, "Narrow the flights or the well")
    for beam in beams:
        if storey.bottom <= beam.top <= storey.top and beam.plan.intersects(flights):
            raise storey.problem(
                "width",
                f"the flights run into the beam {beam.place} at {beam.level}",
                "Narrow the flights, or move the beam",
            )
    for slab in slabs:
        if slab.level == storey.head and any(panel.plan.intersects(flights) for panel in slab.panels):
            raise storey.problem(
                "bay", f"the slab at {slab.level} closes the bay", f"Add the bay to {slab.source}.openings"
            )
        first_steps = grown(rectangle(stair.frame, 0, -half, stair.going, -stair.well / 2), -1)
        if slab.level == storey.foot and any(panel.plan.intersects(first_steps) for panel in slab.panels):
            cause = (
                f"the first flight would start on the slab at {slab.level}, and only a beam or the "
                "foundation can anchor it"
            )
            raise storey.problem("bay", cause, f"Add the bay to {slab.source}.openings")


def _solids(stair: Stair, setback: float) -> tuple[Solid, ...]:
    """`setback` is how far behind the first riser the face of the foot beam lies."""
    slope, drop, run, rise = stair.riser / stair.going, soffit_drop(stair), stair.run, stair.rise
    steps = [(i * stair.going, (i + up) * stair.riser) for i in range(stair.risers) for up in (0, 1)][:-1]
    under_landing = rise - stair.waist
    kink = (under_landing + drop) / slope
    rising = Polygon(
        [
            (-setback, -drop - setback * slope),
            (-setback, 0),
            *steps,
            (run, rise),
            (kink, rise),
            (kink, under_landing),
        ]
    )
    rising = polygons(rising.buffer(0).difference(box(run, under_landing, stair.length, rise + 1)))[0]
    if stair.foot_beam is None:
        rising = polygons(rising.intersection(box(0, 0, stair.length, rise)))[0]
    knee = run - (drop - stair.waist) / slope
    treads = [(run - x, rise + z) for x, z in steps]
    returning = Polygon(
        [*treads, (0, rise + run * slope - drop), (knee, under_landing), (run, under_landing)]
    )
    half, base = stair.width + stair.well / 2, float(stair.frame[2, 3])
    flights = (
        Solid(
            polygons(profile.simplify(1e-3))[0],
            frame(to_world(stair.frame, (0, left, 0)), stair.frame[:3, 0], Z),
            stair.width,
        )
        for profile, left in ((rising, -stair.well / 2), (returning, half))
    )
    landing = rectangle(stair.frame, run, -half, stair.length, half)
    return *flights, Solid.upright(landing, base + under_landing, base + rise)
