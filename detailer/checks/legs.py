"""The straight legs of many bars as arrays, and those of them that run one way."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from detailer.checks.log import PLAY
from detailer.checks.space import Index, spans
from detailer.codes.rules import Rules
from detailer.model.bars import BarSet
from detailer.model.geometry import Array
from detailer.model.shape import Shape

Mask = NDArray[np.bool_]

_PARALLEL = 0.9999  # cosine


@dataclass(frozen=True, eq=False)
class _Table:
    """Every field is an array with one row for each leg."""

    start: Array
    end: Array
    diameter: Array
    before: Array  # what the bar's axis measures beyond `start`, and beyond `end`
    after: Array

    @classmethod
    def chained(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, own.name) for part in parts]) for own in fields(cls)))

    def __len__(self) -> int:
        return len(self.diameter)

    def __getitem__(self, chosen: Mask | Index) -> Self:
        return type(self)(*(own[chosen] for own in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Runs(_Table):
    """Parallel legs. `start` and `end` are stations along them."""

    across: Array
    height: Array

    def beyond(self, station: Array | float, sense: int) -> Array:
        """Along each bar's axis, from a station to its tip."""
        return self.end - station + self.after if sense > 0 else station - self.start + self.before

    def crossing(self, station: Array | float) -> Mask:
        return (self.start <= station) & (station <= self.end)

    def needing(self, length: Callable[..., float], rules: Rules, *, good: bool = True) -> Array:
        """A length of bond, for each bar."""
        diameters = self.diameter.tolist()
        lengths = {diameter: length(diameter, rules, good=good) for diameter in set(diameters)}
        return np.array([lengths[diameter] for diameter in diameters])

    def laps(self) -> tuple[Index, Index]:
        """Like bars, of which the straight end of the first lies against the straight start of the second."""
        order = np.argsort(self.across, kind="stable")
        ordered, reach = self.across[order], self.diameter + 2 * PLAY
        first, nth = spans(*(np.searchsorted(ordered, self.across + side * reach) for side in (-1, 1)))
        one, other = self[first], self[order[nth]]
        lapped = (
            (one.start < other.start - PLAY)
            & (other.start < one.end)
            & (one.end < other.end - PLAY)
            & (one.after + other.before == 0)
            & (one.diameter == other.diameter)
            & (np.hypot(one.across - other.across, one.height - other.height) < reach[first])
        )
        return first[lapped], order[nth][lapped]

    def joined(self, first: Index, second: Index) -> "Runs":
        """With each line of lapped bars as one bar."""
        end, after = self.end.copy(), self.after.copy()
        for lap in np.argsort(-self.start[first], kind="stable"):
            end[first[lap]], after[first[lap]] = end[second[lap]], after[second[lap]]
        return replace(self, end=end, after=after)[np.setdiff1d(np.arange(len(self)), second)]


@dataclass(frozen=True, eq=False)
class Legs(_Table):
    """`start` and `end` are corners of the centre line, in the world."""

    @classmethod
    def of(cls, sets: Iterable[BarSet]) -> "Legs":
        corners, numbers = [np.empty((0, 2, 3))], [np.empty((0, 3))]
        for bars in sets:
            corners.append(np.stack([bars.corners[:, :-1], bars.corners[:, 1:]], axis=2).reshape(-1, 2, 3))
            numbers.append(np.tile(_numbers(bars.shape), (bars.count, 1)))
        ends = np.concatenate(corners)
        return cls(ends[:, 0], ends[:, 1], *np.concatenate(numbers).T)

    def along(self, frame: Array) -> Runs:
        """Those that run along the x axis of a frame, with y across and z up."""
        start, end = ((points - frame[:3, 3]) @ frame[:3, :3] for points in (self.start, self.end))
        advance = end[:, 0] - start[:, 0]
        onward = advance > 0
        runs = Runs(
            np.minimum(start[:, 0], end[:, 0]),
            np.maximum(start[:, 0], end[:, 0]),
            self.diameter,
            np.where(onward, self.before, self.after),
            np.where(onward, self.after, self.before),
            *((start + end)[:, 1:].T / 2),
        )
        return runs[np.abs(advance) > _PARALLEL * np.linalg.norm(end - start, axis=1)]


@lru_cache(maxsize=8192)
def _numbers(shape: Shape) -> Array:
    """For each leg: the diameter, and the bar's length before and after it, less what bends cut off."""
    lengths = list(map(math.dist, shape.corners, shape.corners[1:]))
    halves = [math.radians(abs(turn)) / 2 for turn in shape.turns]
    cut_off = [(shape.mandrel + shape.diameter) * (math.tan(half) - half) for half in halves]
    return np.array(
        [
            (shape.diameter, sum(lengths[:n]) - sum(cut_off[:n]), sum(lengths[n + 1 :]) - sum(cut_off[n:]))
            for n in range(len(lengths))
        ]
    )
