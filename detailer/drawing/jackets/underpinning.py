"""The underpinning: its bays in plan with their stages, gathered with the views of each distinct bay."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import title
from detailer.drawing.jackets.bays import bay_plan, bay_section, collar_of
from detailer.drawing.jackets.signs import bar_words, jacket_notes, legend, old_concrete
from detailer.drawing.lettering import SMALL
from detailer.drawing.masonry.walls import axis_of, dimension_walls
from detailer.drawing.primitives import CENTRE, LEFT, Layer, reading_angle
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.tables import heading, stacked, strip
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.building import Model
from detailer.model.geometry import unit
from detailer.model.jackets import Bay, Jacket
from detailer.model.masonry import Wall

_STAGE_COLUMNS = (25, CENTRE), (155, LEFT)


def underpinning_subjects(style: Style) -> list[Subject]:
    model, say = style.model, style.say
    if not (bays := model.all(Bay)):
        return []
    collar = shapely.union_all([own.profile for bay in bays for own in collar_of(bay)])
    dowels = [
        (jacket, bars)
        for jacket in model.all(Jacket)
        for bars in jacket.sets
        if bars.role is Role.BASE_DOWEL
        and shapely.contains_xy(collar, *bars.corners[0, 0, :2])
        and not bars.shape.turns
    ]
    views = [_plan(style, bays, collar, [bars for _, bars in dowels]), _stages(style, bays), legend(style)]
    # One for the outer walls, and one for each width under inner ones.
    kinds = {
        (len(own.solids), round(own.solids[0].profile.area / own.line.length)): own
        for own in _straight(model, bays)
    }
    views[1:1] = [bay_section(style, own) for own in kinds.values()]
    drawings = [Drawing("", views, bays, bent=list({bars.shape: None for _, bars in dowels}))]
    drawings += [
        Drawing(own[0].name, [bay_plan(style, own)], own, [Steel.of(own)])
        for own in by_name(model.alike(Bay))
    ]
    values = {
        "concrete": bays[0].concrete,
        "rest": f"{model.rules['underpinning_rest']:g}",
        "days": f"{model.rules['underpinning_wait_days']:g}",
        "couplers": _couplers(bays),
        "diameter": bays[0].longitudinal.diameter,
        "length": f"{bays[0].longest / 1000:.2f}",
    }
    keys = "concrete", "stages", "work", "couplers", "bars", *["dowels"] * bool(dowels)
    notes = [*(say(f"jackets.bay_note_{key}", **values) for key in keys), *jacket_notes(style, "survey")]
    return [Subject("underpinning", say("jackets.underpinning"), drawings, notes)]


def _straight(model: Model, bays: Sequence[Bay]) -> list[Bay]:
    """The best to cut comes last: it is furthest from crossing walls and doors."""

    def clearance(bay: Bay) -> int:
        near = [own.box(*own.reach) for own in model.walls if own.axis != axis_of(bay)]
        near += [wall.box(own.start, own.end) for wall in model.walls for own in wall.openings_in(0)]
        return round(shapely.distance(near, bay.line.centroid).min())

    return sorted([own for own in bays if len(own.line.coords) == 2] or bays[:1], key=clearance)


def _couplers(bays: Sequence[Bay]) -> int:
    """One wherever two bars end at one point."""
    sets = (own for bay in bays for own in bay.sets if own.role is Role.LONGITUDINAL)
    tips = np.vstack([own.corners[:, [0, -1]].reshape(-1, 3) for own in sets])
    return int((np.linalg.norm(tips[:, None] - tips, axis=2) < 1).sum() - len(tips)) // 2


def _plan(style: Style, bays: Sequence[Bay], collar: BaseGeometry, dowels: Sequence[BarSet]) -> View:
    view, model = View(style, 50), style.model
    footings = shapely.union_all(
        [solid.profile for own in model.existing if own.kind == "footing" for solid in own.solids]
    )
    old_concrete(view, footings)
    view.outline(footings, Layer.CONCRETE)
    view.fill(collar, avoid=False)
    for bay in bays:
        plan = _plan_of(bay)
        view.outline(plan, Layer.CUT)
        points = shapely.get_coordinates(bay.line)
        leg = int(np.linalg.norm(np.diff(points, axis=0), axis=1).round().argmax())
        way, middle = unit(points[leg + 1] - points[leg]), points[leg : leg + 2].mean(axis=0)
        outward, half = np.array([way[1], -way[0]]), footings.boundary.distance(shapely.Point(middle))
        places = [middle + outward * (half + 150 + view.paper(gap)) for gap in (8, 11, 14)]
        text = f"{bay.number} / {_roman(bay.stage)}\n{bay.name}"
        view.label(
            text, places, side=0, angle=reading_angle(way), targets=middle + outward * half, arrow=True
        )
    for bars in dowels:
        tips = bars.corners[:, 0, :2]
        for tip in tips:
            view.circle(tip, view.paper(0.25), Layer.BAR, filled=True)
    for shape in dict.fromkeys(own.shape for own in dowels):
        sets = [own for own in dowels if own.shape == shape]
        text = bar_words(style, sets[0], sum(own.count for own in sets))
        view.label(
            text, max(sets, key=lambda own: own.count).corners[:, 0, :2], mark=style.mark(shape), leader=True
        )
    joints = np.array([own for bay in bays for own in shapely.get_coordinates(bay.line)[[0, -1]]])

    def stations(wall: Wall) -> list[float]:
        on = shapely.dwithin(wall.box(*wall.reach), shapely.points(joints), 1000) & _runs_along(bays, wall)
        return joints[on, wall.axis].tolist()

    dimension_walls(view, stations, 28)
    title(view, style.say("jackets.bay_plan"), [style.say("jackets.bay_key")])
    return view


def _runs_along(bays: Sequence[Bay], wall: Wall) -> NDArray[np.bool_]:
    """For each end of each bay, whether the joint there lies across this wall's footing."""
    ends = [pair for bay in bays for pair in (bay.line.coords[:2], bay.line.coords[:-3:-1])]
    return np.array(
        [
            abs(tip[1 - wall.axis] - inner[1 - wall.axis]) < 0.1
            and wall.reach[0] <= tip[wall.axis] <= wall.reach[1]
            for tip, inner in ends
        ]
    )


def _plan_of(bay: Bay) -> BaseGeometry:
    return shapely.union_all([own.profile for own in bay.solids]).simplify(0)


def _roman(number: int) -> str:
    units = "", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"
    return "X" * (number // 10) + units[number % 10]


def _stages(style: Style, bays: Sequence[Bay]) -> View:
    say = style.say
    strips = [
        heading(style, say("jackets.stages")),
        strip(style, _STAGE_COLUMNS, [say("jackets.stage"), say("jackets.bays")], 6, SMALL),
    ]
    for stage in sorted({own.stage for own in bays}):
        numbers = ", ".join(str(own.number) for own in bays if own.stage == stage)
        strips.append(strip(style, _STAGE_COLUMNS, [_roman(stage), numbers]))
    return stacked(strips)
