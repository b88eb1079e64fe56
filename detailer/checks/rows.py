"""Spaced bars as they lie, measured over any stretch."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from operator import mul, sub
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from detailer.checks.log import PLAY, Severity, Spot
from detailer.checks.once import measured_once
from detailer.model.bars import Spaced
from detailer.model.geometry import Array


@dataclass(frozen=True)
class Spacing:
    """What was measured over one stretch."""

    widest: float  # a gap between bars, or from the last bar to the end of the row
    mean: float
    gaps: int  # between bars
    thinnest: float  # diameter; infinite where there is no bar

    def meets(self, limit: float, tolerance: float) -> bool:
        return max((self.mean - limit) * self.gaps, self.widest - limit) <= tolerance + PLAY

    def check(
        self,
        spot: Spot,
        rule: str,
        what: str,
        limit: float,
        tolerance: float,
        advice: str,
        severity: Severity = "error",
    ) -> bool:
        """The bar at an end of a stretch may be shifted like any other, which moves the mean a little."""
        if (self.mean - limit) * self.gaps > tolerance + PLAY:
            spot.at_most(rule, f"the mean spacing of {what}", self.mean, limit, advice, "mm c/c", severity)
            return False
        widest, allowed = self.widest, limit + tolerance
        return spot.at_most(rule, f"the widest gap in {what}", widest, allowed, advice, "mm", severity)


@dataclass(frozen=True, eq=False)
class Row:
    """Positions across the bars, between two ends where the concrete or the need for them stops."""

    positions: Array
    diameters: Array
    start: float
    end: float
    _known: dict[tuple[float, ...], Spacing] = field(default_factory=dict)

    @classmethod
    def of(cls, positions: ArrayLike, diameters: ArrayLike, start: float, end: float) -> "Row":
        """Bars that lie against each other, as in a lap, count as the thicker one."""
        return _row(np.asarray(positions, float), np.asarray(diameters, float), start, end)

    def over(
        self, low: float = -np.inf, high: float = np.inf, *, slack: float = 0, size: float = 0
    ) -> Spacing:
        """Of the gaps that reach more than `slack` into a stretch.

        A gap beside a bar thinner than `size` counts as so much wider that it holds as little steel.
        """
        if (key := (low, high, slack, size)) not in self._known:
            self._known[key] = self._measure(*key)
        return self._known[key]

    def _measure(self, low: float, high: float, slack: float, size: float) -> Spacing:
        bounds, diameters = self._bounds, self.diameters.tolist()
        # Bar n lies between gaps n and n + 1.
        first = bisect_right(bounds, low + slack, 1, len(bounds) - 1) - 1
        last = max(bisect_left(bounds, high - slack, 1, len(bounds) - 1) - 1, first)
        thinnest, gaps = min(diameters[first:last], default=np.inf), list(map(sub, bounds[1:], bounds))
        if thinnest < size:
            weights = [1.0] * len(bounds)
            weights[first + 1 : last + 1] = [max(size / own, 1) ** 2 for own in diameters[first:last]]
            gaps = list(map(mul, gaps, map(max, weights[1:], weights)))
        counted, touching = self._gaps_in(low + slack, high - slack), self._gaps_in(low, high)
        between, with_ends = (
            gaps[max(own.start, 1) : min(own.stop, len(gaps) - 1)] for own in (counted, touching)
        )
        # Where the last bar was shifted into the slack, the short gap that it left belongs to the mean.
        if between and fmean(with_ends) < fmean(between):
            between = with_ends
        return Spacing(max([0.0, *gaps[counted]]), fmean(between or [0]), len(between), thinnest)

    @cached_property
    def _bounds(self) -> list[float]:
        return [float(self.start), *self.positions.tolist(), float(self.end)]

    def _gaps_in(self, low: float, high: float) -> slice:
        """Those that reach into a stretch."""
        bounds = self._bounds
        return slice(bisect_right(bounds, low, 1) - 1, bisect_left(bounds, high, 0, len(bounds) - 1))

    def pitch(
        self, stretch: tuple[float, float], asked: Spaced, tolerance: float, slack: float, crack: float
    ) -> float:
        """The mean spacing where a `crack` of that length crosses the fewest bars.

        Bars that were shifted within the tolerance count at the spacing that was asked.
        """
        gaps = np.diff(self._bounds)[self._gaps_in(stretch[0] + slack, stretch[1] - slack)]
        if not len(gaps):
            return asked.spacing
        count = min(max(round(crack / asked.spacing), 1), len(gaps))
        sparsest = float(np.convolve(gaps, np.ones(count) / count, "valid").max())
        as_asked = self.over(*stretch, slack=slack).meets(asked.spacing, tolerance)
        return min(sparsest, asked.spacing) if as_asked else sparsest

    def check_asked(
        self,
        spot: Spot,
        rule: str,
        what: str,
        asked: Spaced,
        tolerance: float,
        stretch: tuple[float, float] = (-np.inf, np.inf),
        slack: float = 0,
    ) -> bool:
        spacing = self.over(*stretch, slack=slack, size=asked.diameter)
        thin = (
            f", taking each Ø{spacing.thinnest:g} by its area," if spacing.thinnest < asked.diameter else ""
        )
        advice = "Add bars there; if others are in their way, use a larger section, or fewer and thicker bars"
        return spacing.check(spot, rule, f"{what} {asked}{thin}", asked.spacing, tolerance, advice)


@measured_once
def _row(at: Array, thick: Array, start: float, end: float) -> Row:
    order = np.flatnonzero((at >= start) & (at <= end))
    order = order[np.argsort(at[order], kind="stable")]
    at, thick = at[order], thick[order]
    firsts = np.flatnonzero(np.diff(at, prepend=-np.inf) > thick + 2 * PLAY)
    middles = np.add.reduceat(at, firsts) / np.diff(firsts, append=len(at))
    return Row(middles, np.maximum.reduceat(thick, firsts), start, end)
