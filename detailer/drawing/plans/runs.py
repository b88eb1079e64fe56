"""A slab's bars as a plan shows them: runs, for each of which one bar is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.drawing.primitives import axes, reading_angle
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array
from detailer.model.members import Slab

TOP_ROLES = Role.TOP, Role.EDGE, Role.EXTRA
BOTTOM_ROLES = Role.BOTTOM, Role.EXTRA_BOTTOM
ACROSS_ROLES = Role.DISTRIBUTION, Role.MESH  # on top too, and on a plan of their own
_STEP = 400  # mm by which the ends of two bottom bars of one stepped run may differ
_FEW = 2  # sets of no more bars, such as those that a round hole cuts, join their like in one run
_BUNDLE = 250  # mm; trimmers this near to each other go along one edge


@dataclass(frozen=True, eq=False)
class Bar:
    """One bar of a set."""

    bars: BarSet
    index: int

    @cached_property
    def angle(self) -> float:
        return reading_angle(self.bars.placements[self.index, :2, 0].round(6))

    @cached_property
    def ends(self) -> Array:
        """(2, 2): in plan, in reading order."""
        corners = self.bars.corners[self.index, :, :2]
        stations = corners @ axes(self.angle)[0]
        return corners[[np.argmin(stations), np.argmax(stations)]]

    @cached_property
    def length(self) -> float:
        """In plan."""
        return float(np.hypot(*(self.ends[1] - self.ends[0])))

    @cached_property
    def across(self) -> float:
        return float(self.ends[0] @ axes(self.angle)[1])

    @property
    def height(self) -> float:
        """Of its longest leg."""
        return float(self.bars.placements[self.index, 2, 3])

    @cached_property
    def straight_ends(self) -> list[bool]:
        """For each of `ends`: whether the bar stops there, and does not turn."""
        tips = self.bars.corners[self.index, [0, -1]]
        level = tips[np.abs(tips[:, 2] - self.height) < 1, :2]
        return [any(np.allclose(end, tip, atol=1) for tip in level) for end in self.ends]

    def at(self, share: float) -> Array:
        return self.ends[0] + share * (self.ends[1] - self.ends[0])


@dataclass(frozen=True, eq=False)
class Run:
    """Parallel bars in their order across."""

    bars: tuple[Bar, ...]

    @property
    def first(self) -> BarSet:
        return self.bars[0].bars

    @property
    def angle(self) -> float:
        return self.bars[0].angle

    @cached_property
    def stepped(self) -> bool:
        return any(bar.bars.shape != self.first.shape for bar in self.bars)

    @cached_property
    def area(self) -> BaseGeometry:
        """The part of the plan that it reinforces."""
        outline = shapely.LineString(np.vstack([bar.ends for bar in self.bars])).convex_hull
        return outline.buffer(1, join_style="mitre", cap_style="square")

    @property
    def has_range(self) -> bool:
        return len(self.bars) > 1 and self.first.spacing is not None


def bars_of(bars: BarSet) -> list[Bar]:
    return sorted((Bar(bars, index) for index in range(bars.count)), key=lambda bar: bar.across)


def runs_of(sets: Sequence[BarSet]) -> list[Run]:
    """Every bar of the sets is in exactly one."""
    chains: list[list[Bar]] = []
    spaced = [bars_of(bars) for bars in sets if bars.spacing and bars.count]
    for own in sorted(spaced, key=lambda own: own[0].across):
        if before := [chain for chain in chains if _goes_on(chain[-1], own[0])]:
            min(before, key=lambda chain: float(np.hypot(*(chain[-1].at(0.5) - own[0].at(0.5))))).extend(own)
        else:
            chains.append(own)
    bundles: list[list[Bar]] = []
    for bar in (bar for bars in sets if not bars.spacing for bar in bars_of(bars)):
        if bundle := next((bundle for bundle in bundles if _beside(bundle[0], bar)), None):
            bundle.append(bar)
        else:
            bundles.append([bar])
    runs = [run for chain in chains for run in unless_few_steps(chain)]
    return runs + [Run(tuple(sorted(bundle, key=lambda bar: bar.across))) for bundle in bundles]


def unless_few_steps(chain: Sequence[Bar]) -> list[Run]:
    """Two lengths are plainer as two runs than as a table."""
    steps = [Run(tuple(own)) for _, own in groupby(chain, key=lambda bar: bar.bars.shape)]
    return steps if len(steps) <= 2 else [Run(tuple(chain))]


def _goes_on(last: Bar, following: Bar) -> bool:
    """Stepped sets follow each other across. Bars that lap lie side by side, and so make two runs."""
    one, other = last.bars, following.bars
    alike = (one.role, one.shape.diameter, one.spacing) == (other.role, other.shape.diameter, other.spacing)
    if not alike or last.angle != following.angle:
        return False
    if not 2 * one.shape.diameter < following.across - last.across < 2 * (one.spacing or 0):
        return False
    if one.group is not None and one.group == other.group:
        return True
    shifts = np.abs((last.ends - following.ends) @ axes(last.angle)[0])
    # The bottom bars of a panel go from support to support, whatever stands at the supports.
    one_mesh = one.role is Role.BOTTOM and None not in (one.group, other.group)
    odd_ones = max(one.count, other.count) <= _FEW
    return (one_mesh or odd_ones) and one.part == other.part and shifts.max() < _STEP


def _beside(first: Bar, other: Bar) -> bool:
    return first.bars.shape == other.bars.shape and np.abs(first.ends - other.ends).max() < _BUNDLE


def highest(slab: Slab) -> list[BarSet]:
    """The set that lies nearest to its top face, if it has top bars."""
    mesh = [own for own in slab.sets if own.role in (*TOP_ROLES, *ACROSS_ROLES)]
    return sorted(mesh, key=lambda own: -own.placements[0, 2, 3])[:1]


def layer_of(slab: Slab, bars: BarSet) -> int | None:
    """1 for a mesh's bars that run as those nearest to its face do, and 2 for those across them."""
    if bars.role in BOTTOM_ROLES:
        mesh = [own for own in slab.sets if own.role is Role.BOTTOM and own.part == bars.part]
        outer = min(mesh, key=lambda own: own.placements[0, 2, 3])
    elif bars.role in (*TOP_ROLES, *ACROSS_ROLES):
        (outer,) = highest(slab)
    else:
        return None
    return 1 if abs(outer.placements[0, :3, 0] @ bars.placements[0, :3, 0]) > 0.7 else 2
