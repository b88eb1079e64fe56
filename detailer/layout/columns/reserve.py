"""Keeps room in a joint for the ties that are fixed after the hooks."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from detailer.layout.columns.cage import Cage
from detailer.layout.columns.stack import Stack
from detailer.layout.site import Bar, figures
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles, Probe, pieces
from detailer.layout.ties import Tie, Way, stacked
from detailer.model.geometry import Array, Z, to_local
from detailer.model.plan import FAR

_ABOVE = 400.0
_UPRIGHT = 20.0  # mm: a piece of bar that rises more without leaning would stop ties at every level


@dataclass(frozen=True, eq=False)
class Reserve:
    """A tie can move up or down to miss a level bar, but no upright leg may stand where it runs in plan."""

    stack: Stack
    lift: int
    towards_beams: Array  # hooks crowd the far side of a joint, so the ties' tails are kept on this one
    wanted_lanes: Obstacles = field(default_factory=Obstacles)  # those of the corner bars that end here

    @property
    def cage(self) -> Cage:
        return self.stack.cages[self.lift]

    @cached_property
    def cages(self) -> list[Cage]:
        """More than one where the ties follow cranked bars through the joint."""
        if not (crank := self.stack.passages[self.lift].crank):
            return [self.cage]
        return [self.cage.cranked(share * crank.shifts) for share in (0, 0.25, 0.5, 0.75, 1)]

    @cached_property
    def bars(self) -> list[Bar]:
        diameter = self.cage.thickest_tie
        return [bar for cage in self.cages for tie in cage.ties(diameter) for bar in self._kept_way(tie)]

    @cached_property
    def plan(self) -> Obstacles:
        plan = Obstacles()
        for bar in self.bars:
            plan.add(bar.points, bar.shape.diameter)
        return plan

    def _kept_way(self, tie: Tie) -> Way:
        if tie not in self._kept:
            ways = [w for w in tie.ways if self._dowels.is_free([bar.points for bar in w], tie.diameter)]
            self._kept[tie] = max(ways or tie.ways, key=self._merit)
        return self._kept[tie]

    def _merit(self, way: Way) -> float:
        """Crossties keep out of the beams' corner lanes, and a hoop's tails away from the hooks."""
        if way[0].shape.lift:
            return round(float(way[0].points[[0, -1]].sum(axis=0) @ self.towards_beams), 1)
        legs = [max(pieces(bar.points), key=lambda ends: math.dist(*ends)) for bar in way]
        return -sum(self.wanted_lanes.runs_along(leg, way[0].shape.diameter) for leg in legs)

    @cached_property
    def _kept(self) -> dict[Tie, Way]:
        return {}

    @cached_property
    def _dowels(self) -> Obstacles:
        dowels, passage = Obstacles(), self.stack.passages[self.lift]
        for upper in self.stack.cages[self.lift + 1 : self.lift + 2]:
            for index, position in enumerate(upper.positions):
                if index not in passage.continues:
                    dowels.add(position + np.outer([-50, 50], Z), upper.diameters[index])
        return dowels

    def room_above(self, height: float) -> float:
        """How far a leg may rise past a beam's top: into the column, if that goes on with the same cage."""
        cages = self.stack.cages[self.lift : self.lift + 2]
        same = (
            cages[0].lift.inner == cages[-1].lift.inner
            and np.array_equal(cages[0].positions, cages[-1].positions)
            and cages[0].hoop == cages[-1].hoop
        )
        return _ABOVE if height < self.cage.lift.top or (len(cages) == 2 and same) else 0

    def lanes_taken(self, frame: Array, diameter: int) -> Blocked:
        """The lanes of a beam in which a tie's leg runs the same way, so that no hook could go down."""
        starts, ends = [], []
        for bar in self.bars:
            points = to_local(frame, bar.points)
            steps = np.abs(np.diff(points, axis=0))
            for index in np.flatnonzero((steps[:, 0] > 120) & (steps[:, 1] < 0.1 * steps[:, 0])):
                reach = (bar.shape.diameter + diameter) / 2 - 0.2
                starts.append(points[index : index + 2, 1].min() - reach)
                ends.append(points[index : index + 2, 1].max() + reach)
        return Blocked.of(starts, ends)

    def probe(self, steel: Obstacles, diameter: int, clear: float) -> Probe:
        def blocked(lines: Array, direction: Array, low: float, high: float) -> Blocked:
            legs = self._legs(lines, diameter, direction)
            if legs.covers(low, high):
                return legs
            return legs | steel.blocked(lines, diameter, direction, low, high, clear)

        return blocked

    def fingerprint(self, frame: Array, keep_out: Blocked) -> Hashable:
        """Equal for joints that are alike as seen from `frame`, whose origin is at their top."""
        top, flat = frame[2, 3], frame.copy()
        flat[2, 3] = 0
        heights = np.array([self.soffit(top), self.cage.lift.bottom, *keep_out.starts, *keep_out.ends]) - top
        ties = self.plan.fingerprint(flat, [-FAR] * 3, [FAR] * 3)
        bars = figures(to_local(flat, self.cage.positions))
        return ties, bars, self.cage.joint_ties, self.room_above(top), figures(heights.clip(min=-2500))

    def is_roof(self, top: float) -> bool:
        return top == self.stack.column.lifts[-1].top

    def bars_end(self, top: float) -> bool:
        return top == self.cage.lift.top and len(self.stack.passages[self.lift].continues) < len(
            self.cage.bars
        )

    def soffit(self, top: float) -> float:
        return next((joint.bottom for joint in self.cage.lift.joints if joint.top == top), top)

    def level(self, *, hoop_only: bool = False) -> list[Bar]:
        """One level of the joint's ties, each the way round that is kept free, the hoop at height 0."""
        ties = self.cage.ties(self.cage.joint_ties.diameter)[: 1 if hoop_only else None]
        kept = zip(map(self._kept_way, ties), stacked(ties), strict=True)
        return [bar.moved(offset * Z) for way, offset in kept for bar in way]

    def blocked(
        self, steel: Obstacles, level: list[Bar], low: float, high: float, keep_out: Blocked
    ) -> Blocked:
        """The heights at which a level of ties cannot lie."""
        lines, diameter = np.concatenate([pieces(bar.points) for bar in level]), level[0].shape.diameter
        bands = Blocked.of(keep_out.starts - lines[..., 2].max(), keep_out.ends - lines[..., 2].min())
        return steel.blocked(lines, diameter, Z, low, high) | bands.widened(diameter / 2)

    def strain(
        self, steel: Obstacles, diameter: int, top: float, keep_out: Blocked, *, hoop_only: bool = False
    ) -> Callable[[Array], float]:
        """How much further past their spacing new bars would push the ties of the joint under `top`."""
        asked = self.cage.joint_ties
        levels = (
            [list(way) for way in self.cage.ties(asked.diameter)[0].ways] if hoop_only else [self.level()]
        )
        ways = [np.concatenate([pieces(bar.points) for bar in level]) for level in levels]
        low, limit = self.soffit(top) - 100, asked.spacing + self.cage.rules["critical_gap_tolerance"] - 2

        @cache
        def before() -> list[Blocked]:
            return [self.blocked(steel, level, low, top, keep_out) for level in levels]

        def added(lines: Array) -> float:
            new = Obstacles()
            new.add(lines, diameter)
            allowed = max(limit, Blocked.by_all(before()).widest(low, top))
            after = Blocked.of([low], [top])
            for way, known in zip(ways, before(), strict=True):
                after &= known | new.blocked(way, asked.diameter, Z, low, top)
                if after.widest(low, top) <= allowed:
                    return 0
            return after.widest(low, top) - allowed

        return added

    def _legs(self, lines: Array, diameter: int, direction: Array) -> Blocked:
        steps = np.abs(np.diff(lines, axis=1))
        feet = lines[:, 1:][(steps[..., 2] > _UPRIGHT) & (steps[..., :2].sum(axis=2) < 0.5)] * (1, 1, 0)
        if not len(feet):
            return Blocked.of()
        key = np.round(feet, 3).tobytes(), diameter, direction.tobytes()
        if key not in self._known_legs:
            stubs = feet[:, None] + np.outer([-50, 50], Z)
            if abs(direction[2]) < 0.5:
                self._known_legs[key] = self.plan.blocked(stubs, diameter, direction, -FAR, FAR)
            else:
                free = self.plan.is_free(stubs, diameter)
                self._known_legs[key] = Blocked.of() if free else Blocked.of([-np.inf], [np.inf])
        return self._known_legs[key]

    @cached_property
    def _known_legs(self) -> dict[tuple[bytes, int, bytes], Blocked]:
        return {}
