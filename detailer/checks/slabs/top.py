"""Top bars over supports and in cantilevers, and the distribution bars across them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.checks.bond import bending_stress, check_bond_in_beam, check_spaced_bends, stressed_anchorage
from detailer.checks.log import PLAY, Spot
from detailer.checks.once import measured_once
from detailer.checks.sections import Demand, Section, sections
from detailer.checks.slabs.bottom import at_face, ends_at_column, without_tips
from detailer.checks.slabs.floor import Floor, in_axes, shortened
from detailer.checks.slabs.panels import Bay, Edge
from detailer.checks.space import sides_of
from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.model.bars import Spaced
from detailer.model.geometry import Array

_BEHIND = 1.5  # cantilever lengths
_LOOSE_END = 250  # mm at the side of a run of top bars that its distribution bars need not reach


@dataclass(frozen=True, eq=False)
class Hogging:
    """A stretch of a panel's edge on a beam, and the top steel that it needs."""

    bay: Bay
    edge: Edge
    bars: Spaced
    reach: float  # square to the beam, from its face
    continuous: bool  # there is slab on the beam's other side
    cantilever: bool

    @cached_property
    def plan(self) -> BaseGeometry:
        """Without what lies behind an opening."""
        axis = self.edge.axis
        onward = np.eye(2)[axis] * self.reach / self.edge.inward[axis]
        facing = [edge for edge in self.bay.free_edges if edge.inward @ onward < -PLAY]
        swept, *shadows = (
            Polygon([edge.start, edge.end, edge.end + onward, edge.start + onward])
            for edge in (self.edge, *facing)
        )
        return swept.difference(shapely.union_all(shadows)) if shadows else swept


def hoggings(floor: Floor, bay: Bay) -> Iterator[Hogging]:
    for edge in bay.supports:
        jut, axis = bay.cantilevers.get(edge, 0), edge.axis
        for part, other, other_edge in _opposite(floor, edge):
            bays = [bay, other] if other else [bay]
            other_jut = other.cantilevers.get(other_edge, 0) if other and other_edge else 0
            asked = [own.panel.top.along(axis) for own in bays] if other or jut else [bay.panel.edge]
            if not (other or jut) and floor.concrete.contains(part.across_beam):
                # Where beams merge, the bars of either kind beside it go on.
                asked = [min(bay.panel.edge, bay.panel.top.along(axis), key=lambda bars: bars.area_per_metre)]
            spans = [bay.short_span, other.short_span if other and not other_jut else 0]
            shares = bay.panel.top_reach, other.panel.top_reach if other else 0
            reach = jut or max(spans[0] * shares[0], spans[1] * shares[1], _BEHIND * other_jut)
            heavier = max(asked, key=lambda bars: bars.area_per_metre)
            yield Hogging(bay, part, heavier, reach, other is not None, bool(jut))


def _opposite(floor: Floor, edge: Edge) -> Iterator[tuple[Edge, Bay | None, Edge | None]]:
    """An edge in stretches, each with the panel that rests on the other side of the beam."""
    facing = [
        (float((own.start - edge.start) @ edge.heading), own, bay)
        for bay, own in floor.resting_on(edge)
        if own.inward @ edge.inward < 0
    ]
    reached = 0.0
    for end, own, bay in sorted(facing, key=lambda stretch: stretch[0]):
        low, high = max(end - own.length, reached), min(end, edge.length)
        if high > low + PLAY:
            if low > reached + PLAY:
                yield edge.part(reached, low), None, None
            yield edge.part(low, high), bay, own
            reached = high
    if edge.length > reached + PLAY:
        yield edge.part(reached, edge.length), None, None


def check_top(floor: Floor, need: Hogging) -> None:
    bay, edge, axis = need.bay, need.edge, need.edge.axis
    assert edge.beam
    spot, name = floor.spot(bay, f"beam {edge.beam.place}"), f"top bars along {'xy'[axis]}"
    demand = Demand("slab.top_steel", name, need.bars, floor.log.rules["gap_tolerance"], by_area=True)
    runs, stations, sense = at_face(floor.mesh(axis, top=True), edge, axis)
    section = Section(runs, *sorted((edge.start[1 - axis], edge.end[1 - axis])))
    if not section.check(spot, demand) or not len(runs):
        return
    depth = bay.slab.thickness - float(np.abs(runs.height).min())
    counted = depth if need.continuous or need.cantilever else None
    section.check_limits(spot, "slab", name, bay.slab.thickness, main=True, depth=counted)
    _check_reach(floor, need, section, stations, sense, demand, spot)
    found, good = runs.beyond(stations, -sense), en1992.good_bond(depth, bay.slab.thickness)
    if not need.cantilever:
        found[ends_at_column(floor, runs, axis, -sense)] = np.inf
    stress = _stress(need, depth, floor.log.rules)
    if bay.panel.forces and not need.continuous:
        held = np.isfinite(found)
        faces = stations[held]
        check_spaced_bends(spot, runs[held], faces, -sense, need.bars, good=good, stress=stress or 0)
    for share in (0, 1) if stress is None else (stress,):
        needed = runs.needing(partial(stressed_anchorage, stress=share), floor.log.rules, good=good)
        if (bar := section.lacking(demand, found, needed)) is not None:
            diameter = int(runs.diameter[bar])
            what = f"the anchorage of a Ø{diameter} top bar{' of the cantilever' * need.cantilever}"
            check_bond_in_beam(spot, "slab.anchorage", what, found[bar], diameter, good=good, stress=stress)
            break


def _stress(need: Hogging, depth: float, rules: Rules) -> float | None:
    """At the beam's face, as a share of fyd. A cantilever's bars are taken as fully stressed."""
    forces, axis = need.bay.panel.forces, need.edge.axis
    if need.cantilever or not forces:
        return 1 if need.cantilever else None
    at_edge = max(forces.edge, rules["end_fixity"] * forces.bottom[axis])
    moment = forces.top[axis] if need.continuous else at_edge
    return bending_stress(moment, need.bars.area_per_metre, 1000, depth, rules)


def _check_reach(
    floor: Floor, need: Hogging, section: Section, stations: Array, sense: int, demand: Demand, spot: Spot
) -> None:
    runs, axis = section.runs, need.edge.axis
    found = runs.end - stations if sense > 0 else stations - runs.start
    needed = np.full(len(runs), need.reach / abs(need.edge.inward[axis]))
    if section.lacking(demand, found, needed) is None:
        return
    heading = sense * np.eye(2)[axis]
    for bar in np.flatnonzero(found < needed - PLAY):
        point = in_axes(np.array([stations[bar], runs.across[bar]]), axis)
        needed[bar] = min(needed[bar], floor.room(point, heading))
    if (short := section.lacking(demand, found, needed)) is not None:
        what = f"the reach of a Ø{runs.diameter[short]:g} top bar past the beam's face"
        spot.at_least("slab.top_reach", what, found[short], needed[short], "Lengthen it")


def overhang(need: Hogging) -> BaseGeometry:
    """The slab that a cantilever's bars must cover: it goes on past columns and round a corner."""
    edge = need.edge
    wider = edge.part(-need.reach, edge.length + need.reach)
    onward = need.reach * edge.inward
    band = Polygon([wider.start, wider.end, wider.end + onward, wider.start + onward])
    parts = shapely.get_parts(band.intersection(need.bay.plan))
    return shapely.union_all(parts[shapely.dwithin(parts, shapely.Point(edge.middle), PLAY)])


def check_overhang(floor: Floor, need: Hogging) -> None:
    axis, bay = need.edge.axis, need.bay
    name, tolerance = f"cantilever's top bars along {'xy'[axis]}", floor.log.rules["gap_tolerance"]
    demand = Demand("slab.top_steel", name, bay.panel.top.along(axis), tolerance, by_area=True)
    region = without_tips(overhang(need)).intersection(floor.meshed[axis]).difference(floor.near_columns)
    for section in sections(floor.mesh(axis, top=True), in_axes(sides_of(region), axis)):
        section.check(floor.spot(bay), demand)


def check_distribution(floor: Floor, bay: Bay, needs: list[Hogging]) -> None:
    """Top bars of the other way serve as well."""
    spot, tolerance = floor.spot(bay), floor.log.rules["gap_tolerance"]
    for axis in (0, 1):
        across = [need for need in needs if need.edge.axis != axis]
        if not across:
            continue
        name = f"distribution bars along {'xy'[axis]}"
        demand = Demand("slab.distribution", name, bay.panel.distribution, tolerance, by_area=True)
        region = shortened(under(bay, across), axis, _LOOSE_END).difference(floor.column_corners)
        if bay.free_edges:
            region = region.intersection(floor.meshed[axis])
        cantilever = next((need for need in across if need.cantilever), None)
        for section in sections(floor.mesh(axis, top=True), in_axes(sides_of(region), axis)):
            if section.check(spot, demand):
                section.check_limits(spot, "slab", name, bay.slab.thickness, main=False)
                if cantilever:
                    section.check_secondary(spot, "slab", name, bay.panel.top.along(1 - axis))


def under(bay: Bay, needs: list[Hogging]) -> BaseGeometry:
    """The part of a panel that needs top bars."""
    return _joined_within([overhang(need) if need.cantilever else need.plan for need in needs], bay.plan)


@measured_once
def _joined_within(parts: list[BaseGeometry], plan: Polygon) -> BaseGeometry:
    return shapely.union_all(shapely.buffer(parts, PLAY / 10, join_style="mitre")).intersection(plan)
