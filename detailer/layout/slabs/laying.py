"""Lays one run of spaced bars over its cells."""

from dataclasses import dataclass

import numpy as np

from detailer.codes import en1992
from detailer.layout.laps import in_stock_lengths
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.cells import Cell
from detailer.layout.slabs.fields import Field
from detailer.layout.slabs.strips import BAR_FRAMES
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.spacing import spread
from detailer.model.bars import Role, Spaced
from detailer.model.geometry import X, Y, to_world


@dataclass(frozen=True)
class Layer:
    """Bars along one axis, at one height in the world."""

    site: Site
    field: Field
    axis: int
    height: float
    bars: Spaced
    role: Role

    def lay(self, cells: list[Cell], low: float, high: float) -> None:
        """From `low` to `high` across, as far as there are cells."""
        if not cells:
            return
        low, high = max(low, min(c.low for c in cells) + 1), min(high, max(c.high for c in cells) - 1)
        if low > high:
            low = high = (low + high) / 2
        shapes = [self._bars(cell) for cell in cells]
        blocked = Blocked.by_any(self._blocked(cell, bars) for cell, bars in zip(cells, shapes, strict=True))
        positions = self._positions(blocked, low, high)
        groups: dict[object, int] = {}
        for cell, bars in zip(cells, shapes, strict=True):
            here = positions[(positions >= cell.low) & (positions < cell.high)]
            group = groups.setdefault(cell.stepped, next(self.site.groups)) if cell.stepped else None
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

    def _across(self, cell: Cell) -> np.ndarray:
        return to_world(BAR_FRAMES[self.axis], cell.drift * X + Y)

    def _bars(self, cell: Cell) -> list[Bar]:
        """On the line y = 0. More than one, side by side, where the stock is too short."""
        diameter, rules = self.bars.diameter, self.site.rules
        hooks = [reach.hook for reach in cell.reaches]
        gains = [0 if hook is None else diameter / 2 for hook in hooks]
        legs = sum(np.abs(np.diff(hook, axis=0)).sum() + diameter for hook in hooks if hook is not None)
        pieces = in_stock_lengths(cell.start, cell.end, diameter, rules, legs)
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
        return Blocked.by_any(parts) & Blocked.of([cell.low - 1e-3], [cell.high + 1e-3])

    def _positions(self, blocked: Blocked, low: float, high: float) -> np.ndarray:
        first, last = (blocked.nearest_free(at, low, high) for at in (low, high))
        what = f"the {self.role} bars {self.bars} along {'xy'[self.axis]}"
        lost = high - low if first is None or last is None else max(first - low, high - last)
        if lost > self.bars.spacing:
            message = f"other bars leave no room for {what} over {lost:.0f} mm at the end of their run. Use a thicker slab."
            self.site.report(self.field.slab, "spacing", self.field.place, message)
        if first is None or last is None:
            return np.empty(0)
        closest = self.bars.diameter + en1992.clear_gap(self.bars.diameter, self.site.rules)
        run = spread(first, last, self.bars.spacing, self.site.rules["gap_tolerance"], closest, blocked)
        self.site.report_gap(
            self.field.slab, run, what, self.field.place, "Use a thicker slab, or wider stirrup spacing"
        )
        return run.positions
