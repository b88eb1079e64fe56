"""Finds room for lettering among what is already drawn. Lengths are mm on paper."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from detailer.drawing.primitives import axes
from detailer.model.geometry import Array

CLEARANCE = 0.35
LIFT = 0.9  # of lettering off the line that it belongs to
WORD_GAP = 0.9  # more at the ends, so that two figures in a row never read as one
_BATCH = 48  # shapes added before the big index is built again
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
_TURNS = np.radians([60, 120, -60, -120, 90, -90, 30, 150, -30, -150, 0, 180, 75, 105, -75, -105])
_NO_SHAPES = shapely.STRtree([])
_CROWDED = 40.0  # a label this far out takes a line through it rather than go further


class _Index:
    """A spatial index that can grow. Shapes given by their points are made together, when first needed."""

    def __init__(self, make: Callable[..., Any]) -> None:
        self._make = make
        self._shapes: list[Geometry] = []
        self._waiting: list[Array] = []
        self._settled = self._recent = _NO_SHAPES

    def add(self, shape: Geometry) -> None:
        self._shapes.append(shape)

    def add_points(self, points: Array) -> None:
        if len(points):
            self._waiting.append(points)

    def near(self, shape: Geometry, within: float) -> list[Geometry]:
        found = [first + index for first, met in self._met(np.array([shape]), within) for index in met[1]]
        return [self._shapes[index] for index in sorted(found)]

    def hits(self, probes: np.ndarray, within: float = 0) -> np.ndarray:
        """How many shapes each probe meets, or comes `within` a distance of."""
        counts = np.zeros(len(probes), int)
        for _, met in self._met(probes, within):
            counts += np.bincount(met[0], minlength=len(probes))
        return counts

    def _met(self, probes: np.ndarray, within: float) -> Iterator[tuple[int, np.ndarray]]:
        """For each tree, its first shape and two rows: the indices of probes and of shapes that meet."""
        if self._waiting:
            owners = np.repeat(np.arange(len(self._waiting)), [len(own) for own in self._waiting])
            self._shapes += self._make(np.concatenate(self._waiting), indices=owners).tolist()
            self._waiting = []
        if len(self._shapes) - len(self._settled.geometries) > _BATCH:
            self._settled = shapely.STRtree(self._shapes)
        first = len(self._settled.geometries)
        if first + len(self._recent.geometries) != len(self._shapes):
            self._recent = shapely.STRtree(self._shapes[first:])
        for tree, start in ((self._settled, 0), (self._recent, first)):
            if len(tree):
                yield (
                    start,
                    tree.query(probes, "dwithin", within) if within else tree.query(probes, "intersects"),
                )


def _polygons(points: Array, indices: np.ndarray) -> Any:
    return shapely.polygons(shapely.linearrings(points, indices=indices))


@dataclass(frozen=True, eq=False)
class Spot:
    centre: Array
    leader: Array | None = None  # from the anchor to the box


class Room:
    def __init__(self) -> None:
        self.lines = _Index(shapely.linestrings)
        self.lettering = _Index(_polygons)

    def find(self, size: Array, angle: float, centres: Array, anchors: Array) -> Spot:
        """The first of `centres` where a box of `size` is free, or else a place on a leader."""
        # The first place is most often free, and is cheap to try alone.
        for some in (centres[:1], centres[1:]):
            if len(some) and len(some := some[self._struck(some, size, angle) == 0]):
                free = some[self._covered(some, size, angle) == 0]
                if len(free):
                    return Spot(free[0])
        return self._on_leader(size, angle, anchors[:: max(1, len(anchors) // 3)])

    def clashes(self, corners: Array) -> int:
        """How many lines and letterings a box comes too near to."""
        box = np.array([shapely.polygons(corners)])
        return int(self.lines.hits(box, CLEARANCE)[0] + self.lettering.hits(box, WORD_GAP)[0])

    def _covered(self, centres: Array, size: Array, angle: float) -> np.ndarray:
        return self.lettering.hits(_boxes(centres, size + (2 * WORD_GAP, 0), angle))

    def _struck(self, centres: Array, size: Array, angle: float) -> np.ndarray:
        return self.lines.hits(_boxes(centres, size, angle))

    def _on_leader(self, size: Array, angle: float, anchors: Array) -> Spot:
        best: tuple[float, Spot] | None = None
        for reach in _reaches():
            centres, leaders = _ring(size, angle, anchors, reach)
            strings = np.asarray(shapely.linestrings(leaders))
            faults = 3.0 * self._struck(centres, size, angle) + 2 * self.lettering.hits(strings)
            faults[self._covered(centres, size, angle) > 0] = np.inf
            index = int(np.argmin(faults))
            if faults[index] < (best[0] if best else np.inf):
                best = faults[index], Spot(centres[index], leaders[index])
            if best and (best[0] == 0 or reach > _CROWDED):
                return best[1]
        raise AssertionError("the rings have no end")


def spread_out(wanted: Sequence[float], pitch: float) -> list[float]:
    """Ascending places moved as little as will keep them in order and `pitch` apart."""
    pools: list[list[float]] = []
    for index, place in enumerate(wanted):
        pools.append([place - index * pitch])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    levels = [fmean(pool) for pool in pools for _ in pool]
    return [level + index * pitch for index, level in enumerate(levels)]


def _reaches() -> Iterator[float]:
    reach = 3.0
    while True:
        yield reach
        reach = reach * 1.2 + 1.5


def _ring(size: Array, angle: float, anchors: Array, reach: float) -> tuple[Array, Array]:
    """Boxes all round the anchors, each touching the end of its leader."""
    rays = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]).round(9)
    beyond = np.sign(rays) * (size / 2 + CLEARANCE)
    beyond[rays[:, 0] != 0, 1] = 0  # a slanting leader meets the middle of the label's end
    starts = np.repeat(anchors, len(rays), axis=0)
    ends = starts + np.tile(rays * reach @ axes(angle), (len(anchors), 1))
    return ends + np.tile(beyond @ axes(angle), (len(anchors), 1)), np.stack([starts, ends], axis=1)


def _boxes(centres: Array, size: Array, angle: float) -> np.ndarray:
    return np.asarray(shapely.polygons(centres[:, None] + _CORNERS * (size / 2 + CLEARANCE) @ axes(angle)))
