"""A column's full height: levels on the left, then the cage, its tie zones and its bars pulled out."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import shapely

from detailer.drawing.annotation import (
    axis,
    broken_outline,
    label_after,
    label_width,
    level_mark,
    section_mark,
)
from detailer.drawing.cages.elevation import Elevation
from detailer.drawing.cages.runs import Cage, Run
from detailer.drawing.lettering import SMALL
from detailer.drawing.placing import spread_out
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.geometry import Solid
from detailer.model.members import Beam, Column

_STUB = 450  # mm of beam shown beside the column
_LABEL_ROW = 6.2  # mm on paper
_IN_A_ROW = 3  # labels of one zone


def column_cage(column: Column) -> Cage:
    """The page's y is the world's height."""
    return Cage(column, Plane.upright((*column.centre, 0), column.frame[:3, 0]), 1)


def draw_elevation(style: Style, column: Column, cage: Cage, cuts: Mapping[float, str]) -> View:
    view = View(style)
    elevation = Elevation(view, cage)
    shaft = cage.plane.silhouette(column.solids)
    left, base, right, top = shapely.bounds(shaft)
    lowest = min([base, *(bar.start for bar in cage.bars)])
    _concrete(view, column, cage, shaft, lowest)
    elevation.draw_bars()
    for height, name in cuts.items():
        section_mark(view, name, (right + view.paper(1), height), (left - view.paper(1), height))
    if name := _axis_name(style, column):
        axis(view, name, (0, top), (0, top + view.paper(5)))
    levels = [base, *(lift.top for lift in column.lifts)]
    _levels(elevation, column, levels, lowest, left - _STUB - view.paper(5))
    edge = _tie_zones(elevation, levels, right + _STUB + view.paper(7))
    edge = elevation.pull_out(cage.runs, edge + view.paper(1), 1, partial(_floor_datum, cage, levels))
    for level in levels:
        view.guide([(right + _STUB, level), (edge, level)])
    return view


def _concrete(view: View, column: Column, cage: Cage, shaft: shapely.Geometry, lowest: float) -> None:
    left, base, right, top = shapely.bounds(shaft)
    stubs = []
    for lift in column.lifts:
        near = lift.plan.buffer(2 * _STUB + right - left)
        for joint in lift.joints:
            beams = [view.style.model.by_key[key] for key in joint.beams]
            for beam in (beam for beam in beams if isinstance(beam, Beam)):
                parts = shapely.get_parts(beam.plan & near)
                stubs += [Solid.upright(part, beam.top - beam.h, beam.top) for part in parts if part.area]
            for height in (joint.bottom, joint.top):
                view.outline(shapely.LineString([(left, height), (right, height)]) & shaft, Layer.HIDDEN)
    window = shapely.box(left - _STUB, base - 1, right + _STUB, top + 1)
    broken_outline(view, shapely.union(shaft, cage.plane.silhouette(stubs), grid_size=0.5), window)
    if column.lifts[0].bottom == min(view.style.model.levels.values()):
        reach = [x for run in cage.runs for bar in run.bars for x in cage.plane.project(bar.points)[:, 0]]
        half = max([right + _STUB, *np.abs(reach) + view.paper(1)])
        view.outline(shapely.box(-half, lowest - view.paper(2), half, base), Layer.HIDDEN)
        view.label(view.style.say("columns.foundation"), (0, lowest - view.paper(2)), side=-1, height=SMALL)


def _axis_name(style: Style, column: Column) -> str:
    """Where the elevation is square to an axis through the column."""
    for index, grid in enumerate((style.model.grid_x, style.model.grid_y)):
        if abs(column.frame[index, 0]) > 1 - 1e-6:
            return next((name for name, place in grid.items() if abs(place - column.centre[index]) < 1), "")
    return ""


def _levels(elevation: Elevation, column: Column, levels: Sequence[float], lowest: float, x: float) -> None:
    view = elevation.view
    joints = [joint for lift in column.lifts for joint in lift.joints]
    elevation.chain([lowest, *levels, *(z for joint in joints for z in (joint.bottom, joint.top))], x)
    elevation.chain(levels, x - view.paper(7))
    for level in sorted({*levels, *(joint.top for joint in joints)}):
        view.line([(x - view.paper(28), level), (x - view.paper(9), level)], Layer.DIMENSION)
        level_mark(view, (x - view.paper(26), level), level)


def _tie_zones(elevation: Elevation, levels: Sequence[float], x: float) -> float:
    """Returns how far right the labels reach."""
    view, zones = elevation.view, elevation.cage.zones
    elevation.chain_zones(levels, x)
    rows = [
        ((zone.start + zone.end) / 2, labels[first : first + _IN_A_ROW])
        for zone, labels in zip(zones, map(elevation.zone_labels, zones), strict=True)
        for first in reversed(range(0, len(labels), _IN_A_ROW))
    ]
    edge = x
    heights = spread_out([middle for middle, _ in rows], view.paper(_LABEL_ROW))
    for height, (middle, labels) in zip(heights, rows, strict=True):
        start = x + view.paper(8)
        view.guide([(x, middle), (start, height)], Layer.DIMENSION)
        for mark, text in labels:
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
