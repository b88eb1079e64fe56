"""Cuts across spaced bars, and what must hold in each cut. Stairs are measured in the same way."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from detailer.checks.legs import Mask, Runs
from detailer.checks.log import PLAY, Spot
from detailer.checks.once import measured_once
from detailer.checks.rows import Row, Spacing
from detailer.codes import en1992
from detailer.model.bars import Spaced
from detailer.model.geometry import Array

_STEP = 100  # mm between cuts along a slanting edge


@dataclass(frozen=True)
class Demand:
    """The bars that are asked for. Thinner ones count by their area, and so do thicker ones `by_area`."""

    rule: str
    name: str
    bars: Spaced
    tolerance: float
    by_area: bool = False


@dataclass(frozen=True, eq=False)
class Section:
    """The bars that one cut meets, between two ends."""

    runs: Runs
    low: float
    high: float

    def only(self, kept: Mask) -> "Section":
        return replace(self, runs=self.runs[kept])

    @cached_property
    def row(self) -> Row:
        return Row.of(self.runs.across, self.runs.diameter, self.low, self.high)

    @cached_property
    def area_per_metre(self) -> float | None:
        """From its first bar to its last. A cut that meets fewer than three has no such figure."""
        positions, areas = self.row.positions, np.pi * self.row.diameters**2 / 4
        if len(positions) < 3:
            return None
        return float(1000 * (areas[1:] + areas[:-1]).sum() / 2 / (positions[-1] - positions[0]))

    def spacing(self, demand: Demand) -> Spacing:
        """Thin bars among the right ones only add to them, so the better of the two counts stands."""
        spacing, right = self._weighted(demand), self.runs.diameter >= demand.bars.diameter
        if right.all():
            return spacing
        return min(spacing, self.only(right)._weighted(demand), key=lambda own: _excess(own, demand))

    def _weighted(self, demand: Demand) -> Spacing:
        row = self.row
        if not len(row.positions):
            return Spacing(self.high - self.low, 0, 0, np.inf)
        return _by_worth(row, demand)

    def meets(self, demand: Demand) -> bool:
        return _excess(self.spacing(demand), demand) <= PLAY

    def check(self, spot: Spot, demand: Demand) -> bool:
        spacing, bars = self.spacing(demand), demand.bars
        if _excess(spacing, demand) <= PLAY:
            return True
        mixed = ", taking other bars by their area," if (self.runs.diameter != bars.diameter).any() else ""
        advice = "Add bars there; if others are in their way, use fewer and thicker bars, or a thicker slab"
        what = f"the {demand.name} {bars}{mixed}"
        return spacing.check(spot, demand.rule, what, bars.spacing, demand.tolerance, advice)

    def lacking(self, demand: Demand, found: Array, needed: Array | float) -> int | None:
        """The bar that falls furthest short of a length, unless the demand is met without all such bars."""
        enough = found >= needed - PLAY
        if enough.all() or self.only(enough).meets(demand):
            return None
        return int(np.argmin(found - needed))

    def check_limits(
        self, spot: Spot, kind: str, name: str, thickness: float, *, main: bool, depth: float | None = None
    ) -> None:
        """The code's spacing and greatest steel; with an effective `depth`, its least steel too."""
        rules, area = spot.log.rules, self.area_per_metre
        limit = en1992.slab_spacing_limit(thickness, rules, main=main)
        advice = f"Ask for a spacing of {limit:.0f} mm or less"
        self.row.over().check(spot, f"{kind}.spacing", f"the {name}", limit, rules["gap_tolerance"], advice)
        if area is None:
            return
        what, most = f"the area of the {name}", rules["greatest_steel_ratio"] * 1000 * thickness
        spot.at_most(f"{kind}.greatest_steel", what, area, most, f"Thicken the {kind}", "mm²/m")
        if depth is not None:
            least = en1992.least_tension_ratio(rules) * 1000 * depth
            spot.at_least(f"{kind}.least_steel", what, area, least, "Ask for more steel", "mm²/m")

    def check_secondary(self, spot: Spot, kind: str, name: str, main: Spaced) -> None:
        if self.area_per_metre is not None:
            least = spot.log.rules["slab_secondary_share"] * main.area_per_metre
            what, advice = f"the area of the {name} across {main}", "Ask for more of them"
            spot.at_least(f"{kind}.secondary_steel", what, self.area_per_metre, least, advice, "mm²/m")


@lru_cache(maxsize=1024)
def _by_worth(row: Row, demand: Demand) -> Spacing:
    worth = np.minimum((row.diameters / demand.bars.diameter) ** 2, np.inf if demand.by_area else 1)
    worth = np.concatenate([worth[:1], np.minimum(worth[1:], worth[:-1]), worth[-1:]])
    gaps = np.diff(np.concatenate([[row.start], row.positions, [row.end]]))
    between = (gaps / worth)[1:-1]
    widest = float(((gaps - demand.tolerance) / worth).max()) + demand.tolerance
    return Spacing(widest, float(between.sum()) / max(len(between), 1), len(between), row.diameters.min())


def _excess(spacing: Spacing, demand: Demand) -> float:
    asked = demand.bars.spacing
    return max(spacing.widest - asked, (spacing.mean - asked) * spacing.gaps) - demand.tolerance


def sections(runs: Runs, sides: Array) -> Iterator[Section]:
    """Every different cut through a region, whose sides are given along and across the bars."""
    if not len(sides):
        return
    (first, low), (last, high) = sides.min(axis=(0, 1)), sides.max(axis=(0, 1))
    runs = runs[(runs.end > first) & (runs.start < last) & (runs.across >= low) & (runs.across <= high)]
    for met, start, end in _cuts(runs.start, runs.end, runs.across, sides):
        yield Section(runs[met], start, end)


@measured_once
def _cuts(starts: Array, ends: Array, across: Array, sides: Array) -> list[tuple[Mask, float, float]]:
    """The bars that each meets, and its two ends."""
    first, last = sides[..., 0].min(), sides[..., 0].max()
    events = [sides[:, 0, 0], starts, ends]
    if (np.abs(sides[:, 1] - sides[:, 0]).min(axis=1) > _STEP).any():
        events.append(np.arange(first, last, _STEP))
    changes = np.unique(np.clip(np.concatenate(events), first, last))
    cuts: dict[tuple[int, int, bytes], tuple[Mask, float, float]] = {}
    for station in ((changes[1:] + changes[:-1]) / 2)[np.diff(changes) > 2 * PLAY]:
        crossed = sides[(sides[:, 0, 0] < station) != (sides[:, 1, 0] < station)]
        (x0, y0), (x1, y1) = crossed.transpose(1, 2, 0)
        crossing = (starts <= station) & (station <= ends)
        for start, end in np.sort(y0 + (station - x0) / (x1 - x0) * (y1 - y0)).reshape(-1, 2).tolist():
            met = crossing & (across >= start) & (across <= end)
            cuts.setdefault((round(start), round(end), met.tobytes()), (met, start, end))
    return list(cuts.values())
