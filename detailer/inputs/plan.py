"""The plan of a brief: its bays and storeys, and the axes and levels that follow from them."""

from collections.abc import Collection, Sequence
from itertools import accumulate, product
from string import ascii_uppercase
from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from detailer.inputs.faults import Fault, quoted
from detailer.inputs.fields import Corners, Entry, choice, length
from detailer.inputs.setting_out import Point, coordinates
from detailer.inputs.values import Gap

Bay = tuple[int, int]  # indices along x and y
MOST_BAYS = 40  # in one direction
MOST_STOREYS = 30
MOST_BLOCKS = 100  # of omitted bays

Spans = Annotated[list[Annotated[float, length(1200, 15_000)]], Field(min_length=1, max_length=MOST_BAYS)]
Storeys = Annotated[
    list[Annotated[float, length(2000, 12_000)]], Field(min_length=1, max_length=MOST_STOREYS)
]


def x_axes(spans: Sequence[float]) -> dict[str, float]:
    return {str(index + 1): at for index, at in enumerate(_running(spans))}


def y_axes(spans: Sequence[float]) -> dict[str, float]:
    return {_letters(index): at for index, at in enumerate(_running(spans))}


def level_heights(storeys: Sequence[float]) -> dict[str, float]:
    return {f"L{index}" if index else "base": at for index, at in enumerate(_running(storeys))}


def _running(steps: Sequence[float]) -> list[float]:
    return [round(at, 3) for at in accumulate(steps, initial=0.0)]


def _letters(index: int) -> str:
    rounds, letter = divmod(index, len(ascii_uppercase))
    return (_letters(rounds - 1) if rounds else "") + ascii_uppercase[letter]


def bays_between(corners: tuple[Point, Point], x: Sequence[float], y: Sequence[float]) -> frozenset[Bay]:
    (x0, y0), (x1, y1) = (_crossing(corner, x, y) for corner in corners)
    return frozenset(product(range(min(x0, x1), max(x0, x1)), range(min(y0, y1), max(y0, y1))))


def _crossing(point: Point, x: Sequence[float], y: Sequence[float]) -> tuple[int, int]:
    at_x, at_y = coordinates(point, x_axes(x), y_axes(y))
    try:
        return _running(x).index(at_x), _running(y).index(at_y)
    except ValueError:
        named = quoted(point) if isinstance(point, str) else f"[{at_x:g}, {at_y:g}]"
        raise Fault(f"{named} is not where two axes cross", 'Name its axes, such as "2/C"') from None


def bay_name(bay: Bay) -> str:
    """As a brief writes it."""
    return f'["{bay[0] + 1}/{_letters(bay[1])}", "{bay[0] + 2}/{_letters(bay[1] + 1)}"]'


def _bays_left(x: Sequence[float], y: Sequence[float], omit: Sequence[tuple[Point, Point]]) -> frozenset[Bay]:
    whole = frozenset(product(range(len(x)), range(len(y))))
    return whole.difference(*(bays_between(block, x, y) for block in omit))


def inner_crossings(bays: Collection[Bay]) -> frozenset[Bay]:
    """Those with one of the bays on each of their four sides."""
    return frozenset((i, j) for i, j in bays if {(i - 1, j), (i, j - 1), (i - 1, j - 1)} <= set(bays))


def _cut_off(bays: Collection[Bay]) -> set[Bay]:
    """The bays that cannot be reached from the first, side by side."""
    unreached, front = set(bays), {min(bays)}
    while front:
        unreached -= front
        front = unreached & {
            near for i, j in front for near in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))
        }
    return unreached


class Plan(Entry):
    """Bays between the axes 1, 2, 3… and A, B, C…, and storeys from slab top to slab top."""

    x: Spans
    y: Spans
    storeys: Storeys
    omit: Annotated[list[Corners], Field(max_length=MOST_BLOCKS)] = []
    floor: Annotated[
        Literal["beams", "flat"], choice("kind of floor", ("beams", "flat"), {"flat slab": "flat"})
    ] = "beams"
    parapet: Annotated[float, length(0, 3000, Gap)] = 0
    parapet_thickness: Annotated[float, length(0, 600, Gap)] | None = None

    @field_validator("x", "y", "storeys", mode="before")
    @classmethod
    def _sizes_not_places(cls, sizes: object) -> object:
        if isinstance(sizes, list) and len(sizes) > 1 and sizes[0] == 0:
            raise Fault(
                "the list starts at 0, like positions of axes or levels",
                "Give the distances between them, such as [5000, 5600] for 0, 5000 and 10600",
            )
        return sizes

    @field_validator("omit", mode="before")
    @classmethod
    def _one_block_alone(cls, omit: object) -> object:
        alone = isinstance(omit, list) and len(omit) == 2 and all(isinstance(at, str) for at in omit)
        return [omit] if alone else omit

    @field_validator("omit")
    @classmethod
    def _leaves_one_building(cls, omit: list[tuple[Point, Point]], info: ValidationInfo) -> object:
        if "x" not in info.data or "y" not in info.data:
            return omit
        if not (bays := _bays_left(info.data["x"], info.data["y"], omit)):
            raise Fault("no bay is left", "Omit fewer bays")
        if apart := _cut_off(bays):
            raise Fault(
                f"the bays {bay_name(min(bays))} and {bay_name(min(apart))} are in parts that share no side",
                "Keep a bay that joins them, or write a brief for each part",
            )
        return omit

    @field_validator("floor")
    @classmethod
    def _has_inner_columns(cls, floor: str, info: ValidationInfo) -> str:
        if floor != "flat" or not {"x", "y", "omit"} <= set(info.data):
            return floor
        if not inner_crossings(_bays_left(info.data["x"], info.data["y"], info.data["omit"])):
            fix = 'Give two bays or more each way, or leave out "floor"'
            raise Fault("a flat slab needs a column with floor on all four sides, and there is none", fix)
        return floor

    @field_validator("parapet")
    @classmethod
    def _parapet_in_mm(cls, height: float) -> float:
        if 0 < height < 150:
            unit, factor = ("metres", 1000) if height <= 3 else ("centimetres", 10)
            raise Fault(f"{height:g} mm looks like {unit}", f"Lengths are in mm: write {height * factor:g}")
        return height

    @property
    def bays(self) -> frozenset[Bay]:
        return _bays_left(self.x, self.y, self.omit)
