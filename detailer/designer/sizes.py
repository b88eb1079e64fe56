"""The sections of a building: first guesses, and the steps by which they grow."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from detailer.codes import durability
from detailer.codes.punching import THINNEST_WITH_LINKS
from detailer.codes.rules import Rules
from detailer.designer.grid import Grid, Spot
from detailer.layout.formwork.slabs import BETWEEN_MESHES
from detailer.model.geometry import round_down, round_up

Part = Literal[
    "slab", "waist", "column", "inner",
    "depth_x", "depth_y", "width_x", "width_y", "landing_depth", "landing_width",
]  # fmt: skip
Pair = tuple[float, float]

STEP = 50  # mm, for beams and columns
_SLAB_STEP = 10
_THICKEST_SLAB, _LARGEST_COLUMN, _DEEPEST_BEAM, _WIDEST_BEAM = 300, 1200, 1100, 600
_NARROWEST_BEAM, _NARROWEST_CAGE = 300, 220  # in a narrower cage, laps leave the hoops' hooks no corner
_THICKEST_FLAT, _FLAT_SPAN = 400, 30  # mm, and the first span for each mm of a flat slab
_LEAST_INNER = 400  # mm: integrity bars and both meshes pass through it
_HEADROOM = 2050  # mm under a beam
_FIRST_LOAD = 0.011  # N/mm² of floor, with all that it carries, for the first columns
_PAST_BEAM = 100  # mm by which a column is wider than its beams, whose corner bars then pass inside its own
_ROUND_PAST_BEAM = 200  # the same for a circle, which falls away beside the beam's centre line
# The thinnest and thickest bars that may be chosen, and the thinnest link.
_BARS = {
    "slab": ((8, 14), 0),
    "flat": ((8, 16), 0),
    "stair": ((10, 16), 0),
    "beam": ((14, 25), 8),
    "column": ((16, 28), 8),
}
_LONGEST_UNLAPPED, _LAP_ROOM = 10_000, 1900  # mm between axes; a lap and a column
_COLUMN_BY_DEPTH = 0.75  # of its beams' depth: a thinner column cannot anchor their bars
_LANDING_GROWTH = 100  # mm; a deeper landing beam only draws more of the earthquake to itself


@dataclass(frozen=True)
class Sizes:
    """One section for each kind of member, which keeps the formwork the same on every floor."""

    slab: float
    column: Pair  # along x and along y
    beams: tuple[Pair, Pair]  # width and depth, of those along x and along y
    landing: Pair
    waist: float
    circular: bool = False  # the columns; both sides are then the diameter
    inner: Pair | None = None  # the columns under a flat slab that have no beam

    def at(self, is_bare: bool) -> "Sizes":
        """With the column of one place."""
        return replace(self, column=self.inner) if is_bare and self.inner else self

    @property
    def column_area(self) -> float:
        return math.prod(self.column) * (math.pi / 4 if self.circular else 1)

    def column_inertia(self, axis: int) -> float:
        """Against a sway along x (0) or y (1)."""
        return self.column_area * self.column[axis] ** 2 / (16 if self.circular else 12)

    @property
    def column_section(self) -> dict[str, float]:
        """As design results give it."""
        return {"d": self.column[0]} if self.circular else dict(zip("bh", self.column, strict=True))


def first_sizes(grid: Grid, rules: Rules) -> Sizes:
    brief, fixed = grid.brief, grid.brief.sizes
    fire = (
        durability.fire_least_size("one_way_slab", brief.structure.fire.slab or 0)
        if brief.structure.fire.slab
        else 0
    )
    cover = _least_cover("slab", _THICKEST_SLAB, grid, rules)
    flat = [float(grid.size(bay).max()) for bay in grid.bays if grid.is_flat(bay)]
    slab = fixed.slab or max(
        max(THINNEST_WITH_LINKS, round_up(max(flat) / _FLAT_SPAN, _SLAB_STEP)) if flat else 120,
        fire or 0,
        round_up(2 * cover + BETWEEN_MESHES + 4 * 10, _SLAB_STEP),
        round_up(max(grid.size(bay).min() for bay in grid.bays) / 40, _SLAB_STEP),
    )
    spans = [max(grid.length(edge) for edge in grid.edges if edge.axis == axis) for axis in (0, 1)]
    width = _first_width(grid, rules)
    first, second = (
        given or (width, min(max(450, round_up(span / 11, STEP)), _deepest(grid, axis)))
        for axis, (given, span) in enumerate(zip((fixed.beam_x, fixed.beam_y), spans, strict=True))
    )
    circular = brief.columns.shape == "circular"
    least = max(first[0], second[0]) + _past_beam(circular) + STEP * (rules.ductility == "DCH")
    flight = max((grid.size(own.bay)[1 - own.near.axis] for own in grid.flights), default=0)
    waist = max(140, round_up(flight / 23, _SLAB_STEP))
    return Sizes(
        slab,
        _first_column(set(grid.columns) - grid.bare, least, grid, rules),
        (first, second),
        (width, _landing_depth(grid)),
        waist,
        circular,
        _first_column(grid.bare, _LEAST_INNER + STEP * circular, grid, rules) if grid.bare else None,
    )


def _first_width(grid: Grid, rules: Rules) -> float:
    """A thick cover, as for fire, must not narrow the cage, unless fixed columns leave no choice."""
    width = round_up(_NARROWEST_CAGE + 2 * _least_cover("beam", _NARROWEST_BEAM, grid, rules), STEP)
    if sides := grid.brief.sizes.column_sides:
        width = min(width, round_down(min(sides) - _past_beam(grid.brief.columns.shape == "circular"), STEP))
    return max(width, _NARROWEST_BEAM)


def _first_column(spots: Collection[Spot], least: float, grid: Grid, rules: Rules) -> Pair:
    axial = _FIRST_LOAD * max(map(grid.tributary_area, spots)) * grid.storeys
    filled = math.pi / 4 if grid.brief.columns.shape == "circular" else 1
    side = round_up(math.sqrt(axial / rules["column_axial_limit"] / rules.fcd / filled), STEP)
    side = min(max(least, side), _LARGEST_COLUMN)
    return grid.brief.sizes.column_sides or (side, side)


def _past_beam(circular: bool) -> float:
    return _ROUND_PAST_BEAM if circular else _PAST_BEAM


def grown(sizes: Sizes, part: Part, grid: Grid) -> Sizes | None:
    """None if the brief fixes that size, or if it is as large as a frame's member can sensibly be."""
    fixed = grid.brief.sizes
    if part == "slab":
        return (
            None
            if fixed.slab or sizes.slab >= (_THICKEST_FLAT if grid.bare else _THICKEST_SLAB)
            else replace(sizes, slab=sizes.slab + _SLAB_STEP)
        )
    if part == "waist":
        return None if sizes.waist >= _THICKEST_SLAB else replace(sizes, waist=sizes.waist + _SLAB_STEP)
    if part in ("column", "inner"):
        side = sizes.at(part == "inner").column[0] + STEP
        if fixed.column_sides or side > _LARGEST_COLUMN:
            return None
        return replace(sizes, inner=(side, side)) if part == "inner" else replace(sizes, column=(side, side))
    axis = {"x": 0, "y": 1}.get(part[-1])
    if axis is not None and (fixed.beam_x, fixed.beam_y)[axis]:
        return None
    width, depth = sizes.landing if axis is None else sizes.beams[axis]
    depth += STEP * ("depth" in part)
    width = max(width + STEP * ("width" in part), round_up(depth / 2.5, STEP))
    deepest = _deepest(grid, axis) if axis is not None else _landing_depth(grid) + _LANDING_GROWTH
    past = _past_beam(sizes.circular)
    if depth > deepest or width > (min(sizes.column) - past if fixed.column_sides else _WIDEST_BEAM):
        return None
    if not fixed.column_sides:
        side = max(sizes.column[0], width + past, round_up(_COLUMN_BY_DEPTH * depth, STEP))
        sizes = replace(sizes, column=(side, side))
    if axis is None:
        return replace(sizes, landing=(width, depth))
    return replace(
        sizes, beams=((width, depth), sizes.beams[1]) if axis == 0 else (sizes.beams[0], (width, depth))
    )


def _landing_depth(grid: Grid) -> float:
    return max([450, *(round_up(grid.length(flight.far) / 12, STEP) for flight in grid.flights)])


def is_pinned(part: Part, grid: Grid) -> bool:
    """By the brief. Its columns also limit the beams' widths."""
    fixed = grid.brief.sizes
    own = {"slab": fixed.slab, "column": fixed.column_sides, "inner": fixed.column_sides}.get(part) or {
        "_x": fixed.beam_x,
        "_y": fixed.beam_y,
    }.get(part[-2:])
    return bool(own or ("width" in part and fixed.column_sides))


def _deepest(grid: Grid, axis: int) -> float:
    """It leaves headroom and, in a line too long for one bar, room for a lap between critical regions."""
    lines = ([grid.length(edge) for edge in line] for line in grid.lines if line[0].axis == axis)
    depths = 3 if grid.brief.structure.ductility == "DCH" else 2
    for_laps = ((max(spans) - _LAP_ROOM) / depths for spans in lines if sum(spans) > _LONGEST_UNLAPPED)
    return max(450, min(_DEEPEST_BEAM, min(grid.brief.plan.storeys) - _HEADROOM, *for_laps) // STEP * STEP)


def covers(sizes: Sizes, grid: Grid, rules: Rules) -> dict[str, float]:
    """As the brief gives them, or the least for exposure, bond and fire with any bars that may be chosen."""
    narrowest = min(sizes.landing[0], *(width for width, _ in sizes.beams))
    thinnest = min(*sizes.column, *sizes.at(True).column)
    kinds = {"slab": sizes.slab, "stair": sizes.waist, "beam": narrowest, "column": thinnest}
    return {kind: _least_cover(kind, size, grid, rules) for kind, size in kinds.items()}


def _least_cover(kind: str, size: float, grid: Grid, rules: Rules) -> float:
    structure = grid.brief.structure
    minutes = getattr(structure.fire, kind) or (structure.fire.slab if kind == "stair" else None)
    bars = _BARS["flat" if kind == "slab" and grid.bare else kind]
    return getattr(structure.cover, kind) or durability.least_cover(kind, size, *bars, minutes, rules)
