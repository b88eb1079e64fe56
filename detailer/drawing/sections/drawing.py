"""The sections at a scale that the largest sheet takes, each with its key plan."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
import shapely
from shapely import Polygon

from detailer.drawing.annotation import section_mark, title
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.floors import joined
from detailer.drawing.plans.grid import at
from detailer.drawing.plans.starters import cast_in
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.sections.cuts import Cut, choose_cuts
from detailer.drawing.sections.elevation import draw_section
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.members import Column, Stair

_SCALES = 50, 100
_BORDER = np.array([135, 115])  # mm on paper, for the chains, the levels and the heading
_OVERLAP = 900  # mm shown past the axis or the level on which two parts meet
_KEY = np.array([100, 70])  # mm on paper, the most that the key plan's outline takes
_FAR = 1e7


def section_subjects(style: Style) -> list[Subject]:
    members, base = style.model.members, min(style.model.levels.values(), default=0)
    standing = [own for own in members if any(solid.box[0, 2] < base + 1 for solid in own.solids)]
    return kept(Reads(standing, members, only=cast_in(standing, base)), _subjects, style)


def _cuts(style: Style) -> list[Cut]:
    """With their faces worked out, which a new name does not change."""
    return [cut for cut in choose_cuts(style.model) if [*cut.pieces, *cut.beyond]]


def _subjects(style: Style) -> list[Subject]:
    cuts, say = kept(Reads(concrete=style.model.members), _cuts, style), style.say
    if not cuts:
        return []
    room = np.array(style.largest_view) - _BORDER
    size = np.max([np.ptp(cut.bounds, axis=0) for cut in cuts], axis=0)
    scale = next((scale for scale in _SCALES if (size <= room * scale).all()), _SCALES[-1])
    key, drawings = _key_plan(style, cuts), []
    for cut in cuts:
        windows = _windows(cut, room * scale)
        for number, window in enumerate(windows, 1):
            name, lines = f"{cut.name}–{cut.name}", [_whereabouts(style, cut)]
            if len(windows) > 1:
                name = say("sections.part", name=name, number=number, count=len(windows))
                lines.append(say("sections.parts"))
            view = draw_section(style, cut, scale, window)
            title(view, say("sections.title", name=name), lines)
            faces = (face for face in (*cut.pieces, *cut.beyond) if face.shape.intersects(window))
            drawings.append(Drawing(name, [view, key], list(dict.fromkeys(face.member for face in faces))))
    notes = [say(f"sections.note_{own}") for own in ("key", "levels", "foundation")]
    return [Subject("sections", say("sections.plate"), drawings, notes, scale)]


def _windows(cut: Cut, room: np.ndarray) -> list[Polygon]:
    """From the bottom left. Parts meet on axes and on levels, and one that would be empty is left out."""
    model = cut.model
    stations = (model.grid_x, model.grid_y)[cut.k].values(), model.levels.values()
    across, up = (_stretches(list(stations[k]), cut.bounds[0, k], cut.bounds[1, k], room[k]) for k in (0, 1))
    boxes = [shapely.box(x[0], y[0], x[1], y[1]) for y, x in product(up, across)]
    shapes = [face.shape for face in (*cut.pieces, *cut.beyond)]
    return [box for box in boxes if shapely.intersects(box.buffer(-2 * _OVERLAP - 1), shapes).any()] or boxes


def _stretches(stations: Sequence[float], low: float, high: float, room: float) -> list[tuple[float, float]]:
    """The fewest, of about one length, that fit the room; or else one for each bay."""
    inner = [station for station in stations if low + 2 * _OVERLAP < station < high - 2 * _OVERLAP]
    lines: list[float] = []
    for count in range(2, 2 * len(inner) + 2):
        if np.diff([low, *lines, high]).max() + _OVERLAP * min(len(lines), 2) <= room:
            break
        even = np.linspace(low, high, count + 1)[1:-1]
        lines = sorted({min(inner, key=lambda station: abs(station - place)) for place in even})
    return [(start - _OVERLAP, end + _OVERLAP) for start, end in pairwise([-_FAR, *lines, _FAR])]


def _whereabouts(style: Style, cut: Cut) -> str:
    grid = (style.model.grid_y, style.model.grid_x)[cut.k]
    # It looks towards greater y, or towards smaller x.
    ahead = {name: v for name, v in grid.items() if (v < cut.place if cut.k else v > cut.place)}
    if not ahead:
        return style.say("sections.see_key")
    name = min(ahead, key=lambda name: abs(ahead[name] - cut.place))
    size = f"{style.size(abs(ahead[name] - cut.place))} {style.model.project.units}"
    return style.say("sections.where", size=size, axis=name)


def _key_plan(style: Style, cuts: Sequence[Cut]) -> View:
    """Not to scale."""
    view, model, above = View(style, 1), style.model, Plane.plan(0)
    upright = (solid for member in model.members for solid in member.solids if solid.is_upright)
    plan = joined({solid.profile.wkb: solid.profile for solid in upright}.values())
    low, high = np.reshape(plan.bounds, (2, 2))
    shrink = float((_KEY / (high - low)).min())
    size = (high - low) * shrink

    def small(shape: shapely.Geometry) -> shapely.Geometry:
        return shapely.transform(shape, lambda points: (points - low) * shrink)

    for part in shapely.get_parts(plan):
        view.outline(small(part.exterior), Layer.CUT)
    for column in model.all(Column):
        view.fill(small(column.lifts[0].plan), Layer.CUT)
    for stair in {stair.place: stair for stair in model.all(Stair)}.values():
        view.outline(small(above.silhouette(stair.solids)), Layer.CONCRETE)
    for cut in cuts:
        across = (cut.place - low[1 - cut.k]) * shrink
        ends = at(cut.k, -9, across), at(cut.k, size[cut.k] + 3, across)
        view.guide(ends, Layer.BAR_HIDDEN)
        section_mark(view, cut.name, *ends)
    for k, grid in enumerate((model.grid_x, model.grid_y)):
        for name, value in grid.items():
            if -1 < (place := (value - low[k]) * shrink) < size[k] + 1:
                view.guide([at(k, place, -2), at(k, place, size[1 - k] + 2)])
                view.label(name, [at(k, place, -gap) for gap in (4.5, 8)], side=0, height=SMALL)
    title(view, style.say("sections.key_plan"))
    return view
