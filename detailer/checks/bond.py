"""Rules of bond that several kinds of member share."""

import math
from dataclasses import replace

import numpy as np

from detailer.checks.legs import Runs
from detailer.checks.log import Spot
from detailer.checks.rows import Spacing
from detailer.codes import bending, en1992, p100, shear
from detailer.codes.rules import Rules
from detailer.model.bars import Spaced
from detailer.model.geometry import Array
from detailer.model.shape import bar_area

_STRONGEST_IN_BENDS = 55  # fck
_PAST_BEND = 5  # diameters: an anchorage that needs no more than this leaves little force in the bend


def stressed_anchorage(diameter: float, rules: Rules, *, good: bool, stress: float) -> float:
    """lbd of a bar that carries a share of fyd (EN 1992-1-1 eq. 8.3)."""
    length = min(stress, 1) * en1992.basic_anchorage(diameter, rules, good=good)
    return max(length, en1992.least_anchorage(diameter, rules, good=good))


def tie_stress(shear_force: float, bars: Spaced, rules: Rules) -> float:
    """In a slab's bottom bars at an end support: FE = V·al/z with al = d (9.2.1.4(2)). The shear is kN/m."""
    return min(1000 * shear_force / shear.LEVER / (bars.area_per_metre * rules.fyd), 1)


def bending_stress(moment: float, area: float, width: float, depth: float, rules: Rules) -> float:
    """The share of fyd that a moment, in kNm, asks of an area of steel."""
    return min(bending.required_area(1e6 * moment, width, depth, rules) / max(area, 1), 1)


def check_bend(
    spot: Spot, diameter: float, mandrel: float, straight: float, room: float, *, good: bool, stress: float
) -> None:
    """Eq. 8.1, with the force that bond has left after the `straight` length. `room` is ab."""
    rules = spot.log.rules
    basic = en1992.basic_anchorage(diameter, rules, good=good)
    left = stress - max(straight, 0) / basic
    if left * basic <= math.pi / 4 * (mandrel + diameter) + _PAST_BEND * diameter:
        return
    force = left * bar_area(diameter) * rules.fyd
    per_newton = 1 / max(room, diameter / 2) + 1 / (2 * diameter)
    strength = min(rules.concrete.fck, _STRONGEST_IN_BENDS) / rules["gamma_c"]
    what = f"the mandrel of a Ø{diameter:g} bar, with {force / 1000:.0f} kN left and ab = {room:.0f} mm,"
    needed = force * per_newton / strength
    advice = (
        f"The concrete inside the bend may crush: bend it round {10 * math.ceil(needed / 10)} mm, use "
        f"thinner bars, or, away from a face, fix a cross bar of Ø{diameter:g} or more inside it"
    )
    alike = replace(spot, alike=f"the Ø{diameter:g} bars")
    alike.at_least("bar.bend_bearing", what, mandrel, needed, advice, severity="warning")


def check_spaced_bends(
    spot: Spot, runs: Runs, faces: Array | float, sense: int, bars: Spaced, *, good: bool, stress: float
) -> None:
    """Of the slab or stair bar whose hook begins nearest to the face of its support."""
    straight = sense * ((runs.end if sense > 0 else runs.start) - faces)
    hooked = np.flatnonzero((runs.after if sense > 0 else runs.before) > 0)
    if len(hooked):
        bar = hooked[straight[hooked].argmin()]
        diameter = float(runs.diameter[bar])
        mandrel = en1992.mandrel(diameter, spot.log.rules)
        length = straight[bar] - (mandrel + diameter) / 2
        check_bend(spot, diameter, mandrel, length, bars.spacing / 2, good=good, stress=stress)


def check_bond_in_beam(
    spot: Spot, rule: str, what: str, found: float, diameter: int, *, good: bool, stress: float | None
) -> None:
    """`stress` is the share of fyd in the bar at the beam's face, where that is known."""
    rules, advice = spot.log.rules, "Use thinner bars, or a larger beam under them"
    needed = en1992.anchorage(diameter, rules, good=good)
    least = stressed_anchorage(diameter, rules, good=good, stress=stress or 0)
    what += f", at {stress:.0%} of fyd," if stress and stress < 1 else ""
    if spot.at_least(rule, what, found, least, advice) and stress is None:
        advice = (
            f"That is for a fully stressed bar: check that it carries {found / needed:.0%} of fyd at most"
        )
        spot.at_least(rule, what, found, needed, advice, severity="unchecked")


def check_lap_hoops(spot: Spot, rule: str, hoops: Spacing, lapped: int, smaller_side: float) -> None:
    rules = spot.log.rules
    by_area = bar_area(hoops.thinnest) / p100.lap_hoop_leg_area(1, lapped)
    limit = min(p100.lap_hoop_spacing_limit(smaller_side, rules), by_area)
    what, advice = f"the hoops along a lap of Ø{lapped} bars", "Draw them closer, or use thicker hoops"
    hoops.check(spot, rule, what, limit, rules["critical_gap_tolerance"], advice)


def check_lap(spot: Spot, kind: str, runs: Runs, first: int, second: int, *, good: bool) -> None:
    diameter = runs.diameter[first]
    found, needed = runs.end[first] - runs.start[second], en1992.lap(diameter, spot.log.rules, good=good)
    what = f"the lap of a Ø{diameter:g} bar"
    spot.at_least(f"{kind}.lap_length", what, found, needed, "Lengthen it, or use thinner bars")
