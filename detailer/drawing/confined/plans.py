"""For each distinct storey: its walls, tie-columns and lintels, and the formwork of its floor."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import along, title
from detailer.drawing.lettering import LINE_PITCH, NORMAL, SMALL, text_width
from detailer.drawing.masonry.walls import axis_of, dimension_walls, draw_wall_plan
from detailer.drawing.plans.floors import Floor, floor_at, in_plan
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import from_axis
from detailer.drawing.plans.outlines import cross_out, roomy_places
from detailer.drawing.plans.parts import undivided
from detailer.drawing.plans.rabatted import draw_rabatted
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.building import Model
from detailer.model.confined import Lintel, RingBeam, TieColumn
from detailer.model.masonry import Wall

_AROUND = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def storey_subjects(style: Style) -> list[Subject]:
    model, alike = style.model, dict[Hashable, list[int]]()
    for storey in range(len(model.levels) - 1 if model.members else 0):
        alike.setdefault(_likeness(model, storey), []).append(storey)
    notes = ["wall_plan", *["toothing"] * bool(model.all(TieColumn)), "pour"]
    worded = [*(style.say(f"confined.note_{own}") for own in notes), style.say("plans.note_holes")]
    drawings = [own for storeys in alike.values() for own in _drawings(style, storeys)]
    return [Subject("formwork", style.say("confined.formwork"), drawings, worded)] if drawings else []


def _lintels(model: Model, storey: int) -> list[Lintel]:
    return [own for own in model.all(Lintel) if own.level == list(model.levels)[storey]]


def _likeness(model: Model, storey: int) -> Hashable:
    floor, foot = floor_at(model, list(model.levels)[storey + 1]), list(model.levels.values())[storey]
    named = tuple((own.place, own.name) for own in (*_lintels(model, storey), *floor.beams))
    openings = tuple(
        (wall.name, o.start, o.end, o.sill, o.head) for wall in model.walls for o in wall.openings_in(storey)
    )
    return floor.top - foot, named, openings, frozenset(floor.by_concrete)


def tie_faces(model: Model, wall: Wall) -> Iterator[float]:
    """Of those that are not centred on an axis across it."""
    axes = (model.grid_x, model.grid_y)[wall.axis].values()
    for own in model.all(TieColumn):
        if (own.plan & wall.box(*wall.reach)).area > 1 and own.frame[wall.axis, 3] not in axes:
            yield from own.plan.bounds[wall.axis :: 2]


def name_tie(view: View, column: TieColumn) -> None:
    """Beside it, or else off a corner, with its sides as the plan lies."""
    low, high = np.reshape(column.plan.bounds, (2, 2))
    rows = column.name, view.style.section(*(high - low))
    size = np.array([max(map(text_width, rows)), NORMAL * (1 + LINE_PITCH)]) * view.scale
    anchors = np.vstack(
        [(low + high) / 2 + _AROUND * ((high - low + size) / 2 + view.paper(gap)) for gap in (1, 3)]
    )
    view.label("\n".join(rows), anchors, side=0, targets=shapely.get_coordinates(column.plan))


def _drawings(style: Style, storeys: Sequence[int]) -> list[Drawing]:
    model, levels, heights = style.model, list(style.model.levels), list(style.model.levels.values())
    floors = [floor_at(model, levels[own + 1]) for own in storeys]
    walls, deck = _wall_plan(style, storeys[0], floors[0]), _floor_plan(style, floors)
    between = ", ".join(f"{style.level(heights[own])} … {style.level(heights[own + 1])}" for own in storeys)
    title(walls, style.say("confined.walls", levels=between))
    tops = ", ".join(style.level(own.top) for own in floors)
    title(
        deck, style.say("confined.floor", levels=tops), [served_levels(style, [own.level for own in floors])]
    )
    members = [*model.all(TieColumn), *(own for storey in storeys for own in _lintels(model, storey))]
    return [
        Drawing(style.say("confined.short_walls", levels=between), [walls], members),
        Drawing(
            style.say("confined.short_floor", levels=tops),
            [deck],
            [own for floor in floors for own in floor.members],
        ),
    ]


def _wall_plan(style: Style, storey: int, floor: Floor) -> View:
    view, columns = View(style), style.model.all(TieColumn)
    for column in columns:
        view.fill(column.plan)
        view.outline(column.plan, Layer.CUT)
        name_tie(view, column)
    rings = [own for own in floor.beams if isinstance(own, RingBeam)]
    members: list[Lintel | RingBeam] = [*_lintels(style.model, storey), *rings]
    for member in members:
        k = axis_of(member)
        aside = (-1 if k else 1) * member.b / 2
        for own in member.bridges:
            text = f"{member.name} {style.section(member.b, member.top - own.head)}"
            if isinstance(member, RingBeam):
                text = style.say("confined.with_ring", name=text)
            middle = along(in_plan(member, own.start), in_plan(member, own.end))
            face = along(in_plan(member, own.start, aside), in_plan(member, own.end, aside))
            fits = view.paper(text_width(text, SMALL) + 2) < own.clear and member.b >= view.paper(4.5)
            view.label(
                text, middle if fits else face, angle=90 * k, side=0 if fits else 1 - 2 * k, height=SMALL
            )
        if isinstance(member, Lintel):
            for station in (0, member.length):
                view.line([in_plan(member, station, own * aside) for own in (-1, 1)], Layer.HIDDEN)
    concrete = shapely.union_all([own.plan for own in columns])
    draw_wall_plan(
        view, storey, concrete=concrete, stations=lambda wall: tie_faces(style.model, wall), margin=20
    )
    return view


def _floor_plan(style: Style, floors: Sequence[Floor]) -> View:
    view, floor = View(style), floors[0]
    view.outline(floor.beam_plan, Layer.CONCRETE)
    view.outline(floor.free_edges, Layer.CONCRETE)
    for column in style.model.all(TieColumn):
        view.fill(column.plan)
        view.outline(column.plan, Layer.CUT)
    taken = draw_rabatted(view, floor, undivided(floor.plan))
    for ring in (own for own in floor.beams if isinstance(own, RingBeam)):
        spans = sorted(((own.start, own.end) for own in ring.spans), key=lambda own: own[0] - own[1])
        spans = spans or [(0, ring.length)]
        anchors = np.vstack([along(*(in_plan(ring, at, ring.b / 2) for at in own)) for own in spans])
        view.label(f"{ring.name} {style.section(ring.b, ring.h)}", anchors, angle=90 * axis_of(ring))
        for own in (own for own in ring.solids if own.frame[2, 3] < ring.top - ring.h):
            view.outline(own.profile, Layer.HIDDEN)
    for hole in floor.openings:
        cross_out(view, hole)
        view.label(style.say("plans.opening"), roomy_places(view, hole, taken), side=0)
        low, high = np.reshape(hole.bounds, (2, 2))
        for k in (0, 1):
            from_axis(view, k, [low[k], high[k]], low[1 - k] + min(view.paper(8), (high - low)[1 - k] / 2))
    names = "/".join(dict.fromkeys(slab.name for own in floors for slab in own.slabs))
    for slab in floor.slabs:
        text = f"{names}\n{style.say('plans.thickness', size=style.size(slab.thickness))}"
        for panel in slab.panels:
            view.label(text, roomy_places(view, panel.plan, taken), side=0)
    dimension_walls(view, lambda wall: (), 18)
    return view
