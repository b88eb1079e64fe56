"""Walls by their lines in plan, and their openings."""

from itertools import combinations
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from detailer.inputs.faults import Fault, quoted
from detailer.inputs.fields import Entry, Name, as_list, length
from detailer.inputs.values import Gap, read_number

MOST_STOREYS = 8
MOST_PARTS = 200  # openings of one wall, voids, or added tie-columns
_SHORTEST_WALL = 300


def _pair(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise Fault(f"expected x and y, found {quoted(value)}", "Write them in mm, such as [4500, 0]")
    return value


def read_storey(value: object) -> int:
    if (number := read_number(value)) != int(number) or not 1 <= number <= MOST_STOREYS:
        raise Fault(f"{number:g} is no storey", "Count them from 1, the lowest")
    return int(number)


_Coordinate = Annotated[float, length(-500_000, 500_000, Gap)]
Place = Annotated[tuple[_Coordinate, _Coordinate], BeforeValidator(_pair)]
Storeys = Annotated[list[Annotated[int, BeforeValidator(read_storey)]], BeforeValidator(as_list)]


class OpeningEntry(Entry):
    """`at` is from the wall's "from" point to the nearer jamb. A door has no sill."""

    at: Annotated[float, length(100, 500_000)]
    width: Annotated[float, length(300, 6000)]
    height: Annotated[float, length(300, 6000)]
    sill: Annotated[float, length(0, 6000, Gap)] = 0
    storeys: Annotated[Storeys, Field(min_length=1)] | None = None

    def meets(self, other: "OpeningEntry") -> bool:
        apart = self.storeys and other.storeys and not set(self.storeys) & set(other.storeys)
        return not apart and self.at < other.at + other.width and other.at < self.at + self.width


class WallEntry(Entry):
    """A structural wall's centre line, along x or along y. It rises through every storey."""

    name: Name | None = None
    start: Place = Field(alias="from")
    to: Place
    thickness: Annotated[float, length(110, 1500)]
    openings: Annotated[list[OpeningEntry], BeforeValidator(as_list), Field(max_length=MOST_PARTS)] = []

    @property
    def axis(self) -> int:
        return int(abs(self.to[1] - self.start[1]) > abs(self.to[0] - self.start[0]))

    @property
    def length(self) -> float:
        return abs(self.to[self.axis] - self.start[self.axis])

    @model_validator(mode="after")
    def _straight_with_room(self) -> Self:
        if self.length < _SHORTEST_WALL:
            raise Fault(f"the wall is {self.length:g} mm long", "Give its ends in mm, such as [4500, 0]")
        if abs(self.to[1 - self.axis] - self.start[1 - self.axis]) > 0.5:
            raise Fault(
                "the wall is skew", 'Walls run along x or along y: give "from" and "to" one coordinate alike'
            )
        for number, own in enumerate(self.openings):
            if own.at + own.width >= self.length:
                cause = f"openings[{number}] ends at {own.at + own.width:g} mm, in a wall of {self.length:g}"
                raise Fault(cause, 'Measure "at" from the wall\'s "from" point to the nearer jamb')
        for (first, one), (second, other) in combinations(enumerate(self.openings), 2):
            if one.meets(other):
                cause = f"openings[{first}] and openings[{second}] overlap in plan"
                raise Fault(cause, 'Move one, or give each its own "storeys"')
        return self
