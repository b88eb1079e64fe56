"""A column's full height: levels on the left, then the cage, its tie zones and its bars pulled out."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import shapely

from detailer.drawing.annotation import (
    axis,
    axis_across,
    broken_outline,
    label_after,
    label_width,
    level_mark,
    section_mark,
)
from detailer.drawing.cages.details import LABEL_PITCH
from detailer.drawing.cages.elevation import Elevation, spread_blocks
from detailer.drawing.cages.parts import Part
from detailer.drawing.cages.pulling import pull_out
from detailer.drawing.cages.runs import Cage, Run
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import Box, View
from detailer.model.geometry import Solid
from detailer.model.members import Beam, Column

_PAST_MATCH_LINE = 5  # mm on paper
_CLEAR = 5  # mm on paper
_STUB = 350  # mm of beam shown beside the column
_FURTHEST = 4  # mm on paper that labels may stand beyond their zone
_BETWEEN_ZONES = 1
_MOST_IN_A_ROW = 3


def column_cage(column: Column) -> Cage:
    """The page's y is the world's height."""
    return Cage(column, Plane.upright((*column.centre, 0), column.frame[:3, 0]), 1)


def floors_of(column: Column) -> list[float]:
    return [column.lifts[0].bottom, *(lift.top for lift in column.lifts)]


def draw_elevation(
    style: Style, column: Column, cage: Cage, cuts: Mapping[float, str], part: Part
) -> tuple[View, Box]:
    """Also returns the corner that stays empty under the top storey's bars, which are of more marks."""
    view = View(style)
    elevation = Elevation(view, cage, part)
    levels = list(filter(part.shows, floors_of(column)))
    shaft = cage.plane.silhouette(column.solids)
    left, base, right, top = shapely.bounds(shaft)
    lowest = max(part.low, min([base, *(bar.start for bar in cage.bars)]))
    past = view.paper(_PAST_MATCH_LINE)
    low, high = max(base - 1, part.low - past), min(top + 1, part.high + past)
    _concrete(elevation, column, shaft, shapely.box(left - _STUB, low, right + _STUB, high))
    if part.holds(base) and column.lifts[0].bottom == min(style.model.levels.values()):
        _foundation(view, cage, right + _STUB, lowest, base)
    elevation.draw_bars(lowest - past, high + past * part.holds(top + 1))
    for height, name in cuts.items():
        section_mark(view, name, (right + view.paper(1), height), (left - view.paper(1), height))
    if crossing := axis_across(style.model, column.frame[:3, 0], column.frame[:3, 3]):
        axis(view, crossing, (0, high), (0, high + view.paper(3)))
    _levels(elevation, column, levels, lowest, left - _STUB - view.paper(5))
    edge = _tie_zones(elevation, levels, right + _STUB + view.paper(7))
    rows = pull_out(elevation, cage.runs, edge, 1, partial(_floor_datum, cage, levels))
    edge, lower_edge = rows.reach(), rows.reach(before=levels[-2])
    for level in (level for level in levels if level not in part.match_lines):
        view.guide([(right + _STUB, level), (lower_edge if level < levels[-2] else edge, level)])
    elevation.draw_match_lines(left - _STUB, edge)
    clear = view.paper(_CLEAR)
    return view, (lower_edge + clear, max(lowest, part.low + clear), edge, levels[-2] - clear)


def _concrete(elevation: Elevation, column: Column, shaft: shapely.Geometry, window: shapely.Polygon) -> None:
    view, plane = elevation.view, elevation.cage.plane
    left, _, right, _ = shapely.bounds(shaft)
    stubs = []
    for lift in column.lifts:
        near = lift.plan.buffer(2 * _STUB + right - left)
        for joint in (joint for joint in lift.joints if elevation.part.shows(joint.top)):
            beams = [view.style.model.by_key[key] for key in joint.beams]
            for beam in (beam for beam in beams if isinstance(beam, Beam)):
                parts = shapely.get_parts(beam.plan & near)
                stubs += [Solid.upright(part, beam.top - beam.h, beam.top) for part in parts if part.area]
            for height in filter(elevation.part.shows, (joint.bottom, joint.top)):
                view.outline(shapely.LineString([(left, height), (right, height)]) & shaft, Layer.HIDDEN)
    broken_outline(view, shapely.union(shaft, plane.silhouette(stubs), grid_size=0.5), window)


def _foundation(view: View, cage: Cage, least: float, lowest: float, base: float) -> None:
    feet = [bar for run in cage.runs for bar in run.bars if bar.start < base]
    half = max([least, *(np.abs(cage.plane.project(bar.points)[:, 0]).max() + view.paper(1) for bar in feet)])
    view.outline(shapely.box(-half, lowest - view.paper(2), half, base), Layer.HIDDEN)
    view.label(view.style.say("columns.foundation"), (0, lowest - view.paper(2)), side=-1, height=SMALL)


def _levels(elevation: Elevation, column: Column, levels: Sequence[float], lowest: float, x: float) -> None:
    view = elevation.view
    joints = [joint for lift in column.lifts for joint in lift.joints if elevation.part.holds(joint.top)]
    elevation.chain([lowest, *levels, *(z for joint in joints for z in (joint.bottom, joint.top))], x)
    elevation.chain(levels, x - view.paper(7))
    for level in sorted({*levels, *(joint.top for joint in joints)}):
        view.line([(x - view.paper(25), level), (x - view.paper(9), level)], Layer.DIMENSION)
        level_mark(view, (x - view.paper(23), level), level)
    for joint in joints:
        beams = [view.style.model.by_key[key] for key in joint.beams]
        if any(isinstance(beam, Beam) and beam.landing for beam in beams):
            under = x - view.paper(20), joint.top - view.paper(0.3)
            view.label(view.style.say("columns.landing_beam"), under, side=-1, height=SMALL)


def _tie_zones(elevation: Elevation, levels: Sequence[float], x: float) -> float:
    """Returns how far right the labels reach."""
    view, zones = elevation.view, elevation.zones
    elevation.chain_zones(levels, x)
    labels = [elevation.zone_labels(zone) for zone in zones]
    for in_a_row in range(1, _MOST_IN_A_ROW + 1):
        blocks = [[own[at : at + in_a_row] for at in range(0, len(own), in_a_row)] for own in labels]
        sizes = [view.paper(LABEL_PITCH * len(rows) + _BETWEEN_ZONES) for rows in blocks]
        middles = spread_blocks([zone.middle for zone in zones], sizes)
        slack = [
            (zone.end - zone.start) / 2 - abs(at - zone.middle)
            for zone, at in zip(zones, middles, strict=True)
        ]
        if min(slack, default=0) >= -view.paper(_FURTHEST):
            break
    edge, left = x, x + view.paper(6)
    for zone, rows, middle in zip(zones, blocks, middles, strict=True):
        heights = middle + view.paper(LABEL_PITCH) * ((len(rows) - 1) / 2 - np.arange(len(rows)))
        view.guide([(x, zone.middle), (left - view.paper(1.5), middle), (left, middle)], Layer.DIMENSION)
        if len(rows) > 1:
            view.line(
                [(left, heights[0] + view.paper(2)), (left, heights[-1] - view.paper(2))], Layer.DIMENSION
            )
        for height, row in zip(heights, rows, strict=True):
            start = left + view.paper(0.5)
            for mark, text in row:
                label_after(view, text, mark, (start, height))
                start += view.paper(label_width(text) + 2)
            edge = max(edge, start)
    return edge


def _floor_datum(cage: Cage, levels: Sequence[float], run: Run, end: float) -> float | None:
    """Ends are measured from the nearest floor, but a lapped head is given by its lap.

    A hooked head follows from its foot and its leg: a further figure would be read as one of the hook's.
    """
    ends = cage.stations(run.first.points[[0, -1]])
    hooked = ends.max() < run.first.end - 1 and len(run.first.shape.corners) > 2
    if end == run.first.end and (hooked or any(lap.before is run for lap in cage.laps)):
        return None
    return min(levels, key=lambda level: abs(level - end))
