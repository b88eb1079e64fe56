"""SR EN 1992-1-1 6.1: sections in bending, by the rectangular block. N and mm."""

import math

from detailer.codes.en1992 import Mm
from detailer.codes.rules import Rules

STEEL_MODULUS = 200_000.0


def block(rules: Rules) -> tuple[float, float]:
    """λ, and the stress η·fcd (3.1.7(3))."""
    depth, stress = rules.concrete.block
    return depth, stress * rules.fcd


def balanced_depth(depth: Mm, rules: Rules) -> Mm:
    """The deepest neutral axis at which the tension steel still yields."""
    crushing = rules.concrete.crushing_strain
    return depth * crushing / (crushing + rules.fyd / STEEL_MODULUS)


def required_area(moment: float, width: Mm, depth: Mm, rules: Rules) -> float:
    """Of tension steel alone. Infinite where the steel would not yield."""
    share, stress = block(rules)
    left = 1 - 2 * moment / (stress * width * depth**2)
    if left < 0 or (height := depth * (1 - math.sqrt(left))) > share * balanced_depth(depth, rules):
        return math.inf
    return stress * width * height / rules.fyd


def resistance(area: float, width: Mm, depth: Mm, rules: Rules, flange: tuple[Mm, Mm] = (0, 0)) -> float:
    """MRd, with no credit for compression steel. `flange` is its whole width, and its thickness."""
    share, stress = block(rules)
    breadth, thickness = max(flange[0], width), flange[1]
    compressed = area * rules.fyd / stress
    height = max(compressed / breadth, (compressed - (breadth - width) * thickness) / width)
    height = min(height, share * balanced_depth(depth, rules))
    in_flange = min(height, thickness)
    web, wings = (
        width * height * (depth - height / 2),
        (breadth - width) * in_flange * (depth - in_flange / 2),
    )
    return stress * (web + wings)


def plain_resistance(thickness: Mm, rules: Rules) -> float:
    """Of 1 mm of slab with no steel, at fctd,pl = 0.8·fctd (12.3.1)."""
    return 0.8 * rules.fctd * thickness**2 / 6


def flange_overhang(to_next_beam: Mm, between_zero_moments: Mm) -> Mm:
    """beff,i (eq. 5.7a, 5.7b). `to_next_beam` is the clear distance."""
    half = to_next_beam / 2
    return min(0.2 * half + 0.1 * between_zero_moments, 0.2 * between_zero_moments, half)
