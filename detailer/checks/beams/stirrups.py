"""A beam's stirrups: their spacing along it, their legs across it, and the bars that they hold."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import shapely

from detailer.checks.beams.cage import Cage, Face, Ties
from detailer.checks.bond import check_lap_hoops
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.places import span_place, station_place
from detailer.checks.rods import rods_of
from detailer.checks.rows import Row
from detailer.checks.space import Index, chord_through
from detailer.codes import en1992, p100, shear
from detailer.model.bars import Role
from detailer.model.forces import read_at
from detailer.model.geometry import to_world
from detailer.model.members import Beam, Bearing, Carried, Span
from detailer.model.shape import bar_area
from detailer.resistance.steel import Legs

_STACK = 45  # mm along the beam within which ties belong to one stirrup, however close the stirrups are
_OUT_OF_BEND = 25  # mm that a corner bar may lie from its place, to pass a column bar


def check_stirrups(cage: Cage, neighbours: list[Cage], log: Log) -> None:
    """`neighbours` are the other beams that share some of its concrete."""
    beam, hoops = cage.beam, cage.hoops
    inner, lent = cage.inner_ties, sorted(_lent_stretches(beam, hoops, neighbours))
    for index, span in enumerate(beam.spans):
        spot, faces = log.at(beam, span_place(beam, index)), cage.faces[2 * index : 2 * index + 2]
        depth = min(layer.depth((span.start + span.end) / 2) for layer in cage.layers)
        start, end = (own.station + own.sense * beam.cover * (own.bearing is Bearing.FREE) for own in faces)
        for low, high in _between(start, end, lent):
            row = Row.of(hoops.stations, hoops.diameters, low, high)
            _check_span(cage, row, faces, depth, spot)
            for face in (face for face in faces if face.bearing is Bearing.COLUMN):
                _check_critical(
                    cage, row, face, log.at(beam, f"{spot.place}, at {beam.supports[face.support].place}")
                )
        _check_legs(cage, hoops, inner, index, depth, spot)
    _check_held(cage, hoops, log)
    _check_hangers(cage, hoops, neighbours, log)


def placed_legs(cage: Cage, neighbours: list[Cage]) -> dict[tuple[int, bool], Legs]:
    """The lightest stirrups of each span: in its critical regions (True), and outside them."""
    beam, rules, hoops = cage.beam, cage.rules, cage.hoops
    inner, lent = cage.inner_ties, sorted(_lent_stretches(beam, hoops, neighbours))
    close, legs = rules["critical_gap_tolerance"], {}
    for index, span in enumerate(beam.spans):
        faces, own = cage.faces[2 * index : 2 * index + 2], _hoops_in(hoops, span)
        count = _legs_across(hoops, inner, own)[0] if len(own) > 1 else 2
        first, last = map(cage.critical, faces)
        stretches = [
            (True, first, span.stirrups.critical, close),
            (True, last, span.stirrups.critical, close),
            (False, (first[1], last[0]), span.stirrups.other, rules["gap_tolerance"]),
        ]
        start, end = (own.station + own.sense * beam.cover * (own.bearing is Bearing.FREE) for own in faces)
        found: dict[bool, list[Legs]] = {True: [], False: []}
        for (low, high), (critical, stretch, asked, tolerance) in product(
            _between(start, end, lent), stretches
        ):
            if min(high, stretch[1]) - max(low, stretch[0]) > 2 * close:
                row = Row.of(hoops.stations, hoops.diameters, low, high)
                pitch = row.pitch(stretch, asked, tolerance, close, beam.h)
                thinnest = row.over(*stretch, slack=close).thinnest
                if np.isinf(thinnest):
                    thinnest = max(row.diameters, default=0)
                within = (inner.stations > stretch[0] + _STACK) & (inner.stations < stretch[1] - _STACK)
                area = 2 * bar_area(thinnest) + (count - 2) * bar_area(
                    min([thinnest, *inner.diameters[within]])
                )
                found[critical].append(Legs(float(area / pitch), pitch))
        for critical in found:
            either = found[critical] or found[not critical] or [Legs(0, span.clear)]
            legs[index, critical] = min(either, key=lambda own: own.area_per_mm)
    return legs


def _lent_stretches(beam: Beam, hoops: Ties, neighbours: list[Cage]) -> Iterator[tuple[float, float]]:
    """Where a beam crosses or merges with another, whose stirrups go on and serve both."""
    axis = to_world(beam.frame, [(beam.spans[0].start, 0, 0), (beam.spans[-1].end, 0, 0)])[:, :2]
    for other in neighbours:
        chord = chord_through(other.beam.plan, axis)
        if len(chord) < 2:
            continue
        stations = (chord - beam.frame[:2, 3]) @ beam.frame[:2, 0]
        theirs = to_world(other.beam.frame, other.hoops.middles)
        go_on = shapely.contains_xy(beam.plan, theirs[:, 0], theirs[:, 1]).any()
        if go_on and not ((hoops.stations > stations.min()) & (hoops.stations < stations.max())).any():
            yield float(stations.min()), float(stations.max())


def _between(start: float, end: float, gaps: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    for low, high in gaps:
        if start < high and low < end:
            if low > start:
                yield start, low
            start = high
    if end > start:
        yield start, end


def _check_span(cage: Cage, row: Row, faces: list[Face], depth: float, spot: Spot) -> None:
    beam, rules = cage.beam, cage.rules
    tolerance, close = rules["gap_tolerance"], rules["critical_gap_tolerance"]
    asked = beam.spans[faces[0].span].stirrups.other
    middle = cage.critical(faces[0])[1], cage.critical(faces[1])[0]
    spacing = row.over(*middle, slack=close)
    if middle[1] - middle[0] > 2 * close:
        row.check_asked(spot, "beam.stirrups", "the stirrups", asked, tolerance, middle, close)
        limit, advice = en1992.stirrup_spacing_limit(depth), "Ask for closer stirrups"
        spacing.check(spot, "beam.stirrup_spacing", "the stirrups", limit, tolerance, advice)
        usual = rules["usual_stirrup_spacing"]
        spacing.check(spot, "beam.stirrup_spacing", "the stirrups", usual, tolerance, advice, "warning")
    closer = beam.spans[faces[0].span].stirrups.critical
    for face in (face for face in faces if face.bearing is Bearing.BEAM and closer != asked):
        low, high = sorted((face.station, face.station + face.sense * beam.h))
        row.check_asked(spot, "beam.stirrups", "the stirrups at its end", closer, close, (low, high), close)
    thinnest = row.over().thinnest
    spot.at_least("beam.hoop_diameter", "a stirrup", thinnest, rules["least_hoop"], "Use thicker ones", "Ø")
    for lap in (lap for layer in cage.layers for lap in layer.laps if beam.seismic):
        hoops = row.over(lap.start, lap.end, slack=close)
        check_lap_hoops(spot, "beam.lap_hoops", hoops, lap.thinner, min(beam.b, beam.h))


def _check_critical(cage: Cage, row: Row, face: Face, spot: Spot) -> None:
    beam, rules, region = cage.beam, cage.rules, cage.critical(face)
    tolerance, span = rules["critical_gap_tolerance"], beam.spans[face.span]
    what = f"the critical region's stirrups, {region[1] - region[0]:.0f} mm from the face,"
    row.check_asked(
        spot, "beam.stirrups", "the critical stirrups", span.stirrups.critical, tolerance, region, tolerance
    )
    # A thinner bar than any that is asked for only holds a stirrup's leg, and is no main bar.
    asked = min(*span.bottom.diameters, *beam.supports[face.support].top.diameters)
    placed = min((rod.diameter for layer in cage.layers for rod in layer.at(face.inside)), default=0)
    limit = p100.beam_hoop_spacing_limit(beam.h, max(asked, placed), rules)
    advice = "Ask for closer stirrups there, or for thicker main bars"
    row.over(*region, slack=tolerance).check(spot, "beam.critical_hoops", what, limit, tolerance, advice)
    if face.station in (row.start, row.end) and len(row.positions):
        spot.at_most(
            "beam.first_hoop",
            "the distance from the column's face to the first stirrup",
            np.abs(row.positions - face.station).min(),
            rules["first_hoop"] + tolerance,
            "Fix one nearer the face if there is room",
            severity="warning",
        )


def _hoops_in(hoops: Ties, span: Span) -> Index:
    own = np.flatnonzero((hoops.stations > span.start) & (hoops.stations < span.end))
    return own[np.argsort(hoops.stations[own])]


def _legs_across(hoops: Ties, inner: Ties, own: Index) -> tuple[int, float]:
    """The fewest legs of two or more stirrups, and the furthest that two legs lie apart."""
    gaps = np.diff(hoops.stations[own])
    pitch = np.maximum(np.r_[gaps[0], gaps], np.r_[gaps, gaps[-1]])
    near = np.abs(hoops.stations[own, None] - inner.stations) <= np.maximum(0.6 * pitch, _STACK)[:, None]
    right, left = hoops.low[own, 1:2], hoops.high[own, 1:2]
    lanes = np.sort(np.hstack([right, np.where(near, inner.middles[:, 1], left), left]), axis=1)
    across = np.diff(lanes, axis=1)
    return 1 + int((across > _STACK / 2).sum(axis=1).min()), float(across.max())


def _check_legs(cage: Cage, hoops: Ties, inner: Ties, index: int, depth: float, spot: Spot) -> None:
    beam, rules, span = cage.beam, cage.rules, cage.beam.spans[index]
    if len(own := _hoops_in(hoops, span)) < 2:
        return
    (legs, apart), advice = _legs_across(hoops, inner, own), "Give the stirrups more legs"
    gaps = np.diff(hoops.stations[own])
    limit = en1992.leg_spacing_limit(depth, rules)
    spot.at_most("beam.stirrup_legs", "the distance between two legs of a stirrup", apart, limit, advice)
    spot.at_least("beam.stirrups", "the number of stirrup legs", legs, span.legs or 2, advice, "")
    # The mean of three gaps, as one bar may be shifted.
    spacings = np.convolve(gaps, np.ones(3) / 3, "same").clip(max=span.stirrups.other.spacing)
    areas = legs * bar_area(1) * np.maximum(hoops.diameters[own][1:], hoops.diameters[own][:-1]) ** 2
    found, least = (areas / spacings[: len(areas)]).min() / beam.b, en1992.least_shear_ratio(rules)
    advice = "Ask for thicker or closer stirrups"
    spot.at_least("beam.shear_ratio", "the stirrups' ratio ρw", 100 * found, 100 * least, advice, "%")


def _check_held(cage: Cage, hoops: Ties, log: Log) -> None:
    """Main bars lie inside every stirrup that they pass, and one lies in each of its corners."""
    beam, rods = cage.beam, [rod for layer in cage.layers for rod in layer.rods]
    if not (rods and len(hoops.stations)):
        return
    rods += rods_of((bars for bars in beam.sets if bars.role is Role.CARRIER), beam.frame)
    stations, low, high = hoops.stations, hoops.low[:, 1:], hoops.high[:, 1:]
    places = np.array([rod.across_each(stations) for rod in rods])
    passing = np.array([(stations >= rod.start) & (stations <= rod.end) for rod in rods])
    outside = passing & ((places < low) | (places > high)).any(axis=2)
    for rod, hoop in np.argwhere(outside):
        beyond = float(np.maximum(low[hoop] - places[rod, hoop], places[rod, hoop] - high[hoop]).max())
        text = f"a Ø{rods[rod].diameter} main bar lies {beyond:.0f} mm outside a stirrup. Use a larger beam"
        log.at(beam, station_place(beam, stations[hoop])).say(
            "beam.bars_in_stirrups", text, "error", beyond, 0
        )
    # The bend keeps a bar further from the legs than its radius; two stirrup diameters allow for that.
    nested = np.array([rod.diameter / 2 for rod in rods])[:, None, None] + 2 * hoops.diameters[:, None]
    off_sides = [(np.abs(places - side) - nested).clip(min=0) for side in (low, high)]
    corners = [np.hypot(first[..., 0], second[..., 1]) for first in off_sides for second in off_sides]
    emptiest = np.where(passing, corners, np.inf).min(axis=1).max(axis=0)
    at_tip = (stations < beam.spans[0].start + beam.h / 2) | (stations > beam.spans[-1].end - beam.h / 2)
    for hoop in np.flatnonzero((emptiest > _OUT_OF_BEND + PLAY) & ~at_tip):
        log.at(beam, station_place(beam, stations[hoop])).at_most(
            "beam.bars_in_stirrups",
            "the distance from a stirrup's bend to the nearest bar",
            min(emptiest[hoop], beam.h),
            _OUT_OF_BEND,
            "Use a wider column or a narrower beam, so that the corner bars pass",
            severity="warning",
        )


def _hung_force(cage: Cage, carried: Carried, neighbours: list[Cage]) -> float | None:
    """kN: a carried beam's reaction, and what the shear asks of the same stirrups."""
    beam, middle = cage.beam, (carried.start + carried.end) / 2
    ends = [
        (span.forces, side)
        for other in (own.beam for own in neighbours)
        if other.key == carried.beam
        for index, span in enumerate(other.spans)
        for side in (0, 1)
        if other.supports[index + side].on == beam.key
    ]
    span = min(beam.spans, key=lambda own: max(own.start - middle, middle - own.end))
    if not (ends and span.forces and all(forces for forces, _ in ends)):
        return None
    low, high = carried.start - beam.h / 2, carried.end + beam.h / 2
    force = float(read_at(span.forces.shear, (np.linspace(low, high, 9) - span.start) / span.clear).max())
    depth = min(layer.depth(middle) for layer in cage.layers)
    critical = any(start < high and low < end for start, end in map(cage.critical, cage.column_faces))
    cot = 1 if critical else shear.flattest_strut(1000 * force, beam.b, depth, cage.rules)
    reaction = sum(forces.shear[-side] for forces, side in ends if forces)
    return reaction + force * (high - low) / (shear.LEVER * depth * cot)


def _check_hangers(cage: Cage, hoops: Ties, neighbours: list[Cage], log: Log) -> None:
    beam = cage.beam
    for carried in beam.carried:
        spot = log.at(beam, station_place(beam, (carried.start + carried.end) / 2))
        near = (hoops.stations > carried.start - beam.h / 2) & (hoops.stations < carried.end + beam.h / 2)
        what = "the number of stirrups within half a depth of a beam that it carries"
        count, advice = int(near.sum()), "Add hanger stirrups"
        enough = spot.at_least(
            "beam.hangers", what, count, log.rules["hanger_stirrups"], advice, "", "warning"
        )
        force = 2 * sum(map(bar_area, hoops.diameters[near])) * log.rules.fyd / 1000
        if (needed := _hung_force(cage, carried, neighbours)) is not None:
            what = (
                f"the force that {count} stirrups hold, for a carried beam's reaction and the shear together,"
            )
            spot.at_least("beam.hangers", what, force, needed, "Ask for thicker or closer stirrups", "kN")
        elif enough:
            text = (
                f"the reaction of a beam that it carries is unknown. The {count} stirrups within half a "
                f"depth of it hold {force:.0f} kN: check that against the reaction and the shear together"
            )
            spot.say("beam.hangers", text, "unchecked")
