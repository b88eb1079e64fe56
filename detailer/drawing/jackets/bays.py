"""One bay of underpinning: across it with the wall above, and in plan with its bars."""

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import along, bar_dots, level_mark, title
from detailer.drawing.jackets.cuts import Cut
from detailer.drawing.jackets.signs import bar_words
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.geometry import Solid
from detailer.model.jackets import Bay

_ABOVE = 900  # mm of wall in a section


def collar_of(bay: Bay) -> list[Solid]:
    """Its concrete beside the old footing, which rises to level 0."""
    return [own for own in bay.solids if own.frame[2, 3] + own.depth > -1]


def bay_section(style: Style, bay: Bay) -> View:
    """Halfway along a bay, with the building on the left."""
    view, start = View(style, 10), np.array(bay.line.coords[:2]).mean(axis=0)
    plane = Plane.upright((*start, 0), -bay.frame[:3, 1])
    new = plane.cut(bay.solids)
    left, low, right, _ = new.bounds
    cut = Cut(
        style.model, plane, shapely.box(left - 1, low - 1, right + 1, _ABOVE), bay.transverse.spacing * 0.6
    )
    cut.draw(view)
    corners, x = shapely.get_coordinates(new).round(1), left - view.paper(8)
    dowels = [
        line[:, 1]
        for own in cut.steel
        if own.bars.role is Role.BASE_DOWEL and not own.bars.shape.turns
        for line in own.lines
    ]
    for heights in dowels[:1]:
        view.chain([(x, at) for at in (0, *heights)], (x, 0), 90, step=5)
        x -= view.paper(9)
    view.chain([(x, at) for at in np.unique(corners[:, 1])], (x, 0), 90)
    view.chain([(at, low) for at in np.unique(corners[:, 0])], (0, low - view.paper(8)))
    for at in (0, low):
        level_mark(view, (x - view.paper(16), at), at)
    title(view, style.say("jackets.bay_section", number=bay.number))
    return view


def bay_plan(style: Style, alike: Sequence[Bay]) -> View:
    """In plan, with the outside below."""
    bay, view = alike[0], View(style, 20)
    plane = Plane(bay.frame)
    outline = plane.silhouette(bay.solids)
    view.outline(outline, Layer.CUT)
    view.outline(plane.silhouette(collar_of(bay)), Layer.HIDDEN)
    for turn, bars in enumerate(bay.sets):
        lines = list({own.round().tobytes(): own for own in plane.project(bars.points)}.values())
        text, mark = bar_words(style, bars), style.mark(bars.shape)
        if bars.role is Role.TRANSVERSE:
            tops = plane.project(bars.corners[np.arange(bars.count), bars.corners[..., 2].argmax(axis=1)])
            bar_dots(view, tops, bars.shape.diameter)
        for line in (own for own in lines if np.ptp(own, axis=0).max() > 1):
            view.line(line, Layer.TIE if bars.role is Role.TRANSVERSE else Layer.BAR)
        if bars.role is Role.TRANSVERSE:
            view.label(text, tops, mark=mark, leader=True)
        else:
            line = lines[0]
            leg = int(np.linalg.norm(np.diff(line, axis=0), axis=1).argmax())
            view.label(text, along(line[leg], line[leg + 1])[turn % 3 :], mark=mark, leader=True)
    corners, (left, bottom, _, _) = shapely.get_coordinates(outline), outline.bounds
    view.chain([(at, bottom) for at in np.unique(corners[:, 0].round(1))], (0, bottom - view.paper(8)))
    view.chain([(left, at) for at in np.unique(corners[:, 1].round(1))], (left - view.paper(8), 0), 90)
    numbers = style.say("jackets.bay_numbers", numbers=", ".join(str(own.number) for own in alike))
    title(view, style.say("sheet.pieces", name=bay.name, count=len(alike)), [numbers])
    return view
