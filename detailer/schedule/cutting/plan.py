"""The cutting plan of each grade and diameter, by mark."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from detailer.memory import recall
from detailer.model.spiral import Spiral
from detailer.schedule.cutting.rounding import Cuts, fewest_bars
from detailer.schedule.rows import Row, by_mark, nominal_mass


@dataclass(frozen=True)
class Piece:
    mark: str
    length: int  # along the centre line, as cut_mm in the schedule
    count: int


@dataclass(frozen=True)
class Pattern:
    """One way to cut a stock bar, longest pieces first."""

    pieces: tuple[Piece, ...]
    bars: int

    @property
    def used(self) -> int:
        return sum(piece.length * piece.count for piece in self.pieces)


@dataclass(frozen=True)
class CuttingPlan:
    steel: str
    diameter: int
    stock: int
    patterns: tuple[Pattern, ...]
    bound: float  # of the linear programme: no plan needs fewer bars
    too_long: tuple[Piece, ...]  # for the stock, so they are ordered apart
    coiled: tuple[Piece, ...] = ()  # spirals longer than the stock, which are wound from coil

    @property
    def bars(self) -> int:
        return sum(pattern.bars for pattern in self.patterns)

    @property
    def order_kg(self) -> float:
        return self.mass_of(self.bars * self.stock)

    @property
    def offcut_kg(self) -> float:
        return self.mass_of(sum(pattern.bars * (self.stock - pattern.used) for pattern in self.patterns))

    def mass_of(self, millimetres: int) -> float:
        return millimetres / 1000 * nominal_mass(self.diameter)


def cutting_plans(rows: Sequence[Row], stock_length: float) -> list[CuttingPlan]:
    """By grade, then by diameter."""
    sizes: dict[tuple[str, int], list[Piece]] = {}
    spirals = {row.mark for row in rows if isinstance(row.shape, Spiral)}
    for mark, own in by_mark(rows).items():
        shape = own[0].shape
        piece = Piece(mark, round(shape.cut_length), sum(row.count for row in own))
        sizes.setdefault((shape.steel, shape.diameter), []).append(piece)
    plans = (cutting_plan(*size, sizes[size], math.floor(stock_length)) for size in sorted(sizes))
    return [
        replace(
            plan,
            too_long=tuple(piece for piece in plan.too_long if piece.mark not in spirals),
            coiled=tuple(piece for piece in plan.too_long if piece.mark in spirals),
        )
        for plan in plans
    ]


def cutting_plan(steel: str, diameter: int, pieces: Sequence[Piece], stock: int) -> CuttingPlan:
    marks: dict[int, Counter[str]] = {}
    for piece in pieces:
        if piece.length <= stock:
            marks.setdefault(piece.length, Counter())[piece.mark] += piece.count
    wanted = {length: counts.total() for length, counts in marks.items()}
    solve = partial(fewest_bars, wanted, stock)
    plan, bound = recall((fewest_bars, wanted, stock), solve) if wanted else (Counter(), 0)
    patterns = [pattern for cuts, bars in plan.most_common() for pattern in _marked(cuts, bars, marks)]
    # Longest first keeps the patterns of one mark together.
    patterns.sort(key=lambda pattern: [(-p.length, int(p.mark), -p.count) for p in pattern.pieces])
    too_long = tuple(piece for piece in pieces if piece.length > stock)
    return CuttingPlan(steel, diameter, stock, tuple(patterns), bound, too_long)


def _marked(cuts: Cuts, bars: int, marks: Mapping[int, Counter[str]]) -> list[Pattern]:
    """Shares out the marks of each length, and takes them from `marks`."""
    patterns = []
    while bars:
        taken: Counter[tuple[int, str]] = Counter()
        for length, count in Counter(cuts).items():
            for mark, left in marks[length].most_common():
                taken[length, mark] = min(count, left)
                count -= taken[length, mark]
        pieces = tuple(Piece(mark, length, count) for (length, mark), count in taken.items() if count)
        times = min(bars, *(marks[piece.length][piece.mark] // piece.count for piece in pieces))
        for piece in pieces:
            marks[piece.length][piece.mark] -= times * piece.count
        patterns.append(Pattern(pieces, times))
        bars -= times
    return patterns
