"""A panel's bottom bars, from support to support."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import shapely
from shapely import Point, affinity
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.site import Site
from detailer.layout.slabs.cells import Cell, Reach, cells_of, trapezoids
from detailer.layout.slabs.fields import BAR_FRAMES, Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.slabs.laying import FIRST_BAR, Layer
from detailer.model.bars import Role
from detailer.model.geometry import Array, to_world
from detailer.model.plan import chords, grown, unmapped

_SHORTEST = 150  # mm between supports; the tip of a sharp corner needs no bar
_SHARES = (1, 0.65, 0.45, 0.25)  # of a beam's width, that the ends of bars may cross
_CONTRAFLEXURE = 0.2  # of a flat slab's span: its bottom bars are lapped there
_STEP_BACK = 100  # mm by which a bar may stop short of a slanting free edge, to share a mark


@dataclass(frozen=True, eq=False)
class Room:
    """Where the bars along one axis may lie near `around`, in their frame."""

    floor: Floor
    axis: int
    around: BaseGeometry  # in the world
    through_columns: bool = False

    def local(self, geometry: BaseGeometry) -> BaseGeometry:
        return unmapped(geometry, BAR_FRAMES[self.axis])

    @cached_property
    def _window(self) -> BaseGeometry:
        return grown(self.around.envelope, 3000)

    @cached_property
    def columns(self) -> list[BaseGeometry]:
        near = grown(self.around.envelope, 400)
        return (
            []
            if self.through_columns
            else [
                self.local(c)
                for c in self.floor.column_plans
                if c.intersects(near) and not self.floor.flat_over(c)
            ]
        )

    @property
    def margin(self) -> float:
        """From a free edge to a bar beside it: more than the cover, so that U bars can close round it."""
        return max(FIRST_BAR, self.floor.cover + 20)

    @cached_property
    def _covered(self) -> BaseGeometry:
        return self.local(self.floor.covered.intersection(self._window))

    @cached_property
    def _cores(self) -> BaseGeometry:
        return shapely.union_all([grown(column, 10 - self.floor.column_cover) for column in self.columns])

    @cached_property
    def area(self) -> BaseGeometry:
        extra = self.margin - self.floor.cover
        shifted = (affinity.translate(self._covered, 0, dy) for dy in (-extra, extra))
        return shapely.intersection_all([self._covered, *shifted]).difference(self._cores)

    def ahead(self, point: Array, sense: int) -> float:
        """How far a bar could go on from a point."""
        return _chord_ahead(self.area, point, sense)

    def ahead_in_beam(self, point: Array, sense: int) -> float:
        """The same for a hook, which needs no more than its cover at a skew beam's far side."""
        return _chord_ahead(self._for_hooks, point, sense)

    @cached_property
    def _for_hooks(self) -> BaseGeometry:
        return self._covered.difference(self._cores)

    def at_column(self, point: Array, sense: int) -> bool:
        return any(column.distance(Point(point + (sense, 0))) < 0.01 for column in self.columns)

    def stopped(self, point: Array, sense: int, slope: float) -> Reach:
        """At a free edge, or a column's ties."""
        most = min(self.ahead(point, sense), 30)
        if self.at_column(point, sense):
            return Reach(min(most - 10, 0), most, at_column=True)
        return Reach(most - (_STEP_BACK if slope else 10), most)

    @property
    def cuts(self) -> list[float]:
        return [round(y, 2) for column in self.columns for y in column.bounds[1::2]]


def _chord_ahead(area: BaseGeometry, point: Array, sense: int) -> float:
    return next((high for low, high in chords(area, point, (sense, 0)) if low < 0.5 and high > -0.5), 0.0)


def with_fewest_offcuts(cells: list[Cell], low: float, high: float, spacing: float) -> Iterator[list[Cell]]:
    """Bars that a column cuts short within a spacing of their run's side are left out, if they can be."""
    cells = [cell for cell in cells if cell.end - cell.start >= _SHORTEST + 100]
    whole = [
        cell
        for cell in cells
        if not (any(r.at_column for r in cell.reaches) and min(cell.high - low, high - cell.low) <= spacing)
    ]
    if 0 < len(whole) < len(cells):
        # Beyond an opening the same lane may need its bar, and then both parts are laid.
        first, last = min(cell.low for cell in whole), max(cell.high for cell in whole)
        within = (cell for cell in cells if cell.high > first and cell.low < last)
        yield [replace(cell, low=max(cell.low, first), high=min(cell.high, last)) for cell in within]
    yield cells


def lay_bottom(site: Site, floor: Floor, field: Field) -> None:
    for axis in (field.lower_axis, 1 - field.lower_axis):
        bars, room = field.panel.bottom.along(axis), Room(floor, axis, field.plan)
        plan = room.local(floor.bottom_plan(field, axis))
        parts = [
            p
            for p in trapezoids(plan.intersection(room.area), room.cuts)
            if max(p.ends[0] - p.starts[0], p.ends[1] - p.starts[1]) >= _SHORTEST
        ]
        _, low, _, high = plan.bounds
        height = field.bottom_height(axis, bars)
        layer = Layer(
            site,
            field,
            axis,
            height,
            bars,
            Role.BOTTOM,
            laps_at=field.stations(axis, _CONTRAFLEXURE),
            wishes=field.link_lanes(axis, bars.diameter),
        )
        # Long ends make few marks along a skew beam; short ones pass fewer of its stirrups' legs.
        options = (cells_of(parts, _Ends(room, field, bars.diameter, share).reach) for share in _SHARES)
        layer.lay(
            (own for cells in options for own in with_fewest_offcuts(cells, low, high, bars.spacing)),
            low,
            high,
        )


@dataclass(frozen=True)
class _Ends:
    room: Room
    field: Field
    diameter: int
    share: float  # of a beam's width that a bar may cross

    def reach(self, point: Array, sense: int, slope: float) -> Reach:
        """At least lb,min into a beam (EN 1992-1-1 9.3.1.2); at an outer one, as much of lbd as fits."""
        floor, frame = self.room.floor, BAR_FRAMES[self.room.axis]

        def beyond(distance: float) -> Point:
            return Point(to_world(frame, (point[0] + sense * distance, point[1], 0))[:2])

        beam = next((e.beam for e in self.field.edges if e.beam and e.beam.plan.contains(beyond(1))), None)
        if beam is None or self.room.at_column(point, sense):
            return self.room.stopped(point, sense, slope)
        stretch = math.hypot(1, slope)
        most = min(
            stretch * (beam.b - beam.cover) - abs(slope) * self.diameter, self.room.ahead(point, sense)
        )
        least = en1992.least_anchorage(self.diameter, floor.rules)
        if not slope and not floor.concrete.contains(beyond(beam.b + 20)):
            least = max(least, min(en1992.anchorage(self.diameter, floor.rules), most - 25))
        share = self.share
        if slope and any(own.lower_axis != self.field.lower_axis for own in floor.fields_on(beam)):
            share = min(share, 0.45)  # the other panel's bars cross these at their own height
        return Reach(least, min(most, max(stretch * share * beam.b, least + 40)))
