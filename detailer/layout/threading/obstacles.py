"""The steel already in place, which later bars must miss."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.sweep import contact_range
from detailer.model.geometry import Array, X, Z, cross, to_local, to_world, unit

CONTACT = 0.3  # mm of overlap that is only the chords of a bend, or rounding
_PARALLEL = 0.995  # cosine
_SHORTEST_PARALLEL = 50.0  # mm; the chords of a bend do not count as parallel bars
_NOWHERE = Blocked.of()
_MIXING = np.int64(6364136223846793005) ** np.arange(1, 8)  # gives rows one order, quicker than seven sorts

Probe = Callable[[Array, Array, float, float], Blocked]  # lines, direction, low, high


@dataclass(frozen=True, eq=False)
class Batch:
    """Straight pieces of one radius and one owner."""

    owner: str
    radius: float
    ends: Array  # (pieces, 2, 3)
    low: Array
    high: Array


def pieces(lines: ArrayLike) -> Array:
    """A polyline, or a stack of them, as (pieces, 2, 3)."""
    points = np.asarray(lines, float)
    return np.concatenate([points[..., :-1, :], points[..., 1:, :]], axis=-1).reshape(-1, 2, 3)


class Obstacles:
    def __init__(self, batches: list[Batch] | None = None) -> None:
        self._batches = batches or []
        # A row for each side of the boxes, since each question begins with all their heights.
        self._boxes = np.array([[b.low, b.high] for b in self._batches]).reshape(-1, 6).T.copy()
        self._count = len(self._batches)

    def add(self, lines: ArrayLike, diameter: float, owner: str = "") -> int:
        """Adds a polyline, or a stack of them, and returns a handle for `remove`."""
        ends, radius = pieces(lines), diameter / 2
        rows = np.asarray(lines, float).reshape(-1, 3).T.copy()  # numpy reduces rows far quicker than columns
        batch = Batch(owner, radius, ends, rows.min(axis=1) - radius, rows.max(axis=1) + radius)
        if self._count == self._boxes.shape[1]:
            self._boxes = np.hstack([self._boxes, np.empty((6, self._count + 64))])
        self._boxes[:3, self._count], self._boxes[3:, self._count] = batch.low, batch.high
        self._batches.append(batch)
        self._count += 1
        return self._count - 1

    def copy(self) -> "Obstacles":
        """Handles hold for the copy too."""
        twin = Obstacles()
        twin._batches, twin._boxes, twin._count = list(self._batches), self._boxes.copy(), self._count
        return twin

    def remove(self, handle: int) -> None:
        self._boxes[:3, handle], self._boxes[3:, handle] = np.inf, -np.inf

    def batches(self) -> list[Batch]:
        return self._near(np.full(3, -np.inf), np.full(3, np.inf))

    def within(
        self, low: ArrayLike, high: ArrayLike, owned: Callable[[str], bool] | None = None
    ) -> "Obstacles":
        """A copy with the batches that reach into a box; `owned` picks among their owners."""
        batches = self._near(np.asarray(low, float), np.asarray(high, float))
        return Obstacles([batch for batch in batches if owned is None or owned(batch.owner)])

    def between(self, bottom: float, top: float, owned: Callable[[str], bool] | None = None) -> "Obstacles":
        return self.within((-1e12, -1e12, bottom), (1e12, 1e12, top), owned)

    def blocked(
        self,
        lines: ArrayLike,
        diameter: float,
        direction: ArrayLike,
        low: float,
        high: float,
        clear: float = 0,
    ) -> Blocked:
        """The travels t, from `low` to `high`, at which `lines + t·direction` would run through something.

        With `clear`, parallel bars must also keep that clear distance; crossing bars may always touch.
        """
        if not self._count:
            return _NOWHERE
        points, step = np.asarray(lines, float).reshape(-1, 3), np.asarray(direction, float)
        margin, corner, first, last = diameter / 2 + clear, points.min(axis=0), low * step, high * step
        fixed, radii = self._pieces_in(
            corner + np.minimum(first, last) - margin, points.max(axis=0) + np.maximum(first, last) + margin
        )
        if not len(fixed):
            return _NOWHERE
        speed = float(np.sqrt(step @ step))
        axes = _axes_along(*(step / speed).tolist())
        moving, fixed = _turned(pieces(lines) - corner, axes), _turned(fixed - corner, axes)
        reach_low, reach_high = _boxes(moving, margin)
        reach_low[:, 0] += low * speed
        reach_high[:, 0] += high * speed
        fixed_low, fixed_high = _boxes(fixed, radii[:, None])
        near = np.ones((len(moving), len(fixed)), bool)
        for axis in range(3):
            near &= reach_low[:, axis, None] < fixed_high[:, axis]
            near &= fixed_low[:, axis] < reach_high[:, axis, None]
        mine, theirs = np.nonzero(near)
        if not len(mine):
            return _NOWHERE
        fixed, moving = fixed[theirs], moving[mine]
        first, second = fixed[:, 1] - fixed[:, 0], moving[:, 0] - moving[:, 1]
        reach = radii[theirs] + diameter / 2 - CONTACT
        if clear:
            reach = reach + clear * _are_parallel(first, second)
        starts, ends = contact_range(fixed[:, 0] - moving[:, 0], first, second, reach)
        return Blocked.of(starts[starts < ends] / speed, ends[starts < ends] / speed)

    def probe(self, diameter: float, clear: float = 0) -> "Probe":
        return lambda lines, direction, low, high: self.blocked(lines, diameter, direction, low, high, clear)

    def is_free(self, lines: ArrayLike, diameter: float, clear: float = 0) -> bool:
        return bool(self.blocked(lines, diameter, Z, 0, 0, clear).free(0.0))

    def runs_along(self, ends: Array, diameter: float) -> bool:
        """Whether a straight piece runs through one that is parallel to it."""
        alike = Obstacles()
        for batch in self._batches:
            own = batch.ends[_are_parallel(batch.ends[:, 1] - batch.ends[:, 0], np.diff(ends, axis=0)) > 0]
            if len(own):
                alike.add(own, 2 * batch.radius)
        return not alike.is_free(ends, diameter)

    def fingerprint(self, frame: Array, low: ArrayLike, high: ArrayLike) -> bytes:
        """Equal for two places that have the same steel within a box, given in the `frame` of each."""
        box = to_world(frame, list(product(*zip(np.asarray(low), np.asarray(high), strict=True))))
        ends, radii = self._pieces_in(box.min(axis=0), box.max(axis=0))
        ends = to_local(frame, ends.reshape(-1, 3)).reshape(-1, 2, 3)
        square = np.flatnonzero(sum(np.abs(ends[:, 1] - ends[:, 0]).T > 1e-6) == 1)
        a, b = np.clip(ends[square], np.subtract(low, 50), np.add(high, 50)).transpose(1, 0, 2)
        ends[square, 0], ends[square, 1] = np.minimum(a, b), np.maximum(a, b)
        rows = np.rint(np.column_stack([ends.reshape(-1, 6), radii]) * 100 + 0.013).astype(np.int64)
        return blake2b(rows[np.argsort(rows @ _MIXING)]).digest()

    def _near(self, low: Array, high: Array) -> list[Batch]:
        boxes = self._boxes[:, : self._count]
        level = ((boxes[2] < high[2]) & (boxes[5] > low[2])).nonzero()[0]
        left, near, _, right, far, _ = boxes[:, level]
        hit = level[(left < high[0]) & (right > low[0]) & (near < high[1]) & (far > low[1])]
        return [self._batches[index] for index in hit.tolist()]

    def _pieces_in(self, low: Array, high: Array) -> tuple[Array, Array]:
        if not (batches := self._near(low, high)):
            return np.empty((0, 2, 3)), np.empty(0)
        ends = np.concatenate([batch.ends for batch in batches])
        radii = np.repeat([batch.radius for batch in batches], [len(batch.ends) for batch in batches])
        a, b, reach = ends[:, 0], ends[:, 1], radii[:, None]
        meets = (np.minimum(a, b) - reach < high) & (np.maximum(a, b) + reach > low)
        keep = meets[:, 0] & meets[:, 1] & meets[:, 2]
        return ends[keep], radii[keep]


def _turned(ends: Array, axes: Array) -> Array:
    return (ends.reshape(-1, 3) @ axes).reshape(-1, 2, 3)


def _boxes(ends: Array, margin: float | Array) -> tuple[Array, Array]:
    return np.minimum(ends[:, 0], ends[:, 1]) - margin, np.maximum(ends[:, 0], ends[:, 1]) + margin


@lru_cache(maxsize=256)
def _axes_along(x: float, y: float, z: float) -> Array:
    direction = np.array((x, y, z))
    side = unit(cross(X if abs(direction[2]) > 0.9 else Z, direction))
    return np.stack([direction, side, cross(direction, side)], axis=1)


def _are_parallel(first: Array, second: Array) -> Array:
    lengths = np.linalg.norm(first, axis=1), np.linalg.norm(second, axis=1)
    aligned = np.abs((first * second).sum(axis=1)) > _PARALLEL * lengths[0] * lengths[1]
    return (aligned & (np.minimum(*lengths) > _SHORTEST_PARALLEL)).astype(float)
