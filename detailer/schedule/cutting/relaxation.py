"""The cutting problem with fractions of bars allowed, solved by Gilmore and Gomory's column generation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from highspy import Highs, HighsModelStatus  # scipy has it too, but takes half a second to load
from numpy.typing import NDArray

from detailer.model.geometry import Array

Whole = NDArray[np.int64]  # a pattern is a count of pieces for each length

BAR = 10**9  # the price of a stock bar. Prices are whole numbers, so that a bound is exact
SMOOTHING = (0.7, 0.3, 0)  # share of the best prices so far: it damps their swings
MOST_ROUNDS = 200
POOL = 4  # patterns kept for each length
_NONE: NDArray[Any] = np.empty(0)


@dataclass(frozen=True, eq=False)
class Relaxed:
    patterns: Whole
    bars: Array  # of each pattern
    bound: float  # no plan needs fewer bars
    prices: Whole  # of each length, which prove the bound


def whole_bars(bars: float) -> int:
    return math.ceil(bars - 1e-6)


def relax(lengths: Whole, demand: Whole, stock: int, known: Whole, prices: Whole, gap: float) -> Relaxed:
    """Starts from `known` patterns and a guess at the prices, and stops within `gap` bars of the optimum."""
    alone = np.diag(np.minimum(demand, stock // lengths))[demand > 0]
    bound, found = _priced(lengths, demand, stock, prices)
    patterns = _distinct(np.vstack([alone, np.minimum(known, demand), found]))
    for rounds_left in reversed(range(MOST_ROUNDS)):
        bars, duals = _master(patterns, demand)
        for share in SMOOTHING:
            trial = (share * prices + (1 - share) * duals).astype(np.int64)
            proved, found = _priced(lengths, demand, stock, trial)
            if proved > bound:
                bound, prices = proved, trial
            found = found[found @ duals > BAR + 1000]
            if len(found):
                break
        if not (len(found) and rounds_left) or bars.sum() - bound <= gap:
            break
        promising = np.argsort(-(patterns @ duals), kind="stable")[: POOL * np.count_nonzero(demand)]
        patterns = _distinct(np.vstack([patterns[bars > 0], patterns[promising], found]))
    return Relaxed(patterns, bars, bound, prices)


def _distinct(patterns: Whole) -> Whole:
    return np.array(list({pattern.tobytes(): pattern for pattern in patterns if pattern.any()}.values()))


def _master(patterns: Whole, demand: Whole) -> tuple[Array, Whole]:
    """The fewest bars with these patterns, and what a piece of each length is then worth."""
    solver, count = Highs(), len(patterns)
    solver.silent()
    solver.setOptionValue("solver", "simplex")
    solver.setOptionValue("presolve", "off")
    columns, rows = np.nonzero(patterns)
    starts = np.searchsorted(columns, np.arange(count))
    solver.addRows(len(demand), demand.tolist(), np.full(len(demand), np.inf), 0, _NONE, _NONE, _NONE)
    costs, least, most = np.ones(count), np.zeros(count), np.full(count, np.inf)
    solver.addCols(count, costs, least, most, len(rows), starts, rows, patterns[columns, rows].tolist())
    solver.run()
    if (status := solver.getModelStatus()) != HighsModelStatus.kOptimal:
        raise ArithmeticError(f"the cutting plan could not be solved: {solver.modelStatusToString(status)}")
    found = solver.getSolution()
    # Rounded, so that the last bits of one processor's arithmetic decide nothing.
    return np.round(found.col_value, 7), np.rint(np.multiply(found.row_dual, BAR)).astype(np.int64).clip(0)


def lots(most: int) -> Iterator[int]:
    """1, 2, 4 and so on, then the rest: some of them add up to any count up to `most`."""
    lot = 1
    while most > 0:
        yield min(lot, most)
        most, lot = most - lot, 2 * lot


def _priced(lengths: Whole, demand: Whole, stock: int, prices: Whole) -> tuple[float, Whole]:
    """Farley's bound for these prices; and the dearest pattern, with a dear one for each length."""
    worth = np.zeros(stock + 1, np.int64)  # the most that so many mm can hold
    steps = []
    for index in np.flatnonzero(demand * prices).tolist():
        for lot in lots(int(min(demand[index], stock // lengths[index]))):
            size = lot * int(lengths[index])
            offer = worth[:-size] + lot * prices[index]
            taken = np.zeros(stock + 1, bool)
            np.greater(offer, worth[size:], out=taken[size:])
            np.maximum(offer, worth[size:], out=worth[size:])
            steps.append((index, lot, size, taken))
    patterns = np.eye(len(lengths) + 1, len(lengths), -1, np.int64)[np.r_[True, demand > 0]]
    room = stock - patterns @ lengths
    for index, lot, size, taken in reversed(steps):
        chosen = taken[room]
        patterns[:, index] += lot * chosen
        room -= size * chosen
    return int(demand @ prices) / max(int(worth[-1]), 1), np.minimum(patterns, demand)
