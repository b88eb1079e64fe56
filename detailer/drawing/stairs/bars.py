"""The bars of a flight: in place, and drawn out above and below it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, affinity
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import bar_dots
from detailer.drawing.cages.tape import taped_lap
from detailer.drawing.drawn_out import bend_angles, laid_flat, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.leaders import clear_points
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Note, Role
from detailer.model.geometry import Array, to_local, unit
from detailer.model.members import Stair

_OFF_CONCRETE, _APART, _STEP = 12, 11, 1  # on paper
_UNDER_SOFFIT = 3.5  # on paper, from a distribution bar
_ALONG_RUN = np.array([0.75, 0.68, 0.6, 0.82, 0.52, 0.45, 0.35, 0.25])
_LANDING = 2  # its index among the stair's solids


def draw_bars(view: View, plane: Plane, stair: Stair, flight: int, concrete: BaseGeometry) -> BaseGeometry:
    """Returns the room that the section then takes. Bars in line with the well go with the first flight."""
    lengthwise = [bars for bars in stair.sets if bars.role is not Role.DISTRIBUTION]
    own = [bars for bars in lengthwise if _lane(stair, bars) == flight]
    beside_well = [bars for bars in lengthwise if _lane(stair, bars) is None and not flight]
    lines = [LineString(plane.project(bars.points[0])) for bars in own]
    across = [plane.crossings(bars) for bars in stair.sets if bars.role is Role.DISTRIBUTION]
    dots = shapely.multipoints(np.vstack([np.empty((0, 2)), *across]))
    for bars, line in zip(own, lines, strict=True):
        view.outline(line, Layer.BAR)
        # A flight's two faces lie closer than a leader's usual clearance, so only what touches counts.
        others = [other & line.buffer(view.paper(1.5)) for other in (*lines, dots) if other is not line]
        anchors = clear_points(view, line, [other for other in others if other])
        view.label("", anchors, mark=view.style.mark(bars.shape), leader=True)
    _distribution(view, plane, stair, flight)
    taken: BaseGeometry = concrete.buffer(view.paper(_OFF_CONCRETE - _APART))
    for bars in [*sorted(own, key=lambda bars: -bars.shape.length), *beside_well]:
        mate = _lapped(plane, bars, own) if bars.role is Role.STARTER else None
        way = 1 if (mate or bars).role is Role.TOP and bars not in beside_well else -1
        line, rise = LineString(plane.project(bars.corners[0])), 0.0
        while affinity.translate(line, 0, rise).distance(taken) < view.paper(_APART):
            rise += way * view.paper(_STEP)
        taken |= affinity.translate(line, 0, rise).buffer(1)
        text = view.style.callout(bars)
        say, remarks = view.style.say, []
        if mate:
            remarks.append(say("stairs.starters"))
        if bars in beside_well:
            text = view.style.callout(bars if bars.count > 1 else replace(bars, spacing=None))
            remarks.append(say("stairs.top_at_well" if bars.role is Role.TOP else "stairs.bottom_at_well"))
        if Note.EXTRA_COVER in bars.notes and not mate and bars.part == flight:
            remarks.append(say("stairs.cover", size=view.style.size(_cover(plane, stair, flight, bars))))
        laid = laid_flat(bars, 0, plane)
        pulled_out(view, bars.shape, laid, (0, rise), ", ".join([text, *remarks]))
        bend_angles(view, bars.shape, laid, (0, rise))
        if mate:
            taken |= _lap(view, plane, bars, mate, rise)
    return taken


def _lane(stair: Stair, bars: BarSet) -> int | None:
    """The flight that a set lies in line with, or None for the well."""
    y = float(to_local(stair.frame, bars.corners)[..., 1].mean())
    return None if abs(y) < stair.well / 2 + stair.width / 4 else int(y > 0)


def _step(stair: Stair, flight: int) -> Array:
    """On the page, from one step to the next above."""
    return np.array([stair.going * (-1 if flight else 1), stair.riser])


def _cover(plane: Plane, stair: Stair, flight: int, bars: BarSet) -> float:
    """In the flight: to its soffit, or to the line of the steps' inner corners."""
    slope = unit(_step(stair, flight))
    corners = plane.project(bars.corners[0])
    on_slope = corners[np.argmax([abs(unit(leg) @ slope) for leg in np.diff(corners, axis=0)])]
    down = np.array([slope[1], -slope[0]]) * np.sign(slope[0])
    depth = float((on_slope - (stair.run * flight, stair.rise * flight)) @ down)
    return (depth if bars.role is Role.TOP else stair.waist - depth) - bars.shape.diameter / 2


def _upper_leg(plane: Plane, starter: BarSet) -> Array:
    """(2, 2): towards its tip."""
    corners = plane.project(starter.corners[0])
    return corners[-2:] if corners[-1, 1] > corners[0, 1] else corners[1::-1]


def _lapped(plane: Plane, starter: BarSet, sets: Sequence[BarSet]) -> BarSet | None:
    tip = shapely.Point(_upper_leg(plane, starter)[1])
    others = [bars for bars in sets if bars.role is not Role.STARTER]
    return min(
        others, key=lambda bars: tip.distance(LineString(plane.project(bars.corners[0]))), default=None
    )


def _lap(view: View, plane: Plane, starter: BarSet, mate: BarSet, rise: float) -> BaseGeometry:
    """From where the flight's bar starts to the starter's tip, under the starter as drawn out."""
    root, tip = _upper_leg(plane, starter)
    way = unit(tip - root)
    lap = float(((tip - plane.project(mate.corners[0])) @ way).max())
    start = tip - way * taped_lap(lap)
    ends = np.array([start, tip]) + (0, rise)
    aside = np.array([way[1], -way[0]]) * view.paper(7.5)
    template = view.style.say("sheet.lap")
    view.dimension(ends[0], ends[1], ends[0] + aside, template=template, extend=True, height=SMALL)
    return LineString(ends + aside).buffer(1)


def _distribution(view: View, plane: Plane, stair: Stair, flight: int) -> None:
    """One label for the two faces of the flight, and one for those of the landing."""
    style = view.style
    slope = reading_angle(_step(stair, flight))
    for part, angle in ((flight, slope), (_LANDING, 0)):
        sets = [bars for bars in stair.sets if bars.role is Role.DISTRIBUTION and bars.part == part]
        dots = [plane.crossings(bars) for bars in sets]
        for bars, centres in zip(sets, dots, strict=True):
            bar_dots(view, centres, bars.shape.diameter)
        for shape in dict.fromkeys(bars.shape for bars in sets):
            alike = [bars for bars in sets if bars.shape == shape]
            counts = "+".join(str(bars.count) for bars in alike)
            text = counts + style.callout(alike[0]).removeprefix(str(alike[0].count))
            note = "stairs.landing_once" if part == _LANDING and flight else "stairs.distribution"
            centres = plane.crossings(alike[0])
            under = centres[(len(centres) * _ALONG_RUN).astype(int)] - axes(angle)[1] * view.paper(
                _UNDER_SOFFIT
            )
            text += ("\n" if part == _LANDING else ", ") + style.say(note)
            view.label(text, under, mark=style.mark(shape), angle=angle, side=-1, targets=centres, arrow=True)
