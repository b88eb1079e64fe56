"""All that meets at one height: a floor, or the half landings of a storey."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.codes.rules import Rules
from detailer.layout.columns.reserve import Reserve
from detailer.layout.columns.stack import Stack
from detailer.layout.slabs.floor import Floor
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.ties import corner_inset
from detailer.model.geometry import Array, to_world
from detailer.model.members import Beam, Bearing, Slab, Stair, Support

_SQUARE = math.sin(math.radians(60))
_IN_LINE = math.sin(math.radians(8))
_FACING = math.cos(math.radians(45))


@dataclass(frozen=True, eq=False)
class Deck:
    top: float
    beams: list[Beam]
    stacks: list[Stack]
    slabs: list[Slab]
    stairs: list[Stair]
    rules: Rules

    @property
    def content(self) -> object:
        """All that it is made of. A stack follows from its column."""
        return self.top, self.beams, [own.column for own in self.stacks], self.slabs, self.stairs

    @cached_property
    def floor(self) -> Floor:
        plans = [reserve.cage.lift.plan for reserve in self.reserves.values()]
        cover = min((stack.column.cover for stack in self.stacks), default=0)
        return Floor(self.slabs, self.beams, plans, cover, self.rules)

    def layers_in(self, beam: Beam) -> list[tuple[float, float]]:
        """Heights from the top at which the bottom bars of slabs and landings come into a beam."""
        landings = [(s.cover - s.waist, s.bottom.diameter) for s in self.stairs if s.landing_beam == beam.key]
        return [*self.floor.bottom_layers_in(beam), *((low, low + diameter) for low, diameter in landings)]

    def stand_ins(self, beam: Beam, station: float) -> Iterator[tuple[Array, float]]:
        """Bars across a beam, with their diameters, that keep those heights free of legs and returns."""
        for low, high in self.layers_in(beam):
            yield (
                to_world(beam.frame, [(station, y, (low + high) / 2) for y in (-beam.b / 2, beam.b / 2)]),
                high - low,
            )

    def headroom(self, beam: Beam) -> tuple[float, float]:
        """The highest that a beam's bars may be, and its stirrups, for the top bars of slabs and landings."""
        if beam.key not in self._headroom:
            bars, stirrups = self.floor.headroom(beam)
            landings = [
                s.cover + max(s.top.diameter, s.bottom.diameter)
                for s in self.stairs
                if s.landing_beam == beam.key
            ]
            self._headroom[beam.key] = min([bars, *(-depth for depth in landings)]), stirrups
        return self._headroom[beam.key]

    @cached_property
    def _headroom(self) -> dict[str, tuple[float, float]]:
        return {}

    def under_balcony(self, column: str) -> float:
        """The underside of a slab's top bars, where they run through a column."""
        crossed = column in self.reserves and self.floor.crosses(self.reserves[column].cage.lift.plan)
        return self.top + self.floor.underside if crossed else math.inf

    def balcony_band(self, column: str) -> Blocked:
        """The heights of those bars, and of a flat slab's bottom bars."""
        if (under := self.under_balcony(column)) >= self.top:
            return Blocked.of()
        bands = [(under, self.top - self.floor.cover)]
        if flat := self.floor.flat_over(self.reserves[column].cage.lift.plan):
            low, high = flat.bottom_layer(flat.lower_axis)[0], flat.over_mesh(1 - flat.lower_axis)[1]
            bands.append((self.top + low, self.top + high))
        return Blocked.of(*zip(*bands, strict=True))

    @cached_property
    def in_order(self) -> list[Beam]:
        """A beam before those that rest on it. Then shallow and heavy ones, as depth is dearest to them."""

        def rank(beam: Beam, seen: frozenset[str]) -> int:
            under = [
                self.by_key[s.on]
                for s in beam.supports
                if s.bearing is Bearing.BEAM and s.on and s.on not in seen
            ]
            return max((1 + rank(other, seen | {beam.key}) for other in under), default=0)

        def precedence(beam: Beam) -> tuple[float, ...]:
            top_steel = max(support.top.area for support in beam.supports)
            return rank(beam, frozenset()), beam.h, -round(top_steel), -round(beam.plan.length, -1)

        return sorted(self.beams, key=precedence)

    @cached_property
    def by_key(self) -> dict[str, Beam]:
        return {beam.key: beam for beam in self.beams}

    @cached_property
    def reserves(self) -> dict[str, Reserve]:
        """By column."""
        towards = {stack.column.key: np.zeros(3) for stack in self.stacks}
        lanes = {key: Obstacles() for key in towards}
        for beam in self.beams:
            for support, sense in ((beam.supports[0], 1), (beam.supports[-1], -1)):
                if support.on in towards:
                    towards[support.on] += sense * beam.frame[:3, 0]
                    bar = max(support.top.diameters)
                    lane = beam.b / 2 - beam.cover - corner_inset(beam.thickest_link, bar, self.rules)
                    lines = [[(x, y, -beam.top) for x in (support.start, support.end)] for y in (-lane, lane)]
                    lanes[support.on].add(to_world(beam.frame, lines), bar + 8)
        return {
            stack.column.key: Reserve(stack, number, towards[stack.column.key], lanes[stack.column.key])
            for stack in self.stacks
            for number, lift in enumerate(stack.column.lifts)
            if lift.bottom < self.top <= lift.top
        }

    def beams_at(self, column: str | None) -> list[Beam]:
        return [beam for beam in self.beams if any(support.on == column for support in beam.supports)]

    def in_line_with(self, beam: Beam) -> Iterator[Beam]:
        """Other beams that go on from it, more or less straight, beyond a support."""
        supports = {support.on for support in beam.supports if support.on}
        for other in self.beams:
            if (
                other is not beam
                and _sine(beam, other) < _IN_LINE
                and supports & {s.on for s in other.supports}
                and beam.plan.distance(other.plan) < 1000
            ):
                yield other

    def facing(self, beam: Beam, support: Support) -> Iterator[Beam]:
        """Other beams that end in the same column, and leave it on the opposite side."""
        away = beam.frame[:3, 0] * (1 if support is beam.supports[0] else -1)
        for other in self.beams if support.bearing is Bearing.COLUMN else []:
            for end, sense in ((other.supports[0], 1), (other.supports[-1], -1)):
                if end.on == support.on and sense * other.frame[:3, 0] @ away < -_FACING:
                    yield other

    def overlapping(self, beam: Beam, *, square: bool) -> Iterator[Beam]:
        """Beams that share concrete with it outside the columns, about square to it or at a sharp angle."""
        for other in self.beams:
            if (
                other is not beam
                and (_sine(beam, other) >= _SQUARE) == square
                and beam.plan.intersects(other.plan)
                and beam.plan.intersection(other.plan).difference(self.floor.columns).area > 500
            ):
                yield other


def _sine(first: Beam, second: Beam) -> float:
    return abs(float(first.frame[:3, 0] @ second.frame[:3, 1]))
