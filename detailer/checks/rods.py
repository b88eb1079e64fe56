"""Single main bars along their member's axis, and the lines of steel that lapped ones make."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.checks.log import PLAY
from detailer.model.bars import BarSet
from detailer.model.geometry import Array, Point2, to_local
from detailer.model.shape import bar_area

_ALONG = 0.9  # cosine: a crank still runs along the member, and a hook does not
_UNBENT = 0.9999  # cosine


@dataclass(frozen=True, eq=False)
class Rod:
    """A bar in a frame whose x is the member's axis, its points in the order of x along its run."""

    diameter: int
    points: Array
    lengths: Array  # along the bar to each point
    run: slice  # its points between the hooks
    mandrel: float = 0

    @classmethod
    def through(cls, points: Array, diameter: int, mandrel: float = 0) -> "Rod":
        return cls.each(points[None], diameter, mandrel)[0]

    @classmethod
    def each(cls, bars: Array, diameter: int, mandrel: float) -> list["Rod"]:
        """From (bars, points, 3)."""
        advances = bars[:, 1:, 0] - bars[:, :-1, 0]
        backward = advances[np.arange(len(bars)), np.abs(advances).argmax(axis=1)] < 0
        bars = np.where(backward[:, None, None], bars[:, ::-1], bars)
        steps, reached = bars[:, 1:] - bars[:, :-1], np.zeros(bars.shape[:2])
        lengths = np.sqrt((steps * steps).sum(axis=2))
        reached[:, 1:] = lengths.cumsum(axis=1)
        longest, numbers = steps[..., 0].argmax(axis=1)[:, None], np.arange(steps.shape[1])
        turned = steps[..., 0] < 0.01 * lengths
        firsts = np.where(turned & (numbers < longest), numbers + 1, 0).max(axis=1).tolist()
        lasts = np.where(turned & (numbers > longest), numbers, len(numbers)).min(axis=1).tolist()
        return [
            cls(diameter, points, own, slice(first, last + 1), mandrel)
            for points, own, first, last in zip(bars, reached, firsts, lasts, strict=True)
        ]

    @cached_property
    def _line(self) -> list[list[float]]:
        """The x, y and z of its run. For a single station, lists are several times quicker than arrays."""
        return self.points[self.run].T.tolist()

    @cached_property
    def start(self) -> float:
        return self._line[0][0]

    @cached_property
    def end(self) -> float:
        return self._line[0][-1]

    @cached_property
    def area(self) -> float:
        return bar_area(self.diameter)

    def tip(self, sense: int) -> float:
        return self.end if sense > 0 else self.start

    def is_hooked(self, sense: int) -> bool:
        step = self.points[-1] - self.points[-2] if sense > 0 else self.points[1] - self.points[0]
        return bool(step[0] < _ALONG * math.hypot(*step))

    @cached_property
    def straight_end(self) -> float:
        """The station at which the hook at its end begins to bend."""
        steps = np.diff(self.points[self.run, 0]) / np.diff(self.lengths[self.run])
        return float(self.points[self.run][np.flatnonzero(steps > _UNBENT).max(initial=0) + 1, 0])

    @cached_property
    def straights(self) -> Array:
        """The ends of its straight lengths along the member, which leaves out the bends of its hooks."""
        steps, lengths = np.diff(self.points[self.run, 0]), np.diff(self.lengths[self.run])
        own = np.flatnonzero((steps > _ALONG * lengths) & (lengths >= min(3 * self.diameter, lengths.max())))
        return self.points[self.run][np.union1d(own, own + 1) if len(own) else [0, -1]]

    def across(self, station: float) -> Point2:
        """Its y and z there."""
        x, y, z = self._line
        after = bisect_right(x, station)
        before = max(after - 1, 0)
        if not 0 < after < len(x):
            return y[before], z[before]
        run, advance = x[after] - x[before], station - x[before]
        return (
            (y[after] - y[before]) / run * advance + y[before],
            (z[after] - z[before]) / run * advance + z[before],
        )

    def across_each(self, stations: Array) -> Array:
        x, y, z = self.points[self.run].T
        return np.array([np.interp(stations, x, y), np.interp(stations, x, z)]).T

    def beyond(self, station: float, sense: int) -> float:
        """Along the bar's axis, from a station to its tip. Negative if it stops short."""
        if (short := sense * (self.tip(sense) - station)) < 0:
            return short
        reached = float(np.interp(station, self.points[self.run, 0], self.lengths[self.run]))
        return float(self.lengths[-1]) - reached if sense > 0 else reached

    def anchored_at(self, length: float, sense: int) -> float:
        """The last station from which `length` of it is left."""
        reached = self.lengths[-1] - length if sense > 0 else length
        return float(np.interp(reached, self.lengths[self.run], self.points[self.run, 0]))


def bend_room(rod: Rod, others: Iterable[Rod], station: float) -> float:
    """Half the distance to the nearest other bar: ab of EN 1992-1-1 8.3(3), away from a face."""
    place = rod.across(station)
    apart = (math.dist(place, own.across(station)) for own in others if own is not rod)
    return min(apart, default=math.inf) / 2


def rods_of(sets: Iterable[BarSet], frame: Array) -> list[Rod]:
    return [
        rod
        for bars in sets
        for rod in Rod.each(to_local(frame, bars.points), bars.shape.diameter, bars.shape.mandrel)
    ]


@dataclass(frozen=True, eq=False)
class Lap:
    first: Rod
    second: Rod

    @property
    def start(self) -> float:
        return self.second.start

    @property
    def end(self) -> float:
        return self.first.end

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def thinner(self) -> int:
        """This bar sets the force that the lap hands on."""
        return min(self.first.diameter, self.second.diameter)

    @property
    def clear(self) -> float:
        middle = (self.start + self.end) / 2
        apart = math.dist(self.first.across(middle), self.second.across(middle))
        return apart - (self.first.diameter + self.second.diameter) / 2


def laps_of(rods: Sequence[Rod]) -> list[Lap]:
    """Bars are lapped where the straight end of one lies against the straight start of the next."""
    if not rods:
        return []
    starts, ends = np.array([(rod.start, rod.end) for rod in rods]).T
    heads, tails = (np.array([rod.points[n, 1:] for rod in rods]) for n in (0, -1))
    sizes = np.array([rod.diameter for rod in rods])
    staggered = (starts[:, None] < starts - PLAY) & (starts < ends[:, None]) & (ends[:, None] < ends - PLAY)
    apart = np.linalg.norm(tails[:, None] - heads, axis=2)
    laps: list[Lap] = []
    for first, second in np.argwhere(staggered & (apart < 2 * (sizes[:, None] + sizes))):
        lap = Lap(rods[first], rods[second])
        straight = not (lap.first.is_hooked(1) or lap.second.is_hooked(-1))
        free = all(lap.first is not own.first and lap.second is not own.second for own in laps)
        if straight and free and lap.clear <= 2 * PLAY:
            laps.append(lap)
    return laps
