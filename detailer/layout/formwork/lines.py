"""Beam lines as given, and what each of their points rests on."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely
from shapely import Point, Polygon

from detailer.errors import InputError, Problem
from detailer.inputs.design import BeamBars, Stirrups
from detailer.layout.formwork.columns import lift_at
from detailer.layout.formwork.setting import Setting, links_of
from detailer.model.bars import Bars, Spaced
from detailer.model.forces import SpanForces
from detailer.model.geometry import Array, Point2, plan_frame, to_local
from detailer.model.members import Column, Links
from detailer.model.plan import chords, rectangle

T = TypeVar("T")
_LEAST_ANGLE = math.radians(15)  # between a beam and the one that it rests on


@dataclass(frozen=True)
class Asked:
    bottom: Bars
    stirrups: Links
    legs: int | None
    forces: SpanForces | None = None


@dataclass(eq=False)
class Node:
    point: Point2
    station: float
    top: Bars
    column: tuple[Column, Polygon] | None = None
    carrier: "Line | None" = None


@dataclass(eq=False)
class Line:
    entry: BeamBars
    name: str
    source: str  # of the line itself
    entry_source: str
    level: str
    top: float
    offset: float
    points: list[Point2]
    key: str
    place: str
    landing: bool = False
    nodes: list[Node] = field(default_factory=list)
    spans: list[Asked] = field(default_factory=list)

    @cached_property
    def frame(self) -> Array:
        (x0, y0), (x1, y1) = self.points[0], self.points[-1]
        frame = plan_frame((x0, y0, self.top), math.atan2(y1 - y0, x1 - x0))
        frame[:3, 3] += self.offset * frame[:3, 1]
        return frame

    @property
    def length(self) -> float:
        return math.dist(self.points[0], self.points[-1])

    @property
    def b(self) -> float:
        return self.entry.section.b

    @property
    def has_column(self) -> bool:
        return any(node.column for node in self.nodes)

    def local(self, point: Point2) -> Array:
        return np.round(to_local(self.frame, (*point, self.top))[:2], 4)

    def strip(self, start: float, end: float) -> Polygon:
        return rectangle(self.frame, start, -self.b / 2, end, self.b / 2)

    def crosses(self, other: "Line") -> bool:
        return abs(float(self.frame[:3, 0] @ other.frame[:3, 1])) > math.sin(_LEAST_ANGLE)

    def meets(self, point: Point2) -> bool:
        """Whether a point lies on its concrete, or on the line that it is offset from."""
        station, aside = self.local(point)
        beside = abs(aside) <= self.b / 2 + 1 or abs(aside + self.offset) <= 1
        return bool(beside and -self.b / 2 <= station <= self.length + self.b / 2)

    def ends_at(self, point: Point2) -> bool:
        return not self.b / 2 < self.local(point)[0] < self.length - self.b / 2


def find_bearings(lines: list[Line], columns: list[Column], setting: Setting) -> None:
    """Fills in the nodes and spans of the lines at one height."""
    lifts = [(column, lift.plan) for column in columns if (lift := lift_at(column, lines[0].top))]
    for line in lines:
        _rest_on_columns(line, lifts, setting)
    for line in lines:
        for node in line.nodes:
            if not node.column:
                met = (o for o in lines if o is not line and o.crosses(line) and o.meets(node.point))
                node.carrier = next(
                    (other for other in met if _carries(other, line, node.point, lines)), None
                )
    for line in lines:
        _drop_unsupported_points(line)
    if problems := list(_unsupported(lines)):
        raise InputError(*problems)


def _each(value: T | list[T], count: int) -> list[T]:
    values = value if isinstance(value, list) else [value]
    return values * count if len(values) == 1 else values


def _rest_on_columns(line: Line, lifts: list[tuple[Column, Polygon]], setting: Setting) -> None:
    entry, points = line.entry, list(line.points)
    reach = line.strip(0, line.length)
    plans = np.array([plan for _, plan in lifts], object)
    met = (lifts[index] for index in np.flatnonzero(shapely.intersects(plans, reach)))
    given_points = shapely.multipoints(points)
    for column, plan in (pair for pair in met if pair[1].intersection(reach).area > 1):
        if plan.distance(given_points) < 1:
            continue
        listed = any(isinstance(v, list) and len(v) > 1 for v in (entry.top, entry.bottom, entry.stirrups))
        if listed or not 0 < line.local(column.centre)[0] < line.length:
            cause = (
                f"the beam {line.place} runs through the column at {column.place}, which is not one of "
                "its points"
            )
            raise InputError(Problem(line.source, cause, "Add that point, with its bars"))
        points.append(column.centre)
    points.sort(key=lambda point: line.local(point)[0])
    for point, top in zip(points, _each(entry.top, len(points)), strict=True):
        holder = next(
            (lifts[index] for index in np.flatnonzero(shapely.dwithin(plans, Point(point), 1))), None
        )
        if holder and not chords(holder[1], line.frame[:3, 3], line.frame[:3, 0]):
            cause = f"the centre line of the beam {line.place} misses the column at {setting.place(point)}"
            raise InputError(Problem(line.source, cause, "Move the beam, or lessen its offset"))
        line.nodes.append(Node(point, float(line.local(point)[0]), top, holder))
    count = len(points) - 1
    stirrups: list[Stirrups | Spaced] = _each(entry.stirrups, count)
    given: list[SpanForces | None] = [SpanForces(**dict(own)) for own in entry.forces or ()]
    forces: list[SpanForces | None] = _each(given or [None], count)
    for bottom, links, own in zip(_each(entry.bottom, count), stirrups, forces, strict=True):
        legs = links.legs if isinstance(links, Stirrups) else None
        line.spans.append(Asked(bottom, links_of(links), legs, own))


def _carries(other: Line, line: Line, point: Point2, lines: list[Line]) -> bool:
    """A beam that passes a point carries one that ends there; else the one with columns.

    Then the one that stands without the other, the deeper, the shorter.
    """

    def standing(candidate: Line) -> tuple[float, ...]:
        listed = any(math.dist(node.point, point) <= candidate.b for node in candidate.nodes)
        passes = not candidate.ends_at(point)
        bearers = [o for o in lines if o not in (line, other) and o.crosses(candidate)]
        stands = sum(any(o.meets(node.point) for o in bearers) for node in candidate.nodes) > 1
        size = candidate.entry.section.h, -candidate.length, -lines.index(candidate)
        return not listed, candidate.has_column, passes, stands, *size

    return standing(other) > standing(line)


def _drop_unsupported_points(line: Line) -> None:
    """An inner point that rests on nothing joins its two spans, which take the heavier bars."""
    for index in range(len(line.nodes) - 2, 0, -1):
        if not (line.nodes[index].column or line.nodes[index].carrier):
            if line.entry.forces or line.entry.areas:
                cause = f"at {line.level} point {index + 1} of the beam {line.place} rests on nothing"
                raise InputError(
                    Problem(line.source, cause, "Leave it out, and give the forces from support to support")
                )
            del line.nodes[index]
            pair = line.spans[index - 1 : index + 1]
            links = Links(
                max((span.stirrups.critical for span in pair), key=lambda bars: bars.area_per_metre),
                max((span.stirrups.other for span in pair), key=lambda bars: bars.area_per_metre),
            )
            bottom = max((span.bottom for span in pair), key=lambda bars: bars.area)
            line.spans[index - 1 : index + 1] = [
                Asked(bottom, links, max(span.legs or 0 for span in pair) or None)
            ]


def _unsupported(lines: list[Line]) -> Iterator[Problem]:
    for line in lines:
        if not line.has_column and sum(node.carrier is not None for node in line.nodes) < 2:
            yield Problem(
                line.source,
                f"at {line.level} the beam {line.place} rests on no column, and on fewer than two beams",
                "Put its points on columns or on other beams of that level; a cantilever must be one "
                "line with the span behind it",
            )
