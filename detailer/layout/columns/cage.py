"""A column's cross-section: where its bars stand, and the ties that hold them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
import shapely
from shapely import Polygon

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.errors import InputError, Problem
from detailer.layout import ties
from detailer.layout.ties import Tie
from detailer.layout.zones import heavier
from detailer.model.bars import Spaced
from detailer.model.geometry import Array, plan_frame, round_down, round_up, to_local, to_world
from detailer.model.members import Column, Lift
from detailer.model.plan import rectangle

_NEAR_HELD_BAR = 150  # mm, EN 1992-1-1 9.5.3(6)
_CROWDED = 75  # mm between bars, under which crossties on neighbours would foul each other


@dataclass(frozen=True, eq=False)
class Cage:
    """Bars are in the lift's own frame: four corners first, then opposite pairs."""

    lift: Lift
    frame: Array  # at world height 0
    hoop: tuple[float, float]  # half its outside dimensions
    bars: Array
    diameters: tuple[int, ...]
    inward: Array  # the way that each bar is cranked for a lap
    held: int  # the thickest bar in its ties, those of the lifts below and above included
    joint_ties: Spaced  # at least those of the critical regions below and above (P100-1 5.4.4.3)
    rules: Rules
    origin: "Cage | None" = None  # of a cage among cranks: the one whose pattern of ties it keeps

    @cached_property
    def positions(self) -> Array:
        """The bars in the world, at height 0."""
        return to_world(self.frame, np.column_stack([self.bars, np.zeros(len(self.bars))]))

    @cached_property
    def crank_directions(self) -> Array:
        return self.inward @ self.frame[:3, :2].T

    @cached_property
    def inside(self) -> Polygon:
        """Within the hoop, in the world."""
        x, y = np.subtract(self.hoop, self.thickest_tie)
        if self.lift.circular:
            return shapely.Point(self.frame[:2, 3]).buffer(x, quad_segs=16)
        return rectangle(self.frame, -x, -y, x, y)

    @property
    def thickest_tie(self) -> int:
        return max(self.joint_ties.diameter, self.lift.ties.other.diameter)

    @property
    def pitch(self) -> float:
        """The least distance between two bars."""
        apart = np.linalg.norm(self.bars[:, None] - self.bars, axis=2)
        return float(apart[apart > 0].min())

    def cranked(self, shifts: Array) -> "Cage":
        """With each bar moved by so much in its own frame, and the ties drawn in with them."""
        bars = self.bars + shifts
        margin = np.array(self.hoop) - np.abs(self.bars).max(axis=0)
        x, y = (round_up(size, 2.5) for size in np.abs(bars).max(axis=0) + margin)
        return replace(self, bars=bars, hoop=(x, y), origin=self)

    def moved_to(self, index: int, position: Array) -> "Cage":
        bars = self.bars.copy()
        bars[index] = to_local(self.frame, position)[:2]
        return replace(self, bars=bars)

    def ties(self, diameter: int) -> list[Tie]:
        """One level of ties in the world at height 0, the hoop first."""
        if diameter not in self._ties:
            self._ties[diameter] = [tie.within(self.frame) for tie in self._local_ties(diameter)]
        return self._ties[diameter]

    @cached_property
    def _ties(self) -> dict[int, list[Tie]]:
        return {}

    def _local_ties(self, diameter: int) -> list[Tie]:
        x, y = self.hoop
        if self.lift.circular:
            hoops = ties.circular_hoop(2 * x, self.bars, diameter, self.held, self.rules)
            return [Tie(tuple(hoops), 4), *self._across_circle(diameter)]
        hoops = ties.rectangular_hoop((-x, -y, x, y), diameter, self.held, self.rules)
        level = [Tie((hoops[0], hoops[2], hoops[1], hoops[3]), 4)]
        faces = [self._between_corners(axis) for axis in (0, 1)]
        in_diamond: list[list[int]] = [[], []]
        if self.lift.inner == "diamond" and all(faces):
            in_diamond = [face[(len(face) - 1) // 2 : len(face) // 2 + 1] for face in faces]
            level.append(
                self._diamond([i + side for face in in_diamond for i in face for side in (0, 1)], diameter)
            )
        for axis, face in enumerate(faces):
            if wanted := (self.origin or self)._to_hold(axis, face, in_diamond[axis]):
                level.append(self._crossties([self.bars[i : i + 2] for i in wanted], diameter))
        return level

    def _between_corners(self, axis: int) -> list[int]:
        """The first bar of each opposite pair on the faces that run along `axis`, in order."""
        own = [i for i in range(4, len(self.bars), 2) if self.inward[i, axis] == 0]
        return sorted(own, key=lambda i: self.bars[i, axis])

    def _to_hold(self, axis: int, face: list[int], held: list[int]) -> list[int]:
        """All bars that have room for a crosstie, or beside a diamond only those that the code needs."""
        edge = float(np.abs(self.bars[:4, axis]).max())
        pitch = 2 * edge / (len(face) + 1)
        if not held:
            return face if pitch >= _CROWDED else face[1::2]
        fixed = [-edge, edge, *(self.bars[i, axis] for i in held)]
        wanted = []
        for index in face:
            at = self.bars[index, axis]
            before, after = max(f for f in fixed if f <= at), min(f for f in fixed if f >= at)
            too_far = min(at - before, after - at) > _NEAR_HELD_BAR
            if too_far or (
                after - before > self.rules["held_bar_spacing"]
                and at + pitch - before > min(self.rules["held_bar_spacing"], after - before - 1)
            ):
                wanted.append(index)
                fixed.append(at)
        return wanted

    def _diamond(self, indices: list[int], diameter: int) -> Tie:
        ordered = sorted(indices, key=lambda i: math.atan2(self.bars[i, 1], self.bars[i, 0]))
        square = len(ordered) == 4 and self.lift.b == self.lift.h
        # At an obtuse corner the tail swings behind the held bar, where a lapped bar lies.
        mandrel = ties.tie_mandrel(diameter, self.held * (1 if square else 2), self.rules)
        centres = self.bars[ordered] + self.inward[ordered] * (mandrel - self.held) / 2
        ways = ties.polygon_hoop(centres, diameter, mandrel, self.rules)
        alike = [way for way in ways if way[0].shape == ways[0][0].shape]
        return Tie((*alike, *(way for way in ways if way not in alike)), len(alike))

    def _crossties(self, pairs: list[Array], diameter: int) -> Tie:
        return ties.crossties(pairs, diameter, self.held, self.rules)

    def _across_circle(self, diameter: int) -> list[Tie]:
        count = len(self.bars)
        if self.lift.inner is None or count % 2:
            return []
        if self.lift.inner == "diamond" and count % 4 == 0:
            return [self._diamond(list(range(0, count, count // 4)), diameter)]
        return [
            self._crossties([self.bars[[first, first + count // 2]]], diameter) for first in (0, count // 4)
        ]


def cages_of(column: Column, rules: Rules, nearby: int = 1) -> list[Cage]:
    """Bars stand equally far from the faces all the way up, so that they need no tiny cranks.

    Ties are bent for the thickest bar within `nearby` lifts.
    """
    thickest = [max(lift.bars.diameters) for lift in column.lifts]
    held = [max(thickest[max(index - nearby, 0) : index + nearby + 1]) for index in range(len(thickest))]
    critical = [lift.ties.critical for lift in column.lifts]
    joints = [reduce(_joint_ties, critical[index : index + 2]) for index in range(len(critical))]
    insets = [
        max(_inset(lift, link.diameter, bar, rules) for link in (lift.ties.critical, lift.ties.other, joint))
        for lift, bar, joint in zip(column.lifts, held, joints, strict=True)
    ]
    cages = []
    for lift, bar, joint, inset in zip(column.lifts, held, joints, insets, strict=True):
        half = np.array([round_down(side - 2 * column.cover, 10) / 2 for side in (lift.b, lift.h)])
        reach = half - max(insets)
        bars, diameters, inward = arranged(lift, reach)
        x, y = half - round_down(max(insets) - inset, 5)
        cage = Cage(
            lift,
            plan_frame((*column.centre, 0), lift.angle),
            (x, y),
            bars,
            diameters,
            inward,
            bar,
            joint,
            rules,
        )
        # A lapped bar stands inside its partner, and two of those draw closer together.
        needed = en1992.clear_gap(bar, rules) + 1.7 * bar
        if reach.min() <= 0 or cage.pitch < needed:
            cause = (
                f"{lift.bars} do not fit the section with {column.cover:g} mm of cover: with their laps "
                f"they need {needed:.0f} mm between centres"
            )
            raise InputError(
                Problem(f"{lift.source}.bars", cause, "Use fewer, thicker bars or a larger section")
            )
        cages.append(cage)
    return cages


def _joint_ties(below: Spaced, above: Spaced) -> Spaced:
    enough = below.spacing <= above.spacing and below.area_per_metre >= above.area_per_metre
    return below if enough else heavier(below, above)


def _inset(lift: Lift, tie: int, bar: int, rules: Rules) -> float:
    return tie + bar / 2 if lift.circular else ties.corner_inset(tie, bar, rules)


def arranged(lift: Lift, reach: Array) -> tuple[Array, tuple[int, ...], Array]:
    """Its bars within `reach` of the centre: places, diameters, and the way inwards from each."""
    return (_on_circle if lift.circular else _on_rectangle)(lift, reach)


def _on_circle(lift: Lift, reach: Array) -> tuple[Array, tuple[int, ...], Array]:
    given = lift.bars.diameters
    if len(given) < 4:
        raise InputError(
            Problem(
                f"{lift.source}.bars",
                f"{lift.bars} are too few for a circular column",
                "Give at least 4 bars",
            )
        )
    share = [
        (given[:index].count(d) + 0.5 * (d != given[0])) / given.count(d) for index, d in enumerate(given)
    ]
    diameters = tuple(given[index] for index in np.argsort(share, kind="stable"))
    angles = np.arange(len(given)) * math.tau / len(given)
    outward = np.column_stack([np.cos(angles), np.sin(angles)])
    return outward * reach[0], diameters, -outward


def _on_rectangle(lift: Lift, reach: Array) -> tuple[Array, tuple[int, ...], Array]:
    given = lift.bars.diameters
    rest = sorted(given[4:], reverse=True)
    if len(given) < 4 or len(set(given[:4])) > 1 or rest[::2] != rest[1::2]:
        cause = f"{lift.bars} cannot stand symmetrically in a rectangular column"
        raise InputError(
            Problem(
                f"{lift.source}.bars",
                cause,
                "Start with 4 or more corner bars, and give an even number of each diameter",
            )
        )
    pairs = len(rest) // 2
    along_x = min(
        range(pairs + 1), key=lambda n: (round(max(reach[0] / (n + 1), reach[1] / (pairs - n + 1)), 3), -n)
    )
    slots = [
        (axis, at)
        for axis, n in enumerate((along_x, pairs - along_x))
        for at in np.linspace(-1, 1, n + 2)[1:-1]
    ]
    signs = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])
    bars, inward = list(signs * reach), list(-signs * math.sqrt(0.5))
    for axis, at in slots:
        for side in (-1, 1):
            bars.append(np.array([at, side] if axis == 0 else [side, at]) * reach)
            inward.append(np.array([0, -side] if axis == 0 else [-side, 0]))
    return np.array(bars), (*given[:4], *_dealt(slots, rest[::2])), np.array(inward, float)


def _dealt(slots: list[tuple[int, float]], pairs: list[int]) -> list[int]:
    """A diameter for both bars of each slot. Mirror slots take equal ones where the counts allow."""
    mirrors: dict[tuple[int, float], list[int]] = {}
    for index, (axis, at) in enumerate(slots):
        mirrors.setdefault((axis, round(abs(at), 6)), []).append(index)
    left, dealt = list(pairs), {}
    for group in sorted(mirrors.values(), key=len, reverse=True):
        diameter = next((d for d in left if left.count(d) >= len(group)), None)
        for index in group:
            dealt[index] = left.pop(left.index(diameter or left[0]))
    return [dealt[index] for index in range(len(slots)) for _ in range(2)]
