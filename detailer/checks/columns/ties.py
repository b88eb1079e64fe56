"""A column's placed ties, by kind, and what one level of them does."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.columns.stack import Storey
from detailer.checks.rows import Row
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, to_world
from detailer.model.members import Column
from detailer.model.shape import Arc, Shape, bar_area

HOOPS = "hoops"
STACKING = 45  # mm above or below its hoop at which an inner tie may lie


@dataclass(frozen=True, eq=False)
class Tie:
    """One placed tie, in the world."""

    shape: Shape
    placement: Array

    @property
    def bends(self) -> Array:
        """The centres of its bends, in plan."""
        return to_world(self.placement, _bend_centres(self.shape))[:, :2]

    @property
    def outline(self) -> Array:
        """Its centre line in plan."""
        return to_world(self.placement, self.shape.points)[:, :2]

    @property
    def volume(self) -> float:
        """Without hooks and overlaps."""
        hull = _hull(self.shape)
        length = hull.length if self.shape.lift else hull.bounds[2] - hull.bounds[0]
        return bar_area(self.shape.diameter) * length

    @property
    def core(self) -> float:
        """The area within its centre line."""
        return _hull(self.shape).area

    def leg_areas(self, storey: Storey) -> Array:
        """The steel that crosses a section square to each axis, a quarter of the way in from each side."""
        area = bar_area(self.shape.diameter)
        if self.shape.ring:
            return np.full((2, 2), 2 * area)
        corners = storey.local(to_world(self.placement, self.shape.corners[1:-1])[:, :2])
        legs = np.diff(corners, axis=0)
        lengths = np.linalg.norm(legs, axis=1, keepdims=True)
        shares = np.abs(legs) / lengths * (lengths > 2 * self.shape.mandrel)
        cuts = np.outer([-0.25, 0.25], [storey.lift.b, storey.lift.h])[:, None]
        return area * (shares * ((corners[:-1] < cuts) != (corners[1:] < cuts))).sum(axis=1)


@lru_cache(maxsize=1024)
def _bend_centres(shape: Shape) -> Array:
    return np.reshape([piece.centre for piece in shape.path if isinstance(piece, Arc)], (-1, 3))


@lru_cache(maxsize=1024)
def _hull(shape: Shape) -> BaseGeometry:
    return shapely.MultiPoint(shape.points[:, :2]).convex_hull


@dataclass(frozen=True, eq=False)
class Kind:
    """The hoops, the closed inner ties, or the crossties that run one way."""

    heights: Array
    diameters: Array
    placements: Array
    shapes: list[Shape]

    def row(self, start: float, end: float) -> Row:
        return Row.of(self.heights, self.diameters, start, end)

    def between(self, low: float, high: float) -> list[Tie]:
        own = np.flatnonzero((self.heights > low) & (self.heights < high))
        return [Tie(self.shapes[index], self.placements[index]) for index in own]

    def lightest_level(self, low: float, high: float) -> list[Tie]:
        """The ties of the level between two heights that has the least steel."""
        own = np.flatnonzero((self.heights > low) & (self.heights < high))
        if not len(own):
            return []
        together = np.abs(self.heights[own, None] - self.heights[own]) < self.diameters[own]
        level = own[together[(together @ self.diameters[own] ** 2).argmin()]]
        return [Tie(self.shapes[index], self.placements[index]) for index in level]


def kinds_of(column: Column) -> dict[str, Kind]:
    """By name. There are always hoops, though they may be none."""
    groups: dict[str, list[tuple[BarSet, Array]]] = {HOOPS: []}
    for bars in (bars for bars in column.sets if bars.role in (Role.HOOP, Role.INNER_TIE)):
        if bars.role is Role.HOOP or bars.shape.lift:
            name = HOOPS if bars.role is Role.HOOP else "closed inner ties"
            groups.setdefault(name, []).append((bars, bars.placements))
            continue
        headings = np.abs(bars.placements[:, :3, 0] @ column.frame[:3, :2])
        along_x = headings[:, 0] > headings[:, 1]
        for name, own in (("crossties along b", along_x), ("crossties along h", ~along_x)):
            groups.setdefault(name, []).append((bars, bars.placements[own]))
    return {name: _kind(group) for name, group in groups.items()}


def _kind(group: list[tuple[BarSet, Array]]) -> Kind:
    placements = np.vstack([np.empty((0, 4, 4)), *(own for _, own in group)])
    shapes = [bars.shape for bars, own in group for _ in own]
    return Kind(placements[:, 2, 3], np.array([shape.diameter for shape in shapes]), placements, shapes)
