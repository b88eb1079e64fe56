"""Axes, levels, and the points, lines and polygons that are set out from them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from shapely import LineString, Polygon
from shapely import Point as PlanPoint

from detailer.inputs.faults import Fault, one_of, quoted
from detailer.inputs.values import read_mm, read_name, read_text, tidy
from detailer.model.geometry import Point2

Point = str | Point2

CLOSEST_DATUMS = 50  # mm between two axes, as at a movement joint, or between two levels
SMALLEST_BAY = 1000  # where no bay or storey reaches this, the unit is not mm
LONGEST_RUN = 500_000  # of a beam line, a slab or a bay
TALLEST_STOREY = 50_000
SHORTEST_SPAN = 100
SMALLEST_POLYGON = 50
STRAIGHTNESS = 10  # lets the points of a skew line be rounded
OVERHANG = 500  # an opening may be drawn to the outer face of the beam under an outline


def check_datums(datums: dict[str, float], what: str, widest: float) -> dict[str, float]:
    """Axes of one direction, or levels, stand a sensible distance apart."""
    ordered = sorted(datums, key=datums.__getitem__)
    gaps = [(datums[b] - datums[a], f"{what} {quoted(a)} and {quoted(b)}") for a, b in pairwise(ordered)]
    if not gaps:
        return datums
    (smallest, closest), (largest, farthest) = min(gaps), max(gaps)
    if 0 < largest < SMALLEST_BAY:
        unit, factor = ("metres", 1000) if largest < CLOSEST_DATUMS else ("centimetres", 10)
        raise Fault(
            f"{farthest} are only {largest:g} mm apart, which looks like {unit}",
            f"Lengths are in mm: multiply the values by {factor}",
        )
    if smallest < CLOSEST_DATUMS:
        raise Fault(
            f"{closest} are only {smallest:g} mm apart",
            f"Give each its position in mm, not metres, at least {CLOSEST_DATUMS} mm from the next",
        )
    if largest > widest:
        raise Fault(f"{farthest} are {largest / 1000:g} m apart", "Check their values, which are in mm")
    return datums


def coordinates(point: Point, x: Mapping[str, float], y: Mapping[str, float]) -> Point2:
    if isinstance(point, str):
        along_x, along_y = point.split("/")
        return x.get(along_x, math.nan), y.get(along_y, math.nan)
    return point


@dataclass(frozen=True)
class SettingOut:
    """The axes and levels that the members of a file refer to.

    A faulty table has NaN for its values and a missing one is empty. What depends on either goes
    unchecked, so that one mistake gives one message.
    """

    x: Mapping[str, float]
    y: Mapping[str, float]
    levels: Mapping[str, float]

    def level(self, value: object) -> str:
        return _known(read_name(value), self.levels, "level")

    def floor(self, value: object) -> str:
        level = self.level(value)
        if self.levels and self.levels[level] == min(self.levels.values()):
            raise Fault(
                f"{quoted(level)} is the lowest level, the top of the foundation",
                "Put beams and slabs on the levels above it; foundations are not detailed",
            )
        return level

    def check_rise(self, start: str, to: str) -> None:
        if self.levels and self.levels[to] <= self.levels[start]:
            raise Fault(
                f'{quoted(to)} is not above {quoted(start)}, the level in "from"',
                'Give the lower level in "from" and the higher one in "to"',
            )

    def point(self, value: object) -> Point:
        if isinstance(value, list | tuple) and len(value) == 2:
            return read_mm(value[0]), read_mm(value[1])
        if not isinstance(value, str) or value.count("/") != 1:
            raise Fault(f"{quoted(value)} is not a point", 'Write two axes, "2/C", or [x, y] in mm')
        x, y = map(tidy, read_text(value).split("/"))
        if x not in self.x and x in self.y and y in self.x:
            raise Fault(f"{quoted(value)} names the y axis first", f"Write {quoted(f'{y}/{x}')}")
        return f"{_known(x, self.x, 'x axis')}/{_known(y, self.y, 'y axis')}"

    def line(self, points: list[Point]) -> list[Point]:
        if len(points) < 2:
            raise Fault("a beam needs at least two points", "List its supports and ends in order")
        if not (plan := self._plan(points)):
            return points
        for (first, a), (second, b) in pairwise(zip(points, plan, strict=True)):
            if (span := math.dist(a, b)) < SHORTEST_SPAN:
                raise Fault(
                    f"{_named(first)} and {_named(second)} are only {span:g} mm apart",
                    "List each point once, with coordinates in mm, not metres",
                )
        _check_straight(points, plan)
        return points

    def polygon(self, points: list[Point]) -> list[Point]:
        """Its corners, each once. Two opposite corners stand for a rectangle."""
        if len(points) < 2:
            raise Fault("a polygon needs more points", "List its corners in order, or two opposite corners")
        if not (plan := self._plan(points)):
            return points
        if len(points) == 2:
            (x0, y0), (x1, y1) = plan
            self.corners((points[0], points[1]))
            return [points[0], (x1, y0), points[1], (x0, y1)]
        if _size(plan) < SMALLEST_POLYGON:
            raise Fault(
                f"the polygon is only {_size(plan):g} mm across", "Give coordinates in mm, not metres"
            )
        kept = [i for i, at in enumerate(plan) if at != plan[(i + 1) % len(plan)]]
        if len(kept) < 3 or not Polygon(plan).is_valid:
            raise Fault(
                "the polygon crosses or touches itself, or has no area",
                "List its corners in order around the edge",
            )
        return [points[i] for i in kept]

    def corners(self, points: tuple[Point, Point]) -> tuple[Point, Point]:
        if (plan := self._plan(points)) and min(abs(a - b) for a, b in zip(*plan, strict=True)) < 10:
            raise Fault(
                f"{_named(points[0])} and {_named(points[1])} are not opposite corners of a rectangle",
                "Give two points that differ in both x and y, with coordinates in mm",
            )
        return points

    def check_overlap(self, area: list[Point], outline: list[Point], *, wholly: bool) -> None:
        """An opening lies wholly in its slab; a zone need only reach into it."""
        if not ((inner := self._plan(area)) and (outer := self._plan(outline))):
            return
        part, slab = Polygon(inner), Polygon(outer)
        if not part.intersection(slab).area:
            raise Fault("it lies outside the slab's outline", "Move it inside, or remove it")
        if wholly and not slab.buffer(OVERHANG, join_style="mitre").covers(part):
            raise Fault("it reaches outside the slab's outline", "Move it inside, or notch the outline")

    def _plan(self, points: Sequence[Point]) -> list[Point2]:
        """Empty where the grid is at fault."""
        plan = [coordinates(point, self.x, self.y) for point in points]
        if any(math.isnan(x + y) for x, y in plan):
            return []
        if (size := _size(plan)) > LONGEST_RUN:
            raise Fault(f"its points are {size / 1000:g} m apart", "Check their coordinates, which are in mm")
        return plan


def _check_straight(points: list[Point], plan: list[Point2]) -> None:
    for a, b, c, turn in zip(plan, plan[1:], plan[2:], points[1:], strict=False):
        if (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) < 0:
            raise Fault(f"the line doubles back at {_named(turn)}", "List its points in order, in mm")
    chord = LineString([plan[0], plan[-1]])
    offsets = [chord.distance(PlanPoint(at)) for at in plan]
    if (aside := max(offsets)) > STRAIGHTNESS:
        raise Fault(
            f"the line is not straight: {_named(points[offsets.index(aside)])} lies {aside:.0f} mm off it",
            "Correct the point, or start a new line where the beam turns",
        )


def _known(name: str, datums: Mapping[str, float], what: str) -> str:
    if name in datums or not datums:
        return name
    alike = [known for known in datums if known.casefold() == name.casefold()]
    if len(alike) != 1:
        raise Fault(f"unknown {what} {quoted(name)}", one_of(datums))
    return alike[0]


def _named(point: Point) -> str:
    return quoted(point) if isinstance(point, str) else f"[{point[0]:.10g}, {point[1]:.10g}]"


def _size(plan: Sequence[Point2]) -> float:
    return max(max(values) - min(values) for values in zip(*plan, strict=True))
