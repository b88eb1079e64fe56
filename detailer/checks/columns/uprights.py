"""A column's size and upright bars: how many, and how they are lapped and anchored."""

import math

import numpy as np
import shapely

from detailer.checks.columns.stack import Stack, Storey
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.once import measured_once
from detailer.checks.places import height_place, lift_place
from detailer.checks.rods import Lap, Rod
from detailer.checks.space import Index
from detailer.codes import en1992, p100
from detailer.model.geometry import Array

_ON_FACE = 40  # mm behind the outermost bar, within which a bar stands on the same face
_EN_LEAST_BAR = 8


def check_uprights(stack: Stack, log: Log) -> None:
    for storey in stack.storeys:
        _check_section(stack, storey, log.at(stack.column, lift_place(storey.lift)))
    together: dict[tuple[int, int], list[Lap]] = {}
    for lap in stack.laps:
        together.setdefault((round(lap.start), round(lap.end)), []).append(lap)
    for laps in together.values():
        _check_laps(stack, laps, log)
    for rod in stack.free_ends(1):
        _check_top(stack, rod, log)
    for rod in stack.free_ends(-1):
        _check_foot(stack, rod, log)


def _check_section(stack: Stack, storey: Storey, spot: Spot) -> None:
    lift, rules = storey.lift, stack.rules
    side = min(lift.b, lift.h)
    spot.at_least("column.size", "the least side", side, rules["column_least_side"], "Use a larger column")
    height, rods = stack.weakest(storey)
    area, gross = sum(rod.area for rod in rods), lift.b * lift.h * (np.pi / 4 if lift.circular else 1)
    what = f"the upright steel {height - lift.bottom:.0f} mm above {lift.foot}"
    advice = f"The design results ask for {lift.bars}: give the storey below bars at least as thick"
    spot.at_least("column.steel", what, area, lift.bars.area, advice, "mm²")
    what, ratio = "the steel ratio", 100 * area / gross
    spot.at_least("column.steel_ratio", what, ratio, 100 * rules["column_steel_ratio"], "Give more bars", "%")
    most, advice = 100 * rules["greatest_steel_ratio"], "Use a larger column"
    spot.at_most("column.steel_ratio", what, ratio, most, advice, "%")
    if not rods:
        return
    thinnest, what, advice = min(rod.diameter for rod in rods), "the thinnest upright bar", "Use thicker bars"
    if spot.at_least("column.bar_diameter", what, thinnest, _EN_LEAST_BAR, advice, "Ø"):
        spot.at_least(
            "column.bar_diameter", what, thinnest, rules["column_least_bar"], advice, "Ø", "warning"
        )
    if not lift.circular:
        places = storey.local(np.array([rod.across(height) for rod in rods]))
        fewest = min(len(face) for face in on_faces(places))
        what, advice = (
            "the number of bars on a face",
            "Give at least 8 bars, so that each face has a middle one",
        )
        spot.at_least("column.intermediate_bars", what, fewest, 3, advice, "")


@measured_once
def on_faces(places: Array) -> list[Index]:
    """The bars on each face of a rectangle, as indices in order along it."""
    faces = []
    for axis in (0, 1):
        for outwards in (places[:, axis], -places[:, axis]):
            own = np.flatnonzero(outwards > outwards.max() - _ON_FACE)
            faces.append(own[np.argsort(places[own, 1 - axis])])
    return faces


def _bond_cover(storey: Storey, rod: Rod, others: list[Rod], height: float) -> float:
    """cd of figure 8.3: the least of the cover and half the clear distance to the next bar."""
    place, radius = rod.across(height), rod.diameter / 2
    gaps = (math.dist(place, own.across(height)) - radius - own.diameter / 2 for own in others)
    return min(
        [storey.lift.plan.exterior.distance(shapely.Point(place)) - radius, *(gap / 2 for gap in gaps)]
    )


def _check_laps(stack: Stack, laps: list[Lap], log: Log) -> None:
    """Of the bars that are lapped between the same heights."""
    start, end = laps[0].start, laps[0].end
    middle = (start + end) / 2
    storey = stack.storey_at(middle)
    spot = log.at(stack.column, lift_place(storey.lift))
    rods = [rod for lap in laps for rod in (lap.first, lap.second)]
    rods += [rod for rod in stack.rods if rod.start < middle < rod.end and rod not in rods]
    places, radii = np.array([rod.across(middle) for rod in rods]), np.array([r.diameter / 2 for r in rods])
    covers = shapely.distance(storey.lift.plan.exterior, shapely.points(places)) - radii
    gaps = np.linalg.norm(places[:, None] - places, axis=2) - radii - radii[:, None]
    for index, lap in enumerate(laps):
        pair = slice(2 * index, 2 * index + 2)
        gaps[pair, pair] = np.inf
        needed = en1992.lap(lap.thinner, log.rules, cd=min(covers[pair].min(), gaps[pair].min() / 2))
        what, advice = f"the lap of a Ø{lap.thinner} bar", "Lengthen it, or use thinner bars"
        spot.at_least("column.lap_length", what, lap.length, storey.lift.bond_factor * needed, advice)
    _check_lap_place(stack, start, end, spot)


def _check_lap_place(stack: Stack, start: float, end: float, spot: Spot) -> None:
    def within(low: float, high: float) -> float:
        return min(end, high) - max(start, low)

    advice, lowest = "Use thinner bars, whose laps fit between the critical regions", stack.storeys[0]
    found = within(lowest.lift.bottom, lowest.hinge)
    spot.at_most("column.lap_place", "the part of a lap in the hinge at the base", found, 0, advice)
    for storey in stack.storeys:
        for joint in storey.lift.joints:
            found = within(joint.bottom, joint.top)
            if joint.top == storey.lift.top:
                spot.at_most("column.lap_place", "the part of a lap in a joint", found, 0, advice)
            elif found > PLAY:
                text = (
                    f"{found:.0f} mm of a lap lie beside the landing beam, as it fits neither above nor "
                    "below it. P100-1 allows that where no hinge forms, but prefers tested couplers"
                )
                spot.say("column.lap_at_landing", text, "warning", found, 0)
        for region in storey.regions:
            if (found := within(region.low, region.high)) > PLAY:
                text = (
                    f"{found:.0f} mm of a lap lie in the critical region at the {region.name}, which P100-1 "
                    "allows where no hinge forms but prefers to avoid. Thinner bars have shorter laps"
                )
                spot.say("column.lap_place", text, "warning", found, 0)


def _check_top(stack: Stack, rod: Rod, log: Log) -> None:
    """From the soffit of the last floor's deepest beam. A bar that ends lower leaves its storey short."""
    storey = next((own for own in reversed(stack.storeys) if own.soffit <= rod.end + PLAY), None)
    if storey is None or storey.soffit == storey.lift.top:
        return
    cd, rules = 0.0, log.rules
    if not rod.is_hooked(1):
        # Starters from above are the bar's partners in a lap, and not its neighbours.
        partners = [own for own in stack.free_ends(-1) if own.start > storey.lift.bottom]
        others = [own for own in stack.at(storey.soffit) if own is not rod and own not in partners]
        cd = _bond_cover(storey, rod, others, storey.soffit)
    length = storey.lift.bond_factor * en1992.anchorage(rod.diameter, rules, cd=cd)
    needed = p100.seismic_anchorage(length, rod.diameter, rules)
    spot = log.at(stack.column, height_place(stack.column, storey.lift.top))
    spot.at_least(
        "column.anchorage",
        f"the anchorage of a Ø{rod.diameter} bar above the soffit",
        rod.beyond(storey.soffit, 1),
        needed,
        "Use thinner bars, a larger column or deeper beams",
    )


def _check_foot(stack: Stack, rod: Rod, log: Log) -> None:
    """A starter is anchored in the foundation or the storey below. Any bar laps one that ends by it."""
    rules, column = log.rules, stack.column
    spot = log.at(column, height_place(column, rod.start))
    storey = next((own for own in stack.storeys if rod.start < own.lift.bottom), None)
    if storey:
        spot = log.at(column, f"starters at {storey.lift.foot}")
        length = storey.lift.bond_factor * en1992.anchorage(rod.diameter, rules)
        needed = p100.seismic_anchorage(length, rod.diameter, rules)
        what, advice = f"the anchorage of a Ø{rod.diameter} starter", "Carry it deeper, or use thinner bars"
        spot.at_least("column.anchorage", what, rod.beyond(storey.lift.bottom, -1), needed, advice)
    highest = min(rod.end, storey.soffit if storey else np.inf)
    ending = [own for own in stack.free_ends(1) if own.start < rod.start < own.end < highest]
    if ending and rod.start >= column.lifts[0].bottom:
        lap = min((Lap(own, rod) for own in ending), key=lambda lap: round(lap.clear))
        _check_distant_lap(stack, lap, spot)


def _check_distant_lap(stack: Stack, lap: Lap, spot: Spot) -> None:
    """Of two bars that do not touch, such as a smaller column's starter and the bar below it."""
    rod, storey = lap.second, stack.storey_at(lap.start)
    in_shaft = lap.end <= storey.soffit
    beside = stack.at((lap.start + lap.end) / 2 if in_shaft else storey.lift.top)
    others = [own for own in beside if own not in (rod, lap.first) and own.start < storey.soffit]
    cd = _bond_cover(storey, rod, others, (lap.start + lap.end) / 2)
    factor = max(stack.storey_at(height).lift.bond_factor for height in (lap.start, lap.end, rod.end))
    needed = factor * en1992.lap(lap.thinner, stack.rules, cd=cd) + en1992.distant_lap_extra(
        lap.thinner, lap.clear
    )
    what = f"the lap of a Ø{rod.diameter} bar with the one below, {lap.clear:.0f} mm clear of it,"
    spot.at_least("column.lap_length", what, lap.length, needed, "Lengthen it, or use thinner bars")
    if in_shaft:
        _check_lap_place(stack, lap.start, lap.end, spot)
