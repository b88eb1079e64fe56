"""The building brief format, detailer-building/1. Lengths are mm, area loads kN/m²."""

import math
from collections import Counter
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator

from detailer.codes.sites import MAPPED, Site
from detailer.inputs import flights
from detailer.inputs.buildups import Buildups
from detailer.inputs.faults import Fault
from detailer.inputs.fields import Corners, Entry, File, choice, length
from detailer.inputs.forces import SecondOrder
from detailer.inputs.plan import (
    Bay,
    Plan,
    bay_name,
    bays_between,
    inner_crossings,
    level_heights,
    x_axes,
    y_axes,
)
from detailer.inputs.project import OwnRules, ProjectEntry, Structure
from detailer.inputs.site import FloorLoads, Loads, SiteEntry, needing
from detailer.inputs.values import read_sides

FORMAT = "detailer-building/1"
MOST_STAIRS = 40


class BriefStair(Entry):
    """Two flights a storey in one bay, from the base to the last floor under the roof."""

    bay: Corners
    up: flights.Climb
    width: flights.Width
    well: flights.Well = flights.WELL
    going: flights.Going = flights.GOING
    max_riser: flights.Riser = flights.MAX_RISER


def _bay_of(stair: BriefStair, plan: Plan) -> Bay:
    bays = bays_between(stair.bay, plan.x, plan.y)
    if len(bays) != 1:
        example = bay_name(min(bays, default=(0, 0)))
        raise Fault(f'"bay" covers {len(bays)} bays', f"Give the corners of one, such as {example}")
    return min(bays)


def _in_one_bay(stair: BriefStair, info: ValidationInfo) -> BriefStair:
    if not (plan := info.data.get("plan")):
        return stair
    if (bay := _bay_of(stair, plan)) not in plan.bays:
        raise Fault(f"the bay {bay_name(bay)} is in plan.omit", "Move the stair to a bay that exists")
    if flown := plan.storeys[:-1]:
        sides = plan.x[bay[0]], plan.y[bay[1]]
        along, across = sides if "x" in stair.up else sides[::-1]
        _check_room(stair, max(flown), along, across)
    return stair


def _check_room(stair: BriefStair, storey: float, along: float, across: float) -> None:
    """Between the axes, so whatever the beams' widths. The layout checks again between their faces."""
    if (width := 2 * stair.width + stair.well) >= across:
        raise Fault(
            f"two flights and the well are {width:g} mm wide, and the bay is {across:g} between its axes",
            'Reduce "width" or "well", turn the stair with "up", or choose a wider bay',
        )
    risers = math.ceil(storey / 2 / stair.max_riser - 1e-9)
    if (run := (risers - 1) * stair.going) >= along:
        raise Fault(
            f"a flight of {risers} risers is {run:g} mm long, which leaves no landing in a bay of {along:g}",
            'Reduce "going", raise "max_riser", turn the stair with "up", or choose a longer bay',
        )


class Columns(Entry):
    """What kind of column to design."""

    shape: Annotated[
        Literal["rectangular", "circular"],
        choice(
            "shape of column", ("rectangular", "circular"), {"square": "rectangular", "round": "circular"}
        ),
    ] = "rectangular"
    ties: Annotated[Literal["hoops", "spiral"], choice("kind of tie", ("hoops", "spiral"))] = "hoops"
    second_order: SecondOrder = "curvature"


_Side = Annotated[float, length(150, 2000)]
_Sides = Annotated[tuple[_Side, _Side], BeforeValidator(read_sides)]


class Sizes(Entry):
    """Kept exactly. A column is [along x, along y], a beam [width, depth with the slab]."""

    slab: Annotated[float, length(60, 500)] | None = None
    column: _Sides | None = None
    column_diameter: _Side | None = None
    beam_x: _Sides | None = None
    beam_y: _Sides | None = None

    @property
    def column_sides(self) -> tuple[float, float] | None:
        """Both are the diameter of a circle."""
        return (self.column_diameter, self.column_diameter) if self.column_diameter else self.column

    @field_validator("column_diameter")
    @classmethod
    def _one_shape(cls, diameter: float, info: ValidationInfo) -> float:
        if info.data.get("column"):
            raise Fault(
                "the columns are given two sides and a diameter", 'Keep "column" or "column_diameter"'
            )
        return diameter

    @field_validator("beam_x", "beam_y")
    @classmethod
    def _deeper_than_slab(cls, sides: tuple[float, float], info: ValidationInfo) -> tuple[float, float]:
        if sides[1] <= (slab := info.data.get("slab") or 0):
            raise Fault(
                f"a beam {sides[1]:g} deep is no deeper than the slab of {slab:g}",
                "Give [width, depth], the depth with the slab",
            )
        return sides


class Brief(File):
    """A building brief: a frame on a rectangular grid, its site and its loads. Lengths are mm."""

    format: Annotated[Literal["detailer-building/1"], choice("format", (FORMAT,))]
    project: ProjectEntry = ProjectEntry()
    site: Annotated[SiteEntry, needing(*MAPPED)] = Field(SiteEntry(), validate_default=True)
    structure: Structure
    rules: OwnRules = {}
    plan: Plan
    buildups: Buildups = Field(default_factory=Buildups)
    loads: FloorLoads = Field(default_factory=Loads, validate_default=True)
    stairs: Annotated[
        list[Annotated[BriefStair, AfterValidator(_in_one_bay)]], Field(max_length=MOST_STAIRS)
    ] = []
    sizes: Sizes = Sizes()
    columns: Columns = Field(Columns(), validate_default=True)

    @field_validator("stairs", mode="before")
    @classmethod
    def _one_stair_alone(cls, stairs: object) -> object:
        """[stairs] is read as [[stairs]]."""
        return [stairs] if isinstance(stairs, dict) else stairs

    @field_validator("stairs")
    @classmethod
    def _a_bay_each(cls, stairs: list[BriefStair], info: ValidationInfo) -> list[BriefStair]:
        if not (plan := info.data.get("plan")):
            return stairs
        taken = Counter(_bay_of(stair, plan) for stair in stairs)
        for bay, count in taken.items():
            if count > 1:
                raise Fault(f"{count} stairs share the bay {bay_name(bay)}", "Give each a bay of its own")
        if len(plan.storeys) > 1 and plan.bays <= set(taken):
            raise Fault("stairs take every bay, which leaves no floor", "Add a bay, or remove a stair")
        if plan.floor == "flat" and not _bare_columns(plan, stairs):
            fix = "Move a stair, or leave out plan.floor"
            raise Fault("every inner column carries a stair's beams, which leaves no flat slab", fix)
        return stairs

    @field_validator("columns")
    @classmethod
    def _shaped_as_sized(cls, columns: Columns, info: ValidationInfo) -> Columns:
        if not (sizes := info.data.get("sizes")):
            return columns
        if sizes.column_diameter and "shape" not in columns.model_fields_set:
            columns = columns.model_copy(update={"shape": "circular"})
        if columns.shape == "circular" and sizes.column:
            raise Fault("sizes.column gives two sides to a circular column", "Give sizes.column_diameter")
        if columns.shape == "rectangular" and sizes.column_diameter:
            raise Fault("sizes.column_diameter is given for a rectangular column", "Give sizes.column")
        if columns.shape == "rectangular" and columns.ties == "spiral":
            raise Fault("a spiral needs a circular column", 'Add shape = "circular", or ask for "hoops"')
        return columns

    @property
    def grid_x(self) -> dict[str, float]:
        return x_axes(self.plan.x)

    @property
    def grid_y(self) -> dict[str, float]:
        return y_axes(self.plan.y)

    @property
    def levels(self) -> dict[str, float]:
        return level_heights(self.plan.storeys)

    @property
    def bays(self) -> frozenset[Bay]:
        """The bays that exist, by their indices along x and y."""
        return self.plan.bays

    @property
    def bare_columns(self) -> frozenset[Bay]:
        """The crossings where a flat slab rests on a column with no beam."""
        return _bare_columns(self.plan, self.stairs)

    def bay_of(self, stair: BriefStair) -> Bay:
        return _bay_of(stair, self.plan)

    @property
    def site_values(self) -> Site:
        return self.site.values_at(self.project)


def _bare_columns(plan: Plan, stairs: list[BriefStair]) -> frozenset[Bay]:
    wells = {_bay_of(stair, plan) for stair in stairs if plan.storeys[1:]}
    return inner_crossings(plan.bays - wells if plan.floor == "flat" else ())
