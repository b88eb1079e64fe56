"""The formwork plan of each distinct floor."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along, title
from detailer.drawing.lettering import NORMAL, text_width
from detailer.drawing.plans.floors import Floor, distinct_floors, in_plan
from detailer.drawing.plans.grid import draw_grid
from detailer.drawing.plans.outlines import cross_out, cut_column, name_column
from detailer.drawing.plans.quantities import quantities_table
from detailer.drawing.plans.rabatted import draw_rabatted
from detailer.drawing.plans.setting_out import set_out
from detailer.drawing.primitives import CENTRE, Layer, reading_angle
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.geometry import Array
from detailer.model.members import Beam, Slab

_MARGIN = 21  # on paper, for the names and levels that stand outside the plan
_SHORTEST_NAMED = 30  # on paper: a shorter span goes by the name on its neighbours
_LEVELS_LISTED = 4


def formwork_subjects(style: Style) -> list[Subject]:
    notes = [style.say(f"plans.note_{key}") for key in ("view", "sizes", "quantities", "holes")]
    return [
        Subject("formwork", style.say("plans.formwork"), [_drawing(style, floors)], notes)
        for floors in distinct_floors(style.model)
    ]


def listed_levels(style: Style, heights: Sequence[float]) -> str:
    """All of them, or the ends of a long list."""
    levels = [style.level(height) for height in heights]
    return "; ".join(levels) if len(levels) <= _LEVELS_LISTED else f"{levels[0]} … {levels[-1]}"


def served_levels(style: Style, levels: Sequence[str]) -> str:
    names = [f"{level} ({style.level(style.model.levels[level])})" for level in levels]
    return style.say("plans.serves" if len(names) > 1 else "plans.serves_one", levels=", ".join(names))


def _drawing(style: Style, floors: Sequence[Floor]) -> Drawing:
    floor, view = floors[0], View(style)
    for edge in floor.edges:
        view.line(edge, Layer.CONCRETE)
    taken = draw_rabatted(view, floor).buffer(view.paper(5))
    draw_grid(view, floor.deck.bounds, set_out(view, floor, taken), _MARGIN, overall=True)
    for column, lift in floor.lifts:
        cut_column(view, lift)
        name_column(view, column.name, lift)
    for beam in floor.beams:
        _name_beam(view, beam)
    for slab in floor.slabs:
        for panel in slab.panels:
            _name_panel(view, slab, _places(view, panel.plan, taken), floors)
    for hole in floor.openings:
        cross_out(view, hole)
        _name_opening(view, hole, floors, _places(view, hole, taken))
    levels = listed_levels(style, [own.top for own in floors])
    lines = [served_levels(style, [own.level for own in floors])]
    if len(floors) > 1:
        lines.append(style.say("plans.levels_drawn", level=style.level(floor.top)))
    title(view, f"{style.say('plans.formwork')} {levels}", lines)
    members = list(dict.fromkeys(member for own in floors for member in own.members))
    return Drawing(levels, [view, quantities_table(style, floors)], members)


def _name_beam(view: View, beam: Beam) -> None:
    text = f"{beam.name} {view.style.section(beam.b, beam.h)}"
    angle = reading_angle(beam.frame[:2, 0])
    over = 1 if abs(np.degrees(np.arctan2(*beam.frame[1::-1, 0])) - angle) < 1 else -1
    aside = over * (beam.b / 2 + view.paper(NORMAL / 2 + 1))
    spans = [span for span in beam.spans if span.clear > view.paper(_SHORTEST_NAMED)]
    for span in spans or [max(beam.spans, key=lambda span: span.clear)]:
        anchors = [along(in_plan(beam, span.start, y), in_plan(beam, span.end, y)) for y in (aside, -aside)]
        view.label(text, np.vstack(anchors), angle=angle, side=0)


def _places(view: View, area: Polygon, taken: BaseGeometry) -> Array:
    """Points of an area for its lettering, the roomiest first."""
    low, high = np.reshape(area.bounds, (2, 2))
    shares = np.linspace(0.1, 0.9, 9)
    points = low + (high - low) * np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2)
    points = np.vstack([area.representative_point().coords[0], points[shapely.contains_xy(area, *points.T)]])
    room = shapely.distance(shapely.points(points), shapely.union(area.boundary, taken))
    off_centre = np.hypot(*(points - area.centroid.coords[0]).T)
    return points[np.argsort((off_centre / 10 - np.minimum(room, view.paper(20))).round(), kind="stable")]


def _name_panel(view: View, slab: Slab, places: Array, floors: Sequence[Floor]) -> None:
    """Its name and thickness, over its levels in a box."""
    style, tag = view.style, View(view.style, 1)
    levels = listed_levels(style, [floor.top for floor in floors]).replace(" … ", "; …; ").split("; ")
    pitch, half = NORMAL + 1.5, max(map(text_width, levels)) / 2 + 1.2
    tag.text(slab.name, (0, 1.5 + pitch), align=CENTRE)
    tag.text(style.say("plans.thickness", size=style.size(slab.thickness)), (0, 1.5), align=CENTRE)
    for row, level in enumerate(levels, 1):
        tag.text(level, (0, 0.4 - row * pitch), align=CENTRE)
    tag.outline(shapely.box(-half, -len(levels) * pitch - 0.8, half, 0), Layer.SYMBOL)
    view.tag(tag, places)


def _name_opening(view: View, hole: Polygon, floors: Sequence[Floor], places: Array) -> None:
    stairs = [s for f in floors for s in f.stairs if shapely.contains_xy(hole, *in_plan(s, s.run / 2))]
    names = ", ".join(dict.fromkeys(stair.name for stair in stairs))
    text = view.style.say("plans.stair_opening", names=names) if stairs else view.style.say("plans.opening")
    view.label(text, places, side=0)
