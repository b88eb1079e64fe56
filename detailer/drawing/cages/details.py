"""The enlarged views of a cage: what every section holds, and each tie drawn apart."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import GeometryCollection, LineString, MultiPoint

from detailer.drawing.annotation import bar_dots, label_after
from detailer.drawing.cages.bars import Bar
from detailer.drawing.cages.parts import Part
from detailer.drawing.cages.runs import Cage, Run
from detailer.drawing.cages.spirals import draw_spiral, turn_at
from detailer.drawing.drawn_out import laid_flat, on_page, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import Box, View
from detailer.model.bars import BarSet, Note, Role
from detailer.model.geometry import Array, Point2
from detailer.model.shape import Shape
from detailer.model.spiral import Spiral

DETAIL_SCALE = 20
LABEL_PITCH = 6.2  # mm on paper
_CLEAR = 1.5 * DETAIL_SCALE
_SAME_PLACE = 4  # mm
_COVER_SLACK = 5  # mm over the nominal cover, from rounding a hoop's legs


@dataclass(frozen=True, eq=False)
class Section:
    cage: Cage
    station: float
    plane: Plane

    @cached_property
    def ties(self) -> list[Bar]:
        return self.cage.ties_at(self.station)

    @cached_property
    def dots(self) -> dict[Run, Array]:
        runs = self.cage.runs_at(self.station)
        return {run: self.plane.project(self.cage.passing(run, self.station)) for run in runs}

    def counterparts(self, other: "Section") -> dict[Run, Run] | None:
        """The other's run in the place of each of these, if one drawing can stand for both but for marks."""
        if len(self.dots) != len(other.dots) or self.tie_counts != other.tie_counts:
            return None
        if np.abs(np.subtract(self.hoop_box or 0, other.hoop_box or 0)).max() > _SAME_PLACE:
            return None
        pairs = {
            run: twin
            for run, dots in self.dots.items()
            for twin, places in other.dots.items()
            if run.first.shape.diameter == twin.first.shape.diameter
            and len(dots) == len(places)
            and np.abs(dots[:, None] - places).max(axis=2).min(axis=1).max() <= _SAME_PLACE
        }
        return pairs if len(pairs) == len(self.dots) else None

    @cached_property
    def tie_counts(self) -> Counter[Shape]:
        return Counter(tie.shape for tie in self.ties)

    def covers_differ(self, faces: Sequence[float], sides: Sequence[float]) -> bool:
        """Whether the hoop's `sides` lie further from the `faces` than a fixer would put them untold."""
        slack = 1 if Note.EXTRA_COVER in self.ties[0].of.notes else _COVER_SLACK
        return bool(np.abs(np.subtract(faces, sides)).max() > self.cage.member.cover + slack)

    @cached_property
    def hoop_box(self) -> Box | None:
        """The outside of the hoop."""
        if not self.ties:
            return None
        points, radius = self.plane.project(self.ties[0].points), self.ties[0].shape.diameter / 2
        (left, low), (right, high) = points.min(axis=0) - radius, points.max(axis=0) + radius
        return left, low, right, high

    def _seen(self, tie: Bar) -> Array:
        return self.plane.project(turn_at(tie, self.station) if isinstance(tie.shape, Spiral) else tie.points)

    def draw_steel(self, view: View) -> None:
        for tie in self.ties:
            view.line(self._seen(tie), Layer.TIE)
        for run, dots in self.dots.items():
            bar_dots(view, dots, run.first.shape.diameter)

    @property
    def tie_shapes(self) -> list[Shape]:
        return list(dict.fromkeys(tie.shape for tie in self.ties))

    def point_on(self, shape: Shape, hub: Array) -> Array:
        """The nearest place that is that tie's alone, by a leader that passes clear of the bars."""
        lines = {tie: LineString(self._seen(tie)) for tie in self.ties}
        bars = MultiPoint([dot for dots in self.dots.values() for dot in dots])
        others = GeometryCollection([bars, *(line for tie, line in lines.items() if tie.shape != shape)])
        own = [line.segmentize(DETAIL_SCALE) for tie, line in lines.items() if tie.shape == shape]
        places = shapely.get_coordinates(own)
        leaders = shapely.linestrings(np.stack([places, np.broadcast_to(hub, places.shape)], axis=1))
        clear = np.fmin(shapely.distance(shapely.points(places), others), _CLEAR)
        clear += np.fmin(shapely.distance(leaders, bars), _CLEAR)
        places = places[clear >= clear.max() - 1]
        return places[np.argmin(np.linalg.norm(places - hub, axis=1).round())]

    def mark_ties(self, view: View, first: Point2) -> None:
        """The marks go down from `first`."""
        for row, shape in enumerate(self.tie_shapes):
            hub = np.array(first) - (0, row * view.paper(LABEL_PITCH))
            view.arrow(hub, self.point_on(shape, hub))
            label_after(view, "", view.style.mark(shape), hub)


def fine_chain(view: View, places: Sequence[float], through: float, angle: float) -> None:
    """Small figures along x (`angle` 0) or y (90), for covers and the depths of bars."""
    ordered = sorted({round(place) for place in places})
    points = [(through, place) if angle else (place, through) for place in ordered]
    for start, end in zip(points, points[1:], strict=False):
        view.dimension(start, end, start, angle=angle, height=SMALL)


def ties_apart(style: Style, cage: Cage, plane: Plane, part: Part) -> list[View]:
    """Each shape of tie as it lies in a section on `plane`, with its legs and its count in the part."""
    zones = (zone for zone in cage.zones if part.holds(zone.middle))
    ties = list(dict.fromkeys(tie for zone in zones for tie in (*zone.hoops, *zone.inner)))
    ties += [tie for tie in cage.ties if tie.of.role is Role.SIDE_TIE and part.holds(tie.station)]
    counts: Counter[Shape] = Counter(tie.shape for tie in ties)
    samples = {tie.shape: tie for tie in ties[::-1]}
    return [
        tie_apart(style, samples[shape].of, samples[shape].index, plane, counts[shape])
        for shape in sorted(counts, key=lambda shape: int(style.mark(shape)))
    ]


def tie_apart(style: Style, ties: BarSet, index: int, plane: Plane, count: int) -> View:
    """One tie of a set, standing for `count` of its shape."""
    shape, view = ties.shape, View(style, DETAIL_SCALE)
    if isinstance(shape, Spiral):
        draw_spiral(view, shape)
    else:
        _draw_tie(view, shape, laid_flat(ties, index, plane))
    left, bottom, right, _ = view.bounds
    text = f"{style.prefix(ties)} " + style.sized(shape, count, "\n")
    view.label(text, ((left + right) / 2, bottom - view.paper(1)), mark=style.mark(shape), side=-1)
    return view


def _draw_tie(view: View, shape: Shape, laid: Array) -> None:
    pulled_out(view, shape, laid)
    if shape.ring:
        points = on_page(shape.points, laid)
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        ends = centre - (shape.ring / 2, 0), centre + (shape.ring / 2, 0)
        view.dimension(*ends, centre - (0, shape.ring / 2 + view.paper(9)), template="Ø<>", extend=True)
