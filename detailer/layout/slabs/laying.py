"""Lays one run of spaced bars over its cells."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from detailer.codes import en1992
from detailer.layout.laps import in_stock_lengths
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.cells import Cell
from detailer.layout.slabs.fields import BAR_FRAMES, Field
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.threading.spacing import spread
from detailer.model.bars import Role, Spaced
from detailer.model.geometry import Array, X, Y, to_world

FIRST_BAR = 50  # mm from a beam's face, or from a free edge, to the first bar that runs along it


@dataclass(frozen=True, eq=False)
class _Trial:
    cells: list[tuple[Cell, list[Bar]]]
    positions: Array
    excess: float  # of the widest gap over its limit
    bare: float = 0  # the same for the gaps at the sides, which may be the tips of sharp corners

    @property
    def fits(self) -> bool:
        return not (self.excess or self.bare)


@dataclass(frozen=True)
class Layer:
    """Bars along one axis, at one height in the world."""

    site: Site
    field: Field
    axis: int
    height: float
    bars: Spaced
    role: Role
    among: Obstacles | None = None  # parallel bars of the same layer, from which these keep clear
    laps_at: tuple[float, ...] = ()  # the best stations for laps
    wishes: tuple[Blocked, ...] = ()  # lanes to keep out of as well: the first that can be kept out of

    def lay(self, options: Iterable[list[Cell]], low: float, high: float) -> None:
        """Between the sides `low` and `high`, in the first way of cutting the bars that can be threaded."""
        trials = []
        for cells in options:
            if not cells:
                return
            for wish in (*self.wishes, Blocked.of()):
                trials.append(self._trial(cells, low, high, wish))
                if trials[-1].fits:
                    break
            if trials[-1].fits:
                break
        best = min(trials, key=lambda trial: (trial.excess, round(trial.bare)))
        if best.excess:
            message = (
                f"other bars leave no room for the {self.role} bars {self.bars} along {'xy'[self.axis]}: "
                f"one gap is {best.excess:.0f} mm over the limit. Use thicker bars at a wider spacing."
            )
            self.site.report(self.field.slab, "spacing", self.field.place, message)
        groups: dict[object, int] = {}
        for cell, bars in best.cells:
            here = best.positions[(best.positions >= cell.low) & (best.positions < cell.high)]
            group = groups.setdefault(cell.stepped, self.site.new_group()) if cell.stepped else None
            for bar in bars:
                moved = [bar.moved(at * self._across(cell)) for at in here]
                self.site.fix(
                    self.field.slab,
                    moved,
                    self.role,
                    spacing=self.bars.spacing,
                    part=self.field.index,
                    group=group,
                )

    def _trial(self, cells: list[Cell], right: float, left: float, wish: Blocked) -> _Trial:
        margin = min(FIRST_BAR, self.bars.spacing / 2)
        low = max(right + margin, min(cell.low for cell in cells) + 1)
        high = min(left - margin, max(cell.high for cell in cells) - 1)
        if low > high:
            low = high = (low + high) / 2
        shapes = [(cell, self._bars(cell)) for cell in cells]
        blocked = Blocked.by_any(self._blocked(cell, bars) for cell, bars in shapes) | wish
        first, last = (blocked.nearest_free(at, low, high) for at in (low, high))
        spacing, rules = self.bars.spacing, self.site.rules
        if first is None or last is None:
            return _Trial(shapes, np.empty(0), max(high - low - spacing, 0))
        closest = self.bars.diameter + en1992.clear_gap(self.bars.diameter, rules)
        run = spread(first, last, spacing, rules["gap_tolerance"], closest, blocked, even=True)
        excess = max(first - low - spacing, high - last - spacing, 0 if run.fits else run.excess)
        return _Trial(shapes, run.positions, excess, max(first - right, left - last, run.limit) - run.limit)

    def _across(self, cell: Cell) -> Array:
        return to_world(BAR_FRAMES[self.axis], cell.drift * X + Y)

    def _bars(self, cell: Cell) -> list[Bar]:
        """On the line y = 0. More than one, side by side, where the stock is too short."""
        diameter, rules = self.bars.diameter, self.site.rules
        hooks = [reach.hook for reach in cell.reaches]
        gains = [0 if hook is None else diameter / 2 for hook in hooks]
        legs = sum(np.abs(np.diff(hook, axis=0)).sum() + diameter for hook in hooks if hook is not None)
        pieces = in_stock_lengths(cell.start, cell.end, diameter, rules, legs, self.laps_at)
        bars = []
        for number, (start, end) in enumerate(pieces):
            corners = [np.array([at, number % 2 * diameter, self.height]) for at in (start, end)]
            corners = list(to_world(BAR_FRAMES[self.axis], corners))
            along = BAR_FRAMES[self.axis][:3, 0]
            if hooks[1] is not None and number == len(pieces) - 1:
                corners[-1:] = list(corners[-1] - gains[1] * along + hooks[1])
            if hooks[0] is not None and number == 0:
                corners[:1] = list(corners[0] + gains[0] * along + hooks[0][::-1])
            bars.append(bent(corners, diameter, rules))
        return bars

    def _blocked(self, cell: Cell, bars: list[Bar]) -> Blocked:
        parts = [
            self.site.steel.blocked(bar.points, self.bars.diameter, self._across(cell), cell.low, cell.high)
            for bar in bars
        ]
        if self.among:
            diameter, gap = self.bars.diameter, en1992.clear_gap(self.bars.diameter, self.site.rules)
            run = to_world(BAR_FRAMES[self.axis], [(at, 0, self.height) for at in (cell.start, cell.end)])
            parts.append(self.among.blocked(run, diameter, self._across(cell), cell.low, cell.high, gap))
        return Blocked.by_any(parts) & Blocked.of([cell.low - 1e-3], [cell.high + 1e-3])
