"""One column head in plan and in section."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import punching
from detailer.drawing.annotation import (
    along,
    bar_dots,
    broken_outline,
    level_mark,
    section_mark,
)
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.cut_steel import cut_bars, seen_bar
from detailer.drawing.plans.floors import Floor, segments
from detailer.drawing.plans.grid import axes_across
from detailer.drawing.plans.outlines import cross_out
from detailer.drawing.primitives import Layer, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.punching.heads import Shown
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array
from detailer.model.members import Beam, Column

SCALE = 20
_OF_COLUMN = 300  # mm shown under the slab, and over it
_OFF_STATION = 45  # mm; a link that is further round its perimeter is left out of the section
_MESHES = Role.BOTTOM, Role.EXTRA_BOTTOM, Role.MESH, Role.EXTRA, Role.TOP, Role.EDGE


def _arm_axis(shown: Shown) -> int:
    """The section runs this way, so that it shows the links' shape."""
    return next((int(np.abs(own.corners[0, 0] - own.corners[0, 1]).argmax()) for own in shown.links), 0)


def draw_plan(style: Style, floor: Floor, shown: Shown, name: str) -> View:
    view, head, window = View(style, SCALE), shown.head, shown.window
    view.fill(floor.columns & window, avoid=False)
    view.outline(head.plan, Layer.CUT)
    for edge in segments((floor.edge_lines & window) - head.plan.buffer(1)):
        view.line(edge, Layer.CONCRETE)
    for hole in (hole for hole in floor.openings if window.contains(hole)):
        cross_out(view, hole)
    _draw_links(view, shown)
    _draw_control(view, shown)
    low, high = np.reshape((window & head.perimeters.floor).bounds, (2, 2))
    for axis in (0, 1):
        _chains(view, shown, axis, low)
    for bars in shown.integrity:
        _draw_integrity(view, bars, shown.centre)
    axis, ends = _arm_axis(shown), np.array([shown.centre] * 2)
    ends[:, axis] = low[axis] - view.paper(28), high[axis] + view.paper(2)
    section_mark(view, name, *ends)
    axes_across(view, shapely.box(*(low - view.paper(36)), *(high + view.paper(8))))
    return view


def _draw_links(view: View, shown: Shown) -> None:
    """A dot for each leg, with its arms, on the thin line of its perimeter."""
    if not shown.head.links:
        return
    for bars in shown.links:
        bar_dots(view, bars.corners[:, 1, :2], view.paper(1.4))
        for corners in bars.corners:
            view.line(corners[:2, :2], Layer.TIE, weight=0.18)
    for distance in shown.head.links.distances:
        for line in shapely.get_parts(shown.head.perimeters.at(distance).line):
            view.guide(shapely.get_coordinates(line), Layer.DIMENSION)
    for bars in shown.links:
        legs = bars.corners[:, 1, :2]
        text = view.style.sized(bars.shape, bars.count)
        view.label(text, _corners(shown), mark=view.style.mark(bars.shape), side=0, targets=legs, arrow=True)


def _corners(shown: Shown) -> Array:
    """Anchors for labels: the window's corners, where no perimeter reaches; those in the slab first."""
    low, high = np.reshape(shown.window.bounds, (2, 2))
    inset = np.array([(380, 120), (380, 260), (380, 400), (380, 540)])
    places = np.array(
        [np.where(side, high - own, low + own) for own in inset for side in ((0, 1), (1, 1), (1, 0), (0, 0))]
    )
    return places[np.argsort(~shapely.contains_xy(shown.head.perimeters.floor, *places.T), kind="stable")]


def _draw_control(view: View, shown: Shown) -> None:
    perimeters, say = shown.head.perimeters, view.style.say
    for key, distance in (("control", punching.CONTROL * shown.depth), ("outer", shown.outer)):
        if distance and (own := perimeters.at(distance)).length:
            parts = shapely.get_parts(own.line)
            for line in parts:
                view.guide(shapely.get_coordinates(line), Layer.HIDDEN)
            tips = _points_on(max(parts, key=lambda line: line.length))
            text = say(f"punching.{key}", length=view.style.size(round(own.length, -1)))
            view.label(text, _corners(shown), side=0, targets=tips, arrow=True)
    for ray in segments(perimeters.shadows.boundary & shown.window) if perimeters.shadows else ():
        view.guide(ray, Layer.HIDDEN)


def _points_on(line: BaseGeometry) -> Array:
    return shapely.get_coordinates(line.interpolate(np.linspace(0.02, 0.98, 25), normalized=True))


def _perimeters_met(shown: Shown, axis: int) -> list[tuple[int, float]]:
    """The number and the station of each perimeter of links, on each side where the slab goes on."""
    head, found = shown.head, []
    for face, sense in zip(head.plan.bounds[axis::2], (-1, 1), strict=True):
        for number, distance in enumerate(head.links.distances if head.links else ()):
            at = shown.centre.copy()
            at[axis] = face + sense * distance
            line = head.perimeters.at(distance).line
            if shapely.dwithin(line | head.perimeters.shadows, shapely.Point(at), 5):
                found.append((number, float(at[axis])))
    return sorted(found, key=lambda own: own[1])


def _stations(shown: Shown, axis: int) -> list[float]:
    """The column's faces and the perimeters of links."""
    return sorted([*shown.head.plan.bounds[axis::2], *(at for _, at in _perimeters_met(shown, axis))])


def _outer_ends(bars: BarSet, axis: int) -> list[float]:
    """To the outside of a leg, so that the figures add up to the bar's own."""
    along = bars.corners[0, :, axis]
    return [
        float(end + sense * bars.shape.diameter / 2 * (np.isclose(along, end, rtol=0, atol=1).sum() > 1))
        for end, sense in ((along.min(), -1), (along.max(), 1))
    ]


def _chains(view: View, shown: Shown, axis: int, low: Array) -> None:
    """The perimeters, and then the ends of the integrity bars from the column's centre."""
    along_axis = (bars for bars in shown.integrity if abs(bars.placements[0, axis, 0]) > 0.5)
    ends = [end for bars in along_axis for end in _outer_ends(bars, axis)]
    for row, stations in enumerate((_stations(shown, axis), ends and [*ends, shown.centre[axis]])):
        points = np.tile(low, (len(stations), 1))
        points[:, axis] = stations
        view.chain(points, low - view.paper(9 + 9 * row), 90 * axis, step=5 if row else 1)


def _draw_integrity(view: View, bars: BarSet, centre: Array) -> None:
    """A leg is a ring: laid flat, it would cross the next bar and seem to leave the concrete."""
    for corners in bars.corners:
        view.line(corners[[0, -1], :2], Layer.BAR)
        for tip in corners[corners[:, 2] > corners[:, 2].min() + 1]:
            view.circle(tip[:2], view.paper(1.2), Layer.TIE)
    ends = bars.corners[-1, [0, -1], :2]
    text = view.style.sized(bars.shape, bars.count)
    text = view.style.say("punching.integrity", bars=text)
    anchors = along(*ends)[np.argsort(-np.linalg.norm(along(*ends) - centre, axis=1).round(), kind="stable")]
    view.label(text, anchors, mark=view.style.mark(bars.shape), angle=reading_angle(ends[1] - ends[0]))


def draw_section(style: Style, shown: Shown, neighbours: Sequence[Beam]) -> View:
    """Through the column's centre, with the nearest links."""
    view, slab, head, axis = View(style, SCALE), shown.slab, shown.head, _arm_axis(shown)
    side = np.ptp(np.reshape(head.plan.bounds, (2, 2)), axis=0)[1 - axis]
    plane = Plane.upright((*shown.centre, slab.top), np.eye(3)[axis])
    left, right = np.subtract(shown.window.bounds[axis::2], shown.centre[axis])
    window = shapely.box(left, -slab.thickness - _OF_COLUMN, right, _OF_COLUMN)
    column = style.model.by_key[head.column]
    assert isinstance(column, Column)
    concrete = plane.cut([solid for own in (slab, column, *neighbours) for solid in own.solids])
    broken_outline(view, concrete, window)
    for bars in (bars for bars in slab.sets if bars.role in (*_MESHES, Role.INTEGRITY)):
        layer = Layer.BAR if bars.role is Role.INTEGRITY else Layer.TIE
        line, dots = seen_bar(plane, bars, window), cut_bars(plane, bars, window)
        view.outline(line, layer)
        for centre in dots:
            view.circle(centre, bars.shape.diameter / 2, layer, filled=bars.role is Role.INTEGRITY)
        if bars.role is Role.INTEGRITY and (line.length or len(dots)):
            tips = _points_on(line)[[1, -2]] if line.length else dots
            _call(view, bars, tips, -slab.thickness - view.paper(9))
    for bars in shown.links:
        _draw_seen_links(view, plane, shown, bars, side)
    stations = np.subtract(_stations(shown, axis), shown.centre[axis])
    view.chain([(at, 0) for at in stations], (0, _OF_COLUMN + view.paper(5)))
    edge = (concrete & window).bounds[0]
    view.dimension((edge, 0), (edge, -slab.thickness), (edge - view.paper(7), 0), height=SMALL)
    edge = (concrete & window).bounds[2]
    level_mark(view, (edge + view.paper(4), 0), slab.top)
    view.line([(edge + view.paper(1), 0), (edge + view.paper(7), 0)], Layer.DIMENSION)
    return view


def _draw_seen_links(view: View, plane: Plane, shown: Shown, bars: BarSet, side: float) -> None:
    """One on each side for each perimeter."""
    assert shown.head.links
    legs, off = plane.project(bars.corners[:, 1])[:, 0], np.abs(plane.depth(bars.corners[:, 1]))
    axis, numbers, drawn = _arm_axis(shown), shown.perimeter_of(bars), []
    is_close = off < side / 2 + shown.head.links.spacing
    for number, station in _perimeters_met(shown, axis):
        at_station = np.abs(legs - (station - shown.centre[axis])) < _OFF_STATION
        near = np.flatnonzero((numbers == number) & at_station & is_close)
        if len(near):
            drawn.append(near[off[near].argmin()])
            view.line(plane.project(bars.points[drawn[-1]]), Layer.BAR)
    if drawn:
        _call(view, bars, np.array([(legs[drawn[-1]], -shown.slab.thickness / 2)]), view.paper(6))


def _call(view: View, bars: BarSet, tips: Array, row: float) -> None:
    anchors = [(x + view.paper(shift), row) for shift in (8, 16, -8, -16) for x, _ in tips[::-1]]
    mark = view.style.mark(bars.shape)
    view.label(f"Ø{bars.shape.diameter}", anchors, mark=mark, side=0, targets=tips, arrow=True)
