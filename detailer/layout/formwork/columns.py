"""Column entries to stacks of lifts."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import shapely

from detailer.errors import InputError, Problem
from detailer.inputs.design import ColumnEntry, Ties
from detailer.inputs.forces import LiftForcesEntry
from detailer.layout.formwork.setting import Setting, links_of
from detailer.model.forces import Buckling, LiftForces
from detailer.model.geometry import Point2, Solid, plan_frame
from detailer.model.members import Beam, Column, Joint, Lift, Slab
from detailer.model.plan import rectangle

_SEGMENTS_PER_QUARTER = 16


def set_out_columns(setting: Setting) -> list[Column]:
    """Without joints: `with_joints` adds them once the beams are known."""
    stacks: dict[Point2, list[tuple[str, Lift]]] = defaultdict(list)
    for index, entry in enumerate(setting.design.columns):
        for point in entry.at:
            x, y = setting.design.point(point)
            for foot, head in setting.storeys(entry.start, entry.to):
                lift = _lift(entry, f"columns[{index}]", (x, y), foot, head, setting)
                stacks[round(x, 1), round(y, 1)].append((entry.name, lift))
    columns = [_stack(centre, lifts, setting) for centre, lifts in stacks.items()]
    if problems := [*(p for column in columns for p in _breaks(column, setting)), *_overlaps(columns)]:
        raise InputError(*problems)
    return columns


def lift_at(column: Column, height: float) -> Lift | None:
    """The lift that holds a beam whose top is at `height`."""
    return next((lift for lift in column.lifts if lift.bottom < height <= lift.top), None)


def with_joints(columns: list[Column], beams: list[Beam], slabs: list[Slab]) -> list[Column]:
    meeting: dict[str | None, dict[float, list[Beam]]] = defaultdict(lambda: defaultdict(list))
    for beam in beams:
        for support in beam.supports:
            meeting[support.on][beam.top].append(beam)
    return [
        replace(column, lifts=tuple(_jointed(lift, meeting[column.key], slabs) for lift in column.lifts))
        for column in columns
    ]


def _jointed(lift: Lift, meeting: dict[float, list[Beam]], slabs: list[Slab]) -> Lift:
    joints = [
        Joint(top - max(beam.h for beam in beams), top, tuple(beam.key for beam in beams))
        for top, beams in sorted(meeting.items())
        if lift.bottom < top <= lift.top
    ]
    if lift.top not in meeting:
        touching = (
            slab
            for slab in slabs
            if slab.top == lift.top and any(panel.plan.distance(lift.plan) < 1 for panel in slab.panels)
        )
        joints += [Joint(slab.top - slab.thickness, slab.top, ()) for slab in touching][:1]
    return replace(lift, joints=tuple(joints))


def _lift(entry: ColumnEntry, source: str, centre: Point2, foot: str, head: str, setting: Setting) -> Lift:
    section = entry.section
    angle = math.radians(section.rotation + entry.rotation)
    b, h = section.d or section.b or 0, section.d or section.h or 0
    if section.d:
        plan = shapely.Point(centre).buffer(b / 2, quad_segs=_SEGMENTS_PER_QUARTER)
    else:
        plan = rectangle(plan_frame((*centre, 0), angle), -b / 2, -h / 2, b / 2, h / 2)
    return Lift(
        foot=foot,
        head=head,
        bottom=setting.levels[foot],
        top=setting.levels[head],
        b=b,
        h=h,
        circular=bool(section.d),
        angle=angle,
        plan=plan,
        joints=(),
        bars=entry.bars,
        ties=links_of(entry.ties),
        inner=entry.ties.inner if isinstance(entry.ties, Ties) else None,
        source=source,
        forces=_forces(entry.forces) if entry.forces else None,
        spiral=entry.spiral,
    )


def _forces(entry: LiftForcesEntry) -> LiftForces:
    buckling = Buckling(**dict(entry.buckling)) if entry.buckling else None
    return replace(LiftForces(**dict(entry)), buckling=buckling)


def _stack(centre: Point2, named: list[tuple[str, Lift]], setting: Setting) -> Column:
    names, lifts = zip(*sorted(named, key=lambda pair: pair[1].bottom), strict=True)
    place = setting.place(centre)
    covers = (
        setting.cover("column", min(lift.b, lift.h), lift.bars.diameters, link.diameter)
        for lift in lifts
        for link in (lift.ties.critical, lift.ties.other)
    )
    return Column(
        key=f"column {place}",
        name=names[0],
        place=place,
        level=lifts[0].foot,
        source=lifts[0].source,
        frame=plan_frame((*centre, 0), lifts[0].angle),
        cover=max(covers),
        solids=tuple(Solid.upright(lift.plan, lift.bottom, lift.top) for lift in lifts),
        lifts=lifts,
    )


def _breaks(column: Column, setting: Setting) -> Iterator[Problem]:
    reached, source = next(iter(setting.levels)), ""
    for lift in column.lifts:
        if lift.bottom < setting.levels[reached]:
            cause = (
                f"the column at {column.place} is given twice between {lift.foot} and {lift.head}, also "
                f"by {source}"
            )
            yield Problem(f"{lift.source}.at", cause, "Take the point out of one entry")
        elif lift.foot != reached:
            cause = f"the column at {column.place} starts at {lift.foot} with no column under it"
            fix = f"Carry it down to {reached}: columns that stand on a beam or a slab are not detailed"
            yield Problem(f"{lift.source}.from", cause, fix)
        reached, source = lift.head, lift.source


def _overlaps(columns: list[Column]) -> Iterator[Problem]:
    plans = [shapely.union_all([lift.plan for lift in column.lifts]) for column in columns]
    if not plans:
        return
    for i, j in shapely.STRtree(plans).query(plans, predicate="intersects").T:
        if i < j and plans[i].intersection(plans[j]).area > 1:
            cause = f"the columns at {columns[i].place} and {columns[j].place} overlap"
            yield Problem(f"{columns[j].source}.at", cause, "Move one, or give one column for both")
