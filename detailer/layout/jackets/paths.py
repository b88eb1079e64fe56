"""Lines in plan that bars follow round the masonry."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.site import Bar, Site, bent
from detailer.model.geometry import Array, unit
from detailer.model.masonry import Stretch
from detailer.model.members import Member
from detailer.model.plan import chords


@dataclass(frozen=True, eq=False)
class Ring:
    """A closed line. Distances along it may be negative, or pass its length."""

    points: Array

    @cached_property
    def stations(self) -> Array:
        return np.r_[0, np.cumsum(np.linalg.norm(np.diff(self.points, axis=0), axis=1))]

    @property
    def length(self) -> float:
        return float(self.stations[-1])

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.points)

    def point(self, at: float) -> Array:
        return np.array([np.interp(at % self.length, self.stations, own) for own in self.points.T])

    def corners(self, start: float, end: float) -> list[float]:
        every = np.concatenate([self.stations[:-1] + n * self.length for n in (-1, 0, 1, 2)])
        return every[(every > start + 0.01) & (every < end - 0.01)].tolist()

    def between(self, start: float, end: float) -> Array:
        return np.array([self.point(at) for at in (start, *self.corners(start, end), end)])

    def turns_left(self, corner: float) -> bool:
        return bool(senses(np.array([self.point(corner + step) for step in (-0.05, 0, 0.05)]))[0] > 0)

    def stretches_in(self, area: BaseGeometry) -> list[Stretch]:
        """The last one may run on past the ring's own start."""
        found: list[Stretch] = []
        for start, end, at, stop in zip(
            self.points, self.points[1:], self.stations, self.stations[1:], strict=False
        ):
            for low, high in chords(area, start, unit(end - start)):
                low, high = max(at + low, at), min(at + high, stop)
                if high > low + 0.01:
                    found.append((found.pop()[0] if found and low - found[-1][1] < 0.1 else low, high))
        if len(found) > 1 and found[0][0] < 0.1 and found[-1][1] > self.length - 0.1:
            return [*found[1:-1], (found[-1][0], found[0][1] + self.length)]
        return found


def senses(points: Array) -> Array:
    """1 for each corner that turns left, and -1 for one that turns right."""
    legs = np.diff(points, axis=0)
    return np.sign(legs[:-1, 0] * legs[1:, 1] - legs[:-1, 1] * legs[1:, 0])


def eased(points: Array, radius: float) -> Array:
    """A step too small for two square bends becomes a slope."""
    result, turns = points.copy(), senses(points)
    for index in range(1, len(points) - 2):
        if (
            turns[index - 1] != turns[index]
            and np.linalg.norm(points[index + 1] - points[index]) < 2 * radius
        ):
            onward = unit(points[index] - points[index - 1]) * radius
            result[index] -= onward
            result[index + 1] += onward
    return result


def level_bar(site: Site, member: Member, points: Array, diameter: int) -> Bar | None:
    """At height 0. Where no bar can be bent so, the member has an error."""
    radius = (en1992.mandrel(diameter, site.rules) + diameter) / 2
    for _ in range(2):  # an end too short to bend is left off
        points = points[int(len(points) > 2 and math.dist(*points[:2]) < radius) :][::-1]
    bar = bent(np.column_stack([points, np.zeros(len(points))]), diameter, site.rules)
    try:
        _ = bar.shape.path
    except ValueError:
        place = f"at ({points[1, 0]:.0f}, {points[1, 1]:.0f})"
        text = f"the masonry turns too tightly for a Ø{diameter} bar to follow. Detail this place by hand."
        site.report(member, "bend", place, text)
        return None
    return bar
