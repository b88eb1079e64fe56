"""The formwork plan of each distinct floor."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.lettering import NORMAL, text_width
from detailer.drawing.plans.floors import Floor, distinct_floors, floor_at, in_plan, segments
from detailer.drawing.plans.grid import draw_grid
from detailer.drawing.plans.matching import draw_match_lines, head_plan, part_name
from detailer.drawing.plans.names import Names
from detailer.drawing.plans.outlines import cross_out, cut_column, edges_in, name_column, roomy_places
from detailer.drawing.plans.parts import Part, in_parts
from detailer.drawing.plans.quantities import quantities_table
from detailer.drawing.plans.rabatted import draw_rabatted
from detailer.drawing.plans.setting_out import set_out
from detailer.drawing.primitives import CENTRE, Layer, axes, reading_angle
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.geometry import Array
from detailer.model.members import Beam, Member, Parapet, Slab

_MARGIN = 21  # on paper, for the names and levels that stand outside the plan
_SHORTEST_NAMED = 30  # on paper: a shorter span goes by the name on its neighbours
_LEVELS_LISTED = 4
_NARROWEST_NAMED = 20  # on paper: less of a panel than this is left to the next part
_OFF_COLUMNS = 20  # on paper, of the arrow to a parapet
_PARAPET_NAMES = 300  # on paper, between the labels of a long one


def formwork_subjects(style: Style) -> list[Subject]:
    notes = [style.say(f"plans.note_{key}") for key in ("view", "sizes", "centred", "quantities", "holes")]
    drawings = [
        drawing for floors in distinct_floors(style.model) for drawing in _kept_drawings(style, floors)
    ]
    return [Subject("formwork", style.say("plans.formwork"), drawings, notes)] if drawings else []


def listed_levels(style: Style, heights: Sequence[float]) -> str:
    """All of them, or the ends of a long list."""
    levels = [style.level(height) for height in heights]
    return "; ".join(levels) if len(levels) <= _LEVELS_LISTED else f"{levels[0]} … {levels[-1]}"


def served_levels(style: Style, levels: Sequence[str]) -> str:
    names = [f"{level} ({style.level(style.model.levels[level])})" for level in levels]
    return style.say("plans.serves" if len(names) > 1 else "plans.serves_one", levels=", ".join(names))


def _kept_drawings(style: Style, floors: Sequence[Floor]) -> list[Drawing]:
    stairs = [stair for floor in floors for stair in floor.stairs]
    landings = [style.model.by_key[stair.landing_beam] for stair in stairs]
    reads = Reads(named=[*(member for floor in floors for member in floor.members), *stairs, *landings])
    return kept(reads, _drawings, style, [floor.level for floor in floors])


def _drawings(style: Style, levels: Sequence[str]) -> list[Drawing]:
    floors = [floor_at(style.model, level) for level in levels]
    names = Names(floors)
    return in_parts(style, floors[0].extent, lambda parts: [_drawing(style, floors, names, p) for p in parts])


def _drawing(style: Style, floors: Sequence[Floor], names: Names, part: Part) -> Drawing:
    floor, view = floors[0], View(style)
    for edge in edges_in(floor.edges, part):
        view.line(edge, Layer.CONCRETE)
    for wall in floor.parapets:
        # Shaded too, since its dashes mostly lie on an axis and on the face of a beam.
        view.fill(part.clip(wall.plan), avoid=False)
        for edge in edges_in(segments(wall.plan.boundary), part):
            view.line(edge, Layer.HIDDEN)
    taken = draw_rabatted(view, floor, part).buffer(view.paper(5))
    bounds = (part.clip(floor.deck) or part.clip(floor.plan)).bounds
    draw_grid(view, bounds, set_out(view, floor, part, taken), _MARGIN, overall=True, part=part)
    for column, lift in floor.lifts:
        if part.window.contains(lift.plan.centroid):
            cut_column(view, lift)
            name_column(view, names.label(column), lift)
    for beam in floor.beams:
        _name_beam(view, beam, names.label(beam), part)
    for wall in floor.parapets:
        _name_parapet(view, wall, names.label(wall), part, floors)
    for slab in floor.slabs:
        for panel in slab.panels:
            if own := _share(view, panel.plan, part):
                _name_panel(view, slab, names.label(slab), roomy_places(view, own, taken), floors)
    for hole in floor.openings:
        cross_out(view, hole, part.window)
        if own := _share(view, hole, part):
            _name_opening(view, hole, floors, roomy_places(view, own, taken))
    draw_match_lines(view, part)
    levels = listed_levels(style, [own.top for own in floors])
    lines = [served_levels(style, [own.level for own in floors])]
    if len(floors) > 1:
        lines.append(style.say("plans.levels_drawn", level=style.level(floor.top)))
    lines += _landing_beams(style, floors, part)
    shown = [member for member in floor.members if _meets(member, part)]
    tables = names.tables(style, shown)
    lines += [style.say("plans.names_key")] * len(tables)
    head_plan(view, part, f"{style.say('plans.formwork')} {levels}", lines)
    members = list(dict.fromkeys(member for own in floors for member in own.members if _meets(member, part)))
    tables += [quantities_table(style, floors)] if part.index == 0 else []
    return Drawing(part_name(style, levels, part), [view, *tables], members)


def _landing_beams(style: Style, floors: Sequence[Floor], part: Part) -> list[str]:
    """They are not drawn, but the columns under the floor cannot be cast without them."""
    tops: dict[tuple[str, str, str], list[float]] = {}
    for stair in (stair for floor in floors for stair in floor.stairs):
        beam = style.model.by_key[stair.landing_beam]
        if isinstance(beam, Beam) and beam.plan.intersects(part.core):
            tops.setdefault((beam.name, style.section(beam.b, beam.h), beam.place), []).append(beam.top)
    return [
        style.say(
            "plans.landing_beam",
            name=name,
            size=size,
            place=style.place(place),
            levels=listed_levels(style, own),
        )
        for (name, size, place), own in tops.items()
    ]


def _meets(member: Member, part: Part) -> bool:
    if isinstance(member, Beam | Parapet):
        return bool(member.plan.intersects(part.window))
    return isinstance(member, Slab) or bool(shapely.contains_xy(part.window, *in_plan(member, 0)))


def _share(view: View, area: Polygon, part: Part) -> BaseGeometry | None:
    """What a part has of a panel or a hole, if it is the one to name it or has room to."""
    own = area if part.whole else area & part.core
    wide = own.area and own.buffer(-view.paper(_NARROWEST_NAMED))
    return own if wide or part.holds(area.representative_point().coords[0]) else None


def _name_beam(view: View, beam: Beam, name: str, part: Part) -> None:
    text = f"{name} {view.style.section(beam.b, beam.h)}"
    angle = reading_angle(beam.frame[:2, 0])
    aside = axes(angle)[1] * (beam.b / 2 + view.paper(NORMAL / 2 + 1))
    spans = [
        part.clip(shapely.LineString([in_plan(beam, s.start), in_plan(beam, s.end)])) for s in beam.spans
    ]
    named = [span for span in spans if span.length > view.paper(_SHORTEST_NAMED)]
    longest = max(spans, key=lambda span: round(span.length))
    for span in named or [longest] * longest.intersects(part.core):
        anchors = along(*shapely.get_coordinates(span)[[0, -1]])
        view.label(text, np.vstack([anchors + aside, anchors - aside]), angle=angle, side=0)


def _name_parapet(view: View, wall: Parapet, name: str, part: Part, floors: Sequence[Floor]) -> None:
    """Outside the floor, on a leader, since the beam under it has a name too."""
    style, piece = view.style, part.piece(in_plan(wall, 0), in_plan(wall, wall.length))
    if len(piece) < 2:
        return
    tops = listed_levels(style, [floor.top + wall.height for floor in floors])
    text = style.say("plans.parapet", name=name, size=style.section(wall.thickness, wall.height), level=tops)
    pieces = math.ceil(math.dist(*piece) / view.paper(_PARAPET_NAMES))
    outward = -wall.frame[:2, 1] * (wall.thickness / 2 + view.paper(11))
    for start, end in pairwise(np.linspace(piece[0], piece[1], pieces + 1)):
        tips = along(start, end)
        clear = ~shapely.dwithin(floors[0].columns, shapely.points(tips), view.paper(_OFF_COLUMNS))
        tips = tips[clear] if clear.any() else tips
        view.label(text, tips + outward, angle=reading_angle(end - start), side=0, targets=tips, arrow=True)


def _name_panel(view: View, slab: Slab, name: str, places: Array, floors: Sequence[Floor]) -> None:
    """Its name and thickness, over its levels in a box."""
    style, tag = view.style, View(view.style, 1)
    levels = listed_levels(style, [floor.top for floor in floors]).replace(" … ", "; …; ").split("; ")
    pitch, half = NORMAL + 1.5, max(map(text_width, levels)) / 2 + 1.2
    tag.text(name, (0, 1.5 + pitch), align=CENTRE)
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
