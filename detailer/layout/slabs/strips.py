"""Where a floor needs top bars: strips across its beams, and out along its cantilevers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.slabs.cells import Trapezoid, trapezoids
from detailer.layout.slabs.fields import BAR_FRAMES, Field, crossing_axis
from detailer.model.bars import Spaced
from detailer.model.geometry import Point2, to_local, to_world
from detailer.model.members import Beam
from detailer.model.plan import FAR, chords, mapped, rectangle, unmapped

_BEHIND = 1.5  # cantilever lengths
_NARROWEST = 120  # mm across; less is left to the strips beside it
_OWN_RUN = 250
_JOIN = 200  # mm: bars that would end nearer to each other than this are one


@dataclass(frozen=True)
class StripEnd:
    at: float  # along the bars, where the strip's line y = 0 would have it
    hooked_in: Beam | None = None  # then `at` is that beam's inner face


@dataclass(frozen=True)
class Strip:
    """A parallelogram in the frame of its bars."""

    axis: int
    low: float
    high: float
    slope: float  # of its ends, along the bars for each mm across
    start: StripEnd
    end: StripEnd
    bars: Spaced
    field: Field  # the one that it is scheduled with
    roots: tuple[float, ...]  # lines that a bar must cross to be of use, given as its ends are
    cantilever: bool
    inner: bool

    def _points(self, at: float) -> list[tuple[float, float]]:
        return [(at + self.slope * across, across) for across in (self.low, self.high)]

    @property
    def local_plan(self) -> Polygon:
        return Polygon([*self._points(self.start.at), *self._points(self.end.at)[::-1]])

    @property
    def plan(self) -> BaseGeometry:
        return mapped(self.local_plan, BAR_FRAMES[self.axis])

    @property
    def root_lines(self) -> BaseGeometry:
        return shapely.multilinestrings([LineString(self._points(root)) for root in self.roots])

    def parts_in(self, room: BaseGeometry, columns: Sequence[BaseGeometry] = ()) -> list[Trapezoid]:
        """What its bars reach of an area in their frame: not what lies behind an opening."""
        roots, parts = self.root_lines, trapezoids(self.local_plan.intersection(room), [])
        # A turned column's corner can part a bar from the line of its beam.
        at_roots = [
            column for column in columns if column.intersects(roots) and not column.equals(column.envelope)
        ]
        return [
            part
            for part in parts
            if part.plan.intersection(roots).length > 0.5
            or any(part.plan.intersects(own) for own in at_roots)
        ]


Sides = tuple[Field | None, Field | None]  # to the right and to the left of a beam


def top_strips(
    fields: list[Field],
    beams: list[Beam],
    columns: BaseGeometry,
    concrete: BaseGeometry,
    rules: Rules,
    peaks: Sequence[Point2] = (),
) -> list[Strip]:
    strips = [
        _strip(beam, start, end, sides, rules)
        for beam in beams
        for start, end, sides in _stretches(beam, fields, columns, concrete)
    ]
    strips += [_over_peak(peak, axis, fields, rules) for peak in peaks for axis in (0, 1)]
    skew = [strip for strip in strips if strip.slope]
    square = [_merged([s for s in strips if s.axis == axis and not s.slope]) for axis in (0, 1)]
    return [strip for strip in [*square[0], *square[1], *skew] if strip.high - strip.low >= _NARROWEST]


def _over_peak(peak: Point2, axis: int, fields: list[Field], rules: Rules) -> Strip:
    """A square round the point."""
    field = min(fields, key=lambda own: own.plan.distance(Point(peak)))
    bars = field.panel.top.along(axis)
    anchorage = en1992.anchorage(bars.diameter, rules, good=field.top_in_good_bond)
    reach = max(field.short_span * field.panel.top_reach, anchorage)
    x, y, _ = np.round(to_local(BAR_FRAMES[axis], (*peak, 0)), 3).tolist()
    ends = StripEnd(x - reach), StripEnd(x + reach)
    return Strip(axis, y - reach, y + reach, 0, *ends, bars, field, (x,), cantilever=False, inner=True)


def _carried_lengths(beam: Beam, fields: list[Field]) -> Iterator[tuple[int, Field, float, float]]:
    """Side, field and stations of each length of slab that rests on a beam."""
    for field in fields:
        for edge in (edge for edge in field.edges if edge.beam is beam):
            side = int(edge.inward @ beam.frame[:2, 1] > 0)
            start, end = sorted(
                float((point - beam.frame[:2, 3]) @ beam.frame[:2, 0]) for point in (edge.start, edge.end)
            )
            if length := field.cantilevers.get(beam.key):
                # A cantilever's bars go on past columns, and round a corner of the building.
                outward = (2 * side - 1) * np.array([beam.b / 2 + 1, FAR])
                reach = rectangle(
                    beam.frame, start - length - 1000, outward[0], end + length + 1000, outward[1]
                )
                start, _, end, _ = unmapped(field.plan.intersection(reach), beam.frame).bounds
            yield side, field, round(start, 3), round(end, 3)


def _stretches(
    beam: Beam, fields: list[Field], columns: BaseGeometry, concrete: BaseGeometry
) -> list[tuple[float, float, Sides]]:
    lengths = list(_carried_lengths(beam, fields))
    stretches: list[tuple[float, float, Sides]] = []
    cuts = {at for *_, low, high in lengths for at in (low, high)}
    if any(beam.key in field.cantilevers for _, field, _, _ in lengths):
        # Where the floor behind a cantilever ends, its bars are hooked into the beam instead.
        behind = (to_world(beam.frame, (0, side * (beam.b / 2 + 20), 0)) for side in (-1, 1))
        ends = (
            at for origin in behind for chord in chords(concrete, origin, beam.frame[:2, 0]) for at in chord
        )
        cuts |= {round(at, 3) for at in ends if min(abs(at - cut) for cut in cuts) > _NARROWEST}
    for start, end in pairwise(sorted(cuts)):
        middle = (start + end) / 2
        own = [
            next((f for s, f, low, high in lengths if s == side and low < middle < high), None)
            for side in (0, 1)
        ]
        if not any(own):
            continue
        cantilever = any(field and beam.key in field.cantilevers for field in own)
        if None in own:
            side = own.index(None)
            beyond = Point(to_world(beam.frame, (middle, (2 * side - 1) * (beam.b / 2 + 20), 0))[:2])
            if columns.contains(beyond) and not cantilever:
                continue
            if concrete.contains(beyond):
                # Another beam or a column stands there: the bars go on as they do beside it.
                opposite = [(max(low - middle, middle - high), f) for s, f, low, high in lengths if s == side]
                apart, nearest = min(opposite, key=lambda pair: pair[0], default=(math.inf, None))
                wraps = next((f for f in fields if cantilever and f.plan.contains(beyond)), None)
                own[side] = wraps or (nearest if apart < 1000 else None)
        sides = own[0], own[1]
        if stretches and stretches[-1][1:] == (start, sides):
            start = stretches.pop()[0]
        stretches.append((start, end, sides))
    return stretches


def _strip(beam: Beam, start: float, end: float, sides: Sides, rules: Rules) -> Strip:
    axis = crossing_axis(beam.frame[:3, 0])
    fields = [field for field in sides if field]
    overhangs = [field.cantilevers.get(beam.key, 0) if field else 0 for field in sides]
    inner = len(fields) == 2 or any(overhangs)
    asked = [(field.panel.top.along(axis) if inner else field.panel.edge, field) for field in fields]
    bars, owner = max(asked, key=lambda pair: pair[0].area_per_metre)
    owner = next((field for field in fields if beam.key in field.cantilevers), owner)
    spans = [
        field.short_span * field.panel.top_reach
        for field in fields
        if not field.cantilevers or beam.key not in field.cantilevers
    ]
    behind = _BEHIND * (max(overhangs) + beam.b / 2) if any(overhangs) else 0
    reach = max(*spans, behind, en1992.anchorage(bars.diameter, rules, good=owner.top_in_good_bond))
    line = to_local(BAR_FRAMES[axis], to_world(beam.frame, [(start, 0, 0), (end, 0, 0)]))
    slope = round(float((line[1, 0] - line[0, 0]) / (line[1, 1] - line[0, 1])), 9)
    centre = round(float(line[0, 0] - slope * line[0, 1]), 3)
    stretch = math.hypot(1, slope)
    leftward = 1 if beam.frame[:3, 1] @ BAR_FRAMES[axis][:3, 0] > 0 else -1
    ends = {}
    for sense, field, overhang in zip((-leftward, leftward), sides, overhangs, strict=True):
        if field:
            past_face = max(overhang + 50, field.short_span / 4) if overhang else reach
            ends[sense] = StripEnd(centre + sense * stretch * (beam.b / 2 + past_face))
        else:
            ends[sense] = StripEnd(centre - sense * stretch * beam.b / 2, beam)
    first, last = ends[-1], ends[1]
    root = first.at + 1 if first.hooked_in else last.at - 1 if last.hooked_in else centre
    low, high = sorted(np.round(line[:, 1], 3).tolist())
    # Seen along skew bars, a face is shifted against the beam's centre line, and so is the slab on it.
    shift = -slope * (root - centre) / stretch**2
    return Strip(
        axis, low + shift, high + shift, slope, first, last, bars, owner, (root,), any(overhangs), inner
    )


def _merged(strips: list[Strip]) -> list[Strip]:
    """Bars that would overlap across a narrow panel become one, of the heavier kind."""
    merged: list[Strip] = []
    for cluster in _clusters(strips):
        slices: list[Strip] = []
        for low, high in pairwise(sorted({at for strip in cluster for at in (strip.low, strip.high)})):
            here = sorted((s for s in cluster if s.low <= low and high <= s.high), key=lambda s: s.start.at)
            for strip in _chained([replace(strip, low=low, high=high) for strip in here]):
                before = next((s for s in slices if s.high == low and _alike(s, strip)), None)
                if before:
                    slices.remove(before)
                slices.append(replace(before, high=high) if before else strip)
        merged += _without_narrow(slices)
    return merged


def _without_narrow(slices: list[Strip]) -> list[Strip]:
    """A slice too narrow for a run of its own, as beside a large column, widens the one that it adjoins."""
    wide = [strip for strip in slices if strip.high - strip.low >= _OWN_RUN]
    for narrow in [strip for strip in slices if strip.high - strip.low < _OWN_RUN]:
        beside = (
            index
            for index, own in enumerate(wide)
            if (own.low == narrow.high or own.high == narrow.low)
            and own.start.at <= narrow.start.at
            and own.end.at >= narrow.end.at
        )
        if (index := next(beside, None)) is None:
            wide.append(narrow)
        else:
            own = wide[index]
            wide[index] = replace(own, low=min(own.low, narrow.low), high=max(own.high, narrow.high))
    return wide


def _alike(first: Strip, second: Strip) -> bool:
    return (first.start, first.end, first.bars, first.cantilever) == (
        second.start,
        second.end,
        second.bars,
        second.cantilever,
    )


def _meet(first: Strip, second: Strip) -> bool:
    first, second = sorted((first, second), key=lambda strip: strip.start.at)
    return (
        second.start.at < first.end.at + _JOIN
        and not (first.end.hooked_in and second.start.at >= first.end.at)
        and not (second.start.hooked_in and second.start.at >= first.end.at)
    )


def _clusters(strips: list[Strip]) -> list[list[Strip]]:
    clusters: list[list[Strip]] = []
    for strip in strips:
        touching = [
            c
            for c in clusters
            if any(s.low <= strip.high and strip.low <= s.high and _meet(s, strip) for s in c)
        ]
        clusters = [c for c in clusters if c not in touching] + [[*(s for c in touching for s in c), strip]]
    return clusters


def _chained(strips: list[Strip]) -> list[Strip]:
    chain: list[Strip] = []
    for strip in strips:
        if chain and _meet(chain[-1], strip):
            before = chain.pop()
            heavier = max(before, strip, key=lambda own: own.bars.area_per_metre)
            # A hook ends the bar even if the other strip would reach on, as no slab lies beyond.
            start = min(before.start, strip.start, key=lambda own: own.at - 1000 * bool(own.hooked_in))
            end = max(before.end, strip.end, key=lambda own: own.at + 1000 * bool(own.hooked_in))
            cantilever, inner = before.cantilever or strip.cantilever, before.inner or strip.inner
            strip = replace(
                heavier,
                start=start,
                end=end,
                roots=before.roots + strip.roots,
                cantilever=cantilever,
                inner=inner,
            )
        chain.append(strip)
    return chain
