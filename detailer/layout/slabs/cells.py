"""Cuts a region of slab into cells, in each of which one bar shape serves. x is along the bars, y across."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.model.geometry import Array, round_down, round_up
from detailer.model.plan import polygons

OVERSHOOT = 100  # mm that a bar may be longer than it need be, to share a mark
_HAIRLINE = 1.5  # mm
_SAMPLE = 25  # mm across, between the places where a slanting end is measured


@dataclass(frozen=True, eq=False)
class Reach:
    """How far past the region's edge a bar's end may lie, and any hook that begins there."""

    least: float
    most: float
    hook: Array | None = None  # corners from the first bend on
    at_column: bool = False


Rule = Callable[[Array, int, float], Reach]  # point on the edge, sense outwards, slope of the edge


@dataclass(frozen=True, eq=False)
class Trapezoid:
    low: float
    high: float
    starts: tuple[float, float]  # at `low` and at `high`
    ends: tuple[float, float]

    def point(self, across: float, sense: int) -> Array:
        return np.array(
            [np.interp(across, (self.low, self.high), self.ends if sense > 0 else self.starts), across]
        )

    def slope(self, sense: int) -> float:
        own = self.ends if sense > 0 else self.starts
        return round((own[1] - own[0]) / (self.high - self.low), 4) if abs(own[1] - own[0]) > 0.5 else 0

    @property
    def plan(self) -> Polygon:
        return Polygon(
            [
                self.point(y, sense)
                for y, sense in ((self.low, -1), (self.low, 1), (self.high, 1), (self.high, -1))
            ]
        )


@dataclass(frozen=True, eq=False)
class Cell:
    low: float
    high: float
    drift: float  # along, for each mm across
    start: float  # on the line y = 0
    end: float
    reaches: tuple[Reach, Reach]
    stepped: Trapezoid | None  # shared by the cells of one slanting edge


def trapezoids(region: BaseGeometry, cuts: list[float]) -> Iterator[Trapezoid]:
    """Also cut at `cuts`, where what lies beyond an edge may change."""
    for part in polygons(region):
        rings = [shapely.get_coordinates(ring) for ring in (part.exterior, *part.interiors)]
        sides = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
        sides = sides[np.abs(sides[:, 0, 1] - sides[:, 1, 1]) > 1e-3]
        levels = {round(y, 2) for y in sides[..., 1].ravel()} | {
            y for y in cuts if part.bounds[1] < y < part.bounds[3]
        }
        for low, high in pairwise(sorted(levels)):
            crossed = sides[(sides[:, 0, 1] < (low + high) / 2) != (sides[:, 1, 1] < (low + high) / 2)]
            share = (np.array([[low], [high]]) - crossed[:, 0, 1]) / (crossed[:, 1, 1] - crossed[:, 0, 1])
            along = np.round(crossed[:, 0, 0] + share * (crossed[:, 1, 0] - crossed[:, 0, 0]), 3).T
            ordered = along[np.argsort(along.sum(axis=1))].tolist()
            if high - low >= 1:
                yield from (
                    Trapezoid(low, high, tuple(a), tuple(b))
                    for a, b in zip(ordered[::2], ordered[1::2], strict=True)
                )


def cells_of(parts: list[Trapezoid], rule: Rule) -> list[Cell]:
    cells: list[Cell] = []
    for cell in (cell for part in _rejoined(parts) for cell in _steps(part, rule)):
        before = next((c for c in cells if abs(c.high - cell.low) < _HAIRLINE and _same_bar(c, cell)), None)
        if before:
            cells[cells.index(before)] = replace(before, high=cell.high)
        else:
            cells.append(cell)
    return [_up_to_next(cell, cells) for cell in cells]


def _up_to_next(cell: Cell, cells: list[Cell]) -> Cell:
    """A bar whose place fell in a hairline between two cells would be lost."""
    following = min((own.low for own in cells if own.low >= cell.high), default=np.inf)
    return replace(cell, high=following) if following - cell.high < _HAIRLINE else cell


def _rejoined(parts: list[Trapezoid]) -> list[Trapezoid]:
    """Slanting edges are taken whole, so that a cut elsewhere does not break up their steps."""
    joined: list[Trapezoid] = []
    for part in parts:
        slopes = part.slope(-1), part.slope(1)
        before = next(
            (
                own
                for own in joined
                if any(slopes)
                and own.high == part.low
                and np.allclose(
                    (own.starts[1], own.ends[1]), (part.starts[0], part.ends[0]), atol=0.1, rtol=0
                )
                and np.allclose((own.slope(-1), own.slope(1)), slopes, atol=2e-3, rtol=0)
            ),
            None,
        )
        if before:
            joined.remove(before)
            part = Trapezoid(
                before.low, part.high, (before.starts[0], part.starts[1]), (before.ends[0], part.ends[1])
            )
        joined.append(part)
    return joined


def _same_bar(first: Cell, second: Cell) -> bool:
    ends = (
        abs(first.start - second.start) + abs(first.end - second.end) + 1e3 * abs(first.drift - second.drift)
        < 0.1
    )
    return ends and all(
        a.hook is b.hook and a.at_column == b.at_column
        for a, b in zip(first.reaches, second.reaches, strict=True)
    )


def _steps(part: Trapezoid, rule: Rule) -> Iterator[Cell]:
    """Each cell goes on for as long as one bar can have both its ends where they may be."""
    slopes = part.slope(-1), part.slope(1)
    count = max(2, int((part.high - part.low) / _SAMPLE) + 1) if any(slopes) else 2
    across = np.linspace(part.low, part.high, count)
    probes = np.clip(across, part.low + 0.5, part.high - 0.5)
    reaches = [[rule(part.point(y, sense), sense, part.slope(sense)) for y in probes] for sense in (-1, 1)]
    if not any(slopes):
        middles = (rule(part.point(across.mean(), sense), sense, 0) for sense in (-1, 1))
        reaches = [[_tightened(middle, sides)] * 2 for middle, sides in zip(middles, reaches, strict=True)]
    hooked = [slope for slope, own in zip(slopes, reaches, strict=True) if own[count // 2].hook is not None]
    drift = hooked[0] if hooked else slopes[0] if abs(slopes[0] - slopes[1]) < 0.01 else 0
    # Outwards at each end: the least and the most that the bar may measure from x = drift·y.
    windows = np.array(
        [
            [
                sense * (part.point(y, sense)[0] - drift * y) + np.array([r.least, r.most])
                for y, r in zip(probes, own, strict=True)
            ]
            for sense, own in zip((-1, 1), reaches, strict=True)
        ]
    )
    first = 0
    while first < count - 1:
        last = first + 1
        while (
            last < count - 1
            and _has_room(windows[:, first : last + 2])
            and all(own[first].hook is own[last + 1].hook for own in reaches)
        ):
            last += 1
        whole = first == 0 and last == count - 1
        start, end = _ends(
            windows[:, first : last + 1],
            (50, 10) if whole else (250, 100, 50, 10),
            [own[first] for own in reaches],
        )
        yield Cell(
            across[first],
            across[last],
            drift,
            start,
            end,
            (reaches[0][first], reaches[1][first]),
            None if whole else part,
        )
        first = last


def _tightened(middle: Reach, sides: list[Reach]) -> Reach:
    """The concrete beyond a square end may be cut on the slant."""
    mosts = [side.most for side in sides if side.hook is None and side.most >= middle.least]
    return middle if middle.hook is not None else replace(middle, most=min([middle.most, *mosts]))


def _has_room(windows: Array) -> bool:
    slack = windows[..., 1].min(axis=1) - windows[..., 0].max(axis=1)
    return bool(slack.min() >= -1 and slack.sum() >= min(50, 0.4 * np.diff(windows[:, 0], axis=1).sum()))


def _ends(windows: Array, steps: tuple[int, ...], reaches: list[Reach]) -> tuple[float, float]:
    """The shortest round length, with what is over shared between the ends. Cover comes before anchorage."""
    most = windows[..., 1].min(axis=1)
    least = np.minimum(windows[..., 0].max(axis=1), most)
    lengths = (round_up(least.sum(), step) for step in steps)
    length = next((length for length in lengths if length <= most.sum() + 1e-6), round_down(most.sum(), 10))
    over, slack = length - least.sum(), most - least
    if over < 0:
        shares = np.array([reach.hook is None for reach in reaches], float)
        outward = least + over * shares / max(shares.sum(), 1)
    else:
        first = min(max(over / 2, over - slack[1]), slack[0])
        outward = least + (first, over - first)
    return -float(outward[0]), float(outward[1])
