"""A section for each arrangement of a column's bars and ties."""

import math
from collections import Counter
from functools import partial

import numpy as np

from detailer.drawing.annotation import title
from detailer.drawing.cages.details import DETAIL_SCALE, Section, fine_chain
from detailer.drawing.cages.runs import Cage
from detailer.drawing.columns.marks import Tag, bar_tags, mark_round
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.geometry import Array, plan_frame
from detailer.model.members import Column, Lift
from detailer.model.shape import Shape

_SHARES = 0.6, 0.7, 0.5, 0.8, 0.4, 0.3, 0.2, 0.1  # of a lift's clear height, where to look for no laps


def _lift_at(column: Column, height: float) -> Lift:
    return next((lift for lift in column.lifts if height <= lift.top), column.lifts[-1])


def lift_plane(lift: Lift, height: float) -> Plane:
    """Looking down, square to the lift."""
    centre = lift.plan.centroid
    return Plane(plan_frame((centre.x, centre.y, height), lift.angle))


def section_at(column: Column, cage: Cage, height: float) -> Section:
    return Section(cage, height, lift_plane(_lift_at(column, height), height))


def choose_sections(column: Column, cage: Cage) -> tuple[dict[str, Section], dict[float, str]]:
    """The sections to draw by name, and the name at each height that is marked.

    Every lift is cut clear of its laps. So is the first lap of each kind, and in each zone the first
    tie of another shape.
    """
    chosen = [section_at(column, cage, _clear_height(lift, cage)) for lift in column.lifts]
    heights = dict.fromkeys(round((lap.start + lap.end) / 2) for lap in cage.laps)
    made_up = list(map(_make_up, chosen))
    for section in (section_at(column, cage, height) for height in heights):
        if (own := _make_up(section)) not in made_up:
            chosen.append(section)
            made_up.append(own)
    shown = {tie.shape for section in chosen for tie in section.ties}
    for zone in (zone for zone in cage.zones if zone.start > column.lifts[0].bottom):
        if tie := next((tie for tie in (*zone.hoops, *zone.inner) if tie.shape not in shown), None):
            chosen.append(section_at(column, cage, tie.station))
            shown |= {other.shape for other in (*zone.hoops, *zone.inner)}
    sections: dict[str, Section] = {}
    cuts = {}
    for section in sorted(chosen, key=lambda section: section.station):
        alike = (name for name, other in sections.items() if _alike(column, section, other))
        name = next(alike, str(len(sections) + 1))
        sections.setdefault(name, section)
        cuts[section.station] = name
    return sections, cuts


def _alike(column: Column, one: Section, other: Section) -> bool:
    lifts = [_lift_at(column, section.station) for section in (one, other)]
    if len({(lift.b, lift.h, lift.angle) for lift in lifts}) > 1:
        return False
    pairs = one.counterparts(other)
    return pairs is not None and all(run.first.shape == twin.first.shape for run, twin in pairs.items())


def _clear_height(lift: Lift, cage: Cage) -> float:
    head = lift.joints[-1].bottom if lift.joints else lift.top
    heights = [lift.bottom + share * (head - lift.bottom) for share in _SHARES]
    clear = [z for z in heights if not any(joint.bottom - 200 < z < joint.top + 200 for joint in lift.joints)]
    return min(clear or heights, key=lambda z: sum(len(run.bars) for run in cage.runs_at(z)))


def _make_up(section: Section) -> object:
    """Its bars by diameter and its ties, whatever the bars' marks."""
    diameters = Counter(run.first.shape.diameter for run, dots in section.dots.items() for _ in dots)
    return diameters, {tie.shape for tie in section.ties}


def draw_outline(view: View, lift: Lift, layer: Layer) -> None:
    x, y = lift.b / 2, lift.h / 2
    if lift.circular:
        view.circle((0, 0), x, layer)
    else:
        view.line([(-x, -y), (x, -y), (x, y), (-x, y)], layer, closed=True)


def draw_section(style: Style, column: Column, section: Section, name: str) -> View:
    view = View(style, DETAIL_SCALE)
    lift = _lift_at(column, section.station)
    draw_outline(view, lift, Layer.CUT)
    section.draw_steel(view)
    _dimension(view, lift, section, _mark(view, lift, section))
    further = "" if lift.circular else _turn(style, "turned_further", lift.angle - _stated_angle(column))
    title(view, f"{name}–{name}", [further], width=50)
    return view


def turn_line(style: Style, column: Column) -> str:
    """Of the whole column. Sections go on from it, as columns of one name may be turned differently."""
    return _turn(style, "turned", _stated_angle(column))


def _stated_angle(column: Column) -> float:
    """That of its lowest lift with corners."""
    return next((lift.angle for lift in column.lifts if not lift.circular), 0)


def _turn(style: Style, wording: str, radians: float) -> str:
    angle = round(math.degrees(radians), 1) % 360
    return style.say(f"columns.{wording}", angle=f"{angle:g}") if angle else ""


def _mark(view: View, lift: Lift, section: Section) -> Array:
    """Every bar, except of the most numerous mark: in a lap, of the lower bars and of the upper.

    Returns the lower left corner of the marks.
    """
    half = np.array([lift.b, lift.h]) / 2
    dots: dict[Shape, Array] = {}
    for run, centres in section.dots.items():
        dots[run.first.shape] = np.vstack([dots.get(run.first.shape, np.empty((0, 2))), centres])
    laps = [lap for lap in section.cage.laps if lap.start < section.station < lap.end]
    upper = {lap.after.first.shape for lap in laps}
    plain = {
        max((shape for shape in dots if (shape in upper) == up), key=lambda s: len(dots[s]), default=None)
        for up in (False, True)
    }
    tags = bar_tags(dots, plain)
    for row, shape in enumerate(section.tie_shapes):
        at = np.array([half[0], (half[1] / 3 if upper else 0) - row * view.scale])
        tags.append(Tag(shape, at, aim=partial(section.point_on, shape)))
    return mark_round(view, tags, half)


def _dimension(view: View, lift: Lift, section: Section, corner: Array) -> None:
    x, y = lift.b / 2, lift.h / 2
    left, under = corner - (view.paper(4), view.paper(7))
    hoop = section.hoop_box
    if hoop and section.covers_differ((-x, -y, x, y), hoop):
        fine_chain(view, [-x, *hoop[::2], x], under, 0)
        fine_chain(view, [-y, *hoop[1::2], y], left, 90)
        left, under = left - view.paper(7), under - view.paper(7)
    if lift.circular:
        view.dimension((-x, 0), (x, 0), (0, under), template="Ø<>", extend=True)
    else:
        view.dimension((-x, -y), (x, -y), (0, under))
        view.dimension((-x, -y), (-x, y), (left, 0))
