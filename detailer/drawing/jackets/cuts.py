"""A cut through old and new fabric, with the steel that lies in it or passes through it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import broken_outline, label_after
from detailer.drawing.jackets.signs import bar_words, old_concrete, old_masonry
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.building import Model
from detailer.model.geometry import Array, to_local
from detailer.model.jackets import Jacket
from detailer.model.members import Member

PAST = 130  # mm shown beyond a bar
_LABEL_PITCH = 7  # on paper
Owned = tuple[Jacket, BarSet]


@dataclass(frozen=True, eq=False)
class Seen:
    member: Member
    bars: BarSet
    lines: list[Array]  # whole, on the page
    dots: Array


@dataclass(frozen=True, eq=False)
class Cut:
    model: Model
    plane: Plane
    window: Polygon
    reach: float  # to each side of the plane, within which a bar that lies parallel to it is drawn

    @cached_property
    def masonry(self) -> BaseGeometry:
        return self.plane.cut(solid for own in self.model.brickwork for solid in own.solids)

    @cached_property
    def old(self) -> BaseGeometry:
        return self.plane.cut(solid for own in self.model.existing for solid in own.solids)

    @cached_property
    def new(self) -> BaseGeometry:
        return self.plane.cut(solid for own in self.model.members for solid in own.solids)

    @cached_property
    def steel(self) -> list[Seen]:
        found = []
        for member, bars in _sets(self.model):
            local = to_local(self.plane.frame, bars.corners)
            low, high = local.min(axis=1), local.max(axis=1)
            left, bottom, right, top = self.window.bounds
            near = ((low < (right, top, self.reach)) & (high > (left, bottom, -self.reach))).all(axis=1)
            if not near.any():
                continue
            flat = near & (low[:, 2] > -self.reach) & (high[:, 2] < self.reach)
            if not bars.shape.turns:
                flat &= high[:, 2] - low[:, 2] < 1
            lines = {own.round().tobytes(): own for own in self.plane.project(bars.points[flat])}
            passing = BarSet(bars.shape, bars.placements[near & ~flat], bars.role)
            dots = self.plane.crossings(passing) if passing.count else np.empty((0, 2))
            dots = dots[shapely.contains_xy(self.window, *dots.T)]
            if lines or len(dots):
                found.append(Seen(member, bars, list(lines.values()), dots))
        return found

    def draw(self, view: View) -> None:
        old_masonry(view, self.masonry & self.window, avoid=False)
        old_concrete(view, self.old & self.window)
        view.fill(self.new & self.window, avoid=False)
        view.outline(
            shapely.line_merge(self.old.boundary & self.window) if self.old.area else self.old, Layer.CONCRETE
        )
        broken_outline(view, self.new, self.window)
        broken_outline(view, shapely.union_all([self.masonry, self.old, self.new]), self.window)
        for own in self.steel:
            layer = Layer.MESH if own.bars.role is Role.WIRE else Layer.BAR
            for line in own.lines:
                view.outline(shapely.LineString(line) & self.window, layer)
            for dot in own.dots:
                view.circle(dot, max(own.bars.shape.diameter / 2, view.paper(0.35)), layer, filled=True)
        self._label(view)

    def _label(self, view: View) -> None:
        """Once for each mark, in a column to the right."""
        style, tips = view.style, dict[tuple[str, str], Array]()
        _, bottom, right, top = self.window.bounds
        for own in self.steel:
            spots = [*own.dots]
            for line in (shapely.LineString(points) & self.window for points in own.lines):
                spots += [
                    line.interpolate(share, normalized=True).coords[0]
                    for share in (0.2, 0.5, 0.8)
                    if line.length
                ]
            key = (
                style.mark(own.bars.shape) if own.bars.role is not Role.WIRE else "",
                bar_words(style, own.bars, 0),
            )
            tips[key] = np.vstack([tips.get(key, np.empty((0, 2))), np.reshape(spots, (-1, 2))])
        tips = {key: own for key, own in tips.items() if len(own)}
        pitch = max(view.paper(_LABEL_PITCH), (top - bottom) / (len(tips) + 1))
        ordered = sorted(tips, key=lambda key: -round(tips[key][:, 1].mean()))
        for row, (mark, text) in enumerate(ordered, 1):
            hub, own_tips = np.array([right + view.paper(5), top - row * pitch]), tips[mark, text]
            view.arrow(hub, own_tips[np.argmin(np.hypot(*((own_tips - hub) * (1, 2)).T).round())])
            if mark:
                label_after(view, text, mark, hub)
            else:
                view.text(style.say("jackets.mesh", mesh=text), hub + view.scale * np.array([1, -1.25]))


def cut_at(style: Style, jacket: Jacket) -> str:
    return style.say("jackets.cut_at", name=jacket.name, place=style.place(jacket.place))


def _sets(model: Model) -> Iterator[tuple[Member, BarSet]]:
    for member in model.members:
        meshes = member.meshes if isinstance(member, Jacket) else ()
        yield from (
            (member, own) for own in (*member.sets, *(wires for one in meshes for wires in one.wires))
        )
