"""A column's placed ties, by kind, and what one level of them does."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from detailer.checks.columns.stack import Storey
from detailer.checks.columns.turns import SIDES, passes
from detailer.checks.once import measured_once
from detailer.checks.rows import Row
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, to_world
from detailer.model.shape import Arc, Shape, bar_area
from detailer.model.spiral import Spiral

HOOPS = "hoops"
STACKING = 45  # mm above or below its hoop at which an inner tie may lie
_ONE_LINE = 35  # mm across within which crossties hold the same two bars


@dataclass(frozen=True, eq=False)
class Tie:
    """One placed tie, or one turn of a spiral, in the world."""

    shape: Shape
    placement: Array
    pitch: float = 0  # by which a turn rises

    @property
    def level(self) -> float:
        """The cosine of its slope: so much of its force acts across the column."""
        return math.cos(math.atan(self.pitch / (math.pi * (self.shape.ring - self.shape.diameter))))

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
        length = hull.length if self.shape.lift or self.shape.ring else hull.bounds[2] - hull.bounds[0]
        return bar_area(self.shape.diameter) * length

    @property
    def core(self) -> float:
        """The area within its centre line."""
        return _hull(self.shape).area

    def leg_areas(self, storey: Storey) -> Array:
        """The steel that crosses a section square to each axis, a quarter of the way in from each side."""
        if self.shape.ring:
            return np.full((2, 2), 2 * bar_area(self.shape.diameter))
        corners = storey.local(to_world(self.placement, self.shape.corners[1:-1])[:, :2])
        legs = _legs_across(corners, storey.lift.b, storey.lift.h, self.shape.mandrel)
        return bar_area(self.shape.diameter) * legs


@measured_once
def _legs_across(corners: Array, b: float, h: float, mandrel: float) -> Array:
    legs = np.diff(corners, axis=0)
    lengths = np.linalg.norm(legs, axis=1, keepdims=True)
    shares = np.abs(legs) / lengths * (lengths > 2 * mandrel)
    cuts = np.outer([-0.25, 0.25], [b, h])[:, None]
    return (shares * ((corners[:-1] < cuts) != (corners[1:] < cuts))).sum(axis=1)


@lru_cache(maxsize=1024)
def _bend_centres(shape: Shape) -> Array:
    return np.reshape([piece.centre for piece in shape.path if isinstance(piece, Arc)], (-1, 3))


@lru_cache(maxsize=1024)
def _hull(shape: Shape) -> BaseGeometry:
    return shapely.MultiPoint(shape.points[:, :2]).convex_hull


@dataclass(frozen=True, eq=False)
class Kind:
    """The hoops, the closed inner ties, or one line of crossties."""

    heights: Array
    diameters: Array
    placements: Array
    shapes: list[Shape]
    pitches: Array

    @classmethod
    def of(cls, sets: list[BarSet], side: int = 0) -> "Kind":
        """A spiral is a hoop wherever it passes that `side` of the column."""
        found = [_as_hoops(bars, side) for bars in sets]
        placements = np.vstack([np.empty((0, 4, 4)), *(own for own, _ in found)])
        shapes = [bars.shape for bars, (own, _) in zip(sets, found, strict=True) for _ in own]
        diameters = np.array([shape.diameter for shape in shapes])
        pitches = np.concatenate([[], *(own for _, own in found)])
        return cls(placements[:, 2, 3], diameters, placements, shapes, pitches)

    def only(self, kept: NDArray[np.bool_]) -> "Kind":
        shapes = list(compress(self.shapes, kept))
        return Kind(
            self.heights[kept], self.diameters[kept], self.placements[kept], shapes, self.pitches[kept]
        )

    def row(self, start: float, end: float) -> Row:
        return Row.of(self.heights, self.diameters, start, end)

    def between(self, low: float, high: float) -> list[Tie]:
        own = np.flatnonzero((self.heights > low) & (self.heights < high))
        return [self._tie(index) for index in own.tolist()]

    def lightest_level(self, low: float, high: float) -> list[Tie]:
        """The ties of the level between two heights with the least steel, or a spiral's steepest turn."""
        return [
            self._tie(index) for index in _lightest(self.heights, self.diameters, self.pitches, low, high)
        ]

    def _tie(self, index: int) -> Tie:
        return Tie(self.shapes[index], self.placements[index], float(self.pitches[index]))


@measured_once
def _lightest(heights: Array, diameters: Array, pitches: Array, low: float, high: float) -> list[int]:
    own = np.flatnonzero((heights > low) & (heights < high))
    if not len(own):
        return []
    together = np.abs(heights[own, None] - heights[own]) < diameters[own]
    return own[together[np.lexsort((-pitches[own], together @ diameters[own] ** 2))[0]]].tolist()


def _as_hoops(bars: BarSet, side: int) -> tuple[Array, Array]:
    """Placements at the height of each, and their pitches."""
    if not isinstance(bars.shape, Spiral):
        return bars.placements, np.zeros(bars.count)
    heights, pitches = passes(bars.shape, side)
    placements = np.repeat(bars.placements, len(heights), axis=0)
    placements[:, 2, 3] += placements[:, 2, 2] * np.tile(heights, bars.count)
    return placements, np.tile(pitches, bars.count)


def sides_of(storey: Storey) -> range:
    """Hoops are at the same heights all round, and a spiral is not."""
    return range(SIDES if any(isinstance(bars.shape, Spiral) for bars in storey.column.sets) else 1)


def kinds_of(storey: Storey, side: int) -> dict[str, Kind]:
    """By name: the whole column's hoops, though they may be none, and this storey's inner ties."""
    lift, sets = storey.lift, storey.column.sets
    kinds = {HOOPS: Kind.of([bars for bars in sets if bars.role is Role.HOOP], side)}
    inner = [bars for bars in sets if bars.role is Role.INNER_TIE]
    closed, crossties = (
        Kind.of([bars for bars in inner if bool(bars.shape.lift) is shut]) for shut in (True, False)
    )
    kinds["closed inner ties"] = closed
    crossties = crossties.only((crossties.heights >= lift.bottom) & (crossties.heights <= storey.ties_end))
    directions = np.abs(crossties.placements[:, :2, 0] @ storey.axes).argmax(axis=1)
    for axis, name in enumerate("bh"):
        lines = _lines(storey, crossties.only(directions == axis), 1 - axis)
        for number, line in enumerate(lines, 1):
            kinds[f"crossties along {name}" + (f", line {number}," if len(lines) > 1 else "")] = line
    return kinds


def _lines(storey: Storey, parallel: Kind, across: int) -> list[Kind]:
    """Each pair of bars has its own line of crossties: two staggered lines must not pass for a close one."""
    if not parallel.shapes:
        return []
    middles = np.array([_middle(shape) for shape in parallel.shapes])
    plan = np.einsum("nij,nj->ni", parallel.placements[:, :2], middles)
    lanes = storey.local(plan)[:, across]
    in_shaft = (parallel.heights > storey.lift.bottom + STACKING) & (parallel.heights < storey.soffit)
    usual = np.sort(lanes[in_shaft])
    borders = [
        (low + high) / 2 for low, high in zip(usual, usual[1:], strict=False) if high - low > _ONE_LINE
    ]
    numbers = np.searchsorted(borders, lanes)
    return [parallel.only(numbers == number) for number in range(len(borders) + 1)]


@lru_cache(maxsize=1024)
def _middle(shape: Shape) -> Array:
    """Between the bars that a crosstie holds, as a point to multiply a placement by."""
    centres = _bend_centres(shape)
    return np.append((centres if len(centres) else shape.points).mean(axis=0), 1)
