"""Corners and free ends from above, at the highest row of bars."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import LineString, Polygon

from detailer.drawing.annotation import bar_dots, broken_outline, title
from detailer.drawing.drawn_out import bend_angles, laid_flat, pulled_out
from detailer.drawing.parapets.walls import sets_of
from detailer.drawing.plans.cut_steel import cut_bars
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, frame
from detailer.model.members import Member, Parapet

_BEYOND = 120  # mm of wall shown past the bars


@dataclass(frozen=True, eq=False)
class _End:
    wall: Parapet
    following: Member | None
    sets: Sequence[BarSet]

    @cached_property
    def plane(self) -> Plane:
        return Plane(self.wall.frame @ frame((0, 0, self.wall.height - self.wall.cover - 50)))

    @property
    def walls(self) -> list[Member]:
        return [own for own in (self.wall, self.following) if own]

    @cached_property
    def lines(self) -> list[Array]:
        return [self.plane.project(bars.points[0]) for bars in self.sets]

    @cached_property
    def window(self) -> Polygon:
        reach = shapely.MultiPoint(np.vstack(self.lines)).envelope
        return reach.buffer(max(_BEYOND, self.wall.thickness), join_style="mitre")

    def draw_concrete(self, view: View) -> None:
        broken_outline(view, self.plane.cut(solid for own in self.walls for solid in own.solids), self.window)


def corner_details(style: Style, walls: Sequence[Parapet]) -> list[View]:
    """A re-entrant corner has the bars of an outer one, so one detail serves both."""
    ends: dict[Hashable, _End] = {}
    for wall in walls:
        if (corner := wall.corners[1]) and (sets := sets_of(wall, Role.CORNER)):
            end = _End(wall, style.model.by_key[corner.parapet], sets)
            ends.setdefault((wall.thickness, wall.horizontal, sets[0].shape), end)
        for bars in sets_of(wall, Role.U_BAR):
            ends.setdefault((wall.thickness, wall.horizontal, bars.shape), _End(wall, None, [bars]))
    return [_detail(style, end) for end in ends.values()]


def _detail(style: Style, end: _End) -> View:
    view, plane, wall, first = View(style, 10), end.plane, end.wall, end.sets[0]
    end.draw_concrete(view)
    for bars in (bars for own in end.walls for bars in own.sets):
        if bars.role is Role.MAIN:
            bar_dots(view, cut_bars(plane, bars, end.window), bars.shape.diameter)
        elif bars.role is Role.DISTRIBUTION:
            for corners in np.unique(plane.project(bars.corners).round(1), axis=0):
                view.outline(LineString(corners) & end.window, Layer.TIE)
    for line in end.lines:
        view.line(line, Layer.BAR)
    _lap(view, end)
    tip, onward = end.lines[0][[-1, -2]]
    mark = style.mark(first.shape)
    text = f"{len(end.sets)}×Ø{first.shape.diameter}/{style.size(wall.horizontal.spacing)}".removeprefix("1×")
    view.label(text, [tip + (onward - tip) * share for share in (0.3, 0.5, 0.1)], mark=mark, leader=True)
    _add_bars_apart(view, end)
    if end.following and (corner := wall.corners[1]):
        heading = style.say("parapets.corner", angle=round(180 - math.degrees(abs(corner.turn))))
        title(view, heading, [style.say("parapets.corner_bars", mark=mark)])
    else:
        title(view, style.say("parapets.end"), [style.say("parapets.end_bars", mark=mark)])
    return view


def _lap(view: View, end: _End) -> None:
    """The shortest, of a straight bar with a leg that lies along the wall."""
    straights = [end.plane.project(bars.corners[0])[:, 0] for bars in sets_of(end.wall, Role.DISTRIBUTION)]
    if not straights:
        return
    way = 1 if end.sets[0].part else -1
    stop = way * (way * np.concatenate(straights)).max()
    start = way * max((way * line[:, 0]).min() for line in end.lines)
    corner = end.wall.corners[1] if end.following else None
    side = -math.copysign(1, corner.turn) if corner else -1
    y = side * end.wall.thickness / 2
    through = 0, y + side * view.paper(8)
    view.dimension((start, y), (stop, y), through, template=view.style.say("sheet.lap"), extend=True)


def _add_bars_apart(view: View, end: _End) -> None:
    """Beside the detail, two by two. A corner's bars hide each other from above, so each is shown alone."""
    style, bars = view.style, end.sets[0]
    alone = [_one_bar(style, end, index) for index in range(len(end.sets))] if end.following else []
    drawn_out, laid = View(style, 20), laid_flat(bars, 0, end.plane)
    pulled_out(drawn_out, bars.shape, laid, text=style.sized(bars.shape))
    bend_angles(drawn_out, bars.shape, laid)
    cell = np.max([own.size for own in (*alone, drawn_out)], axis=0) + 6
    first = np.array(view.bounds[2:]) + (view.paper(6), 0)
    for number, own in enumerate((*alone, drawn_out)):
        view.inset(own, first + view.scale * cell * (number % 2, -(number // 2)))


def _one_bar(style: Style, end: _End, index: int) -> View:
    view = View(style, 20)
    end.draw_concrete(view)
    view.line(end.lines[index], Layer.BAR)
    title(view, style.say("parapets.one_bar", number=index + 1))
    return view
