"""What is cast into the foundation under a column."""

from collections.abc import Hashable, Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import bar_dots, level_mark, title
from detailer.drawing.plans.outlines import column_size
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import frame
from detailer.model.members import Column, Member

_ROUND_STARTERS = 100  # mm of foundation


def starters_of(member: Member, height: float) -> list[BarSet]:
    """The bars that stand out of the foundation, whose top is at `height`."""
    upright = [bars for bars in member.sets if bars.role in (Role.STARTER, Role.MAIN)]
    return [bars for bars in upright if bars.corners[..., 2].min() < height]


def _ties(column: Column) -> list[BarSet]:
    return [bars for bars in column.sets if bars.corners[..., 2].max() < column.lifts[0].bottom]


def starter_details(style: Style, columns: Sequence[Column]) -> list[View]:
    """One for all the columns that start alike."""
    groups: dict[Hashable, list[Column]] = {}
    for column in columns:
        lift = column.lifts[0]
        steel = tuple((b.shape, b.count) for b in (*starters_of(column, lift.bottom), *_ties(column)))
        if steel:
            groups.setdefault((lift.b, lift.h, lift.circular, steel), []).append(column)
    return [_detail(style, alike) for alike in groups.values()]


def _detail(style: Style, columns: Sequence[Column]) -> View:
    column, lift = columns[0], columns[0].lifts[0]
    view, plane = View(style, 20), Plane.upright((*column.centre, lift.bottom), column.frame[:3, 0])
    starters, ties = starters_of(column, lift.bottom), _ties(column)
    points = np.vstack([plane.project(bars.corners).reshape(-1, 2) for bars in starters])
    low, high = points.min(axis=0), points.max(axis=0)
    half = max(-low[0], high[0], lift.b / 2) + _ROUND_STARTERS
    view.outline(shapely.box(-half, low[1] - _ROUND_STARTERS, half, 0), Layer.HIDDEN)
    for sets, layer in ((starters, Layer.BAR), (ties, Layer.TIE)):
        for bars in sets:
            lines = np.unique(plane.project(bars.points).round(), axis=0)
            for line in lines:
                view.line(line, layer)
            rightmost = max(lines, key=lambda line: line[:, 0].mean())
            anchors = shapely.line_interpolate_point(
                shapely.LineString(rightmost), [0.6, 0.7, 0.5], normalized=True
            )
            view.label(
                style.callout(bars),
                shapely.get_coordinates(anchors),
                mark=style.mark(bars.shape),
                leader=True,
            )
    lowest = min(plane.project(b.corners)[..., 1].min() - b.shape.diameter / 2 for b in starters)
    heights = [lowest, 0, high[1]]
    view.chain([(-half, z) for z in heights], (-half - view.paper(6), 0), 90)
    level_mark(view, (half + view.paper(4), 0), lift.bottom)
    view.line([(half, 0), (half + view.paper(8), 0)], Layer.DIMENSION)
    above = _from_above(style, column, starters, ties)
    view.inset(above, (above.bounds[0], view.bounds[1] - view.paper(5)))
    names = ", ".join(dict.fromkeys(own.name for own in columns))
    heading = style.say("plans.starter_detail", size=column_size(style, lift))
    title(view, heading, [style.say("sheet.pieces", name=names, count=len(columns))])
    return view


def _from_above(style: Style, column: Column, starters: Sequence[BarSet], ties: Sequence[BarSet]) -> View:
    """In the column's own frame, with the way that each foot points."""
    view, lift = View(style, 20), column.lifts[0]
    plane = Plane(frame((*column.centre, lift.bottom), column.frame[:3, 0], column.frame[:3, 1]))
    view.outline(plane.silhouette(column.solids[:1]), Layer.CONCRETE)
    for bars in ties:
        view.line(plane.project(bars.points[0]), Layer.TIE)
    for bars in starters:
        bar_dots(view, plane.crossings(bars), bars.shape.diameter)
        for corners in bars.corners:
            view.line(plane.project(corners[corners[:, 2] < corners[:, 2].min() + 1]), Layer.BAR)
    left, bottom, _, _ = view.bounds
    corner = np.array([lift.b, lift.h]) / 2
    for k, through in enumerate(((0, bottom - view.paper(6)), (left - view.paper(4), 0))):
        view.dimension(-corner, corner, through, angle=90 * k)
    return view
