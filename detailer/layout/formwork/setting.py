"""What all members are set out from: the grid, the levels, the rules and the covers."""

from dataclasses import dataclass
from functools import cached_property

from detailer.codes import durability
from detailer.codes.rules import Rules
from detailer.inputs.design import Design, Stirrups, Ties
from detailer.inputs.resolved import rules_of
from detailer.model.bars import Spaced
from detailer.model.geometry import Point2
from detailer.model.members import Links


@dataclass(frozen=True)
class Setting:
    design: Design

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.design.structure, self.design.rules)

    @cached_property
    def levels(self) -> dict[str, float]:
        return ascending(self.design.levels)

    def storeys(self, start: str, end: str) -> list[tuple[str, str]]:
        """The foot and head levels of each storey between two levels."""
        names = list(self.levels)
        between = names[names.index(start) : names.index(end) + 1]
        return list(zip(between, between[1:], strict=False))

    def place(self, point: Point2) -> str:
        """By axes, with a coordinate in place of any that it misses."""
        grid = self.design.grid
        names = [
            next((name for name, at in axes.items() if abs(at - value) < 1), f"{letter}={value:.0f}")
            for letter, axes, value in zip("xy", (grid.x, grid.y), point, strict=True)
        ]
        return "/".join(names)

    def cover(self, kind: str, width: float, main_bars: tuple[int, ...], link: int = 0) -> float:
        """As given, or else the least for exposure, bond and fire."""
        structure = self.design.structure
        if (given := getattr(structure.cover, kind)) is not None:
            return float(given)
        minutes = getattr(structure.fire, kind) or (structure.fire.slab if kind == "stair" else None)
        return durability.least_cover(kind, width, main_bars, link, minutes, self.rules)


def ascending(values: dict[str, float]) -> dict[str, float]:
    return dict(sorted(values.items(), key=lambda item: item[1]))


def links_of(given: Stirrups | Ties | Spaced) -> Links:
    return Links(given, given) if isinstance(given, Spaced) else Links(given.critical, given.other)
