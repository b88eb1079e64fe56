"""The plan at the top of the foundation: where the columns and the stairs start."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.plans.bending import bent_shapes
from detailer.drawing.plans.floors import floor_at, in_plan, square_axis
from detailer.drawing.plans.grid import SIDES, draw_grid, from_axis
from detailer.drawing.plans.matching import draw_match_lines, head_plan, part_name
from detailer.drawing.plans.outlines import column_size, cut_column, name_column
from detailer.drawing.plans.parts import Extent, Part, in_parts
from detailer.drawing.plans.setting_out import locate_column
from detailer.drawing.plans.starters import (
    buried_ties,
    cast_in,
    lowest,
    stair_detail,
    starter_details,
    starters_of,
)
from detailer.drawing.primitives import CENTRE, LEFT, TAPE, Layer, rounded
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.tables import heading, stacked, strip
from detailer.drawing.view import View
from detailer.model.geometry import Array
from detailer.model.members import Column, Member, Stair

_MARGIN = 18
_TABLE = (20, LEFT), (14, CENTRE), (22, CENTRE), (68, LEFT), (26, CENTRE), (30, CENTRE)
_DOT = 0.25  # radius on paper


def base_subjects(style: Style) -> list[Subject]:
    model = style.model
    level = next(iter(model.levels))
    columns = [column for column in model.all(Column) if column.lifts[0].foot == level]
    stairs = [stair for stair in model.all(Stair) if stair.level == level]
    if not columns:
        return []
    standing, lift = [*columns, *stairs], columns[0].lifts[0]
    reads = Reads(standing, concrete=floor_at(model, lift.head).members, only=cast_in(standing, lift.bottom))
    notes = [style.say("plans.note_base"), style.say("plans.note_column_sizes")]
    return [Subject("base", style.say("plans.base"), kept(reads, _drawings, style, columns, stairs), notes)]


def _drawings(style: Style, columns: Sequence[Column], stairs: Sequence[Stair]) -> list[Drawing]:
    # Parted as the floor above is, so that the parts of both plans have the same numbers.
    above = floor_at(style.model, columns[0].lifts[0].head).extent
    flights = [Polygon(_flight(stair)) for stair in stairs]
    feet = [column.lifts[0].plan for column in columns]
    ground = shapely.union_all([above.concrete, *feet, *flights])
    if not above.concrete.buffer(1).contains(shapely.union_all(feet)) or len(shapely.get_parts(ground)) > 1:
        ground = ground.convex_hull
    x, y = ([*own, *feet, *flights] for own in above.members)

    def draw(parts: Sequence[Part]) -> list[Drawing]:
        return [_drawing(style, columns, stairs, part) for part in parts]

    return in_parts(style, Extent(ground, (x, y), above.holes), draw)


def _drawing(style: Style, columns: Sequence[Column], stairs: Sequence[Stair], part: Part) -> Drawing:
    """Columns in the overlap are drawn and named, but located and counted only in their own part."""
    height = columns[0].lifts[0].bottom
    view, plane = View(style), Plane.plan(height + 1)
    stairs = [stair for stair in stairs if part.holds(in_plan(stair, 0))]
    part = part.showing(_flight(stair) for stair in stairs)
    shown = [column for column in columns if shapely.contains_xy(part.window, *column.centre)]
    columns = [column for column in shown if part.holds(column.centre)]
    for column in shown:
        cut_column(view, column.lifts[0])
        name_column(view, column.name, column.lifts[0])
    for column in columns:
        locate_column(view, column, column.lifts[0])
    feet = [*(column.lifts[0].plan for column in shown), *(_stair(view, stair, plane) for stair in stairs)]
    for member in (*shown, *stairs):
        for bars in starters_of(member, height):
            for centre in plane.crossings(bars):
                view.circle(centre, view.paper(_DOT), Layer.TIE, filled=True)
    bounds = shapely.total_bounds(feet) if part.whole else part.clip(part.concrete).bounds
    draw_grid(view, bounds, dict.fromkeys(SIDES, ()), _MARGIN, overall=part.whole)
    draw_match_lines(view, part)
    head_plan(view, part, f"{style.say('plans.base')} {style.level(height)}")
    details = [
        stair_detail(style, stair)
        for stair in {s.name: s for s in stairs}.values()
        if starters_of(stair, height)
    ]
    members: list[Member] = [*columns, *stairs]
    views = [view, *starter_details(style, columns), *details]
    if sets := [bars for member in members for bars in starters_of(member, height)]:
        sets += [bars for column in columns for bars in buried_ties(column)]
        views += [bent_shapes(style, sets), _starters_table(style, members, height)]
    name = part_name(style, style.level(height), part)
    return Drawing(name, views, members, bent=[bars.shape for bars in sets])


def _flight(stair: Stair) -> list[Array]:
    """The corners of the first flight."""
    inner, outer = -stair.well / 2, -stair.well / 2 - stair.width
    return [in_plan(stair, *p) for p in ((0, inner), (stair.run, inner), (stair.run, outer), (0, outer))]


def _stair(view: View, stair: Stair, plane: Plane) -> Polygon:
    """The foot of its first flight, and in dashes the way that the flight climbs."""
    style, foot = view.style, plane.cut(stair.solids)
    view.fill(foot)
    view.outline(foot, Layer.CUT)
    inner, outer = -stair.well / 2, -stair.well / 2 - stair.width
    corners = _flight(stair)
    view.line(corners, Layer.HIDDEN)
    tail, tip = (in_plan(stair, share * stair.run, outer + stair.width / 6) for share in (0.4, 0.9))
    view.line([tail, tip], Layer.SYMBOL)
    view.symbol("arrow", tip, angle=float(np.degrees(np.arctan2(*(tip - tail)[::-1]))))
    k = square_axis(stair.frame[:2, 0]) or 0
    from_axis(
        view, 1 - k, [corners[0][1 - k], corners[3][1 - k]], in_plan(stair, stair.run + view.paper(6))[k]
    )
    from_axis(view, k, [corners[0][k]], in_plan(stair, 0, inner + view.paper(5))[1 - k])
    places = [in_plan(stair, share * stair.run, (inner + outer) / 2) for share in (0.55, 0.65, 0.45)]
    view.label(style.say("plans.stair_starters", name=stair.name), places, angle=90 * k, side=0)
    return Polygon(corners)


def _starters_table(style: Style, members: Sequence[Member], height: float) -> View:
    keys = "member", "pieces", "section", "starters", "embedded", "standing"
    heads = [style.say(f"plans.column_{key}") for key in keys]
    strips = [heading(style, style.say("plans.starters")), strip(style, _TABLE, heads, 0, 2)]
    counts = Counter(member.name for member in members)
    for member in {member.name: member for member in members}.values():
        if isinstance(member, Column):
            size = column_size(style, member.lifts[0])
        else:
            assert isinstance(member, Stair)
            size = style.section(member.width, member.waist)
        for number, bars in enumerate(starters_of(member, height)):
            cells = ["", "", ""] if number else [member.name, str(counts[member.name]), size]
            cells += [
                f"{style.say('sheet.mark', marks=style.mark(bars.shape))}: {style.callout(bars)}",
                style.size(rounded(-lowest(bars, height), TAPE)),
                style.size(rounded(bars.corners[..., 2].max() - height, TAPE)),
            ]
            strips.append(strip(style, _TABLE, cells))
    return stacked(strips)
