"""Rules of bond that several kinds of member share."""

from detailer.checks.log import Spot
from detailer.checks.rows import Spacing
from detailer.codes import en1992, p100
from detailer.model.shape import bar_area


def check_bond_in_beam(
    spot: Spot, rule: str, what: str, found: float, diameter: int, *, good: bool = True, full: bool = False
) -> None:
    """The force in a bar on a beam is unknown, unless it holds a cantilever and so needs its `full` lbd."""
    rules, advice = spot.log.rules, "Use thinner bars, or a larger beam under them"
    needed = en1992.anchorage(diameter, rules, good=good)
    least = needed if full else en1992.least_anchorage(diameter, rules, good=good)
    if spot.at_least(rule, what, found, least, advice):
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
