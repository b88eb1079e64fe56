"""A column's ties: their spacing zone by zone, the bars that they hold, and how they confine the core."""

import numpy as np

from detailer.checks.bond import check_lap_hoops
from detailer.checks.columns.stack import Region, Stack, Storey
from detailer.checks.columns.ties import HOOPS, STACKING, Kind, Tie
from detailer.checks.columns.uprights import on_faces
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.once import measured_once
from detailer.checks.places import lift_place
from detailer.checks.rows import Row
from detailer.codes import en1992, p100
from detailer.model.geometry import Array
from detailer.resistance.steel import Legs

_NEAR_HELD_BAR = 150  # mm (EN 1992-1-1 9.5.3(6))
_LOOSE = 5  # mm outside a bend's mandrel at which a bar is still held
_STEADY = 40  # mm above and below a section, within which no bar starts, stops or slopes


def rows_in(stack: Stack, storey: Storey, kinds: dict[str, Kind], ceiling: float) -> dict[str, Row]:
    """Hoops run on through the floors, up to `ceiling`; inner ties may change from storey to storey.

    Inner ties stop where the bars that they hold bend away.
    """
    lift = storey.lift
    bends = [rod.straight_end for rod in stack.free_ends(1) if rod.is_hooked(1)]
    inner_end = min(storey.ties_end, ceiling, *(bend for bend in bends if bend > storey.soffit))
    rows = {HOOPS: kinds[HOOPS].row(storey.column.lifts[0].bottom, ceiling)}
    for name, kind in kinds.items():
        if name != HOOPS and kind.lightest_level(lift.bottom + STACKING, storey.soffit):
            rows[name] = kind.row(lift.bottom, inner_end)
    return rows


def check_ties(stack: Stack, storey: Storey, kinds: dict[str, Kind], rows: dict[str, Row], log: Log) -> None:
    lift, spot = storey.lift, log.at(stack.column, lift_place(storey.lift))
    rods = stack.weakest(storey)[1]
    sizes = [rod.diameter for rod in rods] or lift.bars.diameters
    _check_shaft(storey, rows, min(sizes), max(sizes), spot)
    for start, end, lapped in _laps_in(stack, storey):
        hoops = rows[HOOPS].over(start, end, slack=log.rules["critical_gap_tolerance"])
        check_lap_hoops(spot, "column.lap_hoops", hoops, lapped, min(lift.b, lift.h))
    if lift.inner and len(rows) == 1 and len(lift.bars.diameters) >= 8:
        spot.say(
            "column.inner_ties",
            f"the inner ties asked for ({lift.inner}) are missing. Add them",
            found=0,
            required=1,
        )
    for region in storey.regions:
        spot = log.at(stack.column, f"{lift_place(lift)}, {region.name}")
        levels = {name: kinds[name].lightest_level(region.low, region.high) for name in rows}
        _check_spacing(storey, region, rows, levels[HOOPS], min(sizes), spot)
        if levels[HOOPS]:
            _check_confinement(storey, region, rows, levels, spot)
            _check_held(stack, storey, region, [tie for level in levels.values() for tie in level], spot)


def _laps_in(stack: Stack, storey: Storey) -> set[tuple[float, float, int]]:
    """With those of the starters of a smaller column above, as far as the joint."""
    low, high = storey.lift.bottom, storey.soffit
    laps = {(lap.start, lap.end, lap.thinner) for lap in stack.laps}
    laps |= {(rod.start, high, rod.diameter) for rod in stack.free_ends(-1) if rod.end > storey.lift.top}
    return {(round(start), round(end), size) for start, end, size in laps if low <= start < high}


def check_as_asked(
    spot: Spot, rule: str, storey: Storey, rows: dict[str, Row], stretch: tuple[float, float], *, close: bool
) -> None:
    rules, ties = storey.rules, storey.lift.ties
    tolerance = rules["critical_gap_tolerance" if close else "gap_tolerance"]
    for name, row in rows.items():
        slack = rules["critical_gap_tolerance"] if name == HOOPS else STACKING
        row.check_asked(
            spot, rule, f"the {name}", ties.critical if close else ties.other, tolerance, stretch, slack
        )


def _shafts(storey: Storey) -> list[tuple[float, float]]:
    """Its heights between critical regions."""
    regions = sorted(storey.regions, key=lambda region: region.low)
    gaps = [(max(own.high for own in regions[:n]), region.low) for n, region in enumerate(regions[1:], 1)]
    return [(low, high) for low, high in gaps if high - low > 2 * STACKING]


def lightest_legs(storey: Storey, kinds: dict[str, Kind], rows: dict[str, Row]) -> list[Legs]:
    """Along each of its axes."""
    lift, rules = storey.lift, storey.rules
    close, found = rules["critical_gap_tolerance"], []
    stretches = [((own.low, own.high), lift.ties.critical, close) for own in storey.regions]
    stretches += [(own, lift.ties.other, rules["gap_tolerance"]) for own in _shafts(storey)]
    for (low, high), asked, tolerance in stretches:
        legs, pitches = np.zeros((2, 2)), {}
        for name, row in rows.items():
            slack = close if name == HOOPS else STACKING
            pitches[name] = row.pitch((low, high), asked, tolerance, slack, min(lift.b, lift.h))
            # A short stretch may lie between two levels of ties.
            level = kinds[name].lightest_level(low + slack, high - slack)
            level = level or kinds[name].lightest_level(low - asked.spacing, high + asked.spacing)
            legs += sum(tie.level * tie.leg_areas(storey) for tie in level) / pitches[name]
        found.append([Legs(area, pitches[HOOPS]) for area in legs.min(axis=0).tolist()])
    none = Legs(0, lift.top - lift.bottom)
    return [
        min((own[axis] for own in found), key=lambda own: own.area_per_mm, default=none) for axis in (0, 1)
    ]


def _check_shaft(storey: Storey, rows: dict[str, Row], thinnest: int, thickest: int, spot: Spot) -> None:
    lift, rules = storey.lift, storey.rules
    for stretch in _shafts(storey):
        check_as_asked(spot, "column.ties", storey, rows, stretch, close=False)
        limit = en1992.tie_spacing_limit(thinnest, min(lift.b, lift.h), rules)
        spacing, advice = rows[HOOPS].over(*stretch), "Ask for closer ties outside the critical regions"
        spacing.check(spot, "column.tie_spacing", "the hoops", limit, rules["gap_tolerance"], advice)
    found = min(row.over(lift.bottom, lift.top).thinnest for row in rows.values())
    least = en1992.least_tie(thickest, rules)
    spot.at_least("column.tie_diameter", "the thinnest tie", found, least, "Use thicker ties", "Ø")


def _check_spacing(
    storey: Storey, region: Region, rows: dict[str, Row], hoops: list[Tie], thinnest: int, spot: Spot
) -> None:
    rules, high = storey.rules, region.high
    if region.name == "foot" and p100.close_hoops_continue(storey.number, storey.floors, rules):
        high = min(high + (high - region.low) / 2, storey.soffit)
    check_as_asked(spot, "column.ties", storey, rows, (region.low, high), close=True)
    if not hoops:
        return
    core = np.ptp(storey.local(hoops[0].outline), axis=0).min() - hoops[0].shape.diameter
    limit = p100.column_hoop_spacing_limit(core, thinnest, rules, base=region.base)
    tolerance, advice = rules["critical_gap_tolerance"], "Ask for closer ties there, or for thicker main bars"
    what = f"the hoops over the critical {high - region.low:.0f} mm"
    spacing = rows[HOOPS].over(region.low, high, slack=tolerance)
    spacing.check(spot, "column.critical_hoops", what, limit, tolerance, advice)


def _check_confinement(
    storey: Storey, region: Region, rows: dict[str, Row], levels: dict[str, list[Tie]], spot: Spot
) -> None:
    lift, rules, prefix = storey.lift, storey.rules, "base_" if region.base else ""
    legs, volume = np.zeros((2, 2)), 0.0  # for each mm of height
    for name, level in levels.items():
        spacing, asked = rows[name].over(region.low, region.high, slack=STACKING), lift.ties.critical.spacing
        shifted = (spacing.mean - asked) * spacing.gaps <= rules["critical_gap_tolerance"] + 1
        pitch = min(spacing.mean or asked, asked) if shifted else spacing.mean
        # The short gap beside a spiral's closed end does not make up for its pitch.
        pitch = max([pitch, *(tie.pitch for tie in level)])
        legs += sum(tie.leg_areas(storey) for tie in level) / pitch
        volume += sum(tie.volume for tie in level) / pitch
    advice = "Ask for thicker or closer critical ties, or for more inner ties"
    ratio, least = 100 * (legs / (lift.h, lift.b)).min(), 100 * rules[f"{prefix}hoop_ratio"]
    spot.at_least(
        "column.hoop_ratio", "the ties' ratio ρw in the weaker direction", ratio, least, advice, "%"
    )
    found = p100.confinement(volume, levels[HOOPS][0].core, rules)
    spot.at_least(
        "column.confinement", "the confinement ωwd", found, rules[f"{prefix}confinement"], advice, ""
    )


def _steady_height(stack: Stack, region: Region) -> float:
    """Near its middle, but not in the crank under a lap, where one bar gives up its place to the next."""
    for share in (0.5, 0.7, 0.3, 0.9, 0.1):
        height = region.low + share * (region.high - region.low)
        below, above = (stack.places(height + step)[1] for step in (-_STEADY, _STEADY))
        if below.shape == above.shape and np.abs(below - above).max(initial=0) <= PLAY:
            return height
    return (region.low + region.high) / 2


def _check_held(stack: Stack, storey: Storey, region: Region, ties: list[Tie], spot: Spot) -> None:
    """A bar is held where it lies in a bend; a circular hoop holds all its bars."""
    rods, places = stack.places(_steady_height(stack, region))
    if not rods:
        return
    advice = "Give more bars round the section, each with an inner tie"
    limit, what = storey.rules["held_bar_spacing"], "the distance between two held bars"
    if storey.lift.circular:
        local = storey.local(places)
        ring = local[np.argsort(np.arctan2(local[:, 1], local[:, 0]))]
        widest = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).max()
        spot.at_most("column.held_bars", what, widest, limit, advice)
        return
    bends = [(tie.bends, tie.shape.mandrel) for tie in ties]
    for corners, widest, furthest in _holding(places, storey.local(places), bends):
        if corners < 2:
            measure = "the number of a face's corner bars that lie in a tie's bend"
            spot.at_least("column.held_bars", measure, corners, 2, "Fit the hoops to them", "")
        elif spot.at_most("column.held_bars", what, widest, limit, advice):
            loose = "the distance from a bar that no tie holds to one that is held"
            spot.at_most("column.held_bars", loose, furthest, _NEAR_HELD_BAR, advice)


@measured_once
def _holding(places: Array, local: Array, ties: list[tuple[Array, int]]) -> list[tuple[int, float, float]]:
    """For each face: how many corners are held, how far apart held bars are, and any bar from them."""
    held, faces = np.zeros(len(places), bool), []
    for bends, mandrel in ties:
        apart = np.linalg.norm(places[:, None] - bends, axis=2)
        held |= apart.min(axis=1, initial=np.inf) <= mandrel / 2 + _LOOSE
    for face in on_faces(local):
        fixed = places[face[held[face]]]
        widest = np.linalg.norm(np.diff(fixed, axis=0), axis=1).max(initial=0)
        furthest = np.linalg.norm(places[face, None] - fixed, axis=2).min(axis=1, initial=np.inf).max()
        faces.append((int(held[face[[0, -1]]].sum()), widest, furthest))
    return faces
