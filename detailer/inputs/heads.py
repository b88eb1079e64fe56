"""The keys of a flat slab's column heads."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from detailer.inputs.faults import Fault
from detailer.inputs.fields import BarsText, Diameter, Entry, Number, Point, SpacedText, length
from detailer.inputs.forces import Reinforced, Size
from detailer.inputs.values import read_mm
from detailer.model.bars import Bars


def _counted(what: str, least: int, most: int) -> BeforeValidator:
    def read(value: object) -> int:
        if (count := read_mm(value)) != int(count) or not least <= count <= most:
            raise Fault(f"{count:g} is no number of {what}", f"Give a whole number from {least} to {most}")
        return int(count)

    return BeforeValidator(read)


def _beta(value: float) -> float:
    if not 1 <= value <= 5:
        raise Fault(f"β = {value:g} is out of range", "Give 1 to 5, or leave it out")
    return value


def _drift(value: float) -> float:
    if not 0 <= value <= 0.1:
        raise Fault(f"{value:g} is no likely drift", "Give a share of the storey's height: 1.5 % is 0.015")
    return value


def _two_alike(bars: Bars) -> Bars:
    if len(bars.diameters) < 2 or len(set(bars.diameters)) > 1:
        raise Fault(f'"{bars}" cannot be integrity bars', 'Give two or more of one diameter, such as "2Ø16"')
    return bars


def _none_is_empty(value: object) -> object:
    return {} if isinstance(value, str) and value.strip().casefold() == "none" else value


class HeadForcesEntry(Entry):
    """kN, kNm and kNm/m, without sign. Moments turn about x and about y."""

    shear: Size
    moment: tuple[Size, Size] | None = None
    beta: Annotated[Number, AfterValidator(_beta)] | None = None
    hogging: tuple[Size, Size] | None = None
    seismic_shear: Size | None = None
    seismic_moment: tuple[Size, Size] | None = None
    drift: Annotated[Number, AfterValidator(_drift)] | None = None

    @model_validator(mode="after")
    def _in_pairs(self) -> Self:
        if self.moment and self.beta:
            raise Fault('both "moment" and "beta" are given', "Give one: β follows from the moments")
        if (self.seismic_shear is None) != (self.seismic_moment is None and self.drift is None):
            fix = 'Give "seismic_shear" with "seismic_moment", "drift" or both'
            raise Fault("the seismic case is half given", fix)
        return self


class LinksEntry(Entry):
    """Single legs on perimeters round the column. Empty, or "none", for no links."""

    diameter: Diameter | None = None
    legs: Annotated[int, _counted("legs", 2, 200)] | None = None
    perimeters: Annotated[int, _counted("perimeters", 2, 20)] | None = None
    first: Annotated[float, length(30, 1000)] | None = None
    spacing: Annotated[float, length(50, 1500)] | None = None

    @model_validator(mode="after")
    def _all_or_none(self) -> Self:
        missing = [key for key, value in self if value is None]
        if 0 < len(missing) < len(type(self).model_fields):
            raise Fault(f"the links lack {', '.join(missing)}", 'Give all five keys, or "none" for no links')
        return self


class ExtraBars(Entry):
    """x bars run along x. Empty, or "none", for no bars."""

    x: SpacedText | None = None
    y: SpacedText | None = None


class HeadEntry(Reinforced):
    """Columns that carry the slab with no beam. With no `at`, all those that no other entry names."""

    STAND_INS = {"top": {}, "integrity": "2Ø14", "links": {}}

    at: Annotated[list[Point], Field(min_length=1)] | None = None
    top: Annotated[ExtraBars, BeforeValidator(_none_is_empty)] = ExtraBars()
    integrity: Annotated[BarsText, AfterValidator(_two_alike)] | None = None
    links: Annotated[LinksEntry, BeforeValidator(_none_is_empty)] = LinksEntry()
    forces: HeadForcesEntry | None = None
