"""How one set of plates words and numbers things."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from detailer.drawing.office import Office
from detailer.model.bars import BarSet, Role
from detailer.model.building import Model
from detailer.model.geometry import Point2
from detailer.model.shape import Shape
from detailer.model.spiral import Spiral
from detailer.wording import Wording

_NOTES_WIDTH = 180
_OFF_GRID = re.compile(r"\b([xy])=(-?\d+)")
_PREFIXES = {Role.HOOP: "sheet.hoop", Role.INNER_TIE: "sheet.tie", Role.SIDE_TIE: "sheet.tie"}


@dataclass(frozen=True)
class Style:
    model: Model
    office: Office = field(default_factory=Office)

    @property
    def say(self) -> Wording:
        return Wording(self.model.project.language, self.office.diacritics)

    @property
    def in_cm(self) -> bool:
        return self.model.project.units == "cm"

    @property
    def largest_view(self) -> Point2:
        """The room on the largest sheet, in mm on paper, beside the title block and the notes."""
        width, height = self.office.largest_sheet
        beside = max(_NOTES_WIDTH, self.office.title_block.size[0])
        # A title block as wide as the sheet stands under the view instead.
        if beside > width / 2:
            return width - 45, height - 55 - self.office.title_block.size[1]
        return width - beside - 50, height - 45

    def size(self, mm: float) -> str:
        """A dimension, a leg or a spacing, to the millimetre."""
        return f"{round(mm) / 10:.1f}".removesuffix(".0") if self.in_cm else str(round(mm))

    def length(self, mm: float) -> str:
        """A bar's whole length."""
        return f"{mm / 1000:.2f}" if self.in_cm else str(round(mm))

    def section(self, b: float, h: float) -> str:
        return f"{self.size(b)}×{self.size(h)}"

    def level(self, mm: float) -> str:
        metres = f"{round(mm) / 1000:+.{3 if round(mm) % 10 else 2}f}"
        return metres if round(mm) else "±0.00"

    def mark(self, shape: Shape) -> str:
        return self.model.marks[shape]

    def marks(self, marks: Collection[str]) -> str:
        return self.say.marks(marks)

    def place(self, text: str) -> str:
        """Coordinates in a place given from the nearest axis instead: `x=14830/A` reads `(4+1500)/A`."""

        def from_axis(match: re.Match[str]) -> str:
            grid, at = self.model.grid_x if match[1] == "x" else self.model.grid_y, int(match[2])
            if not grid:
                return match[0]
            name = min(grid, key=lambda name: abs(grid[name] - at))
            return f"({name}{'+' if at >= grid[name] else '-'}{self.size(abs(at - grid[name]))})"

        return _OFF_GRID.sub(from_axis, text)

    def callout(
        self, bars: BarSet, count: int | None = None, *, length: bool = True, prefix: bool = True
    ) -> str:
        """`4Ø14 L=5.60`, or `etr. 12Ø8/10 L=1.70`. `count` stands in for the set's own."""
        text = f"{bars.count if count is None else count}Ø{bars.shape.diameter}"
        if bars.spacing:
            text += f"/{self.size(bars.spacing)}"
        if length:
            text += f" L={self.length(bars.shape.length)}"
        return f"{self.prefix(bars)} {text}".strip() if prefix else text

    def sized(self, shape: Shape, count: int | str = "", between: str = " ") -> str:
        """`Ø14 L=5.60`, with no spacing and no word before it."""
        return f"{count}Ø{shape.diameter}{between}L={self.length(shape.length)}"

    def prefix(self, bars: BarSet) -> str:
        """The trade's short word before a stirrup or a crosstie."""
        if isinstance(bars.shape, Spiral):
            return self.say("columns.spiral")
        if bars.role not in _PREFIXES:
            return ""
        return self.say("sheet.hoop" if len(bars.shape.corners) > 6 else _PREFIXES[bars.role])
