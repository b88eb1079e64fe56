"""Parts a plan that is too large for a sheet, on match lines."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing
from detailer.model.building import Model
from detailer.model.geometry import Array

SCALE = 50
_FAR = 1e7
_OVERLAP = 600  # mm shown past a match line, and past the axis next to it
_NEAR_AXIS = 3500  # mm; an axis this near to a match line is shown on both sides of it
_NARROWEST_GAP = 600  # mm between columns or beams that a match line may pass through
_STEP = 4000  # mm at most between the places that are tried
_LEAST_BORDER = 40  # on paper: what any plan's chains and heading add to its concrete
_BORDERS = np.array([105, 150]) + np.array([[0], [30], [70], [120]])  # allowed for round a part, in turn
_THROUGH_HOLE, _THROUGH_MEMBER = 0.3, 3.0  # costs, where one more part costs 1

Box = tuple[float, float, float, float]


@dataclass(frozen=True, eq=False)
class Part:
    """One of the boxes that share out a plan. A plan that fits its sheet is a single part."""

    index: int
    cores: tuple[Box, ...]  # of all the parts: they meet on the match lines
    concrete: BaseGeometry  # of the whole plan
    window: Polygon  # what is drawn: the core, and an overlap

    @property
    def whole(self) -> bool:
        return len(self.cores) == 1

    @cached_property
    def core(self) -> Polygon:
        return shapely.box(*self.cores[self.index])

    def holds(self, points: ArrayLike) -> np.ndarray:
        return _within(self.cores[self.index], points)

    def holder(self, point: Array) -> int | None:
        """The index of the part that holds it. A box with no concrete, as between two wings, is no part."""
        return next((index for index, box in enumerate(self.cores) if _within(box, point)), None)

    def breaks_off(self, k: int, value: float) -> bool:
        """Whether the concrete drawn ends at this value of coordinate `k` only because the window does."""
        if self.whole:
            return False
        at_window = np.abs(np.subtract(self.window.bounds[k::2], value)).min() < 1
        return bool(at_window or np.abs(shapely.get_coordinates(self.concrete)[:, k] - value).min() > 1)

    def clip(self, shape: BaseGeometry) -> BaseGeometry:
        return shape if self.whole else shapely.intersection(shape, self.window)

    def piece(self, start: Array, end: Array) -> Array:
        """The ends of what the core holds of a line; none if it misses it."""
        if self.whole:
            return np.array([start, end])
        return shapely.get_coordinates(shapely.LineString([start, end]) & self.core)

    def showing(self, points: Iterable[ArrayLike]) -> "Part":
        """With its window grown to hold these points."""
        own = np.vstack([np.empty((0, 2)), *(np.reshape(some, (-1, 2)) for some in points)])
        corners = np.vstack([np.reshape(self.window.bounds, (2, 2)), own - _OVERLAP / 3, own + _OVERLAP / 3])
        return replace(self, window=shapely.box(*corners.min(axis=0), *corners.max(axis=0)))


def _within(box: Box, points: ArrayLike) -> np.ndarray:
    """A point on a match line belongs to the part after it."""
    at = np.asarray(points, float)
    return np.asarray(((at >= box[:2]) & (at < box[2:])).all(axis=-1))


def undivided(concrete: BaseGeometry) -> Part:
    everywhere = -_FAR, -_FAR, _FAR, _FAR
    return Part(0, (everywhere,), concrete, shapely.box(*everywhere))


@dataclass(frozen=True, eq=False)
class Extent:
    """What a plan covers, and what its match lines keep clear of."""

    concrete: BaseGeometry
    members: tuple[Sequence[BaseGeometry], Sequence[BaseGeometry]]  # in the way of a line at some x, some y
    holes: Sequence[Polygon] = ()


def in_parts(style: Style, extent: Extent, draw: Callable[[Sequence[Part]], list[Drawing]]) -> list[Drawing]:
    """Drawn whole if each first view then fits the largest sheet, or else in as few parts as do."""
    largest, size = np.array(style.largest_view), np.ptp(np.reshape(extent.concrete.bounds, (2, 2)), axis=0)
    tried: list[tuple[Box, ...]] = []
    drawings: list[Drawing] = []
    for border in (np.full(2, _LEAST_BORDER), *_BORDERS):
        room = (largest - border) * SCALE
        if (size <= room).all():
            parts = [undivided(extent.concrete)]
        else:
            parts = divide(style.model, extent, room) if border[0] > _LEAST_BORDER else []
        if parts and parts[0].cores not in tried:
            tried.append(parts[0].cores)
            drawings = draw(parts)
            if all((drawing.views[0].size <= largest).all() for drawing in drawings):
                break
    # Where no division fits, the sheet is made larger.
    return drawings if tried else draw([undivided(extent.concrete)])


def divide(model: Model, extent: Extent, room: Array) -> list[Part]:
    """Into strips, and each strip across, so that a wing takes no more parts than it needs."""
    divider = _Divider(model, extent, room)
    _, boxes = min(divider.cut((-_FAR, -_FAR, _FAR, _FAR), ways) for ways in ((0, 1), (1, 0)))
    cores = tuple(sorted(boxes, key=lambda box: (box[1], box[0])))
    return [
        Part(index, cores, extent.concrete, shapely.box(*divider.window(core)))
        for index, core in enumerate(cores)
    ]


class _Divider:
    def __init__(self, model: Model, extent: Extent, room: Array) -> None:
        self._concrete, self._room = extent.concrete, room
        self._axes = [list(grid.values()) for grid in (model.grid_x, model.grid_y)]
        self._places = [_places(extent, self._axes[k], k) for k in (0, 1)]

    def window(self, core: Box) -> Box:
        left, bottom, right, top = (self._past(i % 2, core[i], 1 if i > 1 else -1) for i in range(4))
        return left, bottom, right, top

    def _past(self, k: int, line: float, way: int) -> float:
        """How far a part is drawn past a match line."""
        beyond = way * (min(self._axes[k], key=lambda axis: abs(axis - line), default=line) - line)
        return line + way * (_OVERLAP + (beyond if 0 < beyond < _NEAR_AXIS else 0))

    def cut(self, box: Box, ways: Sequence[int]) -> tuple[float, list[Box]]:
        """The cheapest division of a box along each of `ways` in turn. Parts of like size cost least."""
        own = shapely.clip_by_rect(self._concrete, *box)
        if own.is_empty:
            return 0, []
        low, high = np.reshape(own.bounds, (2, 2))
        if not ways:
            return 1 + float((((high - low) / self._room) ** 2).sum()) / 20, [box]
        k = ways[0]
        places = [(box[k], 0.0), *(p for p in self._places[k] if low[k] < p[0] < high[k]), (box[k + 2], 0.0)]
        starts = [max(self._past(k, place, -1), low[k]) for place, _ in places]
        best: list[tuple[float, list[Box]]] = [(0, [])]
        for end, (line, price) in enumerate(places[1:], 1):
            options: list[tuple[float, list[Box]]] = [(math.inf, [])]
            reach = min(self._past(k, line, 1), high[k])
            for start in range(end):
                if reach - starts[start] <= self._room[k] and best[start][0] < math.inf:
                    edge = places[start][0]
                    strip = (box[0], edge, box[2], line) if k else (edge, box[1], line, box[3])
                    cost, boxes = self.cut(strip, ways[1:])
                    options.append((round(best[start][0] + cost + price, 6), best[start][1] + boxes))
            best.append(min(options))
        return best[-1] if best[-1][0] < math.inf else (math.inf, [])


def _places(extent: Extent, axes: Sequence[float], k: int) -> list[tuple[float, float]]:
    """Where a match line may go, each with its cost: a third of the way into a bay, past the top bars."""
    low, high = extent.concrete.bounds[k::2]
    taken = [*(shape.bounds[k::2] for shape in extent.members[k]), *((axis, axis) for axis in axes)]
    clear, reached = [], low
    for start, end in sorted([*(span for span in taken if span[0] < high), (high, high)]):
        if start - reached >= _NARROWEST_GAP:
            clear += [reached + share * (start - reached) for share in (1 / 3, 2 / 3)]
        reached = max(reached, end)
    for start, end in pairwise([low, *clear.copy(), high]):
        clear += np.linspace(start, end, math.ceil((end - start) / _STEP) + 1)[1:-1].tolist()

    def cost(place: float) -> float:
        members = any(start - 100 < place < end + 100 for start, end in taken)
        holes = any(hole.bounds[k] - 300 < place < hole.bounds[k + 2] + 300 for hole in extent.holes)
        return _THROUGH_MEMBER * members + _THROUGH_HOLE * holes

    return [(place, cost(place)) for place in sorted(float(round(place, -1)) for place in clear)]
