"""Where a beam's bars end and are lapped, and how long those ends and laps are."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.beams.cage import Cage, Face, Layer
from detailer.checks.bond import bending_stress, check_bend, check_bond_in_beam
from detailer.checks.cross_bars import has_cross_bar
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.places import station_place, support_place
from detailer.checks.rods import Lap, Rod, bend_room
from detailer.checks.space import chord_through
from detailer.codes import en1992, shear
from detailer.model.building import Model
from detailer.model.geometry import Array, to_world
from detailer.model.members import Beam, Bearing, Column, Lift, Member


def check_anchorage(model: Model, cage: Cage, log: Log) -> None:
    for layer in cage.layers:
        for lap in layer.laps:
            _check_lap(cage, layer, lap, log)
        for face in (cage.faces[0], cage.faces[-1]):
            carrier = model.by_key.get(str(cage.beam.supports[face.support].on))
            for rod in (rod for rod in layer.rods if not layer.lap_at(rod, -face.sense)):
                if not layer.reaches_end(rod, -face.sense):
                    _check_cut_off(cage, layer, rod, rod.tip(-face.sense), log)
                elif carrier:
                    spot = log.at(cage.beam, support_place(cage.beam, face.support))
                    _check_end(model, cage, layer, rod, face, carrier, spot)
                elif len(cage.beam.spans) > 1:
                    _check_stub(cage, layer, rod, cage.faces[2 if face.sense > 0 else -3], log)


def lift_holding(column: Column, beam: Beam) -> Lift:
    return next((lift for lift in column.lifts if beam.top <= lift.top + PLAY), column.lifts[-1])


def _check_lap(cage: Cage, layer: Layer, lap: Lap, log: Log) -> None:
    beam = cage.beam
    spot = log.at(beam, station_place(beam, (lap.start + lap.end) / 2))
    good = layer.good_bond(lap.first) and layer.good_bond(lap.second)
    needed, what = (
        en1992.lap(lap.thinner, log.rules, good=good),
        f"the lap of a Ø{lap.thinner} {layer.name} bar",
    )
    spot.at_least("beam.lap_length", what, lap.length, needed, "Lengthen it, or use thinner bars")
    for face in cage.column_faces:
        (low, high), support = cage.critical(face), beam.supports[face.support]
        within = min(lap.end, max(high, support.end)) - max(lap.start, min(low, support.start))
        advice = "A hinge forms there: use thinner bars, whose laps fit between the critical regions"
        part = f"the part of {what} in the joint or the critical region at {support.place}"
        spot.at_most("beam.lap_place", part, within, 0, advice)


def _check_cut_off(cage: Cage, layer: Layer, rod: Rod, tip: float, log: Log) -> None:
    for face in cage.column_faces:
        low, high = cage.critical(face)
        if low + PLAY < tip < high - PLAY:
            log.at(cage.beam, support_place(cage.beam, face.support)).at_least(
                "beam.cut_off",
                f"the distance from the column's face to the end of a Ø{rod.diameter} {layer.name} bar",
                abs(tip - face.station),
                high - low,
                "Carry the bar past the critical region",
            )


def _check_end(
    model: Model, cage: Cage, layer: Layer, rod: Rod, face: Face, carrier: Member, spot: Spot
) -> None:
    beam, sense = cage.beam, -face.sense
    what = f"the anchorage of a Ø{rod.diameter} {layer.name} bar"
    if isinstance(carrier, Beam):
        entry, stress = _entry(beam, rod, face, carrier.plan), _stress_on_beam(cage, layer, face)
        found, good = rod.beyond(entry, sense), layer.good_bond(rod)
        check_bond_in_beam(spot, "beam.anchorage", what, found, rod.diameter, good=good, stress=stress)
        _check_bend(layer, rod, face, entry, stress or 0, np.inf, [carrier], spot)
    elif isinstance(carrier, Column):
        lift = lift_holding(carrier, beam)
        entry = _entry(beam, rod, face, lift.plan)
        found = rod.beyond(entry, sense)
        sides = shapely.get_coordinates(lift.plan) @ beam.frame[:2, 1] - beam.frame[:2, 3] @ beam.frame[:2, 1]
        to_side = np.abs(np.array([sides.min(), sides.max()]) - rod.across(face.station)[0]).min()
        yielded = cage.rules["yield_penetration"] * rod.diameter
        crossing = [model.by_key[key] for joint in lift.joints for key in joint.beams if key != beam.key]
        _check_bend(layer, rod, face, entry + sense * yielded, 1, to_side, crossing, spot)
        advice = "Use thinner bars, or a larger column"
        if spot.at_least("beam.anchorage", what, found, layer.anchorage(rod, in_column=True), advice):
            furthest = to_world(beam.frame, rod.points[rod.run][-1 if sense > 0 else 0])
            _check_in_cage(layer, rod, furthest, lift, carrier.cover, spot)


def _stress_on_beam(cage: Cage, layer: Layer, face: Face) -> float | None:
    """As a share of fyd. Bottom bars hold the shear's tie force too (EN 1992-1-1 9.2.1.4(2))."""
    forces, rules, at = cage.beam.spans[face.span].forces, cage.rules, 0 if face.sense > 0 else -1
    if layer.top and cage.is_cantilever(face.span):
        return 1
    if not forces:
        return None
    area, depth = layer.area(face.inside), layer.depth(face.inside)
    if layer.top:
        moment = max(forces.hogging[at], rules["end_fixity"] * max(forces.sagging))
        return bending_stress(moment, area, cage.beam.b, depth, rules)
    moment = 1e6 * forces.sagging[at] + 1000 * forces.shear[at] * shear.tension_shift(depth)
    return min(moment / (shear.LEVER * depth) / (max(area, 1) * rules.fyd), 1)


def _check_bend(
    layer: Layer,
    rod: Rod,
    face: Face,
    start: float,
    stress: float,
    side: float,
    crossing: list[Member],
    spot: Spot,
) -> None:
    """Bond begins at `start`. `side` is how far the bar lies from a free face beside its bend."""
    sense = -face.sense
    if layer.beam.spans[face.span].forces and rod.is_hooked(sense):
        bend = rod.straights[-1 if sense > 0 else 0, 0]
        level = rod.across(bend)[1]
        beside = [own for own in layer.at(face.inside) if abs(own.across(bend)[1] - level) < rod.diameter]
        room = bend_room(rod, beside, bend)
        frame, place = layer.beam.frame, np.array([bend, *rod.across(bend)])
        turn = frame[:3, 2] * np.sign(rod.points[-1 if sense > 0 else 0, 2] - level)
        if side > room and has_cross_bar(rod, to_world(frame, place), sense * frame[:3, 0], turn, crossing):
            return
        straight, good = sense * (bend - start), layer.good_bond(rod)
        check_bend(spot, rod.diameter, rod.mandrel, straight, min(room, side), good=good, stress=stress)


def _check_stub(cage: Cage, layer: Layer, rod: Rod, face: Face, log: Log) -> None:
    """However short a cantilever is, the bars that end in it are anchored for the span behind it."""
    if face.bearing is Bearing.COLUMN and rod.start < face.station < rod.end:
        log.at(cage.beam, support_place(cage.beam, face.support)).at_least(
            "beam.anchorage",
            f"the anchorage of a Ø{rod.diameter} {layer.name} bar, on to the cantilever's tip,",
            rod.beyond(face.station, -face.sense),
            layer.anchorage(rod, in_column=True),
            "Use thinner bars, or a larger column",
        )


def _entry(beam: Beam, rod: Rod, face: Face, plan: BaseGeometry) -> float:
    """The station at which the bar's own axis enters a support, which may be round or skew."""
    lane, support = rod.across(face.station)[0], beam.supports[face.support]
    origin, axes = beam.frame[:2, 3], beam.frame[:2, :2]
    line = np.array([(support.start - beam.b, lane), (support.end + beam.b, lane)]) @ axes.T + origin
    if not len(chord := chord_through(plan, line)):
        return face.station
    stations = (chord - origin) @ axes[:, 0]
    return float(stations.max() if face.sense > 0 else stations.min())


def _check_in_cage(layer: Layer, rod: Rod, furthest: Array, lift: Lift, cover: float, spot: Spot) -> None:
    point = shapely.Point(furthest[:2])
    spot.at_least(
        "beam.end_in_cage",
        f"the distance from the column's side to the end of a Ø{rod.diameter} {layer.name} bar",
        lift.plan.exterior.distance(point) * (1 if lift.plan.contains(point) else -1),
        cover + lift.ties.critical.diameter,
        "The bar ends outside the column's ties: centre the beam on the column, or widen the column",
        severity="warning" if layer.top else "error",
    )
