"""What is cast into the foundation under a column or a stair."""

from collections.abc import Hashable, Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import bar_dots, label_width, level_mark, title
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.floors import in_plan
from detailer.drawing.plans.outlines import column_size
from detailer.drawing.primitives import TAPE, Layer, rounded
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, frame, unit
from detailer.model.members import Column, Member, Stair

_ROUND_STARTERS = 100  # mm of foundation
_TALLEST = 2500  # mm; bars that stand higher are broken off
_STUB = 1000  # mm of them that is then shown


def cast_in(members: Sequence[Member], height: float) -> list[BarSet]:
    """All that reaches into the foundation, whose top is at `height`."""
    return [bars for member in members for bars in member.sets if bars.corners[..., 2].min() < height]


def starters_of(member: Member, height: float) -> list[BarSet]:
    """The bars that stand out of the foundation."""
    return [bars for bars in cast_in([member], height) if bars.role in (Role.STARTER, Role.MAIN)]


def buried_ties(column: Column) -> list[BarSet]:
    return [bars for bars in column.sets if bars.corners[..., 2].max() < column.lifts[0].bottom]


def starter_details(style: Style, columns: Sequence[Column]) -> list[View]:
    """One for all the columns that start alike."""
    groups: dict[Hashable, list[Column]] = {}
    for column in columns:
        lift = column.lifts[0]
        if starters := starters_of(column, lift.bottom):
            steel = tuple((bars.shape, bars.count) for bars in (*starters, *buried_ties(column)))
            groups.setdefault((lift.b, lift.h, lift.circular, steel), []).append(column)
    return [_detail(style, alike) for alike in groups.values()]


def _detail(style: Style, columns: Sequence[Column]) -> View:
    column, lift = columns[0], columns[0].lifts[0]
    view, plane = View(style, 20), Plane.upright((*column.centre, lift.bottom), column.frame[:3, 0])
    starters, ties = starters_of(column, lift.bottom), buried_ties(column)
    points = np.vstack([plane.project(bars.corners).reshape(-1, 2) for bars in starters])
    low, high = points.min(axis=0), points.max(axis=0)
    half = max(-low[0], high[0], lift.b / 2) + _ROUND_STARTERS
    shown = high[1] if high[1] < _TALLEST else _STUB
    view.outline(shapely.box(-half, low[1] - _ROUND_STARTERS, half, 0), Layer.HIDDEN)
    for sets, layer in ((starters, Layer.BAR), (ties, Layer.TIE)):
        for line in (line for bars in sets for line in np.unique(plane.project(bars.points).round(), axis=0)):
            view.outline(shapely.clip_by_rect(shapely.LineString(line), -half, -1e5, half, shown + 1), layer)
    heights = [min(lowest(bars, lift.bottom) for bars in starters), 0]
    if shown < high[1]:
        view.line([(-lift.b / 2, shown), (lift.b / 2, shown)], Layer.AXIS)
        text = style.say("plans.goes_on", level=style.level(lift.bottom + rounded(high[1], TAPE)))
        view.label(text, (0, shown + view.paper(1)))
    else:
        heights.append(shown)
    view.chain([(-half, z) for z in heights], (-half - view.paper(14), 0), 90, step=TAPE)
    for bars in ties:
        levels = plane.project(bars.corners)[..., 1].mean(axis=1)
        view.chain([(-half, z) for z in (0, *levels)], (-half - view.paper(5), 0), 90, step=TAPE)
        _lead(view, bars, plane.project(bars.points[np.argmin(levels)]), half, style.callout(bars))
    for row, bars in enumerate(starters):
        rightmost = max(plane.project(bars.points), key=lambda line: line[:, 0].mean())
        z = shown * (0.5 + 0.3 * row / len(starters))
        rightmost = rightmost[np.argsort(rightmost[:, 1], kind="stable")]
        tip = np.interp(z, rightmost[:, 1], rightmost[:, 0]), z
        text = style.callout(bars)
        if len(bars.shape.legs) > 1:
            first_is_foot = bars.corners[0, 0, 2] < bars.corners[0, -1, 2]
            foot = bars.shape.legs[0 if first_is_foot else -1]
            text += "\n" + style.say("plans.foot", size=style.size(foot))
        _lead(view, bars, np.array([tip]), lift.b / 2, text)
    level_mark(view, (half + view.paper(4), 0), lift.bottom)
    view.line([(half, 0), (half + view.paper(8), 0)], Layer.DIMENSION)
    above = _from_above(style, column, starters, ties)
    view.inset(above, (above.bounds[0], view.bounds[1] - view.paper(5)))
    names = ", ".join(dict.fromkeys(own.name for own in columns))
    heading = style.say("plans.starter_detail", size=column_size(style, lift))
    title(view, heading, [style.say("sheet.pieces", name=names, count=len(columns))])
    return view


def lowest(bars: BarSet, height: float) -> float:
    """From `height` to the underside of a starter's foot, or to its tip if it has no foot."""
    heights = np.sort(bars.corners[0, :, 2]) - height
    return float(heights[0] - bars.shape.diameter / 2 * (heights[1] - heights[0] < 1))


def _lead(view: View, bars: BarSet, points: Array, past: float, text: str) -> None:
    """From the rightmost of some points, level, to beyond `past`."""
    tip = points[np.argmax(points[:, 0])]
    end = past + view.paper(4), tip[1]
    view.arrow(end, tip)
    widest = max(text.split("\n"), key=len)
    view.label(
        text,
        (end[0] + view.paper(label_width(widest) / 2 + 1), end[1]),
        mark=view.style.mark(bars.shape),
        side=0,
    )


def _from_above(style: Style, column: Column, starters: Sequence[BarSet], ties: Sequence[BarSet]) -> View:
    """In the column's own frame, with the way that each foot points, and its mark where marks differ."""
    view, lift = View(style, 20), column.lifts[0]
    plane = Plane(frame((*column.centre, lift.bottom), column.frame[:3, 0], column.frame[:3, 1]))
    view.outline(plane.silhouette(column.solids[:1]), Layer.CONCRETE)
    for bars in ties:
        view.line(plane.project(bars.points[0]), Layer.TIE)
    for bars in starters:
        bar_dots(view, plane.crossings(bars), bars.shape.diameter)
        for corners in bars.corners:
            foot = plane.project(corners[corners[:, 2] < corners[:, 2].min() + 1])
            if len(foot) > 1:
                view.line(foot, Layer.BAR)
            if len({own.shape for own in starters}) > 1:
                toe, heel = sorted(foot[[0, -1]], key=lambda point: -np.hypot(*point))
                outward = unit(toe - heel if len(foot) > 1 else toe)
                places = toe + np.outer([3.8, 5, 9.5], outward) * view.scale
                view.label("", places, mark=style.mark(bars.shape), side=0, targets=toe)
    left, bottom, _, _ = view.bounds
    corner = np.array([lift.b, lift.h]) / 2
    for k, through in enumerate(((0, bottom - view.paper(6)), (left - view.paper(4), 0))):
        view.dimension(-corner, corner, through, angle=90 * k)
    return view


def stair_detail(style: Style, stair: Stair) -> View:
    """Along the first flight, with the legs in the foundation located from the first riser."""
    view, height = View(style, 20), float(stair.frame[2, 3])
    plane = Plane.upright((*in_plan(stair, 0, -(stair.well + stair.width) / 2), height), stair.frame[:3, 0])
    starters = sorted(starters_of(stair, height), key=lambda bars: -lowest(bars, height))
    lines = [plane.project(bars.points[0]) for bars in starters]
    low, high = np.vstack(lines).min(axis=0), np.vstack(lines).max(axis=0)
    window = shapely.box(-1, -1, high[0] + _ROUND_STARTERS, 1e5)
    flight = plane.cut(stair.solids[:1])
    view.outline(shapely.line_merge(flight.boundary & window), Layer.CONCRETE)
    left, bottom = np.minimum(low, 0) - _ROUND_STARTERS
    right = (flight & shapely.box(-1e5, -1, 1e5, 1)).bounds[2] + _ROUND_STARTERS
    view.outline(shapely.box(left, bottom, right, 0), Layer.HIDDEN)
    toes = [line[np.argmin(line[:, 1])] for line in lines]
    view.guide([(0, 0), (0, bottom - view.paper(7))], Layer.DIMENSION)
    for row, (bars, line, toe) in enumerate(zip(starters, lines, toes, strict=True)):
        view.line(line, Layer.BAR)
        below = 0, bottom - view.paper(7 * row + 7)
        view.dimension((0, bottom), toe, below, angle=0, extend=True, height=SMALL, step=TAPE // 2)
        beside = left - view.paper(7 * row + 5), 0
        view.dimension((left, 0), toe, beside, angle=90, extend=True, height=SMALL, step=TAPE)
        tip = toe[0], toes[0][1] * (0.45 + 0.45 * row)
        _lead(view, bars, np.array([tip]), right, style.callout(bars))
    level_mark(view, (left - view.paper(14), 0), height)
    view.line([(left, 0), (left - view.paper(18), 0)], Layer.DIMENSION)
    title(view, style.say("plans.stair_detail", name=stair.name), [style.say("plans.stair_detail_key")])
    return view
