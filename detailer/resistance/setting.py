"""What lies round a member and works with it: flanges, the slab's bars, and the beams at a joint."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, TypeVar

import shapely

from detailer.codes import bending
from detailer.model.building import Model
from detailer.model.geometry import Point2, to_world
from detailer.model.members import Beam, Bearing, Column, Joint, Lift, Panel, Slab

T = TypeVar("T")
_BESIDE = 30  # mm from a beam's side, where a slab is looked for
_IN_LINE = 0.7  # cosine
_ACTS_ALONG = 0.3  # cosine: a beam nearer than this to square takes no part in that direction


@dataclass(frozen=True, eq=False)
class Wing:
    """The slab on one side of a span."""

    slab: Slab
    panel: Panel
    width: float  # clear, to the next beam


class BeamEnd(NamedTuple):
    """Where a span meets a column."""

    beam: Beam
    span: int
    side: int  # 0 at the span's start

    @property
    def station(self) -> float:
        own = self.beam.spans[self.span]
        return own.end - 0.5 if self.side else own.start + 0.5

    @property
    def heading(self) -> Point2:
        """Away from the column."""
        frame, sense = self.beam.frame, -1 if self.side else 1
        return sense * frame.item(0, 0), sense * frame.item(1, 0)


@dataclass(frozen=True, eq=False)
class Setting:
    model: Model
    _known: dict[Hashable, Any] = field(default_factory=dict)

    def once(self, work: Callable[..., T], *given: object) -> T:
        """`work(*given)`, which is kept: every joint, sway and trial asks the same things again."""
        if (key := (work, *given)) not in self._known:
            self._known[key] = work(*given)
        return self._known[key]

    def wings(self, beam: Beam, span: int) -> list[Wing]:
        return self.once(self._wings_at, beam.top).get((beam.key, span), [])

    def beams_at(self, top: float) -> list[Beam]:
        return self._decks.get(top, [])

    @cached_property
    def _decks(self) -> dict[float, list[Beam]]:
        decks: dict[float, list[Beam]] = {}
        for beam in self.model.all(Beam):
            decks.setdefault(beam.top, []).append(beam)
        return decks

    def _wings_at(self, top: float) -> dict[tuple[str, int], list[Wing]]:
        """By beam and span, for a whole floor."""
        spans, points, wings = [], [], dict[tuple[str, int], list[Wing]]()
        for beam in self.beams_at(top):
            middles = ((span.start + span.end) / 2 for span in beam.spans)
            beside = [(x, side * (beam.b / 2 + _BESIDE), 0) for x in middles for side in (-1, 1)]
            points += to_world(beam.frame, beside)[:, :2].tolist()
            spans += [(beam, index // 2) for index in range(len(beside))]
        for slab in (own for own in self.model.all(Slab) if own.top == top and points):
            plans = [panel.plan for panel in slab.panels]
            corners = [shapely.get_coordinates(plan) for plan in plans]
            pairs = shapely.STRtree(plans).query(shapely.points(points), "within")
            for point, panel in sorted(pairs.T.tolist()):
                beam, span = spans[point]
                across = (corners[panel] @ beam.frame[:2, 1]).tolist()
                wing = Wing(slab, slab.panels[panel], max(across) - min(across))
                wings.setdefault((beam.key, span), []).append(wing)
        return wings

    def flange(self, beam: Beam, span: int) -> tuple[float, float]:
        """Its width in the span, and its thickness (EN 1992-1-1 5.3.2.1)."""
        wings = self.wings(beam, span)
        between = 0.7 * (beam.supports[span + 1].station - beam.supports[span].station)
        overhang = sum(bending.flange_overhang(wing.width, between) for wing in wings)
        return beam.b + overhang, min((wing.slab.thickness for wing in wings), default=0)

    def overhangs_at(self, end: BeamEnd) -> list[tuple[Wing, float]]:
        """How far each wing works with a beam at a column (P100-1 5.3.4.1.1(2))."""
        return self.once(self._overhangs_at, end)

    def _overhangs_at(self, end: BeamEnd) -> list[tuple[Wing, float]]:
        beam, (lift, cosines), (x, y) = end.beam, self.once(self._meeting, end), end.heading
        thicknesses = 2 * any(abs(own) < _IN_LINE for own in cosines) + 2 * self.goes_on(end)
        past_beam = max(side_along(lift, (-y, x)) - beam.b, 0) / 2
        return [(wing, past_beam + thicknesses * wing.slab.thickness) for wing in self.wings(beam, end.span)]

    def goes_on(self, end: BeamEnd) -> bool:
        """Whether a beam carries on past the column, be it the same one or another."""
        inner = 0 < end.span + end.side < len(end.beam.spans)
        return inner or min(self.once(self._meeting, end)[1]) <= -_IN_LINE

    def _meeting(self, end: BeamEnd) -> tuple[Lift, list[float]]:
        """The lift that holds an end, and that end's cosine with each one in the joint."""
        column, heading = self.model.by_key[str(end.beam.supports[end.span + end.side].on)], end.heading
        assert isinstance(column, Column)
        lift, joint = self.joint_of(column, end.beam.top)
        return lift, [_cosine(own, heading) for _, own in self._ends.get((column.key, joint.top), [])]

    def joint_of(self, column: Column, top: float) -> tuple[Lift, Joint]:
        return next((lift, joint) for lift in column.lifts for joint in lift.joints if joint.top == top)

    def ends_along(self, column: Column, joint: Joint, heading: Point2) -> list[tuple[BeamEnd, float]]:
        """Those that bend the column along `heading`, each with its cosine."""
        cosines = ((end, _cosine(own, heading)) for end, own in self._ends.get((column.key, joint.top), []))
        return [(end, cosine) for end, cosine in cosines if abs(cosine) > _ACTS_ALONG]

    @cached_property
    def _ends(self) -> dict[tuple[str, float], list[tuple[BeamEnd, Point2]]]:
        """By column and height, with their headings."""
        ends: dict[tuple[str, float], list[tuple[BeamEnd, Point2]]] = {}
        for beam in self.model.all(Beam):
            for span, side in product(range(len(beam.spans)), (0, 1)):
                if (support := beam.supports[span + side]).bearing is Bearing.COLUMN:
                    end = BeamEnd(beam, span, side)
                    ends.setdefault((str(support.on), beam.top), []).append((end, end.heading))
        return ends


def _cosine(first: Point2, second: Point2) -> float:
    return first[0] * second[0] + first[1] * second[1]


def axes_of(lift: Lift) -> tuple[Point2, Point2]:
    """Its own x and y in the world's plan."""
    cos, sin = math.cos(lift.angle), math.sin(lift.angle)
    return (cos, sin), (-sin, cos)


def side_along(lift: Lift, heading: Point2) -> float:
    """The side that lies most nearly that way."""
    x, y = (abs(_cosine(axis, heading)) for axis in axes_of(lift))
    return lift.b if x >= y else lift.h
