"""A column's placed steel, and the regions of each of its lifts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.checks.rods import Lap, Rod, laps_of, rods_of
from detailer.codes import p100
from detailer.codes.rules import Rules
from detailer.model.bars import Role
from detailer.model.geometry import Array, Z, frame, plan_frame
from detailer.model.members import Column, Lift

UPWARDS = frame((0, 0, 0), Z, (1, 0, 0))  # a rod's stations are heights, and across it is the world's plan
_FREE_TOP = 100  # mm under a top that nothing meets, where the bars end within their cover


@dataclass(frozen=True)
class Region:
    """A critical region."""

    name: str
    low: float
    high: float
    base: bool = False  # just above the foundation, where a hinge forms


@dataclass(frozen=True, eq=False)
class Storey:
    column: Column
    number: int
    rules: Rules
    floors: int  # of the building

    @property
    def lift(self) -> Lift:
        return self.column.lifts[self.number]

    @cached_property
    def axes(self) -> Array:
        """Takes a vector of the world's plan to the lift's own axes."""
        return plan_frame((0, 0, 0), self.lift.angle)[:2, :2]

    @property
    def least_axial_ratio(self) -> float | None:
        """νd in the seismic combination, where the forces give it."""
        lift = self.lift
        if not (lift.forces and lift.forces.seismic_axial):
            return None
        gross = lift.b * lift.h * (np.pi / 4 if lift.circular else 1)
        return 1000 * lift.forces.seismic_axial[0] / (gross * self.rules.fcd)

    def local(self, plan: Array) -> Array:
        return (plan - self.column.centre) @ self.axes

    @cached_property
    def clear(self) -> list[tuple[float, float]]:
        """Its heights between joints."""
        lift = self.lift
        lows = [lift.bottom, *(joint.top for joint in lift.joints)]
        highs = [*(joint.bottom for joint in lift.joints), lift.top]
        return [(low, high) for low, high in zip(lows, highs, strict=True) if high > low]

    @property
    def soffit(self) -> float:
        return self.clear[-1][1] if self.clear else self.lift.bottom

    @property
    def ties_end(self) -> float:
        """Where the next lift has the same cage, its inner ties carry on this one's across the floor."""
        lift, above = self.lift, self.column.lifts[self.number + 1 : self.number + 2]
        same = any(
            own.plan.equals(lift.plan) and (own.bars, own.inner) == (lift.bars, lift.inner) for own in above
        )
        return above[0].top if same else lift.top

    def critical_length(self, height: float, *, foot: bool) -> float:
        return min(
            p100.column_critical_length(max(self.lift.b, self.lift.h), height, self.rules, foot=foot), height
        )

    @property
    def hinge(self) -> float:
        """The top of the critical region at its foot."""
        return self.lift.bottom + self.critical_length(self.soffit - self.lift.bottom, foot=True)

    @cached_property
    def regions(self) -> list[Region]:
        """At both ends of the storey, and on both sides of a landing beam."""
        bottom, soffit = self.lift.bottom, self.soffit
        regions = [
            Region("foot", bottom, self.hinge, self.number == 0),
            Region("head", soffit - self.critical_length(soffit - bottom, foot=False), soffit),
        ]
        for (low, under), (over, high) in zip(self.clear, self.clear[1:], strict=False):
            reach = [self.critical_length(own, foot=False) for own in (under - low, high - over)]
            regions.append(Region("landing", under - reach[0], over + reach[1]))
        return [region for region in regions if region.high > region.low]


@dataclass(frozen=True, eq=False)
class Stack:
    column: Column
    rules: Rules
    floors: int  # of the building

    @cached_property
    def storeys(self) -> list[Storey]:
        return [
            Storey(self.column, number, self.rules, self.floors) for number in range(len(self.column.lifts))
        ]

    @cached_property
    def rods(self) -> list[Rod]:
        return rods_of((bars for bars in self.column.sets if bars.role in (Role.MAIN, Role.STARTER)), UPWARDS)

    @cached_property
    def laps(self) -> list[Lap]:
        return laps_of(self.rods)

    def free_ends(self, sense: int) -> list[Rod]:
        """The bars whose lower (-1) or upper (1) end lies against no other."""
        lapped = {lap.first if sense > 0 else lap.second for lap in self.laps}
        return [rod for rod in self.rods if rod not in lapped]

    @cached_property
    def working(self) -> dict[Rod, list[float]]:
        """Between which heights each bar counts. Along a lap, only the upper bar does."""
        working = {rod: [rod.start, rod.end] for rod in self.rods}
        for lap in self.laps:
            working[lap.first][1] = lap.start
        return working

    def at(self, height: float) -> list[Rod]:
        return [rod for rod, (low, high) in self.working.items() if low <= height < high]

    def weakest(self, storey: Storey) -> tuple[float, list[Rod]]:
        """The height under its soffit with the least steel, and the bars there."""
        low, high = storey.lift.bottom, min(storey.soffit, storey.lift.top - _FREE_TOP)
        cuts = {round(at, 3) for own in self.working.values() for at in own if low < at < high}
        sections = [(height, self.at(height + 0.01)) for height in sorted({low, *cuts})]
        return min(sections, key=lambda section: round(sum(rod.area for rod in section[1])))

    def storey_at(self, height: float) -> Storey:
        return next((own for own in self.storeys if height < own.lift.top), self.storeys[-1])

    def places(self, height: float) -> tuple[list[Rod], Array]:
        """The bars at a height, and where they stand in the world's plan."""
        rods = self.at(height)
        return rods, np.array([rod.across(height) for rod in rods]).reshape(-1, 2)
