"""Sizes and axis distances for fire, by the tables of EN 1992-1-2."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.beams.cage import Cage
from detailer.checks.column_fire import HIGHEST_LEVEL, HeatedLift
from detailer.checks.columns.stack import Stack
from detailer.checks.legs import Legs
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.once import measured_once
from detailer.checks.placed import PlacedSteel
from detailer.checks.places import STAIR_PARTS, lift_place, panel_place, span_place
from detailer.checks.surface import soffits
from detailer.checks.unchecked import report_lacking
from detailer.codes import bending, durability
from detailer.model.bars import BarSet, Role
from detailer.model.building import Model
from detailer.model.forces import SpanForces
from detailer.model.geometry import Array, Solid, to_local
from detailer.model.members import Beam, Bearing, Column, Panel, Slab, Stair

_CONDITIONS = "The conditions of the fire tables are not checked"
_ADVICE = (
    "They hold where a column's buckling length in fire is 3 m at most and its eccentricity small, and where "
    "continuous beams redistribute 15% at most and keep their top bars over 0.3 of the span from R90 on"
)
_REDISTRIBUTION = (
    "The fire tables for continuous beams hold where moments are redistributed by 15% at most, and the input "
    "gives no analysis. Check that in the design"
)
_TOP_BARS_FROM = 90  # minutes


@dataclass(frozen=True)
class _Section:
    """What the tables ask about."""

    size_name: str
    size: float
    distance: float  # from the nearest exposed face to the axis of a main bar
    side_distance: float | None = None  # from a beam's side, where its bars lie in one layer

    def meets(self, spot: Spot, table: str, minutes: int, condition: str = "") -> bool:
        """With a `condition` under which a kinder table holds, a miss is only unchecked."""
        what, needed = f"for R{minutes}, the", durability.fire_axis_distance(table, minutes, self.size)
        rating = durability.listed_rating(minutes)
        untabled = f". R{minutes} is not in the tables, so R{rating} is taken" if rating != minutes else ""

        def at_least(rule: str, measure: str, found: float, least: float, advice: str) -> bool:
            advice = f"{condition or advice}{untabled}"
            return spot.at_least(
                rule, f"{what} {measure}", found, least, advice, "mm", "unchecked" if condition else "error"
            )

        if needed is None:
            least = durability.fire_least_size(table, minutes)
            if least is None:
                spot.say("fire.size", f"for R{minutes}, the tables need 8 bars. {condition}", "unchecked")
                return False
            return at_least("fire.size", self.size_name, self.size, least, "Use a larger section")
        distances = [("axis distance of a main bar", self.distance, needed)]
        if self.side_distance is not None:
            extra = durability.fire_corner_extra(table, minutes, self.size)
            distances.append(
                ("distance from the side to a corner bar's axis", self.side_distance, needed + extra)
            )
        return all(at_least("fire.axis_distance", *own, "Raise structure.cover") for own in distances)


def check_fire(placed: PlacedSteel, log: Log) -> None:
    model = placed.model
    ratings = _ratings(model, log)
    keys = {
        kind: key for kind, key in (("beam", "gravity_moment"), ("column", "fire_axial")) if kind in ratings
    }
    report_lacking(model, log, "forces.fire", _CONDITIONS, _ADVICE, keys=keys)
    if "beam" in ratings and not model.sway and any(len(beam.spans) > 1 for beam in model.all(Beam)):
        log.at().say("forces.fire", _REDISTRIBUTION, "unchecked")
    for cage in placed.cages.values() if "beam" in ratings else ():
        _check_beam(cage, ratings["beam"], log)
    for stack in placed.stacks.values() if "column" in ratings else ():
        _check_column(placed, stack, ratings["column"], log)
    for slab in model.all(Slab) if "slab" in ratings else ():
        _check_slab(model, slab, ratings["slab"], log)
    for stair in model.all(Stair) if "stair" in ratings else ():
        legs = _legs(stair.sets, Role.BOTTOM)
        for solid, part in zip(stair.solids, STAIR_PARTS, strict=False):
            section = _Section("waist", stair.waist, _above_soffit(solid, legs))
            section.meets(log.at(stair, part), "one_way_slab", ratings["stair"])


def _ratings(model: Model, log: Log) -> dict[str, int]:
    """By kind of member, those that can be checked. A stair with none takes the slabs'.

    A parapet carries nothing and encloses no room, so it needs none.
    """
    given = {"stair": model.fire.get("slab"), **model.fire}
    ratings, unchecked = {}, []
    for kind in dict.fromkeys(member.kind for member in model.members if member.kind != "parapet"):
        if not (minutes := given.get(kind)):
            unchecked.append(f"{kind}s (no rating is given under structure.fire)")
        elif durability.listed_rating(minutes) is None:
            unchecked.append(f"{kind}s (R{minutes} is beyond the tables kept here)")
        else:
            ratings[kind] = minutes
    if unchecked:
        text = (
            f"Fire resistance is not checked for {', '.join(unchecked)}. Check their sizes and axis distances"
        )
        asked = any(given.get(member.kind) for member in model.members if member.kind not in ratings)
        log.at().say("fire.rating", text, "warning" if model.sway and not asked else "unchecked")
    return ratings


def _check_beam(cage: Cage, minutes: int, log: Log) -> None:
    beam = cage.beam
    held = [index for index in range(len(beam.spans)) if not cage.is_cantilever(index)]
    for index, span in enumerate(beam.spans):
        layer = cage.bottom if index in held else cage.top
        stations = np.linspace(span.start, span.end, 9)[1:-1].tolist()
        places = [rod.across(at) for at in stations for rod in layer.rods if rod.start <= at <= rod.end]
        y, z = np.reshape(places, (-1, 2)).T
        sides, soffit = (own.min(initial=np.inf) for own in (beam.b / 2 - np.abs(y), beam.h + z))
        one_layer = len(z) and np.ptp(z) < max(rod.diameter for rod in layer.rods)
        section = _Section("width", beam.b, min(sides, soffit), sides if one_layer else None)
        spot = log.at(beam, span_place(beam, index))
        if span.forces:
            continuous = len(held) > 1 and index in held
            if continuous and (durability.listed_rating(minutes) or 0) >= _TOP_BARS_FROM:
                continuous = _keeps_top_bars(cage, index, span.forces)
            section.meets(spot, "continuous_beam" if continuous else "simple_beam", minutes)
        elif len(held) > 1 and index in held:
            section.meets(spot, "continuous_beam", minutes)
        elif len(beam.spans) == 1 and all(own.bearing is not Bearing.COLUMN for own in beam.supports):
            section.meets(spot, "simple_beam", minutes)
        elif section.meets(spot, "continuous_beam", minutes):
            condition = "That is for a simply supported beam: check that its ends stay fixed in a fire"
            section.meets(spot, "simple_beam", minutes, condition)


def _keeps_top_bars(cage: Cage, index: int, forces: SpanForces) -> bool:
    """As,req·(1 − 2.5·x/leff) over 0.3·leff from each inner support; else the span is simple (eq. 5.11)."""
    beam, top, span = cage.beam, cage.top, cage.beam.spans[index]
    length = beam.supports[index + 1].station - beam.supports[index].station
    for side, face in enumerate(cage.faces[2 * index : 2 * index + 2]):
        if 0 < face.support < len(beam.spans):
            needed = bending.required_area(
                1e6 * forces.hogging[-side], beam.b, top.depth(face.inside), cage.rules
            )
            axis = beam.supports[face.support].station
            for away in np.linspace(0, 0.3, 16):
                station = np.clip(axis + face.sense * away * length, span.start + PLAY, span.end - PLAY)
                if top.area(station) < min(needed, top.area(face.inside)) * (1 - 2.5 * away):
                    return False
    return True


def _check_heated(heated: HeatedLift, section: _Section, minutes: int, spot: Spot) -> None:
    """The load level is worked out only where the table's last column is not met."""

    def pairs(level: float) -> list[tuple[float, float]]:
        return durability.column_fire_pairs(minutes, level, len(heated.section.bars))

    heated.check_conditions(spot, minutes, section.distance)
    if any(section.size >= size and section.distance >= distance for size, distance in pairs(HIGHEST_LEVEL)):
        return
    what, tabled = f"for R{minutes} at μfi = {heated.level:.2f}, the", pairs(heated.level)
    if not tabled:
        spot.at_least("fire.size", f"{what} number of bars", len(heated.section.bars), 8, "Give more", "")
    elif spot.at_least(
        "fire.size", f"{what} least side", section.size, min(tabled)[0], "Use a larger section"
    ):
        needed = min(distance for size, distance in tabled if section.size >= size - PLAY)
        measure = f"{what} axis distance of a main bar"
        spot.at_least("fire.axis_distance", measure, section.distance, needed, "Raise structure.cover")


def _check_column(placed: PlacedSteel, stack: Stack, minutes: int, log: Log) -> None:
    for storey in stack.storeys:
        lift, spot = storey.lift, log.at(stack.column, lift_place(storey.lift))
        heights = np.linspace(lift.bottom + PLAY, storey.soffit - PLAY, 5).tolist()
        places = np.vstack([stack.places(height)[1] for height in heights])
        distance = shapely.distance(lift.plan.exterior, shapely.points(places)).min(initial=np.inf)
        section = _Section("least side", min(lift.b, lift.h), distance)
        if lift.forces and lift.forces.fire_axial is not None:
            _check_heated(HeatedLift(storey, lift.forces.fire_axial, placed), section, minutes, spot)
        elif section.meets(spot, "light_column", minutes):
            table = "column" if len(stack.weakest(storey)[1]) >= 8 else "column_few_bars"
            condition = "That is at a load level μfi of 0.7: check the column's own level against table 5.2a"
            section.meets(spot, table, minutes, condition)


def _check_slab(model: Model, slab: Slab, minutes: int, log: Log) -> None:
    plans = [beam.plan for beam in model.all(Beam) if abs(beam.top - slab.top) < PLAY]
    plans += [lift.plan for own in model.all(Column) for lift in own.lifts if abs(lift.top - slab.top) < PLAY]
    held_edges = _held_edges([panel.plan for panel in slab.panels], plans)
    legs = {role: _legs(slab.sets, role) for role in (Role.TOP, Role.BOTTOM)}
    for panel, solid, held in zip(slab.panels, slab.solids, held_edges, strict=True):
        cantilever = not panel.heads and not held.convex_hull.contains(panel.plan.centroid)
        distance = _above_soffit(solid, legs[Role.TOP if cantilever else Role.BOTTOM])
        section = _Section("thickness", slab.thickness, distance)
        section.meets(log.at(slab, panel_place(panel)), _slab_table(panel, held.length), minutes)


@measured_once
def _held_edges(panels: list[shapely.Polygon], supports: list[shapely.Polygon]) -> list[BaseGeometry]:
    under = shapely.union_all(shapely.buffer(supports, 2 * PLAY, join_style="mitre"))
    return [panel.exterior.intersection(under) for panel in panels]


def _slab_table(panel: Panel, held: float) -> str:
    """The two-way tables need support all round. `held` is the length of edge that has it."""
    if panel.heads:
        return "flat_slab"
    corners = shapely.get_coordinates(shapely.oriented_envelope(panel.plan))
    short, long = sorted(np.linalg.norm(np.diff(corners[:3], axis=0), axis=1))
    if held < panel.plan.exterior.length - PLAY or long > 2 * short:
        return "one_way_slab"
    return "square_slab" if long <= 1.5 * short else "oblong_slab"


def _legs(sets: Iterable[BarSet], role: Role) -> Array:
    """(legs, 2, 3)."""
    legs = Legs.of(bars for bars in sets if bars.role is role)
    return np.stack([legs.start, legs.end], axis=1)


def _above_soffit(solid: Solid, legs: Array) -> float:
    """The axis of the lowest leg that runs along the underside of a solid."""
    lowest = np.inf
    for face in soffits(solid):
        start, end = (to_local(face.frame, legs[:, own]) for own in (0, 1))
        low, high = np.reshape(face.area.bounds, (2, 2))
        near = ((np.maximum(start, end)[:, :2] >= low) & (np.minimum(start, end)[:, :2] <= high)).all(axis=1)
        along = near & (np.abs(end[:, 2] - start[:, 2]) < PLAY) & (start[:, 2] < 0)
        local = np.stack([start[along], end[along]], axis=1)
        over = shapely.intersects(shapely.linestrings(local[..., :2]), face.area)
        lowest = min(lowest, (-local[over, :, 2]).min(initial=np.inf))
    return lowest
