"""SR EN 1992-1-1: bond, bends and bar spacing."""

import math

from detailer.codes.rules import Rules

Mm = float


def clear_gap(diameter: Mm, rules: Rules) -> Mm:
    """Least clear distance between parallel bars (8.2)."""
    return max(diameter, rules.aggregate + rules["aggregate_margin"], rules["least_clear_gap"])


def mandrel(diameter: Mm, rules: Rules) -> int:
    """Least mandrel diameter (table 8.1N)."""
    return math.ceil(diameter * rules["small_mandrel" if diameter <= 16 else "large_mandrel"])


def good_bond(height_above_soffit: Mm, depth: Mm) -> bool:
    """Whether a level bar is in good bond (figure 8.2)."""
    return height_above_soffit <= 250 or (depth > 600 and depth - height_above_soffit >= 300)


def basic_anchorage(diameter: Mm, rules: Rules, *, good: bool = True) -> Mm:
    """lb,rqd of a fully stressed bar (eq. 8.2, 8.3)."""
    size_factor = min(1.0, (132 - diameter) / 100)
    bond = rules.steel.bond * (1.0 if good else 0.7) * size_factor * rules.fctd
    return diameter / 4 * rules.fyd / bond


def least_anchorage(diameter: Mm, rules: Rules, *, good: bool = True) -> Mm:
    """lb,min in tension (eq. 8.6)."""
    return max(0.3 * basic_anchorage(diameter, rules, good=good), 10 * diameter, 100)


def cover_factor(diameter: Mm, cd: Mm, *, bent: bool = False) -> float:
    """α1·α2 in tension (table 8.2). cd is the least of the covers and half the clear gap (figure 8.3)."""
    shape = 0.7 if bent and cd > 3 * diameter else 1.0
    return shape * min(1.0, max(0.7, 1 - 0.15 * (cd - (3 if bent else 1) * diameter) / diameter))


def anchorage(diameter: Mm, rules: Rules, *, good: bool = True, cd: Mm = 0, bent: bool = False) -> Mm:
    """lbd in tension, along the bar's axis (eq. 8.4). Without cd, cover earns no credit."""
    length = cover_factor(diameter, cd, bent=bent) * basic_anchorage(diameter, rules, good=good)
    return max(length, least_anchorage(diameter, rules, good=good))


def lap(diameter: Mm, rules: Rules, *, good: bool = True, cd: Mm = 0, share: float = 1.0) -> Mm:
    """l0 in tension, with `share` of the bars lapped at one section (eq. 8.10, 8.11)."""
    basic = min(1.5, max(1.0, math.sqrt(share / 0.25))) * basic_anchorage(diameter, rules, good=good)
    return max(cover_factor(diameter, cd) * basic, 0.3 * basic, 15 * diameter, 200)


def leg_spacing_limit(effective_depth: Mm, rules: Rules) -> Mm:
    """Largest distance across a beam between stirrup legs (eq. 9.8N)."""
    return min(0.75 * effective_depth, rules["leg_spacing"])


def least_tension_ratio(rules: Rules) -> float:
    """As,min / (b·d) of beams and slabs (eq. 9.1N)."""
    return max(0.26 * rules.concrete.fctm / rules.steel.fyk, 0.0013)


def least_shear_ratio(rules: Rules) -> float:
    """ρw,min of a beam (eq. 9.5N)."""
    return 0.08 * math.sqrt(rules.concrete.fck) / rules.steel.fyk


def stirrup_spacing_limit(effective_depth: Mm) -> Mm:
    """Largest spacing of upright stirrups along a beam (eq. 9.6N)."""
    return 0.75 * effective_depth


def tie_spacing_limit(smallest_bar: Mm, smaller_side: Mm, rules: Rules) -> Mm:
    """Largest spacing of a column's ties outside critical regions (9.5.3(3))."""
    return min(rules["column_tie_bars"] * smallest_bar, smaller_side, rules["column_tie_spacing"])


def least_tie(largest_bar: Mm, rules: Rules) -> Mm:
    """Least diameter of a column's ties (9.5.3(1))."""
    return max(rules["least_hoop"], largest_bar / 4)


def slab_spacing_limit(thickness: Mm, rules: Rules, *, main: bool) -> Mm:
    """Largest spacing of a slab's main or secondary bars (9.3.1.1(3))."""
    kind = "main" if main else "secondary"
    return min(rules[f"slab_{kind}_depths"] * thickness, rules[f"slab_{kind}_spacing"])


def distant_lap_extra(diameter: Mm, clear: Mm) -> Mm:
    """What a lap gains in length when its bars stand `clear` apart (8.7.2(3))."""
    return clear if clear > min(4 * diameter, 50) else 0


def neutral_axis(width: Mm, tension: float, compression: float, inset: Mm, rules: Rules) -> Mm:
    """xu of a rectangle whose tension steel yields (3.1.7(3), 6.1).

    The steel is given as areas; the compression steel lies `inset` from its face.
    """
    block, crushing = math.prod(rules.concrete.block) * width * rules.fcd, rules.concrete.crushing_strain
    stiffness, pull = compression * 200_000 * crushing, tension * rules.fyd
    elastic = (pull - stiffness + math.sqrt((pull - stiffness) ** 2 + 4 * block * stiffness * inset)) / (
        2 * block
    )
    yielded = compression * rules.fyd
    return min(max(elastic, (pull - yielded) / block), (pull + yielded) / block)
