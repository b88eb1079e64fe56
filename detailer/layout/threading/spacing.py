"""Spreads a run of spaced bars, shifting each a little to miss what is in its way."""

import math
from dataclasses import dataclass

import numpy as np

from detailer.layout.threading.blocked import Blocked
from detailer.model.geometry import Array

_FURTHEST_SHIFT = 80  # mm
_OVER_LIMIT = 1e6  # cost for each mm by which a gap exceeds its limit; a shift costs its square


@dataclass(frozen=True, eq=False)
class Spread:
    positions: Array  # all free, the two ends included
    limit: float  # the widest gap allowed
    spacing: float = math.inf  # if given, no row of gaps together may exceed it by more than one gap may

    @property
    def widest(self) -> float:
        return float(np.diff(self.positions).max(initial=0))

    @property
    def excess(self) -> float:
        if math.isinf(self.spacing):
            return self.widest - self.limit
        ahead = self.positions - self.spacing * np.arange(len(self.positions))
        return float((ahead - np.minimum.accumulate(ahead)).max()) + self.spacing - self.limit

    @property
    def fits(self) -> bool:
        return self.excess <= 1e-6


def spread(
    first: float,
    last: float,
    spacing: float,
    tolerance: float,
    closest: float,
    blocked: Blocked,
    *,
    even: bool = False,
) -> Spread:
    """The fewest bars from `first` to `last`, both free, at a mean of at most `spacing`.

    No gap is under `closest`, and none over `spacing + tolerance` if that can be done at all. With `even`,
    the mean holds over every part of the run too, give or take one `tolerance`.
    """
    limit = spacing + tolerance
    if last - first < closest:
        return Spread(np.array([first]), limit)
    fewest = math.ceil((last - first) / spacing - 1e-6)
    hopeless = blocked.widest(first, last) > limit
    attempts = []
    for gaps in range(fewest, fewest + (2 if hopeless else 3 + fewest // 3)):
        for aim in (limit, spacing)[: 1 + (even and not hopeless)]:
            positions = _settled(np.linspace(first, last, gaps + 1), aim, closest, blocked)
            attempts.append(Spread(positions, limit, spacing if even else math.inf))
            if attempts[-1].fits and len(positions) > fewest:
                return attempts[-1]
    return min(attempts, key=lambda attempt: (len(attempt.positions) <= fewest, round(attempt.excess)))


def _each_to_nearest(
    nominal: Array, shifts: Array, limit: float, closest: float, blocked: Blocked
) -> Array | None:
    """The best there can be, and quick to find, if it leaves every gap within its limits."""
    costs = np.where(blocked.free(nominal[1:-1, None] + shifts), shifts**2, np.inf)
    positions = nominal + np.concatenate([[0], shifts[costs.argmin(axis=1)], [0]])
    gaps = np.diff(positions)
    return (
        positions
        if np.isfinite(costs.min(axis=1)).all() and closest <= gaps.min() <= gaps.max() <= limit
        else None
    )


def _settled(nominal: Array, limit: float, closest: float, blocked: Blocked) -> Array:
    """Least total squared shift, by dynamic programming. A bar with no free place near it is left out."""
    if blocked.free(nominal[1:-1]).all():
        return nominal
    shifts = np.arange(-_FURTHEST_SHIFT, _FURTHEST_SHIFT + 1.0)
    if (alone := _each_to_nearest(nominal, shifts, limit, closest, blocked)) is not None:
        return alone
    options = [nominal[:1]]
    costs, choices = np.zeros(1), []
    for index, wanted in enumerate(nominal[1:], 1):
        is_last = index == len(nominal) - 1
        own = np.zeros(1) if is_last else shifts[blocked.free(wanted + shifts)]
        if not is_last:
            own = own[wanted + own <= nominal[-1] - closest]
        gaps = wanted + own[:, None] - options[-1]
        total = np.where(gaps < closest, np.inf, costs + _OVER_LIMIT * np.maximum(gaps - limit, 0))
        if not np.isfinite(total).any():
            continue
        choices.append(total.argmin(axis=1))
        costs = total.min(axis=1) + own**2
        options.append(wanted + own)
    picked = [int(costs.argmin())]
    for choice in reversed(choices):
        picked.append(int(choice[picked[-1]]))
    return np.array([own[index] for own, index in zip(options, reversed(picked), strict=True)])
